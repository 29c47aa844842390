"""What a certificate claims, as theorems that either kind of statement can word."""

from __future__ import annotations

from typing import Literal, NamedTuple

from certificates import Certificate, Model, Status
from certificates.rational import Rational, exact

from ..decimals import decimal

_LONGEST_DECIMAL = 40


class Theorem(NamedTuple):
    """One theorem. The certificate's part of the file proves it under the name of its `kind`."""

    kind: Literal["bound", "point", "infeasible", "unbounded"]
    name: str
    words: str
    value: str = ""  #: of the objective, as Lean text


def claims_of(model: Model, certificate: Certificate) -> list[Theorem]:
    """The theorems for a certificate, except that about the point of an `answer`."""
    low = model.sense == "min"
    if certificate.status == Status.INFEASIBLE:
        return [Theorem("infeasible", "infeasible", "No point is feasible.")]
    if certificate.status == Status.UNBOUNDED:
        words = f"Feasible points take the objective {'below' if low else 'above'} any number."
        return [Theorem("unbounded", "unbounded", words)]
    if certificate.status == Status.ANSWER and certificate.bound is None:
        return []
    words = f"No feasible point has a {'smaller' if low else 'larger'} objective than this."
    bound = fraction(bound_of(certificate))
    if certificate.status == Status.OPTIMAL:
        name = "minimum" if low else "maximum"
        reached = Theorem(
            "point", f"{name}_attained", "A feasible point reaches that value.", bound
        )
        return [Theorem("bound", name, words, bound), reached]
    found = [Theorem("bound", "lower_bound" if low else "upper_bound", words, bound)]
    if certificate.objective is not None and certificate.status != Status.ANSWER:
        words = "A feasible point has this objective."
        found.append(Theorem("point", "attained", words, fraction(certificate.objective)))
    return found


def bound_of(certificate: Certificate) -> Rational:
    """The bound on the objective, which for an optimum is the optimum."""
    bound = certificate.objective if certificate.bound is None else certificate.bound
    assert bound is not None, "only these two statuses have no bound: infeasible and unbounded"
    return bound


def integers_of(model: Model, certificate: Certificate) -> list[int]:
    """The columns that the claim takes as integer. A claim about the relaxation has none."""
    return sorted(model.whole_columns if certificate.ratio is None else model.integers)


def fraction(value: Rational) -> str:
    """A computed number as Lean text."""
    return exact(value).replace("/", " / ")


def number(value: Rational) -> str:
    """A number of the model as Lean text. Lean reads a decimal exactly.

    >>> number(Rational(-3, 10)), number(Rational(1, 3)), number(Rational(1, 10**30))
    ('-0.3', '1 / 3', '1e-30')
    """
    text = exact(value) if value.denominator == 1 else decimal(value)
    return text if text is not None and len(text) <= _LONGEST_DECIMAL else fraction(value)


def argument(text: str) -> str:
    """A number's text where a function takes it."""
    return f"({text})" if text[0] == "-" or " " in text else text
