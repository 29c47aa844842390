"""Rationals as floats, for guesses. Nothing that comes from here may decide anything."""

from __future__ import annotations

from certificates.rational import Rational

HUGE = 1e300


def guess(value: Rational) -> float:
    """The nearest float, or ±`HUGE` for a number beyond the range of floats."""
    try:
        return float(value)
    except OverflowError:
        return HUGE if value > 0 else -HUGE


def magnitude(value: Rational) -> int:
    """log₂|value| to within one, for a nonzero number of any size."""
    return value.numerator.bit_length() - value.denominator.bit_length()


def split(value: Rational) -> tuple[float, int]:
    """A float near ±1, or 0, and the power of two that makes it a number of any size."""
    exponent = magnitude(value)
    return float(value / Rational(2) ** exponent), exponent


def rounded_down(value: Rational, size: Rational, digits: int) -> Rational:
    """A decimal that is at most the value, and ends after about so many digits of `size`."""
    unit = Rational(10) ** (magnitude(size) * 3 // 10 - digits + 1)
    return value // unit * unit
