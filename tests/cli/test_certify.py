import json
from pathlib import Path

import pytest

import exactlp

DIET = "examples/diet.lp", "examples/diet.sol"


def test_a_certified_answer_and_its_files(cli):
    done = cli("certify", *DIET, "-o", "c.json", "--report", "r.txt", "--json")
    data = json.loads(done.stdout)
    assert (done.returncode, data["verdict"], data["violation"]) == (0, "certified", "0")
    checked = json.loads(cli("check", DIET[0], "c.json", "--json").stdout)
    for key in "objective", "bound", "relative_gap", "violation":
        assert checked[key] == data[key]
    first = Path("r.txt").read_text().partition("The answer\n=")[0]
    assert "CERTIFIED: The answer is exactly feasible, and within" in first
    assert data["sha256"] in first


def test_a_broken_point_gets_a_report_and_no_certificate(cli):
    done = cli(
        "certify", "examples/factory.lp", "examples/factory.sol", "-o", "c.json", "--report", "r.md"
    )
    assert (done.returncode, Path("c.json").exists()) == (1, False)
    assert "c.json is not written" in done.stderr
    assert "The answer is not feasible" in Path("r.md").read_text()


def test_at_a_limit_what_is_proved_is_written_but_replaces_nothing_better(cli):
    done = cli("certify", *DIET, "-o", "c.json", "--time-limit", 0)
    assert (done.returncode, exactlp.check(DIET[0], "c.json").bound) == (3, None)
    cli("certify", *DIET, "-o", "c.json")
    assert "is kept" in cli("certify", *DIET, "-o", "c.json", "--time-limit", 0).stderr
    assert exactlp.check(DIET[0], "c.json").bound is not None


@pytest.mark.parametrize("command", ["certify", "verify"])
def test_the_report_on_a_false_infeasible_shows_the_point_first(cli, command):
    Path("a.json").write_text('{"status": "infeasible"}')
    assert cli(command, "examples/crates.lp", "a.json", "--report", "r.txt").returncode == 1
    lines = Path("r.txt").read_text().splitlines()
    assert "every row and bound holds at large = 4" in lines[1]
    assert lines[[line[:3] for line in lines].index("===") - 1] == "A feasible point"


@pytest.mark.parametrize("format", ["text", "markdown", "html", "latex"])
@pytest.mark.parametrize(
    ("point", "word"), [([4, 0], "certified"), ([3, 1], "a better point"), ([9, 9], "not feasible")]
)
def test_every_format_reports_every_verdict(point, word, format):
    found = exactlp.certify("examples/crates.lp", point)
    assert word in getattr(exactlp.report(found), format)().lower()


def test_a_stored_certificate_is_reported_under_the_readers_own_tolerance(cli):
    Path("a.txt").write_text("tables 3.6001\nchairs 5.8\n")
    model, loose = "examples/workshop.lp", ("--tolerance", "1e-4")
    assert cli("certify", model, "a.txt").returncode == 1
    assert cli("certify", model, "a.txt", "-o", "c.json", *loose).returncode == 0
    assert cli("report", model, "c.json").returncode == 1
    assert "c.json --tolerance 0.0001" in cli("report", model, "c.json", *loose).stdout


def test_a_batch_certifies(cli):
    pairs = [f"examples/{name}.lp" for name in ("diet", "factory")]
    solutions = [word for path in pairs for word in ("--solutions", path[:-2] + "sol")]
    done = cli("batch", *pairs, *solutions, "--certify", "-o", "out", "--json", "--csv", "t.csv")
    records = {record["name"]: record for record in map(json.loads, done.stdout.splitlines())}
    assert (records["diet"]["verdict"], records["factory"]["verdict"]) == ("certified", "refuted")
    assert (done.returncode, records["factory"]["certificate"]) == (1, None)
    assert exactlp.check(pairs[0], records["diet"]["certificate"]).status == "answer"
    assert cli("batch", pairs[0], "--certify", "-o", "out").returncode == 2
