"""Standard form: columns that are only nonnegative, and rows that all face the same way.

    maximise  c·x + c0  subject to  Ax ≤ b, x ≥ 0
    minimise  c·x + c0  subject to  Ax ≥ b, x ≥ 0

Each is the other's dual. A column is measured from one of its bounds, or is the difference of two
if it has none. Its second bound, and each finite side of a row, becomes a row.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from certificates import Certificate, InputError, Model, Status
from certificates.model import Sense, Side
from certificates.rational import ONE, ZERO, Rational

from ..answers.given import vector_of
from ..building.conversion import Floats
from ..building.readings import Reading
from ..inputs import model_of
from ..lp.entry import Method
from ..problem import Problem
from ..watch import Watch
from ..writers.renaming import Names
from .form import Form, Parts, joined, paired, require_continuous
from .vectors import Values, scaled


@dataclass(frozen=True, repr=False, eq=False)
class StandardForm(Form):
    """Standard form, as `model`. If its sense is not the original's, its objective is negated.

    >>> standard_form("examples/prices.lp", "min").model.costs
    (mpq(-4,1), mpq(-1,1), mpq(-3,1))
    """

    _rows: Parts
    _columns: Parts
    _origin: Sequence[Rational]

    def point(self, values: Values) -> dict[str, Rational]:
        """The point of the original, from a point of the standard form.

        >>> from exactlp import parse
        >>> standard_form(parse("min x \\n bounds \\n x >= 5")).point({"x_above": 2})
        {'x': mpq(7,1)}
        """
        moves = zip(self._direction(values).items(), self._origin, strict=True)
        return {name: start + move for (name, move), start in moves}

    def multipliers(self, values: Values) -> dict[str, Rational]:
        """The multipliers of the original's rows, from those of the standard form's.

        >>> from exactlp import parse
        >>> standard_form(parse("min - x \\n st \\n cap: x <= 4")).multipliers({"cap": 1})
        {'cap': mpq(-1,1)}
        """
        return scaled(self._combination(values), self.original.sign * self.model.sign)

    def _direction(self, values: Values) -> dict[str, Rational]:
        given = vector_of(self.model, values)
        return joined(self.original.column_names, self._columns, given)

    def _combination(self, values: Values) -> dict[str, Rational]:
        """The rows that stand for bounds drop out: their multipliers are reduced costs again."""
        return joined(self.original.row_names, self._rows, vector_of(self.model, values, "row"))

    def _mapped(self, proof: Certificate, method: Method, watch: Watch) -> Certificate:
        if proof.farkas is not None:
            return Certificate(Status.INFEASIBLE, farkas=self._combination(proof.farkas))
        point = None if proof.primal is None else self.point(proof.primal)
        if proof.ray is not None:
            return Certificate(Status.UNBOUNDED, primal=point, ray=self._direction(proof.ray))
        return paired(self.original, point, self.multipliers(proof.dual or {}))


def standard_form(
    model: object,
    sense: Sense | None = None,
    *,
    relax: bool = False,
    floats: Floats = "decimal",
    widen: object = None,
) -> StandardForm:
    """A model as max c·x with Ax ≤ b, or min c·x with Ax ≥ b, and x ≥ 0, with the way back.

    A free column `x` becomes `x_plus - x_minus`. One that is measured from a bound becomes
    `x_above` or `x_below`.

    Args:
        model: A `Model`, the path of a model file, or a library's object.
        sense: The sense of the form. If it is not the model's, the objective is negated, so that
            the form still states the same problem.
        relax: As for `exactlp.solve`.
        floats: As for `exactlp.solve`.
        widen: As for `exactlp.solve`.

    Returns:
        The form, whose `model` is the standard form.

    >>> from exactlp import parse, writers
    >>> model = parse("max x - y \\n st \\n sum: x + y = 3 \\n bounds \\n x free \\n y >= 1")
    >>> print(writers.to_text(standard_form(model).model))
    Maximize
     obj: x_plus - x_minus - y_above - 1
    Subject To
     sum_lower: - x_plus + x_minus - y_above <= -2
     sum_upper: x_plus - x_minus + y_above <= 2
    End
    """
    model = model_of(model, Reading(relax, None, floats, widen))
    require_continuous(model, "standard form")
    if sense not in (None, "min", "max"):
        raise InputError(f'the sense must be "min" or "max", not {sense!r}')
    sense = sense or model.sense
    s = 1 if sense == "min" else -1
    flip, problem = s * model.sign, Problem.of(model)
    origin = [problem.level(j, problem.resting(j)) for j in range(problem.n)]

    taken = Names(model.row_names)
    sides: dict[str, Rational] = {}
    rows: list[list[tuple[str, int]]] = [[] for _ in model.row_names]
    for i, (name, start) in enumerate(
        zip(model.row_names, problem.activities(origin), strict=True)
    ):
        lower, upper = model.row_lower[i], model.row_upper[i]
        for which, side, sign in (("lower", lower, s), ("upper", upper, -s)):
            if side is not None:
                part = name if lower is None or upper is None else taken.fresh(f"{name}_{which}")
                sides[part] = sign * (side - start)
                rows[i].append((part, sign))
    index = {name: i for i, name in enumerate(sides)}

    taken_columns = Names(model.column_names)
    entries: dict[str, Mapping[int, Rational]] = {}
    costs: list[Rational] = []
    columns: list[list[tuple[str, int]]] = [[] for _ in model.column_names]
    for j, name in enumerate(model.column_names):
        lower, upper = model.lower[j], model.upper[j]
        column = {index[p]: sign * a for i, a in model.columns[j].items() for p, sign in rows[i]}
        if lower is not None and upper is not None:
            column[len(sides)] = -s * ONE
            sides[taken.fresh(f"{name}_upper")] = -s * (upper - lower)
        for suffix, sign in _pieces(lower, upper):
            part = taken_columns.fresh(name + suffix) if suffix else name
            entries[part] = {i: sign * a for i, a in column.items()}
            costs.append(flip * sign * model.costs[j])
            columns[j].append((part, sign))

    finite, infinite = tuple(sides.values()), (None,) * len(sides)
    offset = sum([c * start for c, start in zip(model.costs, origin, strict=True)], model.constant)
    standard = Model(
        sense=sense,
        column_names=tuple(entries),
        row_names=tuple(sides),
        costs=tuple(costs),
        columns=tuple(entries.values()),
        row_lower=finite if s > 0 else infinite,
        row_upper=infinite if s > 0 else finite,
        lower=(ZERO,) * len(costs),
        upper=(None,) * len(costs),
        constant=flip * offset,
        name=model.name and f"{model.name}_standard",
        objective_name=model.objective_name,
    )
    return StandardForm(model, standard, rows, columns, origin)


def _pieces(lower: Side, upper: Side) -> Iterator[tuple[str, int]]:
    """The suffix and the sign of each nonnegative column that a column becomes."""
    if lower is not None:
        yield "_above" if lower else "", 1
    elif upper is not None:
        yield "_below", -1
    else:
        yield from (("_plus", 1), ("_minus", -1))
