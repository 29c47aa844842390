"""The report and the Lean file of `prove` state the user's inequality, true or false."""

import pytest
from sympy import Eq, Rational, symbols

import exactlp

from .running import faults, needs_lean

x, y, room, minimum = symbols("x y room minimum")
m, n = symbols("m n", integer=True)
p = symbols("p", positive=True)
GIVENS = [2 * x + y <= 3, x + 2 * y <= 3]
CASES = {
    "weak": (x + y <= 2, GIVENS, "x + y ≤ 2 := by"),
    "false": (x + y <= 1, GIVENS, "¬ (x + y ≤ 1)"),
    "ray": (x >= y + 1, GIVENS, "¬ (x - y ≥ 1)"),
    "decimal": (minimum / 3 > 0.25 * y, [minimum >= 1, Eq(y, Rational(1, 7))], "0.25 * y > 0 :="),
    "edge": (x + room + 1 < 3 + p, [x < 1, room <= 1], "-p + room + x < 2 := by"),
    "false on the edge": (x <= 0, [x < 1], "¬ (x ≤ 0)"),
    "vacuous": (y >= 5, [x >= 1, x <= 0], "y ≥ 5 := by"),
    "vacuous on the edge": (y >= 5, [x > 0, x <= 0], "y ≥ 5 := by"),
    "whole": (n + m <= 2, [2 * n + 2 * m < 6], "m + n ≤ (2 : Rat) := by"),
    "whole on the edge": (n + x < 3, [2 * n <= 5, x < 1], "n + x < 3 := by"),
    "false in whole numbers": (n <= 1, [n <= 2], "∃ (n : Int)"),
}


@pytest.mark.parametrize("case", CASES)
def test_every_format_states_the_inequality(case):
    inequality, givens, theorem = CASES[case]
    proof = exactlp.prove(inequality, givens)
    report = exactlp.report(proof)
    start = f"Proved. {inequality} follows" if proof else f"Refuted. {inequality} does not follow"
    assert repr(report).startswith(f"<Report: {start}")
    assert all(str(given) in report.text() for given in givens)
    for page in report.text(), report.markdown(), report.html(), report.latex():
        assert (
            ("does not follow from the givens" in page)
            == ("refuted" in page.lower())
            != proof.holds
        )
    assert theorem in report.lean().partition("# The inequality")[2]
    assert ("theorem inequality_holds" in report.lean()) == proof.holds


def test_saved_exports_state_it_too(tmp_path):
    proof = exactlp.prove(x + y <= 1, GIVENS)
    assert "It fails at x = 1 and y = 1." in exactlp.report(proof).text()
    for name in "proof.lean", "proof.vipr":
        proof.save(tmp_path / name)
        assert "x + y <= 1 does not follow" in (tmp_path / name).read_text(encoding="utf-8")


def test_a_large_question_is_stated_in_words():
    many = symbols("v:60", nonnegative=True)
    report = exactlp.report(exactlp.prove(sum(many) <= 59, [v <= 1 for v in many]))
    assert "Counterexample" in report.text()
    assert "--   v59 = 1" in report.lean()


@needs_lean
@pytest.mark.long
def test_lean_accepts_the_theorems():
    proofs = {name: exactlp.prove(*case[:2]) for name, case in CASES.items()}
    assert faults({name: exactlp.report(proof).lean() for name, proof in proofs.items()}) == {}
