"""`explain`: solve, and then find the reasons that suit the status."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from certificates import InputError, Model, Status
from certificates.errors import quoted, suggestion

from ..lp.entry import checked
from ..result import Result
from ..solver import cautioned, solve_model
from ..watch import LimitReached, Watch
from .findings import Explanation
from .ranging import rangings
from .rays import runaway
from .subsystem import Subsystem, subsystems


def explain(known: Result, only: Iterable[str] | None, watch: Watch) -> Explanation:
    """The best explanation that there is time for."""
    best = Explanation(known)
    with suppress(LimitReached):
        for best in explanations(known, only, watch):  # noqa: B007 - the last one counts
            pass
    return best


def explanations(known: Result, only: Iterable[str] | None, watch: Watch) -> Iterator[Explanation]:
    """Ever better explanations, so that a caller who is stopped at any moment has the latest.

    The last may still grow until the iterator ends. `known` need have no certificate.
    """
    model = known.model
    model.require_only({"integers"}, "an explanation")
    wanted = _positions(model, only)
    if only is not None and known.integer:
        raise InputError(
            "ranging has no meaning for an integer model, which has no optimal basis; "
            "for the ranges of its relaxation, give --relax (relax=True in Python)"
        )
    lacks_basis = known.status == Status.OPTIMAL and known.places is None and not known.integer
    result = (
        solve_model(model, watch) if lacks_basis or not known.settled else cautioned(known, watch)
    )
    yield Explanation(result)
    if result.status == Status.INFEASIBLE:
        for iis in _subsystems(result, watch):
            yield Explanation(result, iis=iis)
    elif result.status == Status.UNBOUNDED:
        sparse = checked(model, runaway(model, result.proof, watch))
        yield Explanation(replace(result, certificate=sparse.certificate, verdict=sparse.verdict))
    elif not result.integer:
        for ranging in rangings(model, result.proof, result.places or (), wanted, watch):
            yield Explanation(result, ranging=ranging)


def _subsystems(result: Result, watch: Watch) -> Iterator[Subsystem]:
    if not result.integer:
        return subsystems(result.model, result.proof, watch)
    from .integer import integer_subsystems

    return integer_subsystems(result.model, result.proof, watch)


def _positions(model: Model, only: Iterable[str] | None) -> list[int]:
    names = model.column_names + model.row_names
    if only is None:
        return list(range(len(names)))
    chosen = dict.fromkeys([only] if isinstance(only, str) else only)
    for name in chosen:
        if name not in model.column_index and name not in model.row_index:
            hint = suggestion(str(name), names)
            raise InputError(f"the model has no row or column {quoted(str(name))}{hint}")
    return [k for k, name in enumerate(names) if name in chosen]
