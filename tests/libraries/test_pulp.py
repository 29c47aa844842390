"""A PuLP problem's answer is read in the light of the solver that gave it."""

import pulp
import pytest

import exactlp

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def workshop(kind="Continuous", constant=0):
    problem = pulp.LpProblem("workshop", pulp.LpMaximize)
    x, y = (getattr(problem, "add_variable", pulp.LpVariable)(n, 0, None, kind) for n in "xy")
    problem += 6 * x + 5 * y + constant
    problem += 2 * x + y <= 13
    problem += x + 3 * y <= 21
    return problem, x, y


def installed(solver):
    if not solver.available():
        pytest.skip(f"{solver.name} is not installed")
    return solver


def test_a_solver_without_duals_is_not_blamed_for_those_of_an_earlier_one():
    problem, x, y = workshop()
    problem.solve(pulp.HiGHS(msg=False))
    problem.setObjective(x + 9 * y)
    problem += y <= 6
    judgement = exactlp.verify(problem, problem.solve(installed(pulp.GLPK_CMD(msg=False))))
    assert judgement and judgement.claimed_dual is None


def test_infeasible_or_unbounded_is_not_taken_for_infeasible():
    problem, x, y = workshop("Integer")
    problem.sense, x.lowBound, y.lowBound = pulp.LpMinimize, None, None
    problem.solve(pulp.HiGHS(msg=False))
    assert problem.solverModel.getModelStatus().name == "kUnboundedOrInfeasible"
    assert exactlp.verify(problem).status == "unbounded" and exactlp.verify(problem)


def test_the_answer_to_a_relaxation_says_so():
    problem, _, _ = workshop("Integer")
    problem.solve(pulp.HiGHS(msg=False, mip=False))
    with pytest.raises(exactlp.InputError, match="relax"):
        exactlp.verify(problem)
    assert exactlp.verify(problem, relax=True)


@pytest.mark.parametrize(
    "told", [{"gapRel": 0.2}, {"gapAbs": 7}, {"mip_rel_gap": 0.2}, {"options": ["ratio 0.2"]}]
)
def test_the_gap_that_the_solver_was_told_is_allowed(told):
    problem, x, y = workshop("Integer", constant=-40)
    problem.solve(pulp.HiGHS(msg=False))
    x.varValue, y.varValue = 3, 5  # worth 43 where 49 is best, before the constant
    assert not exactlp.verify(problem)
    problem.solver = (pulp.COIN_CMD if "options" in told else pulp.HiGHS)(**told)
    assert exactlp.verify(problem) and not exactlp.verify(problem, gap=0)


def test_infeasible_under_a_cutoff_claims_only_that_no_point_is_better():
    problem, _, _ = workshop("Integer", constant=1000)
    problem.solve(installed(pulp.COIN_CMD(msg=False, options=["cutoff 100"])))
    assert problem.status == -1 and exactlp.verify(problem)
    problem.solver.options = ["cutoff 10"]
    assert not exactlp.verify(problem)


def test_an_integer_optimum_that_pulps_own_sums_have_moved_is_warned_of():
    problem, x, y = workshop("Integer")
    problem += x / 3 + y / 3 <= 2.9
    assert exactlp.solve(problem).objective == 45 and not exactlp.solve(problem).warnings
    problem += 0.1 * x + 0.2 * x <= 1.5
    with pytest.warns(exactlp.RoundingWarning, match="simplest.* it is 45"):
        assert exactlp.solve(problem).objective == 44
    assert exactlp.solve(problem, floats="simplest").objective == 45
