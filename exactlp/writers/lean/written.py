"""The statement of a small model: theorems with the user's names, which read like the model.

Each sum is written twice, as Lean's own arithmetic in the theorem and as an `Expression` for the
checker. The two have the same shape, so Lean sees that they are equal by unfolding definitions.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import groupby

from certificates import Model, terms
from certificates.errors import quoted
from certificates.rational import ZERO, Rational

from .claims import Theorem, argument, fraction, number
from .data import listing, relation
from .facts import StatedLine
from .names import comment, distinct, identifier

_BOUNDS = {"atLeast": "lower", "atMost": "upper", "equal": "fixed", "between": "bounds"}
_WIDTH = 96


class Written:
    """A model as the hypotheses of its theorems."""

    def __init__(
        self,
        model: Model,
        lines: list[StatedLine],
        integers: list[int],
        point: Mapping[str, Rational],
    ) -> None:
        self._model, self._integers, self._point = model, integers, point
        self.lines = [line for line in lines if relation(line)[0] != "free"]
        self.blocks = [("model.constraints", len(self.lines))]
        n = len(model.columns)
        self._free_rows = [line for line in lines if line.position >= n and line not in self.lines]
        self._costs = {j: c for j, c in enumerate(model.costs) if c}

        wishes = [*model.column_names, *map(self._wish, self.lines), "target"]
        names = distinct(wishes)
        *words, self._target = map(identifier, names)
        self.columns, self.hypotheses = words[:n], words[n:]
        positions = [*range(n), *(line.position for line in self.lines if line.position >= n)]
        self._renamed = [
            comment(f"{word} is the {terms.subject(model, k)[0]} {quoted(wish)}.")
            for k, wish, name, word in zip(positions, wishes, names, words, strict=False)
            if name != wish
        ]

    def _wish(self, line: StatedLine) -> str:
        kind, name = terms.subject(self._model, line.position)
        if kind == "row":
            return name
        nonnegative = line.lower == 0 and line.upper is None
        return f"{name}_{'nonneg' if nonnegative else _BOUNDS[relation(line)[0]]}"

    def opening(self) -> Iterator[str]:
        """Nothing: the theorems hold the model."""
        return iter(())

    def definitions(self) -> Iterator[str]:
        """The model once more, for the checker."""
        yield "noncomputable def written : Written where"
        yield f"  objective := {_expression(self._costs, self._model.constant)}"
        yield "  conditions := ["
        for line in self.lines:
            kind, sides = relation(line)
            arguments = " ".join(argument(number(side)) for side in sides)
            yield f"    Condition.{kind} ({_expression(line.form)}) {arguments},"
        yield f"  ]\n  integers := {listing([str(j) for j in self._integers], 'Nat')}"
        yield "noncomputable def model : Model := written.model"

    def notes(self) -> Iterator[str]:
        """Comments on the names that had to change, and on the rows that constrain nothing."""
        yield from self._renamed
        for line in self._free_rows:
            name = quoted(terms.subject(self._model, line.position)[1])
            yield comment(f"The row {name} has no side: {' '.join(self._sum(line.form))}.")

    def theorem(self, claim: Theorem) -> Iterator[str]:
        """A claim as a theorem about the user's columns."""
        if claim.kind in ("bound", "infeasible"):
            return self._of_every_point(claim)
        return self._of_some_point(claim)

    def _of_every_point(self, claim: Theorem) -> Iterator[str]:
        yield wrapped(["theorem", claim.name, *self.binders()], "")
        for name, line in zip(self.hypotheses, self.lines, strict=True):
            yield wrapped([f"({name} :", *self.condition(line)]) + ")"
        if claim.kind == "infeasible":
            yield "    : False :="
            head = "(fun _ => False) (fun x h => Certificate.infeasible ⟨x, h⟩)"
        else:
            sign = "≥" if self._model.sense == "min" else "≤"
            yield wrapped([":", *self._objective(sign, claim.value), ":="])
            head = f"(· {sign} {claim.value}) Certificate.bound"
        values = [f"({name} : Rat)," for name in self.columns]
        yield f"  Certificate.written.every {head}"
        yield wrapped(["(ExactLP.Checker.pointOf [", *values, "])"])
        yield _all(self.hypotheses)
        yield _all([f"⟨{self.columns[j]}, rfl⟩" for j in self._integers])

    def _of_some_point(self, claim: Theorem) -> Iterator[str]:
        unbounded = claim.kind == "unbounded"
        head = ["theorem", claim.name, *[f"({self._target} : Rat)"] * unbounded, ":"]
        yield wrapped([*head, "∃", *self.binders()], "") + ","
        for line in self.lines:
            words = self.condition(line)
            if relation(line)[0] == "between":
                words = ["(" + words[0], *words[1:-1], words[-1] + ")"]
            yield wrapped([*words, "∧"])
        if unbounded:
            sign = "<" if self._model.sense == "min" else ">"
            yield wrapped([*self._objective(sign, self._target), ":="])
            found = f"(· {sign} {self._target}) (Certificate.unbounded {self._target})"
            yield f"  (Certificate.written.some {found}).elim fun x h =>"
            values = [f"(x {j}){'.num' * (j in self._integers)}," for j in range(len(self.columns))]
            yield wrapped(["⟨", *values, "h⟩"])
        else:
            yield wrapped([*self._objective("=", claim.value), ":="])
            values = [fraction(self._point.get(name, ZERO)) for name in self._model.column_names]
            yield wrapped(["⟨", *(f"{value}," for value in values), "by decide +kernel⟩"], "  ")

    def binders(self) -> Iterator[str]:
        """The columns with their types, word by word."""
        for whole, run in groupby(range(len(self.columns)), key=self._integers.__contains__):
            first, *others = (self.columns[j] for j in run)
            yield from ("(" + first, *others, ": Int)" if whole else ": Rat)")

    def condition(self, line: StatedLine, *, strict: bool = False) -> list[str]:
        """A line as a proposition, word by word. Only one with a single side can be `strict`."""
        below, above = "<>" if strict else "≤≥"
        kind, sides = relation(line)
        words, texts = self._sum(line.form), [self._typed(number(s), line.form) for s in sides]
        if kind == "between":
            return [f"{texts[0]} ≤", *words, "∧", *words, f"≤ {texts[1]}"]
        if kind == "atLeast" and line.position < len(self.columns):
            return [f"{texts[0]} {below}", *words]
        return [*words, f"{ {'atLeast': above, 'atMost': below, 'equal': '='}[kind] } {texts[0]}"]

    def slack(self, line: StatedLine) -> list[str]:
        """How far a line with a single side is from that side, word by word."""
        sign, (side,) = -1 if line.lower is None else 1, relation(line)[1]
        return self._sum({j: sign * a for j, a in line.form.items()}, -sign * side)

    def _objective(self, sign: str, side: str) -> list[str]:
        words = self._sum(self._costs, self._model.constant)
        return [*words, f"{sign} {self._typed(side, self._costs)}"]

    def _typed(self, side: str, form: Mapping[int, Rational]) -> str:
        """A side. With no rational column to go by, Lean would compute, and divide, in `Int`."""
        return f"({side} : Rat)" if all(j in self._integers for j in form) else side

    def _sum(self, form: Mapping[int, Rational], constant: Rational = ZERO) -> list[str]:
        words = []
        for operator, a, j in _shape(form, constant):
            if j is None:
                text = number(a)
            elif abs(a) == 1:
                text = "-" * (a < 0) + self.columns[j]
            else:
                text = f"{number(a)} * {self.columns[j]}"
            words.append(f"{operator} {text}" if operator else text)
        return words


def _shape(
    form: Mapping[int, Rational], constant: Rational
) -> Iterator[tuple[str, Rational, int | None]]:
    """Each term's operator, number and column. The first keeps its sign instead."""
    items: list[tuple[int | None, Rational]] = [*sorted(form.items())]
    if constant or not items:
        items.append((None, constant))
    yield "", items[0][1], items[0][0]
    yield from (("+" if a > 0 else "-", abs(a), j) for j, a in items[1:])


def _expression(form: Mapping[int, Rational], constant: Rational = ZERO) -> str:
    text = ""
    for operator, a, j in _shape(form, constant):
        if j is None:
            term = f".number {argument(number(a))}"
        elif abs(a) == 1:
            term = f".column {j}" if a > 0 else f".neg (.column {j})"
        else:
            term = f".times {argument(number(a))} {j}"
        text = f"{'.add' if operator == '+' else '.sub'} ({text}) ({term})" if operator else term
    return text


def _all(proofs: list[str]) -> str:
    """The proof of Lean's `All`, from one for each item."""
    return wrapped(["⟨", *(f"{proof}," for proof in proofs), "⟨⟩⟩"] if proofs else ["⟨⟩"])


def wrapped(words: list[str], indent: str = "    ") -> str:
    """Words on as few lines as they fit. A word is never broken: a name may hold spaces."""
    lines = [indent + words[0]]
    for word in words[1:]:
        if len(lines[-1]) + len(word) >= _WIDTH:
            lines.append(f"      {word}")
        else:
            lines[-1] += word if lines[-1][-1] in "[⟨" or word == "])" else f" {word}"
    return "\n".join(lines)
