import csv
import json

import pytest

from exactlp import rational
from exactlp.batching import Record, Summary


def row_of(record, path):
    Summary((record,)).write_csv(path / "summary.csv")
    with open(path / "summary.csv", newline="", encoding="utf-8") as stream:
        (row,) = csv.DictReader(stream)
    return row


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("+x", "'+x"),
        ("-x", "'-x"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("  =1", "'  =1"),
        ("\t=1", "\\t=1"),
        ("a\r=1", "a\\r=1"),
        ("a;=1", "a;'=1"),
        ('Zürich, "x"-1', 'Zürich, "x"-1'),
    ],
)
def test_text_stays_text_in_a_spreadsheet(text, cell, tmp_path):
    row = row_of(Record(text, text, text, error=text, warnings=(text,)), tmp_path)
    assert {row[key] for key in ("model", "name", "solution", "error", "warnings")} == {cell}


@pytest.mark.parametrize(
    ("value", "cell", "decimal"),
    [("-7", "-7", "-7"), ("3/4", "'3/4", "0.75"), ("-3/4", "'-3/4", "-0.75")],
)
def test_a_fraction_is_neither_a_date_nor_a_formula(value, cell, decimal, tmp_path):
    row = row_of(Record("m.lp", "m", objective=rational(value)), tmp_path)
    assert (row["objective"], row["decimal"]) == (cell, decimal)


def test_a_long_objective_keeps_every_digit(tmp_path):
    record = Record("m.lp", "m", objective=rational("1e9000") + 1)
    digits = "1" + "0" * 8999 + "1"
    assert json.loads(json.dumps(record.to_dict()))["objective"] == digits
    assert row_of(record, tmp_path)["objective"] == "'" + digits


def test_a_name_cannot_steer_the_terminal():
    assert Record("m", "\x1b[2J\n", "\x1b[0m").line().isprintable()
