"""`exactlp report`."""

from __future__ import annotations

import argparse
import io
import json
import sys

from certificates.command import FAILS, HOLDS, Parser, warn
from certificates.errors import printable

from ..reports.checked import EXPORTS, FORMATS, format_of, prepare, rendered
from ..reports.formats.text import fitted
from ..solver import amount
from ..text.files import require_writable, write_whole
from ..watch import LimitReached
from .running import add_gap, add_time_limit, read_model, report_limit, watched
from .solve import add_simplex_flags, trace_style

DESCRIPTION = "Write a proof that a person can read, from a certificate that is checked first."
EXAMPLE = """\
exactlp report examples/diet.lp -o diet.html
exactlp report examples/diet.lp examples/diet.cert.json -o diet.tex"""


def configure(parser: Parser) -> None:
    """The arguments of `report`."""
    parser.add_argument("model", help="an MPS or LP file, or - for standard input")
    parser.add_argument("certificate", nargs="?", help="without one, the model is solved")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=f"write the report here, and not to the terminal: {', '.join(FORMATS)}",
    )
    parser.add_argument(
        "--format", type=str.lower, choices=list(FORMATS.values()), help="overrides the suffix"
    )
    parser.add_argument("--lines", type=int, metavar="N", help="the most lines in a table")
    parser.add_argument(
        "--tolerance", metavar="T", help="for a certificate of certify, as in check"
    )
    add_simplex_flags(parser)
    add_gap(parser, "stop when the best point is within G of the bound, such as 0.01 for 1%%")
    add_time_limit(parser, "stop after S seconds; an integer model is reported with its bound")


def run(args: argparse.Namespace) -> int:
    """Check or solve, then write or print the report."""
    format = args.format or "text"
    if args.output is not None:
        require_writable(args.output, args.model, args.certificate)
        format = format_of(args.output, args.format)
    gap = amount(args.gap, "--gap")
    try:
        with watched(args.time_limit) as watch:
            model = read_model(args, watch)
            options = {"trace": trace_style(args), "method": args.method, "lines": args.lines}
            found = prepare(
                model, args.certificate, watch, gap=gap, tolerance=args.tolerance, **options
            )
    except LimitReached:
        return report_limit(args, valid=False, report=None)
    made = found.valid or format not in EXPORTS
    data = {**found.verdict.to_dict(), "report": args.output if made else None, "format": format}
    if made:
        lines, caveats = rendered(found, format)
        if args.output is None:
            data["text"] = "".join(lines)
        else:
            write_whole(args.output, lines)
        warn(caveats)
    if args.json:
        print(json.dumps({**data, "warnings": model.warnings}))
    elif "text" in data:
        if format == "lean" and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")  # Lean reads no other encoding
        print(_for_terminal(str(data["text"]), format), end="")
    elif args.output != "/dev/stdout" or not made:
        print(found.verdict)
        if made:
            print(f"report   {printable(args.output)}")
    return HOLDS if found.valid else FAILS


def _for_terminal(text: str, format: str) -> str:
    if format == "html":  # it says that it is UTF-8, which the stream need not be
        return text.encode("ascii", "xmlcharrefreplace").decode()
    return fitted(text, sys.stdout.encoding) if format == "text" else text
