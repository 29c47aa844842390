"""A second proof of a claim, for a format that has no rule for symmetry or dominated columns."""

from __future__ import annotations

from dataclasses import replace

from certificates import Certificate, Model
from certificates.checker import Prover

from ..watch import Watch
from .entry import search
from .parameters import Parameters

WITHOUT_LOSS = frozenset({"symmetry", "dominated"})  #: the parts of the search that lose points


def proved_again(model: Model, certificate: Certificate) -> Certificate:
    """A valid certificate with another proof, from a search that may take far longer."""
    claimed = certificate.objective if certificate.bound is None else certificate.bound
    prover, plain = Prover(model), Parameters(off=WITHOUT_LOSS)
    if model.relaxed:
        model = replace(model, integers=frozenset(), relaxed=False)
    start = certificate.primal
    result = search(model, Watch(), start=start, target=claimed, parameters=plain, prover=prover)
    if result.interrupted:
        raise KeyboardInterrupt
    bound, sign = prover.tree.bound, model.sign
    falls_short = bound is not None and (claimed is None or sign * (bound - claimed) < 0)
    if falls_short or not prover.tree.complete:
        raise RuntimeError("a bug in exactlp: a second search does not reach the first one's bound")
    return replace(certificate, proof=prover.proof)
