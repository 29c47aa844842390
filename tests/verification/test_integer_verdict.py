import itertools
import json
import random
from pathlib import Path

import pytest

import exactlp
from exactlp.answers.answer import Entry, Listing, SolverAnswer
from exactlp.verification import integer
from tests.shared_data import SHARED, needs_shared

PACK = exactlp.parse("max 5 a + 4 b + 3 c \n st \n room: 4 a + 3 b + 2 c <= 5 \n binary \n a b c")
PLANT = """\
min 100 open + make + 20 buy
st
 demand: make + buy >= 10
 link: make - 1e8 open <= 0
binary
 open
end
"""


def market_split(rows=4, seed=1):
    """A model whose relaxation says nothing, so that no search settles it soon."""
    draw, builder = random.Random(seed), exactlp.ModelBuilder()
    picks = [builder.variable(f"x{j}", 0, 1, integer=True) for j in range(10 * rows + 20)]
    for i in range(rows + 4):
        sizes = [draw.randrange(100) for _ in picks]
        slack = builder.variable(f"s{i}", cost=1)
        builder.add(
            sum(a * x for a, x in zip(sizes, picks, strict=True)) + slack == sum(sizes) // 2
        )
    return builder.build()


@pytest.mark.parametrize("point", list(itertools.product((0, 1), repeat=3)))
def test_every_whole_point_of_a_small_model(point):
    judgement = exactlp.verify(PACK, point)
    assert judgement.verdict == ("exact" if point == (0, 1, 1) else "refuted")
    assert (judgement.status, judgement.objective, judgement.gap) == ("optimal", 7, 0)
    assert exactlp.check(PACK, judgement.certificate)


def test_a_worse_point_is_shown_the_better_one():
    judgement = exactlp.verify(PACK, {"a": 1})
    assert judgement.witness == {"a": 0, "b": 1, "c": 1}
    assert "the point's value 5 is worse than the optimum 7 by 2" in str(judgement)
    assert "the optimal point has a = 0, b = 1 and c = 1" in str(judgement)


def test_the_relaxations_optimum_is_refuted_for_its_fraction():
    judgement = exactlp.verify(PACK, {"a": "3/4", "c": 1})
    assert not judgement and judgement.violations[0].check == "integrality"
    assert 'column "a" is 0.75' in str(judgement.violations[0])


def test_a_solvers_noise_is_within_tolerance_unless_none_is_allowed():
    noisy = {"a": 2e-7, "b": 0.999996, "c": 1}
    assert exactlp.verify(PACK, noisy).verdict == "within-tolerance"
    assert exactlp.verify(PACK, noisy, tolerance=1e-9).verdict == "refuted"


def test_the_gap_decides_how_much_worse_may_pass():
    model = exactlp.parse("max 100001 a + 100000 b \n st \n a + b <= 1 \n binary \n a b")
    assert exactlp.verify(model, {"b": 1}).verdict == "within-tolerance"
    assert exactlp.verify(model, {"b": 1}, gap=0).verdict == "refuted"
    assert exactlp.verify(PACK, {"a": 1}, gap="0.4").verdict == "within-tolerance"


def test_a_leak_is_refuted_with_its_row_and_column():
    model = exactlp.parse(PLANT)
    judgement = exactlp.verify(model, {"open": 1e-7, "make": 10})
    assert (judgement.verdict, judgement.objective) == ("refuted", 110)
    leak = judgement.violations[0]
    assert (leak.check, leak.name) == ("leak", "link")
    assert str(leak).startswith('once column "open" is rounded from 1e-07 to 0, row "link" is 10')
    assert exactlp.verify(model, {"open": 1, "make": 10}).verdict == "exact"


def test_a_leak_is_refuted_even_where_its_value_is_the_optimum():
    text = "max x + z \n st \n x - 1e8 y <= 0 \n x + z <= 5 \n z - 5 w <= 0 \n binary \n y w"
    judgement = exactlp.verify(exactlp.parse(text), {"x": 5, "y": 1e-7})
    assert judgement.objective == 5 and [
        v.check for v in judgement.violations if not v.tolerated
    ] == ["leak"]


def test_a_leak_that_is_small_beside_its_rows_terms_is_named_too():
    text = "max x \n st \n gear: 10000001 x - 10000000 y = 0 \n x <= 5 \n general \n x y"
    judgement = exactlp.verify(exactlp.parse(text), {"x": "4.99999950000005", "y": 5})
    assert (judgement.violations[0].check, judgement.violations[0].name) == ("leak", "gear")


def test_a_stated_objective_is_held_to_its_point_or_else_to_the_truth():
    wrong = exactlp.verify(PACK, {"objective": 8, "x": [0, 1, 1]})
    assert wrong.violations[0].check == "stated objective"
    verdicts = [exactlp.verify(PACK, {"objective": value}).verdict for value in (5, 7, 8)]
    assert verdicts == ["refuted", "exact", "refuted"]


def test_a_false_bound_is_refuted():
    def stating(bound):
        point = Listing([Entry("a", 1)], complete=False)
        return SolverAnswer("test", claim="optimal", primal=point, bound=Entry(None, bound))

    assert exactlp.verify(PACK, stating(7), gap=1)
    assert exactlp.verify(PACK, stating(6), gap=1).violations[0].check == "stated bound"


@pytest.mark.parametrize("claim", ["infeasible", "unbounded", "infeasible or unbounded"])
def test_a_false_status_has_a_witness(claim):
    judgement = exactlp.verify(PACK, {"status": claim})
    assert judgement.violations[0].check == "status" and judgement.witness is not None


def test_infeasible_only_in_whole_numbers():
    model = exactlp.parse("min x \n st \n 2 x - 2 y = 1 \n general \n x y")
    assert exactlp.verify(model, {"status": "infeasible"}).verdict == "exact"
    assert exactlp.verify(model, {"x": 0.5}).violations[0].check == "status"


def test_relax_is_called_the_wrong_question():
    judgement = exactlp.verify(PACK, [0, 1, 1], relax=True)
    assert "wrong question" in str(judgement)
    assert "wrong question" not in str(exactlp.verify(PACK, ["3/4", 0, 1], relax=True))


def test_at_the_limit_it_says_what_is_proved(cli):
    model = market_split()
    stopped = exactlp.solve(model, gap=1)  # any point is within 100% of the bound 0
    exactlp.write(model, "split.lp")
    Path("point.json").write_text(json.dumps(stopped.to_dict()["primal"]))
    done = cli("verify", "split.lp", "point.json", "--time-limit", 0)
    assert done.returncode == 3
    judgement = exactlp.verify(model, stopped.primal, time_limit=0)
    assert judgement.verdict == "limit" and "exactly feasible" in str(judgement)


def test_a_decided_verdict_does_not_wait_for_the_optimum(monkeypatch):
    monkeypatch.setattr(integer, "_PATIENCE_SECONDS", 0)
    model = market_split()
    slack = {f"s{i}": side for i, side in enumerate(model.row_lower)}
    judgement = exactlp.verify(model, slack, time_limit=600)
    assert (judgement.verdict, judgement.status) == ("refuted", "limit")
    assert "worse than a checked point's" in str(judgement)
    assert judgement.objective < judgement.point_objective
    assert exactlp.verify(model, slack, gap=1, time_limit=600).verdict == "within-tolerance"


@needs_shared
def test_the_reported_leak(cli):
    faults = SHARED / "faults"
    leaking = cli("verify", faults / "bigm.lp", faults / "bigm_leak.sol")
    assert leaking.returncode == 1 and "leak: once column" in leaking.stdout
    assert cli("verify", faults / "bigm.lp", faults / "bigm_true.sol").returncode == 0
    relaxed = cli("verify", faults / "bigm.lp", faults / "bigm_leak.sol", "--relax")
    assert "wrong question" in relaxed.stdout


def test_an_optimum_claimed_of_an_unbounded_model_is_shown_the_direction():
    model = exactlp.parse("max x \n st \n x - y <= 0.5 \n y - x <= 0.5 \n general \n x y")
    assert "without end in the direction x = 1 and y = 1" in str(exactlp.verify(model, [3, 3]))


def test_a_point_may_gain_a_little_from_its_rows_tolerance_but_not_much():
    model = "max 100 + y \n st \n x + {} y <= 1000 \n bounds \n x = 1000 \n general \n x"
    little, much = (exactlp.parse(model.format(entry)) for entry in ("0.1", "0.0001"))
    assert exactlp.verify(little, {"x": 1000, "y": "1/20000"}).verdict == "within-tolerance"
    assert exactlp.verify(little, {"x": 1000, "y": "1/20000"}, gap=0).verdict == "refuted"
    assert exactlp.verify(much, {"x": 1000, "y": 5}, gap=0.5).verdict == "refuted"
