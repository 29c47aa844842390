"""Taking the steps out of a certificate's file as it is read, so that none of them pile up.

The sieve removes from the top-level `"proof"` array every plain string that has a comma and
another string after it. What is left is valid JSON exactly if the file was, and the ordinary parser
reads that. If the sieve does not recognise the array (in UTF-16, say), it removes nothing.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from ..errors import InputError
from .proof import Proof

_OPENING = re.compile(rb'"proof"[ \t\r\n]{0,99}:[ \t\r\n]{0,99}\[')
#: A string of printable ASCII. Some writers of JSON escape < and >.
_STEP = re.compile(rb'[ \t\r\n]*+("(?:[ !#-\[\]-~]++|\\u003[cCeE])*+")[ \t\r\n]*+,(?=[ \t\r\n]*+")')


class Sieve:
    """Passes on the bytes of a file, less the steps, which it keeps in `proof`."""

    def __init__(self, longest_step: int = 2**26) -> None:
        self.proof, self._longest_step = Proof((), ()), longest_step
        #: The first step that is malformed. It matters only if the status calls for a proof.
        self.fault: InputError | None = None
        self._opened = self._taken = 0  # the array's line, and the line ends that were removed

    def __call__(self, chunks: Iterator[bytes]) -> Iterator[bytes | bytearray]:
        """What is left of the chunks."""
        head, opening = bytearray(), None
        while opening is None and (chunk := next(chunks, None)):
            head += chunk
            opening = _OPENING.search(head, max(0, len(head) - len(chunk) - 256))
        if opening is None or not _opens_the_proof(head[: opening.end()]):
            yield head
        else:
            self._opened = 1 + head.count(b"\n", 0, opening.end())
            yield head[: opening.end()]
            rest = self._take(bytes(head[opening.end() :]))
            while len(rest) < self._longest_step and (chunk := next(chunks, None)):
                rest = self._take(rest + chunk)
            yield rest
        yield from chunks

    def line(self, number: int | None) -> int | None:
        """The line of the file that has this number in what is left."""
        return number + self._taken if number is not None and number > self._opened else number

    def _take(self, data: bytes) -> bytes:
        at = 0
        while step := _STEP.match(data, at):
            at = step.end()
            try:
                if self.fault is None:
                    text = step[1].decode()
                    self.proof.add_line(json.loads(text) if "\\" in text else text[1:-1])
            except InputError as error:
                line = self._opened + self._taken + data.count(b"\n", 0, at)
                self.fault = InputError(error.cause, None, line)
        self._taken += data.count(b"\n", 0, at)
        return data[at:]


def _opens_the_proof(start: bytearray) -> bool:
    """Whether the bracket at the end of this text belongs to the outermost object's "proof"."""
    text = start.removeprefix(b"\xef\xbb\xbf").decode("latin-1") + "]}"
    try:
        members = json.loads(text, object_pairs_hook=list, parse_int=str)
    except (ValueError, RecursionError):
        return False
    return bool(members[-1][0] == "proof")
