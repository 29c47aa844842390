"""A search that is stopped leaves its best point and a checked bound."""

import itertools
import re

import pytest

import exactlp
from certificates.rational import Rational
from exactlp import watch
from exactlp.mip import entry, search, strategy
from exactlp.mip.pace import Pace
from exactlp.mip.writing import Writer
from exactlp.watch import LimitReached, Watch
from tests import integer_models as models
from tests.mip.parts import solved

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


def test_a_time_limit_ends_the_search(monkeypatch):
    """The clock stands still until the search has a point."""
    now, review = [0.0], strategy.Strategy._review

    def reviewed(self):
        now[0] = 100.0 * (self.context.incumbent.point is not None)
        review(self)

    monkeypatch.setattr(watch, "monotonic", lambda: now[0])
    monkeypatch.setattr(strategy.Strategy, "_review", reviewed)
    result = solved(HARD, time_limit=100)
    assert_stopped_with_a_proof(result)
    assert not result.interrupted


def test_less_time_for_the_check_gives_a_shorter_proof_of_a_weaker_bound(monkeypatch):
    model, results = models.knapsack(22, 3), []
    for work in 0, 2000, 1e9:
        monkeypatch.setattr(strategy.Strategy, "affordable", lambda *_, work=work: work)
        results.append(solved(model))
    assert results[0].bound > results[1].bound > results[2].bound == results[0].objective
    assert results[0].verdict.tree.leaves < results[1].verdict.tree.leaves


def test_a_check_that_runs_late_falls_back_on_a_weaker_bound(monkeypatch):
    model, bounds = models.knapsack(22, 3), []
    for work in 0, 1e5:
        late = lambda program, root, *_, work=work: Writer(program, root, work, lambda: True)  # noqa: E731
        monkeypatch.setattr(entry, "Writer", late)
        bounds.append((result := solved(model)).bound)
    assert bounds[0] > bounds[1] > result.objective


def test_no_time_at_all_gives_no_claim():
    result = exactlp.solve(HARD, time_limit=0)
    assert (result.status, result.certificate, result.primal) == ("limit", None, None)


@pytest.mark.parametrize("model", [models.job_shop(3, 3), models.lot_sizing(3, 5)])
def test_wherever_the_search_is_stopped_what_it_claims_is_true(model, monkeypatch):
    optimum, statuses = solved(model).objective, set()
    for allowed in (int(1.9**k) for k in range(16)):
        ticks = itertools.count()

        def tick(self, detail="", ticks=ticks, allowed=allowed):
            if next(ticks) >= allowed:
                raise LimitReached

        monkeypatch.setattr(Pace, "tick", tick)
        result = exactlp.solve(model)
        assert result.bound is None or result.bound <= optimum
        assert result.objective is None or result.objective >= optimum
        statuses.add(result.certificate and result.certificate.status)
        if result.settled:
            break
    assert statuses == {None, "bound", "optimal"}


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


def test_a_failure_in_the_search_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(strategy.Strategy, "run", lambda self: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        exactlp.solve(HARD)
