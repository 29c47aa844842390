"""`exactlp check`: the command that `python -m certificates` runs, but for `--jobs`."""

import argparse

from certificates import command
from certificates.command import DESCRIPTION, Parser

from ..workers import check
from .jobs import add_jobs, jobs_of

__all__ = ["DESCRIPTION", "EXAMPLE", "configure", "run"]

EXAMPLE = "exactlp check examples/diet.lp examples/diet.cert.json"


def configure(parser: Parser) -> None:
    """The arguments of `check`."""
    command.configure(parser)
    add_jobs(parser)


def run(args: argparse.Namespace) -> int:
    """Check, and print the verdict."""
    with jobs_of(args):
        return command.run(args, check)
