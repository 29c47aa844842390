"""A Dask cluster as an executor that never waits for ever."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, contextmanager, suppress
from time import monotonic
from typing import Any

from certificates import InputError
from certificates.command import VERSION
from certificates.errors import quoted

WORKER_WAIT = 20.0  #: seconds for which a cluster may be without workers, unless the user says
_PATIENCE_SECONDS = 10


class Cluster(Executor):
    """Dask's executor, with tasks that a worker can open whether or not it has exactlp."""

    def __init__(self, client: Any, executor: Executor, worker_wait: float) -> None:
        self._client, self._executor, self._worker_wait = client, executor, worker_wait
        self._staffed = monotonic()  # when a worker was last seen

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """Run a function of ours. On a worker without our version, that raises `ImportError`."""

        # Dask hangs on a task that it cannot unpickle. It sends a nested function as code, and
        # not by name, so this one needs nothing of ours until it runs.
        def exactlp_task(version: str, call: bytes) -> Any:
            import pickle
            import socket
            from importlib import import_module

            try:
                found = import_module("exactlp").__version__
            except ImportError as error:
                lack = f"cannot import exactlp ({error})"
            else:
                if found == version:
                    function, arguments, keywords = pickle.loads(call)
                    return function(*arguments, **keywords)
                lack = f"has exactlp {found}"
            advice = f"install exactlp {version} on every worker"
            raise ImportError(f"a Dask worker on {socket.gethostname()} {lack}; {advice}")

        return self._executor.submit(exactlp_task, VERSION, pickle.dumps((fn, args, kwargs)))

    def everywhere(self, function: Callable[[], None]) -> None:
        """Run a function on each worker that can still be reached."""

        async def run() -> None:
            await self._client.run(function, on_error="ignore")

        with suppress(Exception):
            if self._client.status == "running":
                self._client.sync(run, callback_timeout=_PATIENCE_SECONDS)

    def threads(self) -> int | None:
        """How many tasks it can run at once, or None if the scheduler has gone."""
        try:
            return int(sum(self._client.nthreads(callback_timeout=_PATIENCE_SECONDS).values()))
        except Exception:
            return None

    def lack(self) -> str | None:
        """A complaint, once the cluster has been empty for too long. Call this now and then."""
        if self.threads() != 0:  # Dask cancels the tasks of a scheduler that has gone
            self._staffed = monotonic()
        elif monotonic() - self._staffed >= self._worker_wait:
            return f"the Dask cluster has had no workers for {self._worker_wait:g} s"
        return None


def client_of(executor: object) -> Any:
    """The Dask client that was given as an executor, or whose executor was. Otherwise None."""
    client = getattr(executor, "_client", executor)
    return client if hasattr(client, "get_executor") else None


@contextmanager
def on_dask(
    scheduler: Any, dismiss: Callable[[], None], worker_wait: float = WORKER_WAIT
) -> Iterator[Cluster]:
    """An executor on a scheduler: its address, or a client or its executor, which stay open.

    At the end each worker runs `dismiss`. Dask cannot stop a task that has begun, but that can stop
    the task's process.
    """
    with ExitStack() as stack:
        if (client := client_of(scheduler)) is None:
            client = scheduler = _connect(scheduler)
            stack.callback(client.close, _PATIENCE_SECONDS)
        executor = client.get_executor(pure=False) if scheduler is client else scheduler
        cluster = Cluster(client, executor, worker_wait)
        try:
            yield cluster
        finally:
            with suppress(Exception):
                if client.status == "running" and executor is not scheduler:
                    executor.shutdown(wait=False)
            cluster.everywhere(dismiss)


def _connect(address: object) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'a scheduler needs Dask: install the extra with pip install ".[dask]" '
            "in exactlp's folder, or run pip install distributed"
        ) from None
    if not isinstance(address, str) or not address.strip():
        raise InputError(f"a scheduler's address looks like tcp://HOST:8786, not {address!r}")
    try:
        return Client(address.strip(), timeout=_PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {quoted(address)}: {error}") from None
