"""Whatever happens to a worker, its task is done, and no process is left."""

import multiprocessing
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest

import exactlp
from exactlp.mip.parallel.lending import ParallelBranchAndCut
from exactlp.workers import checking, current_team, using
from exactlp.workers.process import dismiss
from exactlp.workers.team import Team
from tests.batching.batches import until
from tests.workers.tasks import die_unless, fail, hang, process_id
from tests.workers.teams import children


def go_on():
    pass


@pytest.fixture(autouse=True)
def no_process_is_left():
    dismiss()
    yield
    assert not children()


def test_a_task_runs_elsewhere_or_here_if_its_worker_dies():
    said = []
    with using(2, warn=said.extend):
        team = current_team()
        assert team.result(team.submit(process_id), go_on) != os.getpid()
        with pytest.raises(ZeroDivisionError):
            team.result(team.submit(fail), go_on)
        assert team.failure is None
        assert team.result(team.submit(partial(die_unless, os.getpid())), go_on) == os.getpid()
    assert current_team() is None
    assert said == [
        "a worker died or ran out of memory; this process took over the work, and the result is "
        "not affected"
    ]


def test_tasks_that_hang_are_recalled_and_an_interrupt_ends_the_rest():
    def interrupt():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), closing(Team(1)) as team:
        team.submit(hang), team.submit(hang)
        (first,) = until(children)
        team.recall()
        assert team.result(team.submit(process_id), go_on) not in (first.pid, os.getpid())
        team.result(team.submit(hang), interrupt)


@pytest.mark.parametrize("jobs", [0, -1, 1.5, "2"])
def test_a_wrong_number_of_jobs_is_refused(jobs):
    with pytest.raises(exactlp.InputError, match="jobs must be a whole number from 1"):
        exactlp.solve("examples/crates.lp", jobs=jobs)


@pytest.fixture
def shared(monkeypatch):
    """Notes each search and each check that has a team."""
    seen, run, check = [], ParallelBranchAndCut.run, checking.check_in_parts
    monkeypatch.setattr(ParallelBranchAndCut, "run", lambda it: seen.append("search") or run(it))
    monkeypatch.setattr(checking, "check_in_parts", lambda *it: seen.append("check") or check(*it))
    return seen


def test_every_function_uses_its_jobs(shared):
    model, point = "examples/crates.lp", {"large": 4, "small": 0}
    assert exactlp.check(exactlp.solve(model, jobs=2), jobs=2)
    assert exactlp.verify(model, point, jobs=2)
    assert exactlp.certify(model, point, jobs=2)
    assert shared == ["search", "check", "search", "search"]


def test_every_command_uses_its_jobs(cli, shared):
    pair = "examples/factory.lp", "examples/factory.sol"
    Path("best.txt").write_text("open 1\nmake 100\nbuy 0\n")
    for args, status in [
        (("solve", "examples/crates.lp", "-o", "crates.json"), 0),
        (("check", "examples/crates.lp", "crates.json"), 0),
        (("check", "examples/diet.lp", "examples/diet.cert.json"), 0),
        (("verify", *pair), 1),
        (("certify", pair[0], "best.txt"), 0),
    ]:
        alone, done = cli(*args), cli(*args, "--jobs", 2)
        assert (done.returncode, done.stdout) == (status, alone.stdout)
        assert cli(*args, "--jobs", 0).returncode == 2
    assert shared == ["search", "check", "check", "search", "search"]


def test_one_job_imports_no_workers(python):
    code = (
        "import sys, exactlp; exactlp.check(exactlp.solve('examples/crates.lp', jobs=1));"
        "print([m for m in sys.modules if m.endswith(('.team', '.parallel', '.futures'))])"
    )
    assert python("-c", code).stdout == "[]\n"


def in_a_team(_):
    with using(2):
        team = current_team()
        return team.result(team.submit(process_id), go_on) != os.getpid(), team.failure


@pytest.mark.long
def test_a_daemonic_process_and_two_threads_can_each_have_a_team():
    with multiprocessing.get_context("spawn").Pool(1) as pool, ThreadPoolExecutor(2) as threads:
        assert [*pool.map(in_a_team, [0]), *threads.map(in_a_team, [0, 0])] == [(True, None)] * 3
