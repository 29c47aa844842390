"""The check of a proof by cases, on several jobs. It is trusted only when more than one is used.

The steps are cut into consecutive *parts*. What a step means depends only on the path to it: the
splits and lemmas above it, and which of their subtrees it is in. So a part is given the *prefix*
that leads there, which is the steps before it with each finished subtree replaced by a placeholder.
An ordinary `Tree` walks the prefix and then the part. Each placeholder stands for steps of earlier
parts, so if no part has a flaw, neither has the whole, and its bound is the weakest of theirs.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain
from pickle import dumps, loads
from sys import maxsize
from typing import NamedTuple, TypeAlias

from certificates import Certificate, InputError, Model, Verdict, check, limits
from certificates.checker import Prover
from certificates.integer import Leaf, Proof, Step, TreeSize
from certificates.integer.steps import line, subtrees
from certificates.integer.tree import Flaw, Tree
from certificates.rational import ONE, Rational

from .process import Reporter
from .team import Task, Team

_PART_MICROSECONDS = 150_000
_LONG_PREFIX = 1000  # steps, for each of which a part is longer by that much again
_CheckedProof: TypeAlias = tuple[Model, Sequence[str], Sequence[str]]  # with the proof's names
_PLACEHOLDER = Leaf(0, {}, {})
_AHEAD = 2  # parts that each worker may have waiting


class _Part(NamedTuple):
    """Steps as text. In the prefix, an empty line is a placeholder."""

    prefix: list[str]
    lines: list[str]


class _Walked(NamedTuple):
    """What a part's own steps have shown."""

    sound: bool
    complete: bool = False
    bound: Rational | None = None
    size: TreeSize | None = None
    taken: int = 0


def _part_length(model: Model) -> int:
    """The characters that take long enough to check, beside the start of a new tree."""
    for_each = 0.3 + 0.01 * model.nonzeros / (len(model.row_names) + 1)
    return int((_PART_MICROSECONDS + 10 * (model.nonzeros + len(model.columns))) / for_each)


def _parts(lines: Iterable[str], least: int) -> Iterator[_Part]:
    """A part with a long prefix is longer itself, so that little is walked twice."""
    prefix: list[str] = []
    forks: list[int] = []  # where in the prefix the steps end whose second subtree is yet to come
    part, room = _Part([], []), least
    for text in lines:
        if room < 0:
            yield part
            part, room = _Part([*prefix], []), least + least * len(prefix) // _LONG_PREFIX
        part.lines.append(text)
        room -= len(text)
        if subtrees(text) == 0:
            prefix[forks.pop() if forks else 0 :] = [""]
        else:
            prefix.append(text)
            forks += [len(prefix)] * (subtrees(text) - 1)
    yield part


class _PartTree(Tree):
    def value(self, leaf: Leaf) -> Rational:
        """A placeholder counts as a contradiction, which closes its subtree and bounds nothing."""
        return ONE if leaf is _PLACEHOLDER else super().value(leaf)


@lru_cache(1)
def _unpickled(subject: bytes) -> _CheckedProof:
    return loads(subject)  # type: ignore[no-any-return]


def _walk(subject: _CheckedProof | bytes, part: _Part, report: Reporter) -> _Walked:
    model, columns, rows = _unpickled(subject) if isinstance(subject, bytes) else subject
    tree, proof = _PartTree(model), Proof(columns, rows)
    try:
        for text in filter(None, chain(*part)):
            proof.add_line(text)
        steps = proof.steps(model)
        for text in part.prefix:
            tree.feed(next(steps) if text else _PLACEHOLDER)
        before = tree.size
        for number, step in enumerate(steps):
            tree.feed(step)
            if number % 256 == 0 and report(""):
                return _Walked(sound=False)
    except (Flaw, InputError):
        return _Walked(sound=False)
    size = TreeSize(*map(int.__sub__, tree.size, before))._replace(depth=tree.size.depth)
    return _Walked(True, tree.complete, tree.bound, size, len(part.lines))


class _JoinedTree(Tree):
    """A tree that has been walked in parts."""

    def __init__(self, model: Model, parts: Sequence[_Walked]) -> None:
        super().__init__(model)
        self.complete, self._parts = parts[-1].complete, parts
        self.taken = sum(part.taken for part in parts)

    @property
    def bound(self) -> Rational | None:
        bounds = (part.bound for part in self._parts if part.bound is not None)
        return min(bounds, key=lambda bound: self.model.sign * bound, default=None)

    @property
    def size(self) -> TreeSize:
        sizes = [part.size for part in self._parts if part.size]
        total = TreeSize(*map(sum, zip(*sizes, strict=True)))
        return total._replace(depth=max(size.depth for size in sizes))


def _joined(
    model: Model,
    proof: Proof,
    lines: Iterable[str],
    team: Team,
    tick: Callable[[], None],
    least: int | None,
) -> Tree | None:
    """The walked tree, or None if a part has a flaw.

    This process walks the last part, and then those that the workers have not yet finished.
    """
    subject, pickled = (model, proof.columns, proof.rows), b""
    tasks, walked = deque[tuple[Task[_Walked], _Part]](), list[_Walked]()
    parts = _parts(lines, _part_length(model) if least is None else least)
    try:
        part = next(parts)
        for following in parts:
            if len(tasks) == _AHEAD * team.jobs:
                walked.append(team.result(tasks.popleft()[0], tick))
                if not walked[-1].sound:
                    return None
            pickled = pickled or dumps(subject)
            tasks.append((team.submit(partial(_walk, pickled, part)), part))
            part = following
            tick()
        last = _walk(subject, part, lambda _: tick())
        for task, part in reversed(tasks):
            walked.append(task.reply or _walk(subject, part, lambda _: tick()))
    finally:
        team.recall()
        _unpickled.cache_clear()
    walked.append(last)
    return _JoinedTree(model, walked) if all(part.sound for part in walked) else None


def prove_in_parts(
    prover: Prover,
    steps: Iterator[Step],
    team: Team,
    tick: Callable[[], None],
    least: int | None = None,
) -> None:
    """Give a new prover all its steps, as `Prover.add` would. A bad one raises a `Flaw`.

    `least` is the length of a part in characters. A proof of one part is checked here.
    """

    def kept() -> Iterator[str]:
        for step in steps:
            prover.proof.add_line(text := line(step))
            yield text

    with limits(digits=maxsize):  # they are limits on input, and these steps are our own
        tree = _joined(prover.tree.model, prover.proof, kept(), team, tick, least)
    if tree is not None:
        prover.tree = tree
        return
    for step in prover.proof:
        prover.tree.feed(step)
    for step in steps:
        prover.add(step)


def check_in_parts(
    model: Model,
    certificate: Certificate,
    team: Team,
    tolerance: object = None,
    least: int | None = None,
) -> Verdict:
    """What `check` says. Where a part has a flaw, that is `check` itself, for its message."""
    model.require_exact()
    proof = certificate.proof
    if proof is None or proof.missing_leaves():
        return check(model, certificate, tolerance=tolerance)
    if (tree := _joined(model, proof, proof.lines(), team, lambda: None, least)) is None:
        return check(model, certificate, tolerance=tolerance)
    prover = Prover(model)
    prover.tree, prover.proof = tree, proof
    return prover.finish(certificate, tolerance=tolerance)
