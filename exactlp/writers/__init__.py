"""Models as MPS or CPLEX LP text, with no digit lost."""

from .writing import to_text, write

__all__ = ["to_text", "write"]
