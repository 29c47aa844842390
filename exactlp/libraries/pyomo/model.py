"""The active part of a Pyomo block, as a model."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyomo.core import Constraint, Objective, Suffix, Var

from certificates import InputError
from certificates.errors import quoted

from ...building.conversion import Floats
from ..capture import Capture, Copy
from ..protocol import not_linear
from .expressions import Walker

#: The kinds of component that are copied, and those that restrict nothing by themselves.
_KNOWN = (
    *("Var", "Constraint", "Objective", "Block", "Expression", "Param", "Suffix"),
    *("Set", "SetOf", "RangeSet", "ContinuousSet", "BuildAction", "BuildCheck"),
    *("BooleanVar", "ExternalFunction", "Port", "Connector"),
)
_TRANSFORMATIONS = {
    "Disjunct": "gdp.bigm",
    "Disjunction": "gdp.bigm",
    "LogicalConstraint": "core.logical_to_linear",
    "Arc": "network.expand_arcs",
    "DerivativeVar": "dae.finite_difference",
    "Integral": "dae.finite_difference",
}


def _active(block: Any, kind: object) -> list[Any]:
    return list(block.component_data_objects(kind, active=True))


def _require_known(block: Any) -> None:
    if not block.parent_component().is_constructed():
        raise InputError("an AbstractModel has no data; give the result of its create_instance()")
    for kind in sorted(block.collect_ctypes(active=True), key=lambda kind: kind.__name__):
        name = kind.__name__
        if name not in _KNOWN and (found := _active(block, kind)):
            what = "SOS constraints, such as" if name == "SOSConstraint" else f"the {name}"
            cure = _TRANSFORMATIONS.get(name)
            advice = f"apply a transformation such as {cure} first" if cure else ""
            raise not_linear(f"{what} {quoted(found[0].name)}", advice)
    for suffix in block.component_objects(Suffix, active=True):
        if suffix.local_name == "sosno" and len(suffix):
            raise not_linear('SOS constraints, in the suffix "sosno"')


@contextmanager
def _evaluating(part: Any) -> Iterator[None]:
    """Name the component if it cannot be worked out, as with a parameter that has no value."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{quoted(part.name)}: {error.cause}") from None
    except (ValueError, TypeError, ArithmeticError) as error:
        cause = " ".join(str(error).split())
        raise InputError(f"Pyomo cannot evaluate {quoted(part.name)}: {cause}") from None


def _unevaluated(part: Any) -> Any:
    """The lower side, the body and the upper side. An objective has only a body."""
    if hasattr(part, "sense"):
        return None, part.expr, None
    if hasattr(part, "to_bounded_expression"):  # from Pyomo 6.8
        return part.to_bounded_expression()
    return part.lower, part.body, part.upper


def copy_of(block: Any, floats: Floats) -> Copy:
    """The model, with its parameters and fixed variables put in."""
    _require_known(block)
    objectives, rows = _active(block, Objective), _active(block, Constraint)
    if len(objectives) > 1:
        raise not_linear("several objectives", "deactivate all but one")
    walker = Walker(floats)

    def linear(part: Any) -> tuple[Any, ...]:
        """The terms, the constant and, for a constraint, the sides."""
        with _evaluating(part):
            lower, body, upper = _unevaluated(part)
            found, sides = walker.linear(body), (walker.side(lower), walker.side(upper))
        if found is None:
            raise not_linear(f"a nonlinear term in {part.name}")
        return *found, *sides

    costs, offset, *_ = linear(objectives[0]) if objectives else ([], 0)
    sums = [linear(row) for row in rows]
    # As in Pyomo's own writers, a variable that nothing active uses is no part of the model.
    used = {k for terms in (costs, *(sum_[0] for sum_ in sums)) for k, _ in terms}
    declared = {id(column): k for k, column in enumerate(block.component_data_objects(Var))}
    keys = sorted(used, key=lambda k: declared.get(id(walker.variables[k]), len(declared) + k))
    capture, index = Capture(floats, block.name), {k: j for j, k in enumerate(keys)}
    for column in [walker.variables[k] for k in keys]:
        if not (column.is_continuous() or column.is_integer()):
            raise not_linear(f"the variable {quoted(column.name)}, whose domain has gaps")
        with _evaluating(column):
            bounds = walker.side(column.lower), walker.side(column.upper)
        capture.column(column, column.name, *bounds, integer=column.is_integer())
    for row, (terms, constant, lower, upper) in zip(rows, sums, strict=True):
        capture.row(row, row.name, [(index[k], a) for k, a in terms], lower, upper, constant)
    maximize = bool(objectives) and not objectives[0].is_minimizing()
    return capture.finish([(index[k], a) for k, a in costs], offset, maximize=maximize)
