"""From the labels that Python data carries to the names of a model.

A label may be a name, another library's variable or constraint, or the subscripts of a name:
("x", 1, 2) and (1, 2) both stand for x[1,2], x(1,2) or x_1_2, if just one name fits.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from numbers import Integral

from ..lookup import NameLookup

_WORD = re.compile(r"(?:(?<![^\W_])-(?=\d))?(?:[^\W_]|(?<=\d)\.(?=\d))+")
_STEM_AND_NUMBER = re.compile(r"([^\W\d_]+)(\d+)")


def text_of(label: object) -> str:
    """What a label is called. Libraries keep that in an attribute, or behind a method."""
    if isinstance(label, str):
        return label
    if isinstance(label, tuple):
        return f"({', '.join(map(text_of, label))})"
    for attribute in ("VarName", "ConstrName", "name"):
        name = getattr(label, attribute, None)
        if isinstance(name := name() if callable(name) else name, str) and name:
            return name
    return str(label)


def _words(text: str) -> tuple[str, ...]:
    first, *others = _WORD.findall(text) or [""]
    numbered = _STEM_AND_NUMBER.fullmatch(first)
    return (*numbered.groups(), *others) if numbered else (first, *others)


def _whole(label: object) -> int | None:
    """JSON and CSV turn a position into text."""
    if isinstance(label, str):
        return int(label) if re.fullmatch("[0-9]{1,12}", label) else None
    return int(label) if isinstance(label, Integral) else None


class Labels:
    """The columns or the rows of a model, as a program may label them."""

    def __init__(self, names: NameLookup) -> None:
        self.names = names

    @cached_property
    def _subscripted(self) -> Mapping[tuple[str, ...], str | None]:
        """Each name by its words, and by those after its stem. None where two names share them."""
        whole: dict[tuple[str, ...], str | None] = {}
        tails: dict[tuple[str, ...], str | None] = {}
        for name in self.names.names:
            words = _words(name)
            whole[words] = None if words in whole else name
            brackets = re.search(r"[\[(].*", name)
            if tail := _words(brackets[0]) if brackets else words[1:]:
                tails[tail] = None if tail in tails else name
        return tails | whole

    def find(self, label: object) -> str | None:
        """The name that a label stands for, as the model or a solver spells it."""
        text = text_of(label)
        if self.names.find(text) is not None:
            return text
        if isinstance(label, str) and not text.startswith("("):  # pandas prints a tuple so
            return None
        return self._subscripted.get(_words(text))

    def find_all(self, labels: Sequence[object]) -> list[str | None]:
        """As `find`. Plain words are subscripts only if all are: one alone is a slip of the pen."""
        found = [self.find(label) for label in labels]
        if any(found):
            return found
        found = [self.find((label,)) for label in labels]
        return found if all(found) else [None] * len(labels)

    def positions(self, labels: Sequence[object]) -> list[int] | None:
        """The labels as positions, if they are 0, 1, 2 and so on, in any order, and not names."""
        wholes = [k for k in map(_whole, labels) if k is not None]
        if sorted(wholes) != list(range(len(labels))):
            return None
        if all(str(k) in self.names.index for k in wholes):
            return None
        # In order and complete, they are the labels that pandas gives to values that have none.
        unlabelled = wholes == sorted(wholes) and len(wholes) == len(self.names.names)
        return wholes if unlabelled or not all(self.find_all(labels)) else None
