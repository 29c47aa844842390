"""What the commands that solve share: reading the model, the time limit and the progress line."""

from __future__ import annotations

import argparse
import json
import math
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from time import monotonic

from certificates import Model, Status, read
from certificates.command import LIMIT_REACHED, Parser, chosen_reading, warn

from ..result import is_integer
from ..watch import LimitReached, Watch

_QUIET_SECONDS = 0.5  # work that ends sooner shows no progress, and never imports Rich
_GRACE_SECONDS = 0.3


def add_time_limit(parser: Parser, meaning: str = "stop after S seconds, claiming nothing") -> None:
    """The `--time-limit` flag."""

    def seconds(text: str) -> float:
        value = float(text)
        if not value >= 0:
            raise ValueError(text)
        return value

    parser.add_argument("--time-limit", type=seconds, metavar="S", help=meaning)


def add_gap(parser: Parser, meaning: str) -> None:
    """The `--gap` flag."""
    parser.add_argument("--gap", metavar="G", help=f"for an integer model: {meaning}")


def add_bundle(parser: Parser) -> None:
    """The `--bundle` flag."""
    parser.add_argument(
        "--bundle", metavar="DIR", help="write a folder with all that an auditor needs"
    )


def require_bundle(args: argparse.Namespace, *others: str | None) -> None:
    """Refuse a `--bundle` that cannot be written, or that would hold one of these files."""
    if args.bundle is not None:
        from ..handover import require_free

        require_free(args.bundle, *(path for path in others if path != "-"))


def read_model(args: argparse.Namespace, watch: Watch) -> Model:
    """Read `args.model` as the flags say, and print the reader's warnings."""
    watch.phase("reading")
    model = read(args.model, **chosen_reading(args))
    warn(model.warnings)
    if is_integer(model) and _can_ring():
        # The search looks at the watch itself, and must not be cut off as it finishes its proof.
        signal.setitimer(signal.ITIMER_REAL, 0)
    return model


@contextmanager
def watched(time_limit: float | None) -> Iterator[Watch]:
    """A watch for the work of a command. Write files and print results after the block.

    Work that does not look at the watch, such as reading, is stopped by an alarm a moment later.
    """
    with ExitStack() as stack:
        line = stack.enter_context(_ProgressLine()) if sys.stderr.isatty() else None
        stack.enter_context(held_to(time_limit))
        yield Watch(time_limit, line.update if line else None)


def held_to(time_limit: float | None) -> AbstractContextManager[None]:
    """An alarm for a moment after the limit, if there is one."""
    limited = time_limit is not None and math.isfinite(time_limit)
    return alarm((time_limit or 0) + _GRACE_SECONDS) if limited else nullcontext()


@contextmanager
def alarm(seconds: float) -> Iterator[None]:
    """Raise `LimitReached` in the block after so long, where the system and the thread allow it."""
    if not _can_ring():
        yield
        return

    def ring(*_: object) -> None:
        raise LimitReached

    before = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, min(seconds, 1e8))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def _can_ring() -> bool:
    return hasattr(signal, "setitimer") and threading.current_thread() == threading.main_thread()


def why_stopped(args: argparse.Namespace) -> str:
    """What ended the work early. Without a time limit, only Ctrl-C can have."""
    if args.time_limit is None:
        return "interrupted"
    return f"the time limit of {args.time_limit:g} s was reached"


def report_limit(args: argparse.Namespace, **keys: object) -> int:
    """Say that the time ran out, with these further keys under `--json`, and give the status."""
    print(f"{why_stopped(args)}: nothing is claimed", file=sys.stderr)
    if args.json:
        print(json.dumps({"status": Status.LIMIT, "objective": None, **keys}))
    return LIMIT_REACHED


class _ProgressLine:
    """The phase, its progress and the time so far, on one line that vanishes at the end."""

    def __init__(self) -> None:
        self._text, self._began = "starting", monotonic()
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._show, name="exactlp progress", daemon=True)

    def update(self, phase: str, detail: str) -> None:
        self._text = f"{phase}: {detail}" if detail else phase

    def _show(self) -> None:
        if self._done.wait(_QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.text import Text

        with Console(stderr=True).status("") as status:
            while not self._done.is_set():
                status.update(Text(f"{self._text} ({monotonic() - self._began:.0f} s)"))
                self._done.wait(0.1)

    def __enter__(self) -> _ProgressLine:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()
