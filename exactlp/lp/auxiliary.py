"""Two problems that always have an optimum, whose solutions prove that another has none."""

from __future__ import annotations

from collections.abc import Sequence

from certificates.model import Side
from certificates.rational import ONE, ZERO

from ..problem import Place, Problem


class Elastic:
    """Minimise the total violation of the rows: each finite side gets an elastic column.

    At a positive optimum the dual values are a Farkas certificate. At zero the point is feasible.
    """

    def __init__(self, original: Problem) -> None:
        n, lower, upper = original.n, original.lower, original.upper
        self.original = original
        self.slacks = [
            (i, sign)
            for i in range(original.m)
            for sign, side in ((ONE, lower[n + i]), (-ONE, upper[n + i]))
            if side is not None
        ]
        count = len(self.slacks)
        self.problem = Problem(
            [*original.columns, *({i: sign} for i, sign in self.slacks)],
            [ZERO] * n + [ONE] * count,
            [*lower[:n], *[ZERO] * count, *lower[n:]],
            [*upper[:n], *[None] * count, *upper[n:]],
        )

    def original_places(self, places: Sequence[Place]) -> list[Place]:
        """The same basis without the elastic columns. Each is a logical's, up to its sign."""
        n = self.original.n
        result = [*places[:n], *places[self.problem.n :]]
        for (i, _), place in zip(self.slacks, places[n:], strict=False):
            if place == "basic":
                result[n + i] = "basic"
        return result


def recession(problem: Problem) -> Problem:
    """The best direction that leaves no finite side, with no column moving by more than 1.

    At a negative optimum it is a ray along which the objective falls without end.
    """

    def limits(sides: Sequence[Side], box: Side) -> list[Side]:
        return [
            ZERO if s is not None else box if k < problem.n else None for k, s in enumerate(sides)
        ]

    lower, upper = limits(problem.lower, -ONE), limits(problem.upper, ONE)
    return Problem(problem.columns, problem.costs, lower, upper)
