"""A second proof of a claim, for a format that has no rule for symmetry or dominated columns."""

from __future__ import annotations

from dataclasses import replace

from certificates import Certificate, InputError, Model, Status
from certificates.checker import Prover

from ..watch import Watch
from .entry import search
from .parameters import Parameters

_SECONDS = 60  # for the bound of a search that was stopped, which another may never reach


def proved_again(
    model: Model, certificate: Certificate, time_limit: float | None = None
) -> tuple[Certificate, bool]:
    """A valid certificate with another proof, and whether time ran out and left it weaker."""
    claimed = certificate.objective if certificate.bound is None else certificate.bound
    if time_limit is None and certificate.status in (Status.BOUND, Status.ANSWER):
        time_limit = _SECONDS
    prover, plain, start = Prover(model), Parameters().keeping_all_points(), certificate.primal
    if model.relaxed:
        model = replace(model, integers=frozenset(), relaxed=False)
    watch = Watch(time_limit)
    result = search(model, watch, start=start, target=claimed, parameters=plain, prover=prover)
    if result.interrupted:
        raise KeyboardInterrupt
    if result.certificate is None:
        raise InputError(
            "VIPR has no rule for symmetry or for dominated columns, and a search without them "
            "proved nothing in time; write the certificate to a .json or a .lean file instead"
        )
    bound = prover.tree.bound
    if bound is not None and (claimed is None or model.sign * (bound - claimed) < 0):
        return result.certificate, True
    return replace(certificate, proof=prover.proof), False
