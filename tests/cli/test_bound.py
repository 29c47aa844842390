import json

import highspy
import pytest

PRICES, KNAPSACK = "examples/prices.lp", "examples/knapsack.lp"
MIXED = "max y + x\nst\n r: x + 3 y = 3\n s: 2 x <= 3\ngeneral\n x\nend"


def numbers(done, *keys):
    data = json.loads(done.stdout)
    return [data[key] for key in keys]


@pytest.mark.parametrize(
    ("dual", "point"),
    [("2,3", "0,0,3"), ("(2, 3)", "[0 0 3]"), ("r2=3, r1=4/2", "x3=3"), ("y.csv", "x.txt")],
)
def test_a_bound_and_a_gap(cli, workdir, dual, point):
    (workdir / "y.csv").write_text("\ufeffrow;price\r\nr1;2,0\r\nr2;3\r\n")
    (workdir / "x.txt").write_text("x3 3\n")
    done = cli("bound", PRICES, "--dual", dual, "--point", point, "-o", "c.json", "--json")
    keys = "valid", "status", "bound", "objective", "gap"
    assert numbers(done, *keys) == [True, "bound", "11", "9", "2"]
    assert numbers(cli("check", PRICES, "c.json", "--json"), *keys) == numbers(done, *keys)


def test_a_bound_alone(cli):
    assert "at most 11" in cli("bound", PRICES, "--dual", "2,3").stdout
    assert "at most 10" in cli("bound", PRICES).stdout
    assert "relaxation" in cli("bound", KNAPSACK, "--relax").stdout


def test_negative_multipliers(cli, workdir):
    (workdir / "m.lp").write_text("min - x - y\nst\n a: x <= 1\n b: y <= 2\nend")
    assert "at least -5" in cli("bound", "m.lp", "--dual", "-1,-2").stdout


def test_a_false_claim_writes_nothing(cli, workdir):
    done = cli("bound", PRICES, "--dual", "0,1", "-o", "c.json")
    assert done.returncode == 1
    assert 'INVALID  dual feasibility: column "x1"' in done.stdout
    assert not (workdir / "c.json").exists()


def test_the_gap_of_an_incumbent_from_highs(cli):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(KNAPSACK)
    highs.run()
    highs.writeSolution("k.sol", 0)
    done = cli("bound", KNAPSACK, "--point", "k.sol", "--repair", "-o", "c.json", "--json")
    assert numbers(done, "status", "objective", "ratio") == ["approximation", "23", "46/53"]
    assert cli("check", KNAPSACK, "c.json").returncode == 0


def test_a_rounded_incumbent_needs_repair(cli, workdir):
    (workdir / "m.lp").write_text(MIXED)
    args = "bound", "m.lp", "--point", "x=1,y=0.6666667"
    assert (cli(*args).returncode, "--repair" in cli(*args).stderr) == (1, True)
    assert numbers(cli(*args, "--repair", "--json"), "objective", "repaired") == ["5/3", True]


def test_ratios_of_a_linear_program(cli):
    args = "bound", PRICES, "--dual", "2,3", "--point", "0,0,3"
    assert numbers(cli(*args, "--approximation", "--json"), "ratio") == ["9/11"]
    assert [cli(*args, "--ratio", ratio).returncode for ratio in ("0.8", "0.9")] == [0, 1]
    assert "INVALID  relaxed slackness" in cli(*args, "--beta", "2").stdout


def test_a_gap_without_a_ratio_says_how_to_check_it(cli):
    done = cli("bound", KNAPSACK, "--point", "tools=0", "-o", "c.json")
    assert (done.returncode, "--relax" in done.stderr) == (0, True)
    assert cli("check", KNAPSACK, "c.json", "--relax").returncode == 0


def test_a_file_without_numbers_says_what_to_give(cli, workdir):
    (workdir / "x.sol").write_text("\n")
    done = cli("bound", PRICES, "--point", "x.sol")
    assert (done.returncode, '"name value"' in done.stderr) == (2, True)


def test_the_time_limit(cli):
    assert cli("bound", PRICES, "--time-limit", 0).returncode == 3


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["--dual", "2,3,4"], "2 rows, but 3 numbers"),
        (["--dual", "2,three"], '"three" is not a number'),
        (["--dual", "r11=2"], 'did you mean "r1"'),
        (["--dual", "r1=2,r1=3"], "given twice"),
        (["--dual", "r1=2,5"], "expected name=value"),
        (["--dual", "duals.txt"], "no such file"),
        (["--ratio", "2"], "give one with --point"),
        (["--point", "0,0,3", "--alpha", "two"], "--alpha"),
    ],
)
def test_bad_input(cli, args, message):
    done = cli("bound", PRICES, *args)
    assert done.returncode == 2
    assert message in done.stderr
