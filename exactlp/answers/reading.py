"""Solution and basis files. The content tells the format, never the name of the file."""

from __future__ import annotations

import gc
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from certificates import InputError, Model
from certificates.formats.jsontext import parse_json
from certificates.integer.sieve import Sieve
from certificates.textfile import PathLike, read_text

from .answer import SolverAnswer, no_answer
from .lookup import Kind, NameLookup
from .matching.order import with_names
from .plain import data, spreadsheet, workbook
from .plain.statements import with_strays
from .sheet import Sheet
from .solvers import (
    ampl,
    coin,
    copt,
    cplex,
    glpk,
    gurobi,
    highs,
    lp_solve,
    mosek,
    mps_basis,
    pyomo,
    qsopt,
    scip,
    soplex,
    xpress,
)

__all__ = ["collector_paused", "read_answer"]

_HEAD_LINES = 200
_START = re.compile(r"\.mst(\.(gz|bz2|xz))?$", re.IGNORECASE)
_GUROBI = r"\A# (solution for model|objective value =|mip start).*(\n#.*)*(\n(?!#).+ \S+$|\Z)"
_SCIP = r"\A(solution status:|no solution available)|\Aobjective value:(.*\n.*\(obj:|.*\Z)"
_A_MODEL = r"^(rows\n[nlge] \S|(subject to|such that|s\.?t\.?)$)"


def read_answer(path: PathLike, model: Model, kind: Kind = "column") -> SolverAnswer:
    """Read a file, or standard input for `-`. Plain values are those of the given kind."""
    if (answer := workbook.read(os.fspath(path), NameLookup(model, kind))) is not None:
        return answer
    file = read_text(path, Sieve())  # the steps of a certificate's proof may be millions
    if "```" in file.text:  # around a file that was copied from a chat or a page
        file = replace(file, text=re.sub(r"(?m)^```\w*[ \t]*$", "", file.text))
    with collector_paused():
        return with_names(_as_start(_read(Sheet(file), model, kind), model), model)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Lines and numbers form no cycles, but so many would have Python search memory for some."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


def _as_start(answer: SolverAnswer, model: Model) -> SolverAnswer:
    """Solvers know a MIP start by its suffix, since it may look just like a point without zeros.

    One that states its objective came from a whole point, so it lacks no integer column but a 0.
    """
    listing = answer.primal
    named = listing and listing.entries and listing.entries[0].name is not None
    if answer.partial or not (
        listing and named and model.integers and _START.search(answer.file or "")
    ):
        return answer
    return replace(answer, partial="continuous" if answer.objective else "any")


def _read(sheet: Sheet, model: Model, kind: Kind) -> SolverAnswer:
    if not sheet.lines:
        raise no_answer("it is empty", sheet.name, 1)
    names = NameLookup(model, kind, sheet.name)
    head = "\n".join(" ".join(line.text[:500].split()) for line in sheet.lines[:_HEAD_LINES])
    if re.match(r"(//.*\n)*\{|\[\s*([\[\]{\"\d.-]|$)", head):
        return _read_json(sheet, names)
    readers: tuple[tuple[str, Callable[[Sheet], SolverAnswer]], ...] = (
        (r"\A<[?!a-z]", cplex.read),
        (r"\Amodel status:?$", highs.read_raw),
        (r"\Acolumns\nindex status", highs.read_pretty),
        (r"\A\d+ \d+ : number of columns and rows", highs.read_old),
        (r"\Ahighs(_basis_file)? v\d+$", highs.read_basis),
        (r"\Ac problem:|^s (bas|ipt|mip) \d+ \d+ ", partial(glpk.read_raw, model=model)),
        (r"\Aproblem:.*\nrows:", glpk.read_report),
        (rf"\A{coin.HEAD}", partial(coin.read, model=model)),
        (rf"\A{coin.PYTHON_MIP}", coin.read_python_mip),
        (r"^grb_attr_file_version \d", partial(gurobi.read_attributes, model=model)),
        (_GUROBI, partial(gurobi.read, model=model)),
        (r"^problem status ?:.*\nsolution status ?:", mosek.read),
        (r"^options\n\d\n-?\d+$", ampl.read),
        (r"\A(#.*\n|---\n)*(problem|solver):\n- ", partial(pyomo.read_yaml, model=model)),
        (r"\Aproblem statistics\nmatrix", xpress.read_report),
        (rf"\A{xpress.ASCII}", xpress.read_ascii),
        (_SCIP, partial(scip.read, model=model)),
        (r"^scip version \d|^scip status ?:", partial(scip.read_log, model=model)),
        (r"\A.* \(name, value\):$|\Ano (primal|dual) .*available", partial(soplex.read, kind=kind)),
        (r"\Astatus = \w+(\Z|\nstatus )", qsopt.read),
        (
            r"^(value of objective function:|this problem is \w+$)",
            partial(lp_solve.read, model=model),
        ),
        (_A_MODEL, _refuse_model),
        (r"\A(\*.*\n)*(name( .*)?\n[csdr] \S+ .*\S$|endata$)", xpress.read),
        (
            r"\A(\*.*\n)*(name( .*)?\n)?((x[uls] \S+|ul|ll|sb|bs) \S|endata$)",
            partial(mps_basis.read, model=model),
        ),
    )
    for pattern, reader in readers:
        if re.search(pattern, head, re.IGNORECASE | re.MULTILINE):
            if reader is readers[-1][1] and _begins_with_a_name(sheet, names):
                break
            answer = reader(sheet)
            return answer if scip.LOG in answer.unjudged else with_strays(answer, sheet, model)
    return spreadsheet.read(sheet, names)


def _begins_with_a_name(sheet: Sheet, names: NameLookup) -> bool:
    """A column may be called `ul` or `xl`, as the codes of a basis are."""
    return sheet.find("endata$") is None and any(
        line.text.split()[0] in names.index for line in sheet.lines[:2]
    )


def _read_json(sheet: Sheet, names: NameLookup) -> SolverAnswer:
    value = data.unwrapped(_parsed(sheet))
    keys = value.keys() if isinstance(value, dict) else set()
    if "CoptVersion" in keys:
        return copt.read_json(sheet, value)
    if "SolutionInfo" in keys:
        return gurobi.read_json(sheet, value)
    if keys & {"CPLEXSolution", "CPLEXSolutions"}:
        return cplex.read_json(sheet, value)
    if "Task/solutions" in keys:
        return mosek.read_json(sheet, value)
    if "Solver" in keys and keys & {"Problem", "Solution"} and isinstance(value["Solver"], list):
        return pyomo.read_results(sheet, value, names.model)
    return data.read(value, names, "JSON")


def _parsed(sheet: Sheet) -> object:
    """One value, or a list of them if each line has an object, as pandas writes with `lines`."""
    if sheet.lines[1:] and all(line.text[0] + line.text[-1] == "{}" for line in sheet.lines):
        text = re.sub(r"\}(?=\s*\n\s*\{)", "},", sheet.file.text)
        return parse_json(replace(sheet.file, text=f"[{text}]"), infinite=True)
    return parse_json(sheet.file, infinite=True)


def _refuse_model(sheet: Sheet) -> SolverAnswer:
    cause = "this is a model, not an answer; the model comes first, and then its solution"
    raise InputError(cause, sheet.name, sheet.lines[0].number)
