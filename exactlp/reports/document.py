"""What a report says, apart from any format.

Every format renders these few parts, and escapes all text in them. Nothing here holds markup, so
no name in a model can become any.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from certificates.errors import printable
from certificates.rational import Rational

from ..text.numerals import Numeral, numeral
from .figures.shapes import Drawing

ELLIPSIS = "…"  #: stands wherever a part of a name, a row or a sum is left out
_LONGEST_NAME = 80


@dataclass(frozen=True)
class Name:
    """A user's own text: the name of a row, a column or a file."""

    text: str


@dataclass(frozen=True)
class Symbol:
    """A letter of ours, such as z, x0 or ε2."""

    letter: str
    index: str = ""

    @property
    def text(self) -> str:
        """The letter with its index beside it."""
        return self.letter + self.index


@dataclass(frozen=True)
class Tied:
    """A sign or a space within a formula, at which no line should break."""

    text: str


@dataclass(frozen=True)
class Strong:
    """Words that stand out. A tone says that they are good or bad news."""

    text: str
    tone: Literal["plain", "good", "bad"] = "plain"


@dataclass(frozen=True)
class Bar:
    """A bar of a chart, between two places on a scale from 0 to 1."""

    start: float
    end: float
    tone: Literal["plain", "other", "bad"] = "plain"
    mark: float | None = None  #: a place on the scale to compare it with

    @property
    def text(self) -> str:
        """The bar in block characters."""
        start, end = round(20 * self.start), round(20 * self.end)
        start = min(start, 19)
        cells = [" "] * start + ["█"] * (end - start) + ["▏"] * (start == end)
        cells += [" "] * (21 - len(cells))
        if self.mark is not None:
            cells[round(20 * self.mark)] = "|"
        return "".join(cells).rstrip()


Inline: TypeAlias = str | Name | Symbol | Tied | Strong | Numeral | Bar
Text: TypeAlias = tuple[Inline, ...]
Row: TypeAlias = Sequence[Text]
Piece: TypeAlias = Inline | Text | Rational


@dataclass(frozen=True)
class Paragraph:
    """Running text. An aside is set smaller."""

    text: Text
    aside: bool = False


@dataclass(frozen=True)
class Table:
    """Rows of cells. `align` has a letter for each column: l, r, or w for text that may wrap.

    "equations" are set close, to read as formulas. A "sum" has an inequality in each line,
    "facts" are labels with their values, and a "bare" table has no rule under its head.
    """

    head: Row
    align: str
    rows: Sequence[Row]
    style: Literal["data", "equations", "sum", "tableau", "facts", "bare"] = "data"
    foot: Sequence[Row] = ()
    left_out: int = 0  #: further rows that there is no room for
    marked: frozenset[tuple[int, int]] = frozenset()  #: cells to highlight, by row and column


@dataclass(frozen=True)
class Verbatim:
    """Lines to be copied exactly. With a `folded` title, a page hides them until asked."""

    lines: Sequence[str]
    folded: str = ""


@dataclass(frozen=True)
class Picture:
    """A drawing with its key. Formats without graphics show the `sketch`, if there is one."""

    drawing: Drawing
    key: Text
    sketch: Sequence[str] = ()


Block: TypeAlias = Paragraph | Table | Verbatim | Picture


@dataclass(frozen=True)
class Section:
    """A heading and what stands under it."""

    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Document:
    """A report: what it is about, the verdict in a word, the claim in a sentence, and the rest."""

    subject: str
    verdict: Strong
    claim: Text
    lead: Sequence[Block]
    sections: Sequence[Section]


def name(text: str) -> Name:
    """A name as it is shown: control characters spelt out, and the middle of a long one cut."""
    text = printable(text)
    if len(text) <= _LONGEST_NAME:
        return Name(text)
    return Name(text[: _LONGEST_NAME - 31] + ELLIPSIS + text[-30:])


def text(*pieces: Piece) -> Text:
    """Pieces one after another, with rationals written as numerals."""
    parts: list[Inline] = []
    for piece in pieces:
        if isinstance(piece, tuple):
            parts.extend(piece)
        elif isinstance(piece, Rational):
            parts.append(numeral(piece))
        elif piece != "":
            parts.append(printable(piece) if isinstance(piece, str) else piece)
    return tuple(parts)


def say(wording: str, *pieces: Piece) -> Text:
    """Our own wording, with a piece in the place of each `{}`.

    >>> plain(say("{} is at most {}.", name("x"), Rational(7, 2)))
    'x is at most 7/2.'
    """
    first, *rest = wording.split("{}")
    return text(first, *(text(*pair) for pair in zip(pieces, rest, strict=True)))


def paragraph(wording: str, *pieces: Piece, aside: bool = False) -> Paragraph:
    """A paragraph from what `say` takes."""
    return Paragraph(say(wording, *pieces), aside)


def row(*cells: Piece) -> Row:
    """A table's row, with one piece to a cell."""
    return [text(cell) for cell in cells]


def listed(pieces: Iterable[Piece]) -> Text:
    """`a, b and c`."""
    items = list(pieces)
    gaps = [", "] * (len(items) - 2) + [" and ", ""][len(items) < 2 :]
    return text(*(text(*pair) for pair in zip(items, gaps, strict=False)))


def plain(parts: Text) -> str:
    """The characters of a text, with no markup."""
    return "".join(part if isinstance(part, str) else part.text for part in parts)


def inlines(blocks: Iterable[Block]) -> Iterator[Inline]:
    """Every piece of text in some paragraphs and tables."""
    for block in blocks:
        if isinstance(block, Paragraph):
            yield from block.text
        elif isinstance(block, Table):
            for cells in (block.head, *block.rows, *block.foot):
                for cell in cells:
                    yield from cell


def omission(table: Table) -> str:
    """The sentence under a table that is cut short."""
    shown = len(table.rows)
    return f"The first {shown:,} of {shown + table.left_out:,} lines are listed."
