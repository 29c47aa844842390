"""linopy: a `Model`.

Its variables and constraints are labelled arrays. Each entry has a number, its label, which is -1
where the entry is masked. An entry is named by its coordinates: `flow[north,2030]`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from math import isfinite
from typing import Any

from certificates.errors import quoted

from ..answers.answer import RunSettings, SolverAnswer, known_claim
from ..answers.precision import Precision
from ..answers.solvers import coin, glpk
from ..building.conversion import Floats
from ..writers.decimals import first_of
from . import highspy
from .capture import Capture, Copy, sides_of
from .protocol import Library, not_linear

_ABSENT = -1
#: The solvers whose answers linopy reads from a file that keeps few digits.
_PRINTED = {"cbc": coin.PRECISION, "glpk": glpk.REPORT}
#: The solvers' names for the relative gap, the absolute gap and the cutoff, by their letters alone.
_OPTIONS = (
    "miprelgap|mipgap|ratio(gap)?|limitsgap|miptolerancesmipgap|miprelstop|relgap|.*miotolrelgap",
    "mipabsgap|mipgapabs|allow(ablegap)?|(limits)?absgap|.*absmipgap|mipabsstop|.*miotolabsgap",
    "cut(off)?|mipabscutoff|miptolerances(upper|lower)cutoff",
)


def _names(name: str, labels: Any) -> Iterator[str]:
    def text(key: object) -> str:
        return ",".join(map(str, key)) if isinstance(key, tuple) else str(key)

    axes = ([text(key) for key in labels.get_index(dimension)] for dimension in labels.dims)
    return (f"{name}[{','.join(keys)}]" if keys else name for keys in product(*axes))


def _entries(array: Any, labels: Any) -> list[Any]:
    """An array's entries in the order of the labels. With a dimension for terms, each is a list."""
    spread = array.broadcast_like(labels).transpose(*labels.dims, ...)
    return list(spread.values.reshape(labels.size, *spread.shape[labels.ndim :]).tolist())


def _copy(model: Any, floats: Floats) -> Copy:
    if not model.objective.is_linear:
        raise not_linear("a quadratic objective")
    capture, index, impossible = Capture(floats), {}, []
    for name, variable in model.variables.items():
        attributes, labels = variable.attrs, variable.labels
        if attributes.get("semi_continuous"):
            raise not_linear(f"the semicontinuous variable {quoted(name)}")
        if attributes.get("sos_type"):
            raise not_linear(f"SOS constraints, on {quoted(name)}")
        integer = bool(attributes["integer"] or attributes["binary"])
        data = (_entries(array, labels) for array in (labels, variable.lower, variable.upper))
        for entry, label, lower, upper in zip(_names(name, labels), *data, strict=True):
            if label != _ABSENT:
                index[label] = capture.column(label, entry, lower, upper, integer=integer)

    def terms(columns: list[int], entries: list[float]) -> list[tuple[int, object]]:
        return [(index[j], a) for j, a in zip(columns, entries, strict=True) if j != _ABSENT]

    for name, held in model.constraints.items():
        rows = held.mutable() if hasattr(held, "mutable") else held  # a frozen one holds a matrix
        if getattr(rows, "is_indicator", False):
            raise not_linear(f"the indicator constraint {quoted(name)}")
        labels = rows.labels
        data = (_entries(a, labels) for a in (labels, rows.vars, rows.coeffs, rows.sign, rows.rhs))
        for entry, label, *sum_, relation, side in zip(_names(name, labels), *data, strict=True):
            # To linopy, a row whose variables are all masked is masked too.
            if label != _ABSENT and (found := terms(*sum_)):
                capture.row(label, entry, found, *sides_of(relation, side))
            elif label != _ABSENT and (
                (side > 0 and "<" not in relation) or (side < 0 and ">" not in relation)
            ):
                impossible.append(entry)
    if impossible:
        rows = first_of(quoted(impossible[0]), len(impossible))
        capture.warnings.append(f"linopy leaves out row {rows}: it has no terms and cannot be met")
    goal = model.objective
    costs = terms(goal.vars.values.ravel().tolist(), goal.coeffs.values.ravel().tolist())
    return capture.finish(costs, 0, maximize=goal.sense == "max")


def _by_label(parts: Any, attribute: str) -> dict[int, float]:
    found: dict[int, float] = {}
    for _, part in parts.items():
        with suppress(AttributeError, KeyError):  # it is newer than the solution
            labels, values = part.labels, getattr(part, attribute)
            found.update(zip(_entries(labels, labels), _entries(values, labels), strict=True))
    return found


def _settings(solver: Any, scale: float) -> RunSettings | None:
    """What the solver was told, of an objective that linopy had multiplied by `scale`."""
    if solver is None:
        return None
    told = {re.sub("[^a-z]", "", str(key).lower()): v for key, v in solver.options.items()}
    gap, absolute, cutoff = (
        next((float(value) for key, value in told.items() if re.fullmatch(names, key)), None)
        for names in _OPTIONS
    )
    return RunSettings(gap, absolute and absolute / scale, cutoff and cutoff / scale)


def _numbers(
    parts: Any, attribute: str, labels: Sequence[int], printed: Precision | None
) -> list[float | None]:
    """Printed numbers get their digits back, which parsing or unscaling may have blurred."""
    found = _by_label(parts, attribute)
    if printed is not None:
        found = {label: float(f"{value:.{printed.digits}g}") for label, value in found.items()}
    return [found.get(label) for label in labels]


def _has_point(model: Any) -> bool:
    """linopy stores what a stopped solver left, whether or not that is a feasible point."""
    if model.solver_name == "highs" and model.solver_model is not None:
        return highspy.has_point(model.solver_model)
    return isfinite(model.objective.value or 0)


def _answer(model: Any, beside: None, copy: Copy) -> SolverAnswer:
    status, goal = str(model.termination_condition or "not solved"), model.objective
    solver, scale = getattr(model, "solver", None), float(getattr(goal, "scaling", 1))
    claim, settings = known_claim(status), _settings(solver, scale)
    bound = getattr(getattr(solver, "report", None), "dual_bound", None)
    bound = None if bound is None or model.status != "ok" else bound / scale
    if model.status != "ok" or (claim is None and not _has_point(model)):
        return copy.answer("linopy", status, claim, bound=bound, settings=settings)
    printed = _PRINTED.get(str(model.solver_name))
    answer = copy.answer(
        "linopy",
        status,
        claim,
        _numbers(model.variables, "solution", copy.variables, printed),
        _numbers(model.constraints, "dual", copy.constraints, printed),
        objective=goal.value,
        bound=bound,
        precision=printed,
        feasible=model.solver_name == "highs",
        settings=settings,
    )
    return replace(answer, either_sign=True)  # it passes on each solver's duals as they come


LIBRARY = Library("linopy", ("Model",), _copy, _answer)
