"""Rationals as the text of a model file: a decimal where one is exact, and `p/q` elsewhere."""

from __future__ import annotations

from collections.abc import Iterator

from gmpy2 import remove

from certificates.formats.draft import INFINITE_FROM
from certificates.limit import LIMITS
from certificates.rational import Rational, exact, show, to_digits

_MOST_ZEROS = 20  # that only place the point; beyond this an exponent is easier to read
_MOST_PLACES = 23  # after the point, that CBC reads in an MPS file
_FIXED_WIDTH = 12


def decimal(value: Rational, *, plain: bool = False) -> str | None:
    """The decimal that equals a number, if there is one. A `plain` one has no exponent.

    >>> [decimal(Rational(p, q)) for p, q in [(-5, 8), (3, 10**40), (1, 3)]]
    ['-0.625', '3e-40', None]
    """
    if not value:
        return "0"
    rest, twos = remove(value.denominator, 2)
    rest, fives = remove(rest, 5)
    if rest != 1:
        return None
    places = max(twos, fives)
    digits = to_digits(abs(value * 10**places).numerator)
    sign, significant = "-" if value < 0 else "", digits.rstrip("0")
    power = len(digits) - places - 1
    zeros = max(-power, len(digits) - len(significant))
    shorter = zeros > _MOST_ZEROS or (places > _MOST_PLACES >= len(significant) - 1 and power < 0)
    if not plain and shorter and abs(power) <= LIMITS["exponent"][0]:
        return f"{sign}{significant[0]}.{significant[1:]}".rstrip(".") + f"e{power}"
    digits = digits.zfill(places + 1)
    return f"{sign}{digits[:-places]}.{digits[-places:]}" if places else sign + digits


class Numerals(dict[Rational, str]):
    """The text of each number in one file, and what other solvers will make of them."""

    def __init__(self, *, mps: bool = False, narrow: bool = False) -> None:
        self._mps = mps
        self._long: list[Rational] = []
        self._narrow = narrow  # for fixed MPS, where a leading zero may be one character too many
        self._fractions: list[Rational] = []
        self._huge_sides: list[Rational] = []

    def __missing__(self, value: Rational) -> str:
        text = decimal(value)
        if text is None:
            self._fractions.append(value)
            text = exact(value)
        elif self._narrow and len(text) > _FIXED_WIDTH and abs(value) < 1:
            text = text.replace("0.", ".", 1)
        elif self._mps and len(text.partition(".")[2].partition("e")[0]) > _MOST_PLACES:
            self._long.append(value)
        self[value] = text
        return text

    def side(self, value: Rational) -> str:
        """A finite side or bound. With an exponent, a huge one would be read as infinite."""
        if abs(value) < INFINITE_FROM:
            return self[value]
        self._huge_sides.append(value)
        return decimal(value, plain=True) or self[value]

    def warnings(self) -> Iterator[str]:
        """What is exact here, but beyond other solvers."""
        if self._fractions:
            yield (
                f"{first_of(show(self._fractions[0]), len(self._fractions))} has no exact decimal "
                "and is written as p/q, which most other solvers refuse or misread"
            )
        if self._long:
            yield (
                f"{first_of(show(self._long[0]), len(self._long))} has over {_MOST_PLACES} "
                "decimals, which CBC refuses in an MPS file"
            )
        if self._huge_sides:
            yield (
                f"the side {first_of(show(self._huge_sides[0]), len(self._huge_sides))} is finite, "
                "but other solvers may read 1e20 and more as infinite"
            )


def first_of(first: str, count: int) -> str:
    """One example that stands for so many in a warning."""
    return first if count == 1 else f"{first} (and {count - 1:,} more)"
