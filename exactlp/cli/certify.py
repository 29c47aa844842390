"""`exactlp certify`."""

from __future__ import annotations

import argparse

from certificates.command import Parser, warn

from ..certifying.entry import Demands, certify_answer
from .answering import add_answer, conclude, outputs_of, read_pair
from .jobs import jobs_of
from .running import add_bundle, held_to, require_bundle, watched

DESCRIPTION = """\
Prove how good another solver's answer is: certified, refuted, or limit.

The theorem is about the answer's own point: it is feasible within the tolerance, and no feasible
point is better by more than the gap. That needs no exact optimum, so it is far quicker than verify.
It reads every file that verify reads, also from a run that stopped early."""
EXAMPLE = """\
exactlp certify examples/diet.lp examples/diet.sol -o diet.cert.json
exactlp certify examples/diet.lp examples/diet.sol --bundle audit"""


def configure(parser: Parser) -> None:
    """The arguments of `certify`."""
    add_answer(parser, "answer")
    parser.add_argument(
        "--gap",
        metavar="G",
        help="how much better a feasible point may be, relative to the answer's value "
        "(default 1e-6, or 1e-4 for an integer model)",
    )
    parser.add_argument(
        "--tolerance", metavar="T", help="the relative violation that is allowed (default 1e-6)"
    )
    parser.add_argument(
        "-o", "--output", metavar="CERT", help="write the certificate here: .json, .vipr or .lean"
    )
    add_bundle(parser)


def run(args: argparse.Namespace) -> int:
    """Certify, write and print."""
    outputs, demands = outputs_of(args, "certify"), Demands.of(args.tolerance, args.gap)
    require_bundle(args, args.model, args.solution, args.dual, args.basis, *outputs.values())
    with jobs_of(args), watched(None) as watch:
        model, answers = read_pair(args, watch)
        found = certify_answer(
            model,
            answers,
            demands,
            watch,
            model.floats,
            lambda: held_to(watch.remaining()),
            lambda advice: warn([advice]),
        )
    outputs["bundle"] = args.bundle
    unwritten = [*outputs] if found.result.certificate is None else []
    unwritten += ["certificate"] * (found.certificate is None)
    for key in dict.fromkeys(unwritten):
        if (path := outputs[key]) is not None:
            why = "the point is not feasible" if found.result.certificate else "nothing is proved"
            warn([f"{why}, so {path} is not written"])
            outputs[key] = None
    if outputs["certificate"] is not None:
        warn(found.written(args.output, time_limit=args.time_limit))
    if outputs["report"] is not None:
        from ..reports.checked import written_report

        warn(written_report(found, args.report))
    if outputs["bundle"] is not None:
        from ..handover import write_bundle

        warn(write_bundle(found, args.bundle))
    return conclude(args, found, outputs, found.interrupted)
