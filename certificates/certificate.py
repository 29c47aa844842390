"""The certificate and its JSON. docs/certificate.md is the specification."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

from .errors import InputError
from .model import Model, Sense
from .rational import Rational, exact
from .vector import Vector, compact_digits

if TYPE_CHECKING:
    from .integer import Proof

FORMAT, VERSION = "exactlp-certificate", 1
COMPACT_VERSION = 2  #: the same claims, with a shorter way to write long numbers
NUMBERS = ("objective", "bound", "ratio", "alpha", "beta")
VECTORS = ("primal", "dual", "farkas", "ray")
INTEGER = "integer-"  #: in a file, how the status of a claim about the integer program begins


class Status(StrEnum):
    """What is claimed of a model. Each member equals its string.

    >>> Status.OPTIMAL == "optimal"
    True
    """

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    BOUND = "bound"
    APPROXIMATION = "approximation"
    ANSWER = "answer"  #: a solver's own point is nearly feasible, and no point beats a bound
    LIMIT = "limit"  #: a search stopped early and claims nothing; no certificate has this status

    def __repr__(self) -> str:
        return repr(self.value)


#: For each status that a file may have, the sets of keys that make up a certificate.
SHAPES: Mapping[str, tuple[tuple[str, ...], ...]] = {
    Status.OPTIMAL: (("objective", "primal", "dual"),),
    Status.INFEASIBLE: (("farkas",), ("crossed",)),
    Status.UNBOUNDED: (("primal", "ray"),),
    Status.BOUND: (("bound", "dual"), ("bound", "dual", "objective", "primal")),
    Status.APPROXIMATION: (
        ("objective", "bound", "ratio", "primal", "dual"),
        ("objective", "bound", "ratio", "primal", "dual", "alpha", "beta"),
    ),
    Status.ANSWER: (("objective", "primal"), ("objective", "primal", "bound", "proof")),
    INTEGER + Status.OPTIMAL: (("objective", "primal", "proof"),),
    INTEGER + Status.INFEASIBLE: (("proof",),),
    INTEGER + Status.UNBOUNDED: (("primal", "ray"),),
    INTEGER + Status.BOUND: (("bound", "proof"), ("bound", "proof", "objective", "primal")),
}


@dataclass(frozen=True)
class Options:
    """How the model was read when a certificate was made. Recorded only to explain a mismatch.

    >>> from certificates import read
    >>> Options.of(read("examples/crates.lp", relax=True)).relax
    True
    """

    relax: bool = False
    sense: Sense | None = None
    floats: str = "decimal"
    widen: Rational | None = None

    @classmethod
    def of(cls, model: Model) -> Options:
        """The options that this model was read with."""
        sense = model.source.sense if model.source else None
        return cls(model.relaxed, sense, model.floats, model.widen)

    def to_dict(self) -> dict[str, object]:
        """Plain data for JSON. `floats` and `widen` are there only when they were asked for."""
        data: dict[str, object] = {"relax": self.relax, "sense": self.sense}
        if self.floats != "decimal":
            data["floats"] = self.floats
        if self.widen:
            data["widen"] = exact(self.widen)
        return data


@dataclass(frozen=True)
class Certificate:
    """A claim about a model with its proof. It means nothing until `check` has accepted it.

    If `integer` is set, the claim is about the integer program, and `proof` holds the steps of its
    tree in place of `dual` or `farkas`. An `answer` never sets it: that claim is about the model
    as it is read, integer or not.

    >>> claim = Certificate(Status.INFEASIBLE, farkas={"low": Rational(1), "high": Rational(-1)})
    >>> claim.to_dict()["farkas"]
    {'low': '1', 'high': '-1'}
    """

    status: Status
    objective: Rational | None = None
    primal: Mapping[str, Rational] | None = None
    dual: Mapping[str, Rational] | None = None
    farkas: Mapping[str, Rational] | None = None
    crossed: tuple[str, str] | None = None  #: "row" or "column", and its name
    ray: Mapping[str, Rational] | None = None
    bound: Rational | None = None
    ratio: Rational | None = None
    alpha: Rational | None = None
    beta: Rational | None = None
    options: Options | None = None
    proof: Proof | None = None
    integer: bool = False

    def __post_init__(self) -> None:
        if self.status not in tuple(Status) or self.kind not in SHAPES:
            raise InputError(f"no certificate has the status {self.kind!r}")
        object.__setattr__(self, "status", Status(self.status))
        parts = (*NUMBERS, *VECTORS, "crossed", "proof")
        given = {key for key in parts if getattr(self, key) is not None}
        if all(given != set(shape) for shape in SHAPES[self.kind]):
            shapes = " or ".join(f"({', '.join(shape)})" for shape in SHAPES[self.kind])
            raise InputError(
                f"a certificate with the status {self.kind} needs {shapes}, "
                f"but this one has ({', '.join(sorted(given))})"
            )
        if self.crossed is not None and self.crossed[0] not in ("row", "column"):
            raise InputError('"crossed" must name one "row" or one "column"')
        try:  # a float has no numerator, so none gets past this
            for key in given.intersection(VECTORS):
                object.__setattr__(self, key, Vector.of(getattr(self, key)))
            for key in given.intersection(NUMBERS):
                value = getattr(self, key)
                object.__setattr__(self, key, Rational(value.numerator, value.denominator))
        except AttributeError:
            raise InputError(f"{key} must be exact: integers or rationals") from None

    @property
    def kind(self) -> str:
        """The status as a file gives it, such as `optimal` or `integer-optimal`."""
        return f"{INTEGER if self.integer else ''}{self.status}"

    @property
    def vectors(self) -> list[Vector]:
        """Those of `primal`, `dual`, `farkas` and `ray` that it has."""
        return [vector for key in VECTORS if (vector := getattr(self, key)) is not None]

    def _members(self, version: int = VERSION) -> Iterator[tuple[str, object]]:
        yield from (("format", FORMAT), ("version", version), ("status", self.kind))
        if self.options is not None:
            yield "options", self.options.to_dict()
        if self.crossed is not None:
            yield "crossed", dict([self.crossed])
        for key in (*NUMBERS, *VECTORS):
            if (value := getattr(self, key)) is not None:
                yield key, exact(value) if key in NUMBERS else value
        if self.proof is not None:
            yield from (("columns", list(self.proof.columns)), ("rows", list(self.proof.rows)))

    def to_dict(self) -> dict[str, object]:
        """The certificate as the plain data of its JSON."""
        data = {k: dict(v.texts()) if isinstance(v, Vector) else v for k, v in self._members()}
        return data if self.proof is None else {**data, "proof": list(self.proof.lines())}

    def chunks(self, *, compact: bool = False) -> Iterator[str]:
        """The JSON text in pieces, with one entry of a vector or one step to a line.

        With `compact` it is version 2, which states each long denominator once.
        """
        quote = json.encoder.encode_basestring_ascii
        members = dict(self._members(COMPACT_VERSION if compact else VERSION))
        listed: dict[int, int] = {}
        if compact:
            long = (q for vector in self.vectors for _, q in vector.pairs.values() if q > 9999)
            listed = {q: position for position, q in enumerate(dict.fromkeys(long))}
            members["denominators"] = [compact_digits(q) for q in listed]
        for position, (key, value) in enumerate(members.items()):
            yield f'{"," if position else "{"}\n "{key}": '
            if isinstance(value, Vector) and value:
                separator = "{"
                for name, text in value.compact_texts(listed) if compact else value.texts():
                    yield f'{separator}\n  {quote(name)}: "{text}"'
                    separator = ","
                yield "\n }"
            else:
                yield "{}" if isinstance(value, Vector) else json.dumps(value)
        if self.proof is not None:
            yield ',\n "proof": ['
            for position, text in enumerate(self.proof.lines()):
                yield f'{"," if position else ""}\n  "{text}"'
            yield "\n ]"
        yield "\n}\n"

    def dumps(self, *, compact: bool = False) -> str:
        """The JSON text: version 1 or, with `compact`, version 2."""
        return "".join(self.chunks(compact=compact))
