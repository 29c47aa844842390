"""Symmetric and nearly symmetric models, and proofs that take every step the checker allows."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations, product
from math import ceil, comb, floor

import exactlp
from certificates import Certificate, Status
from certificates.integer import Dominated, Either, Lemma, Mirror, Proof, Split, Symmetry
from certificates.integer.tree import Flaw, Tree
from tests.integer_proofs import relaxation


def small_model(rng, nearly=False):
    """Three or four boxed columns, and rows that are closed under some permutation of them.

    If it is only `nearly` symmetric, one number or one column's integrality has been changed.
    """
    n, high = rng.choice([3, 4]), rng.choice([1, 1, 2, Fraction(3, 2)])
    to = rng.choice([*permutations(range(n))][1:])
    first = [min(_cycle(to, j)) for j in range(n)]
    kinds = [[rng.choice([0, -1]), high, rng.randint(-2, 2), rng.random() < 0.8] for _ in range(n)]
    columns, rows = [[*kinds[first[j]]] for j in range(n)], []
    for _ in range(rng.randint(1, 2)):
        form = [rng.choice([0, 0, 1, 2, 2, -2, Fraction(1, 2)]) for _ in range(n)]
        side = Fraction(rng.randint(-1, 5), 2)
        sides = rng.choice([(side, None), (None, side), (side, side + 2)])
        while (row := [*form, *sides]) not in rows:
            rows.append(row)
            form = [form[k] for k in to]
    if nearly:
        line = rng.choice([*columns, *rows])
        k = rng.choice([k for k, value in enumerate(line) if value is not None])
        lowers = k == (0 if any(line is column for column in columns) else n)
        line[k] = not line[k] if isinstance(line[k], bool) else line[k] + (-1 if lowers else 1)
    lp = exactlp.ModelBuilder()
    for j, (lower, upper, cost, integer) in enumerate(columns):
        lp.variable(f"x{j}", lower, upper, cost=cost, integer=integer)
    for i, row in enumerate(rows):
        lp.row(f"r{i}", {f"x{j}": row[j] for j in range(n)}, *row[n:])
    return replace(lp.build(), sense=rng.choice(["min", "max"]))


def _cycle(to, j):
    found = [j]
    while to[found[-1]] != j:
        found.append(to[found[-1]])
    return found


def optimum_of(model):
    """The best of all integer points, or None. A linear program settles the other columns."""
    whole, values = sorted(model.whole_columns), []
    for point in product(*(range(ceil(model.lower[j]), floor(model.upper[j]) + 1) for j in whole)):
        x = dict(zip(whole, point, strict=True))
        if len(x) < len(model.columns):
            box = [[x.get(j, b) for j, b in enumerate(side)] for side in (model.lower, model.upper)]
            rest = replace(model, lower=tuple(box[0]), upper=tuple(box[1]), integers=frozenset())
            values.append(exactlp.solve(rest, method="bland").objective)
        elif all(
            (low is None or low <= total) and (high is None or total <= high)
            for row, low, high in zip(model.rows, model.row_lower, model.row_upper, strict=True)
            for total in [sum(a * x[j] for j, a in row.items())]
        ):
            values.append(sum(c * x[j] for j, c in enumerate(model.costs)))
    best = min if model.sense == "min" else max
    return best((value for value in values if value is not None), default=None)


def greedy_proof(model, rng, wasteful=False):
    """A certificate of a bound, by branch and bound. At each node, many steps that lose points are
    tried at random, and those that the checker accepts are kept.

    Also returned: each step that was refused, after all the steps before it. The leaves of a
    `wasteful` proof use every fact, and so prove a weaker bound.
    """
    n, tree, steps, refused = len(model.columns), Tree(model), [], []
    objective = {j: model.sign * cost for j, cost in enumerate(model.costs)}
    moves = [{j: k for j, k in enumerate(to) if j != k} for to in permutations(range(n))]

    def take(step):
        try:
            tree.feed(step)
        except Flaw:
            refused.append([*steps, step])
            return False
        steps.append(step)
        return True

    def solved(goal):
        facts = [(dict(form.entries), side) for form, side in tree.facts]
        return relaxation(model, goal, facts)

    def form(size):
        return {j: rng.choice([-2, -1, -1, 1, 1]) for j in rng.sample(range(n), size)}

    symmetries = sum(take(Symmetry(to)) for to in moves[1:])
    extras = 4
    while not tree.complete:
        for _ in range(4 if symmetries and tree.facts else 0):
            if len(tree.facts) < 12:
                take(Mirror(rng.randrange(len(tree.facts)), rng.randrange(symmetries)))
        for _ in range(3):
            r = form(rng.choice([1, 2, 2]))
            if len(tree.facts) < 12:
                take(Dominated(r if rng.random() < 0.8 else form(2), rng.randint(-1, 2), r))
        leaf, x = solved(objective)
        off = [j for j in sorted(model.whole_columns) if x is not None and x[j] % 1]
        extras, kind = extras - 1, rng.random() if extras > 0 and x is not None else 1
        if kind < 0.25:
            proof, y = solved(a := form(rng.choice([1, 2])))
            assert take(Lemma(a, floor(sum(v * y[j] for j, v in a.items())))) and take(proof)
        elif kind < 0.8:
            a, k = form(rng.choice([1, 1, 2])), rng.randint(-1, 1)
            assert take((Split if model.whole_columns.issuperset(a) else Either)(a, k))
        elif off:
            sign = rng.choice([1, -1])
            assert take(Split({off[0]: sign}, floor(sign * x[off[0]])))
        else:
            every = {f: leaf.facts.get(f, 0) + 1 for f in range(len(tree.facts))}
            assert (wasteful and take(leaf._replace(facts=every))) or take(leaf)
    proof = Proof(model.column_names, model.row_names, steps)
    status = Status.INFEASIBLE if tree.bound is None else Status.BOUND
    return Certificate(status, bound=tree.bound, proof=proof, integer=True), refused


def _binary(costs, rows):
    lp = exactlp.ModelBuilder()
    for name in dict.fromkeys(name for form in (costs, *(row[0] for row in rows)) for name in form):
        lp.variable(name, 0, 1, cost=costs.get(name, 0), integer=True)
    for i, row in enumerate(rows):
        lp.row(f"r{i}", *row)
    return lp.build()


def _name(*parts):
    return "x_" + "_".join(map(str, parts))


def ramsey(n, red, blue):
    """Two colours on the edges of a complete graph, with no red or blue clique of these sizes."""

    def cliques(size):
        return [{_name(*e): 1 for e in combinations(c, 2)} for c in combinations(range(n), size)]

    rows = [(edges, None, comb(red, 2) - 1) for edges in cliques(red)]
    return _binary({}, rows + [(edges, 1, None) for edges in cliques(blue)])


def covering(points, block, covered):
    """The fewest blocks that hold every subset of `covered` points."""
    blocks = [*combinations(range(points), block)]
    subsets = combinations(range(points), covered)
    rows = [({_name(*b): 1 for b in blocks if {*t} <= {*b}}, 1, None) for t in subsets]
    return _binary({_name(*b): 1 for b in blocks}, rows)


def colouring(edges, colours):
    """The fewest colours for the nodes of a graph."""
    nodes, every = sorted({v for edge in edges for v in edge}), range(colours)
    rows = [({_name(v, c): 1 for c in every}, 1, 1) for v in nodes]
    for (u, v), c in ((edge, c) for edge in edges for c in every):
        rows.append(({_name(u, c): 1, _name(v, c): 1, _name(c): -1}, None, 0))
    return _binary({_name(c): 1 for c in every}, rows)


def mycielski(steps):
    """The edges of a graph with no triangle, which needs two colours more than `steps`."""
    edges, n = [(0, 1)], 2
    for _ in range(steps):
        edges += [pair for u, v in edges for pair in ((u, n + v), (v, n + u))]
        edges, n = edges + [(n + v, 2 * n) for v in range(n)], 2 * n + 1
    return edges


def bin_packing(sizes, room, bins):
    """The fewest bins."""
    rows = [({_name(i, b): 1 for b in range(bins)}, 1, 1) for i in range(len(sizes))]
    for b in range(bins):
        rows.append(({_name(i, b): a for i, a in enumerate(sizes)} | {_name(b): -room}, None, 0))
    return _binary({_name(b): 1 for b in range(bins)}, rows)


def machines(lengths, count):
    """The earliest end of some jobs on identical machines."""
    lp = exactlp.ModelBuilder()
    lp.variable("end", cost=1)
    for i in range(len(lengths)):
        for m in range(count):
            lp.variable(_name(i, m), 0, 1, integer=True)
        lp.row(f"job{i}", {_name(i, m): 1 for m in range(count)}, 1, 1)
    for m in range(count):
        lp.row(f"load{m}", {_name(i, m): a for i, a in enumerate(lengths)} | {"end": -1}, None, 0)
    return lp.build()


def cyclic_model(rng, nearly=False):
    """A covering or packing model on a cycle of six to eight columns, and a few idle columns."""
    n, high, sign = rng.randint(6, 8), rng.choice([1, 1, 1, 2]), rng.choice([1, -1])
    n, lp = n if high == 1 else 6, exactlp.ModelBuilder()
    for j in range(n):
        lp.variable(_name(j), 0, high, cost=sign * (4 + (nearly and j == 2)), integer=True)
    lp.variable("spare", 0, 1, cost=rng.randint(0, 1), integer=True)
    for i in range(rng.randint(1, 2)):
        form = {j: sign * rng.randint(2, 3) for j in rng.sample(range(n), 3)}
        side, spare = sign * rng.choice([1, 3, 5]), rng.choice([0, -1, 1])
        for k in range(n):
            row = {_name((j + k) % n): a for j, a in form.items()}
            lp.row(f"r{i}_{k}", row | {"spare": spare}, side, None)
    return lp.build()
