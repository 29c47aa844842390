import json
from pathlib import Path

import pytest

DIET = "examples/diet.lp"


def test_a_good_answer_and_the_certificate_of_the_truth(cli):
    done = cli("verify", DIET, "examples/diet.sol", "-o", "truth.json", "--json")
    data = json.loads(done.stdout)
    assert (done.returncode, data["verdict"], data["claimed"]) == (0, "within-tolerance", "optimal")
    assert (data["status"], data["objective"]) == ("optimal", "17679/3784")
    assert data["basis_optimal"] is None and all(found["tolerated"] for found in data["violations"])
    assert cli("check", DIET, "truth.json").returncode == 0
    assert json.loads(cli("verify", DIET, "truth.json", "--json").stdout)["verdict"] == "exact"


def test_a_refuted_answer_names_the_row_and_still_gives_the_truth(cli):
    Path("mine.txt").write_text("oats 7\nmilk 2\nbeans 3\n")
    done = cli("verify", DIET, "mine.txt", "-o", "truth.json")
    assert done.returncode == 1
    assert 'row "energy" is 1980, below its lower side 2000 by 20' in done.stdout
    assert cli("check", DIET, "truth.json").returncode == 0
    assert cli("verify", DIET, "mine.txt", "--tolerance", "5e-2").returncode == 0


def test_a_basis_alone(cli):
    data = json.loads(cli("verify", DIET, "--basis", "examples/diet.bas", "--json").stdout)
    assert (data["verdict"], data["basis_optimal"], data["pivots_away"]) == ("exact", True, 0)


def test_the_sense_flag(cli):
    data = json.loads(cli("verify", DIET, "examples/diet.sol", "--sense", "max", "--json").stdout)
    assert (data["verdict"], data["status"]) == ("refuted", "unbounded")


def test_a_report(cli):
    done = cli("verify", DIET, "examples/diet.sol", "--report", "verdict.md")
    assert done.returncode == 0 and "4.6720402" in Path("verdict.md").read_text()


def test_standard_input_and_no_heavy_import(python):
    answer = Path("examples/diet.sol").read_text()
    done = python("-X", "importtime", "-m", "exactlp", "verify", DIET, "-", input=answer)
    assert done.returncode == 0 and "<stdin> (Clp or CBC solution)" in done.stdout
    assert "numpy" not in done.stderr


def test_the_time_limit(cli):
    done = cli("verify", DIET, "examples/diet.sol", "--time-limit", 0, "--json", "-o", "c.json")
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (3, "limit")
    assert json.loads(Path("c.json").read_text())["status"] == "answer"


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ([DIET], "give a solution file"),
        (["-", "-"], "only one file"),
        ([DIET, "examples/diet.slo"], "did you mean"),
        ([DIET, DIET], "this is a model"),
        ([DIET, "examples/diet.sol", "--tolerance", "small"], "the tolerance"),
        ([DIET, "mine.txt", "-o", "mine.txt"], "is also an input"),
        ([DIET, "mine.txt", "-o", "a.md", "--report", "a.md"], "different files"),
        ([DIET, "mine.txt", "--report", "a.htlm"], "html"),
        ([DIET, "mine.txt"], 'mine.txt:1: the model has no column "\\x1b[2Jx"'),
    ],
)
def test_bad_input_gets_one_message(cli, args, cause):
    Path("mine.txt").write_text("\x1b[2Jx 1\n")
    done = cli("verify", *args)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
