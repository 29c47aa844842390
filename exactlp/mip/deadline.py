"""Running the search in a thread of its own, so that it can be stopped cleanly.

Ctrl-C reaches only the calling thread, which asks the search to stop at its next tick: no step is
ever left half made. The thread also keeps HiGHS's scheduler apart from that of a `Highs` which the
user may be running. Progress is reported from the calling thread.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from contextlib import suppress
from contextvars import copy_context
from functools import partial
from math import inf
from queue import SimpleQueue

from ..watch import LimitReached, Watch

_POLL_SECONDS = 0.05
#: The queues of idle threads. They are used again, since gmpy2 leaks 4 kB for each that ends.
_idle: list[SimpleQueue[Callable[[], None]]] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def _idle_thread() -> SimpleQueue[Callable[[], None]]:
    with suppress(IndexError):
        return _idle.pop()
    jobs = SimpleQueue[Callable[[], None]]()

    def serve() -> None:
        while True:
            jobs.get()()

    threading.Thread(target=serve, name="exactlp search", daemon=True).start()
    return jobs


class Deadline(Watch):
    """The search's own watch. It runs out early, by the seconds that the check will take."""

    def __init__(self, watch: Watch) -> None:
        super().__init__()
        self.watch = watch
        self._reserve, self._allowed = 0.0, watch.remaining() or inf
        self.detail = ""  #: how far the search has come
        self.interrupted = False
        self._stopping = False

    def reserve(self, seconds: float, share: float) -> None:
        """Keep this much time for the check, but at most a share of all: it is only an estimate."""
        self._reserve = min(seconds, share * self._allowed)

    def phase(self, name: str) -> None:
        """The linear programs solved along the way are no phases of the search."""
        self.tick()

    def tick(self, detail: str = "") -> None:
        """Raise `LimitReached` if the search must stop."""
        if self.remaining() == 0:
            raise LimitReached

    def remaining(self) -> float | None:
        """The seconds left for searching."""
        if self._stopping:
            return 0.0
        left = self.watch.remaining()
        if left is not None and left <= self._reserve:
            self._stopping = True  # even if the reserve shrinks again
            return 0.0
        return None if left is None else left - self._reserve

    def run(self, work: Callable[[], None]) -> None:
        """Do the work until it ends, the time is up, or Ctrl-C is pressed."""
        failures: list[BaseException] = []
        ended = threading.Event()  # a thread's own `join` is left confused by an interrupt

        def guarded() -> None:
            try:
                with suppress(LimitReached):
                    work()
            except BaseException as failure:  # raised again below
                failures.append(failure)
            finally:
                _idle.append(jobs)
                ended.set()

        jobs = _idle_thread()
        jobs.put(partial(copy_context().run, guarded))
        try:
            while not ended.wait(_POLL_SECONDS):
                self.report()
            self.report()
        except KeyboardInterrupt:
            self.interrupted = True
        finally:
            self._stopping = not ended.is_set()
            ended.wait()
        if failures:
            raise failures[0]

    def report(self, phase: str | None = None) -> None:
        """Show the progress, in a new phase if one is named."""
        with suppress(LimitReached):
            if phase is not None:
                self.watch.phase(phase)
            self.watch.tick(self.detail)
