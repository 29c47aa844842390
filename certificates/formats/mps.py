"""The MPS reader, for the free and the fixed form.

A file is read as free MPS, whose fields are separated by blanks. Only if that fails is it read
by the fixed columns, which lets names hold blanks. A blank in a name changes the number of
fields on its line, so such a file cannot pass as free MPS unnoticed.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ..errors import InputError, quoted, suggestion
from ..model import Model, Sense
from ..rational import ONE, ZERO, Rational
from ..textfile import TextFile
from .draft import SEVERAL_OBJECTIVES, Draft, Infinity
from .origin import writer_of

_OBJECTIVE = -1  # the objective's index among the rows
_SENSES: dict[str, Sense] = {
    **dict.fromkeys(("MIN", "MINIMIZE", "MINIMISE", "MINIMUM"), "min"),
    **dict.fromkeys(("MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM"), "max"),
}
_PREAMBLE = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "REFROW")
_CUTS = ("USERCUTS", "MODELCUTS")
_ROWS = ("ROWS", "LAZYCONS", "DELAYEDROWS", *_CUTS)
_LINEAR = (*_PREAMBLE, *_ROWS, "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_NOT_LINEAR = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QUADS", "HESSIAN"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    "QCMATRIX": "quadratic constraints",
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "a piecewise-linear objective",
    "PWLCON": "piecewise-linear constraints",
    "PWLNAM": "piecewise-linear constraints",
    "SCENARIOS": "several scenarios",
    **dict.fromkeys(("SLPDATA", "NLCONS", "NLOBJ"), "nonlinear terms"),
}
_NOT_LINEAR_BOUNDS = {
    **dict.fromkeys(("SC", "SI"), "a semicontinuous column"),
    "PI": "a partly integer column",
}
_TWO_ROWS = "its entries may belong to one row or to two, so rename or remove one"
_VALUED_BOUNDS = ("UP", "LO", "FX", "UI", "LI")
_BARE_BOUNDS = ("FR", "MI", "PL", "BV")
_SENSE_COMMENT = re.compile(r"\*\s*SENSE\s*:\s*(\w+)\s*", re.IGNORECASE)
# Under that comment PuLP 4 writes negated costs, and PuLP 3 does not. Only their exponents differ.
_PULP_4_NUMBER = re.compile(r"-?[0-9]\.[0-9]{12}e([0-9]+|-[0-9])").fullmatch
_LP_SOLVE_MAX = re.compile("<meta origsense='MAX'>").search
_FIXED_LINE = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12,})")
_NOT_PLAIN = frozenset((*_LINEAR, *_NOT_LINEAR, "*", "#"))  # first words that may begin no data


def read_mps(file: TextFile, floats: str) -> Model:
    """Read a model from MPS text."""
    try:
        return _MpsReader(file, floats, str.split).read("free MPS")
    except InputError as free:
        split = _gapped_fields if writer_of(file.text) == "SCIP" else _fixed_fields
        try:
            return _MpsReader(file, floats, split).read("fixed MPS")
        except InputError as fixed:  # the reading that got further knows the real fault
            raise (fixed if (fixed.line or 0) > (free.line or 0) else free) from None


def _fixed_fields(line: str) -> list[str]:
    match = _FIXED_LINE.fullmatch(line.ljust(61))
    if match is None:
        return line.split()
    fields = [field.strip() for field in match.groups()]
    fields[3::2] = [re.sub(r"(?<=[-+eEdD]) +", "", number) for number in fields[3::2]]  # "1.5E 3"
    return list(filter(None, fields))


def _gapped_fields(line: str) -> list[str]:
    """SCIP widens the fixed columns to fit, and leaves two blanks or more between them."""
    if line[:1] + line[3:4] != "  ":
        return line.split()
    return list(filter(None, [line[:4].strip(), *re.split("  +", line[4:].strip())]))


def _indent(line: str) -> int:
    return len(line[: len(line) - len(line.lstrip())].expandtabs())


def _is_marker(fields: list[str]) -> bool:
    words = [field.upper() for field in fields[1:]]
    return "'MARKER'" in words[:2] or words in (["MARKER", "INTORG"], ["MARKER", "INTEND"])


class _MpsReader(Draft):
    def __init__(self, file: TextFile, floats: str, split: Callable[[str], list[str]]) -> None:
        super().__init__(file, floats)
        self.split = split
        self.unread = enumerate(self.lines, 1)
        self.heading: list[str] = []  # that of the next section, once it has been met
        self.row_index: dict[str, int] = {}
        self.kinds: list[str] = []
        self.wanted_objective: str | None = None
        self.stated_sense: Sense | None = None
        self.commented_sense: tuple[Sense, int] | None = None
        self.sets: dict[str, tuple[str, str]] = {}  # by section: the first name, and the latest
        self.values: dict[str, dict[int, tuple[Rational | Infinity, int]]] = {
            "RHS": {},
            "RANGES": {},
        }
        self.marked: dict[int, tuple[str, int]] = {}

    def read(self, form: str) -> Model:
        try:
            self.sections()
            self.settle_rows()
            self.settle_defaults()
            self.settle_objective()
        except InputError as error:
            raise (error if error.line else self.error(error.cause)) from None
        return self.model(form)

    def sections(self) -> None:
        for fields in self.records():
            raise self.unknown_section(fields[0])
        seen = set()
        while self.heading:
            (section, *rest), self.heading = self.heading, []
            seen.add(section)
            if section == "ENDATA":
                if "ROWS" not in seen:
                    raise self.error("the file has no ROWS section")
                self.trailer()
                return
            if section in _NOT_LINEAR:
                line = self.line
                if next(self.records(), None):  # an empty one says nothing
                    self.line = line
                    raise self.not_linear(f"{_NOT_LINEAR[section]} ({section})")
            elif section in _PREAMBLE:
                self.preamble(section, rest)
            elif section in _ROWS:
                self.rows(cuts=section in _CUTS)
            elif section == "COLUMNS":
                self.entries()
            elif section == "BOUNDS":
                self.bounds()
            else:
                self.row_values(section)
        self.line = self.file.text.rstrip().count("\n") + 1
        raise self.error("there is no ENDATA: the file may be truncated")

    def records(self) -> Iterator[list[str]]:
        """The fields of each data line, up to the next heading."""
        split = self.split
        for self.line, text in self.unread:
            fields = split(text)
            if not fields or text[0] == "*" or "$" in text or fields[0].upper() in _NOT_PLAIN:
                fields = self.record(text)
                if self.heading:
                    return
            if fields:
                yield fields

    def record(self, text: str) -> list[str]:
        """The fields of one line. A comment has none; a heading has none, and is kept."""
        if text.startswith("*"):
            comment = _SENSE_COMMENT.fullmatch(text)
            if comment and comment[1].upper() in _SENSES:
                self.commented_sense = _SENSES[comment[1].upper()], self.line
            return []
        fields = self.split(text)
        if not fields:
            return fields
        word = fields[0].upper()
        if word in _LINEAR or word in _NOT_LINEAR:
            # After ROWS, a keyword with more behind it may be a name on a line of data.
            apart = word != "NAME" and not text[0].isspace() and len(fields) % 2 == 0
            titled = word in _PREAMBLE or word in _NOT_LINEAR
            if len(fields) == 1 or (titled and (apart or not self.row_index)):
                self.heading = [word, *fields[1:]]
                return []
            if not text[0].isspace() and self.is_annotation(fields):
                self.heading = [word]
                return []
        if fields[0] in ("*", "#") and fields[0] not in self.column_index:
            return []
        if "$" in text:  # where a row's name is due, a dollar sign begins a comment
            for k in range(2, len(fields)):
                known = fields[k] in self.row_index or fields[k] in self.column_index
                if fields[k][0] == "$" and not known:
                    return fields[:k]
        return fields

    def is_annotation(self, fields: list[str]) -> bool:
        """Whether what follows a keyword is no data: `LAZYCONS 2`, `RHS set` or `ROWS $ note`."""
        if fields[1] in self.row_index or fields[0] in self.row_index:
            return not self.column_index and fields[0].upper() in _ROWS and len(fields) == 2
        return len(fields) == 2 or fields[1][0] in "$*"

    def unknown_section(self, word: str) -> InputError:
        return self.error(f"{quoted(word)} is not an MPS section{suggestion(word, _LINEAR)}")

    def misshapen(self, fields: list[str], expected: str) -> InputError:
        if len(fields) == 1 and not self.lines[self.line - 1][0].isspace():
            return self.unknown_section(fields[0])
        last = not any(line.strip() for line in self.lines[self.line :])
        hint = "; there is no ENDATA, so the file may be truncated" if last else ""
        return self.error(f"expected {expected}, but the line has {len(fields)} fields{hint}")

    def preamble(self, section: str, words: list[str]) -> None:
        if section == "NAME":
            self.name = " ".join(words)
            for fields in self.records():
                raise self.unknown_section(fields[0])
            return
        for fields in ([words] if words else []) or self.records():
            value = " ".join(fields)
            if section == "REFROW":  # it orders the members of SOS, which are refused
                continue
            if section == "OBJNAME" and self.row_index:
                raise self.error("OBJNAME must come before ROWS")
            if section == "OBJNAME":
                self.wanted_objective = value
            elif value.upper() in _SENSES and self.stated_sense is None:
                self.stated_sense = _SENSES[value.upper()]
            else:
                raise self.error(f"expected one MIN or MAX, not {quoted(value)}")
        if words:
            for fields in self.records():
                raise self.unknown_section(fields[0])

    def rows(self, *, cuts: bool) -> None:
        has_objective = _OBJECTIVE in self.row_index.values()
        for fields in self.records():
            kind = fields[0].upper()
            if kind == "N" and len(fields) == 6:
                raise self.not_linear(SEVERAL_OBJECTIVES)
            if len(fields) != 2:
                raise self.misshapen(fields, "a row's type and name")
            name = fields[1]
            if kind not in ("N", "L", "G", "E"):
                raise self.error(f"the row type {quoted(fields[0])} is none of N, L, G and E")
            if self.row_lines.setdefault(name, self.line) != self.line:
                lines = f"on line {self.row_lines[name]} and on line {self.line}"
                raise self.error(f"row {quoted(name)} is declared twice, {lines}; {_TWO_ROWS}")
            if kind == "N" and not has_objective and self.wanted_objective in (None, name):
                self.row_index[name], self.objective_name, has_objective = _OBJECTIVE, name, True
            else:
                self.row_index[name] = len(self.row_names)
                self.row_names.append(name)
                self.kinds.append("N" if cuts else kind)
            if cuts:
                self.warn_of_cuts()
        if self.wanted_objective and not has_objective:
            raise self.error(f"OBJNAME names {quoted(self.wanted_objective)}, which is no N row")

    def row(self, name: str) -> int:
        if name not in self.row_index:
            raise self.error(f"row {quoted(name)} is not in ROWS{suggestion(name, self.row_index)}")
        return self.row_index[name]

    def entries(self) -> None:
        """COLUMNS, which is most of a file: a plain line costs no call of ours."""
        split, rows, numbers, start = self.split, self.row_index, self.numbers, self.line
        name, integer, first_line = None, False, ""
        column: dict[int, Rational] = {}
        for self.line, text in self.unread:
            fields = split(text)
            count = len(fields)
            plain = (count == 5 and fields[3] in rows) or count == 3
            if not (plain and fields[1] in rows and text[0] == " "):
                fields = self.record(text)
                count = len(fields)
                if self.heading:
                    break
                if not fields:
                    continue
                if _is_marker(fields):
                    integer = self.marker(fields[-1].upper().strip("'"))
                    continue
                if count == 1 and text[0].isspace() and "$" in text:
                    self.column(fields[0])
                    continue
                indented = _indent(text) > _indent(first_line)
                if count in (2, 4) and name and fields[0] in rows and indented:
                    fields, count = [name, *fields], count + 1  # a blank name continues the column
                if fields[2:3] == ["="]:  # a formula of Xpress's
                    raise self.not_linear(_NOT_LINEAR["SLPDATA"])
                if count not in (3, 5):
                    raise self.misshapen(fields, "a column and one or two pairs of row and value")
                for row in fields[1::2]:
                    self.row(row)
            if fields[0] != name:
                name, first_line = fields[0], text
                index = self.column(name)
                if column := self.columns[index]:
                    cause = "is listed in two places; some solvers would make two columns of it"
                    self.warn("apart", f"column {quoted(name)} {cause}")
                if integer:
                    self.marked[index] = name, self.line
            size = len(column)
            column[rows[fields[1]]] = numbers[fields[2]]
            if count == 5:
                column[rows[fields[3]]] = numbers[fields[4]]
            if len(column) != size + count // 2:
                raise self.repeated_entry(name, start)
        for index, column in enumerate(self.columns):
            if _OBJECTIVE in column:
                if index in self.costs:
                    raise self.error("a second COLUMNS section repeats a cost")
                self.costs[index] = column.pop(_OBJECTIVE)

    def marker(self, kind: str) -> bool:
        if "SOS" in kind:
            raise self.not_linear("special ordered sets (SOS)")
        if kind not in ("INTORG", "INTEND"):
            raise self.error(f"the marker {quoted(kind)} is neither 'INTORG' nor 'INTEND'")
        return kind == "INTORG"

    def repeated_entry(self, name: str, start: int) -> InputError:
        seen: dict[str, int] = {}
        column = None
        for line in range(start + 1, self.line + 1):
            fields = self.split(self.lines[line - 1])
            if len(fields) % 2 and not self.lines[line - 1].startswith("*"):
                column = fields.pop(0)
            for row in fields[:3:2] if column == name else ():
                if row in seen:
                    place = f"in row {quoted(row)}, on line {seen[row]} and on line {line}"
                    return self.error(f"column {quoted(name)} has two entries {place}")
                seen[row] = line
        return self.error(f"column {quoted(name)} repeats an entry of an earlier COLUMNS section")

    def in_first_set(self, section: str, name: str) -> bool:
        first, latest = self.sets.get(section, ("", ""))
        name = name or latest  # a blank name continues the set
        first = first or name
        self.sets[section] = first, name
        if name != first:
            cause = f"only the first {section} set, {quoted(first)}, counts; {quoted(name)} is left"
            self.warn(section, f"{cause} out")
        return name == first

    def row_values(self, section: str) -> None:
        values = self.values[section]
        for fields in self.records():
            if not 2 <= len(fields) <= 5:
                raise self.misshapen(fields, "a set's name and one or two pairs of row and value")
            named = len(fields) % 2
            if not named and fields[0] not in self.row_index and fields[1] in self.row_index:
                raise self.error(f"row {quoted(fields[-1])} has no value")
            if not self.in_first_set(section, fields[0] if named else ""):
                continue
            for k in range(named, len(fields), 2):
                name, text = fields[k], fields[k + 1]
                row = self.row(name)
                if row in values:
                    lines = f"on line {values[row][1]} and on line {self.line}"
                    raise self.error(f"row {quoted(name)} is in {section} twice, {lines}")
                value = self.numbers[text] if row == _OBJECTIVE else self.side(text)
                values[row] = value, self.line

    def bounds(self) -> None:
        known = self.column_index
        for fields in self.records():
            kind, rest = fields[0].upper(), fields[1:]
            if kind in _NOT_LINEAR_BOUNDS:
                raise self.not_linear(_NOT_LINEAR_BOUNDS[kind])
            if rest and kind not in _VALUED_BOUNDS and kind not in _BARE_BOUNDS:
                hint = suggestion(kind, _VALUED_BOUNDS + _BARE_BOUNDS)
                raise self.error(f"{quoted(fields[0])} is not a type of bound{hint}")
            if kind in _BARE_BOUNDS and (
                len(rest) == 1 or (len(rest) == 2 and (rest[1] in known or rest[0] not in known))
            ):
                rest.append("")
            if len(rest) not in (2, 3):
                raise self.misshapen(fields, "a bound's type, set, column and value")
            name, text = rest[-2:]
            if name not in known and text in known and (len(rest) == 2 or kind in _BARE_BOUNDS):
                raise self.error(f"the bound on column {quoted(text)} has no value")
            if self.in_first_set("BOUNDS", rest[0] if len(rest) == 3 else ""):
                if name not in known:
                    self.unlisted_column(name, text)
                self.apply_bound(kind, name, text)

    def unlisted_column(self, name: str, value: str) -> None:
        """Some writers leave a column with no entries out of COLUMNS, but still bound it."""
        if value:
            self.side(value)  # if it is no number, the line is misshapen
        self.warn_if_new(name, "is not in COLUMNS, so it is a new, empty column")
        self.column(name)

    def apply_bound(self, kind: str, name: str, text: str) -> None:
        if kind in ("BV", "UI", "LI"):
            self.integers.add(self.column_index[name])
        if kind == "BV":
            self.make_binary(name)
        if kind in ("LO", "LI", "FX"):
            self.bound(name, "lower", self.side(text))
        if kind in ("UP", "UI", "FX"):
            self.bound(name, "upper", self.side(text))
        if kind in ("FR", "MI"):
            self.bound(name, "lower", Infinity.MINUS)
        if kind in ("FR", "PL"):
            self.bound(name, "upper", Infinity.PLUS)

    def trailer(self) -> None:
        """Some writers put a quadratic objective after a first ENDATA."""
        for self.line, text in self.unread:
            words = text.upper().split()
            if words and words[0] in _NOT_LINEAR:
                raise self.not_linear(f"{_NOT_LINEAR[words[0]]} ({words[0]})")
            if words and not text.startswith("*"):
                self.warn("trailer", "the text after ENDATA is left out")

    def settle_rows(self) -> None:
        sides, ranges = self.values["RHS"], self.values["RANGES"]
        if _OBJECTIVE in ranges:
            self.line = ranges[_OBJECTIVE][1]
            self.warn("free range", "a range on an N row is left out")
        for i, (name, kind) in enumerate(zip(self.row_names, self.kinds, strict=True)):
            side, self.line = sides.get(i, (ZERO, 1))
            lower = self.as_side(side, "lower", name) if kind in "GE" else None
            upper = self.as_side(side, "upper", name) if kind in "LE" else None
            if i in ranges:
                width, self.line = ranges[i]
                if isinstance(side, Infinity):
                    raise self.error(f"row {quoted(name)} has a range but an infinite side")
                negative = width is Infinity.MINUS if isinstance(width, Infinity) else width < 0
                if kind == "N":
                    self.warn("free range", "a range on an N row is left out")
                elif kind == "L" or (kind == "E" and negative):
                    lower = None if isinstance(width, Infinity) else side - abs(width)
                else:
                    upper = None if isinstance(width, Infinity) else side + abs(width)
            self.row_lower.append(lower)
            self.row_upper.append(upper)

    def settle_defaults(self) -> None:
        """What the file leaves unsaid and solvers read in different ways."""
        for index, name in self.lone_negative_uppers():
            self.lower[index] = None
            cause = "has a negative upper bound and no lower one, which is read as -infinity"
            self.warn("negative", f"column {quoted(name)} {cause}")
        for index, (name, self.line) in self.marked.items():
            self.integers.add(index)
            if index not in self.lower and index not in self.upper:
                self.upper[index] = ONE
                self.warn("binary", f"integer column {quoted(name)} has no bounds: read as 0..1")
            elif index not in self.upper:
                cause = "has only a lower bound: read as having no upper one, where GLPK reads 1"
                self.warn("no upper", f"integer column {quoted(name)} {cause}")

    def settle_objective(self) -> None:
        value, self.line = self.values["RHS"].get(_OBJECTIVE, (ZERO, 1))
        if not isinstance(value, Infinity) and value:
            # lp_solve writes the constant of the minimum that it holds, even under OBJSENSE MAX.
            if self.writer == "GLPK" or (self.writer == "lp_solve" and self.stated_sense != "max"):
                self.constant, meaning = value, f"its constant, as {self.writer} writes it"
            else:
                self.constant, meaning = -value, "minus the objective's constant"
            self.warn("constant", f"the objective's RHS is read as {meaning}")
        if (
            self.writer == "lp_solve"
            and not self.stated_sense
            and (place := _LP_SOLVE_MAX(self.file.text, 0, 2000))
        ):
            self.line = self.file.text.count("\n", 0, place.start()) + 1
            self.warn(
                "sense", "lp_solve wrote a maximum as this minimum, so the optimum is negated"
            )
        if self.stated_sense:
            self.sense = self.stated_sense
        elif self.commented_sense and self.commented_sense[0] == "max":
            self.sense, self.line = self.commented_sense
            if any(map(_PULP_4_NUMBER, self.numbers)):
                self.costs = {j: -cost for j, cost in self.costs.items()}
                self.constant = -self.constant
                self.warn("sense", "maximising the negated costs, as PuLP 4 means by this comment")
            else:
                self.warn("sense", "maximising, as this comment says; most solvers would ignore it")
