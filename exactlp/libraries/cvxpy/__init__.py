"""CVXPY: a `Problem` whose objective and constraints are affine or piecewise linear."""

from ..protocol import Library
from .answer import answer_of
from .model import copy_of

LIBRARY = Library("CVXPY", ("Problem",), copy_of, answer_of)
