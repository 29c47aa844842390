"""From a model with integer columns to its checked result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from math import inf
from typing import get_args

from certificates import Certificate, InputError, Model, Options, Status, Verdict, check
from certificates.checker import Prover
from certificates.errors import quoted, suggestion
from certificates.integer.spool import NoRoomError
from certificates.integer.tree import Flaw
from certificates.model import as_relaxed
from certificates.rational import ZERO, Rational

from ..linalg.floats import magnitude
from ..lp.entry import Method, solve_linear
from ..problem import Effort
from ..result import Result
from ..watch import Watch
from .objective import Objective
from .pace import Pace
from .points import Incumbent, Unbounded
from .relaxation import Context
from .strategy import Enough, Strategy
from .writing import Writer

_BOUND_DIGITS = 12  # of a bound that is not the optimum
_GRACE = 0.5  # seconds past the limit before the proof is cut short


def search(
    model: Model,
    watch: Watch,
    *,
    gap: Rational = ZERO,
    start: Mapping[str, Rational] | None = None,
    enough: Enough | None = None,
    method: Method = "auto",
    effort: Effort | None = None,
) -> Result:
    """Solve a model with integer columns exactly, by branch and cut.

    `start` is a feasible point by name; one that is not exactly feasible is ignored. The search
    ends early once |value - bound| ≤ gap × |value|, once `enough(value, bound)` is true (either
    may be None), at the watch's limit, or at Ctrl-C. The result then has the best point and a
    checked certificate of the bound, or no certificate if no bound was proved yet.

    >>> from certificates import parse
    >>> model = parse('''max 5 x + 4 y
    ...                  st 6 x + 4 y <= 25
    ...                     x + 2 y <= 6
    ...                  general x y''')
    >>> search(model, Watch())
    <Result: optimal, objective 20>
    """
    if method not in get_args(Method):
        raise InputError(
            f"there is no method {quoted(method)}{suggestion(method, get_args(Method))}"
        )
    pace, effort = Pace(watch), effort or Effort()
    ray: dict[str, Rational] | None = None

    def strategy_for(
        model: Model, start: Mapping[str, Rational] | None, enough: Enough | None
    ) -> Strategy:
        incumbent = Incumbent(Objective.of(model), gap, pace, method, effort)
        if start is not None:
            incumbent.offer({model.column_index[name]: x for name, x in start.items() if x})
        return Strategy(Context(incumbent, pace, method, effort), pace, enough)

    strategy = strategy_for(model, start, enough)

    def work() -> None:
        nonlocal strategy, ray
        try:
            strategy.run()
        except Unbounded:  # any point will now do, and with no costs the first ends the search
            costless = replace(model, costs=(ZERO,) * len(model.costs))
            strategy = strategy_for(costless, strategy.context.incumbent.named(), None)
            ray = {}
            ray = solve_linear(as_relaxed(model), pace, method=method, effort=effort).ray
            if strategy.context.incumbent.point is None:
                strategy.run()

    pace.report("searching")
    cautions = set[str]()
    try:
        pace.run(work)
    except NoRoomError as error:
        cautions.add(f"the search stopped early: {error}")
    point = strategy.context.incumbent.named()
    checked: tuple[Certificate, Verdict] | None
    if ray and point is not None:
        claim = Certificate(Status.UNBOUNDED, primal=point, ray=ray, integer=True)
        claim = replace(claim, options=Options.of(model))
        checked = claim, check(model, claim)
    else:
        try:
            checked = _proved(model, strategy, pace, bounded=ray is None)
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
        nodes=strategy.context.nodes,
        interrupted=pace.interrupted,
        point=None if checked else point,
        cautions=tuple(cautions),
    )


def _proved(
    model: Model, strategy: Strategy, pace: Pace, *, bounded: bool
) -> tuple[Certificate, Verdict] | None:
    """Write and check the best proof that the search has, if it has one."""
    if (best := strategy.best()) is None:
        return None
    _, program, root = best
    prover, watch = Prover(model), pace.watch
    deadline = None if (left := watch.remaining()) is None else watch.elapsed() + left + _GRACE

    def hurry() -> bool:
        return deadline is not None and watch.remaining() == 0 and watch.elapsed() > deadline

    try:
        pace.report("checking")
        if bounded:
            writer = Writer(program, root, strategy.affordable(best), hurry)
        elif (writer := Writer(program, root)).least != inf:
            return None  # its bound is on no costs, and the model's own have none
        for number, step in enumerate(writer.steps(), 1):
            prover.add(step)
            if number % 256 == 0:
                pace.report()
    except KeyboardInterrupt:
        pace.interrupted = True
        return None
    except Flaw as flaw:
        raise RuntimeError(f"a bug in exactlp: the checker rejects a step\n{flaw}") from None
    incumbent, bound = strategy.context.incumbent, prover.tree.bound
    point, value = incumbent.named(), strategy.values()[0]
    if bound is None:
        claim = Certificate(Status.INFEASIBLE, proof=prover.proof, integer=True)
    elif bound == value:
        claim = Certificate(Status.OPTIMAL, value, point, proof=prover.proof, integer=True)
    else:
        bound = model.sign * _shortened(model.sign * bound, value)
        claim = Certificate(
            Status.BOUND, value, point, bound=bound, proof=prover.proof, integer=True
        )
    claim = replace(claim, options=Options.of(model))
    return claim, prover.finish(claim)


def _shortened(bound: Rational, value: Rational | None) -> Rational:
    """A lower bound as a short decimal, if it is a long fraction. The gap hardly changes."""
    if bound.denominator < 10**_BOUND_DIGITS:
        return bound
    size = abs(bound) if value is None else min(abs(bound), abs(abs(value) - abs(bound)) * 10**6)
    unit = Rational(10) ** (magnitude(size or abs(bound)) * 3 // 10 - _BOUND_DIGITS + 1)
    return bound // unit * unit
