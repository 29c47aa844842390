"""Weighted MAX-SAT (Goemans and Williamson, 1994).

In the linear program a clause counts for the sum of its literals, up to 1. If each variable is
true with its value there as its probability, a clause of k literals earns at least 1 - (1 - 1/k)^k
of its share of the bound, which is more than 1 - 1/e. Under a fair coin it earns 1 - 2^-k. The
first suits short clauses and the second long ones, and their mean is at least 3/4 for every k.

No coin is tossed: each variable in turn gets the value with the greater conditional expectation.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import compress
from numbers import Integral
from typing import Any, Literal, TypeAlias

from certificates import InputError, Model
from certificates.rational import ONE, ZERO, Rational

from ..building.builder import ModelBuilder
from ..building.conversion import Floats, require_floats
from ..result import Result
from .inputs import Named, key, labels, members, named, require_method, shown, weights_of
from .proved import Approximation, as_asked, listed, proved_within, relaxation

_Clause: TypeAlias = list[tuple[int, bool]]  # sorted: each variable's number, and the value wanted
_NEGATIONS = "-~!¬"
_HALF = Rational(1, 2)


@dataclass(frozen=True, eq=False, repr=False)
class MaxSat(Approximation):
    """An assignment, and the fractional optimum that bounds every other.

    >>> max_sat({"wish": ["a"], "veto": ["-a"]}, [1, 5]).unsatisfied
    ['wish']
    """

    assignment: dict[Any, bool]
    weight: Rational
    unsatisfied: list[Any]  #: the clauses, by name or position
    fractional: dict[Any, Rational]  #: by variable
    prices: dict[Any, Rational]  #: by clause: the dual values, which prove `bound`
    relaxation: Result  #: the certificate that those two are optimal

    def _read(self, found: Result, chosen: Sequence[int]) -> dict[str, Any]:
        """The columns are the variables and then the clauses, and a clause has a row of its own."""
        n, model, x = len(self.assignment), found.model, listed(found.primal)
        rows = zip(listed(found.activities), x[n:], model.row_upper, strict=True)
        # A clause that holds need not be counted, if its weight is 0 or the search has stopped.
        holds = [activity - counted < (most or ZERO) for activity, counted, most in rows]
        return {
            "assignment": dict(zip(self.assignment, map(bool, x[:n]), strict=True)),
            "weight": sum(compress(model.costs[n:], holds), ZERO),
            "unsatisfied": [name for name, met in zip(self.prices, holds, strict=True) if not met],
        }


def max_sat(
    clauses: Named,
    weights: Named | None = None,
    *,
    method: Literal["best", "rounding", "unbiased"] = "best",
    floats: Floats = "decimal",
    widen: object = None,
) -> MaxSat:
    """An assignment that satisfies clauses worth at least 3/4 of the bound.

    Args:
        clauses: Collections of literals, by name or in a list. A literal is a nonzero integer as in
            DIMACS files, a string such as "x" or "-x", or a pair (variable, True or False).
        weights: One for each clause, by name or in order. The default is 1.
        method: "rounding" follows the relaxation, "unbiased" a fair coin, and "best" takes the
            better of the two. Only "best" always reaches 3/4.
        floats: As for `exactlp.solve`.
        widen: It has no effect on this problem, and gives a warning.

    Returns:
        The assignment, with the fractional optimum as its bound. Its `optimum()` is the best one.

    >>> answer = max_sat([["a", "b"], ["-a"], ["-b"]], [5, 2, 1])
    >>> answer.assignment, answer.weight, answer.unsatisfied
    ({'a': False, 'b': True}, mpq(7,1), [2])
    """
    require_method(method, ("best", "rounding", "unbiased"))
    require_floats(floats)
    given, index = named(clauses, "the clauses"), dict[Hashable, int]()
    formula: list[_Clause] = []
    for name, clause in given.items():
        literals = [_literal(item, name) for item in members(clause, f"clause {shown(name)}")]
        formula.append(sorted({(index.setdefault(v, len(index)), on) for v, on in literals}))
    worth = weights_of(given, weights, "clause", floats)
    model = as_asked(_model(labels(index), labels(given), formula, worth), floats, widen)
    found = relaxation(model)
    x, y = listed(found.primal)[: len(index)], listed(found.dual)

    def satisfied(values: Sequence[bool]) -> list[bool]:
        return [any(values[v] == on for v, on in clause) for clause in formula]

    def weight(values: Sequence[bool]) -> Rational:
        return sum((w for w, holds in zip(worth, satisfied(values), strict=True) if holds), ZERO)

    coins = {"rounding": x, "unbiased": [_HALF] * len(x)}
    tried = (_derandomised(formula, worth, p) for k, p in coins.items() if method in (k, "best"))
    values = max(tried, key=weight)
    holds = satisfied(values)
    return MaxSat(
        proved_within(
            model, [Rational(int(v)) for v in values + holds], y, found.objective or ZERO
        ),
        _guarantee(method, [len(clause) for clause in formula if clause] or [1]),
        dict(zip(index, values, strict=True)),
        weight(values),
        [name for name, met in zip(given, holds, strict=True) if not met],
        dict(zip(index, x, strict=True)),
        dict(zip(given, y, strict=True)),
        found,
    )


def _literal(item: Any, clause: object) -> tuple[Hashable, bool]:
    if isinstance(item, Integral) and not isinstance(item, bool) and item:
        return abs(int(item)), int(item) > 0
    if isinstance(item, str) and (name := item.strip().lstrip(_NEGATIONS + " ")):
        signs = item.strip().removesuffix(name).replace(" ", "")
        return name, len(signs) % 2 == 0
    if isinstance(item, tuple | list) and len(item) == 2 and str(item[1]) in ("True", "False"):
        return key(item[0], "a variable"), str(item[1]) == "True"
    raise InputError(
        f"clause {shown(clause)} holds {shown(item)}, which is no literal; give a nonzero integer, "
        'a string such as "x" or "-x", or a pair (variable, True or False)'
    )


def _model(
    variables: Sequence[str],
    clauses: Sequence[str],
    formula: Sequence[_Clause],
    weights: Sequence[Rational],
) -> Model:
    lp, columns = ModelBuilder("max_sat"), [f"true({label})" for label in variables]
    for column in columns:
        lp.variable(column, ZERO, ONE, integer=True)
    for label, clause, weight in zip(clauses, formula, weights, strict=True):
        lp.variable(f"holds({label})", ZERO, ONE, cost=weight, integer=True)
        entries = {f"holds({label})": 1}
        for v, on in clause:
            entries[columns[v]] = entries.get(columns[v], 0) + (-1 if on else 1)
        lp.row(f"clause({label})", entries, upper=sum(not on for _, on in clause))
    lp.maximize()
    return lp.build()


def _derandomised(
    formula: Sequence[_Clause], weights: Sequence[Rational], chances: Sequence[Rational]
) -> list[bool]:
    """An assignment worth at least the mean of those drawn with these chances of being true.

    A literal's stake is its clause's weight, times the chance that all the later literals fail.
    """
    stakes: list[list[tuple[int, bool, Rational]]] = [[] for _ in chances]
    for c, (clause, stake) in enumerate(zip(formula, weights, strict=True)):
        if len(dict(clause)) == len(clause):  # else it holds both x and not x, and is always true
            for v, on in reversed(clause):
                stakes[v].append((c, on, stake))
                stake *= 1 - chances[v] if on else chances[v]
    values, done = [], set[int]()
    for chance, entries in zip(chances, stakes, strict=True):
        gain = sum((stake if on else -stake for c, on, stake in entries if c not in done), ZERO)
        values.append(gain > 0 if gain else chance > _HALF)
        done.update(c for c, on, _ in entries if on == values[-1])
    return values


def _guarantee(method: str, lengths: Sequence[int]) -> Rational:
    longest = max(lengths)
    rounding = 1 - Rational(longest - 1, longest) ** longest
    unbiased = 1 - _HALF ** min(lengths)
    best = max(rounding, unbiased, Rational(3, 4))
    return {"rounding": rounding, "unbiased": unbiased, "best": best}[method]
