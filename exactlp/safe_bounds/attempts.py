"""The multipliers to try, cheapest first: those that were given, and then HiGHS's own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from certificates import Model
from certificates.integer import Step
from certificates.rational import Rational

from ..highs import guess_basis
from ..linalg.approximate import Floats
from ..linalg.floats import guess
from ..lp import methods
from ..problem import Place
from ..watch import Watch
from .float_model import FloatModel
from .proof import BoundProver
from .tilting import tilted

_SHARES = (1e-3, 1e-2, 1e-1)  # of the allowed gap, which each tilt in turn may cost
_TOUCHING = 1e-7  # relative: so near a side, the point may be held by it


def proofs_of_bounds(
    model: Model,
    point: Sequence[Rational],
    allowed: Rational,
    watch: Watch,
    duals: Sequence[Rational] | None = None,
    places: Sequence[Place] | None = None,
) -> Iterator[list[Step]]:
    """Unchecked proofs of bounds on the relaxation. Stop at the first that is good enough.

    They aim at a bound within `allowed` of the point's value. `duals` and `places` are what the
    solver said beside its point.
    """
    with np.errstate(all="ignore"):
        floats = FloatModel(model, np.array(list(map(guess, point)), float))
    value = Rational(float(np.nan_to_num(floats.costs @ floats.values[: floats.n])))
    given = None if duals is None else model.sign * np.array(list(map(guess, duals)), float)
    room = min(max(guess(allowed), 1e-12 * abs(guess(value)), 1e-200), 1e200)
    prover = BoundProver(model, floats, value, room, watch)
    for y, basis, last in _multipliers(floats, given, places, watch):
        margin = None
        for share in (*_SHARES, 0):
            with np.errstate(all="ignore"):
                y = floats.clipped(y)
                if not floats.loss(y) <= room and not last:
                    break
                steps = prover.steps(y, margin)
            if steps is not None:
                yield steps
            if not share or not prover.unbounded.any():
                break
            watch.phase("tilting")
            with np.errstate(all="ignore"):
                found = tilted(floats, y, prover.unbounded, room, share, basis, watch)
            if found is None:
                break
            y, margin = found


def _multipliers(
    floats: FloatModel, given: Floats | None, places: Sequence[Place] | None, watch: Watch
) -> Iterator[tuple[Floats, Sequence[Place] | None, bool]]:
    """Multipliers, their basis if they have one, and whether none better will come."""
    if given is not None:
        yield given, places, False
    watch.phase("HiGHS")
    problem = floats.problem
    if places is None:  # the sides that an optimal point does not touch play no part in the proof
        slack = _TOUCHING * np.maximum(1, np.abs(floats.values))
        cone = replace(
            problem,
            lower=np.where(floats.values - problem.lower <= slack, 0, -np.inf),
            upper=np.where(problem.upper - floats.values <= slack, 0, np.inf),
        )
        found = guess_basis(cone, None, watch)
        if found.status == "optimal" and found.duals is not None:
            yield found.duals, found.places, False
    found = methods.first_guess(problem, places, watch)
    yield np.zeros(floats.m) if found.duals is None else found.duals, found.places, True
