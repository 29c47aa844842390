"""Hypothesis strategies for testing a solver: models whose answers are known and certified."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, get_args

from certificates import InputError
from certificates.errors import quoted, suggestion
from certificates.model import Sense

from ..building.matrices import linprog_arguments
from ..lp.entry import checked
from ..result import Result
from .planting import Layout, LineChoices, Plan, PlantedKind, plant, plant_integer
from .truth import claim

try:
    from hypothesis import strategies as st
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        'the strategies need Hypothesis: pip install hypothesis, or the extra ".[testing]"',
        name=error.name,
    ) from None

__all__ = ["Planted", "planted_models"]

_LARGEST = 30  # rows or columns; Hypothesis limits the choices that one example may make
_LARGEST_EXPONENT = 400  # so that an entry, which has two scales, is within the range of doubles
# Hypothesis shrinks towards 0 and towards the first alternative: no entry, no weight and no side.
_NUMBERS = st.integers(-9, 9)
_SPARSE = st.just(0) | _NUMBERS
_ROOM = st.none() | st.integers(0, 5)


@dataclass(frozen=True, repr=False, eq=False)
class Planted(Result):
    """A model with its planted answer, which has passed the checker. It prints as an LP file.

    The status and the objective are the only right ones. The vectors may have alternatives.

    >>> from hypothesis import find
    >>> planted = find(planted_models("infeasible", max_rows=2, max_columns=2), lambda _: True)
    >>> planted.status, planted.verdict.valid
    ('infeasible', True)
    """

    def linprog_arguments(self) -> dict[str, Any]:
        """The model as keyword arguments for `scipy.optimize.linprog`, with no number rounded.

        The costs of a maximisation are negated, so `fun` should be `model.sign * objective`. An
        integer model also has `integrality`.
        """
        marks = [int(j in self.model.integers) for j in range(len(self.model.columns))]
        return linprog_arguments(self.model) | ({"integrality": marks} if self.integer else {})

    def __repr__(self) -> str:
        from ..writers import to_text

        return f"\\ planted answer: {claim(self.proof)}\n{to_text(self.model)}"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """Without this, Hypothesis would print the fields."""
        for line in repr(self).splitlines():
            printer.break_()
            printer.text(line)


def planted_models(
    *kinds: PlantedKind,
    integer: bool = False,
    badly_scaled: bool = False,
    form: Layout = "general",
    sense: Sense | None = None,
    max_rows: int = 6,
    max_columns: int = 6,
    max_exponent: int = 20,
) -> st.SearchStrategy[Planted]:
    """A Hypothesis strategy for models that are built around a known answer.

    A failing example shrinks to few rows and columns, small numbers and mild scales.

    Args:
        *kinds: Any of "optimal", "degenerate", "infeasible" and "unbounded". The default is all.
        integer: Make some columns integer. Rows are then loosened by a fraction, so that the
            relaxation often has another answer.
        badly_scaled: Multiply each row and each continuous column by a power of two.
        form: "general" has every kind of side. "inequality" is Ax ≤ b with x ≥ 0, and "equality"
            is Ax = b with x ≥ 0.
        sense: "min" or "max". The default is both.
        max_rows: The most rows, up to 30.
        max_columns: The most columns, up to 30.
        max_exponent: The largest power of two for `badly_scaled`, up to 400.

    Returns:
        The strategy. Each of its examples is a `Planted`.

    >>> from hypothesis import given
    >>> from exactlp import solve
    >>> @given(planted_models("degenerate", "unbounded", badly_scaled=True))
    ... def test_my_solver(planted):
    ...     assert solve(planted.model).status == planted.status
    >>> test_my_solver()
    """
    for kind in kinds:
        _require_among("kind of model", kind, get_args(PlantedKind))
    _require_among("form", form, get_args(Layout))
    if sense is not None:
        _require_among("sense", sense, get_args(Sense))
    for name, value, most in (
        ("max_rows", max_rows, _LARGEST),
        ("max_columns", max_columns, _LARGEST),
        ("max_exponent", max_exponent, _LARGEST_EXPONENT),
    ):
        if not isinstance(value, int) or not 1 <= value <= most:
            raise InputError(f"{name} must be an integer from 1 to {most}, not {value!r}")
    return _planted(
        st.sampled_from(kinds or get_args(PlantedKind)),
        form,
        st.sampled_from([sense] if sense else get_args(Sense)),
        _plans(max_rows, max_columns, max_exponent if badly_scaled else 0),
        integer,
    )


def _require_among(what: str, value: object, known: tuple[str, ...]) -> None:
    if value not in known:
        hint = suggestion(str(value), known) or f"; there are {', '.join(known)}"
        if "scale" in str(value):
            hint = "; pass badly_scaled=True"
        raise InputError(f"there is no {what} called {quoted(str(value))}{hint}")


@st.composite
def _planted(
    draw: st.DrawFn,
    kinds: st.SearchStrategy[PlantedKind],
    form: Layout,
    senses: st.SearchStrategy[Sense],
    plans: st.SearchStrategy[Plan],
    integer: bool,
) -> Planted:
    kind, sense, plan = draw(kinds), draw(senses), draw(plans)
    for line in (*plan.columns, *plan.rows) if integer else ():
        line.loose = draw(st.integers(0, 3))
    result = checked(*(plant_integer if integer else plant)(plan, kind, form, sense))
    return Planted(result.model, result.certificate, result.verdict)


@st.composite
def _plans(draw: st.DrawFn, max_rows: int, max_columns: int, max_exponent: int) -> Plan:
    """Hypothesis is good at making choices 0, and poor at deleting a long run of them.

    So a row is left out when its switch is 0, and a column when all its choices are. Each column
    has an entry for every possible row, so that the other numbers stay where they were.
    """
    exponents = st.integers(-max_exponent, max_exponent) if max_exponent else st.just(0)
    row = st.tuples(st.integers(0, 3), st.builds(LineChoices, _SPARSE, _ROOM, _ROOM, exponents))
    column = st.tuples(
        st.builds(LineChoices, _SPARSE, _ROOM, _ROOM, exponents, _NUMBERS, _NUMBERS),
        st.tuples(*[_NUMBERS] * max_rows),
    )
    chosen, margin = draw(st.integers(0, max(max_rows, max_columns) - 1)), draw(st.integers(1, 9))
    rows = draw(st.tuples(*[row] * max_rows))
    used = [i for i, (switch, _) in enumerate(rows) if switch] or [0]
    drawn = [draw(column) for _ in range(draw(st.integers(1, max_columns)))]
    blank = LineChoices(0, None, None, 0), (0,) * max_rows
    columns = [choices for choices in drawn if choices != blank] or drawn[:1]
    return Plan(
        [line for line, _ in columns],
        [rows[i][1] for i in used],
        [[entries[i] for i in used] for _, entries in columns],
        chosen,
        margin,
    )
