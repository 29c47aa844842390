import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import InputError, ModelBuilder, parse, read, write
from exactlp.writers import to_text
from tests.oracle import small_models
from tests.shared_data import SHARED, each_row, needs_shared
from tests.writers.peer import highs_answer, highs_reading

FORMATS = pytest.mark.parametrize("form", ["lp", "mps"])
AWKWARD = [
    *("1", "2x", "1e5", "e1", "E", ".5", ".a", "a b", " a", "a-b", "a+b", "a_b", "a:b", "a\\b"),
    *("x[1]", "x(1)", "[red]", "<script>", "=1+1", "a_b%", "a/2", "/a", ";", ",", "*", "*a", "$a"),
    *("End", "end_", "st", "s.t.", "Bounds", "free", "inf", "Infinity", "nan", "inflow", "bin"),
    *("max", "general", "int", "subject", "to", "sos", "S1", "multi", "lazy", "user", "obj"),
    *("RHS", "RNG", "BND", "NAME", "ROWS", "OBJSENSE", "ENDATA", "MARKER", "'MARKER'", "QSECTION"),
    *("é", "x≤y", "x−y", "a\nb", "a\tb", "\x1b[0m", "a\xa0b", "x²", "∞", "x" * 300, "x" * 301),
]


def named(columns, rows, integer=False):
    lp = ModelBuilder("two\nlines")
    for j, name in enumerate(columns):
        lp.variable(
            name, *[(1, None), (None, None), (2, 2), (-1, 9)][j % 4], cost=j, integer=integer
        )
    for i, name in enumerate(rows):
        lp.row(name, {column: i + j + 1 for j, column in enumerate(columns)}, lower=i + 1)
    return lp.build()


def nameless(model):
    rows, columns = (tuple(map(str, range(len(n)))) for n in (model.row_names, model.column_names))
    return replace(model, row_names=rows, column_names=columns)


def floats(model):
    """A model as `highs_reading` gives it."""
    sides = [(model.lower + model.row_lower, "-inf"), (model.upper + model.row_upper, "inf")]
    return (
        model.sense,
        [float(c) for c in (*model.costs, model.constant)],
        [{i: float(a) for i, a in column.items()} for column in model.columns],
        *([float(absent if s is None else s) for s in part] for part, absent in sides),
        set(model.integers),
    )


@FORMATS
@given(model=small_models(columns=5), integers=st.sets(st.integers(0, 4)))
def test_a_model_reads_back_equal(form, model, integers):
    model = replace(model, integers=frozenset(j for j in integers if j < len(model.costs)))
    sides = zip(model.row_lower, model.row_upper, strict=True)
    crossed = any(None not in pair and pair[0] > pair[1] for pair in sides)
    back = parse(to_text(model, form), integers=True)
    assert (back == model) == (form == "lp" or not crossed)
    assert [w for w in back.warnings if "constant" not in w] == []


@FORMATS
@given(model=small_models())
def test_a_portable_file_has_the_same_answer(form, model):
    first, second = exactlp.solve(model), exactlp.solve(parse(to_text(model, form, portable=True)))
    assert (first.status, first.objective) == (second.status, second.objective)


@FORMATS
@pytest.mark.parametrize("integer", [False, True])
def test_every_awkward_name_is_read_by_us_and_by_highs(form, integer, tmp_path):
    path = tmp_path / f"m.{form}"
    for name in AWKWARD:
        for columns in ([name, "y"], ["y", name], ["y", "z", name]):
            model = named(columns, [name, "r"], integer)
            warnings = write(model, path)
            back = read(path, integers=True)
            assert nameless(back) == nameless(model)
            assert (back != model) == any("cannot hold" in w for w in warnings)
            if any("--portable" in w for w in warnings):
                write(model, path, portable=True)
            assert highs_reading(path) == floats(model), name


@FORMATS
@pytest.mark.parametrize("portable", [False, True])
@settings(max_examples=60)
@given(names=st.lists(st.text(min_size=1) | st.sampled_from(AWKWARD), min_size=1, unique=True))
def test_any_names_keep_the_numbers(form, portable, names):
    model = named(names, names[:3], integer=True)
    back = parse(to_text(model, form, portable=portable), integers=True)
    assert nameless(back) == nameless(model)


def test_a_stand_in_never_takes_the_name_of_another():
    text = to_text(named(["a b", "a_b", "a-b"], []))
    assert parse(text).column_names == ("a_b_2", "a_b", "a_b_3")
    assert '\\ column "a-b" is written as "a_b_3"' in text


def test_short_names_keep_their_blanks_in_fixed_mps(tmp_path):
    model = named(["x 1", "x 2", "x 3", "x 4"], ["row 1", "row 2"])
    model = replace(model, constant=exactlp.rational(3), row_upper=(exactlp.rational(5), None))
    assert not any("name" in warning for warning in write(model, tmp_path / "m.mps"))
    assert read(tmp_path / "m.mps", integers=True) == model
    assert highs_reading(tmp_path / "m.mps") == floats(model)


@pytest.mark.parametrize(
    "change",
    [{"sense": "max"}, {"integers": frozenset([0])}, {"constant": exactlp.rational(10**15)}],
)
def test_blanks_go_where_the_fixed_form_would_be_misread(change, tmp_path):
    model = replace(named(["x 1", "x 2"], ["row 1"]), **change)
    assert "cannot hold" in write(model, tmp_path / "m.mps")[0]
    assert highs_reading(tmp_path / "m.mps") == floats(model)


@FORMATS
def test_highs_reads_every_kind_of_bound_and_empty_lines(form, tmp_path):
    lp = ModelBuilder()
    kinds = [(0, None), (0, -2), (None, -2), (None, 0), (-3, -2), (0, 0), (None, None), (2, None)]
    for j, bounds in enumerate(kinds * 2):
        lp.variable(f"x{j}", *bounds, integer=j >= len(kinds))
    lp.row("late", {"x9": 1}, upper=0)
    lp.row("empty", {}, lower=-1)
    lp.row("early", {"x1": -0.125}, -7, -7)
    lp.maximize({"x2": 1}, constant=-2.5)
    model, path = lp.build(), tmp_path / f"m.{form}"
    write(model, path)
    assert read(path, integers=True) == model
    assert highs_reading(path) == floats(model)


@FORMATS
@pytest.mark.parametrize("sides", [(None, None), (1, None), (None, 1), (1, 1), (-1, 3)])
def test_a_model_without_columns(form, sides):
    lp = ModelBuilder()
    assert parse(to_text(lp.build(), form)) == lp.build()
    lp.row("r", {}, *sides)
    lp.row("s", {}, *sides)
    assert parse(to_text(lp.build(), form)) == lp.build()


@pytest.mark.parametrize(
    ("number", "text"),
    [
        ("1/8", "0.125"),
        ("1200", "1200"),
        ("1e-7", "0.0000001"),
        ("25e-300", "2.5e-299"),
        ("1e300", "1e300"),
        ("0.1234567890123456789012345678901", "0.1234567890123456789012345678901"),
        ("2/6", "1/3"),
    ],
)
def test_numbers_are_decimals_where_those_are_exact(number, text, tmp_path):
    warnings = write(parse(f"min {number} x"), tmp_path / "m.lp")
    assert f"obj: {text} x\n" in (tmp_path / "m.lp").read_text()
    assert ["p/q" in warning for warning in warnings] == [True] * ("/" in text)


@FORMATS
def test_huge_and_long_numbers_stay_finite_and_whole(form, tmp_path):
    lp = ModelBuilder()
    lp.variable("x", -(10**30), 10**20, cost=Fraction(1, 10**12000))
    lp.row("r", {"x": Fraction(7**9000, 3**9000)}, 1, 10**25)
    warnings = write(lp.build(), tmp_path / f"m.{form}")
    assert read(tmp_path / f"m.{form}") == lp.build()
    assert any("as infinite" in warning for warning in warnings)


def test_a_range_keeps_its_small_side_in_floats(tmp_path):
    model = parse("max x \n st \n r: -1e18 <= x <= 1.5")
    write(model, tmp_path / "m.mps")
    assert highs_answer(tmp_path / "m.mps") == 1.5


def test_a_range_in_an_lp_file_is_kept_unless_portable(tmp_path):
    model, path = parse("max x \n st \n r: 1 <= x <= 4 \n r_upper: x >= 0"), tmp_path / "m.lp"
    assert "--portable" in write(model, path)[0]
    assert read(path) == model
    assert '"r_upper_2"' in write(model, path, portable=True)[0]
    assert highs_answer(path) == 4


@FORMATS
def test_a_relaxation_is_written_as_one_and_says_so(form):
    text = to_text(parse("max x \n st \n 2 x <= 3 \n general \n x", relax=True), form)
    assert "relaxation" in text
    assert not parse(text).integers


def test_long_rows_are_wrapped():
    text = to_text(named([f"column{j}" for j in range(200)], ["r"]))
    assert max(map(len, text.splitlines())) <= 100


def test_the_suffix_picks_format_and_packing(workdir):
    model = read("examples/diet.lp")
    write(model, "d.MPS.gz")
    write(model, "d.txt", format="lp")
    assert (workdir / "d.MPS.gz").read_bytes()[:2] == b"\x1f\x8b"
    assert [read(n).source.format for n in ("d.MPS.gz", "d.txt")] == ["free MPS", "CPLEX LP"]
    with pytest.raises(InputError, match=r"must end in \.mps or \.lp"):
        write(model, "d.json")
    with pytest.raises(InputError, match="no such file"):
        write("d.lp", "e.lp")


@pytest.mark.skipif(not shutil.which("glpsol"), reason="GLPK is not installed")
@pytest.mark.parametrize(("form", "flag"), [("lp", "--lp"), ("mps", "--freemps")])
def test_glpk_reads_portable_names(form, flag, tmp_path):
    write(named(AWKWARD, AWKWARD), tmp_path / f"m.{form}", portable=True)
    done = subprocess.run(["glpsol", "--check", flag, tmp_path / f"m.{form}"], capture_output=True)
    assert done.returncode == 0, done.stdout


@each_row("cases/expected.tsv")
@FORMATS
def test_cases_read_back_equal(row, form):
    model = read(SHARED / "cases" / row["file"])
    assert parse(to_text(model, form)) == model


@needs_shared
def test_forplan_keeps_the_blanks_in_its_names(tmp_path):
    model = read(SHARED / "netlib/forplan.mps.gz")
    assert write(model, tmp_path / "m.mps") == ()
    assert read(tmp_path / "m.mps") == model
    assert highs_answer(tmp_path / "m.mps") == pytest.approx(-664.2189613)
