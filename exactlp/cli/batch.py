"""`exactlp batch`."""

from __future__ import annotations

import argparse
import gc
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import get_args

from certificates.command import (
    BAD_INPUT,
    FAILS,
    HOLDS,
    LIMIT_REACHED,
    Parser,
    chosen_reading,
    warn,
)
from certificates.errors import printable

from ..batching import Record, Summary, dispatch
from ..batching.plan import plan
from ..building.readings import Reading
from ..lp.entry import Method
from ..text.files import require_writable
from ..workers.cluster import WORKER_WAIT
from .jobs import add_jobs, quiet_dask
from .running import add_gap, add_time_limit

DESCRIPTION = """\
Solve many models, or verify or certify solutions, on all cores or on a Dask cluster.

Each model gets DIR/NAME.cert.json. Run the command again to resume: a certificate that is already
there is checked again, and kept if it holds. A bad file or a dead worker costs only its model."""
EXAMPLE = """\
exactlp batch examples/diet.lp -o proofs --time-limit 60 --csv summary.csv
exactlp batch examples/diet.lp --solutions examples/diet.sol -o proofs"""

_WIDEST_NAME = 40


def configure(parser: Parser) -> None:
    """The arguments of `batch`."""
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help="a model, or a folder of .mps and .lp files"
    )
    parser.add_argument(
        "-o", "--output", metavar="DIR", required=True, help="write the certificates here"
    )
    parser.add_argument(
        "--solutions",
        action="append",
        metavar="PATH",
        help="verify this file, or those in this folder, against the models of the same name",
    )
    parser.add_argument(
        "--certify", action="store_true", help="certify the solutions, and do not verify them"
    )
    parser.add_argument("--tolerance", metavar="T", help="for solutions, as in verify or certify")
    parser.add_argument(
        "--method", type=str.lower, choices=get_args(Method), default="auto", help="as in solve"
    )
    add_jobs(parser, "models at a time (default: one for each core)")
    parser.add_argument(
        "--worker-wait",
        type=float,
        default=WORKER_WAIT,
        metavar="S",
        help=f"stop if the cluster has had no workers for S seconds (default {WORKER_WAIT:g})",
    )
    parser.add_argument("--csv", metavar="FILE", help="write the summary as a table")
    add_gap(parser, "as in exactlp solve or, with solutions, as in exactlp verify")
    add_time_limit(parser, "give each model S seconds")


def run(args: argparse.Namespace) -> int:
    """Print a line for each model as it ends, and then the totals."""
    items = plan(args.paths, args.solutions)
    options = args.time_limit, args.method, args.tolerance, args.gap
    settings = dispatch.settings_of(*options, Reading(**chosen_reading(args)))
    settings = replace(settings, certify=args.certify)
    if args.csv is not None:
        dispatch.make_folder(args.output)  # the table may be meant to go in it
        require_writable(args.csv, *(path for i in items for path in (i.model, i.solution)))
    width = min(max(len(printable(item.name)) for item in items), _WIDEST_NAME)
    with _progress_bar(len(items)) as advance, quiet_dask():

        def report(record: Record) -> None:
            warn(record.warnings)
            for line in (record.error or "").splitlines():
                print(printable(line), file=sys.stderr)
            print(json.dumps(record.to_dict()) if args.json else record.line(width), flush=True)
            advance()
            gc.collect(0)  # the collector is off, and a failed future holds its files in a cycle

        summary = dispatch.run(
            items, args.output, settings, args.jobs, None, args.scheduler, report, args.worker_wait
        )
    if args.csv is not None:
        summary.write_csv(args.csv)
    print(summary, file=sys.stderr if args.json else sys.stdout)
    return _exit_status(summary)


def _exit_status(summary: Summary) -> int:
    if any(record.status == "error" for record in summary):
        return BAD_INPUT
    if any(record.verdict == "refuted" for record in summary):
        return FAILS
    return HOLDS if summary else LIMIT_REACHED


@contextmanager
def _progress_bar(total: int) -> Iterator[Callable[[], None]]:
    """On a terminal, a bar below the lines that vanishes at the end. Yields what advances it."""
    if not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    with Progress(
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
    ) as bar:
        task = bar.add_task("", total=total)
        yield lambda: bar.advance(task)
