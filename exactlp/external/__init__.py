"""Other solvers' files and objects, and the verdict on them."""

from .judgement import Judgement

__all__ = ["Judgement"]
