"""QSopt_ex's solution files, which are exact."""

from __future__ import annotations

import re

from ..answer import OPTIMAL, Entry, Listing, SolverAnswer, claim_in
from ..precision import EXACT
from ..sheet import Sheet


def read(sheet: Sheet) -> SolverAnswer:
    """`esolver -O`. It cuts a long line and runs it into the next, which loses digits."""
    line, status = sheet.require(r"status\s*=\s*(.*)", "a status")
    claim = claim_in(status[1], sheet.name, line.number)
    if claim != OPTIMAL:
        return SolverAnswer("QSopt_ex solution", sheet.name, claim)
    for line in sheet.lines:
        if re.search(r"\s=\s.*(\s=\s|:$)", line.text):
            cause = "esolver has cut this line short and run it into the next, so digits are lost"
            raise sheet.error(f"{cause}; verify its basis instead (esolver -b FILE)", line)
    parts = sheet.sections(primal="vars:", reduced="reduced cost:", dual="pi:", slack="slack:")
    if len(parts) < 4:
        raise sheet.cut_short("one of VARS, REDUCED COST, PI and SLACK")

    def listing(key: str) -> Listing:
        entries = []
        for line in parts[key]:
            name, equals, value = line.text.rpartition("=")
            if not equals:
                raise sheet.error("expected name = value", line)
            entries.append(Entry(name.strip(), value.strip(), line.number))
        return Listing(entries, False, EXACT)

    objective = sheet.value(r"value\s*=\s*(\S+)")
    primal, dual = listing("primal"), listing("dual")
    others = ("reduced costs", "slacks")
    return SolverAnswer(
        "QSopt_ex solution", sheet.name, claim, objective, primal, dual, unjudged=others
    )
