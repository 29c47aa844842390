"""The first promise: a program written against the released code keeps working.

Anything may be added. What a file of `interfaces/` lists may be neither removed nor changed.
"""

import json
from pathlib import Path

import pytest

from tests.released.interface import describe

#: What each release said of each expression, by the release and the expression.
RELEASED = {
    (file.stem, line.split("\t")[0]): json.loads(line.split("\t")[1])
    for file in sorted(Path(__file__).with_name("interfaces").glob("*.txt"))
    for line in file.read_text(encoding="utf-8").splitlines()
}
BY_POSITION = ("positional_only", "positional_or_keyword")
#: Defaults under which a call used to be refused, and that have changed so that it is answered.
ANSWERED_NOW = {"integers": ["True"]}
BY_NAME = ("positional_or_keyword", "keyword_only")


def broken_calls(then, now):
    """The ways in which a call that fitted the released arguments would not fit these."""
    found = {name: (k, kind, default) for k, (name, kind, *default) in enumerate(now)}
    for k, (name, kind, *default) in enumerate(then):
        if kind.startswith("var_"):
            if kind not in [other for _, other, *_ in now]:
                yield f"*{name} is gone"
        elif name not in found:
            yield f"{name} is gone"
        elif kind in BY_POSITION and (found[name][0] != k or found[name][1] not in BY_POSITION):
            yield f"{name} has moved"
        elif kind in BY_NAME and found[name][1] not in BY_NAME:
            yield f"{name} cannot be given by name"
        elif default and found[name][2] not in (default, ANSWERED_NOW.get(name)):
            yield f"the default of {name} was {default[0]}"
    for name in found.keys() - {name for name, *_ in then}:
        if not found[name][2] and not found[name][1].startswith("var_"):
            yield f"{name} is new, and has no default"


def broken_commands(then, now):
    """The ways in which a released command line would now be refused."""
    for k, count in enumerate(now["positional"]):
        was = then["positional"][k] if k < len(then["positional"]) else "?"
        if count not in (was, "*", was or "?"):
            yield f"argument {k + 1} has changed"
    if len(now["positional"]) < len(then["positional"]):
        yield "an argument is gone"
    for flag, was in then["flags"].items():
        new = now["flags"].get(flag)
        if new is None or new["values"] != was["values"]:
            yield f"{flag} is gone, or takes other values"
        elif new["choices"] and not set(was["choices"] or [None]) <= set(new["choices"]):
            yield f"{flag} has lost a choice"
    for flag, new in now["flags"].items():
        if new["required"] and not then["flags"].get(flag, {}).get("required"):
            yield f"{flag} is now required"


def breaks(then, now):
    if "flags" in then:
        yield from broken_commands(then, now)
    if "arguments" in then:
        yield from broken_calls(then["arguments"], now["arguments"])
    for part in ("keys", "bases", "members"):
        yield from (f"{name} is gone" for name in then.get(part, ()) if name not in now[part])
    for name, arguments in then.get("members", {}).items():
        if name not in now["members"]:
            continue
        if (arguments is None) != (now["members"][name] is None):
            yield f"{name} has changed between a method and an attribute"
        elif arguments is not None:
            yield from (f"{name}: {how}" for how in broken_calls(arguments, now["members"][name]))


@pytest.mark.parametrize("expression", dict.fromkeys(expression for _, expression in RELEASED))
def test_it_can_be_used_as_before(expression, workdir):
    now = describe(expression)
    releases = [(release, then) for (release, name), then in RELEASED.items() if name == expression]
    assert [(release, how) for release, then in releases for how in breaks(then, now)] == []


MODEL, METHOD = ["model", "positional_or_keyword"], ["method", "keyword_only", "'auto'"]


@pytest.mark.parametrize(
    ("now", "found"),
    [
        ([MODEL, ["gap", "keyword_only", "0"], METHOD], []),
        ([MODEL], ["method is gone"]),
        ([["gap", "positional_or_keyword", "0"], MODEL, METHOD], ["model has moved"]),
        ([["model", "positional_only"], METHOD], ["model cannot be given by name"]),
        ([MODEL, ["method", "keyword_only", "None"]], ["the default of method was 'auto'"]),
        ([MODEL, METHOD, ["gap", "keyword_only"]], ["gap is new, and has no default"]),
    ],
)
def test_the_comparison_notices_a_changed_signature(now, found):
    assert list(broken_calls([MODEL, METHOD], now)) == found
