"""Models built around an answer that is chosen first, so that no solver is needed to know it.

Choose A, a point x and a *weight* for each column and row, then make the rest fit:

- **Optimal.** The weights are the multipliers d and y. Each side that one points at is made tight
  at x, and the costs are c = d + Aᵀy.
- **Degenerate.** The same, with more tight sides at x than there are columns, and of full rank.
- **Infeasible.** The same, with one row's entries changed so that d + Aᵀy = 0. The multipliers then
  add the sides up to 0 ≥ 0, and moving that row's side makes it false.
- **Unbounded.** The weights are a ray r and its rates Ar, with one column's entries changed to make
  that so. Sides in the ray's way are dropped, and one cost is changed so that the ray improves.

For an **integer** model, some columns are marked integer, which x already is. A row in those
columns alone has a whole value, so its sides can move outward by a fraction of 1 and admit no new
integer point. The relaxation then has another answer. One split for each such row undoes the move.

Every number is a small integer until rows and columns are scaled, and scales are powers of two.
So a double holds each number exactly, and a floating-point solver gets the very model planted.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from certificates import Certificate, Model, Status
from certificates.integer import Leaf, Proof, Split
from certificates.model import Sense, Side
from certificates.rational import ZERO, Rational

PlantedKind: TypeAlias = Literal["optimal", "degenerate", "infeasible", "unbounded"]
#: "general": any sides. "inequality": Ax ≤ b and x ≥ 0. "equality": Ax = b and x ≥ 0.
Layout: TypeAlias = Literal["general", "inequality", "equality"]


@dataclass
class LineChoices:
    """The choices for a row or a column."""

    weight: int
    below: int | None  #: how far its lower side is from its value at x, if it has one
    above: int | None
    exponent: int  #: of its scale
    value: int = 0  #: at x
    cost: int = 0  #: of a column, for a minimisation
    #: In an integer model: the quarters by which a row's sides move. 1 makes a column continuous.
    loose: int = 0


@dataclass
class Plan:
    """All the choices for a model with at least one row and one column. `plant` changes them."""

    columns: list[LineChoices]
    rows: list[LineChoices]
    entries: list[list[int]]  #: A, by columns
    chosen: int  #: picks the row or column that is changed to fit
    margin: int  #: positive: by how much the model is infeasible, or how fast the ray improves


def plant(plan: Plan, kind: PlantedKind, form: Layout, sense: Sense) -> tuple[Model, Certificate]:
    """A model and the certificate of its answer, which has still to be checked."""
    if kind == "unbounded":
        _fit_ray(plan, form)
    else:
        _fit_multipliers(plan, form)
    if kind == "degenerate":
        _crowd(plan)
    for column in plan.columns if form != "general" else ():
        column.value = column.below or 0  # so that its lower side is 0
    moved = _cancel(plan) if kind == "infeasible" else None
    for i, row in enumerate(plan.rows):
        row.value = _dot([column[i] for column in plan.entries], [c.value for c in plan.columns])
    if moved is not None:
        moved.value += moved.weight * plan.margin
    elif kind != "unbounded":
        for column, entries in zip(plan.columns, plan.entries, strict=True):
            column.cost = column.weight + _dot(entries, [row.weight for row in plan.rows])
    model = _model(plan, sense)
    return model, _certificate(plan, kind, model)


def plant_integer(
    plan: Plan, kind: PlantedKind, form: Layout, sense: Sense
) -> tuple[Model, Certificate]:
    """The same for a model with at least one integer column."""
    integers = frozenset(j for j, line in enumerate(plan.columns) if line.loose != 1 or not j)
    for j in integers:
        plan.columns[j].exponent = 0  # a scale would change which values are whole
    model, linear = plant(plan, kind, form, sense)
    moves = [
        _scaled(row.loose, row.exponent - 2) * (form != "equality" and entries.keys() <= integers)
        for row, entries in zip(plan.rows, model.rows, strict=True)
    ]
    model = replace(
        model,
        integers=integers,
        row_lower=tuple(
            s if s is None else s - d for s, d in zip(model.row_lower, moves, strict=True)
        ),
        row_upper=tuple(
            s if s is None else s + d for s, d in zip(model.row_upper, moves, strict=True)
        ),
    )
    proof = None if kind == "unbounded" else _rounding_proof(plan, model, moves, kind)
    return model, replace(linear, dual=None, farkas=None, proof=proof, integer=True)


def _rounding_proof(
    plan: Plan, model: Model, moves: Sequence[Rational], kind: PlantedKind
) -> Proof:
    """A split brings back each side that was moved, and the planted multipliers end the proof."""
    proof = Proof(model.column_names, model.row_names)
    unit = 2 ** max(abs(row.exponent) for row in plan.rows)  # it makes every multiplier whole
    rows, facts = {}, dict[int, int]()
    for i, (row, move) in enumerate(zip(plan.rows, moves, strict=True)):
        unscaled, s = int(_scaled(unit, -row.exponent)), 1 if row.weight > 0 else -1
        if not (move and row.weight):
            rows[i] = row.weight * unscaled
            continue
        form = {j: s * entries[i] for j, entries in enumerate(plan.entries) if entries[i]}
        proof.add(Split(form, s * row.value - 1))
        proof.add(Leaf(0, {i: s * unscaled}, {len(facts): unit}))
        facts[len(facts)] = abs(row.weight) * unit
    proof.add(Leaf(0 if kind == "infeasible" else unit, rows, facts))
    return proof


def _dot(left: Sequence[int], right: Sequence[int]) -> int:
    return sum(a * b for a, b in zip(left, right, strict=True))


def _fit_sides(plan: Plan, form: Layout) -> None:
    for column in plan.columns if form != "general" else ():
        column.weight, column.below, column.above = abs(column.weight), abs(column.value), None
    for row in plan.rows:
        if form == "inequality":
            row.weight, row.below, row.above = -abs(row.weight), None, row.above or 0
        elif form == "equality":
            row.below = row.above = 0


def _fit_multipliers(plan: Plan, form: Layout) -> None:
    _fit_sides(plan, form)
    for line in (*plan.columns, *plan.rows):
        _tighten(line, line.weight)


def _tighten(line: LineChoices, direction: int) -> None:
    if direction > 0:
        line.below = 0
    elif direction < 0:
        line.above = 0


def _crowd(plan: Plan) -> None:
    """Make every row tight, and all but k < m columns. Those get a triangular block in k rows."""
    loose: list[list[int]] = []
    for column, entries in zip(plan.columns, plan.entries, strict=True):
        if 0 not in (column.below, column.above) and len(loose) < len(plan.rows) - 1:
            k = len(loose)
            entries[: k + 1] = [*[0] * k, entries[k] or 1]
            loose.append(entries)
        elif 0 not in (column.below, column.above):
            column.below = 0
    for row in plan.rows:
        if 0 not in (row.below, row.above):
            row.above = 0


def _cancel(plan: Plan) -> LineChoices:
    """Give one row the multiplier ±1 and the entries that make d + Aᵀy = 0."""
    i = plan.chosen % len(plan.rows)
    row = plan.rows[i]
    row.weight = 1 if row.weight > 0 else -1
    _tighten(row, row.weight)
    for column, entries in zip(plan.columns, plan.entries, strict=True):
        entries[i] -= row.weight * (column.weight + _dot(entries, [r.weight for r in plan.rows]))
    return row


def _fit_ray(plan: Plan, form: Layout) -> None:
    _fit_sides(plan, form)
    j = plan.chosen % len(plan.columns)
    column = plan.columns[j]
    column.weight = -1 if column.weight < 0 else 1
    ray = [line.weight for line in plan.columns]
    for i, row in enumerate(plan.rows):
        row.weight = 0 if form == "equality" else row.weight
        rate = _dot([entries[i] for entries in plan.entries], ray)
        plan.entries[j][i] += column.weight * (row.weight - rate)
    for line in (*plan.columns, *plan.rows):
        line.below = None if line.weight < 0 else line.below
        line.above = None if line.weight > 0 else line.above
    column.cost -= column.weight * (plan.margin + _dot([line.cost for line in plan.columns], ray))


def _scaled(value: int, exponent: int) -> Rational:
    return value * Rational(2) ** exponent


def _sides(lines: Sequence[LineChoices]) -> tuple[tuple[Side, ...], tuple[Side, ...]]:
    return (
        tuple(None if k.below is None else _scaled(k.value - k.below, k.exponent) for k in lines),
        tuple(None if k.above is None else _scaled(k.value + k.above, k.exponent) for k in lines),
    )


def _model(plan: Plan, sense: Sense) -> Model:
    """Each line's value is multiplied by its scale, and so its multiplier is divided by it."""
    sign = 1 if sense == "min" else -1
    return Model(
        sense,
        tuple(f"x{j}" for j in range(len(plan.columns))),
        tuple(f"r{i}" for i in range(len(plan.rows))),
        tuple(_scaled(sign * column.cost, -column.exponent) for column in plan.columns),
        tuple(
            {
                i: _scaled(a, plan.rows[i].exponent - column.exponent)
                for i, a in enumerate(entries)
                if a
            }
            for column, entries in zip(plan.columns, plan.entries, strict=True)
        ),
        *_sides(plan.rows),
        *_sides(plan.columns),
    )


def _certificate(plan: Plan, kind: PlantedKind, model: Model) -> Certificate:
    columns = dict(zip(model.column_names, plan.columns, strict=True))
    rows = dict(zip(model.row_names, plan.rows, strict=True))
    x = {name: _scaled(column.value, column.exponent) for name, column in columns.items()}
    y = {name: _scaled(row.weight, -row.exponent) for name, row in rows.items()}
    if kind == "infeasible":
        return Certificate(Status.INFEASIBLE, farkas=y)
    if kind == "unbounded":
        ray = {name: _scaled(column.weight, column.exponent) for name, column in columns.items()}
        return Certificate(Status.UNBOUNDED, primal=x, ray=ray)
    optimum = sum((c * value for c, value in zip(model.costs, x.values(), strict=True)), ZERO)
    return Certificate(Status.OPTIMAL, optimum, x, {name: model.sign * v for name, v in y.items()})
