"""A solver's point, and the best checked theorem about it so far."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from math import lcm

from certificates import Certificate, Model, Options, Status
from certificates.answer import objective_size
from certificates.checker import Prover
from certificates.integer import Leaf, Lemma, Proof, Step
from certificates.integer.forms import whole_row
from certificates.integer.tree import Flaw
from certificates.rational import ZERO, Rational
from certificates.terms import position
from certificates.vector import Vector

from ..building.evaluation import line_of
from ..linalg.floats import rounded_down
from ..problem import Place
from ..result import Result
from ..watch import Watch

_BOUND_DIGITS = 16


class AnswerProver:
    """`result` has a certificate of the status `answer`, and the checker's verdict on it.

    It begins with the point alone, which is valid if that is feasible within the tolerance. It
    only ever changes to a valid one with a stronger bound, so work can stop at any moment.

    >>> from certificates import parse
    >>> model = parse("min x + y \\n st \\n a: 3 x + y >= 1 \\n b: x + 3 y >= 1")
    >>> point = {"x": Rational(1, 4), "y": Rational(26, 100)}
    >>> prover = AnswerProver(model, point, Rational(1, 10**6), gap=Rational(1, 10))
    >>> prover.search(Watch())
    >>> prover.reached, round(prover.result.floats.bound, 9)
    (True, 0.5)
    """

    def __init__(
        self, model: Model, point: Mapping[str, Rational], tolerance: Rational, gap: Rational
    ) -> None:
        self.model, self.point, self.tolerance = model, point, tolerance
        self.checker, primal = Prover(model), Vector.of(point)
        self.measured = self.checker.measure(primal)
        value = self.measured.objective
        self.allowed = gap * objective_size(model, value)  #: the gap, in the objective's units
        self.target = value - model.sign * self.allowed  #: the weakest bound that will do
        claim = Certificate(Status.ANSWER, value, primal, options=Options.of(model))
        self.result = Result(model, claim, self.checker.finish(claim, tolerance=tolerance))

    @property
    def reached(self) -> bool:
        """Whether the point is proved to be within the gap."""
        bound = self.result.bound
        return bound is not None and self.model.sign * (bound - self.target) >= 0

    def is_beaten_by(self, value: Rational | None) -> bool:
        """Whether a point of this value is better than the given one by more than the gap."""
        return value is not None and self.model.sign * (self.target - value) > 0

    def search(
        self,
        watch: Watch,
        duals: Sequence[Rational] | None = None,
        places: Sequence[Place] | None = None,
    ) -> None:
        """Look for bounds on the relaxation, in floats, until one is within the gap."""
        from numpy import errstate

        from .attempts import proofs_of_bounds

        point = [self.point.get(name, ZERO) for name in self.model.column_names]
        with errstate(all="ignore"), suppress(OverflowError):  # floats may fail on any model
            for steps in proofs_of_bounds(self.model, point, self.allowed, watch, duals, places):
                watch.phase("checking")
                with suppress(Flaw):  # they have misjudged a sign
                    self.offer(steps)
                if self.reached:
                    return

    def offer(self, steps: Iterable[Step]) -> None:
        """Keep the bound that these steps prove, if it is stronger. A bad step raises a `Flaw`."""
        if len(self.checker.proof):
            self.checker = Prover(self.model)
        for step in steps:
            self.checker.add(step)
        proved = self.checker.tree.bound
        self._keep(None if proved is None else self._shortened(proved), self.checker.proof)

    def adopt(self, truth: Result) -> None:
        """Take over the bound of an exact result about the same model."""
        if (certificate := truth.certificate) is None or certificate.ray is not None:
            return
        if certificate.proof is None:
            self.offer(_steps_of(self.model, certificate))
        elif truth.verdict:
            self._keep(truth.bound, certificate.proof)

    def _keep(self, proved: Rational | None, proof: Proof) -> None:
        """Take a bound that is stronger and passes the checker. None stands for a contradiction."""
        bound, before = self.measured.objective if proved is None else proved, self.result.bound
        if before is None or self.model.sign * (bound - before) > 0:
            claim = replace(self.result.proof, bound=bound, proof=proof)
            if verdict := self.checker.finish(claim, tolerance=self.tolerance):
                self.result = Result(self.model, claim, verdict)

    def _shortened(self, bound: Rational) -> Rational:
        """A long bound as a decimal that is hardly weaker, and as good for the target."""
        if bound.denominator < 10**_BOUND_DIGITS:
            return bound
        s = self.model.sign
        size = max(abs(bound), objective_size(self.model, ZERO))
        short = s * rounded_down(s * bound, size, _BOUND_DIGITS)
        return self.target if s * short < s * self.target <= s * bound else short


def _steps_of(model: Model, certificate: Certificate) -> Iterator[Step]:
    """The multipliers of a linear program's certificate, as steps."""
    if certificate.crossed is not None:
        k = position(model, *certificate.crossed)
        scale, form, side, _ = whole_row(line_of(model, k), (model.lower + model.row_lower)[k])
        rows = [k - len(model.columns)] * (k >= len(model.columns))
        yield Lemma(dict(form.entries), side or 0)
        yield Leaf(1, dict.fromkeys(rows, scale), {})
        yield Leaf(0, dict.fromkeys(rows, -scale), {0: 1})
        return
    is_bound = certificate.dual is not None
    pairs = Vector.of(certificate.dual or certificate.farkas or {}).pairs
    scale, sign = lcm(*{int(q) for _, q in pairs.values()}), model.sign if is_bound else 1
    whole = {model.row_index[name]: sign * p * (scale // q) for name, (p, q) in pairs.items()}
    yield Leaf(scale * is_bound, whole, {})
