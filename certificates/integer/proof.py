"""Where the steps of a proof are kept: in memory while they are few, then in a temporary file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from ..errors import InputError, quoted
from ..model import Model
from .spool import Spool
from .steps import (
    WITH_ONE_SUBTREE,
    Dominated,
    Leaf,
    Mirror,
    Step,
    Symmetry,
    WholeNumbers,
    line,
    require_line,
    step_of,
)

_BLOCK = 2**20  #: characters of steps that are held in memory


class Proof:
    """The steps of an integer proof, in order. It can be iterated again and again, and pickled.

    A step gives a column or a row by its position in `columns` or `rows`, which are names. So the
    proof still fits when a file lists the same model in another order.

    >>> from certificates.integer import Leaf, Split
    >>> proof = Proof(["x"], ["half"], [Split({0: 1}, 0), Leaf(0, {0: 1}, {})])
    >>> proof.add(Leaf(0, {0: -1}, {}))
    >>> list(proof.lines())
    ['split 0:1 <= 0', 'leaf 0 rows 0:1 facts', 'leaf 0 rows 0:-1 facts']
    """

    def __init__(
        self, columns: Iterable[str], rows: Iterable[str], steps: Iterable[Step] = ()
    ) -> None:
        self.columns, self.rows = tuple(columns), tuple(rows)
        self.origin: str | None = None  #: the file that it was read from, for messages
        self._count = 0
        self._recent: list[str] = []
        self._recent_size = 0
        self._spool, self._ends = Spool(buffer=0), [0]  # the earlier blocks, and where each ends
        for step in steps:
            self.add(step)

    def add(self, step: Step) -> None:
        """Append a step."""
        self._keep(line(step))

    def add_line(self, text: str) -> None:
        """Append a step that is given as its line of text."""
        try:
            require_line(text)
        except InputError as error:
            raise self._error(self._count + 1, error.cause) from None
        self._keep(text)

    def lines(self) -> Iterator[str]:
        """Each step as its line of text."""
        for block in self._blocks():
            yield from block.split("\n")

    def count(self, *kinds: str) -> int:
        """How many steps begin with one of these words."""
        return sum(block.count(kind) for block in self._blocks() for kind in kinds)

    def missing_leaves(self) -> int:
        """How many leaves are lacking for a tree, which has one more than it has forks."""
        return self._count + 1 - 2 * self.count("leaf") - self.count(*WITH_ONE_SUBTREE)

    def steps(self, model: Model) -> Iterator[Step]:
        """The steps, with the positions that columns and rows have in this model."""
        if (self.columns, self.rows) == (model.column_names, model.row_names):
            yield from self
            return
        for number, step in enumerate(self, 1):
            try:
                yield self._in(model, step)
            except IndexError:
                raise self._error(number, "a position is past the end of its list") from None
            except KeyError as error:
                raise self._error(number, f"the model has no {quoted(error.args[0])}") from None

    def __iter__(self) -> Iterator[Step]:
        for number, text in enumerate(self.lines(), 1):
            try:
                yield step_of(text)
            except InputError as error:
                raise self._error(number, error.cause) from None

    def __len__(self) -> int:
        return self._count

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Proof):
            return NotImplemented
        same_size = (self.columns, self.rows, len(self)) == (other.columns, other.rows, len(other))
        return same_size and all(map(str.__eq__, self.lines(), other.lines()))

    def __repr__(self) -> str:
        return f"<Proof of {self._count:,} steps>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Proof, (self.columns, self.rows), (self._count, list(self._blocks()))

    def __setstate__(self, state: tuple[int, list[str]]) -> None:
        for block in state[1]:
            self._keep(block)
        self._count = state[0]

    def _in(self, model: Model, step: Step) -> Step:
        columns = self.columns, model.column_index
        if isinstance(step, Leaf):
            return step._replace(rows=_moved(step.rows, self.rows, model.row_index))
        if isinstance(step, Mirror):
            return step
        if isinstance(step, Symmetry):
            images = {j: model.column_index[self.columns[k]] for j, k in step.images.items()}
            return Symmetry(_moved(images, *columns))
        if isinstance(step, Dominated):
            step = step._replace(direction=_moved(step.direction, *columns))
        return step._replace(form=_moved(step.form, *columns))

    def _error(self, number: int, cause: str) -> InputError:
        return InputError(f"step {number:,} of the proof: {cause}", self.origin)

    def _keep(self, text: str) -> None:
        self._recent.append(text)
        self._count += 1
        self._recent_size += len(text) + 1
        if self._recent_size >= _BLOCK:
            block = "\n".join(self._recent).encode()
            self._ends.append(self._spool.append(block) + len(block))
            self._recent, self._recent_size = [], 0

    def _blocks(self) -> Iterator[str]:
        ends, recent = self._ends[:], self._recent[:]
        for start, end in pairwise(ends):
            yield self._spool.read(start, end - start).decode()
        if recent:
            yield "\n".join(recent)


def _moved(pairs: WholeNumbers, names: Sequence[str], positions: Mapping[str, int]) -> WholeNumbers:
    return {positions[names[k]]: value for k, value in pairs.items()}
