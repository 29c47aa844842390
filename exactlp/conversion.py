"""Python's many kinds of number as exact rationals."""

from __future__ import annotations

import math
import numbers
from decimal import Decimal
from typing import Any, Literal, TypeAlias

from certificates import InputError
from certificates.model import Side
from certificates.rational import Rational, parse_number

#: Whether the float 0.1 means 1/10 ("decimal") or 3602879701896397/2⁵⁵ ("binary").
Floats: TypeAlias = Literal["decimal", "binary"]


def require_floats(floats: str) -> None:
    """Refuse an unknown way of reading floats."""
    if floats not in ("decimal", "binary"):
        raise InputError(f'floats must be "decimal" or "binary", not {floats!r}')


def rational(value: object, floats: Floats = "decimal") -> Rational:
    """The exact value of an int, Fraction, Decimal, float, string, or NumPy or SymPy number.

    A float stands for its shortest decimal, unless `floats` is "binary".

    >>> rational(0.1), rational("1/3"), rational(0.1, floats="binary")
    (mpq(1,10), mpq(1,3), mpq(3602879701896397,36028797018963968))
    """
    if isinstance(value, Rational):
        return value
    if type(value) is int:
        return Rational(value)
    if isinstance(value, float):
        if not math.isfinite(value):
            raise InputError(f"{value} is not a finite number")
        require_floats(floats)
        if floats == "binary" or (value.is_integer() and abs(value) < 2**53):
            return Rational(*value.as_integer_ratio())
        return parse_number(float.__repr__(value))
    if isinstance(value, str | Decimal):
        return parse_number(str(value).strip())
    if isinstance(value, numbers.Rational):
        return Rational(int(value.numerator), int(value.denominator))
    return _foreign(value, floats)


def _foreign(value: Any, floats: Floats) -> Rational:
    if getattr(value, "is_Float", False):  # SymPy's
        if value._prec <= 53:  # noqa: SLF001 - it has no public name
            return rational(float(value), floats)
        from sympy import Rational as Exact

        return rational(Exact(value) if floats == "binary" else str(value))
    if hasattr(value, "as_integer_ratio"):  # floats of other widths
        if not math.isfinite(value):
            raise InputError(f"{value} is not a finite number")
        if floats == "binary":
            return Rational(*map(int, value.as_integer_ratio()))
        return parse_number(str(value))
    if getattr(value, "shape", None) == () and type(value.item()) is not type(value):
        return rational(value[()] if value.dtype.kind == "f" else value.item(), floats)
    raise InputError(f"{value!r} is not a rational number")


def side(value: object, which: Literal["lower", "upper"], floats: Floats = "decimal") -> Side:
    """A lower or upper side, which None or an infinity of the right sign leaves out."""
    if value is None:
        return None
    try:
        return rational(value, floats)
    except InputError:
        text = str(value).strip().lower()
        if text.lstrip("+-") not in ("inf", "infinity", "oo"):
            raise
    if text.startswith("-") != (which == "lower"):
        raise InputError(f"{'a lower' if which == 'lower' else 'an upper'} side cannot be {value}")
    return None
