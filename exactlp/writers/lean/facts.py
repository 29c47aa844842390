"""The numbered inequalities of an exported proof, in whole numbers as Checker.lean has them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from certificates import Model
from certificates.integer.forms import whole_row
from certificates.integer.steps import WholeNumbers
from certificates.model import Side
from certificates.rational import Rational

from ...building.evaluation import line_of
from .packing import packed


class Inequality(NamedTuple):
    """terms·x ≥ side, which is `scale` times the constraint that it stands for.

    The terms are (column, coefficient), by rising column. An upper side has a negative scale.
    """

    terms: tuple[tuple[int, int], ...]
    side: int
    scale: int = 1

    @classmethod
    def of(cls, form: Mapping[int, Rational], side: Rational, sign: int) -> Inequality:
        """form·x ≥ side for the sign 1, and form·x ≤ side for -1, as Lean's `factOf` scales it."""
        row = whole_row(form, side)
        terms = tuple(sorted((j, sign * a) for j, a in row.form.entries if a))
        return cls(terms, sign * int(side * row.scale), sign * row.scale)

    @property
    def bits(self) -> int:
        """The length of a coefficient. The first stands for all, which is enough for a guess."""
        return self.terms[0][1].bit_length() if self.terms else 0

    def packed_forms(self) -> tuple[int, int]:
        """The forms `small` and `big` of Lean's `Fact`, where the constant has the key 0."""
        entries = [(0, -self.side), *((j + 1, a) for j, a in self.terms)]
        small = [(key, -a) for key, a in entries if a < 0]
        return packed(small), packed([(key, a) for key, a in entries if a > 0])


ABSURD = Inequality((), 1)


class StatedLine(NamedTuple):
    """A column's bounds or a row, as one constraint of the statement."""

    position: int  #: columns first, then rows
    form: Mapping[int, Rational]
    lower: Side
    upper: Side


def lines_of(model: Model) -> list[StatedLine]:
    """The rows and then the columns, in the order of the statement."""
    lower, upper = model.lower + model.row_lower, model.upper + model.row_upper
    order = (*range(len(model.columns), len(lower)), *range(len(model.columns)))
    return [StatedLine(k, line_of(model, k), lower[k], upper[k]) for k in order]


class Facts:
    """Line i of the statement has the facts 2i and 2i + 1. Splits and lemmas follow the lines."""

    def __init__(self, lines: list[StatedLine]) -> None:
        self._lines = lines
        self.given = 2 * len(lines)  #: how many facts are sides of the model
        #: The number of the lower (True) or the upper side at each position.
        self.sides = {
            (line.position, lower): 2 * i + (not lower)
            for i, line in enumerate(lines)
            for lower in (True, False)
        }
        self._facts: dict[int, Inequality] = {}
        self._numbers: dict[Inequality, int] = {}

    def __getitem__(self, number: int) -> Inequality:
        if number not in self._facts:
            line = self._lines[number // 2]
            side, sign = (line.upper, -1) if number % 2 else (line.lower, 1)
            assert side is not None, "a checked proof uses only finite sides"
            self._facts[number] = Inequality.of(line.form, side, sign)
        return self._facts[number]

    def finite(self) -> Iterator[int]:
        """The numbers of the model's finite sides."""
        for i, line in enumerate(self._lines):
            yield from (2 * i + k for k, side in enumerate(line[2:]) if side is not None)

    def number(self, inequality: Inequality) -> int:
        """The number of an inequality that is not the model's. Equal ones share it."""
        number = self._numbers.setdefault(inequality, self.given + len(self._numbers))
        self._facts[number] = inequality
        return number

    def derived(self, form: WholeNumbers, side: int) -> int:
        """The number of form·x ≥ side."""
        return self.number(Inequality(tuple(sorted((j, a) for j, a in form.items() if a)), side))

    def entries(self, numbers: Iterable[int]) -> Iterator[tuple[int, int]]:
        """These facts as the entries of a Lean `Table`."""
        for number in sorted(numbers):
            yield from enumerate(self[number].packed_forms(), 2 * number)
