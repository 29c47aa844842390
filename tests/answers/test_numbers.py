"""The quick ways to a file's numbers give what the careful way gives."""

import pytest

from certificates import InputError, parse
from certificates.rational import parse_number
from certificates.textfile import TextFile
from exactlp.answers.answer import Entry, Listing, SolverAnswer
from exactlp.answers.claim import claim_of
from exactlp.answers.sheet import Sheet

MODEL = parse("min x + y")


def point_of(*values, floats="decimal"):
    answer = SolverAnswer("", "f", primal=Listing(list(map(Entry, "xy", values, (1, 2)))))
    return list(claim_of(MODEL, answer, None, None, floats).primal.values.values())


@pytest.mark.parametrize(
    "text", ["-0", "-0.5", "007", "010.010", "-0.012e-07", "1e+05", "12.50e+01", ".5", "+1", "1/3"]
)
def test_a_text_is_read_exactly(text):
    assert point_of(text, "1") == [parse_number(text), 1]


@pytest.mark.parametrize("value", ["1_0", "0x1", "1e", "nan", "", "1e+99999999", True, None])
def test_a_bad_number_is_named_with_its_line(value):
    with pytest.raises(InputError, match='f:2: the value of "y"'):
        point_of(1 if value is True else "1", value)


def test_equal_numbers_of_two_kinds_keep_their_meanings():
    assert point_of(1e23, int(1e23)) == [10**23, int(1e23)]


def test_fields_do_not_slip_from_one_line_to_the_next():
    sheet = Sheet(TextFile("f", "a b 1\n\n2\nc 3\n"))
    with pytest.raises(InputError, match="f:3: expected a name, a value"):
        sheet.pairs(sheet.lines)
    assert sheet.pairs(sheet.lines[::2]) == [Entry("a b", "1", 1), Entry("c", "3", 4)]


def test_a_heading_does_not_span_lines():
    sheet = Sheet(TextFile("f", "model\nstatus\n\nModel  Status\nx\n"))
    assert sheet.sections(status="model status") == {"status": [(5, "x")]}
