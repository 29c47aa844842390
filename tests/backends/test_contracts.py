"""What each library expects of any solver."""

import io
from dataclasses import replace

import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common import factory, util

from exactlp import InputError, api
from exactlp.backends import CvxpySolver, PulpSolver, register_pyomo
from tests.libraries.stated import in_cvxpy, in_pulp, in_pyomo, knapsack


def test_ctrl_c_is_raised_and_the_solver_keeps_what_was_found(monkeypatch, stopped):
    register_pyomo()
    lp, solvers = in_pulp(knapsack()), (PulpSolver(), pyo.SolverFactory("exactlp"), CvxpySolver())
    lp.status, solve = 1, api.solve
    monkeypatch.setattr(api, "solve", lambda *a, **k: replace(solve(*a, **k), interrupted=True))
    runs = (
        lp.solve,
        lambda solver: solver.solve(in_pyomo(knapsack())),
        lambda solver: in_cvxpy(knapsack()).solve(solver=solver),
    )
    for run, solver in zip(runs, solvers, strict=True):
        with pytest.raises(KeyboardInterrupt):
            run(solver)
        assert solver.result.status == "limit" and solver.result.primal
    assert lp.status == 0


def test_pulp_tells_a_stopped_search_as_its_own_solvers_do(stopped):
    outcome = in_pulp(knapsack()).solve(PulpSolver())
    assert outcome == 1 if isinstance(outcome, int) else outcome.status != 1


@pytest.fixture
def m():
    register_pyomo()
    m = pyo.ConcreteModel()
    m.x, m.unused = pyo.Var(within=pyo.NonNegativeIntegers), pyo.Var(initialize=3)
    m.goal, m.row = pyo.Objective(expr=m.x, sense=pyo.maximize), pyo.Constraint(expr=2 * m.x <= 5)
    return m


def test_pyomos_newer_interface(m):
    log = io.StringIO()
    results = factory.SolverFactory("exactlp").solve(m, tee=[log])
    assert log.getvalue() == results.solver_log == "exactlp: optimal, objective 2\n"
    assert m.unused.stale and not m.x.stale
    with pytest.raises(util.NoDualsError):
        results.solution_loader.get_duals()
    with pytest.raises(util.NoReducedCostsError):
        results.solution_loader.get_reduced_costs()


def test_options_may_be_text(m):
    solver = pyo.SolverFactory("exactlp")
    for options, value in (({"relax": "False"}, 2), ({"relax": "1"}, 2.5), ("relax=no gap=0", 2)):
        solver.solve(m, options=options)
        assert m.x.value == value
    with pytest.raises(InputError, match="true or false"):
        solver.solve(m, options_string="relax=maybe")
