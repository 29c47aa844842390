"""Every public function takes the same kinds of model, and the same keywords for reading it."""

import inspect
import json
import pickle
from fractions import Fraction
from math import inf
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import sympy

import exactlp
from exactlp import InputError
from tests.libraries import stated

THIRD = 0.333333333333333
TEXT = """\
Maximize
 obj: x + y
Subject To
 cap: 0.333333333333333 x + y <= 1.5
 lim: x <= 4
General
 x y
End
"""
#: For each reading, the optimum that it gives.
READINGS = [
    ({}, 4),
    ({"sense": "min"}, 0),
    ({"relax": True}, 4 + Fraction("1.5") - 4 * Fraction("0.333333333333333")),
    ({"relax": True, "floats": "simplest"}, Fraction(25, 6)),
    ({"widen": "1/4"}, 5),
]


def as_path():
    Path("model.lp").write_text(TEXT)
    return "model.lp"


PROBLEM = stated.Problem(
    [(0, inf, True)] * 2, [([THIRD, 1], -inf, 1.5), ([1, 0], -inf, 4)], [1, 1], 0, True
)


def by_linprog(**reading):
    arrays = {"A_ub": [[THIRD, 1], [1, 0]], "b_ub": [1.5, 4], "integrality": 1}
    return exactlp.linprog([1, 1], **arrays, **{"sense": "max"} | reading)


def by_milp(**reading):
    arrays = {"constraints": ([[THIRD, 1], [1, 0]], None, [1.5, 4]), "integrality": 1}
    return exactlp.milp([1, 1], **arrays, **{"sense": "max"} | reading)


def by_sympy(sense="max", **reading):
    x, y = sympy.symbols("x y", integer=True, nonnegative=True)
    function = exactlp.maximize if sense == "max" else exactlp.minimize
    return function(x + y, [THIRD * x + y <= 1.5, x <= 4], **reading)


INPUTS = {
    "str": as_path,
    "Path": lambda: Path(as_path()),
    "Model": lambda: exactlp.parse(TEXT),
    "PuLP": lambda: stated.in_pulp(PROBLEM),
    "Pyomo": lambda: stated.in_pyomo(PROBLEM),
    "highspy": lambda: stated.by_highspy(PROBLEM)[0],
    "LinprogResult": by_linprog,
    "SymbolicResult": by_sympy,
    "Result": lambda: exactlp.solve(exactlp.parse(TEXT)),
    "Judgement": lambda: exactlp.verify(exactlp.parse(TEXT), [4, 0]),
    "Explanation": lambda: exactlp.explain(exactlp.parse(TEXT)),
}


def by_check(model, **reading):
    return exactlp.check(model, exactlp.solve(model, **reading).certificate, **reading).objective


def by_verify(model, **reading):
    judgement = exactlp.verify(model, exactlp.solve(model, **reading), **reading)
    assert judgement.verdict == "exact"
    return judgement.objective


def by_write(model, **reading):
    exactlp.write(model, "written.mps", **reading)
    return exactlp.solve("written.mps").objective


OPTIMUM = {
    "solve": lambda model, **reading: exactlp.solve(model, **reading).objective,
    "check": by_check,
    "verify": by_verify,
    "explain": lambda model, **reading: exactlp.explain(model, **reading).result.objective,
    "report": lambda model, **reading: exactlp.report(model, **reading).verdict.objective,
    "write": by_write,
}


@pytest.mark.parametrize("given", INPUTS)
@pytest.mark.parametrize("function", OPTIMUM)
def test_every_input_under_every_reading(function, given, workdir):
    for reading, optimum in READINGS:
        assert OPTIMUM[function](INPUTS[given](), **reading) == optimum, reading


@pytest.mark.parametrize("given", INPUTS)
def test_the_assertions_take_them_too(given, workdir):
    for reading, optimum in READINGS:
        exactlp.testing.assert_objective(INPUTS[given](), optimum, **reading)


@pytest.mark.parametrize("function", [by_linprog, by_milp, by_sympy])
def test_the_functions_that_state_a_model_read_it_in_the_same_ways(function):
    for reading, optimum in READINGS:
        found = function(**reading)
        assert found.result.objective == optimum and exactlp.check(found).valid, reading
    assert function(time_limit=0).result.status == "limit"


@pytest.mark.parametrize("function", OPTIMUM)
def test_what_is_no_model_is_refused_by_its_full_name(function, workdir):
    stranger = type("Model", (), {"__module__": "elsewhere"})()
    with pytest.raises(InputError, match=r"not elsewhere\.Model"):
        OPTIMUM[function](stranger)


@pytest.mark.parametrize("function", OPTIMUM)
@pytest.mark.parametrize("bad", [{"floats": "simple"}, {"widen": -1}, {"sense": "up"}])
def test_a_bad_keyword_is_refused(function, bad, workdir):
    arguments = {"check": ["examples/diet.cert.json"], "verify": [[4, 0]], "write": ["out.lp"]}
    with pytest.raises(InputError, match=next(iter(bad))):
        getattr(exactlp, function)(exactlp.parse(TEXT), *arguments.get(function, []), **bad)


READING, WORK = {"relax", "floats", "widen"}, {"time_limit"}
KEYWORDS = {
    "read parse check write": READING | {"sense"},
    "solve certify verify report batch linprog milp": READING | WORK | {"sense", "gap"},
    "explain": READING | WORK | {"sense"},
    "minimize maximize": READING | WORK | {"gap"},
    "prove": READING | WORK,
    "rational": {"floats"},
    "bundle limits load loads save": set(),  # these take no model
}


def test_every_public_function_has_the_keywords_of_its_kind():
    wanted = {name: keywords for names, keywords in KEYWORDS.items() for name in names.split()}
    assert set(wanted) == {n for n in exactlp.__all__ if inspect.isfunction(getattr(exactlp, n))}
    functions = [(getattr(exactlp, name), keywords) for name, keywords in wanted.items()]
    for package, keywords in ((exactlp.testing, READING | WORK), (exactlp.duality, READING)):
        public = (getattr(package, name) for name in package.__all__)
        takers = [f for f in public if inspect.isfunction(f) and "model" in parameters(f)]
        functions += [(function, keywords | {"sense"}) for function in takers]
    for function, keywords in functions:
        assert keywords <= parameters(function).keys(), function
        for keyword in keywords:
            default = parameters(exactlp.solve)[keyword].default
            assert parameters(function)[keyword].default == default, (function, keyword)


def parameters(function):
    return inspect.signature(function).parameters


X, THIRDS = sympy.Symbol("x"), "min x \n st \n a: x <= 0.333333333333333 \n b: 3 x >= 1"
ROUNDED = {
    "solve": lambda: exactlp.solve(exactlp.parse(THIRDS)),
    "explain": lambda: exactlp.explain(exactlp.parse(THIRDS)),
    "linprog": lambda: exactlp.linprog([1], [[1], [-3]], [THIRD, -1]),
    "milp": lambda: exactlp.milp([1], constraints=([[1], [-3]], None, [THIRD, -1])),
    "minimize": lambda: exactlp.minimize(X, [X <= THIRD, 3 * X >= 1]),
    "maximize": lambda: exactlp.maximize(X, [X <= THIRD, 3 * X >= 1]),
    "prove": lambda: exactlp.prove(X >= 9, [X <= THIRD, 3 * X >= 1]),
}


@pytest.mark.parametrize("function", ROUNDED)
def test_infeasibility_through_rounding_is_warned_of_at_the_callers_line(function):
    with pytest.warns(exactlp.RoundingWarning) as caught:
        ROUNDED[function]()
    assert [warning.filename for warning in caught] == [__file__]


RESULTS = {
    "solve": lambda: exactlp.solve(exactlp.parse("max x \n st \n 2 x <= 5")),
    "verify": lambda: exactlp.verify(exactlp.parse("max x \n st \n 2 x <= 5"), [2.5]),
    "explain": lambda: exactlp.explain(exactlp.parse("max x \n st \n 2 x <= 5")),
    "linprog": lambda: exactlp.linprog([1], A_ub=[[-2]], b_ub=[-5]),
    "milp": lambda: exactlp.milp([1], constraints=([[2]], 5, None)),
    "maximize": lambda: exactlp.maximize(X, [2 * X <= 5]),
    "prove": lambda: exactlp.prove(X > 0, [2 * X >= 5]),
}


@pytest.mark.parametrize("source", RESULTS)
def test_every_result_can_be_saved_checked_reported_and_explained(source, workdir):
    found = RESULTS[source]()
    exactlp.save(found, "proof.json")
    exactlp.save(found, "proof.vipr")
    assert exactlp.check(found, "proof.json").objective == exactlp.check(found).objective == 2.5
    assert "5/2" in exactlp.report(found).text()
    assert exactlp.explain(found).ranging.complete
    assert '"5/2"' in json.dumps(found.to_dict())
    assert "2.5" in json.dumps(found.floats.to_dict(), allow_nan=False)
    assert pickle.loads(pickle.dumps(found)).floats.to_dict() == found.floats.to_dict()


def test_what_a_new_user_tries_first():
    view = exactlp.solve("examples/diet.lp").floats
    assert f"{view.objective:.2f}" == "4.67"
    np.testing.assert_allclose(view.objective, 17679 / 3784, rtol=0)
    assert pd.Series(view.primal).dtype == float
    assert pd.DataFrame({key: view.to_dict()[key] for key in ("activities", "dual")}).shape[1] == 2
    low, high = exactlp.explain("examples/prices.lp").floats.ranging.sides["r1"]
    assert (type(low), high) == (float, None)
    assert not exactlp.verify("examples/diet.lp", {"oats": 1}).floats
    found = by_linprog(relax=True, exact=False)
    assert (np.round(found.x, 3).tolist(), f"{found.fun:.2f}") == ([4, 0.167], "4.17")
    assert exactlp.check(found).objective == found.result.objective != found.fun


def test_a_certificate_alone_has_no_model_to_export(workdir):
    with pytest.raises(InputError, match="holds the model too"):
        exactlp.save(exactlp.solve("examples/diet.lp").certificate, "proof.vipr")
    with pytest.raises(InputError, match="expected a certificate or a result, not str"):
        exactlp.save("examples/diet.lp", "proof.json")
    with pytest.raises(InputError, match="give the certificate"):
        exactlp.check("examples/diet.lp")
