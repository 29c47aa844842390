import json
import random
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from certificates.answer import objective_size
from exactlp import certify, rational
from exactlp.certifying.entry import Demands, certify_answer
from exactlp.inputs import answers_of
from exactlp.watch import Watch
from tests import integer_models
from tests.generated import planted

PLAN = exactlp.parse("max 3 x + 2 y + 10\nst\n wood: x + y <= 4\n work: 3 x + y <= 7")
TIE = exactlp.parse("max a + b\nst\n one: a + b <= 1\nbinary\n a b")


def test_the_certificate_holds_the_users_own_digits():
    found = certify(PLAN, {"x": "1.4999999", "y": "2.5000002"})
    assert found.verdict == "certified"
    assert found.certificate.primal == {"x": rational("1.4999999"), "y": rational("2.5000002")}
    assert (found.objective, found.violation) == (rational("19.5000001"), rational("2.5e-8"))
    assert rational("19.5") <= found.bound < rational("19.500001")
    assert "does not prove" in str(found)
    assert exactlp.check(PLAN, found.certificate).valid
    assert not exactlp.check(PLAN, found.certificate, tolerance=1e-9).valid


@pytest.mark.parametrize("point", [{"a": 1}, {"b": 1}, {"b": "0.999995"}])
def test_of_two_optima_the_given_one_is_certified(point):
    found = certify(TIE, point)
    assert (found.verdict, found.objective, set(found.certificate.primal)) == (
        "certified",
        1,
        {*point},
    )


def test_a_point_that_is_not_whole_is_refuted_though_its_rounding_is_optimal():
    assert "off the whole number" in certify(TIE, {"a": 0.8, "b": 0.2}).reasons[0]


@pytest.mark.parametrize(
    ("gap", "verdict"), [(None, "refuted"), ("0.0263", "refuted"), ("1/38", "certified")]
)
def test_the_gap_decides_exactly(gap, verdict):
    found = certify(PLAN, {"x": 1, "y": 3}, gap=gap)
    assert (found.verdict, found.objective) == (verdict, 19)
    assert exactlp.check(found).valid
    assert found.witness == (None if found else {"x": rational(1.5), "y": rational(2.5)})


def test_a_refutation_names_a_gap_that_would_do():
    flag = certify(PLAN, {"x": 1, "y": 3}).notes[-1].rpartition("--gap ")[2]
    assert certify(PLAN, {"x": 1, "y": 3}, gap=flag)


def test_a_broken_point_is_refuted_with_no_time_at_all():
    found = certify(PLAN, {"x": 100_000}, time_limit=0)
    assert (found.verdict, found.certificate) == ("refuted", None)
    assert found.reasons[0].startswith('row "')
    with pytest.raises(exactlp.InputError, match="no certificate"):
        exactlp.save(found, "never.json")


def test_a_leak_is_named():
    found = certify("examples/factory.lp", "examples/factory.sol")
    assert found.verdict == "refuted"
    assert "is rounded from" in found.notes[-1]


def test_a_point_that_owes_its_value_to_its_violation_is_refuted():
    model = exactlp.parse("max x - y\nst\n near: x - y <= 1\nbounds\n y <= 1e7")
    found = certify(model, {"x": 10**7 + 5, "y": 10**7})
    assert (found.verdict, found.violation < found.tolerance) == ("refuted", True)
    assert "better than any feasible point" in found.reasons[0]


def test_small_costs_are_held_to_their_own_size():
    assert not certify(exactlp.parse("max 1e-9 x\nst\n cap: x <= 5"), {"x": 1})


@pytest.mark.parametrize("integer", ["", "\ngeneral\n x"])
def test_a_point_of_an_unbounded_model_is_refuted(integer):
    found = certify(exactlp.parse(f"max x\nst\n least: x >= 1{integer}"), {"x": 1})
    assert (found.verdict, found.result.status) == ("refuted", "unbounded")


@pytest.mark.parametrize(
    "rest",
    [
        " low: x + y >= 1.000000001\n high: x + y <= 1",
        " r: x + y >= 0\nbounds\n 1.000000001 <= x <= 1",
    ],
)
def test_a_model_that_is_infeasible_by_a_hair_has_any_bound(rest):
    model = exactlp.parse(f"min x + y\nst\n{rest}")
    found = certify(model, {"x": 1})
    assert (found.verdict, exactlp.check(found).valid) == ("certified", True)


@pytest.mark.parametrize("stop", [KeyboardInterrupt, MemoryError, None])
@pytest.mark.parametrize("model", [PLAN, TIE])
def test_a_stop_keeps_the_feasibility(model, stop):
    def progress(phase, _):
        if stop is not None:
            raise stop

    answers = answers_of(model, [1, 0], None, None, "decimal")
    watch = Watch(None if stop else 0, progress)
    found = certify_answer(model, answers, Demands.of(None, None), watch, "decimal")
    assert (found.verdict, found.violation) == ("limit", 0)
    assert found.interrupted == (stop is KeyboardInterrupt)
    assert exactlp.check(found).valid


def test_the_search_ends_as_soon_as_the_gap_is_proved():
    model = integer_models.knapsack(30, 3)
    best = exactlp.solve(model)
    found = certify(model, best.floats.primal, gap=0.05)
    assert found.verdict == "certified"
    assert found.result.nodes < best.nodes
    assert found.bound >= best.objective


def test_a_false_stated_objective_is_a_warning(workdir):
    Path("a.json").write_text(json.dumps({"primal": {"x": 1.5, "y": 2.5}, "objective": 99}))
    found = certify(PLAN, "a.json")
    assert (found.verdict, found.objective) == ("certified", rational(19.5))
    assert "states the objective 99" in found.to_dict()["warnings"][0]


def test_a_stopped_run_is_an_answer_like_any_other(workdir):
    Path("a.sol").write_text("Stopped on time - objective value 19\n0 x 1 0\n1 y 3 0\n")
    assert certify(PLAN, "a.sol", gap=0.1).verdict == "certified"
    assert certify(PLAN, "a.sol").verdict == "refuted"


def test_a_status_alone_is_held_against_the_truth():
    wrong = certify(PLAN, {"status": "infeasible"})
    assert (wrong.verdict, wrong.objective, wrong.witness_objective) == ("refuted", None, 19.5)
    assert certify("examples/overbooked.lp", {"status": "infeasible"}).certificate.farkas


def test_a_solved_object_needs_no_file():
    from scipy.optimize import linprog

    arrays = {"c": [-1, -1], "A_ub": [[3, 1], [1, 7]], "b_ub": [5, 9]}
    assert certify(linprog(**arrays), **arrays).verdict == "certified"


@pytest.mark.parametrize("power", [-400, -200, 200, 400])
def test_numbers_beyond_floats_are_left_to_the_exact_solver(power):
    for cost, entry in (f"1e{power}", 3), (1, f"3e{power}"):
        model = exactlp.parse(f"min {cost} x\nst\n r: {entry} x >= 1")
        assert certify(model, exactlp.solve(model).primal).verdict == "certified"


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.booleans(), st.sampled_from([0, 1e-9, 1e-5, 0.1]))
def test_never_certified_where_a_feasible_point_is_better_by_more_than_the_gap(seed, whole, share):
    rng = random.Random(seed)
    model = integer_models.small(rng) if whole else planted(seed, 6, 8, spread=seed % 3)[0]
    best = exactlp.solve(model)
    other = exactlp.solve(model, sense="max" if model.sense == "min" else "min")
    if best.status != "optimal":
        return
    t = int(share > 1e-6) if whole else rational(share)
    point = {name: float(x + t * (other.primal[name] - x)) for name, x in best.primal.items()}
    found = certify(model, point)
    allowed = found.gap_allowed * objective_size(model, found.objective)
    beaten = model.sign * (found.objective - best.objective) > allowed
    assert found.verdict == ("refuted" if beaten else "certified")
    assert exactlp.check(model, exactlp.loads(found.certificate.dumps())).valid


def test_a_slight_violation_is_told_the_tolerance_that_would_do():
    point = {"x": 1.5, "y": 2.5004}
    flag = certify(PLAN, point).notes[-1].rpartition("--tolerance ")[2]
    assert certify(PLAN, point, tolerance=flag)
    assert certify(PLAN, {"x": 2, "y": 3}).notes == ()
