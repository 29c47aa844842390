from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certificates import InputError, limits, rational
from certificates.rational import approximate, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", Fraction(1, 10)),
        ("-.5", Fraction(-1, 2)),
        ("+5.", 5),
        ("007", 7),
        ("1e-30", Fraction(1, 10**30)),
        ("1.E+002", 100),
        ("0.65D+1", Fraction(13, 2)),
        ("-13/2", Fraction(-13, 2)),
        ("1.5/2e1", Fraction(3, 40)),
        ("\N{MINUS SIGN}3", -3),
    ],
)
def test_a_number_means_what_it_says(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text",
    ["", ".", "-", "e5", "1e", "1,5", "1_0", "0x10", "nan", "inf", "1/0", "1/-2", "٣", "1 ", "--1"],
)
def test_what_is_no_number(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize("text", ["1e999999999", "1e-10001", "1/1e10001", "1e" + "9" * 5000])
def test_the_limit_on_exponents(text):
    with pytest.raises(InputError, match="--max-exponent"):
        parse_number(text)


def test_limits_can_be_changed_for_a_while():
    assert parse_number("1e10000") == 10**10000
    with limits(exponent=5), pytest.raises(InputError):
        parse_number("1e6")
    with limits(digits=5), pytest.raises(InputError):
        parse_number("123456")
    with pytest.raises(InputError, match='did you mean "digits"'), limits(digit=5):
        pass
    assert parse_number("1e6") == 10**6


@given(st.integers(-99, 99), st.integers(0, 9000), st.integers(0, 10**6))
def test_long_digits_without_gmpy2(head, zeros, tail):
    number = head * 10**zeros + tail
    digits = gmpy2.mpz(number).digits()
    assert rational._str_in_halves(number) == digits
    assert rational._int_in_halves(digits) == number


@given(st.fractions(), st.integers(-400, 400), st.integers(1, 20))
def test_approximations_are_correctly_rounded(value, power, digits):
    value *= Fraction(10) ** power
    context = Context(prec=digits, rounding=ROUND_HALF_UP)
    expected = context.divide(Decimal(value.numerator), Decimal(value.denominator))
    assert Decimal(approximate(value, digits)) == expected
