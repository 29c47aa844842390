"""MOSEK, AMPL, Pyomo, python-mip and HiGHS without names, typed after their formats."""

import json
import math

import pytest

import exactlp
from exactlp import InputError

PLAN = "max 3 a + 2 b \n st \n cap: a + b <= 5 \n lim: a <= 2"
CLASH = "min a + b \n st \n cap: a + b <= 1 \n lim: a >= 2"
RUNAWAY = "max a + b \n st \n cap: a - b <= 5 \n lim: a >= 1"

MOSEK = """NAME                : plan
PROBLEM STATUS      : {}
SOLUTION STATUS     : {}
OBJECTIVE NAME      : obj
PRIMAL OBJECTIVE    : 12
DUAL OBJECTIVE      : 12

CONSTRAINTS
INDEX NAME AT ACTIVITY LOWER LIMIT UPPER LIMIT DUAL LOWER DUAL UPPER
0     cap  UL 5        NONE        5           0          {}
1     lim  UL 2        NONE        2           {}         {}

VARIABLES
INDEX NAME AT ACTIVITY LOWER LIMIT UPPER LIMIT DUAL LOWER DUAL UPPER
0     a    BS {}       0           NONE        0          0
1     b    BS 3        0           NONE        0          0
"""
SOLVED = MOSEK.format("PRIMAL_AND_DUAL_FEASIBLE", "OPTIMAL", -2, 0, -1, 2)
CLP = "Optimal - objective value 12\n 0 a 2 0\n 1 b 3 0\n"
AMPL = "Solver 2.1: {}\n2 iterations\n\nOptions\n3\n1\n1\n0\n2\n2\n2\n2\n2\n1\n{}\nobjno 0 {}\n"
HIGHS = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 12\n# Columns {}\n"
PYOMO = """# = Solver Results =
Problem:
- Name: unknown
  Lower bound: 12.0
  Upper bound: 12.0
Solver:
- Status: ok
  Message: CBC 2.10: done
  Termination condition: optimal
Solution:
- number of solutions: 1
  number of solutions displayed: 1
- Gap: 0.0
  Status: feasible
  Objective:
    o:
      Value: 12
  Variable:
    b:
      Value: 3
    a:
      Value: 2
  Constraint:
    c_u_cap_:
      Dual: 2
    lim:
      Dual: 1
"""


def jsol(**solution):
    return json.dumps({"Task/name": "plan", "Task/solutions": {"basic": solution}})


#: Each has the point (2, 3), whose last value stands just once before a line's end or a bracket.
RIGHT = {
    "MOSEK solution": SOLVED,
    "MOSEK JSON solution": jsol(
        solsta="optimal", xx=[2, 3], slc=[0, 0], suc=[-2, -1], skx=["bas"] * 2, skc=["upr"] * 2
    ),
    "AMPL solution": AMPL.format("optimal solution; objective 12", "2\n3", 0),
    "HiGHS raw solution": HIGHS.format("2\n 2\n 3\n# Rows 2\n 5\n 2"),
    "python-mip solution": "Feasible solution - objective 0.0\n0 b 3 2.0\n1 a 2.0 3.0\n",
    "Pyomo results": PYOMO,
}


@pytest.mark.parametrize("form", RIGHT)
def test_a_right_answer_holds_and_no_other(form, judged):
    judgement = judged(PLAN, RIGHT[form])
    assert (judgement.verdict, judgement.claimed_primal) == ("exact", {"a": 2, "b": 3})
    assert form in judgement.source
    assert judgement.claimed_dual == (None if form[0] in "Hp" else {"cap": 2, "lim": 1})
    assert judged(PLAN.replace("<= 5", "<= 6"), RIGHT[form]).verdict == "refuted"


@pytest.mark.parametrize("form", RIGHT)
def test_as_windows_saves_them(form, judged):
    assert judged(PLAN, RIGHT[form].replace("\n", "\r\n").encode("utf-16")).verdict == "exact"


@pytest.mark.parametrize("form", RIGHT)
def test_a_cut_file_never_passes_for_another_point(form, judged):
    text = RIGHT[form]
    for end in range(1, len(text), 3):
        try:
            judgement = judged(PLAN, text[:end])
        except InputError as error:
            assert error.file
        else:
            assert not judgement or judgement.claimed_primal in (None, {"a": 2, "b": 3})


def test_moseks_certificates_are_judged(judged):
    words = "PRIMAL_INFEASIBLE", "PRIMAL_INFEASIBLE_CER"
    assert judged(CLASH, MOSEK.format(*words, 1, 1, 0, 0)).verdict == "exact"
    assert judged(CLASH, MOSEK.format(*words, 1, 0, 0, 0)).verdict == "refuted"
    assert judged(PLAN, MOSEK.format(*words, -2, 0, -1, 2)).verdict == "refuted"
    words = "DUAL_INFEASIBLE", "DUAL_INFEASIBLE_CER"
    assert judged(RUNAWAY, MOSEK.format(*words, 0, 0, 0, 3)).verdict == "exact"
    assert judged(RUNAWAY, MOSEK.format(*words, 0, 0, 0, 4)).verdict == "refuted"
    assert judged(CLASH, jsol(solsta="prim_infeas_cer", y=[-1, 1])).verdict == "exact"
    assert (
        judged(PLAN, jsol(prosta="prim_infeas", solsta="unknown", xx=[2, 3])).verdict == "refuted"
    )


def test_moseks_basis_and_its_statuses(judged):
    assert judged(PLAN, CLP, basis=SOLVED).basis_optimal
    with pytest.raises(InputError, match=r"claims nothing.*feasible"):
        judged(PLAN, SOLVED.replace("OPTIMAL", "UNKNOWN"))
    with pytest.raises(InputError, match="called optimal"):
        judged(PLAN, SOLVED.replace("PRIMAL_AND_DUAL_FEASIBLE", "PRIMAL_INFEASIBLE"))


@pytest.mark.parametrize(
    ("message", "code", "claimed"),
    [
        ("optimal solution", 0, "optimal"),
        ("optimal solution", 200, "infeasible"),
        ("unbounded problem.", 300, "unbounded"),
        ("infeasible or unbounded", 301, "infeasible-or-unbounded"),
        ("unbounded, no feasible solution", 350, "dual-infeasible"),
    ],
)
def test_ampls_codes(message, code, claimed, judged):
    assert judged(PLAN, AMPL.format(message, "2\n3", code)).claimed == claimed


def test_ampls_limit_and_false_objective(judged):
    stopped = judged(PLAN, AMPL.format("time limit; objective 12", "2\n3", 400))
    assert stopped.claimed == "feasible" and "time limit (code 400)" in str(stopped)
    assert not judged(PLAN, AMPL.format("optimal solution; objective 13", "2\n3", 0))


def test_ampls_names_beside_its_solution(tmp_path):
    model, path = exactlp.parse(PLAN), tmp_path / "plan.sol"
    path.write_text(AMPL.format("optimal solution", "3\n2", 0))
    judgement = exactlp.verify(model, path)
    assert not judgement and any(".col" in note for note in judgement.notes)
    (tmp_path / "plan.col").write_text("b\na\n")
    (tmp_path / "plan.row").write_text("cap\nlim\nobj\n")
    assert exactlp.verify(model, path).verdict == "exact"
    (tmp_path / "plan.col").write_text("b\n")
    with pytest.raises(InputError, match="1 names"):
        exactlp.verify(model, path)


def test_highs_without_names_and_zeros(judged):
    model = "max 4 b - a \n st \n cap: a + b <= 3"
    for line in ("3 0", "NoName 3 0"):
        assert judged(model, HIGHS.format(f"-1 sparse\n{line}")).verdict == "exact"
    assert judged(model, HIGHS.format("-1 sparse\n3 1")).verdict == "refuted"


def test_pyomos_termination_condition_is_its_claim(judged):
    assert judged(CLASH, PYOMO.replace(": optimal", ": infeasible")).verdict == "exact"
    assert judged(PLAN, PYOMO.replace(": optimal", ": maxTimeLimit")).claimed == "feasible"


def test_pyomos_results_without_the_point(judged):
    text = PYOMO.partition("- Gap")[0]
    judgement = judged(PLAN, text)
    assert judgement.verdict == "exact" and "store_to" in judgement.notes[-1]
    assert not judged(PLAN, text.replace("12.0", "13.0"))


def test_pyomos_fixed_variables_are_named(judged):
    judgement = judged(PLAN, PYOMO.replace("    b:", "    size:\n      Value: 7\n    b:"))
    assert judgement and 'the column "size" that the model does not have' in judgement.unjudged


def test_pyomos_json_has_infinite_bounds(judged):
    solver = [{"Status": "warning", "Termination condition": "infeasible"}]
    text = json.dumps({"Problem": [{"Lower bound": -math.inf}], "Solver": solver})
    assert judged(CLASH, text).verdict == "exact"


def test_pyomos_positions_in_an_nl_file_are_no_names(judged):
    with pytest.raises(InputError, match=r"\.nl file.*store_to"):
        judged(PLAN, PYOMO.replace("    a:", "    v1:").replace("    b:", "    v0:"))


def test_two_of_ampls_answers_in_one_file(judged):
    with pytest.raises(InputError, match="a second answer"):
        judged(PLAN, RIGHT["AMPL solution"] * 2)


def test_cbc_lists_only_the_rows_that_its_preprocessing_left(judged):
    judgement = judged(
        PLAN + "\n general \n a",
        "Optimal - objective value 12\n 0 cap 5 9\n 0 a 2 0\n 1 b 3 0\n",
    )
    assert judgement and any("dual values" in phrase for phrase in judgement.unjudged)


def test_cbcs_first_column_may_have_a_larger_index_than_its_last_row(judged):
    model = f"min {' + '.join(f'x{j}' for j in range(60))} \n st \n need: x7 >= 2"
    judgement = judged(model, "Optimal - objective value 2\n 0 need 2 1\n 7 x7 2 0\n")
    assert (judgement.verdict, judgement.claimed_dual) == ("exact", {"need": 1})
