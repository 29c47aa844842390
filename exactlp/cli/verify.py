"""`exactlp verify`."""

from __future__ import annotations

import argparse
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from certificates import Model
from certificates.command import Parser, warn
from certificates.readings import flags

from .. import api
from ..verification.advice import advising
from ..verification.deviations import Standard
from ..verification.judgement import Judgement
from ..verification.judging import judge
from ..watch import Watch
from ..writers.proofs import save_proof
from .answering import add_answer, conclude, outputs_of, read_pair
from .jobs import jobs_of
from .running import add_gap, held_to, watched

DESCRIPTION = """\
Judge another solver's answer exactly: exact, within-tolerance or refuted.

It reads the files of HiGHS, GLPK, Clp, CBC, Gurobi, CPLEX, Xpress, MOSEK, SCIP, SoPlex, lp_solve,
QSopt_ex, AMPL and Pyomo. It also reads your own names and values, as text, CSV or JSON. You need
not say which format a file has."""
EXAMPLE = """\
exactlp verify examples/diet.lp examples/diet.sol
exactlp verify examples/diet.lp --basis examples/diet.bas -o diet.cert.json"""


def configure(parser: Parser) -> None:
    """The arguments of `verify`."""
    add_answer(parser, "solution")
    parser.add_argument(
        "--tolerance",
        metavar="T",
        help="relative (default 1e-6); the printed digits widen it, unless it is below the default",
    )
    parser.add_argument("-o", "--output", metavar="CERT", help="write the truth's certificate here")
    add_gap(parser, "how far from the optimum the answer may be (default 1e-4, relative)")


def run(args: argparse.Namespace) -> int:
    """Judge, write and print."""
    outputs, standard = outputs_of(args, "verify"), Standard.of(args.tolerance, args.gap)
    written = [path for path in outputs.values() if path is not None]
    with jobs_of(args), watched(None) as watch:
        model, answers = read_pair(args, watch)
        around = partial(_solving, watch, model)
        judgement = judge(model, answers, standard, watch, model.floats, around)
    judgement = replace(judgement, command=_command(args, judgement))
    if written and judgement.proved.certificate is None:
        warn([f"nothing was proved in time, so {' and '.join(written)} will not be written"])
        outputs = dict.fromkeys(outputs)
    if outputs["report"] is not None:
        api.report(judgement, args.report)
    if outputs["certificate"] is not None:
        warn(save_proof(model, judgement.proved.proof, args.output, time_limit=args.time_limit))
    return conclude(args, judgement, outputs, judgement.result.interrupted)


@contextmanager
def _solving(watch: Watch, model: Model, reading: Model, feasible: bool | None) -> Iterator[None]:
    """Hold an exact solve to the limit. If it is slow, say what is known and what is quicker."""
    with (
        advising(lambda text: warn([text]), watch, model, reading, feasible),
        held_to(watch.remaining()),
    ):
        yield


def _command(args: argparse.Namespace, judgement: Judgement) -> str:
    """This command again, with all that decides the verdict and none of its outputs."""
    words = ["exactlp", "verify", args.model, *[args.solution] * (args.solution is not None)]
    for name in ("dual", "basis", "tolerance", "gap"):
        if (value := getattr(args, name)) is not None:
            words += [f"--{name}", value]
    return shlex.join([*words, *flags(judgement.model)])
