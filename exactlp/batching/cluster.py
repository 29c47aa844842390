"""A Dask cluster as an executor."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from certificates import InputError
from certificates.errors import quoted

from .crew import dismiss

_PATIENCE_SECONDS = 10


@contextmanager
def on_dask(scheduler: Any, batch: str) -> Iterator[Executor]:
    """An executor on a scheduler, which is given by its address or by a client that stays open."""
    with ExitStack() as stack:
        client = scheduler
        if not hasattr(client, "get_executor"):
            client = _connect(scheduler)
            stack.callback(client.close, _PATIENCE_SECONDS)
        executor = client.get_executor(pure=False)
        try:
            yield executor
        finally:  # Dask cannot stop a task that has begun, but we can stop its process
            with suppress(Exception):  # a cluster that is gone has nothing left to stop
                if client.status == "running":
                    executor.shutdown(wait=False)
                    client.sync(_dismiss_all, client, batch, callback_timeout=_PATIENCE_SECONDS)


async def _dismiss_all(client: Any, batch: str) -> None:
    await client.run(dismiss, batch, on_error="ignore")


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
