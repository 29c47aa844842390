"""`exactlp report`, and `exactlp solve` with `--trace` or a `.vipr` file."""

import json
import shlex
from pathlib import Path

import pytest

from tests.reports.reading import words

DIET, WORKSHOP, CERTIFICATE = "examples/diet.lp", "examples/workshop.lp", "examples/diet.cert.json"


def test_a_report_is_written(cli):
    done = cli("report", DIET, CERTIFICATE, "-o", "diet.html")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.endswith("VALID    optimal, objective 17679/3784\nreport   diet.html\n")
    assert "17679/3784" in Path("diet.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("format", "start"), [("text", "diet.lp\n"), ("markdown", "# diet.lp"), ("html", "<!DOCTYPE")]
)
def test_without_a_file_it_is_printed(cli, format, start):
    assert cli("report", DIET, "--format", format).stdout.startswith(start)
    assert json.loads(cli("report", DIET, "--format", format, "--json").stdout)["text"].startswith(
        start
    )


def test_json(cli):
    data = json.loads(cli("report", "--json", DIET, "-o", "diet.md").stdout)
    wanted = {"valid": True, "objective": "17679/3784", "report": "diet.md", "format": "markdown"}
    assert {key: data[key] for key in wanted} == wanted


def test_a_failing_certificate_gets_a_report_and_exit_1(cli):
    Path("bad.json").write_text(Path(CERTIFICATE).read_text().replace("260/129", "2"))
    done = cli("report", DIET, "bad.json", "-o", "bad.txt")
    assert done.returncode == 1 and "INVALID  primal feasibility" in done.stdout
    assert "NOT PROVED" in Path("bad.txt").read_text(encoding="utf-8")
    done = cli("report", DIET, "bad.json", "-o", "bad.vipr")
    assert done.returncode == 1 and "INVALID" in done.stdout and not Path("bad.vipr").exists()


def test_the_commands_at_the_end_check_it_again(cli, python):
    Path("-my model.lp").write_text(
        "min x + 1e12000 y\nst\n 2 x <= 3\n y <= 0\ngenerals\n x\nEnd\n"
    )
    flags = ["--relax", "--sense", "max", "--max-exponent", "20000"]
    text = cli("report", "./-my model.lp", *flags).stdout
    assert "LP relaxation" in text and "as --sense asked" in text
    solving, checking = map(shlex.split, text.splitlines()[-2:])
    assert cli(*solving[1:]).returncode == 0
    assert python(*checking[1:]).stdout.endswith("VALID    optimal, objective 3/2\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((DIET, "-o", "a.docx"), "must end in one of .txt, .md, .html, .tex, .vipr"),
        ((DIET, "nowhere.json", "-o", "a.html"), "nowhere.json"),
        ((DIET, CERTIFICATE, "-o", CERTIFICATE), "also an input"),
        ((DIET, CERTIFICATE, "--sense", "max", "-o", "a.html"), "without --sense max"),
        ((DIET, "--lines", "0"), "at least 1 line"),
    ],
)
def test_bad_input_writes_nothing(cli, workdir, arguments, message):
    done = cli("report", *arguments)
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr
    assert [file.name for file in workdir.iterdir()] == ["examples"]


def test_the_time_limit(cli):
    assert cli("report", DIET, "-o", "a.html", "--time-limit", "0").returncode == 3
    assert not Path("a.html").exists()


def test_a_trace_goes_into_a_report(cli):
    assert "Pivot 3." in cli("report", "--trace", WORKSHOP).stdout
    assert "Basis" in cli("report", DIET, CERTIFICATE, "--tableau").stdout


@pytest.mark.parametrize("method", ["auto", "lexicographic", "bland", "dantzig"])
def test_trace_is_a_bare_flag_anywhere(cli, method):
    first = cli("solve", "--trace", DIET, "--method", method)
    assert first.stdout == cli("solve", "--method", method, DIET, "--trace").stdout
    assert first.returncode == 0 and "Phase 1." in first.stdout
    assert first.stdout.endswith(cli("solve", DIET, "--method", method).stdout)

    data = json.loads(cli("solve", "--json", "--trace", DIET, "--method", method).stdout)
    assert data["pivots"] == first.stdout.count("\nPivot ") == data["trace"][-1]["pivots"]
    assert data["trace"][-1]["objective"]["constant"][0] == data["objective"]


def test_a_model_too_large_to_trace(cli):
    Path("wide.lp").write_text(f"min {' + '.join(f'x{j}' for j in range(99))}\nEnd\n")
    done = cli("solve", "wide.lp", "--trace", "-o", "wide.json")
    assert done.returncode == 2 and "too large to trace" in done.stderr
    assert not Path("wide.json").exists()


def test_a_terminal_without_our_symbols_gets_ascii(python):
    done = python("-m", "exactlp", "solve", WORKSHOP, "--trace", env={"PYTHONIOENCODING": "ascii"})
    assert "s1 = 22 + e1 - 4 tables - chairs" in words(done.stdout)


def test_solve_writes_vipr_and_states_the_constant(cli):
    Path("m.lp").write_text("max x + 5\nst\n 2 x <= 3\nEnd\n")
    done = cli("solve", "m.lp", "-o", "m.VIPR")
    assert done.returncode == 0 and "add 5 to the values" in done.stderr
    assert "\nRTP range 3/2 3/2\n" in Path("m.VIPR").read_text()
    assert cli("report", "m.lp", "--format", "vipr").stdout == Path("m.VIPR").read_text()


@pytest.mark.parametrize("command", ["solve", "report"])
def test_vipr_cannot_claim_unboundedness(cli, command):
    Path("m.lp").write_text("max x\nEnd\n")
    Path("m.vipr").write_text("kept")
    done = cli(command, "m.lp", "-o", "m.vipr")
    assert done.returncode == 2 and "unbounded" in done.stderr
    assert Path("m.vipr").read_text() == "kept"


def test_a_plain_solve_imports_no_reports(python):
    imports = python("-X", "importtime", "-m", "exactlp", "solve", DIET, "-o", "a.json").stderr
    assert "exactlp.solver" in imports
    assert not any(name in imports for name in ("exactlp.reports", "jinja2", "rich"))
