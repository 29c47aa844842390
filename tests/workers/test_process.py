"""Whatever happens to a call of HiGHS, the caller goes on and no child is left."""

import os
import sys
import threading
import time
from contextlib import contextmanager
from functools import partial

import pytest

from exactlp.workers.process import call, dismiss


def process_id(_report):
    return os.getpid()


def crash(_report):
    os.abort()


def fail(_report):
    raise MemoryError


def hang(report):
    while not report(str(os.getpid())):
        time.sleep(0.01)


def is_open(descriptor, _report):
    return os.path.exists(f"/proc/self/fd/{descriptor}")


@contextmanager
def another_thread():
    """With one, a fork is not safe."""
    done = threading.Event()
    thread = threading.Thread(target=done.wait)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


@pytest.fixture(params=["alone", "beside a thread"])
def _caller(request):
    dismiss()
    if request.param == "alone":
        yield
    else:
        with another_thread():
            yield
    dismiss()


def go_on(_progress):
    return False


@pytest.mark.usefixtures("_caller")
def test_a_child_is_kept_until_it_crashes():
    first = call(process_id, go_on)
    assert call(process_id, go_on) == first != os.getpid()
    assert call(crash, go_on) is None
    assert call(process_id, go_on) not in (None, first, os.getpid())
    assert call(fail, go_on) is None


@pytest.mark.skipif(os.name != "posix", reason="asks for a process by signal 0")
@pytest.mark.usefixtures("_caller")
def test_an_interrupt_ends_the_child_and_one_that_died_idle_is_replaced():
    def interrupt(progress):
        if progress:
            raise KeyboardInterrupt(progress)

    os.kill(call(process_id, go_on), 9)
    with pytest.raises(KeyboardInterrupt) as caught:
        call(hang, interrupt)
    with pytest.raises(ProcessLookupError):
        os.kill(int(str(caught.value)), 0)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_a_child_holds_none_of_the_callers_files():
    dismiss()
    with open(__file__) as file:
        assert is_open(file.fileno(), None)
        assert call(partial(is_open, file.fileno()), go_on) is False


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for Python is a shell script")
@pytest.mark.parametrize("script", [None, "kill -9 $$", "echo noise"])
def test_a_thread_serves_where_no_python_starts(script, tmp_path, monkeypatch):
    python = tmp_path / "python"
    if script:
        python.write_text(f"#!/bin/sh\n{script}\n")
        python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    dismiss()
    with another_thread():
        assert call(process_id, go_on) == os.getpid()
        assert call(hang, bool) is None


CRASHING = """
import os, sys, highspy, exactlp
from tests.generated import planted

model, optimum = planted(1, 150, 200)
result = exactlp.solve(model)
from exactlp.workers.process import dismiss
dismiss()
highspy._Highs.run = highspy._Highs.crossover = lambda *_: os.abort()
again = exactlp.solve(model)
print(again.objective == optimum, again.effort.floating)
print(exactlp.verify(model, result.primal, dual=result.dual).verdict)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only a fork inherits the broken HiGHS")
def test_solve_and_verify_outlive_a_highs_that_always_crashes(python):
    done = python("-c", CRASHING)
    assert (done.stdout.split(), done.stderr) == (["True", "0", "exact"], "")


BROKEN_PIPE = """
import os, signal
from exactlp.workers.process import call
from tests.workers.test_process import go_on, process_id

signal.signal(signal.SIGPIPE, signal.SIG_DFL)
os.kill(first := call(process_id, go_on), signal.SIGKILL)
os.waitpid(first, 0)
print(call(process_id, go_on) not in (None, first))
"""


@pytest.mark.skipif(os.name != "posix", reason="needs SIGPIPE")
def test_a_dead_child_does_not_kill_a_program_that_dies_of_broken_pipes(python):
    assert python("-c", BROKEN_PIPE).stdout == "True\n"
