"""The four kinds of step in a proof by cases, and the line of text that holds each.

A proof is a tree, written out flat and depth first:

    tree = Leaf  |  Split or Either, tree, tree  |  Lemma, the tree that proves it, tree

Every number is whole. Columns and rows are given by position.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from operator import index
from typing import NamedTuple, TypeAlias, assert_never

from .. import limit
from ..errors import InputError, quoted
from ..rational import from_digits, to_digits

#: A whole number for each of some positions. A position that is absent stands for zero.
WholeNumbers: TypeAlias = Mapping[int, int]


class Split(NamedTuple):
    """The first subtree assumes form·x ≤ k, and the second form·x ≥ k + 1.

    >>> line(Split({0: 1, 3: -2}, 4))
    'split 0:1 3:-2 <= 4'
    """

    form: WholeNumbers
    k: int


class Either(NamedTuple):
    """The first subtree assumes form·x ≤ k, and the second form·x ≥ k. No column need be integer.

    >>> line(Either({0: 1, 3: -2}, 4))
    'either 0:1 3:-2 <= 4'
    """

    form: WholeNumbers
    k: int


class Lemma(NamedTuple):
    """The first subtree proves form·x ≥ side, and the second may use it.

    >>> line(Lemma({0: 1, 3: -2}, 4))
    'lemma 0:1 3:-2 >= 4'
    """

    form: WholeNumbers
    side: int


class Leaf(NamedTuple):
    """Multipliers under which rows and facts add up to `weight` times the goal.

    The facts are the splits and lemmas in force, numbered from the root. With a weight of zero
    the sum is a contradiction.

    >>> line(Leaf(8, {2: -3}, {0: 1}))
    'leaf 8 rows 2:-3 facts 0:1'
    """

    weight: int
    rows: WholeNumbers
    facts: WholeNumbers


Step: TypeAlias = Split | Either | Lemma | Leaf


class TreeSize(NamedTuple):
    """How many steps of each kind a proof has, and the most splits that stand above one leaf.

    An `either` counts as a split.

    >>> print(TreeSize(leaves=3, splits=1, lemmas=1, depth=1))
    3 leaves, 1 split, 1 lemma, depth 1
    """

    leaves: int
    splits: int
    lemmas: int
    depth: int

    @property
    def steps(self) -> int:
        """The steps of all kinds."""
        return self.leaves + self.splits + self.lemmas

    def __str__(self) -> str:
        words = (("leaf", "leaves"), ("split", "splits"), ("lemma", "lemmas"))
        counts = (f"{n:,} {word[n != 1]}" for n, word in zip(self, words, strict=False))
        return f"{', '.join(counts)}, depth {self.depth:,}"


_PAIRS = r"(?: [0-9]{1,18}+:-?[0-9]++)*+"
_LINE = re.compile(
    rf"(?:split|either){_PAIRS} <= -?[0-9]++|lemma{_PAIRS} >= -?[0-9]++"
    rf"|leaf -?[0-9]++ rows{_PAIRS} facts{_PAIRS}"
)
_SHAPES = (
    '"split J:A ... <= K", "either J:A ... <= K", "lemma J:A ... >= B" '
    'or "leaf W rows I:Y ... facts F:Z ..."'
)
_WITH_A_FORM: Mapping[str, Callable[[WholeNumbers, int], Step]] = {
    "split": Split,
    "either": Either,
    "lemma": Lemma,
}


def line(step: Step) -> str:
    """A step as text. A number that is not an integer raises a TypeError or a ValueError."""
    try:
        return _line(step, lambda pairs: "".join([f" {k:d}:{v:d}" for k, v in pairs.items()]))
    except ValueError:  # too long for Python to convert
        return _line(step, lambda pairs: "".join(f" {k:d}:{_text(v)}" for k, v in pairs.items()))


def _text(number: int) -> str:
    return to_digits(index(number))


def _line(step: Step, pairs: Callable[[WholeNumbers], str]) -> str:
    if isinstance(step, Leaf):
        return f"leaf {_text(step.weight)} rows{pairs(step.rows)} facts{pairs(step.facts)}"
    if isinstance(step, Split):
        return f"split{pairs(step.form)} <= {_text(step.k)}"
    if isinstance(step, Either):
        return f"either{pairs(step.form)} <= {_text(step.k)}"
    if isinstance(step, Lemma):
        return f"lemma{pairs(step.form)} >= {_text(step.side)}"
    assert_never(step)


def require_line(text: str) -> None:
    """Refuse text that is not the line of a step, or whose numbers are over the limit."""
    if not _LINE.fullmatch(text):
        raise InputError(f"{quoted(text)} is not of the form {_SHAPES}")
    most = limit.current("digits")
    if len(text) > most and max(map(len, re.findall("[0-9]+", text))) > most:
        raise InputError(limit.exceeded("digits", "the length of a number"))


def step_of(text: str) -> Step:
    """The step in a line that `line` wrote or `require_line` accepted.

    >>> step_of("leaf 8 rows 2:-3 facts")
    Leaf(weight=8, rows={2: -3}, facts={})
    """
    words = text.replace(":", " ").split()
    if words[0] == "leaf":
        middle = words.index("facts")
        return Leaf(_whole(words[1]), _sparse(words[3:middle]), _sparse(words[middle + 1 :]))
    return _WITH_A_FORM[words[0]](_sparse(words[1:-2]), _whole(words[-1]))


def _whole(word: str) -> int:
    return int(word) if len(word) < 600 else int(from_digits(word))


def _sparse(words: list[str]) -> WholeNumbers:
    numbers = map(int if max(map(len, words), default=0) < 600 else _whole, words)
    pairs = dict(zip(numbers, numbers, strict=True))
    if 2 * len(pairs) < len(words):
        raise InputError("it gives one position twice")
    return pairs
