"""Vectors that lie end to end in one array, with a list of where each starts."""

from __future__ import annotations

import numpy as np


def gathered(starts: np.ndarray, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """All the entries of some vectors: for each, its vector's place in `chosen`, and its own."""
    first = starts[chosen]
    lengths = starts[chosen + 1] - first
    which = np.repeat(np.arange(len(chosen)), lengths)
    return which, np.arange(len(which)) + (first + lengths - np.cumsum(lengths))[which]
