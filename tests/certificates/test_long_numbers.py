"""Version 2 of the format, and the arithmetic on numbers with thousands of digits."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from certificates import Certificate, InputError, Status, check, limits, load, loads, parse, terms
from certificates.vector import Vector
from exactlp.writers import proofs
from tests.oracle import small_models

COMPACT = """{"format": "exactlp-certificate", "version": 2, "status": "optimal",
 "objective": "0xa",
 "primal": {"x2": "1/#1", "x3": "0x1a/#0"},
 "dual": {"r1": "0x10/0x10", "r2": "3", "r3": "-0x0"},
 "denominators": ["8", "0x4"]}"""
LONG = st.integers(-(2**80), 2**80).map(lambda n: n**3) | st.integers(-99, 99)


def test_version_2_has_hexadecimal_and_listed_denominators(monkeypatch):
    monkeypatch.setattr(
        "certificates.certificate_files.from_digits", int
    )  # gmpy2 would take 0x itself
    certificate = loads(COMPACT)
    assert certificate.objective == 10 and certificate.dual == {"r1": 1, "r2": 3, "r3": 0}
    assert certificate.primal == {"x2": Fraction(1, 4), "x3": Fraction(13, 4)}
    assert loads(json.loads(COMPACT)) == certificate


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        *(("/#1", f"/#{k}", 'not in "denominators"') for k in ("2", "-1", "01", "", "x")),
        *(("0x1a", text, "must be a string") for text in ("0X1a", "0x1A", "0x", "1a", "0x1_a")),
        *(("0x1a", text, "must be a string") for text in ("#0", "--0x1a", "0x-1a")),
        *(('"0x4"', text, '"denominators" must be') for text in ('"-4"', '"4/1"', '"#0"', "4")),
        ('"0x4"', '"0x0"', "is zero"),
        ('"version": 2', '"version": 1', "must be a string"),
    ],
)
def test_what_version_2_does_not_allow(old, new, cause):
    with pytest.raises(InputError, match=cause):
        loads(COMPACT.replace(old, new))


def test_version_1_has_no_listed_denominators():
    with pytest.raises(InputError, match='"x2" must be a string'):
        loads(COMPACT.replace('"version": 2', '"version": 1').replace("0xa", "10"))


def test_hexadecimal_numbers_have_the_limit_too():
    with limits(digits=3), pytest.raises(InputError, match="--max-digits"):
        loads(COMPACT)


@given(st.lists(st.tuples(LONG, LONG.map(abs).filter(bool)), max_size=4))
def test_both_versions_say_the_same(pairs):
    vector = Vector({f"x{k}": pair for k, pair in enumerate(pairs * 2)})
    certificate = Certificate(Status.UNBOUNDED, primal=vector, ray=vector)
    text = certificate.dumps(compact=True)
    assert loads(text) == certificate and loads(text).dumps() == certificate.dumps()
    assert len(json.loads(text)["denominators"]) == len({q for _, q in pairs if q > 9999})


def test_a_file_is_compact_when_asked_or_huge(workdir, monkeypatch):
    long = Vector({f"r{k}": (7**6000 + k, 3**10000) for k in range(50)})
    certificate, sizes = Certificate(Status.INFEASIBLE, farkas=long), {}

    def version(**how):
        proofs.save(certificate, "c.json", **how)
        assert load("c.json") == certificate
        text = Path("c.json").read_text()
        sizes[found := json.loads(text)["version"]] = len(text)
        return found

    assert (version(), version(compact=True)) == (1, 2) and sizes[2] < sizes[1] / 2
    assert version(huge=sizes[1] * 1.01) == 1
    assert (version(huge=sizes[1] * 0.99), version(huge=1, compact=False)) == (2, 1)
    with pytest.raises(InputError, match="only a JSON certificate can be compact"):
        proofs.save_proof(parse("min x"), certificate, "c.vipr", compact=True)


def sign(number):
    return (number > 0) - (number < 0)


@pytest.mark.parametrize("last", [-1, 0, 1])
@pytest.mark.parametrize("row", ["2 x", "-2 x", "7.5 x"])
def test_a_sign_that_hangs_on_the_last_digit(row, last):
    model, q = parse(f"min 5 x \n st \n a: {row} >= 1 \n b: -3 x >= 1"), 3**2000
    for p in range(q // 7, q, q // 9):
        a = 6 * p
        b = int(model.columns[0][0] * a - 5 * q) // 3 + last
        found = terms.multipliers(model, Vector({"a": (a, q), "b": (b, q)}), model.costs, 15_000)
        assert sign(next(found.signs())) == last


@settings(max_examples=settings().max_examples // 3)
@pytest.mark.parametrize("room", [0, 20_000, 2**29])
@given(model=small_models(), data=st.data())
def test_long_multipliers_are_the_short_ones_scaled(room, model, data):
    short = {name: data.draw(st.fractions(-3, 3, max_denominator=5)) for name in model.row_names}
    factor = 3**2000
    long = Vector({k: (v.numerator * factor, v.denominator * factor) for k, v in short.items()})
    expected = terms.multipliers(model, short, model.costs)
    found = terms.multipliers(model, long, model.costs, room)
    scaled = [value * found.scale / expected.scale for value in expected.scaled]
    assert list(found.scaled) == scaled and found.scaled[1:] == scaled[1:]
    assert found[-1] == expected[-1]
    assert list(map(sign, found.signs())) == list(map(sign, scaled))


def test_a_long_scale_with_few_multipliers():
    model = parse("min x \n st \n a: x >= 1 \n b: x >= 0")
    found = terms.multipliers(model, Vector({"a": (1, 3**2000)}), model.costs, 4000)
    assert list(map(sign, found.signs())) == [1, 1, 0]


def test_a_vector_as_text():
    assert dict(Vector({"a": (1, 2), "b": (3, 1)}).texts()) == {"a": "1/2", "b": "3"}


def test_a_long_certificate_is_checked_to_its_last_digit():
    model, factor = exactlp.read("examples/diet.lp"), 3**2000
    made = load("examples/diet.cert.json")
    pairs = {k: (p * factor, q * factor) for k, (p, q) in made.dual.pairs.items()}
    assert check(model, replace(made, dual=Vector(pairs)))
    assert not check(
        model, replace(made, dual=Vector({k: (p + 1, q) for k, (p, q) in pairs.items()}))
    )
