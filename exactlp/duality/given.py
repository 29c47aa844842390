"""A point or multipliers as the command line gives them: in a file, or as a list."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from certificates import InputError, Model
from certificates.errors import quoted
from certificates.rational import Rational

from ..answers.answer import NoAnswerError, SolverAnswer, no_answer
from ..answers.claim import claim_of
from ..answers.given import vector_of
from ..answers.reading import read_answer

_NUMBERS = re.compile(r"[-+\N{MINUS SIGN}]?\.?[0-9][-+0-9.eE/]*(\s*,.*|\s.*)?")
_PAIR = re.compile(r"\s*(.+?)\s*=\s*([^,\s]*)\s*(?:,|\s|$)")


def read_values(text: str, model: Model, kind: Literal["row", "column"]) -> Mapping[str, Rational]:
    """The values in the file of this name or, if there is none, in the text itself.

    >>> from exactlp import parse
    >>> model = parse("min x(1,2) + y")
    >>> read_values("1/2, 0", model, "column") == read_values("x(1,2)=0.5", model, "column")
    True
    """
    if not os.path.exists(text):
        listed = text.strip()
        listed = listed[1:-1].strip() if listed[:1] + listed[-1:] in ("()", "[]") else listed
        if "=" in listed:
            return vector_of(model, _pairs(listed), kind)
        if _NUMBERS.fullmatch(listed):
            return vector_of(model, re.split(r"\s*,\s*|\s+", listed), kind)
    try:
        answer = read_answer(text, model, kind)
    except NoAnswerError as error:
        advice = 'if it has the numbers all the same, give them as lines of "name value"'
        raise InputError(f"{error.cause}; {advice}", error.file, error.line) from None
    part = SolverAnswer(
        answer.format, answer.file
    )  # whatever the file claims, its numbers are wanted
    part = (
        replace(part, primal=answer.primal) if kind == "column" else replace(part, dual=answer.dual)
    )
    claim = claim_of(model, part, None, None, "decimal")
    found = claim.primal or claim.dual
    if found is None:
        raise no_answer(
            "it has no point" if kind == "column" else "it has no dual values", answer.file
        )
    return found.values


def _pairs(text: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    at = 0
    while at < len(text):
        match = _PAIR.match(text, at)
        if match is None:
            raise InputError(f"expected name=value, not {quoted(text[at:])}")
        if match[1] in pairs:
            raise InputError(f"{quoted(match[1])} is given twice")
        pairs[match[1]], at = match[2], match.end()
    return pairs
