import json
from html.parser import HTMLParser

import pytest
from hypothesis import given

from exactlp import ModelBuilder, check, explain, parse, solve
from exactlp.duality import dual_form
from tests.oracle import small_models

NAMES = ["<script>", "a_b%", "[red]", "=1+1", "&amp;", "\x1b[2J"]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def model_that_is(status, name):
    lp = ModelBuilder()
    x = lp.variable(name)
    lp.row(name, x, *{"optimal": (0, 1), "infeasible": (None, -1), "unbounded": (1, None)}[status])
    lp.maximize(x)
    return lp.build()


@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded"])
@pytest.mark.parametrize("name", NAMES)
def test_names_stay_text(status, name):
    found, shown = explain(model_that_is(status, name)), name.replace("\x1b", "\\x1b")
    page = Page(found._repr_html_())
    assert page.tags == {"div", "p", "table", "thead", "tbody", "tr", "th", "td", "code"}
    assert shown in page.text
    assert shown in str(found)
    assert f"The model is {status}" in page.text


@given(small_models())
def test_every_explanation_prints_and_is_json(model):
    found = explain(model)
    data = json.loads(json.dumps(found.to_dict()))
    assert str(found).startswith(f"The model is {data['status']}")
    assert data["complete"]
    present = [key for key in ("ranging", "iis", "runaway") if data[key] is not None]
    assert present == [{"optimal": "ranging", "infeasible": "iis"}.get(found.status, "runaway")]
    assert check(model, found.certificate).valid


def test_only_the_columns_that_must_run_away():
    lp = ModelBuilder()
    for k in range(300):  # enough for HiGHS, whose ray moves every pair
        lp.add(2 * lp.variable(f"x{k}", cost=-1) <= 3 * lp.variable(f"y{k}"))
    found = explain(lp.build())
    assert sorted(found.runaway.values()) == [2, 3]
    assert "lowers the objective by 3" in " ".join(str(found).split())


def test_long_tables_are_cut_with_the_largest_first():
    lp = ModelBuilder()
    for k in range(1, 101):
        lp.add(lp.variable(f"x{k}", cost=k) >= 1, f"need{k}")
    text = str(explain(lp.build()))
    assert "need100" in text
    assert "need60 " not in text
    assert "and 60 more" in text


def test_long_numbers_are_marked_as_rounded():
    found = explain(parse(f"max x \n st \n r: {'7' * 5000} x <= 1e19"))
    assert "~" in str(found)
    assert "is rounded" in str(found)
    assert len(found.to_dict()["prices"]["r"]) > 4300
    assert "is rounded" not in str(explain(parse("max x \n st \n ~r: ~x + x <= 1")))
    assert "is rounded" not in str(explain(parse("max x \n st \n ~r: ~x <= -1")))


def test_results_from_elsewhere_are_explained(workdir):
    direct = explain(solve("examples/diet.lp")).ranging
    assert explain(dual_form("examples/diet.lp").solve()).ranging == direct


def test_a_relaxation_says_so():
    found = explain(parse("max x \n st \n 2 x <= 3 \n general \n x", relax=True))
    assert "LP relaxation" in str(found)
    assert found.to_dict()["relaxed"]
