from dataclasses import replace
from fractions import Fraction

import gmpy2
import pytest

import exactlp
from certificates.rational import parse_number
from certificates.terms import Terms
from exactlp.simplex import Simplex
from tests.generated import planted
from tests.shared_data import SHARED, each_row

EXAMPLE = "max 4 x1 + x2 + 3 x3\nst\n r1: x1 + 4 x2 <= 1\n r2: 3 x1 - x2 + x3 <= 3\n"


def test_a_result_by_name():
    result = exactlp.solve(exactlp.parse(EXAMPLE))
    assert result.primal == {"x1": 0, "x2": Fraction(1, 4), "x3": Fraction(13, 4)}
    assert result.dual == {"r1": 1, "r2": 3}
    assert result.reduced_costs == {"x1": -6, "x2": 0, "x3": 0}
    assert result.activities == {"r1": 1, "r2": 3}
    assert (result.farkas, result.ray) == (None, None)
    assert {type(v) for v in (result.objective, *result.primal.values())} == {gmpy2.mpq}


def test_no_answer_leaves_unchecked(monkeypatch):
    run = Simplex.run

    def spoiled(self, *budget):
        outcome = run(self, *budget)
        return replace(outcome, dual=Terms(2, outcome.dual.scaled))

    monkeypatch.setattr(Simplex, "run", spoiled)
    with pytest.raises(RuntimeError, match="checker rejects"):
        exactlp.solve(exactlp.parse(EXAMPLE), method="bland")


@pytest.mark.parametrize("method", ["auto", "lexicographic"])
def test_the_time_limit_claims_nothing(method, tmp_path):
    result = exactlp.solve(planted(0)[0], method=method, time_limit=0)
    assert (result.status, result.certificate, result.objective) == ("limit", None, None)
    with pytest.raises(ValueError, match="no certificate"):
        result.save(tmp_path / "cert.json")


def test_a_model_with_nothing_in_it():
    lp = exactlp.ModelBuilder()
    lp.maximize(constant="1/3")
    assert exactlp.solve(lp.build()).objective == Fraction(1, 3)
    lp.row("never", {}, lower=1)
    assert exactlp.solve(lp.build()).farkas == {"never": 1}


def test_klee_minty_cubes_do_not_take_exponential_time():
    lp, n = exactlp.ModelBuilder(), 30
    x = [lp.variable(f"x{j}", cost=2 ** (n - 1 - j)) for j in range(n)]
    for i in range(n):
        lp.add(sum(2 ** (i - j + 1) * x[j] for j in range(i)) + x[i] <= 5 ** (i + 1))
    lp.maximize()
    result = exactlp.solve(lp.build(), method="lexicographic")
    assert result.objective == 5**n
    assert result.pivots < 1000


def test_bad_arguments():
    with pytest.raises(ValueError, match='did you mean "bland"'):
        exactlp.solve(exactlp.parse(EXAMPLE), method="blend")
    with pytest.raises(ValueError, match="the gap cannot be negative"):
        exactlp.solve(exactlp.parse(EXAMPLE + "general\n x1"), gap=-1)
    with pytest.raises(ValueError, match="time limit"):
        exactlp.solve(exactlp.parse(EXAMPLE), time_limit=-1)


def assert_expected(folder, row, method="auto"):
    result = exactlp.solve(SHARED / folder / row["file"], method=method)
    assert result.status == row["status"]
    if row["status"] == "optimal":
        expected, within = parse_number(row["objective"]), parse_number(row.get("within", "0"))
        assert abs(result.objective - expected) <= within * abs(expected)


@pytest.mark.parametrize("method", ["auto", "lexicographic", "bland"])
@each_row("cases/expected.tsv")
def test_shared_cases(row, method):
    assert_expected("cases", row, method)


@each_row("netlib/expected.tsv", lambda row: int(row["rows"]) + int(row["columns"]) < 3000)
def test_netlib(row):
    assert_expected("netlib", row)


@each_row("netlib/expected.tsv", lambda row: int(row["rows"]) + int(row["columns"]) < 330)
def test_netlib_by_the_engine_alone(row):
    assert_expected("netlib", row, "lexicographic")


@each_row("infeasible/expected.tsv")
def test_infeasible_netlib(row):
    assert_expected("infeasible", row)
