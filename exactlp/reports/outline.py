"""Which sections a report has, and in what order."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from certificates import Certificate, Model, Status, Verdict
from certificates.errors import printable
from certificates.rational import ZERO, approximate
from certificates.readings import notes

from ..building.evidence import Evidence
from ..building.implication import Implication
from ..lp.entry import Method
from ..text.numerals import datum
from .document import Block, Document, Paragraph, Section, Strong, Text, paragraph, say
from .figures.region import picture
from .figures.tree import Overview, overview
from .formulas import headline
from .sections import answer, cases, comparison, implication, listings, provenance
from .sections.proof import claim, has_own_table, is_whole, proof
from .trace.recording import Run
from .trace.steps import Style, narrate

if TYPE_CHECKING:
    from ..certifying import Certification
    from ..verification.judgement import Judgement

_MOST_SUMMED = 20_000  # nonzeros; the first ten terms of a longer sum would tell nothing


@dataclass(frozen=True)
class Case:
    """What a report is made from. `verdict` is the checker's, just now, on this certificate."""

    model: Model
    certificate: Certificate
    verdict: Verdict
    certificate_file: str | None = None
    judgement: Judgement | None = None
    run: Run | None = None
    style: Style = "dictionary"
    method: Method = "auto"
    cautions: tuple[str, ...] = ()  #: about the result, such as that rounding causes it
    implication: Implication | None = None
    certification: Certification | None = None  #: of an answer that has a point

    @property
    def is_of_an_answer(self) -> bool:
        """Whether the report opens with what is known of a user's own point."""
        proved = self.verdict.valid and self.certificate.status == Status.ANSWER
        return proved or self.certification is not None

    @cached_property
    def evidence(self) -> Evidence:
        """The certificate's numbers. They mean something only if the verdict is valid."""
        return Evidence(self.model, self.certificate)

    @cached_property
    def pictures(self) -> list[Section]:
        """The section with the picture, if there is one."""
        given = None if self.judgement is None else self.judgement.claimed_primal
        return list(picture(self.evidence, self.method, given))

    @cached_property
    def tree(self) -> Overview | None:
        """The picture of a valid integer proof. Making it reads every step."""
        steps, size = self.certificate.proof, self.verdict.tree
        return None if steps is None or size is None else overview(steps, size.lemmas)


def opening(case: Case) -> tuple[Strong, Text]:
    """The verdict in a word, and the claim in a sentence."""
    if case.is_of_an_answer:
        word, theorem = answer.ruling(case.verdict, case.certification)
        if case.judgement is not None:
            return comparison.ruling(case.judgement, theorem)
        return word, theorem
    if not case.verdict.valid:
        return Strong("Not proved", "bad"), say("The certificate does not prove its claim.")
    if case.judgement is not None:
        return comparison.ruling(case.judgement)
    if case.implication is not None:
        return implication.ruling(case.implication)
    return Strong("Proved", "good"), claim(case.model, case.certificate)


def compose(case: Case, most: int) -> Document:
    """The report, with no more than `most` lines to a table."""
    model, certificate = case.model, case.certificate
    (word, stated), lead = opening(case), list(_caveats(case))
    if case.verdict.valid:
        sections = list(_proved(case, most))
    else:
        sections = [listings.failures(case.verdict, most), listings.checks(case.verdict)]
    sections += listings.statement(model)
    if case.run is not None:
        sections.append(Section("The simplex, step by step", list(narrate(case.run, case.style))))
    if case.verdict.valid:
        blocks = [Paragraph(stated), *lead, *(b for section in sections for b in section.blocks)]
        sections += provenance.omissions(blocks, certificate)
    sections.append(provenance.origin(model, case.certificate_file, case.verdict))
    kind = "Integer program" if case.verdict.integer else "Linear program"
    kind = kind if case.implication is None else "Linear inequality"
    subject = os.path.basename(provenance.file_of(model) or "") or model.name or kind
    return Document(printable(subject[:200]), word, stated, lead, sections)


def _caveats(case: Case) -> Iterator[Block]:
    verdict = case.verdict
    if case.is_of_an_answer:
        yield from answer.overview(verdict, case.certification)
        yield from comparison.overview(case.judgement) if case.judgement is not None else ()
    elif not verdict.valid:
        wording = "It claims: {} That may still be true, but nothing here shows it."
        yield paragraph(wording, claim(case.model, case.certificate))
    elif case.judgement is not None:
        yield from comparison.overview(case.judgement)
    else:
        headlined = verdict.status == Status.OPTIMAL and case.implication is None
        value = (verdict.objective if headlined else None) or ZERO
        about = f"That is about {approximate(value, 12)}. " if "/" in headline(value).text else ""
        if about and "/" not in datum(value).text and not datum(value).rounded:
            about = f"That is {datum(value).text}. "
        if headline(value).rounded:
            about = "That is rounded, like every number marked ≈; the certificate has it exactly. "
        wording = "{}The certificate is valid, checked in exact arithmetic."
        yield paragraph(wording, about, aside=True)
    for note in (*notes(case.model, relaxed=verdict.relaxed), *case.cautions):
        yield paragraph("{} {}.", Strong("Note:"), note)


def _proved(case: Case, most: int) -> Iterator[Section]:
    evidence, certificate, judgement = case.evidence, case.certificate, case.judgement
    if certificate.status == Status.ANSWER:
        yield from comparison.errors(judgement, most) if judgement is not None else ()
        yield from _of_an_answer(case, most)
        return
    shows_point = judgement is not None and comparison.has_counterexample(judgement)
    if shows_point or case.certification is not None:
        yield listings.point(
            evidence, most, "A feasible point" if shows_point else "A better point"
        )
    if judgement is not None:
        yield from comparison.errors(judgement, most)
        yield from comparison.beside(judgement, evidence, most)
    if case.implication is not None:
        yield implication.section(case.implication, case.model, certificate, most)
    title = (
        "The proof"
        if judgement is None and case.certification is None
        else "The proof of the truth"
    )
    if certificate.proof is None or (size := case.verdict.tree) is None or case.tree is None:
        yield Section(title, list(proof(evidence, most)))
    else:
        yield Section(title, list(cases.argument(evidence, size)))
        yield Section("The tree", [paragraph(case.tree.wording), case.tree.picture])
        yield from cases.leaves(case.model, certificate.proof, size, case.tree.leaves, most)
    yield from case.pictures
    yield listings.checks(case.verdict)
    if certificate.dual is not None or (certificate.farkas and not is_whole(evidence, most)):
        yield from listings.prices(evidence, most)
    if has_own_table(evidence) and not shows_point and case.certification is None:
        yield listings.point(evidence, most)
    if certificate.dual is not None and certificate.primal is not None:
        yield listings.slackness(evidence, most)


def _of_an_answer(case: Case, most: int) -> Iterator[Section]:
    model, certificate, size = case.model, case.certificate, case.verdict.tree
    yield listings.point(case.evidence, most, "The answer")
    yield from answer.violations(model, certificate)
    if certificate.proof is not None and size is not None and case.tree is not None:
        yield Section("The proof of the bound", list(cases.argument(case.evidence, size)))
        if case.verdict.integer and size.splits:
            yield Section("The tree", [paragraph(case.tree.wording), case.tree.picture])
        if case.verdict.integer or model.nonzeros <= _MOST_SUMMED:
            yield from cases.leaves(model, certificate.proof, size, case.tree.leaves, most)
    yield listings.checks(case.verdict)
