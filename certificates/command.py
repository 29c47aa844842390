"""The `check` command, and what every command shares: flags, errors, exit status."""

from __future__ import annotations

import argparse
import errno
import io
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from .answer import tolerance_of
from .checker import check
from .errors import InputError, printable, suggestion
from .limit import LIMITS, limits
from .model_files import read
from .readings import amount
from .verdict import Verdict

VERSION = "0.2.0"
#: Exit statuses. Python's own for an uncaught error is 1, so `guarded` must let none through.
HOLDS, FAILS, BAD_INPUT, LIMIT_REACHED, OUR_FAULT = range(5)
INTERRUPTED, PIPE_CLOSED = 130, 141
#: How the loader, threads and C++ say that they got no memory.
_NO_MEMORY = "failed to map segment|can't start new thread|bad_alloc|[Cc]annot allocate memory"


class Parser(argparse.ArgumentParser):
    """An argument parser with an example in its help, which suggests the nearest flag."""

    def __init__(self, prog: str, description: str, example: str) -> None:
        super().__init__(
            prog=prog,
            description=description,
            epilog="example:\n  " + example.replace("\n", "\n  "),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # a later flag must not change what an earlier script means
        )

    def error(self, message: str) -> NoReturn:
        """Raise one message, not a page of usage."""
        if choice := re.search(r"invalid choice: '(.*?)' \(choose from (.*)\)", message):
            message += suggestion(choice[1], re.findall(r"[\w-]+", choice[2]))
        raise InputError(f"{message} (see {self.prog} --help)")

    def parse(self, argv: Sequence[str]) -> argparse.Namespace:
        """Parse arguments, with flags allowed between the positional ones."""
        for word in argv:
            flag = word.partition("=")[0]
            if word == "--":
                break
            if flag.startswith("--") and flag not in self._option_string_actions:
                self.error(f"unknown option {flag}{suggestion(flag, self._option_string_actions)}")
        return self.parse_intermixed_args(argv)

    def add_shared_flags(self) -> None:
        """The flags that every command takes."""
        self.add_argument(
            "--relax", action="store_true", help="treat integer columns as continuous"
        )
        self.add_argument(
            "--sense", type=str.lower, choices=("min", "max"), help="override the file's sense"
        )
        self.add_argument(
            "--floats",
            type=str.lower,
            choices=("decimal", "simplest"),
            default="decimal",
            help="read a long decimal as written (the default), or as the short number that it "
            "was rounded from: 0.333333333333333 as 1/3",
        )
        self.add_argument(
            "--widen",
            type=_widening,
            metavar="E",
            help="move each side of each row outward by E times the row's size, such as 1e-12",
        )
        self.add_argument("--json", action="store_true", help="print JSON, with exact numbers")
        group = self.add_argument_group("limits on input")
        for name, (default, meaning) in LIMITS.items():
            text = f"{meaning} (default {default:,})"
            group.add_argument(f"--max-{name}", type=int, default=default, metavar="N", help=text)


def _widening(text: str) -> str:
    try:
        amount(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(error.cause.removeprefix("widen ")) from None
    return text


def chosen_reading(args: argparse.Namespace) -> dict[str, Any]:
    """The reading of the model that the flags ask for, as the keywords of `read`."""
    return {name: getattr(args, name) for name in ("relax", "sense", "floats", "widen")}


def chosen_limits(args: argparse.Namespace) -> dict[str, int]:
    """The limits that the flags set, as `limits` takes them."""
    return {name: getattr(args, f"max_{name}") for name in LIMITS}


def warn(warnings: Iterable[str]) -> None:
    """Print warnings to standard error."""
    for warning in warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)


def guarded(command: Callable[[], int]) -> int:
    """Run a command, turning each way in which it can be stopped into one message and a status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            return command()
        finally:
            if sys.stdout is not None:
                sys.stdout.flush()
    except InputError as error:
        message, status = str(error) if error.file else f"error: {error}", BAD_INPUT
    except KeyboardInterrupt:
        message, status = "interrupted: nothing is claimed", INTERRUPTED
    except SystemExit as stop:
        if not stop.code:  # --help or --version
            raise
        message, status = _failure(stop)
    except OSError as error:  # readers and writers of files raise InputError, so this is the output
        if error.errno == errno.ENOMEM:
            message, status = _failure(error)
        else:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would flush it again at exit
            if isinstance(error, BrokenPipeError):
                return PIPE_CLOSED
            message, status = f"error: cannot write the output: {error.strerror}", BAD_INPUT
    except BaseException as error:
        message, status = _failure(error)
    with suppress(OSError, MemoryError):  # the status matters more than the message
        print(message, file=sys.stderr)
    return status


def _failure(error: BaseException) -> tuple[str, int]:
    """The message and the status for an error that says nothing about the claim."""
    with suppress(MemoryError):
        if not isinstance(error, MemoryError) and not re.search(_NO_MEMORY, str(error)):
            from traceback import format_exception

            trace = "\n".join(map(printable, "".join(format_exception(error)).splitlines()))
            return f"{trace}\ninternal error: this is a bug, and nothing is claimed", OUR_FAULT
    return "out of memory: nothing is claimed", LIMIT_REACHED


DESCRIPTION = "Check a certificate against a model, in exact arithmetic."


def configure(parser: Parser) -> None:
    """The arguments of `check`."""
    parser.add_argument("model", help="an MPS or LP file, or - for standard input")
    parser.add_argument("certificate", help="a JSON certificate, plain or packed")
    parser.add_argument(
        "--tolerance",
        metavar="T",
        help="the relative violation that the point of an `answer` may have (default 1e-6)",
    )


def run(args: argparse.Namespace, checker: Callable[..., Verdict] = check) -> int:
    """Check, and print the verdict."""
    tolerance = tolerance_of(args.tolerance)
    model = read(args.model, **chosen_reading(args))
    warn(model.warnings)
    verdict = checker(model, args.certificate, tolerance=tolerance)
    data = {**verdict.to_dict(), "warnings": model.warnings} if args.json else None
    print(json.dumps(data) if data else verdict)
    return HOLDS if verdict.valid else FAILS


def main(argv: Sequence[str] | None = None) -> int:
    """`python -m certificates MODEL CERT`."""

    def command() -> int:
        name = "python -m certificates"
        example = f"exactlp examples\n{name} examples/diet.lp examples/diet.cert.json"
        parser = Parser(name, DESCRIPTION, example)
        parser.add_argument("--version", action="version", version=f"certificates {VERSION}")
        configure(parser)
        parser.add_shared_flags()
        args = parser.parse(sys.argv[1:] if argv is None else argv)
        with limits(**chosen_limits(args)):
            return run(args)

    return guarded(command)
