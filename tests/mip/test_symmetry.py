"""Finding symmetries and dominated columns, and all that meets a proof which uses them."""

import random
from dataclasses import replace
from itertools import combinations, permutations
from unittest import mock

import pytest

import exactlp
from certificates import InputError, check, parse
from certificates.integer import Symmetry
from certificates.integer.tree import Flaw, Tree
from certificates.rational import Rational
from exactlp.explanation.integer import integer_subsystems
from exactlp.mip import search
from exactlp.mip.parameters import Parameters
from exactlp.mip.symmetry.graph import ModelGraph
from exactlp.watch import Watch
from exactlp.writers.proofs import save_proof
from tests import symmetric_models as models
from tests.integer_proofs import reference_bound

#: No cuts and no exact simplex first, so that small models grow a tree.
BARE = Parameters(small_size=0, cutting_work=0, off=frozenset({"probing", "parity"}))


def orbits(model, marks=None, work=1e9):
    graph = ModelGraph(model, [], mock.Mock(work=0.0))
    found = graph.orbits(marks or {}, work)
    for to in found.generators:
        Tree(model).feed(Symmetry(to))
    return found


def sizes(found):
    return sorted(filter(None, found.sizes))


def is_symmetry(model, to):
    try:
        Tree(model).feed(Symmetry(dict(enumerate(to))))
    except Flaw:
        return False
    return True


def test_the_orbits_are_those_of_all_permutations():
    for seed in range(60):
        model = models.small_model(random.Random(seed), nearly=seed % 2)
        n, found = len(model.columns), orbits(model)
        group = [to for to in permutations(range(n)) if is_symmetry(model, to)]
        for j in model.integers:
            assert found.first[j] == min(to[j] for to in group), seed


def test_marks_are_kept():
    model = models.ramsey(6, 3, 3)
    one, other = model.column_index["x_0_1"], model.column_index["x_2_3"]
    assert sizes(orbits(model)) == [15]
    assert sizes(orbits(model, {one: 1})) == [1, 6, 8]
    assert sizes(orbits(model, {one: 1, other: 1})) == [1, 2, 4, 8]
    assert sizes(orbits(model, {one: 1, other: 2})) == [1, 1, 1, 4, 4, 4]
    assert sizes(orbits(model, work=-1)) == [1] * 15


def test_columns_that_refinement_cannot_tell_apart_need_not_be_symmetric():
    edges = [*combinations("abc", 2), *zip("defg", "efgd", strict=True)]  # a triangle and a square
    rows = "\n".join(f"{u} + {v} >= 1" for u, v in edges)
    model = parse(f"min {' + '.join('abcdefg')}\nst\n{rows}\nbinary a b c d e f g")
    assert sizes(orbits(model)) == [3, 4]


def sweep(seeds):
    uses = {"mirror": 0, "dominated": 0}
    for seed in seeds:
        model = models.small_model(rng := random.Random(seed), nearly=seed % 3 == 0)
        if seed % 2:
            model = models.cyclic_model(rng, nearly=seed % 3 == 0)
        result = search(model, Watch(), parameters=BARE)
        assert result.objective == models.optimum_of(model), seed
        assert reference_bound(model, result.certificate.proof) == result.objective
        uses = {kind: n + bool(result.certificate.proof.count(kind)) for kind, n in uses.items()}
    return uses


def test_the_search_agrees_with_enumeration():
    assert min(sweep(range(30)).values()) > 0


@pytest.mark.long
def test_the_search_agrees_with_enumeration_on_many_models():
    assert min(sweep(range(30, 3000)).values()) > 50


@pytest.mark.parametrize(
    ("model", "optimum"),
    [
        (models.ramsey(6, 3, 3), None),
        (models.covering(7, 4, 2), 5),
        (models.colouring(models.mycielski(1), 4), 3),
        (models.machines([7, 7, 6, 6, 5, 5, 4], 3), 14),
    ],
)
def test_symmetry_saves_nodes(model, optimum):
    result = search(model, Watch(), parameters=BARE)
    plain = search(model, Watch(), parameters=BARE.keeping_all_points())
    assert result.objective == plain.objective == optimum
    assert result.certificate.proof.count("mirror") and result.nodes < plain.nodes
    assert not plain.certificate.proof.count("symmetry", "mirror", "dominated")


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("min x + y\nst 2 x - y >= 1\ngeneral x y", 1),
        ("max x - y\nst x - 2 y <= 9\n y + z >= 1\nbounds x <= 2.5\n z <= 1\ngeneral x y z", 3),
        ("min 2 x + 3 y\nst 2 x + 2 y >= 3\ngeneral x y", 1),
        ("min 2 x + 3 y\nst 2 x + 2 y >= 3\ngeneral x", 0),
        ("min x + 2 y + z\nst x + y + z = 1\n 2 x + 2 y - 3 z >= 0\nbinary x y z", 2),
        ("min x + 2 y\nst x + y >= 1\nbinary x y", 0),
    ],
)
def test_dominated_columns_are_fixed(text, fixed):
    result = search(model := parse(text), Watch())
    plain = search(model, Watch(), parameters=Parameters().keeping_all_points())
    assert result.objective == plain.objective and result.parts["dominated"].gain == fixed


@pytest.fixture(scope="module")
def result():
    found = search(models.covering(7, 4, 2), Watch(), parameters=BARE)
    assert found.certificate.proof.count("mirror")
    return found


def test_a_proof_does_not_fit_a_nearly_symmetric_model(result):
    model = result.model
    cheaper = replace(model, costs=(*model.costs[:-1], Rational(1, 2)))
    verdict = check(cheaper, result.certificate)
    assert "proof" in verdict.failed and "differs from its image" in str(verdict)


def test_vipr_gets_another_proof_and_says_so(result, workdir):
    result.save("proof.vipr")
    text = (workdir / "proof.vipr").read_text()
    assert "a second search without them" in text and "RTP range 5 5" in text


def test_a_second_search_that_runs_out_of_time_leaves_a_weaker_file(result, workdir):
    def stopped(*given, **options):
        return search(*given, **options | {"enough": lambda _, bound: bound is not None})

    with mock.patch("exactlp.mip.plain.search", stopped):
        (warning,) = save_proof(result.model, result.certificate, "proof.vipr", time_limit=9)
    assert "weaker bound" in warning and "RTP range 0 5" in (workdir / "proof.vipr").read_text()
    with pytest.raises(InputError, match="proved nothing in time"):
        save_proof(result.model, result.certificate, "other.vipr", time_limit=0)
    assert not (workdir / "other.vipr").exists()


def test_a_report_says_what_symmetry_left_out(result):
    text = exactlp.report(result).markdown()
    assert "By symmetry." in text and "mirror images of the first" in text
    assert "Without loss of generality." not in text


def test_a_subsystem_keeps_the_rows_that_only_a_mirror_needs():
    model = models.ramsey(6, 3, 3)
    proof = search(model, Watch(), parameters=BARE).certificate
    first = next(integer_subsystems(model, proof, Watch()))
    assert proof.proof.count("mirror") and check(first.model, first.certificate).valid


def lopsided(row, costs):
    """R(3, 3) ≤ 6, which is symmetric but for a further row and the costs."""
    text = exactlp.writers.to_text(models.ramsey(6, 3, 3), format="lp")
    return parse(f"min {costs}\nst\n extra: {row}\n" + text.partition("Subject To")[2])


def test_the_proof_for_a_subsystem_holds_for_the_whole_model():
    model = lopsided("x_0_1 + 2 x_0_2 + w <= 9", "0 w")
    proof = search(model, Watch(), parameters=BARE).certificate
    found = [*integer_subsystems(model, proof, Watch())]
    assert "extra" not in found[-1].rows
    assert all(check(model, subsystem.certificate).valid for subsystem in found)


def test_a_search_that_has_dropped_the_costs_proves_nothing_that_depends_on_that():
    model = lopsided("w >= 0", "x_0_1 + 2 x_0_2 + 3 x_1_3 + 4 x_2_4 - w")
    assert search(model, Watch(), parameters=BARE).status == "infeasible"
