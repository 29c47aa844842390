"""The public functions. Each turns what it is given into a `Model`, once, and hands that down.

Wherever a model is expected, these all do:

- a `Model`, or the path of an MPS or LP file;
- an object of a library that exactlp knows, such as a PuLP, Pyomo or CVXPY problem;
- one of our own results, which stands for its model.

And each function takes the same keywords for how to read it:

- `relax=True` treats integer columns as continuous.
- `sense="min"` or `"max"` overrides the model's own.
- `floats="simplest"` reads a long number as the short decimal or fraction that it is a rounding of,
  and `floats="binary"` takes a Python float at its exact binary value.
- `widen=E` moves each side of each row outward by E, relative to the row's size.

What lies below is imported only when it is used, because most runs are short.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from certificates import Certificate, InputError, Model, Verdict
from certificates.model import Sense
from certificates.textfile import PathLike

from . import solver, workers
from .basis import Basis
from .building.conversion import Floats
from .building.readings import Reading
from .inputs import (
    certificate_of,
    is_path,
    model_of,
    pair_of,
    proved_by,
    result_for,
    result_of,
    start_of,
    tolerance_for,
)
from .lp.entry import Method
from .result import Result
from .watch import LimitReached, Watch

if TYPE_CHECKING:
    from .certifying import Certification
    from .explanation import Explanation
    from .reports import Report
    from .reports.trace.steps import Style
    from .verification import Judgement
    from .writers.model_file import Format


def solve(
    model: object,
    *,
    method: Method = "auto",
    basis: Basis | Result | None = None,
    time_limit: float | None = None,
    gap: object = None,
    start: object = None,
    progress: Callable[[str, str], None] | None = None,
    jobs: int | None = None,
    scheduler: Any = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> Result:
    """Solve a linear or integer model exactly.

    Args:
        model: A `Model`, the path of a model file, or a library's object.
        method: "auto" lets HiGHS guess. "lexicographic", "dantzig" and "bland" use the exact
            simplex alone, with that pivot rule.
        basis: Where the simplex starts, such as the result for a model that has since changed.
        time_limit: Seconds, after which the status is "limit".
        gap: For an integer model, stop when the best point is within this fraction of the proved
            bound. The default is 0, which proves the optimum.
        start: For an integer model, a known point, in any form that `verify` takes. Its integer
            columns are rounded, and the others solved for if they do not fit.
        progress: Called now and then with the phase, and how far it has come.
        jobs: Cores for the search and the check of an integer model. The default is 1.
        scheduler: A Dask scheduler's address, or a Dask client, on which to run the jobs.
        relax: Treat integer columns as continuous.
        sense: "min" or "max", in the place of the model's own.
        floats: "simplest" reads 0.333333333333333 as 1/3, and "binary" reads a float bit for bit.
        widen: Move each side of each row outward by this fraction of the row's size.

    Returns:
        The result, whose certificate has passed the checker.

    >>> import exactlp
    >>> model = exactlp.parse('''max 4 x1 + x2 + 3 x3
    ...                          subject to
    ...                            r1: x1 + 4 x2 <= 1
    ...                            r2: 3 x1 - x2 + x3 <= 3''')
    >>> result = solve(model)
    >>> result.status, result.objective, result.dual
    ('optimal', mpq(10,1), {'r1': mpq(1,1), 'r2': mpq(3,1)})
    """
    read = model_of(model, Reading(relax, sense, floats, widen))
    point = None if start is None else start_of(read, start, floats)
    with workers.using(jobs, scheduler):
        result = solver.solve(
            read,
            method=method,
            basis=basis,
            time_limit=time_limit,
            gap=gap,
            point=point,
            progress=progress,
        )
    solver.announce(result)
    return result


def check(
    model: object,
    certificate: object = None,
    *,
    jobs: int | None = None,
    scheduler: Any = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
    tolerance: object = None,
) -> Verdict:
    """Decide, in exact arithmetic, whether a certificate proves its claim about a model.

    Args:
        model: A `Model`, the path of a model file, or a library's object. A result alone is checked
            against its own model.
        certificate: A `Certificate`, its path, the data of its JSON, or a result that holds one.
        jobs: As for `solve`.
        scheduler: As for `solve`.
        relax: As for `solve`. The model must be read as it was when the certificate was made.
        sense: As for `solve`.
        floats: As for `solve`.
        widen: As for `solve`.
        tolerance: The relative violation that the point of an `answer` may have, 1e-6 by default.

    Returns:
        The checker's verdict, which is true in an `if` only when the certificate is valid.

    >>> print(check("examples/diet.lp", "examples/diet.cert.json"))
    ok       primal feasibility
    ok       dual feasibility
    ok       weak duality
    ok       strong duality
    ok       complementary slackness
    VALID    optimal, objective ...
    """
    read = model_of(model, Reading(relax, sense, floats, widen))
    if certificate is None and result_of(model) is None:
        raise InputError("give the certificate to check, after the model")
    holder = model if certificate is None else certificate
    with workers.using(jobs, scheduler):
        return workers.check(read, certificate_of(holder), tolerance_for(holder, tolerance))


def certify(
    model: object,
    answer: object = None,
    *,
    dual: object = None,
    basis: object = None,
    gap: object = None,
    tolerance: object = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: Any = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
    **arrays: Any,
) -> Certification:
    """Prove that another solver's own point is nearly feasible and nearly optimal.

    That takes about as long as a floating-point solve, or less. Unlike `verify`, it does not find
    the exact optimum, and does not prove that the model is exactly feasible.

    Args:
        model: As for `verify`. A solved object needs no `answer`.
        answer: The path of a solution file, a solved object, or values by name or in the model's
            order. The run may have stopped early.
        dual: The rows' dual values, if they are not part of `answer`. They only save time.
        basis: A `Basis`, or the path of a basis file. It only saves time.
        gap: How much better a feasible point may be, relative to the answer's value. The default
            is 1e-6 for a linear program, and 1e-4 for an integer one.
        tolerance: The relative violation of a row or a bound that is allowed, 1e-6 by default.
        time_limit: As for `verify`.
        jobs: As for `solve`.
        scheduler: As for `solve`.
        relax: As for `solve`.
        sense: As for `solve`.
        floats: As for `solve`.
        widen: As for `solve`.
        **arrays: As for `verify`.

    Returns:
        The verdict "certified", "refuted" or "limit", with what has been proved.

    >>> found = certify("examples/crates.lp", {"large": 4.0000001, "small": 0})
    >>> found.verdict, found.objective, found.relative_gap <= 1e-4
    ('certified', mpq(20,1), True)
    >>> certify("examples/diet.lp", {"oats": 7, "milk": 2, "beans": 3}).verdict
    'refuted'
    """
    from .certifying.entry import Demands, certify_answer

    watch, demands = Watch(time_limit), Demands.of(tolerance, gap)
    read, answers = pair_of(
        model, answer, dual, basis, Reading(relax, sense, floats, widen), arrays
    )
    with workers.using(jobs, scheduler):
        return certify_answer(read, answers, demands, watch, floats)


def verify(
    model: object,
    solution: object = None,
    *,
    dual: object = None,
    basis: object = None,
    tolerance: object = None,
    time_limit: float | None = None,
    gap: object = None,
    jobs: int | None = None,
    scheduler: Any = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
    **arrays: Any,
) -> Judgement:
    """Judge another solver's answer exactly.

    Args:
        model: A `Model`, the path of a model file, or a library's object. A solved object needs no
            `solution`: the answer that it holds is judged.
        solution: The path of a solution file, a solved object, or values by name or in the model's
            order.
        dual: The rows' dual values, if they are not part of `solution`.
        basis: A `Basis`, or the path of a basis file.
        tolerance: The relative error that is allowed. The default is 1e-6.
        time_limit: Seconds, after which the verdict is "limit". The default is no limit for a
            linear program, and 60 for an integer model.
        gap: For an integer model, how far from the optimum the answer may be, relative to its
            value. The default is 1e-4, as in most solvers.
        jobs: As for `solve`.
        scheduler: As for `solve`.
        relax: As for `solve`.
        sense: As for `solve`.
        floats: As for `solve`.
        widen: As for `solve`.
        **arrays: Beside a result of SciPy's `linprog` or `milp`, the arguments of that call.

    Returns:
        The verdict, together with the truth, which has passed the checker.

    >>> verify("examples/diet.lp", "examples/diet.sol").verdict
    'within-tolerance'
    >>> verify("examples/diet.lp", {"oats": 7, "milk": 2, "beans": 3}).violations[0].name
    'energy'
    >>> from scipy.optimize import linprog
    >>> arrays = dict(c=[-1, -1], A_ub=[[2, 4]], b_ub=[5])
    >>> verify(linprog(**arrays), **arrays).verdict
    'exact'
    """
    from .verification.advice import advising, log
    from .verification.deviations import Standard
    from .verification.judging import judge

    watch, standard = Watch(time_limit), Standard.of(tolerance, gap)
    read, answers = pair_of(
        model, solution, dual, basis, Reading(relax, sense, floats, widen), arrays
    )
    with workers.using(jobs, scheduler):
        return judge(read, answers, standard, watch, floats, partial(advising, log, watch, read))


def explain(
    model: object,
    *,
    only: Iterable[str] | None = None,
    time_limit: float | None = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> Explanation:
    """Say why a model is infeasible or unbounded, or how sensitive its optimum is.

    Args:
        model: A `Model`, the path of a model file, or a library's object. The result of `solve` or
            `verify` is explained without solving again.
        only: The names of the rows and columns to range. The default is all of them.
        time_limit: Seconds, after which it returns what it has, with `complete` false.
        relax: As for `solve`.
        sense: As for `solve`.
        floats: As for `solve`.
        widen: As for `solve`.

    Returns:
        The reasons. Print them, or let a notebook show them.

    >>> found = explain("examples/overbooked.lp")
    >>> found.iis.rows, found.iis.bounds, found.iis.irreducible
    (('labour', 'sets', 'orders'), (('shelves', 'lower'),), True)
    >>> low, high = explain("examples/prices.lp").ranging.sides["r1"]
    >>> low, high
    (mpq(0,1), None)
    """
    from .explanation import stages

    watch = Watch(time_limit)
    read = model_of(model, Reading(relax, sense, floats, widen))
    found = stages.explain(result_for(model, read) or Result(read, None, None), only, watch)
    solver.announce(found.result)
    return found


def report(
    subject: object,
    path: PathLike | None = None,
    *,
    certificate: object = None,
    trace: bool | Style = False,
    method: Method = "auto",
    lines: int | None = None,
    tolerance: object = None,
    time_limit: float | None = None,
    gap: object = None,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> Report:
    """Make a proof that a person can read, from a certificate that is checked here and now.

    Args:
        subject: The result of `solve`, `certify` or `verify`, or a model in any form. A model is
            solved, unless its `certificate` is given.
        path: A file to write. Its suffix picks the format: `.txt`, `.md`, `.html`, `.tex`, `.vipr`
            or `.lean`.
        certificate: A `Certificate`, its path, or the data of its JSON.
        trace: Add the simplex's run on a small model, as "dictionary" (or True) or "tableau".
        method: As for `solve`.
        lines: The most lines that a table may have.
        tolerance: For a certificate of `certify`, as for `check`.
        time_limit: Seconds for solving. If nothing is proved by then, there is an `InputError`.
        gap: As for `solve`.
        relax: As for `solve`.
        sense: As for `solve`.
        floats: As for `solve`.
        widen: As for `solve`.

    Returns:
        The report, which gives itself in any of the formats.

    >>> print(report(solve("examples/diet.lp"), "diet.html"))
    diet.lp
    PROVED: The minimum is 17679/3784.
    ...
    >>> report("examples/diet.lp", certificate="examples/diet.cert.json").valid
    True
    """
    from .certifying import Certification
    from .reports.checked import format_of, prepare
    from .text.files import require_writable
    from .verification import Judgement

    if path is not None:
        if not is_path(path):
            raise InputError("the second argument is the file to write; give certificate=...")
        format_of(path)
        require_writable(path)
    watch, wanted = Watch(time_limit), solver.amount(gap, "the gap")
    read = model_of(subject, Reading(relax, sense, floats, widen))
    result = result_for(subject, read)
    if result is not None and certificate is not None:
        raise InputError("a result has its own certificate; to use another, give its model")
    holder = certificate if result is None else subject
    claim = None if holder is None else certificate_of(holder)
    judged = subject if result is not None and isinstance(subject, Judgement) else None
    certified = subject if result is not None and isinstance(subject, Certification) else None
    if certified is not None and certified.judgement is not None:
        judged, certified = certified.judgement, None
    try:
        found = prepare(
            read,
            claim,
            watch,
            trace=trace,
            method=method,
            lines=lines,
            gap=wanted,
            tolerance=tolerance_for(subject, tolerance),
            judgement=judged,
            implication=None if result is None else result.implication,
            certification=certified,
        )
    except LimitReached:
        raise InputError("the time limit was reached, so there is no proof to report") from None
    if path is not None:
        found.save(path)
    return found


def write(
    model: object,
    path: PathLike,
    *,
    format: Format | None = None,
    portable: bool = False,
    relax: bool = False,
    sense: Sense | None = None,
    floats: Floats = "decimal",
    widen: object = None,
) -> tuple[str, ...]:
    """Write a model as an MPS or LP file, losing no digit. It is written whole or not at all.

    Args:
        model: A `Model`, the path of a model file, or a library's object.
        path: The file to write, ending in `.mps` or `.lp`. A further `.gz`, `.bz2` or `.xz` packs
            it.
        format: "mps" or "lp", instead of going by the suffix.
        portable: Also rename and split what exactlp could read back but other solvers could not.
        relax: As for `solve`. The model is written as it was read.
        sense: As for `solve`.
        floats: As for `solve`.
        widen: As for `solve`.

    Returns:
        Warnings about what had to be renamed or split. All else reads back as an equal model.

    >>> import exactlp
    >>> write("examples/diet.lp", "diet.mps")
    ()
    >>> exactlp.read("diet.mps") == exactlp.read("examples/diet.lp")
    True
    """
    from . import writers

    read = model_of(model, Reading(relax, sense, floats, widen))
    return writers.write(read, path, format=format, portable=portable)


def save(certificate: object, path: PathLike, *, compact: bool | None = None) -> None:
    """Write a certificate. It is written whole or not at all.

    Args:
        certificate: A `Certificate`, or any result that holds one.
        path: The file to write, as JSON. A name that ends in `.gz`, `.bz2` or `.xz` packs it. For a
            result, `.vipr` and `.lean` export the model and its proof for those checkers.
        compact: Whether to use the compact format (version 2), which older checkers cannot read.
            By default it is used only for a certificate of over 50 MB.

    >>> import exactlp
    >>> result = solve("examples/diet.lp")
    >>> save(result, "diet.json.gz")
    >>> exactlp.load("diet.json.gz") == result.certificate
    True
    """
    from .certifying import Certification
    from .writers import proofs

    if isinstance(certificate, Certificate):
        proofs.save(certificate, path, compact=compact)
    elif result := proved_by(certificate):
        (certificate if isinstance(certificate, Certification) else result).save(
            path, compact=compact
        )
    else:
        raise InputError(f"expected a certificate or a result, not {type(certificate).__name__}")


def bundle(result: object, folder: PathLike) -> None:
    """Write a folder with all that an auditor needs. It is written whole or not at all.

    It holds the model, the answer as given, the certificate, the report, the checker, their hashes,
    and a `check.py` that needs only Python.

    Args:
        result: What `certify` or `solve` returned, or any other result that holds a certificate.
        folder: A new or empty folder, or one that holds an earlier bundle.

    >>> import os
    >>> bundle(certify("examples/diet.lp", "examples/diet.sol"), "audit")
    >>> sorted(os.listdir("audit"))[2:]
    ['answer.sol', 'certificate.json', 'certificates', 'check.py', 'model.lp', 'report.html']
    """
    from .certifying import Certification
    from .handover import write_bundle
    from .writers.proofs import alert

    subject = result if isinstance(result, Certification) else proved_by(result)
    if subject is None:
        raise InputError(f"expected a result, not {type(result).__name__}")
    alert("bundle", write_bundle(subject, folder))


def notebook_html(subject: object) -> str | None:
    """How a result, a judgement or an explanation shows itself in a notebook."""
    from .explanation import Explanation
    from .reports.sections.explanation import as_html

    if isinstance(subject, Explanation):
        return as_html(subject)
    result = proved_by(subject)
    if result is None or result.certificate is None:
        return None
    return report(subject)._repr_html_()


def proved_plainly(
    model: Model, certificate: Certificate, time_limit: float | None
) -> tuple[Certificate, bool]:
    """A proof with no mirror and no dominated fact, and whether its claim had to be weaker."""
    from .mip.plain import proved_again

    return proved_again(model, certificate, time_limit)


def judgement_text(judgement: Judgement) -> str:
    """How a judgement shows itself in a terminal."""
    from .verification.summary import text_of

    return text_of(judgement)


def explanation_text(explanation: Explanation) -> str:
    """How an explanation shows itself in a terminal."""
    from .reports.sections.explanation import as_text

    return as_text(explanation)
