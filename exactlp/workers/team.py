"""The workers of one call, to which this process hands tasks.

A task is a function that is fit to pickle, and whose result depends on nothing but its arguments.
So it does not matter who runs it, and what a worker fails to do is done in this process instead.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from .cluster import WORKER_WAIT, Cluster, on_dask
from .process import Reporter, call, dismiss

T = TypeVar("T")
_POLL_SECONDS, _POLLS_PER_LOOK = 0.05, 20  # at a cluster, to see whether it has workers
_recalled: set[str] = set()  # the keys of tasks that this process must give up


def _perform(key: str, function: Callable[[Reporter], T]) -> T | None:
    """Run a task in a child of this process, which can be ended at any moment."""
    try:
        return None if key in _recalled else call(function, lambda _: key in _recalled, fork=False)
    finally:
        if key in _recalled:
            dismiss()


def _recall(keys: list[str]) -> None:
    _recalled.update(keys)
    dismiss()


@dataclass
class Task(Generic[T]):
    """A function that has been handed out."""

    function: Callable[[Reporter], T]
    future: Future[T | None]

    @property
    def reply(self) -> T | None:
        """The result, if a worker has given one by now."""
        future = self.future
        ended_well = future.done() and not future.cancelled() and not future.exception()
        return future.result() if ended_well else None


class Team:
    """Workers that start with their first tasks, and end with `close`.

    `jobs` says how many. On a cluster it is by default the cluster's threads, and at least two.
    On this machine they take turns in `most_local` processes, which changes no result.
    """

    def __init__(
        self,
        jobs: int | None,
        scheduler: Any = None,
        worker_wait: float = WORKER_WAIT,
        most_local: int = 1,
    ) -> None:
        self.failure: str | None = None  #: why a task first had to be done here
        self._keys, self._unfinished = [os.urandom(8).hex()], set[Future[Any]]()
        self._connection = ExitStack()
        self._cluster: Cluster | None = None
        if scheduler is not None:
            cluster = on_dask(scheduler, partial(_recall, self._keys), worker_wait)
            self._cluster = self._connection.enter_context(cluster)
            jobs = jobs or max(self._cluster.threads() or 0, 2)
        self.jobs = jobs or 1
        self._local = ThreadPoolExecutor(min(self.jobs, most_local), "exactlp job")
        self._is_local = scheduler is None

    def submit(self, function: Callable[[Reporter], T]) -> Task[T]:
        """Have a task done by the next worker that is free."""
        future = Future[T | None]()
        try:
            if executor := self._local if self._is_local else self._cluster:
                future = executor.submit(_perform, self._keys[-1], function)
            else:
                future.cancel()
        except Exception as error:  # such as a scheduler that has gone
            future.set_exception(error)
        self._unfinished.add(future)
        future.add_done_callback(self._unfinished.discard)
        return Task(function, future)

    def result(self, task: Task[T], tick: Callable[[], None]) -> T:
        """Wait for a task. `tick` is called often, and may raise to end the wait."""
        future, polls = task.future, 0
        while not future.done():
            tick()
            wait([future], _POLL_SECONDS)
            polls += 1
            if self._cluster and not polls % _POLLS_PER_LOOK and (lack := self._cluster.lack()):
                self._leave_cluster(lack)
        if (result := task.reply) is not None:
            return result
        if future.cancelled():
            self._leave_cluster("the Dask scheduler was lost")
        elif error := future.exception():
            self._leave_cluster(str(error) or type(error).__name__)
        result = task.function(lambda _: tick())  # if the fault is the task's own, it is raised now
        self.failure = self.failure or "a worker died or ran out of memory"
        return result

    def recall(self) -> None:
        """Give up the tasks that are not finished."""
        if unfinished := [*self._unfinished]:
            for future in unfinished:
                future.cancel()
            _recall(self._keys)
            if self._cluster:
                self._cluster.everywhere(partial(_recall, self._keys))
            self._keys.append(os.urandom(8).hex())

    def close(self) -> None:
        """End the workers' processes, busy or not."""
        with self._connection:
            _recall(self._keys)
            self._local.shutdown(cancel_futures=True)

    def _leave_cluster(self, failure: str) -> None:
        self.failure = self.failure or failure
        if self._cluster:
            self.recall()
            self._cluster = None
