"""What Lean will spend on an exported file.

Time and memory are each a weighted sum of a few counts. `benchmarks/lean.py --fit` finds the
weights from measured runs, and docs/performance.md says how well they predict.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from certificates import Model

from .parts import Subtree

# What one of each count in `Cost` takes.
_SECONDS = (4.9, 0.0028, 0.0043, 0.00011, 5.7e-05, 7.4e-06)
_MEBIBYTES = (540.0, 0.013, 0.14, 0.0, 0.0081, 3.1e-05)
MANY_SECONDS, MANY_MEBIBYTES = 300, 4096


class Cost(NamedTuple):
    """The counts that decide how long Lean takes, and how much memory it needs."""

    files: int  #: always 1: each file proves the checker sound
    terms: int  #: in the statement
    lines: int  #: rows and columns
    work: int  #: terms that the kernel adds, in all parts of the proof
    peak: int  #: the same, in the largest part
    characters: int

    @classmethod
    def of(cls, model: Model, parts: Sequence[Subtree], characters: int) -> Cost:
        """The cost of a file of this length, whose proof has these parts."""
        terms = model.nonzeros + sum(map(bool, model.costs))
        lines = len(model.columns) + len(model.row_names)
        work = [part.work for part in parts]
        return cls(
            1,
            terms,
            lines,
            sum(work),
            max((p.work for p in parts if not p.rule), default=0),
            characters,
        )

    @property
    def seconds(self) -> float:
        """The expected CPU time."""
        return sum(weight * count for weight, count in zip(_SECONDS, self, strict=True))

    @property
    def mebibytes(self) -> float:
        """The expected peak of memory."""
        return sum(weight * count for weight, count in zip(_MEBIBYTES, self, strict=True))

    def caveats(self) -> list[str]:
        """The warning for a proof that Lean cannot check in a few minutes, or on a laptop."""
        if self.seconds < MANY_SECONDS and self.mebibytes < MANY_MEBIBYTES:
            return []
        minutes = max(round(self.seconds / 60), 1)
        time = f"{minutes} min" if minutes < 120 else f"{minutes / 60:,.0f} hours"
        return [
            f"this proof is large for Lean: expect about {time} and "
            f"{self.mebibytes / 1024:,.1f} GiB of memory; a .json certificate checks far faster"
        ]
