"""The statement of a large model: its rows as data, and theorems about `model`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, groupby

from certificates import Model, terms
from certificates.rational import ONE, Rational

from .claims import Theorem, argument, number
from .facts import StatedLine
from .names import comment

# Lean expands a longer list in a way that forgets the type of its items, and then takes minutes.
_LONGEST_LIST = 32
_BLOCK = 500  # the terms and lines in one definition


class Data:
    """A model as a Lean `Model`, cut into blocks of constraints."""

    def __init__(self, model: Model, lines: list[StatedLine], integers: list[int]) -> None:
        self._model, self._integers, self.lines = model, integers, lines
        sizes = accumulate((len(line.form) + 2 for line in lines), initial=0)
        runs = groupby(zip(sizes, lines, strict=False), key=lambda pair: pair[0] // _BLOCK)
        self._blocks = [[line for _, line in run] for _, run in runs] or [[]]

    @property
    def blocks(self) -> list[tuple[str, int]]:
        """The name and the length of each list of constraints."""
        return [(f"constraints{k}", len(block)) for k, block in enumerate(self._blocks, 1)]

    def opening(self) -> Iterator[str]:
        """The model, which stands right after the definitions that give it a meaning."""
        yield "/-! # The model\n"
        yield "The rows come first, and then the bounds of each column. -/\n"
        yield "section\nopen ExactLP ExactLP.Constraint\n"
        for (name, _), block in zip(self.blocks, self._blocks, strict=True):
            yield f"noncomputable def {name} : List Constraint := ["
            for line in block:
                yield f"  {_constraint(line)},  {comment(self._label(line))}"
            yield "]\n"
        yield "noncomputable def model : Model where"
        yield f"  costs := {_terms({j: c for j, c in enumerate(self._model.costs) if c})}"
        yield f"  constant := {number(self._model.constant)}"
        yield f"  constraints := {' ++ '.join(name for name, _ in self.blocks)}"
        yield f"  integers := {listing([str(j) for j in self._integers], 'Nat')}"
        yield "\nend\n"

    def _label(self, line: StatedLine) -> str:
        kind, name = terms.subject(self._model, line.position)
        return f"row {name}" if kind == "row" else f"x {line.position} is {name}"

    def definitions(self) -> Iterator[str]:
        """What the certificate needs defined, beyond the opening."""
        return iter(())

    def notes(self) -> Iterator[str]:
        """What a reader of the theorems should be told."""
        yield "-- `Feasible`, `objective` and `model` are defined at the top of the file.\n"

    def theorem(self, claim: Theorem) -> Iterator[str]:
        """A claim as a theorem about `model`."""
        statement = about_model(claim, self._model.sense == "min")
        yield f"theorem {claim.name} :\n    {statement} :=\n  Certificate.{claim.kind}"


def about_model(claim: Theorem, low: bool) -> str:
    """A claim as a proposition. `low` says that the model minimises."""
    some = "∃ x : Nat → Rat, model.Feasible x"
    if claim.kind == "infeasible":
        return f"¬ {some}"
    if claim.kind == "point":
        return f"{some} ∧ model.objective x = {claim.value}"
    if claim.kind == "unbounded":
        return f"∀ target : Rat, {some} ∧ model.objective x {'<' if low else '>'} target"
    bounded = f"model.objective x {'≥' if low else '≤'} {claim.value}"
    return f"∀ x : Nat → Rat, model.Feasible x → {bounded}"


def relation(line: StatedLine) -> tuple[str, list[Rational]]:
    """The constructor of a line's constraint, and the sides that it takes."""
    if line.lower is None:
        return ("free", []) if line.upper is None else ("atMost", [line.upper])
    if line.upper is None:
        return "atLeast", [line.lower]
    if line.lower == line.upper:
        return "equal", [line.lower]
    return "between", [line.lower, line.upper]


def _constraint(line: StatedLine) -> str:
    kind, sides = relation(line)
    if kind == "atLeast" and line.lower == 0 and [*line.form.values()] == [ONE]:
        return f"nonnegative {min(line.form)}"
    return " ".join([kind, _terms(line.form), *(argument(number(side)) for side in sides)])


def _terms(form: Mapping[int, Rational]) -> str:
    return listing([f"⟨{number(a)}, {j}⟩" for j, a in sorted(form.items())], "Term")


def listing(items: Sequence[str], kind: str) -> str:
    """A Lean list of items of this type, as an argument. A long one is made of short ones."""
    if len(items) <= _LONGEST_LIST:
        return f"[{', '.join(items)}]"
    size = _LONGEST_LIST
    while size * _LONGEST_LIST < len(items):
        size *= _LONGEST_LIST
    pieces = ",\n    ".join(listing(items[k : k + size], kind) for k in range(0, len(items), size))
    return f"(@List.flatten {kind} [\n    {pieces}])"
