"""Exact numbers and their text: gmpy2's where it is installed, else the standard library's.

Python refuses to convert between `int` and `str` beyond a process-wide number of digits. That
setting is not ours to change, so without gmpy2 long numbers are converted in halves.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from . import limit
from .errors import InputError, quoted

__all__ = [
    "ONE",
    "ZERO",
    "Rational",
    "approximate",
    "exact",
    "from_digits",
    "lcm",
    "parse_number",
    "show",
    "to_digits",
]

_SAFE_DIGITS = 600  # below the smallest value that Python's digit limit can be set to


def _int_in_halves(digits: str) -> int:
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    if digits[0] == "-":
        return -_int_in_halves(digits[1:])
    half = len(digits) // 2
    shift: int = 10**half
    return _int_in_halves(digits[:-half]) * shift + _int_in_halves(digits[-half:])


def _str_in_halves(number: int) -> str:
    if number.bit_length() <= 3 * _SAFE_DIGITS:
        return str(number)
    if number < 0:
        return "-" + _str_in_halves(-number)
    half = number.bit_length() * 3 // 20
    high, low = divmod(number, 10**half)
    return _str_in_halves(high) + _str_in_halves(low).zfill(half)


if TYPE_CHECKING:  # gmpy2 ships no types; its numbers behave as these do
    from fractions import Fraction as Rational
    from math import lcm

    from_digits, to_digits = _int_in_halves, _str_in_halves
else:
    try:
        from gmpy2 import lcm, mpq, mpz

        Rational, from_digits = mpq, mpz

        def to_digits(number: int) -> str:
            """The decimal digits of an integer, however many."""
            return mpz(number).digits()

    except ImportError:
        from fractions import Fraction as Rational
        from math import lcm

        from_digits, to_digits = _int_in_halves, _str_in_halves

ZERO, ONE = Rational(0), Rational(1)
_TEN = from_digits("10")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)\.?((?<=\.)[0-9]*|)(?:[eEdD]([+-]?[0-9]+))?")
_SHORT = 10**24


def parse_number(text: str) -> Rational:
    """The exact value of a decimal, with or without an exponent, or of `p/q`.

    >>> print(parse_number("0.1"), parse_number("-2.5D+2"), parse_number("30/55"))
    1/10 -250 6/11
    """
    if len(text) > limit.current("digits"):
        raise InputError(limit.exceeded("digits", f"the length of a number, {len(text):,},"))
    top, slash, bottom = text.partition("/")
    if not slash:
        return _decimal(text, text)
    numerator, denominator = _decimal(top, text), _decimal(bottom, text)
    if denominator <= 0:
        raise InputError(f"the denominator of {quoted(text)} is not positive")
    return numerator / denominator


def _decimal(part: str, text: str) -> Rational:
    match = _DECIMAL.fullmatch(part.replace("\N{MINUS SIGN}", "-"))
    if match is None:
        comma = re.fullmatch(r"[+-]?[0-9.]*,[0-9.,]+([eE].*)?", part)
        hint = "; write it with a decimal point and no separators" if comma else ""
        raise InputError(f"{quoted(text)} is not a number{hint}")
    sign, whole, decimals, exponent = match.groups()
    power = -len(decimals)
    if exponent:
        size = from_digits(exponent.lstrip("+"))
        if abs(size) > limit.current("exponent"):
            raise InputError(limit.exceeded("exponent", f"the exponent of {quoted(text)}"))
        power += size
    digits = from_digits(whole + decimals)
    if sign == "-":
        digits = -digits
    return Rational(digits * _TEN**power) if power >= 0 else Rational(digits, _TEN**-power)


def exact(value: Rational) -> str:
    """`p` or `p/q` in lowest terms, however long."""
    top = to_digits(value.numerator)
    return top if value.denominator == 1 else f"{top}/{to_digits(value.denominator)}"


def approximate(value: Rational, digits: int = 15) -> str:
    """The nearest decimal with so many significant digits, at any magnitude.

    >>> approximate(Rational(2, 3), 4), approximate(Rational(1, 10**400))
    ('0.6667', '1e-400')
    """
    if not value:
        return "0"
    top, bottom = abs(value.numerator), value.denominator
    power = (top.bit_length() - bottom.bit_length() - 1) * 30103 // 100000 - 1  # never too high
    while True:
        shift = digits - 1 - power
        p, q = (top * _TEN**shift, bottom) if shift >= 0 else (top, bottom * _TEN**-shift)
        text = to_digits((2 * p + q) // (2 * q))
        if len(text) <= digits:
            break
        power += 1
    text = text.rstrip("0")
    if not -5 < power < digits:
        text = f"{text[0]}.{text[1:]}".rstrip(".") + f"e{power:+03}"
    elif power < 0:
        text = "0." + "0" * (-power - 1) + text
    else:
        text = f"{text[: power + 1].ljust(power + 1, '0')}.{text[power + 1 :]}".rstrip(".")
    return "-" + text if value < 0 else text


def show(value: Rational) -> str:
    """A number for a person: exact if it is short, else a decimal that says it is approximate.

    >>> show(Rational(-406659, 875)), show(Rational(2**200, 3**120))
    ('-406659/875', '894.228622025989 (approximate)')
    """
    if abs(value.numerator) < _SHORT and value.denominator < _SHORT:
        return exact(value)
    return f"{approximate(value)} (approximate)"
