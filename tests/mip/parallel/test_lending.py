"""Several jobs prove what one does, with the same proof however fast each of them is."""

import os
import random
import signal
import subprocess
import sys
from contextlib import ExitStack, nullcontext

import pytest

import exactlp
from exactlp.mip import Parameters, search
from exactlp.mip.relaxation.floats import FloatRelaxation
from exactlp.mip.relaxation.pivoting import packed
from exactlp.watch import Watch
from exactlp.workers import joined, using
from exactlp.workers.process import dismiss
from exactlp.workers.team import Team
from tests import integer_models as models
from tests.batching.batches import has_ended, needs_signals, until
from tests.batching.test_cluster import local_cluster
from tests.mip.awkward import KINDS
from tests.mip.parts import IN_FLOATS, context_of, lp, program_of
from tests.mip.test_stopping import HARD, Countdown, assert_stopped_with_a_proof
from tests.symmetric_models import ramsey
from tests.workers.teams import InProcess, children

#: Lends nodes from the start, a few at a time.
EAGER = {"instalment": 1500, "lending_delay": 0, "loan_work": 3000, "loan_work_per_entry": 0}
EAGER |= {"lattice_size": (0, 0, 0), "off": {"core", "neighbourhood", "whole"}}
KNAPSACK = models.knapsack(22, 3)
OPTIMUM = 10606


def shared(model, team=None, watch=None, options=(), **parameters):
    with nullcontext() if team is None else joined(team):
        tuned = Parameters(**{**EAGER, **parameters})
        result = search(lp(model), watch or Watch(), parameters=tuned, **dict(options))
    assert result.certificate is None or exactlp.check(result).valid
    return result


def lent(result):
    return result.parts["lending"].gain


@pytest.mark.parametrize(
    ("model", "parameters"),
    [
        (KNAPSACK, {}),
        (models.knapsack(12, 3), {"small_size": 10**6, "small_work": 1e99}),
        (models.job_shop(3, 3), {"cutting_work": 0}),
        (models.best_subset(10, 7), {}),
    ],
    ids=["floats", "exact", "continuous", "free"],
)
def test_the_optimum_is_that_of_one_job_and_the_proof_ignores_the_clock(model, parameters):
    early = shared(model, InProcess(3, eager=True), **parameters)
    late = shared(model, InProcess(3), **parameters)
    assert (early.status, early.objective) == ("optimal", shared(model).objective)
    assert early.certificate.dumps() == late.certificate.dumps()
    assert 0 < lent(early) < early.nodes == late.nodes


def test_workers_use_symmetry_too():
    model, parameters = ramsey(9, 3, 4), {"cutting_work": 0}
    alone, result = shared(model, **parameters), shared(model, InProcess(3), **parameters)
    assert (result.status, lent(result) > 0) == ("infeasible", True)
    assert result.nodes < 3 * alone.nodes


@pytest.mark.long
@pytest.mark.parametrize("seed", range(2))
def test_models_of_every_kind(seed):
    for model in [
        *(lp(kind(random.Random(seed))) for kind in KINDS.values()),
        models.crews(12, 150, seed),
        models.colouring(11, 5, seed),
        models.lot_sizing(4, 6, seed),
        models.stable_set(40, seed),
        models.tour(8, seed),
        models.market_split(3, seed),
    ]:
        alone = exactlp.solve(model)
        usual = {"lattice_size": Parameters().lattice_size, "off": set()}
        for parameters in usual, usual | IN_FLOATS:
            result = shared(model, InProcess(2 + seed), **parameters)
            assert (result.status, result.objective) == (alone.status, alone.objective)


def test_a_gap_a_target_or_the_time_leave_a_bound_while_nodes_are_lent():
    stops = [{"gap": exactlp.rational("0.01")}, {"target": OPTIMUM + 50}]
    results = [shared(KNAPSACK, InProcess(2), options=options) for options in stops]
    assert results[0].relative_gap <= stops[0]["gap"]
    assert results[1].bound <= OPTIMUM + 50

    def stopping_at(nodes, clock):
        calls = iter(range(nodes, -99, -1))
        return {"enough": lambda *_: setattr(clock, "count", 3) if next(calls) == 0 else None}

    for turns in 30, 50:
        clock = Countdown(float("inf"), None)
        results.append(shared(KNAPSACK, InProcess(2), clock, stopping_at(turns, clock)))
        assert (results[-1].status, lent(results[-1]) > 0) == ("limit", True)
    assert all(result.bound >= OPTIMUM for result in results)


def test_processes_give_the_same_proof_even_if_one_is_killed():
    expected, killed = shared(KNAPSACK, InProcess(2)), []

    class Unlucky(Team):
        def result(self, task, tick):
            result = super().result(task, tick)
            killed.append(len(killed) == 1 and [child.kill() for child in children()])
            return result

    dismiss()
    assert shared(KNAPSACK, Unlucky(2)).certificate.dumps() == expected.certificate.dumps()
    assert killed[1]
    assert not children()


@pytest.mark.long
def test_a_cluster_gives_the_same_proof_and_may_be_lost(tmp_path):
    expected, said = shared(KNAPSACK, InProcess(2)).certificate.dumps(), []
    with local_cluster(1, str(tmp_path)) as client:
        with using(None, client.scheduler.address, said.extend):  # it has two threads
            assert shared(KNAPSACK).certificate.dumps() == expected
        assert not said
        assert until(lambda: not children())
        team = Team(2, client, worker_wait=0)
        client.cluster.scale(0)
        until(lambda: not client.nthreads())
        assert shared(KNAPSACK, team).certificate.dumps() == expected
        assert team.failure == "the Dask cluster has had no workers for 0 s"


SCRIPT = """
import os, exactlp
print("once", flush=True)
def progress(_phase, detail, said=[]):
    if "," in detail.split(" ")[0] and not said:
        said.append(detail)
        os.write(1, b"a thousand nodes\\n")
result = exactlp.solve("hard.lp", jobs=2, progress=progress)
print(result.interrupted, result.bound > result.objective, exactlp.check(result, jobs=2).valid)
"""


@pytest.mark.long
@needs_signals
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_a_script_without_a_guard_is_stopped_and_leaves_nothing(workdir, ending):
    exactlp.write(HARD, "hard.lp")
    (workdir / "script.py").write_text(SCRIPT)
    (scratch := workdir / "scratch").mkdir()
    script = subprocess.Popen(
        [sys.executable, "script.py"],
        stdout=subprocess.PIPE,
        text=True,
        env={**os.environ, "TMPDIR": str(scratch)},
        start_new_session=True,
    )
    with script, ExitStack() as stack:
        stack.callback(script.kill)
        assert [script.stdout.readline() for _ in range(2)] == ["once\n", "a thousand nodes\n"]
        workers = until(lambda: children(script.pid))
        if ending == "SIGINT":
            os.killpg(script.pid, signal.SIGINT)  # as a terminal does
        else:
            script.kill()
        assert script.stdout.read() == ("True True True\n" if ending == "SIGINT" else "")
    assert until(lambda: all(has_ended(worker.pid) for worker in workers))
    assert not os.listdir(scratch)


@pytest.mark.long
def test_a_time_limit_leaves_a_checked_bound():
    result = exactlp.solve(HARD, jobs=3, time_limit=8)
    assert not children()
    assert_stopped_with_a_proof(result)


@pytest.mark.parametrize("with_spare", [False, True])
def test_a_packed_basis_needs_no_further_pivot(with_spare):
    program = program_of(KNAPSACK)
    first, second = (FloatRelaxation(program, context_of(program)) for _ in range(2))
    estimate = first.solve().estimate
    second.resume(packed(first.basis(), first.highs if with_spare else None))
    assert second.solve().estimate == pytest.approx(estimate)
    assert second.context.effort.floating == 0 < first.context.effort.floating
