"""Teams for tests, and a view of the processes that are left."""

import pickle
from concurrent.futures import Future
from contextlib import suppress

import pytest

from exactlp.workers.team import Task, Team


class InProcess(Team):
    """Does each task here, from a pickled copy: at once, or only when it is waited for."""

    def __init__(self, jobs, *, eager=False):
        super().__init__(jobs)
        self.eager, self.submitted = eager, 0

    def submit(self, function):
        self.submitted += 1
        task = Task(pickle.loads(pickle.dumps(function)), Future())
        if self.eager:
            task.future.set_result(task.function(bool))
        return task

    def result(self, task, tick):
        return task.future.result() if self.eager else task.function(lambda _: tick())


def children(pid=None):
    """Our living child processes, however far below this one or below another."""
    psutil = pytest.importorskip("psutil")
    found, parent = [], psutil.Process(pid)
    for child in parent.children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            words = child.cmdline()  # those of a fork are its parent's
            if words == parent.cmdline() or "exactlp.workers.process" in " ".join(words):
                found.append(child)
    return found
