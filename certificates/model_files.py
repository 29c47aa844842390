"""Reading a model from a file or a string."""

from __future__ import annotations

from .formats import read_model
from .model import Model, Sense
from .readings import reread
from .textfile import PathLike, TextFile, normalised, read_text


def read(
    path: PathLike,
    *,
    relax: bool = False,
    sense: Sense | None = None,
    integers: bool = True,
    floats: str = "decimal",
    widen: object = None,
) -> Model:
    """Read a model from an MPS or LP file, plain or packed with gzip, bzip2 or xz.

    Args:
        path: The file, or `-` for standard input. Its content tells its format.
        relax: Take integer columns as continuous.
        sense: "min" or "max", in place of the file's own.
        integers: If false, refuse a model with integer columns, unless `relax` is given.
        floats: "simplest" reads a long decimal as the short number that it was rounded from.
        widen: Move each side of each row outward by this share of the row's size.

    Returns:
        The model. Its `warnings` name the places that solvers read in different ways.

    >>> read("examples/diet.lp").column_names
    ('oats', 'milk', 'beans', 'bread')
    """
    model = read_model(read_text(path), floats, needs_end=True)
    return _admitted(reread(model, relax=relax, sense=sense, floats=floats, widen=widen), integers)


def parse(
    text: str,
    *,
    relax: bool = False,
    sense: Sense | None = None,
    integers: bool = True,
    floats: str = "decimal",
    widen: object = None,
) -> Model:
    """As `read`, but from a string, in which LP text may leave out its `End`.

    Args:
        text: The model, in MPS or LP format.
        relax: As for `read`.
        sense: As for `read`.
        integers: As for `read`.
        floats: As for `read`.
        widen: As for `read`.

    Returns:
        The model, with every number exact.

    >>> parse('''max 3 x + 2 y
    ...          subject to
    ...            wood: x + y <= 4''')
    <Model '': max, 1 rows, 2 columns, 2 nonzeros>
    """
    from hashlib import sha256

    digest = sha256(text.encode(errors="backslashreplace")).hexdigest()
    model = read_model(TextFile("<text>", normalised(text), sha256=digest), floats, needs_end=False)
    return _admitted(reread(model, relax=relax, sense=sense, floats=floats, widen=widen), integers)


def _admitted(model: Model, integers: bool) -> Model:
    if not integers:
        model.require_linear()
    return model
