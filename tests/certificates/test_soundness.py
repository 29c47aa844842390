"""Whenever the checker accepts a certificate, its claim is true by vertex enumeration."""

from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from certificates import Certificate, Status, check, terms
from tests.oracle import NUMBERS, sides, small_models, truth


def assert_true_if_accepted(model, claim):
    if check(model, claim):
        assert (claim.status, claim.objective) == truth(model)


def altered(data, vector, names):
    values = dict(vector)
    if names and data.draw(st.booleans()):
        values[data.draw(st.sampled_from(names))] = data.draw(NUMBERS)
    factor = data.draw(st.sampled_from([1, 1, 1, 2, 0, -1]))
    return {name: value * factor for name, value in values.items()}


@settings(max_examples=max(300, settings().max_examples))
@given(small_models(), st.data())
def test_altered_certificates(model, data):
    result = exactlp.solve(model)
    columns, rows = model.column_names, model.row_names
    primal = altered(data, result.primal or {}, columns)
    dual = altered(data, result.dual or result.farkas or {}, rows)
    ray = altered(data, result.ray or {}, columns)
    value = model.constant + terms.cost(model, terms.values(model, primal))
    assert_true_if_accepted(model, Certificate(Status.OPTIMAL, value, primal, dual))
    assert_true_if_accepted(model, Certificate(Status.INFEASIBLE, farkas=dual))
    assert_true_if_accepted(model, Certificate(Status.UNBOUNDED, primal=primal, ray=ray))
    for crossed in [("column", columns[0]), *(("row", name) for name in rows)]:
        assert_true_if_accepted(model, Certificate(Status.INFEASIBLE, crossed=crossed))


@settings(max_examples=max(300, settings().max_examples))
@given(small_models(), st.data())
def test_certificates_of_a_neighbouring_model(model, data):
    claim = exactlp.solve(model).certificate
    lp, column = exactlp.ModelBuilder.of(model), data.draw(st.sampled_from(model.column_names))
    change = data.draw(st.sampled_from(["cost", "bounds", "sides", "sense"]))
    if change == "cost":
        lp.set_cost(column, data.draw(NUMBERS))
    elif change == "bounds":
        lp.set_bounds(column, *data.draw(sides()))
    elif change == "sides" and model.row_names:
        lp.set_sides(data.draw(st.sampled_from(model.row_names)), *data.draw(sides()))
    else:
        (lp.maximize if model.sense == "min" else lp.minimize)()
    assert_true_if_accepted(lp.build(), replace(claim, options=None))
