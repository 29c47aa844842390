"""What a stopped run has proved never replaces more in silence."""

from pathlib import Path

import pytest

import exactlp
from exactlp.mip import search
from exactlp.watch import Watch

MODEL = "max 5 x + 4 y\nst\n a: 6 x + 4 y <= 25\n b: x + 2 y <= 6\ngeneral\n x y\nend\n"


@pytest.fixture
def stopped(workdir):
    Path("m.lp").write_text(MODEL)
    result = search(exactlp.read("m.lp"), Watch(), target=exactlp.rational(25))
    assert result.certificate.kind == "integer-bound"
    return result


def test_a_finished_certificate_is_kept(stopped):
    exactlp.solve("m.lp").save("c.json")
    with pytest.warns(UserWarning, match="c.json is kept as it was"):
        stopped.save("c.json")
    assert exactlp.load("c.json").status == "optimal"


@pytest.mark.parametrize("other", [MODEL.replace("25", "30"), None])
def test_any_other_file_is_replaced(stopped, other):
    Path("c.json").write_text(exactlp.solve(exactlp.parse(other)).proof.dumps() if other else "{")
    stopped.save("c.json")
    assert exactlp.load("c.json") == stopped.certificate


def test_an_export_is_replaced_with_a_warning(stopped):
    exactlp.solve("m.lp").save("c.lean")
    with pytest.warns(UserWarning, match="c.lean was replaced"):
        stopped.save("c.lean")


def test_the_command_says_that_it_kept_the_file(cli):
    cli("solve", "examples/knapsack.lp", "-o", "c.json")
    before = Path("c.json").read_bytes()
    done = cli("solve", "examples/knapsack.lp", "-o", "c.json", "--gap", "0.9")
    assert "status       limit" in done.stdout
    assert "c.json is kept as it was" in done.stderr
    assert Path("c.json").read_bytes() == before
