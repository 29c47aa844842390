from fractions import Fraction

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from certificates.rational import exact
from exactlp import ModelBuilder, report, solve
from exactlp.text.numerals import datum, numeral, rough
from tests.reports import samples
from tests.reports.reading import Page, from_markdown, words

LONG = st.builds(
    lambda top, bottom, power: Fraction(top, bottom) * Fraction(10) ** power,
    st.integers(-(10**40), 10**40) | st.integers(-99, 99),
    st.integers(1, 10**40) | st.integers(1, 99),
    st.integers(-400, 400) | st.integers(-9, 9),
)


@pytest.fixture(scope="module")
def large():
    return solve(samples.chain(120))


@given(LONG, st.sampled_from([numeral, datum, rough]))
def test_a_number_is_exact_unless_it_is_marked(value, write):
    written = write(mpq(value)).text
    read = Fraction(written.removeprefix("≈ "))
    assert (read != value) == written.startswith("≈")
    assert abs(read - value) <= abs(value) / 100
    assert len(written) <= 30


def test_the_largest_terms_come_first_and_the_rest_is_summed(large):
    *terms, rest, total = from_markdown(report(large).markdown()).table("Multiply")
    shares = [Fraction(line[-1].removeprefix("≈ ")) for line in (*terms, rest, total)]
    assert [line[1] for line in terms] == [f"link{k}" for k in range(119, 107, -1)]
    assert rest[2].startswith("108 more")
    assert sum(shares[:-1]) == pytest.approx(shares[-1]) == pytest.approx(float(large.objective))


def test_what_is_left_out_is_stated(large):
    text = words(report(large).text())
    assert "The first 40 of 240 lines are listed." in text
    assert "A number marked ≈ is rounded." in text
    assert f"The tables leave out {80 + 80 + 200} lines in all." in text
    assert "leave out" not in report(large, lines=240).text()


def test_a_small_report_leaves_nothing_out(workdir):
    text = report("examples/diet.lp").text()
    assert "≈" not in text and "left to the certificate" not in text


def test_the_page_holds_every_line_and_the_exact_optimum(large):
    page = Page(report(large).html())
    assert len(page.table("Name", "Kind")) == 240
    assert exact(large.objective) in page.text and "leave out" not in page.text


def test_the_page_gives_up_lines_to_keep_its_size(large):
    page = report(large).html(most_bytes=60_000)
    assert 30_000 < len(page.encode()) <= 60_000
    assert "The tables leave out" in page


def test_numbers_beyond_floats_and_python_s_digits():
    lp = ModelBuilder()
    x, y = lp.variable("x", cost=mpq(10) ** 5000 + 1), lp.variable("y", cost=mpq(1, 7**6000))
    lp.add(3 * x >= 1)
    lp.add(y >= mpq(10) ** -900)
    found = report(lp.build(), trace=True)
    assert "The minimum is ≈ 3.33333333333333e+4999." in found.text()
    assert "10^{4999}" in found.latex() and "nan" not in found.html().lower()
