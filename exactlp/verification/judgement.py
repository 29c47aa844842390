"""The verdict on another solver's answer: what was claimed, beside what is true."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from certificates import Certificate, Model, Status, Violation
from certificates.errors import quoted
from certificates.rational import ZERO, Rational

from ..result import Result, reading_data
from ..summary import truth_of
from ..text import hooks
from ..text.numerals import datum
from ..text.views import Viewable, in_notebook

POINT_CHECKS = ("primal feasibility", "integrality", "leak")
DUAL_CHECKS = ("dual feasibility", "complementary slackness", "gap")
_FRACTION_WIDTH = 10  # solvers print decimals, so only a fraction that one might type stays one

_KEYS = (
    *("verdict", "cause", "holds_with", "excuse", "claimed", "status", "objective", "bound", "gap"),
    *("claimed_objective", "point_objective", "objective_error", "errors"),
    *("tolerance", "rounding", "gap_allowed", "basis_optimal", "pivots_away", "violations"),
    *("source", "unjudged", "notes", "claimed_bound", "point_feasible", "point_gap"),
)


class Ruling(StrEnum):
    """How an answer stands to the truth. Each member equals its string."""

    EXACT = "exact"
    WITHIN_TOLERANCE = "within-tolerance"
    REFUTED = "refuted"
    LIMIT = "limit"  #: the work ended before the answer was proved right or wrong

    def __repr__(self) -> str:
        return repr(self.value)


@dataclass(frozen=True)
class Deviation(Viewable, Violation):
    """One place where an answer is not exactly right. `str` gives the sentence."""

    check: str = ""  #: the condition, such as "primal feasibility" or "optimality"
    relative: Rational | None = None  #: the error over its scale; None if it has no size
    tolerated: bool = False
    multiplier: Rational | None = None  #: for complementary slackness, its size
    by_digits: Rational = ZERO  #: the part of `relative` that only the printed digits can excuse

    @property
    def error(self) -> Rational | None:
        """The absolute error: the difference or, with a multiplier, their product."""
        return self.difference and self.difference * (self.multiplier or 1)

    def __str__(self) -> str:
        numbers = {"found": (self.found, 15), "expected": (self.expected, 15)}
        numbers["difference"] = self.difference, 3
        texts = {
            key: datum(value, width=_FRACTION_WIDTH, digits=digits).marked("")
            for key, (value, digits) in numbers.items()
            if value is not None
        }
        return self.wording.format(subject=f"{self.kind} {quoted(self.name or '')}", **texts)

    def _data(self) -> dict[str, object]:
        keys = ("check", "kind", "name", "found", "expected", "difference", "relative", "tolerated")
        return {key: getattr(self, key) for key in keys} | {"message": str(self)}


@dataclass(frozen=True, repr=False, eq=False)
class Judgement(Viewable):
    """What `verify` found. It is true, in an `if`, when the answer is exact or within tolerance.

    `status`, `objective`, `certificate` and `result` are the truth, and have passed the checker.
    What begins with `claimed` is the other solver's. A part that does not apply is None.
    `floats` is the same judgement in floats, and `to_dict()` is plain data for JSON.

    >>> import exactlp
    >>> model = exactlp.parse("max x + y \\n st \\n cap: 2 x + 3 y <= 5")
    >>> judgement = exactlp.verify(model, {"x": 1, "y": 1})
    >>> judgement
    <Judgement: refuted, claimed optimal, truly optimal, objective 5/2 (= 2.5)>
    >>> print(judgement.violations[0])
    the point's value 2 is worse than the optimum 2.5 by 0.5
    """

    verdict: Ruling
    #: A status, "infeasible-or-unbounded", "dual-infeasible" (some ray improves), "feasible" (the
    #: run stopped early) or "cutoff" (no point is better than `claimed_bound`).
    claimed: str
    result: Result
    tolerance: Rational  #: relative, as asked for
    rounding: Rational = ZERO  #: the relative error of the printed digits, allowed on top of it
    violations: tuple[Deviation, ...] = ()  #: up to a hundred, the worst first
    claimed_objective: Rational | None = None  #: as stated
    claimed_primal: Mapping[str, Rational] | None = None  #: every column, zeros included
    claimed_dual: Mapping[str, Rational] | None = None  #: every row
    point_objective: Rational | None = None  #: the exact value of `claimed_primal`
    #: The largest absolute error of each kind that could be measured: "primal feasibility",
    #: "integrality", "optimality", "stated objective", "dual feasibility",
    #: "complementary slackness" and "gap".
    errors: Mapping[str, Rational] = field(default_factory=dict)
    basis_optimal: bool | None = None
    pivots_away: int | None = None  #: the pivots that led from the given basis to the truth
    source: str = ""  #: where the answer came from, and its format
    notes: tuple[str, ...] = ()  #: what was assumed in reading it
    unjudged: tuple[str, ...] = ()  #: whatever was given and has not been judged
    gap_allowed: Rational | None = None  #: for an integer model: relative, as asked for
    cause: str | None = None  #: "rounding" if only the model's last digits refute the answer
    holds_with: list[str] | None = None  #: then, the flags under which the answer holds
    imbalance: str | None = None  #: then, which rows miss balance and by how much
    command: str | None = None  #: the command line that made this judgement, if one did
    claimed_bound: Rational | None = None  #: as stated, or the run's cutoff
    #: For a linear program whose optimum was not reached: the checked theorem of `certify` about
    #: the given point. Its objective is that point's value, which no feasible point need have.
    so_far: Result | None = None

    def __bool__(self) -> bool:
        return self.verdict in (Ruling.EXACT, Ruling.WITHIN_TOLERANCE)

    def __repr__(self) -> str:
        cause = f" by {self.cause}" if self.cause else ""
        truth = f"{'truly ' * self.result.settled}{truth_of(self.result)}"
        return f"<Judgement: {self.verdict}{cause}, claimed {self.claimed}, {truth}>"

    def __str__(self) -> str:
        text: str = hooks.found("judgement_text")(self)
        return text

    def _repr_html_(self) -> str | None:
        return in_notebook(self)

    @property
    def model(self) -> Model:
        """The model that the answer was judged against."""
        return self.result.model

    @property
    def proved(self) -> Result:
        """The truth or, if that was not reached, the theorem `so_far`."""
        return self.result if self.so_far is None else self.so_far

    @property
    def status(self) -> Status:
        """The true status. It is "limit" if the work ended before that was known."""
        return self.result.status if self.result.settled else Status.LIMIT

    @property
    def objective(self) -> Rational | None:
        """The true optimum or, if the search of an integer model did not end, its best value."""
        return self.result.objective

    @property
    def bound(self) -> Rational | None:
        """A value that no feasible point beats."""
        return self.proved.bound

    @property
    def gap(self) -> Rational | None:
        """The distance from `objective` to `bound`. It is 0 once the optimum is proved.

        With a theorem `so_far`, it is the distance from the given point's value.
        """
        return self.result.gap if self.so_far is None else self.point_gap

    @property
    def relative_gap(self) -> Rational | None:
        """`gap` over the size of the value from which it is measured."""
        value = self.objective if self.so_far is None else self.point_objective
        return self.gap and (self.gap / abs(value) if value else None)

    @property
    def certificate(self) -> Certificate | None:
        """The proof of the true status and optimum."""
        return self.result.certificate

    @property
    def objective_error(self) -> Rational | None:
        """How far the point's value, or else the stated objective, is from the optimum."""
        return self.errors.get("optimality", self.errors.get("stated objective"))

    @property
    def failed(self) -> set[str]:
        """The checks that the answer fails, such as "primal feasibility"."""
        return {found.check for found in self.violations if not found.tolerated}

    @property
    def point_feasible(self) -> bool | None:
        """Whether the given point is feasible within the tolerance. No limit leaves that open."""
        return None if self.claimed_primal is None else self.failed.isdisjoint(POINT_CHECKS)

    @property
    def point_gap(self) -> Rational | None:
        """The most by which a feasible point can beat the given one, as far as that is proved."""
        if self.point_objective is None or self.bound is None:
            return None
        return max(self.model.sign * (self.point_objective - self.bound), ZERO)

    @property
    def witness(self) -> Mapping[str, Rational] | None:
        """For a refuted answer: the optimal point, or else the best feasible one that was found."""
        return self.result.primal if self.verdict == Ruling.REFUTED else None

    @property
    def holds_with_keywords(self) -> dict[str, str]:
        """`holds_with` for Python: `verify(model, answer, **judgement.holds_with_keywords)`."""
        flags = self.holds_with or []
        return {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}

    @property
    def excuse(self) -> str | None:
        """If rounding is the cause: what happened, in plain words, and how to prove it."""
        if self.holds_with is None:
            return None
        where = f": {self.imbalance}" if self.imbalance else ""
        flags = " ".join(self.holds_with)
        keywords = ", ".join(f'{key}="{value}"' for key, value in self.holds_with_keywords.items())
        how = f"run: {self.command} {flags}" if self.command else f"add {keywords} to the call."
        return (
            "The answer is as good as this model's digits allow. The solver is not at fault; "
            f"the cause is rounding in the model{where}. To prove that the answer holds, {how}"
        )

    def _data(self) -> dict[str, object]:
        witness = self.witness
        return {key: getattr(self, key) for key in _KEYS} | {
            "relative_gap": self.relative_gap,
            "integer": self.result.integer,
            "pivots": self.result.pivots,
            "nodes": self.result.nodes,
            "witness": witness and {name: value for name, value in witness.items() if value},
            **reading_data(self.model),
            "warnings": self.result.warnings,
        }
