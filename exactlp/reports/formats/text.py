"""A document as plain text, for a terminal or a mail."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len

from ..document import Block, Document, Paragraph, Picture, Table, Text, Verbatim, omission, plain

_WIDTH = 96
_NARROWEST = 36  # of a column that wraps
_GLUE = "\N{NO-BREAK SPACE}"  # not printable, so no name holds one
_ASCII = {"≥": ">=", "≤": "<=", "−": "-", "×": "*", "≈": "~", "ε": "e", "…": "...", "∎": "QED"}
_ASCII |= {"█": "#", "▏": ".", "α": "alpha", "β": "beta"}


def render(document: Document) -> str:
    """The whole document."""
    claim = f"{document.verdict.text.upper()}: {plain(document.claim)}"
    parts = [f"{document.subject}\n{claim}", *_blocks(document.lead)]
    for section in document.sections:
        if body := list(_blocks(section.blocks)):
            parts += [f"{section.title}\n{'=' * len(section.title)}", *body]
    return "\n\n".join(parts) + "\n"


def render_blocks(blocks: Iterable[Block]) -> str:
    """Blocks without a heading."""
    return "\n\n".join(_blocks(blocks)) + "\n"


def fitted(text: str, encoding: str | None) -> str:
    """Text for a stream that may lack our symbols. If it does, they are spelt in ASCII."""
    try:
        "".join(_ASCII).encode(encoding or "utf-8")
    except UnicodeError:
        return text.translate(str.maketrans(_ASCII))
    return text


def _blocks(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield "\n".join(_wrapped(block.text, _WIDTH))
        elif isinstance(block, Table):
            yield "\n".join(f"  {line}".rstrip() for line in table_lines(block))
        elif lines := verbatim(block):
            yield "\n".join(f"  {line}" for line in lines)


def verbatim(block: Verbatim | Picture) -> Sequence[str]:
    """The lines that stand for a listing or a picture where nothing can be folded or drawn."""
    if isinstance(block, Picture):
        return block.sketch
    return () if block.folded else block.lines


def _wrapped(text: Text, width: int) -> list[str]:
    """Lines that break neither within a name nor within a term of a sum."""
    glued = "".join(p if isinstance(p, str) else p.text.replace(" ", _GLUE) for p in text)
    lines = textwrap.wrap(glued, width, break_long_words=False, break_on_hyphens=False)
    return [line.replace(_GLUE, " ") for line in lines]


def table_lines(table: Table) -> Iterator[str]:
    """A table in columns. The cell of the next pivot stands in brackets."""
    rows = [*([table.head] if table.head else []), *table.rows, *table.foot]
    cells = [[[plain(cell)] for cell in row] for row in rows]
    for line, column in table.marked if table.style == "tableau" else ():
        cells[line + 1][column] = [f"[{plain(table.rows[line][column])}]"]
    gap = " " if table.style == "equations" and not table.head else "  "

    def measure() -> list[int]:
        return [
            max(cell_len(s) for c in column for s in c or [""])
            for column in zip(*cells, strict=True)
        ]

    widths = measure()
    if wrapping := [k for k in range(len(widths)) if table.align[k] == "w"]:
        room = _WIDTH - sum(widths) + sum(widths[k] for k in wrapping) - 2 * len(widths)
        for count, column in enumerate(sorted(wrapping, key=widths.__getitem__)):
            share = max(room // (len(wrapping) - count), _NARROWEST // len(wrapping))
            room -= min(share, widths[column])  # what a narrow column leaves goes to the wider
            for row, texts in zip(rows, cells, strict=True):
                texts[column] = _wrapped(row[column], share)
        widths = measure()
    rule = "-" * (sum(widths) + len(gap) * (sum(map(bool, widths)) - 1))
    for count, texts in enumerate(cells):
        under_head = table.head and count == 1 and table.style != "bare"
        if under_head or (table.foot and count == len(cells) - len(table.foot)):
            yield rule
        for line_of_cells in zip_longest(*texts, fillvalue=""):
            yield gap.join(
                _padded(*place)
                for place in zip(line_of_cells, widths, table.align, strict=True)
                if place[1]
            ).rstrip()
    if table.left_out:
        yield f"({omission(table)})"


def _padded(text: str, width: int, align: str) -> str:
    space = " " * (width - cell_len(text))
    return space + text if align == "r" else text + space
