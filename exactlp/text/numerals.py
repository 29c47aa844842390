"""Numbers for people: exact where that is short, and else rounded and marked ≈."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from certificates.rational import Rational, approximate, exact, parse_number, show

ROUNDED = "≈ "
_DIGITS = 9  # of a rounded number
_WIDTH = 21  # characters of an exact one
_BITS_PER_CHARACTER = 4


@dataclass(frozen=True)
class Numeral:
    """A number in writing. It is exactly the number, unless it begins with ≈."""

    text: str

    @property
    def rounded(self) -> bool:
        """Whether digits were left out."""
        return self.text.startswith(ROUNDED)

    def marked(self, mark: str) -> str:
        """The text with another mark in the place of ≈, which not every terminal can show."""
        return self.text.replace(ROUNDED, mark)


def numeral(value: Rational, *, width: int = _WIDTH, digits: int = _DIGITS) -> Numeral:
    """A computed number: a fraction if that fits the width, and else a decimal.

    >>> [numeral(v).text for v in (Rational(1, 4), Rational(1, 10**30), Rational(2**99, 3**60))]
    ['1/4', '1e-30', '≈ 14.9518278']
    """
    bits = value.numerator.bit_length() + value.denominator.bit_length()
    if bits <= _BITS_PER_CHARACTER * width and len(fraction := exact(value)) <= width:
        long = value.denominator > 1 and len(fraction) > 7
        return Numeral((long and _decimal(value, width)) or fraction)
    return Numeral(_decimal(value, width) or ROUNDED + approximate(value, digits))


def datum(value: Rational, *, width: int = _WIDTH, digits: int = _DIGITS) -> Numeral:
    """A number that somebody wrote down, and so most likely a decimal.

    >>> datum(Rational(3, 10)).text, datum(Rational(1, 3)).text
    ('0.3', '1/3')
    """
    return Numeral(_decimal(value, width) or numeral(value, width=width, digits=digits).text)


def rough(value: Rational) -> Numeral:
    """A number of which only the size matters, such as an error."""
    return Numeral(_decimal(value, 3) or ROUNDED + approximate(value, 3))


def with_decimal(value: Rational) -> str:
    """A number as `show` gives it, and beside a short fraction its decimal."""
    text = show(value)
    if "/" not in text:
        return text
    decimal = approximate(value, 12)
    return f"{text} ({'=' if parse_number(decimal) == value else 'about'} {decimal})"


def counted(count: int, noun: str) -> str:
    """`1 row`, or `2,030 rows`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(first: Sequence[str], count: int) -> str:
    """The first few of so many things, as a sentence would name them.

    >>> listed(["a", "b"], 2), listed(["a", "b"], 5)
    ('a and b', 'a, b and 3 more')
    """
    *words, last = [*first, f"{count - len(first):,} more"] if count > len(first) else first
    return f"{', '.join(words)} and {last}" if words else last


def just_above(share: Rational) -> str:
    """A number of one digit that is a little larger."""
    return approximate(share * Rational(3, 2), 1).replace("e-0", "e-")


def percent(share: Rational) -> str:
    """A relative gap, such as `0.25%`."""
    return f"{approximate(100 * share, 3)}%"


def _decimal(value: Rational, digits: int) -> str | None:
    """The decimal that is exactly this number, if one has so few significant digits."""
    if value.denominator == 1 and abs(value) < 10**digits:
        return exact(value)
    if value.numerator.bit_length() > 200 and value.denominator.bit_length() > 200:
        return None
    written = approximate(value, digits)
    mantissa, _, exponent = written.partition("e")
    same = parse_number(mantissa) * Rational(10) ** int(exponent or 0) == value
    return written if same else None
