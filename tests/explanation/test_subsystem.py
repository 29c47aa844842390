from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

from exactlp import ModelBuilder, check, explain, parse, read, solve
from exactlp.explanation import subsystem, witnesses
from exactlp.explanation.stages import explanations
from exactlp.watch import LimitReached, Watch
from tests.oracle import small_models, truth
from tests.shared_data import SHARED, each_row

QUICK = ("bgprtr", "box1", "chemcom", "galenet", "itest2", "itest6", "pang", "reactor", "woodinfe")


def keeping(model, members):
    """The model with no objective and no side but these members'."""

    def kept(sides, keys):
        return tuple(
            side if key in members else None for side, key in zip(sides, keys, strict=True)
        )

    return replace(
        model,
        costs=tuple(0 * cost for cost in model.costs),
        row_lower=kept(model.row_lower, model.row_names),
        row_upper=kept(model.row_upper, model.row_names),
        lower=kept(model.lower, [(name, "lower") for name in model.column_names]),
        upper=kept(model.upper, [(name, "upper") for name in model.column_names]),
    )


def satisfies(model, point):
    x = [point.get(name, 0) for name in model.column_names]
    values = x + [sum(a * x[j] for j, a in row.items()) for row in model.rows]
    sides = zip(model.lower + model.row_lower, values, model.upper + model.row_upper, strict=True)
    return all((low is None or low <= v) and (up is None or v <= up) for low, v, up in sides)


def confirm(model, iis, status_of=lambda model: solve(model).status):
    members = set(iis.members)
    assert iis.irreducible
    assert check(model, iis.certificate).valid
    assert check(iis.model, iis.certificate).valid
    assert status_of(keeping(model, members)) == "infeasible"
    for member in members:
        rest = keeping(model, members - {member})
        assert status_of(rest) == "optimal"
        assert satisfies(rest, iis.witnesses[member])


def chain(length, extra=""):
    """x0 ≥ 1, each at least the one before, and the last at most 0."""
    links = "\n".join(f"link{k}: x{k} - x{k - 1} >= 0" for k in range(1, length))
    return parse(f"min 0 x0 \n st \n {links} \n {extra} \n bounds \n x0 >= 1 \n x{length - 1} <= 0")


@settings(max_examples=80)
@given(small_models(rows=6))
def test_dropping_any_member_makes_it_feasible(model):
    found = explain(model)
    assume(found.status == "infeasible")
    confirm(model, found.iis, lambda model: truth(model)[0])


@each_row("infeasible/expected.tsv", lambda row: row["file"].split(".")[0] in QUICK)
def test_netlib(row):
    model = read(SHARED / "infeasible" / row["file"])
    confirm(model, explain(model).iis)


@pytest.mark.parametrize(
    ("text", "members"),
    [
        ("r: x >= 0 \n bounds \n 3 <= x <= 2", (("x", "lower"), ("x", "upper"))),
        ("r: 3 <= x <= 2", ("r",)),
        ("r: 3 <= 0 x <= 2", ("r",)),
        ("s: x >= 1 \n r: 0 x >= 1", ("r",)),
        ("r: x = 1 \n s: 3 x = 3.0000000000000000000000000000001", ("r", "s")),
        ("x: x <= -1", ("x", ("x", "lower"))),
    ],
)
def test_the_smallest_conflicts(text, members):
    model = parse(f"min x \n st \n {text}")
    found = explain(model)
    assert found.iis.members == members
    confirm(model, found.iis)
    assert "is irreducible" in str(found)


def test_of_two_conflicts_only_one_is_given():
    lp = ModelBuilder()
    for k in range(200):  # enough for HiGHS, whose certificate adds up every conflict
        x, y = lp.variable(f"x{k}"), lp.variable(f"y{k}")
        lp.add(x + y >= 2 + k, f"need{k}")
        lp.add(2 * x + 2 * y <= 1, f"have{k}")
    assert len(explain(lp.build()).iis.members) == 2


@pytest.mark.parametrize("quick_to_prove", [0, 300])
def test_a_smaller_conflict_replaces_the_given_one(quick_to_prove):
    model = chain(9, "low: y >= 5 \n high: y <= 1")
    *_, iis = subsystem.subsystems(model, solve(chain(9)).certificate, Watch(), quick_to_prove)
    assert iis.members == ("low", "high")
    confirm(model, iis)


class Countdown(Watch):
    """A watch whose time is up after so many looks at it."""

    def __init__(self, ticks):
        super().__init__()
        self.ticks = ticks

    def tick(self, detail=""):
        self.ticks -= 1
        if self.ticks < 0:
            raise LimitReached


def test_wherever_the_time_ends_the_latest_answer_is_true():
    model, states = chain(6), []
    result = solve(model)
    for ticks in range(1000):
        seen = []
        try:
            seen.extend(explanations(result, None, Countdown(ticks)))
        except LimitReached:
            iis = seen[-1].iis
        else:
            break
        assert check(iis.model, iis.certificate).valid
        assert ("not proven irreducible" in str(seen[-1])) == (not iis.irreducible)
        assert seen[-1].to_dict()["iis"]["irreducible"] == seen[-1].complete == iis.irreducible
        states.append(len(iis.witnesses))
    assert states == sorted(states)
    assert set(states) == set(range(8))


def test_the_time_limit():
    assert explain(chain(5), time_limit=0).status == "limit"
    found = explain(solve(chain(5)), time_limit=0)
    assert (found.status, found.iis.irreducible) == ("infeasible", False)


def test_a_wrong_witness_is_caught(monkeypatch):
    monkeypatch.setattr(witnesses.Witnesses, "point", lambda self, position: {})
    with pytest.raises(RuntimeError, match="rejects a witness"):
        explain(chain(3))
