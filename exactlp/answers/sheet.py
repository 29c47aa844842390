"""The lines of a solver's file, and the ways in which every reader takes them apart."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from itertools import compress, count, pairwise
from typing import NamedTuple

from certificates import InputError
from certificates.errors import quoted
from certificates.model import Sense
from certificates.textfile import TextFile

from .answer import Entry
from .columnar import Columnar, field_in


class TextLine(NamedTuple):
    """A line that is not blank, without the blanks around it."""

    number: int
    text: str


def matching(
    lines: Sequence[TextLine], pattern: str, *, whole: bool = True
) -> Iterator[tuple[int, re.Match[str]]]:
    """The position and the match of each line that is so, or that begins so if not `whole`.

    Letter case and the width of blanks do not count.
    """
    exact = re.compile(pattern.replace(" ", r"\s+"), re.IGNORECASE)
    texts = field_in(lines, 1)
    # One search through all lines is far quicker than one in each. It may run past a line's end.
    joined, k, last = "\n".join(["", *texts]), 0, 0
    for start in re.finditer(rf"\n(?={exact.pattern})", joined, re.IGNORECASE | re.MULTILINE):
        k, last = k + joined.count("\n", last, start.start()), start.start()
        if match := (exact.fullmatch if whole else exact.match)(texts[k]):
            yield k, match


class Sheet:
    """A file as its lines that are not blank."""

    def __init__(self, file: TextFile) -> None:
        self.file, self.name = file, file.name
        texts = list(map(str.strip, file.text.split("\n")))
        numbers = array("q", compress(count(1), texts))
        self.lines: Sequence[TextLine] = Columnar(TextLine, numbers, list(filter(None, texts)))

    def error(self, cause: str, line: TextLine) -> InputError:
        """The error for a fault on a line. On the last one, the likely cause is a cut."""
        if line.number == self.lines[-1].number and "cut short" not in cause:
            cause += "; the file may be cut short"
        return InputError(cause, self.name, line.number, line.text)

    def cut_short(self, lacking: str) -> InputError:
        """The error for a file that ends too early."""
        return self.error(f"the file is cut short: it lacks {lacking}", self.lines[-1])

    def find(self, pattern: str) -> tuple[TextLine, re.Match[str]] | None:
        """The first line that begins so, in any letter case and with any blanks."""
        found = matching(self.lines, pattern, whole=False)
        return next(((self.lines[k], match) for k, match in found), None)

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
        own = field_in(self.lines, 0)
        places = ((bisect_left(own, number), number) for number in sorted(numbers))
        return [self.lines[k] for k, number in places if k < len(own) and own[k] == number]

    def from_last(self, pattern: str) -> tuple[Sheet, int]:
        """The file from the last line that begins so, and the number of such lines before it."""
        starts = [k for k, _ in matching(self.lines, pattern, whole=False)] or [0]
        return self.only(self.lines[starts[-1] :]), len(starts) - 1

    def only(self, lines: Iterable[TextLine]) -> Sheet:
        """The file as if it had no other lines."""
        part = copy(self)
        part.lines = list(lines)
        return part

    def sections(self, **headings: str) -> dict[str, Sequence[TextLine]]:
        """The lines under each heading that is there. A heading is a whole line, and comes once."""
        pattern = "|".join(f"(?P<{key}>{text})" for key, text in headings.items())
        sections: dict[str, Sequence[TextLine]] = {}
        lines = self.lines
        heads = [(k, match.lastgroup or "") for k, match in matching(lines, pattern)]
        for (start, key), (end, _) in pairwise([*heads, (len(lines), "")]):
            if key in sections:
                cause = "this heading is there twice; give one answer at a time"
                raise self.error(cause, lines[start])
            sections[key] = lines[start + 1 : end]
        return sections

    def pairs(self, lines: Iterable[TextLine], after: int = 0) -> Sequence[Entry]:
        """Lines of a name, a value and so many further fields. The name may hold blanks."""
        lines = lines if isinstance(lines, Sequence) else list(lines)
        texts, size, step = field_in(lines, 1), len(lines), 3 + after
        fields = " \0 ".join(texts).split()  # no text has a zero byte, so that marks a line's end
        if len(fields) + 1 != size * step or fields[step - 1 :: step].count("\0") + 1 != size:
            fields = []
            for k, text in enumerate(texts):
                fields += [*text.rsplit(None, 1 + after), "\0"]
                if len(fields) % step:
                    more = f" and {after} more" if after else ""
                    raise self.error(f"expected a name, a value{more}", lines[k])
        return Columnar(Entry, fields[::step], fields[1::step], field_in(lines, 0), [None] * size)

    def places(self, entries: Sequence[Entry], codes: Mapping[str, str]) -> Sequence[Entry]:
        """Entries with a solver's codes for the places in a basis turned into ours."""
        names, given, lines, positions = (field_in(entries, k) for k in range(4))
        try:
            places = list(map(codes.__getitem__, given))
        except (KeyError, TypeError):
            places = [codes.get(str(code).upper(), "") for code in given]
            for _, code, line, _ in (entries[k] for k, place in enumerate(places) if not place):
                cause = f"{quoted(str(code))} is not a place in a basis"
                raise InputError(cause, self.name, line) from None
        return Columnar(Entry, names, places, lines, positions)
