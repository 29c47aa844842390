"""What the module of a library provides, and the words in which all of them refuse."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from certificates import InputError

from ..answers.answer import SolverAnswer
from .capture import Copy

LAZY = "lazy constraints are switched on, and those that a callback adds are not in this model"


@dataclass(frozen=True)
class Library:
    """How the objects of one library are read.

    `copy(thing, floats)` copies the model. It goes through the library's own list of what a model
    can hold, takes what is known to be linear, and refuses everything else by name.
    `answer(thing, beside, copy)` reads what the solver left, in the order of that copy.
    """

    name: str
    classes: tuple[str, ...]  #: the names of the library's classes that are read
    copy: Callable[..., Copy]
    answer: Callable[[Any, Any, Copy], SolverAnswer]
    #: Whether something is what this library's `solve` returns, and so a part of the object's own
    #: answer. Anything else that is given beside the object is another answer to its model.
    returns: Callable[[Any], bool] = lambda beside: False
    #: Where the object holds no model: the keywords that state it, which `copy` then takes too.
    keywords: tuple[str, ...] = ()
    #: Applies changes that the library has queued. That may discard the answer, so it is called
    #: only when the model alone is wanted.
    refresh: Callable[[Any], object] = lambda thing: None


def not_linear(what: str, advice: str = "") -> InputError:
    """The error for a part that neither a linear nor an integer program has."""
    return InputError(f"this is not a linear program: it has {what}{advice and '; '}{advice}")
