"""The kinds of step in a proof by cases, and the line of text that holds each.

A proof is a tree, written out flat and depth first:

    tree = Leaf  |  Split or Either, tree, tree  |  Lemma, the tree that proves it, tree
         |  Symmetry or Mirror or Dominated, tree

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


class Symmetry(NamedTuple):
    """A permutation that maps the model to itself, for the mirrors in its subtree.

    >>> line(Symmetry({0: 3, 3: 0}))
    'symmetry 0:3 3:0'
    """

    images: Mapping[int, int]  #: of the columns that it moves


class Mirror(NamedTuple):
    """The subtree gains the image of a fact under a symmetry. Both are numbered from the root.

    >>> line(Mirror(4, 0))
    'mirror 4 by 0'
    """

    fact: int
    symmetry: int


class Dominated(NamedTuple):
    """The subtree assumes form·x ≥ side, since any point can move in a direction until that holds.

    >>> line(Dominated({0: 1, 3: -1}, 0, {0: 1, 3: -1}))
    'dominated 0:1 3:-1 >= 0 along 0:1 3:-1'
    """

    form: WholeNumbers
    side: int
    direction: WholeNumbers


Step: TypeAlias = Split | Either | Lemma | Leaf | Symmetry | Mirror | Dominated
#: The first words of the steps that have one subtree.
WITH_ONE_SUBTREE = "symmetry", "mirror", "dominated"


class TreeSize(NamedTuple):
    """How many leaves, splits and lemmas a proof has, and the most splits above one leaf.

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
        """The steps of these three kinds."""
        return self.leaves + self.splits + self.lemmas

    def __str__(self) -> str:
        words = (("leaf", "leaves"), ("split", "splits"), ("lemma", "lemmas"))
        counts = (f"{n:,} {word[n != 1]}" for n, word in zip(self, words, strict=False))
        return f"{', '.join(counts)}, depth {self.depth:,}"


_PAIRS = r"(?: [0-9]{1,18}+:-?[0-9]++)*+"
_LINE = re.compile(
    rf"(?:split|either){_PAIRS} <= -?[0-9]++|lemma{_PAIRS} >= -?[0-9]++"
    rf"|leaf -?[0-9]++ rows{_PAIRS} facts{_PAIRS}|dominated{_PAIRS} >= -?[0-9]++ along{_PAIRS}"
    r"|symmetry(?: [0-9]{1,18}+:[0-9]{1,18}+)*+|mirror [0-9]{1,18}+ by [0-9]{1,18}+"
)
_SHAPES = (
    '"split J:A ... <= K", "either J:A ... <= K", "lemma J:A ... >= B", '
    '"leaf W rows I:Y ... facts F:Z ...", "symmetry J:K ...", "mirror F by S" '
    'or "dominated J:A ... >= B along J:R ..."'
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
    if isinstance(step, Symmetry):
        return f"symmetry{pairs(step.images)}"
    if isinstance(step, Mirror):
        return f"mirror {step.fact:d} by {step.symmetry:d}"
    if isinstance(step, Dominated):
        return f"dominated{pairs(step.form)} >= {_text(step.side)} along{pairs(step.direction)}"
    assert_never(step)


def subtrees(text: str) -> int:
    """How many subtrees the step in this line has."""
    return 0 if text.startswith("leaf") else 1 if text.startswith(WITH_ONE_SUBTREE) else 2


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
    if words[0] == "symmetry":
        return Symmetry(_sparse(words[1:]))
    if words[0] == "mirror":
        return Mirror(int(words[1]), int(words[3]))
    if words[0] == "dominated":
        at = words.index(">=")
        return Dominated(_sparse(words[1:at]), _whole(words[at + 1]), _sparse(words[at + 3 :]))
    return _WITH_A_FORM[words[0]](_sparse(words[1:-2]), _whole(words[-1]))


def _whole(word: str) -> int:
    return int(word) if len(word) < 600 else int(from_digits(word))


def _sparse(words: list[str]) -> WholeNumbers:
    numbers = map(int if max(map(len, words), default=0) < 600 else _whole, words)
    pairs = dict(zip(numbers, numbers, strict=True))
    if 2 * len(pairs) < len(words):
        raise InputError("it gives one position twice")
    return pairs
