"""A word to the user, while there is still time to act, when the exact optimum is slow."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from certificates import Model

from ..watch import Watch
from .truth import is_dear

_PATIENCE_SECONDS = 10
_NEVER_SLOW = 1_000  # nonzeros; for so few, the timer would be a large part of the work
_SLOW = "the exact optimum may take long"
_ADVICE = {  # by whether the point is feasible, if there is one
    None: f"{_SLOW}; a time limit would end it",
    False: f"the point is not feasible, so the answer is refuted; {_SLOW}, and Ctrl-C skips it",
    True: f"the point is feasible; {_SLOW}, and exactlp certify proves a gap without it",
}


def log(advice: str, function: str = "verify") -> None:
    """Give advice in Python. Unlike a warning, a log record can never become an exception."""
    import logging

    logging.getLogger("exactlp").warning(
        "exactlp.%s: %s", function, advice.replace("exactlp ", "exactlp.")
    )


@contextmanager
def advising(
    say: Callable[[str], object], watch: Watch, model: Model, reading: Model, feasible: bool | None
) -> Iterator[None]:
    """Around an exact solve: if it is slow, say what is known and what is quicker.

    Nothing is said of a second look, which solves another `reading` of the model.
    """
    timer = threading.Timer(_PATIENCE_SECONDS, say, [_ADVICE[feasible]])
    timer.name, timer.daemon = "exactlp advice", True  # by its name, it does not forbid a fork
    if reading is model and watch.remaining() != 0:
        if is_dear(model):
            say(_ADVICE[feasible])
        elif model.nonzeros >= _NEVER_SLOW:
            timer.start()
    try:
        yield
    finally:
        timer.cancel()
