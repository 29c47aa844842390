"""highspy: a `Highs` instance."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..answers.answer import RunSettings, SolverAnswer, known_claim
from ..answers.solvers.highs import HIGHS_CODES
from ..building.conversion import Floats
from .capture import Capture, Copy
from .protocol import Library, not_linear

_LINEAR_KINDS = ("kContinuous", "kInteger")
_OTHER_KINDS = {
    "kSemiContinuous": "semicontinuous columns",
    "kSemiInteger": "semi-integer columns",
    "kImplicitInteger": "implicit integer columns, which HiGHS need not keep whole",
}


def _copy(solver: Any, floats: Floats) -> Copy:
    if solver.getHessianNumNz():
        raise not_linear("a quadratic objective")
    if solver.getNumLinearObjectives():
        raise not_linear("several objectives, added with addLinearObjective")
    lp = solver.getLp()
    capture = Capture(floats, lp.model_name_, solver.getOptions().infinite_bound)
    kinds = [kind.name for kind in lp.integrality_] or ["kContinuous"] * lp.num_col_
    names = lp.col_names_ or [""] * lp.num_col_
    for *column, kind in zip(names, lp.col_lower_, lp.col_upper_, kinds, strict=True):
        if kind not in _LINEAR_KINDS:
            raise not_linear(_OTHER_KINDS.get(kind, f"columns of the type {kind}"))
        capture.column(None, *column, integer=kind == "kInteger")
    names = lp.row_names_ or [""] * lp.num_row_
    for row in zip(names, _rows(lp), lp.row_lower_, lp.row_upper_, strict=True):
        capture.row(None, *row)
    maximize = lp.sense_.name == "kMaximize"
    return capture.finish(enumerate(lp.col_cost_.tolist()), lp.offset_, maximize=maximize)


def _rows(lp: Any) -> list[list[tuple[int, object]]]:
    matrix = lp.a_matrix_
    starts, indices, values = matrix.start_, matrix.index_, matrix.value_
    by_column = matrix.format_.name == "kColwise"
    rows: list[list[tuple[int, object]]] = [[] for _ in range(lp.num_row_)]
    for line in range(len(starts) - 1):
        for k in range(starts[line], starts[line + 1]):
            i, j = (indices[k], line) if by_column else (line, indices[k])
            rows[i].append((j, values[k]))
    return rows


def settings_of(solver: Any) -> RunSettings:
    """What HiGHS is told. Its bound on the objective is one on the minimum that it works with."""
    told, sign = solver.getOptions(), int(solver.getObjectiveSense()[1])
    cutoff = sign * told.objective_bound
    return RunSettings(told.mip_rel_gap, told.mip_abs_gap, cutoff, relaxed=told.solve_relaxation)


def has_point(solver: Any) -> bool:
    """A change resets the status and leaves the old values, and a stop leaves any that it had."""
    status, feasible = solver.getModelStatus().name, solver.getInfo().primal_solution_status == 2
    return bool(
        solver.getSolution().value_valid
        and (status == "kOptimal" or (feasible and status != "kNotset"))
    )


def _answer(solver: Any, beside: None, copy: Copy) -> SolverAnswer:
    status = solver.modelStatusToString(solver.getModelStatus())
    solution, basis, info = solver.getSolution(), solver.getBasis(), solver.getInfo()
    searched = info.valid and info.mip_node_count >= 0
    answer = copy.answer(
        "highspy",
        status,
        known_claim(status),
        solution.col_value if has_point(solver) else None,
        solution.row_dual if solution.dual_valid else None,
        objective=info.objective_function_value,
        bound=info.mip_dual_bound if searched else None,
        settings=settings_of(solver),
    )
    if searched or not basis.valid:
        return answer
    parts = basis.col_status, basis.row_status
    columns, rows = ([HIGHS_CODES[str(int(code))] for code in part] for part in parts)
    return replace(answer, basis=copy.basis(columns, rows))


LIBRARY = Library("highspy", ("_Highs",), _copy, _answer)
