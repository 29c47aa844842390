"""Exports are confirmed by a small checker written here from the format's specification, and by
the VIPR project's own `viprchk` where that is on PATH."""

import random
import shutil
import subprocess
import tempfile
from dataclasses import replace
from fractions import Fraction
from math import inf
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certificates import Certificate, Status, check
from certificates.integer import Either, Leaf, Split
from certificates.integer import Proof as Steps
from exactlp import InputError, ModelBuilder, parse, report, solve
from exactlp.writers import vipr
from tests.integer_proofs import answered, boxed_models, proved
from tests.oracle import fraction, small_models, truth
from tests.reports import samples
from tests.reports.reading import combined

SENSES = {"G": 1, "E": 0, "L": -1}


class Proof:
    """A VIPR file, read and checked."""

    def __init__(self, text):
        self.tokens = iter(text[text.index("\nVER 1.0\n") :].split()[2:])
        self.names = [self.word() for _ in range(self.count("VAR"))]
        self.integers = [self.count() for _ in range(self.count("INT"))]
        self.sense, self.costs = self.word("OBJ"), self.vector()
        count, bounds = self.count("CON"), self.count()
        self.constraints = [self.constraint() for _ in range(count)]
        assert count > 0 and all(len(terms) == 1 for _, _, terms in self.constraints[:bounds])
        self.range = None if self.word("RTP") == "infeas" else (self.number(), self.number())
        points = [self.word() and self.vector() for _ in range(self.count("SOL"))]
        self.derived, self.assumed = list(self.constraints), [set() for _ in self.constraints]
        for _ in range(self.count("DER")):
            derived = self.constraint()
            self.assumed.append(getattr(self, self.word("{") + "_")(derived))
            self.derived.append(derived)
            assert self.word("}") == "-1"
        assert not list(self.tokens) and not self.assumed[-1]
        self.conclude(derived, points)

    def word(self, keyword=None):
        assert keyword is None or next(self.tokens) == keyword
        return next(self.tokens)

    def count(self, keyword=None):
        return int(self.word(keyword))

    def number(self):
        word = self.word()
        assert word.endswith("inf") or str(Fraction(word)) == word  # in lowest terms
        return float(word) if word.endswith("inf") else Fraction(word)

    def vector(self):
        size = self.word()
        return (
            self.costs if size == "OBJ" else {self.count(): self.number() for _ in range(int(size))}
        )

    def constraint(self):
        assert not self.word().startswith("%")
        return SENSES[self.word()], self.number(), self.vector()

    def asm_(self, derived):
        return {len(self.derived)}

    def lin_(self, derived):
        multipliers = self.vector()
        used = [(factor, *self.derived[index]) for index, factor in multipliers.items()]
        assert all(factor * sense * derived[0] >= 0 for factor, sense, _, _ in used)
        side = sum(factor * side for factor, _, side, _ in used)
        terms = combined(*((factor, terms) for factor, _, _, terms in used))
        absurd = not terms and side * derived[0] > 0
        assert absurd or (terms == derived[2] and (side - derived[1]) * derived[0] >= 0)
        return set().union(*(self.assumed[index] for index in multipliers))

    def uns_(self, derived):
        first, below, second, above = (self.count() for _ in range(4))
        assert self.derived[first] == self.derived[second] == derived
        sense, k, form = self.derived[below]
        assert sense == -1 and self.derived[above] == (1, k + 1, form)
        assert all(v % 1 == 0 for v in (k, *form.values())) and set(form) <= set(self.integers)
        return (self.assumed[first] - {below}) | (self.assumed[second] - {above})

    def conclude(self, derived, points):
        if self.range is None:
            assert derived == (1, 1, {})
            return
        bound, reached = self.range if self.sense == "min" else self.range[::-1]
        assert derived == (1 if self.sense == "min" else -1, bound, self.costs)
        for point in points:
            for sense, side, terms in [*self.constraints, (0, reached, self.costs)]:
                excess = sum(entry * point.get(j, 0) for j, entry in terms.items()) - side
                assert excess * sense >= 0 if sense else excess == 0
            assert all(point.get(j, 0) % 1 == 0 for j in self.integers)
        assert points or abs(reached) == float("inf")


def sides_of(model):
    rows = [{j: 1} for j in range(len(model.columns))] + list(model.rows)
    lowers, uppers = model.lower + model.row_lower, model.upper + model.row_upper
    for row, lower, upper in zip(rows, lowers, uppers, strict=True):
        for sense, side in [(0, lower)] if lower == upper else [(1, lower), (-1, upper)]:
            if side is not None:
                yield sense, fraction(side), {j: fraction(entry) for j, entry in row.items()}


@settings(max_examples=150)
@given(small_models())
def test_an_export_states_the_model_and_proves_the_truth(model):
    status, optimum = truth(model)
    if status == "unbounded":
        with pytest.raises(InputError, match="VIPR has no way"):
            report(model).vipr()
        return
    text = report(model).vipr()
    proof = Proof(text)
    assert proof.constraints == (list(sides_of(model)) or [(1, 0, {})])
    assert proof.costs == {j: cost for j, cost in enumerate(model.costs) if cost}
    assert proof.range == (None if optimum is None else (optimum - fraction(model.constant),) * 2)
    assert (f"add {model.constant} to" in text) == bool(model.constant and status == "optimal")


def bare_bound():
    model = parse("max x + y \n st \n cap: x + 2 y <= 4")
    return report(model, certificate=samples.certificate("bound", bound="8", dual={"cap": "2"}))


def test_a_bound_and_an_approximation_are_ranges():
    assert Proof(bare_bound().vipr()).range == (-float("inf"), 8)
    proof = Proof(report(samples.TRIANGLE, certificate=samples.approximation()).vipr())
    assert proof.range == (Fraction(3, 2), 2) and proof.integers == [0, 1, 2]


def test_names_become_distinct_words():
    text = report(samples.named(["a b", "a_b", "%c", "é", "è"])).vipr()
    assert Proof(text).names == ["a_b", "a_b_1", "_c", "_", "__4"]


def exported(model, certificate):
    return "".join(vipr.lines(model, certificate))


@given(boxed_models(), st.integers(0, 2**32).map(random.Random))
def test_an_integer_proof_with_splits_and_lemmas(model, rng):
    certificate = proved(model, rng)
    proof, optimum = Proof(exported(model, certificate)), certificate.objective
    assert proof.constraints == list(sides_of(model)) and set(proof.integers) == model.integers
    assert proof.range == (None if optimum is None else (optimum - model.constant,) * 2)


def test_an_integer_proof_for_the_model_in_another_order():
    model = parse("max 5 x + 4 y \n st \n a: 6 x + 4 y <= 24 \n b: x + 2 y <= 6 \n general x y")
    turned = parse("max 4 y + 5 x \n st \n b: x + 2 y <= 6 \n a: 6 x + 4 y <= 24 \n general x y")
    certificate = solve(model).certificate
    assert Proof(exported(turned, certificate)).range == (20, 20)
    weaker = replace(certificate, status="bound", bound=21, objective=None, primal=None)
    assert Proof(exported(turned, weaker)).range == (-float("inf"), 21)


def test_an_export_names_the_readings():
    result = solve(parse("min x \n st \n x >= 0.333333333333333", floats="simplest", widen="1e-9"))
    header = exported(result.model, result.certificate).partition("VER")[0]
    assert "(--floats simplest)" in header and "(--widen 1e-9)" in header


@given(boxed_models(), st.integers(0, 2**32).map(random.Random))
def test_the_bound_of_an_answer_needs_no_either(model, rng):
    model = replace(model, integers=frozenset())
    certificate = answered(model, rng)
    text = exported(model, certificate)
    bound = certificate.bound - model.constant
    assert Proof(text).range == ((bound, inf) if model.sense == "min" else (-inf, bound))
    assert " asm " not in text and "leaves out the point" in text
    assert not shutil.which("viprchk") or accepts(text)


def test_an_either_is_exported_below_a_split_but_not_above_one():
    model = parse("min x + y \n st \n a: 2 x + 2 y >= 1 \n general \n x")
    split, either = Split({0: 1}, 0), Either({1: 1}, 1)
    row, bounds = Leaf(2, {0: 1}, {}), Leaf(1, {}, {})

    def text(*steps):
        proof = Steps(model.column_names, model.row_names, steps)
        claim = Certificate(Status.ANSWER, 1, {"x": 1}, bound=Fraction(1, 2), proof=proof)
        assert check(model, claim)
        return exported(model, claim)

    assert Proof(text(split, either, row, bounds, bounds)).range == (Fraction(1, 2), inf)
    with pytest.raises(InputError, match="splits inside an `either`"):
        text(either, split, row, bounds, bounds)
    with pytest.raises(InputError, match="has no bound"):
        exported(model, Certificate(Status.ANSWER, 1, {"x": 1}))


needs_viprchk = pytest.mark.skipif(not shutil.which("viprchk"), reason="viprchk is absent")


def accepts(text):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "proof.vipr")).write_text(text)
        done = subprocess.run(["viprchk", path], capture_output=True, text=True)
    return done.returncode == 0 and "Successfully verified" in done.stdout


@needs_viprchk
@settings(max_examples=settings().max_examples // 2)
@given(boxed_models(), st.integers(0, 2**32).map(random.Random))
def test_viprchk_accepts_integer_proofs(model, rng):
    assert accepts(exported(model, proved(model, rng)))
    assert accepts(exported(model, solve(model).certificate))


@needs_viprchk
def test_viprchk_agrees(workdir):
    diet = report("examples/diet.lp").vipr()
    assert accepts(diet) and not accepts(diet.replace("7/4400", "7/4401"))
    free = ModelBuilder()
    free.variable("x", None)
    for model in (samples.INFEASIBLE, samples.CROSSED, samples.named(samples.AWKWARD_NAMES)):
        assert accepts(report(model).vipr())
    assert accepts(bare_bound().vipr())
    assert accepts(report(samples.TRIANGLE, certificate=samples.approximation()).vipr())
    assert accepts(report(free.build()).vipr())
