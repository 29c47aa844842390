"""The model as the search has strengthened it, with the proof of each change.

Rows have whole coefficients. Fixed columns are left out and the others are numbered afresh; a fact
keeps the model's numbers, and the checker accounts for the fixed columns by their bounds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf, lcm
from typing import NamedTuple, overload

from certificates import Model
from certificates.rational import Rational

from .objective import Objective
from .proof.arguments import (
    Argument,
    Combination,
    Exclusion,
    Halfspace,
    Number,
    Premise,
    RowSide,
    WholeForm,
    activity,
)


class WholeRow(NamedTuple):
    """lower ≤ form·x ≤ upper. `below` is the premise for the lower side, `above` for the upper."""

    form: WholeForm
    lower: Number | None
    upper: Number | None
    below: Premise
    above: Premise
    is_cut: bool = False

    @property
    def lemma(self) -> Halfspace:
        """A cut's."""
        assert isinstance(self.below, Halfspace)
        return self.below


class Elimination(NamedTuple):
    """pivot × x + rest·x = side, which gives a column that was substituted. All is by the model."""

    column: int
    pivot: int
    rest: WholeForm
    side: Number


@dataclass
class Program:
    """minimise cost·x + offset over rows and bounds, with some columns whole.

    The `trunk` is what the proof says before its tree begins: lemmas, and splits with one side
    closed. A program that a tree has begun on is not changed again; `copy` it.
    """

    objective: Objective
    columns: list[int]  #: the model's number for each column
    integer: list[bool]
    lower: list[Number | None]
    upper: list[Number | None]
    cost: WholeForm
    offset: Number
    rows: list[WholeRow]
    fixed: dict[int, Number]  #: the values of the model's other columns
    trunk: list[Halfspace | Exclusion]
    eliminated: list[Elimination] = field(default_factory=list)
    #: What substitution has taken out of the objective's form, ≥ what it added to `offset`.
    cost_lemma: Halfspace | None = None

    @classmethod
    def of(cls, model: Model, objective: Objective) -> Program:
        """The model as it stands."""
        n = len(model.columns)
        rows = [_whole_row(model, i) for i in range(len(model.row_names))]
        integer = [j in model.integers for j in range(n)]
        lower, upper = ([short(s) for s in sides] for sides in (model.lower, model.upper))
        return cls(objective, [*range(n)], integer, lower, upper, objective.form, 0, rows, {}, [])

    @property
    def n(self) -> int:
        """The number of columns."""
        return len(self.columns)

    @property
    def nonzeros(self) -> int:
        """The number of entries in the rows."""
        return sum(len(row.form) for row in self.rows)

    @property
    def floor(self) -> Number | float:
        """The bound on the objective in all that the trunk has excluded."""
        return min((step.bound for step in self.trunk if isinstance(step, Exclusion)), default=inf)

    def fits(self, bits: int) -> bool:
        """Whether no number is longer than this."""
        forms = self.cost, *(row.form for row in self.rows)
        sides = [self.offset, *self.lower, *self.upper]
        sides += [side for row in self.rows for side in (row.lower, row.upper)]
        largest = max(max(map(abs, form.values()), default=0) for form in forms)
        limit = 1 << bits
        return largest < limit and all(-limit < side < limit for side in sides if side)

    def copy(self) -> Program:
        """A program whose bounds, rows and trunk can be changed without touching these."""
        lower, upper = [*self.lower], [*self.upper]
        rows, trunk, eliminated = [*self.rows], [*self.trunk], [*self.eliminated]
        return replace(
            self, lower=lower, upper=upper, rows=rows, trunk=trunk, eliminated=eliminated
        )

    def without_cuts(self) -> Program:
        """The program with the model's own rows alone."""
        return replace(self, rows=[row for row in self.rows if not row.is_cut])

    def with_forms(self, forms: Sequence[WholeForm]) -> tuple[Program, list[int]]:
        """The program with a free row for each form to split on, and those rows' variables."""
        first = self.n + len(self.rows)
        rows = [
            WholeRow(form, None, None, Halfspace({}, 0), Halfspace({}, 0)) for form in forms
        ]  # for the splits
        return replace(self, rows=self.rows + rows), [*range(first, first + len(forms))]

    def lifted(self, form: WholeForm) -> WholeForm:
        """A form by the model's numbers."""
        columns = self.columns
        return {columns[j]: a for j, a in form.items()}

    def cut(self, form: WholeForm, side: int, proof: Argument | Callable[[], Argument]) -> WholeRow:
        """The row form·x ≥ side, as a cut with this proof."""
        lemma = Halfspace(self.lifted(form), side, proof)
        return WholeRow(form, side, None, lemma, lemma, is_cut=True)

    def is_whole(self, form: WholeForm) -> bool:
        """Whether a form has integer columns alone."""
        return all(map(self.integer.__getitem__, form))

    def terms(self, multipliers: Iterable[tuple[int, int]]) -> list[tuple[Premise, int]]:
        """The premises behind signed multipliers on rows."""
        rows = self.rows
        return [(rows[i].below, y) if y > 0 else (rows[i].above, -y) for i, y in multipliers if y]

    def combination(self, weight: int, multipliers: Iterable[tuple[int, int]]) -> Combination:
        """The leaf in which signed multipliers on rows bound `weight` times the costs."""
        lemmas = [(self.cost_lemma, weight)] if weight and self.cost_lemma else []
        return Combination(weight, [*self.terms(multipliers), *lemmas])

    def in_model(self, values: Mapping[int, Number]) -> dict[int, Number]:
        """The nonzero values of these columns and of those that are gone, by model column."""
        columns = self.columns
        point = self.fixed | {columns[j]: value for j, value in values.items() if value}
        for column, pivot, rest, side in reversed(self.eliminated):
            if value := side - activity(rest, point):
                point[column] = short(Rational(value) / pivot)
        return point

    def compacted(self) -> Program:
        """The same program without its fixed columns, and without rows that say nothing."""
        values = {
            j: lower
            for j, lower in enumerate(self.lower)
            if lower is not None and lower == self.upper[j]
        }
        rows = [row for row in self.rows if row.lower is not None or row.upper is not None]
        if not values:
            return replace(self, rows=rows)
        kept = [j for j in range(self.n) if j not in values]
        number = {j: k for k, j in enumerate(kept)}
        nonzero = {j: value for j, value in values.items() if value}

        def parts(form: WholeForm) -> tuple[WholeForm, Number]:
            constant = sum(form[j] * nonzero[j] for j in form.keys() & nonzero.keys())
            return {number[j]: a for j, a in form.items() if j in number}, constant

        for i, row in enumerate(rows):
            form, constant = parts(row.form)
            lower = None if row.lower is None else short(row.lower - constant)
            upper = None if row.upper is None else short(row.upper - constant)
            rows[i] = row._replace(form=form, lower=lower, upper=upper)
        cost, constant = parts(self.cost)
        return Program(
            self.objective,
            [self.columns[j] for j in kept],
            [self.integer[j] for j in kept],
            [self.lower[j] for j in kept],
            [self.upper[j] for j in kept],
            cost,
            self.offset + constant,
            rows,
            self.fixed | {self.columns[j]: value for j, value in nonzero.items()},
            self.trunk,
            self.eliminated,
            self.cost_lemma,
        )


def _whole_row(model: Model, i: int) -> WholeRow:
    entries, lower, upper = model.rows[i], model.row_lower[i], model.row_upper[i]
    scale = lcm(*{entry.denominator for entry in entries.values()})
    return WholeRow(
        {j: int(entry * scale) if scale > 1 else int(entry) for j, entry in entries.items()},
        None if lower is None else short(lower * scale),
        None if upper is None else short(upper * scale),
        RowSide(i, scale),
        RowSide(i, -scale),
    )


@overload
def short(number: Number) -> Number: ...
@overload
def short(number: None) -> None: ...
def short(number: Number | None) -> Number | None:
    """Whole numbers as `int`, whose arithmetic is the quickest."""
    return int(number) if number is not None and number.denominator == 1 else number
