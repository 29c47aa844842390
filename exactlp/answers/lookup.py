"""The names of a model's rows or columns, and the other ways in which one may be spelled."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Literal, TypeAlias

from certificates import Model

from .matching.rewriting import Halves
from .matching.spelling import FIXED_WIDTH, bare, numbered, respellings

Kind: TypeAlias = Literal["column", "row"]

#: The number of the first row, for each prefix by which a solver calls a row that has no name.
_FIRST = {"HiGHS_R": 0, "cons": 0, "R": 0, "r": 0, "c": 1, "C": 1, "r_": 1, "_C": 1}
_NUMBER = re.compile(r"[-+]?[0-9.,]+([eE][-+]?[0-9]+|/[0-9]+)?")


class NameLookup:
    """The columns or the rows of a model, as the solver that wrote `file` may call them.

    Each of the `joined` pairs counts as one row, at the position of its first half.
    """

    def __init__(
        self, model: Model, kind: Kind, file: str | None = None, joined: Sequence[Halves] = ()
    ) -> None:
        self.model, self.kind, self.file = model, kind, file
        rows = kind == "row"
        self.names: Sequence[str] = model.row_names if rows else model.column_names
        self.index = model.row_index if rows else model.column_index
        self.unnamed = model.source.unnamed_rows if rows and model.source else frozenset()
        #: The names in the file of those rows that were renamed, as an earlier had the same.
        self.repeated = dict(model.source.repeated_rows if rows and model.source else ())
        self.joined = {min(pair.lower, pair.upper): pair for pair in joined}
        self.positions: Sequence[int] = range(len(self.names))
        if joined:
            whole = {k: pair.name for k, pair in self.joined.items()}
            self.names = [whole.get(k, name) for k, name in enumerate(self.names)]
            self.positions = [k for k in self.positions if k - 1 not in whole]
            self.index = {self.names[k]: k for k in self.positions}

    @cached_property
    def kept(self) -> Sequence[int]:
        """Those that no solver drops: all but the free rows."""
        if self.kind == "column":
            return self.positions
        lower, upper = self.model.row_lower, self.model.row_upper
        return [i for i in self.positions if (lower[i], upper[i]) != (None, None)]

    @cached_property
    def is_narrow(self) -> bool:
        """Whether lp_solve may have cut or numbered them, as it does to write fixed MPS."""
        source = self.model.source
        by_lp_solve = source is not None and source.writer == "lp_solve" and "MPS" in source.format
        return by_lp_solve and all(len(name) <= FIXED_WIDTH for name in self.names)

    @cached_property
    def _respelled(self) -> Mapping[str, int | None]:
        """An underscore stands for many signs, but most often for a blank."""
        named = self.index.items()
        blanks = _unique((name.replace(" ", "_"), k) for name, k in named if " " in name)
        return _unique((text, k) for name, k in named for text in respellings(name)) | blanks

    @cached_property
    def _bare(self) -> Mapping[str, int | None]:
        return {**_unique((bare(name), k) for name, k in self.index.items()), **self.index}

    def find(self, name: str) -> int | None:
        """The position of a name, if just one fits. The answer or the model may be respelled."""
        if name in self.index:
            return self.index[name]
        made_up = numbered(name) if self.unnamed else None
        if made_up and (k := made_up.number - _FIRST.get(made_up.prefix, -1)) in self.unnamed:
            return k if made_up.prefix in _FIRST else None
        plain = bare(name)
        found = {self._respelled.get(name), self._respelled.get(plain), self._bare.get(plain)}
        if found == {None} and not _NUMBER.fullmatch(name):  # a number is no respelling
            found = {self._bare.get(text) for text in respellings(name)}
        found.discard(None)
        return found.pop() if len(found) == 1 else None


def _unique(pairs: Iterable[tuple[str, int]]) -> dict[str, int | None]:
    found: dict[str, int | None] = {}
    for text, k in pairs:
        found[text] = k if found.get(text, k) == k else None
    return found
