"""What is kept when the work ends before the optimum is known."""

import json
from contextlib import contextmanager

import pytest

import exactlp
from exactlp.inputs import answers_of
from exactlp.verification.deviations import Standard
from exactlp.verification.judging import judge
from exactlp.verification.truth import is_dear
from exactlp.watch import Watch

TEXT = "max 3 a + 2 b \n st \n cap: a + b <= 5 \n lim: 2 a <= 5 \n"
PLAN = exactlp.parse(TEXT)


@pytest.mark.parametrize("model", [PLAN, exactlp.parse(TEXT + "general \n a")])
def test_one_pass_over_the_point_needs_no_time(model):
    assert exactlp.verify(model, [3, 2], time_limit=0).violations[0].name == "lim"
    assert exactlp.verify(model, [3, 2], time_limit=0).verdict == "refuted"
    assert exactlp.verify(model, {"x": [2, 2], "objective": 11}, time_limit=0).verdict == "refuted"
    judgement = exactlp.verify(model, [2, 2], time_limit=0)
    assert (judgement.verdict, judgement.point_feasible) == ("limit", True)
    assert "exactly feasible" in str(judgement) and "certify" in str(judgement)


def test_the_gap_so_far_of_a_linear_program():
    judgement = exactlp.verify(PLAN, [2, 2], time_limit=0)
    assert (judgement.status, judgement.objective) == ("limit", None)
    assert 12.5 <= judgement.bound < 12.501 and judgement.gap == judgement.bound - 10
    assert judgement.floats.relative_gap == pytest.approx(0.25, rel=1e-3)


def test_the_command_reads_its_files_whatever_the_limit(cli, workdir):
    (workdir / "m.lp").write_text(TEXT + "end\n")
    for text, code, feasible in (("a 3\nb 2\n", 1, False), ("a 2\nb 2\n", 3, True)):
        (workdir / "x.txt").write_text(text)
        done = cli("verify", "m.lp", "x.txt", "--time-limit", 0, "--json")
        assert (done.returncode, json.loads(done.stdout)["point_feasible"]) == (code, feasible)


@pytest.mark.parametrize("stop", [KeyboardInterrupt, MemoryError])
@pytest.mark.parametrize(("point", "verdict"), [([2, 2], "limit"), ([3, 2], "refuted")])
def test_ctrl_c_and_the_end_of_memory(stop, point, verdict):
    @contextmanager
    def stopping(model, feasible):
        assert feasible == (verdict == "limit")
        yield
        raise stop

    answers = answers_of(PLAN, point, None, None, "decimal")
    judgement = judge(PLAN, answers, Standard.of(None, None), Watch(), "decimal", stopping)
    assert (judgement.verdict, judgement.status) == (verdict, "limit")
    assert judgement.result.interrupted == (stop is KeyboardInterrupt)
    assert ("the memory ran out" in str(judgement)) == (stop is MemoryError)


@pytest.mark.parametrize(("entry", "dear"), [("0.123456789012345", True), ("2", False)])
def test_many_long_entries_make_the_optimum_dear(entry, dear):
    rows = "".join(f"x{i} + {entry} x{i + 1} >= 1\n" for i in range(5000))
    assert is_dear(exactlp.parse(f"min x0 \n st \n {rows}")) == dear


def test_python_is_advised_only_of_a_dear_model(caplog):
    exactlp.verify(PLAN, [2, 2])
    assert not caplog.records
    rows = "".join(f"x{i} + 0.123456789012345 x{i + 1} >= 0\n" for i in range(5000))
    assert exactlp.verify(exactlp.parse(f"min x0 \n st \n {rows}"), [0] * 5001)
    assert "exactlp.certify proves a gap" in caplog.text


def test_the_gap_so_far_has_a_certificate_and_a_report(cli, workdir):
    (workdir / "m.lp").write_text(TEXT + "end\n")
    (workdir / "x.txt").write_text("a 2\nb 2\n")
    done = cli("verify", "m.lp", "x.txt", "--time-limit", 0, "-o", "c.json", "--report", "r.txt")
    verdict = exactlp.check("m.lp", "c.json")
    assert (done.returncode, verdict.valid, verdict.status) == (3, True, "answer")
    assert verdict.objective == 10 and 12.5 <= verdict.bound < 12.501
    assert "UNDECIDED" in (workdir / "r.txt").read_text()


def test_the_gap_so_far_does_not_hide_a_false_objective():
    judgement = exactlp.verify(PLAN, {"x": [2, 2], "objective": 11}, time_limit=0)
    assert exactlp.check(judgement).valid and judgement.objective is None
    assert "REFUTED" in str(exactlp.report(judgement))


def test_the_gap_so_far_of_a_point_with_few_digits(workdir):
    (workdir / "x.txt").write_text("x 0.3333\n")
    judgement = exactlp.verify(exactlp.parse("min x \n st \n 3 x >= 1"), "x.txt", time_limit=0)
    assert judgement.verdict == "limit" and exactlp.check(judgement).valid
    assert not exactlp.check(judgement.model, judgement.so_far.certificate).valid
    assert exactlp.check(judgement.model, judgement.so_far.certificate, tolerance="0.0002").valid
    assert "--tolerance 0.0002" in str(judgement)
