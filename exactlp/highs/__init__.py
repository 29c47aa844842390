"""HiGHS, asked for guesses and believed in nothing. The solvers reach it only through here."""

from .guesses import Guess, cross_over, guess_basis, guess_point
from .instance import (
    DUAL,
    PRIMAL,
    ModelStatus,
    basis_of,
    new_highs,
    pivots_of,
    places_of,
    set_options,
)
from .matrix import FloatProblem, floats_of, is_badly_scaled

__all__ = [
    "DUAL",
    "PRIMAL",
    "FloatProblem",
    "Guess",
    "ModelStatus",
    "basis_of",
    "cross_over",
    "floats_of",
    "guess_basis",
    "guess_point",
    "is_badly_scaled",
    "new_highs",
    "pivots_of",
    "places_of",
    "set_options",
]
