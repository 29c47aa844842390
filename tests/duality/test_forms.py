from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import Certificate, InputError, check, parse, read, solve, write
from exactlp.duality import bound, dual_form, standard_form
from tests.oracle import small_models, truth
from tests.shared_data import SHARED, each_row
from tests.writers.peer import highs_answer

FORMS = {
    "dual": dual_form,
    "standard": standard_form,
    "standard max": lambda model: standard_form(model, "max"),
    "standard min": lambda model: standard_form(model, "min"),
}
EACH_FORM = pytest.mark.parametrize("make", FORMS.values(), ids=FORMS)
SMALL_NETLIB = ("afiro", "blend", "boeing2", "e226", "forplan", "recipe", "capri")


@settings(max_examples=120)
@given(small_models())
def test_every_form_leads_to_the_true_answer(model):
    expected = truth(model)
    for make in FORMS.values():
        result = make(model).solve()
        assert (result.status, result.objective) == expected
        assert check(model, result.certificate).valid


@each_row("cases/expected.tsv")
def test_cases_through_each_form(row):
    model = read(SHARED / "cases" / row["file"])
    for make in FORMS.values():
        result = make(model).solve(method="lexicographic")
        assert (result.status, result.objective) == (row["status"], solve(model).objective)


@given(small_models())
def test_the_statuses_of_a_dual_pair(model):
    first, dual = solve(model), dual_form(model).model
    second = solve(dual)
    allowed = {
        "optimal": ["optimal"],
        "unbounded": ["infeasible"],
        "infeasible": ["unbounded", "infeasible"],
    }
    assert second.status in allowed[first.status]
    assert first.objective == second.objective == solve(dual_form(dual).model).objective


@given(small_models(), st.sampled_from(["min", "max"]))
def test_standard_form_has_its_shape(model, sense):
    standard = standard_form(model, sense).model
    finite, infinite = (standard.row_lower, standard.row_upper)[:: standard.sign]
    assert standard.sense == sense
    assert None not in finite
    assert set(infinite) <= {None}
    assert set(zip(standard.lower, standard.upper, strict=True)) == {(0, None)}
    optimum = solve(model).objective
    assert solve(standard).objective == (optimum and optimum * model.sign * standard.sign)


def test_the_dual_of_a_textbook_model_and_its_dual(workdir):
    model = read("examples/prices.lp")
    dual = dual_form(model).model
    assert dual == parse(
        "min r1 + 3 r2 \n st \n x1: r1 + 3 r2 >= 4 \n x2: 4 r1 - r2 >= 1 \n x3: r2 >= 3"
    )
    assert dual_form(dual).model == standard_form(model).model == model


def test_the_dual_of_ranges_bounds_and_free_columns():
    model = parse(
        """min x + 2 y + 3 z + 4 w + 7
           st
            range: 1 <= x + y <= 5
            same: x - z + w = 2
            idle: x + z >= -1e30
           bounds
            x free
            2 <= y <= 6
            z = 9
            -inf <= w <= 0"""
    )
    assert dual_form(model).model == parse(
        """max range_lower + 5 range_upper + 2 same + 2 y_lower + 6 y_upper + 9 z_fixed + 7
           st
            x: range_lower + range_upper + same = 1
            y: range_lower + range_upper + y_lower + y_upper = 2
            z: - same + z_fixed = 3
            w: same >= 4
           bounds
            -inf <= range_upper <= 0
            same free
            -inf <= y_upper <= 0
            z_fixed free"""
    )


@EACH_FORM
def test_made_up_names_avoid_the_models_own(make):
    model = parse(
        """max x + x_plus + x_above + r
           st
            r: 1 <= x + x_plus <= 4
            r_upper: x_above + r <= 3
            x_above_upper: x <= 9
           bounds
            x free
            1 <= x_above <= 2
            r <= 5"""
    )
    assert make(model).solve().objective == 7


@EACH_FORM
def test_a_model_and_its_dual_may_both_be_infeasible(make):
    model = parse("max 2 x - y \n st \n x - y <= 1 \n - x + y <= -2")
    assert solve(dual_form(model).model).status == make(model).solve().status == "infeasible"


def test_bounds_map_back_too(workdir):
    form = dual_form("examples/prices.lp")
    back = form.recover(bound(form.model, (0, 0, 3), (2, 3)).certificate)
    assert (back.status, back.objective, back.verdict.bound) == ("bound", 9, 11)
    with pytest.raises(InputError, match="feasible point of the original"):
        form.recover(bound(form.model, (0, 0, 3)).certificate)
    form = standard_form("examples/prices.lp", "min")
    assert form.recover(bound(form.model, (2, 3)).certificate).verdict.bound == 11


@EACH_FORM
def test_a_wrong_certificate_is_not_mapped(make, workdir):
    form = make("examples/diet.lp")
    proof = solve(form.model).certificate
    assert form.recover(proof).objective == solve("examples/diet.lp").objective
    with pytest.raises(InputError, match="fails strong duality"):
        form.recover(replace(proof, objective=proof.objective + 1))
    with pytest.raises(InputError, match="fails names"):
        form.recover(Certificate("infeasible", farkas={"other": 1}))


@EACH_FORM
def test_integers_need_the_relaxation_and_the_result_says_so(make, workdir):
    with pytest.raises(InputError, match="--relax"):
        make(read("examples/knapsack.lp", integers=True))
    result = make(read("examples/knapsack.lp", relax=True)).solve()
    assert result.objective == exactlp.rational("53/2")
    assert result.verdict.relaxed


def test_the_time_limit_is_a_status(workdir):
    assert dual_form("examples/diet.lp").solve(time_limit=0).status == "limit"


@each_row("netlib/expected.tsv", lambda row: row["file"].split(".")[0] in SMALL_NETLIB)
@pytest.mark.parametrize("suffix", [".mps", ".lp"])
def test_written_netlib_duals_keep_the_optimum(row, suffix, tmp_path):
    model, path = read(SHARED / "netlib" / row["file"]), tmp_path / f"dual{suffix}"
    optimum = solve(model).objective
    for _ in range(2):
        write(dual_form(model).model, path, portable=True)
        model = read(path)
        assert solve(model).objective == optimum
        assert highs_answer(path) == pytest.approx(float(optimum))
