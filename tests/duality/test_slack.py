import pytest
from hypothesis import given, settings

from exactlp import InputError, check, parse, rational
from exactlp.duality import slack_form
from tests.oracle import small_models, truth


@pytest.fixture
def start(workdir):
    return slack_form("examples/prices.lp")


def finished(form):
    """The least-index criss-cross method, which needs no feasible start."""
    order = sorted(form.N + form.B)
    while (result := form.result()) is None:
        name = next(v for v in order if form.b.get(v, 0) < 0 or form.c.get(v, 0) > 0)
        if name in form.B:
            form = form.pivot(next(j for j in order if form.A[name].get(j, 0) < 0), name)
        elif blocking := [i for i in order if i in form.B and form.A[i][name] > 0]:
            form = form.pivot(name, blocking[0])
        else:  # a ray, which proves nothing until some pivots have found a point
            while not form.feasible and form.result() is None:
                row = next(i for i in order if form.b.get(i, 0) < 0)
                form = form.pivot(next(j for j in order if form.A[row].get(j, 0) < 0), row)
            while form.result() is None:  # Bland's rule
                j = next(j for j in order if form.c.get(j, 0) > 0)
                ratios = [(form.b[i] / form.A[i][j], i) for i in form.B if form.A[i][j] > 0]
                form = form.pivot(j, min(ratios)[1])
    return result


@settings(max_examples=150)
@given(small_models())
def test_pivots_lead_to_the_true_answer(model):
    result = finished(slack_form(model))
    assert (result.status, result.objective) == truth(model)
    assert check(model, result.certificate).valid


def test_two_pivots_by_hand(start):
    assert (start.N, start.B, start.v) == (("x1", "x2", "x3"), ("r1", "r2"), 0)
    assert start.A["r2"] == {"x1": 3, "x2": -1, "x3": 1}
    middle = start.pivot("x3", "r2")
    assert (middle.v, middle.c, middle.result()) == (9, {"x1": -5, "x2": 4, "r2": -3}, None)
    last = middle.pivot(leaving="r1", entering="x2")
    assert str(last).splitlines() == [
        " z = 10 - 6 x1 - r1 - 3 r2",
        "x2 = 1/4 - 1/4 x1 - 1/4 r1",
        "x3 = 13/4 - 13/4 x1 - 1/4 r1 - r2",
    ]
    assert last.point() == {"x1": 0, "x2": rational("1/4"), "x3": rational("13/4")}
    assert last.multipliers() == last.result().dual == {"r1": 1, "r2": 3}


def test_a_pivot_can_be_undone_and_changes_nothing_in_place(start):
    there = start.pivot("x2", "r2")
    assert not there.feasible
    assert start.feasible
    assert there.pivot("r2", "x2") == start != there


@pytest.mark.parametrize(
    ("entering", "leaving", "message"),
    [
        ("r1", "x1", '"r1" cannot enter: it is basic'),
        ("x1", "x2", '"x2" cannot leave: it is nonbasic'),
        ("x3", "r1", '"x3" is not in the row of "r1"'),
        ("x11", "r1", 'did you mean "x1"'),
    ],
)
def test_a_pivot_that_cannot_be_made(start, entering, leaving, message):
    with pytest.raises(InputError, match=message):
        start.pivot(entering, leaving)


def test_a_row_may_share_its_name_with_a_column():
    form = slack_form(parse("max z \n st \n z: z <= 2"))
    assert form.B == ("z_slack",)
    assert form.pivot("z", "z_slack").result().dual == {"z": 1}
    assert len(str(form).splitlines()) == 2
