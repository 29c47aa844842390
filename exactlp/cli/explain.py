"""`exactlp explain`."""

from __future__ import annotations

import argparse
import json
import os
from contextlib import suppress

from certificates import InputError
from certificates.command import HOLDS, Parser, warn

from ..explanation import Explanation
from ..explanation.stages import explanations
from ..reports.sections.explanation import as_text
from ..result import Result
from ..summary import titled
from ..text.files import require_writable
from ..watch import LimitReached
from ..writers import write
from ..writers.model_file import format_of
from ..writers.proofs import save_proof
from .running import add_time_limit, read_model, report_limit, watched, why_stopped

DESCRIPTION = "Say why a model is infeasible or unbounded, or how sensitive its optimum is."
EXAMPLE = """\
exactlp explain examples/overbooked.lp --subsystem conflict.lp -o conflict.cert.json
exactlp explain examples/diet.lp --only protein --only milk"""


def configure(parser: Parser) -> None:
    """The arguments of `explain`."""
    parser.add_argument("model", help="an MPS or LP file, or - for standard input")
    parser.add_argument("-o", "--output", metavar="CERT", help="write the certificate here")
    parser.add_argument(
        "--subsystem", metavar="FILE", help="write the infeasible subsystem to a .mps or .lp file"
    )
    parser.add_argument(
        "--only", action="append", metavar="NAME", help="range this row or column only; repeatable"
    )
    parser.add_argument("--all", action="store_true", help="do not cut long tables short")
    add_time_limit(parser, "stop after S seconds, with what has been found by then")


def run(args: argparse.Namespace) -> int:
    """Explain, write and print."""
    if args.output is not None:
        require_writable(args.output, args.model)
    if args.subsystem is not None:
        require_writable(args.subsystem, args.model)
        format_of(args.subsystem)
        if args.output and os.path.realpath(args.output) == os.path.realpath(args.subsystem):
            raise InputError("-o and --subsystem name the same file")
    best: Explanation | None = None
    with suppress(LimitReached), watched(args.time_limit) as watch:
        unsolved = Result(read_model(args, watch), None, None)
        for best in explanations(unsolved, args.only, watch):  # noqa: B007 - the last one counts
            pass
    if best is None or best.certificate is None:
        return report_limit(args, complete=False, iis=None, ranging=None)
    warn(best.result.cautions)
    if not best.complete:
        warn([f"{why_stopped(args)}: the explanation is partial"])
    written = {}
    if args.output is not None:
        warn(save_proof(unsolved.model, best.certificate, args.output, time_limit=args.time_limit))
        written["certificate"] = args.output
    if args.subsystem is not None and best.iis is not None:
        warn(write(best.iis.model, args.subsystem))
        written["subsystem"] = args.subsystem
    elif args.subsystem is not None:
        warn([f"there is no infeasible subsystem, so {args.subsystem} is not written"])
    if args.json:
        print(json.dumps({**best.to_dict(), **written}))
    else:
        print(as_text(best, everything=args.all))
        if written:
            print("", titled(written.items()), sep="\n")
    return HOLDS
