"""Reading a certificate. It is hostile input: whatever the format does not allow is refused."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import limit
from .certificate import (
    COMPACT_VERSION,
    FORMAT,
    INTEGER,
    NUMBERS,
    SHAPES,
    VECTORS,
    VERSION,
    Certificate,
    Options,
    Status,
)
from .errors import InputError, quoted, suggestion
from .formats.jsontext import JsonNumber, line_of, parse_json
from .rational import ZERO, Rational, from_digits
from .textfile import PathLike, TextFile, normalised, read_text
from .vector import Vector

if TYPE_CHECKING:
    from .integer import Proof

_DECIMAL, _HEXADECIMAL = re.compile("[0-9]+"), re.compile("0x[0-9a-f]+")


def load(path: PathLike) -> Certificate:
    """Read a certificate from a JSON file, plain or packed.

    Args:
        path: The file, which may be packed with gzip, bzip2 or xz.

    Returns:
        The certificate, which has not been checked yet.

    >>> load("examples/diet.cert.json").status
    'optimal'
    """
    from .integer.sieve import Sieve

    sieve = Sieve()
    file = read_text(path, sieve)
    try:
        certificate = _Loader(file, sieve.proof).certificate(parse_json(file))
    except InputError as error:
        line = sieve.line(error.line)
        raise InputError(error.cause, error.file, line, error.text, error.column) from None
    if certificate.proof is not None and sieve.fault is not None:
        raise InputError(sieve.fault.cause, file.name, sieve.fault.line)
    return certificate


def loads(source: str | Mapping[str, object]) -> Certificate:
    """Read a certificate from JSON text, or from the plain data of that text.

    Args:
        source: The text, or what `json.loads` makes of it.

    Returns:
        The certificate, which has not been checked yet.

    >>> loads('''{"format": "exactlp-certificate", "version": 1,
    ...           "status": "infeasible", "crossed": {"column": "x"}}''').crossed
    ('column', 'x')
    """
    file = TextFile("<certificate>", normalised(source) if isinstance(source, str) else "")
    data = parse_json(file) if isinstance(source, str) else source
    return _Loader(file).certificate(data)


class _Loader:
    def __init__(self, file: TextFile, begun: Proof | None = None) -> None:
        self.file = file
        self.begun = begun  #: with the steps that were taken out of the text as it was read
        self.compact = False
        self.denominators: dict[str, int] = {}  #: by their text, so that each is converted once

    def error(self, cause: str, key: str) -> InputError:
        line = line_of(self.file, json.dumps(key)) or line_of(self.file, f'"{key}"')
        return InputError(cause, self.file.name, line or (1 if self.file.text else None))

    def certificate(self, data: object) -> Certificate:
        if not isinstance(data, Mapping) or data.get("format") != FORMAT:
            raise self.error(f'this is not a certificate: "format" must be "{FORMAT}"', "format")
        self.version(data)
        status = data.get("status")
        if not isinstance(status, str) or status not in SHAPES:
            hint = suggestion(status, SHAPES) if isinstance(status, str) else ""
            raise self.error(f'"status" must be one of {", ".join(SHAPES)}{hint}', "status")
        parts: dict[str, Any] = {}
        for key in dict.fromkeys(key for shape in SHAPES[status] for key in shape if key in data):
            if key in NUMBERS:
                parts[key] = Rational(*self.pair(data[key], key))
            elif key in VECTORS:
                parts[key] = self.vector(data[key], key)
            elif key == "proof":
                parts[key] = self.proof(data)
            else:
                parts[key] = self.crossed(data[key])
        parts.update(options=self.options(data.get("options")), integer=status.startswith(INTEGER))
        try:
            return Certificate(Status(status.removeprefix(INTEGER)), **parts)
        except InputError as error:
            raise self.error(error.cause, "status") from None

    def version(self, data: Mapping[str, object]) -> None:
        given = data.get("version")
        number = JsonNumber(str(given)) if type(given) is int else given
        self.compact = number == JsonNumber(str(COMPACT_VERSION))
        if self.compact:
            for position, text in enumerate(self.texts(data, "denominators")):
                self.denominators[f"#{position}"] = self.natural(text, "denominators")
        elif number != JsonNumber(str(VERSION)):
            cause = f'"version" must be the number {VERSION} or {COMPACT_VERSION}'
            raise self.error(f"{cause}; a later one needs a later exactlp", "version")

    def pair(self, text: object, key: str) -> tuple[int, int]:
        top, slash, bottom = (text if isinstance(text, str) else "").partition("/")
        p = -self.natural(top[1:], key) if top.startswith("-") else self.natural(top, key)
        if not slash:
            return p, 1
        if (q := self.denominators.get(bottom)) is None:
            if self.compact and bottom.startswith("#"):
                raise self.error(f'the denominator of {quoted(key)} is not in "denominators"', key)
            q = self.denominators[bottom] = self.natural(bottom, key)
        if not q:
            raise self.error(f"the denominator of {quoted(key)} is zero", key)
        return p, q

    def natural(self, text: str, key: str) -> int:
        hexadecimal = self.compact and _HEXADECIMAL.fullmatch(text)
        if not hexadecimal and not _DECIMAL.fullmatch(text):
            raise self.error(f'{quoted(key)} must be a string "p" or "p/q" of ASCII digits', key)
        if len(text) > limit.current("digits"):
            raise self.error(limit.exceeded("digits", f"the length of {quoted(key)}"), key)
        return Rational(int(text, 16)).numerator if hexadecimal else from_digits(text)

    def vector(self, data: object, key: str) -> Vector:
        if not isinstance(data, Mapping) or not all(isinstance(name, str) for name in data):
            raise self.error(f'"{key}" must map names to numbers', key)
        return Vector({name: self.pair(text, name) for name, text in data.items()})

    def proof(self, data: Mapping[str, object]) -> Proof:
        from .integer import Proof

        proof = self.begun or Proof((), ())
        proof.columns, proof.rows = (tuple(self.texts(data, key)) for key in ("columns", "rows"))
        proof.origin = self.file.name
        for text in self.texts(data, "proof"):
            try:
                proof.add_line(text)
            except InputError as error:
                raise self.error(error.cause, text) from None
        return proof

    def texts(self, data: Mapping[str, object], key: str) -> list[str]:
        found = data.get(key)
        if not isinstance(found, list) or not all(isinstance(text, str) for text in found):
            raise self.error(f'"{key}" must be a list of strings', key)
        if key in ("columns", "rows") and len(set(found)) < len(found):
            raise self.error(f'"{key}" has a name twice', key)
        return found

    def crossed(self, data: object) -> tuple[str, str]:
        kinds = [kind for kind in ("row", "column") if isinstance(data, Mapping) and kind in data]
        if not isinstance(data, Mapping) or len(kinds) != 1 or not isinstance(data[kinds[0]], str):
            raise self.error('"crossed" must name one "row" or one "column"', "crossed")
        return kinds[0], data[kinds[0]]

    def options(self, data: object) -> Options | None:
        """Options prove nothing, so one that we cannot read counts as a key that we do not know."""
        if not isinstance(data, Mapping):
            return None
        sense = data.get("sense") if data.get("sense") in ("min", "max") else None
        floats = "simplest" if data.get("floats") == "simplest" else "decimal"
        try:
            widen = Rational(*self.pair(data["widen"], "widen"))
        except (KeyError, InputError):
            widen = ZERO
        return Options(data.get("relax") is True, sense, floats, widen if widen > 0 else None)
