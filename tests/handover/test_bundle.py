import hashlib
import json
from pathlib import Path

import pytest

import exactlp

DIET = "examples/diet.lp", "examples/diet.sol"


def audit(python, *flags):
    return python("-S", "-I", "audit/check.py", *flags)


def test_a_stranger_checks_the_bundle_with_python_alone(cli, python):
    data = json.loads(cli("certify", *DIET, "--bundle", "audit", "--json").stdout)
    digest = hashlib.sha256(Path(DIET[1]).read_bytes()).hexdigest()
    assert (data["verdict"], data["bundle"], data["sha256"]) == ("certified", "audit", digest)
    assert f"{digest}  answer.sol\n" in Path("audit/SHA256SUMS").read_text()
    assert digest in Path("audit/report.html").read_text()
    assert Path("audit/model.lp").read_bytes() == Path(DIET[0]).read_bytes()
    done = audit(python)
    assert (done.returncode, done.stdout.splitlines()[-1][:15]) == (0, "VALID    answer")


@pytest.mark.parametrize("name", ["answer.sol", "model.lp", "certificates/checker.py", "json.py"])
def test_a_changed_or_added_file_fails(workdir, python, name):
    exactlp.bundle(exactlp.certify(*DIET), "audit")
    with open(f"audit/{name}", "a") as file:
        file.write("\n")
    done = audit(python)
    assert (done.returncode, name in done.stdout) == (1, True)


def test_the_readings_and_the_tolerance_are_passed_on_and_can_be_overruled(cli, python):
    Path("a.txt").write_text("large 3.0001\nsmall 1.5\n")
    flags = "--relax", "--tolerance", "1e-4", "--gap", "1e-3"
    assert (
        cli("certify", "examples/crates.lp", "a.txt", *flags, "--bundle", "audit").returncode == 0
    )
    assert "--relax --tolerance 0.0001" in audit(python).stdout
    assert (audit(python).returncode, audit(python, "--tolerance", "1e-6").returncode) == (0, 1)


@pytest.mark.parametrize("model", ["diet", "crates", "overbooked"])
def test_solve_makes_one_too(cli, python, model):
    assert cli("solve", f"examples/{model}.lp", "--bundle", "audit").returncode == 0
    assert audit(python).returncode == 0


def test_a_model_and_an_answer_that_have_no_files_get_some(workdir, python):
    lp = exactlp.ModelBuilder()
    x = lp.variable("two words", integer=True, cost=-1)
    lp.add(3 * x <= 7, name="a\trow")
    with pytest.warns(UserWarning, match="cannot hold every name"):
        exactlp.bundle(exactlp.certify(lp.build(), {"two words": 2}, widen=1e-9), "audit")
    assert audit(python).returncode == 0
    assert json.loads(Path("audit/answer.json").read_text()) == {"primal": {"two words": "2"}}


def test_only_an_earlier_bundle_is_replaced(cli):
    for _ in range(2):
        assert cli("certify", *DIET, "--bundle", "audit").returncode == 0
    Path("audit/notes.txt").write_text("mine")
    done = cli("certify", *DIET, "--bundle", "audit")
    assert (done.returncode, "not those of an earlier bundle" in done.stderr) == (2, True)
    assert Path("audit/notes.txt").read_text() == "mine"
    assert cli("certify", *DIET, "--bundle", "new", "-o", "new/c.json").returncode == 2
    assert sorted(path.name for path in Path().iterdir()) == ["audit", "examples"]
