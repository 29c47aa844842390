"""`exactlp solve`."""

from __future__ import annotations

import argparse
import json
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Literal, get_args

from certificates.command import HOLDS, INTERRUPTED, LIMIT_REACHED, Parser, warn
from certificates.rational import Rational

from ..lp.entry import Method
from ..problem import Effort
from ..result import Result
from ..solver import amount, cautioned, solve_model
from ..summary import UNDECIDED, is_undecided, result_data, result_lines, titled
from ..text.files import require_writable
from ..watch import LimitReached
from .jobs import add_jobs, jobs_of
from .running import (
    add_bundle,
    add_gap,
    add_time_limit,
    read_model,
    report_limit,
    require_bundle,
    watched,
    why_stopped,
)

if TYPE_CHECKING:  # reports are imported only when asked for
    from ..reports.trace.recording import Run
    from ..reports.trace.steps import Style

DESCRIPTION = "Solve a model exactly, check the answer, and write its certificate."
EXAMPLE = "exactlp solve examples/diet.lp -o diet.cert.json"


def configure(parser: Parser) -> None:
    """The arguments of `solve`."""
    parser.add_argument("model", help="an MPS or LP file, or - for standard input")
    parser.add_argument(
        "-o", "--output", metavar="CERT", help="write the certificate here: .json, .vipr or .lean"
    )
    parser.add_argument(
        "--compact",
        action="store_true",
        help="write the certificate in the compact format, as is the default above 50 MB",
    )
    parser.add_argument("--values", action="store_true", help="list every nonzero value")
    parser.add_argument(
        "--start", metavar="ANSWER", help="for an integer model, a known point in any answer file"
    )
    add_bundle(parser)
    add_simplex_flags(parser)
    add_gap(parser, "stop when the best point is within G of the bound, such as 0.01 for 1%%")
    add_time_limit(
        parser, "stop after S seconds; an integer model keeps its best point and a proved bound"
    )
    add_jobs(parser)


def add_simplex_flags(parser: Parser) -> None:
    """`--method`, `--trace` and `--tableau`."""
    parser.add_argument(
        "--method",
        type=str.lower,
        choices=get_args(Method),
        default="auto",
        help="auto lets HiGHS guess a basis; the others use the exact simplex alone",
    )
    parser.add_argument(
        "--trace", action="store_true", help="show each dictionary of the simplex on a small model"
    )
    parser.add_argument("--tableau", action="store_true", help="as --trace, but with tableaux")


def trace_style(args: argparse.Namespace) -> Style | Literal[False]:
    """The kind of trace that the flags ask for."""
    return "tableau" if args.tableau else "dictionary" if args.trace else False


def run(args: argparse.Namespace) -> int:
    """Solve, write and print."""
    if args.output is not None:
        require_writable(args.output, args.model, args.start)
    require_bundle(args, args.model, args.output)
    effort, style, traced = Effort(), trace_style(args), None
    gap = amount(args.gap, "--gap")
    warnings: tuple[str, ...] = ()
    try:
        with jobs_of(args), watched(args.time_limit) as watch:
            model = read_model(args, watch)
            warnings = model.warnings
            point = None
            if args.start is not None:
                from ..inputs import start_of

                point = start_of(model, args.start, model.floats)
            if style:
                from ..reports.trace.recording import record

                traced = record(model, watch, args.method, effort)
                result = cautioned(traced.result, watch, args.method)
            else:
                result = solve_model(
                    model, watch, method=args.method, gap=gap, point=point, effort=effort
                )
    except LimitReached:
        return report_limit(args, pivots=effort.total, warnings=warnings)
    warn(result.cautions)
    written = args.output if result.certificate is not None else None
    if written is not None:
        from ..writers.proofs import save_proof

        compact, limit = args.compact or None, args.time_limit
        warn(save_proof(model, result.proof, written, compact=compact, time_limit=limit))
    bundle = args.bundle if result.certificate is not None else None
    if bundle is not None:
        from ..handover import write_bundle

        warn(write_bundle(result, bundle))
    if args.json:
        seconds = {**result.seconds, "writing": watch.elapsed() - sum(result.seconds.values())}
        data = {**result_data(result, values=args.values), "certificate": written, "bundle": bundle}
        if result.integer:
            data["parts"] = {name: asdict(part) for name, part in result.parts.items()}
        if traced:
            data["trace"] = traced.data()
        print(json.dumps({**data, "seconds": {k: round(v, 4) for k, v in seconds.items()}}))
    else:
        if traced and style:
            _print_trace(traced, style)
        files = ("certificate", written), ("bundle", bundle)
        print(titled([*result_lines(result, values=args.values), *files]))
    return _exit_status(args, result, gap)


def _exit_status(args: argparse.Namespace, result: Result, gap: Rational) -> int:
    """A search that stops at the gap that was asked for has done its job."""
    if result.settled or result.is_within(gap):
        return HOLDS
    why = "interrupted" if result.interrupted else why_stopped(args)
    proved = "no bound is proved" if result.bound is None else "the bound is proved, but no optimum"
    print(f"{why}: {UNDECIDED if is_undecided(result) else proved}", file=sys.stderr)
    return INTERRUPTED if result.interrupted else LIMIT_REACHED


def _print_trace(traced: Run, style: Style) -> None:
    from ..reports.formats.text import fitted, render_blocks
    from ..reports.trace.steps import narrate

    print(fitted(render_blocks(narrate(traced, style)), sys.stdout.encoding))
