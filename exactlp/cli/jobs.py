"""The flags `--jobs` and `--scheduler`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from certificates.command import Parser, warn

from ..workers import using


def add_jobs(parser: Parser, meaning: str = "cores for an integer model (default 1)") -> None:
    """Both flags."""
    parser.add_argument("-j", "--jobs", type=int, metavar="N", help=meaning)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")


@contextmanager
def jobs_of(args: argparse.Namespace) -> Iterator[None]:
    """Let the work in a block have the jobs that the flags ask for."""
    quiet = nullcontext() if args.scheduler is None else quiet_dask()
    with quiet, using(args.jobs, args.scheduler, warn):
        yield


@contextmanager
def quiet_dask() -> Iterator[None]:
    """Dask logs tracebacks when its scheduler goes. Our own messages say what that has cost."""
    import logging

    logger = logging.getLogger("distributed.client")
    before, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = before
