import gzip
import multiprocessing
import os
import signal
import tempfile
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest

import exactlp
from exactlp import InputError
from exactlp.batching import batch
from tests.batching.batches import (
    CLASH,
    RUNAWAY,
    endless,
    needs_signals,
    put,
    third_of,
    until,
    workers,
    working_on,
)


@pytest.fixture(autouse=True)
def nothing_is_left(workdir, monkeypatch):
    (workdir / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(workdir / "scratch"))
    yield
    assert workers() == []
    assert list(workdir.glob("scratch/exactlp-*")) == []


def outcomes(summary):
    return {record.name: record.status for record in summary}


def spawning_pool(size):
    return ProcessPoolExecutor(size, multiprocessing.get_context("spawn"))


class Inline(Executor):
    """The least that is an executor. It loses the jobs that it is told to."""

    def __init__(self, **faults):
        self.faults = faults

    def submit(self, function, job):
        future, fault = Future(), self.faults.get(job.record.name)
        if fault == "cancel":
            future.cancel()
        elif fault:
            raise fault
        else:
            future.set_result(function(job))
        return future


@pytest.mark.parametrize(
    "make", [None, Inline, ThreadPoolExecutor, lambda: spawning_pool(1)], ids=range(4)
)
def test_every_executor_gives_the_same_checked_certificates(make):
    put("in/x/m.lp", third_of(1))
    put("in/y/m.lp", third_of(2))
    put("in/clash.lp", CLASH)
    put("in/broken.lp", "min x\nst\n c: x >=\nend\n")
    Path("in/runaway.lp.gz").write_bytes(gzip.compress(RUNAWAY.encode()))
    seen, executor = [], make and make()
    summary = batch(["in", "in/clahs.lp"], "out/new", executor=executor, progress=seen.append)
    if executor:
        executor.shutdown()
    assert [(r.name, r.status, r.objective) for r in summary] == [
        ("broken", "error", None),
        ("clash", "infeasible", None),
        ("runaway", "unbounded", None),
        ("x-m", "optimal", Fraction(1, 3)),
        ("y-m", "optimal", Fraction(2, 3)),
        ("clahs", "error", None),
    ]
    assert len(seen) == len(summary)
    assert set(seen) == set(summary)
    assert not summary
    assert summary[0].error.startswith('in/broken.lp:3: row "c" has no right-hand side')
    assert summary[-1].error == 'in/clahs.lp: no such file; did you mean "clash.lp"?'
    assert sorted(map(str, Path("out/new").iterdir())) == [r.certificate for r in summary[1:5]]
    for record in summary[1:5]:
        assert exactlp.check(exactlp.read(record.model), record.certificate).valid


def test_resuming_keeps_only_what_passes_the_checker_now():
    names = ["kept", "edited", "forged", "cut", "weak", "deleted"]
    paths = [put(f"{name}.lp", third_of(1)) for name in names]
    assert batch(paths, "out", jobs=1)
    good, before = Path("out/kept.cert.json").read_text(), os.stat("out/kept.cert.json")
    put("edited.lp", third_of(2))
    put("out/forged.cert.json", good.replace('"objective": "1/3"', '"objective": "1"'))
    put("out/cut.cert.json", good[:50])
    bound = exactlp.Certificate("bound", bound=1, dual={"cap": 1})
    assert exactlp.check(exactlp.read("weak.lp"), bound).valid
    exactlp.save(bound, "out/weak.cert.json")
    os.remove("out/deleted.cert.json")

    summary = batch(paths, "out", jobs=1)
    assert [record.resumed for record in summary] == [True] + [False] * 5
    assert [3 * record.objective for record in summary] == [1, 2, 1, 1, 1, 1]
    assert [len(record.warnings) for record in summary] == [0, 1, 1, 1, 1, 0]
    assert summary[2].warnings[0].startswith("out/forged.cert.json does not settle this model")
    assert os.stat("out/kept.cert.json").st_ino == before.st_ino
    assert all(record.resumed for record in batch(paths, "out", jobs=1))
    other = batch("kept.lp", "out", sense="min")[0]
    assert (other.resumed, other.objective) == (False, 0)


def test_pairs_are_judged_and_judged_afresh():
    put("m.lp", third_of(1))
    texts = {"exact": "x 1/3", "near": "x 0.333333333", "wrong": "x 0.3", "empty": ""}
    pairs = [("m.lp", put(f"{name}.txt", text + "\n")) for name, text in texts.items()]
    summary = batch(pairs, "out", jobs=1)
    assert [r.verdict for r in summary] == ["exact", "within-tolerance", "refuted", None]
    assert [r.holds for r in summary] == [True, True, False, False]
    assert "worse than the optimum" in summary[2].violation
    assert summary[3].error.startswith("empty.txt")
    assert os.listdir("out") == ["m.cert.json"]
    assert batch(pairs[1:2], "out", tolerance=0)[0].verdict == "refuted"


def test_limits_and_options_reach_the_workers():
    put("wide.lp", third_of("1/1e15000"))
    put("whole.lp", third_of(1).replace("end", "general\n x\nend"))
    paths = ["wide.lp", "whole.lp"]
    first = batch(paths, "out", jobs=1)
    assert "--max-exponent" in first[0].error
    assert (first[1].objective, first[1].integer) == (0, True)
    with exactlp.limits(exponent=20_000):
        second = batch(paths, "out", jobs=1, relax=True)
    assert second[0].objective == Fraction(1, 3 * 10**15000)
    assert (second[1].objective, second[1].relaxed) == (Fraction(1, 3), True)
    with exactlp.limits(bytes=10):
        assert "--max-bytes" in batch("wide.lp", "out")[0].error


def test_the_time_limit_is_for_each_model():
    paths = [put("slow.lp", endless()), put("quick.lp", third_of(1))]
    summary = batch(paths, "out", jobs=1, time_limit=0.7, method="dantzig")
    assert outcomes(summary) == {"slow": "limit", "quick": "optimal"}
    assert os.listdir("out") == ["quick.cert.json"]


@needs_signals
@pytest.mark.parametrize(
    ("name", "time_limit", "status"),
    [("SIGKILL", None, "failed"), ("SIGTERM", None, "failed"), ("SIGSTOP", 1.5, "limit")],
)
def test_a_killed_or_hung_worker_costs_only_its_model(name, time_limit, status):
    paths = [put("a.lp", third_of(1)), put("slow.lp", endless()), put("z.lp", CLASH)]
    with ThreadPoolExecutor(1) as background:
        running = background.submit(
            batch, paths, "out", jobs=1, time_limit=time_limit, method="dantzig"
        )
        os.kill(until(lambda: working_on("slow.lp")), getattr(signal, name))
        summary = running.result()
    assert outcomes(summary) == {"a": "optimal", "slow": status, "z": "infeasible"}
    assert status == "limit" or summary[1].error.startswith("slow.lp: its worker")


def test_a_worker_is_used_again_and_one_that_died_idle_costs_nothing():
    class Spy(Inline):
        def submit(self, function, job):
            if job.record.name == "c":
                workers()[0].process.kill()
            future = super().submit(function, job)
            pids.append(workers()[0].process.pid)
            return future

    pids = []
    assert batch([put(f"{name}.lp", CLASH) for name in "abc"], "out", executor=Spy(), jobs=1)
    assert pids[0] == pids[1] != pids[2]


def test_a_worker_that_cannot_start_says_why(monkeypatch):
    monkeypatch.setattr("exactlp.batching.workers._START", "import a_missing_module")
    (record,) = batch(put("a.lp", CLASH), "out")
    assert record.status == "failed"
    assert "No module named 'a_missing_module'" in record.error


def test_a_broken_process_pool_costs_no_model():
    paths = [put(f"m{k}.lp", third_of(k)) for k in range(3)]
    with spawning_pool(1) as pool:
        pool.submit(os._exit, 1)
        summary = batch(paths, "out", executor=pool, jobs=1)
    assert [3 * record.objective for record in summary] == [0, 1, 2]
    assert "the executor broke" in summary[0].warnings[0]


def test_a_job_that_the_executor_loses_costs_only_its_model():
    executor = Inline(a="cancel", b=RuntimeError("no room"))
    summary = batch([put(f"{name}.lp", CLASH) for name in "abc"], "out", executor=executor)
    assert outcomes(summary) == {"a": "failed", "b": "failed", "c": "infeasible"}
    assert summary[1].error == "b.lp: the executor failed: RuntimeError: no room"


def test_an_interrupt_ends_the_workers_of_an_executor_that_is_not_ours():
    def interrupt(record):
        until(lambda: working_on("slow.lp"))
        raise KeyboardInterrupt

    paths = [put("slow.lp", endless()), put("a.lp", CLASH)]
    with ThreadPoolExecutor(2) as pool, pytest.raises(KeyboardInterrupt):
        batch(paths, "out", executor=pool, method="dantzig", progress=interrupt)
    assert os.listdir("out") == ["a.cert.json"]


@needs_signals
def test_a_pipe_and_a_certificate_that_cannot_be_written_cost_only_their_models():
    os.mkfifo("pipe.lp")
    os.makedirs("out/a.cert.json")
    summary = batch(["pipe.lp", put("a.lp", third_of(1)), put("b.lp", CLASH)], "out", jobs=1)
    assert outcomes(summary) == {"pipe": "error", "a": "error", "b": "infeasible"}
    assert (summary[1].objective, summary[1].certificate) == (None, None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"jobs": 0}, "number of jobs"),
        ({"time_limit": -1}, "time limit"),
        ({"method": "blnad"}, 'did you mean "bland"'),
        ({"sense": "maximize"}, 'did you mean "max"'),
        ({"tolerance": -1}, "negative"),
        ({"executor": 4}, "executor or a scheduler"),
        ({"output": "a.lp"}, "not a folder"),
        ({"output": "a.lp/out"}, "cannot be made"),
    ],
)
def test_bad_options_are_refused_before_any_work(options, message):
    with pytest.raises(InputError, match=message):
        batch(put("a.lp", CLASH), **{"output": "out", **options})
    assert not os.path.exists("out")
