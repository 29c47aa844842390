"""Why a model is infeasible or unbounded, or how sensitive its optimum is."""

from .explaining import explain
from .explanation import Explanation
from .ranging import Range, Ranging
from .subsystem import Subsystem

__all__ = ["Explanation", "Range", "Ranging", "Subsystem", "explain"]
