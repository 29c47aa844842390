"""The names that each format can hold, and stand-ins for the others."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence

from certificates.formats.draft import bracket_depth
from certificates.formats.lp_tokens import TYPESET, is_name

_LONGEST = {"lp": 255, "mps": 159}  # of a name that GLPK reads, and CBC too in MPS
_ROOM_FOR_A_COUNT = 10
_LP_NUMBERS = re.compile(r"inf|infinity|nan|\N{INFINITY}", re.IGNORECASE)
_LP_KEYWORDS = re.compile(
    r"(min|max)(imi[sz]e|imum)?|subject(to)?|such(that)?|s\.?t\.?|s\.[ci]\.|bounds?|free|gen(s|erals?|cons)?"
    r"|int(s|egers?)?|bin(s|ary|aries)?|semi(s|continuous|integers?)?|p\.i\.|sos[12]?|pwl(obj)?|end",
    re.IGNORECASE,
)
_LP_PORTABLE = re.compile(r"""[\w!"#$%&(),.;?@'`{}|~]""", re.ASCII)
# HiGHS takes these for headings wherever they begin a line.
_MPS_KEYWORDS = re.compile(r"NAME|OBJSENSE?|QSECTION|QCMATRIX|CSECTION|\*", re.IGNORECASE)


class Names:
    """Names in use, among which a new one can be made unique.

    >>> names = Names(["x", "x_2"])
    >>> names.fresh("y"), names.fresh("x"), names.fresh("x")
    ('y', 'x_3', 'x_4')
    """

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._counts = dict.fromkeys(taken, 1)

    def fresh(self, wish: str) -> str:
        """Take the wished name or, if it is in use, that name with a count."""
        name = wish
        while name in self._counts:
            self._counts[wish] += 1
            name = f"{wish}_{self._counts[wish]}"
        self._counts[name] = 1
        return name


def fitted(names: Sequence[str], fit: Callable[[str], str]) -> tuple[str, ...]:
    """Distinct names that fit. One that fits already never gives way to a stand-in."""
    pairs = [(name, fit(name)) for name in names]
    taken = Names(name for name, wish in pairs if name == wish)
    return tuple(name if name == wish else taken.fresh(wish) for name, wish in pairs)


def lp_name(name: str, *, column: bool, portable: bool) -> str:
    """The nearest name that an LP file can hold: for our reader or, if `portable`, for any."""
    if not (name.isascii() and name.isidentifier()):
        if not column and not portable and name.isascii() and name.isdigit():
            return name  # before a colon, a whole number is a label
        if portable:
            name = name.replace("[", "(").replace("]", ")")
        name = "".join(c if _in_lp_name(c, portable) else "_" for c in name)
        if column and bracket_depth(name) < 0:  # it would look like the end of a sum in brackets
            name = name.replace(")", "_").replace("]", "_")
        if not is_name(name) or name[0] == ".":
            name = "_" + name
    if _LP_NUMBERS.fullmatch(name) or ((column or portable) and _LP_KEYWORDS.fullmatch(name)):
        name += "_"
    return _shortened(name, _LONGEST["lp"]) if portable else name


def _in_lp_name(character: str, portable: bool) -> bool:
    if portable:
        return bool(_LP_PORTABLE.match(character))
    return (
        bool(is_name("x" + character)) and character.isprintable() and ord(character) not in TYPESET
    )


def mps_name(name: str, *, column: bool, portable: bool) -> str:
    """The nearest name that a free MPS file can hold."""
    if " " in name or not name.isprintable():
        name = "".join(c if c != " " and c.isprintable() else "_" for c in name)
    if not name or (column and _MPS_KEYWORDS.fullmatch(name)):
        name += "_"
    if name.upper().startswith("'MARKER'") or (portable and name[0] == "$"):  # a comment to GLPK
        name = "_" + name
    return _shortened(name, _LONGEST["mps"]) if portable else name


def _shortened(name: str, longest: int) -> str:
    return name if len(name) <= longest else name[: longest - _ROOM_FOR_A_COUNT]
