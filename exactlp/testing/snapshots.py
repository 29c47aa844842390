"""Certificates as snapshots: solved once, and from then on only checked.

A snapshot passes for as long as it proves its claim about the model. So it does not matter which
optimal vertex it holds, and a change to the model matters only if it breaks the proof.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path

from certificates import Certificate, InputError, check, load
from certificates.errors import printable, quoted
from certificates.model import Sense
from certificates.readings import flags
from certificates.textfile import PathLike

from ..building.conversion import Floats
from ..building.readings import Reading
from ..inputs import model_of
from ..result import SOLVED, Result
from ..text.numerals import with_decimal
from ..writers.proofs import save
from .truth import claim, failure, solve

__tracebackhide__ = True  # pytest then shows the caller's line and the message, not these frames

_LONGEST_NAME = 80
_ADVICE = "run pytest with --exactlp-update"


class Snapshot:
    """The stored certificates of one test. The fixture `exactlp_snapshot` is one of these.

    Args:
        folder: Where the certificates lie.
        test: The test's name, with which the names of its files begin.
        update: Store a certificate where there is none, or one that fails.
        on_store: Called with a line that describes each certificate as it is stored.

    >>> from exactlp import parse
    >>> Snapshot("stored", "test_plan", update=True)(parse("max x \\n st \\n cap: 2 x <= 3"))
    <Result: optimal, objective 3/2>
    >>> Snapshot("stored", "test_plan")(parse("max x \\n st \\n cap: 2 x <= 4"))
    Traceback (most recent call last):
    AssertionError: the stored certificate no longer holds: ...test_plan.cert.json
      old: optimal, objective 3/2 (= 1.5)
      new: optimal, objective 2
      ...
    """

    def __init__(
        self,
        folder: PathLike,
        test: str,
        *,
        update: bool = False,
        on_store: Callable[[str], None] | None = None,
    ) -> None:
        self._folder, self._test = Path(folder), test
        self._update, self._on_store = update, on_store
        self._used: set[str] = set()
        self._unnamed = 0

    def __call__(
        self,
        model: object,
        name: str | None = None,
        *,
        time_limit: float | None = None,
        relax: bool = False,
        sense: Sense | None = None,
        floats: Floats = "decimal",
        widen: object = None,
    ) -> Result:
        """Fail unless the stored certificate holds for this model.

        Args:
            model: Anything that `exactlp.solve` takes, linear or integer.
            name: Tells the models of one test apart. Without it, the order of the calls does.
            time_limit: Seconds for solving, where that is needed. After them the test fails.
            relax: As for `exactlp.solve`.
            sense: As for `exactlp.solve`.
            floats: As for `exactlp.solve`.
            widen: As for `exactlp.solve`.

        Returns:
            The stored answer.
        """
        model = model_of(model, Reading(relax, sense, floats, widen))
        path = self._path(name)
        old, faults = None, []
        try:
            old = load(path)
            verdict = check(model, old)
            if verdict.valid and old.status in SOLVED:
                return Result(model, old, verdict)
            faults = [f"{c.name}: {c.violations[0]}" for c in verdict.checks if not c.passed]
        except InputError as error:
            faults = [printable(error.cause)]
        if self._update:
            return self._store(solve(model, time_limit), path, old)
        if not path.exists():
            raise failure(
                model, f"no certificate is stored at {_shown(path)}", [f"to store it, {_ADVICE}"]
            )
        if old is None:
            headline = f"the stored certificate cannot be read: {_shown(path)}"
            raise failure(model, headline, [*faults, f"to replace it, {_ADVICE}"])
        new = solve(model, time_limit)
        raise failure(
            model,
            f"the stored certificate no longer holds: {_shown(path)}",
            [
                *_comparison(old, new.proof),
                *new.cautions,
                *faults,
                f"if the change is meant, {_ADVICE}",
            ],
        )

    def _path(self, name: str | None) -> Path:
        if name is None:
            self._unnamed += 1
            label = self._test if self._unnamed == 1 else f"{self._test}.{self._unnamed}"
        else:
            label = f"{self._test}.{name}"
        if label in self._used:
            raise InputError(f"this test has two snapshots called {quoted(label)}")
        self._used.add(label)
        return self._folder / f"{_file_name(label)}.cert.json"

    def _store(self, result: Result, path: Path, old: Certificate | None) -> Result:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot be made: {error.strerror}", str(path.parent)) from None
        save(result.proof, path)
        if self._on_store is not None:
            before = "" if old is None else f"; was {claim(old)}"
            how = f" ({' '.join(used)})" if (used := flags(result.model)) else ""
            self._on_store(f"{_shown(path)}: {claim(result.proof)}{how}{before}")
        return result


def _file_name(label: str) -> str:
    """A name that every file system takes, and that no other label has even where case is lost."""
    safe = re.sub(r"[^A-Za-z0-9_.-]+", "-", label).strip("-.")[:_LONGEST_NAME]
    if safe == label.lower() == label:
        return safe
    return f"{safe}-{sha256(label.encode(errors='backslashreplace')).hexdigest()[:8]}"


def _comparison(old: Certificate, new: Certificate) -> list[str]:
    lines = [f"old: {claim(old)}", f"new: {claim(new)}"]
    if (old.status, old.objective) == (new.status, new.objective):
        lines.append("the answer is the same, but its proof is not")
    elif old.objective is not None and new.objective is not None:
        lines.append(f"change: {with_decimal(new.objective - old.objective)}")
    return lines


def _shown(path: Path) -> str:
    here = Path.cwd()
    return printable(str(path.relative_to(here) if path.is_relative_to(here) else path))
