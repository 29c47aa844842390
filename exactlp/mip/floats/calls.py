"""Calls of HiGHS, and a process of its own for those that it may not survive.

HiGHS's integer solver can crash or hang on a big M or a huge bound. Such a program is sent to a
child, which runs this file as a script. So the file imports nothing of ours.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from math import inf
from tempfile import TemporaryFile
from typing import Any, TypeAlias

import highspy

Options: TypeAlias = Mapping[str, object]
Arguments: TypeAlias = tuple[Any, ...]  #: of `passModel`
Suggestion: TypeAlias = tuple[list[float] | None, int]  #: a point if one was found, and the pivots

_POLL_SECONDS = 0.05
_OK = highspy.HighsStatus.kOk


def new_highs(model: Arguments, options: Options) -> Any:
    """A silent HiGHS that takes the numbers as they are."""
    highs: Any = highspy._Highs()  # noqa: SLF001 - the wrapper class is slower
    usual = {"output_flag": False, "threads": 1, "small_matrix_value": 1e-12}
    set_options(highs, {**usual, "large_matrix_value": inf, **options})
    highs.passModel(*model)
    return highs


def set_options(highs: Any, options: Options) -> None:
    """Change some options."""
    for name, value in options.items():
        highs.setOptionValue(name, value)


def pivots_of(highs: Any) -> int:
    """The pivots of the last run. After a run that failed, HiGHS hands back stray memory."""
    status, pivots = highs.getInfoValue("simplex_iteration_count")
    return max(int(pivots), 0) if status == _OK else 0


def suggest(model: Arguments, options: Options, stop: Callable[[], bool]) -> Suggestion:
    """Run the integer solver until it ends, or `stop` says so."""

    def callback(_kind: int, _message: str, _out: Any, reply: Any, _data: None) -> None:
        reply.user_interrupt = stop()

    highs = new_highs(model, options)
    highs.setCallback(callback, None)
    highs.startCallback(highspy.cb.HighsCallbackType.kCallbackMipInterrupt)
    with suppress(RuntimeError, ValueError, IndexError):  # then it has no solution
        highs.run()
    solution = highs.getSolution()
    return solution.col_value if solution.value_valid else None, pivots_of(highs)


def suggest_apart(model: Arguments, options: Options, stop: Callable[[], bool]) -> Suggestion:
    """As `suggest`, in a child process. If that fails in any way, there is no point."""
    if getattr(sys, "frozen", False) or not sys.executable:  # there is no Python to start
        return None, 0
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    with suppress(OSError), TemporaryFile() as question, TemporaryFile() as answer:
        pickle.dump((model, options), question)
        question.seek(0)
        command, silence = [sys.executable, __file__], subprocess.DEVNULL
        child = subprocess.Popen(
            command, stdin=question, stdout=answer, stderr=silence, env=environment
        )
        while child.poll() is None and not stop():
            with suppress(subprocess.TimeoutExpired):
                child.wait(_POLL_SECONDS)
        child.kill()
        if child.wait() == 0:
            answer.seek(0)
            with suppress(pickle.UnpicklingError, EOFError):  # HiGHS has printed something
                found: Suggestion = pickle.load(answer)
                return found
    return None, 0


if __name__ == "__main__":
    given_model, given_options = pickle.load(sys.stdin.buffer)
    pickle.dump(suggest(given_model, given_options, lambda: False), sys.stdout.buffer)
