"""Reading a model: telling its format from its content, and applying the reader's options."""

from __future__ import annotations

import re
from dataclasses import replace

from .errors import InputError
from .model import Model, Sense, as_relaxed
from .textfile import PathLike, TextFile, normalised, read_text

_FIRST_CODE = re.compile(r"^[^\S\n]*([^\s*\\].*)", re.MULTILINE)
_MPS_START = re.compile(r"(NAME|ROWS|OBJSENSE?|OBJNAME)(\s|$)", re.IGNORECASE)
_MPS_SECTION = re.compile(r"^(ROWS|COLUMNS|ENDATA)[^\S\n]*$", re.IGNORECASE | re.MULTILINE)
_OTHER_LANGUAGES = (
    (
        r"^[^\S\n]*(var|param|set)[^\S\n]+\w[^;\n]{0,999};",
        "a GMPL (MathProg or AMPL) model; convert it with: "
        "glpsol --check --math {file} --wlp model.lp",
    ),
    (
        r"^[^\S\n]*(/\*|(max|min)\w{0,5}[^\S\n]*:[^;]{0,9999};)",
        "in lp_solve's LP format, not CPLEX's; convert it with: "
        "lp_solve -parse_only {file} -wfmps model.mps",
    ),
    (
        r'"format"\s*:\s*"exactlp-certificate"',
        "a certificate, not a model; the model comes first on the command line",
    ),
)


def read(
    path: PathLike, *, relax: bool = False, sense: Sense | None = None, integers: bool = False
) -> Model:
    """Read an MPS or CPLEX LP file, plain or packed with gzip, bzip2 or xz. `-` is standard input.

    `sense` overrides the file's. Integer columns are refused, unless `relax` asks for the
    relaxation or `integers` keeps them for a claim about the integer program.

    >>> read("examples/diet.lp").column_names
    ('oats', 'milk', 'beans', 'bread')
    """
    return _with_options(_model(read_text(path), needs_end=True), relax, sense, integers)


def parse(
    text: str, *, relax: bool = False, sense: Sense | None = None, integers: bool = False
) -> Model:
    """As `read`, but from a string, in which LP text may leave out its `End`.

    >>> parse('''max 3 x + 2 y
    ...          subject to
    ...            wood: x + y <= 4''')
    <Model '': max, 1 rows, 2 columns, 2 nonzeros>
    """
    from hashlib import sha256

    digest = sha256(text.encode(errors="backslashreplace")).hexdigest()
    file = TextFile("<text>", normalised(text), sha256=digest)
    return _with_options(_model(file, needs_end=False), relax, sense, integers)


def _model(file: TextFile, *, needs_end: bool) -> Model:
    first = _FIRST_CODE.search(file.text)
    if first is None:
        raise InputError("the file holds no model: it is empty, or all comments", file.name, 1)
    try:
        starts_as_lp = first[1][:3].lower() in ("min", "max")
        if _MPS_START.match(first[1]) or (not starts_as_lp and _MPS_SECTION.search(file.text)):
            from .mps import read_mps

            return read_mps(file)
        from .lp import read_lp

        return read_lp(file, needs_end=needs_end)
    except InputError:
        for pattern, advice in _OTHER_LANGUAGES:
            if match := re.search(pattern, file.text[:100_000], re.IGNORECASE | re.MULTILINE):
                import shlex

                line = file.text.count("\n", 0, match.start()) + 1
                cause = "this is " + advice.format(file=shlex.quote(file.name))
                raise InputError(cause, file.name, line) from None
        raise


def _with_options(model: Model, relax: bool, sense: Sense | None, integers: bool) -> Model:
    if sense is not None and sense != model.sense:
        source = model.source and replace(model.source, sense=sense)
        model = replace(model, sense=sense, source=source)
    if relax:
        model = as_relaxed(model)
    if not integers:
        model.require_linear()
    return model
