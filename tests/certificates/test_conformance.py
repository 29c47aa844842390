"""Both checkers give the verdicts that `conformance/` lists, and agree on random certificates."""

import csv
import json
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from certificates import check, command, parse, reference
from certificates.answer import measure
from certificates.certificate import SHAPES
from tests.integer_proofs import answered, boxed_models, enumerated, reference_model
from tests.oracle import NUMBERS, small_models

FOLDER = Path(__file__).parents[2] / "conformance"
CASES = list(csv.DictReader((FOLDER / "index.tsv").read_text().splitlines(), delimiter="\t"))
SEEDS = st.integers(0, 2**32).map(random.Random)


@pytest.mark.parametrize("main", [command.main, reference.main], ids=["main", "reference"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["certificate"])
def test_a_case(case, main, capsys):
    flags = [] if case["flags"] == "-" else case["flags"].split()
    status = main([str(FOLDER / case["model"]), str(FOLDER / case["certificate"]), *flags])
    said = capsys.readouterr().out
    assert status == ["valid", "invalid", "refused"].index(case["certificate"].split("/")[0])
    assert status != 1 or f"INVALID  {case['check']}" in said


def test_the_index_lists_every_file_and_has_every_status():
    listed = {FOLDER / case[key] for case in CASES for key in ("certificate", "model")}
    assert listed == set(FOLDER.glob("*/*"))
    statuses = {json.loads(file.read_text())["status"] for file in FOLDER.glob("valid/*")}
    assert statuses == set(SHAPES) == set(reference.KEYS)


def test_the_reference_stands_alone_and_is_short(workdir, python):
    text = Path(reference.__file__).read_text(encoding="utf-8")
    assert len(text.splitlines()) <= 500
    (workdir / "alone.py").write_text(text, encoding="utf-8")
    exactlp.write(exactlp.read("examples/diet.lp"), "diet.mps")
    done = python("-I", "-S", "alone.py", "diet.mps", "examples/diet.cert.json")
    assert (done.returncode, done.stdout) == (0, "VALID    optimal, objective 17679/3784\n")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("NAME", "*SENSE:Maximize\nNAME"),
        ("ENDATA", ""),
        ("ENDATA", "SOS\nENDATA"),
        (" PL BND       large\n", ""),
        (" PL BND       large", " BV BND       large"),
        (" PL BND       large", " UP BND       large  -1"),
        (" PL BND       large", " UP BND       large  1e30"),
        (" PL BND       large", " PL BND       large\n UP BND large 1"),
        (" PL BND       large", " PL OTHER     large"),
        ("RHS\n", "RHS\n    RHS weight 1\n"),
        ("RHS\n", "    large weight 1\nRHS\n"),
        ("BOUNDS\n", "RANGES\n    RNG weight -1\nBOUNDS\n"),
        (" L  space", " L  space\n L  space"),
        (" L  space", " L a row with spaces"),
    ],
)
def test_the_reference_refuses_any_other_mps(old, new):
    text = (FOLDER / "models/crates.mps").read_text()
    assert old in text
    with pytest.raises(reference.RefusedError):
        reference.read_mps(text.replace(old, new))


def test_the_reference_reads_names_with_spaces_in_fixed_columns():
    lp = exactlp.ModelBuilder()
    lp.variable("my x", 1, 5, cost=2)
    lp.row("a row", {"my x": 3}, 4, 9)
    read = reference_model(lp.build())
    assert read.rows == {"a row": reference.Sided({"my x": 3}, 4, 9)}


def accepted(model, data):
    try:
        claim = reference.read_certificate(json.dumps(data))
        reference.check_claim(reference_model(model), claim, Fraction(1, 10**6), False)
    except reference.InvalidError:
        return False
    return True


@given(small_models(), st.data())
def test_they_agree_on_linear_certificates(model, data):
    model = parse(exactlp.writers.to_text(model, format="mps"))  # which has no crossed rows
    claim = exactlp.solve(model).certificate.to_dict()
    assert accepted(model, claim)
    for key in {"primal", "dual", "farkas", "ray"} & set(claim):
        names = model.column_names if key in ("primal", "ray") else model.row_names
        for name in names[:2]:
            other = claim | {key: claim[key] | {name: str(Fraction(data.draw(NUMBERS)))}}
            assert accepted(model, other) == check(model, other).valid


@settings(max_examples=settings().max_examples // 2)
@given(boxed_models(), st.booleans(), SEEDS)
def test_they_agree_on_answers_and_brute_force_bears_them_out(model, linear, rng):
    model = replace(model, integers=frozenset()) if linear else model
    claim, optimum = answered(model, rng), enumerated(model)
    given = {name: Fraction(str(value)) for name, value in claim.primal.items()}
    expected = reference.violation(reference_model(model), given)[1]
    assert measure(model, claim.primal).violation == expected
    verdict = check(model, claim)
    assert verdict.failed == ("violation",) * (expected > Fraction(1, 10**6))
    assert accepted(model, claim.to_dict()) == verdict.valid
    if optimum is not None:
        false = replace(claim, bound=optimum + Fraction(model.sign, 10**12))
        assert "bound" in check(model, false).failed and not accepted(model, false.to_dict())
