import json
import re
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from scipy import optimize

from exactlp import InputError, ModelBuilder, parse, solve
from exactlp.testing import assert_infeasible, assert_objective, assert_optimal, assert_unbounded
from tests.oracle import small_models, truth

TIE = parse("max x + y - z + 1 \n st \n cap: 3 x + 3 y <= 2 \n gap: x - y <= 1000")
INFEASIBLE = parse("min x \n st \n low: x + y >= 2 \n other: x >= -5 \n high: x + y <= 1")
UNBOUNDED = parse("max x \n st \n r: x - 2 y = 1")


def message(assertion, *args, **options):
    with pytest.raises(AssertionError) as failure:
        assertion(*args, **options)
    return str(failure.value).splitlines()


@pytest.mark.parametrize(
    "point",
    [
        {"x": "2/3"},
        {"y": Fraction(2, 3), "z": 0},
        {"x": 0.5, "y": "1/6"},
        ["1/3", "1/3", 0],
        np.array([Fraction(2, 3), 0, 0]),
        {sympy.Symbol("x"): sympy.Rational(2, 3)},
        {ModelBuilder.of(TIE)["y"]: "2/3"},
        solve(TIE).primal,
    ],
)
def test_any_optimal_point_passes(point):
    assert_optimal(TIE, point)


def test_a_series_is_read_by_its_labels():
    pandas = pytest.importorskip("pandas")
    assert_optimal(TIE, pandas.Series({"z": 0, "y": "1/3", "x": "1/3"}))
    assert_optimal(TIE, pandas.Series(["2/3", 0, 0]))


def test_broken_sides_are_named_with_their_gaps_the_worst_first():
    assert message(assert_optimal, TIE, [1, 0, -1e-30]) == [
        "the point is not feasible",
        '  row "cap" is 3, above its upper side 2 by 1',
        '  column "z" is -1e-30 (approximate), below its lower side 0 by 1e-30 (approximate)',
    ]


def test_the_gap_of_a_feasible_point_is_split_among_its_causes():
    assert message(assert_optimal, TIE, [0.5, 0, 2]) == [
        "the point is not optimal: its value -1/2 (= -0.5) differs from the optimum "
        "5/3 (about 1.66666666667) by 13/6 (about 2.16666666667)",
        '  column "z" is 2, but 0 at every optimum; that makes 2 of the gap',
        '  row "cap" is 3/2, but 2 at every optimum; that makes 1/6 of the gap',
    ]


def test_a_float_solvers_point_needs_a_tolerance_that_is_stated():
    found = optimize.linprog([-1, -1, 1], [[3, 3, 0], [1, -1, 0]], [2, 1000])
    assert "cap" in message(assert_optimal, TIE, found.x)[1]
    assert_optimal(TIE, found.x, tolerance=1e-12)
    assert_objective(TIE, 1 - found.fun, tolerance=1e-12)


def test_a_tolerance_is_relative_to_large_sides_and_absolute_for_small_ones():
    model = parse("max x \n st \n x <= 1000")
    for inside, outside in (("1001", "1001.000001"), ("999", "998.999999")):
        assert_optimal(model, [inside], tolerance=0.001)
        assert_objective(model, inside, tolerance=0.001)
        assert message(assert_optimal, model, [outside], tolerance=0.001)
        assert message(assert_objective, model, outside, tolerance=0.001)
    assert_optimal(parse("min x"), [-0.001], tolerance=0.001)
    assert message(assert_optimal, parse("min x"), [-0.0011], tolerance=0.001)


def test_binary_floats():
    model = parse("max x \n st \n 10 x <= 1")
    assert_optimal(model, [0.1])
    assert message(assert_optimal, model, [0.1], floats="binary")[0] == "the point is not feasible"
    assert message(assert_objective, model, 0.1, floats="binary")


def test_a_wrong_status_comes_with_the_evidence():
    assert message(assert_unbounded, INFEASIBLE) == [
        "expected the model to be unbounded, but it is infeasible",
        '  these rows conflict, given the bounds: "low", "high"',
    ]
    assert message(assert_infeasible, UNBOUNDED)[1:] == [
        "  a feasible point: x = 1",
        "  the objective improves without end along: x = 2, y = 1",
    ]
    assert message(assert_unbounded, TIE)[2] == '  the rows that limit it: "cap"'
    assert "but it is unbounded" in message(assert_optimal, UNBOUNDED, [1, 0])[0]
    crossed = parse("min x \n bounds \n 2 <= x <= 1")
    assert 'column "x" has its lower side above' in message(assert_objective, crossed, 2)[1]


def test_a_solver_that_gave_no_answer_fails_the_test():
    assert message(assert_optimal, TIE, None)[0].startswith("there is no point, and the model is")
    assert message(assert_objective, TIE, None)[0].startswith("there is no value")


def test_a_long_failure_is_cut_short_and_names_stay_text():
    lp = ModelBuilder()
    for j in range(100):
        lp.variable(f"\x1b[2J{j}", 1)
    lines = message(assert_optimal, lp.build(), {}) + message(assert_infeasible, lp.build())
    assert lines[9] == "  and 92 more" and lines[-1].endswith("and 92 more")
    assert "\x1b" not in "".join(lines)


def test_a_model_may_be_a_path(workdir):
    assert_objective("examples/diet.lp", "17679/3784")


@given(small_models())
def test_just_the_true_status_passes(model):
    status, optimum = truth(model)
    claims = {
        "optimal": lambda: assert_objective(model, optimum or 0),
        "infeasible": lambda: assert_infeasible(model),
        "unbounded": lambda: assert_unbounded(model),
    }
    claims.pop(status)()
    for false_claim in claims.values():
        assert f"but it is {status}" in message(false_claim)[0]


@pytest.mark.parametrize(
    ("point", "options", "cause"),
    [
        ({"X": 1}, {}, 'no column called "X"; did you mean "x"?'),
        ({"x": float("nan")}, {}, 'the value of "x": nan is not a finite number'),
        ({"x": 0, sympy.Symbol("x"): 1}, {}, 'two values for "x"'),
        ([1, 2], {}, "x has 2 values, but the model has 3 columns"),
        ([0, 0, 0], {"tolerance": -1}, "cannot be negative"),
    ],
)
def test_a_claim_that_cannot_be_read_is_no_assertion_error(point, options, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        assert_optimal(TIE, point, **options)


def test_they_fail_under_python_o_too(python):
    script = "import exactlp; exactlp.testing.assert_infeasible(exactlp.parse('min x'))"
    assert "AssertionError: expected the model" in python("-O", "-c", script).stderr


def test_a_frame_is_read_by_its_labels():
    pandas = pytest.importorskip("pandas")
    model = parse("max x - y \n st \n cap: x + y <= 1")
    assert_optimal(model, pandas.DataFrame([{"y": 0, "x": 1}]))
    assert "not optimal" in message(assert_optimal, model, pandas.DataFrame([{"y": 1, "x": 0}]))[0]


def test_a_point_may_be_a_file_or_a_result(workdir):
    assert_optimal("examples/diet.lp", "examples/diet.sol", tolerance=1e-6)
    assert message(assert_optimal, "examples/diet.lp", "examples/diet.sol")
    assert_optimal(TIE, solve(TIE))
    assert_optimal(solve(TIE))
    assert "there is no point" in message(assert_optimal, solve(INFEASIBLE))[0]
    with pytest.raises(InputError, match="give the point"):
        assert_optimal(TIE)


def test_a_solved_object_is_its_own_model_and_answer():
    highs = pytest.importorskip("highspy").Highs()
    highs.silent()
    x = highs.addVariable(name="x")
    highs.addConstr(3 * x <= 2)
    highs.maximize(x)
    assert_objective(highs, "2/3")
    assert_optimal(highs, tolerance=1e-12)
    assert "not optimal" in message(assert_optimal, highs)[0]


def test_an_integer_model_is_held_to_its_integer_optimum(workdir):
    crates = "examples/crates.lp"
    assert_objective(crates, 20)
    assert_optimal(crates, [4, 0])
    assert_optimal(crates, [3, 1.5], relax=True)
    assert_optimal(crates, [3.9999999, 0], tolerance=1e-6)
    assert_objective(crates, 0, sense="min")
    assert message(assert_optimal, crates, [3, 1.5], tolerance=0.01) == [
        "the point is not feasible",
        '  column "small" is 3/2, which is no integer',
    ]
    assert message(assert_optimal, crates, [3, 1])[1:] == ["  an optimal point: large = 4"]
    assert "relaxation" in message(assert_objective, crates, 20, relax=True)[-1]
    odd = parse("min x \n st \n 2 x - 2 y = 1 \n general \n x y")
    assert_infeasible(odd)
    assert "whole values" in message(assert_unbounded, odd)[1]


def test_a_leak_through_a_big_m_fails_and_names_its_row(workdir):
    lines = message(assert_optimal, "examples/factory.lp", "examples/factory.sol", tolerance=1e-6)
    assert "differs from the optimum 700" in lines[0]
    assert lines[1].startswith('  once the integer columns are rounded, row "link" is 100, above')


def test_a_test_does_not_pass_when_the_time_runs_out(workdir):
    lines = message(assert_objective, "examples/crates.lp", 20, time_limit=0)
    assert lines[0] == "the model was not solved within 0 s"


@pytest.mark.parametrize(
    ("assertion", "claim", "tolerance"),
    [
        (assert_optimal, [1 / 3] * 3, 1e-9),
        (assert_optimal, [0.3333333333, 0.3333333333, 0.3333333334], 0),
        (assert_objective, 6, 0),
    ],
)
def test_rounding_is_named_as_the_cause_and_the_advice_passes(workdir, assertion, claim, tolerance):
    first, second, *_ = message(assertion, "examples/shares.lp", claim, tolerance=tolerance)
    assert first.startswith("The answer is as good as this model's digits allow.")
    assert second.startswith("Read digit for digit, ")
    advice = {"tolerance": tolerance, **dict(re.findall(r'(\w+)="?([\w-]+)', first))}
    assertion("examples/shares.lp", claim, **advice)


def test_a_wrong_claim_about_a_rounded_model_gets_no_excuse(workdir):
    for assertion, claim in ((assert_optimal, [1, 0, 0]), (assert_objective, 5)):
        assert "digits allow" not in message(assertion, "examples/shares.lp", claim)[0]
    assert_infeasible("examples/shares.lp")
    assert "--widen 1e-12" in message(assert_infeasible, "examples/shares.lp", widen=1e-12)[-1]


def test_all_that_comes_with_the_point_is_judged_or_named(tmp_path):
    model, path = parse("max x \n st \n c: 3 x <= 3"), tmp_path / "a.json"
    right = {"primal": {"x": 1}, "dual": {"c": 1 / 3}, "objective": 1}
    path.write_text(json.dumps(right))
    assert_optimal(model, path)
    for false in ({"objective": 99}, {"dual": {"c": -7}}):
        path.write_text(json.dumps(right | false))
        with pytest.raises(AssertionError, match="the rest of the answer is false"):
            assert_optimal(model, path)
    path.write_text(json.dumps(right | {"revenue": 7}))
    with pytest.warns(UserWarning, match='not judged the key "revenue"'):
        assert_optimal(model, path)
