"""Proofs by cases: their steps, the store that holds them, and their check.

The check is `tree.py`, which has the rules, and `scope.py`, which keeps the facts in force.
`forms.py` and `shortcut.py` make their arithmetic fast. `steps.py`, `proof.py` and `sieve.py` only
deliver the steps: whatever they deliver is checked, so a fault there cannot prove a false claim.
"""

from .proof import Proof
from .steps import Either, Leaf, Lemma, Split, Step, TreeSize

__all__ = ["Either", "Leaf", "Lemma", "Proof", "Split", "Step", "TreeSize"]
