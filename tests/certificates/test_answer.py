"""The status `answer`, beyond the rules that `conformance/` covers."""

import random
from dataclasses import replace

import pytest

from certificates import Certificate, InputError, Options, Status, check, loads, parse, terms
from certificates.answer import measure, relative_gap
from certificates.checker import Prover
from certificates.integer import Either, Leaf, Lemma, Proof, Split
from certificates.integer.tree import Flaw, Tree
from certificates.rational import Rational
from certificates.vector import Vector
from tests.integer_proofs import reference_model, reference_value

THIRD = parse("min x \n st \n r: 3 x >= 1")
WHOLE = parse("min x \n st \n r: 2 x >= 1 \n general \n x")


def answer(model, x, bound=None, *steps):
    proof = Proof(model.column_names, model.row_names, steps) if steps else None
    return Certificate(Status.ANSWER, Rational(x), {"x": Rational(x)}, bound=bound, proof=proof)


def test_the_verdict_says_what_is_not_claimed():
    claim = answer(THIRD, "0.3333333", Rational(1, 3), Leaf(3, {0: 1}, {}))
    assert loads(claim.dumps()) == claim
    verdict = check(THIRD, claim)
    assert str(verdict).splitlines()[-4:] == [
        "note     the point's relative violation is 1e-07; the tolerance is 1e-06",
        "note     neither the point nor the model is claimed to be exactly feasible",
        "note     the relative gap is 0",
        "VALID    answer, objective 3333333/10000000, bound 1/3, gap 0",
    ]
    data = verdict.to_dict()
    assert (data["violation"], data["tolerance"]) == ("1/10000000", "1/1000000")
    assert (data["relative_gap"], data["integer"], verdict.notes) == ("0", False, ())


def test_a_point_that_is_worse_than_the_bound():
    verdict = check(THIRD, answer(THIRD, 2, Rational(1, 3), Leaf(3, {0: 1}, {})), tolerance=0)
    assert (verdict.gap, verdict.relative_gap) == (Rational(5, 3), Rational(5, 6))
    assert verdict.violation == 0 and "exactly feasible" not in str(verdict)


@pytest.mark.parametrize(
    ("text", "objective", "bound", "gap"),
    [
        ("max 5 x", "-4", "-2", "1/2"),
        ("max 5 x", "0", "1/2", "1/2"),
        ("max 5 x", "3", "2", "0"),
        ("min -0.01 x + 0.001 y", "0", "-1/200", "1/2"),
        ("min 0 x", "0", "-3", "3"),
    ],
)
def test_the_relative_gap(text, objective, bound, gap):
    assert relative_gap(parse(text), Rational(objective), Rational(bound)) == Rational(gap)


def test_notes_on_no_bound_and_on_any_bound():
    verdict = check(WHOLE, answer(WHOLE, 1))
    assert verdict.integer and verdict.relative_gap is None and "no bound" in verdict.notes[0]
    hair = parse("min x \n st \n a: x >= 1.0000001 \n b: x <= 1")
    verdict = check(hair, answer(hair, 1, 99, Leaf(0, {0: 1, 1: -1}, {})))
    assert "no point is exactly feasible" in verdict.notes[0]


def test_an_invalid_answer_proves_no_number_and_lists_the_ten_worst_places():
    model = parse("min x0 \n st \n" + "".join(f" r{j}: x{j} >= 100\n" for j in range(30)))
    values = [*range(60, 69), 80, *random.Random(1).sample(range(69, 80), 11), *range(81, 90)]
    point = {f"x{j}": value for j, value in enumerate(values)}
    verdict = check(model, Certificate(Status.ANSWER, values[0], point))
    assert [place.found for place in verdict.checks[0].violations] == list(range(60, 70))
    assert (verdict.violation, verdict.objective) == (None, None)


def test_the_worst_distances_from_whole_numbers():
    names = [f"x{j}" for j in range(20)]
    model = parse(f"min {' + '.join(names)} \n general \n {' '.join(names)}")
    found = measure(model, {name: 3 - Rational(j, 100) for j, name in enumerate(names)})
    assert [share * 1000 for share, _ in found.worst] == list(range(19, 9, -1))
    assert str(found.worst[0][1]) == 'column "x19" is 281/100, off the whole number 3 by 19/100'
    assert (found.objective, set(found.point.values())) == (60, {3})
    assert measure(model, {"x0": Rational(5, 2)}).objective == 3


def test_a_whole_row_has_the_size_one():
    model = parse("min y \n st \n r: 2 x <= 1000 \n general \n x")
    assert measure(model, {"x": Rational(502), "y": Rational(1, 7)}).violation == 4


def test_a_flawed_tree_gives_no_bound_to_compare_and_exact_claims_have_no_tolerance():
    claim = answer(THIRD, 1, 1, Either({0: 1}, 0), Leaf(1, {}, {}))
    assert check(THIRD, claim).failed == ("proof",)
    assert check("examples/diet.lp", "examples/diet.cert.json", tolerance=0.5).tolerance is None


@pytest.mark.parametrize("tolerance", [-1e-9, 1, "nan", "much"])
def test_a_bad_tolerance(tolerance):
    with pytest.raises(InputError, match="the tolerance must be"):
        check(THIRD, answer(THIRD, 1), tolerance=tolerance)


def test_the_relaxation_must_be_asked_for_again():
    claim = replace(answer(WHOLE, "1/2"), options=Options(relax=True))
    assert check(WHOLE, claim, relax=True).relaxed
    with pytest.raises(InputError, match="made with --relax; give that flag too"):
        check(WHOLE, claim)
    with pytest.raises(InputError, match="made without --relax; leave it out"):
        check(WHOLE, replace(claim, options=Options()), relax=True)


def test_a_prover_measures_each_point_once_and_takes_the_tolerance():
    prover, near = Prover(THIRD), answer(THIRD, "0.333")
    assert prover.measure(near.primal) is prover.measure(near.primal)
    prover.add(Leaf(3, {0: 1}, {}))
    bounded = replace(near, bound=Rational(1, 3), proof=prover.proof)
    for claim in (near, bounded, loads(bounded.dumps())):
        assert prover.finish(claim, tolerance=1e-3) and not prover.finish(claim)
    assert prover.finish(answer(THIRD, 1)).violation == 0


def test_a_flaw_names_an_either():
    claim = answer(THIRD, 1, 0, Either({5: 1}, 0), Leaf(1, {}, {}), Leaf(1, {}, {}))
    assert "step 1, an either: it uses column 5" in str(check(THIRD, claim))


def test_an_unknown_step_is_never_taken_for_another():
    with pytest.raises(AssertionError):
        Tree(WHOLE).feed(tuple(Split({0: 1}, 0)))
    with pytest.raises(AssertionError):
        Proof([], [], [tuple(Lemma({}, 0))])


def test_a_wide_leaf_has_the_same_value_by_columns_and_by_rows():
    rng, n = random.Random(2), 300
    rows = "".join(
        f" r{i}: -3.5 <= 0.{rng.randint(1, 99)} x{i} - 1.5 x{(i + 1) % n} <= 7.25\n"
        for i in range(n)
    )
    bounds = "".join(f" -1.5 <= x{j} <= {j}\n" for j in range(n))
    model = parse(f"min 0.3 x0 - x1 \n st \n{rows} half: x0 >= 0\n bounds \n{bounds}")
    tree, facts = Tree(model), [({0: -2, 5: 1}, -4), ({7: -3}, -2)]
    for form, side in facts:
        tree.feed(Either({j: -a for j, a in form.items()}, -side))
    leaf = Leaf(7, {i: rng.choice([-5, -1, 1, 4]) for i in range(n)}, {0: 3, 1: 2})
    with pytest.raises(Flaw, match="half"):
        tree.value(leaf._replace(rows={**leaf.rows, n: -1}))
    goal = {0: "3/10", 1: -1}
    expected = reference_value(reference_model(model), leaf, goal, facts)
    assert [tree.value(leaf) for _ in range(4)] == [expected] * 4


@pytest.mark.parametrize("other", [1, 5**4000 * 7**3000], ids=["common", "long"])
@pytest.mark.parametrize("count", [1, 7], ids=["one denominator", "unrelated ones"])
def test_terms_on_demand_are_the_same_terms(other, count):
    names = [f"x{j}" for j in range(7)]
    rows = "".join(f" x{j}: {j + 2} x{j} - 0.5 x{(j + 1) % 7} >= 1\n" for j in range(7))
    model = parse(f"min {' + '.join(names)} \n st \n{rows}")
    pairs = {x: (other * (j - 3), 3**2000 + j % count) for j, x in enumerate(names[1:])}
    vector = Vector(pairs | {"x0": (2, 1)})
    for product in (terms.values, lambda m, v, *room: terms.multipliers(m, v, m.costs, *room)):
        kept, lazy = product(model, vector), product(model, vector, 0)
        assert isinstance(kept.scaled, list) and not isinstance(lazy.scaled, list)
        assert (kept.scale, kept.scaled) == (lazy.scale, list(lazy.scaled))
