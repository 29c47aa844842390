"""Integer certificates as files: any layout reads the same, and a forged one is refused."""

import bz2
import copy
import gzip
import io
import json
import lzma
import pickle
import sys
import tempfile
import tracemalloc
from dataclasses import replace

import pytest

from certificates import (
    Certificate,
    InputError,
    Status,
    check,
    limits,
    load,
    loads,
    parse,
    textfile,
)
from certificates.integer import Leaf, Lemma, Proof, Split, sieve
from certificates.integer.steps import line, step_of

MODEL = "min x\nst\n odd: 2 x - 2 y = 1\nbounds\n x free\n y free\ngeneral\n x y\n"
TEXT = """{
 "format": "exactlp-certificate",
 "version": 1,
 "status": "integer-infeasible",
 "columns": ["x", "y"],
 "rows": ["odd"],
 "proof": [
  "split 0:1 1:-1 <= 0",
  "leaf 0 rows 0:1 facts 0:2",
  "leaf 0 rows 0:-1 facts 0:2"
 ]
}
"""
DATA = json.loads(TEXT)
STEPS = [Split({0: 1, 1: -1}, 0), Leaf(0, {0: 1}, {0: 2}), Leaf(0, {0: -1}, {0: 2})]
MADE = Certificate(Status.INFEASIBLE, proof=Proof("xy", ["odd"], STEPS), integer=True)


@pytest.fixture
def loaded(tmp_path):
    def saved_and_loaded(content):
        path = tmp_path / "proof.json"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path)

    return saved_and_loaded


def test_one_step_to_a_line():
    assert MADE.dumps() == TEXT and MADE.to_dict() == DATA
    assert loads(TEXT) == loads(DATA) == MADE and list(MADE.proof) == STEPS
    assert loads(replace(MADE, proof=Proof([], [])).dumps()).proof == Proof([], [])


STREAMED = {
    "as written": TEXT,
    "on one line": json.dumps(DATA, separators=(",", ":")),
    "sorted and indented": json.dumps(DATA, indent="\t", sort_keys=True),
    "steps first": json.dumps({"proof": DATA["proof"], **DATA}),
    "from Windows": "\ufeff" + TEXT.replace("\n", "\r\n"),
    "with a long number": TEXT.replace('"rows"', f'"é": {"7" * 5000}, "rows"'),
    "gzip": gzip.compress(TEXT.encode()),
    "bzip2": bz2.compress(TEXT.encode()),
    "xz": lzma.compress(TEXT.encode()),
    "with < escaped, as Go writes": TEXT.replace("<", "\\u003c"),
}
OTHERS = {
    "UTF-16": TEXT.encode("utf-16"),
    "an escaped key": TEXT.replace('"proof"', '"pr\\u006fof"'),
    "another proof inside": TEXT.replace('"rows"', '"by": {"proof": ["split <= 0", "b"]}, "rows"'),
    "a key that ends so": TEXT.replace('"rows"', '"a\\"proof": ["split <= 0", "b"], "rows"'),
}


def sifted(path, chunk, **options):
    """The steps that the sieve takes from pieces of this size, and those that it leaves."""
    taken = sieve.Sieve(**options)

    def in_pieces(chunks):
        data = b"".join(chunks)
        return taken(data[start : start + chunk] for start in range(0, len(data), chunk))

    left = json.loads(textfile.read_text(path, in_pieces).text, parse_int=str)["proof"]
    return list(taken.proof.lines()), left


@pytest.mark.parametrize("chunk", [1, 7, 2**20])
@pytest.mark.parametrize("layout", [*STREAMED, *OTHERS])
def test_every_layout_reads_the_same(loaded, tmp_path, layout, chunk):
    assert loaded({**STREAMED, **OTHERS}[layout]) == MADE
    taken, left = sifted(tmp_path / "proof.json", chunk)
    assert (taken + left, len(taken)) == (DATA["proof"], 2 if layout in STREAMED else 0)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(STREAMED["gzip"])))
    assert load("-") == MADE


def test_a_step_too_long_for_the_sieve_is_still_read(loaded, tmp_path):
    assert loaded(TEXT) == MADE
    taken, left = sifted(tmp_path / "proof.json", 5, longest_step=10)
    assert (taken + left, len(left) > 1) == (DATA["proof"], True)


def test_another_status_ignores_the_proof(loaded):
    data = {**DATA, "status": "infeasible", "farkas": {}, "proof": ["by", "hand", "waving", 1]}
    assert loaded(json.dumps(data)) == Certificate(Status.INFEASIBLE, farkas={})


@pytest.mark.parametrize("number", [2, 3])
@pytest.mark.parametrize(
    "step",
    [
        *("", "leaf", "leaf 0", "leaf 0 rows", "leaf 0 facts rows", "leaf rows facts", "Leaf 0"),
        *("leaf 0 rows 0:1/2 facts", "leaf 0 rows -1:1 facts", "leaf 0 rows 0:+1 facts"),
        *("leaf 0 rows 0:1_0 facts", "leaf 0 rows 0:١ facts", "leaf 0.5 rows facts"),
        *("leaf 0  rows facts", "leaf 0 rows facts ", "leaf 0 rows facts\nleaf 0 rows facts"),
        *("split 0:1 >= 0", "split 0:1 <= 1e3", "split 0 <= 1", "lemma 0:1 <= 0", "lemma 0:1 >="),
        f"split {'1' * 19}:1 <= 0",
    ],
)
def test_malformed_steps(loaded, step, number):
    text = TEXT.replace(json.dumps(DATA["proof"][number - 1]), json.dumps(step))
    with pytest.raises(InputError, match=f"step {number} of the proof: .* is not of the") as caught:
        loaded(text)
    assert caught.value.line == 7 + number and caught.value.file.endswith("proof.json")


@pytest.mark.parametrize(
    ("old", "new", "cause", "number"),
    [
        ('"rows": ["odd"],', "", '"rows" must be a list of strings', 1),
        ('["x", "y"]', '"xy"', '"columns" must be a list of strings', 5),
        ('["x", "y"]', '["x", 1]', '"columns" must be a list of strings', 5),
        ('["x", "y"]', '["x", "x"]', '"columns" has a name twice', 5),
        ('"proof"', '"steps"', r"needs \(proof\)", 4),
        ('0:2"\n', '0:2", 1\n', '"proof" must be a list of strings', 7),
        ('0:2"\n', '0:2",\n', "not JSON", 11),
        ('0:2",\n', '0:2"\n', "not JSON", 10),
        (" ]\n", ' ],\n "proof": []\n', 'the key "proof" is there twice', 12),
        (" ]\n}\n", "", "the file may be truncated", 11),
        ("integer-infeasible", "integer-limit", '"status" must be one of', 4),
    ],
)
def test_forged_files(loaded, old, new, cause, number):
    with pytest.raises(InputError, match=cause) as caught:
        loaded(TEXT.replace(old, new))
    assert caught.value.line == number


def test_every_truncation_is_refused(loaded):
    for end in range(len(TEXT) - 1):
        with pytest.raises(InputError):
            loaded(TEXT[:end])


def test_a_position_given_twice(loaded):
    with pytest.raises(InputError, match=r"proof.json: step 2 of the proof: .* one position twice"):
        check(parse(MODEL), loaded(TEXT.replace("rows 0:1", "rows 0:5 00:1")))
    assert step_of("split 0:1 1:2 2:3 <= 0") == Split({0: 1, 1: 2, 2: 3}, 0)
    with pytest.raises(InputError, match="one position twice"):
        step_of("split 0:1 1:2 0:3 <= 0")


def test_long_numbers_and_their_limit(loaded):
    long = 10**5000
    steps = [STEPS[0], Leaf(0, {0: long}, {0: 2 * long}), STEPS[2]]
    text = replace(MADE, proof=Proof("xy", ["odd"], steps)).dumps()
    assert step_of(line(Lemma({}, -long))).side == -long
    with limits(digits=5001):
        assert check(parse(MODEL), loaded(text)) and list(loaded(text).proof) == steps
    with limits(digits=5000), pytest.raises(InputError, match=r"step 2 .* --max-digits"):
        loaded(text)


def test_a_proof_holds_only_whole_numbers():
    for step in (Split({0: 0.5}, 1), Split({0: 1}, 1.0), Leaf(1, {0: 1.0}, {})):
        with pytest.raises(TypeError):
            Proof([], [], [step])


LONG = 10**30_000  # a hundred steps with it do not fit in one block


def test_a_proof_that_spills_is_the_same_proof():
    steps = [Split({0: k}, -k * LONG) for k in range(100)]
    small = Proof("x", [], steps)
    large = Proof("x", [], steps[:50])
    assert next(iter(large)) == steps[0]  # reading moves the file's position
    for step in steps[50:]:
        large.add(step)
    assert len(large._ends) > 2
    assert list(zip(large, large, strict=True)) == list(zip(steps, steps, strict=True))
    assert small == large == pickle.loads(pickle.dumps(large)) == copy.deepcopy(large)
    assert list(copy.copy(large)) == steps and repr(large) == "<Proof of 100 steps>"
    for other in (Proof("y", [], steps), Proof("x", "r", steps), Proof("x", [], steps[::-1])):
        assert large != other
    assert large != Proof("x", [], steps[:-1]) and large != steps


def test_without_a_temporary_file_the_steps_stay_in_memory(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    steps = [Split({0: k}, LONG) for k in range(100)]
    assert list(Proof([], [], steps)) == steps


def test_steps_for_a_model_that_lacks_a_name():
    with pytest.raises(InputError, match='step 2 of the proof: the model has no "odd"'):
        list(MADE.proof.steps(parse(MODEL.replace("odd", "even"))))


def test_a_deep_tree_needs_no_recursion(loaded):
    steps = [STEPS[0]] * 5000 + [STEPS[1]] + [Leaf(0, {0: -1}, {k: 2}) for k in range(4999, -1, -1)]
    text = replace(MADE, proof=Proof("xy", ["odd"], steps)).dumps()
    assert check(parse(MODEL), loaded(text)).tree == (5001, 5000, 0, 5000)


def test_memory_does_not_grow_with_the_size_of_a_tree(tmp_path):
    path, model, zeros = tmp_path / "bushy.json", parse(MODEL), "0" * 10_000
    steps = [step.replace(" 0:", f" 0:{zeros}").replace(f"{zeros}-", "-") for step in DATA["proof"]]
    for _ in range(10):
        steps = [DATA["proof"][0], *steps, *steps]
    path.write_text(json.dumps({**DATA, "status": "integer-bound", "bound": "0", "proof": steps}))
    path.write_text(path.read_text().replace("facts 0:", "facts 10:"))
    tracemalloc.start()
    try:
        verdict, peak = check(model, path), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert verdict.tree.leaves == 2048 and peak < path.stat().st_size / 5


def test_the_example_of_the_specification():
    assert check("examples/crates.lp", "examples/crates.cert.json").objective == 20
