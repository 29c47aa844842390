"""A document as one LaTeX file, which needs only the packages of a minimal installation.

The file is ASCII, in Computer Modern. A letter that those fonts lack is written as its code point.
Drawings are PDF operators inside a `picture`, since TikZ is not always there.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ...text.numerals import ROUNDED, Numeral
from ..document import (
    Bar,
    Block,
    Document,
    Inline,
    Name,
    Paragraph,
    Picture,
    Row,
    Strong,
    Symbol,
    Table,
    Text,
    Tied,
    Verbatim,
    omission,
    plain,
)
from ..figures import shapes as draw
from .latex_letters import escaped
from .templating import template

_LINE_POINTS = 482  # across the page
_UNBROKEN = 15  # lines of a table that stays on one page
_BAR = 16  # characters that a bar is as wide as
_BAR_POINTS = 72
_SCALE = 0.72  # of a drawing
_COLOURS = {"plain": draw.BLUE, "other": draw.ORANGE, "good": draw.GREEN, "bad": draw.RED}


def render(document: Document) -> str:
    """The whole document."""
    return template("report.tex.jinja").render(
        subject=escaped(document.subject, typewriter=True),
        verdict=_inline(document.verdict),
        claim=_text(document.claim),
        lead=list(_blocks(document.lead)),
        sections=[(section.title, list(_blocks(section.blocks))) for section in document.sections],
    )


def _coloured(colour: str, body: str) -> str:
    return rf"\textcolor[HTML]{{{colour}}}{{{body}}}"


def _inline(part: Inline) -> str:
    if isinstance(part, Name):
        return rf"\name{{{escaped(part.text, typewriter=True)}}}"
    if isinstance(part, Numeral):
        power = re.sub(r"e\+?(-?)0*(\d+)", r"{\\times}10^{\1\2}", part.text)
        return "$" + power.replace(ROUNDED, r"\mathop{\approx}") + "$"
    if isinstance(part, Symbol):
        letter = part.letter.replace("ε", r"\varepsilon")
        return f"${letter}_{{{part.index}}}$" if part.index else f"${letter}$"
    if isinstance(part, Strong):
        bold = rf"\textbf{{{escaped(part.text)}}}"
        return bold if part.tone == "plain" else _coloured(_COLOURS[part.tone], bold)
    if isinstance(part, Bar):
        start, length = _BAR_POINTS * part.start, _BAR_POINTS * (part.end - part.start)
        mark = "" if part.mark is None else rf"\barmark{{{_BAR_POINTS * part.mark:.1f}}}"
        return (
            mark + rf"\chartbar{{{_COLOURS[part.tone]}}}{{{start:.1f}}}{{{max(length, 0.4):.1f}}}"
        )
    return escaped(part) if isinstance(part, str) else escaped(part.text).replace(" ", "~")


def _text(text: Text) -> str:
    return "".join(map(_inline, text))


def _blocks(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield rf"{{\small {_text(block.text)}\par}}" if block.aside else _text(block.text)
        elif isinstance(block, Table):
            yield "\n".join(_table(block))
        elif isinstance(block, Picture):
            yield "\n".join(_picture(block))
        elif isinstance(block, Verbatim) and not block.folded:
            yield "\n".join(rf"\command{{{escaped(s, typewriter=True)}}}" for s in block.lines)


def _width(cell: Text) -> float:
    """An estimate, in the width of a digit."""

    def width(part: Inline) -> float:
        if isinstance(part, Bar):
            return _BAR
        if isinstance(part, str | Tied):
            words = plain((part,))
            return 0.92 * len(words) + 0.9 * sum(map(words.count, "+−=≤≥×"))
        wide = len(re.findall("U[+]", escaped(part.text, typewriter=True))) * 7
        wide += 2 * (isinstance(part, Numeral) and ("e" in part.text) + part.rounded)
        return len(part.text) * (1.05 if isinstance(part, Name) else 1.03) + wide

    return sum(map(width, cell))


def _columns(table: Table, gap: float) -> tuple[str, str]:
    """The size of type and the columns. If a table is too wide, its widest columns wrap."""
    rows = [*([table.head] if table.head else []), *table.rows, *table.foot]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    unwrapped = sum(min(w, 30) if a == "w" else w for w, a in zip(widths, table.align, strict=True))
    room = _LINE_POINTS - 2 * gap * (len(widths) - 1)
    size, letter = (r"\small", 5.0) if 5.0 * unwrapped <= room else (r"\scriptsize", 4.25)
    cap = min(max(widths), room / letter)
    while cap > 4 and letter * sum(min(width, cap) for width in widths) > room:
        cap -= 1
    columns = [
        rf"{'R' if align == 'r' else 'L'}{{{cap * letter / _LINE_POINTS:.3f}}}"
        if width > cap
        else align.replace("w", "l")
        for width, align in zip(widths, table.align, strict=True)
    ]
    return size, "".join(columns)


def _table(table: Table) -> Iterator[str]:
    def line(cells: Row, count: int = -1) -> str:
        texts = [
            rf"\pivot{{{_text(cell)}}}" if (count, column) in table.marked else _text(cell)
            for column, cell in enumerate(cells)
        ]
        return rf"\relax {' & '.join(texts)} \\"

    gap = 3 if table.style == "equations" else 5
    size, columns = _columns(table, gap)
    # A head that repeats on each page would line up only in a second run, so none does.
    begin, end = r"\begin{longtable}[l]", r"\end{longtable}"
    if len(table.rows) <= _UNBROKEN and "{" not in columns:
        begin, end = r"\nopagebreak\vspace{3pt}\begin{tabular}", r"\end{tabular}\par\smallskip"
    yield rf"{{{size}\setlength{{\tabcolsep}}{{{gap}pt}}{begin}{{@{{}}{columns}@{{}}}}"
    if table.head:
        yield rf"\toprule {line(table.head)} \midrule"
    for count, cells in enumerate(table.rows):
        yield line(cells, count)
    if table.foot:
        yield r"\midrule"
        yield from map(line, table.foot)
    if table.head:
        yield r"\bottomrule"
    yield end + "}"
    if table.left_out:
        yield rf"{{\small {omission(table)}\par}}"


def _picture(picture: Picture) -> Iterator[str]:
    def rgb(colour: str) -> str:
        return " ".join(f"{part / 255:.2f}" for part in bytes.fromhex(colour))

    drawing = picture.drawing
    yield rf"\begin{{center}}\setlength{{\unitlength}}{{{_SCALE}bp}}\footnotesize"
    yield rf"\begin{{picture}}({drawing.width},{drawing.height})"
    yield rf"\put(0,0){{\drawpdf{{q {_SCALE} 0 0 {_SCALE} 0 0 cm 1 j"
    for shape in drawing.shapes:
        first, *rest = (f"{x:.1f} {y:.1f}" for x, y in shape.places)
        pen = f"{shape.width} w [{'4 3' * shape.dashed}] 0 d {rgb(shape.stroke or draw.INK)} RG"
        paint = "S" if shape.fill is None else "b" if shape.stroke else "f"
        yield f"{pen} {rgb(shape.fill or draw.INK)} rg {first} m {' l '.join(rest)} l {paint}"
    yield "Q}}"
    for label in drawing.labels:
        anchor = {"start": "[l]", "middle": "", "end": "[r]"}[label.anchor]
        body = _coloured(label.colour, escaped(label.text))
        yield rf"\put({label.place[0]:.1f},{label.place[1]:.1f}){{\makebox(0,0){anchor}{{{body}}}}}"
    yield r"\end{picture}\end{center}"
    yield rf"{{\small {_text(picture.key)}\par}}"
