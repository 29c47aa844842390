"""One job, from the bytes of its files to a checked certificate, and the process that does jobs.

The process reads pickled jobs from standard input. When it begins one, it writes the seconds that
it may take. It writes them again if they change, and then the reply. It ends as soon as its input
does, so it never outlives whoever started it.
"""

from __future__ import annotations

import gc
import os
import pickle
import shutil
import signal
import sys
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from queue import SimpleQueue
from typing import Any, NoReturn

from certificates import InputError, Model, check, limits, load
from certificates.rational import ONE, ZERO, Rational
from certificates.readings import flags

from ..building.readings import Reading
from ..inputs import answers_of
from ..lp.entry import Method
from ..result import Result, is_integer
from ..solver import solve_model
from ..watch import LimitReached, Watch
from .records import Record

# At its limit an integer search still has to close its proof and write it, which takes longer the
# longer it has run.
_CLOSING_SECONDS, _CLOSING_SHARE = 10, 0.5


@dataclass(frozen=True)
class Settings:
    """What is the same for every job of a batch."""

    batch: str  #: tells this batch's processes from those of another on the same executor
    limits: Mapping[str, int]  #: on input. They belong to a thread, so they must be sent along.
    time_limit: float | None
    reading: Reading
    method: Method
    tolerance: Rational | None
    gap: Rational | None
    certify: bool = False  #: whether solutions are certified, and not verified


@dataclass(frozen=True, repr=False)
class Job:
    """All that a worker needs, wherever it is."""

    record: Record  #: to be filled in
    settings: Settings
    #: The path and the bytes of the "model", and of a "solution" or an earlier "certificate".
    files: Mapping[str, tuple[str, bytes]]


@dataclass(frozen=True, repr=False)
class Reply:
    """A job's record, and the text of a new certificate."""

    record: Record
    certificate: str | None = None


def serve(folder: str) -> NoReturn:
    """Be a worker, with a scratch folder. The process is ours, so its settings may change."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # what Ctrl-C means is for the caller to say
    gc.disable()
    replies, jobs = os.fdopen(os.dup(1), "wb"), SimpleQueue[Job]()
    os.dup2(2, 1)  # so that nothing that a library prints gets among the replies

    def leave() -> NoReturn:
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(sys.stdin.buffer))
        finally:
            leave()

    def send(message: Reply | float | None) -> None:
        pickle.dump(message, replies)
        replies.flush()

    threading.Thread(target=listen, name="exactlp jobs", daemon=True).start()
    try:
        while True:
            job = jobs.get()
            send(job.settings.time_limit)
            send(do(job, folder, send))
            gc.collect(0)
    finally:
        leave()


def do(job: Job, folder: str, ask_for: Callable[[float], None] = lambda _: None) -> Reply:
    """Do a job in this process. Whatever goes wrong is in the record.

    `ask_for` is told of the seconds that are needed from now on, if they outlast the time limit.
    """
    copies = {
        role: os.path.join(folder, role, os.path.basename(path))
        for role, (path, _) in job.files.items()
    }
    found: dict[str, Any] = {"warnings": job.record.warnings}
    certificate = None
    try:
        for role, copy in copies.items():
            shutil.rmtree(os.path.dirname(copy), ignore_errors=True)
            os.makedirs(os.path.dirname(copy))
            with open(copy, "wb") as stream:
                stream.write(job.files[role][1])
        with limits(**job.settings.limits):
            certificate = _answer(job.settings, copies, found, ask_for)
    except LimitReached:
        found["status"] = "limit"
    except InputError as error:
        found.update(status="error", error=str(error))
    except MemoryError:
        found.update(status="failed", error=f"{job.record.model}: out of memory")
    except Exception as error:
        found.update(status="failed", error=f"{job.record.model}: {type(error).__name__}: {error}")

    def restored(text: str) -> str:
        for role, (path, _) in job.files.items():
            text = text.replace(
                os.path.join(folder, role, ""), os.path.join(os.path.dirname(path), "")
            )
        return text

    found["warnings"] = tuple(map(restored, found["warnings"]))
    found["error"] = restored(found["error"]) if "error" in found else None
    return Reply(replace(job.record, **found), certificate)


def _answer(
    settings: Settings,
    files: Mapping[str, str],
    found: dict[str, Any],
    ask_for: Callable[[float], None],
) -> str | None:
    """Put the fields of the record in `found`, and return the certificate if it is a new one."""
    watch, gap = Watch(settings.time_limit), settings.gap or ZERO
    watch.phase("reading")
    model = settings.reading.read(files["model"])
    found.update(relaxed=model.relaxed, integer=is_integer(model), widen=model.widen)
    found.update(flags=tuple(flags(model)), warnings=found["warnings"] + model.warnings)
    if is_integer(model) and (left := watch.remaining()) is not None:
        ask_for(left * (1 + _CLOSING_SHARE) + _CLOSING_SECONDS)
    if settings.certify and "solution" in files:
        return _certified(model, files, settings, watch, found)
    earlier = None if "solution" in files else _earlier(model, files, found)
    if "solution" in files:
        result = _judged(model, files["solution"], settings, watch, found)
        earlier = None if result.settled else _earlier(model, files, found)
    elif earlier is not None and (earlier.settled or earlier.is_within(gap)):
        result = earlier
    else:
        result = solve_model(model, watch, method=settings.method, gap=gap)
    if earlier is not None and not result.settled and _width(earlier) <= _width(result):
        result = earlier
    found.update({key: getattr(result, key) for key in ("objective", "bound", "gap", "pivots")})
    found.update(status=result.status.value, nodes=result.nodes, resumed=result is earlier)
    found["within_gap"] = not result.settled and result.is_within(gap)
    found["warnings"] += result.cautions
    return None if result is earlier or result.certificate is None else result.certificate.dumps()


def _judged(
    model: Model, solution: str, settings: Settings, watch: Watch, found: dict[str, Any]
) -> Result:
    from ..verification.deviations import Standard
    from ..verification.hints import WRONG_QUESTION
    from ..verification.judging import judge

    floats = settings.reading.floats
    answers = answers_of(model, solution, None, None, floats)
    judgement = judge(model, answers, Standard.of(settings.tolerance, settings.gap), watch, floats)
    found.update(verdict=judgement.verdict.value, claimed=str(judgement.claimed))
    found["unjudged"] = tuple(dict.fromkeys(judgement.unjudged))
    found["warnings"] += (WRONG_QUESTION,) * (WRONG_QUESTION in judgement.notes)
    if judgement.verdict == "refuted":
        found.update(violation=str(judgement.violations[0]), cause=judgement.cause)
        found["holds_with"] = judgement.holds_with and tuple(judgement.holds_with)
    return judgement.result


def _certified(
    model: Model, files: Mapping[str, str], settings: Settings, watch: Watch, found: dict[str, Any]
) -> str | None:
    from ..certifying.entry import Demands, certify_answer
    from ..writers.proofs import proves_more

    floats, demands = settings.reading.floats, Demands.of(settings.tolerance, settings.gap)
    answers = answers_of(model, files["solution"], None, None, floats)
    made = certify_answer(model, answers, demands, watch, floats)
    keys = "verdict", "objective", "bound", "relative_gap", "unjudged"
    found.update({key: getattr(made, key) for key in keys}, relative_violation=made.violation)
    found.update(status=made.result.status.value if made.point is None else "answer")
    found.update(violation=next(iter(made.reasons), None), nodes=made.result.nodes)
    found["warnings"] += made.cautions
    if made.certificate is None:
        return None
    earlier = files.get("certificate") if made.verdict == "limit" else None
    found["resumed"] = earlier is not None and proves_more(earlier, model, made.certificate)
    return None if found["resumed"] else made.certificate.dumps()


def _width(result: Result) -> tuple[bool, bool, Rational]:
    """Orders the results of searches that stopped early, the one that proves most first."""
    if result.settled:
        return False, False, -ONE
    size = -result.model.sign * (result.bound or ZERO) if result.gap is None else result.gap
    return result.bound is None, result.gap is None, size


def _earlier(model: Model, files: Mapping[str, str], found: dict[str, Any]) -> Result | None:
    """The result that an earlier batch has left, if it holds."""
    earlier = _checked_again(model, files["certificate"]) if "certificate" in files else None
    if isinstance(earlier, str):
        found["warnings"] += (f"{files['certificate']} does not settle this model: {earlier}",)
        return None
    return earlier


def _checked_again(model: Model, path: str) -> Result | str:
    """The result in a certificate that a solve could have left, or else what is wrong with it."""
    try:
        certificate = load(path)
        verdict = check(model, certificate)
    except InputError as error:
        return error.cause
    if not verdict.valid:
        return f"it fails on {verdict.failed[0]}"
    result = Result(model, certificate, verdict)
    return result if result.settled or verdict.integer else f"its status is only {verdict.status}"
