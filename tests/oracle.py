"""Small random models, and their true answers by vertex enumeration over `Fraction`.

This shares no code with the solver or the checker.
"""

from fractions import Fraction
from itertools import combinations

from hypothesis import strategies as st

from exactlp import ModelBuilder

NUMBERS = st.one_of(st.integers(-3, 3), st.fractions(-4, 4, max_denominator=3))
BOX = 10**9  # beyond every vertex that such numbers can make in three dimensions


@st.composite
def sides(draw):
    low, width = draw(NUMBERS), abs(draw(NUMBERS))
    kinds = [
        (low, None),
        (None, low),
        (low, low + width),
        (0, None),
        (None, low + 5),
        (low - 5, None),
    ]
    rare = [(low, low), (None, None), (low, low), (None, None), (low, low - width)]
    return draw(st.sampled_from(kinds * 3 + rare))


@st.composite
def small_models(draw, columns=3, rows=4):
    """Models with every kind of side and both senses."""
    lp = ModelBuilder()
    names = [f"x{j}" for j in range(draw(st.integers(1, columns)))]
    for name in names:
        lp.variable(name, *draw(sides()), cost=draw(NUMBERS))
    for i in range(draw(st.integers(0, rows))):
        lp.row(f"r{i}", {name: draw(NUMBERS) for name in names}, *draw(sides()))
    draw(st.sampled_from([lp.minimize, lp.maximize]))(constant=draw(NUMBERS))
    return lp.build()


def fraction(value):
    return Fraction(int(value.numerator), int(value.denominator))


def truth(model):
    """The status and the optimum. A model is unbounded if a wider box gives a better optimum."""
    near = _boxed_optimum(model, BOX)
    if near is None:
        return "infeasible", None
    if _boxed_optimum(model, 2 * BOX) != near:
        return "unbounded", None
    return "optimal", near


def _boxed_optimum(model, box):
    n = len(model.columns)
    lines = [[Fraction(j == k) for k in range(n)] for j in range(n)]
    lines += [[fraction(row.get(j, 0)) for j in range(n)] for row in model.rows]
    lower = [-box if s is None else s for s in model.lower] + list(model.row_lower)
    upper = [box if s is None else s for s in model.upper] + list(model.row_upper)
    halves = [(a, fraction(s)) for a, s in zip(lines, upper, strict=True) if s is not None]
    halves += [
        ([-v for v in a], -fraction(s)) for a, s in zip(lines, lower, strict=True) if s is not None
    ]
    points = filter(None, map(_intersection, combinations(halves, n)))
    values = [
        _dot(map(fraction, model.costs), x) + fraction(model.constant)
        for x in points
        if all(_dot(a, x) <= b for a, b in halves)
    ]
    return (min if model.sense == "min" else max)(values, default=None)


def _dot(a, x):
    return sum(u * v for u, v in zip(a, x, strict=True))


def _intersection(planes):
    rows = [[*a, b] for a, b in planes]
    for k in range(len(rows)):
        pivot = next((i for i in range(k, len(rows)) if rows[i][k]), None)
        if pivot is None:
            return None
        rows[k], rows[pivot] = rows[pivot], rows[k]
        rows[k] = [v / rows[k][k] for v in rows[k]]
        for i, row in enumerate(rows):
            if i != k and row[k]:
                rows[i] = [u - row[k] * v for u, v in zip(row, rows[k], strict=True)]
    return [row[-1] for row in rows]
