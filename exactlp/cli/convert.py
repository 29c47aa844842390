"""`exactlp convert`."""

from __future__ import annotations

import argparse
import json
from dataclasses import replace

from certificates import InputError
from certificates.command import HOLDS, Parser, warn
from certificates.readings import notes

from ..result import reading_data
from ..summary import titled
from ..text.files import require_writable
from ..text.views import plain
from ..writers import write
from ..writers.model_file import format_of
from .running import read_model, watched

DESCRIPTION = "Write a model, its dual or its standard form as MPS or LP, losing no digit."
EXAMPLE = """\
exactlp convert examples/diet.lp -o diet.mps
exactlp convert examples/diet.lp --dual -o /dev/stdout --format lp"""


def configure(parser: Parser) -> None:
    """The arguments of `convert`."""
    parser.add_argument("model", help="an MPS or LP file, or - for standard input")
    parser.add_argument(
        "-o", "--output", metavar="FILE", required=True, help="a .mps or .lp file; .gz packs it"
    )
    parser.add_argument("--dual", action="store_true", help="write the dual")
    parser.add_argument(
        "--standard",
        action="store_true",
        help="write max c x with Ax <= b, or min c x with Ax >= b, and x >= 0",
    )
    parser.add_argument(
        "--format", type=str.lower, choices=("mps", "lp"), help="instead of going by the suffix"
    )
    parser.add_argument(
        "--portable",
        action="store_true",
        help="also rename and split what exactlp could read back but other solvers could not",
    )


def run(args: argparse.Namespace) -> int:
    """Read, restate and write."""
    if args.dual and args.standard:
        raise InputError("give --dual or --standard, not both")
    require_writable(args.output, args.model)
    form = "dual" if args.dual else "standard" if args.standard else "original"
    chosen = args.format or format_of(args.output)
    with watched(None) as watch:
        model = original = read_model(args, watch)
        if form != "original":
            from ..duality import dual_form, standard_form

            watch.phase("restating")
            model = (dual_form if args.dual else standard_form)(original).model
            model = replace(model, relaxed=original.relaxed)  # so that the file says so
    warnings = write(
        model, args.output, format=chosen, portable=args.portable or model is not original
    )
    warn(warnings)
    size = {"rows": len(model.row_names), "columns": len(model.columns), "nonzeros": model.nonzeros}
    if args.json:
        data = {"output": args.output, "format": chosen, "form": form, **size}
        more = {**reading_data(original), "warnings": [*original.warnings, *warnings]}
        print(json.dumps(plain({**data, **more})))
    elif args.output != "/dev/stdout":
        counts = ", ".join(f"{count:,} {what}" for what, count in size.items())
        wrote = "wrote", f"{args.output}: {model.sense}, {counts}"
        print(titled([wrote, *(("note", note) for note in notes(original))]))
    return HOLDS
