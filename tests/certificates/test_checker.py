"""Each test starts from a valid certificate, breaks one thing, and names the checks that fail."""

# ruff: noqa: E501

from dataclasses import replace
from fractions import Fraction

import pytest

from certificates import Certificate, InputError, Options, Status, check, loads, parse
from certificates.vector import Vector

MODEL = """max 4 x1 + x2 + 3 x3
st
 r1: x1 + 4 x2 <= 1
 r2: 3 x1 - x2 + x3 <= 3
"""
OPTIMAL = {
    "status": "optimal",
    "objective": "10",
    "primal": {"x2": "1/4", "x3": "13/4"},
    "dual": {"r1": "1", "r2": "3"},
}
BOX = "min x + 7\nst\n r: 2 <= x + y <= 5\nbounds\n 1 <= x <= 4\n -1 <= y <= 3\n"
AT_BOX = {"status": "optimal", "objective": "8", "primal": {"x": "1", "y": "2"}, "dual": {}}
CLASH = "max x + 9\nst\n most: x + y <= 2\n least: 2 x + 3 y >= 7\n"
FARKAS = {"status": "infeasible", "farkas": {"most": "-3", "least": "1"}}
RUNAWAY = "min -x - y\nst\n gap: x - y <= 1\n floor: x + 2 y >= 2\n"
RAY = {"status": "unbounded", "primal": {"y": "1"}, "ray": {"x": "1", "y": "1"}}
BOUND = {"status": "bound", "bound": "11", "dual": {"r1": "2", "r2": "3"}}
GAP = {**BOUND, "objective": "9", "primal": {"x3": "3"}}
COVER = "min a + b + c\nst\n ab: a + b >= 1\n bc: b + c >= 1\n ca: c + a >= 1\ngeneral\n a b c\n"
ROUNDED = {
    "status": "approximation",
    "objective": "2",
    "bound": "1",
    "ratio": "2",
    "primal": {"a": "1", "b": "1"},
    "dual": {"ab": "1"},
}
PACKING = "max 2 a + 2 b\nst\n room: 2 a + 3 b <= 3\ngeneral\n a b\n"
PACKED = {**ROUNDED, "bound": "3", "ratio": "2/3", "primal": {"a": "1"}, "dual": {"room": "1"}}
PRIMAL, DUAL, WEAK = "primal feasibility", "dual feasibility", "weak duality"
STRONG, SLACK = "strong duality", "complementary slackness"


def judge(text, data, **changes):
    certificate = {"format": "exactlp-certificate", "version": 1, **data, **changes}
    return check(parse(text, integers=True), certificate)


@pytest.mark.parametrize(
    ("text", "data", "names"),
    [
        (MODEL, OPTIMAL, [PRIMAL, DUAL, WEAK, STRONG, SLACK]),
        (BOX, AT_BOX, [PRIMAL, DUAL, WEAK, STRONG, SLACK]),
        (CLASH, FARKAS, [DUAL, "contradiction"]),
        (RUNAWAY, RAY, [PRIMAL, "ray feasibility", "improvement"]),
        (MODEL, BOUND, [DUAL, "bound"]),
        (MODEL, GAP, [PRIMAL, DUAL, "bound", WEAK, "objective"]),
        (COVER, ROUNDED, [PRIMAL, DUAL, "bound", WEAK, "objective", "integrality", "ratio"]),
        (PACKING, PACKED, [PRIMAL, DUAL, "bound", WEAK, "objective", "integrality", "ratio"]),
    ],
)
def test_valid_certificates_pass_each_check_by_name(text, data, names):
    verdict = judge(text, data)
    assert verdict
    assert verdict.to_dict()["checks"] == dict.fromkeys(names, True)
    for key in ("status", "objective", "bound", "ratio"):
        assert verdict.to_dict()[key] == data.get(key)


@pytest.mark.parametrize(
    ("text", "data", "changes", "failed"),
    [
        (BOX, AT_BOX, {"primal": {"x": "1", "y": "99/100"}}, [PRIMAL]),
        (BOX, AT_BOX, {"primal": {"x": "1", "y": "301/100"}}, [PRIMAL]),
        (BOX, AT_BOX, {"primal": {"x": "1/2", "y": "2"}, "objective": "15/2"}, [PRIMAL, WEAK, STRONG, SLACK]),
        (BOX, AT_BOX, {"primal": {"x": "4", "y": "2"}, "objective": "11"}, [PRIMAL, STRONG, SLACK]),
        (BOX, AT_BOX, {"primal": {"x": "2", "y": "2"}, "objective": "9"}, [STRONG, SLACK]),
        (BOX, AT_BOX, {"primal": {"x": "2", "y": "2"}}, [STRONG, SLACK]),
        (BOX, AT_BOX, {"objective": "1"}, [STRONG]),
        (BOX, AT_BOX, {"dual": {"r": "1/2"}}, [STRONG, SLACK]),
        (MODEL, OPTIMAL, {"objective": "0"}, [STRONG]),
        (MODEL, OPTIMAL, {"objective": "10000000000000000000001/1000000000000000000000"}, [STRONG]),
        (MODEL, OPTIMAL, {"dual": {"r1": "2", "r2": "3"}}, [STRONG, SLACK]),
        (MODEL, OPTIMAL, {"dual": {}, "primal": {}, "objective": "0"}, [DUAL]),
        (MODEL, OPTIMAL, {"dual": {"r1": "-1", "r2": "3"}}, [DUAL, WEAK, STRONG]),
        (MODEL, OPTIMAL, {"primal": {"x2": "1/4", "x3": "7/2"}, "objective": "43/4"}, [PRIMAL, WEAK, STRONG, SLACK]),
        (MODEL, OPTIMAL, {"primal": {"x2": "1/4", "x3": "13/4", "x4": "0"}}, ["names"]),
        (MODEL, OPTIMAL, {"dual": {"r1": "1", "r2": "3", "x1": "0"}}, ["names"]),
        (CLASH, FARKAS, {"farkas": {}}, ["contradiction"]),
        (CLASH, FARKAS, {"farkas": {"most": "-7", "least": "2"}}, ["contradiction"]),
        (CLASH, FARKAS, {"farkas": {"most": "-4", "least": "1"}}, ["contradiction"]),
        (CLASH, FARKAS, {"farkas": {"most": "-2", "least": "1"}}, [DUAL]),
        (CLASH, FARKAS, {"farkas": {"most": "3", "least": "-1"}}, [DUAL, "contradiction"]),
        (CLASH, FARKAS, {"farkas": {"most": "-3", "least": "1", "z": "1"}}, ["names"]),
        (RUNAWAY, RAY, {"primal": {}}, [PRIMAL]),
        (RUNAWAY, RAY, {"primal": {"x": "-1/9", "y": "2"}}, [PRIMAL]),
        (RUNAWAY, RAY, {"ray": {}}, ["improvement"]),
        (RUNAWAY, RAY, {"ray": {"x": "2", "y": "1"}}, ["ray feasibility"]),
        (RUNAWAY, RAY, {"ray": {"x": "-1/9", "y": "1"}}, ["ray feasibility"]),
        (RUNAWAY, RAY, {"ray": {"x": "1", "y": "1", "z": "1"}}, ["names"]),
        (RUNAWAY + "bounds\n x free", RAY, {"ray": {"x": "-1", "y": "2"}}, []),
        (RUNAWAY + "bounds\n -inf <= x <= 1", RAY, {"ray": {"x": "-1", "y": "2"}}, []),
        (RUNAWAY + "bounds\n -inf <= x <= 1", RAY, {}, ["ray feasibility"]),
        ("min -0.5 x\nbounds\n x <= 2", OPTIMAL, {"objective": "-1", "primal": {"x": "2"}, "dual": {}}, []),
        ("min -0.5 x\nbounds\n x <= 2", OPTIMAL, {"objective": "0", "primal": {}, "dual": {}}, [STRONG, SLACK]),
        (PACKING, PACKED, {"alpha": "1", "beta": "1", "dual": {}, "bound": "0"}, [DUAL, WEAK]),
        (COVER, ROUNDED, {"alpha": "1/2", "beta": "1", "primal": {"a": "1", "c": "1"}}, ["relaxed slackness"]),
        (RUNAWAY.replace("min", "max"), RAY, {}, ["improvement"]),
        (MODEL, BOUND, {"bound": "10"}, ["bound"]),
        (MODEL, BOUND, {"bound": "0", "dual": {}}, [DUAL]),
        (MODEL, GAP, {"objective": "10"}, ["objective"]),
        (MODEL, GAP, {"objective": "10", "primal": {"x3": "10/3"}}, [PRIMAL]),
        (COVER, ROUNDED, {"ratio": "199/100"}, ["ratio"]),
        (COVER, ROUNDED, {"primal": {"a": "1/2", "b": "1/2", "c": "1"}}, ["integrality"]),
        (COVER, ROUNDED, {"primal": {"a": "2"}}, [PRIMAL]),
        (COVER, ROUNDED, {"alpha": "1", "beta": "2"}, []),
        (COVER, ROUNDED, {"alpha": "1", "beta": "199/100"}, ["relaxed slackness"]),
        (COVER, ROUNDED, {"alpha": "1/2", "beta": "4"}, ["relaxed slackness"]),
        (COVER, ROUNDED, {"alpha": "2", "beta": "2", "dual": {"ab": "1/2"}, "bound": "1/2", "ratio": "4"}, []),
        (COVER, ROUNDED, {"alpha": "3/2", "beta": "2", "dual": {"ab": "1/2"}, "bound": "1/2", "ratio": "4"}, ["relaxed slackness"]),
        (PACKING, PACKED, {"ratio": "7/10"}, ["ratio"]),
        (COVER, ROUNDED, {"alpha": "1", "beta": "1", "dual": {"ab": "-1"}, "bound": "0"}, [DUAL, "ratio", "relaxed slackness"]),
        (PACKING, PACKED, {"ratio": "0"}, ["ratio"]),
        (PACKING, PACKED, {"alpha": "1", "beta": "3/2"}, []),
        (PACKING, PACKED, {"alpha": "1", "beta": "7/5"}, ["relaxed slackness"]),
        (PACKING, PACKED, {"alpha": "3/2", "beta": "1", "primal": {"b": "1"}}, []),
        (PACKING, PACKED, {"alpha": "7/5", "beta": "1", "primal": {"b": "1"}}, ["relaxed slackness"]),
        (PACKING, PACKED, {"alpha": "1", "beta": "0"}, ["relaxed slackness"]),
    ],
)  # fmt: skip
def test_one_change_fails_these_checks(text, data, changes, failed):
    verdict = judge(text, data, **changes)
    assert list(verdict.failed) == failed
    assert verdict.valid == bool(verdict) == (not failed)
    if failed:
        assert (verdict.objective, verdict.bound, verdict.ratio) == (None, None, None)
        assert str(verdict).splitlines()[-1].startswith("INVALID")


@pytest.mark.parametrize(
    ("crossed", "failed"),
    [
        ({"column": "x"}, ()),
        ({"row": "wrong"}, ()),
        ({"column": "y"}, ("crossed sides",)),
        ({"column": "z"}, ("crossed sides",)),
        ({"column": "w"}, ("crossed sides",)),
        ({"row": "x"}, ("crossed sides",)),
        ({"row": "y"}, ("names",)),
        ({"column": "wrong"}, ("names",)),
    ],
)
def test_crossed_sides(crossed, failed):
    text = "min x + y + z + w\nst\n x: 0 <= x <= 1\n wrong: 2 <= y <= 1\n"
    text += "bounds\n 5 <= x <= 2\n y = 3\n -inf <= w <= -1\n"
    assert judge(text, {"status": "infeasible", "crossed": crossed}).failed == failed


def test_a_failure_names_the_row_the_value_the_side_and_the_difference():
    verdict = judge(BOX, AT_BOX, primal={"x": "1", "y": "999999/1000000"})
    message = 'row "r" is 1999999/1000000, below its lower side 2 by 1/1000000'
    assert f"INVALID  primal feasibility: {message}" in str(verdict)
    (violation,) = verdict.to_dict()["violations"]
    assert violation == {
        "check": PRIMAL,
        "kind": "row",
        "name": "r",
        "found": "1999999/1000000",
        "expected": "2",
        "difference": "1/1000000",
        "message": message,
    }


@pytest.mark.parametrize(
    ("text", "data", "changes", "message"),
    [
        (MODEL, OPTIMAL, {"dual": {}}, 'column "x1" has the multiplier 4, but no upper side'),
        (CLASH, FARKAS, {"farkas": {"most": "1"}}, 'row "most" has the multiplier 1, but no lower'),
        (MODEL, OPTIMAL, {"dual": {}}, "the point's value 10 is better than the bound 0 by 10"),
        (RUNAWAY, RAY, {"ray": {"x": "1/2"}}, "by 1/2 along the ray, but its upper side is finite"),
        (PACKING, PACKED, {"ratio": "3/4"}, "value 2 misses ratio * bound = 9/4 by 1/4"),
    ],
)
def test_the_wording_of_other_failures(text, data, changes, message):
    assert message in str(judge(text, data, **changes))


def test_the_gap_of_a_bound():
    assert judge(MODEL, GAP).gap == 2
    assert str(judge(MODEL, GAP)).endswith("VALID    objective 9, bound 11, gap 2")


def test_an_unknown_name_suggests_the_nearest_and_stays_text():
    verdict = judge("min a{0}b\n", OPTIMAL, primal={"a{0}\x1b": "1"}, dual={})
    assert 'the model has no column "a{0}\\x1b"; did you mean "a{0}b"?' in str(verdict)


def test_many_unrelated_denominators():
    primes = [p for p in range(1000, 3000) if all(p % d for d in range(2, 55))]
    rows = "".join(f" r{p}: {p} x{p} >= 1\n" for p in primes)
    model = parse(f"min {' + '.join(f'x{p}' for p in primes)}\nst\n{rows}")
    primal = {f"x{p}": Fraction(1, p) for p in primes}
    dual = {f"r{p}": Fraction(1, p) for p in primes}
    claim = Certificate(Status.OPTIMAL, sum(primal.values()), primal, dual)
    assert claim.primal.scaled().scale == 1
    assert check(model, claim)
    assert not check(model, replace(claim, primal={**primal, "x1009": Fraction(1, 1010)}))


def test_the_checker_takes_the_reading_from_its_own_flags():
    made = loads({"format": "exactlp-certificate", "version": 1, **OPTIMAL})
    turned = MODEL.replace("max", "min")
    assert check(parse(turned, sense="max"), made)
    assert check(parse(turned, sense="max"), replace(made, options=Options(sense="max")))
    assert check(parse(MODEL), replace(made, options=Options(sense="max")))
    assert not check(parse(turned), replace(made, options=Options()))
    with pytest.raises(InputError, match="made with --sense max"):
        check(parse(turned), replace(made, options=Options(sense="max")))
    with pytest.raises(InputError, match="made with --sense max"):
        judge(turned, OPTIMAL, options={"sense": "max"})
    with pytest.raises(InputError, match="made without --sense min"):
        check(parse(MODEL, sense="min"), replace(made, options=Options()))


THIRDS = "min x\nst\n r: 0.333333333333333 x >= 1\n"
BOTH = {"floats": "simplest", "widen": "1/1000"}
MEANT = {"status": "bound", "bound": "2997/1000", "dual": {"r": "3"}}


def test_readings_are_recorded_only_when_they_are_set():
    assert Options.of(parse(THIRDS)).to_dict() == {"relax": False, "sense": None}
    options = Options.of(parse(THIRDS, **BOTH))
    assert options.to_dict() == {"relax": False, "sense": None, **BOTH}
    assert (
        loads(Certificate(Status.INFEASIBLE, farkas={}, options=options).dumps()).options == options
    )


def test_the_verdict_names_the_readings(tmp_path):
    (path := tmp_path / "thirds.lp").write_text(THIRDS + "end")
    data = {"format": "exactlp-certificate", "version": 1, **MEANT, "options": BOTH}
    verdict = check(path, data, floats="simplest", widen=1e-3)
    assert verdict.valid and verdict == check(parse(THIRDS), data, **BOTH)
    assert verdict.to_dict().items() >= BOTH.items()
    notes = [line for line in str(verdict).split("\n") if line.startswith("note")]
    assert notes[0].endswith("(--floats simplest)") and notes[1].endswith("(--widen 0.001)")
    del data["options"]
    assert not check(path, data) and "--widen" in str(check(path, data, widen="1e-3"))
    assert "(--sense max)" in str(check(path, data, sense="max"))


@pytest.mark.parametrize("data", [MEANT, {"status": "infeasible", "farkas": {}}])
@pytest.mark.parametrize(
    ("made", "given", "advice"),
    [
        (BOTH, {}, "with --floats simplest --widen 0.001; give those flags too"),
        (BOTH, {"widen": "1e-3"}, "with --floats simplest; give that flag too"),
        (BOTH, {**BOTH, "widen": "1e-9"}, "with --widen 0.001; give that in place of --widen 1e-9"),
        ({}, {"floats": "simplest"}, "without --floats simplest; leave it out"),
        ({}, BOTH, "without --floats simplest --widen 0.001; leave them out"),
    ],
)
def test_a_certificate_cannot_choose_a_reading(data, made, given, advice):
    data = {"format": "exactlp-certificate", "version": 1, **data, "options": made}
    with pytest.raises(InputError, match=f"^the certificate was made {advice}$"):
        check(parse(THIRDS), data, **given)


@pytest.mark.parametrize("odd", [1, "-1", "0", "1/0", "1e-3", None, ["simplest"]])
def test_readings_that_cannot_be_read_are_ignored(odd):
    assert judge(MODEL, OPTIMAL, options={"widen": odd, "floats": odd, "sense": odd})


def test_infeasibility_holds_in_either_sense():
    assert judge(CLASH, FARKAS, options={"sense": "min"})


def test_only_claims_about_a_relaxation_say_so():
    data = {"format": "exactlp-certificate", "version": 1, **ROUNDED}
    assert not check(parse(COVER, relax=True), data).relaxed
    assert not judge(MODEL, OPTIMAL).relaxed


@pytest.mark.parametrize("denominator", [0, -1])
def test_a_vector_refuses_a_denominator_that_would_turn_signs(denominator):
    with pytest.raises(ValueError, match="positive"):
        Vector({"x": (1, denominator)})


def test_an_integer_model_needs_relax_whatever_the_certificate_says():
    text, options = MODEL + "general\n x2\n", {"relax": True}
    with pytest.raises(InputError, match="--relax"):
        judge(text, OPTIMAL, options=options)
    verdict = check(
        parse(text, relax=True), {"format": "exactlp-certificate", "version": 1, **OPTIMAL}
    )
    assert verdict.valid
    assert verdict.relaxed
    assert "relaxation" in str(verdict)


@pytest.mark.parametrize("parts", [{"objective": 1.0}, {"primal": {"x": 0.5}}])
def test_floats_cannot_enter_a_certificate(parts):
    with pytest.raises(InputError, match="must be exact"):
        Certificate(Status.OPTIMAL, **{"objective": 1, "primal": {}, "dual": {}, **parts})


def test_a_certificate_made_in_python_has_a_shape_that_the_format_allows():
    with pytest.raises(InputError, match="no certificate has the status"):
        Certificate(Status.LIMIT)
    with pytest.raises(InputError, match="must name one"):
        Certificate(Status.INFEASIBLE, crossed=("line", "x"))
    crossed = Certificate("infeasible", crossed=("row", "x"))
    assert loads(crossed.dumps()) == crossed
