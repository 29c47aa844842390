"""PySCIPOpt: a `Model`, as the user stated it and not as SCIP has presolved it.

Its duals are not read. SCIP gives right ones only when presolving and propagation are off.
"""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from certificates import InputError
from certificates.errors import quoted

from ..answers.answer import EITHER, INFEASIBLE, OPTIMAL, UNBOUNDED, RunSettings, SolverAnswer
from ..building.conversion import Floats
from .capture import Capture, Copy
from .protocol import Library, not_linear

_CLAIMS = {
    "optimal": OPTIMAL,
    "gaplimit": OPTIMAL,
    "infeasible": INFEASIBLE,
    "unbounded": UNBOUNDED,
    "inforunbd": EITHER,
}
#: The plugins that can change a model, by the prefix of their parameters.
_PLUGINS = {"constraints": "constraint handler", "pricers": "pricer", "benders": "decomposition"}
#: The constraints that are linear rows, though SCIP stores each kind in its own way.
_ROWS = ("linear", "knapsack", "logicor", "setppc", "varbound")


def _plugins(model: Any) -> set[tuple[str, str]]:
    """SCIP does not list its plugins, but each has parameters such as `pricers/NAME/priority`."""
    paths = (name.split("/") for name in model.getParams())
    return {(path[0], path[1]) for path in paths if path[0] in _PLUGINS and len(path) > 2}


@cache
def _built_in_plugins() -> set[tuple[str, str]]:
    from pyscipopt import Model

    return _plugins(Model())


@contextmanager
def _handed_out(model: Any, kind: str) -> Iterator[frozenset[int]]:
    """The addresses of the variables or the constraints that the user has made or looked at.

    PySCIPOpt keeps a table of them, in which our own looks leave no trace.
    """
    tables = (part for part in gc.get_referents(model) if isinstance(part, dict))
    table = next((t for t in tables if type(next(iter(t.values()), None)).__name__ == kind), {})
    before = frozenset(table)
    try:
        yield before
    finally:
        for key in table.keys() - before:
            del table[key]


def _has_late_constraints(model: Any) -> bool:
    """Whether constraints were added after `presolve()` or `freeReoptSolve()`, or by a callback.

    They go to SCIP's presolved problem alone, which may drop them again. Those that SCIP made, and
    the user merely looked at, are told apart by their kinds and names.
    """
    stated = model.getConss(transformed=False)
    with _handed_out(model, "Constraint") as seen:
        if not (others := set(seen) - {row.ptr() for row in stated if seen}):
            return False
        presolved, names = model.getConss(transformed=True), {row.name for row in stated}
        if all(row.ptr() in seen for row in presolved):  # the user has listed them
            made = (r for r in presolved if r.getConshdlrName() != "linear" or r.name in names)
            others -= {row.ptr() for row in made}
        for row in stated:
            with suppress(Warning):  # presolving has dropped it
                others.discard(model.getTransformedCons(row).ptr())
    return bool(others)


def _has_late_variables(model: Any) -> bool:
    """The same for variables. SCIP's own are copies, named `t_...`, and aggregations."""
    stated = {v.ptr() for v in model.getVars(transformed=False)}
    with _handed_out(model, "Variable") as seen:
        others = seen - stated
        presolved = model.getVars(transformed=True) if others else ()
        return any(v.ptr() in others and not v.name.startswith(("t_", "agg")) for v in presolved)


def _copy(model: Any, floats: Floats) -> Copy:
    if not model.getStage():
        raise InputError("this PySCIPOpt model has been freed")
    if _has_late_constraints(model) or _has_late_variables(model):
        raise InputError(
            "this PySCIPOpt model has parts that were added to its presolved problem, where "
            "they cannot be read; call freeTransform(), and add them again"
        )
    for kind, name in sorted(_plugins(model) - _built_in_plugins()):
        raise not_linear(f"the {_PLUGINS[kind]} {quoted(name)}, whose code is a part of the model")
    capture, index = Capture(floats, model.getProbName(), model.infinity()), {}
    columns = sorted(model.getVars(transformed=False), key=lambda column: column.getIndex())
    for v in columns:
        kind = v.vtype()
        if kind not in ("CONTINUOUS", "INTEGER", "BINARY") or _is_implied(v):
            raise not_linear(f"the implicit integer column {quoted(v.name)}")
        bounds = v.getLbOriginal(), v.getUbOriginal()
        index[v.ptr()] = capture.column(v, v.name, *bounds, integer=kind != "CONTINUOUS")
    for row in model.getConss(transformed=False):
        if (kind := row.getConshdlrName()) not in _ROWS:
            raise not_linear(f"the {kind} constraint {quoted(row.name)}")
        if row.isModifiable():
            raise not_linear(f"the constraint {quoted(row.name)}, which a pricer may extend")
        if not row.isChecked():
            raise not_linear(f"the constraint {quoted(row.name)}, which SCIP does not check")
        try:
            positions = [index[v.ptr()] for v in model.getConsVars(row) or ()]
        except KeyError:
            cause = f"the constraint {quoted(row.name)} has a negated variable; write it as 1 - x"
            raise InputError(cause) from None
        terms = zip(positions, model.getConsVals(row) or (), strict=True)
        capture.row(row, row.name, terms, model.getLhs(row), model.getRhs(row))
    costs = enumerate(v.getObj() for v in columns)
    maximize = model.getObjectiveSense() == "maximize"
    return capture.finish(costs, model.getObjoffset(), maximize=maximize)


def _is_implied(variable: Any) -> bool:
    return hasattr(variable, "isImpliedIntegral") and bool(variable.isImpliedIntegral())


def settings_of(model: Any) -> RunSettings:
    """What SCIP is told."""
    gaps = model.getParam("limits/gap"), model.getParam("limits/absgap")
    return RunSettings(*gaps, model.getObjlimit())


def _answer(model: Any, beside: None, copy: Copy) -> SolverAnswer:
    status = model.getStatus()
    claim, settings = _CLAIMS.get(status), settings_of(model)
    if claim not in (OPTIMAL, None) or status == "unknown":
        return copy.answer("PySCIPOpt", status, claim, settings=settings)
    if not model.getNSols():
        return copy.answer("PySCIPOpt", status, claim, bound=model.getDualbound())
    best = model.getBestSol()
    values = [model.getSolVal(best, column) for column in copy.variables]
    objective, bound = model.getSolObjVal(best), model.getDualbound()
    return copy.answer(
        "PySCIPOpt", status, claim, values, objective=objective, bound=bound, settings=settings
    )


LIBRARY = Library("PySCIPOpt", ("Model",), _copy, _answer)
