"""Files as people save them, files in other languages, and files made to do harm."""

import bz2
import gzip
import hashlib
import lzma
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from certificates import InputError, limits, parse, read
from certificates.rational import parse_number
from tests.shared_data import SHARED, each_row

LP = "Maximize\n z: 3 café + 2 y\nSubject To\n größe: café + y <= 4\nEnd\n"
LP_SOLVE = "max: 3 café + 2 y;\ngröße: café + y <= 4;\n"
MPS = """NAME
OBJSENSE MAX
ROWS
 N z
 L größe
COLUMNS
 café z 3 größe 1
 y z 2 größe 1
RHS
 b größe 4
ENDATA
"""
SAVED = {
    "utf-8": str.encode,
    "with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-16 big-endian": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "latin-1": lambda text: text.encode("latin-1"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "dos end": lambda text: text.encode() + b"\x1a",
    "no last newline": lambda text: text.rstrip().encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("text", [LP, MPS, LP_SOLVE], ids=["lp", "mps", "lp_solve"])
@pytest.mark.parametrize("how", SAVED)
def test_the_content_tells_how_to_read_a_file(tmp_path, text, how):
    path = tmp_path / "model"
    path.write_bytes(SAVED[how](text))
    model = read(path)
    assert model == parse(LP)
    assert model.source.sha256 == hashlib.sha256(path.read_bytes()).hexdigest()
    assert len(model.warnings) == (how == "latin-1")


@pytest.mark.parametrize("text", [LP, MPS], ids=["lp", "mps"])
def test_no_part_of_a_file_passes_for_the_whole(tmp_path, text):
    path = tmp_path / "model"
    for length in range(len(text) - 1):
        path.write_text(text[:length], encoding="utf-8")
        with pytest.raises(InputError):
            read(path)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (gzip.compress(LP.encode())[:-9], "cut short"),
        (lzma.compress(LP.encode())[:-30] + b"x" * 30, "damaged"),
        (LP.encode("utf-16")[:-1], "cut short"),
        (b"PK\x03\x04" + bytes(40), "zip archive"),
        (b"\x7fELF\x02\x01\x01\0 and so on and so on", "not a text file"),
        (b"/* shop */\nvar x >= 0;\nmaximize z: 3*x;\ns.t. c: x <= 4;\nend;\n", "glpsol --check"),
        (b"g3 1 1 0 # problem shop\n 2 1 1 0 0 # vars\n", "AMPL .nl"),
        (b"Task\nObjective\n    Maximize + 3 x\n", "MOSEK"),
        (b'{"format": "exactlp-certificate"}', "the model comes first"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_model_is_told_apart(tmp_path, data, cause):
    (tmp_path / "model.lp").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        read(tmp_path / "model.lp")


def test_a_missing_file_suggests_the_nearest(tmp_path):
    (tmp_path / "diet.lp").touch()
    with pytest.raises(InputError, match=r'no such file; did you mean "diet\.lp"'):
        read(tmp_path / "deit.lp")
    with pytest.raises(InputError, match="cannot be read"):
        read(tmp_path)
    with pytest.raises(InputError, match="expected the path"):
        read(None)


def test_limits_on_unpacking(tmp_path):
    path = tmp_path / "bomb.gz"
    path.write_bytes(gzip.compress(b" " * 2**24) * 1000)
    with pytest.raises(InputError, match="--max-expansion"):
        read(path)
    with limits(bytes=10**6), pytest.raises(InputError, match="--max-bytes"):
        read(path)


@given(st.sampled_from([LP, MPS, LP_SOLVE]), st.data())
def test_a_damaged_file_gives_a_model_or_our_error(text, data):
    words = re.split(r"(\s+)", text)
    spare = [*words, "", ":", "-", "1e30", "inf", "free", "\nBOUNDS\n UP", "\nRANGES\n", "$", "<="]
    for _ in range(data.draw(st.integers(1, 4))):
        words[data.draw(st.integers(0, len(words) - 1))] = data.draw(st.sampled_from(spare))
    try:
        model = parse("".join(words))
    except InputError as error:
        assert error.line
    else:
        assert exactlp.solve(model).verdict.valid


@each_row("dialects/expected.tsv")
def test_shared_dialects(row):
    path, note = SHARED / "dialects" / row["file"], row["note"]
    if row["status"] == "error" or "--relax" in note:
        with pytest.raises(InputError) as caught:
            read(path, integers=False)
        assert all(name in str(caught.value) for name in re.findall(r"\b[Rr]\d\b|--relax", note))
    if row["status"] != "error":
        result = exactlp.solve(read(path, relax="--relax" in note))
        assert result.status == row["status"]
        assert row["objective"] == "-" or result.objective == parse_number(row["objective"])
        assert bool(result.warnings) == ("warning" in note)
