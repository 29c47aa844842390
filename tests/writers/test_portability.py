"""A file that we write means the same to each real solver, or a warning names that solver."""

import shutil

import pytest

import exactlp
from exactlp import ModelBuilder
from tests.writers.peer import PEERS
from tests.writers.test_writing import AWKWARD

BOUNDS = [(0, None), (None, -2), (None, 0), (None, 3), (-3, -2), (-3, 0), (0, 0), (None, None)]
BOUNDS += [(2, None), (-2, None), (0, 1), (0, 5)]
SIDES = [(1, 4), (-4, -1), (-1, 4), (-4, 1), (2, 2), (0, 3), (-3, 0), (0, 0)]


def pushed(bounds=((0, 9),), sides=(), names=("x",), *, integer=False, sense=1, constant=0):
    """Each kind of bound and of row, on a column that is pushed up and one pushed down."""
    lp, costs = ModelBuilder("a model"), {}
    kinds = [(b, (-50.5, 50.5)) for b in bounds] + [((None, None), s) for s in sides]
    for k, (column, row) in enumerate(kinds * 2):
        name = names[k] if k < len(names) else "abcdefghijklmno"[: k % 15] + f"_{k}"
        lp.variable(name, *column, integer=integer)
        lp.row(name, {name: 1}, *row)
        costs[name] = k + 1 if k < len(kinds) else -k
    (lp.minimize if sense == 1 else lp.maximize)(costs, constant=constant)
    return lp.build()


ORDINARY = {
    "continuous": pushed(BOUNDS, SIDES),
    "integer": pushed(BOUNDS, SIDES, integer=True),
    "small floats": pushed([(1.2345678901234567e-10, 5)]),
    "names": pushed([(1, 8)] * len(AWKWARD), names=AWKWARD, integer=True),
}
DISPUTED = {
    "maximum": pushed(sense=-1),
    "constant": pushed(constant=7),
    "free row": exactlp.parse("min x \n st \n r: x + y >= -inf \n x - y >= 1.5"),
    "crossed": pushed([(0, -2)], integer=True),
    "long number": pushed([("0." + "123" * 10, 5)]),
}


def found_by(solver, model, path):
    """Whether the solver finds the optimum, and the warnings."""
    program, optimum_of = PEERS[solver]
    if not shutil.which(program) or (solver, path.suffix) == ("lp_solve", ".lp"):
        pytest.skip(f"{program} is not on PATH, or has an LP format of its own")
    warnings, truth = exactlp.write(model, path, portable=True), exactlp.solve(model).objective
    expected = None if truth is None else pytest.approx(float(truth))
    return optimum_of(path) == expected, " ".join(warnings)


@pytest.mark.parametrize("solver", PEERS)
@pytest.mark.parametrize("form", ["mps", "lp"])
def test_each_solver_finds_the_optimum_or_is_named(solver, form, tmp_path):
    for name, model in ORDINARY.items():
        agrees, warnings = found_by(solver, model, tmp_path / f"m.{form}")
        assert agrees and solver not in warnings, name
    for name, model in DISPUTED.items():
        agrees, warnings = found_by(solver, model, tmp_path / f"m.{form}")
        assert agrees or solver in warnings, name


@pytest.mark.parametrize(("form", "name"), [("mps", "$x"), ("mps", "x" * 160), ("lp", "é")])
def test_a_name_that_only_we_can_read(form, name, tmp_path):
    model = pushed(names=[name])
    assert "cannot read the name" in " ".join(exactlp.write(model, tmp_path / f"m.{form}"))


@pytest.mark.parametrize(("bound", "warned"), [("LO B x 0", 1), ("MI B x", 1), ("PL B x", 0)])
def test_the_reader_warns_where_glpk_keeps_the_upper_bound_1(bound, warned):
    marked = " M 'MARKER' 'INTORG'\n x obj -1\n M 'MARKER' 'INTEND'"
    model = exactlp.parse(f"NAME\nROWS\n N obj\nCOLUMNS\n{marked}\nBOUNDS\n {bound}\nENDATA")
    assert (model.upper, sum("GLPK reads 1" in w for w in model.warnings)) == ((None,), warned)
