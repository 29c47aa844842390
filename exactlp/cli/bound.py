"""`exactlp bound`."""

from __future__ import annotations

import argparse
import json
import re
import sys

from certificates import InputError, Model
from certificates.command import FAILS, HOLDS, Parser, warn
from certificates.rational import Rational, parse_number

from ..duality import Claim, approximation, bound
from ..duality.claims import best_multipliers, repaired
from ..duality.given import read_values
from ..summary import Titled, titled
from ..text.files import require_writable
from ..text.numerals import with_decimal
from ..watch import LimitReached, Watch
from ..writers.proofs import save_proof
from .running import add_time_limit, read_model, report_limit, watched

DESCRIPTION = """\
Certify a bound on the optimum and, for a feasible point, its gap or its approximation ratio.
A point and multipliers are a solver's solution file, a table of names and values, or a list
such as 2,3 or x=1/2,y=4."""
EXAMPLE = """\
exactlp bound examples/prices.lp --dual 2,3 --point 0,0,3
exactlp bound examples/knapsack.lp --point tools=1,books=1 -o gap.cert.json"""

_FACTORS = {
    "ratio": "claim this ratio, instead of the best that the numbers prove",
    "alpha": "also claim relaxed slackness: columns in use are paid for within this factor",
    "beta": "also claim relaxed slackness: rows with a multiplier are tight within this factor",
}


def configure(parser: Parser) -> None:
    """The arguments of `bound`."""
    # Or argparse would take a list that begins with a minus sign for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?[0-9]")  # noqa: SLF001
    parser.add_argument("model", help="an MPS or LP file, or - for standard input")
    parser.add_argument(
        "--dual", metavar="VALUES", help="multipliers of the rows (default: solve for the best)"
    )
    parser.add_argument(
        "--point", "--primal", metavar="VALUES", help="a feasible point, such as an incumbent"
    )
    parser.add_argument(
        "--repair",
        action="store_true",
        help="round the point's integer columns, and solve exactly for its others",
    )
    parser.add_argument(
        "--approximation",
        action="store_true",
        help="claim a ratio, as is the default for a point of an integer program",
    )
    for name, meaning in _FACTORS.items():
        parser.add_argument(f"--{name}", metavar=name[0].upper(), help=meaning)
    parser.add_argument("-o", "--output", metavar="CERT", help="write the certificate here")
    add_time_limit(parser)


def run(args: argparse.Namespace) -> int:
    """Make the claim, check it, write and print."""
    factors = {name: _factor(args, name) for name in _FACTORS if getattr(args, name) is not None}
    flags = [*factors, *(flag for flag in ("repair", "approximation") if getattr(args, flag))]
    if flags and args.point is None:
        raise InputError(f"--{flags[0]} speaks of a point; give one with --point")
    if args.output is not None:
        require_writable(args.output, args.model, args.point, args.dual)
    try:
        with watched(args.time_limit) as watch:
            model = read_model(args, watch)
            claim = _claim(args, model, factors, watch)
    except LimitReached:
        return report_limit(args, bound=None)
    written = args.output if claim.valid else None
    if written is not None and claim.certificate is not None:
        warn(save_proof(claim.model, claim.certificate, written))
    if args.json:
        more = {"repaired": args.repair, "certificate": written, "warnings": model.warnings}
        print(json.dumps({**claim.verdict.to_dict(), **more}))
    else:
        closing = titled([*_closing_lines(claim, args.repair), ("certificate", written)])
        print(claim.verdict, *filter(None, [closing]), sep="\n")
    for hint in _hints(args, model, claim):
        print(f"hint: {hint}", file=sys.stderr)
    return HOLDS if claim.valid else FAILS


def _factor(args: argparse.Namespace, name: str) -> Rational:
    try:
        return parse_number(getattr(args, name))
    except InputError as error:
        raise InputError(f"--{name}: {error.cause}") from None


def _claim(
    args: argparse.Namespace, model: Model, factors: dict[str, Rational], watch: Watch
) -> Claim:
    point = None if args.point is None else read_values(args.point, model, "column")
    dual = (
        best_multipliers(model, watch)
        if args.dual is None
        else read_values(args.dual, model, "row")
    )
    if point is None:
        return bound(model, dual)
    if args.repair:
        point = repaired(model, point, watch)
    if factors or args.approximation or model.whole_columns:
        ratio, alpha, beta = map(factors.get, ("ratio", "alpha", "beta"))
        return approximation(model, point, dual, ratio=ratio, alpha=alpha, beta=beta)
    return bound(model, dual, point)


def _closing_lines(claim: Claim, repair: bool) -> Titled:
    if claim.bound is not None:
        relation = "at least" if claim.model.sense == "min" else "at most"
        yield "optimum", f"{relation} {with_decimal(claim.bound)}"
    if claim.objective is not None:
        yield "point", f"reaches {with_decimal(claim.objective)}{', after repair' * repair}"


def _hints(args: argparse.Namespace, model: Model, claim: Claim) -> list[str]:
    failed = claim.verdict.failed
    hints = []
    if model.integers and not args.repair and {"primal feasibility", "integrality"} & set(failed):
        hints.append("if a solver's rounding is the cause, --repair makes the point exact")
    if "dual feasibility" in failed:
        hints.append("a multiplier is d(objective)/d(side); without --dual, the best are found")
    if claim.model.relaxed and not model.relaxed:
        hints.append("the point and the bound have no positive ratio: check their gap with --relax")
    return hints
