"""SCIP's solution files and logs, which leave out zeros."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import takewhile

from certificates import Model

from ..answer import (
    INFEASIBLE,
    OPTIMAL,
    UNBOUNDED,
    Listing,
    RunSettings,
    SolverAnswer,
    known_claim,
    no_answer,
    with_status,
)
from ..numbers import is_zero
from ..precision import Precision, half_unit
from ..sheet import Sheet, TextLine

LOG = "the rest of the log"
_LIMITED = (
    'SCIP writes "infeasible" beside a point if that misses its objective limit; '
    "the log has that limit, so verify the log instead"
)
_SCIP = Precision(15, 2 * half_unit(-9))  # anything smaller is left out
_SCIP_HEAD = re.compile(r"(solution\s+status|objective\s+value)\s*:|no\s+solution", re.IGNORECASE)
_OBJECTIVE = r"objective value\s*:\s*(\S+)"
_SCIP_COST = re.compile(r"\(obj:[^()]*\)$", re.IGNORECASE)


def read(sheet: Sheet, model: Model) -> SolverAnswer:
    """`writeBestSol`, or `write solution` in SCIP's shell, which adds the status.

    `write mipstart` lists just the integer columns. It shows that only if one of them is 0.
    """
    status = sheet.value(r"solution status\s*:\s*(.*)")
    answer = SolverAnswer("SCIP solution", sheet.name)
    answer = with_status(answer, str(status.value), status.line) if status else answer
    if nothing := sheet.find("no solution available"):
        if answer.claim in (None, OPTIMAL):
            raise no_answer(
                "SCIP says that no solution is available", sheet.name, nothing[0].number
            )
        return answer
    objective = sheet.value(_OBJECTIVE)
    if objective is None:
        raise sheet.cut_short("the objective value")
    if answer.claim is None and str(objective.value).lstrip("+-").lower() == "infinity":
        answer = replace(answer, claim=UNBOUNDED)
    if answer.claim == INFEASIBLE:
        answer = replace(answer, notes=(_LIMITED,))
    lines = [line for line in sheet.lines if not _SCIP_HEAD.match(line.text)]
    bare = [TextLine(line.number, _SCIP_COST.sub("", line.text).rstrip()) for line in lines]
    if lines and bare[-1] == lines[-1] and (bare != lines or not sheet.file.text.endswith("\n")):
        raise sheet.cut_short("the end of this line")
    primal = Listing(sheet.pairs(bare), False, _SCIP)
    listed = {model.column_index.get(entry.name or "") for entry in primal.entries}
    is_start = listed == model.integers and any(map(is_zero, primal.entries))
    answer = replace(answer, objective=objective, primal=primal, open_ended=True)
    return replace(answer, partial="continuous") if is_start else answer


def read_log(sheet: Sheet, model: Model) -> SolverAnswer:
    """What SCIP prints with `-f`, or with `display solution`."""
    if len(runs := [x for x in sheet.lines if x.text.startswith("Solving Nodes")]) > 1:
        raise sheet.error("this is a second run; give one answer at a time", runs[1])
    heading, status = sheet.require(r"scip status\s*:[^\[]*\[(.*)\]", "the status")
    answer = SolverAnswer("", sheet.name)
    if sheet.find(_OBJECTIVE):
        first, *rest = sheet.from_last(_OBJECTIVE)[0].lines
        values = list(takewhile(lambda line: _SCIP_COST.search(line.text), rest))
        for line in rest[len(values) :][:1]:  # a blank line ends the values
            if line.number == (values or [first])[-1].number + 1:
                raise sheet.error("expected a name, a value and a cost", line)
        answer = read(sheet.only([first, *values]), model)
    answer = replace(
        answer,
        format="SCIP log",
        objective=answer.objective or sheet.value(r"primal bound\s*:\s*(\S+)"),
        bound=sheet.value(r"dual bound\s*:\s*(\S+)") if model.integers else None,
        unjudged=(LOG,),
        notes=(),
    )
    if cutoff := sheet.value(r"(?:scip> )?objective value limit set to (\S+)"):
        answer = replace(answer, settings=RunSettings(cutoff=cutoff.value))
    elif "objective limit" in heading.text and known_claim(status[1]) == INFEASIBLE:
        why = "no point reached SCIP's objective limit, and the log does not give that limit"
        raise no_answer(why, sheet.name, heading.number)
    return with_status(answer, status[1], heading.number)
