"""The exact simplex: sparse, revised, with bounded and free variables."""

from .engine import Rule, Simplex, Step

__all__ = ["Rule", "Simplex", "Step"]
