"""The library inside other people's programs: re-solving, pickling, threads and side effects."""

import copy
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp import ModelBuilder, check, parse, solve
from tests.oracle import NUMBERS, sides, small_models, truth


def packing(size, seed=0):
    """A dense model. At the size 60 it is HiGHS that solves it."""
    rng, lp = random.Random(seed), ModelBuilder()
    names = [f"x{j}" for j in range(size)]
    for name in names:
        lp.variable(name, cost=rng.randint(50, 99))
    for i in range(size):
        lp.row(f"r{i}", {name: rng.randint(1, 99) for name in names}, upper=rng.randint(900, 999))
    lp.maximize()
    return lp


@given(small_models(), st.data(), st.sampled_from(["auto", "lexicographic", "bland"]))
def test_any_change_is_solved_rightly_from_any_result(model, data, method):
    first, lp = solve(model), ModelBuilder.of(model)
    column = data.draw(st.sampled_from(model.column_names))
    change = data.draw(st.sampled_from(["cost", "bounds", "row", "sides", "entry"]))
    if change == "cost":
        lp.set_cost(column, data.draw(NUMBERS))
    elif change == "bounds":
        lp.set_bounds(column, *data.draw(sides()))
    elif change == "row" or not model.row_names:
        terms = {name: data.draw(NUMBERS) for name in model.column_names}
        lp.row("new", terms, *data.draw(sides()))
    elif change == "sides":
        lp.set_sides(model.row_names[-1], *data.draw(sides()))
    else:
        lp.set_entry(model.row_names[0], column, data.draw(NUMBERS))
    second = solve(lp.build(), basis=first, method=method)
    assert (second.status, second.objective) == truth(lp.build())


@pytest.mark.parametrize(("size", "method"), [(25, "lexicographic"), (25, "auto"), (60, "auto")])
@pytest.mark.parametrize("change", ["none", "side", "cost", "row", "column"])
def test_the_earlier_basis_saves_pivots(size, method, change):
    lp = packing(size)
    first = solve(lp.build(), method=method)
    row = max(first.dual, key=first.dual.get)
    column = max(first.primal, key=first.primal.get)
    if change == "side":
        lp.set_sides(row, upper=first.activities[row] - 5)
    elif change == "cost":
        lp.set_cost(column, lp.build().costs[int(column[1:])] - 2)
    elif change == "row":
        lp.add(lp[column] <= first.primal[column] * 19 / 20)
    elif change == "column":
        lp.variable("new", upper="1/100", cost=1)
    warm, cold = solve(lp.build(), basis=first, method=method), solve(lp.build(), method=method)
    assert warm.objective == cold.objective
    assert (warm.objective == first.objective) == (change == "none")
    assert warm.pivots <= (0 if change == "none" else cold.pivots // 2)


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
@pytest.mark.parametrize(
    "text",
    [
        "max x + y \n st \n 2 x + 3 y <= 5e5000",
        "max x \n st \n x - y <= 1",
        "min x \n st \n x <= -1",
        "min x \n bounds \n 2 <= x <= 1",
    ],
)
def test_models_and_results_pickle(text, protocol):
    result = solve(parse(text))
    keys = "status objective primal dual farkas ray basis certificate verdict model".split()  # noqa: SIM905
    for _ in "before and", "after the cached properties are read":
        twin = pickle.loads(pickle.dumps(result, protocol))
        assert [getattr(twin, key) for key in keys] == [getattr(result, key) for key in keys]
        assert check(twin.model, twin.certificate).valid
        assert solve(twin.model, basis=twin).status == result.status


def test_everything_else_that_a_user_holds_pickles():
    x = sympy.Symbol("x")
    large = solve(packing(60).build())
    assert large.effort.floating
    held = [
        large,
        solve(large.model, time_limit=0),
        exactlp.linprog([-1], [[3]], [1]),
        exactlp.maximize(x, [3 * x <= 1]),
        exactlp.prove(x <= 1, [3 * x <= 1]),
        exactlp.InputError("cause", "file.lp", 3),
    ]
    for thing in held:
        assert repr(pickle.loads(pickle.dumps(thing))) == repr(copy.deepcopy(thing)) == repr(thing)
    assert pickle.loads(pickle.dumps(packing(3))).build() == packing(3).build()


def test_threads_get_the_answers_of_a_single_one():
    models = [packing(size, seed).build() for size in (8, 60) for seed in range(3)]
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(solve, models * 3))
    alone = [solve(model) for model in models]
    assert any(result.effort.floating for result in alone)
    assert [result.certificate for result in together] == [r.certificate for r in alone] * 3


FIRST_USE_IN_THREADS = """
import sys, threading
from concurrent.futures import ThreadPoolExecutor
import exactlp
sys.setswitchinterval(1e-5)
start = threading.Barrier(6)

def work(k):
    start.wait()
    if k % 2:
        return exactlp.linprog([-1], [[3]], [k]).fun
    return exactlp.solve(exactlp.parse(f"min -x \\n st \\n 3 x <= {k}")).objective

with ThreadPoolExecutor(6) as pool:
    print(*pool.map(work, range(6)))
"""


def test_the_lazy_imports_are_safe_in_threads(python):
    done = python("-c", FIRST_USE_IN_THREADS)
    assert (done.stdout, done.stderr) == ("0 -1/3 -2/3 -1 -4/3 -5/3\n", "")


SIDE_EFFECTS = """
import decimal, gc, locale, logging, os, random, signal, sys, threading, warnings
import gmpy2, highspy, mpmath, numpy as np, scipy.sparse.linalg, sympy

def settings():
    return [
        sys.get_int_max_str_digits(), sys.getrecursionlimit(), sys.getswitchinterval(),
        sys.stdout, sys.stderr, sys.excepthook, list(sys.path), gc.isenabled(), gc.get_threshold(),
        gc.get_freeze_count(), dict(os.environ), os.getcwd(), os.listdir(), list(warnings.filters),
        locale.setlocale(locale.LC_ALL), logging.root.level, list(logging.root.handlers),
        [signal.getsignal(s) for s in (signal.SIGINT, signal.SIGTERM)], threading.active_count(),
        random.getstate(), np.random.get_state()[1].tolist(), np.geterr(), np.get_printoptions(),
        repr(decimal.getcontext()), gmpy2.get_context().precision, mpmath.mp.prec,
    ]

before = settings()
import exactlp
rng = np.random.default_rng(0)
A = rng.random((60, 60))
for sign, scale, status in ((1, 1, 0), (1, 1e300, 0), (-1, 1, 3)):
    result = exactlp.linprog(-A[0], sign * scale * A, A[1], options={"disp": True})
    assert result.status == status and (result.nit or status)
assert exactlp.linprog(A[0], A, -A[1]).status == 2
long = exactlp.solve(exactlp.parse("max x \\n st \\n 1e-9000 x <= 1"))
assert len(long.certificate.dumps()) > 9000
x = sympy.Symbol("x")
assert exactlp.prove(x <= sympy.Float("0.1", 50), [x <= 0])
changed = [(old, new) for old, new in zip(before, settings()) if old != new]
assert not changed, changed
"""


def test_the_library_prints_nothing_and_changes_no_setting(python):
    done = python("-c", SIDE_EFFECTS)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
