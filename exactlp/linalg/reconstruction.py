"""From long binary approximations back to the fractions that they approximate."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpz

_ERROR_BITS = 62  # an approximation is off by less than this many bits in its last place
_MARGIN_BITS = 24  # a chance fit is this unlikely, as a power of two


def denominator(approximation: int, precision: int) -> int | None:
    """The short q for which approximation / 2**precision is very near some p/q, if there is one.

    Such a fraction is a convergent of the continued fraction, so Euclid's algorithm finds it.
    """
    high, low = mpz(1) << precision, mpz(approximation) % (mpz(1) << precision)
    previous, q = mpz(0), mpz(1)
    while (
        low.bit_length() > q.bit_length() + _ERROR_BITS
    ):  # low = |q·approximation - p·2**precision|
        quotient, remainder = divmod(high, low)
        high, low, previous, q = low, remainder, q, previous + quotient * q
    return q if 2 * q.bit_length() + _ERROR_BITS + _MARGIN_BITS <= precision else None


def numerators(
    approximations: Sequence[int], precision: int, common: int
) -> tuple[int, list[int]] | None:
    """A common denominator and the numerators over it, given most of that denominator.

    Each numerator costs one multiplication. The few entries that do not come out whole supply the
    missing factors.
    """
    half = mpz(1) << (precision - 1)
    found: list[int] = []
    for approximation in approximations:
        while True:
            product = approximation * common
            nearest = (product + half) >> precision
            noise = common.bit_length() + _ERROR_BITS
            if (product - (nearest << precision)).bit_length() <= noise:
                break
            factor = denominator(product >> common.bit_length(), precision - common.bit_length())
            if factor is None or factor == 1:
                return None
            common *= factor
            found = [numerator * factor for numerator in found]
        found.append(nearest)
    return common, found
