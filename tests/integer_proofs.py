"""Small integer models, proofs for them that use every rule, and two judges of those proofs.

`enumerated` finds the truth by trying every integer point. `reference_bound` asks the
reference checker. Neither uses the main checker's code.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import ceil, floor, lcm

from hypothesis import strategies as st

import exactlp
from certificates import Certificate, Status, reference
from certificates.integer import Either, Leaf, Lemma, Proof, Split
from certificates.integer.steps import line
from certificates.rational import Rational
from exactlp.writers import to_text
from tests.oracle import NUMBERS, sides, truth

HALF = Rational(1, 2)


@st.composite
def boxed_models(draw):
    """Models with one to three boxed columns, some of them integer, and every kind of row."""
    lp = exactlp.ModelBuilder()
    names = [f"x{j}" for j in range(draw(st.integers(1, 3)))]
    for name in names:
        low, width = draw(NUMBERS), draw(st.sampled_from([0, 1, 2, 3, Fraction(5, 2), 3]))
        integer = name == "x0" or draw(st.booleans())
        lp.variable(name, low, low + width, cost=draw(NUMBERS), integer=integer)
    for i in range(draw(st.integers(0, 3))):
        lp.row(f"r{i}", {name: draw(NUMBERS) for name in names}, *draw(sides().filter(_in_order)))
    draw(st.sampled_from([lp.minimize, lp.maximize]))(constant=draw(NUMBERS))
    return lp.build()


def _in_order(pair):
    return None in pair or pair[0] <= pair[1]


def enumerated(model):
    """The optimum of a boxed integer model, or None if it is infeasible."""
    choices = [
        [(v, v) for v in range(ceil(low), floor(high) + 1)]
        if j in model.integers
        else [(low, high)]
        for j, (low, high) in enumerate(zip(model.lower, model.upper, strict=True))
    ]
    boxes = (zip(*box, strict=True) for box in product(*choices))
    values = [truth(replace(model, lower=lower, upper=upper))[1] for lower, upper in boxes]
    best = min if model.sense == "min" else max
    return best((value for value in values if value is not None), default=None)


def proved(model, rng, eithers=0.0, extras=2):
    """A certificate by branch and bound, with lemmas, splits and `either`s put in at random."""
    points = []
    objective = {j: model.sign * cost for j, cost in enumerate(model.costs)}

    def some_form(columns):
        return {j: rng.randint(-3, 3) for j in columns if rng.random() < 0.7}

    def tree(goal, facts, extras):
        """The steps, and the least value of the goal that they prove."""
        leaf, x = relaxation(model, goal, facts)
        if extras and rng.random() < 0.4:
            form = some_form(range(len(model.columns)))
            steps, least = tree(form, facts, extras - 1)
            side = 9 if least is None else floor(least)
            rest, least = tree(goal, [*facts, (form, side)], extras - 1)
            return [Lemma(form, side), *steps, *rest], least
        off, kind = [j for j in sorted(model.integers) if x is not None and x[j] % 1], Split
        if extras and eithers and rng.random() < eithers:
            form, k, kind = some_form(range(len(model.columns))), rng.randint(-3, 3), Either
        elif extras and model.integers and rng.random() < 0.4:
            form, k = some_form(sorted(model.integers)), rng.randint(-3, 3)
        elif off:
            form, k = {off[0]: 1}, floor(x[off[0]])
        elif x is None:
            return [leaf], None
        else:
            points.append(x)
            return [leaf], _dot(goal, x)
        below, above = ({j: -a for j, a in form.items()}, -k), (form, k + (kind is Split))
        left, right = (tree(goal, [*facts, fact], max(extras - 1, 0)) for fact in (below, above))
        least = min((v for v in (left[1], right[1]) if v is not None), default=None)
        return [kind(form, k), *left[0], *right[0]], least

    proof = Proof(model.column_names, model.row_names, tree(objective, [], extras)[0])
    if not points:
        return Certificate(Status.INFEASIBLE, proof=proof, integer=True)
    best = min(points, key=lambda x: _dot(objective, x))
    value = model.constant + model.sign * _dot(objective, best)
    primal = dict(zip(model.column_names, best, strict=True))
    return Certificate(Status.OPTIMAL, value, primal, proof=proof, integer=True)


def answered(model, rng):
    """An `answer`: the optimum a little off, with a proof that has `either`s. It may be invalid."""
    exact = proved(model, rng, eithers=0.7, extras=3)
    noise = [0, 0, Rational(1, 10**9), Rational(-1, 10**8), Rational(3, 10**6), Rational(-1, 2)]
    primal = {j: (exact.primal or {}).get(j, 0) + rng.choice(noise) for j in model.column_names}
    x = [floor(v + HALF) if j in model.integers else v for j, v in enumerate(primal.values())]
    value = model.constant + _dot(dict(enumerate(model.costs)), x)
    bound = rng.randint(-9, 9) if exact.objective is None else exact.objective
    return Certificate(Status.ANSWER, value, primal, bound=bound, proof=exact.proof)


def _dot(form, x):
    return sum((a * x[j] for j, a in form.items()), Rational(0))


def relaxation(model, goal, facts):
    """The leaf that the linear program at a node gives, and its optimal point if it has one."""
    lp, names = exactlp.ModelBuilder(), model.column_names
    for j, name in enumerate(names):
        lp.variable(name, model.lower[j], model.upper[j], cost=goal.get(j, 0))
    lines = [*zip(model.rows, model.row_lower, model.row_upper, strict=True)]
    for i, (form, *both) in enumerate([*lines, *facts]):
        lp.row(str(i), {names[j]: a for j, a in form.items()}, *both)
    result = exactlp.solve(lp.build(), method="bland")
    feasible = result.status == "optimal"
    found = {int(i): y for i, y in (result.dual if feasible else result.farkas).items()}
    scale = lcm(*(int(y.denominator) for y in found.values()))
    rows = {i: int(y * scale) for i, y in found.items() if i < len(lines)}
    used = {i - len(lines): int(y * scale) for i, y in found.items() if i >= len(lines)}
    for f in [f for f in used if sum(map(bool, facts[f][0].values())) == 1 and feasible]:
        del used[f]  # it is a bound, which the leaf need not mention
    x = [Rational(result.primal.get(name, 0)) for name in names] if feasible else None
    return Leaf(scale * feasible, rows, used), x


@st.composite
def altered(draw, steps):
    """The steps with one of them changed, dropped, repeated or moved."""
    steps = list(steps)
    at = draw(st.integers(0, len(steps) - 1))
    step, change = steps[at], draw(st.sampled_from(["number"] * 6 + ["drop", "repeat", "move"]))
    if change == "number":
        field = draw(st.sampled_from(step._fields))
        old, shift = getattr(step, field), draw(st.sampled_from([-3, -1, 1, 2]))
        if isinstance(old, int):
            new = old + shift
        else:
            k = draw(st.integers(0, 3))
            new = {**old, k: old.get(k, 0) + shift}
        steps[at] = step._replace(**{field: new})
        return steps
    if change != "repeat":
        del steps[at]
    if change != "drop":
        steps.insert(draw(st.integers(0, len(steps))), step)
    return steps


def reference_model(model):
    """The model as the reference checker reads it from our MPS."""
    return reference.read_mps(to_text(model, format="mps"))


def reference_bound(model, steps):
    """The bound that the steps prove: None for infeasibility, and False if they break a rule."""
    claim = {"columns": model.column_names, "rows": model.row_names, "proof": map(line, steps)}
    try:
        bounds = reference.tree_bounds(reference_model(model), claim)
    except reference.InvalidError:
        return False
    return (min if model.sense == "min" else max)(bounds, default=None)


def reference_value(model, leaf, goal, facts):
    """The value of a leaf, for a reference model, a goal's form and facts (form, side)."""

    def named(form, names=tuple(model.columns), factor=1):
        return {names[k]: factor * Fraction(a) for k, a in form.items() if a}

    goal, rows = named(goal, factor=leaf.weight), named(leaf.rows, tuple(model.rows))
    at = reference.Node({})
    for column in model.columns.values():
        for half in column.halves():
            at = at.gaining(*half)
    at.facts = []
    for form, side in facts:
        at = at.gaining(named(form), Fraction(side))
    return reference.leaf_value(model, goal, rows, leaf.facts, at)
