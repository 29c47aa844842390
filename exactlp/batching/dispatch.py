"""`batch`: read each model's files, send them to an executor, and write what comes back."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent import futures
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, get_args

from certificates import InputError, limit, readings
from certificates.answer import tolerance_of
from certificates.errors import quoted, suggestion
from certificates.model import Sense
from certificates.textfile import PathLike, read_text

from ..building.conversion import Floats
from ..building.readings import Reading
from ..lp.entry import Method
from ..solver import amount
from ..text.files import write_whole
from ..watch import Watch
from ..workers import cores, require_jobs
from ..workers.cluster import WORKER_WAIT, Cluster, client_of, on_dask
from .plan import CERTIFICATE_SUFFIX, Inputs, Item, Paths, plan
from .records import Record, Summary
from .work import Job, Reply, Settings
from .workers import dismiss, perform

# An executor does not say how much it can take, so it gets jobs until they fill this much memory.
_MOST_JOBS, _MOST_BYTES = 2_000, 2**30
_POLL_SECONDS = 1
_BROKEN = "the executor broke, so this model was sent to a local worker"
_DROPPED = futures.CancelledError("it was shut down, or lost its scheduler")


def batch(
    inputs: Inputs,
    output: PathLike,
    *,
    solutions: Paths | None = None,
    executor: futures.Executor | None = None,
    scheduler: Any = None,
    jobs: int | None = None,
    time_limit: float | None = None,
    relax: bool = False,
    sense: Sense | None = None,
    method: Method = "auto",
    tolerance: object = None,
    gap: object = None,
    floats: Floats = "decimal",
    widen: object = None,
    progress: Callable[[Record], None] | None = None,
    worker_wait: float = WORKER_WAIT,
    certify: bool = False,
) -> Summary:
    """Solve many models, or verify solutions to them, and write `output/NAME.cert.json` for each.

    A certificate that is already there is checked again, and kept if it holds. A bad file, a dead
    worker or the time limit costs only the record of that model.

    Args:
        inputs: Model files, folders of them, and pairs (model file, solution file).
        output: The folder for the certificates. It is made if need be.
        solutions: Solution files, and folders of them. Each goes to the model of the same name.
        executor: Any `concurrent.futures` executor. The default is all cores of this machine.
        scheduler: A Dask scheduler's address, or a Dask client, in the place of an executor.
        jobs: The most models at a time.
        time_limit: Seconds for each model.
        relax: As for `solve`.
        sense: As for `solve`.
        method: As for `solve`.
        tolerance: As for `verify`.
        gap: For integer models, as for `solve` or, with solutions, as for `verify`.
        floats: As for `solve`.
        widen: As for `solve`.
        progress: Called with each `Record` as soon as it is known.
        worker_wait: Seconds for which a Dask cluster may have no workers. Then the batch stops.
        certify: Certify the solutions, as `certify` does, and do not verify them.

    Returns:
        A record for each model or pair, in the order of the input.

    >>> batch(["examples/diet.lp", "examples/deit.lp"], "proofs")
    <Summary of 2 models: 1 error, 1 optimal>
    >>> batch("examples/diet.lp", "proofs")[0].resumed
    True
    """
    settings = settings_of(time_limit, method, tolerance, gap, Reading(relax, sense, floats, widen))
    settings = replace(settings, certify=certify)
    if scheduler is None and client_of(executor) is not None:
        executor, scheduler = None, executor
    items = plan(inputs, solutions)
    return run(items, output, settings, jobs, executor, scheduler, progress, worker_wait)


def settings_of(
    time_limit: float | None,
    method: Method,
    tolerance: object,
    gap: object,
    reading: Reading,
) -> Settings:
    """The settings of a new batch. A wrong one is refused here, and not once for each model."""
    Watch(time_limit)
    for kind, word, known in (("method", method, Method), ("sense", reading.sense or "min", Sense)):
        if word not in get_args(known):
            hint = suggestion(str(word), get_args(known))
            raise InputError(f"there is no {kind} {quoted(str(word))}{hint}")
    return Settings(
        os.urandom(8).hex(),
        {name: limit.current(name) for name in limit.LIMITS},
        time_limit,
        replace(reading, widen=readings.amount(reading.widen)),
        method,
        None if tolerance is None else amount(tolerance, "the tolerance"),
        None if gap is None else amount(gap, "the gap"),
    )


def make_folder(output: PathLike) -> str:
    """Make the folder for certificates, or refuse it before any work."""
    folder = os.fspath(output)
    if not folder:
        raise InputError("the folder for certificates needs a name")
    try:
        os.makedirs(folder, exist_ok=True)
    except FileExistsError:
        raise InputError("cannot hold the certificates: it is not a folder", folder) from None
    except OSError as error:
        raise InputError(f"cannot be made: {error.strerror}", folder) from None
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError("cannot be written: permission denied", folder)
    return folder


def run(
    items: Sequence[Item],
    output: PathLike,
    settings: Settings,
    jobs: int | None = None,
    executor: futures.Executor | None = None,
    scheduler: Any = None,
    progress: Callable[[Record], None] | None = None,
    worker_wait: float = WORKER_WAIT,
) -> Summary:
    """`batch` for a plan. However it ends, its processes here and on a scheduler have ended too."""
    require_jobs(jobs)
    if executor is not None and (scheduler is not None or not hasattr(executor, "submit")):
        raise InputError("give either a concurrent.futures executor or a scheduler")
    if not isinstance(worker_wait, int | float) or not worker_wait >= 0:
        raise InputError(f"the wait for workers must be a number of seconds, not {worker_wait!r}")
    if settings.certify:
        tolerance_of(settings.tolerance)
        if not any(item.solution for item in items):
            raise InputError(
                "there is nothing to certify: give the solutions too, with --solutions"
            )
    records: dict[int, Record] = {}
    with ExitStack() as stack:
        local = stack.enter_context(futures.ThreadPoolExecutor(jobs or cores(), "exactlp batch"))
        stack.callback(dismiss, settings.batch)
        if scheduler is not None:
            stop = partial(dismiss, settings.batch)
            executor = stack.enter_context(on_dask(scheduler, stop, worker_wait))
        folder = make_folder(output)
        order = list(enumerate(items))
        if jobs != 1:  # a large model that began last would keep the other workers waiting
            order.sort(key=lambda pair: -_size(pair[1].model))
        work = ((k, _job(item, folder, settings)) for k, item in order)
        width = jobs or (cores() if executor is None else None)
        replies = _replies(work, executor or local, local, width)
        for k, reply in stack.enter_context(closing(replies)):
            records[k] = _stored(reply, folder)
            if progress is not None:
                progress(records[k])
    return Summary(tuple(records[k] for k in range(len(items))))


def _size(path: str) -> int:
    return os.path.getsize(path) if os.path.isfile(path) else 0


def _job(item: Item, folder: str, settings: Settings) -> Job | Reply:
    """An item's job, or at once its reply if a file cannot be read."""
    record = Record(item.model, item.name, item.solution)
    earlier = os.path.join(folder, item.name + CERTIFICATE_SUFFIX)
    try:
        if item.error is not None:
            raise InputError(item.error)
        files = {"model": _stored_bytes(item.model)}
        if item.solution is not None:  # no certificate holds a verdict, so that is found afresh
            files["solution"] = _stored_bytes(item.solution)
        if os.path.isfile(earlier):
            files["certificate"] = _stored_bytes(earlier)
    except InputError as error:
        return Reply(replace(record, status="error", error=str(error)))
    return Job(record, settings, files)


def _stored_bytes(path: str) -> tuple[str, bytes]:
    if not os.path.exists(path):
        read_text(path)  # for its error, which suggests a file that is there
    if not os.path.isfile(path):  # a pipe could hold up the whole batch
        raise InputError("cannot be read in a batch: it is not a plain file", path)
    try:
        with open(path, "rb") as stream:
            if os.fstat(stream.fileno()).st_size > limit.current("bytes"):
                raise InputError(limit.exceeded("bytes", "the size in bytes"), path)
            return path, stream.read()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None


def _replies(
    work: Iterator[tuple[int, Job | Reply]],
    executor: futures.Executor,
    spare: futures.Executor,
    width: int | None,
) -> Generator[tuple[int, Reply], None, None]:
    """Replies as they come. What a broken executor drops, and all that is left, goes to `spare`."""
    pending: dict[futures.Future[Reply], tuple[int, Job, int]] = {}
    ready: deque[tuple[int, Reply]] = deque()
    ended, held = SimpleQueue[futures.Future[Reply]](), 0

    def submit(k: int, job: Job, to: futures.Executor) -> None:
        nonlocal held
        try:
            future = to.submit(perform, job)
        except Exception as error:
            future = futures.Future()
            future.set_exception(error)
        size = sum(len(data) for _, data in job.files.values())
        pending[future], held = (k, job, size), held + size
        future.add_done_callback(ended.put)

    try:
        while True:
            while len(pending) < (width or _MOST_JOBS) and (width or held < _MOST_BYTES):
                if (entry := next(work, None)) is None:
                    break
                if isinstance(entry[1], Reply):
                    ready.append((entry[0], entry[1]))
                else:
                    submit(entry[0], entry[1], executor)
            while ready:  # only now, so that no worker waits while a certificate is written
                yield ready.popleft()
            if not pending:
                return
            k, job, size = pending.pop(future := _next_ended(ended, executor))
            held, record = held - size, job.record
            fault = _DROPPED if future.cancelled() else future.exception()
            if fault is None:
                ready.append((k, future.result()))
            elif isinstance(fault, ImportError):  # it would fail every other model too
                raise InputError(f"the batch was stopped: {fault}")
            elif isinstance(fault, futures.BrokenExecutor) and _BROKEN not in record.warnings:
                submit(k, replace(job, record=replace(record, warnings=(_BROKEN,))), spare)
            else:
                cause = f"the executor failed: {type(fault).__name__}: {fault}".rstrip(": ")
                ready.append((k, Reply(replace(record, error=f"{record.model}: {cause}"))))
    finally:
        for future in pending:
            future.cancel()


def _next_ended(
    ended: SimpleQueue[futures.Future[Reply]], executor: futures.Executor
) -> futures.Future[Reply]:
    while True:
        try:
            return ended.get(timeout=_POLL_SECONDS)
        except Empty:
            if isinstance(executor, Cluster) and (lack := executor.lack()):
                raise InputError(
                    f"{lack}; start one and run the batch again, or wait longer with "
                    "--worker-wait S (worker_wait= in Python)"
                ) from None


def _stored(reply: Reply, folder: str) -> Record:
    record = reply.record
    path = os.path.join(folder, record.name + CERTIFICATE_SUFFIX)
    if reply.certificate is not None:
        try:
            write_whole(path, [reply.certificate])
        except InputError as error:
            bare = Record(record.model, record.name, record.solution, "error", error=str(error))
            return replace(bare, seconds=record.seconds, warnings=record.warnings)
    return replace(record, certificate=path) if reply.certificate or record.resumed else record
