"""gurobipy: a `Model`."""

from __future__ import annotations

from contextlib import redirect_stdout
from dataclasses import replace
from io import StringIO
from typing import Any

from certificates.errors import quoted

from ..answers.answer import CUT_OFF, OPTIMAL, RunSettings, SolverAnswer, no_answer
from ..answers.solvers.gurobi import GUROBI_CLAIMS, GUROBI_COLUMNS, GUROBI_ROWS
from ..building.conversion import Floats
from .capture import Capture, Copy, sides_of
from .protocol import LAZY, Library, not_linear

#: Gurobi tells what a model holds in its attributes Num... and Is.... Only these may be nonzero.
_LINEAR = (
    *("NumVars", "NumIntVars", "NumBinVars", "NumConstrs", "NumNZs", "NumObj", "NumObjPasses"),
    *("NumStart", "NumTagged", "IsMIP", "IsConvex"),
)
_OTHERS = {
    "NumQNZs": "a quadratic objective",
    "NumQConstrs": "quadratic constraints",
    "NumSOS": "SOS constraints",
    "NumGenConstrs": "general constraints, such as indicators",
    "NumNLConstrs": "nonlinear constraints",
    "NumPWLObjVars": "a piecewise-linear objective",
    "IsMultiObj": "several objectives",
    "NumScenarios": "several scenarios",
    "IsNLP": "a nonlinear objective",
}
_OTHER_COLUMNS = {"S": "semicontinuous columns", "N": "semi-integer columns"}
_USER_CUT = -1  # a hint, which Gurobi need not enforce


def _attribute(model: Any, name: str, items: list[Any] | None = None) -> Any:
    """None where Gurobi has no such thing: a MIP has no duals, and a barrier solution no basis."""
    from gurobipy import GurobiError

    try:
        return model.getAttr(name) if items is None else items and model.getAttr(name, items)
    except (GurobiError, AttributeError):
        return None


def _copy(model: Any, floats: Floats) -> Copy:
    from gurobipy import GRB

    counts = [name for name in dir(GRB.Attr) if name.startswith(("Num", "Is"))]
    for name in (*_OTHERS, *counts):
        if name not in _LINEAR and _attribute(model, name):
            raise not_linear(_OTHERS.get(name, f"what Gurobi counts in {name}"))
    capture, columns = Capture(floats, model.ModelName), model.getVars()
    for column in columns:
        kind, lower, upper = column.VType, column.LB, column.UB
        if kind not in "CIB":
            raise not_linear(_OTHER_COLUMNS.get(kind, f"columns of the type {kind}"))
        if kind == "B":
            lower, upper = max(lower, 0), min(upper, 1)
        capture.column(column, column.VarName, lower, upper, integer=kind != "C")
    for row in model.getConstrs():
        sum_ = model.getRow(row)
        terms = [(sum_.getVar(k).index, sum_.getCoeff(k)) for k in range(sum_.size())]
        sides = sides_of(row.Sense, row.RHS)
        if model.IsMIP and row.Lazy == _USER_CUT:
            sides = None, None
            capture.warnings.append(
                f"row {quoted(row.ConstrName)} is a user cut, so it has no sides"
            )
        capture.row(row, row.ConstrName, terms, *sides)
    if settings_of(model).lazy:
        capture.warnings.append(LAZY)
    costs = enumerate(column.Obj for column in columns)
    return capture.finish(costs, model.ObjCon, maximize=model.ModelSense < 0)


def settings_of(model: Any) -> RunSettings:
    """What Gurobi is told."""
    told = model.Params
    lazy = bool(told.LazyConstraints and model.IsMIP)
    return RunSettings(told.MIPGap, told.MIPGapAbs, told.Cutoff, lazy=lazy)


def _has_pending_changes(model: Any) -> bool:
    """Gurobi queues changes, and shows the old model and its answer until they are applied.

    To apply them would discard the user's answer. Short of that, only the log of a copy tells.
    """
    switches = {name: model.getParamInfo(name)[2] for name in ("LogToConsole", "OutputFlag")}
    with redirect_stdout(StringIO()) as log:
        try:
            for name in switches:
                model.setParam(name, 1)
            model.copy().dispose()
        finally:
            for name, value in switches.items():
                model.setParam(name, value)
    return "pending changes" in log.getvalue()


def _answer(model: Any, beside: None, copy: Copy) -> SolverAnswer:
    from gurobipy import GRB

    if model.Status == GRB.LOADED or _has_pending_changes(model):
        raise no_answer("Gurobi has not solved the model as it now stands; call optimize() first")
    columns, rows = list(copy.variables), list(copy.constraints)
    words = (name for name in dir(GRB.Status) if getattr(GRB.Status, name) == model.Status)
    answer = copy.answer(
        "gurobipy",
        next(words, str(model.Status)),
        CUT_OFF if model.Status == GRB.CUTOFF else GUROBI_CLAIMS.get(str(model.Status)),
        _attribute(model, "X", columns) if model.SolCount else None,
        _attribute(model, "Pi", rows),
        objective=_attribute(model, "ObjVal"),
        bound=_attribute(model, "ObjBound"),
        settings=settings_of(model),
    )
    codes = _attribute(model, "VBasis", columns)
    if answer.claim != OPTIMAL or codes is None:
        return answer
    row_places = [GUROBI_ROWS[str(code)] for code in _attribute(model, "CBasis", rows)]
    return replace(answer, basis=copy.basis([GUROBI_COLUMNS[str(c)] for c in codes], row_places))


LIBRARY = Library("gurobipy", ("Model",), _copy, _answer, refresh=lambda model: model.update())
