"""Real files of eleven solvers, and the wrong answers that installed solvers give."""

import re
import shutil
import subprocess
from functools import cache

import highspy
import pytest

import exactlp
from exactlp import InputError
from tests.shared_data import SHARED, each_row

FOLDER = SHARED / "solutions"
NO_ANSWER = (
    r"glpk/(clash|runaway)\.(sol|txt)|xpress/runaway.*slx|scip/clash"
    r"|soplex/(clash.*primal|runaway.*dual|runaway\.primal)"
)
STATUS_WITHOUT_WORDS = r"gurobi/runaway|soplex/(clash.rational.dual|runaway.rational.primal)"
read = cache(exactlp.read)


def expected(row):
    if re.search("clash|runaway", row["model"]):
        told = row["claim"] != "none" or re.match(STATUS_WITHOUT_WORDS, row["file"])
        return "exact" if told else "refuted"
    if row["file"].startswith("xpress/blend"):
        return "refuted"
    return "exact" if row["kind"] == "basis" or row["digits"] == "exact" else "within-tolerance"


@each_row("solutions/index.tsv")
def test_every_file(row):
    model, path = read(FOLDER / row["model"]), FOLDER / row["file"]
    if re.match(NO_ANSWER, row["file"]):
        with pytest.raises(InputError, match="holds no answer"):
            exactlp.verify(model, path)
        return
    judgement = exactlp.verify(model, **{row["kind"]: path})
    assert judgement.verdict == expected(row)
    assert row["claim"] in ("none", judgement.claimed)
    if judgement.claimed == "optimal" and row["kind"] != "basis":
        assert (judgement.claimed_dual is not None) == (row["has_duals"] == "yes")


@each_row(
    "solutions/index.tsv",
    lambda row: (
        row["kind"] == "solution"
        and not re.search("clash|runaway", row["model"])
        and expected(row) != "refuted"
    ),
)
def test_a_good_solution_with_one_value_moved(row, judged):
    model, text = read(FOLDER / row["model"]), (FOLDER / row["file"]).read_text()
    point = judged(model, text).claimed_primal
    value = next(v for j, v in enumerate(point.values()) if v > 1 and model.costs[j])

    def moved(match):
        same = exactlp.rational(match[0]) == value
        return f"{float(value) * 1.01:.6g}" if same else match[0]

    number = r'(?<=[\s"])\d+(\.\d+)?(e[+-]\d+|/\d+)?(?=[\s",}])'
    judgement = judged(model, re.sub(number, moved, text))
    assert judgement.verdict == "refuted"
    assert judgement.violations[0].check in ("primal feasibility", "optimality")


@pytest.mark.parametrize("solver", ["highs", "glpsol", "clp"])
@each_row("cases/expected.tsv")
def test_a_wrong_status_is_refuted_and_a_right_one_is_not(row, solver, tmp_path):
    model, out = SHARED / "cases" / row["file"], tmp_path / "out"
    if solver == "highs":
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(model))
        highs.run()
        highs.writeSolution(str(out), 0)
    elif shutil.which(solver):
        glpsol, clp = ["--lp", model, "--nopresol", "-w"], [model, "-solve", "-solution"]
        subprocess.run([solver, *(clp if solver == "clp" else glpsol), out], capture_output=True)
    if not out.exists():
        pytest.skip(f"{solver} is not installed, or cannot read this model")
    try:
        judgement = exactlp.verify(model, out)
    except InputError as error:
        assert "holds no answer" in error.cause or "too coarse" in error.cause
        return
    wrong = row["status"] not in judgement.claimed
    assert judgement.status == row["status"]
    assert any(found.check == "status" for found in judgement.violations) == wrong
    assert not (wrong and judgement)
