"""Integer answers, in every format, as the real solvers write them.

To make a solver write a wrong answer, it is given a neighbour of the model: one with the same names
and costs, but with a bound more or an integer column less.
"""

import random
import shutil
import subprocess
from contextlib import chdir, suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import pytest

import exactlp

GAP = 0.25


def run(*command):
    done = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, timeout=60)
    return done.stdout


def highs(end):
    import highspy

    solver = highspy.Highs()
    solver.silent()
    options = {"gap": {"mip_rel_gap": GAP}, "limit": {"mip_max_improving_sols": 1}}
    for option, value in options.get(end, {}).items():
        solver.setOptionValue(option, value)
    solver.readModel("m.mps")
    solver.run()
    for style, name in enumerate(("old.point", "raw", "pretty", "glpk", "report", "sparse"), -1):
        solver.writeSolution(name, style)


def cbc(end):
    options = {"gap": ["-ratioGap", str(GAP)], "limit": ["-maxSolutions", "1"]}.get(end, [])
    styles = {"normal": "normal", "all": "all", "csv": "csv.point"}
    saving = [word for k, v in styles.items() for word in ("-printingOptions", k, "-solution", v)]
    run("cbc", "m.mps", *options, "-solve", *saving)


def glpk(end):
    """It has one status for a gap and for a limit."""
    options = ["--mipgap", str(GAP)] if end else []
    run("glpsol", "--freemps", "m.mps", *options, "-w", "raw", "-o", "report")


def lp_solve(end):
    options = {"gap": ["-gr", str(GAP)], "limit": ["-f"]}.get(end, [])
    for style in ("-S2", "-S3", "-S4", "-S4 -i", "-S4 -ia"):
        Path(style).write_bytes(run("lp_solve", "-fmps", "m.mps", *style.split(), *options))


def scip(end):
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem("m.mps")
    solver.setParams({"gap": {"limits/gap": GAP}, "limit": {"limits/bestsol": 3}}.get(end, {}))
    solver.optimize()
    if solver.getNSols():
        solver.writeBestSol("best.point")
        solver.writeBestSol("zeros.point", write_zeros=True)


def scip_shell(end):
    limits = {"gap": f"set limits gap {GAP}", "limit": "set limits bestsol 3"}.get(end, "")
    script = f"read m.mps {limits} optimize display solution write solution shell quit"
    Path("log").write_bytes(run("scip", "-c", script))


def gurobi(end):
    import gurobipy as gp

    options = {"gap": {"MIPGap": GAP}, "limit": {"SolutionLimit": 1}}.get(end, {})
    with gp.Env(params={"OutputFlag": 0, **options}) as env, gp.read("m.mps", env) as solver:
        solver.optimize()
        for suffix in ("sol", "mst", "attr"):
            with suppress(gp.GurobiError):
                solver.write(f"m.point.{suffix}")
        solver.write("brief.json")
        solver.Params.JSONSolDetail = 1
        solver.write("full.json")  # last, since a .sol after it gets the pool's worst point


NEEDS = {
    highs: "highspy",
    cbc: "cbc",
    glpk: "glpsol",
    lp_solve: "lp_solve",
    scip: "pyscipopt",
    scip_shell: "scip",
    gurobi: "gurobipy",
}


@pytest.fixture(params=NEEDS, ids=lambda solver: solver.__name__)
def solver(request):
    if not (shutil.which(need := NEEDS[request.param]) or find_spec(need)):
        pytest.skip(f"{need} is not installed")
    return request.param


@pytest.fixture
def answers(solver, tmp_path_factory):
    """The files that a solver writes for a model. "point" marks those without a status."""

    def solve(model, end=None):
        folder = tmp_path_factory.mktemp(solver.__name__)
        with chdir(folder):
            exactlp.write(model, "m.mps")
            solver(end)
        files = sorted(path for path in folder.iterdir() if path.name != "m.mps")
        assert files or exactlp.solve(model).status != "optimal"
        return files

    return solve


def depot(*, bounds="", general="crates vans", binary="open hire"):
    return exactlp.parse(
        f"""min - 7 crates - 5 vans - ship - 0.5 spare + 4 open + 3 hire
        st
         link: ship - 20000000 open <= 0
         room: 4 crates + 3 vans + 3 spare - 6 hire <= 11.5
        bounds
         ship <= 12
         crates <= 3
         {bounds}
        general
         {general}
        binary
         {binary}"""
    )


def failed(judgement):
    return {found.check for found in judgement.violations if not found.tolerated}


SAFE = "open = 1"  # so that no solver falls for the leak by itself


def test_a_right_answer_holds(answers):
    for file in answers(depot(bounds=SAFE, general="crates vans open", binary="hire")):
        judgement = exactlp.verify(depot(), file)
        assert judgement, file
        assert [judgement.claimed_primal[k] for k in ("crates", "vans", "hire")] == [2, 3, 1]


def test_a_worse_point_is_refuted(answers):
    worse = depot(bounds=f"{SAFE}\n vans <= 1", general="crates vans open", binary="hire")
    for file in answers(worse):
        judgement = exactlp.verify(depot(), file)
        assert "optimality" in failed(judgement) and judgement.witness["vans"] == 3, file


def test_a_fractional_point_is_refuted(answers):
    for file in answers(depot(bounds=SAFE, general="crates open", binary="hire")):
        if file.suffix != ".mst":  # which lists only those that the solver took for integers
            assert "integrality" in failed(exactlp.verify(depot(), file)), file


def test_the_leak_of_a_big_m_is_refuted(answers):
    for file in answers(depot(bounds="open <= 1", binary="hire")):
        judgement = exactlp.verify(depot(), file)
        if file.suffix == ".mst":  # it leaves out `open`, which is then completed with 1
            assert judgement and judgement.claimed_primal["open"] == 1, file
        else:
            assert judgement.verdict == "refuted", file
            assert "link" in {v.name for v in judgement.violations}, file


def test_infeasible_in_whole_numbers(answers):
    text = "min x + y \n st \n odd: 2 x - 2 y = 1 \n bounds \n x <= 5 \n y <= 5 \n general \n x {}"
    for file in answers(exactlp.parse(text.format("y"))):
        if "point" not in file.name:
            assert exactlp.verify(exactlp.parse(text.format("y")), file).verdict == "exact", file
            assert exactlp.verify(exactlp.parse(text.format("")), file).verdict == "refuted", file


@cache
def knapsack():
    """No solver's first points are optimal here."""
    rng, lp = random.Random(5), exactlp.ModelBuilder()
    x = [lp.variable(f"take{j}", 0, 1, integer=True) for j in range(11)]
    weights = [[rng.randint(10, 99) for _ in x] for _ in range(4)]
    for i, line in enumerate(weights):
        lp.row(f"room{i}", {f"take{j}": a for j, a in enumerate(line)}, None, sum(line) // 2)
    worth = [sum(line[j] for line in weights) + rng.randint(0, 30) for j in range(len(x))]
    lp.minimize({f"take{j}": -value for j, value in enumerate(worth)})
    return lp.build()


def assert_stopped_at_a_feasible_point(file):
    judgement = exactlp.verify(knapsack(), file)
    assert judgement and judgement.claimed == "feasible", file


def test_a_run_that_ends_at_its_gap(answers, solver):
    for file in answers(knapsack(), "gap"):
        if solver is glpk:
            assert_stopped_at_a_feasible_point(file)
            continue
        loose = exactlp.verify(knapsack(), file, gap=GAP)
        assert loose, file
        if file.name in ("raw", "all", "-S3", "shell", "full.json"):
            is_optimal = abs(loose.point_objective - loose.objective) < 1e-6
            assert bool(exactlp.verify(knapsack(), file)) == is_optimal, file


def test_a_run_that_ends_at_a_limit(answers):
    for file in answers(knapsack(), "limit"):
        if "point" not in file.name:
            assert_stopped_at_a_feasible_point(file)
