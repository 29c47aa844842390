"""A MIP start is completed, or its conflict is named."""

import itertools
import random
from dataclasses import replace

import pytest

import exactlp
from certificates.rational import Rational
from exactlp.answers.claim import claim_of
from exactlp.answers.given import answer_of
from exactlp.testing import assert_optimal
from exactlp.watch import LimitReached, Watch

MODEL = exactlp.parse(
    "min x + 9 y + 12 z \n st \n need: x + z >= 1 \n link: x - 5 y <= 0 \n binary \n y z"
)
CPLEX = """<CPLEXSolutions><CPLEXSolution><header MIPStartEffortLevel="0" writeLevel="{}"/>
<variables><variable name="z" index="2" value="0"/></variables></CPLEXSolution></CPLEXSolutions>"""


@pytest.fixture
def saved(tmp_path):
    def save(text, name="start.mst"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "# MIP start\nz 0\n"),
        ("a.MST", "z 0\n"),
        ("a.xml", CPLEX.format(2)),
        ("a.sol", "objective value: 10\nx unknown (obj:1)\ny unknown (obj:9)\n"),
        ("a.csv", "name,value\ny,1\n"),
        ("a.json", '{"y": 1}'),
        ("a.mst", "y 0.9999999999\n"),
    ],
)
def test_the_open_columns_get_the_best_values(name, text, saved):
    judgement = exactlp.verify(MODEL, saved(text, name))
    assert judgement and [round(v) for v in judgement.claimed_primal.values()] == [1, 1, 0]
    assert "the best ones that fit" in judgement.notes[-1]
    assert exactlp.certify(MODEL, saved(text, name))


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.mst", "y 0\nz 0\n"), ("a.mst", CPLEX.format(4)), ("a.txt", "y 0\n")],
)
def test_the_conflict_comes_first_and_alone(name, text, saved):
    conflict = 'with y = 0 and z = 0, the rows "need" and "link" miss balance by 1'
    (reason,) = exactlp.certify(MODEL, saved(text, name)).reasons
    (violation,) = exactlp.verify(MODEL, saved(text, name), time_limit=0).violations
    assert reason.endswith(conflict) and str(violation) == reason


def test_a_single_row_conflicts_in_no_time_and_only_with_the_values_to_blame(saved):
    model = exactlp.parse("max a \n st \n cap: 3 a + 2 b + c + d <= 4 \n binary \n a b c d")
    (reason,) = exactlp.certify(model, saved("a 1\nb 1\nc 0\n"), time_limit=0).reasons
    assert reason.endswith('with a = 1 and b = 1, the row "cap" misses balance by 1')


def test_a_conflict_of_whole_numbers(saved):
    text = "min a + c \n st \n odd: 2 a + 2 b + c = 4 \n far: a + d >= 1 \n general \n a b c d"
    found = exactlp.certify(exactlp.parse(text), saved("c 1\nd 1\n"))
    assert found.reasons[0].endswith('with c = 1, no whole numbers satisfy the row "odd"')


def test_values_that_stand_as_a_point_are_left_alone():
    model = exactlp.parse("max x + y \n st \n x + y <= 3 \n binary \n y")
    judgement = exactlp.verify(model, {"y": 1})
    assert (judgement.verdict, judgement.point_objective, judgement.notes) == ("refuted", 1, ())
    assert exactlp.verify(MODEL, {"y": 1, "x": 0}).violations[0].name == "need"
    assert exactlp.verify(MODEL, {"y": 1}, relax=True).violations[0].name == "need"
    assert exactlp.verify(MODEL, {"z": 2}).violations[0].name == "z"


def test_an_assertion_takes_typed_values_as_they_are(saved):
    with pytest.raises(AssertionError, match="need"):
        assert_optimal(MODEL, saved("y 1\n", "a.txt"))


def test_rounded_values_are_no_conflict(saved):
    model = exactlp.parse("min y \n st \n 3 x - y = 0 \n y >= 1 \n binary \n y")
    assert exactlp.certify(model, saved("x 0.333333333\n")).objective == 1
    assert "none fits" in exactlp.certify(model, saved("x 0.333\n")).reasons[0]


def test_no_time_is_no_conflict(saved):
    found = exactlp.certify(MODEL, saved("z 0\n"), time_limit=0)
    assert found.verdict == "limit" and "none that fit were found in time" in found.notes[0]
    with pytest.raises(LimitReached):
        claim_of(MODEL, answer_of(MODEL, saved("y 1\nz 0\n")), None, None, "decimal", Watch(0))


def test_an_unfinished_completion_may_still_reach_what_its_bound_allows(saved):
    start = claim_of(MODEL, answer_of(MODEL, saved("z 0\n")), None, None, "decimal").completion
    assert not start.may_reach(Rational(10), 0)
    start = replace(start, unfinished=exactlp.solve(MODEL))
    assert start.may_reach(Rational(10), 0) and not start.may_reach(Rational(9), 0)


@pytest.mark.parametrize("seed", range(12))
def test_against_brute_force(seed, saved):
    draw = random.Random(seed)
    costs, *rows = ([draw.randint(-4, 6) for _ in range(5)] for _ in range(4))

    def form(line):
        return " ".join(f"{a:+} x{j}" for j, a in enumerate(line))

    lines = "\n".join(f"{form(row)} <= 4" for row in rows)
    model = exactlp.parse(f"max {form(costs)} \n st \n {lines} \n binary \n x0 x1 x2 x3 x4")
    given = draw.randint(0, 1), 1
    values = [
        sum(map(int.__mul__, costs, given + rest))
        for rest in itertools.product((0, 1), repeat=3)
        if all(sum(map(int.__mul__, row, given + rest)) <= 4 for row in rows)
    ]
    found = exactlp.certify(model, saved("x0 {}\nx1 {}\n".format(*given)))
    assert found.objective == max(values, default=None)
    assert values or "none fits" in found.reasons[0]
