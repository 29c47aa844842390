"""What became of each model of a batch: as data, as a line for the terminal, and as CSV."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Literal

from certificates.errors import printable
from certificates.rational import Rational, approximate
from certificates.textfile import PathLike

from ..text.files import write_whole
from ..text.numerals import counted, percent
from ..text.views import Viewable

_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,15}")
# Where a spreadsheet splits cells at semicolons, a formula can also begin after one.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[-+=@－＋＝＠])""")


@dataclass(frozen=True)
class Record(Viewable):
    """One model, or one model with one solution file. A part that does not apply is None.

    The statuses "optimal", "infeasible" and "unbounded" have passed the checker. "limit" means
    that the solve stopped early, and then only an integer model has a `bound` and a certificate.
    "answer" is that of a solution under `certify`: `objective` is then the solution's own value.
    "error" is bad input or a certificate that cannot be written, and "failed" a worker that died.

    `floats` is the same record in floats, and `to_dict()` is plain data for JSON.

    >>> record = Record("diet.lp", "diet", status="optimal", objective=Rational(1, 4))
    >>> record.to_dict()["objective"], record.floats.objective
    ('1/4', 0.25)
    """

    model: str  #: the path
    name: str  #: the certificate is called NAME.cert.json
    solution: str | None = None
    status: Literal["optimal", "infeasible", "unbounded", "answer", "limit", "error", "failed"] = (
        "failed"
    )
    objective: Rational | None = None
    verdict: str | None = None  #: on the solution, as `verify` or `certify` gives it
    claimed: str | None = None  #: the status that the solution claims
    violation: str | None = None  #: for a refuted solution, the worst
    certificate: str | None = None  #: the path
    resumed: bool = False  #: the certificate was already there, and passed the checker again
    relaxed: bool = False
    pivots: int = 0
    seconds: float = 0.0
    error: str | None = None
    warnings: tuple[str, ...] = ()
    integer: bool = False  #: the model was solved with its integer columns
    bound: Rational | None = None  #: no feasible point is better than this
    gap: Rational | None = None  #: from `objective` to `bound`
    within_gap: bool = False  #: the search stopped because it had reached the gap that was allowed
    nodes: int = 0
    cause: str | None = None  #: "rounding" if only the model's last digits refute the solution
    holds_with: tuple[str, ...] | None = None  #: then, the flags under which the solution holds
    unjudged: tuple[str, ...] = ()  #: what the solution file gives and was not judged
    flags: tuple[str, ...] = ()  #: how the model was read; the checker needs the same flags
    widen: Rational | None = None
    relative_gap: Rational | None = None  #: of a solution that was certified
    relative_violation: Rational | None = None  #: and the largest of its point

    @property
    def holds(self) -> bool:
        """Whether a checked certificate answers what was asked, and the solution, if any, holds."""
        if self.certificate is None or self.verdict in ("refuted", "limit"):
            return False
        return self.status != "limit" or self.within_gap or self.verdict is not None

    def _data(self) -> dict[str, object]:
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        return data | {"floats": "simplest" if "simplest" in self.flags else "decimal"}

    def _remarks(self) -> Iterator[str]:
        if self.status == "limit" and self.bound is not None:
            yield f"bound {approximate(self.bound, 12)}"
            if self.gap is not None and self.objective:
                yield f"gap {percent(self.gap / abs(self.objective))}"
        if self.status == "answer" and self.relative_gap is not None:
            yield f"gap {approximate(self.relative_gap, 2)}"
        reason = self.violation
        if self.holds_with:
            reason = f"only by the model's {self.cause}; it holds with {' '.join(self.holds_with)}"
        yield ": ".join(filter(None, [self.solution, self.verdict, reason]))
        if self.unjudged:
            yield f"not judged: {', '.join(self.unjudged)}"
        yield " ".join(flag for flag in self.flags if flag != "--relax")
        yield "relaxed" * self.relaxed
        yield "checked again" * self.resumed

    def line(self, width: int = 0) -> str:
        """One line for the terminal, with the name padded to a width."""
        value = "" if self.objective is None else approximate(self.objective, 12)
        start = (
            f"{printable(self.name):{width}}  {self.status:10} {value:>19} {self.seconds:8.2f} s"
        )
        return f"{start}  {printable(', '.join(filter(None, self._remarks())))}".rstrip()


_KEYS = tuple(Record("", "").to_dict())


@dataclass(frozen=True, repr=False)
class Summary(Viewable):
    """A batch's records, in the order of its input. It is true, in an `if`, when all of them hold.

    It can be iterated and indexed. `to_dict()` has a list for each key of a record, so that
    `pandas.DataFrame(summary.floats.to_dict())` has a line for each record.

    >>> summary = Summary(tuple(Record(f"{name}.lp", name, status="limit") for name in "ab"))
    >>> summary, bool(summary)
    (<Summary of 2 models: 2 limit>, False)
    """

    records: tuple[Record, ...]

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __len__(self) -> int:
        return len(self.records)

    def __getitem__(self, position: int) -> Record:
        return self.records[position]

    def __bool__(self) -> bool:
        return all(record.holds for record in self)

    def __repr__(self) -> str:
        return f"<Summary of {self}>"

    def __str__(self) -> str:
        counts = Counter(record.verdict or record.status for record in self)
        kind = "pair" if any(record.solution for record in self) else "model"
        text = ", ".join(f"{count:,} {outcome}" for outcome, count in sorted(counts.items()))
        if resumed := sum(record.resumed for record in self):
            text += f" ({resumed:,} already there, and checked again)"
        return f"{counted(len(self), kind)}: {text}"

    def _data(self) -> dict[str, object]:
        records = [record._data() for record in self]  # noqa: SLF001
        return {key: [record[key] for record in records] for key in _KEYS}

    def write_csv(self, path: PathLike) -> None:
        """Write a row for each record, with the keys of `to_dict` and the objective's `decimal`.

        A cell that a spreadsheet would take for a formula, or a fraction for a date, begins with
        an apostrophe.
        """
        columns = list(_KEYS)
        columns.insert(columns.index("objective") + 1, "decimal")
        text = io.StringIO()
        table = csv.DictWriter(text, columns)
        table.writeheader()
        table.writerows(map(_row, self))
        write_whole(path, [text.getvalue()])


def _row(record: Record) -> dict[str, object]:
    row = record.to_dict()
    for key, value in row.items():
        if isinstance(value, list):
            value = (" " if key in ("flags", "holds_with") else " | ").join(value)
        if isinstance(getattr(record, key), Rational):
            row[key] = value if _PLAIN_NUMBER.fullmatch(value) else f"'{value}"
        elif isinstance(value, str):
            row[key] = _FORMULA.sub(r"\1'", printable(value.replace("\n", " ")))
    return row | {"decimal": None if record.objective is None else approximate(record.objective)}
