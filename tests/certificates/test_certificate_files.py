"""A certificate is hostile input."""

import gzip
import json
from fractions import Fraction

import pytest

import exactlp
from certificates import InputError, limits, load, loads

GOOD = """{"format": "exactlp-certificate", "version": 1, "status": "optimal",
 "objective": "10",
 "primal": {"x2": "1/4", "x3": "26/8"},
 "dual": {"r1": "1", "r2": "3"}}"""


def test_unreduced_numbers_and_unknown_keys():
    extra = '"by": {"tool": 1.5, "n": 1' + "0" * 5000 + '}, "options": 7, "ray": 1, "status"'
    certificate = loads(GOOD.replace('"status"', extra))
    assert certificate.primal == {"x2": Fraction(1, 4), "x3": Fraction(13, 4)}
    assert certificate == loads(GOOD) == loads(json.loads(GOOD)) == loads(certificate.dumps())


@pytest.mark.parametrize(
    "number",
    [
        *("0.25", "1", "1e0", "NaN", "Infinity", "null", "true", '["1"]'),
        *('"0.25"', '"1e0"', '"NaN"', '"1/0"', '"1/00"', '"-1/-4"', '"1/+4"', '"+1/4"', '"1/4/1"'),
        *('""', '" 1/4"', '"1/4\\n"', '"1_0"', '"0x1"', '"١/٤"', '"１"', '"²"', '"-"', '"1/"'),
    ],
)
def test_numbers_that_the_format_does_not_allow(number):
    with pytest.raises(InputError) as caught:
        loads(GOOD.replace('"1/4"', number))
    assert caught.value.line == 3


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"r2": "3"', '"r2": "3", "r1": "1"', 'the key "r1" is there twice'),
        ('"r2": "3"', '"r2": "3", "\\u0072\\u0031": "1"', 'the key "r1" is there twice'),
        ('"objective"', '"objective": "9", "objective"', "there twice"),
        ('"version": 1', '"version": 3', "later exactlp"),
        ('"version": 1', '"version": 2', '"denominators" must be a list'),
        ('"version": 1', '"version": true', "version"),
        ('"version": 1', '"version": 1.0', "version"),
        ('"version": 1', '"version": "1"', "version"),
        ('"version": 1,', "", "version"),
        ("exactlp-certificate", "other", "not a certificate"),
        ("exactlp-certificate", "another", "not a certificate"),
        ('"optimal"', '"infeasible", "crossed": {}', "name one"),
        ('"optimal"', '"infeasible", "crossed": 1', "name one"),
        ('"optimal"', '"optimum"', 'did you mean "optimal"'),
        ('"optimal"', '"limit"', "must be one of"),
        ('"optimal"', '["optimal"]', "must be one of"),
        ('"dual"', '"duals"', "needs (objective, primal, dual)"),
        ('"objective"', '"value"', "needs (objective, primal, dual)"),
        ('{"r1": "1", "r2": "3"}', "null", "must map names"),
        ('{"r1": "1", "r2": "3"}', '["1", "3"]', "must map names"),
        ('"optimal"', '"infeasible"', "needs (farkas) or (crossed)"),
        ('"optimal"', '"infeasible", "farkas": {}, "crossed": {"row": "r"}', "needs (farkas)"),
        ('"optimal"', '"infeasible", "crossed": {"row": "r", "column": "x"}', "name one"),
        ('"optimal"', '"infeasible", "crossed": {"row": 1}', "name one"),
        ('"optimal"', '"infeasible", "crossed": "row"', "name one"),
        ('"3"}}', '"3"}', "may be truncated"),
        ('"3"}}', '"3"}} {}', "not JSON"),
        (GOOD, "[]", "not a certificate"),
        (GOOD, "", "may be truncated"),
    ],
    ids=lambda value: value[:25],
)
def test_malformed_certificates(old, new, cause):
    with pytest.raises(InputError) as caught:
        loads(GOOD.replace(old, new))
    assert cause in str(caught.value)
    assert caught.value.line


@pytest.mark.parametrize("depth", [101, 200_000])
def test_deep_nesting(depth):
    with pytest.raises(InputError, match="--max-nesting"):
        loads(GOOD.replace('"status"', f'"x": {"[" * depth}{"]" * depth}, "status"'))


def test_names_are_strings():
    with pytest.raises(InputError, match="must map names"):
        loads({**json.loads(GOOD), "dual": {1: "1"}})


@pytest.mark.parametrize("number", ["7" * 12000 + "/3", "3/" + "7" * 12000], ids=["p", "q"])
def test_the_limit_on_digits(number):
    long = GOOD.replace('"10"', f'"{number}"')
    with limits(digits=12000):
        assert loads(long).objective > 0
    with limits(digits=11999), pytest.raises(InputError, match="--max-digits"):
        loads(long)


@pytest.mark.parametrize("name", ["c.json", "c.json.gz", "c.JSON.XZ", "c.bz2"])
def test_what_is_saved_loads(tmp_path, name):
    lp = exactlp.ModelBuilder()
    lp.add(3**9000 * lp.variable('é "\\\n', cost=1) >= 1, "</ü>")
    result = exactlp.solve(lp.build())
    result.save(tmp_path / name)
    assert load(tmp_path / name) == result.certificate


def test_saved_as_windows_saves_it(tmp_path):
    path = tmp_path / "cert"
    path.write_bytes(gzip.compress(GOOD.replace("\n", "\r\n").encode("utf-16")))
    assert load(path) == loads(GOOD)
