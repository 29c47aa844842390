"""Multipliers that leave a margin, from a linear program with tilted costs.

If a column with only a lower bound costs δ less, the optimal multipliers give it a reduced cost of
at least δ at its true cost. We solve for the change of the multipliers, as iterative refinement
does: the costs are the present reduced costs, magnified so that δ is about 1. Columns and rows with
a clear multiplier stay at their sides, so only the optimal face is left, which is far smaller than
the model.

A column that can grow without end at no cost allows no margin. So the discount ends at some
distance from the point, where a copy of the column takes over at the full cost.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..highs import FloatProblem, guess_basis
from ..linalg.approximate import FloatArray
from ..linalg.compressed import gathered
from ..problem import Place
from ..watch import Watch
from .float_model import FloatModel

_NOISE = 1e-12  # of the terms of a reduced cost
_CLEAR = 1e4  # times the margin: such a multiplier will keep its sign
_DISCOUNTED, _BOX = 10, 1e3  # distances, as multiples of the point's largest value


def tilted(
    model: FloatModel,
    y: FloatArray,
    unbounded: np.ndarray,
    allowed: float,
    share: float,
    places: Sequence[Place] | None,
    watch: Watch,
) -> tuple[FloatArray, float] | None:
    """New multipliers, and the margin that they give the `unbounded` columns that allow one.

    The margins may cost about this share of the `allowed` gap.
    The inequalities that hold such a column with no bound at all get a margin too, so that their
    multipliers can move both ways to cancel its reduced cost.
    """
    n, m, lower, upper = model.n, model.m, model.lower, model.upper
    d, sizes = model.reduced(y)
    v = np.concatenate([d, y])
    toward = np.isfinite(lower).astype(float) - np.isfinite(upper)
    free = np.isinf(lower) & np.isinf(upper)
    holds_free = model.by_row((unbounded & free[:n])[model.columns]) > 0
    wanted = np.concatenate([unbounded, holds_free]) & (toward != 0)
    below, above = np.minimum(lower - model.values, 0), np.maximum(upper - model.values, 0)
    slack = np.minimum(-below, above)
    margin = share * allowed / (slack[wanted].sum() + model.size)
    margin = max(margin, _NOISE * float(np.median(sizes[unbounded])))
    margins = np.maximum(margin, np.concatenate([_NOISE * sizes, np.zeros(m)])) * toward * wanted
    error = np.abs(v[np.isinf(np.where(v > 0, lower, upper))]).max(initial=0)
    unit = max(margin, error / _CLEAR)
    near = (np.abs(v) <= _CLEAR * np.maximum(10 * unit, np.abs(margins))) & (lower != upper)
    near |= np.abs(v) * np.minimum(slack, model.size) > allowed  # these do not fit the point
    near[n:] &= ~free[n:]

    chosen, copies = near.nonzero()[0], (near & wanted).nonzero()[0]
    span = np.where(wanted, _DISCOUNTED, _BOX) * model.size
    box = toward[copies] * _BOX * model.size
    variables = np.concatenate([chosen, copies])
    starts, rows, entries = _with_logicals(model, variables, ~free[n:])
    problem = FloatProblem(
        starts,
        rows,
        entries,
        np.concatenate([(v - margins)[chosen], v[copies]]) / unit,
        np.concatenate([np.maximum(below, -span)[chosen], np.minimum(box, 0), np.zeros(m)]),
        np.concatenate([np.minimum(above, span)[chosen], np.maximum(box, 0), np.zeros(m)]),
    )
    start = None
    if places is not None:
        at = np.array(places)
        rest = np.where((at[n:] == "basic") & ~near[n:] | free[n:], "basic", "lower")
        start = [
            *at[chosen].tolist(),
            *np.where(box > 0, "lower", "upper").tolist(),
            *rest.tolist(),
        ]
    guess = guess_basis(problem, start, watch, simplex_iteration_limit=10 * (m + len(variables)))
    return None if guess.duals is None else (y + unit * guess.duals, margin)


def _with_logicals(
    model: FloatModel, variables: np.ndarray, kept: np.ndarray
) -> tuple[np.ndarray, np.ndarray, FloatArray]:
    """These columns of [A, -I], in the rows that are kept, as a compressed matrix."""
    live, logicals = kept[model.rows], np.arange(model.m)
    owners = np.concatenate([model.columns[live], model.n + logicals])
    starts = np.searchsorted(owners, np.arange(model.n + model.m + 1))
    _, k = gathered(starts, variables)
    return (
        np.concatenate([[0], np.cumsum(np.diff(starts)[variables])]),
        np.concatenate([model.rows[live], logicals])[k],
        np.concatenate([model.entries[live], -np.ones(model.m)])[k],
    )
