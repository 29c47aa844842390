"""An instance of HiGHS: its options, its model and its basis."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import count
from typing import Any

import highspy
import numpy as np

from ..problem import Place
from ..workers.process import Reporter
from .matrix import FloatProblem

ModelStatus = highspy.HighsModelStatus
DUAL, PRIMAL = 1, 4  #: values of the option `simplex_strategy`

_PLACES: tuple[Place, ...] = ("lower", "basic", "upper", "free", "lower")  # by HighsBasisStatus
_CODES = {place: highspy.HighsBasisStatus(_PLACES.index(place)) for place in _PLACES}
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "small_matrix_value": 1e-12,
    "large_matrix_value": np.inf,
}
_OVERFLOWING = 1e130  # times a large side, and squared, this is infinite
_SLOW_RULES = ("dual fixing", "column stuffing")  # of presolve: each can stall for minutes
_LISTED_RULE = re.compile(r"Rule +(\d+) \(.*\): *(.+)")


def new_highs(problem: FloatProblem, options: Mapping[str, object]) -> Any:
    """A silent HiGHS that takes the numbers as they are. If it refuses them, it has no columns."""
    highs: Any = highspy._Highs()  # noqa: SLF001 - the wrapper class dispatches callbacks slowly
    set_options(highs, {**_OPTIONS, **options})
    n, p = len(problem.costs), problem
    order = highspy.MatrixFormat.kRowwise if p.by_rows else highspy.MatrixFormat.kColwise
    size, form = (n, len(p.lower) - n, len(p.entries)), (order, highspy.ObjSense.kMinimize)
    sides = p.lower[:n], p.upper[:n], p.lower[n:], p.upper[n:]
    matrix = p.starts, p.indices, p.entries, np.zeros(n) if p.integer is None else p.integer
    status = highs.passModel(*size, *map(int, form), 0.0, p.costs, *sides, *matrix)
    if status == highspy.HighsStatus.kError:
        highs.clearModel()
    return highs


def set_options(highs: Any, options: Mapping[str, object]) -> None:
    """Change some options."""
    for name, value in options.items():
        highs.setOptionValue(name, value)


def run(highs: Any, report: Reporter, methods: Sequence[str]) -> None:
    """Run HiGHS. These methods ("Simplex", "Ipm", "Mip") report each of their steps."""
    steps = count(1)

    def callback(_kind: int, _message: str, _out: Any, reply: Any, _data: None) -> None:
        if report(f"{next(steps):,} iterations"):
            reply.user_interrupt = True

    highs.setCallback(callback, None)
    for method in methods:
        highs.startCallback(getattr(highspy.cb.HighsCallbackType, f"kCallback{method}Interrupt"))
    with suppress(RuntimeError, ValueError, IndexError, MemoryError):  # then it has no status
        highs.run()


def would_overflow(highs: Any) -> bool:
    """Whether the dual simplex might recurse without end from the basis that HiGHS holds.

    Where over 500 rows are violated, `HEkkDualRHS::chooseNormal` lists those whose squared
    violations pass a cutoff, and calls itself until one is above it. None is, if both are infinite.
    """
    if (rows := highs.getNumRow()) <= 500 or highs.getBasicVariables()[
        0
    ] != highspy.HighsStatus.kOk:
        return False
    return not np.abs(highs.getBasisSolve(np.cos(np.arange(rows)))[1]).max() < _OVERFLOWING


def pivots_of(highs: Any, method: str = "simplex") -> int:
    """The pivots of the last run. After a run that failed, HiGHS hands back stray memory."""
    status, pivots = highs.getInfoValue(f"{method}_iteration_count")
    return max(int(pivots), 0) if status == highspy.HighsStatus.kOk else 0


def places_of(basis: Any) -> list[Place]:
    """A basis of HiGHS as ours."""
    return [_PLACES[code] for code in (*basis.col_status, *basis.row_status)]


def basis_of(places: Sequence[Place], n: int) -> Any:
    """The places of n columns and then the rows as a basis of HiGHS, which may be singular."""
    basis, codes = highspy.HighsBasis(), [_CODES[place] for place in places]
    basis.col_status, basis.row_status = codes[:n], codes[n:]
    return basis


@cache
def presolve_log() -> str:
    """What HiGHS logs when all its rules of presolve are switched off: their bits and names."""
    one, log = np.ones(1), []
    problem = FloatProblem(np.arange(2), np.zeros(1), one, one, np.zeros(2), np.ones(2))
    highs = new_highs(problem, {"log_to_console": False, "presolve_rule_off": 2**30 - 1})
    highs.setOptionValue("output_flag", True)
    highs.setCallback(lambda _kind, message, *_: log.append(message), None)
    highs.startCallback(highspy.cb.HighsCallbackType.kCallbackLogging)
    highs.presolve()
    return "".join(log)


def slow_rules(log: str) -> int:
    """The mask of the rules to switch off. Their bits differ between releases, so names decide."""
    listed = _LISTED_RULE.findall(log)
    return sum({1 << int(bit) for bit, name in listed if name.strip().lower() in _SLOW_RULES})
