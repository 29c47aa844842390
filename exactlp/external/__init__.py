"""Other solvers' files and objects, and the verdict on them."""

from .judgement import Judgement
from .verification import verify

__all__ = ["Judgement", "verify"]
