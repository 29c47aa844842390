"""Solvers' own files, in `files/`, for two models of ours.

`ranged.mps` has a free row, and a range of every kind at each of its sides. `unnamed.lp` is a
maximisation with long, odd and missing names. All are as the solvers wrote them, but for SoPlex's,
which was typed after its format.
"""

import re
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import InputError
from exactlp.answers.reading import read_answer

FILES = Path(__file__).parent / "files"
MODELS = {path.stem: exactlp.read(path) for path in (FILES / "ranged.mps", FILES / "unnamed.lp")}
PATHS = {path.name: path for path in FILES.glob("*/*.*.*")}
ANSWERS = sorted(PATHS)
POINTS = [name for name in ANSWERS if not name.endswith(".bas")]
TRUTH = {stem: exactlp.solve(model) for stem, model in MODELS.items()}
WITH_DUALS = (
    "all|(gurobi|copt).json|attr|highs-(raw|pretty|glpk|old)|lp_solve|qsopt|xpress|cplex|glpk"
)
WITH_BASIS = r"gurobi.json|attr|highs-(raw|pretty|glpk|old)|cplex|glpk\."
RANGED = MODELS["ranged"]


def model_of(name):
    return MODELS[name.partition(".")[0]]


def text_of(name):
    return PATHS[name].read_text()


def test_the_optima():
    assert [result.objective for result in TRUTH.values()] == [Fraction(-30, 7), Fraction(85, 7)]


@pytest.mark.parametrize("name", POINTS)
def test_solutions_are_read_to_their_digits(name):
    judgement, truth = exactlp.verify(model_of(name), PATHS[name]), TRUTH[name.partition(".")[0]]
    assert judgement.verdict == ("exact" if re.search("qsopt|soplex", name) else "within-tolerance")
    assert judgement.basis_optimal == (True if re.search(WITH_BASIS, name) else None)
    assert all(abs(v - truth.primal[k]) < 1e-5 for k, v in judgement.claimed_primal.items())
    assert (judgement.claimed_dual is not None) == bool(re.search(WITH_DUALS, name))
    assert all(abs(v - truth.dual[k]) < 1e-5 for k, v in (judgement.claimed_dual or {}).items())


@pytest.mark.parametrize("name", sorted(set(ANSWERS) - set(POINTS)))
def test_every_meaning_of_xu_and_xl(name, judged):
    judgement = judged(model_of(name), basis=text_of(name))
    assert (judgement.verdict, judgement.basis_optimal, judgement.pivots_away) == ("exact", True, 0)
    assert judged(model_of(name), text_of(name)).verdict == "exact"


@pytest.mark.parametrize("solver", ["clp", "qsopt", "xpress"])
def test_a_ranged_row_at_its_other_side_is_not_optimal(solver, judged):
    text = re.sub(
        r"X([UL]) a ", lambda m: f"X{'LU'[m[1] == 'L']} a ", text_of(f"ranged.{solver}.bas")
    )
    judgement = judged(RANGED, basis=text)
    assert (judgement.verdict, judgement.basis_optimal) == ("refuted", False)
    assert (judgement.claimed_primal["a"], judgement.pivots_away) == (Fraction(1, 3), 1)


def test_the_point_tells_the_side_that_a_basis_leaves_open(judged):
    basis = text_of("ranged.gurobi.bas")
    assert "does not say at which side" in judged(RANGED, basis=basis).notes[0]
    low = text_of("ranged.soplex.sol").replace("a\t5/3", "a\t1/3")
    assert judged(RANGED, low, basis=basis).basis_optimal is False


@pytest.mark.parametrize("name", [name for name in POINTS if name.startswith("ranged")])
def test_one_moved_value_is_refuted(name, judged):
    text, count = re.subn(
        r"(0\.|2\.)(?=285|857)|2/7", lambda m: "3/7" if "/" in m[0] else m[0] + "3", text_of(name)
    )
    judgement = judged(RANGED, text)
    assert count and judgement.verdict == "refuted"
    assert judgement.violations[0].name == "plain" or judgement.violations[0].check == "optimality"


SAVED_AS = {
    "utf-16": lambda text: text.encode("utf-16"),
    "mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "blank lines": lambda text: "\n" + text.replace("\n", " \n\n"),
    "tabs": lambda text: re.sub("  +", "\t", text),
    "no last line end": str.rstrip,
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_files_as_people_save_them(way, judged):
    for name in ANSWERS:
        clean, saved = (judged(model_of(name), f(text_of(name))) for f in (str, SAVED_AS[way]))
        assert (saved.verdict, saved.errors) == (clean.verdict, clean.errors), name


@pytest.mark.parametrize("name", ANSWERS)
@pytest.mark.parametrize("line", ["status infeasible", "objective 99", "# it was unbounded"])
def test_no_stray_statement_is_passed_over(name, line, judged):
    lines = text_of(name).splitlines()
    for k in (0, len(lines) // 2, len(lines)):
        with suppress(InputError):
            judgement = judged(model_of(name), "\n".join([*lines[:k], line, *lines[k:]]))
            assert not judgement or any("on line" in text for text in judgement.unjudged)


@pytest.mark.parametrize("name", ANSWERS)
def test_a_cut_file_is_never_filled_up_with_zeros(name, judged):
    """It is refused, unless the point is still whole or the format has no end to miss."""
    text = text_of(name)
    whole = judged(model_of(name), text).claimed_primal
    for end in [match.end() for match in re.finditer("\n", text)]:
        try:
            judgement = judged(model_of(name), text[:end])
        except InputError as error:
            assert error.file
            continue
        if judgement.claimed_primal not in (whole, None):
            assert re.search("scip|csv|copt.sol", name) and "cut short" in judgement.notes[-1], (
                text[:end]
            )


@pytest.mark.parametrize("name", ["ranged.scip.sol", "ranged.clp.sol", "ranged.cplex.sol"])
def test_a_cut_within_a_line(name, judged):
    with pytest.raises(InputError, match="cut short"):
        judged(RANGED, text_of(name)[:-5])


def test_a_cut_before_the_columns(judged):
    with pytest.raises(InputError, match="cut short: it lacks the columns"):
        judged(RANGED, "".join(text_of("ranged.clp-all.sol").splitlines(keepends=True)[:4]))


@pytest.mark.parametrize("name", [name for name in ANSWERS if name != "unnamed.cbc.csv"])
def test_an_answer_to_another_model_is_refused(name):
    other = MODELS["ranged" if name.startswith("unnamed") else "unnamed"]
    with pytest.raises(InputError, match="another model") as caught:
        exactlp.verify(other, PATHS[name])
    assert caught.value.file.endswith(name)


@settings(max_examples=400)
@given(st.sampled_from(ANSWERS), st.data())
def test_damage_gives_a_verdict_or_our_own_error(tmp_path_factory, name, data):
    pieces = re.split(r"(\s+)", text_of(name))
    junk = st.sampled_from(["", "\n", "nan", "1e999999999", "-1", "²", "*", "x", "9" * 5000, '"'])
    for _ in range(data.draw(st.integers(1, 3))):
        pieces[data.draw(st.integers(0, len(pieces) - 1))] = data.draw(junk)
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_text("".join(pieces))
    try:
        judgement = exactlp.verify(model_of(name), path)
    except InputError as error:
        assert error.file == str(path)
    else:
        assert judgement.objective == TRUTH[name.partition(".")[0]].objective


CLASH = "min x + y \n st \n low: x + y <= 1 \n high: x + y >= 3"
RUNAWAY = "max x + y \n st \n gap: x - y <= 1"
HIGHS = "Model status\n{}\n\n# Primal solution values\nNone\n\n# Dual solution values\nNone\n"
GLPK = "s bas 2 2 {} 0\ni 1 b 0 0\ni 2 b 0 0\nj 1 l 0 0\nj 2 l 0 0\ne o f\n"


@pytest.mark.parametrize(
    ("text", "claimed"),
    [
        (HIGHS.format("Infeasible"), "infeasible"),
        (HIGHS.format("Primal infeasible or unbounded"), "infeasible-or-unbounded"),
        (HIGHS.format("Unbounded"), "unbounded"),
        (GLPK.format("n i"), "infeasible"),
        (GLPK.format("f n"), "unbounded"),
        (GLPK.format("i n"), "infeasible-or-unbounded"),
        ("Infeasible - objective value 3\n**  0 x  -1  0\n  1 y  4  0\n", "infeasible"),
        ('{"SolutionInfo": {"Status": 3}}', "infeasible"),
        ('{"SolutionInfo": {"Status": 4}}', "infeasible-or-unbounded"),
        ("solution status: infeasible\nno solution available\n", "infeasible"),
        ("objective value: +infinity\nx 1e19 (obj:1)\n", "unbounded"),
        ("\nThis problem is unbounded\n", "unbounded"),
        ("status = INFEASIBLE\n", "infeasible"),
        ("Status: Infeasible", "infeasible"),
        ("unbounded", "unbounded"),
        ('{"status": "INFEASIBLE", "message": "sorry"}', "infeasible"),
    ],
)
def test_statuses(text, claimed, judged):
    judgement = judged(CLASH, text)
    assert judgement.claimed == claimed
    assert judgement.verdict == ("exact" if "infeasible" in claimed else "refuted")


@pytest.mark.parametrize(
    "text",
    [
        "",
        HIGHS.format("Time limit reached"),
        GLPK.format("u u"),
        GLPK.format("i f"),
        "Stopped on time (no integer solution - continuous used) - objective value 3\n"
        " 0 x 1 0\n 1 y 2 0\n",
        '{"SolutionInfo": {"Status": 9}}',
        '<CPLEXSolution><header solutionStatusValue="11"/></CPLEXSolution>',
        "no solution available\n",
        "No primal information available.\n",
        "ENDATA\n",
        "HiGHS_basis_file v2\nNone\n",
        "Dear all,\nthe results follow tomorrow.\n",
        "{}",
    ],
)
def test_files_without_an_answer(text, judged):
    with pytest.raises(InputError, match="holds no answer"):
        judged(CLASH, text)


@pytest.mark.parametrize(
    ("name", "finished", "stopped"),
    [
        ("highs-raw.sol", "Optimal", "Time limit reached"),
        ("highs-pretty.sol", "Optimal", "Time limit reached"),
        ("clp.sol", "Optimal", "Stopped on time"),
        ("glpk.txt", "OPTIMAL", "FEASIBLE"),
        ("glpk.sol", "OPTIMAL", "FEASIBLE"),
        ("cplex.sol", 'StatusValue="1"', 'StatusValue="107"'),
        ("gurobi.json", '"Status": 2', '"Status": 9'),
        ("scip.sol", "objective", "solution status: time limit reached\nobjective"),
        ("lp_solve.txt", "Value of", "The model is sub-optimal.\nValue of"),
    ],
)
def test_the_point_of_a_solver_that_stopped_early(name, finished, stopped, tmp_path):
    path = tmp_path / name
    path.write_text(text_of(f"ranged.{name}").replace(finished, stopped).replace("f f", "f i"))
    judgement = exactlp.verify(RANGED, path)
    assert (judgement.verdict, judgement.claimed) == ("within-tolerance", "feasible")
    answer = read_answer(path, RANGED)
    assert (answer.claim, round(float(answer.primal.entries[0].value), 3)) == ("feasible", 1.667)


def test_rays_are_judged(judged):
    ray = "{} ray (name, value):\n{}\nAll other entries are zero.\n"
    assert judged(RUNAWAY, ray.format("Primal", "x 1/2\ny 1/2")).verdict == "exact"
    assert (
        judged(RUNAWAY, ray.format("Primal", "x 1\ny 999999999/1000000000")).verdict
        == "within-tolerance"
    )
    assert judged(RUNAWAY, ray.format("Primal", "x 1e-20")).violations[0].name == "gap"
    for values in ("low -1\nhigh 1", "low 1\nhigh -1"):
        nothing = "No primal (rational) solution available.\n"
        assert judged(CLASH, nothing, dual=ray.format("Dual", values)).verdict == "exact"
    assert judged(CLASH, ray.format("Dual", "low -1")).verdict == "refuted"


def test_a_line_that_qsopt_cut_is_not_read_as_a_point(judged):
    text = text_of("ranged.qsopt.sol")
    for whole, cut in (("a = 5/3\n", "a = 5"), ("g = 2/7\n", "g = 2")):
        with pytest.raises(InputError, match="digits are lost"):
            judged(RANGED, text.replace(whole, cut))


def test_names_that_solvers_respell(judged):
    lp = exactlp.ModelBuilder()
    lp.maximize(lp.variable("a b", upper=1) + lp.variable("1@[é]", upper=2))
    model = lp.build()
    escaped = "* Names escaped using: @\nNAME m\n C a@20b 1\n C @_1@40[é] 2\nENDATA\n"
    for text in (escaped, "ab 1\n1____ 2", "a_b 1\n1@(é) 2", "a b 1\n1@[Ã©] 2", "C0 1\nC1 2"):
        assert judged(model, text).verdict == "exact", text
    with pytest.raises(InputError, match="has no column"):
        judged(model, "a+b 1\n1@[è] 2")
    with pytest.raises(InputError, match="has no column"):
        judged("max a + b \n bounds \n a <= 1 \n b <= 2", "C0 1\nC1 2")


def test_made_up_row_names_that_clash_with_ours(judged):
    """We count unnamed rows from r1, and an older HiGHS from r0."""
    text = "Optimal - objective value 5\n 0 r0 1 1\n 1 r1 2 2\n 0 x 1 0\n 1 y 2 0\n"
    assert judged("max x + 2 y \n st \n x <= 1 \n y <= 2", text).claimed_dual == {"r1": 1, "r2": 2}


def test_the_first_version_of_highs_basis_files(judged):
    text = "HiGHS v1\nValid\n# Columns 8\n1 1 1 1 1 1 1 0 \n# Rows 7\n2 0 0 2 2 0 2 \n"
    assert judged(RANGED, basis=text).basis_optimal
    with pytest.raises(InputError, match="no basis of the model"):
        judged(RANGED, basis=text.replace("1 0 \n", "1 1 \n"))


def test_files_in_the_wrong_place(judged):
    with pytest.raises(InputError, match="this is a model"):
        judged(RANGED, (FILES / "ranged.mps").read_text())
    with pytest.raises(InputError, match="this is a model"):
        judged(RANGED, (FILES / "unnamed.lp").read_text())
    with pytest.raises(InputError, match="it has no basis"):
        judged(RANGED, basis=text_of("ranged.clp.sol"))
    with pytest.raises(InputError, match="it has no dual values"):
        judged(RANGED, dual=text_of("ranged.clp.sol"))


LAUGHS = "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(12))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f'<!DOCTYPE a [<!ENTITY e0 "ha">{LAUGHS}]><CPLEXSolution a="&e12;"/>', "DOCTYPE"),
        ("<CPLEXSolution>" + "<a>" * 100_000, "--max-nesting"),
        ("[" * 100_000, "--max-nesting"),
        ('{"x":' * 101 + "1" + "}" * 101, "--max-nesting"),
        ("x 1e999999999", "--max-exponent"),
        ('{"x": 1e-999999999}', "--max-exponent"),
        ("objective 1e999999999\nx 1", "--max-exponent"),
        ("x," + "1" * 1_000_001, "--max-digits"),
    ],
    ids=range(8),
)
def test_limits(text, cause, judged):
    with pytest.raises(InputError, match=cause):
        judged(CLASH, text)
