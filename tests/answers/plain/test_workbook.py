"""Excel workbooks, as people lay them out."""

import sys
import zipfile

import pytest

import exactlp
from exactlp import InputError

openpyxl = pytest.importorskip("openpyxl")

PLAN = exactlp.parse("max 3 a + 2 b \n st \n cap: a + b <= 5 \n lim: 2 a <= 5")
VALUES = [["Variable", "Value"], ["a", 2.5], ["b", 2.5]]


@pytest.fixture
def book(tmp_path):
    def save(**sheets):
        workbook = openpyxl.Workbook()  # its first sheet stays empty
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title)
            for row in rows:
                sheet.append(row)
        workbook.save(tmp_path / "plan.xlsx")
        return tmp_path / "plan.xlsx"

    return save


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in data for data in members.values())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data.replace(old, new))
    return path


@pytest.mark.parametrize(
    "rows",
    [
        VALUES,
        VALUES[1:],
        [["a", "b"], [2.5, 2.5]],
        [[2.5], [2.5]],
        [["Plan for May"], [], *([None, None, *row] for row in VALUES), [], ["Total profit", 12.5]],
        [["name", "unit", "cost", "value"], [" a ", "kg", 3, "2,5"], ["b", "kg", 2, "2,5"]],
        [[None, "value"], ["a", 2.5], ["b", "2.5"]],
        [["name", None, "Optimal\nvalue"], ["b", None, 2.5], ["a", None, 2.5]],
    ],
)
def test_layouts(book, rows):
    judgement = exactlp.verify(PLAN, book(May=rows))
    assert (judgement.verdict, judgement.claimed_primal) == ("exact", {"a": 2.5, "b": 2.5})


def test_a_wrong_plan_is_refuted(book):
    assert exactlp.verify(PLAN, book(May=[["a", 3], ["b", 2]])).violations[0].name == "lim"


def test_every_sheet_is_judged_or_named(book):
    sheets = {
        "Summary": [["Status", "Objective"], ["Optimal", 12.5]],
        "Costs": [["a", 3], ["b", 2]],
        "Solution": VALUES,
        "Rows": [["row", "activity", "dual"], ["cap", 5, 2], ["lim", 5, 0.5]],
    }
    judgement = exactlp.verify(PLAN, book(**sheets))
    assert (judgement.verdict, judgement.claimed_objective) == ("exact", 12.5)
    assert judgement.claimed_dual == {"cap": 2, "lim": 0.5}
    assert 'the sheet "Costs"' in judgement.unjudged
    for false in ([["Objective", 13]], [["Status", "Infeasible"]]):
        assert exactlp.verify(PLAN, book(**sheets | {"Summary": false})).verdict == "refuted"
    assert exactlp.verify(PLAN, book(First=[["a", 2.5]], Second=[["b", 2.5]])).verdict == "exact"


def test_rival_sheets_need_a_choice(book):
    path = book(May=VALUES, June=[["a", 1], ["b", 1]])
    with pytest.raises(InputError, match='"May" and "June" each have "a"; choose one'):
        exactlp.verify(PLAN, path)
    assert exactlp.verify(PLAN, f"{path}#May") and not exactlp.verify(PLAN, f"{path}#June")
    with pytest.raises(InputError, match='no sheet "Mai"'):
        exactlp.verify(PLAN, f"{path}#Mai")


def test_a_formula_counts_by_its_saved_value(book):
    path = book(May=[["a", 2.5], ["b", "=5-B1"]])
    with pytest.raises(InputError, match="cell B2 has a formula whose value was never saved"):
        exactlp.verify(PLAN, path)
    assert exactlp.verify(PLAN, rewritten(path, b"</f><v />", b"</f><v>2.5</v>")).verdict == "exact"


@pytest.mark.parametrize("value", ["#DIV/0!", None, "n/a"])
def test_a_cell_without_a_number_is_refused_with_its_row(book, value):
    with pytest.raises(InputError) as error:
        exactlp.verify(PLAN, book(May=[*VALUES[:2], ["b", value]]))
    assert error.value.line == 3


def test_files_that_cannot_be_read(book, monkeypatch):
    with pytest.raises(InputError, match="workbook is damaged"):
        exactlp.verify(PLAN, rewritten(book(May=VALUES), b"</row>", b"</r>"))
    path = book(May=VALUES)
    whole = path.read_bytes()
    for data, cause in ((whole[:500], "cut short"), (b"\xd0\xcf\x11\xe0", r"old \.xls")):
        path.write_bytes(data)
        with pytest.raises(InputError, match=cause):
            exactlp.verify(PLAN, path)
    path.write_bytes(whole)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r"exactlp\[excel\]"):
        exactlp.verify(PLAN, path)
