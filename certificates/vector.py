"""Sparse vectors of rationals by name, as certificates hold them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import lru_cache, partial
from operator import floordiv

from .limit import LONG, ROOM
from .rational import ZERO, Rational, lcm, to_digits


def compact_digits(number: int) -> str:
    """A short number in decimal, and a long one in hexadecimal, which converts in linear time."""
    return str(number) if number.bit_length() <= 64 else hex(number)


class Vector(Mapping[str, Rational]):
    """Names mapped to rationals. A name that is absent stands for zero.

    Entries are kept as pairs (p, q) with q > 0 and are reduced only when looked up: those of a
    basic solution share one long denominator, and reducing each would cost more than the check.

    >>> print(Vector({"x": (30, 55)})["x"], Vector.of({"x": Rational(1, 2), "y": Rational(0)}))
    6/11 Vector({'x': '1/2'})
    """

    def __init__(self, pairs: Mapping[str, tuple[int, int]]) -> None:
        if any(q <= 0 for _, q in pairs.values()):
            raise ValueError("the denominators of a Vector must be positive")
        self.pairs = pairs

    @classmethod
    def of(cls, values: Mapping[str, Rational]) -> Vector:
        """The vector with these values, which are rationals or integers."""
        if isinstance(values, Vector):
            return values
        return cls({name: (v.numerator, v.denominator) for name, v in values.items() if v})

    def __getitem__(self, name: str) -> Rational:
        return Rational(*self.pairs[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self.pairs)

    def __len__(self) -> int:
        return len(self.pairs)

    def __repr__(self) -> str:
        return f"Vector({dict(self.texts())})"

    def texts(self) -> Iterator[tuple[str, str]]:
        """Each name with its value as `p` or `p/q`. A denominator is converted once."""
        tails = {1: ""}
        for name, (p, q) in self.pairs.items():
            if q not in tails:
                tails[q] = "/" + to_digits(q)
            yield name, to_digits(p) + tails[q]

    def compact_texts(self, denominators: Mapping[int, int]) -> Iterator[tuple[str, str]]:
        """As `texts`, but in version 2: long numerators in hexadecimal, listed denominators by
        their positions."""
        for name, (p, q) in self.pairs.items():
            tail = f"/#{denominators[q]}" if q in denominators else f"/{q}" * (q != 1)
            yield name, compact_digits(p) + tail

    def scaled(self, room: int = ROOM) -> Scaled:
        """The entries times a positive scale."""
        return Scaled(self.pairs, room)


class Scaled:
    """A vector's entries times `scale`, each worked out when it is asked for.

    The scale is the common denominator, so that sums of entries need no long gcd. Where unrelated
    denominators would make it far longer than any one of them, it is 1.
    """

    def __init__(self, pairs: Mapping[str, tuple[int, int]], room: int) -> None:
        self._pairs, self._room = pairs, room
        denominators = {q for _, q in pairs.values()}
        lengths = [q.bit_length() for q in denominators]
        numerators = [p.bit_length() for p, _ in pairs.values()]
        longest = 4 * max(lengths, default=1) + 256
        self.scale, self.whole = 1, True
        for q in denominators:
            self.scale = lcm(self.scale, q)
            if self.scale.bit_length() > longest:
                self.scale, self.whole = 1, False
                break
        # In bits: the vector as stated, its longest entry here, and the longest sum of entries.
        self._stated = sum(numerators) + sum(lengths)
        self._entry = max(numerators, default=0) + max([self.scale.bit_length(), *lengths])
        self._sum = self._entry if self.whole else self._entry + 2 * sum(lengths)
        self._factor = lru_cache(None if self.fits(0, 0) else 2)(partial(floordiv, self.scale))

    def __getitem__(self, name: str) -> Rational:
        if (pair := self._pairs.get(name)) is None:
            return ZERO
        if not self.whole:
            return Rational(*pair)
        return Rational(pair[0] * (self.scale if pair[1] == 1 else self._factor(pair[1])))

    def fits(self, sums: int, terms: int) -> bool:
        """Whether there is room for all entries, and for so many sums with so many terms in all."""
        bits = self._entry * len(self._pairs) + min(self._sum * sums, self._entry * terms)
        return self._entry <= LONG or bits <= self._room * (1 + 8 * self._stated // ROOM)
