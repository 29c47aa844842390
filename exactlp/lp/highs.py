"""HiGHS, asked for a basis and believed in nothing.

It runs in a thread of its own while the caller waits, because Python cannot handle Ctrl-C in a
thread that is inside C++. The thread also keeps HiGHS's scheduler apart from that of a `Highs`
which the user may be running.
"""

from __future__ import annotations

import re
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import Any

import highspy
import numpy as np

from certificates import Status
from certificates.model import Side

from ..linalg.approximate import Floats
from ..linalg.floats import guess
from ..problem import Place, Problem
from ..watch import Watch

_POLL_SECONDS = 0.05
_PLACES: tuple[Place, ...] = ("lower", "basic", "upper", "free", "lower")  # by HighsBasisStatus
_STATUSES = {
    "kOptimal": Status.OPTIMAL,
    "kInfeasible": Status.INFEASIBLE,
    "kUnbounded": Status.UNBOUNDED,
    "kIterationLimit": Status.LIMIT,
}
_OPTIONS: Mapping[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "small_matrix_value": 1e-12,
    "large_matrix_value": np.inf,
    "allow_unbounded_or_infeasible": True,
}
_SLOW_RULES = ("dual fixing", "column stuffing")  # of presolve: each can stall for minutes
_LISTED_RULE = re.compile(r"Rule +(\d+) \(.*\): *(.+)")


@dataclass(frozen=True)
class FloatProblem:
    """A `Problem` in floats, with its matrix by columns and the sides of columns before rows'."""

    starts: np.ndarray
    rows: np.ndarray
    entries: Floats
    costs: Floats
    lower: Floats
    upper: Floats

    @classmethod
    def of(cls, problem: Problem) -> FloatProblem:
        """The nearest problem in floats."""
        columns = problem.columns
        return cls(
            np.cumsum([0, *map(len, columns)], dtype=np.int32),
            np.fromiter(chain.from_iterable(columns), np.int32),
            _floats([entry for column in columns for entry in column.values()], 0.0),
            _floats(problem.costs, 0.0),
            _floats(problem.lower, -np.inf),
            _floats(problem.upper, np.inf),
        )


def is_badly_scaled(problem: Problem, floats: FloatProblem) -> bool:
    """Whether HiGHS would drop numbers of this problem, or take them for infinite or for zero."""
    entries = np.abs(floats.entries)
    if entries.size and not (entries.min() > 1e-10 and entries.max() < 1e12):
        return True
    sides = np.concatenate([floats.lower, floats.upper])
    for numbers, exact in (
        (floats.costs, problem.costs),
        (sides[np.isfinite(sides)], [*problem.lower, *problem.upper]),
    ):
        largest = np.abs(numbers).max(initial=0.0)
        if largest > 1e15 or (largest < 1e-6 and any(exact)):
            return True
    return False


def _floats(numbers: Sequence[Side], absent: float) -> Floats:
    """Equal numbers in a model are mostly the same object, so each object is converted once."""
    identities = np.fromiter(map(id, numbers), np.uintp, len(numbers))
    _, first, position = np.unique(identities, return_index=True, return_inverse=True)
    distinct = map(numbers.__getitem__, first.tolist())
    return np.array([absent if number is None else guess(number) for number in distinct])[position]


@dataclass(frozen=True)
class Guess:
    """What HiGHS says. It may give no status, no basis, or a wrong one of either."""

    status: Status | None
    places: list[Place] | None
    pivots: int = 0
    solution: Any = None  #: HiGHS's own, at an optimum


def guess_basis(
    problem: FloatProblem, start: Sequence[Place] | None, watch: Watch, **options: Any
) -> Guess:
    """Run HiGHS once, with these options of its own."""
    highs = _new_highs(**options)
    if not pass_model(highs, problem):
        return Guess(None, None)
    n = len(problem.costs)
    if start is not None:
        codes = {place: highspy.HighsBasisStatus(_PLACES.index(place)) for place in _PLACES}
        basis = highspy.HighsBasis()
        basis.col_status = [codes[place] for place in start[:n]]
        basis.row_status = [codes[place] for place in start[n:]]
        highs.setBasis(basis)
    _run(highs, watch)
    info, status = highs.getInfo(), _STATUSES.get(highs.getModelStatus().name)
    pivots = max(info.simplex_iteration_count, 0) + max(info.crossover_iteration_count, 0)
    solution = highs.getSolution() if status == Status.OPTIMAL else None
    return Guess(status, basis_of(highs, problem), pivots, solution)


def _new_highs(**options: Any) -> Any:
    highs: Any = highspy._Highs()  # noqa: SLF001 - the wrapper class dispatches callbacks slowly
    for name, value in {**_OPTIONS, **options}.items():
        highs.setOptionValue(name, value)
    return highs


@cache
def _presolve_log() -> str:
    """What HiGHS logs when all its rules of presolve are switched off: their bits and names."""
    highs, log = _new_highs(log_to_console=False, output_flag=True, presolve_rule_off=2**30 - 1), []
    highs.setCallback(lambda _kind, message, *_: log.append(message), None)
    highs.startCallback(highspy.cb.HighsCallbackType.kCallbackLogging)
    highs.addVar(0, 1)
    highs.addRow(0, 1, 1, np.zeros(1, np.int32), np.ones(1))
    highs.presolve()
    return "".join(log)


def slow_rules(log: str) -> int:
    """The mask of the rules to switch off. Their bits differ between releases, so names decide."""
    listed = _LISTED_RULE.findall(log)
    return sum({1 << int(bit) for bit, name in listed if name.strip().lower() in _SLOW_RULES})


def pass_model(highs: Any, problem: FloatProblem) -> bool:
    """Give HiGHS a problem, and say whether it took it."""
    n, p = len(problem.costs), problem
    size = n, len(p.lower) - n, len(p.entries)
    form = int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0
    sides = p.lower[:n], p.upper[:n], p.lower[n:], p.upper[n:]
    matrix = p.starts, p.rows, p.entries, np.zeros(n, np.int32)
    return bool(
        highs.passModel(*size, *form, p.costs, *sides, *matrix) != highspy.HighsStatus.kError
    )


def basis_of(highs: Any, problem: FloatProblem) -> list[Place] | None:
    """The basis that HiGHS holds for a problem, if it has one."""
    basis = highs.getBasis()
    places = [_PLACES[code] for code in chain(basis.col_status, basis.row_status)]
    return places if basis.valid and len(places) == len(problem.lower) else None


def _run(highs: Any, watch: Watch) -> None:
    iterations, stopping = 0, False

    def callback(_kind: int, _message: str, _out: Any, reply: Any, _data: None) -> None:
        nonlocal iterations
        iterations += 1
        if stopping:
            reply.user_interrupt = True

    def work() -> None:
        with suppress(RuntimeError, ValueError, IndexError, MemoryError):  # then it has no status
            highs.setOptionValue("presolve_rule_off", slow_rules(_presolve_log()))
            highs.run()

    highs.setCallback(callback, None)
    highs.startCallback(highspy.cb.HighsCallbackType.kCallbackSimplexInterrupt)
    highs.startCallback(highspy.cb.HighsCallbackType.kCallbackIpmInterrupt)
    thread = threading.Thread(target=work, name="exactlp HiGHS")
    try:
        thread.start()
        while thread.is_alive():
            thread.join(_POLL_SECONDS)
            watch.tick(f"{iterations:,} iterations")
    finally:
        stopping = True
