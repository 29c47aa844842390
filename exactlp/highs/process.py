"""A process of its own for the calls that HiGHS may not survive."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryFile
from typing import Any, TypeVar

T = TypeVar("T")

POLL_SECONDS = 0.05
_CHILD = (
    "import pickle, sys; function, arguments = pickle.load(sys.stdin.buffer); "
    "pickle.dump(function(*arguments), sys.stdout.buffer)"
)


def in_child(
    function: Callable[..., T], arguments: tuple[Any, ...], stop: Callable[[], bool]
) -> T | None:
    """Call a function in a child process. None if that fails in any way, or `stop` says so."""
    if getattr(sys, "frozen", False) or not sys.executable:  # there is no Python to start
        return None
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    with suppress(OSError), TemporaryFile() as question, TemporaryFile() as answer:
        pickle.dump((function, arguments), question)
        question.seek(0)
        command, silence = [sys.executable, "-c", _CHILD], subprocess.DEVNULL
        child = subprocess.Popen(
            command, stdin=question, stdout=answer, stderr=silence, env=environment
        )
        while child.poll() is None and not stop():
            with suppress(subprocess.TimeoutExpired):
                child.wait(POLL_SECONDS)
        child.kill()
        if child.wait() == 0:
            answer.seek(0)
            with suppress(pickle.UnpicklingError, EOFError):  # HiGHS has printed something
                found: T = pickle.load(answer)
                return found
    return None
