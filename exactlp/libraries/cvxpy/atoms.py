"""A CVXPY expression as an array of exact affine functions.

The tree still holds the user's numbers: `x / 3` and `0.1 * x + 0.2 * x` are rounded only when CVXPY
compiles them. So its compiler is not used. Each atom is worked out here, on arrays of objects.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import accumulate
from math import prod
from typing import Any

import numpy as np

from certificates import InputError
from certificates.errors import quoted
from certificates.rational import ONE, ZERO, Rational

from ...building.conversion import Floats, rational
from ...building.expressions import Expression
from ..affine import Affine, combination, constant_of, total
from .piecewise import Auxiliaries

_SAME_AS = {"special_index": "index", "trace": "Trace", "conv": "convolve"}
#: Atoms that only move entries about.
_MOVING = (
    *("reshape", "transpose", "Promote", "broadcast_to", "Hstack", "Vstack", "Concatenate"),
    *("diag_vec", "diag_mat", "upper_tri", "real", "conj", "Wrap"),
)
#: The other affine atoms, each from the node and the arrays of its arguments.
_AFFINE: dict[str, Any] = {
    "AddExpression": lambda node, *arrays: _entrywise(total, arrays),
    "NegExpression": lambda node, a: -a,
    "Not": lambda node, a: 1 - a,
    "multiply": lambda node, a, b: _entrywise(_product, (a, b)),
    "MulExpression": lambda node, a, b: a @ b if a.ndim and b.ndim else a * b,
    "DivExpression": lambda node, a, b: _entrywise(_quotient, (a, b)),
    "Sum": lambda node, a: _along(total, a, node.axis),
    "cumsum": lambda node, a: _running(operator.add, a, node.axis),
    "imag": lambda node, a: np.full(a.shape, ZERO),
    "kron": lambda node, a, b: np.kron(a, b),
    "index": lambda node, a: node.numeric([a]),
    "Trace": lambda node, a: np.trace(a, axis1=-2, axis2=-1),
    "convolve": lambda node, a, b: _convolved(a.ravel(), b.ravel()),
}
#: Atoms that take auxiliary columns, unless their arguments are constant.
_PIECEWISE: dict[str, Any] = {
    "abs": lambda aux, node, a: np.frompyfunc(aux.size, 1, 1)(a),
    "maximum": lambda aux, node, *arrays: _entrywise(aux.largest, arrays),
    "minimum": lambda aux, node, *arrays: _entrywise(aux.smallest, arrays),
    "max": lambda aux, node, a: _along(aux.largest, a, node.axis),
    "min": lambda aux, node, a: _along(aux.smallest, a, node.axis),
    "cummax": lambda aux, node, a: _running(lambda *pair: aux.largest(pair), a, node.axis),
    "norm1": lambda aux, node, a: _along(lambda v: total(map(aux.size, v)), a, node.axis),
    "norm_inf": lambda aux, node, a: _along(
        lambda v: aux.largest([*v, *[-value for value in v]]), a, node.axis
    ),
    "dotsort": lambda aux, node, a, w: aux.dotsort(a.ravel().tolist(), w.ravel().tolist()),
    "And": lambda aux, node, *arrays: _entrywise(aux.all_of, arrays),
    "Or": lambda aux, node, *arrays: _entrywise(aux.any_of, arrays),
    "Xor": lambda aux, node, *arrays: _entrywise(aux.parity, arrays),
}
#: Nonlinear atoms whose value is rational if their arguments are constant.
_RATIONAL: dict[str, Any] = {
    "Prod": lambda node, a: _along(prod, a, node.axis),
    "QuadForm": lambda node, a, matrix: a.ravel() @ matrix.reshape(a.size, a.size) @ a.ravel(),
    "quad_over_lin": lambda node, a, b: _along(
        lambda v: _quotient([total(e * e for e in v), b.item()]), a, getattr(node, "axis", None)
    ),
}
_RELATIONS = {"Inequality": "<=", "NonPos": "<=", "NonNeg": ">=", "Equality": "=", "Zero": "="}


class NonlinearError(Exception):
    """Names a part that is neither affine nor piecewise linear. The caller says where it is."""


class Evaluator:
    """Works out the expressions of one problem. One that is used twice is worked out once."""

    def __init__(self, floats: Floats, auxiliaries: Auxiliaries) -> None:
        self._floats, self._auxiliaries = floats, auxiliaries
        self._known: dict[int, tuple[Any, Any]] = {}  # keeping the node keeps its id its own
        self.variables: dict[int, Any] = {}  #: the array of each, by CVXPY's id

    def array(self, node: Any) -> Any:
        """The entries of an expression, in its shape."""
        if id(node) not in self._known:
            entries = np.asarray(self._worked_out(node), dtype=object)
            self._known[id(node)] = node, entries.reshape(node.shape)
        return self._known[id(node)][1]

    def rows(self, constraint: Any, name: str) -> tuple[Any, str]:
        """A constraint as an array of functions, and the relation of each to 0."""
        kind = type(constraint).__name__
        if kind == "FiniteSet":
            choices, member = self.array(constraint.vec).ravel().tolist(), self._auxiliaries.member
            return _entrywise(
                lambda v: v[0] - member(choices, v[0]), [self.array(constraint.expre)]
            ), "="
        if kind not in _RELATIONS:
            raise NonlinearError(f"the {kind} constraint {quoted(name)}")
        return self.array(constraint.expr), _RELATIONS[kind]

    def numbers(self, value: Any) -> Any:
        """An array of the library's numbers, or a constant expression, made exact."""
        if hasattr(value, "parameters"):
            return self.array(value)
        dense = value.toarray() if hasattr(value, "toarray") else np.asarray(value)
        distinct, places = np.unique(dense.ravel(), return_inverse=True)
        exact = [constant_of(number, self._floats) for number in distinct.tolist()]
        return np.array(exact, dtype=object)[places].reshape(dense.shape)

    def _worked_out(self, node: Any) -> Any:
        kinds = [base.__name__ for base in type(node).__mro__]
        kind = "Wrap" if "Wrap" in kinds else _SAME_AS.get(kinds[0], kinds[0])
        if "Variable" in kinds:
            return self.variables[node.id]
        if node.is_complex():
            raise NonlinearError("complex numbers")
        if kind == "indicator":
            for constraint in node.args:
                functions, relation = self.rows(constraint, str(constraint))
                self._auxiliaries.rows += [(function, relation) for function in functions.flat]
            return ZERO
        if kind == "MulExpression" and all(arg.ndim in (1, 2) for arg in node.args):
            return self._matrix_product(*node.args)
        if "Atom" in kinds and not any(arg.is_complex() for arg in node.args):
            arrays = [self.array(arg) for arg in node.args]
            if (found := self._applied(kind, node, arrays)) is not None:
                return found
        if node.variables():
            raise NonlinearError(f"the function {kind}")
        return self.numbers(_value(node))  # a leaf, or a constant such as sqrt(2)

    def _applied(self, kind: str, node: Any, arrays: list[Any]) -> Any:
        """An atom of these arguments, or None if there is no exact rule for it."""
        if kind in _MOVING:
            return _moved(node, arrays)
        if kind in _AFFINE:
            try:
                return _AFFINE[kind](node, *arrays)
            except InputError:  # which `Expression` raises for a product
                raise NonlinearError("a product of variables") from None
        varies = any(isinstance(entry, Expression) for a in arrays for entry in a.flat)
        if varies and not node.variables():  # an infinite constant
            return None
        if kind in _PIECEWISE:
            return _PIECEWISE[kind](self._auxiliaries, node, *arrays)
        if kind == "sum_largest":
            k, axis = rational(node.k, self._floats), getattr(node, "axis", None)
            return _along(lambda values: self._auxiliaries.sum_largest(values, k), arrays[0], axis)
        if kind.lower().startswith("power") and (p := float(_value(node.p))).is_integer():
            if p in (0, 1):
                return arrays[0] if p else np.full(node.shape, ONE)
            return arrays[0] ** int(p) if not varies and (p > 0 or all(arrays[0].flat)) else None
        return _RATIONAL[kind](node, *arrays) if kind in _RATIONAL and not varies else None

    def _matrix_product(self, left: Any, right: Any) -> Any:
        """left @ right, in time that goes with the nonzeros."""
        by_row: dict[int, list[tuple[int, Affine]]] = {}
        for k, j, entry in self._nonzeros(right, (-1, 1)):
            by_row.setdefault(k, []).append((j, entry))
        pairs: dict[tuple[int, int], list[tuple[Rational, Affine]]] = {}
        for i, k, entry in self._nonzeros(left, (1, -1)):
            for j, other in by_row.get(k, ()):
                pairs.setdefault((i, j), []).append(_factor_first(entry, other))
        height = left.shape[0] if left.ndim == 2 else 1
        product = np.full((height, right.shape[1] if right.ndim == 2 else 1), ZERO)
        for place, summands in pairs.items():
            product[place] = combination(summands)
        return product

    def _nonzeros(self, node: Any, as_matrix: tuple[int, int]) -> Iterator[tuple[int, int, Affine]]:
        """The row, column and value of each. A sparse matrix is not made dense for this."""
        kind = type(node).__name__
        if kind == "transpose" and node.ndim == 2 and not getattr(node, "axes", None):
            return ((j, i, entry) for i, j, entry in self._nonzeros(node.args[0], as_matrix))
        if kind == "Constant" and node.ndim == 2 and hasattr(node.value, "tocoo"):
            stored = node.value.tocoo()
            rows, columns, entries = stored.row, stored.col, self.numbers(stored.data)
        else:
            matrix = self.array(node) if node.ndim == 2 else self.array(node).reshape(as_matrix)
            rows, columns = np.nonzero(matrix)
            entries = matrix[rows, columns]
        return zip(rows.tolist(), columns.tolist(), entries.tolist(), strict=True)


def _value(constant: Any) -> Any:
    """CVXPY's own value of a constant."""
    for parameter in constant.parameters():
        if getattr(parameter, "sparse_idx", None) and parameter is constant:
            with suppress(AttributeError, TypeError, ValueError):  # it has no value
                return parameter.value_sparse.toarray()
        if parameter.value is None:
            raise InputError(f"the parameter {quoted(parameter.name())} has no value")
    return constant.value


def _moved(node: Any, arrays: Sequence[Any]) -> Any:
    """CVXPY moves the entries' positions, from 1, and so tells where each entry goes."""
    starts = accumulate((a.size for a in arrays), initial=1)
    positions = [
        np.arange(k, k + a.size, dtype=float).reshape(a.shape)
        for k, a in zip(starts, arrays, strict=False)
    ]
    entries = np.concatenate([[ZERO], *(a.ravel() for a in arrays)])
    return entries[np.asarray(node.numeric(positions)).astype(int)]


def _entrywise(function: Callable[[Sequence[Affine]], Affine], arrays: Sequence[Any]) -> Any:
    shape = np.broadcast_shapes(*{a.shape for a in arrays})
    flat = [(a if a.shape == shape else np.broadcast_to(a, shape)).ravel() for a in arrays]
    return np.array([function(v) for v in zip(*flat, strict=True)], dtype=object).reshape(shape)


def _along(function: Callable[[Any], Any], array: Any, axis: Any) -> Any:
    """A function of the entries along some axes, or of all if `axis` is None."""
    axes = np.atleast_1d(range(array.ndim) if axis is None else axis).tolist()
    moved = np.moveaxis(array, axes, range(-len(axes), 0))
    kept = moved.shape[: array.ndim - len(axes)]
    return [function(moved[(*index, ...)].ravel().tolist()) for index in np.ndindex(*kept)]


def _running(step: Callable[[Any, Any], Any], array: Any, axis: int | None) -> Any:
    flat = axis is None or not array.ndim
    return np.frompyfunc(step, 2, 1).accumulate(
        array.ravel() if flat else array, 0 if flat else axis
    )


def _factor_first(a: Affine, b: Affine) -> tuple[Rational, Affine]:
    if not isinstance(a, Expression):
        return a, b
    if isinstance(b, Expression):
        raise NonlinearError("a product of variables")
    return b, a


def _product(pair: Sequence[Affine]) -> Affine:
    return combination([_factor_first(*pair)])


def _quotient(pair: Sequence[Affine]) -> Affine:
    if isinstance(pair[1], Expression):
        raise NonlinearError("a division by a variable")
    if not pair[1]:
        raise NonlinearError("a division by zero")
    return pair[0] / pair[1]


def _convolved(a: Any, b: Any) -> Any:
    result = np.full(a.size + b.size - 1, ZERO)
    for k in range(a.size):
        result[k : k + b.size] += a[k : k + 1] * b
    return result
