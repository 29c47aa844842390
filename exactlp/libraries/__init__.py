"""The objects of other libraries, each turned into a model and an answer.

An object's library is the package that defines its class, or a base of its class. The module here
of the same name as that package says, in its `LIBRARY`, how such objects are read. So a library is
added by adding one file, and none is imported unless the user's program has imported it already.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from traceback import walk_tb
from typing import Any

from certificates import InputError, Model
from certificates.errors import printable, suggestion

from ..answers.answer import SolverAnswer
from ..building.conversion import Floats
from .capture import Copy
from .protocol import Library

__all__ = ["answer_in", "answered", "model_in"]

_OF_VERIFY = ("solution", "dual", "basis", "tolerance", "time_limit", "gap")
_READINGS = ("relax", "sense", "floats", "widen")


def model_in(thing: object, floats: Floats) -> Model | None:
    """The model that an object holds, solved or not, or None if it is no library's object."""
    library = _library_of(thing)
    if library is None:
        return None
    with _reading(library):
        library.refresh(thing)
        return library.copy(thing, floats).model


def answered(
    thing: object, beside: object, floats: Floats, arrays: Mapping[str, Any]
) -> tuple[Model, object] | None:
    """The model of an object and the answer to judge, or None if it is no library's object.

    That is the object's own answer if `beside` is None or what the library's `solve` returned.
    Otherwise it is `beside`. `arrays` state the model of an object that holds only an answer.
    """
    library = _library_of(thing)
    _require_known(arrays, library.keywords if library else ())
    if library is None:
        return None
    with _reading(library):
        if beside is None or library.returns(beside):
            copy = library.copy(thing, floats, **arrays)
            return copy.model, library.answer(thing, beside, copy)
        if library.keywords:
            raise InputError(f"a result of {library.name} has its own answer, so give no solution")
        library.refresh(thing)
        copy = library.copy(thing, floats)
        return copy.model, copy.by_name(beside)


def answer_in(thing: object, floats: Floats, model: Model) -> SolverAnswer | None:
    """The answer alone, to be judged against a model from elsewhere."""
    library = _library_of(thing)
    if library is None:
        return None
    with _reading(library):
        copy = Copy(model, floats) if library.keywords else library.copy(thing, floats)
        return library.answer(thing, None, copy)


@contextmanager
def _reading(library: Library) -> Iterator[None]:
    """An error that a library raises, as for a model that it has freed, is one of the input."""
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        *_, (frame, _) = walk_tb(error.__traceback__)
        if frame.f_globals.get("__name__", "").partition(".")[0] in ("exactlp", "certificates"):
            raise
        said = printable(f"{type(error).__name__}: {error}")
        raise InputError(f"{library.name} cannot show this model or its answer ({said})") from error


def _library_of(thing: object) -> Library | None:
    for base in type(thing).__mro__:
        library = _library_called(str(base.__module__).partition(".")[0])
        if library is not None and base.__name__ in library.classes:
            return library
    return None


@cache
def _library_called(package: str) -> Library | None:
    module = f"{__name__}.{package}"
    if not package.isidentifier() or find_spec(module) is None:
        return None
    return getattr(import_module(module), "LIBRARY", None)


def _require_known(arrays: Mapping[str, Any], keywords: tuple[str, ...]) -> None:
    for name in arrays:
        if name not in keywords:
            hint = suggestion(name, (*keywords, *_OF_VERIFY, *_READINGS))
            raise InputError(f"verify takes no argument {name} here{hint}")
