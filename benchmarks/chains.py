"""Writes long chains of periods or states, whose numbers span more than doubles can compare.

    python benchmarks/chains.py FOLDER [NAME...]
    python benchmarks/compare.py FOLDER --tools exactlp soplex

A name is a family and its arguments, such as savings-800-5-7-2, where m3 stands for -3. With
`dual-` before it, it is that model's dual.
"""

import random
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

NAMES = [
    "savings-800-5-7-2",
    "savings-1500-4-6-1",
    "dual-savings-800-5-7-2",
    "sectors-400-2-5-2",
    "inventory-2000-5-m3-2",
    "fishery-600-3-5-2",
    "ruin-800-1",
    "queue-800-95-1",
    "resets-1000-25",
]


def savings(periods, interest, fast, slow):
    """Two assets grow by so many percent, and discounted consumption may never fall."""
    rows = [({"k0": 1, "h0": 1, "c0": 1}, "E", 1)]
    for t in range(1, periods):
        returns = {f"k{t - 1}": -(100 + fast) / 100, f"h{t - 1}": -(100 + slow) / 100}
        rows.append(({f"k{t}": 1, f"h{t}": 1, f"c{t}": 1, **returns}, "E", 0))
        rows.append(({f"c{t}": 1, f"c{t - 1}": -1}, "G", 0))
        rows.append(({f"k{t}": 1, f"h{t}": -2}, "L", 0))
    return {f"c{t}": -((1 + interest / 100) ** -t) for t in range(periods)}, rows


def sectors(periods, count, interest, seed):
    """Sectors that make each other's inputs, with capital that wears out."""
    rng, rows, goods = random.Random(seed), [], range(count)
    use = [[rng.randint(20, 100) / (100 * count) for _ in goods] for _ in goods]
    for t in range(periods):
        for i in goods:
            inputs = {f"x{t}_{j}": round(use[i][j], 3) - (i == j) for j in goods}
            rows.append(({**inputs, f"c{t}_{i}": 1, f"i{t}_{i}": 1}, "L", 0))
            rows.append(({f"x{t}_{i}": 2, f"k{t}_{i}": -1}, "L", 0))
            before = {f"k{t - 1}_{i}": -0.9, f"i{t - 1}_{i}": -1} if t else {}
            rows.append(({f"k{t}_{i}": 1, **before}, "E", 0 if t else 1))
    worth = [rng.randint(5, 15) for _ in goods]
    discount = 1 + interest / 100
    return {f"c{t}_{i}": -worth[i] * discount**-t for t in range(periods) for i in goods}, rows


def inventory(periods, interest, growth, seed):
    """Demand that grows by so many percent is met from two plants and a stock that spoils."""
    rng, rows, costs = random.Random(seed), [], {}
    for t in range(periods):
        size, price = (1 + growth / 100) ** t, (1 + interest / 100) ** -t
        stock = {f"s{t}": -1} | ({f"s{t - 1}": 0.95} if t else {})
        rows.append(({f"p{t}": 1, f"q{t}": 1, **stock}, "E", rng.randint(5, 15) * size))
        rows.append(({f"p{t}": 1}, "L", 11 * size))
        costs |= {f"p{t}": rng.randint(8, 12) * price, f"q{t}": 25 * price, f"s{t}": price / 2}
    return costs, rows


def resets(states, percent):
    """The best chance to reach a goal along two arms, whose steps may lead back to the start."""
    rows = [({"s": 1, "l1": -0.7, "r1": -0.3}, "G", 0)]
    for arm, goal, second in ("l", 1, percent), ("r", 0, 100 - percent):
        for i in range(1, states + 1):
            for p in Fraction(1, 2), Fraction(second, 100):
                ahead = {f"{arm}{i + 1}": -p} if i < states else {}
                rows.append(({f"{arm}{i}": 1, "s": p - 1, **ahead}, "G", 0 if ahead else p * goal))
    return {"s": 1}, rows


def ruin(states, seed):
    """A gambler's best chance to reach the top, with two unfair games at each level of wealth."""
    rng, rows = random.Random(seed), [({f"v{states}": 1}, "G", 1)]
    for s in range(1, states):
        for stake in 1, min(2, s, states - s):
            p = Fraction(rng.randint(30, 48), 100)
            rows.append(({f"v{s}": 1, f"v{s + stake}": -p, f"v{s - stake}": p - 1}, "G", 0))
    return {"v1": 1}, rows


def queue(states, discount, seed):
    """The discounted cost of a queue with three speeds, which starts empty."""
    rng, rows, costs = random.Random(seed), [{} for _ in range(states)], {}
    for s in range(states):
        for speed in range(3):
            name, down = f"x{s}_{speed}", Fraction(45 + 10 * speed + rng.randint(0, 9), 100)
            costs[name], rows[s][name] = s + 20 * speed**2, 1
            for other, p in (max(s - 1, 0), down), (min(s + 1, states - 1), 1 - down):
                rows[other][name] = rows[other].get(name, 0) - p * Fraction(discount, 100)
    return costs, [(row, "E", int(not s)) for s, row in enumerate(rows)]


def fishery(periods, ages, interest, seed):
    """Discounted catches from a stock with age classes, of which at most half may be taken."""
    rng, rows, classes = random.Random(seed), [], range(ages)
    births = [rng.randint(3, 9) * a / (5 * ages) for a in classes]
    for t in range(periods):
        for a in classes:
            born = {f"n{t - 1}_{b}": -round(births[b], 2) for b in classes}
            before = {} if not t else {f"n{t - 1}_{a - 1}": -0.8} if a else born
            rows.append(({f"n{t}_{a}": 1, f"h{t}_{a}": 1, **before}, "E", 0 if t else 100))
            rows.append(({f"h{t}_{a}": 1, f"n{t}_{a}": -1}, "L", 0))
    discount = 1 + interest / 100
    return {f"h{t}_{a}": -(1 + a) * discount**-t for t in range(periods) for a in classes}, rows


def dual(costs, rows):
    """The dual of a minimisation over columns that are at least 0, in the same form."""
    lines, prices = {}, {}
    for i, (row, kind, side) in enumerate(rows):
        for sign in {"G": [1], "L": [-1], "E": [1, -1]}[kind]:
            prices[f"y{i}_{sign + 1}"] = -sign * side
            for column, entry in row.items():
                lines.setdefault(column, {})[f"y{i}_{sign + 1}"] = sign * entry
    return prices, [(line, "L", costs.get(column, 0)) for column, line in lines.items()]


def spelled(number):
    """Without an exponent, which SoPlex would round."""
    return f"{Decimal(repr(number)):f}" if isinstance(number, float) else str(number)


def write(folder, name):
    """Write a model as MPS, and return its path."""
    family, *arguments = name.removeprefix("dual-").replace("-m", "-~").split("-")
    costs, rows = globals()[family](*(int(a.replace("~", "-")) for a in arguments))
    costs, rows = dual(costs, rows) if name.startswith("dual-") else (costs, rows)
    columns = {column: [("cost", cost)] for column, cost in costs.items()}
    for i, (row, _, _) in enumerate(rows):
        for column, entry in row.items():
            columns.setdefault(column, []).append((f"r{i}", entry))
    columns["rhs"] = [(f"r{i}", side) for i, (_, _, side) in enumerate(rows)]
    lines = ["NAME chain", "ROWS", " N cost", *(f" {r[1]} r{i}" for i, r in enumerate(rows))]
    lines.append("COLUMNS")
    for column, entries in columns.items():
        lines += ["RHS"] * (column == "rhs")
        lines += [f"    {column:9} {row:9} {spelled(a)}" for row, a in entries if a]
    path = Path(folder, f"{name}.mps")
    path.write_text("\n".join([*lines, "ENDATA\n"]))
    return path


if __name__ == "__main__":
    target, *names = sys.argv[1:] or sys.exit(__doc__)
    Path(target).mkdir(parents=True, exist_ok=True)
    for chosen in names or NAMES:
        print(write(target, chosen))
