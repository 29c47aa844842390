"""What a run says of itself: that it stopped, and its gap, cutoff, sense and lazy constraints."""

from dataclasses import replace

import pytest

import exactlp
from exactlp import InputError, verify
from exactlp.answers.answer import RunSettings
from exactlp.answers.given import answer_of

TEXT = "max 5 a + 4 b + 3 c \n st \n room: 4 a + 3 b + 2 c <= 5 \n"
PACK = exactlp.parse(TEXT + "binary \n a b c")  # the optimum is 7
LINEAR = exactlp.parse(TEXT + "bounds \n a <= 1 \n b <= 1 \n c <= 1")  # and so is this one
both = pytest.mark.parametrize("model", [PACK, LINEAR], ids=["integer", "linear"])


def run(model, data, **settings):
    return replace(answer_of(model, data), settings=RunSettings(**settings))


@both
def test_a_stopped_run_is_judged_for_what_it_states(model):
    stopped = {"status": "time limit", "x": [1, 0, 0], "objective": 5, "bound": 8}
    judgement = verify(model, stopped)
    assert (judgement.verdict, judgement.claimed, judgement.point_gap) == ("exact", "feasible", 2)
    assert "no point is better by more than 2 (40%)" in str(judgement)
    for change, check in (
        ({"x": [1, 1, 0], "objective": 9}, "primal feasibility"),
        ({"objective": 6}, "stated objective"),
        ({"bound": 6}, "stated bound"),
    ):
        assert verify(model, stopped | change).violations[0].check == check
        assert verify(model, stopped | change).verdict == "refuted"
    assert verify(model, {"status": "time limit", "bound": 7})
    assert verify(model, {"status": "time limit", "bound": 6}).verdict == "refuted"


def test_no_bound_holds_for_an_unbounded_model():
    model, stopped = exactlp.parse("max x \n st \n x >= 1"), {"status": "stopped", "x": [2]}
    assert verify(model, stopped) and not verify(model, stopped | {"bound": 9})


@pytest.mark.parametrize(
    "status",
    ["terminated successfully", "optmal", "optimal in time", "error", "no solution in time"],
)
def test_unknown_words_and_failures_get_no_verdict(status):
    with pytest.raises(InputError, match=r"claims nothing.*exactly feasible, with the value 5"):
        verify(PACK, {"status": status, "x": [1, 0, 0]})


def test_a_run_is_held_to_its_own_gap_unless_the_caller_gives_one():
    for settings in ({"gap": 0.5}, {"absolute_gap": 2}):
        answer = run(PACK, [1, 0, 0], **settings)
        assert verify(PACK, answer) and "gap of" in verify(PACK, answer).notes[0]
        assert not verify(PACK, answer, gap="1e-4")
    assert not verify(PACK, run(PACK, [1, 0, 0], gap=0.3, absolute_gap=1.9))
    assert not verify(PACK, run(PACK, [1, 0, 0], gap=float("inf")))
    assert not verify(LINEAR, run(LINEAR, [1, 0, 0], gap=0.5))


def test_a_file_that_tells_of_its_gap(judged):
    text = "Optimal (within gap tolerance) - objective value 5\n 0 a 1 5\n 1 b 0 4\n 2 c 0 3\n"
    judgement = judged(TEXT + "binary \n a b c", text)
    assert not judgement and "--gap" in str(judgement)
    assert "gap of 0.6" in str(verify(PACK, {"x": [1, 0, 0], "bound": 8}))


@both
@pytest.mark.parametrize("status", ["infeasible", "infeasible or unbounded"])
def test_infeasible_under_a_cutoff(model, status):
    for cutoff, verdict in ((8, "exact"), (7, "exact"), (6, "refuted"), (1e100, "refuted")):
        assert verify(model, run(model, {"status": status}, cutoff=cutoff)).verdict == verdict


def test_scips_objective_limit(judged):
    log = "SCIP Status : problem is solved [infeasible] (objective limit reached)\n"
    assert judged(PACK, "objective value limit set to 8\n" + log).claimed == "cutoff"
    assert not judged(PACK, "objective value limit set to 6\n" + log)
    with pytest.raises(InputError, match="objective limit"):
        judged(PACK, log)
    assert "objective limit" in str(
        judged(PACK, "solution status: infeasible\nobjective value: 0\n")
    )


def test_the_report_of_a_stopped_run_does_not_call_it_right():
    page = str(exactlp.report(verify(PACK, {"status": "time limit", "x": [1, 0, 0]})))
    assert "stopped early" in page and "exactly right" not in page


@both
def test_lazy_constraints_excuse_no_broken_point(model):
    assert verify(model, run(model, [0, 1, 1], lazy=True))
    assert verify(model, run(model, [1, 1, 0], lazy=True)).verdict == "refuted"
    for data in ([1, 0, 0], {"status": "infeasible"}):
        with pytest.raises(InputError, match="lazy constraints"):
            verify(model, run(model, data, lazy=True))


def test_a_run_of_the_relaxation():
    with pytest.raises(InputError, match="--relax"):
        verify(PACK, run(PACK, [0, 1, 1], relaxed=True))
    assert verify(PACK, run(PACK, [0, 1, 1], relaxed=True), relax=True)


def test_the_sense_is_named(judged):
    raw = (
        "c Problem: m\nc Objective: p = 3 (MAXimum)\ns bas 1 1 f f 3\ni 1 u 3 1\nj 1 b 3 0\ne o f\n"
    )
    assert "--sense max" in str(judged("min x \n st \n c: x <= 3", raw))
    assert "--sense" not in str(judged("max x \n st \n c: x <= 3", raw))
    mps = "NAME m\nOBJSENSE\n MAX\nROWS\n N p\n L c\nCOLUMNS\n x p 1 c 1\nRHS\n r c 3\nENDATA\n"
    assert "holds with --sense min" in str(judged(mps, "Optimal - objective value 0\n 0 x 0 1\n"))
    assert "--sense" not in str(judged(mps, "Optimal - objective value 1\n 0 x 1 1\n"))


def test_a_thin_margin_among_short_numbers_names_widen():
    thin = exactlp.parse("max x \n st \n low: x >= 1000 \n high: x <= 999.9999999")
    judgement = verify(thin, {"x": 1000})
    assert (judgement.verdict, judgement.cause) == ("refuted", None)
    assert "with --widen 1e-9 the answer holds" in str(judgement)
    assert verify(thin, {"x": 1000}, widen="1e-9")
    wide = exactlp.parse("max x \n st \n low: x >= 1000 \n high: x <= 999.99")
    assert "widen" not in str(verify(wide, {"objective": 1000}))
