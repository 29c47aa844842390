"""Branch and cut for integer models. Floats guide it, and all that it prunes is proved.

docs/integer-search.md tells how the parts work together.
"""

from .entry import search
from .parameters import Parameters
from .points import completed

__all__ = ["Parameters", "completed", "search"]
