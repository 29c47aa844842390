"""Weighted set packing: sets that share no element, of the greatest weight.

The dual is a fractional cover: a price for each element, such that every set holds at least its
weight. Taking the heaviest set that fits reaches 1/d of that bound, where no set has more than d
elements: give each element the weight of the set that took it, and every set is paid for.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from certificates.rational import ONE, ZERO, Rational

from ..building.conversion import Floats
from ..result import Result
from .families import Family
from .inputs import Named
from .proved import Approximation, as_asked, listed, proved_within, relaxation


@dataclass(frozen=True, eq=False, repr=False)
class SetPacking(Approximation):
    """Sets that share no element, and the fractional optimum.

    >>> set_packing([{1, 2}, {2, 3}, {1, 3}]).floats.fractional
    {0: 0.5, 1: 0.5, 2: 0.5}
    """

    packing: list[Any]
    weight: Rational
    fractional: dict[Any, Rational]  #: by set; it weighs `bound`
    cover: dict[Any, Rational]  #: by element; with the empty sets' weights it adds up to `bound`
    relaxation: Result  #: the certificate that those two are optimal

    def _read(self, found: Result, chosen: Sequence[int]) -> dict[str, Any]:
        names = list(self.fractional)
        return {"packing": [names[j] for j in chosen], "weight": found.objective}


def set_packing(
    sets: Named, weights: Named | None = None, *, floats: Floats = "decimal", widen: object = None
) -> SetPacking:
    """Sets that share no element: the heavier of the rounded and the greedy packing.

    Args:
        sets: Collections of elements, by name or in a list.
        weights: One for each set, by name or in order. The default is 1.
        floats: As for `exactlp.solve`.
        widen: It has no effect on this problem, and gives a warning.

    Returns:
        The packing, with the fractional optimum as its bound. Its `optimum()` is the best one.

    >>> answer = set_packing({"both": {1, 2}, "one": {1}, "two": {2}}, [3, 2, 2])
    >>> answer.packing, answer.ratio
    (['one', 'two'], mpq(1,1))
    """
    family = Family.of(sets, weights, None, floats)
    model = as_asked(family.model("set_packing", "max"), floats, widen)
    found = relaxation(model)
    x, y = listed(found.primal), listed(found.dual)
    by_weight = sorted(range(len(x)), key=lambda j: -family.weights[j])
    orders = sorted(by_weight, key=lambda j: -x[j]), by_weight
    packing = max((_first_fit(family, order) for order in orders), key=family.weight)
    return SetPacking(
        proved_within(model, dict.fromkeys(packing, ONE), y, found.objective or ZERO),
        Rational(1, max([1, *map(len, family.sets)])),
        [family.names[j] for j in packing],
        family.weight(packing),
        dict(zip(family.names, x, strict=True)),
        dict(zip(family.elements, y, strict=True)),
        found,
    )


def _first_fit(family: Family, order: Iterable[int]) -> list[int]:
    chosen, taken = [], set[int]()
    for j in order:
        if taken.isdisjoint(family.sets[j]):
            chosen.append(j)
            taken.update(family.sets[j])
    return sorted(chosen)
