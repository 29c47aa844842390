"""A CVXPY problem as a model.

Each entry of a variable is a column, and each entry of a constraint is a row.
The entries of a matrix go column by column, as in CVXPY. Auxiliary columns and rows come last.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from certificates import InputError
from certificates.errors import quoted
from certificates.rational import ZERO

from ...building.conversion import Floats, rational
from ..affine import Affine, column_at, terms_of
from ..capture import Capture, Copy, sides_of
from ..protocol import not_linear
from .atoms import Evaluator, NonlinearError
from .piecewise import Auxiliaries, AuxiliaryColumn

_ATTRIBUTES = (
    *("nonneg", "nonpos", "pos", "neg", "bounds", "boolean", "integer"),
    *("symmetric", "diag", "sparsity"),
)
_ADVICE = "if CVXPY can make it linear, solve it with solver=exactlp.backends.CvxpySolver()"


class ArrayEntry(NamedTuple):
    """One entry of a variable or a constraint. A row may be the negative of its expression."""

    owner: Any
    position: int
    sign: int = 1


def flat(value: Any, shape: tuple[int, ...]) -> list[Any]:
    """The entries of an array of this shape, or of one that is spread over it, in CVXPY's order."""
    dense = value.toarray() if hasattr(value, "toarray") else np.asarray(value)
    fitted = dense if dense.size == np.prod(shape) else np.broadcast_to(dense, shape)
    return list(fitted.ravel("F").tolist())


def _indices(shape: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    return (index[::-1] for index in np.ndindex(*shape[::-1]))


def entry_names(name: str, shape: tuple[int, ...]) -> list[str]:
    """The names of an array's entries, in CVXPY's order.

    >>> entry_names("x", (2, 2)), entry_names("y", ())
    (['x[0,0]', 'x[1,0]', 'x[0,1]', 'x[1,1]'], ['y'])
    """
    return [f"{name}[{','.join(map(str, index))}]" if index else name for index in _indices(shape)]


@dataclass(frozen=True)
class ProblemCopy(Copy):
    """A copy that knows the values of its auxiliary columns."""

    def completed(self, values: Sequence[Any]) -> list[Any]:
        """The values of the user's columns, and after them those of the auxiliary ones."""
        rules = [owner.value for owner in self.variables[len(values) :]]
        if not rules or any(value is None or value != value for value in values):
            return [*values, *[None] * len(rules)]
        point = [rational(value, self.floats) for value in values]
        for rule in rules:
            point.append(rule(point))
        return [*values, *point[len(values) :]]

    def by_name(self, values: object) -> object:
        """A point that a user gave, by whole variables, by name or in order, keyed by column."""
        names = self.model.column_names
        own = [e for e in self.variables if not isinstance(e, AuxiliaryColumn)]
        if isinstance(values, Mapping):
            held = {id(entry.owner) for entry in own}
            arrays = {id(k): flat(v, k.shape) for k, v in values.items() if id(k) in held}
            values = {key: value for key, value in values.items() if id(key) not in held} | {
                name: arrays[id(entry.owner)][entry.position]
                for name, entry in zip(names, own, strict=False)
                if id(entry.owner) in arrays
            }
            if len(own) < len(names) and values and values.keys() <= {*names[: len(own)]}:
                point = self.completed([values.get(name, 0) for name in names[: len(own)]])
                return values | dict(zip(names[len(own) :], point[len(own) :], strict=True))
        elif isinstance(values, list | tuple | np.ndarray) and len(values) == len(own) < len(names):
            return self.completed(list(values))
        return values


class ProblemCapture:
    """A problem that is being copied: first its variables, then its rows, then the objective."""

    def __init__(self, floats: Floats) -> None:
        self._capture = Capture(floats)
        self._auxiliaries = Auxiliaries(self._capture)
        self._evaluator = Evaluator(floats, self._auxiliaries)

    def variable(self, variable: Any, name: str) -> None:
        """Add a column for each entry that is not 0, or another entry, by its structure."""
        from cvxpy.reductions.matrix_stuffing import extract_mip_idx

        attributes, shape = variable.attributes, variable.shape
        for key, value in attributes.items():
            if key not in _ATTRIBUTES and value not in (None, False):
                raise not_linear(f"the {key} variable {quoted(name)}")
        binary, whole = ({int(k) for k, *_ in part} for part in extract_mip_idx([variable]))
        pattern = getattr(variable, "sparse_idx", ())
        stored = set(zip(*pattern, strict=True)) if attributes.get("sparsity") else None
        entries = self._evaluator.variables[variable.id] = np.full(shape, ZERO)
        with _reading(f"the bounds of {quoted(name)}"):
            lowers, uppers = self._bounds(variable)
        for k, (index, label) in enumerate(
            zip(_indices(shape), entry_names(name, shape), strict=True)
        ):
            mirror = (*index[:-2], *index[-2:][::-1])
            if (attributes["diag"] and index != mirror) or not (stored is None or index in stored):
                continue
            if attributes["symmetric"] and index < mirror:
                if attributes.get("bounds") or binary or whole:
                    raise InputError(
                        f"the symmetric variable {quoted(name)} also has bounds or is "
                        "integer, which exactlp does not read; state its symmetry as X == X.T"
                    )
                entries[index] = entries[mirror]
                continue
            lower, upper = lowers[k], uppers[k]
            if k in binary:
                lower, upper = max(lower, 0), min(upper, 1)
            owner, integer = ArrayEntry(variable, k), k in binary or k in whole
            entries[index] = column_at(
                self._capture.column(owner, label, lower, upper, integer=integer)
            )

    def _bounds(self, variable: Any) -> tuple[list[Any], list[Any]]:
        attributes = variable.attributes
        lower, upper = (
            [absent] * variable.size
            if bound is None
            else [terms_of(v)[1] for v in flat(self._evaluator.numbers(bound), variable.shape)]
            for bound, absent in zip(
                attributes.get("bounds") or (None, None), (-np.inf, np.inf), strict=True
            )
        )
        if attributes["nonneg"] or attributes["pos"]:
            lower = [max(bound, 0) for bound in lower]
        if attributes["nonpos"] or attributes["neg"]:
            upper = [min(bound, 0) for bound in upper]
        return lower, upper

    def constraint(self, constraint: Any, name: str | None, place: str, *, turned: bool) -> None:
        """Add its rows, or with `turned` their negatives. Without a name they go by position."""
        with _reading(place):
            array, relation = self._evaluator.rows(constraint, name or "")
        functions = flat(array, array.shape)
        self._require_convex(constraint, place)
        if turned:
            functions = [-function for function in functions]
            relation = relation.translate(str.maketrans("<>", "><"))
        names = entry_names(name, array.shape) if name else [None] * len(functions)
        for k, (label, function) in enumerate(zip(names, functions, strict=True)):
            self._row(ArrayEntry(constraint, k, -1 if turned else 1), label, function, relation)

    def finish(self, objective: Any) -> ProblemCopy:
        """The copy, with this objective."""
        with _reading("the objective"):
            costs = self._evaluator.array(objective.expr).item()
        self._require_convex(objective, "the objective")
        for k, (function, relation) in enumerate(self._auxiliaries.rows):
            self._row(None, f"_def{k}", function, relation)
        copy = self._capture.finish(*terms_of(costs), maximize=objective.NAME == "maximize")
        return ProblemCopy(**vars(copy))

    def _row(self, owner: object, name: str | None, function: Affine, relation: str) -> None:
        terms, constant = terms_of(function)
        self._capture.row(owner, name, terms, *sides_of(relation, 0), constant)

    def _require_convex(self, part: Any, place: str) -> None:
        if self._auxiliaries.rows and not part.is_dcp():
            advice = "it breaks CVXPY's rules of convexity (DCP)"
            raise not_linear(f"a piecewise-linear function in {place}", advice)


@contextmanager
def _reading(place: str) -> Iterator[None]:
    """Say where a part that cannot be read stands."""
    try:
        yield
    except NonlinearError as error:
        advice = _ADVICE if str(error).endswith(("PartialProblem", "SuppFuncAtom")) else ""
        raise not_linear(f"{error} in {place}", advice) from None
    except InputError as error:
        raise InputError(f"{place}: {error.cause}") from None
    except RecursionError:
        raise InputError(f"{place} is nested too deeply for Python's recursion limit") from None


def copy_of(problem: Any, floats: Floats) -> ProblemCopy:
    """The problem in the user's own terms."""
    capture = ProblemCapture(floats)
    for variable in problem.variables():
        capture.variable(variable, variable.name())
    for k, constraint in enumerate(problem.constraints):
        name = getattr(constraint, "label", None) or f"c{k}"
        # CVXPY holds x >= 1 as 1 <= x. The row is to read as the user wrote it.
        turned = type(constraint).__name__ == "Inequality" and not constraint.args[0].variables()
        capture.constraint(constraint, name, f"constraint {k}, {quoted(name)}", turned=turned)
    return capture.finish(problem.objective)
