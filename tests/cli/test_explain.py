import json

from exactlp.explanation import ranging, witnesses
from exactlp.watch import LimitReached

OVERBOOKED = "examples/overbooked.lp"


def run_out(*_):
    raise LimitReached


def test_a_subsystem_as_json(cli):
    done = cli("explain", OVERBOOKED, "--json")
    data = json.loads(done.stdout)
    assert (done.returncode, data["status"], data["ranging"]) == (0, "infeasible", None)
    assert data["iis"]["rows"] == ["labour", "sets", "orders"]
    assert data["iis"]["bounds"] == [["shelves", "lower"]]
    assert data["iis"]["witnesses"][-1] == {
        "bound": ["shelves", "lower"],
        "point": {"tables": "12", "chairs": "48", "shelves": "4/3"},
    }


def test_the_subsystem_and_its_certificate_are_written(cli):
    assert "0 >= 11" in cli("explain", OVERBOOKED, "--subsystem", "s.mps", "-o", "s.json").stdout
    assert [cli("check", model, "s.json").returncode for model in ("s.mps", OVERBOOKED)] == [0, 0]


def test_an_optimal_model_has_no_subsystem(cli, workdir):
    done = cli("explain", "examples/prices.lp", "--subsystem", "s.lp", "--only", "r2", "--json")
    data = json.loads(done.stdout)
    assert (data["ranging"]["sides"], data["ranging"]["costs"]) == ({"r2": ["-1/4", None]}, {})
    assert "not written" in done.stderr
    assert not (workdir / "s.lp").exists()


def test_an_unbounded_model(cli):
    data = json.loads(cli("explain", "examples/diet.lp", "--sense", "max", "--json").stdout)
    assert (data["status"], len(data["runaway"])) == ("unbounded", 1)
    assert set(data["runaway"]) < {"oats", "milk"}


def test_all_lists_everything(cli, workdir):
    (workdir / "m.lp").write_text(f"min {' + '.join(f'x{k}' for k in range(50))}\nend")
    assert "x49" not in cli("explain", "m.lp").stdout
    assert "x49" in cli("explain", "m.lp", "--all").stdout


def test_a_limit_before_the_solve_ends_claims_nothing(cli):
    done = cli("explain", OVERBOOKED, "--time-limit", 0, "--json")
    assert (done.returncode, json.loads(done.stdout)["status"]) == (3, "limit")


def test_a_later_limit_gives_what_there_is(cli, monkeypatch):
    monkeypatch.setattr(witnesses.Witnesses, "confirm", run_out)
    monkeypatch.setattr(ranging, "inverse_rows", run_out)
    done = cli("explain", OVERBOOKED, "--time-limit", 99, "-o", "s.json")
    assert (done.returncode, cli("check", OVERBOOKED, "s.json").returncode) == (0, 0)
    assert "not proven irreducible" in done.stdout
    assert "partial" in done.stderr
    data = json.loads(cli("explain", "examples/prices.lp", "--time-limit", 99, "--json").stdout)
    assert (data["objective"], data["complete"], data["prices"]["r2"]) == ("10", False, "3")


def test_bad_outputs_are_refused_before_the_work(cli):
    assert "must end in" in cli("explain", OVERBOOKED, "--subsystem", "s.txt").stderr
    assert "same file" in cli("explain", OVERBOOKED, "--subsystem", "s.lp", "-o", "./s.lp").stderr
