"""The files of a bundle: the model, the answer, the certificate, the report and the checker."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from string import Template
from textwrap import fill

import certificates
from certificates import Certificate, InputError, Model, Options, Status, check
from certificates.integer import Proof
from certificates.rational import Rational
from certificates.textfile import PathLike

from ..certifying import Certification
from ..reports.checked import Report, case_of
from ..reports.document import plain
from ..reports.outline import opening
from ..reports.sections.provenance import file_of, flags_of
from ..result import Result
from ..text.files import sha256_of, write_whole
from ..writers import write
from ..writers.proofs import save
from .folder import SUMS, drafted, require_free

_CERTIFICATE, _REPORT = "certificate.json", "report.html"
_ROLES = {"answer": "the answer", "dual": "its dual values", "basis": "its basis"}
_SEE_FOR_YOURSELF = (
    'The certificate lists the answer\'s point under "primal". The checker does not read the '
    "answer's own file; the hashes only show that it is the one that was handed over."
)


def write_bundle(subject: Result | Certification, folder: PathLike) -> list[str]:
    """Write the folder, whole or not at all. Returns warnings."""
    require_free(folder)
    stopped = (
        subject.verdict == "limit" if isinstance(subject, Certification) else not subject.settled
    )
    replaces = stopped and Path(folder, SUMS).exists()
    case = case_of(subject)
    with drafted(folder) as draft:
        model, certificate, warnings = _with_model(draft, case.model, case.certificate)
        if certificate is not case.certificate:
            verdict = check(model, certificate, tolerance=case.verdict.tolerance)
            if verdict.valid != case.verdict.valid:
                raise InputError("no bundle can be made: an MPS file cannot hold this very model")
            case = replace(case, certificate=certificate, verdict=verdict)
        name = file_of(model) or ""
        listing = {name: "the model"}
        if isinstance(subject, Certification):
            listing |= _with_answer(draft, subject)
        case = replace(case, model=model, certificate_file=_CERTIFICATE)
        save(certificate, draft / _CERTIFICATE)
        write_whole(draft / _REPORT, [Report(case).html()])
        shutil.copytree(
            Path(certificates.__file__).parent,
            draft / "certificates",
            ignore=shutil.ignore_patterns("__pycache__", "py.typed"),
            copy_function=shutil.copyfile,
        )
        script = Template(Path(__file__).with_name("check.py.txt").read_text(encoding="utf-8"))
        arguments = [name, _CERTIFICATE, *flags_of(model, case.verdict)]
        write_whole(draft / "check.py", [script.substitute(arguments=repr(arguments))])
        word, claim = opening(case)
        about = [_SEE_FOR_YOURSELF] * (certificate.status == Status.ANSWER)
        write_whole(draft / "README.txt", [_readme(f"{word.text}. {plain(claim)}", listing, about)])
    again = f"{os.fspath(folder)} was replaced, and now has the bundle of a stopped run"
    return [*warnings, *[again] * replaces]


def _with_model(
    draft: Path, model: Model, certificate: Certificate
) -> tuple[Model, Certificate, tuple[str, ...]]:
    """Copy the model's file or, if it has none, write one. The certificate then fits that."""
    file, source = file_of(model), model.source
    if file and source and (name := _copied(file, source.sha256, draft, "model")):
        return replace(model, source=replace(source, file=name)), certificate, ()
    warnings = write(model, draft / "model.mps")
    again = certificates.read(draft / "model.mps", relax=model.relaxed)
    again = replace(again, source=again.source and replace(again.source, file="model.mps"))
    columns = dict(zip(model.column_names, again.column_names, strict=False))
    rows = dict(zip(model.row_names, again.row_names, strict=False))

    def renamed(vector: Mapping[str, Rational] | None, names: dict[str, str]) -> object:
        return vector and {names[name]: value for name, value in vector.items()}

    parts = {key: renamed(getattr(certificate, key), columns) for key in ("primal", "ray")}
    parts |= {key: renamed(getattr(certificate, key), rows) for key in ("dual", "farkas")}
    if (proof := certificate.proof) is not None:
        parts["proof"] = Proof(
            map(columns.__getitem__, proof.columns), map(rows.__getitem__, proof.rows), proof
        )
    if (crossed := certificate.crossed) is not None:
        parts["crossed"] = crossed[0], (rows if crossed[0] == "row" else columns)[crossed[1]]
    return again, replace(certificate, options=Options.of(again), **parts), warnings  # type: ignore[arg-type]


def _with_answer(draft: Path, found: Certification) -> dict[str, str]:
    listing = {}
    for file in found.files:
        if (name := _copied(file.path, file.sha256, draft, file.role)) is None:
            raise InputError("has changed since it was certified, so no bundle is made", file.path)
        listing[name] = f"{_ROLES[file.role]}, as given"
    if not listing:
        write_whole(draft / "answer.json", [found.point_text()])
    return listing or {"answer.json": "the answer's values, with every digit that was given"}


def _copied(file: str, sha256: str, draft: Path, stem: str) -> str | None:
    """Copy a file under a plain name with its own suffixes, if it is still what was read."""
    if not os.path.isfile(file):
        return None
    suffix = re.search(r"(\.(?!py)[A-Za-z0-9]{1,5})?(\.(gz|bz2|xz))?$", os.path.basename(file))
    copy = draft / f"{stem}{suffix[0] if suffix else ''}"
    shutil.copyfile(file, copy)
    if sha256_of(copy) == sha256:
        return copy.name
    copy.unlink()
    return None


def _readme(claim: str, listing: Mapping[str, str], about: list[str]) -> str:
    files = {
        **listing,
        _CERTIFICATE: "the claim and its proof",
        _REPORT: "the same for a person to read",
        "certificates/": "the checker, which uses no solver and no floating point",
        "check.py": "compares the hashes, and runs the checker",
        SUMS: "the hash of every other file",
    }
    table = "\n".join(f"  {name:18}{what}" for name, what in files.items())
    how = "To check that, with Python 3.11 or later and nothing else, run\n\n  python -S check.py"
    trust = (
        "If you do not trust this copy of the checker, replace the folder certificates with one "
        "from the exactlp project, and run the command that check.py prints."
    )
    return (
        "\n\n".join([fill(claim, 88), how, table, *(fill(t, 88) for t in (*about, trust))]) + "\n"
    )
