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


def test_a_mip_start_is_completed_or_its_conflict_is_named(tmp_path):
    model = exactlp.parse("min x + 9 y \n st \n need: x >= 1 \n link: x - 5 y <= 0 \n binary \n y")
    path = tmp_path / "start.mst"
    path.write_text("# MIP start\ny 1\n")
    assert exactlp.verify(model, path, time_limit=0).point_objective == 10
    path.write_text("# MIP start\ny 0\n")
    conflict = 'the rows "need" and "link" miss balance by 1'
    assert conflict in str(exactlp.verify(model, path, time_limit=0))
    assert conflict in exactlp.certify(model, path).reasons[0]
