"""Writing a model: choosing the format, fitting the model to it, and reading the text back."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Literal, TypeAlias

from certificates import InputError, Model, parse
from certificates.errors import printable, quoted
from certificates.readings import notes
from certificates.textfile import PathLike

from ..text.files import plain_suffix, write_whole
from . import portability
from .decimals import Numerals, first_of
from .lp import lp_lines
from .mps import mps_lines
from .renaming import Names, fitted, lp_name, mps_name

Format: TypeAlias = Literal["lp", "mps"]
_Text: TypeAlias = tuple[str, tuple[str, ...]]

_FIXED_NAME, _FIXED_LINE = 8, 36
_FIT = {"lp": lp_name, "mps": mps_name}


def write(
    model: Model, path: PathLike, *, format: Format | None = None, portable: bool = False
) -> tuple[str, ...]:
    """Write a model as MPS or LP, whole or not at all, and return the warnings.

    The suffix picks the format unless `format` does, and a further `.gz`, `.bz2` or `.xz` packs the
    file. It reads back as an equal model, except for what a warning says was renamed or split.
    `portable` also renames and splits what exactlp could read back but other solvers could not.

    >>> import exactlp
    >>> model = exactlp.read("examples/diet.lp")
    >>> write(model, "diet.mps")
    ()
    >>> exactlp.read("diet.mps") == model
    True
    """
    text, warnings = _text(model, format or format_of(path), portable)
    write_whole(path, [text])
    return warnings


def to_text(model: Model, format: Format = "lp", *, portable: bool = False) -> str:
    """The text that `write` would put in a file.

    Args:
        model: The model.
        format: "lp" or "mps".
        portable: As for `exactlp.write`.

    Returns:
        The text.

    >>> print(to_text(parse("max x + 1/4 y \\n st \\n cap: 2 x + y <= 1/3")))
    Maximize
     obj: x + 0.25 y
    Subject To
     cap: 2 x + y <= 1/3
    End
    """
    return _text(model, format, portable)[0]


def format_of(path: PathLike) -> Format:
    """The format that a file's name asks for."""
    suffix = plain_suffix(path)
    if suffix not in (".lp", ".mps"):
        cause = "the name must end in .mps or .lp, or the format be given (--format mps or lp)"
        raise InputError(cause, os.fspath(path))
    return "lp" if suffix == ".lp" else "mps"


def _text(model: Model, format: Format, portable: bool) -> _Text:
    if not isinstance(model, Model):
        raise InputError(f"expected a Model to write, not {type(model).__name__}")
    if format not in _FIT:
        raise InputError(f'the format must be "mps" or "lp", not {format!r}')
    model.require_only({"integers"}, f"the writer of {format.upper()} files")
    readings = notes(model)
    if model.relaxed:
        model = replace(model, integers=frozenset(), relaxed=False)
    model = replace(model, name=" ".join(printable(model.name).split()))
    if format == "mps" and not portable and (fixed := _fixed_mps(model, readings)):
        return fixed
    model, warnings = _with_rows_split(model, format, portable)
    written = _renamed(model, format, portable)
    changes = _changes(model, written)
    if changes:
        warnings.append(
            f"{format.upper()} cannot hold every name: {first_of(changes[0], len(changes))}; "
            "comments in the file list them"
        )
    warnings += (portability.of_lp if format == "lp" else portability.of_mps)(written)
    warnings += portability.of_names(written, format)
    numerals = Numerals(mps=format == "mps")
    lines = lp_lines(written, numerals) if format == "lp" else mps_lines(written, numerals)
    text = _joined("\\" if format == "lp" else "*", [*readings, *changes], lines)
    if parse(text, integers=True) != _without_zeros(written):
        raise RuntimeError("a bug in exactlp: the text of a model does not read back the same")
    return text, (*warnings, *numerals.warnings())


def _joined(mark: str, comments: Iterable[str], lines: Iterable[str]) -> str:
    return "\n".join([*(f"{mark} {comment}" for comment in comments), *lines, ""])


def _without_zeros(model: Model) -> Model:
    if all(all(column.values()) for column in model.columns):
        return model
    return replace(model, columns=tuple({i: a for i, a in c.items() if a} for c in model.columns))


def _fixed_mps(model: Model, readings: list[str]) -> _Text | None:
    """The fixed form, for a model that needs it to keep the blanks in its names, and fits it."""
    names = (*model.row_names, *model.column_names, model.objective_name)
    # HiGHS notices the fixed form by a blank in a row's name, and then misreads MAX and PL.
    if model.sense == "max" or model.integers or not any(" " in name for name in model.row_names):
        return None
    if not all(
        len(name) <= _FIXED_NAME and name.isascii() and name.isprintable() for name in names
    ):
        return None
    numerals = Numerals(narrow=True)
    lines = list(mps_lines(model, numerals))
    if any(len(line) > _FIXED_LINE for line in lines[1:]):
        return None
    text = _joined("*", readings, lines)
    warnings = (*portability.of_mps(model), *numerals.warnings())
    try:
        return (text, warnings) if parse(text) == model else None
    except InputError:
        return None


def _with_rows_split(model: Model, format: Format, portable: bool) -> tuple[Model, list[str]]:
    """Move to a row of its own each upper side that cannot be written beside its lower one."""
    split = [
        i
        for i, crossed in portability.two_sided(model)
        if (crossed if format == "mps" else portable)
    ]
    if not split:
        return model, []
    taken, m = Names(model.row_names), len(model.row_names)
    twin = {i: m + count for count, i in enumerate(split)}
    names = [taken.fresh(f"{model.row_names[i]}_upper") for i in split]
    rows = first_of(quoted(model.row_names[split[0]]), len(split))
    cause = "crossed sides, which MPS cannot hold" if format == "mps" else "two sides"
    return replace(
        model,
        row_names=(*model.row_names, *names),
        columns=tuple({**c, **{twin[i]: c[i] for i in c if i in twin}} for c in model.columns),
        row_lower=model.row_lower + (None,) * len(split),
        row_upper=(
            *(None if i in twin else side for i, side in enumerate(model.row_upper)),
            *(model.row_upper[i] for i in split),
        ),
    ), [f"row {rows} has {cause}; the upper one is written as the row {quoted(names[0])}"]


def _renamed(model: Model, format: Format, portable: bool) -> Model:
    fit = partial(_FIT[format], portable=portable)
    rows = fitted(model.row_names, partial(fit, column=False))
    return replace(
        model,
        row_names=rows,
        column_names=fitted(model.column_names, partial(fit, column=True)),
        objective_name=Names(rows).fresh(fit(model.objective_name or "obj", column=True)),
    )


def _changes(model: Model, written: Model) -> list[str]:
    return [
        f"{kind} {quoted(old)} is written as {quoted(new)}"
        for kind, olds, news in (
            ("row", model.row_names, written.row_names),
            ("column", model.column_names, written.column_names),
        )
        for old, new in zip(olds, news, strict=True)
        if old != new
    ]
