"""`exactlp verify`."""

from __future__ import annotations

import argparse
import json
import os
import shlex
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from certificates import InputError, Model
from certificates.command import FAILS, HOLDS, INTERRUPTED, LIMIT_REACHED, Parser, warn
from certificates.readings import flags

from .. import api
from ..inputs import answers_of
from ..summary import titled
from ..text.files import require_writable
from ..verification.deviations import Standard
from ..verification.judgement import Judgement, Ruling
from ..verification.judging import INTEGER_SECONDS, judge
from ..verification.truth import is_dear
from ..watch import Watch
from ..writers.proofs import save_proof
from .running import add_gap, add_time_limit, held_to, read_model, watched

DESCRIPTION = """\
Judge another solver's answer exactly: exact, within-tolerance or refuted.

It reads the files of HiGHS, GLPK, Clp, CBC, Gurobi, CPLEX, Xpress, MOSEK, SCIP, SoPlex, lp_solve,
QSopt_ex, AMPL and Pyomo. It also reads your own names and values, as text, CSV or JSON. You need
not say which format a file has."""
EXAMPLE = """\
exactlp verify examples/diet.lp examples/diet.sol
exactlp verify examples/diet.lp --basis examples/diet.bas -o diet.cert.json"""
_PATIENCE_SECONDS = 10
_SLOW = "the exact optimum may take long"
_ADVICE = {  # by whether the point is feasible, if there is one
    None: f"{_SLOW}; --time-limit sets a limit",
    False: f"the point is not feasible, so the answer is refuted; {_SLOW}, and Ctrl-C skips it",
    True: f"the point is feasible; {_SLOW}, and exactlp certify proves a gap without it",
}


def configure(parser: Parser) -> None:
    """The arguments of `verify`."""
    parser.add_argument("model", help="an MPS or LP file, or - for standard input")
    parser.add_argument("solution", nargs="?", help="the solver's file, or - for standard input")
    parser.add_argument("--dual", metavar="FILE", help="dual values, if they have their own file")
    parser.add_argument("--basis", metavar="FILE", help="a basis, in MPS style or from HiGHS")
    parser.add_argument(
        "--tolerance",
        metavar="T",
        help="relative (default 1e-6); the printed digits widen it, unless it is below the default",
    )
    parser.add_argument("-o", "--output", metavar="CERT", help="write the truth's certificate here")
    parser.add_argument("--report", metavar="FILE", help="write a report; the suffix is its format")
    add_gap(parser, "how far from the optimum the answer may be (default 1e-4, relative)")
    add_time_limit(
        parser, f"stop after S seconds (default: never, or {INTEGER_SECONDS} for an integer model)"
    )


def run(args: argparse.Namespace) -> int:
    """Judge, write and print."""
    inputs = [args.model, args.solution, args.dual, args.basis]
    if inputs[1:] == [None] * 3:
        raise InputError("give a solution file, or --basis or --dual (see exactlp verify --help)")
    if inputs.count("-") > 1:
        raise InputError("only one file can come from standard input")
    outputs = {"certificate": args.output, "report": args.report}
    written = [path for path in outputs.values() if path is not None]
    if len(set(map(os.path.realpath, written))) < len(written):
        raise InputError("the certificate and the report need different files")
    for path in written:
        require_writable(path, *inputs)
    if args.report is not None:
        from ..reports.checked import format_of

        format_of(args.report)  # an unknown suffix is refused before the work
    standard = Standard.of(args.tolerance, args.gap)
    with watched(None) as watch:  # no limit cuts the reading short: a broken point is always found
        model = read_model(args, watch)
        watch.phase("reading the answer")
        answers = answers_of(model, args.solution, args.dual, args.basis, model.floats)
        if args.time_limit is not None:
            watch.limit_to(args.time_limit - watch.elapsed())
        around = partial(_solving, watch, model)
        judgement = judge(model, answers, standard, watch, model.floats, around)
    judgement = replace(judgement, command=_command(args, judgement))
    if written and judgement.certificate is None:
        warn([f"no bound was proved in time, so {' and '.join(written)} will not be written"])
        outputs = dict.fromkeys(outputs)
    if outputs["report"] is not None:
        api.report(judgement, args.report)
    if outputs["certificate"] is not None:
        warn(save_proof(model, judgement.result.proof, args.output))
    if args.json:
        print(json.dumps({**judgement.to_dict(), **outputs}))
    else:
        print(judgement, *filter(None, [titled(outputs.items())]), sep="\n")
    if judgement.verdict == Ruling.LIMIT:
        return INTERRUPTED if judgement.result.interrupted else LIMIT_REACHED
    return HOLDS if judgement else FAILS


@contextmanager
def _solving(watch: Watch, model: Model, reading: Model, feasible: bool | None) -> Iterator[None]:
    """Hold an exact solve to the limit. If it is slow, say what is known and what is quicker."""
    advice = threading.Timer(
        0 if is_dear(model) else _PATIENCE_SECONDS, warn, [[_ADVICE[feasible]]]
    )
    if reading is model and watch.remaining() != 0:
        advice.start()
    try:
        with held_to(watch.remaining()):
            yield
    finally:
        advice.cancel()


def _command(args: argparse.Namespace, judgement: Judgement) -> str:
    """This command again, with all that decides the verdict and none of its outputs."""
    words = ["exactlp", "verify", args.model, *[args.solution] * (args.solution is not None)]
    for name in ("dual", "basis", "tolerance", "gap"):
        if (value := getattr(args, name)) is not None:
            words += [f"--{name}", value]
    return shlex.join([*words, *flags(judgement.model)])
