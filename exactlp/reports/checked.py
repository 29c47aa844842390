"""A report: check first, then write."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, get_args

from certificates import Certificate, InputError, Model, Verdict, check, load, loads
from certificates.errors import quoted, suggestion
from certificates.model import as_relaxed
from certificates.rational import ZERO, Rational
from certificates.textfile import PathLike

from ..building.implication import Implication
from ..lp.entry import Method
from ..result import Result
from ..solver import cautioned, solve_model
from ..text.files import plain_suffix, require_writable, write_whole
from ..watch import LimitReached, Watch
from ..writers.proofs import alert, export
from .document import plain
from .formats import markdown
from .formats import text as plaintext
from .outline import Case, compose, opening
from .sections.provenance import file_of
from .trace.recording import record
from .trace.steps import Style

if TYPE_CHECKING:
    from ..certifying import Certification
    from ..verification.judgement import Judgement


FORMATS: Mapping[str, str] = {
    ".txt": "text",
    ".md": "markdown",
    ".html": "html",
    ".tex": "latex",
    ".vipr": "vipr",
    ".lean": "lean",
}
EXPORTS = ("vipr", "lean")  #: formats for other checkers, which cannot show what failed
_OTHER_SUFFIXES = {"": "text", ".text": "text", ".markdown": "markdown", ".htm": "html"}
_PRINTED_LINES, _NOTEBOOK_LINES, _PAGE_LINES = 40, 20, 10_000  # of a table
_PAGE_BYTES = 4_500_000


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """A report in any format. `str` gives its text, and a notebook shows it as HTML.

    >>> import exactlp
    >>> found = exactlp.report("examples/diet.lp")
    >>> found
    <Report: Proved. The minimum is 17679/3784.>
    >>> found.valid, found.markdown().splitlines()[0]
    (True, '# diet.lp')
    """

    _case: Case
    _lines: int | None = None

    @property
    def verdict(self) -> Verdict:
        """What the checker found when this report was made."""
        return self._case.verdict

    @property
    def valid(self) -> bool:
        """Whether the certificate proves its claim. If not, the report shows what failed."""
        return self.verdict.valid

    def text(self) -> str:
        """Plain text."""
        return plaintext.render(compose(self._case, self._lines or _PRINTED_LINES))

    def markdown(self) -> str:
        """Markdown, with GitHub's tables."""
        return markdown.render(compose(self._case, self._lines or _PRINTED_LINES))

    def html(self, *, most_bytes: int = _PAGE_BYTES) -> str:
        """One page that needs no other file.

        Unless `lines` was given, its tables are cut to keep it within `most_bytes`, under 5 MB.
        """
        from .formats import html as webpage

        most = self._lines or _PAGE_LINES
        while True:
            page = webpage.render(compose(self._case, most))
            size = len(page.encode(errors="backslashreplace"))
            if self._lines or size <= most_bytes or most <= _PRINTED_LINES:
                return page
            most = max(min(most * most_bytes // size, most * 2 // 3), _PRINTED_LINES)

    def latex(self) -> str:
        """One LaTeX file, for pdflatex."""
        from .formats import latex

        return latex.render(compose(self._case, self._lines or _PRINTED_LINES))

    def vipr(self) -> str:
        """The proof for the VIPR project's checkers. An unbounded model has none."""
        return "".join(rendered(self, "vipr")[0])

    def lean(self) -> str:
        """One file that states the claim as theorems, and that Lean 4 checks with no library.

        It warns if Lean will need more than a few minutes, or much memory.

        >>> import exactlp
        >>> print(exactlp.report("examples/workshop.lp").lean())
        -- Written by exactlp ...
        theorem maximum (tables chairs : Rat)
        ...
        """
        lines, caveats = rendered(self, "lean")
        alert("lean", caveats)
        return "".join(lines)

    def save(self, path: PathLike, format: str | None = None) -> None:
        """Write a file, whole or not at all. Without a `format`, the suffix picks it."""
        require_writable(path, file_of(self._case.model), self._case.certificate_file)
        format = format_of(path, format)
        lines, caveats = rendered(self, format)
        write_whole(path, lines)
        alert(format, caveats)

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        word, claim = opening(self._case)
        return f"<Report: {word.text}. {plain(claim)}>"

    def _repr_html_(self) -> str:
        from .formats import html as webpage

        return webpage.render(compose(self._case, self._lines or _NOTEBOOK_LINES), notebook=True)


def rendered(report: Report, format: str) -> tuple[Iterable[str], list[str]]:
    """A report's text in pieces, and warnings about it."""
    if format not in EXPORTS:
        return [getattr(report, format)()], []
    if not report.valid:
        failed = ", ".join(report.verdict.failed)
        raise InputError(f"the certificate fails ({failed}), so there is no proof to export")
    case = report._case  # noqa: SLF001 - the command needs this too, and users do not
    return export(format, case.model, case.certificate, case.implication)


def prepare(
    model: Model,
    claim: Certificate | Mapping[str, object] | PathLike | None,
    watch: Watch,
    *,
    trace: bool | Style,
    method: Method,
    lines: int | None,
    gap: Rational = ZERO,
    tolerance: object = None,
    certification: Certification | None = None,
    judgement: Judgement | None = None,
    implication: Implication | None = None,
) -> Report:
    """The report on a certificate or, without one, on the model's own solution."""
    if lines is not None and lines < 1:
        raise InputError(f"a table needs at least 1 line, not {lines}")
    if isinstance(trace, str) and trace not in get_args(Style):
        hint = suggestion(trace, get_args(Style))
        raise InputError(f'a trace is "dictionary" or "tableau", not {quoted(trace)}{hint}')
    file = os.fspath(claim) if isinstance(claim, str | os.PathLike) else None
    if claim is not None and not isinstance(claim, Certificate):
        claim = loads(claim) if isinstance(claim, Mapping) else load(claim)
    traced = (
        model if claim is None or claim.integer or claim.status == "answer" else as_relaxed(model)
    )
    run = record(traced, watch, method) if trace else None
    if claim is not None:
        watch.phase("checking")
        result = Result(model, claim, check(model, claim, tolerance=tolerance))
    else:
        result = run.result if run else solve_model(model, watch, method=method, gap=gap)
    if (verdict := result.verdict) is None:  # the search stopped before it had proved a bound
        raise KeyboardInterrupt if result.interrupted else LimitReached
    is_excused = judgement is not None and judgement.cause is not None
    if verdict.valid and (claim or run) and not is_excused:  # solving has done this itself
        result = cautioned(result, watch, method)
    style: Style = "tableau" if trace == "tableau" else "dictionary"
    parts = file, judgement, run, style, method, result.cautions, implication, certification
    return Report(Case(model, result.proof, verdict, *parts), lines)


def case_of(subject: Result | Certification) -> Case:
    """The case of something that has only just been checked."""
    result = subject if isinstance(subject, Result) else subject.result
    if result.verdict is None:
        raise InputError("nothing was proved in time, so there is nothing to write")
    case = Case(result.model, result.proof, result.verdict, cautions=result.cautions)
    if isinstance(subject, Result):
        return case
    found = subject if subject.judgement is None else None
    return replace(case, judgement=subject.judgement, certification=found)


def written_report(subject: Certification, path: PathLike) -> list[str]:
    """Write the report on something that has only just been checked. Returns warnings."""
    if format_of(path) in EXPORTS and subject.certificate is None:
        return [f"there is no proof to export, so {os.fspath(path)} is not written"]
    lines, caveats = rendered(Report(case_of(subject)), format_of(path))
    write_whole(path, lines)
    return caveats


def format_of(path: PathLike, format: str | None = None) -> str:
    """The format that was asked for, or else the one that a file's suffix stands for."""
    if format is not None:
        if format not in FORMATS.values():
            hint = suggestion(format, FORMATS.values())
            raise InputError(f"there is no format {quoted(format)}{hint}")
        return format
    suffix = plain_suffix(path)
    if found := FORMATS.get(suffix) or _OTHER_SUFFIXES.get(suffix):
        return found
    hint = suggestion(suffix, FORMATS) if suffix not in (".pdf", ".json") else ""
    if suffix == ".pdf":
        hint = "; for a PDF, write .tex and run pdflatex on it"
    cause = f"a report's name must end in one of {', '.join(FORMATS)}{hint}"
    raise InputError(cause, os.fspath(path))
