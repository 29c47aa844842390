"""From a file as people save it to plain text: unpacking, decoding and line ends, in one place."""

from __future__ import annotations

import codecs
import io
import os
import sys
import zlib
from dataclasses import dataclass
from typing import TypeAlias

from . import limit
from .errors import InputError, suggestion

PathLike: TypeAlias = str | os.PathLike[str]

_CHUNK = 2**22
_ALWAYS_UNPACKED = 2**25
_MARKS = (  # UTF-32 first: its little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_CONTAINERS = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or export it as text",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it, or use gzip, bzip2 or xz",
}


@dataclass(frozen=True)
class TextFile:
    """A file's text, with `\\n` for every kind of line end."""

    name: str
    text: str
    encoding: str = "utf-8"
    sha256: str = ""


def read_text(path: PathLike) -> TextFile:
    """Read a file, or standard input for `-`. The content tells its packing and its encoding."""
    from hashlib import sha256

    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    name = os.fspath(path)
    try:
        if name == "-":
            name = "<stdin>"
            stored = _drain(sys.stdin.buffer, name)  # type: ignore[arg-type]
        else:
            with open(name, "rb") as stream:
                stored = _drain(stream, name)
    except FileNotFoundError:
        raise InputError(f"no such file{_similar_file(name)}", name) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", name) from None
    text, encoding = _decode(_unpack(stored, name), name)
    return TextFile(name, normalised(text), encoding, sha256(stored).hexdigest())


def normalised(text: str) -> str:
    """Text without byte-order marks or a DOS end-of-file mark, and with `\\n` ending each line."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _similar_file(name: str) -> str:
    folder, base = os.path.split(name)
    try:
        return suggestion(base, os.listdir(folder or "."))
    except OSError:
        return ""


def _drain(stream: io.BufferedIOBase, name: str, packed: io.BytesIO | None = None) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        chunks.append(chunk)
        size += len(chunk)
        if size > limit.current("bytes"):
            raise InputError(limit.exceeded("bytes", "the unpacked size in bytes"), name)
        if packed and size > max(_ALWAYS_UNPACKED, packed.tell() * limit.current("expansion")):
            raise InputError(limit.exceeded("expansion", "the compression ratio"), name)
    return b"".join(chunks)


def _unpack(stored: bytes, name: str) -> bytes:
    packed = io.BytesIO(stored)
    faults: tuple[type[Exception], ...] = (OSError, EOFError, zlib.error)
    stream: io.BufferedIOBase
    if stored.startswith(b"\x1f\x8b"):
        import gzip

        stream = gzip.GzipFile(fileobj=packed)
    elif stored.startswith(b"BZh") and stored[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        import bz2

        stream = bz2.BZ2File(packed)
    elif stored.startswith(b"\xfd7zXZ\0"):
        import lzma

        stream, faults = lzma.LZMAFile(packed), (*faults, lzma.LZMAError)  # noqa: SIM115
    elif stored[:4] in _OTHER_CONTAINERS:
        raise InputError(f"this file is {_OTHER_CONTAINERS[stored[:4]]}", name)
    else:
        return stored
    try:
        with stream:
            return _drain(stream, name, packed)
    except faults as error:
        raise InputError(f"the packed file is damaged or cut short ({error})", name) from None


def _decode(data: bytes, name: str) -> tuple[str, str]:
    head = data[:2000]
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and head.count(0) > len(head) // 4:  # UTF-16 with no mark
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    # Bytes that are not UTF-8 can occur only in names and comments, so no number rests on this.
    for encoding in encodings or ("utf-8", "cp1252", "latin-1"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            line = text.count("\n", 0, text.index("\0")) + 1
            raise InputError("this is not a text file: it holds a zero byte", name, line)
        return text, encoding
    raise InputError(f"the text begins as {encoding.upper()} but is damaged or cut short", name)
