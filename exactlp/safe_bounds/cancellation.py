"""The exact change of some multipliers that leaves some columns no reduced cost at all.

Each column is an equation, and each row that may change is an unknown. There are far more unknowns
than equations, and a careless choice among them turns a reduced cost of 1e-16 into a change of
1e-4. So an elimination in floats first picks, for each equation, a row with much room to move.
The system falls into independent blocks, and only those with a column that is stuck are solved.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush

from certificates.rational import Rational

from ..linalg.elimination import transposed
from ..linalg.floats import guess
from ..linalg.square import SquareMatrix

_Lines = Mapping[int, Mapping[int, Rational]]

_THRESHOLD = 0.1  # of the best pivot, which a sparser one must reach
_NOISE = 1e-10  # of its terms: such a difference is taken for 0


def cancelling(
    columns: _Lines,
    reduced: Mapping[int, Rational],
    stuck: Iterable[int],
    room: Sequence[float],
    tick: Callable[[], None],
) -> Iterator[tuple[int, Mapping[int, Rational]]]:
    """For each block a scale, and the change by row times that scale.

    `columns` has only the entries of rows that may change.
    A column that depends on others is not cancelled, unless that happens by itself. If floats
    miss such a dependence, there is a `SingularError`.
    """
    rows, seen = transposed(columns), set()
    for first in stuck:
        if first in seen:
            continue
        block: dict[int, Mapping[int, Rational]] = {}
        waiting = [first]
        seen.add(first)
        while waiting:
            for i in columns[waiting.pop()].keys() - block.keys():
                block[i] = rows[i]
                waiting += rows[i].keys() - seen
                seen.update(rows[i])
        pivots = _pivots(block, room, tick)
        square = {i: {j: a for j, a in block[i].items() if j in pivots} for i in pivots.values()}
        yield SquareMatrix(square, tick).solve({j: reduced[j] for j in pivots})


def _pivots(block: _Lines, room: Sequence[float], tick: Callable[[], None]) -> dict[int, int]:
    """A row for each column that does not depend on others. The shortest equation goes first."""
    holders = {i: set(row) for i, row in block.items()}
    equations = {
        j: {i: guess(a) * room[i] for i, a in line.items()} for j, line in transposed(block).items()
    }
    waiting, pivots = [(len(equation), j) for j, equation in equations.items()], {}
    heapify(waiting)
    while waiting:
        length, j = heappop(waiting)
        if not length or j in pivots or len(equation := equations[j]) != length:
            continue
        least = _THRESHOLD * max(map(abs, equation.values()))
        _, row = min((len(holders[i]), i) for i, a in equation.items() if not abs(a) < least)
        for i in equation:
            holders[i].remove(j)
        pivots[j], pivot = row, equation.pop(row)
        for other in holders[row]:
            target = equations[other]
            factor = target.pop(row) / (pivot or 1)
            for i, a in equation.items():
                if abs(total := target.get(i, 0) - factor * a) > _NOISE * abs(factor * a):
                    target[i] = total
                    holders[i].add(other)
                elif target.pop(i, None) is not None:
                    holders[i].remove(other)
            heappush(waiting, (len(target), other))
            tick()
    return pivots
