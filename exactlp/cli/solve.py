"""`exactlp solve`."""

from __future__ import annotations

import argparse
import json
from typing import get_args

from certificates.command import HOLDS, Parser
from certificates.errors import printable

from ..files import require_writable
from ..problem import Effort
from ..solver import Method, certify
from ..summary import result_data, result_lines
from ..watch import LimitReached
from .running import add_time_limit, read_model, report_limit, watched

DESCRIPTION = "Solve a model exactly, check the answer, and write its certificate."
EXAMPLE = "exactlp solve examples/diet.lp -o diet.cert.json"


def configure(parser: Parser) -> None:
    """The arguments of `solve`."""
    parser.add_argument("model", help="an MPS or LP file, or - for standard input")
    parser.add_argument("-o", "--output", metavar="CERT", help="write the certificate here")
    parser.add_argument(
        "--method",
        type=str.lower,
        choices=get_args(Method),
        default="auto",
        help="auto lets HiGHS guess a basis; the others use the exact simplex alone",
    )
    parser.add_argument("--values", action="store_true", help="list every nonzero value")
    add_time_limit(parser)


def run(args: argparse.Namespace) -> int:
    """Solve, write and print."""
    if args.output is not None:
        require_writable(args.output, args.model)
    effort = Effort()
    warnings: tuple[str, ...] = ()
    try:
        with watched(args.time_limit) as watch:
            model = read_model(args, watch)
            warnings = model.warnings
            result = certify(model, watch, method=args.method, effort=effort)
    except LimitReached:
        return report_limit(args, pivots=effort.total, warnings=warnings)
    if args.output is not None:
        result.save(args.output)
    if args.json:
        seconds = {**result.seconds, "writing": watch.elapsed() - sum(result.seconds.values())}
        data = {**result_data(result, values=args.values), "certificate": args.output}
        print(json.dumps({**data, "seconds": {k: round(v, 4) for k, v in seconds.items()}}))
    else:
        print(*result_lines(result, values=args.values), sep="\n")
        if args.output is not None:
            print(f"certificate  {printable(args.output)}")
    return HOLDS
