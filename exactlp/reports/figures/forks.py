"""The few splits that show the shape of an integer proof, found in one pass over its steps.

A split is a *fork* if both of its cases are split again. The others close one case at once, and a
search makes long chains of them, which say little about its shape. So the forks with the most
leaves are kept first. Where two kept splits lie side by side, the split that parts them is a fork
with more leaves than either. It is kept too, and so what is kept is again a tree.

Memory grows with the depth of the proof, not with its size. The proofs of lemmas are left out.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappush, heappushpop
from itertools import islice, pairwise
from typing import NamedTuple

from certificates.integer import Either, Lemma, Proof, Split
from certificates.integer.steps import step_of, subtrees


@dataclass(frozen=True)
class Branch:
    """A case of the proof, and the topmost kept split within it, if there is one."""

    leaves: int
    empty: int  #: the leaves that hold no feasible point
    split: Split | Either | None = None
    cases: tuple[Branch, ...] = ()

    @property
    def skipped(self) -> int:
        """The leaves that are closed on the way down to `split`."""
        return self.leaves - sum(case.leaves for case in self.cases) if self.cases else 0


class _Count(NamedTuple):
    """The leaves that have been passed so far."""

    leaves: int
    empty: int


class _Span(NamedTuple):
    """A split, with the counts where it starts, where its second case starts, and where it ends."""

    is_fork: bool
    leaves: int
    start: _Count
    middle: _Count
    end: _Count
    line: str


def skeleton(lines: Iterable[str], most: int) -> Branch:
    """The tree in the lines of a valid proof, cut down to `most` splits.

    >>> lines = ["split 0:1 <= 0", "leaf 0 rows facts", "split <= 1", *["leaf 1 rows facts"] * 2]
    >>> skeleton(lines, 1).cases
    (Branch(leaves=1, empty=1, split=None, cases=()), Branch(leaves=2, empty=0, ...))
    """
    kept: list[_Span] = []
    unfinished: list[tuple[str, _Count, _Count | None]] = []
    now = _Count(0, 0)
    for _, line in _main_tree(lines):
        if line.startswith("lemma") or subtrees(line) == 1:  # neither divides the case
            continue
        if subtrees(line) == 2:
            unfinished.append((line, now, None))
            continue
        now = _Count(now.leaves + 1, now.empty + line.startswith("leaf 0 "))
        while unfinished:
            split, start, middle = unfinished.pop()
            if middle is None:
                unfinished.append((split, start, now))
                break
            is_fork = start.leaves + 1 < middle.leaves < now.leaves - 1
            span = _Span(is_fork, now.leaves - start.leaves, start, middle, now, split)
            (heappush if len(kept) < most else heappushpop)(kept, span)
    return _branch(kept, _Count(0, 0), now)


def longest_lemma(proof: Proof) -> tuple[Lemma, Iterator[str]] | None:
    """Of the lemmas that stand outside all others, that with the longest proof, and those lines."""
    spans = (
        (end - start, start, line)
        for (start, line), (end, _) in pairwise(_main_tree(proof.lines()))
        if line.startswith("lemma")
    )
    length, start, line = max(spans, default=(0, 0, ""))
    if not length:
        return None
    lemma = step_of(line)
    assert isinstance(lemma, Lemma)
    return lemma, islice(proof.lines(), start + 1, start + length)


def _main_tree(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """The lines outside the proofs of lemmas, numbered. Parsing them all would take far longer."""
    owed = 0  # subtrees that have to end before the proof of a lemma does
    for number, line in enumerate(lines):
        if not owed:
            yield number, line
        if owed or line.startswith("lemma"):
            owed += subtrees(line) - 1


def _branch(kept: Sequence[_Span], start: _Count, end: _Count) -> Branch:
    counts = end.leaves - start.leaves, end.empty - start.empty
    inside = [span for span in kept if start <= span.start and span.end <= end]
    if not inside:
        return Branch(*counts)
    top = max(inside, key=lambda span: span.leaves)
    split = step_of(top.line)
    assert isinstance(split, Split | Either)
    cases = _branch(inside, top.start, top.middle), _branch(inside, top.middle, top.end)
    return Branch(*counts, split, cases)
