"""Every kind of component that is not linear, in each library's own list, is refused by name.

A case is code that adds one component to a small linear model `m`, and the words that name it.
python-mip's cases are in test_mip.py.
"""

import re

import pytest

import exactlp
from exactlp import InputError

START = {
    "gurobipy": """
import gurobipy as gp
m = gp.Model(env=gp.Env(params={"OutputFlag": 0}))
x, y, b = m.addVar(ub=4, obj=-1), m.addVar(ub=4), m.addVar(vtype="B")
m.addConstr(x + y <= 5)
""",
    "highspy": """
import highspy
from highspy import HighsVarType as Kind
m = highspy.Highs()
m.silent()
x, y = m.addVariable(1, 4, -1), m.addVariable(0, 4)
m.addConstr(x + y <= 5)
""",
    "pulp": """
import pulp
m = pulp.LpProblem()
x, y = m.add_variable("x", 0, 4), m.add_variable("y", 0, 4)
m += -x
m += x + y <= 5
def sos(kind):
    if hasattr(m, "sos1"):
        getattr(m, f"sos{kind}")["s"] = {x: 1, y: 2}
    else:
        m.add_sos_group(getattr(pulp._rustcore.SosKind, f"Sos{kind}"), "s", {x: 1, y: 2})
""",
    "pyomo": """
from pyomo.environ import *
from pyomo import dae, gdp, mpec, network
m = ConcreteModel()
m.v = Var([1, 2], bounds=(0, 4))
x, y = m.v.values()
m.goal, m.cap = Objective(expr=-x), Constraint(expr=x + y <= 5)
m.inner = Block([1])
inner = m.inner[1]
""",
    "cvxpy": """
import cvxpy as cp
x, y = cp.Variable(name="x"), cp.Variable(2, name="y")
def problem(*rows, goal=x):
    return cp.Problem(cp.Minimize(goal), [x >= 1, *rows])
m = problem()
""",
    "linopy": """
import linopy, pandas
m = linopy.Model()
x = m.add_variables(0, 4, coords=[pandas.RangeIndex(2, name="i")], name="x")
m.add_objective(-x.sum())
""",
    "optlang": """
from optlang.interface import Constraint, Model, Objective, Variable
m = Model()
x, b = Variable("x", lb=0, ub=4), Variable("b", type="binary")
m.objective = Objective(x + b)
""",
    "ortools.math_opt": """
from ortools.math_opt.python import mathopt
class Model(mathopt.Model):  # Python has no way yet to add some of the fields
    pass
m = Model()
x, b = m.add_variable(lb=0, ub=4), m.add_binary_variable()
m.maximize(x)
def with_field(name):
    proto = m.export_model()
    getattr(proto, name)[0].name = "s"
    m.export_model = lambda: proto
""",
    "ortools.linear_solver": """
from ortools.linear_solver import pywraplp
m = pywraplp.Solver.CreateSolver("SCIP")
m.Maximize(m.BoolVar("b") + m.NumVar(0, 4, "x"))
def load(text):
    from google.protobuf.text_format import Merge
    from ortools.linear_solver.linear_solver_pb2 import MPModelProto
    m.ExportModelToProto(proto := MPModelProto())
    assert not m.LoadModelFromProto(Merge(text, proto))
""",
    "pyscipopt": """
import pyscipopt
m = pyscipopt.Model()
m.hideOutput()
x, y = m.addVar("x", ub=4, obj=-1), m.addVar("y", ub=4)
a, b, c = (m.addVar(name, "B") for name in "abc")
row = m.addCons(x + y <= 5, "cap")
""",
}

CASES = {
    "gurobipy": {
        "m.setObjective(x * x)": "a quadratic objective",
        "m.addConstr(x * y <= 1)": "quadratic constraints",
        "m.addSOS(1, [x, y])": "SOS constraints",
        "m.addSOS(2, [x, y, b])": "SOS constraints",
        "m.addConstr((b == 1) >> (x <= 1))": "general constraints",
        "m.addConstr(y == gp.abs_(x))": "general constraints",
        "m.addConstr(y == gp.max_(x, b))": "general constraints",
        "m.addGenConstrPWL(x, y, [0, 1, 4], [0, 2, 3])": "general constraints",
        "m.addNLConstr(gp.nlfunc.exp(x), '<', 2)": "nonlinear constraints",
        "m.setNLObj(gp.nlfunc.exp(x))": "a nonlinear objective",
        "m.update(); m.setPWLObj(x, [0, 1, 4], [0, 2, 3])": "a piecewise-linear objective",
        "m.setObjectiveN(x, 0); m.setObjectiveN(y, 1)": "several objectives",
        "m.NumScenarios = 2": "several scenarios",
        "m.addVar(1, 2, vtype='S')": "semicontinuous columns",
        "m.addVar(1, 2, vtype='N')": "semi-integer columns",
    },
    "highspy": {
        "m.passHessian(2, 1, 1, [0, 1, 1], [0], [2.0])": "a quadratic objective",
        "o = highspy.HighsLinearObjective(); o.coefficients = [1, 1]; m.addLinearObjective(o)": (
            "several objectives"
        ),
        "m.changeColIntegrality(0, Kind.kSemiContinuous)": "semicontinuous columns",
        "m.changeColIntegrality(0, Kind.kSemiInteger)": "semi-integer columns",
        "m.changeColIntegrality(0, Kind.kImplicitInteger)": "implicit integer columns",
    },
    "pulp": {"sos(1)": "SOS constraints", "sos(2)": "SOS constraints"},
    "pyomo": {
        "m.c = Constraint(expr=x * y <= 1)": "a nonlinear term in c",
        "m.c = Constraint(expr=abs(x) <= 1)": "a nonlinear term in c",
        "m.c = Constraint(expr=Expr_if(x >= 1, x, y) <= 1)": "a nonlinear term in c",
        "m.f = ExternalFunction(abs); m.c = Constraint(expr=m.f(x) <= 1)": "a nonlinear term in c",
        "m.goal.expr = exp(x)": "a nonlinear term in goal",
        "m.c = Constraint(expr=(y, x, 3))": 'cannot evaluate "c"',
        "m.p = Param(mutable=True); m.c = Constraint(expr=x <= m.p)": 'cannot evaluate "c"',
        "m.p = Param(mutable=True); x.setub(m.p)": 'cannot evaluate "v[1]"',
        "inner.other = Objective(expr=y)": "several objectives",
        "inner.s = SOSConstraint(var=m.v, sos=1)": 'SOS constraints, such as "inner[1].s"',
        "m.sosno = Suffix(); m.sosno[x] = 1": 'SOS constraints, in the suffix "sosno"',
        "m.p = Piecewise(y, x, pw_pts=[0, 1, 2, 4], f_rule=[0, 2, 1, 3], pw_constr_type='EQ')": (
            "SOS constraints"
        ),
        "inner.c = mpec.Complementarity(expr=mpec.complements(x >= 0, y >= 0))": (
            'the Complementarity "inner[1].c"'
        ),
        "m.c = mpec.ComplementarityList(); m.c.add(mpec.complements(x >= 0, y >= 0))": (
            'the Complementarity "c[1]"'
        ),
        "inner.d = gdp.Disjunct([1]); inner.d[1].c = Constraint(expr=x <= 1)": "the Disjunct",
        "m.d = gdp.Disjunction(expr=[[x <= 1], [y >= 2]])": "the Disjunct",
        "m.b = BooleanVar(); m.c = LogicalConstraint(expr=~m.b)": 'the LogicalConstraint "c"',
        "m.p, m.q = (network.Port(initialize={'f': v}) for v in m.v.values()); "
        "m.a = network.Arc(source=m.p, destination=m.q)": 'the Arc "a"',
        "m.p = Connector(); m.p.add(x); m.c = Constraint(expr=m.p == 1)": 'evaluate "c"',
        "m.t = dae.ContinuousSet(bounds=(0, 1)); m.w = Var(m.t); m.d = dae.DerivativeVar(m.w)": (
            "the DerivativeVar"
        ),
        "m.t = dae.ContinuousSet(bounds=(0, 1)); m.i = dae.Integral(m.t, rule=lambda m, t: x)": (
            'the Integral "i"'
        ),
        "from pyomo.contrib import cp; m.i = cp.IntervalVar()": 'the IntervalVar "i"',
        "x.domain = RangeSet(0, 4, 2)": '"v[1]", whose domain has gaps',
        "x.domain = Set(initialize=[0, 1, 3])": '"v[1]", whose domain has gaps',
        "m = AbstractModel(); m.x = Var()": "an AbstractModel",
        "import pyomo.kernel; m = pyomo.kernel.block()": "pyomo.core.kernel",
    },
    "cvxpy": {
        "m = problem(goal=cp.square(x))": "in the objective",
        "m = problem(goal=-cp.abs(x))": "in the objective; it breaks CVXPY's rules of convexity",
        "m = problem(cp.norm(y) <= x)": "in constraint 1",
        "m = problem(cp.max(y) >= x)": "a piecewise-linear function in constraint 1",
        "m = problem(x * y[0] <= 1)": "a product of variables",
        "m = problem(1 / x <= 1)": "in constraint 1",
        "m = problem(goal=cp.transforms.indicator([x**2 <= 2]))": "in the objective",
        "m = problem(cp.SOC(x, y))": "the SOC constraint",
        "m = problem(cp.diag(y) >> 0)": "the PSD constraint",
        "m = problem(cp.ExpCone(x, y[0], y[1]))": "the ExpCone constraint",
        "m = problem(cp.PowCone3D(x, y[0], y[1], 0.5))": "the PowCone3D constraint",
        "m = problem(cp.Variable((2, 2), PSD=True, name='P')[0, 0] <= x)": 'the PSD variable "P"',
        "m = problem(cp.Variable((2, 2), NSD=True)[0, 0] <= x)": "the NSD variable",
        "m = problem(cp.Variable((2, 2), hermitian=True) == 0)": "the hermitian variable",
        "m = problem(cp.Variable(complex=True) == x)": "the complex variable",
        "m = problem(cp.Variable(imag=True) == x)": "the imag variable",
        "m = problem(1j * x == 0)": "complex numbers",
        "m = problem(x <= cp.Parameter(name='p'))": 'the parameter "p" has no value',
    },
    "linopy": {
        "m.add_objective((x * x).sum(), overwrite=True)": "a quadratic objective",
        "m.add_sos_constraints(x, 1, 'i')": 'SOS constraints, on "x"',
        "m.add_variables(1, 2, semi_continuous=True, name='s')": 'the semicontinuous variable "s"',
        "m.add_indicator_constraints(m.add_variables(binary=True), 1, x.sum() <= 1, name='c')": (
            'the indicator constraint "c"'
        ),
    },
    "optlang": {
        "m.objective = Objective(x * x)": 'the term "x**2" in the objective',
        "m.add(Constraint(x * b, ub=1, name='c'))": 'in the constraint "c"',
        "m.add(Constraint(x, ub=1, name='c', indicator_variable=b))": 'indicator constraint "c"',
    },
    "ortools.math_opt": {
        "m.maximize(x * x)": "a quadratic objective",
        "m.add_quadratic_constraint(x * x <= 1)": "quadratic constraints",
        "m.add_indicator_constraint(indicator=b, implied_constraint=x <= 1)": "indicator",
        "m.add_maximization_objective(b, priority=1)": "several objectives",
        "with_field('sos1_constraints')": "SOS constraints",
        "with_field('sos2_constraints')": "SOS constraints",
        "with_field('second_order_cone_constraints')": "second order cone constraints",
    },
    "ortools.linear_solver": {
        "load('general_constraint {indicator_constraint {var_index: 0 var_value: 1 "
        "constraint {var_index: 1 coefficient: 1 upper_bound: 1}}}')": "general constraints",
        "from ortools.sat.python.cp_model import CpModel; m = CpModel()": "CpModel",
    },
    "pyscipopt": {
        "m.addCons(x * y <= 1, 'q')": 'the nonlinear constraint "q"',
        "m.addConsSOS1([x, y])": "the SOS1 constraint",
        "m.addConsSOS2([x, y])": "the SOS2 constraint",
        "m.addConsIndicator(x <= 1, a)": "the indicator constraint",
        "m.addConsCardinality([x, y], 1)": "the cardinality constraint",
        "m.addConsAnd([a, b], c)": "the and constraint",
        "m.addConsOr([a, b], c)": "the or constraint",
        "m.addConsXor([a, b], True)": "the xor constraint",
        "m.addConsDisjunction([x <= 1, y <= 1])": "the disjunction constraint",
        "m.addVar('i', 'M')": 'the implicit integer column "i"',
        "m.setModifiable(row, True)": "which a pricer may extend",
        "m.setCheck(row, False)": "which SCIP does not check",
        "m.includeConshdlr(pyscipopt.Conshdlr(), 'tours', '', needscons=False)": (
            'the constraint handler "tours"'
        ),
        "m.includePricer(pyscipopt.Pricer(), 'patterns', '')": 'the pricer "patterns"',
    },
}


def model_after(library, change=""):
    pytest.importorskip(library)
    names = {}
    exec(START[library] + change, names)
    return names["m"]


@pytest.mark.parametrize("library", START)
def test_the_model_is_accepted_before_the_change(library):
    assert exactlp.solve(model_after(library)).status == "optimal"


@pytest.mark.parametrize(
    ("library", "change"), [(library, change) for library in CASES for change in CASES[library]]
)
def test_it_is_refused_by_name(library, change):
    model = model_after(library, change)
    for function in (exactlp.solve, exactlp.verify):
        with pytest.raises(InputError, match=re.escape(CASES[library][change])):
            function(model)


@pytest.mark.parametrize(
    ("library", "change", "optimum"),
    [
        ("pyomo", "m.c = Constraint(expr=x * y <= 1); m.c.deactivate()", -4),
        ("pyomo", "m.c = Constraint(expr=x * y <= 1); y.fix(2)", -0.5),
        ("pyomo", "inner.s = SOSConstraint(var=m.v, sos=1); inner.deactivate()", -4),
        ("pyomo", "m.c = Constraint(rule=lambda m: Constraint.Feasible)", -4),
        ("pyomo", "m.c = Constraint(rule=lambda m: Constraint.Infeasible)", None),
        (
            "pyomo",
            "m.d = gdp.Disjunction(expr=[[x <= 1], [y >= 2]]); "
            "TransformationFactory('gdp.bigm').apply_to(m)",
            -3,
        ),
        ("cvxpy", "m = problem(x >= cp.abs(cp.Parameter(value=-3)))", 3),
        ("cvxpy", "m = problem(goal=x + cp.transforms.indicator([x >= 2]))", 2),
        ("cvxpy", "m = problem(cp.cumsum(y) >= [1, 5], x >= cp.sum(y))", 5),
        (
            "cvxpy",
            "S = cp.Variable((2, 2), symmetric=True); m = problem(S[0, 1] >= 2, x >= S[1, 0])",
            2,
        ),
        ("cvxpy", "D = cp.Variable((2, 2), diag=True); m = problem(x >= D[1, 0] + 2)", 2),
        ("pyscipopt", "m.addConsKnapsack([a, b], [2, 3], 4); m.addCons(x <= a + 2 * b)", -2),
        ("pyscipopt", "m.addConsLogicor([a, b]); m.addCons(x <= 4 - a - 2 * b)", -3),
    ],
)
def test_what_only_looks_nonlinear_is_read(library, change, optimum):
    assert exactlp.solve(model_after(library, change)).objective == optimum
