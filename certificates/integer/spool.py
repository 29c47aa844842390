"""Bytes that are written once and read again, of which there may be more than memory holds."""

from __future__ import annotations

import threading
import weakref
from typing import IO

from ..errors import InputError


class NoRoomError(InputError):
    """Neither the temporary folder nor memory has room for a proof."""


class Spool:
    """Records in a temporary file, with up to `buffer` bytes of the latest in memory.

    If the file cannot be written, up to `spare` bytes stay in memory, and nothing is lost.

    >>> spool = Spool(buffer=4)
    >>> [spool.append(record) for record in (b"one", b"two", b"six")], spool.read(3, 3)
    ([0, 3, 6], b'two')
    """

    def __init__(self, buffer: int, spare: int = 2**30) -> None:
        self._buffer, self._spare = buffer, spare
        self._latest, self._filed = bytearray(), 0
        self._file: IO[bytes] | None = None
        self._failure: str | None = None
        self._lock = threading.Lock()

    def append(self, record: bytes) -> int:
        """Keep a record, and say where it starts."""
        if self._failure is not None and len(self._latest) > self._spare:
            cause = f"a large proof needs a temporary file, which failed: {self._failure}"
            raise NoRoomError(f"{cause}; set TMPDIR to a folder with room")
        with self._lock:
            start = self._filed + len(self._latest)
            self._latest += record
            if self._failure is None and len(self._latest) > self._buffer:
                self._spill()
        return start

    def read(self, start: int, size: int) -> bytes:
        """A record that was kept."""
        with self._lock:
            if self._file is None or start >= self._filed:
                return bytes(self._latest[start - self._filed : start - self._filed + size])
            self._file.seek(start)
            return self._file.read(size)

    def _spill(self) -> None:
        from tempfile import TemporaryFile

        try:
            if self._file is None:  # with a buffer, a failed write would also fail each later read
                self._file = TemporaryFile(buffering=0, prefix="exactlp-proof-")  # noqa: SIM115
                weakref.finalize(self, self._file.close)
            self._file.seek(self._filed)
            written = 0
            while written < len(self._latest):
                written += self._file.write(self._latest[written:])
        except OSError as error:
            self._failure = error.strerror or str(error)
        else:
            self._latest, self._filed = bytearray(), self._filed + written
