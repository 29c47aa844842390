"""The cells of an Excel workbook as text. openpyxl reads the file."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any

from certificates import InputError, limit

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ALWAYS_UNPACKED = 2**25


@dataclass(frozen=True)
class Grid:
    """A worksheet, row by row, without its empty columns."""

    rows: list[list[str]]
    blank: tuple[int, str] | None = None  #: the row and address of a formula that has no value

    def require_computed(self, file: str) -> None:
        """Refuse a worksheet in which a value would be missed."""
        if self.blank is not None:
            raise InputError(
                f"cell {self.blank[1]} has a formula whose value was never saved; "
                "open the workbook in a spreadsheet program, and save it again",
                file,
                self.blank[0],
            )


def grids_in(file: str) -> dict[str, Grid] | None:
    """The worksheets that are not empty, by title, or None if the file is no workbook."""
    if (data := _archive(file)) is None:
        return None
    try:
        from openpyxl import load_workbook
    except ImportError:
        cause = 'this is an Excel workbook; to read it, run: pip install "exactlp[excel]"'
        raise InputError(f"{cause}, or save the sheet as CSV", file) from None
    try:
        with (
            warnings.catch_warnings(action="ignore"),  # of styles and extensions
            closing(load_workbook(BytesIO(data), read_only=True, data_only=True)) as values,
            closing(load_workbook(BytesIO(data), read_only=True)) as formulas,
        ):
            pairs = zip(values.worksheets, formulas.worksheets, strict=True)
            grids = {sheet.title: _grid(sheet, written) for sheet, written in pairs}
    except MemoryError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(f"the workbook is damaged ({error})", file) from None
    return {title: grid for title, grid in grids.items() if grid.rows or grid.blank}


def _archive(file: str) -> bytes | None:
    """A workbook's bytes. Of any other file nothing is consumed, as it may be a pipe."""
    head = b""
    if file == "-":
        stream = getattr(sys.stdin, "buffer", None)
        head = stream.peek(4)[:4] if stream and hasattr(stream, "peek") else b""
    elif os.path.isfile(file) and os.access(file, os.R_OK):
        with open(file, "rb") as stored:
            head = stored.read(4)
    if head == _OLD_EXCEL:
        cause = "this is an old .xls workbook, or one with a password; save it as .xlsx or CSV"
        raise InputError(cause, file)
    if head != _ZIP:
        return None
    from zipfile import BadZipFile, ZipFile

    data = sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes()
    try:
        members = ZipFile(BytesIO(data)).infolist()
    except BadZipFile:
        raise InputError("the workbook or zip archive is damaged or cut short", file) from None
    if not any(member.filename == "xl/workbook.xml" for member in members):
        cause = "this zip archive or spreadsheet is no .xlsx workbook"
        raise InputError(f"{cause}; unpack it, or save it as .xlsx or CSV", file)
    size = sum(member.file_size for member in members)
    if size > limit.current("bytes"):
        raise InputError(limit.exceeded("bytes", "the unpacked size in bytes"), file)
    if size > max(_ALWAYS_UNPACKED, len(data) * limit.current("expansion")):
        raise InputError(limit.exceeded("expansion", "the compression ratio"), file)
    return data


def _grid(sheet: Any, written: Any) -> Grid:
    rows, blank = [], None
    for cells, formulas in zip(_rows(sheet), _rows(written), strict=True):
        rows.append({k: text for k, cell in enumerate(cells) if (text := _text(cell.value))})
        for cell, formula in zip(cells, formulas, strict=True):
            # A formula that gave the empty text has the type "str", and no value either.
            if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                blank = blank or (formula.row, formula.coordinate)
    while rows and not rows[-1]:
        rows.pop()
    used = sorted({k for row in rows for k in row})
    return Grid([[row.get(k, "") for k in used] if row else [] for row in rows], blank)


def _rows(sheet: Any) -> Iterator[Iterable[Any]]:
    sheet.reset_dimensions()  # some writers state a wrong size
    yield from sheet.iter_rows()


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(int(value))
    return "" if value is None else " ".join(str(value).split())
