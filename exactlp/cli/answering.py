"""What `verify` and `certify` share: the files of an answer in, and a verdict's files out."""

from __future__ import annotations

import argparse
import json
import os
from collections.abc import Mapping

from certificates import InputError, Model
from certificates.command import FAILS, HOLDS, INTERRUPTED, LIMIT_REACHED, Parser

from ..inputs import answers_of
from ..summary import titled
from ..text.files import require_writable
from ..text.views import Viewable
from ..verification.judging import INTEGER_SECONDS, Answers
from ..watch import Watch
from .jobs import add_jobs
from .running import add_time_limit, read_model


def add_answer(parser: Parser, called: str) -> None:
    """The model, the files of the answer, the report and the time limit."""
    parser.add_argument("model", help="an MPS or LP file, or - for standard input")
    parser.add_argument(
        "solution", nargs="?", metavar=called, help="the solver's file, or - for standard input"
    )
    parser.add_argument("--dual", metavar="FILE", help="dual values, if they have their own file")
    parser.add_argument("--basis", metavar="FILE", help="a basis, in MPS style or from HiGHS")
    parser.add_argument("--report", metavar="FILE", help="write a report; the suffix is its format")
    add_time_limit(
        parser, f"stop after S seconds (default: never, or {INTEGER_SECONDS} for an integer model)"
    )
    add_jobs(parser)


def outputs_of(args: argparse.Namespace, command: str) -> dict[str, str | None]:
    """The certificate and the report to write. Bad arguments are refused here, before the work."""
    inputs = [args.model, args.solution, args.dual, args.basis]
    if inputs[1:] == [None] * 3:
        raise InputError(
            f"give a solution file, or --basis or --dual (see exactlp {command} --help)"
        )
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

        format_of(args.report)
    return outputs


def read_pair(args: argparse.Namespace, watch: Watch) -> tuple[Model, Answers]:
    """Read both, and only then set the time limit, so that a broken point is always found."""
    model = read_model(args, watch)
    watch.phase("reading the answer")
    answers = answers_of(model, args.solution, args.dual, args.basis, model.floats)
    if args.time_limit is not None:
        watch.limit_to(args.time_limit - watch.elapsed())
    return model, answers


def conclude(
    args: argparse.Namespace, found: Viewable, written: Mapping[str, str | None], interrupted: bool
) -> int:
    """Print a verdict and the files that were written, and give the exit status."""
    if args.json:
        print(json.dumps({**found.to_dict(), **written}))
    else:
        print(found, *filter(None, [titled(written.items())]), sep="\n")
    if getattr(found, "verdict", None) == "limit":
        return INTERRUPTED if interrupted else LIMIT_REACHED
    return HOLDS if found else FAILS
