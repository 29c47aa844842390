"""A proof tree as a series of Lean theorems, each small enough to keep the kernel's memory low.

The tree is walked once, without recursion. A finished subtree knows which facts it *needs* from
above, so a lemma that nothing needs is dropped, and so is a split whose one child does not need its
assumption. When a subtree has grown costly it becomes a theorem, a *part*, that says "these facts
imply this goal", and the tree above it only cites that part. A leaf that is too costly by
itself, such as the one leaf of a large linear program, gets lemmas that state its partial sums.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from certificates.rational import Rational, lcm

from .facts import Facts, Inequality
from .packing import batches, natural, packed

MOST_WORK = 12_000  # in one part, counted in terms that the kernel adds
_STEP_WORK = 40  # what a node costs besides its terms
_BITS_OF_A_TERM = 20_000  # a multiplier this long makes a term count twice
_ROWS_IN_A_PACKET = 4  # they are added one after another, and packets in a balanced tree
_PACKET_BITS = 2**17


@dataclass(eq=False)
class Subtree:
    """A Lean `Proof`, with what it rests on."""

    text: str
    goal: int
    needs: set[int]  #: the facts that must be known at its root
    work: int = _STEP_WORK
    mentions: set[int] = field(default_factory=set)  #: the facts that `text` looks up
    cites: list[Subtree] = field(default_factory=list)
    #: For a part that is no `Proof`, its whole text, to be filled in with the names of the parts
    #: that it cites, its own `name`, and its `statement`.
    rule: str = ""

    def cited(self) -> Subtree:
        """The same proof, as the citation of a part."""
        return Subtree("Proof.cite", self.goal, set(self.needs), cites=[self])


def leaf(
    facts: Facts,
    goal: int,
    weight: int,
    multipliers: Mapping[int, Rational],
    *,
    one_piece: bool = False,
) -> Subtree:
    """The leaf in which these multiples of constraints add up to `weight` times the goal.

    A costly sum is cut into lemmas, unless it has to stay in `one_piece`.
    """
    exact = {i: m / facts[i].scale for i, m in multipliers.items() if m}
    share = Rational(weight, abs(facts[goal].scale))
    common = lcm(share.denominator, *{m.denominator for m in exact.values()})
    whole = {i: int(m.numerator * (common // m.denominator)) for i, m in exact.items()}
    lemmas = []
    while not one_piece and len(groups := _groups(facts, whole)) > 1:
        whole = defaultdict(int)
        for group in groups:
            total = facts.number(_total(facts, group))
            lemmas.append(_sum(facts, total, 1, group))
            whole[total] += 1
    tree = _sum(facts, goal, int(share * common), whole)
    for lemma in reversed(lemmas):
        tree = joined([lemma.goal], lemma, tree)
    return tree


def _by_column(facts: Facts, multipliers: Mapping[int, int]) -> list[tuple[int, int]]:
    """In the order of their first columns, most facts are merged in at the front of a sum."""
    return sorted(multipliers.items(), key=lambda entry: facts[entry[0]].terms[:1])


def _work(fact: Inequality, multiplier: int) -> int:
    bits = multiplier.bit_length() + fact.bits
    return (len(fact.terms) + 2) * (_BITS_OF_A_TERM + bits) // _BITS_OF_A_TERM


def _groups(facts: Facts, multipliers: Mapping[int, int]) -> list[dict[int, int]]:
    """A sum, cut into sums that each fit in a part. Even the longest facts go four to a sum."""
    groups: list[dict[int, int]] = [{}]
    used = 0
    for i, m in _by_column(facts, multipliers):
        work = _work(facts[i], m)
        if used + work > MOST_WORK and len(groups[-1]) >= _ROWS_IN_A_PACKET:
            groups.append({})
            used = 0
        groups[-1][i] = m
        used += work
    return groups


def _total(facts: Facts, multipliers: Mapping[int, int]) -> Inequality:
    form: defaultdict[int, int] = defaultdict(int)
    for i, m in multipliers.items():
        for j, a in facts[i].terms:
            form[j] += m * a
    side = sum(m * facts[i].side for i, m in multipliers.items())
    return Inequality(tuple(sorted((j, a) for j, a in form.items() if a)), side)


def _sum(facts: Facts, goal: int, weight: int, whole: Mapping[int, int]) -> Subtree:
    """A Lean leaf, whose multipliers are whole and apply to the facts as they are scaled."""
    spare = sum(m * facts[i].side for i, m in whole.items()) - weight * facts[goal].side
    entries = _by_column(facts, whole)
    rows = [entry for entry in entries if len(facts[entry[0]].terms) > 1]
    bounds = [entry for entry in entries if len(facts[entry[0]].terms) <= 1]
    sums = [
        _balanced(
            [f"Sum.packet {natural(packed(run))}" for run in batches(some, most, _PACKET_BITS)]
        )
        for some, most in ((rows, _ROWS_IN_A_PACKET), (bounds, len(bounds)))
        if some
    ]
    total = _balanced(sums or [f"Sum.packet {natural(0)}"])
    work = _STEP_WORK + sum(_work(facts[i], m) for i, m in [(goal, weight), *entries])
    text = f"Proof.leaf {natural(weight)} {natural(spare)} ({total})"
    return Subtree(text, goal, set(whole), work, {goal, *whole})


def _balanced(sums: list[str]) -> str:
    while len(sums) > 1:
        pairs = zip(sums[::2], sums[1::2], strict=False)
        sums = [f"Sum.add ({a})\n    ({b})" for a, b in pairs] + sums[len(sums) // 2 * 2 :]
    return sums[0]


def joined(assumed: list[int], first: Subtree, second: Subtree) -> Subtree:
    """A split that assumes two facts or a lemma that proves one, or a child that does without."""
    for fact, child in zip(reversed(assumed), (second, first), strict=False):
        if fact not in child.needs:
            return child
    while first.work + second.work > MOST_WORK:
        first, second = (
            (first.cited(), second) if first.work > second.work else (first, second.cited())
        )
    for fact, child in zip(reversed(assumed), (second, first), strict=False):
        child.needs.discard(fact)
    rule = "split" if len(assumed) == 2 else "lemma"
    numbers = " ".join(map(natural, assumed))
    return Subtree(
        f"Proof.{rule} {numbers}\n  ({first.text})\n  ({second.text})",
        second.goal,
        _union(first.needs, second.needs),
        first.work + second.work + _STEP_WORK,
        _union(first.mentions, second.mentions) | set(assumed),
        first.cites + second.cites,
    )


def _union(a: set[int], b: set[int]) -> set[int]:
    """The larger set, with the smaller added to it."""
    small, large = sorted((a, b), key=len)
    large |= small
    return large


def in_order(root: Subtree) -> list[Subtree]:
    """The parts that a proof cites, each after those that it cites itself, and last the proof."""
    found: dict[Subtree, None] = {}
    waiting = [(root, False)]
    while waiting:
        part, is_ready = waiting.pop()
        if is_ready:
            found[part] = None
        elif part not in found:
            waiting += [(part, True), *((other, False) for other in reversed(part.cites))]
    return [*found]


def theorems(parts: list[Subtree]) -> Iterator[str]:
    """A theorem for each part. The last is called `proof`."""
    names = {part: f"part{k}" for k, part in enumerate(parts, 1)} | {parts[-1]: "proof"}
    for part, name in names.items():
        cited = [names[other] for other in part.cites]
        statement = (
            f"theorem {name} : system.Proves {natural(mask(part.needs))} {natural(part.goal)} :="
        )
        if part.rule:
            yield part.rule.format(*cited, name=name, statement=statement)
        else:
            listed = ", ".join(f"Cited.mk {other}" for other in cited)
            yield f"{statement}\n  Proof.sound [{listed}]\n  ({part.text})\n  (by decide +kernel)"


def mask(numbers: Iterable[int]) -> int:
    """The number whose bits at these places are set."""
    return sum(1 << number for number in numbers)
