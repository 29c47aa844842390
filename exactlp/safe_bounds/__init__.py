"""A proved bound on a linear program from multipliers that are only nearly right.

Any multipliers y prove a bound, unless a reduced cost d = c - Aᵀy points at an infinite side
(Neumaier and Shcherbina, 2004; Jansson, 2004). In floats that happens to half of the basic columns,
whose d should be 0 and is about ±1e-15. There are four cures. In order of cost:

1. `propagation` finds a bound that the rows imply for the column. A small multiplier on the row
   that implies it gives d a margin on the safe side, and a free column gets the bound as a lemma.
2. `tilting` has HiGHS find multipliers that leave a margin where no bound is implied.
3. `cancellation` makes the few reduced costs that can have no margin exactly 0.
4. The caller solves the model exactly.

Floats choose all of this. `proof` then writes the steps in rationals, and the checker decides.
"""

from .entry import AnswerProver

__all__ = ["AnswerProver"]
