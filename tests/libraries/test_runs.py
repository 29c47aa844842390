"""What an object says of its run, and the parts of a model that a library keeps out of sight."""

import logging
import random
import shutil

import pytest

import exactlp
from exactlp import InputError, libraries

_DRAW = random.Random(3)
WEIGHTS = [[_DRAW.randint(20, 99) for _ in range(24)] for _ in range(3)]
VALUES = [sum(column) + _DRAW.randint(0, 30) for column in zip(*WEIGHTS, strict=True)]


def dot(numbers, x):
    return sum(a * v for a, v in zip(numbers, x, strict=True))


def answer_of(thing, beside=None, **arrays):
    return libraries.answered(thing, beside, "decimal", arrays)[1]


def gurobi(**parameters):
    gp = pytest.importorskip("gurobipy")
    model = gp.Model()
    for name, value in {"OutputFlag": 0, "Presolve": 0, **parameters}.items():
        model.setParam(name, value)
    a, b = model.addVar(vtype="B"), model.addVar(vtype="B")
    row = model.addConstr(a + b <= 1)
    model.setObjective(100 * a + 101 * b + 5000, gp.GRB.MAXIMIZE)
    a.Start, b.Start = 1, 0
    model.update()
    return model, row


@pytest.mark.parametrize("told", [{"MIPGap": 0.05}, {"MIPGapAbs": 200}])
def test_gurobi_is_allowed_the_gap_that_it_was_given(told):
    model, _ = gurobi(**told)
    model.optimize()
    assert model.ObjVal == 5100
    assert exactlp.verify(model)
    assert not exactlp.verify(model, gap=0)


def test_gurobis_cutoff():
    model, _ = gurobi(Cutoff=6000)
    model.optimize()
    assert exactlp.verify(model)
    model.Params.Cutoff = 10
    assert not exactlp.verify(model)


def test_gurobis_lazy_constraints_and_user_cuts():
    def not_b(model, where):
        if where == 4 and model.cbGetSolution(b) > 0.5:
            model.cbLazy(b <= 0)

    model, row = gurobi(LazyConstraints=1)
    b = model.getVars()[1]
    model.optimize(not_b)
    with pytest.raises(InputError, match="lazy"):
        exactlp.verify(model)
    row.Lazy = -1
    result = exactlp.solve(model)
    assert result.objective == 5201
    assert ["user cut" in result.warnings[0], "lazy" in result.warnings[1]] == [True, True]


def test_a_librarys_own_error_is_one_of_the_input():
    model, _ = gurobi()
    model.dispose()
    with pytest.raises(InputError, match=r"gurobipy cannot show .* freed"):
        exactlp.solve(model)


def scip(*, presolve=True, again=False):
    pyscipopt = pytest.importorskip("pyscipopt")
    model = pyscipopt.Model()
    model.hideOutput()
    if again:
        model.enableReoptimization()
    if not presolve:
        model.setPresolve(pyscipopt.SCIP_PARAMSETTING.OFF)
    x = [model.addVar(vtype="B") for _ in VALUES[:8]]
    model.setObjective(dot(VALUES[:8], x) + 7, "maximize")
    for weights in WEIGHTS:
        model.addCons(dot(weights[:8], x) <= 250)
    return model, x


@pytest.mark.parametrize("listed", [False, True])
@pytest.mark.parametrize("how", [{}, {"presolve": False}, {"again": True}], ids=str)
def test_a_constraint_that_scip_got_late_is_not_dropped(how, listed):
    model, x = scip(**how)
    if "again" in how:
        model.optimize()
        model.freeReoptSolve()
    else:
        model.presolve()
    model.addCons(sum(x) <= 1)
    model.optimize()
    if listed:
        model.getConss()
    for function in exactlp.solve, exactlp.verify:
        with pytest.raises(InputError, match="added to its presolved problem"):
            function(model)


@pytest.mark.parametrize("how", [{}, {"presolve": False}, {"again": True}], ids=str)
def test_a_look_at_scips_presolved_problem_is_no_change(how):
    model, _ = scip(**how)
    model.optimize()
    model.getConss(), model.getVars(transformed=True)
    assert exactlp.verify(model)
    assert exactlp.solve(model).objective == round(model.getObjVal())


def test_a_variable_that_scip_got_late_is_not_dropped():
    model, _ = scip(presolve=False)
    model.presolve()
    model.addVar(ub=5, obj=-1)
    model.optimize()
    with pytest.raises(InputError, match="added to its presolved problem"):
        exactlp.solve(model)


def test_scips_objective_limit_and_a_freed_problem():
    model, _ = scip()
    model.setObjlimit(10_000)
    model.optimize()
    assert model.getStatus() == "infeasible"
    assert exactlp.verify(model)
    model.freeProb()
    with pytest.raises(InputError, match="freed"):
        exactlp.solve(model)


def highs(**options):
    solver = pytest.importorskip("highspy").Highs()
    for name, value in {"output_flag": False, **options}.items():
        solver.setOptionValue(name, value)
    x = [solver.addBinary() for _ in VALUES]
    for weights in WEIGHTS:
        solver.addConstr(dot(weights, x) <= 700)
    solver.maximize(dot(VALUES, x))
    return (solver,), {}


def milp(**options):
    from scipy import optimize

    arrays = {"c": [-v for v in VALUES], "constraints": (WEIGHTS, 0, 700), "bounds": (0, 1)}
    return (optimize.milp(**arrays, integrality=1, options=options),), {**arrays, "integrality": 1}


def linopy(solver="highs", **options):
    model = pytest.importorskip("linopy").Model()
    x = [model.add_variables(binary=True, name=f"x{j}") for j in range(len(VALUES))]
    for weights in WEIGHTS:
        model.add_constraints(dot(weights, x) <= 700)
    model.add_objective(dot(VALUES, x), sense="max")
    model.solve(solver, output_flag=False, **options)
    return (model,), {}


@pytest.mark.parametrize("run", [highs, milp, linopy])
def test_a_wide_gap_is_allowed(run):
    things, arrays = run(mip_rel_gap=0.5)
    judgement = exactlp.verify(*things, **arrays)
    assert judgement
    assert abs(judgement.point_objective / judgement.objective - 1) > 1e-3


@pytest.mark.parametrize("run", [highs, linopy])
def test_a_stopped_run_hands_over_its_point_objective_and_bound(run):
    answer = answer_of(*run(mip_max_improving_sols=2)[0])
    assert answer.stopped is not None
    point = [entry.value for entry in answer.primal.entries]
    assert dot(VALUES, point) == pytest.approx(answer.objective.value)
    assert answer.bound.value > answer.objective.value


def test_scipy_stopped_at_a_node_limit_is_judged():
    things, arrays = milp(node_limit=1)
    judgement = exactlp.verify(*things, **arrays)
    assert (bool(judgement), judgement.claimed) == (True, "feasible")


@pytest.mark.parametrize("run", [highs, linopy])
def test_a_run_that_found_nothing_has_no_point(run):
    with pytest.raises(InputError, match="claims nothing"):
        answer_of(*run(time_limit=0.0)[0])


def test_a_side_that_is_finite_to_the_solver_is_kept():
    solver = pytest.importorskip("highspy").Highs()
    solver.setOptionValue("infinite_bound", 1e30)
    solver.addVariable(ub=1e22, obj=-1)
    assert exactlp.solve(solver).objective == -(10**22)


@pytest.mark.parametrize(("solver", "program"), [("glpk", "glpsol"), ("cbc", "cbc")])
def test_linopy_reads_these_solvers_answers_from_print(solver, program, caplog):
    model = pytest.importorskip("linopy").Model()
    if not shutil.which(program):
        pytest.skip(f"{program} is not on PATH")
    caplog.set_level(logging.CRITICAL)
    x, y = model.add_variables(0, name="x"), model.add_variables(0, name="y")
    model.add_constraints(3 * x <= 4)
    model.add_constraints(7e5 * y - 7e5 * x <= 1e5)
    model.add_objective(x + y / 3, sense="max")
    model.solve(solver)
    assert exactlp.verify(model)
    x.solution = x.solution - 0.001
    assert not exactlp.verify(model)


@pytest.mark.parametrize("interface", ["glpk", "glpk_exact", "hybrid", "scipy", "gurobi"])
def test_optlang_keeps_the_constant_and_notices_a_change(interface):
    optlang = pytest.importorskip(f"optlang.{interface}_interface")
    model, x = optlang.Model(), optlang.Variable("x", lb=0, ub=2)
    model.add([x, optlang.Constraint(x, ub=5)])
    model.objective = optlang.Objective(x + 7, direction="max")
    model.objective.set_linear_coefficients({x: 3})
    if interface == "hybrid":  # HiGHS refuses a count of threads unlike that of an earlier run
        model.problem.settings["threads"] = 0
    model.optimize()
    assert exactlp.solve(model).objective == 13
    assert exactlp.verify(model)
    model.add(optlang.Variable("y", lb=1))
    try:
        assert not exactlp.verify(model)
    except InputError:
        assert exactlp.solve(model).primal["y"] == 1


def test_optlang_with_a_constant_in_glpks_own_problem_and_a_huge_bound():
    optlang, glpk = pytest.importorskip("optlang.glpk_interface"), pytest.importorskip("swiglpk")
    model, x = optlang.Model(), optlang.Variable("x", lb=0, ub=1e21)
    model.objective = optlang.Objective(x, direction="max")
    glpk.glp_set_obj_coef(model.problem, 0, 7)
    assert exactlp.solve(model).objective == 10**21 + 7


def test_an_answer_to_the_relaxation_is_not_refuted():
    solver = pytest.importorskip("ortools.linear_solver.pywraplp").Solver.CreateSolver("GLOP")
    x = solver.IntVar(0, 9, "x")
    solver.Add(2 * x <= 3)
    solver.Maximize(x)
    solver.Solve()
    for thing in solver, *highs(solve_relaxation=True)[0]:
        with pytest.raises(InputError, match="relax"):
            exactlp.verify(thing)
        assert exactlp.verify(thing, relax=True)


def test_scipys_last_iterate_is_no_claim():
    from scipy.optimize import linprog

    arrays = {"c": [-1, -1], "A_eq": [[3, 1], [1, 3]], "b_eq": [3, 3]}
    with pytest.warns(DeprecationWarning):
        result = linprog(**arrays, method="revised simplex", options={"maxiter": 1})
    with pytest.raises(InputError, match="claims nothing"):
        exactlp.verify(result, **arrays)


def test_what_linopy_drops_and_what_it_has_not_solved():
    model = pytest.importorskip("linopy").Model()
    x = model.add_variables(0, 4, name="x")
    model.add_constraints(x <= 3)
    model.add_constraints(0 * x >= 1, name="never")
    model.add_objective(1 * x)
    assert exactlp.solve(model).status == "infeasible"
    model.solve("highs", output_flag=False)
    assert 'leaves out row "never"' in exactlp.solve(model).warnings[0]
    model.add_variables(name="late")
    with pytest.raises(InputError, match='"late" has no value'):
        exactlp.verify(model)
