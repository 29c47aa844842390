"""A solver for PuLP 3 and 4, as a subclass of `LpSolver`."""

from __future__ import annotations

import sys
from math import inf
from typing import Any

import pulp

from certificates import InputError, Status

from ..libraries.capture import Copy
from ..libraries.pulp import LIBRARY
from ..result import Result
from ..text.views import nearest_float
from .options import SolverOptions

_CODES = {Status.INFEASIBLE: -1, Status.UNBOUNDED: -2}


class PulpSolver(pulp.LpSolver):  # type: ignore[misc]
    """exactlp as a solver for PuLP.

    It sets `varValue` and `slack`, and for a linear program `dj` and `pi`, with the signs that
    `pulp.HiGHS` gives them. The exact `Result` is then in this solver's `result`, and in the
    problem's `solverModel`.

    Args:
        mip: If false, integer variables are taken as continuous.
        msg: Print the exact outcome.
        timeLimit: Seconds. An integer model keeps the best point found by then.
        gapRel: Stop when a point is proved to be within this fraction of the optimum.
        **options: `method`, `floats` and `widen`, as for `exactlp.solve`.

    >>> problem = pulp.LpProblem("third", pulp.LpMaximize)
    >>> x = problem.add_variable("x", 0)
    >>> problem += x
    >>> problem += 3 * x <= 1
    >>> solver = PulpSolver()
    >>> _ = problem.solve(solver)
    >>> x.varValue, solver.result.primal
    (0.3333333333333333, {'x': mpq(1,3)})
    """

    name = "exactlp"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        gapRel: object = None,
        **options: Any,
    ) -> None:
        if options.pop("options", None):
            raise InputError("exactlp takes its options as keywords, and not as a list")
        SolverOptions().updated(options)  # a misspelt one is refused now, and not at the solve
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, gapRel=gapRel, **options)
        self.result: Result | None = None

    def available(self) -> bool:
        """Always true."""
        return True

    def copy(self) -> PulpSolver:
        """Another solver with the same options."""
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any, **options: Any) -> Any:  # noqa: N802
        """What `lp.solve(solver)` calls. It returns PuLP 3's status, or PuLP 4's statistics."""
        modern = hasattr(self, "buildStats")
        started = pulp.apis.core.clocks() if modern else None
        limits = {"time_limit": self.timeLimit, "relax": not self.mip}
        chosen = SolverOptions().updated(limits).updated(self.optionsDict | options)
        copy = LIBRARY.copy(lp, chosen.reading.floats)
        if not modern:
            lp.assignStatus(pulp.LpStatusNotSolved)  # or an earlier "Optimal" would outlast Ctrl-C
        result = lp.solverModel = chosen.solve(copy.model, self, [sys.stdout] if self.msg else [])
        found = result.objective is not None
        _assign(lp, copy, result, 1 if modern else copy.model.sign)
        code = 1 if chosen.succeeded(result) else _CODES.get(result.status)
        if modern:
            status, bound = code or pulp.LpSolveStatus.TimeLimit, result.floats.bound
            return self.buildStats(lp, status, found, start=started, best_bound=bound)
        # As PuLP 3's own solvers do, a stopped run with a point says "Optimal" in `status`, and
        # only "Solution Found" in `sol_status`.
        lp.assignStatus(code or int(found), code or 2 * int(found))
        return lp.status

    def actualResolve(self, lp: Any, **options: Any) -> Any:  # noqa: N802
        """What `lp.resolve()` calls: the same again."""
        return self.actualSolve(lp, **options)


def _assign(lp: Any, copy: Copy, result: Result, sign: int) -> None:
    """Set every value, so that none is left from an earlier solve. PuLP 4 cannot unset a dual.

    `sign` is -1 if the duals are to be those of the negated objective, as for a maximum in PuLP 3.
    """
    model, found = copy.model, result.objective is not None
    values, costs, prices = (
        {name: nearest_float(factor * value) for name, value in (vector or {}).items() if found}
        for vector, factor in (
            (result.primal, 1),
            (result.reduced_costs, sign),
            (result.dual, sign),
        )
    )
    for column, name in zip(copy.variables, model.column_names, strict=True):
        column.varValue, column.dj = values.get(name), costs.get(name)
    for column in lp.variables():
        if column.name == "__dummy":  # PuLP's own, which stays in an objective that was constant
            column.varValue = 0.0
    sides = zip(model.row_lower, model.row_upper, strict=True)
    for row, name, (lower, upper) in zip(copy.constraints, model.row_names, sides, strict=True):
        row.pi, row.slack = prices.get(name), None
        if found and result.activities is not None:
            side, activity = upper if lower is None else lower, result.activities[name]
            row.slack = inf if side is None else nearest_float(abs(side - activity))
