"""An answer as a solver gave it, before it has met the model."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from certificates import InputError
from certificates.errors import quoted, suggestion

from .precision import Precision

OPTIMAL, INFEASIBLE, UNBOUNDED = "optimal", "infeasible", "unbounded"
EITHER = "infeasible-or-unbounded"
#: Some ray improves the objective. That is more than EITHER says, and less than UNBOUNDED.
IMPROVING = "dual-infeasible"
FEASIBLE = "feasible"  #: a run that stopped early vouches only for its point and its bound
CUT_OFF = "cutoff"  #: no feasible point is better than the cutoff in the run's `RunSettings`

_WORDS = {
    OPTIMAL: (
        *("optimal", "optimum", "globally optimal", "integer optimal", "proven optimal"),
        *("optimal within gap tolerance", "integer optimal tolerance", "solved to optimality"),
        "gap limit reached",  # SCIP's words for what the others call optimal
    ),
    INFEASIBLE: (
        *("infeasible", "infeasible final", "primal infeasible", "proven infeasible"),
        *("integer infeasible", "integer empty", "infeas"),
    ),
    UNBOUNDED: ("unbounded", "primal unbounded", "integer unbounded"),
    EITHER: (
        *("infeasible or unbounded", "primal infeasible or unbounded", "unbounded or infeasible"),
        *("integer infeasible or unbounded", "inf or unbd"),
    ),
    IMPROVING: ("dual infeasible",),
}
_CLAIMS = {words: claim for claim, all_words in _WORDS.items() for words in all_words}
_AROUND = re.compile(
    r"^(the |this )?(model|problem|lp|solution) (is|was) | (solution|problem)( found)?$"
)
_ENDED_EARLY = re.compile(
    r"limit|time|stop|interrupt|abort|terminat|iterations|unfinished|feas|cut.?off|solution found"
    r"|(sub|non|not).?optimal|\(code 4\d\d\)|^(bound|approximation|answer)$",
    re.IGNORECASE,
)
_ENDED_WELL = re.compile(
    r"success|normal|dual|(?<!sub)(?<!(sub|non|not).)(?<!non)optim", re.IGNORECASE
)
_FAILED = re.compile(
    r"infeas|\bno[nt]?.?(\w+ )?(solution|feasible|integer|solved|set)|unknown|undefined|error|fail"
    r"|numeric|difficult|loaded|unstarted",
    re.IGNORECASE,
)


class Entry(NamedTuple):
    """A number, or a place in a basis. Without a name, its position says whose it is."""

    name: str | None
    value: object
    line: int | None = None
    at: int | None = None  #: its position in the solver's model, from 0, if the file tells it


@dataclass(frozen=True)
class Listing:
    """The entries for the columns, or for the rows.

    A `complete` listing has every one, in the solver's order. Any other may leave out zeros.
    """

    entries: Sequence[Entry]
    complete: bool = True
    precision: Precision | None = None  #: None if the numbers themselves must tell
    typed: bool = False  #: whether a person gave it, so that every name must be the model's
    wider: bool = False  #: whether it may have fixed variables, which the model's file has not


@dataclass(frozen=True)
class Statuses:
    """A basis. Beside the values of `Place`, a row may be "tight", at a side that is not told."""

    columns: Listing
    rows: Listing


@dataclass(frozen=True)
class RunSettings:
    """What a run was told, as far as that changes the meaning of its status.

    The numbers are as the solver has them. One that is infinite, or 1e20 or more in size, is unset.
    """

    gap: object = None  #: relative: an integer solver may call "optimal" what is so near its bound
    absolute_gap: object = None  #: the same, in the units of the objective
    cutoff: object = None  #: an objective value; with one, "infeasible" says that none is better
    sense: Literal["min", "max"] | None = None  #: in which it optimised
    lazy: bool = False  #: whether it may have had constraints that the model lacks
    relaxed: bool = False  #: whether it ignored that some columns are integer
    gap_reached: bool = False  #: whether its status says that it stopped at a gap, of whatever size


@dataclass(frozen=True)
class SolverAnswer:
    """What one file or object says. Every part may be absent."""

    format: str
    file: str | None = None
    claim: str | None = None
    objective: Entry | None = None
    primal: Listing | None = None
    dual: Listing | None = None
    ray: Listing | None = None
    farkas: Listing | None = None
    basis: Statuses | None = None
    activities: Listing | None = None  #: only their names are used, to know the model
    open_ended: bool = False  #: whether the file would look the same if it were cut short
    either_sign: bool = False  #: whether a maximum's duals may be those of the negated objective
    stopped: Entry | None = None  #: the status, in the solver's words, of a run that ended early
    disowned: bool = False  #: whether such a run says that its point is not feasible
    #: For a MIP start: which of the columns that it leaves out are open, and not 0.
    partial: Literal["any", "continuous"] | None = None
    integer: bool = False  #: whether it says that it answers a model with integer columns
    bound: Entry | None = None  #: on the optimum, as an integer solver states it
    gap: Entry | None = None  #: between the objective and the bound, relative
    objective_precision: Precision | None = None  #: None if its own digits must tell
    settings: RunSettings = RunSettings()
    unjudged: tuple[str, ...] = ()  #: a phrase for each thing that was given and is not held here
    notes: tuple[str, ...] = ()  #: a sentence for each thing that was assumed in reading


def vouches(answer: SolverAnswer) -> bool:
    """Whether a run without a final status stands by the point and the bound that it left.

    A run that failed does not. Nor does a status in unknown words, which may mean "optimal".
    """
    words = str(answer.stopped.value) if answer.stopped else FEASIBLE
    if answer.disowned or _FAILED.search(words):
        return False
    is_live = answer.file is None and not (answer.primal and answer.primal.typed)
    return is_live or bool(_ENDED_EARLY.search(words) and not _ENDED_WELL.search(words))


class NoAnswerError(InputError):
    """The solver claims nothing."""


def no_answer(why: str, file: str | None = None, line: int | None = None) -> NoAnswerError:
    """The error for a file or an object in which there is nothing to judge."""
    return NoAnswerError(f"{'the file' if file else 'this'} holds no answer: {why}", file, line)


def known_claim(status: str) -> str | None:
    """The claim in a solver's words for a status, or None if they make none.

    >>> known_claim("Primal infeasible or unbounded"), known_claim("Time limit reached")
    ('infeasible-or-unbounded', None)
    """
    member = re.sub(r"^(\w+\.)*(k(?=[A-Z]))?(?=\w)", "", status)  # HighsModelStatus.kOptimal
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", member)
    return _CLAIMS.get(_AROUND.sub("", " ".join(re.findall(r"[a-z]+", spaced.lower()))))


def is_status_word(text: str) -> bool:
    """Whether some text is a status of any kind, and not a heading or a remark."""
    return bool(known_claim(text) or _ENDED_EARLY.search(text) or _FAILED.search(text))


def claims_nothing(status: str, file: str | None = None, line: int | None = None) -> NoAnswerError:
    """The error for a status such as a time limit."""
    hint = suggestion(status, [OPTIMAL]) if status.lower().startswith("op") else ""
    return no_answer(f"its status is {quoted(status)}, which claims nothing{hint}", file, line)


def claim_in(status: str, file: str | None = None, line: int | None = None) -> str:
    """As `known_claim`, but a status such as a time limit is an error."""
    claim = known_claim(status)
    if claim is None:
        raise claims_nothing(status, file, line)
    return claim


def with_gap_reached(answer: SolverAnswer, reached: object) -> SolverAnswer:
    """The answer, marked as having stopped at a gap if `reached` is true."""
    if not reached:
        return answer
    return replace(answer, settings=replace(answer.settings, gap_reached=True))


def with_status(answer: SolverAnswer, status: str, line: int | None = None) -> SolverAnswer:
    """The answer with the claim in these words, or marked as stopped if they make none."""
    answer = with_gap_reached(answer, re.search("gap|tolerance", status, re.IGNORECASE))
    if claim := known_claim(status):
        return replace(answer, claim=claim)
    return replace(answer, claim=FEASIBLE, stopped=Entry(None, status, line))
