"""Answers as plain data: JSON that people make, and Python's mappings, sequences and frames."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from certificates import Certificate, InputError, loads
from certificates.certificate import COMPACT_VERSION, FORMAT, INTEGER, NUMBERS, VECTORS
from certificates.errors import quoted
from certificates.formats.jsontext import JsonNumber

from ..answer import (
    INFEASIBLE,
    OPTIMAL,
    UNBOUNDED,
    Listing,
    SolverAnswer,
    known_claim,
    no_answer,
    with_status,
)
from ..lookup import Kind, NameLookup
from .labels import Labels, text_of
from .separators import NUMBER
from .statements import stated, with_statements
from .titles import title
from .values import Pairs, flattened, is_collection, is_frame, listing_of, members, pairs_in

SCIPY_CLAIMS = {"0": OPTIMAL, "2": INFEASIBLE, "3": UNBOUNDED}
_PARTS = {
    "primal": (
        *("primal", "x", "variables", "vars", "columns", "point"),
        *("primal values", "primal solution", "variable values", "col value"),
    ),
    "dual": (
        *("dual", "duals", "y", "pi", "prices", "shadow prices", "marginals", "multipliers"),
        *("dual values", "dual solution", "row dual"),
    ),
    "ray": ("ray", "primal ray", "unbounded ray", "unbd ray"),
    "farkas": ("farkas", "farkas ray", "farkas dual", "dual ray"),
}
_OF_A_PROOF = ("proof", "columns", "rows", "crossed")
_WRAPPERS = ("solution", "values", "result", "results", "answer")


def unwrapped(data: object) -> Any:
    """Parsed JSON with each number as its text. Its depth has been bounded."""
    if isinstance(data, dict):
        return {key: unwrapped(value) for key, value in data.items()}
    if isinstance(data, list):
        return [unwrapped(value) for value in data]
    return data.text if isinstance(data, JsonNumber) else data


def read(data: Any, names: NameLookup, form: str) -> SolverAnswer:
    """Values by name or by position, alone or beside a status, an objective and duals."""
    answer = SolverAnswer(form, names.file)
    pairs = None if is_frame(data) else pairs_in(data)
    if pairs is None:
        return _with_values(answer, _own(names), data, names)
    if isinstance(data, Mapping) and _is(
        next((v for k, v in pairs if _is(k, "format")), None), FORMAT
    ):
        return _of_certificate(answer, data, names)
    if "fun" in dict.fromkeys(text_of(key) for key, _ in pairs):  # as SciPy's results have it
        pairs = [(k, SCIPY_CLAIMS.get(str(v), v) if _is(k, "status") else v) for k, v in pairs]
    answer = _with_members(answer, pairs, names)
    if names.kind == "row" and not pairs:
        return replace(answer, dual=Listing([], complete=False))
    if answer == SolverAnswer(form, names.file, unjudged=answer.unjudged):
        raise no_answer("it is empty", names.file)
    return answer


def members_of(certificate: Certificate) -> dict[str, object]:
    """As `to_dict`, without the steps of a proof, which may be millions."""
    keys = (*NUMBERS, *VECTORS, "crossed", "proof")
    parts = {key: value for key in keys if (value := getattr(certificate, key)) is not None}
    return {"format": FORMAT, "status": certificate.kind, **parts}


def _of_certificate(
    answer: SolverAnswer, data: Mapping[str, object], names: NameLookup
) -> SolverAnswer:
    """The claim of one of our own certificates. Its options say how to read, and claim nothing."""
    if str(data.get("version")) == str(COMPACT_VERSION):
        try:
            data = members_of(loads({**data, "version": COMPACT_VERSION, "proof": []}))
        except InputError as error:
            raise InputError(error.cause, names.file) from None
    status = str(data.get("status"))
    answer = with_status(answer, status.removeprefix(INTEGER))
    answer = replace(answer, integer=status.startswith(INTEGER))
    for key, value in data.items():
        if key in _PARTS:
            answer = _with_values(answer, key, value, names)
        elif key in ("objective", "bound"):
            answer = stated(answer, key, value, names.model) or answer
        elif key not in ("format", "version", "status", "options"):
            phrase = "the proof" if key in _OF_A_PROOF else f"the key {quoted(key)}"
            answer = replace(answer, unjudged=(*answer.unjudged, phrase))
    return answer


def _is(key: object, word: str) -> bool:
    return isinstance(key, str) and key == word


def _own(names: NameLookup) -> str:
    return "primal" if names.kind == "column" else "dual"


def _part(key: object, names: NameLookup) -> str | None:
    word = title(text_of(key))
    own = _own(names) if word in _WRAPPERS else None
    return next((part for part, words in _PARTS.items() if word in words), own)


def _with_members(answer: SolverAnswer, pairs: Pairs, names: NameLookup) -> SolverAnswer:
    """Take the statements and the parts. What is left is the values, or else is not judged."""
    labels = Labels(names)
    nested = [(key, value) for key, value in pairs if is_collection(value) and _part(key, names)]
    by_name = all(_holds_variables(key, value, labels) for key, value in nested)
    loose = []
    for key, value in pairs:
        if not is_collection(value):
            known = text_of(key) in names.index
            if not known and (more := stated(answer, text_of(key), value, names.model)):
                answer = more
            elif _is_words(value) and not labels.find(key):
                answer = _with_words(answer, text_of(key), str(value), names)
            else:
                loose.append((key, value))
        elif by_name or (part := _part(key, names)) is None:
            loose.append((key, value))
        elif title(text_of(key)) in _WRAPPERS and _is_wrapper(value, names):
            answer = _with_members(answer, members(value), names)
        elif getattr(answer, part) is not None:
            raise InputError(f"{quoted(text_of(key))} gives the {part} values again", names.file)
        else:
            answer = _with_values(answer, part, value, names)
    has_values = any(getattr(answer, part) is not None for part in _PARTS)
    needs_values = answer.claim in (None, OPTIMAL) and answer.stopped is None
    if loose and not has_values and (needs_values or any(labels.find(key) for key, _ in loose)):
        return _with_values(answer, _own(names), _Pairs(loose), names)
    unknown = [f"the key {quoted(text_of(key))}" for key, value in loose if value is not None]
    return replace(answer, unjudged=(*answer.unjudged, *unknown))


def _is_words(value: object) -> bool:
    return isinstance(value, bool) or (
        isinstance(value, str) and not NUMBER.fullmatch(value.strip())
    )


def _with_words(answer: SolverAnswer, key: str, words: str, names: NameLookup) -> SolverAnswer:
    """A word such as "infeasible" is a status under any key. Other words are not judged."""
    if known_claim(words):
        return stated(answer, "status", words, names.model) or answer
    return replace(answer, unjudged=(*answer.unjudged, f"the key {quoted(key)}"))


class _Pairs:
    """Labels with their values. A dict would compare them, which variables take for a row."""

    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs

    def __iter__(self) -> Any:
        return (key for key, _ in self.pairs)

    def items(self) -> Pairs:
        return self.pairs


def _with_values(answer: SolverAnswer, part: str, data: object, names: NameLookup) -> SolverAnswer:
    kind: Kind = "column" if part in ("primal", "ray") else "row"
    names = names if kind == names.kind else NameLookup(names.model, kind, names.file)
    listing, others = listing_of(data, names)
    answer, entries = with_statements(answer, listing.entries, names)
    changes: dict[str, Any] = {part: replace(listing, entries=entries)}
    fields = [f"the field {quoted(field)}" for field in others]
    return replace(answer, unjudged=(*answer.unjudged, *fields), **changes)


def _holds_variables(key: object, value: object, labels: Labels) -> bool:
    """Whether a key such as `x` is a variable of the model, or a family of them, and no part."""
    if text_of(key) in labels.names.index:
        inner = members(value)
        if pairs_in(value) is None:
            return len(inner) == 1
        keys = [label for label, _ in inner]
        positional = len(keys) > 1 and labels.positions(keys) is not None
        return not positional and not any(labels.names.find(text_of(k)) is not None for k in keys)
    found = [labels.find(label) for label, _ in flattened([(key, value)])]
    return bool(found) and all(found)


def _is_wrapper(value: object, names: NameLookup) -> bool:
    """Whether this holds the parts of an answer, and not values by name."""
    return isinstance(value, Mapping) and any(
        is_collection(part) and names.find(text_of(key)) is None and _part(key, names)
        for key, part in value.items()
    )
