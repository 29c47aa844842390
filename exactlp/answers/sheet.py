"""The lines of a solver's file, and the ways in which every reader takes them apart."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from itertools import pairwise, repeat
from operator import itemgetter
from typing import NamedTuple

from certificates import InputError
from certificates.errors import quoted
from certificates.model import Sense
from certificates.textfile import TextFile

from .answer import Entry


class TextLine(NamedTuple):
    """A line that is not blank, without the blanks around it."""

    number: int
    text: str


# Three times as fast as the classes' own constructors, and a file may have a million lines.
_new = tuple.__new__


class Sheet:
    """A file as its lines that are not blank."""

    def __init__(self, file: TextFile) -> None:
        self.file, self.name = file, file.name
        numbered = enumerate(map(str.strip, file.text.split("\n")), 1)
        self.lines: list[TextLine] = list(
            map(_new, repeat(TextLine), filter(itemgetter(1), numbered))
        )

    def error(self, cause: str, line: TextLine) -> InputError:
        """The error for a fault on a line. On the last one, the likely cause is a cut."""
        if line is self.lines[-1] and "cut short" not in cause:
            cause += "; the file may be cut short"
        return InputError(cause, self.name, line.number, line.text)

    def cut_short(self, lacking: str) -> InputError:
        """The error for a file that ends too early."""
        return self.error(f"the file is cut short: it lacks {lacking}", self.lines[-1])

    def find(self, pattern: str) -> tuple[TextLine, re.Match[str]] | None:
        """The first line that begins so, in any letter case and with any blanks."""
        match = _compiled(pattern).match
        return next(((line, m) for line in self.lines if (m := match(line.text))), None)

    def require(self, pattern: str, what: str) -> tuple[TextLine, re.Match[str]]:
        """As `find`, for a line that every whole file has."""
        found = self.find(pattern)
        if found is None:
            raise self.cut_short(what)
        return found

    def value(self, pattern: str) -> Entry | None:
        """The first group of the first line that begins so."""
        found = self.find(pattern)
        return found and Entry(None, found[1][1], found[0].number)

    def sense(self, pattern: str) -> Sense | None:
        """As `value`, for a group that is "min" or "max"."""
        found = self.value(pattern)
        return found and ("max" if str(found.value).lower() == "max" else "min")

    def holding(self, patterns: Iterable[str]) -> list[TextLine]:
        """The lines that have one of these somewhere, once they are in lower case."""
        text, numbers, number, last = self.file.text.lower(), set(), 1, 0
        for at in sorted(m.start() for pattern in patterns for m in re.finditer(pattern, text)):
            number, last = number + text.count("\n", last, at), at
            numbers.add(number)
        return [line for line in self.lines if line.number in numbers]

    def from_last(self, pattern: str) -> tuple[Sheet, int]:
        """The file from the last line that begins so, and the number of such lines before it."""
        match = _compiled(pattern).match
        starts = [k for k, line in enumerate(self.lines) if match(line.text)] or [0]
        return self.only(self.lines[starts[-1] :]), len(starts) - 1

    def only(self, lines: Iterable[TextLine]) -> Sheet:
        """The file as if it had no other lines."""
        part = copy(self)
        part.lines = list(lines)
        return part

    def sections(self, **headings: str) -> dict[str, list[TextLine]]:
        """The lines under each heading that is there. A heading is a whole line, and comes once."""
        pattern = _compiled("|".join(f"(?P<{key}>{text})" for key, text in headings.items()))
        sections: dict[str, list[TextLine]] = {}
        lines = self.lines
        matches = enumerate(map(pattern.fullmatch, map(itemgetter(1), lines)))
        heads = [(k, match.lastgroup) for k, match in matches if match and match.lastgroup]
        for (start, key), (end, _) in pairwise([*heads, (len(lines), "")]):
            if key in sections:
                cause = "this heading is there twice; give one answer at a time"
                raise self.error(cause, lines[start])
            sections[key] = lines[start + 1 : end]
        return sections

    def pairs(self, lines: Iterable[TextLine], after: int = 0) -> list[Entry]:
        """Lines of a name, a value and so many further fields. The name may hold blanks."""
        entries, cuts = [], 1 + after
        for line in lines:
            number, text = line
            if len(fields := text.rsplit(None, cuts)) <= cuts:
                more = f" and {after} more" if after else ""
                raise self.error(f"expected a name, a value{more}", line)
            entries.append(_new(Entry, (fields[0], fields[1], number, None)))
        return entries

    def places(self, entries: Sequence[Entry], codes: Mapping[str, str]) -> list[Entry]:
        """Entries with a solver's codes for the places in a basis turned into ours."""
        places = []
        for name, code, line, at in entries:
            if (place := codes.get(str(code).upper())) is None:
                raise InputError(f"{quoted(str(code))} is not a place in a basis", self.name, line)
            places.append(_new(Entry, (name, place, line, at)))
        return places


def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern.replace(" ", r"\s+"), re.IGNORECASE)
