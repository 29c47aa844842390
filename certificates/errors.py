"""The one error that bad input raises, and the wording that every message shares."""

from __future__ import annotations

from collections.abc import Iterable

_EXCERPT_WIDTH = 100
_NAME_WIDTH = 200


class InputError(ValueError):
    """Bad input: the cause and, where they are known, the file, the line and the place in it.

    >>> print(InputError("no right-hand side", "diet.lp", 14, " iron: 3 beans >=", 17))
    diet.lp:14: no right-hand side
       14 |  iron: 3 beans >=
          |                  ^
    """

    def __init__(
        self,
        cause: str,
        file: str | None = None,
        line: int | None = None,
        text: str | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(cause, file, line, text, column)
        self.cause, self.file, self.line, self.text, self.column = cause, file, line, text, column

    def __str__(self) -> str:
        message = printable(located(self.cause, self.file, self.line))
        if self.text is None or self.line is None:
            return message
        text = self.text.replace("\t", " ").rstrip()
        start = max(0, (self.column or 0) - _EXCERPT_WIDTH + 20)
        message += f"\n{self.line:5} | {printable(text[start : start + _EXCERPT_WIDTH])}"
        if self.column is not None:
            indent = len(printable(text[start : self.column].ljust(self.column - start)))
            message += f"\n{'':5} | {' ' * indent}^"
        return message


def located(cause: str, file: str | None, line: int | None = None) -> str:
    """Prefix a cause with `file:line:`, as far as they are known."""
    if file is None:
        return cause if line is None else f"line {line}: {cause}"
    return f"{file}: {cause}" if line is None else f"{file}:{line}: {cause}"


def printable(text: str) -> str:
    """Spell out control characters, so that text from a file cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted(name: str) -> str:
    """A user's name or token as messages show it."""
    return f'"{printable(name[:_NAME_WIDTH])}{"..." if len(name) > _NAME_WIDTH else ""}"'


def suggestion(name: str, known: Iterable[str]) -> str:
    """`; did you mean "x"?` for the known name nearest to `name`, or nothing if none is near."""
    from difflib import get_close_matches

    folded = {candidate[:_NAME_WIDTH].casefold(): candidate for candidate in known}
    nearest = get_close_matches(name[:_NAME_WIDTH].casefold(), folded, n=1, cutoff=0.5)
    return f"; did you mean {quoted(folded[nearest[0]])}?" if nearest else ""
