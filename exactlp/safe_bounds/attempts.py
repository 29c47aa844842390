"""The multipliers to try, cheapest first: those that were given, and then HiGHS's own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from certificates import Model
from certificates.integer import Step
from certificates.rational import Rational

from ..highs import floats_of, guess_basis
from ..linalg.approximate import FloatArray
from ..linalg.floats import guess
from ..lp import methods
from ..problem import Place
from ..watch import Watch
from .float_model import FloatModel
from .proof import BoundProver
from .tilting import tilted

_SHARES = (1e-3, 1e-2, 1e-1)  # of the allowed gap, which each tilt in turn may cost
_LARGEST = 1e200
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
    floats = FloatModel(model, floats_of(point))
    value = Rational(float(np.nan_to_num(floats.costs @ floats.values[: floats.n])))
    given = None if duals is None else model.sign * floats_of(duals)
    room = min(max(guess(allowed), 1e-12 * abs(guess(value)), 1 / _LARGEST), _LARGEST)
    prover = BoundProver(model, floats, value, room, watch)
    for y, basis, last in _multipliers(floats, given, places, watch):
        loss = floats.loss(floats.clipped(y))
        if loss <= room:
            yield from _proofs(prover, y, basis, _SHARES)
        elif loss < _LARGEST:  # a weak bound is still worth having if the work is stopped
            weak = BoundProver(model, floats, value, max(room, _SHARES[1] * loss), watch)
            yield from islice(_proofs(weak, y, basis, _SHARES if last else ()), 1)


def _proofs(
    prover: BoundProver, y: FloatArray, places: Sequence[Place] | None, shares: Sequence[float]
) -> Iterator[list[Step]]:
    """The proof from these multipliers, if there is one, and then one after each tilt."""
    floats, margin, watch = prover.floats, None, prover.watch
    for share in (*shares, 0):
        steps = prover.steps(y := floats.clipped(y), margin)
        if steps is not None:
            yield steps
        if not share or not prover.unbounded.any():
            return
        watch.phase("tilting")
        found = tilted(floats, y, prover.unbounded, prover.allowed, share, places, watch)
        if found is None:
            return
        y, margin = found


def _multipliers(
    floats: FloatModel, given: FloatArray | None, places: Sequence[Place] | None, watch: Watch
) -> Iterator[tuple[FloatArray, Sequence[Place] | None, bool]]:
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
