"""A certificate as a file: JSON, or an export for another checker."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from itertools import chain
from math import log10

from certificates import Certificate, InputError, Model, Status, check, load
from certificates.errors import printable
from certificates.textfile import PathLike

from ..building.implication import Implication
from ..text import hooks
from ..text.files import plain_suffix, write_whole

_EXPORTS = {".vipr": "VIPR", ".lean": "Lean"}
_SEARCHED_AGAIN = (
    "VIPR has no rule for symmetry or for dominated columns: "
    "the file has another proof, from a second search without them"
)


def save(
    certificate: Certificate, path: PathLike, *, compact: bool | None = None, huge: float = 50e6
) -> None:
    """Write a certificate as JSON. It is written whole or not at all.

    Args:
        certificate: The certificate.
        path: The file. A name that ends in `.gz`, `.bz2` or `.xz` packs it.
        compact: True writes version 2 of the format, in which long numbers take less than half the
            room, and False version 1. By default only a huge file is compact.
        huge: The digits in the vectors from which a file is huge.

    >>> import exactlp
    >>> result = exactlp.solve("examples/diet.lp")
    >>> save(result.certificate, "diet.json.gz")
    >>> exactlp.load("diet.json.gz") == result.certificate
    True
    """
    if kind := _EXPORTS.get(plain_suffix(path)):
        raise InputError(f"a {kind} file holds the model too; use Result.save", os.fspath(path))
    if compact is None:
        pairs = (pair for vector in certificate.vectors for pair in vector.pairs.values())
        compact = sum(p.bit_length() + q.bit_length() for p, q in pairs) * log10(2) > huge
    write_whole(path, certificate.chunks(compact=compact))


def save_proof(
    model: Model,
    certificate: Certificate,
    path: PathLike,
    *,
    compact: bool | None = None,
    implication: Implication | None = None,
    stopped: bool = False,
    time_limit: float | None = None,
) -> list[str]:
    """Save a checked certificate, or export it to VIPR or Lean. Returns warnings.

    What a stopped run has proved does not replace a certificate that proves more of the model.
    `time_limit` is for the second search that VIPR may need.
    """
    suffix, name = plain_suffix(path), os.fspath(path)
    replaces = os.path.isfile(name) and (stopped or certificate.kind == "integer-bound")
    if suffix not in _EXPORTS:
        if replaces and proves_more(name, model, certificate):
            return [f"{name} is kept as it was, since it proves more than this stopped run does"]
        save(certificate, path, compact=compact)
        return []
    if compact:
        cause = f"only a JSON certificate can be compact, not a {_EXPORTS[suffix]} file"
        raise InputError(cause, os.fspath(path))
    lines, caveats = export(suffix[1:], model, certificate, implication, time_limit)
    write_whole(path, lines)
    return caveats + [f"{name} was replaced, and now has the proof of a stopped run"] * replaces


def proves_more(path: str, model: Model, new: Certificate) -> bool:
    """Whether a file settles the model, or has the same point with a stronger bound."""
    try:
        old = load(path)
        if old.status not in (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED):
            if old.kind != new.kind or old.primal != new.primal or old.bound is None:
                return False
            if new.bound is not None and model.sign * (old.bound - new.bound) <= 0:
                return False
        return check(model, old).valid
    except InputError:
        return False


def export(
    format: str,
    model: Model,
    certificate: Certificate,
    implication: Implication | None = None,
    time_limit: float | None = None,
) -> tuple[Iterable[str], list[str]]:
    """The "vipr" or "lean" file for a checked certificate, in pieces, and warnings about it."""
    model.require_only({"integers"}, f"the export to {_EXPORTS['.' + format]}")
    if format == "lean":
        from . import lean

        lines, cost = lean.export(model, certificate, implication)
        return lines, cost.caveats()
    from . import vipr

    asked = [] if implication is None else [f"% Note: {printable(implication.sentence)}.\n"]
    again = []
    if certificate.proof is not None and certificate.proof.count("mirror", "dominated"):
        certificate, is_weaker = hooks.found("proved_plainly")(model, certificate, time_limit)
        again = [
            _SEARCHED_AGAIN + ", which ran out of time and proves only a weaker bound" * is_weaker
        ]
    body = vipr.lines(model, certificate)
    notes = [f"% Note: {note}.\n" for note in again]
    return chain(asked, notes, body), [*again, *vipr.caveats(model, certificate)]


def alert(format: str, caveats: list[str]) -> None:
    """Give a Python caller the warnings about a file. A VIPR file holds its own caveats."""
    for caveat in caveats if format != "vipr" else ():
        warnings.warn(caveat, stacklevel=3)
