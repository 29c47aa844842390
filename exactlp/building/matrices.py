"""The arguments of SciPy's `linprog` and `milp` as a model, and a model as those of `linprog`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import inf
from numbers import Real
from typing import Any, Literal, TypeAlias

from certificates import InputError, Model
from certificates.model import Side
from certificates.rational import ONE, ZERO, Rational

from .arrays import ArrayEntries, matrix, number
from .conversion import Floats, mark, require_floats, side

_Columns: TypeAlias = list[dict[int, Rational]]
_Which: TypeAlias = Literal["lower", "upper"]
_OTHER_COLUMNS = {2: "semicontinuous", 3: "semi-integer"}


def linprog_model(
    c: object,
    A_ub: object = None,
    b_ub: object = None,
    A_eq: object = None,
    b_eq: object = None,
    bounds: object = (0, None),
    *,
    integrality: object = None,
    floats: Floats = "decimal",
) -> Model:
    """The model: minimise c·x subject to A_ub x ≤ b_ub, A_eq x = b_eq and the bounds.

    Names count from 0, as indices do. The columns are x0, x1, …, and the rows are ub0, ub1, …
    and then eq0, eq1, ….

    >>> model = linprog_model([1, "1/3"], A_ub=[[-1, -2]], b_ub=[-4], A_eq=[[1, -1]], b_eq=[0.5])
    >>> model.column_names, model.row_names, model.row_upper
    (('x0', 'x1'), ('ub0', 'eq0'), (mpq(-4,1), mpq(1,2)))
    """
    costs = _costs(c, floats)
    columns: _Columns = [{} for _ in costs]
    at_most = _add_rows(columns, 0, "ub", A_ub, b_ub, floats)
    equal = _add_rows(columns, len(at_most), "eq", A_eq, b_eq, floats)
    lower, upper = _bounds(bounds, len(costs), floats)
    return Model(
        sense="min",
        column_names=_names("x", len(costs)),
        row_names=_names("ub", len(at_most)) + _names("eq", len(equal)),
        costs=tuple(costs),
        columns=tuple(columns),
        row_lower=(*[None] * len(at_most), *equal),
        row_upper=(*at_most, *equal),
        lower=lower,
        upper=upper,
        integers=_integers(integrality, len(costs)),
        floats=mark(floats),
    )


def milp_model(
    c: object,
    *,
    integrality: object = None,
    bounds: Any = None,
    constraints: object = None,
    floats: Floats = "decimal",
) -> Model:
    """The model: minimise c·x subject to lb ≤ A x ≤ ub for each constraint, and the bounds.

    The columns are x0, x1, …. The rows are r0, r1, …, counted through all the constraints.

    >>> model = milp_model([1, 1], integrality=[1, 0], constraints=([[3, 1]], "1/3", 4))
    >>> model.row_names, model.row_lower, model.integers
    (('r0',), (mpq(1,3),), frozenset({0}))
    """
    costs = _costs(c, floats)
    n = len(costs)
    columns: _Columns = [{} for _ in costs]
    row_lower: list[Side] = []
    row_upper: list[Side] = []
    for name, (A, lb, ub) in _constraints(constraints):
        shape, entries = matrix(f"{name}.A", A)
        if len(shape) > 2 or (shape or (1,))[-1] != n:
            raise InputError(f"{name}.A has the shape {shape}, but c has {n} entries")
        m = shape[0] if len(shape) == 2 else 1
        _enter(columns, len(row_lower), f"{name}.A", entries, floats)
        row_lower += _sides(f"{name}.lb", lb, m, "lower", floats)
        row_upper += _sides(f"{name}.ub", ub, m, "upper", floats)
    lb, ub = (0, None) if bounds is None else _parts("bounds", bounds, ("lb", "ub"))
    return Model(
        sense="min",
        column_names=_names("x", n),
        row_names=_names("r", len(row_lower)),
        costs=tuple(costs),
        columns=tuple(columns),
        row_lower=tuple(row_lower),
        row_upper=tuple(row_upper),
        lower=tuple(_sides("bounds.lb", lb, n, "lower", floats)),
        upper=tuple(_sides("bounds.ub", ub, n, "upper", floats)),
        integers=_integers(integrality, n),
        floats=mark(floats),
    )


def linprog_arguments(model: Model) -> dict[str, Any]:
    """A model as SciPy's keyword arguments, in dense arrays of the nearest floats.

    The costs of a maximisation are negated, and the objective's constant is left out.

    >>> from exactlp import parse
    >>> arguments = linprog_arguments(parse("max x - y \\n st \\n x + 2 y >= 3"))
    >>> arguments["c"], arguments["A_ub"], arguments["b_ub"]
    (array([-1.,  1.]), array([[-1., -2.]]), array([-3.]))
    """
    import numpy as np

    n = len(model.costs)
    at_most: list[list[Rational]] = []
    equal: list[list[Rational]] = []
    for row, lower, upper in zip(model.rows, model.row_lower, model.row_upper, strict=True):
        entries = [row.get(j, ZERO) for j in range(n)]
        if upper is not None:
            (equal if lower == upper else at_most).append([*entries, upper])
        if lower is not None and lower != upper:
            at_most.append([-value for value in (*entries, lower)])
    arguments: dict[str, Any] = {"c": np.array([model.sign * c for c in model.costs], float)}
    for kind, rows in (("ub", at_most), ("eq", equal)):
        table = np.array(rows, float).reshape(len(rows), n + 1)
        arguments |= {f"A_{kind}": table[:, :n], f"b_{kind}": table[:, n]}
    arguments["bounds"] = [
        tuple(None if bound is None else float(bound) for bound in pair)
        for pair in zip(model.lower, model.upper, strict=True)
    ]
    return arguments


def _names(prefix: str, count: int) -> tuple[str, ...]:
    return tuple([f"{prefix}{k}" for k in range(count)])


def _costs(c: object, floats: Floats) -> list[Rational]:
    require_floats(floats)
    costs = [] if c is None else ArrayEntries.of("c", c).vector(floats)
    if not costs:
        raise InputError("c must have at least one entry")
    return costs


def _spread(name: str, value: object, count: int) -> Sequence[object]:
    """The entries of a vector of this length. A single value stands for all."""
    table = ArrayEntries.of(name, value)
    if len(table.entries) not in (1, count) or sum(size > 1 for size in table.shape) > 1:
        raise InputError(f"{name} has the shape {table.shape}, but needs one value, or {count}")
    return table.entries if len(table.entries) == count else list(table.entries) * count


def _integers(integrality: object, n: int) -> frozenset[int]:
    given = (
        [] if integrality is None else ArrayEntries.of("integrality", integrality).vector("decimal")
    )
    if not any(given):
        return frozenset()
    for j, kind in enumerate(given):
        if kind in _OTHER_COLUMNS:
            raise InputError(
                f"integrality[{j}] is {kind}, for a {_OTHER_COLUMNS[int(kind)]} variable, which "
                "exactlp does not solve; state it with a binary variable of its own"
            )
        if kind not in (0, 1):
            raise InputError(f"integrality[{j}] must be 0 or 1, not {kind}")
    return frozenset(j for j, kind in enumerate(_spread("integrality", given, n)) if kind)


def _parts(name: str, given: Any, fields: tuple[str, ...]) -> list[object]:
    """The fields of one of SciPy's `Bounds` or `LinearConstraint`, or of the tuple for one."""
    if all(hasattr(given, field) for field in fields):
        return [getattr(given, field) for field in fields]
    parts = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else []
    if not 0 < len(parts) <= len(fields):
        kind = "LinearConstraint" if "A" in fields else "Bounds"
        raise InputError(f"{name} must be a {kind}, or the tuple ({', '.join(fields)})")
    return [*parts, *[None] * (len(fields) - len(parts))]


def _constraints(given: Any) -> Iterator[tuple[str, list[object]]]:
    """Each constraint of `milp`, with what messages call it."""
    fields = ("A", "lb", "ub")
    if given is None:
        return
    items = list(given) if isinstance(given, Iterable) else None
    if items is None or (len(items) == 3 and all(map(_is_array, items[1:]))):
        yield "constraints", _parts("constraints", given if items is None else items, fields)
        return
    for k, item in enumerate(items):
        yield f"constraints[{k}]", _parts(f"constraints[{k}]", item, fields)


def _is_array(value: object) -> bool:
    """Whether this is a side, and so no constraint: three constraints look much like one."""
    try:
        return not hasattr(value, "A") and len(ArrayEntries.of("", value).shape) <= 1
    except InputError:
        return False


def _add_rows(
    columns: _Columns, first: int, kind: str, A: object, b: object, floats: Floats
) -> list[Rational]:
    """Enter one matrix into the columns, from row `first` on, and return its right-hand sides."""
    name, n = f"A_{kind}", len(columns)
    sides = [] if b is None else ArrayEntries.of(f"b_{kind}", b).vector(floats)
    shape, entries = matrix(name, [] if A is None else A)
    if not sides and shape in ((0,), (1, 0), (0, 0)):
        return []
    if A is None:
        raise InputError(f"b_{kind} is given without {name}")
    if len(shape) != 2:
        hint = "; write a single row as [[...]]" if shape == (n,) else ""
        raise InputError(f"{name} must have two dimensions, but has the shape {shape}{hint}")
    if b is None and shape[0]:
        raise InputError(f"{name} is given without b_{kind}")
    if shape != (len(sides), n):
        raise InputError(
            f"{name} has the shape {shape}, but needs {(len(sides), n)}: "
            f"a row for each entry of b_{kind}, and a column for each entry of c"
        )
    _enter(columns, first, name, entries, floats)
    return sides


def _enter(
    columns: _Columns,
    first: int,
    name: str,
    entries: Iterable[tuple[int, int, object]],
    floats: Floats,
) -> None:
    for i, j, entry in entries:
        value, column = number(entry, floats, name, i, j), columns[j]
        if first + i in column:  # a sparse matrix may hold an entry in several parts
            value += column.pop(first + i)
        if value:
            column[first + i] = value


def _side(place: str, value: object, which: _Which, floats: Floats) -> Side:
    try:
        return side(value, which, floats)
    except InputError as error:
        raise InputError(f"{place}: {error.cause}; for no bound, write None") from None


def _sides(name: str, value: object, count: int, which: _Which, floats: Floats) -> list[Side]:
    entries = enumerate(_spread(name, value, count))
    return [_side(f"{name}[{k}]", entry, which, floats) for k, entry in entries]


def _bounds(bounds: Any, n: int, floats: Floats) -> tuple[tuple[Side, ...], tuple[Side, ...]]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):  # scipy.optimize.Bounds
        lows, highs = (
            ArrayEntries.of("bounds.lb", bounds.lb),
            ArrayEntries.of("bounds.ub", bounds.ub),
        )
        bounds = list(zip(lows.entries, highs.entries, strict=True))
    table = ArrayEntries.of("bounds", [] if bounds is None else bounds)
    if table.shape in ((0,), (1, 0)):
        return (ZERO,) * n, (None,) * n
    if table.shape not in ((n, 2), (2,), (1, 2), (2, 1)):
        hint = "; transpose it" if table.shape == (2, n) else ""
        raise InputError(
            f"bounds must be one (lower, upper) pair, or one for each of the {n} entries of c, "
            f"but has the shape {table.shape}{hint}"
        )
    shared = len(table.entries) == 2

    def read(which: _Which, j: int, value: object) -> Side:
        # In a table of floats, NumPy and pandas turn None into NaN, and SciPy reads it back.
        if type(value).__name__ == "NAType" or (isinstance(value, Real) and value != value):
            return None
        return _side("bounds" if shared else f"bounds[{j}]", value, which, floats)

    def pair(j: int, low: object, high: object) -> tuple[Side, Side]:
        if (isinstance(low, float) and low == inf) or (isinstance(high, float) and high == -inf):
            return ONE, ZERO  # SciPy calls this infeasible. A model says so with crossed bounds.
        return read("lower", j, low), read("upper", j, high)

    pairs = map(pair, range(n), table.entries[0::2], table.entries[1::2])
    lower, upper = zip(*pairs, strict=True)
    return (lower * n, upper * n) if shared else (lower, upper)
