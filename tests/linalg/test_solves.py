import random
from fractions import Fraction

import pytest
from gmpy2 import mpq

from exactlp.linalg import approximate, lifting, residuals
from exactlp.linalg.approximate import float_solvers
from exactlp.linalg.lu import Factors
from exactlp.linalg.modular import matching
from exactlp.linalg.reconstruction import Convergents, numerators
from exactlp.linalg.square import SingularError, SquareMatrix
from exactlp.linalg.whole import WholeSystem


def idle():
    pass


def matrix(rng, order, entry, fill=4):
    """Columns of a sparse matrix with a full diagonal, under scattered labels."""
    return {
        3 * j + 1: {i: entry(rng) for i in {j, *rng.sample(range(order), min(fill, order))}}
        for j in range(order)
    }


def decimal(rng):
    return mpq(rng.choice([-1, 1]) * rng.randint(1, 9999), 10 ** rng.randint(0, 3))


def long(rng):
    return mpq(Fraction(rng.uniform(-1, 1))) / 3**20


def mixed(rng):
    return long(rng) if rng.random() < 0.05 else decimal(rng)


def times(columns, x):
    totals = {}
    for j, value in x.items():
        for i, entry in columns[j].items():
            totals[i] = totals.get(i, 0) + entry * value
    return {i: total for i, total in totals.items() if total}


def times_transposed(columns, y):
    totals = {j: sum(a * y.get(i, 0) for i, a in column.items()) for j, column in columns.items()}
    return {j: total for j, total in totals.items() if total}


@pytest.mark.parametrize("seed", range(5))
def test_updated_factors_keep_solving(seed):
    rng = random.Random(seed)
    columns = matrix(rng, 25, decimal, fill=2)
    factors = Factors(columns, idle)
    for entering in range(1000, 1040):
        new = {i: decimal(rng) for i in rng.sample(range(25), 3)}
        spike = factors.spike(new)
        x = factors.finish(spike)
        assert times(columns, x) == new
        leaving = rng.choice(list(x))
        factors.replace(leaving, entering, spike)
        del columns[leaving]
        columns[entering] = new
        costs = {j: decimal(rng) for j in rng.sample(list(columns), 4)}
        assert times_transposed(columns, factors.solve_transposed(costs)) == costs


def test_dependent_columns_get_no_pivot():
    one = mpq(1)
    columns = {0: {0: one, 1: 2 * one}, 1: {0: 3 * one, 1: 6 * one}, 2: {}, 3: {2: one}}
    kept = Factors(columns, idle).rows
    assert len(kept) == 2
    assert 3 in kept


@pytest.mark.parametrize("entry", [decimal, long, mixed])
@pytest.mark.parametrize("order", [1, 12, 70])
@pytest.mark.parametrize(
    "size", [1, mpq(7**900, 11**50), mpq(1, 7**900)], ids=["1", "big", "small"]
)
def test_square_systems(entry, order, size):
    rng = random.Random(order)
    columns = matrix(rng, order, entry)
    square = SquareMatrix(columns, idle)
    right = {i: entry(rng) * size for i in range(order)}
    scale, x = square.solve(right)
    assert times(columns, x) == {i: value * scale for i, value in right.items()}
    costs = {j: entry(rng) * size for j in columns}
    scale, y = square.solve_transposed(costs)
    assert times_transposed(columns, y) == {j: value * scale for j, value in costs.items()}


@pytest.mark.parametrize("entry", [decimal, long, mixed])
@pytest.mark.parametrize("dense_up_to", [0, 800])
@pytest.mark.parametrize("whole", [False, True])
def test_lifting_needs_no_fallback_on_a_fair_matrix(entry, dense_up_to, whole):
    rng = random.Random(5)
    rows = list(matrix(rng, 60, entry).values())
    right = [sum(row.values()) if whole else entry(rng) * 5**300 for row in rows]
    common, x = lifting.lift(WholeSystem(rows, right), float_solvers(rows, dense_up_to)[0], idle)
    assert [sum(a * x[j] for j, a in row.items()) / common for row in rows] == right


@pytest.mark.parametrize("fill", [4, 60], ids=["sparse", "dense"])
def test_residuals_in_limbs_follow_those_in_long_integers(fill):
    rng = random.Random(3)
    rows = list(matrix(rng, 60, long, fill).values())
    system, solver = WholeSystem(rows, [mpq(1)] * 60), float_solvers(rows)[0]
    expansion = lifting._Expansion(system, solver, narrow=False)
    expansion.step()
    wide, bits = expansion.wide, max(system.norm_bits)
    limbs = residuals.LimbRows(system, list(range(60)), list(wide.residuals), bits)
    for _ in range(20):
        gain = expansion.step()
        limbs.subtract(expansion.digits[-1], gain)
        joined = sum(limb.astype(object) << 23 * k for k, limb in enumerate(limbs.residuals))
        assert list(joined) == list(wide.residuals)


@pytest.mark.parametrize("bits", [5, 300, 9000])
def test_a_denominator_shows_once_the_approximation_is_twice_as_long(bits):
    rng, convergents = random.Random(bits), Convergents()
    value = mpq(rng.getrandbits(bits + 9), rng.getrandbits(bits) + 2**bits)
    found = [
        convergents.denominator(int(value * 2**precision) + rng.randint(-99, 99), precision)
        for precision in (bits // 2 + 1, bits, 3 * bits // 2, 2 * bits + 200)
    ]
    assert found == [None, None, None, value.denominator]


def test_entries_that_each_bring_a_factor_end_over_one_denominator():
    values = [mpq(k + 1, 7**k * (11 if k == 5 else 1)) for k in range(30)] + [mpq(2)]
    common, found = numerators([int(value * 2**900) for value in values], 900, 1)
    assert common == 11 * 7**29
    assert [mpq(numerator, common) for numerator in found] == values


def test_an_estimate_has_the_bits_that_were_asked_for():
    rng = random.Random(8)
    columns = matrix(rng, 70, long)
    square, right = SquareMatrix(columns, idle), {i: long(rng) for i in range(70)}
    (rough_scale, rough), (scale, x) = square.solve(right, 200), square.solve(right)
    error = max(abs(rough[j] / rough_scale - x[j] / scale) for j in x)
    assert 0 < error < max(map(abs, x.values())) / scale / 2**190


@pytest.mark.parametrize("fill", [1, 30], ids=["sparse", "dense"])
def test_a_matching_leaves_out_just_the_dependent_columns(fill):
    columns = matrix(random.Random(4), 30, decimal, fill)
    columns[1000] = times(columns, {1: mpq(1, 3), 4: mpq(2)})
    del columns[7]
    kept = matching(columns, idle)
    rows = set(kept.values())
    square = {j: {i: a for i, a in columns[j].items() if i in rows} for j in kept}
    assert len(Factors(square, idle).rows) == len(kept) == 29


def test_lifting_gives_up_on_a_hilbert_matrix_and_flint_takes_over():
    rows = [{j: mpq(1, i + j + 1) for j in range(30)} for i in range(30)]
    assert lifting.lift(WholeSystem(rows, [mpq(1)] * 30), float_solvers(rows)[0], idle) is None
    scale, x = SquareMatrix(dict(enumerate(rows)), idle).solve(dict.fromkeys(range(30), mpq(1)))
    assert sum(x.values()) / scale == 30**2  # the entries of its inverse add up to n²


def test_independent_blocks_with_their_own_denominators():
    rng = random.Random(2)
    columns = {
        j + 1000 * block: {i + 1000 * block: a for i, a in column.items()}
        for block, order in enumerate([40, 3, 35])
        for j, column in matrix(rng, order, decimal).items()
    }
    right = {i: decimal(rng) for column in columns.values() for i in column}
    scale, x = SquareMatrix(columns, idle).solve(right)
    assert times(columns, x) == {i: value * scale for i, value in right.items()}


@pytest.mark.parametrize(
    "columns",
    [
        {0: {0: 1}, 1: {0: 1}},
        {0: {0: 1}, 1: {0: 1}, 2: {1: 1, 2: 1}},
        {0: {0: 1, 1: 2}, 1: {0: 2, 1: 4}},
    ],
)
def test_singular_matrices_are_reported(columns):
    exact = {j: {i: mpq(a) for i, a in column.items()} for j, column in columns.items()}
    with pytest.raises(SingularError):
        SquareMatrix(exact, idle).solve({0: mpq(1)})


@pytest.mark.parametrize(("fair", "inverses"), [(True, 0), (False, 1)])
def test_with_scipy_loaded_only_a_doubtful_matrix_gets_a_dense_inverse(monkeypatch, fair, inverses):
    import scipy.sparse.linalg  # noqa: F401

    rows = list(matrix(random.Random(5), 150, decimal).values())
    if not fair:
        rows[0] = rows[1] | {j: rows[1].get(j, 0) + a / 10**12 for j, a in rows[0].items()}
    calls, dense = [], approximate.np.linalg.inv
    monkeypatch.setattr("numpy.linalg.inv", lambda m: calls.append(m) or dense(m))
    solver, _ = float_solvers(rows)
    assert len(calls) == inverses
    common, x = lifting.lift(WholeSystem(rows, [mpq(1)] * 150), solver, idle)
    assert all(sum(a * x[j] for j, a in row.items()) == common for row in rows)
