"""The standard output of lp_solve."""

from __future__ import annotations

from dataclasses import replace

from certificates import Model

from ..answer import UNBOUNDED, Listing, SolverAnswer, with_status
from ..numbers import is_zero
from ..precision import Precision, half_unit
from ..sheet import Sheet

_LP_SOLVE = Precision(6, 2 * half_unit(-11)), Precision(7, 2 * half_unit(-11))
_OBJECTIVE = r"value of objective function:\s*(\S+)"
_STOPPED = r"(?:the model is )?(sub-?optimal)|the (solver? was aborted|model failed)|(timeout)"


def read(sheet: Sheet, model: Model) -> SolverAnswer:
    """What lp_solve prints. With `-S4` one table has the duals of the rows, then the columns'.

    With `-i` it prints each solution that improves on the one before. The last is its answer.
    With `-ia` it does the same, and leaves out every value and activity that is 0.
    """
    answer = SolverAnswer("lp_solve output", sheet.name)
    if verdict := sheet.find(r"this problem is (\w+)"):
        return with_status(answer, verdict[1][1], verdict[0].number)
    if stopped := sheet.find(_STOPPED):
        answer = with_status(answer, stopped[1][stopped[1].lastindex or 0], stopped[0].number)
    last, earlier = sheet.from_last(_OBJECTIVE)
    parts = last.sections(
        columns=r"actual values of the variables:",
        rows=r"actual values of the constraints:",
        costs=r"objective function limits:",
        heading=r"dual values? with .*",
        duals=r"dual value from till",
        end=r"(tableau at iter|scale factors|memo:|parse called).*",
    )
    if "columns" not in parts:
        raise sheet.cut_short("the values of the variables, which lp_solve prints with -S3")
    columns, rows = sheet.pairs(parts["columns"]), sheet.pairs(parts.get("rows", []))
    if answer.claim is None and any(str(entry.value).lstrip("-") == "1e+30" for entry in columns):
        answer = replace(answer, claim=UNBOUNDED)  # that is its infinity
    sparse = earlier > 0 and "rows" in parts and not any(map(is_zero, [*columns, *rows]))
    width = len(model.columns) if sparse else len(columns)
    dual = None
    if "costs" in parts or "heading" in parts:
        table = sheet.pairs(parts.get("duals", []), after=2)
        if len(table) < len(rows) + width:
            raise sheet.cut_short("some of the dual values")
        dual = Listing(table[: len(table) - width], True, _LP_SOLVE[1])
    return replace(
        answer,
        objective=last.value(_OBJECTIVE),
        primal=Listing(columns, not sparse, _LP_SOLVE[0]),
        dual=dual,
        activities=Listing(rows, not sparse) if "rows" in parts else None,
        unjudged=(
            *["reduced costs and ranges"] * (dual is not None),
            *[f"the earlier solutions ({earlier:,})"] * bool(earlier),
        ),
    )
