"""Models for a batch, among them one that never ends, and a view of the workers' processes."""

import os
import time
from pathlib import Path

import pytest

from exactlp.batching.workers import _pools

CLASH = "min x\nst\n low: x >= 2\n high: x <= 1\nend\n"
RUNAWAY = "max x\nst\n low: x >= 2\nend\n"

needs_signals = pytest.mark.skipif(os.name != "posix", reason="it sends POSIX signals")


def put(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)
    return str(path)


def third_of(number):
    """A model whose optimum is number / 3."""
    return f"max x\nst\n cap: 3 x <= {number}\nend\n"


def endless(n=60):
    """A Klee-Minty cube, on which the method "dantzig" needs 2^n - 1 pivots."""
    lines = ["max " + " + ".join(f"{10 ** (n - 1 - j)} x{j}" for j in range(n)), "st"]
    for i in range(n):
        terms = "".join(f"{2 * 10 ** (i - j)} x{j} + " for j in range(i))
        lines.append(f" {terms}x{i} <= {100**i}")
    return "\n".join([*lines, "end\n"])


def until(find, seconds=60):
    """What `find` returns, once that is true."""
    deadline = time.monotonic() + seconds
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def workers():
    """Those that this process has started and not yet freed."""
    return [w for team in list(_pools.values()) for w in (*list(team.busy), *team.idle)]


def working_on(name):
    """The id of this process's worker that has begun a model, if there is one."""
    found = [w for w in workers() if Path(w.folder, "model", name).exists()]
    return found[0].process.pid if found else None


def has_ended(pid):
    psutil = pytest.importorskip("psutil")
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
