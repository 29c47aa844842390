"""What `certify` found: as data, and in a few lines for the terminal."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from certificates import Certificate, InputError, Model, Status
from certificates.answer import relative_gap
from certificates.rational import Rational, approximate, exact
from certificates.readings import notes
from certificates.textfile import PathLike

from ..building.evaluation import objective_at
from ..result import Result, reading_data
from ..summary import Titled, differences, titled, truth_of
from ..text.files import plain_suffix
from ..text.views import Viewable, in_notebook
from ..writers.decimals import decimal
from ..writers.proofs import alert, save_proof

if TYPE_CHECKING:
    from ..verification import Judgement

_KEYS = (
    *("verdict", "objective", "bound", "relative_gap", "violation", "gap_allowed", "tolerance"),
    *("reasons", "witness_objective", "source", "sha256", "unjudged", "notes"),
)
_REASONS_LISTED = 5
ROLES = "answer", "dual", "basis"


@dataclass(frozen=True)
class AnswerFile:
    """A file that the answer came from."""

    role: str  #: one of `ROLES`
    path: str
    sha256: str  #: of its bytes as stored


@dataclass(frozen=True, repr=False, eq=False)
class Certification(Viewable):
    """What `certify` found. It is true, in an `if`, only when the verdict is "certified".

    That means: the given point, with its integer columns rounded, breaks no row or bound by more
    than `violation`, has the value `objective`, and no feasible point is better than `bound`. It
    does not mean that the point, or any point, is exactly feasible.

    `floats` is the same in floats, and `to_dict()` is plain data for JSON.

    >>> import exactlp
    >>> found = exactlp.certify("examples/diet.lp", "examples/diet.sol")
    >>> found.verdict, found.relative_gap < 1e-6, exactlp.check(found).valid
    ('certified', True, True)
    >>> exactlp.certify("examples/crates.lp", {"large": 3, "small": 1}).reasons
    ('a checked point reaches 20, which is better by 1, and more than the gap allows',)
    """

    verdict: Literal["certified", "refuted", "limit"]
    #: The certificate that backs the verdict, with the checker's own verdict on it. For a point
    #: that breaks a row, it is the invalid one.
    result: Result
    tolerance: Rational  #: the relative violation that is allowed
    gap_allowed: Rational
    objective: Rational | None = None  #: the exact value of the given point
    bound: Rational | None = None  #: no feasible point is better than this
    violation: Rational | None = None  #: the point's largest, relative to the size of its row
    reasons: tuple[str, ...] = ()  #: for a refuted answer, the worst first
    point: Mapping[str, Rational] | None = None  #: as given, with every column
    source: str = ""  #: where the answer came from, and its format
    files: tuple[AnswerFile, ...] = ()
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()  #: what is amiss, though it does not change the verdict
    unjudged: tuple[str, ...] = ()  #: what the answer gives, and the verdict is not about
    interrupted: bool = False  #: whether Ctrl-C ended the work
    #: For an answer with no point, such as "infeasible": the verdict of `verify`, which decides.
    judgement: Judgement | None = None

    def __bool__(self) -> bool:
        return self.verdict == "certified"

    def __repr__(self) -> str:
        numbers = {"objective": self.objective, "relative gap": self.relative_gap}
        parts = [f"{key} {approximate(v, 9)}" for key, v in numbers.items() if v is not None]
        return f"<Certification: {', '.join([self.verdict, *parts])}>"

    def __str__(self) -> str:
        return titled(self._lines())

    def _repr_html_(self) -> str | None:
        return in_notebook(self)

    @property
    def model(self) -> Model:
        """The model that the answer was held to."""
        return self.result.model

    @property
    def certificate(self) -> Certificate | None:
        """The theorem about the point or, if a better point refutes it, the proof of that one."""
        return self.result.certificate if self.result.verdict else None

    @property
    def relative_gap(self) -> Rational | None:
        """The most by which a feasible point can be better, as a share of the objective's size."""
        if self.objective is None or self.bound is None:
            return None
        return relative_gap(self.model, self.objective, self.bound)

    @property
    def witness(self) -> Mapping[str, Rational] | None:
        """The exactly feasible point that refutes the answer, if one does."""
        ours = self.verdict == "refuted" and self.result.status != Status.ANSWER
        return self.result.primal if ours else None

    @property
    def witness_objective(self) -> Rational | None:
        """The value of that point."""
        return None if self.witness is None else objective_at(self.model, self.witness)

    @property
    def sha256(self) -> str:
        """The hash of the answer's file or, without one, of `point_text()`."""
        from hashlib import sha256

        return (
            self.files[0].sha256 if self.files else sha256(self.point_text().encode()).hexdigest()
        )

    def point_text(self) -> str:
        """The given point as JSON with every digit, which `certify` reads as an answer."""
        from json import dumps

        if self.point is None:
            return dumps({"status": self.judgement and self.judgement.claimed}) + "\n"
        values = {name: decimal(value) or exact(value) for name, value in self.point.items()}
        return dumps({"primal": values}, indent=1) + "\n"

    def save(self, path: PathLike, *, compact: bool | None = None) -> None:
        """Write the certificate, as `exactlp.save` does."""
        alert(plain_suffix(path)[1:], self.written(path, compact=compact))

    def written(
        self, path: PathLike, *, compact: bool | None = None, time_limit: float | None = None
    ) -> list[str]:
        """As `save`, but warnings are returned. `time_limit` is for VIPR's second search."""
        if self.certificate is None:
            why = self.reasons[0] if self.reasons else "nothing was proved in time"
            raise InputError(f"there is no certificate: {why}")
        stopped = self.verdict == "limit"
        return save_proof(
            self.model,
            self.certificate,
            path,
            compact=compact,
            stopped=stopped,
            time_limit=time_limit,
        )

    def _data(self) -> dict[str, object]:
        witness = self.witness
        return {key: getattr(self, key) for key in _KEYS} | {
            "witness": witness and {name: value for name, value in witness.items() if value},
            "integer": self.result.integer,
            **reading_data(self.model),
            "warnings": (*self.result.warnings, *self.cautions),
        }

    def _lines(self) -> Titled:
        yield "verdict", self.verdict
        for count, reason in enumerate(self.reasons[:_REASONS_LISTED]):
            yield "" if count else "because", reason
        yield "answer", self.source
        if self.judgement is not None:
            yield "claimed", self.judgement.claimed
            yield "truth", truth_of(self.result)
        if self.objective is not None:
            yield "objective", approximate(self.objective)
        if self.violation is not None:
            size, allowed = approximate(self.violation, 3), approximate(self.tolerance, 3)
            exactly = "0: the point is exactly feasible"
            yield "violation", f"{size} (allowed: {allowed})" if self.violation else exactly
        if self.bound is not None and (gap := self.relative_gap) is not None:
            side = "below" if self.model.sense == "min" else "above"
            yield "bound", f"{approximate(self.bound)}: no feasible point is {side} this"
            yield "gap", f"{approximate(gap, 3)} (allowed: {approximate(self.gap_allowed, 3)})"
        if (witness := self.witness) is not None:
            yield "witness", f"a feasible point {differences(witness, self.point or {})}"
        for caution in self.cautions:
            yield "WARNING", caution
        if self.unjudged:
            yield "not judged", ", ".join(self.unjudged)
        for note in (*self.notes, *notes(self.model)):
            yield "note", note
