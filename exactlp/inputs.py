"""What a caller may give as a model, an answer or a certificate, each turned into one type."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeGuard

from certificates import Certificate, InputError, Model
from certificates.textfile import PathLike

from .building.conversion import Floats
from .building.readings import Reading
from .result import Result

if TYPE_CHECKING:
    from .answers.answer import Answer
    from .answers.lookup import Kind


def model_of(thing: object, reading: Reading) -> Model:
    """The model that a path, a library's object or a result stands for, read as asked."""
    if is_path(thing):
        return reading.read(thing)
    if isinstance(thing, Model):
        return reading.applied(thing)
    if result := result_of(thing):
        return reading.applied(result.model)
    from . import libraries

    if model := libraries.model_in(thing, reading.floats):
        return reading.applied(model)
    kind = f"{type(thing).__module__}.{type(thing).__qualname__}".removeprefix("builtins.")
    raise InputError(
        f"expected a Model, the path of a model file, or a library's model, not {kind}; "
        "the manual lists the libraries that exactlp knows"
    )


def result_of(thing: object) -> Result | None:
    """The exact result that one of our own objects is or holds."""
    if isinstance(thing, Result):
        return thing
    if not type(thing).__module__.startswith(f"{__package__}."):
        return None
    inner = getattr(thing, "result", None)
    return inner if isinstance(inner, Result) else None


def answers_of(
    model: Model, solution: object, dual: object, basis: object, floats: Floats
) -> tuple[Answer | None, Answer | None, Answer | None]:
    """What was given as the solution, its duals and its basis, each as an `Answer`."""
    from .answers.answer import NoAnswerError

    if solution is None and dual is None and basis is None:
        raise InputError("there is nothing to judge: give a solution, or its duals or basis")
    duals = _answer_of(model, dual, "row", floats)
    try:
        main = _answer_of(model, solution, "column", floats)
    except NoAnswerError:
        if duals is None or duals.farkas is None:  # SoPlex's whole answer may be in its dual file
            raise
        main = None
    return main, duals, _answer_of(model, basis, "column", floats)


def _answer_of(model: Model, given: object, kind: Kind, floats: Floats) -> Answer | None:
    from .answers.given import answer_of

    if given is None:
        return None
    given = result_of(given) or given
    if not is_path(given):
        from . import libraries

        given = libraries.answer_in(given, floats, model) or given
    return answer_of(model, given, kind)


def result_for(thing: object, model: Model) -> Result | None:
    """The result that something holds, unless the keywords have made another model of its own."""
    result = result_of(thing)
    return result if result is not None and result.model is model else None


def certificate_of(given: object) -> Certificate | Mapping[str, object] | PathLike:
    """The certificate that was given: itself, its data, its path, or that of a result."""
    if result := result_of(given):
        return result.proof
    if isinstance(given, Certificate | Mapping) or is_path(given):
        return given
    raise InputError(f"expected a certificate, its path or a result, not {type(given).__name__}")


def is_path(given: object) -> TypeGuard[PathLike]:
    """Whether something names a file."""
    return isinstance(given, str | os.PathLike)
