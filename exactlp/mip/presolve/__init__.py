"""Presolve, as far as it can be proved: each tightening is a lemma.

Reductions that lose feasible points, such as fixing dominated columns, have no proof of this kind.
The methods are those of Achterberg, Bixby, Gu, Rothberg and Weninger, "Presolve reductions in mixed
integer programming" (2020).
"""

from .bounds import Refuted
from .fixing import excluding
from .rounds import presolved
from .substitution import implied_integers

__all__ = ["Refuted", "excluding", "implied_integers", "presolved"]
