"""A child process for a call that may crash, hang or exhaust the memory, or that needs a core.

The caller waits in Python, so Ctrl-C and time limits act at once: they kill the child. A child that
has answered waits for the next call. Where it is safe, the child is a fork, which costs a
millisecond or two. Elsewhere it is a new Python. If neither starts, a thread has to do.
"""

from __future__ import annotations

import atexit
import faulthandler
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from time import monotonic
from typing import IO, Any, NoReturn, TypeAlias, TypeVar

T = TypeVar("T")
#: Takes a few words on how far a call has come, and says whether to give it up.
Reporter: TypeAlias = Callable[[str], bool | None]
#: Takes a call's progress as text, and at the end a list with its result, or without one.
_Send: TypeAlias = Callable[[str | list[Any]], None]

_POLL_SECONDS = 0.05
_IDLE_SECONDS = 3  # a fork keeps alive the memory that its parent has since freed
_START = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as m; m.serve(0, 1)"


def call(function: Callable[[Reporter], T], report: Reporter, *, fork: bool = True) -> T | None:
    """A function's result, or None if it crashes or is given up. It must be fit to pickle.

    `fork` must be false if another thread of ours may be at work meanwhile.
    """
    for start in (_idle.pop, _Fork, _Spawn, _Thread) if fork else (_idle.pop, _Spawn, _Thread):
        try:
            worker = start()
        except (IndexError, OSError):
            continue
        messages: SimpleQueue[str | list[Any]] = SimpleQueue()
        thread = threading.Thread(
            target=worker.do, args=(function, messages.put), name="exactlp child"
        )
        result = None
        try:
            thread.start()
            result, begun = _awaited(messages, report)
        finally:
            if result:
                thread.join()
            if result and isinstance(worker, _Child):
                _idle.append(worker)
            else:
                worker.end()
        if begun:
            return result[0] if result else None
    return None


def _awaited(messages: SimpleQueue[Any], report: Reporter) -> tuple[list[Any], bool]:
    """The last message, and whether the call was taken up. If not, another worker may try."""
    progress = None
    while True:
        with suppress(Empty):
            if isinstance(message := messages.get(timeout=_POLL_SECONDS), list):
                return message, progress is not None
            progress = message
        if report(progress or ""):
            return [], True


def _answer(function: Callable[[Reporter], Any], send: _Send, stopped: Callable[[], bool]) -> None:
    due, result = monotonic() + _POLL_SECONDS, []

    def report(progress: str) -> bool:
        nonlocal due
        if monotonic() >= due:
            due = monotonic() + _POLL_SECONDS
            send(progress)
        return stopped()

    send("")
    with suppress(Exception):  # a guess that fails is no guess
        result = [function(report)]
    send(result)


class _Thread:
    """No protection: the call runs in this process, and ends when HiGHS next reports."""

    ended = False

    def do(self, function: Callable[[Reporter], Any], send: _Send) -> None:
        _answer(function, send, lambda: self.ended)

    def end(self) -> None:
        self.ended = True


class _Child:
    questions: IO[bytes]
    answers: IO[bytes]

    def do(self, function: Callable[[Reporter], Any], send: _Send) -> None:
        result = []
        if sys.platform != "win32":  # the user may have chosen to die of a broken pipe
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGPIPE])
        with suppress(Exception):  # the child has died, perhaps in the middle of a message
            _write(self.questions, function)
            while isinstance(message := pickle.load(self.answers), str):
                send(message)
            result = message
        send(result)

    def end(self) -> None:
        for pipe in self.questions, self.answers:
            pipe.close()


class _Fork(_Child):
    """Only on Linux, and only while no other thread of the user's could be inside a library."""

    def __init__(self) -> None:
        users = [
            thread for thread in threading.enumerate() if not thread.name.startswith("exactlp")
        ]
        if sys.platform != "linux" or len(users) > 1:
            raise OSError
        asked, questions, answers, answered = (*os.pipe(), *os.pipe())
        self.questions, self.answers = os.fdopen(questions, "wb"), os.fdopen(answers, "rb")
        try:
            with warnings.catch_warnings(action="ignore"):  # of threads, but they are ours
                self.pid = os.fork()
            if not self.pid:
                serve(asked, answered, forked=True)
        finally:
            os.close(asked)
            os.close(answered)

    def end(self) -> None:
        with suppress(ChildProcessError):  # the user's program has collected it
            if not os.waitpid(self.pid, os.WNOHANG)[0]:
                os.kill(self.pid, signal.SIGKILL)
                os.waitpid(self.pid, 0)
        super().end()


class _Spawn(_Child):
    def __init__(self) -> None:
        if (
            getattr(sys, "frozen", False)
            or "python" not in os.path.basename(sys.executable or "").lower()
        ):
            raise OSError  # we are part of another program
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )
        assert self.process.stdin and self.process.stdout
        self.questions, self.answers = self.process.stdin, self.process.stdout

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        super().end()


def _write(pipe: IO[bytes], message: object) -> None:
    """Past the buffer, so that closing a broken pipe has nothing left to write."""
    rest = memoryview(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    while rest:
        rest = rest[os.write(pipe.fileno(), rest) :]


def serve(asked: int, answered: int, *, forked: bool = False) -> NoReturn:
    """The life of a child. It ends with its parent, because this thread is always reading.

    The calls run in a second thread, which has no scheduler of HiGHS from before a fork.
    """
    try:
        gc.freeze()  # the parent's garbage is not ours to finalise
        questions, answers = _detach(asked, answered)
        calls: SimpleQueue[Callable[[Reporter], Any]] = SimpleQueue()

        def work() -> None:
            try:
                while True:
                    function = calls.get(timeout=_IDLE_SECONDS if forked else None)
                    _answer(function, partial(_write, answers), bool)
            finally:
                os._exit(0)

        threading.Thread(target=work).start()
        while True:
            calls.put(pickle.load(questions))
    finally:
        os._exit(0)


def _detach(*pipes: int) -> tuple[IO[bytes], IO[bytes]]:
    """Keep two pipes, and let go of the parent's files and of its handlers of signals."""
    faulthandler.disable()
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):  # such as Ctrl-C: the parent decides
            signal.signal(number, signal.SIG_IGN)
    asked, answered = pipes
    while min(asked, answered) <= 2:
        asked, answered = os.dup(asked), os.dup(answered)
    nothing = os.open(os.devnull, os.O_RDWR)
    for standard in range(3):
        os.dup2(nothing, standard)
    sys.stdout = sys.stderr = None
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for descriptor in {*map(int, os.listdir("/proc/self/fd"))} - {0, 1, 2, asked, answered}:
            os.closerange(descriptor, descriptor + 1)
    return os.fdopen(asked, "rb"), os.fdopen(answered, "wb")


@atexit.register
def dismiss() -> None:
    """End the children that are waiting, so that their time counts as this process's."""
    with suppress(IndexError):
        while True:
            _idle.pop().end()


_idle: list[_Child] = []
if hasattr(os, "register_at_fork"):  # a copy of this process must not use our children
    os.register_at_fork(after_in_child=_idle.clear)
