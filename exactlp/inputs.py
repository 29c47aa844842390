"""What a caller may give as a model, an answer or a certificate, each turned into one type."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeGuard

from certificates import Certificate, InputError, Model
from certificates.rational import Rational
from certificates.textfile import PathLike

from .building.conversion import Floats
from .building.readings import Reading
from .result import Result, is_integer

if TYPE_CHECKING:
    from .answers.answer import SolverAnswer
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


def pair_of(
    model: object,
    solution: object,
    dual: object,
    basis: object,
    reading: Reading,
    arrays: Mapping[str, Any],
) -> tuple[Model, tuple[SolverAnswer | None, SolverAnswer | None, SolverAnswer | None]]:
    """A model and the answers to it. A solved object or a result holds both."""
    if not arrays and (result := result_of(model)):
        model, solution = result.model, result if solution is None else solution
    elif arrays or not (isinstance(model, Model) or is_path(model)):
        from . import libraries

        found = libraries.answered(model, solution, reading.floats, arrays)
        model, solution = found or (model, solution)
    read = model_of(model, reading)
    return read, answers_of(read, solution, dual, basis, reading.floats)


def answers_of(
    model: Model, solution: object, dual: object, basis: object, floats: Floats
) -> tuple[SolverAnswer | None, SolverAnswer | None, SolverAnswer | None]:
    """What was given as the solution, its duals and its basis, each as a `SolverAnswer`."""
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


def start_of(model: Model, given: object, floats: Floats) -> Mapping[str, Rational]:
    """The point that an integer search is to start from: that of a result, or of any answer."""
    from .answers.claim import claim_of

    if not is_integer(model):
        raise InputError("a start is for an integer model, and this is solved as a linear program")
    if (result := result_of(given)) and result.primal is not None:
        given = result.primal
    answer = _answer_of(model, given, "column", floats)
    if (point := claim_of(model, answer, None, None, floats).primal) is None:
        raise InputError("the start has no point", answer.file if answer else None)
    return point.values


def _answer_of(model: Model, given: object, kind: Kind, floats: Floats) -> SolverAnswer | None:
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


def proved_by(thing: object) -> Result | None:
    """As `result_of`, but for a judgement at a limit, the theorem that it has so far."""
    result = result_of(thing)
    return None if result is None else getattr(thing, "proved", result)


def certificate_of(given: object) -> Certificate | Mapping[str, object] | PathLike:
    """The certificate that was given: itself, its data, its path, or that of a result."""
    if result := proved_by(given):
        return result.proof
    if isinstance(given, Certificate | Mapping) or is_path(given):
        return given
    raise InputError(f"expected a certificate, its path or a result, not {type(given).__name__}")


def tolerance_for(given: object, tolerance: object) -> object:
    """The tolerance that was asked for now or else, for a result of this process, back then."""
    result = proved_by(given) if tolerance is None else None
    return result.verdict.tolerance if result and result.verdict is not None else tolerance


def is_path(given: object) -> TypeGuard[PathLike]:
    """Whether something names a file."""
    return isinstance(given, str | os.PathLike)
