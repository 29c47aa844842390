"""A bound that is computed in floats is never better than the one that the checker finds."""

import random
from math import inf

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

from certificates.integer.tree import Tree
from certificates.rational import Rational
from exactlp.mip.proof.writing import ProofWriter
from exactlp.mip.relaxation.dual_store import DualStore
from exactlp.mip.relaxation.matrix import FloatMatrix
from exactlp.mip.tree import TreeNode
from tests import integer_models as models
from tests.mip.parts import program_of


@given(st.integers(0, 2**32), st.sampled_from([1e-12, 1.0, 1e9]))
def test_a_safe_bound_is_true_and_nearly_sharp(seed, size):
    rng = random.Random(seed)
    program = program_of(model := models.small(rng))
    matrix = FloatMatrix(program)
    lower = matrix.sides(program.lower + [row.lower for row in program.rows], -1)
    upper = matrix.sides(program.upper + [row.upper for row in program.rows], 1)
    y = np.array([rng.uniform(-size, size) for _ in program.rows])
    found = matrix.evaluate(y, 1, lower, upper)
    assume(found.bound > -inf)
    reason = DualStore(matrix).put(found, 1).unpacked(program)
    leaf = ProofWriter(program, TreeNode(inf, None))._bounding(reason, -inf, {})
    tree = Tree(model)
    tree.feed(leaf)
    unit = Rational(2) ** matrix.cost_exponent
    claimed = program.objective.in_model(Rational(found.bound) * unit)
    assert 0 <= model.sign * (tree.bound - claimed) <= 1e-6 * (1 + size) * unit
