import re

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import And, Eq, Matrix, Ne, Or, Rational, Symbol, oo, sqrt, symbols

from exactlp import InputError, check, maximize, minimize, prove
from exactlp.libraries.sympy.translation import to_sympy
from tests.oracle import small_models, truth

x, y = symbols("x y")
p, q = symbols("p q", positive=True)
u, v = Symbol("u", nonnegative=True), Symbol("v", nonpositive=True)


def in_sympy(model):
    """The objective and the constraints, with bounds at 0 stated as assumptions."""
    columns = [
        Symbol(name, nonnegative=lower == 0 or None, nonpositive=upper == 0 or None)
        for name, lower, upper in zip(model.column_names, model.lower, model.upper, strict=True)
    ]

    def linear(entries):
        return sympy.Add(*(to_sympy(entry) * columns[j] for j, entry in entries))

    lines = [*columns, *(linear(row.items()) for row in model.rows)]
    sides = model.lower + model.row_lower, model.upper + model.row_upper
    constraints = []
    for line, lower, upper in zip(lines, *sides, strict=True):
        if lower is not None:
            constraints.append((Eq if lower == upper else sympy.Ge)(line, to_sympy(lower)))
        if upper is not None and lower != upper:
            constraints.append(line <= to_sympy(upper))
    return linear(enumerate(model.costs)) + to_sympy(model.constant), constraints


def margin(relation):
    if relation in (sympy.true, sympy.false):
        return 0 if relation else -1
    return relation.lhs - relation.rhs if isinstance(relation, Eq) else relation.gts - relation.lts


def is_strict(relation):
    return isinstance(relation, sympy.Lt | sympy.Gt)


def confirm(proof, claim, givens):
    """SymPy's own algebra judges the derivation or the counterexample."""
    if not proof:
        point = proof.counterexample
        assert all(given.subs(point) for given in givens) and not claim.subs(point)
        assert all(sympy.check_assumptions(value, symbol) for symbol, value in point.items())
        return
    total = sum(m * margin(given) for given, m in proof.multipliers.items()) + proof.slack
    assert sympy.expand(total - (0 if proof.vacuous else margin(claim))) == 0
    strictly = proof.slack > 0 or any(m and is_strict(g) for g, m in proof.multipliers.items())
    assert proof.slack >= 0 and (strictly or not (proof.vacuous or is_strict(claim)))
    for relation, multiplier in proof.multipliers.items():
        assert multiplier >= 0 or isinstance(relation, Eq)
        assert relation in givens or margin(relation).is_nonnegative


@given(small_models())
def test_the_answer_is_that_of_vertex_enumeration(model):
    objective, constraints = in_sympy(model)
    result = (minimize if model.sense == "min" else maximize)(objective, constraints)
    status, optimum = truth(model)
    assert result.status == status and check(result.model, result.certificate).valid
    if status != "infeasible":
        assert all(constraint.subs(result.primal) for constraint in constraints)
    if status == "optimal":
        assert result.objective == to_sympy(optimum) == objective.subs(result.primal)


@given(small_models(), st.integers(-9, 9), st.booleans())
def test_every_proof_and_counterexample_is_right(model, level, at_most):
    expression, givens = in_sympy(model)
    claim = expression <= level if at_most else expression >= level
    confirm(prove(claim, givens), claim, givens)


def relations(variables, kinds=("<", "<=", "<", "==")):
    """Their numbers are so small that sides often meet, which is where strictness decides."""
    entries = st.lists(st.integers(-2, 2), min_size=2, max_size=2).filter(any)
    sums = entries.map(lambda a: a[0] * variables[0] + a[1] * variables[1])
    return st.builds(sympy.Rel, sums, st.integers(-1, 1), st.sampled_from(kinds))


@pytest.mark.parametrize("variables", [(x, y), (x, p)])
@given(data=st.data())
def test_strict_inequalities_are_decided(variables, data):
    givens = data.draw(st.lists(relations(variables), max_size=3))
    near = [sympy.Rel(*g.args, kind) for g in givens if g.args for kind in ("<", ">=")]
    claim = data.draw(st.one_of(relations(variables, ("<", "<=")), *map(st.just, near)))
    proof = prove(claim, givens)
    confirm(proof, claim, givens)
    assert check(proof).valid


@settings(max_examples=40)
@given(data=st.data())
def test_claims_about_integers_are_decided_as_by_enumeration(data):
    i, j = whole = symbols("i j", integer=True)
    givens = [i >= -1, i < 2, j > -2, j <= 1, *data.draw(st.lists(relations(whole), max_size=2))]
    claim = data.draw(relations(whole, ("<", "<=")))
    points = [{i: sympy.S(a), j: sympy.S(b)} for a in (-1, 0, 1) for b in (-1, 0, 1)]
    wrong = [a for a in points if all(g.xreplace(a) for g in givens) and not claim.xreplace(a)]
    proof = prove(claim, givens)
    assert proof.counterexample in (wrong or [None]) and check(proof).valid


def test_an_interval_restricts_only_at_its_finite_end():
    positive = sympy.Interval.open(0, oo).as_relational(x)
    assert prove(x > 0, positive) and prove(x < oo) and not prove(x >= 1, positive)
    assert minimize(x, sympy.Interval(2, oo).as_relational(x)).objective == 2


def test_a_proof_that_ran_out_of_time_is_not_true():
    proof = prove(x < 51, [x <= 50], time_limit=0)
    assert not proof and not proof.decided and proof.counterexample is None


def test_answers_are_sympys_rationals_by_symbol_and_constraint():
    wood, glue = 3 * x + y <= 1, x + 7 * y / 2 <= Rational(1, 2)
    result = maximize(x + y + 1, [wood, glue])
    assert result.primal == {x: Rational(6, 19), y: Rational(1, 19)}
    assert result.dual == {wood: Rational(5, 19), glue: Rational(4, 19)}
    assert result.objective == Rational(26, 19)
    assert all(isinstance(value, Rational) for value in (result.objective, result[x]))


def test_symbols_come_in_natural_order():
    many = symbols("x:12", nonnegative=True)
    assert tuple(minimize(sum(many)).primal) == many


def test_symbols_are_free_unless_assumed_otherwise():
    assert minimize(x).ray == {x: -1}
    assert minimize(x, x >= -5)[x] == -5
    assert minimize(u - v).primal == {u: 0, v: 0}
    assert maximize(Symbol("z", zero=True) + v).objective == 0
    assert minimize(Symbol("w", negative=False)).objective == 0
    assert minimize(Symbol("r", real=True)).status == "unbounded"


def test_an_infeasible_problem_has_multipliers_and_no_values():
    result = minimize(x, [x >= 1, 2 * x <= 1])
    assert result.farkas[x >= 1] == -2 * result.farkas[2 * x <= 1] > 0
    with pytest.raises(InputError, match="infeasible, so x has no value"):
        result[x]
    assert minimize(u, [u <= -1]).status == "infeasible"  # SymPy has made this constraint false


def test_a_positive_symbol_is_never_given_the_value_0():
    assert minimize(p, [p >= 2])[p] == 2
    tie = maximize(p + q, [p + q <= 1])
    assert tie.objective == 1 and min(tie.primal.values()) > 0
    assert check(tie.model, tie.certificate).valid
    assert maximize(p - q).primal[q] > 0
    n = Symbol("n", negative=True)
    for claim, givens in [(p + q >= 1, []), (p <= 5, [p + q >= 1]), (p - n >= 1, [n >= -3])]:
        proof = prove(claim, givens)
        assert not proof
        confirm(proof, claim, givens)
    with pytest.raises(InputError, match=r'"q" is declared positive.*declare it nonnegative'):
        maximize(2 * p + q, [p + q <= 1])
    with pytest.raises(InputError, match=r'"n" is declared negative.*declare it nonpositive'):
        maximize(n)


X, M, k = sympy.IndexedBase("X"), sympy.MatrixSymbol("M", 2, 1), Symbol("k", integer=True)
d1, d2 = sympy.Dummy("d"), sympy.Dummy("d")


@pytest.mark.parametrize(
    ("objective", "constraints", "optimum"),
    [
        (x, And(x <= y, y <= 2), 2),
        (x, {x <= y, y <= 2}, 2),
        (x, ([x <= y], (c for c in [y <= 2, y <= 2])), 2),
        (x, [x <= 2, y <= oo, x >= -oo], 2),
        ((x + 1) ** 2 - x**2, [x * (y + 1) <= x * y + 1], 3),
        (0.1 * x, [x <= 0.3], Rational(3, 100)),
        (x, [0.1 * (x + y) + 0.2 <= 0.3 - 0.2 * x, y >= 0], Rational(1, 3)),
        (sympy.Sum(k * X[k], (k, 1, 3)), [X[j] <= 1 for j in (1, 2, 3)], 6),
        (Matrix([[1, 1]]) * Matrix([x, y]), Eq(Matrix([x + y, x - y]), Matrix([3, 1])), 3),
        (M[0, 0], Eq(Matrix([[1, 1], [1, -1]]) * M, Matrix([3, 1])), 2),
        (sympy.Poly(2 * x, x), x <= 1, 2),
        (d1 - d2, [d1 <= 1, d2 >= -1], 2),
        ("1/3", [], Rational(1, 3)),
    ],
)
def test_ways_to_write_a_problem(objective, constraints, optimum):
    assert maximize(objective, constraints).objective == optimum


def test_binary_floats():
    assert maximize(x, x <= 0.1, floats="binary").objective == Rational(0.1)


@pytest.mark.parametrize(
    ("objective", "constraint", "cause"),
    [
        (x * y + x, [], 'in the objective, the term "x*y" is not linear'),
        (x, 3 * x**2 <= 1, 'in "3*x**2 <= 1", the term "3*x**2" is not linear'),
        (1 / x, [], '"1/x" is not linear'),
        (abs(x), [], '"Abs(x)" is not linear'),
        (sympy.Max(x, y), [], '"Max(x, y)" is not linear'),
        (sympy.Function("f")(x), [], '"f(x)" is not linear'),
        (sqrt(2) * x, [], '"sqrt(2)" is irrational'),
        (x, x <= sympy.pi, 'pi" is irrational'),
        (sympy.I * x, [], '"I" is not a rational number'),
        (x + sympy.nan, [], '"nan" is not a rational number'),
        (x, x >= oo, 'oo" is not a rational number'),
        (x, x < 1, '"x < 1" is a strict inequality'),
        (x, And(x >= 0, y > x), '"y > x" is a strict inequality'),
        (x, Ne(x, 1), '"Ne(x, 1)" is a strict inequality'),
        (x, [x + y == 1], "write an equation as Eq(left, right)"),
        (x, [x != y], "Python's True"),
        (x, Or(x <= 0, x >= 1), "expected a constraint"),
        (x, [x - 1], 'expected a constraint made with <=, >= or Eq, not "x - 1"'),
        (x, "x <= 1", "expected a constraint"),
        (x, {x: (0, 1)}, "expected a constraint"),
        ("x + y", [], "expected a SymPy expression"),
        (x <= 1, [], "expected a SymPy expression"),
        (Matrix([x, y]), [], "expected a SymPy expression"),
        (Symbol("n", even=True), [], '"n" is declared even'),
        (X[k], [], 'the index of "X[k]" is not an integer'),
        (Symbol("z", nonzero=True), [], '"z" is declared nonzero'),
        (Symbol("z", imaginary=True), [], '"z" is declared not to take'),
        (x, Symbol("x", real=True) >= 1, 'two different symbols are called "x"'),
    ],
)
def test_what_is_refused_by_name(objective, constraint, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        minimize(objective, constraint)


def test_a_derivation_shows_its_slack_equations_and_assumptions():
    proof = prove(x <= 3, given=[Eq(x + u, 2), y <= 1])
    assert proof.holds and not proof.vacuous
    assert repr(proof) == "x <= 3 holds:\n  -1 * (Eq(u + x, 2))\n  1 * (u >= 0)\n  1 * (0 <= 1)"
    assert proof.multipliers[y <= 1] == 0


def test_contradictory_givens_are_pointed_out():
    proof = prove(y <= 0, given=[x >= 1, x <= 0])
    assert proof and proof.vacuous and "contradict each other" in str(proof)


def test_a_claim_that_is_false_by_a_hair():
    proof = prove(x <= 1, given=[x <= 1 + Rational(1, 10**400)])
    assert proof.counterexample == {x: 1 + Rational(1, 10**400)} and proof.multipliers is None
    assert str(prove(x <= 1, x <= 2)) == "x <= 1 fails at x = 2"


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        (Ne(x, 1), "take the two cases one at a time"),
        (Eq(x, 1), "prove <= and >= one at a time"),
        ([x <= 1, y <= 1], "one inequality at a time, not 2"),
        (x * y <= 1, 'in the inequality, the term "-x*y" is not linear'),
    ],
)
def test_what_cannot_be_proved(claim, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        prove(claim, [x <= 0])


def test_a_product_of_matrices_is_multiplied_out_exactly():
    v = sympy.MatrixSymbol("v", 1, 1)
    product = sympy.MatMul(0.1, sympy.Matrix([[3.0]]), v)  # 0.1 * 3.0 is not 0.3 in floats
    assert maximize(v, sympy.Eq(product, sympy.Matrix([3]))).objective == 10
    assert maximize(product, v[0, 0] <= 10).objective == 3
    with pytest.raises(InputError, match="different shapes"):
        maximize(v, sympy.Eq(v, sympy.Matrix([1, 2]), evaluate=False))
