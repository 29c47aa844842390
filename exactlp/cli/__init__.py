"""The `exactlp` command: arguments in, exit status out."""

from __future__ import annotations

import gc
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

__all__ = ["entry", "main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    # Imported here, after `entry` has stopped the garbage collector, which slows imports down.
    from certificates.command import guarded

    def command() -> int:
        from .commands import dispatch  # an import can fail too, for want of memory

        return dispatch(sys.argv[1:] if argv is None else argv)

    return guarded(command)


def entry() -> NoReturn:
    """The console script. The process is ours, so here, and only here, its settings change."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # starting threads costs more than they save
    gc.disable()  # our millions of numbers form no cycles
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that no part of a file is left
    sys.meta_path.insert(0, _NativeExit)
    try:
        status = main()
    except SystemExit:  # after --help or --version; `guarded` lets no other through
        status = 0
    sys.stderr.flush()
    if children := sys.modules.get("exactlp.workers.process"):
        children.dismiss()
    os._exit(status)  # without freeing every number


class _NativeExit:
    """Gives the status 3 to any `exit` in C. We leave by `os._exit`, so only a library calls that.

    OpenBLAS does when it gets no memory, and with 1, which would mean "refuted". So this waits on
    `sys.meta_path` for the import of NumPy, and a short run does not pay for it.
    """

    @staticmethod
    def find_spec(name: str, *_: object, **__: object) -> None:
        if name == "numpy":
            with suppress(AttributeError, ImportError, MemoryError, OSError, TypeError):
                from ctypes import CDLL, c_void_p

                system = CDLL(None)
                system["__cxa_atexit"](system["_exit"], c_void_p(3), None)
