"""SoPlex's solutions and rays, in floats or in fractions."""

from __future__ import annotations

import re

from ..answer import INFEASIBLE, UNBOUNDED, Listing, SolverAnswer, no_answer
from ..lookup import Kind
from ..precision import DOUBLE, EXACT
from ..sheet import Sheet, TextLine

_SOPLEX_HEAD = re.compile(r"(.*?)\s+\(name,\s*value\):", re.IGNORECASE)
_SOPLEX_END = re.compile(r"all\s+other\s.*\szero", re.IGNORECASE)
_SOPLEX_NONE = re.compile(r"no\s+(primal|dual)\s.*available\.?", re.IGNORECASE)


def read(sheet: Sheet, kind: Kind) -> SolverAnswer:
    """The primal file, the dual file, or both in one. A ray is the claim that it proves."""
    found: dict[str, Listing] = {}
    body: list[TextLine] = []
    title = None
    for line in sheet.lines:
        if title is None and (head := _SOPLEX_HEAD.fullmatch(line.text)):
            title, body = " ".join(head[1].lower().split()), []
        elif title is not None and _SOPLEX_END.match(line.text):
            if title in found:
                raise sheet.error(f"this is a second {title}; give one answer at a time", line)
            digits = DOUBLE if "within" in line.text.lower() else EXACT
            found[title], title = Listing(sheet.pairs(body), False, digits), None
        elif title is not None:
            body.append(line)
        elif not _SOPLEX_NONE.fullmatch(line.text):
            raise sheet.error('expected a heading that ends in "(name, value):"', line)
    if title is not None:
        raise sheet.cut_short('the closing "All other ... are zero"')
    primal, dual, ray = (found.get(k) for k in ("primal solution", "dual solution", "primal ray"))
    farkas = found.get("dual ray")
    if not (primal or dual or ray or farkas) and kind == "column":  # a ray has no duals beside it
        raise no_answer("SoPlex says that none is available", sheet.name, sheet.lines[0].number)
    claim = INFEASIBLE if farkas else UNBOUNDED if ray else None
    read = ("primal solution", "dual solution", "primal ray", "dual ray")
    others = tuple(f"the {title}" for title in found if title not in read)
    return SolverAnswer(
        "SoPlex solution", sheet.name, claim, None, primal, dual, ray, farkas, unjudged=others
    )
