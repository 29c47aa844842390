"""Proofs by cases: their steps, the store that holds them, and their check.

The rules are in `tree.py` and `generality.py`, and `scope.py` keeps the facts in force.
`forms.py` and `shortcut.py` make their arithmetic fast. `steps.py`, `proof.py` and `sieve.py` only
deliver the steps: whatever they deliver is checked, so a fault there cannot prove a false claim.
"""

from .proof import Proof
from .steps import Dominated, Either, Leaf, Lemma, Mirror, Split, Step, Symmetry, TreeSize

__all__ = [
    "Dominated",
    "Either",
    "Leaf",
    "Lemma",
    "Mirror",
    "Proof",
    "Split",
    "Step",
    "Symmetry",
    "TreeSize",
]
