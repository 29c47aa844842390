"""Work in other processes: children of this one, or those of a Dask cluster.

A public function or a command says with `using` how many jobs it may have. The integer search and
the check then find them with `current_team`. One job imports none of the machinery.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any

import certificates
from certificates import Certificate, InputError, Model, Verdict
from certificates.textfile import PathLike

if TYPE_CHECKING:
    from .team import Team

__all__ = ["check", "cores", "current_team", "joined", "require_jobs", "using"]

_team: ContextVar[Team | None] = ContextVar("team", default=None)


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def require_jobs(jobs: object) -> None:
    """Refuse what is neither a number of jobs nor None."""
    if jobs is not None and (not isinstance(jobs, int) or jobs < 1):
        raise InputError(f"the number of jobs must be a whole number from 1, not {jobs!r}")


def current_team() -> Team | None:
    """The team of this thread's innermost `using`, or None for one job."""
    team = _team.get()
    return team if team is not None and team.jobs > 1 else None


def check(
    model: Model,
    certificate: Certificate | Mapping[str, object] | PathLike,
    tolerance: object = None,
) -> Verdict:
    """`certificates.check`, on the jobs that there are."""
    if (team := current_team()) is None:
        return certificates.check(model, certificate, tolerance=tolerance)
    from .checking import check_in_parts

    if isinstance(certificate, Mapping):
        certificate = certificates.loads(certificate)
    elif not isinstance(certificate, Certificate):
        certificate = certificates.load(certificate)
    return check_in_parts(model, certificate, team, tolerance)


def _warn(texts: Sequence[str]) -> None:
    for text in texts:
        warnings.warn(text, RuntimeWarning, stacklevel=5)


@contextmanager
def joined(team: Team) -> Iterator[None]:
    """Make a team the current one for a block, and then close it."""
    token = _team.set(team)
    try:
        yield
    finally:
        _team.reset(token)
        team.close()


@contextmanager
def using(
    jobs: int | None, scheduler: Any = None, warn: Callable[[Sequence[str]], None] = _warn
) -> Iterator[None]:
    """Let the work in a block have so many jobs. However it ends, the workers have ended too."""
    require_jobs(jobs)
    if jobs in (None, 1) and scheduler is None:
        yield
        return
    from .team import Team

    with joined(team := Team(jobs, scheduler, most_local=cores())):
        yield
    if team.failure is not None:
        warn([f"{team.failure}; this process took over the work, and the result is not affected"])
