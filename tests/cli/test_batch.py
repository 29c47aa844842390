import csv
import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from tests.batching.batches import CLASH, endless, has_ended, needs_signals, put, third_of, until
from tests.shared_data import SHARED, needs_shared, table


def test_a_line_for_each_model_and_the_totals(cli):
    put("in/a.lp", third_of(1))
    put("in/b.lp", CLASH)
    done = cli("batch", "in", "-o", "out", "--jobs", 1, "--csv", "out/all.csv")
    first, second, totals = done.stdout.splitlines()
    assert (done.returncode, done.stderr) == (0, "")
    assert first.split()[:3] == ["a", "optimal", "0.333333333333"]
    assert second.split()[:2] == ["b", "infeasible"]
    assert totals == "2 models: 1 infeasible, 1 optimal"
    rows = csv.DictReader(Path("out/all.csv").read_text().splitlines())
    assert [row["certificate"] for row in rows] == ["out/a.cert.json", "out/b.cert.json"]
    assert cli("check", "in/a.lp", "out/a.cert.json").returncode == 0
    assert "(2 already there, and checked again)" in cli("batch", "in", "-o", "out").stdout


def test_json_lines_are_all_that_standard_output_holds(cli):
    paths = put("a.lp", third_of(1)), put("bad\x1b.lp", "min x\nst\n c: x >=\nend\n")
    done = cli("batch", *paths, "-o", "out", "--json", "-j", 1)
    good, bad = map(json.loads, done.stdout.splitlines())
    assert (good["model"], good["status"], good["objective"]) == ("a.lp", "optimal", "1/3")
    assert (bad["model"], bad["status"], bad["objective"]) == (paths[1], "error", None)
    assert done.returncode == 2
    assert done.stderr.startswith("bad\\x1b.lp:3: ")


def test_the_exit_status_is_that_of_the_worst_line(cli):
    put("a.lp", third_of(3))
    put("right/a.sol", "x 1\n")
    put("wrong/a.sol", "x 2\n")
    start = "batch", "a.lp", "-o", "out", "-j", 1
    assert cli(*start, "--time-limit", 0).returncode == 3
    assert cli(*start, "--solutions", "right").returncode == 0
    done = cli(*start, "--solutions", "right", "--solutions", "wrong")
    assert done.returncode == 1
    assert 'wrong/a.sol: refuted: row "cap"' in done.stdout
    assert cli(*start, "--solutions", "wrong", "missing.lp").returncode == 2


@pytest.mark.parametrize(
    ("flags", "message"),
    [(["--csv", "a.lp"], "also an input"), (["--csv", "no/a.csv"], "folder does not exist")],
)
def test_a_table_that_cannot_be_written_is_refused_first(flags, message, cli):
    done = cli("batch", put("a.lp", CLASH), "-o", "out", *flags)
    assert (done.returncode, done.stdout, Path("a.lp").read_text()) == (2, "", CLASH)
    assert message in done.stderr


@needs_signals
@pytest.mark.parametrize(
    ("send", "name", "status"),
    [("killpg", "SIGINT", 130), ("kill", "SIGTERM", 130), ("kill", "SIGKILL", -9)],
)
def test_stopping_leaves_no_process_and_no_part_of_a_file(send, name, status, workdir):
    psutil = pytest.importorskip("psutil")
    os.mkdir("scratch")
    paths = put("slow.lp", endless()), put("a.lp", CLASH)
    command = [sys.executable, "-m", "exactlp", "batch", *paths, "-o", "out", "-j", "2"]
    with subprocess.Popen(
        [*command, "--method", "dantzig"],
        env={**os.environ, "TMPDIR": str(workdir / "scratch")},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert process.stdout.readline().startswith("a ")
            until(lambda: list(workdir.glob("scratch/*/model/slow.lp")))
            children = [child.pid for child in psutil.Process(process.pid).children()]
            getattr(os, send)(process.pid, getattr(signal, name))
            assert process.wait(60) == status
        finally:
            process.kill()
        assert "Traceback" not in process.stderr.read()
    if name == "SIGKILL":  # it had no chance to wait for them
        until(lambda: all(map(has_ended, children)))
    assert children
    assert all(map(has_ended, children))
    assert (os.listdir("out"), os.listdir("scratch")) == (["a.cert.json"], [])


@needs_signals
def test_a_terminal_shows_a_bar_and_json_still_goes_to_its_pipe(python):
    ours, theirs = os.openpty()
    command = "-m", "exactlp", "batch", "examples/diet.lp", "-o", "out", "--json"
    done = python(*command, stdout=subprocess.PIPE, stderr=theirs, env={"TERM": "xterm"})
    os.close(theirs)
    shown = b""
    with open(ours, "rb", buffering=0) as terminal, suppress(OSError):
        while chunk := terminal.read(4096):
            shown += chunk
    assert json.loads(done.stdout)["status"] == "optimal"
    assert b"1/1" in shown


@needs_shared
def test_the_shared_cases_get_their_expected_answers(cli):
    done = cli("batch", SHARED / "cases", "-o", "out", "--json")
    found = {Path(r["model"]).name: r for r in map(json.loads, done.stdout.splitlines())}
    assert done.returncode == 0
    for row in table("cases/expected.tsv"):
        assert found[row["file"]]["status"] == row["status"]
        assert row["status"] != "optimal" or found[row["file"]]["objective"] == row["objective"]
