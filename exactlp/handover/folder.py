"""Writing a bundle's folder whole or not at all, and never over anything but an earlier bundle."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from certificates import InputError
from certificates.textfile import PathLike

from ..text.files import sha256_of

SUMS = "SHA256SUMS"


def require_free(folder: PathLike, *others: PathLike | None) -> None:
    """Refuse, before any long work, a folder that cannot be written or has other files in it."""
    name, path = os.fspath(folder), Path(folder).resolve()
    if name in ("", "-"):
        raise InputError("the bundle needs the name of a folder")
    if any(other is not None and Path(other).resolve().is_relative_to(path) for other in others):
        raise InputError("cannot be the bundle: it holds another file of this command", name)
    if path.exists() and not path.is_dir():
        raise InputError("cannot hold the bundle: it is not a folder", name)
    if not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        raise InputError("cannot be written: the folder above it is missing or read-only", name)
    present = {key: file for key, file in _files(path).items() if key != SUMS}
    if present and not set(sums(present).splitlines()) <= set(_listed(path)):
        cause = "cannot hold the bundle: it has files that are not those of an earlier bundle"
        raise InputError(f"{cause}; give a new or an empty folder", name)


@contextmanager
def drafted(folder: PathLike) -> Iterator[Path]:
    """An empty folder to fill. At the end it gets its hashes, and takes the place of `folder`."""
    target = Path(folder).resolve()
    draft = target.with_name(f".exactlp-{os.urandom(8).hex()}.part")
    earlier = draft.with_suffix(".old")
    try:
        draft.mkdir()
        yield draft
        (draft / SUMS).write_text(sums(_files(draft)), encoding="utf-8", newline="\n")
        require_free(folder)
        if target.exists():
            target.rename(earlier)
        draft.rename(target)
    except OSError as error:
        cause = f"cannot be written: {error.strerror or error}"
        raise InputError(cause, os.fspath(folder)) from None
    finally:
        if earlier.exists() and not target.exists():
            earlier.rename(target)
        for leftover in (draft, earlier):
            shutil.rmtree(leftover, ignore_errors=True)


def sums(files: dict[str, Path]) -> str:
    """The hashes of some files, as `sha256sum` lists them."""
    return "".join(f"{sha256_of(file)}  {name}\n" for name, file in sorted(files.items()))


def _files(folder: Path) -> dict[str, Path]:
    found = (path for path in folder.rglob("*") if "__pycache__" not in path.parts)
    return {path.relative_to(folder).as_posix(): path for path in found if not path.is_dir()}


def _listed(folder: Path) -> list[str]:
    with suppress(OSError, ValueError):
        return (folder / SUMS).read_text(encoding="utf-8").splitlines()
    return []
