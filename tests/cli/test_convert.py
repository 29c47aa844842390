import json

import pytest

from exactlp import read, solve
from tests.writers.peer import highs_answer

DIET = "examples/diet.lp"


def test_there_and_back(cli):
    assert cli("convert", DIET, "-o", "a.mps").stdout.split()[:3] == ["wrote", "a.mps:", "min,"]
    done = cli("convert", "a.mps", "-o", "b.lp.gz")
    assert (done.returncode, done.stderr) == (0, "")
    assert read("b.lp.gz") == read(DIET)
    assert cli("check", "b.lp.gz", "examples/diet.cert.json").returncode == 0


@pytest.mark.parametrize("flag", ["--dual", "--standard"])
@pytest.mark.parametrize("name", ["out.mps", "out.lp"])
def test_other_forms_have_the_same_optimum(cli, workdir, flag, name):
    (workdir / "m.lp").write_text(
        "max x[1] + 2 y + 1\nst\n 1: -2 <= x[1] + y <= 4\nbounds\n y <= 3\nend"
    )
    data = json.loads(cli("convert", "m.lp", flag, "-o", name, "--json").stdout)
    assert (data["form"], data["format"]) == (flag[2:], name[4:])
    assert solve(name).objective == highs_answer(name) == 8


def test_only_fractions_are_warned_of(cli, workdir):
    (workdir / "m.lp").write_text("min 1/4 x + 1/3 y\nend")
    done = cli("convert", "m.lp", "-o", "m.mps", "--json")
    assert done.stderr == f"warning: {json.loads(done.stdout)['warnings'][0]}\n"
    assert "1/3 has no exact decimal" in done.stderr


def test_integer_marks_stay_unless_relaxed(cli):
    model = "examples/knapsack.lp"
    cli("convert", model, "-o", "a.mps")
    assert highs_answer("a.mps") == 23
    for flags in ([], ["--dual"]):
        assert "relaxation" in cli("convert", model, "-o", "a.mps", "--relax", *flags).stdout
        assert highs_answer("a.mps") == 26.5
    assert "--relax" in cli("convert", model, "-o", "b.mps", "--dual").stderr


def test_the_sense_can_be_overridden(cli):
    cli("convert", DIET, "-o", "a.mps", "--sense", "max")
    assert read("a.mps").sense == "max"


def test_standard_output_holds_only_the_model(python):
    done = python("-m", "exactlp", "convert", DIET, "-o", "/dev/stdout", "--format", "lp")
    assert done.stdout.startswith("Minimize\n")
    assert done.stdout.endswith("End\n")


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["-o", "out.txt"], "must end in .mps or .lp"),
        (["-o", "out.lp", "--dual", "--standard"], "not both"),
        (["-o", "missing/out.lp"], "folder does not exist"),
        (["-o", "m.lp"], "also an input"),
        ([], "-o/--output"),
    ],
)
def test_bad_usage_writes_nothing(cli, workdir, args, message):
    (workdir / "m.lp").write_text("min x\nend")
    done = cli("convert", "m.lp", *args)
    assert done.returncode == 2
    assert message in done.stderr
    assert sorted(path.name for path in workdir.iterdir()) == ["examples", "m.lp"]
