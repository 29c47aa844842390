"""What the checker finds, as data, and as the lines and the JSON that the commands print."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from .certificate import Status
from .errors import quoted
from .rational import Rational, approximate, exact, show

if TYPE_CHECKING:
    from .integer import TreeSize

_LINES_PER_CHECK = 5
_OF_AN_ANSWER = ("violation", "tolerance", "relative_gap")


@dataclass(frozen=True)
class Violation:
    """One place where a condition fails: `found` is there, and `expected` is what it must meet.

    `wording` is a sentence with gaps for the subject, those two numbers and their difference.

    >>> from certificates import check, parse
    >>> wrong = {"format": "exactlp-certificate", "version": 1, "status": "optimal",
    ...          "objective": "1", "primal": {"x": "1"}, "dual": {"need": "1"}}
    >>> print(check(parse("min x \\n st \\n need: x >= 2"), wrong).checks[0].violations[0])
    row "need" is 1, below its lower side 2 by 1
    """

    wording: str
    kind: str | None = None  #: "row" or "column"
    name: str | None = None
    found: Rational | None = None
    expected: Rational | None = None

    @property
    def difference(self) -> Rational | None:
        """How far apart the two numbers are."""
        if self.found is None or self.expected is None:
            return None
        return abs(self.found - self.expected)

    def _numbers(self) -> dict[str, Rational | None]:
        return {"found": self.found, "expected": self.expected, "difference": self.difference}

    def __str__(self) -> str:
        numbers = {key: show(v) for key, v in self._numbers().items() if v is not None}
        return self.wording.format(subject=f"{self.kind} {quoted(self.name or '')}", **numbers)

    def to_dict(self) -> dict[str, object]:
        """Plain data for JSON, with every number exact."""
        numbers = {key: exact_or_none(value) for key, value in self._numbers().items()}
        return {"kind": self.kind, "name": self.name, **numbers, "message": str(self)}


@dataclass(frozen=True)
class Check:
    """One named condition, and the first places (up to a hundred) where it fails.

    >>> from certificates import check, read
    >>> first = check(read("examples/diet.lp"), "examples/diet.cert.json").checks[0]
    >>> first.name, first.passed
    ('primal feasibility', True)
    """

    name: str
    violations: tuple[Violation, ...]

    @property
    def passed(self) -> bool:
        """Whether the condition holds everywhere."""
        return not self.violations


@dataclass(frozen=True)
class Verdict:
    """The checker's answer. It is true, in an `if`, only when the certificate is valid.

    `status` is what was claimed. The numbers are what was proved, so they are None unless valid.
    `integer` says that the claim is about the integer program, and `tree` counts its proof's steps.
    `relaxed`, `floats` and `widen` say how the model was read, and `notes` says it in words.
    An `answer` also has its point's relative `violation`, the `tolerance` that this was held to
    and, if it has a bound, its `relative_gap`.

    >>> from certificates import check, read
    >>> verdict = check(read("examples/diet.lp"), "examples/diet.cert.json")
    >>> print(verdict.valid, verdict.status, verdict.objective)
    True optimal 17679/3784
    """

    status: Status
    checks: tuple[Check, ...]
    objective: Rational | None = None
    bound: Rational | None = None
    ratio: Rational | None = None
    relaxed: bool = False
    integer: bool = False
    tree: TreeSize | None = None
    floats: str = "decimal"
    widen: Rational | None = None
    notes: tuple[str, ...] = ()
    violation: Rational | None = None
    tolerance: Rational | None = None
    relative_gap: Rational | None = None

    @property
    def valid(self) -> bool:
        """Whether the certificate proves its claim."""
        return all(check.passed for check in self.checks)

    def __bool__(self) -> bool:
        return self.valid

    @property
    def failed(self) -> tuple[str, ...]:
        """The names of the checks that failed."""
        return tuple(check.name for check in self.checks if not check.passed)

    @property
    def gap(self) -> Rational | None:
        """For a point with a bound: how far from optimal the point can be at most."""
        if self.objective is None or self.bound is None:
            return None
        # Only an answer can be better than its bound, and then no feasible point beats it.
        return self.relative_gap if self.relative_gap == 0 else abs(self.objective - self.bound)

    def _numbers(self) -> dict[str, Rational | None]:
        return {key: getattr(self, key) for key in ("objective", "bound", "gap", "ratio")}

    def _lines(self) -> Iterator[str]:
        for check in self.checks:
            if check.passed:
                yield f"ok       {check.name}"
            for violation in check.violations[:_LINES_PER_CHECK]:
                yield f"INVALID  {check.name}: {violation}"
            if len(check.violations) > _LINES_PER_CHECK:
                yield f"INVALID  {check.name}: and more, which --json lists"
        yield from (f"note     {note}" for note in self.notes)
        if self.valid and self.tree is not None:
            yield f"note     the proof has {self.tree}"
        if self.violation is not None and self.tolerance is not None:
            worst, allowed = approximate(self.violation, 3), approximate(self.tolerance, 3)
            yield f"note     the point's relative violation is {worst}; the tolerance is {allowed}"
            if self.violation:
                yield "note     neither the point nor the model is claimed to be exactly feasible"
        if self.relative_gap is not None:
            yield f"note     the relative gap is {approximate(self.relative_gap, 3)}"
        kind = "integer " if self.integer else ""
        if self.valid:
            numbers = [f"{key} {show(v)}" for key, v in self._numbers().items() if v is not None]
            yield f"VALID    {kind}{', '.join([self.status, *numbers]).replace('bound, ', '', 1)}"
        else:
            yield f"INVALID  the certificate does not prove its claim ({kind}{self.status})"

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def to_dict(self) -> dict[str, object]:
        """Plain data for JSON, with every number exact."""
        return {
            "valid": self.valid,
            "status": self.status.value,
            **{key: exact_or_none(value) for key, value in self._numbers().items()},
            **{key: exact_or_none(getattr(self, key)) for key in _OF_AN_ANSWER},
            "relaxed": self.relaxed,
            "floats": self.floats,
            "widen": exact_or_none(self.widen),
            "integer": self.integer,
            "tree": self.tree and self.tree._asdict(),
            "checks": {check.name: check.passed for check in self.checks},
            "violations": [
                {"check": check.name, **violation.to_dict()}
                for check in self.checks
                for violation in check.violations
            ],
        }


def exact_or_none(value: Rational | None) -> str | None:
    """A number as JSON output gives it: `"p/q"`, or null."""
    return None if value is None else exact(value)
