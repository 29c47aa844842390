"""The list of commands, and the choice among them.

Each command is a module of this package with a `DESCRIPTION`, an `EXAMPLE`, `configure(parser)`
and `run(args)`. Only the module of the command that runs is imported.
"""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module

from certificates import InputError, limits
from certificates.command import HOLDS, VERSION, Parser, chosen_limits
from certificates.errors import quoted, suggestion

COMMANDS = {
    "solve": "solve a model exactly, and write its certificate",
    "check": "check a certificate against a model",
    "certify": "prove that another solver's answer is nearly feasible and nearly optimal",
    "verify": "judge another solver's answer against the exact optimum",
    "report": "write a proof that a person can read",
    "explain": "say why a model is infeasible, or how sensitive its optimum is",
    "convert": "write a model, its dual or its standard form as MPS or LP",
    "bound": "certify a bound or an approximation ratio",
    "batch": "solve or verify many models, on all cores",
    "examples": "copy the example files into a folder",
}
_HELP = """\
usage: exactlp COMMAND [ARGUMENTS]

Exact answers to linear and integer programs, each with a certificate that a stranger can check.

commands:
{commands}

options:
  -h, --help  show this help; after a command, show that command's
  --version   show the version

exit status:
  0 the claim holds, 1 it does not, 2 bad input, 3 a limit was reached, 4 a bug

example:
  exactlp examples
  exactlp solve examples/diet.lp -o diet.cert.json
  exactlp check examples/diet.lp diet.cert.json"""


def dispatch(argv: Sequence[str]) -> int:
    """Run the command that the first argument names, and return its exit status."""
    if not argv:
        raise InputError(f"give a command: {', '.join(COMMANDS)} (see exactlp --help)")
    name = argv[0]
    if name in ("-h", "--help", "help"):
        print(_HELP.format(commands="\n".join(f"  {k:10}  {v}" for k, v in COMMANDS.items())))
        return HOLDS
    if name == "--version":
        print(f"exactlp {VERSION}")
        return HOLDS
    if name not in COMMANDS:
        hint = suggestion(name, [*COMMANDS, "--help", "--version"]) or " (see exactlp --help)"
        raise InputError(f"there is no command {quoted(name)}{hint}")
    command = import_module(f".{name}", __package__)
    parser = Parser(f"exactlp {name}", command.DESCRIPTION, f"exactlp examples\n{command.EXAMPLE}")
    command.configure(parser)
    if name == "examples":  # the one command that reads no model
        return int(command.run(parser.parse(argv[1:])))
    parser.add_shared_flags()
    args = parser.parse(argv[1:])
    with limits(**chosen_limits(args)):
        status: int = command.run(args)
    return status
