"""The proof on the page is a proof: these tests redo it from the rendered text."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

from exactlp import ModelBuilder, parse, report, solve
from tests.oracle import fraction, small_models, truth
from tests.reports import samples
from tests.reports.reading import Page, combined, from_markdown, linear, words
from tests.shared_data import SHARED, needs_shared

DIRECTIONS = {"≥": 1, "≤": -1, "=": 0}


def entries(model, name):
    found = model.rows[model.row_index[name]]
    return {model.column_names[j]: fraction(entry) for j, entry in found.items()}


def added_up(model, page):
    """Checks each line of the sum against the model, adds them, and gives the stated sum."""
    *lines, last = page.table("Multiply")
    inequalities = []
    for factor, name, *cells in [*lines, last]:
        written = cells[0] if len(cells) == 2 else " ".join(cells)
        left, relation, right = re.split("([≥≤=])", written)
        inequalities.append((factor[:-2], name, linear(left), relation, Fraction(right)))
    *used, (_, _, left, relation, right) = inequalities
    for factor, name, terms, own, side in used:
        assert Fraction(factor) * DIRECTIONS[own] * DIRECTIONS[relation] >= 0
        if name == "bound":
            ((column, one),) = terms.items()
            k, lower, upper = model.column_index[column], model.lower, model.upper
            assert one == 1
        else:
            k, lower, upper = model.row_index[name], model.row_lower, model.row_upper
            assert terms == entries(model, name)
        assert own == "≤" or lower[k] == side
        assert own == "≥" or upper[k] == side
    assert combined(*((Fraction(f), terms) for f, _, terms, _, _ in used)) == left
    assert sum(Fraction(f) * side for f, _, _, _, side in used) == right
    return left, relation, right


@settings(max_examples=150)
@given(small_models())
def test_the_written_proof_adds_up(model):
    found = report(model)
    page, (status, optimum) = from_markdown(found.markdown()), truth(model)
    result = solve(model)
    if status == "optimal" and any(model.costs):
        costs = combined(
            (1, dict(zip(model.column_names, map(fraction, model.costs), strict=True)))
        )
        relation = "≥" if model.sense == "min" else "≤"
        assert added_up(model, page) == (costs, relation, optimum - fraction(model.constant))
        assert Fraction(re.search(r"imum is (\S+)\.\s", page.text)[1]) == optimum
        point = {
            k: Fraction(v)
            for k, v in re.findall(
                r"(x\d) = (-?[\d./]*\d)", page.text.split("reaches it")[1].split("every")[0]
            )
        }
        assert point == result.primal
    elif status == "infeasible" and not result.certificate.crossed:
        assert added_up(model, page) == ({}, "≥", 1)
    elif status == "unbounded":
        lines = page.table("Column", "At the point")
        assert {name: Fraction(at) for name, at, _, _ in lines} == result.primal
        assert {name: Fraction(step) for name, _, step, _ in lines} == result.ray
    assert Page(found.html()).tables[0] == page.tables[0]


def test_a_sum_too_wide_to_align_adds_up():
    lp = ModelBuilder()
    columns = [lp.variable(f"x{j}", cost=j + 2) for j in range(9)]
    lp.add(sum(columns[1:], columns[0]) >= 10, "all")
    lp.add(columns[0] + columns[1] <= 4, "few")
    model = lp.build()
    page = Page(report(model).html())
    assert added_up(model, page)[1:] == ("≥", 32)
    assert page.table("Column", "Value") == [["x0", "4", "≥ 0"], ["x2", "6", "≥ 0"]]


@needs_shared
def test_the_election_is_proved_on_one_screen():
    screen = "\n".join(report(SHARED / "solutions/models/election.lp").text().splitlines()[:24])
    for part in ("minimum is 3100000/111", "25/222 ×", "23/111 ×", "7/111 ×", "reaches it", "∎"):
        assert part in screen


def test_prices_and_slackness(workdir):
    page = Page(report("examples/workshop.lp").html())
    assert [line[:3] for line in page.table("Row", "Side", "Price")] == [
        ["labour", "≤ 13", "13/5"],
        ["varnish", "≤ 21", "4/5"],
    ]
    assert page.table("Name", "Kind")[::4] == [
        ["wood", "row", "101/5", "≤ 22", "9/5", "0", "0"],
        ["chairs", "column", "29/5", "≥ 0", "29/5", "0", "0"],
    ]
    assert [line[0] for line in page.table("Result")] == ["holds"] * 5


def test_a_tight_row_without_a_price_is_listed():
    model = parse("max x \n st \n a: x <= 1 \n b: y = 0 \n loose: x + y <= 9")
    lines = Page(report(model).html()).table("Row", "Side", "Price")
    assert [line[:3] for line in lines] == [["a", "≤ 1", "1"], ["b", "= 0", "0"]]


def test_the_ray_carries_the_objective_with_its_constant():
    result = solve(samples.UNBOUNDED)
    start, rate = (v["x"] + 2 * v["y"] for v in (result.primal, result.ray))
    stated = re.search("objective is (.*), which rises", words(report(result).text()))[1]
    assert linear(stated) == {"": start + 7, "t": rate}


def test_crossed_sides_add_up_to_a_contradiction():
    text = words(report(samples.CROSSED).text())
    assert "column x must be at least 5 and at most 3" in text
    assert "1/2 × lower side x ≥ 5 -1/2 × upper side x ≤ 3" in text
    assert "sum 0 ≥ 1" in text


def test_a_bound_claims_no_optimum():
    model = parse("max x + y + 1 \n st \n cap: x + 2 y <= 4")
    bare = samples.certificate("bound", bound="9", dual={"cap": "2"})
    found = report(model, certificate=bare)
    assert "PROVED: The objective is at most 9 at every feasible point." in found.text()
    assert added_up(model, Page(found.html())) == ({"x": 1, "y": 1}, "≤", 8)
    assert "maximum is" not in found.text()

    both = replace(bare, objective=4, primal={"x": 3})
    page = Page(report(model, certificate=both).html())
    assert "The maximum lies between 4 and 9." in page.text
    assert sum(Fraction(line[-1]) for line in page.table("Name", "Kind")) == 9 - 4


def test_an_approximation_speaks_of_the_integer_program():
    text = words(report(samples.TRIANGLE, certificate=samples.approximation(), trace=True).text())
    assert "A point of value 2 is at most 4/3 times the minimum." in text
    assert "every integer column is whole" in text
    assert "2 ≤ 4/3 × 3/2 ≤ 4/3 × the optimum" in text
    assert "Save the certificate as" in text
    assert "--relax" not in text


@pytest.mark.parametrize(
    "text", ["min 0 x", "min 0 x + 5", "max - x", "min x \n st \n r: 0 x >= 1"]
)
def test_the_smallest_models_have_reports(text):
    model = parse(text)
    found = report(model, trace="tableau")
    assert "∎" in found.text() and "∎" in found.html() and "blacksquare" in found.latex()


def test_a_model_with_no_columns_has_a_report():
    assert "The minimum is 0." in report(ModelBuilder().build(), trace=True).text()
