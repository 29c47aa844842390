"""The one claim that a solution, its duals and its basis make about a model.

All that was given is either kept here, to be judged, or named in `unjudged`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from certificates import InputError, Model, conditions
from certificates.answer import DEFAULT_TOLERANCE
from certificates.errors import quoted
from certificates.rational import ONE, ZERO, Rational

from ..building.conversion import Floats
from ..problem import Place
from ..watch import Watch
from .answer import (
    CUT_OFF,
    EITHER,
    FEASIBLE,
    IMPROVING,
    INFEASIBLE,
    OPTIMAL,
    UNBOUNDED,
    Entry,
    Listing,
    RunSettings,
    SolverAnswer,
    claims_nothing,
    no_answer,
    vouches,
)
from .completion import Completion, completed, seems_a_start
from .lookup import Kind
from .matching.entries import Match, match, values_at
from .numbers import GivenVector, is_zero, number_in, of_columns, of_rows
from .places import places_of
from .precision import Precision

__all__ = ["GivenVector", "SolverClaim", "claim_of"]

_PHRASES = {
    "primal": "the point",
    "dual": "the dual values",
    "ray": "the ray",
    "farkas": "the Farkas ray",
    "basis": "the basis",
    "objective": "the stated objective",
    "bound": "the stated bound",
    "gap": "the stated gap",
}
_WITH_A_RAY, _WITH_FARKAS = (UNBOUNDED, IMPROVING, EITHER), (INFEASIBLE, EITHER)
_NO_BOUND_FROM = 10**20
_NEAR = Rational(1, 10**6)


@dataclass(frozen=True)
class SolverClaim:
    """What there is to judge. Only the numbers that back the claimed status are kept."""

    status: str
    objective: Rational | None = None
    objective_radius: Rational = ZERO
    primal: GivenVector | None = None
    dual: GivenVector | None = None
    ray: GivenVector | None = None
    farkas: GivenVector | None = None
    places: Sequence[Place] | None = None
    unsided: frozenset[int] = frozenset()  #: ranged rows that are tight, at a side that is not told
    integer: bool = False  #: whether the answer says that it comes from an integer solver
    bound: Rational | None = None  #: on the optimum, as it is stated, or the cutoff
    bound_radius: Rational = ZERO
    gap: Rational | None = None  #: relative, as stated; solvers differ in what they divide by
    unjudged: tuple[str, ...] = ()  #: a phrase for each thing that was given and is not kept
    notes: tuple[str, ...] = ()  #: a sentence for each thing that was assumed in reading
    stopped: Entry | None = None  #: with FEASIBLE, the status in the solver's own words
    completion: Completion | None = None  #: of a MIP start
    vouched: bool = True  #: with FEASIBLE, whether the run stands by what it left
    settings: RunSettings = field(default_factory=RunSettings)  #: its numbers are rationals


def claim_of(
    model: Model,
    solution: SolverAnswer | None,
    dual: SolverAnswer | None,
    basis: SolverAnswer | None,
    floats: Floats,
    watch: Watch | None = None,
    tolerance: Rational | None = None,
) -> SolverClaim:
    """What there is to judge. The `watch` and the `tolerance` are for completing a MIP start.

    Only with a `tolerance` may typed values be taken for one, so its caller must show the notes.
    """
    main = solution or SolverAnswer("")
    speakers = (solution, dual) if solution else (dual, basis)
    speaker = next((answer for answer in speakers if answer and answer.claim), main)
    status = speaker.claim or OPTIMAL
    settings = _exact(speaker, floats)
    if status not in (INFEASIBLE, EITHER, CUT_OFF):
        settings = replace(settings, cutoff=None)
    elif settings.cutoff is not None and status == INFEASIBLE:
        status = CUT_OFF
    main, dual = _with_rays(model, main, dual, status)
    if dual is not None and not (dual.dual or dual.farkas) and status == OPTIMAL:
        raise no_answer("it has no dual values of rows", dual.file)
    if basis is not None and basis.basis is None:
        raise no_answer("it has no basis", basis.file)
    parts = _AnswerParts(model, [answer for answer in (main, dual, basis) if answer], floats)
    integer = bool(model.integers) and not model.relaxed
    if integer and settings.relaxed:
        cause = "the run solved the relaxation; to judge it so, give --relax (relax=True in Python)"
        raise InputError(cause, speaker.file)
    pointed = speaker if status == FEASIBLE else main
    # A person who gives a point beside a ray means it. A solver just leaves its last one.
    meant = status == UNBOUNDED and bool(main.ray and main.ray.typed)
    primal = parts.columns(pointed, "primal", keep=meant or status in (OPTIMAL, FEASIBLE))
    completion = None
    if primal and (free := parts.open_columns(pointed, primal, tolerance)):
        completion = completed(
            primal, free, DEFAULT_TOLERANCE if tolerance is None else tolerance, watch or Watch()
        )
        primal = completion.point
        parts.notes += [completion.note] * (not completion.conflict)
    if main.activities is not None:  # their names tell the model
        parts.match(main, "row", main.activities, numbers=False)
    duals = dual or main
    prices = parts.rows(duals, "dual", keep=status == OPTIMAL and not integer)
    if prices and primal and duals.either_sign and model.sense == "max":
        negated = parts.rows(duals, "dual", keep=True, sign=-1) or prices
        prices = min(prices, negated, key=lambda y: _misfit(primal, y))
    valued = status == OPTIMAL or (status == FEASIBLE and primal is not None)
    objective, objective_radius = parts.stated("objective", keep=valued)
    bounded = status == FEASIBLE or (integer and status == OPTIMAL)
    bound, bound_radius = parts.stated("bound", keep=bounded)
    gap, _ = parts.stated("gap", keep=bound is not None)
    if isinstance(settings.cutoff, Rational):
        bound = settings.cutoff
    vouched = status != FEASIBLE or vouches(speaker)
    if status in (FEASIBLE, CUT_OFF) and primal is None and (bound is None or not vouched):
        stopped = speaker.stopped or Entry(None, status)
        raise claims_nothing(str(stopped.value), speaker.file, stopped.line)
    ray = parts.columns(main, "ray", keep=status in _WITH_A_RAY)
    farkas = parts.rows(duals if duals.farkas else main, "farkas", keep=status in _WITH_FARKAS)
    places, unsided = (None, ()) if integer else parts.places(basis or main, primal, main)
    unjudged = tuple(dict.fromkeys(parts.unjudged(status)))
    if speaker.claim is None and not parts.taken:
        raise _nothing_to_judge(unjudged, parts.answers[0].file, integer)
    return SolverClaim(
        status,
        objective,
        objective_radius,
        primal,
        prices,
        ray,
        farkas,
        places,
        frozenset(unsided),
        integer=any(answer.integer for answer in parts.answers),
        bound=bound,
        bound_radius=bound_radius,
        gap=gap,
        unjudged=unjudged,
        notes=tuple(dict.fromkeys([*parts.notes, *_negated(main, primal, objective)])),
        stopped=speaker.stopped,
        vouched=vouched,
        completion=completion,
        settings=settings,
    )


def _exact(answer: SolverAnswer, floats: Floats) -> RunSettings:
    numbers: dict[str, Any] = {
        key: _finite(Entry(None, value), f"the run's {key}", answer.file, floats)
        for key in ("gap", "absolute_gap", "cutoff")
        if (value := getattr(answer.settings, key)) is not None
    }
    return replace(answer.settings, **numbers)


def _finite(entry: Entry, what: str, file: str | None, floats: Floats) -> Rational | None:
    """A number, or None for the ways in which solvers say that they have none."""
    if str(entry.value).lower().lstrip("+-").startswith(("inf", "nan")):
        return None
    value = number_in(entry, what, file, floats)
    return value if abs(value) < _NO_BOUND_FROM else None


def _nothing_to_judge(unjudged: Sequence[str], file: str | None, integer: bool) -> InputError:
    """Without this, such an answer would hold for any model that has an optimum."""
    why = "it has no status, objective or point"
    if unjudged:
        why += f", and {unjudged[0]} cannot be judged"
        why += " for a model with integer columns; for its relaxation, give --relax" * integer
    return no_answer(why, file)


def _with_rays(
    model: Model, main: SolverAnswer, dual: SolverAnswer | None, status: str
) -> tuple[SolverAnswer, SolverAnswer | None]:
    """Multipliers that are given for a model without an optimum can only be meant as its ray.

    That is not so for those that a solver leaves beside its own status.
    """
    holder = dual or main
    listing = holder.dual
    if status in (OPTIMAL, FEASIBLE) or holder.farkas or not (listing and listing.entries):
        return main, dual
    if not listing.typed and (dual is None or dual.claim is not None):
        return main, dual

    def fits(kind: Kind) -> bool:
        with suppress(InputError):
            return bool(match(model, kind, listing, holder.file).entries)
        return False

    as_farkas = status == INFEASIBLE or (status == EITHER and fits("row"))
    if as_farkas:
        holder = replace(holder, dual=None, farkas=listing)
    elif main.ray is None and fits("column"):
        holder = replace(holder, dual=None)
        return replace(main if dual else holder, ray=listing), dual and holder
    return (main, holder) if dual else (holder, None)


class _AnswerParts:
    """Takes the parts of some answers, and keeps count of those that are left."""

    def __init__(self, model: Model, answers: Sequence[SolverAnswer], floats: Floats) -> None:
        self.model, self.answers, self.floats = model, answers, floats
        self.notes = [note for answer in answers for note in answer.notes]
        self.left_out = [phrase for answer in answers for phrase in answer.unjudged]
        self.taken: dict[str, object] = {}
        self.unknown: set[int] = set()  #: the columns for which the point says so

    def match(
        self, answer: SolverAnswer, kind: Kind, listing: Listing, *, numbers: bool = True
    ) -> Match:
        found = match(
            self.model, kind, listing, answer.file, is_zero if numbers else lambda _: True
        )
        if found.by_number:
            self.notes.append(f"the solver has numbered some {kind}s, so those go by position")
        if found.dropped:
            first, more = quoted(found.dropped[0].name or ""), len(found.dropped) - 1
            others = f" and {more:,} more" if more else ""
            self.left_out.append(f"the {kind} {first}{others} that the model does not have")
        if found.ranges or not numbers:
            self.left_out.append("the columns added for ranges" if numbers else "row activities")
        return found

    def columns(self, answer: SolverAnswer, part: str, *, keep: bool) -> GivenVector | None:
        if (listing := getattr(answer, part)) is None:
            return None
        if answer.partial and not self.model.integers and not listing.entries:
            return None
        if answer.partial and self.model.integers:
            listing = replace(listing, complete=False)
        found = self.match(answer, "column", listing)  # even unjudged, names tell the model
        if not keep:
            return None
        self.taken[part] = listing.entries
        if part == "primal" and self.model.integers and not listing.complete:
            given = values_at(found.entries, len(self.model.columns), None)
            self.unknown = {j for j, value in enumerate(given) if _is_unknown(value)}
            if self.unknown:
                found.entries = {j: e for j, e in found.entries.items() if j not in self.unknown}
        return of_columns(self.model, listing, found, answer.file, self.floats, ray=part == "ray")

    def open_columns(
        self, answer: SolverAnswer, point: GivenVector, tolerance: Rational | None
    ) -> set[int]:
        """The columns to which an answer gives no value, not even 0."""
        model, partial = self.model, answer.partial
        typed = answer.primal and answer.primal.typed and not (partial or self.unknown)
        if typed and tolerance is not None and seems_a_start(point, tolerance):
            partial = "continuous"
            self.notes.append(
                "only integer columns are given, and the point is not feasible with the others at "
                "0, so it was taken for a MIP start; to judge it as it is, list a continuous column"
            )
        if not (partial and model.integers):
            return self.unknown
        absent = {j for j in range(len(model.columns)) if j not in point.printed}
        return self.unknown | (absent if partial == "any" else absent - model.integers)

    def rows(
        self, answer: SolverAnswer, part: str, *, keep: bool, sign: int = 1
    ) -> GivenVector | None:
        if (listing := getattr(answer, part)) is None:
            return None
        if not keep:
            match(self.model, "row", listing, answer.file, lambda _: True)
            return None
        self.taken[part] = listing.entries
        found = self.match(answer, "row", listing)
        return of_rows(self.model, listing, found, answer.file, self.floats, sign)

    def stated(self, part: str, *, keep: bool) -> tuple[Rational | None, Rational]:
        """A single number, from the first answer that has it, and its radius."""
        answer = next((a for a in self.answers if getattr(a, part) is not None), None)
        if answer is None or not keep:
            return None, ZERO
        entry = getattr(answer, part)
        read = number_in if part == "objective" else _finite
        if (value := read(entry, f"the stated {part}", answer.file, self.floats)) is None:
            return None, ZERO
        self.taken[part] = entry
        known = answer.objective_precision if part == "objective" else None
        return value, (known.radius if known else Precision.of_one)(entry.value)

    def places(
        self, answer: SolverAnswer, point: GivenVector | None, main: SolverAnswer
    ) -> tuple[Sequence[Place] | None, Sequence[int]]:
        if answer.basis is None:
            return None, ()
        places, unsided = places_of(self.model, answer.basis, answer.file, point)
        count, rows = places.count("basic"), len(self.model.row_names)
        if count == rows:
            self.taken["basis"] = answer.basis
            return places, unsided
        if answer is main and main.primal is not None:
            return None, ()  # beside a point that is no vertex, places mean little
        cause = f"{count:,} variables are basic, but there are {rows:,} rows"
        raise InputError(f"{cause}: this is no basis of the model", answer.file)

    def unjudged(self, status: str) -> Iterator[str]:
        for answer in self.answers:
            where = f" in {answer.file}" if answer.file and len(self.answers) > 1 else ""
            if answer.claim not in (None, status, INFEASIBLE if status == CUT_OFF else None):
                yield f"the status {quoted(str(answer.claim))}{where}"
            for part, phrase in _PHRASES.items():
                given = getattr(answer, part)
                given = given.entries if isinstance(given, Listing) else given
                if given and given is not self.taken.get(part) and given != self.taken.get(part):
                    yield phrase + where
        yield from self.left_out


def _is_unknown(value: object) -> bool:
    """So SCIP marks an open column in a partial solution."""
    return isinstance(value, str) and value.lower() == "unknown"


def _misfit(x: GivenVector, y: GivenVector) -> Rational:
    """How far multipliers are from proving a point optimal."""
    pointed = conditions.pointed_sides(x.model, y.product, x.model.sign)
    wrong = sum([abs(y.product[k]) for k, side in pointed.items() if side is None], ZERO)
    return wrong + abs(x.objective - x.model.constant - conditions.dual_value(y.product, pointed))


def _negated(
    answer: SolverAnswer, point: GivenVector | None, stated: Rational | None
) -> Iterator[str]:
    """MPS had no word for a maximum, so some writers negate the costs, if not the constant."""
    if point is None or stated is None:
        return
    model = point.model
    costs = point.objective - model.constant
    near = _NEAR * max(ONE, abs(stated))
    reversed_ = any(abs(stated + costs + c0) <= near for c0 in (model.constant, -model.constant))
    in_mps = model.source is not None and "MPS" in model.source.format
    if reversed_ and in_mps and model.sense == "min" and abs(stated - point.objective) > near:
        writer = "CPLEX writes" if "CPLEX" in answer.format else "some solvers write"
        yield (
            f"the answer fits the opposite costs: in an MPS file, {writer} a maximum as a minimum "
            "with its costs negated; verify against the model as an LP file"
        )
