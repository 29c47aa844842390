"""What `minimize`, `maximize` and `prove` return: exact results, by symbol and by relation."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

import sympy

from certificates import Certificate, InputError, Model, Status
from certificates.errors import printable
from certificates.rational import Rational, exact, show
from certificates.readings import notes
from certificates.textfile import PathLike

from ...building.conversion import rational
from ...result import Result, reading_data
from ...text.views import Viewable, nearest_float
from .translation import Expr, Relation, Unknown

_PROOF = ("model", "certificate", "result")


@dataclass(frozen=True, repr=False)
class _Symbolic(Viewable):
    """Fields that hold SymPy's rationals, alone or in a dict."""

    #: The same, as `exactlp.solve` gives it for `model`.
    result: Result = field(kw_only=True, compare=False)

    def _converted(self, number: Callable[[Rational], object]) -> dict[str, Any]:
        def convert(value: object) -> object:
            if isinstance(value, dict):
                return {key: convert(part) for key, part in value.items()}
            return number(rational(value)) if isinstance(value, sympy.Rational) else value

        names = (field.name for field in fields(self) if field.name not in _PROOF)
        return {name: convert(getattr(self, name)) for name in names}

    def _data(self) -> dict[str, object]:
        return self._converted(rational) | reading_data(self.result.model)

    @property
    def floats(self) -> Any:
        """The same, with the nearest float in the place of each exact number."""
        return replace(self, **self._converted(nearest_float))

    def save(self, path: PathLike, *, compact: bool | None = None) -> None:
        """Write the certificate, as `Result.save` does."""
        self.result.save(path, compact=compact)


@dataclass(frozen=True, repr=False)
class SymbolicResult(_Symbolic):
    """A `Result` keyed by symbol and by constraint, in `sympy.Rational`s.

    `result[x]` is `result.primal[x]`. A part that the status does not have is None. `floats` is the
    same result in floats, and `to_dict()` is plain data for JSON.

    >>> from exactlp import maximize
    >>> x = sympy.Symbol("x")
    >>> best = maximize(x, 4 * x <= 1)
    >>> best[x], best.floats[x], best.to_dict()["dual"]
    (1/4, 0.25, {'4*x <= 1': '1/4'})
    """

    status: Status
    objective: Expr | None
    primal: dict[Unknown, Expr] | None
    dual: dict[Relation, Expr] | None  #: ∂objective/∂(the constraint's right-hand side)
    reduced_costs: dict[Unknown, Expr] | None
    farkas: dict[Relation, Expr] | None
    ray: dict[Unknown, Expr] | None
    model: Model  #: what the certificate speaks of
    certificate: Certificate | None  #: None if the time ran out before anything was proved
    bound: Expr | None = None  #: a value that no feasible point beats

    __iter__ = None  # else Python would iterate by asking for result[0]

    def __getitem__(self, symbol: Unknown) -> Expr:
        if self.primal is None:
            why = "the time ran out" if self.status == "limit" else f"the problem is {self.status}"
            raise InputError(f"{why}, so {symbol} has no value")
        return self.primal[symbol]

    def __repr__(self) -> str:
        text = str(self.status)
        if self.objective is not None and self.primal is not None:
            text += f", objective {_shown(self.objective)} at {_point(self.primal)}"
        return f"<SymbolicResult: {text}>"


@dataclass(frozen=True, repr=False)
class Proof(_Symbolic):
    """The answer of `prove`. It is true, in an `if`, only when the inequality follows.

    Let the *margin* of an inequality be its greater side minus its lesser, and that of an equation
    lhs - rhs. If the inequality holds, then identically

        its margin = Σ multiplier × the margin of a given + slack

    with `slack` ≥ 0 and every multiplier of an inequality ≥ 0. The givens include the signs that
    symbols are assumed to have, where those are used. For a strict inequality, the slack or the
    multiplier of some strict given is positive. If the givens contradict each other, anything
    follows: the proof is `vacuous`, and it derives 0 > 0 in this way.

    What holds only because some symbols are integers has no such identity. Then `multipliers` is
    None, and the certificate holds a proof by cases.

    >>> from exactlp import prove
    >>> x = sympy.Symbol("x")
    >>> proof = prove(x < 51, x <= 50)
    >>> proof.holds, proof.multipliers, proof.slack
    (True, {x <= 50: 1}, 1)
    """

    inequality: Relation
    multipliers: dict[Relation, Expr] | None
    slack: Expr | None
    counterexample: dict[Unknown, Expr] | None  #: it meets the givens and breaks the inequality
    model: Model  #: what the certificate speaks of
    certificate: Certificate | None
    vacuous: bool = False  #: whether it holds only because the givens contradict each other
    decided: bool = True  #: false if the time ran out, with neither proof nor counterexample

    @property
    def holds(self) -> bool:
        """Whether the inequality is proved to be true wherever the givens are."""
        return self.decided and self.counterexample is None

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        return "\n".join(map(printable, [*self._lines(), *notes(self.model)]))

    def _data(self) -> dict[str, object]:
        return {"holds": self.holds, **super()._data(), "inequality": str(self.inequality)}

    def _lines(self) -> Iterator[str]:
        if not self.decided:
            yield f"{self.inequality} was not decided within the time limit"
            return
        if self.counterexample is not None:
            yield f"{self.inequality} fails at {_point(self.counterexample)}"
            return
        reason = ", because the givens contradict each other" if self.vacuous else ""
        if self.multipliers is None:
            yield f"{self.inequality} holds in whole numbers{reason}; the certificate has the cases"
            return
        yield f"{self.inequality} holds{reason}:"
        steps = [(m, f"({given})") for given, m in self.multipliers.items() if m]
        if not self.vacuous and (self.slack or not steps):
            steps.append((self.slack, "(0 <= 1)"))
        for multiplier, given in steps:
            yield f"  {_shown(multiplier, exact)} * {given}"


def _shown(value: Expr, text: Callable[[Rational], str] = show) -> str:
    return f"{value:.6g}" if isinstance(value, float) else text(rational(value))


def _point(values: Mapping[Unknown, Expr]) -> str:
    pairs = (f"{symbol} = {_shown(value)}" for symbol, value in values.items())
    return printable(", ".join(pairs)) or "every point"
