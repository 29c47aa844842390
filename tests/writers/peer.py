"""What other solvers make of a file that we wrote."""

import re
import subprocess
import sys

import highspy


def _loaded(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs


def highs_answer(path):
    """The optimum, or the name of another status."""
    highs = _loaded(path)
    highs.run()
    status = highs.getModelStatus().name
    return highs.getObjectiveValue() if status == "kOptimal" else status


def highs_reading(path):
    """The sense, the costs and constant, the columns, the two kinds of side, and the integers."""
    lp = _loaded(path).getLp()
    starts, rows, entries = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
    return (
        "min" if lp.sense_ == highspy.ObjSense.kMinimize else "max",
        [*lp.col_cost_, lp.offset_],
        [{rows[k]: entries[k] for k in range(*starts[j : j + 2])} for j in range(lp.num_col_)],
        [*lp.col_lower_, *lp.row_lower_],
        [*lp.col_upper_, *lp.row_upper_],
        {j for j, kind in enumerate(lp.integrality_) if kind == highspy.HighsVarType.kInteger},
    )


def _run(*command):
    return subprocess.run(command, capture_output=True, text=True, errors="replace").stdout


def _found(pattern, text):
    match = re.search(pattern, text, re.MULTILINE)
    return float(match[1]) if match else None


def _highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    highs.run()
    return highs.getObjectiveValue() if highs.getModelStatus().name == "kOptimal" else None


def _scip(path):
    said = _run("scip", "-c", f"read {path} optimize quit")
    return _found(r"\[optimal solution found\][\s\S]*^Primal Bound *: *(\S+)", said)


def _cbc(path):
    said = _run("cbc", path, "-solve", "-solution", "stdout")
    return _found(r"^Optimal - objective value (\S+)\n(?: +\d|\Z|Total)", said)


def _glpk(path):
    report = path.with_suffix(".glpk")
    report.unlink(missing_ok=True)
    _run("glpsol", "--lp" if path.suffix == ".lp" else "--freemps", path, "-o", report)
    pattern = r"^Status: +(?:INTEGER )?OPTIMAL\nObjective: .*?(\S+) \(M"
    return _found(pattern, report.read_text(errors="replace")) if report.exists() else None


def _lp_solve(path):
    return _found(r"^Value of objective function: (\S+)", _run("lp_solve", "-fmps", path, "-S3"))


#: For each solver: its program, and the optimum that it finds for a file, or else None.
PEERS = {
    "HiGHS": (sys.executable, _highs),
    "SCIP": ("scip", _scip),
    "CBC": ("cbc", _cbc),
    "GLPK": ("glpsol", _glpk),
    "lp_solve": ("lp_solve", _lp_solve),
}
