"""Wherever a proof is cut into parts, the verdict is that of the ordinary check."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certificates
import exactlp
from certificates import InputError
from certificates.checker import Prover
from certificates.integer import Leaf, Proof
from certificates.integer.tree import Flaw
from exactlp.workers import checking
from exactlp.workers.checking import check_in_parts, prove_in_parts
from tests import integer_models as models
from tests import symmetric_models
from tests.integer_proofs import altered, boxed_models, proved
from tests.workers.teams import InProcess

MODEL = models.knapsack(10, 3)


@pytest.fixture(scope="module")
def certificate():
    return exactlp.solve(MODEL).certificate


def with_steps(certificate, steps):
    return replace(
        certificate, proof=Proof(certificate.proof.columns, certificate.proof.rows, steps)
    )


@settings(max_examples=settings().max_examples // 3)
@given(boxed_models(), st.integers(0, 99), st.sampled_from([0, 0, 30, 100]), st.data())
def test_valid_and_altered_proofs_get_the_same_verdict(model, seed, least, data):
    valid = proved(model, random.Random(seed), eithers=0.2)
    changed = [with_steps(valid, data.draw(altered(valid.proof))) for _ in range(4)]
    for claim in valid, *changed:
        team = InProcess(2 + seed % 3, eager=seed % 2)
        assert check_in_parts(model, claim, team, least=least) == certificates.check(model, claim)


@pytest.mark.parametrize("seed", range(6))
def test_steps_that_lose_points_are_judged_as_in_one_piece(seed):
    model = symmetric_models.small_model(rng := random.Random(seed))
    valid, refused = symmetric_models.greedy_proof(model, rng)
    claims = [valid]
    for *before, step in refused[:: len(refused) // 10 + 1]:
        claims.append(with_steps(valid, [*before, step, *[*valid.proof][len(before) :]]))
    for claim in claims:
        verdict = check_in_parts(model, claim, InProcess(2), least=0)
        assert (verdict, verdict.valid) == (certificates.check(model, claim), claim is valid)


@pytest.mark.parametrize("least", [0, 500])
def test_no_leaf_escapes_the_check(certificate, least):
    steps = list(certificate.proof)
    leaves = [k for k, step in enumerate(steps) if isinstance(step, Leaf)]
    assert len(leaves) > 10
    for k in leaves[:: len(leaves) // 10] + leaves[-1:]:
        claim = with_steps(certificate, [*steps[:k], Leaf(0, {}, {}), *steps[k + 1 :]])
        verdict = check_in_parts(MODEL, claim, InProcess(2), least=least)
        assert f"step {k + 1}, a leaf: its sum is 0 >= 0" in str(verdict)
        assert not verdict.valid


def test_a_valid_proof_is_shared_out_and_not_walked_again(certificate, monkeypatch):
    expected, team = certificates.check(MODEL, certificate), InProcess(3, eager=True)
    monkeypatch.delattr(checking, "check")
    assert check_in_parts(MODEL, certificate, team, least=300) == expected
    assert expected.valid
    assert team.submitted > 1


def test_a_model_in_another_order_is_matched_by_its_names(certificate):
    reordered = replace(
        MODEL,
        column_names=MODEL.column_names[::-1],
        costs=MODEL.costs[::-1],
        columns=MODEL.columns[::-1],
    )
    assert check_in_parts(reordered, certificate, InProcess(2), least=300).valid
    renamed = replace(MODEL, column_names=reordered.column_names)
    assert not check_in_parts(renamed, certificate, InProcess(2), least=300).valid


def test_another_reading_is_refused(certificate):
    relaxed = certificates.readings.reread(MODEL, relax=True)
    with pytest.raises(InputError, match="leave out --relax"):
        check_in_parts(relaxed, certificate, InProcess(2), least=300)


def test_a_prover_gets_every_step_or_the_flaw(certificate):
    steps, prover = list(certificate.proof), Prover(MODEL)
    with certificates.limits(digits=1):
        prove_in_parts(prover, iter(steps), InProcess(2), lambda: None, least=300)
    assert prover.proof == certificate.proof
    claim = replace(certificate, proof=prover.proof)
    assert prover.finish(claim) == certificates.check(MODEL, certificate)
    first = next(k for k, step in enumerate(steps) if isinstance(step, Leaf))
    for k in first, len(steps) - 1:
        broken = [*steps[:k], Leaf(0, {}, {}), *steps[k + 1 :]]
        with pytest.raises(Flaw):
            prove_in_parts(Prover(MODEL), iter(broken), InProcess(2), lambda: None, least=300)
