"""The picture of an integer proof: a line for each case, set in under the case that it divides."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from certificates.integer import Proof
from certificates.integer.steps import WholeNumbers

from ..document import ELLIPSIS, Picture, plain, text
from ..formulas import inequality
from . import shapes as draw
from .axes import cut
from .forks import Branch, longest_lemma, skeleton
from .shapes import Drawing, Label, Shape

_MOST_SPLITS = 12
_LONGEST_CONDITION = 32  # characters
_WIDTH, _LINE, _INDENT, _BAR = 580, 19, 14, 90  # points


class Overview(NamedTuple):
    """The picture of a proof, with how to read it."""

    picture: Picture
    wording: str
    leaves: int  #: those outside the proofs of lemmas


class _TreeLine(NamedTuple):
    """`path` says, for each split on the way here, whether its second case was taken."""

    path: tuple[bool, ...]
    condition: str
    branch: Branch
    settled: str  #: the word for a leaf that has points

    @property
    def label(self) -> str:
        return self.condition + f", {ELLIPSIS}" * bool(self.branch.skipped)

    @property
    def outcome(self) -> str:
        if self.branch.leaves > 1:
            return f"{self.branch.leaves:,} leaves"
        return "no point" if self.branch.empty else self.settled


def overview(proof: Proof, lemmas: int) -> Overview:
    """A valid proof's largest splits. If it splits only within lemmas, those of the longest."""
    main = skeleton(proof.lines(), _MOST_SPLITS)
    top, bounded = _TreeLine((), "all points", main, "bounded"), "the objective is bounded"
    wording = "Each line is a case, and the two lines that are set in under it divide it."
    if main.split is None:
        wording = "The proof needs no split, so it has one case."
        if found := longest_lemma(proof):
            wording = "Apart from the proofs of its lemmas, the tree is one leaf."
            if (inner := skeleton(found[1], _MOST_SPLITS)).split is not None:
                top = _TreeLine(
                    (), f"lemma {_condition(proof.columns, *found[0], True)}", inner, "holds"
                )
                bounded = "the lemma holds"
                wording += " This is the longest of those proofs. Each line is a case."
    elif lemmas:
        wording += " The leaves that prove lemmas are neither shown nor counted here."
    if proof.count("mirror"):
        wording += " The second case of a split may leave out mirror images of the first."
    if proof.count("dominated"):
        wording += " Points that a dominated fact excludes are in no case."
    lines = list(_lines(proof.columns, top))
    if top.branch.leaves > _MOST_SPLITS + 1:
        wording += " Only the largest splits are shown."
    if any(line.branch.skipped for line in lines):
        wording += " A case that ends in dots has had further splits that each closed one leaf."
    key = (
        "Each bar shows a case's share of the leaves: grey for those with no feasible point, and "
        f"blue for those in which {bounded}."
    )
    return Overview(Picture(_drawing(lines, key), text(key), _sketch(lines)), wording, main.leaves)


def _lines(names: Sequence[str], line: _TreeLine) -> Iterator[_TreeLine]:
    yield line
    if (split := line.branch.split) is not None:
        for second, case in zip((False, True), line.branch.cases, strict=True):
            condition = _condition(names, split.form, split.k + second, second)
            yield from _lines(names, _TreeLine((*line.path, second), condition, case, line.settled))


def _condition(names: Sequence[str], form: WholeNumbers, side: int, at_least: bool) -> str:
    left, relation, right = plain(inequality(names, form, side, at_least=at_least)).rsplit(" ", 2)
    return f"{cut(left, _LONGEST_CONDITION - 8)} {relation} {cut(right, 12)}"


def _sketch(lines: Sequence[_TreeLine]) -> list[str]:
    def stems(path: Sequence[bool]) -> str:
        return "".join("   " if second else "|  " for second in path[:-1]) + "+- " * bool(path)

    starts = [stems(line.path) + line.label for line in lines]
    width = max(map(len, starts))
    return [f"{start:{width}}  {line.outcome}" for start, line in zip(starts, lines, strict=True)]


def _drawing(lines: Sequence[_TreeLine], description: str) -> Drawing:
    height, total = _LINE * len(lines), lines[0].branch.leaves
    places = {
        line.path: (8.0 + _INDENT * len(line.path), height - _LINE * (count + 0.5))
        for count, line in enumerate(lines)
    }
    ends = (places[line.path][0] + draw.LETTER_WIDTH * len(line.label) for line in lines)
    left = min(max(ends) + 110, _WIDTH - _BAR)  # of the bars
    stems, marks, labels = [], [], []
    for line in lines:
        (x, y), branch = places[line.path], line.branch
        if line.path:
            above = places[line.path[:-1]]
            stems.append(Shape([above, (above[0], y), (x, y)], draw.GREY))
        colour = draw.GREY if branch.empty == branch.leaves else draw.BLUE
        marks.append(draw.dot((x, y), draw.INK if branch.cases else colour, 4))
        for count, fill in ((branch.leaves, draw.BLUE), (branch.empty, "AAB4BE")):
            right = left + max(_BAR * count / total, 1)
            corners = [(left, y - 5), (right, y - 5), (right, y + 5), (left, y + 5)]
            marks += [Shape(corners, fill=fill)] * bool(count)
        labels.append(Label(line.label, (x + 9, y), anchor="start"))
        labels.append(Label(line.outcome, (left - 8, y), draw.GREY, "end"))
    return Drawing(_WIDTH, height, description, stems + marks, labels)
