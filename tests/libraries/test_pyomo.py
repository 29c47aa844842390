"""Pyomo's expressions are worked out exactly, and its results are read for what they claim."""

from fractions import Fraction
from math import inf

import pyomo.environ as pyo
import pytest
from pyomo.core.expr import LinearExpression

import exactlp
from exactlp import InputError
from tests.libraries.stated import in_pyomo, knapsack


@pytest.fixture
def m():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(), pyo.Var()
    m.f = pyo.Var([0, 1, 2], initialize={0: 0, 1: 0.1, 2: 0.2})
    m.f.fix()
    m.p = pyo.Param([0, 1, 2, 9], mutable=True, initialize={0: 0, 1: 0.1, 2: 0.2, 9: inf})
    m.e = pyo.Expression(expr=0.1 * m.x + 0.1)
    return m


def with_row(m, text):
    names = {**vars(pyo), "LinearExpression": LinearExpression}
    m.row = pyo.Constraint(expr=eval(text, names | {name: m.component(name) for name in "xyfpe"}))
    return exactlp.solve(m).model


@pytest.mark.parametrize(
    ("text", "entry", "side"),
    [
        ("0.1 * x + 0.2 * x <= 1", "3/10", "1"),
        ("x + f[1] + f[2] <= 0.3", "1", "0"),
        ("(f[1] + p[2]) * x <= p[1] + p[2]", "3/10", "3/10"),
        ("x / (3 * p[1]) <= p[1] * 3", "10/3", "3/10"),
        ("3 * (0.1 * x + 0.1) <= 0", "3/10", "-3/10"),
        ("e + e + e <= 0.3", "3/10", "0"),
        ("0.3 * x + 0.3 <= e", "1/5", "-1/5"),
        ("p[1] ** 2 * x ** 1 <= abs(-p[1] - p[2])", "1/100", "3/10"),
        ("x <= ceil(10 * (p[1] + p[2]))", "1", "3"),
        ("Expr_if(p[1] + p[2] <= 0.3, x, 1 / p[0] * x) <= sqrt(4 + p[0])", "1", "2"),
        ("x + f[0] * x * y + p[0] * sin(y) + (y - y) * x <= 1", "1", "1"),
        ("LinearExpression([0.1 * x, 0.2 * x, 0.1, 0.2]) <= 0.3", "3/10", "0"),
        ("(f[1], x, f[1] + f[2])", "1", "3/10"),
        ("x <= p[9]", "1", None),
        ("2 * x <= x + 3 * p[9]", "1", None),
    ],
)
def test_a_row_is_worked_out_in_rationals(m, text, entry, side):
    model = with_row(m, text)
    assert model.column_names == ("x",) and model.columns[0] == {0: Fraction(entry)}
    assert model.row_upper[0] == (side and Fraction(side))


def test_bounds_and_the_objective_are_exact(m):
    m.x.domain, m.x.bounds = pyo.NonNegativeIntegers, (-m.p[9], 0.3 / m.p[1])
    m.goal = pyo.Objective(expr=m.e + m.f[2] * m.x + m.f[2], sense=pyo.maximize)
    result = exactlp.solve(m)
    assert (result.primal, result.objective) == ({"x": 3}, Fraction(6, 5))
    assert exactlp.solve(m, floats="binary").primal == {"x": 2}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x / p[0] <= 1", 'cannot evaluate "row"'),
        ("x <= log(p[0])", 'cannot evaluate "row"'),
        ("p[1] * x * y <= 1", "a nonlinear term in row"),
        ("abs(x) <= 1", "a nonlinear term in row"),
        ("Expr_if(x <= 0, x, y) <= 1", "a nonlinear term in row"),
        ("2 ** x <= 1", "a nonlinear term in row"),
        ("(y, x, 1)", 'cannot evaluate "row"'),
    ],
)
def test_what_is_not_a_linear_row_is_refused(m, text, cause):
    with pytest.raises(InputError, match=cause):
        with_row(m, text)


def test_duals_that_this_solve_did_not_write_are_not_judged(m):
    factory = pytest.importorskip("pyomo.contrib.solver.common.factory")
    m.goal, m.row = pyo.Objective(expr=2 * m.x), pyo.Constraint(expr=m.x >= 1)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.dual[m.row] = 7
    results = factory.SolverFactory("highs").solve(m, load_solutions=False)
    results.solution_loader.load_vars()
    assert exactlp.verify(m, results).claimed_dual == {"row": 2}
    assert not exactlp.verify(m)
    m.dual.direction = pyo.Suffix.EXPORT
    assert exactlp.verify(m)


@pytest.mark.parametrize(
    ("name", "option"), [("glpk", "mipgap"), ("cbc", "ratio"), ("highs", "mip_rel_gap")]
)
def test_a_run_that_stopped_at_its_gap_is_not_blamed(name, option):
    solver, m = pyo.SolverFactory(name), in_pyomo(knapsack())
    if not solver.available(exception_flag=False):
        pytest.skip(f"{name} is not installed")
    results = solver.solve(m, options={option: 0.5})
    assert exactlp.verify(m, results)
    m.x.set_values(dict.fromkeys(m.x, 1))
    assert not exactlp.verify(m, results)
