"""From a model with integer columns to its checked result."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import get_args

from certificates import Certificate, InputError, Model, Options, Status, Verdict, check
from certificates.checker import Prover
from certificates.errors import quoted, suggestion
from certificates.integer import Step
from certificates.integer.spool import NoRoomError
from certificates.integer.tree import Flaw
from certificates.model import as_relaxed
from certificates.rational import ZERO, Rational

from ..linalg.floats import rounded_down
from ..lp.entry import Method, solve_linear
from ..problem import Contribution, Effort
from ..result import Result
from ..watch import Watch
from ..workers import current_team
from .branch_and_cut import BranchAndCut, Enough
from .context import Context
from .deadline import Deadline
from .objective import Objective
from .parameters import Parameters
from .points import Incumbent, Unbounded
from .proof.arguments import Number
from .proof.writing import ProofWriter

_BOUND_DIGITS = 12  # of a bound that is not the optimum
_GRACE = 0.5  # seconds past the limit before the proof is cut short


def search(
    model: Model,
    watch: Watch,
    *,
    gap: Rational = ZERO,
    start: Mapping[str, Rational] | None = None,
    target: Rational | None = None,
    enough: Enough | None = None,
    method: Method = "auto",
    effort: Effort | None = None,
    parameters: Parameters | None = None,
    prover: Prover | None = None,
) -> Result:
    """Solve a model with integer columns exactly, by branch and cut.

    `start` is a point by name, in which a missing column is 0. If it is not exactly feasible, its
    integer columns are rounded and the others are solved for. If that fails too, it is ignored.

    The search ends early once |value - bound| ≤ gap × |value|, once no point can beat `target`,
    once `enough(value, bound)` is true (either may be None), at the watch's limit, or at Ctrl-C.
    The result then has the best point, if any, and a checked certificate of the bound. It has no
    certificate if no bound was proved yet. A new `prover` gets the steps, so that its owner can
    make another claim from them without a second check.

    >>> from certificates import parse
    >>> model = parse('''max 5 x + 4 y
    ...                  st 6 x + 4 y <= 25
    ...                     x + 2 y <= 6
    ...                  general x y''')
    >>> search(model, Watch())
    <Result: optimal, objective 20>
    >>> search(model, Watch(), target=Rational(25)).bound <= 25
    True
    """
    if method not in get_args(Method):
        raise InputError(
            f"there is no method {quoted(method)}{suggestion(method, get_args(Method))}"
        )
    deadline, effort = Deadline(watch), effort or Effort()
    ray: dict[str, Rational] | None = None

    def begun(model: Model, enough: Enough | None, parameters: Parameters) -> BranchAndCut:
        incumbent = Incumbent(Objective.of(model), gap, deadline, method, effort)
        context = Context(incumbent, deadline, method, effort, parameters)
        if team := current_team():
            with suppress(ImportError):  # of HiGHS, which only saves time
                from .parallel.lending import ParallelBranchAndCut

                return ParallelBranchAndCut(context, deadline, enough, team)
        return BranchAndCut(context, deadline, enough)

    solver = begun(model, enough, parameters or Parameters())
    if target is not None:
        solver.context.incumbent.aim_at(target)
    if start is not None:
        solver.context.incumbent.offer(values := _by_column(model, start))

    def work() -> None:
        nonlocal solver, ray
        incumbent = solver.context.incumbent
        try:
            if start is not None and incumbent.point is None:
                incumbent.complete({j: int((2 * x + 1) // 2) for j, x in values.items()})
            if start is not None:
                effort.parts["start"] = Contribution(calls=1, gain=int(incumbent.point is not None))
            solver.run()
        except Unbounded:  # any point will now do, and with no costs the first ends the search
            costless = replace(model, costs=(ZERO,) * len(model.costs))
            solver, ray = begun(costless, None, solver.parameters.keeping_all_points()), {}
            if incumbent.point is not None:
                solver.context.incumbent.offer(incumbent.point)
            ray = solve_linear(as_relaxed(model), deadline, method=method, effort=effort).ray
            if incumbent.point is None:
                solver.run()

    deadline.report("searching")
    cautions = set[str]()
    try:
        deadline.run(work)
    except NoRoomError as error:
        cautions.add(f"the search stopped early: {error}")
    point = solver.context.incumbent.named()
    checked: tuple[Certificate, Verdict] | None
    if ray and point is not None:
        claim = Certificate(Status.UNBOUNDED, primal=point, ray=ray, integer=True)
        claim = replace(claim, options=Options.of(model))
        checked = claim, check(model, claim)
    else:
        try:
            checked = _proved(
                prover or Prover(model), solver, deadline, target, bounded=ray is None
            )
        except NoRoomError as error:
            checked = None
            cautions.add(f"the search stopped early: {error}")
    if checked is not None and not checked[1].valid:
        raise RuntimeError(f"a bug in exactlp: the checker rejects its answer\n{checked[1]}")
    certificate, verdict = checked or (None, None)
    return Result(
        model,
        certificate,
        verdict,
        effort=effort,
        seconds=watch.seconds(),
        nodes=solver.context.nodes,
        interrupted=deadline.interrupted,
        point=None if checked else point,
        cautions=tuple(cautions),
    )


def _by_column(model: Model, point: Mapping[str, Rational]) -> dict[int, Number]:
    if unknown := [name for name in point if name not in model.column_index]:
        hint = suggestion(unknown[0], model.column_names)
        raise InputError(f"the start has {quoted(unknown[0])}, which is not a column{hint}")
    return {model.column_index[name]: Rational(x) for name, x in point.items() if x}


def _proved(
    prover: Prover,
    solver: BranchAndCut,
    deadline: Deadline,
    target: Rational | None,
    *,
    bounded: bool,
) -> tuple[Certificate, Verdict] | None:
    """Write and check the best proof that the search has, if it has one."""
    if (best := solver.best()) is None:
        return None
    _, program, root = best
    model, watch = prover.tree.model, deadline.watch
    latest = None if (left := watch.remaining()) is None else watch.elapsed() + left + _GRACE

    def hurry() -> bool:
        return latest is not None and watch.remaining() == 0 and watch.elapsed() > latest

    try:
        deadline.report("checking")
        if bounded:
            writer = ProofWriter(program, root, solver.affordable(best), hurry)
        elif (writer := ProofWriter(program, root)).least != inf:
            return None  # its bound is on no costs, and the model's own have none
        _check(prover, writer.steps(), deadline)
    except KeyboardInterrupt:
        deadline.interrupted = True
        return None
    except Flaw as flaw:
        raise RuntimeError(f"a bug in exactlp: the checker rejects a step\n{flaw}") from None
    incumbent, bound = solver.context.incumbent, prover.tree.bound
    point, value = incumbent.named(), solver.values()[0]
    if bound is None:
        claim = Certificate(Status.INFEASIBLE, proof=prover.proof, integer=True)
    elif bound == value:
        claim = Certificate(Status.OPTIMAL, value, point, proof=prover.proof, integer=True)
    else:
        short = _shortened(least := model.sign * bound, value)
        if target is not None and short < model.sign * target <= least:
            short = model.sign * target
        bound = model.sign * short
        claim = Certificate(
            Status.BOUND, value, point, bound=bound, proof=prover.proof, integer=True
        )
    claim = replace(claim, options=Options.of(model))
    return claim, prover.finish(claim)


def _check(prover: Prover, steps: Iterator[Step], deadline: Deadline) -> None:
    if team := current_team():
        from ..workers.checking import prove_in_parts

        prove_in_parts(prover, steps, team, deadline.report)
        return
    for number, step in enumerate(steps, 1):
        prover.add(step)
        if number % 256 == 0:
            deadline.report()


def _shortened(bound: Rational, value: Rational | None) -> Rational:
    """A lower bound as a short decimal, if it is a long fraction. The gap hardly changes."""
    if bound.denominator < 10**_BOUND_DIGITS:
        return bound
    size = abs(bound) if value is None else min(abs(bound), abs(abs(value) - abs(bound)) * 10**6)
    return rounded_down(bound, size or abs(bound), _BOUND_DIGITS)
