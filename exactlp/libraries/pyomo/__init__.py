"""Pyomo: a `ConcreteModel`, or one of its blocks."""

from ..protocol import Library
from .answer import answer_of, is_results
from .model import copy_of

LIBRARY = Library("Pyomo", ("BlockData", "_BlockData"), copy_of, answer_of, is_results)
