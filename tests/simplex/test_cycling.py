"""The ε rule is real: it makes strict progress where naive ties go round in a circle."""

from itertools import pairwise

import pytest

import exactlp
from exactlp.problem import Problem
from exactlp.simplex import Simplex
from exactlp.simplex.perturbation import Perturbation
from tests.generated import cone, planted
from tests.shared_data import SHARED, each_row

# Marshall and Suurballe's example.
CYCLING = """min -0.4 a - 0.4 b + 1.8 c
st
 r1: 0.6 a - 6.4 b + 4.8 c <= 0
 r2: 0.2 a - 1.8 b + 0.6 c <= 0
 r3: 0.4 a - 1.6 b + 0.2 c <= 0
 r4: b <= 1
"""


class RepeatedError(Exception):
    pass


def run_until_a_basis_repeats(model, rule):
    seen = set()

    def observer(engine, step):
        state = tuple(engine.vertex.places)
        if step.leaving is not None and state in seen:
            raise RepeatedError
        seen.add(state)

    return Simplex(Problem.of(model), rule=rule, observer=observer).run()


def assert_strict_progress(model, rule):
    """Returns the number of pivots that left the constant of the objective where it was."""
    runs = []

    def observer(engine, step):
        if step.entering is None:
            runs.append([])
        if step.entering is None or step.leaving is not None:
            runs[-1].append(engine.perturbation.objective())
            assert_lexicographically_feasible(engine)

    Simplex(Problem.of(model), rule=rule, observer=observer).run()
    steps = [pair for run in runs for pair in pairwise(run)]
    assert all(after < before for before, after in steps)
    return sum(before[0] == after[0] for before, after in steps)


def assert_lexicographically_feasible(engine):
    vertex, perturbation = engine.vertex, engine.perturbation
    if vertex.is_large or (vertex.upper[vertex.auxiliary] and not vertex.values[vertex.auxiliary]):
        return
    anchors = perturbation.anchors()
    for k in vertex.factors.rows:
        own = [int(k == anchor) for anchor in anchors]
        if vertex.lower[k] is not None:
            assert perturbation.value(k) > (vertex.lower[k], *(-e for e in own))
        if vertex.upper[k] is not None and k != vertex.auxiliary:
            assert perturbation.value(k) < (vertex.upper[k], *own)


def test_naive_ties_cycle_and_both_guards_do_not():
    model = exactlp.parse(CYCLING)
    with pytest.raises(RepeatedError):
        run_until_a_basis_repeats(model, "naive")
    for rule in ("lexicographic", "dantzig", "bland"):
        assert run_until_a_basis_repeats(model, rule).status == "optimal"
    assert assert_strict_progress(model, "dantzig") > 0


@each_row("cases/expected.tsv", lambda row: row["file"].startswith("cycling"))
def test_the_classic_examples(row):
    model = exactlp.read(SHARED / "cases" / row["file"])
    assert assert_strict_progress(model, "lexicographic") > 0
    if "kuhn" not in row["file"]:  # that one cycles only if ties go to the topmost row
        with pytest.raises(RepeatedError):
            run_until_a_basis_repeats(model, "naive")


@pytest.mark.parametrize(("rows", "columns", "seeds"), [(5, 6, 60), (14, 12, 15), (60, 50, 3)])
def test_the_perturbed_objective_falls_at_every_pivot(rows, columns, seeds):
    models = [cone(seed, rows, columns) for seed in range(seeds)]
    models += [planted(seed, rows, columns, degenerate=0.6)[0] for seed in range(seeds)]
    assert sum(assert_strict_progress(model, "lexicographic") for model in models) > seeds


def test_later_symbols_settle_the_ties_that_the_first_leaves(monkeypatch):
    monkeypatch.setattr(Perturbation, "weight", lambda self, k: 0)
    assert assert_strict_progress(cone(1, 60, 50), "lexicographic") > 10
