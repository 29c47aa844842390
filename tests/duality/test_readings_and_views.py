"""What the functions share: the keywords, the views, and the refusal of integer models."""

import json
from functools import partial

import pytest

import exactlp
from exactlp import InputError, duality

SHARES, CRATES = "examples/shares.lp", "examples/crates.lp"
FORMS = [duality.dual_form, duality.standard_form]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("reading", [{"floats": "simplest"}, {"widen": 1e-12}])
def test_a_form_keeps_the_reading(workdir, form, reading):
    assert form(SHARES).solve().status == "infeasible"
    result = form(SHARES, **reading).solve()
    assert result.floats.objective == pytest.approx(6)
    assert exactlp.check(SHARES, result.certificate, **reading).valid


def test_simplest_applies_to_the_model_and_to_the_numbers(workdir):
    thirds = [1 / 3] * 3
    assert duality.optimality(SHARES, thirds).status == "infeasible"
    found = duality.optimality(SHARES, thirds, floats="simplest")
    claims = [
        duality.bound(SHARES, point=thirds, floats="simplest"),
        duality.approximation(SHARES, thirds, floats="simplest"),
    ]
    for answer in (found, *claims):
        data = json.loads(json.dumps(answer.to_dict()))
        assert (data["objective"], data["floats"], answer.floats.objective) == ("6", "simplest", 6)
        exactlp.save(answer, "proof.json")
        assert exactlp.check(SHARES, "proof.json", floats="simplest").valid
    assert sum(duality.repair(SHARES, thirds, floats="simplest").values()) == 1
    assert duality.slack_form(SHARES, floats="simplest").to_dict()["b"]["east_share_upper"] == "1/3"


def test_a_claim_that_fails_is_plain_data_too(workdir):
    failed = duality.bound("examples/prices.lp", (0, 0))
    assert json.loads(json.dumps(failed.floats.to_dict()))["valid"] is False
    broken = duality.optimality("examples/prices.lp", (9, 0, 0)).to_dict()
    assert json.loads(json.dumps(broken))["violations"][0]["name"] == "r1"


@pytest.mark.parametrize(
    ("function", "lacks"),
    [
        (duality.dual_form, "dual"),
        (duality.standard_form, "standard form"),
        (duality.slack_form, "slack form"),
        (partial(duality.optimality, point=(3, 1.5)), "complementary slackness"),
        (duality.bound, "multipliers"),
    ],
)
def test_what_an_integer_model_lacks_is_said(workdir, function, lacks):
    with pytest.raises(
        InputError, match=f'"large" is integer, and an integer model has no {lacks}'
    ):
        function(CRATES)
    assert function(CRATES, relax=True)


def test_the_sense_can_be_overridden(workdir):
    assert duality.bound("examples/prices.lp", sense="min").bound == 0
    assert duality.dual_form("examples/prices.lp", sense="min").model.sense == "max"


def test_a_result_stands_for_its_model():
    result = exactlp.solve(exactlp.parse("max x + y\nst\n cap: 2 x + 3 y <= 5"))
    assert exactlp.solve(exactlp.duality.dual_form(result).model).objective == result.objective
