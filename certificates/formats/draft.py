"""A model while it is being read: what the readers of all formats share."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum
from functools import cached_property

from ..errors import InputError, located, quoted, suggestion
from ..model import Model, Sense, Side, Source, read_from
from ..rational import ONE, ZERO, Rational, parse_number
from ..textfile import TextFile
from .origin import writer_of
from .simplest import LONG, parse_simplest

INFINITE_FROM, SURELY_INFINITE_FROM = 10**20, 10**30
SEVERAL_OBJECTIVES = "several objectives, or one with a priority and a weight"
_INFINITY = re.compile(r"[+\-\N{MINUS SIGN}]?(inf|infinity|\N{INFINITY})", re.IGNORECASE)
_FORMULA = re.compile(r"(?i)(abs|min|max|sqrt|exp|log|ln|sin|cos|tan)\(.+\)|\([^,]+\)").fullmatch
_EXPONENT = re.compile(r"[^/]*[eEdD][^/]*")


class Infinity(Enum):
    """An infinite side, before it is known whether it is a lower or an upper one."""

    MINUS = "lower"
    PLUS = "upper"


class Numbers(dict[str, Rational]):
    """Values by their text. Real models repeat few numbers many times."""

    def __init__(self, floats: str) -> None:
        self.parse = parse_simplest if floats == "simplest" else parse_number

    def __missing__(self, text: str) -> Rational:
        value = self[text] = self.parse(text)
        return value


def bracket_depth(name: str) -> int:
    """How many more brackets a name opens than it closes."""
    return name.count("(") + name.count("[") - name.count(")") - name.count("]")


class Draft:
    """The parts of a model read so far. `line` is the line that messages point to."""

    def __init__(self, file: TextFile, floats: str) -> None:
        self.file, self.floats = file, floats
        self.line = 1
        self.writer = writer_of(file.text)
        self.numbers = Numbers(floats)
        self.name, self.objective_name = "", "obj"
        self.sense: Sense = "min"
        self.constant = ZERO
        self.column_index: dict[str, int] = {}
        self.columns: list[dict[int, Rational]] = []
        self.costs: dict[int, Rational] = {}
        self.lower: dict[int, Side] = {}  # only the bounds that the file states
        self.upper: dict[int, Side] = {}
        self.integers: set[int] = set()
        self.row_names: list[str] = []
        self.row_lower: list[Side] = []
        self.row_upper: list[Side] = []
        self.row_lines: dict[str, int] = {}  # where each name was first given to a row
        self.row_prefix = "r"  # of the names that are made up
        self.unnamed_rows: set[int] = set()
        self.repeated_rows: dict[int, str] = {}
        self.negative_upper: dict[int, tuple[str, int]] = {}  # the column's name, and the line
        self._finite: dict[str, Rational] = {}  # sides by their text
        self._halves: dict[bool, tuple[str, int]] = {}  # names that open and close a bracket
        self._warnings: dict[str, tuple[str, int]] = {}

    @cached_property
    def lines(self) -> list[str]:
        """The lines of the file."""
        return self.file.text.split("\n")

    def error(self, cause: str, column: int | None = None) -> InputError:
        """The error for a fault on the current line."""
        return InputError(cause, self.file.name, self.line, self.lines[self.line - 1], column)

    def not_linear(self, what: str, column: int | None = None) -> InputError:
        """The error for a feature that no linear program has."""
        return self.error(f"this is not a linear program: it has {what}", column)

    def warn(self, kind: str, cause: str) -> None:
        """Record a warning about the current line. Further ones of its kind are only counted."""
        first, count = self._warnings.get(kind, (located(cause, self.file.name, self.line), 0))
        self._warnings[kind] = first, count + 1

    def column(self, name: str) -> int:
        """The index of a column, which is added if it is new."""
        index = self.column_index.setdefault(name, len(self.columns))
        if index == len(self.columns):
            self.columns.append({})
        return index

    def new_row(self, name: str | None) -> int:
        """The index of a further row. One with no name, or a used one, gets its own at the end."""
        index = len(self.row_names)
        self.row_names.append(name or "")
        if name is None:
            self.unnamed_rows.add(index)
        elif name in self.row_lines:
            self.repeated_rows[index] = name
            cause = f"the row on line {self.row_lines[name]} is called {quoted(name)} too"
            self.warn("repeated", f"{cause}; both count, and this one gets a number after a #")
        else:
            self.row_lines[name] = self.line
        return index

    def _name_rows(self) -> None:
        taken, counts = set(self.row_lines), dict.fromkeys(self.repeated_rows.values(), 1)
        for index in sorted({*self.unnamed_rows, *self.repeated_rows}):
            name = f"{self.row_prefix}{index + 1}"
            if given := self.repeated_rows.get(index):
                counts[given] += 1
                name = f"{given}#{counts[given]}"
            while name in taken:
                name += "_"
            taken.add(name)
            self.row_names[index] = name

    def side(self, text: str) -> Rational | Infinity:
        """A side or bound: infinite if it says so, or has an exponent and reaches 1e20."""
        if (known := self._finite.get(text)) is not None:
            return known
        if text not in self.numbers and _INFINITY.fullmatch(text):
            return Infinity.MINUS if text[0] in "-\N{MINUS SIGN}" else Infinity.PLUS
        value = self.numbers[text]
        if abs(value) < INFINITE_FROM or not _EXPONENT.fullmatch(text):
            return self._finite.setdefault(text, value)
        if abs(value) < SURELY_INFINITE_FROM:
            self.warn("infinite", f"{text} is read as infinite; in plain digits it would be finite")
        return Infinity.PLUS if value > 0 else Infinity.MINUS

    def as_side(self, value: Rational | Infinity, which: str, name: str) -> Side:
        """`value` as the "lower" or "upper" side of the row or column `name`."""
        if type(value) is Rational or not isinstance(value, Infinity):  # the first is far quicker
            return value
        if value.value != which:
            raise self.error(
                f"the {which} side of {quoted(name)} is {value.name.lower()} infinity; "
                "if a finite number is meant, write it without an exponent"
            )
        return None

    def bound(self, name: str, which: str, value: Rational | Infinity) -> None:
        """State the "lower" or "upper" bound of a column."""
        index, side = self.column_index[name], self.as_side(value, which, name)
        stated = self.lower if which == "lower" else self.upper
        if stated.get(index) is not None and stated[index] != side:
            self.warn("twice", f"{quoted(name)} gets a second {which} bound; the later one counts")
        stated[index] = side
        if which == "upper" and side is not None and side < 0:
            self.negative_upper[index] = name, self.line

    def make_binary(self, name: str) -> None:
        """Cut a column's bounds to 0..1. A column that is fixed stays so."""
        index = self.column_index[name]
        lower, upper = self.lower.get(index, ZERO), self.upper.get(index, ONE)
        cut = max(lower or ZERO, ZERO), ONE if upper is None else min(upper, ONE)
        if cut != (lower, upper):
            self.warn("cut", f"the bounds of binary column {quoted(name)} are cut to 0..1")
        self.lower[index], self.upper[index] = cut

    def warn_if_new(self, name: str, cause: str) -> None:
        """A name that is new in a declaration is legal, but is often a misspelling."""
        if name not in self.column_index:
            hint = "" if "unused" in self._warnings else suggestion(name, self.column_index)
            self.warn("unused", f"{quoted(name)} {cause}{hint}")

    def question_brackets(self, name: str) -> None:
        """Brackets are letters in both LP formats, but a person may mean `(x + y)` or `abs(x)`."""
        if _FORMULA(name):
            self.warn("formula", f"{quoted(name)} is read as a name, with its brackets")
        if depth := bracket_depth(name):
            self._halves.setdefault(depth > 0, (name, self.line))
        if len(self._halves) == 2:
            (opening, self.line), (closing, _) = self._halves[True], self._halves[False]
            raise self.error(
                f"{quoted(opening)} and {quoted(closing)} would be two columns: this format has no "
                "brackets around sums, and a blank or a sign ends a name"
            )

    def lone_negative_uppers(self) -> Iterator[tuple[int, str]]:
        """The columns with a negative upper bound and no lower one. `line` follows them."""
        for index, (name, self.line) in self.negative_upper.items():
            if index not in self.lower and (self.upper[index] or ZERO) < 0:
                yield index, name

    def warn_of_negative_uppers(self) -> None:
        """In both LP formats, a negative upper bound leaves the lower one alone."""
        for _, name in self.lone_negative_uppers():
            cause = "has a negative upper bound, but in an LP file its lower bound stays 0"
            self.warn("negative", f"column {quoted(name)} {cause}")

    def warn_of_cuts(self) -> None:
        """Cuts are a hint to the solver. If they are valid, they change no integer optimum."""
        self.warn(
            "cuts", "user cuts are no part of the model, so they are read as rows with no sides"
        )

    def model(self, form: str) -> Model:
        """The finished model."""
        file, indices = self.file, range(len(self.columns))
        if file.encoding in ("cp1252", "latin-1"):
            cause = f"the file is not UTF-8; names are read as Western European ({file.encoding})"
            self._warnings["encoding"] = located(cause, file.name), 1
        self._name_rows()
        model = Model(
            sense=self.sense,
            column_names=tuple(self.column_index),
            row_names=tuple(self.row_names),
            costs=tuple([self.costs.get(j, ZERO) for j in indices]),
            columns=tuple(
                [
                    column if all(column.values()) else {i: a for i, a in column.items() if a}
                    for column in self.columns
                ]
            ),
            row_lower=tuple(self.row_lower),
            row_upper=tuple(self.row_upper),
            lower=tuple([self.lower.get(j, ZERO) for j in indices]),
            upper=tuple(map(self.upper.get, indices)),
            constant=self.constant,
            integers=frozenset(self.integers),
            name=self.name,
            objective_name=self.objective_name,
            warnings=tuple(
                first if count == 1 else f"{first} (and {count - 1} more like it)"
                for first, count in self._warnings.values()
            ),
            floats="simplest" if self.floats == "simplest" else "decimal",
        )
        in_doubt = model.floats == "decimal" and max(map(len, self.numbers), default=0) > LONG
        source = Source(
            file.name,
            file.sha256,
            form,
            file.encoding,
            unnamed_rows=frozenset(self.unnamed_rows),
            repeated_rows=tuple(self.repeated_rows.items()),
            writer=self.writer,
            text=file if in_doubt else None,
        )
        return read_from(model, source)
