"""The checker accepts what the specification accepts, and only what enumeration finds true."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certificates import Certificate, Status, check
from certificates.integer import Leaf, Lemma, Proof, Split, shortcut
from certificates.integer.forms import LinearForm
from certificates.integer.tree import Tree
from exactlp import ModelBuilder
from tests.integer_proofs import (
    altered,
    boxed_models,
    enumerated,
    proved,
    reference_bound,
    reference_model,
    reference_value,
)
from tests.oracle import NUMBERS, fraction, sides

SEEDS = st.integers(0, 2**32).map(random.Random)


def assert_sound(model, steps, optimum):
    tree, expected = Tree(model), reference_bound(model, steps)
    if [*tree.walk(steps)]:
        assert expected is False
        return
    assert expected is not False and tree.bound == expected
    if optimum is None:
        return
    assert expected is not None and model.sign * (optimum - expected) >= 0
    parts = {"proof": Proof(model.column_names, model.row_names, steps), "integer": True}
    assert not check(model, Certificate(Status.INFEASIBLE, **parts))
    too_good = optimum + fraction(model.sign) / 1000
    assert not check(model, Certificate(Status.BOUND, bound=too_good, **parts))


@given(boxed_models(), SEEDS, st.data())
def test_proofs_and_altered_proofs(model, rng, data):
    certificate, optimum = proved(model, rng, eithers=0.3), enumerated(model)
    verdict = check(model, certificate)
    assert verdict.valid and verdict.objective == optimum
    steps = list(certificate.proof)
    assert_sound(model, steps, optimum)
    for _ in range(5):
        assert_sound(model, data.draw(altered(steps)), optimum)


@settings(max_examples=settings().max_examples // 2)
@given(boxed_models(), SEEDS, st.data())
def test_proofs_for_a_neighbouring_model(model, rng, data):
    certificate, lp = proved(model, rng), ModelBuilder.of(model)
    change = data.draw(st.sampled_from(["cost", "bounds", "sides", "sense", "continuous"]))
    if change == "cost":
        lp.set_cost("x0", data.draw(NUMBERS))
    elif change == "bounds":
        lp.set_bounds("x0", model.lower[0] - 1, model.upper[0] + data.draw(st.integers(0, 1)))
    elif change == "sides" and model.row_names:
        lp.set_sides("r0", *data.draw(sides()))
    elif change == "sense":
        (lp.maximize if model.sense == "min" else lp.minimize)()
    other = replace(lp.build(), integers=model.integers - {0 if change == "continuous" else None})
    optimum = enumerated(other)
    assert_sound(other, list(certificate.proof), optimum)
    assert not check(other, certificate) or certificate.objective == optimum


@pytest.mark.parametrize("seed", range(12))
def test_dropping_fixed_columns_changes_no_value(seed):
    """A random walk through a tree that fixes, frees and crosses the bounds of a wider model."""
    rng, lp, names = random.Random(seed), ModelBuilder(), [f"x{j}" for j in range(12)]
    for name in names:
        low = rng.randint(-2, 2)
        lp.variable(name, low, low + rng.choice([0, 1, 1]), cost=rng.randint(1, 9), integer=True)
    for i in range(3):
        lp.row(f"r{i}", {name: fraction(rng.randint(1, 9)) / 4 for name in names}, -7, 11)
    model = lp.build()
    tree, facts, waiting, dropped = Tree(model), [], [], 0
    tree.scope.fixed = shortcut.Fixed(len(names), smallest_batch=2)
    for j in (j for j, low in enumerate(model.lower) if low == model.upper[j]):
        tree.scope.fixed.add(-1, j, int(model.lower[j]))
    goal = {j: fraction(cost) for j, cost in enumerate(model.costs)}
    second = reference_model(model)
    for _ in range(200):
        used = {f: rng.randint(0, 3) for f in range(len(facts)) if rng.random() < 0.2}
        leaf = Leaf(rng.randint(1, 5), {i: rng.randint(-9, 9) for i in range(3)}, used)
        assert tree.value(leaf) == reference_value(second, leaf, goal, facts)
        dropped += len(tree.scope.fixed.batches)
        if len(waiting) > rng.randint(0, 12) or (waiting and len(facts) > 14):
            tree.feed(leaf)
            facts = waiting.pop()
            continue
        free = [j for j in range(12) if tree.scope.lower[j] < tree.scope.upper[j]]
        j = rng.choice(free if free and rng.random() < 0.85 else range(12))
        form, k = rng.choice([({j: 1}, model.lower[j]), ({j: -1}, -model.upper[j])])
        if rng.random() < 0.1:
            form = {j: rng.randint(1, 3) for j in range(12)}
        tree.feed(Split(form, int(k)))
        waiting.append([*facts, (form, int(k) + 1)])
        facts = [*facts, ({j: -a for j, a in form.items()}, -int(k))]
    assert dropped


def test_a_column_fixed_at_a_fraction_is_dropped_exactly():
    lp = ModelBuilder()
    for j in range(130):
        lp.variable(f"x{j}", fraction(j) / 3, cost=1)
    tree = Tree(replace(lp.build(), upper=lp.build().lower))
    left, constant = tree.scope.fixed.shortened(LinearForm(dict.fromkeys(range(130), 3)))
    assert (left, constant) == ([(129, 3)], sum(range(129)))
    steps = [Lemma(dict.fromkeys(range(130), 1), 2795), Leaf(1, {}, {}), Leaf(1, {}, {0: 1})]
    assert not [*tree.walk(steps)] and tree.bound == 2795
