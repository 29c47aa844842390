"""What an answer of the user's own states beside its values: a status, an objective, a bound."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from certificates import InputError, Model
from certificates.errors import quoted

from ..answer import FEASIBLE, OPTIMAL, Entry, SolverAnswer, known_claim, with_status
from ..lookup import NameLookup
from ..sheet import Sheet, TextLine
from .separators import NUMBER
from .titles import NAME_TITLES, VALUE_TITLES, means_objective, means_status, title

_OF_INTEGERS = {
    "bound": ("bound", "best bound", "dual bound", "obj bound", "objective bound"),
    "gap": ("mip gap", "mipgap", "relative gap"),
}
COMMENT = re.compile(r"(#|//|%|\\|\*\s)\s*")
_LONGEST = 200
_HEADINGS = {*NAME_TITLES, *VALUE_TITLES["column"], *VALUE_TITLES["row"]}
_MARK = re.compile(r"\s*(?:\bis\b|[=:;,\t|])[\s=:;,|]*|\s+")
#: Words by which a line may deny what a point without a status would be taken to claim.
_DOUBT = re.compile(
    r"infeas|unbound|unbd|sub-?optimal|no[nt][ _-]?(optimal|solved|converge|feasible)"
    r"|no (\w+ )?solution|(time|iteration|node)[ _-]?limit|time[ d]*out|stopped|interrupted"
    r"|aborted|failed|undefined|(?<![a-z])status\W*[:=]",
    re.IGNORECASE,
)
_OBJECTIVE = re.compile(r"(?<![a-z])(obj(ective|val)?|optimum)(?![a-z]).*\d", re.IGNORECASE)
_STATING = (r"obj(?!:\S+\))", "optim", "status", "infeas", "unb")  # but not SCIP's (obj:3)
_DENIAL = re.compile(r"(?<!\S)(infeasible|unbounded)(?=\.?(\s|$))", re.IGNORECASE)


def stated(
    answer: SolverAnswer, key: str, value: object, model: Model, line: int | None = None
) -> SolverAnswer | None:
    """The answer with one more statement, or None if the key is no word for one."""
    part = next((part for part, words in _OF_INTEGERS.items() if title(key) in words), None)
    part = "status" if means_status(key) else "objective" if means_objective(key, model) else part
    if part is None:
        return None
    if value is None:
        return answer
    if part == "status":
        return _with_one_status(answer, str(getattr(value, "name", value)), line)
    earlier: Entry | None = getattr(answer, part)
    if earlier is not None and str(earlier.value) != str(value):
        where = f" on line {line}" if line else ""
        return replace(
            answer, unjudged=(*answer.unjudged, f"a second {part}, {quoted(key)}{where}")
        )
    changes: dict[str, Any] = {part: Entry(None, value, line)}
    if part == "objective" and "obj" not in title(key) and title(key) != "fun":
        changes["notes"] = (*answer.notes, f"{quoted(key)} was taken for the objective's value")
    return replace(answer, **changes)


def _with_one_status(answer: SolverAnswer, status: str, line: int | None) -> SolverAnswer:
    if status.lower() == "ok":  # of the run, as Pyomo has it, and not of the model
        return answer
    more = with_status(replace(answer, claim=None, stopped=None), status, line)
    if (answer.claim or answer.stopped) and answer.claim != more.claim:
        cause = (
            f"the status {quoted(status)} differs from an earlier one; give one answer at a time"
        )
        raise InputError(cause, answer.file, line)
    return more


def with_statements(
    answer: SolverAnswer, entries: Sequence[Entry], names: NameLookup
) -> tuple[SolverAnswer, list[Entry]]:
    """The answer with what some entries state, and the other entries."""
    values = []
    for entry in entries:
        name = entry.name
        if name is None or name in names.index:
            values.append(entry)
        elif more := stated(answer, name, entry.value, names.model, entry.line):
            answer = more
        else:
            values.append(entry)
    return answer, values


def in_line(answer: SolverAnswer, text: str, model: Model, line: int) -> SolverAnswer | None:
    """The answer with what a line states, or None if it is no statement."""
    text = text.replace('"', "").strip(" ,;\t|")
    if not text or len(text) > _LONGEST or text[0] in "0123456789-+.":
        return None
    if text.lower().startswith("=obj="):
        return stated(answer, "=obj=", text[5:].strip(), model, line)
    for mark in reversed(list(_MARK.finditer(text))):
        key, value = text[: mark.start()], text[mark.end() :]
        if key in model.column_index or key in model.row_index:
            return None
        if means_status(key):
            is_heading = re.search("[,;\t|]", value) or title(value) in _HEADINGS
            if known_claim(value) or not is_heading:
                return stated(answer, key, value, model, line)
        elif NUMBER.fullmatch(value) and (more := stated(answer, key, value, model, line)):
            return more
    is_name = text in model.column_index or text in model.row_index
    if not is_name and not re.search(r"\d", text) and known_claim(text):
        return _with_one_status(answer, text, line)
    return None


def is_doubtful(text: str) -> bool:
    """Whether some text may hold a status or an objective."""
    return bool(_DOUBT.search(text) or _OBJECTIVE.search(text[:_LONGEST]))


def _without_mark(text: str) -> str:
    comment = COMMENT.match(text)
    return text[comment.end() if comment else 0 :]


def with_remarks(answer: SolverAnswer, lines: Sequence[TextLine], model: Model) -> SolverAnswer:
    """The answer with its comments and titles. None that may matter is passed over in silence."""
    for line in lines:
        text = _without_mark(line.text)
        comment = text != line.text
        if more := in_line(answer, text, model, line.number):
            answer = more
        elif is_doubtful(text):
            cause = (
                "this line may hold a status or an objective, in a form that is not known here; "
                'write it as "status optimal" or "objective 4.5", or remove it'
            )
            raise InputError(cause, answer.file, line.number, line.text)
        elif re.search(r"\d", text) if comment else re.search(r"\w", text):
            what = "comment" if comment else "title"
            answer = replace(
                answer, unjudged=(*answer.unjudged, f"the {what} on line {line.number}")
            )
    return answer


def with_strays(answer: SolverAnswer, sheet: Sheet, model: Model) -> SolverAnswer:
    """Name each line of a solver's file that states another status or objective than was read."""
    strays, claim = [], answer.claim or OPTIMAL
    for line in sheet.holding(_STATING):
        own = in_line(
            SolverAnswer(""), _without_mark(line.text), model, line.number
        ) or SolverAnswer("")
        word = _DENIAL.search(line.text)
        denies = word and word[0] not in model.column_index and word[0] not in model.row_index
        if own.claim not in (None, FEASIBLE, claim) or (denies and claim == OPTIMAL):
            strays.append(f"the status on line {line.number}")
        if own.objective and own.objective.value != (answer.objective and answer.objective.value):
            strays.append(f"the objective on line {line.number}")
    return replace(answer, unjudged=(*answer.unjudged, *strays))
