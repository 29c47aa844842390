"""Whether a status is owed to the last digits of long numbers.

Three supplies of 0.333333333333333 fall short of a demand of 1. That model is infeasible, but only
by less than its numbers are in doubt. Two things must both be so before we say that:

- The certificate is thin: its margin is tiny beside the numbers that it adds up. This costs no
  solve, and clears nearly every model.
- The model has a feasible point once its long numbers are read as they were meant, or their rows
  are widened by about their doubt. A thin conflict may stand beside a real one.

Rows with short numbers alone are never loosened, so a conflict among them gets no excuse, however
thin it is.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from heapq import nlargest

from certificates import Model, Status, conditions, terms
from certificates.errors import quoted
from certificates.model import Side
from certificates.rational import ONE, ZERO, Rational, approximate
from certificates.readings import amount_text, doubt, reread

from .result import Result
from .text.numerals import listed

_LEAST_WIDTH, _MOST_WIDTH = Rational(1, 10**12), Rational(1, 10**8)
_NAMED = 4
_WEIGHTY = Rational(1, 10**6)  # of the largest multiplier; a row with less is no part of a balance


def row_doubts(model: Model, point: Mapping[str, Rational] | None = None) -> dict[int, Rational]:
    """For each row with a long number, how far that leaves it in doubt near a point."""
    doubts: dict[int, Rational] = {}
    known: dict[Rational, Rational] = {}

    def of(value: Rational | None) -> Rational:
        if value is None:
            return ZERO
        if (found := known.get(value)) is None:
            found = known[value] = doubt(value)
        return found

    for i, sides in enumerate(zip(model.row_lower, model.row_upper, strict=True)):
        if size := max(map(of, sides)):
            doubts[i] = size
    for j, column in enumerate(model.columns):
        size = max(abs((point or {}).get(model.column_names[j], ZERO)), ONE)
        bounds = max(of(model.lower[j]), of(model.upper[j]))
        for i, entry in column.items():
            if bounds or of(entry):
                doubts[i] = doubts.get(i, ZERO) + of(entry) * size + abs(entry) * bounds
    return doubts


def widths(model: Model, doubts: Mapping[int, Rational]) -> Iterator[Rational]:
    """The widenings to try: 1e-12, and a larger power of ten if the doubts call for one."""
    if not doubts or model.widen is not None:
        return
    yield _LEAST_WIDTH
    needed, width = max(size / _scale(model, i) for i, size in doubts.items()), _LEAST_WIDTH
    while width < min(needed, _MOST_WIDTH):
        width *= 10
    if width > _LEAST_WIDTH:
        yield width


def _scale(model: Model, i: int) -> Rational:
    numbers = (model.row_lower[i], model.row_upper[i], *model.rows[i].values())
    return max([abs(number) for number in numbers if number], default=ONE)


def loosened(model: Model, rows: Mapping[int, object], width: Rational) -> Model:
    """The model with these rows widened, and no others."""
    wide = reread(model, widen=width)

    def mixed(old: Sequence[Side], new: Sequence[Side]) -> tuple[Side, ...]:
        return tuple(new[i] if i in rows else side for i, side in enumerate(old))

    lower, upper = mixed(model.row_lower, wide.row_lower), mixed(model.row_upper, wide.row_upper)
    return replace(model, row_lower=lower, row_upper=upper)


def simplified(model: Model) -> Model | None:
    """The model under `--floats simplest`, if that changes a number."""
    if model.floats == "simplest" or model.widen:
        return None
    meant = reread(model, floats="simplest")
    return None if replace(meant, floats=model.floats) == model else meant


def caution(result: Result, is_feasible: Callable[[Model], bool]) -> str | None:
    """The warning for a model that is infeasible or unbounded by no more than its rounding."""
    if thin := thin_ray(result):
        return (
            f"the model may be unbounded only through rounding in its long numbers: {thin}; "
            f"try {_both('floats', 'simplest')}"
        )
    model = result.model
    if result.status != Status.INFEASIBLE:
        return None
    farkas = result.proof.farkas
    margin = _margin(model, farkas) if farkas else ZERO
    if farkas and not _is_thin(model, farkas, margin):
        return None
    doubts = row_doubts(model)
    # The costs take no part. Without them it is quick to see that the reading changes nothing.
    costless = replace(model, costs=(ZERO,) * len(model.costs))
    if simplified(costless) and (meant := simplified(model)) and is_feasible(meant):
        cure = _both("floats", "simplest")
    else:
        cures = (w for w in widths(model, doubts) if is_feasible(loosened(model, doubts, w)))
        if (width := next(cures, None)) is None:
            return None
        cure = _both("widen", amount_text(width))
    found = imbalance(farkas, margin) if farkas else conflict(result)
    where = f": {found}" if found else ""
    return (
        f"the model is infeasible only through rounding in its long numbers{where}; "
        f"with {cure} it is feasible"
    )


def moved_optimum(result: Result, solve: Callable[[Model], Result]) -> str | None:
    """The warning for an integer optimum that is another once the long numbers are as meant.

    A whole point may lie exactly on a side, so the last digit of a row can cut it off.
    """
    model, found = result.model, result.objective
    if found is None or not simplified(replace(model, costs=(ZERO,) * len(model.costs))):
        return None
    other = solve(simplified(model) or model)
    meant = other.objective if other.status == Status.OPTIMAL else None
    if meant is None or abs(meant - found) <= _MOST_WIDTH * max(abs(found), ONE):
        return None
    return (
        "the optimum depends on rounding in the model's long numbers; "
        f"with {_both('floats', 'simplest')} it is {approximate(meant, 12)}"
    )


def _both(keyword: str, value: str) -> str:
    return f'--{keyword} {value} ({keyword}="{value}" in Python)'


def _is_thin(model: Model, farkas: Mapping[str, Rational], margin: Rational) -> bool:
    """Whether the widest widening could undo the proof. Only multipliers tell this at a glance."""
    sizes = [abs(y) * _scale(model, model.row_index[name]) for name, y in farkas.items()]
    return margin <= _MOST_WIDTH * sum(sizes, ZERO)


def _margin(model: Model, farkas: Mapping[str, Rational]) -> Rational:
    v = terms.multipliers(model, farkas, [ZERO] * len(model.costs))
    return conditions.dual_value(v, conditions.pointed_sides(model, v, 1))


def conflict(result: Result) -> str | None:
    """Where an infeasible model misses balance, and by how much, if its certificate shows that."""
    model, proof = result.model, result.proof
    if proof.crossed is not None:
        k = terms.position(model, *proof.crossed)
        lower, upper = (model.lower + model.row_lower)[k], (model.upper + model.row_upper)[k]
        size = approximate((lower or ZERO) - (upper or ZERO), 2)
        return f"the sides of {proof.crossed[0]} {quoted(proof.crossed[1])} cross by {size}"
    return imbalance(proof.farkas, _margin(model, proof.farkas)) if proof.farkas else None


def imbalance(multipliers: Mapping[str, Rational], excess: Rational) -> str:
    """Which rows miss balance, and by how much when the weightiest of them is counted once."""
    largest = max(map(abs, multipliers.values()))
    rows = [name for name, y in multipliers.items() if abs(y) >= _WEIGHTY * largest]
    first = nlargest(_NAMED, rows, key=lambda name: abs(multipliers[name]))
    names = listed([quoted(name) for name in first], len(rows))
    subject = f"the row {names} misses" if len(rows) == 1 else f"the rows {names} miss"
    return f"{subject} balance by {approximate(abs(excess) / largest, 2)}"


def thin_ray(result: Result) -> str | None:
    """If a ray gains no more than its costs are in doubt, the sentence that says so."""
    if result.status != Status.UNBOUNDED:
        return None
    model, ray = result.model, result.proof.ray or {}
    steps = [(model.costs[model.column_index[name]], step) for name, step in ray.items()]
    gain = abs(sum([cost * step for cost, step in steps], ZERO))
    if gain > sum([doubt(cost) * abs(step) for cost, step in steps], ZERO):
        return None
    names = listed([quoted(name) for name in list(ray)[:_NAMED]], len(ray))
    size = approximate(gain / max(map(abs, ray.values())), 2)
    return f"the costs of {names} miss balance by {size}"


def far(result: Result, value: Rational) -> str | None:
    """If the optimum beats a value by no more than its own doubt, the sentence that says so.

    A row's doubt grows with the point, and moves the optimum by its dual value for each unit. So
    where the last digits tilt an edge that was meant to be level, the optimum lies far along it.
    """
    model, point, dual = result.model, result.primal, result.dual
    if result.objective is None or not point or dual is None:
        return None
    gain = model.sign * (value - result.objective)
    if gain <= _MOST_WIDTH * max(abs(value), ONE):
        return None
    rows = [abs(dual[model.row_names[i]]) * size for i, size in row_doubts(model, point).items()]
    costs = [doubt(c) * abs(x) for c, x in zip(model.costs, point.values(), strict=True)]
    if gain > sum(rows + costs, ZERO):
        return None
    name = max(point, key=lambda name: abs(point[name]))
    return (
        f"the optimum has {quoted(name)} = {approximate(point[name], 2)}, where the last digits of "
        "the model's long numbers are enough to explain the difference"
    )
