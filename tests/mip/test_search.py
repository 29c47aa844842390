"""Whole searches, against answers that are found in another way."""

import itertools
import random
import sys
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from certificates.integer import Split
from certificates.rational import Rational
from exactlp.mip import Parameters, search
from exactlp.mip.heuristics.turns import HEURISTICS
from exactlp.summary import result_lines
from exactlp.watch import Watch
from tests import integer_models as models
from tests.mip.parts import IN_FLOATS, lp, searched, solved
from tests.shared_data import SHARED, each_row

SEEDS = st.integers(0, 2**32)


def without_highs(patch):
    patch.setitem(sys.modules, "highspy", None)
    patch.setitem(sys.modules, "exactlp.mip.relaxation.floats", None)
    patch.delattr("exactlp.mip.relaxation.floats", raising=False)
    patch.setitem(sys.modules, "exactlp.lp.search", None)


@pytest.mark.parametrize(
    "parameters, has_highs", [({}, True), (IN_FLOATS, True), (IN_FLOATS, False)]
)
@settings(max_examples=settings().max_examples // 2)
@given(SEEDS)
def test_small_models_agree_with_enumeration(parameters, has_highs, seed):
    model = models.small(random.Random(seed))
    with pytest.MonkeyPatch.context() as patch:
        if not has_highs:
            without_highs(patch)
        result = searched(model, **parameters)
    status, optimum = models.enumerated(model)
    assert (result.status, result.objective) == (status, optimum)


@settings(max_examples=15)
@given(SEEDS, st.sampled_from(["lexicographic", "bland", "dantzig"]))
def test_a_pivot_rule_keeps_the_search_exact(seed, method):
    model = models.small(random.Random(seed))
    result = solved(model, method=method)
    assert (result.status, result.objective) == models.enumerated(model)
    assert result.effort.floating == 0


def test_a_larger_model_is_solved_without_highs(monkeypatch):
    model = models.lot_sizing(2, 4)
    expected = solved(model).objective
    without_highs(monkeypatch)
    result = searched(model, **IN_FLOATS)
    assert (result.objective, result.effort.floating) == (expected, 0)


def by_highs(model, tmp_path):
    import highspy

    exactlp.write(model, path := tmp_path / "model.mps")
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(str(path))
    highs.run()
    return highs.getObjectiveValue()


@pytest.mark.parametrize(
    "family, size",
    [
        (models.knapsack, (22, 3)),
        (models.lot_sizing, (3, 6)),
        (models.colouring, (9, 5)),
        (models.stable_set, (20,)),
        (models.job_shop, (3, 4)),
        (models.tour, (7,)),
        (models.best_subset, (10, 6)),
    ],
)
def test_classic_families_agree_with_highs(family, size, tmp_path):
    model = family(*size)
    result = solved(model)
    assert result.status == "optimal"
    assert float(result.objective) == pytest.approx(by_highs(model, tmp_path), rel=1e-6)


def test_set_partitioning_is_split_on_pairs_of_rows(tmp_path):
    result = searched(model := models.crews(17, 250), cutting_work=0, restart_share=1)
    assert result.objective == round(by_highs(model, tmp_path))
    forms = [step.form for step in result.certificate.proof if isinstance(step, Split)]
    both = [one.keys() & other.keys() for one, other in itertools.combinations(model.rows, 2)]
    assert any(len(form) > 3 and form.keys() in both for form in forms)


def test_a_knapsack_agrees_with_dynamic_programming():
    model = models.knapsack(70, 1)
    best = [0] * (int(model.row_upper[0]) + 1)
    for value, column in zip(model.costs, model.columns, strict=True):
        gain, weight = int(value), int(column[0])
        best[weight:] = map(max, best[weight:], [rest + gain for rest in best[:-weight]])
    assert solved(model).objective == best[-1]


def test_a_market_split_agrees_with_meeting_in_the_middle():
    model = models.market_split(3)

    def sums(columns):
        for chosen in itertools.product((0, 1), repeat=len(columns)):
            taken = [*itertools.compress(columns, chosen)]
            yield tuple(sum(column.get(i, 0) for column in taken) for i in range(3))

    wanted = {(*map(Rational.__sub__, model.row_lower, s),) for s in sums(model.columns[:10])}
    assert wanted.isdisjoint(sums(model.columns[10:]))
    assert solved(model).status == "infeasible"


@pytest.mark.parametrize(
    "text, status",
    [
        ("max x + y st 3 x - 5 y = 1 general x y", "unbounded"),
        ("max z st 2 x - 2 y = 1 \n z - x >= 0 general x y", "infeasible"),
        ("max z st 3 x - 3 y + w = 2 bounds w <= 0.5 \n x free general x y", "infeasible"),
        ("max z st x + y <= 1 binary x y", "unbounded"),
        ("min x st 3 x >= 1 \n 3 x <= 2 general x", "infeasible"),
        ("min x st x + y >= 0 bounds 0.2 <= x <= 0.8 general x", "infeasible"),
        ("min x st x + y >= 0 bounds 3 <= y <= 2 general x", "infeasible"),
    ],
)
@pytest.mark.parametrize("parameters", [{}, IN_FLOATS])
def test_models_with_no_optimum(text, status, parameters):
    assert searched(text, **parameters).status == status


def test_the_same_model_gets_the_same_proof():
    first, second = (solved(models.lot_sizing(4, 5)) for _ in range(2))
    assert first.certificate.proof == second.certificate.proof


def test_a_start_that_is_not_feasible_is_ignored():
    model = lp("max x st 2 x <= 7 general x")
    for start in Rational(4), Rational(7, 2), Rational(2):
        assert search(model, Watch(), start={"x": start}).objective == 3


def test_a_start_is_rounded_and_completed():
    model = lp("min x + 9 y + 5 z st x + z >= 0.5 \n x - 1e9 y <= 0 binary y z")
    result = search(model, Watch(), start={"y": 0.9999999}, gap=Rational(1))
    assert result.primal == {"x": 0.5, "y": 1, "z": 0}
    with pytest.raises(exactlp.InputError, match='"Y", which is not a column; did you mean "y"'):
        search(model, Watch(), start={"Y": 1})


@pytest.mark.parametrize("model", [models.knapsack(14, 2), models.lot_sizing(2, 5), models.tour(6)])
def test_a_target_is_proved_without_a_point(model):
    whole, off = solved(model), {heuristic.name for heuristic in HEURISTICS}
    target = whole.objective * (1 - model.sign * Rational(1, 301))
    result = search(model, Watch(), target=target, parameters=Parameters(off=off, small_size=-1))
    assert exactlp.check(result).valid and result.primal is None
    assert model.sign * target <= model.sign * result.bound <= model.sign * whole.objective
    beaten = search(model, Watch(), target=2 * whole.objective - target)
    assert (beaten.status, beaten.objective) == ("optimal", whole.objective)


def test_each_part_is_counted_and_can_be_switched_off():
    model = models.knapsack(22, 3)
    result, without = searched(model, **IN_FLOATS), searched(model, off={"gomory"}, **IN_FLOATS)
    assert result.parts["gomory"].gain > 0 and result.parts["gomory"].seconds > 0
    assert (
        sum(result.parts[name].gain for name in result.parts.keys() & {"tree", "lattice"})
        == result.nodes
    )
    assert "gomory" not in without.parts and without.objective == result.objective


def test_a_start_comes_from_a_file_a_result_or_values(tmp_path):
    model = models.knapsack(12, 2)
    first = solved(model)
    (path := tmp_path / "start.sol").write_text(
        "".join(f"{k} {v}\n" for k, v in first.primal.items())
    )
    for start in path, first, first.floats.primal:
        result = solved(model, start=start, gap=1)
        assert (result.primal, result.parts["start"].gain) == (first.primal, 1)
    with pytest.warns(UserWarning, match="the start was not used"):
        assert solved(model, start=dict.fromkeys(first.primal, 1)).objective == first.objective
    with pytest.raises(exactlp.InputError, match="a start is for an integer model"):
        solved(model, start=first, relax=True)


def test_an_unfinished_model_with_no_objective_is_undecided():
    result = search(models.market_split(5), Watch(), enough=lambda value, bound: bound is not None)
    lines = dict(result_lines(result))
    assert "undecided" in lines["feasibility"] and "bound" not in lines


def test_an_unknown_method_is_refused():
    with pytest.raises(exactlp.InputError, match='no method "blend"'):
        solved("max x st 2 x <= 7 general x", method="blend")


@each_row("integer/expected.tsv")
def test_shared_models(row):
    result = solved(exactlp.read(SHARED / "integer" / row["file"]))
    expected = None if row["objective"] == "-" else Fraction(row["objective"])
    assert (result.status, result.objective) == (row["status"], expected)


@pytest.mark.long
@each_row("miplib/expected.tsv", lambda row: row["exact_scip"] not in ("limit", "fails"))
def test_miplib_models_that_exact_scip_solves(row):
    result = solved(exactlp.read(SHARED / "miplib" / row["file"]))
    assert float(result.objective) == pytest.approx(float(row["objective"]), rel=1e-6)
