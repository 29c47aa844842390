"""Writing files whole or not at all."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from typing import IO

from certificates import InputError
from certificates.textfile import PathLike

_PACKERS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_BUFFER = 2**20


def plain_suffix(path: PathLike) -> str:
    """A file's suffix in lower case, looking past one that packs it: `.lp` for `a.LP.gz`."""
    stem, suffix = os.path.splitext(os.fspath(path).lower())
    return os.path.splitext(stem)[1] if suffix in _PACKERS else suffix


def require_writable(path: PathLike, *inputs: PathLike | None) -> None:
    """Refuse, before any long work, an output that cannot be written or would replace an input."""
    name = os.fspath(path)
    if name in ("", "-"):
        raise InputError("the output needs a file name; for standard output, give /dev/stdout")
    if os.path.isdir(name) or name.endswith(("/", os.sep)):
        raise InputError("cannot be written: it is a folder", name)
    if _is_device(name):
        return
    folder = os.path.dirname(os.path.realpath(name))
    if not os.path.isdir(folder):
        raise InputError("cannot be written: its folder does not exist", name)
    if not os.access(folder, os.W_OK) or (os.path.exists(name) and not os.access(name, os.W_OK)):
        raise InputError("cannot be written: permission denied", name)
    for source in inputs:
        with suppress(OSError):
            if source is not None and os.path.samefile(source, name):
                raise InputError("is also an input, and would be overwritten", name)


def write_whole(path: PathLike, chunks: Iterable[str]) -> None:
    """Write UTF-8 text. Whatever stops this, a file that was there survives and no part is left."""
    name = os.fspath(path)
    require_writable(name)
    try:
        if _is_device(name):  # it cannot be replaced, and keeps nothing that could be lost
            with open(name, "ab") as stream:
                _fill(stream, name, chunks)
        else:
            _replace(os.path.realpath(name), name, chunks)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", name) from None


def _is_device(name: str) -> bool:
    if name in ("/dev/stdout", "/dev/stderr") or name.startswith("/dev/fd/"):
        return True
    return os.path.exists(name) and not os.path.isfile(name)


def _replace(target: str, name: str, chunks: Iterable[str]) -> None:
    draft = os.path.join(os.path.dirname(target), f".exactlp-{os.urandom(8).hex()}.part")
    try:
        with open(draft, "xb", buffering=_BUFFER) as stream:
            _fill(stream, name, chunks)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)


def _fill(stream: IO[bytes], name: str, chunks: Iterable[str]) -> None:
    data = (chunk.encode(errors="backslashreplace") for chunk in chunks)
    packer = _PACKERS.get(os.path.splitext(name)[1].lower())
    if packer is None:
        stream.writelines(data)
        return
    module = import_module(packer)
    # With no name or time in its header, the same text always packs to the same bytes.
    gzipped = packer == "gzip"
    with (
        module.GzipFile("", "wb", 1, stream, 0) if gzipped else module.open(stream, "wb") as packed
    ):
        packed.writelines(data)


def sha256_of(file: PathLike) -> str:
    """The hash of a file's bytes."""
    from hashlib import file_digest

    with open(file, "rb") as stream:
        return file_digest(stream, "sha256").hexdigest()
