"""Seeded kinds of small integer model on which floating-point solvers go wrong, or never end.

Each takes a random generator and gives LP text. Sizes are drawn too, up to what people report.
"""

import itertools
from math import isqrt

KINDS = {}


def kind(function):
    KINDS[function.__name__] = function
    return function


def _names(n, letter="x"):
    return [f"{letter}{j}" for j in range(n)]


def _sum(coefficients, names):
    return " ".join(f"{a:+} {name}" for a, name in zip(coefficients, names, strict=True))


def _dot(a, x):
    return sum(map(int.__mul__, a, x))


def _draw(rng, n, low, high):
    return [rng.randint(low, high) for _ in range(n)]


def _text(objective, rows, *, bounds=(), free=(), general=(), binary=()):
    rows = (f"r{i}: {row}" for i, row in enumerate(rows))
    bounds = [*bounds, *(f"{name} free" for name in free)]
    lines = objective, "st", *rows, "bounds", *bounds, "general", *general, "binary", *binary
    return "\n".join([*lines, "end"])


def _unimodular(rng, n, steps):
    rows = [[int(i == j) for j in range(n)] for i in range(n)]
    for _ in range(steps):
        (i, k), times = rng.sample(range(n), 2), rng.choice([-3, -2, -1, 1, 2, 3])
        rows[i] = [a + times * b for a, b in zip(rows[i], rows[k], strict=True)]
    return rows


def _combined(weights, rows):
    return [_dot(weights, column) for column in zip(*rows, strict=True)]


@kind
def big_m_facilities(rng):
    sites, towns, big = rng.randint(3, 9), rng.randint(4, 12), 10 ** rng.choice([7, 9, 12, 18])
    opens, ships = _names(sites, "y"), [_names(towns, f"x{i}_") for i in range(sites)]
    rows = [
        f"{' + '.join(into)} >= {rng.randint(5, 900) / 10}" for into in zip(*ships, strict=True)
    ]
    rows += [f"{' + '.join(out)} - {big} {y} <= 0" for out, y in zip(ships, opens, strict=True)]
    costs = [_sum(_draw(rng, towns, 1, 30), out) for out in ships]
    return _text(
        f"min {_sum(_draw(rng, sites, 200, 900), opens)} {' '.join(costs)}", rows, binary=opens
    )


@kind
def big_m_sequencing(rng):
    n, big = rng.randint(3, 6), 10 ** rng.choice([6, 9, 12, 15])
    takes, rows, orders = _draw(rng, n, 1, 20), [], []
    for i, j in itertools.combinations(range(n), 2):
        orders.append(y := f"y{i}_{j}")
        rows.append(f"t{j} - t{i} - {big} {y} >= {takes[i] - big}")
        rows.append(f"t{i} - t{j} + {big} {y} >= {takes[j]}")
    return _text(f"min {_sum(_draw(rng, n, 1, 9), _names(n, 't'))}", rows, binary=orders)


@kind
def big_m_lot_sizing(rng):
    n, big = rng.randint(6, 24), 10 ** rng.choice([8, 10, 14])
    rows = [f"{f's{t - 1} +' if t else ''} x{t} - s{t} = {rng.randint(5, 90)}" for t in range(n)]
    rows += [f"x{t} - {big} y{t} <= 0" for t in range(n)]
    costs = _sum(_draw(rng, n, 90, 400) + [1] * n, _names(n, "y") + _names(n, "s"))
    return _text(f"min {costs}", rows, binary=_names(n, "y"))


@kind
def mixed_magnitudes(rng):
    x, reach = _names(n := rng.randint(4, 14)), rng.choice([6, 12, 25])

    def form():
        return " ".join(f"+ {rng.randint(1, 99)}e{rng.randint(-reach, reach)} {v}" for v in x)

    rows = [f"{form()} <= {rng.randint(1, 99)}e{reach // 2}" for _ in range(rng.randint(1, 4))]
    return _text(f"max {form()}", rows, bounds=[f"{v} <= 1000" for v in x], general=x[n // 4 :])


@kind
def values_beyond_doubles(rng):
    x, size = _names(n := rng.randint(2, 8)), 10 ** rng.choice([10, 17, 30, 70])
    rows = [f"{_sum(_draw(rng, n, 1, 99), x)} <= {rng.randint(size, 2 * size)}" for _ in x]
    return _text(f"max {_sum(_draw(rng, n, 1, 99), x)}", rows, general=x)


@kind
def costs_beyond_doubles(rng):
    x, size = _names(n := rng.randint(10, 30)), 10 ** rng.choice([9, 16, 22])
    weights = _draw(rng, n, 20, 99)
    values = [size * weight + rng.randint(0, 99) for weight in weights]
    return _text(f"max {_sum(values, x)}", [f"{_sum(weights, x)} <= {sum(weights) // 2}"], binary=x)


@kind
def free_equations(rng):
    x, size = _names(n := rng.randint(3, 14)), rng.choice([9, 1000, 10**9])
    rows = [_draw(rng, n, -size, size) for _ in range(rng.randint(1, n - 1))]
    sides = [_dot(row, point) for point in [_draw(rng, n, -99, 99)] for row in rows]
    if rng.random() < 0.5:  # an even row with an odd side, hidden in a sum
        rows.append(_combined([2] + [1] * len(rows), [_draw(rng, n, -size, size), *rows]))
        sides.append(sum(sides) + 1)
    rows = [f"{_sum(row, x)} = {side}" for row, side in zip(rows, sides, strict=True)]
    return _text("min 0 x0", rows, free=x, general=x)


@kind
def congruences(rng):
    moduli = rng.sample([101, 1009, 10007, 65537, 100003, 999983, 2**31 - 1, 360, 1001], 5)
    rows = [f"x - {m} k{i} = {rng.randrange(m)}" for i, m in enumerate(moduli)]
    return _text("min x", rows, general=_names(5, "k") + ["x"] * rng.randint(0, 1))


@kind
def equality_knapsack(rng):
    """Weights near a plane of the lattice, as Aardal and Lenstra (2004) build them."""
    x, size = _names(n := rng.randint(4, 10)), rng.randint(2000, 20000)
    weights = [size * rng.randint(1, 9) + rng.randint(-5, 5) for _ in x]
    row = f"{_sum(weights, x)} = {rng.randint(size**2 // 100, size**2 // 5)}"
    return _text(f"min {_sum(_draw(rng, n, 0, 50), x)}", [row], general=x)


@kind
def subset_sum(rng):
    x, size = _names(n := rng.randint(12, 26)), 10 ** rng.choice([6, 9, 12, 18])
    weights = _draw(rng, n, size, 9 * size)
    side = _dot(weights, _draw(rng, n, 0, 1)) + rng.randint(0, 1)
    return _text("min 0 x0", [f"{_sum(weights, x)} = {side}"], binary=x)


@kind
def fullest_knapsack(rng):
    x = _names(n := rng.randint(10, 22))
    form = _sum(weights := _draw(rng, n, 10**8, 10**9), x)
    return _text(f"max {form}", [f"{form} <= {sum(weights) // 2}"], binary=x)


@kind
def odd_side_with_a_slack(rng):
    """Jeroslow's (1974): splits on columns need exponentially many nodes."""
    x = _names(n := 2 * rng.randint(15, 80) + 1)
    row = f"{_sum([2] * n, x)} + s = {n}"
    return _text("min s", [row], binary=x + ["s"] * rng.randint(0, 1))


@kind
def empty_tube(rng):
    """A simplex without a whole point, times a subspace, in other coordinates."""
    k, x = (k := rng.randint(2, 4)), _names(n := k + rng.randint(1, 4))
    axes = _unimodular(rng, n, rng.choice([2, 4]) * n)[:k]
    rows = [f"{_sum([10 * a for a in axis], x)} >= 1" for axis in axes]
    rows.append(f"{_sum(_combined([10] * k, axes), x)} <= {10 * k - 1}")
    objective = f"{rng.choice(['min', 'max'])} {_sum(_draw(rng, n, -1, 1), x)}"
    return _text(objective, rows, free=x[rng.choice([0, 0, 1]) :], general=x)


@kind
def endless_optimal_face(rng):
    """A small model times a subspace on which the objective is constant, in other coordinates."""
    k, x = (k := rng.randint(2, 4)), _names(n := k + rng.randint(1, 3))
    axes = _unimodular(rng, n, 3 * n)[:k]
    rows = [f"{_sum(axis, x)} >= 0" for axis in axes]
    for _ in range(2):
        rows.append(f"{_sum(_combined(_draw(rng, k, 3, 40), axes), x)} <= {rng.randint(99, 999)}")
    return _text(f"max {_sum(_combined(_draw(rng, k, 3, 40), axes), x)}", rows, free=x, general=x)


@kind
def thin_cone(rng):
    """The simplest fraction between two close decimals."""
    digits = rng.choice([6, 10, 15, 24])
    low = isqrt(rng.choice([2, 3, 5, 7, 11]) * 100**digits)
    rows = [f"p - {low}e-{digits} q >= 0", f"p - {low + 1}e-{digits} q <= 0", "q >= 1"]
    return _text(rng.choice(["min q", "max q"]), rows, general="pq")


@kind
def nearest_lattice_point(rng):
    x, size = _names(n := rng.randint(2, 6)), rng.choice([9, 1000])
    axes, rows = _unimodular(rng, n, 4 * n), []
    for i in range(n + 1):
        form, side = _sum(_combined(_draw(rng, n, -size, size), axes), x), rng.randint(0, 10**6)
        rows += f"{form} - d{i} <= {side}", f"{form} + d{i} >= {side}"
    return _text(f"min {' + '.join(_names(n + 1, 'd'))}", rows, free=x, general=x)


@kind
def unbounded_with_rare_points(rng):
    x = _names(n := rng.randint(3, 9))
    signs = [1, -1, *rng.choices([1, -1], k=n - 2)]
    weights = [sign * rng.randint(10**4, 10**7) for sign in signs]
    rows = [f"{_sum(weights, x)} + s = {rng.randint(1, 999)}.5", "s <= 0.75"]
    rows.append(f"{_sum(_draw(rng, n, 0, 9), x)} >= 50")
    return _text(f"max {_sum(_draw(rng, n, 1, 9), x)}", rows, general=x)


@kind
def built_in_floats(rng):
    x = _names(n := rng.randint(4, 20))
    point, rows = _draw(rng, n, 0, 6), []
    for sense in rng.choices(["<=", ">=", "="], k=rng.randint(2, 5)):
        row = [rng.randint(1, 30) * rng.choice([0.1, 1 / 3, 1 / 7, 1.1]) for _ in x]
        rows.append(f"{_sum(row, x)} {sense} {sum(map(float.__mul__, row, point))}")
    costs = _sum([0.1 * rng.randint(1, 99) for _ in x], x)
    return _text(
        f"min {costs}", rows, bounds=[f"{v} <= 9" for v in x], general=x[rng.randint(0, 2) :]
    )


@kind
def decimal_equations(rng):
    """General integers with a bound on one side. The relaxation is often unbounded."""
    x = _names(n := rng.randint(2, 4))
    point = _draw(rng, n, -3, 9)

    def numbers():
        return [rng.choice([rng.uniform(-9, 9), rng.randint(-9, 9) / 7, 0.1 * 7]) for _ in x]

    rows = [
        f"{_sum(row := numbers(), x)} {sense} {sum(map(float.__mul__, row, point))}"
        for sense in ["=", *rng.choices(["<=", ">="], k=rng.randint(0, 2))]
    ]
    bounds = [f"{v} >= {at - rng.randint(0, 9)}" for v, at in zip(x, point, strict=True)]
    return _text(f"min {_sum(numbers(), x)}", rows, bounds=bounds, general=x[rng.random() < 0.2 :])


@kind
def barely_violated(rng):
    """Many points miss a row by far less than any tolerance."""
    x, digits = _names(n := rng.randint(8, 30)), rng.choice([7, 10, 14, 20])
    weights = [rng.randint(1, 9) * 10**digits + rng.randint(0, 3) for _ in x]
    row = " + ".join(f"{a}e-{digits} {v}" for a, v in zip(weights, x, strict=True))
    return _text(f"max {_sum(_draw(rng, n, 10, 60), x)}", [f"{row} <= {2 * n}"], binary=x)


@kind
def parities(rng):
    """Each edge of a graph is counted twice, so the degrees cannot add up to an odd number."""
    n = 2 * rng.randint(3, 10)
    edges = [(v, (v + 1) % n) for v in range(n)] + [(v, v + n // 2) for v in range(n // 2)]
    x = _names(len(edges))
    at = [[name for name, edge in zip(x, edges, strict=True) if v in edge] for v in range(n)]
    rows = [f"{' + '.join(at[v])} - 2 k{v} = {int(v == 0)}" for v in range(n)]
    return _text("min x0", rows, binary=x, general=_names(n, "k"))


@kind
def huge_bounds(rng):
    x, far = _names(n := rng.randint(3, 12)), 10 ** rng.choice([9, 15, 19])
    rows = [f"{_sum(_draw(rng, n, -20, 20), x)} <= {rng.randint(0, 500)}" for _ in range(n + 3)]
    bounds = [f"-{far} <= {v} <= {far}" for v in x]
    return _text(f"max {_sum(_draw(rng, n, -9, 9), x)}", rows, bounds=bounds, general=x[1:])
