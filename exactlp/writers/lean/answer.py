"""The theorem about the point of an `answer`, which Lean's kernel proves by working it out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from importlib.resources import files

from certificates import Model
from certificates.answer import Measurement
from certificates.rational import ZERO

from .claims import argument, fraction, number

_MOST_VALUES = 32  # in one list, through which Lean walks to find a value


def definitions(model: Model, point: Measurement) -> Iterator[str]:
    """What "nearly feasible" means, and the point."""
    yield files(__package__).joinpath("Answer.lean").read_text(encoding="utf-8")
    yield "/-- The value that the answer gives to column `j`. Integer columns are rounded. -/"
    values = [number(point.point.get(name, ZERO)) for name in model.column_names]
    yield f"noncomputable def point (j : Nat) : Rat :=\n  {_lookup(values, 0)}\n"


def _lookup(values: Sequence[str], first: int) -> str:
    if len(values) <= _MOST_VALUES:
        return f"([{', '.join(values)}] : List Rat).getD (j - {first}) 0"
    half = len(values) // 2
    low, high = _lookup(values[:half], first), _lookup(values[half:], first + half)
    return f"bif Nat.blt j {first + half} then\n  ({low}) else\n  ({high})"


def theorem(point: Measurement, blocks: Sequence[tuple[str, int]]) -> Iterator[str]:
    """The theorem `answer`, after one for each block of constraints."""
    violation, proof = argument(fraction(point.violation)), ""
    for k, (name, _) in enumerate(blocks, 1):
        yield f"theorem near{k} : {name}.all (nearlyHolds model {violation} point) := by"
        yield "  decide +kernel"
        proof = f"allOfBoth ({proof}) near{k}" if proof else f"near{k}"
    yield "\n/-- The point has this objective, and at most this relative violation."
    yield "That does not say that it, or any other point, is exactly feasible. -/"
    yield f"theorem answer :\n    model.objective point = {fraction(point.objective)} ∧"
    yield f"    NearlyFeasible model {violation} point :="
    yield f"  ⟨by decide +kernel, {proof}, by decide +kernel⟩\n"
