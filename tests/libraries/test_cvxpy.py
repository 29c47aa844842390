"""CVXPY's expressions are worked out exactly, by `solve`, by `verify` and by the back end."""

from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest
from scipy import sparse

import exactlp
from exactlp import InputError
from exactlp.backends import CvxpySolver
from tests.libraries.stated import in_cvxpy, knapsack

pytestmark = pytest.mark.filterwarnings("ignore")

POINT = np.array([[0.1, -0.7, 0.3], [0.2, 0.6, -0.4]])
M = np.array([[0.1, 0.2], [0.7, 0.0], [0.3, -0.6]])
NAMES = {**vars(cp), "M": M, "np": np, "sparse": sparse, "p": cp.Parameter(value=0.7, nonneg=True)}
#: Convex functions of the 2 × 3 matrix X, whose first row is x.
FUNCTIONS = [
    *("0.1 * X + 0.2 * X - 0.3", "X / 3", "X / (p + 0.1)", "p * 0.1 * X", "X @ M", "M @ X"),
    *("x @ M", "M.T @ x", "x @ M[:, 0]", "sparse.csc_array(M) @ X", "multiply(M.T, X)"),
    *("Constant(sparse.csr_array(M)).T @ x", "X.T", "X[::-1, 1:]", "X[[0, 1], [2, 0]]"),
    *("X[M.T > 0.1]", "reshape(X, (3, 2), order='C')", "vec(X, order='F')", "hstack([X, M.T])"),
    *("vstack([x, X])", "diag(x)", "diag(x, 1)", "diag(X @ M)", "upper_tri(M @ X)", "X + x[0]"),
    *("trace(X[:, :2])", "sum(X, axis=0)", "sum(X, axis=1, keepdims=True)", "mean(x)", "diff(x)"),
    *("cumsum(X, axis=1)", "kron(M, X)", "kron(X, M)", "convolve(M[0], x)", "outer(x, M[0])"),
    *("abs(X - 0.2)", "pos(x)", "neg(x)", "maximum(X, 0.1, -X / 3)", "-minimum(x, p - 0.5)"),
    *("max(X)", "max(X, axis=0)", "-min(X, axis=1)", "x + max(Constant(M)) * abs(Constant(-0.1))"),
    *("norm1(X)", "norm(X, 1, axis=0)", "norm(X, 1)", "norm_inf(x)", "norm(X, 'inf')", "tv(x)"),
    *("cummax(X, axis=1)", "sum_largest(X, 2)", "-sum_smallest(x, 2)", "scalene(x, 0.1, 0.7)"),
    *("dotsort(X, [0.3, -0.1, 0.3])", "ptp(x)", "abs(abs(x) + 0.1)", "pos(norm1(x) - 0.3)"),
]
#: CVXPY itself gives these only to a conic solver.
CONIC = [
    *("real(x)", "power(x, 1)", "power(x, 0)", "x + square(p)", "x * sum_squares(Constant(M))"),
    *("x * prod(Constant(M[0]))", "x + quad_form(Constant(M[0]), np.eye(2))"),
]
#: Not every release has these.
NEWER = [
    *("sum_largest(x, 1.5)", "sum_largest(X, 2, axis=1)", "concatenate([X, X], axis=1)", "X + x"),
    *("sum(broadcast_to(X, (2, 2, 3)), axis=(0, 2))", "einsum('ij,jk->ik', X, M)", "cvar(x, 0.5)"),
]


def pinned(text):
    """A weighted sum of a function's entries, to be minimised at a given point, and its value."""
    big = cp.Variable((2, 3), name="X", bounds=[POINT, POINT])
    big.value = POINT
    try:
        function = eval(text, NAMES | {"X": big, "x": big[0]})
        goal = np.arange(1, function.size + 1) @ cp.vec(function, order="F")
        value, big.value = goal.value, None
    except (NameError, TypeError, ValueError):
        if text in NEWER:
            pytest.skip("this release of CVXPY does not have it")
        raise
    return cp.Problem(cp.Minimize(goal), [big[0, 0] <= 1]), value


@pytest.mark.parametrize("text", FUNCTIONS + CONIC + NEWER)
def test_each_atom_is_exact(text):
    (problem, value), solver = pinned(text), CvxpySolver()
    meant = Fraction(float(value)).limit_denominator(10**5)
    assert exactlp.solve(problem).objective == meant
    if text in CONIC:
        return
    problem.solve(solver=solver)
    assert solver.result.objective == meant
    assert exactlp.verify(problem).objective == meant and exactlp.verify(problem)


@pytest.mark.parametrize("size", [cp.abs, cp.pos, cp.norm_inf, cp.norm1, cp.max])
def test_the_bounds_that_cvxpy_infers_are_not_used(size):
    x = cp.Variable(2, boolean=True)
    problem = cp.Problem(cp.Maximize(10 * cp.sum(x) - size(0.1 * x[0] + 0.7 * x[1])))
    assert problem.solve(solver=CvxpySolver()) == pytest.approx(19.2)
    assert problem.solver_stats.extra_stats.objective == Fraction(-96, 5)


def test_bounds_and_parameters_are_exact_at_each_solve():
    a, b, solver = cp.Parameter(), cp.Parameter(), CvxpySolver()
    x = cp.Variable(integer=True, name="x", bounds=[0, 9])
    problem = cp.Problem(cp.Maximize(x), [a * x + b * x <= 0.3, x <= np.inf, x + 1 >= -np.inf])
    for a.value, b.value, optimum in ((0.1, 0.2, 1), (0.1, 0.05, 2)):
        assert problem.solve(solver=solver) == exactlp.solve(problem).objective == optimum
    assert problem.solve(solver=solver, floats="binary") == 1


@pytest.mark.parametrize("ineq_form", [False, True])
def test_a_finite_set(ineq_form):
    x = cp.Variable(2, name="x")
    rows = [cp.FiniteSet(x, [0.7, 0.1, 0.3], ineq_form=ineq_form), x >= [0.3, 0.7]]
    problem, solver = cp.Problem(cp.Minimize(cp.sum(x)), rows), CvxpySolver()
    problem.solve(solver=solver)
    assert solver.result.objective == exactlp.solve(problem).objective == 1
    assert exactlp.verify(problem) and not exactlp.verify(problem, {x: [0.4, 0.7]})


@pytest.mark.skipif(not hasattr(cp, "logic"), reason="this release of CVXPY has no logic")
@pytest.mark.parametrize("text", ["~a", "a & b & c", "a | ~b", "a ^ b ^ c", "logic.iff(a, b | c)"])
def test_logic_has_its_truth_table(text):
    table = np.array(list(np.ndindex(2, 2, 2))).T
    names = {name: cp.Variable(8, boolean=True) for name in "abc"}
    formula = eval(text, NAMES | names)
    rows = [x == column for x, column in zip(names.values(), table, strict=True)]
    for sense in (cp.Minimize, cp.Maximize):
        problem = cp.Problem(sense(2 ** np.arange(8) @ formula), rows)
        assert problem.solve(solver=CvxpySolver()) == exactlp.solve(problem).objective
        assert exactlp.verify(problem)


def test_a_piecewise_linear_answer_is_judged_on_the_users_variables():
    x = cp.Variable(2, name="x")
    problem = cp.Problem(cp.Maximize(3 * x[0] + x[1] - cp.abs(x[0] - x[1])), [cp.norm1(x) <= 1])
    problem.solve(solver="CLARABEL")
    assert exactlp.verify(problem).objective == 2 and exactlp.verify(problem)
    for point in ({x: [1, 0]}, {"x[0]": 0.5, "x[1]": 0.5}, [1, 0]):
        assert exactlp.verify(problem, point)
    assert exactlp.verify(problem, [0, 1]).verdict == "refuted"
    x.value = np.array([1, 0.5])
    assert exactlp.verify(problem).violations[0].name == "c0"


@pytest.mark.parametrize(
    ("goal", "cause"),
    [
        (lambda x: -cp.abs(x), "rules of convexity"),
        (lambda x: x / cp.Parameter(value=0), "a division by zero in the objective"),
        (lambda x: x * np.inf, "in the objective"),
        (lambda x: x + cp.Constant(np.inf) - np.inf, "not a finite number"),
    ],
)
def test_what_has_no_exact_linear_form_is_refused(goal, cause):
    with pytest.raises(InputError, match=cause):
        exactlp.solve(cp.Problem(cp.Minimize(goal(cp.Variable()))))


def test_unbounded_claims_only_a_ray_unless_the_solver_has_a_point():
    x = cp.Variable(2)
    problem = cp.Problem(cp.Minimize(-100 * x[0]), [x[1] >= 1, x[1] <= 0, x[0] >= 0])
    problem.solve(solver="SCS")
    assert problem.status == "unbounded" and exactlp.verify(problem).status == "infeasible"
    assert exactlp.verify(problem)
    problem.solver_stats.solver_name = "HIGHS"
    assert not exactlp.verify(problem)


def test_duals_that_the_last_solve_did_not_give_are_not_judged():
    x, cost = cp.Variable(), cp.Parameter(value=1)
    problem = cp.Problem(cp.Minimize(cost * x), [x >= 1])
    problem.solve(solver="SCIPY")
    cost.value = 2
    problem.unpack(cp.reductions.Solution("optimal", 2, {x.id: np.array(1.0)}, {}, {}))
    assert problem.constraints[0].dual_value == 1 and exactlp.verify(problem)


def test_the_back_end_does_not_ignore_arrays_that_were_edited():
    x = cp.Variable()
    problem = cp.Problem(cp.Minimize(x), [x >= 1])
    data, chain, inverse = problem.get_problem_data(CvxpySolver())
    problem.unpack_results(chain.solve_via_data(problem, data), chain, inverse)
    assert problem.value == 1
    data["b"] = 2 * data["b"]
    with pytest.raises(cp.SolverError, match="edited"):
        chain.solve_via_data(problem, data)


@pytest.mark.parametrize(
    "told",
    [
        {"solver": "SCIPY", "scipy_options": {"mip_rel_gap": 0.5}},
        {"solver": CvxpySolver(gap=0.5)},
    ],
)
def test_the_gap_at_which_the_solver_stopped_is_allowed(told):
    problem = in_cvxpy(knapsack())
    problem.solve(**told)
    assert exactlp.verify(problem) and not exactlp.verify(problem, gap=0)


def test_an_iterate_at_a_limit_is_not_said_to_be_feasible():
    x = cp.Variable(2)
    problem = cp.Problem(cp.Minimize(x[0] + 3 * x[1]), [x >= [10, 200], cp.sum(x) >= 300])
    problem.solve(solver="CLARABEL", max_iter=1)
    with pytest.raises(InputError, match="holds no answer"):
        exactlp.verify(problem)
