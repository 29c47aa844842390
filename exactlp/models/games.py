"""Two-player zero-sum games.

The row player maximises a value v that their mixed strategy earns against every column. The dual
values of those rows are a mixed strategy of the column player that concedes at most v to every
row. That the two meet is the minimax theorem (von Neumann, 1928).
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from certificates import InputError
from certificates.rational import ONE, Rational

from ..building.builder import ModelBuilder
from ..building.conversion import Floats
from ..solver import solve
from .inputs import LabelledMatrix, labels
from .proved import Answer, as_asked, listed


@dataclass(frozen=True, eq=False, repr=False)
class Game(Answer):
    """The value of a game, and for each player the probability of each move.

    >>> zero_sum_game([[1, -1], [-1, 1]]).floats.column_strategy
    {0: 0.5, 1: 0.5}
    """

    value: Rational
    row_strategy: dict[Any, Rational]  #: it earns at least `value` against every column
    column_strategy: dict[Any, Rational]  #: it concedes at most `value` to every row


def zero_sum_game(payoffs: Any, *, floats: Floats = "decimal", widen: object = None) -> Game:
    """Solve the game in which the column player pays the row player `payoffs[row][column]`.

    Args:
        payoffs: Nested lists or mappings, a matrix or a DataFrame.
        floats: As for `exactlp.solve`.
        widen: It has no effect on this problem, and gives a warning.

    Returns:
        The game's value, and an optimal mixed strategy for each player.

    >>> game = zero_sum_game({"one": {"one": 2, "two": -3}, "two": {"one": -3, "two": 4}})
    >>> game.value, game.row_strategy
    (mpq(-1,12), {'one': mpq(7,12), 'two': mpq(5,12)})
    """
    lp = ModelBuilder("zero_sum_game", floats=floats)
    table = LabelledMatrix.of(payoffs, "payoff", floats, signed=True)
    if not table.rows or not table.columns:
        raise InputError("a game needs at least one move for each player")
    moves = [f"play({label})" for label in labels(table.rows)]
    for move in moves:
        lp.variable(move)
    lp.maximize(lp.variable("value", None))
    for j, label in enumerate(labels(table.columns)):
        losses = {move: -row[j] for move, row in zip(moves, table.cells, strict=True)}
        lp.row(f"against({label})", {"value": ONE, **losses}, upper=0)
    lp.row("total", dict.fromkeys(moves, ONE), ONE, ONE)
    result = solve(as_asked(lp.build(), floats, widen))
    *x, value = listed(result.primal)
    y = listed(result.dual)[:-1]
    return Game(
        result,
        value,
        dict(zip(table.rows, x, strict=True)),
        dict(zip(table.columns, y, strict=True)),
    )
