"""How a report ends: what it leaves out, what it is about, and how to check it again."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterator, Sequence

from certificates import Certificate, Model, Verdict, limit, readings
from certificates.answer import DEFAULT_TOLERANCE
from certificates.command import VERSION
from certificates.errors import printable
from certificates.rational import exact, to_digits

from ...result import SOLVED
from ...text.numerals import Numeral, counted
from ..document import ELLIPSIS, Block, Name, Section, Table, Verbatim, inlines, paragraph, row
from ..formulas import headline

_NO_FILES = ("<text>", "<stdin>")
_LONGEST_FRACTION = 100_000  # characters
_MOST_WARNINGS = 20


def file_of(model: Model) -> str | None:
    """The file that a model can be read from again."""
    return None if model.source is None or model.source.file in _NO_FILES else model.source.file


def omissions(blocks: Sequence[Block], certificate: Certificate) -> Iterator[Section]:
    """A plain statement of what these blocks shorten, if they shorten anything."""
    pieces = list(inlines(blocks))
    found: list[Block] = []
    if any(isinstance(piece, Numeral) and piece.rounded for piece in pieces):
        found.append(paragraph("A number marked ≈ is rounded. Every other number is exact."))
    if cut := [block for block in blocks if isinstance(block, Table) and block.left_out]:
        lines = counted(sum(table.left_out for table in cut), "line")
        found.append(paragraph("The tables leave out {} in all.", lines))
    if any(ELLIPSIS in (piece if isinstance(piece, str) else piece.text) for piece in pieces):
        found.append(paragraph("Where … stands, a part of a sum, a row or a name is left out."))
    if not found:
        return
    wording = (
        "So this report cannot be checked by hand in full. The certificate holds every number "
        "exactly, and the checker used all of them."
    )
    found.append(paragraph(wording))
    for title, value in (("objective", certificate.objective), ("bound", certificate.bound)):
        if value is not None and headline(value).rounded:
            top, bottom = (len(to_digits(abs(n))) for n in (value.numerator, value.denominator))
            wording = "The exact {} is a fraction of {} over {}."
            found.append(paragraph(wording, title, counted(top, "digit"), f"{bottom:,}"))
            if top + bottom <= _LONGEST_FRACTION:
                found.append(Verbatim([exact(value)], folded=f"Show the exact {title}"))
    yield Section("What is left to the certificate", found)


def origin(model: Model, certificate_file: str | None, verdict: Verdict) -> Section:
    """The model's file and its SHA-256, how it was read, and the command that checks again."""
    source = model.source
    size = counted(len(model.rows), "row"), counted(len(model.columns), "column")
    facts = [row("model", "built in memory; it has no file, and so no SHA-256")]
    if source is not None:
        numbers = "each decimal exactly as written"
        if model.floats == "simplest":
            numbers = "a long decimal as the short number that it is a rounding of"
        facts = [
            row("model", Name(printable(source.file))),
            row("SHA-256", Name(source.sha256)),
            row("read as", f"{source.format}, {source.encoding}; {numbers}"),
        ]
    sense = "minimise" if model.sense == "min" else "maximise"
    if source is not None and source.sense is not None:
        sense += ", as --sense asked; the file says the opposite"
    facts.append(row("size", f"{', '.join(size)}, {counted(model.nonzeros, 'nonzero')}"))
    facts.append(row("sense", sense))
    if model.widen:
        facts.append(row("widened", f"by {readings.amount_text(model.widen)}, as --widen asked"))
    if model.integers:
        treated = "treated as continuous, as --relax asked" if model.relaxed else "kept"
        facts.append(row("integers", f"{counted(len(model.integers), 'column')}, {treated}"))
    facts += [row("warning", warning) for warning in model.warnings[:_MOST_WARNINGS]]
    if len(model.warnings) > _MOST_WARNINGS:
        facts.append(row("warning", f"and {len(model.warnings) - _MOST_WARNINGS:,} more"))
    facts.append(row("checked by", f"exactlp {VERSION}, in exact rational arithmetic"))
    blocks = [Table((), "lw", facts, "facts"), *_again(model, certificate_file, verdict)]
    return Section("Check it again", blocks)


def _again(model: Model, certificate_file: str | None, verdict: Verdict) -> Iterator[Block]:
    file, flags, commands, first = file_of(model), flags_of(model, verdict), [], []
    if file is None:
        file = "model.mps"
        first.append(f"Save the model as {file}" + " with exactlp.write" * (model.source is None))
        first[0] += ", as it was before it was widened" * bool(model.widen)
    if certificate_file in (None, "-"):
        certificate_file = os.path.basename(file).split(".")[0] + ".cert.json"
        if verdict.valid and verdict.status in SOLVED:  # solving gives the same claim
            commands.append(
                ["exactlp", "solve", _word(file), "-o", _word(certificate_file), *flags]
            )
        else:
            first.append(f"Save the certificate as {certificate_file}")
    commands.append(["python", "-m", "certificates", _word(file), _word(certificate_file), *flags])
    wording = "{}The checker runs on Python's standard library, and uses no solver."
    yield paragraph(wording, "".join(f"{step}. " for step in first))
    yield Verbatim([printable(" ".join(command)) for command in commands])


def _word(path: str) -> str:
    return shlex.quote(f"./{path}" if path.startswith("-") else path)


def flags_of(model: Model, verdict: Verdict) -> list[str]:
    """The flags with which the checker gives this verdict again."""
    flags = readings.flags(model)
    if verdict.tolerance is not None and verdict.tolerance != DEFAULT_TOLERANCE:
        flags += ["--tolerance", readings.amount_text(verdict.tolerance)]
    for key, (default, _) in limit.LIMITS.items():
        if limit.current(key) > default:
            flags += [f"--max-{key}", str(limit.current(key))]
    return flags
