"""A search that is stopped leaves its best point and a checked bound."""

import random
import re
import tempfile
import threading
from math import inf

import pytest

import exactlp
from certificates.integer import proof
from certificates.integer.spool import Spool
from certificates.rational import Rational
from exactlp.mip import branch_and_cut, entry, search
from exactlp.mip.deadline import Deadline
from exactlp.mip.proof.writing import ProofWriter
from exactlp.mip.relaxation import dual_store
from exactlp.watch import Watch
from tests import integer_models as models
from tests.mip.awkward import KINDS
from tests.mip.parts import lp, searched, solved

HARD = models.knapsack(120, 12)  # it would take hours


def assert_stopped_with_a_proof(result):
    assert (result.status, result.certificate.status) == ("limit", "bound")
    assert exactlp.check(result).valid
    relaxation = exactlp.solve(result.model, relax=True).objective
    assert 0.9 * relaxation < result.objective < result.bound <= relaxation


def test_a_gap_ends_the_search():
    result = solved(HARD, gap="0.02")
    assert_stopped_with_a_proof(result)
    assert result.relative_gap <= Rational(2, 100)


@pytest.mark.parametrize("gap", ["0.001", "0.1", "5"])
def test_the_optimum_lies_within_any_gap(gap):
    model = models.job_shop(3, 3)
    result = solved(model, gap=gap)
    assert result.bound <= solved(model).objective <= result.objective
    assert result.relative_gap <= Rational(gap)


def test_the_caller_may_have_had_enough():
    assert_stopped_with_a_proof(search(HARD, Watch(), enough=lambda value, bound: bool(value)))


def test_a_time_limit_ends_the_search():
    clock = Countdown(inf, 0.0)

    def enough(value, bound):  # the time is up once there is a point
        clock.count = inf if value is None else 0

    result = search(HARD, clock, enough=enough)
    assert_stopped_with_a_proof(result)
    assert not result.interrupted


def test_less_time_for_the_check_gives_a_shorter_proof_of_a_weaker_bound(monkeypatch):
    model, results = models.knapsack(22, 3), []
    for work in 0, 2000, 1e9:
        monkeypatch.setattr(branch_and_cut.BranchAndCut, "affordable", lambda *_, work=work: work)
        results.append(solved(model))
    assert results[0].bound > results[1].bound > results[2].bound == results[0].objective
    assert results[0].verdict.tree.leaves < results[1].verdict.tree.leaves


def test_a_check_that_runs_late_falls_back_on_a_weaker_bound(monkeypatch):
    model, bounds = models.knapsack(22, 3), []
    for work in 0, 1e5:
        late = lambda program, root, *_, work=work: ProofWriter(program, root, work, lambda: True)  # noqa: E731
        monkeypatch.setattr(entry, "ProofWriter", late)
        bounds.append((result := solved(model)).bound)
    assert bounds[0] > bounds[1] > result.objective


def test_no_time_at_all_gives_no_claim():
    result = exactlp.solve(HARD, time_limit=0)
    assert (result.status, result.certificate, result.primal) == ("limit", None, None)


class Countdown(Watch):
    """Runs out once it is asked so many times. It then leaves time for the check, or none."""

    def __init__(self, count, afterwards):
        super().__init__()
        self.count, self.afterwards = count, afterwards

    def remaining(self):
        self.count -= 1
        return None if self.count >= 0 else 0.0 if self.count == -1 else self.afterwards


def stopped_everywhere(model, counts):
    """The status of each certificate. All are valid, and no two of them contradict each other."""
    results = []
    for count in counts:
        results.append(result := search(model, Countdown(count, [None, 0.0][count % 3 == 0])))
        assert result.certificate is None or exactlp.check(result).valid
        if result.settled:
            break
    values = [model.sign * r.objective for r in results if r.objective is not None]
    bounds = [model.sign * r.bound for r in results if r.bound is not None]
    assert max(bounds, default=-inf) <= min(values, default=inf)
    assert not (values and results[-1].status == "infeasible")
    assert not (bounds and results[-1].status == "unbounded")
    return {result.certificate and result.certificate.status for result in results}


@pytest.mark.parametrize("model", [models.job_shop(3, 3), models.lot_sizing(3, 5)])
def test_wherever_the_search_is_stopped_what_it_claims_is_true(model):
    statuses = stopped_everywhere(model, (int(1.9**k) for k in range(18)))
    assert statuses == {None, "bound", "optimal"}


@pytest.mark.parametrize("seed", range(6))
def test_awkward_models_are_stopped_at_every_count(seed):
    stopped_everywhere(lp(KINDS["decimal_equations"](random.Random(seed))), range(40))


@pytest.mark.long
@pytest.mark.parametrize("kind", KINDS)
def test_each_awkward_kind_is_stopped_at_every_count(kind):
    counts = [*range(100), *(int(100 * 1.3**k) for k in range(16))]
    for seed in range(40 if kind == "decimal_equations" else 3):
        stopped_everywhere(lp(KINDS[kind](random.Random(seed))), counts)


def test_a_stopped_search_for_any_point_claims_no_bound():
    rows = "1.0000001 x - 3.1415926535897 y + 0.7777777777777 z = 0.123456789012"
    model = lp(f"max x st {rows} general x y z")
    assert stopped_everywhere(model, range(30)) <= {None, "unbounded"}


def test_the_check_is_left_only_a_part_of_the_time():
    deadline = Deadline(Watch(1000))
    deadline.reserve(10**6, 0.3)
    assert deadline.remaining() > 600


def test_bounds_that_no_leaf_uses_are_left_out_of_the_proof():
    names = [f"x{j}" for j in range(200)]
    costs = " + ".join(f"{j + 1} {name}" for j, name in enumerate(names))
    total = " + ".join(names)
    model = f"min {costs} st {total} <= 30 \n {total} >= 5 general {' '.join(names)}"
    result = searched(model, off={"dominated"})
    assert (result.objective, result.verdict.tree.lemmas) == (5, 0)


@pytest.mark.parametrize("module", [dual_store, proof])
def test_with_no_room_for_the_proof_the_point_is_kept(module, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    monkeypatch.setattr(module, "Spool", lambda buffer: Spool(0, spare=20_000))
    monkeypatch.setattr(proof, "_BLOCK", 100)
    result = search(models.knapsack(30, 3), Watch())
    assert result.status == "limit" and result.objective > 0
    assert "set TMPDIR" in result.cautions[0]


def test_ctrl_c_ends_the_search_and_progress_tells_how_it_stands():
    seen = []

    def progress(phase, detail):
        seen.append((phase, detail))
        if phase == "searching" and "gap" in detail:
            raise KeyboardInterrupt

    result = solved(HARD, progress=progress)
    assert result.interrupted
    assert_stopped_with_a_proof(result)
    assert seen[-1][0] == "checking"
    assert re.fullmatch(r"[\d,]+ nodes, best \d+, bound \d+, gap [\d.]+%", seen[-1][1])


def test_a_second_ctrl_c_gives_up_the_proof_and_keeps_the_point():
    def progress(phase, detail):
        if "gap" in detail:
            raise KeyboardInterrupt

    result = exactlp.solve(HARD, progress=progress)
    assert (result.status, result.interrupted, result.certificate) == ("limit", True, None)
    assert result.objective > 0


def test_one_search_after_another_uses_the_same_thread():
    threads = set()
    for _ in range(3):
        search(HARD, Watch(), enough=lambda *_: threads.add(threading.current_thread()) or True)
    assert len(threads) == 1


def test_a_failure_in_the_search_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        search(HARD, Watch(), enough=lambda value, bound: 1 / 0)
