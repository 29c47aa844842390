"""What a program can rely on in the exactlp that is importable: names, arguments, keys and flags.

Each file of `interfaces/` is this file's output under one release. To list a later release, run

    PYTHONPATH=RELEASE python tests/released/interface.py > tests/released/interfaces/COMMIT.txt

from a checkout of it. Each line is an expression, a tab, and JSON that describes what it gives.
"""

import dataclasses
import enum
import inspect
import json
from importlib import import_module
from unittest import mock

PACKAGES = (
    "certificates",
    "certificates.rational",
    "exactlp",
    *(f"exactlp.{name}" for name in ("batching", "cli", "duality", "explanation", "models")),
    *(f"exactlp.{name}" for name in ("reports", "simplex", "testing", "testing.strategies")),
    "exactlp.backends",
    "exactlp.writers",
)
SHOWN_IN_THE_MANUAL = ("certificates.errors.InputError", "exactlp.problem.Problem")
#: Results whose classes no package exports.
RESULTS = (
    'exactlp.ModelBuilder().variable("x")',
    'exactlp.check("examples/crates.lp", "examples/crates.cert.json").tree',
    'exactlp.load("examples/crates.cert.json").proof',
    "exactlp.linprog([1])",
    "exactlp.linprog([1]).lower",
    'exactlp.minimize(sympy.Symbol("x", nonnegative=True), [])',
    'exactlp.prove(sympy.Symbol("x") <= 2, [sympy.Symbol("x") <= 1])',
    'exactlp.solve("examples/diet.lp").effort',
    'exactlp.verify("examples/diet.lp", {"oats": 1}).verdict',
    'exactlp.verify("examples/diet.lp", {"oats": 1}).violations[0]',
)
#: Data for JSON, whose keys programs read.
DATA = (
    'exactlp.check("examples/diet.lp", "examples/diet.cert.json").to_dict()',
    'exactlp.load("examples/diet.cert.json").to_dict()',
    'exactlp.verify("examples/diet.lp", {"oats": 1}).to_dict()',
    'exactlp.verify("examples/diet.lp", {"oats": 1}).violations[0].to_dict()',
    'exactlp.verify("examples/crates.lp", {"large": 4}).to_dict()',
    'exactlp.check("examples/crates.lp", "examples/crates.cert.json").to_dict()["tree"]',
    'exactlp.explain("examples/diet.lp").to_dict()',
    'exactlp.explain("examples/overbooked.lp").to_dict()["iis"]',
    'exactlp.batching.Record("diet.lp", "diet").to_dict()',
)
COMMANDS = (
    "solve",
    "check",
    "verify",
    "report",
    "explain",
    "convert",
    "bound",
    "batch",
    "examples",
)
_PROTOCOLS = ("__bool__", "__call__", "__getitem__", "__iter__", "__len__", "_repr_html_")


def find(expression):
    """The value of an expression of the list."""
    for package in (*PACKAGES, "certificates.command", "exactlp.problem"):
        import_module(package)
    return eval(
        expression, {name: import_module(name) for name in ("certificates", "exactlp", "sympy")}
    )


def describe(expression):
    """Plain data that says how the thing which an expression gives can be used."""
    if expression.startswith("$ "):
        return _command(expression.split()[1:])
    value = find(expression)
    if expression in DATA:
        return {"keys": sorted(value)}
    if inspect.isclass(value) and value.__module__.startswith(("exactlp", "certificates")):
        made = {} if issubclass(value, enum.Enum | Warning) else {"arguments": _arguments(value)}
        bases = [base.__name__ for base in value.__mro__[1:-1] if base.__name__ != "ABC"]
        return {**made, "bases": bases, "members": _members(value, value)}
    if expression in RESULTS:
        return {"members": _members(value, type(value))}
    return {"arguments": _arguments(value)} if inspect.isfunction(value) else {}


def _arguments(function):
    """Each argument's name, its kind and, if it has one, its default."""
    return [
        [name, p.kind.name.lower(), *([] if p.default is p.empty else [repr(p.default)])]
        for name, p in inspect.signature(function).parameters.items()
    ]


def _members(value, kind):
    """For a method its arguments, and for any other attribute None."""
    names = {*dir(value), *(value if isinstance(value, dict) else ())}
    if dataclasses.is_dataclass(kind):
        names.update(field.name for field in dataclasses.fields(kind))
    foreign = [base for base in kind.__mro__ if not base.__module__.startswith(("exactlp", "cert"))]
    names -= {name for base in foreign for name in dir(base)}
    members = {}
    for name in sorted(name for name in names if not name.startswith("_") or name in _PROTOCOLS):
        found = getattr(kind, name, None)
        is_method = inspect.isfunction(found) or inspect.ismethod(found)
        members[name] = _arguments(found) if is_method else None
    return members


def _command(words):
    """A command's arguments and flags, from the parser that it is about to use."""
    from certificates.command import Parser

    parsers = []

    def parse(parser, argv):
        parsers.append(parser)
        raise SystemExit

    main = find("exactlp.cli.main" if words[0] == "exactlp" else "certificates.command.main")
    with mock.patch.object(Parser, "parse", parse):
        try:
            main(words[1:])
        except SystemExit:
            actions = parsers[0]._actions
    flags = {
        flag: {
            "values": action.nargs,
            "required": action.required,
            "choices": action.choices and list(action.choices),
        }
        for action in actions
        for flag in action.option_strings
    }
    return {"positional": [a.nargs for a in actions if not a.option_strings], "flags": flags}


def expressions():
    """Everything that is public."""
    for package in PACKAGES:
        yield from (f"{package}.{name}" for name in import_module(package).__all__)
    yield from (*SHOWN_IN_THE_MANUAL, *RESULTS, *DATA)
    yield from (*(f"$ exactlp {command}" for command in COMMANDS), "$ certificates")


if __name__ == "__main__":
    for expression in expressions():
        print(expression, json.dumps(describe(expression)), sep="\t")
