"""Each cure for a reduced cost that points at an infinite side proves a bound by itself."""

import random

import pytest

import exactlp
from benchmarks.power_flow import KINDS, power_flow
from certificates import check, loads
from certificates.integer import Either, Lemma
from certificates.rational import Rational
from exactlp.safe_bounds import AnswerProver
from exactlp.watch import Watch
from tests.generated import planted

GAP = TOLERANCE = Rational(1, 10**6)


def printed(values, noise=0.0, rng=None):
    """Exact values as a solver would print them."""
    moved = (float(v) * (1 + (noise and noise * rng.uniform(-1, 1))) for v in values.values())
    return [exactlp.rational(f"{value:.15g}") for value in moved]


def proved(model, *, duals=True, noise=0.0):
    """The steps of the proof for the rounded optimum, and the phases that it took."""
    truth, watch = exactlp.solve(model), Watch()
    point = dict(zip(model.column_names, printed(truth.primal), strict=True))
    prover = AnswerProver(model, point, TOLERANCE, GAP)
    prover.search(watch, printed(truth.dual, noise, random.Random(0)) if duals else None)
    assert prover.reached
    assert model.sign * (truth.objective - prover.result.bound) >= 0
    assert check(model, loads(prover.result.proof.dumps())).bound == prover.result.bound
    return list(prover.result.proof.proof), set(watch.seconds())


def covering(size):
    """Dense rows over columns with no upper bound."""
    rng, lp = random.Random(size), exactlp.ModelBuilder()
    names = [f"x{j}" for j in range(size)]
    for name in names:
        lp.variable(name, cost=rng.uniform(0.9, 1.1))
    for i in range(size):
        entries = {name: rng.uniform(-0.01, 0.02) + (j == i) for j, name in enumerate(names)}
        lp.row(f"r{i}", entries, lower=1)
    return lp.build()


def test_margins_from_the_rows_need_neither_a_lemma_nor_highs():
    steps, phases = proved(covering(30))
    assert len(steps) == 1
    assert "implied bounds" in phases
    assert phases.isdisjoint({"tilting", "HiGHS"})


def test_a_tilt_gives_margins_where_no_bound_is_implied():
    rng, lp = random.Random(1), exactlp.ModelBuilder()
    names = [f"x{j}" for j in range(120)]
    rows = [{n: rng.uniform(-0.01, 0.01) + (n == own) for n in names} for own in names]
    prices = [(-1) ** i * rng.uniform(1, 2) for i in range(len(rows))]
    for name in names:  # costs of both signs, so that the cutoff bounds nothing
        lp.variable(name, cost=sum(y * row[name] for y, row in zip(prices, rows, strict=True)))
    for i, row in enumerate(rows):
        lp.row(f"r{i}", row, lower=1, upper=1)
    steps, phases = proved(lp.build())
    assert len(steps) == 1
    assert "tilting" in phases
    assert "HiGHS" not in phases


def test_the_two_halves_of_a_free_column_are_cancelled():
    text = (
        "min 1.1 p - 1.1 q + 1.3 y\nst\n a: 0.7 p - 0.7 q + 0.3 y >= 1\n b: 0.3 q - 0.3 p + y >= 1"
    )
    assert proved(exactlp.parse(text))[1].isdisjoint({"tilting", "HiGHS"})


@pytest.mark.parametrize("kind", KINDS)
def test_a_power_flow_gets_short_numbers_where_its_lines_have_limits(kind):
    steps, phases = proved(power_flow(40, 2, kind))
    assert "HiGHS" not in phases
    assert isinstance(steps[0], Either) == (kind == "expansion")
    weights = [step.weight for step in steps if hasattr(step, "weight")]
    assert (max(weights) < 10**60) == (kind != "partial")
    assert weights[-1] < 10**60  # a long block stays inside its lemma


def test_many_bounds_from_one_long_inequality_cost_the_checker_little():
    model = power_flow(200, 1, "expansion")
    steps, _ = proved(model)
    lemmas = [step for step in steps if isinstance(step, Lemma)]
    from_the_cutoff = [step for step in steps[1:-1] if 0 in getattr(step, "facts", ())]
    assert len(lemmas) > 300
    assert 0 < len(from_the_cutoff) <= 16


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("given", [{}, {"noise": 1e-9}, {"noise": 0.1}, {"duals": False}], ids=str)
def test_every_kind_of_side_with_good_poor_or_no_duals(seed, given):
    _, phases = proved(planted(seed, 30, 45, spread=seed % 3)[0], **given)
    assert ("HiGHS" in phases) == (given in ({"noise": 0.1}, {"duals": False}))


def test_poor_duals_give_a_weak_bound_before_highs_is_asked():
    def stop(phase, _):
        if phase == "HiGHS":
            raise KeyboardInterrupt

    truth = exactlp.solve(model := covering(30))
    prover = AnswerProver(model, truth.primal, TOLERANCE, GAP)
    with pytest.raises(KeyboardInterrupt):
        prover.search(Watch(None, stop), [y * 99 / 100 for y in printed(truth.dual)])
    assert 0.98 < prover.result.bound / truth.objective < 0.995
