import json
from importlib.metadata import entry_points

import pytest

import exactlp.testing.snapshots
from exactlp.testing import Snapshot

TEST = """
from pathlib import Path
from exactlp import parse

def test_plan(exactlp_snapshot):
    result = exactlp_snapshot(parse(Path("model.txt").read_text()))
    assert result.verdict.valid
"""
MODEL = "max x + y \n st \n cap: 2 x + 2 y <= 3 \n loose: x <= 100"
UPDATE = "--exactlp-update"


@pytest.fixture
def project(pytester, monkeypatch):
    """A user's tests, with our plugin as the only one."""
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    pytester.makeini("[pytest]\naddopts = -p exactlp.testing.plugin")
    pytester.makepyfile(test_user=TEST)
    pytester.maketxtfile(model=MODEL)
    return pytester


@pytest.fixture
def stored(project):
    project.runpytest(UPDATE).assert_outcomes(passed=1)
    return project.path / "__certificates__" / "test_user" / "test_plan.cert.json"


def test_pytest_finds_the_plugin():
    assert entry_points(group="pytest11")["exactlp"].value == "exactlp.testing.plugin"


def test_a_missing_snapshot_fails_and_nothing_is_written(project):
    run = project.runpytest()
    run.assert_outcomes(failed=1)
    run.stdout.fnmatch_lines(["*no certificate is stored at*test_plan.cert.json", f"*{UPDATE}"])
    run.stdout.no_fnmatch_line("*snapshots.py*")
    assert not (project.path / "__certificates__").exists()


def test_later_runs_only_check(project, stored, monkeypatch):
    monkeypatch.delattr(exactlp.testing.snapshots, "solve")
    assert json.loads(stored.read_text())["objective"] == "3/2"
    run = project.runpytest()
    run.assert_outcomes(passed=1)
    run.stdout.no_fnmatch_line("*exactlp: *")


def test_a_certificate_that_holds_is_kept_whatever_its_vertex(project, stored):
    text = json.dumps({**json.loads(stored.read_text()), "primal": {"x": "1/2", "y": "1"}})
    stored.write_text(text)
    project.maketxtfile(model=MODEL.replace("100", "50"))
    project.runpytest().assert_outcomes(passed=1)
    project.runpytest(UPDATE).stdout.fnmatch_lines(["*exactlp: 0 stored*"])
    assert stored.read_text() == text


@pytest.mark.parametrize(
    ("old", "new", "lines"),
    [
        ("<= 3", "<= 4", ["new: optimal, objective 2", "change: 1/2 (= 0.5)"]),
        ("<= 3", "<= 2.99999999999999999999", ["new: *", "change: -1/2000*", '*row "cap"*']),
        ("<= 3", "<= -1", ["new: infeasible"]),
        ("2 y", "0 y", ["new: unbounded"]),
        ("max", "min", ["new: optimal, objective 0"]),
        ("cap", "limit", ["the answer is the same*", 'names: the model has no row "cap"*']),
    ],
)
def test_a_changed_model_fails_with_both_answers_until_updated(project, stored, old, new, lines):
    before = stored.read_text()
    project.maketxtfile(model=MODEL.replace(old, new))
    run = project.runpytest()
    run.assert_outcomes(failed=1)
    run.stdout.fnmatch_lines([f"E * {line}" for line in ["old: optimal, objective 3/2*", *lines]])
    assert stored.read_text() == before
    project.runpytest(UPDATE).stdout.fnmatch_lines(["*1 stored*", "*; was optimal, objective 3/2*"])
    project.runpytest().assert_outcomes(passed=1)


@pytest.mark.parametrize(
    ("damage", "line"),
    [
        (lambda text: "<<<<<<< HEAD\n" + text, "*cannot be read*"),
        (lambda text: text.replace('"objective": "3/2"', '"objective": "2"'), "*no longer holds*"),
        (
            lambda text: text.replace('"optimal"', '"bound", "bound": "3/2"'),
            "*old: bound*",
        ),
    ],
)
def test_a_damaged_snapshot_fails_and_can_be_replaced(project, stored, damage, line):
    good = stored.read_text()
    stored.write_text(damage(good))
    run = project.runpytest()
    run.assert_outcomes(failed=1)
    run.stdout.fnmatch_lines([line])
    project.runpytest(UPDATE).assert_outcomes(passed=1)
    assert stored.read_text() == good


MANY = """
import itertools, pytest
from exactlp import InputError, parse

IDS = ["a", "A", "a/b", "a:b", "../../up", "é", "ê", "x" * 300, "x" * 301]

def model(k):
    return parse(f"max x \\n st \\n x <= {k}")

@pytest.mark.parametrize("k", range(len(IDS)), ids=IDS)
def test_ids(exactlp_snapshot, k):
    assert exactlp_snapshot(model(k)).objective == k

class TestOne:
    k = 20
    def test_same(self, exactlp_snapshot):
        exactlp_snapshot(model(self.k))

class TestOther(TestOne):
    k = 21

def test_several(exactlp_snapshot):
    assert exactlp_snapshot(model(-1)).status == "infeasible"
    assert exactlp_snapshot(parse("max x")).status == "unbounded"
    exactlp_snapshot(model(30), name="winter")
    with pytest.raises(InputError, match="two snapshots called"):
        exactlp_snapshot(model(31), name="winter")
"""


def test_each_snapshot_has_a_file_of_its_own(project):
    project.makepyfile(test_user=MANY)
    project.runpytest(UPDATE).assert_outcomes(passed=12)
    project.runpytest().assert_outcomes(passed=12)
    files = list(project.path.rglob("*.cert.json"))
    assert {file.parent for file in files} == {project.path / "__certificates__" / "test_user"}
    names = {file.name.lower().removesuffix(".cert.json") for file in files}
    assert len(names) == 14 and {"test_several", "test_several.2", "test_several.winter"} < names


def test_the_files_lie_beside_the_test_wherever_pytest_starts(project, monkeypatch):
    project.makepyfile(**{"deep/test_deep": MANY})
    project.runpytest(UPDATE, "deep").assert_outcomes(passed=12)
    monkeypatch.chdir(project.path / "deep")
    project.runpytest().assert_outcomes(passed=12)


def test_a_folder_that_cannot_be_made(project):
    (project.path / "__certificates__").write_text("in the way")
    project.runpytest(UPDATE).stdout.fnmatch_lines(["*InputError*cannot be made*"])


def test_workers_report_what_they_store(project):
    pytest.importorskip("xdist")
    run = project.runpytest_subprocess(UPDATE, "-p", "xdist", "-n", "1")
    run.stdout.fnmatch_lines(["*exactlp: 1 stored*", "*test_plan.cert.json: optimal*"])


def test_a_run_that_does_not_use_it_imports_next_to_nothing(project):
    project.makepyfile(
        test_user="""
        import sys

        def test_imports():
            heavy = ("exactlp", "certificates", "gmpy2", "hypothesis", "numpy", "highspy")
            loaded = sorted(name for name in sys.modules if name.startswith(heavy))
            guard = ["exactlp.text", "exactlp.text.clash", "exactlp.text.hooks"]
            assert loaded == ["exactlp", "exactlp.testing", "exactlp.testing.plugin", *guard]
        """
    )
    project.runpytest_subprocess().assert_outcomes(passed=1)


@pytest.mark.parametrize("installed", [True, False])
@pytest.mark.parametrize("listed", ["exactlp.testing.plugin", "exactlp.testing"])
def test_the_plugin_may_be_listed(pytester, monkeypatch, installed, listed):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")  # `-p` loads our entry point alone
    pytester.makeconftest(f"import exactlp.testing.plugin\npytest_plugins = [{listed!r}]")
    pytester.makepyfile(test_user=TEST)
    pytester.maketxtfile(model=MODEL)
    run = pytester.runpytest(UPDATE, "-Werror", *["-pexactlp"] * installed)
    run.assert_outcomes(passed=1, warnings=0)
    run.stdout.fnmatch_lines(["*exactlp: 1 stored*"])


def test_it_may_be_named_before_its_entry_point_is_loaded(project, monkeypatch):
    monkeypatch.delenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD")
    project.runpytest_subprocess(UPDATE).assert_outcomes(passed=1)


def test_an_integer_snapshot_is_stored_and_then_only_checked(workdir, monkeypatch):
    Snapshot("stored", "test", update=True)("examples/crates.lp")
    with pytest.raises(AssertionError, match="new: optimal, objective 21"):
        Snapshot("stored", "test")("examples/crates.lp", relax=True)
    monkeypatch.delattr(exactlp.testing.snapshots, "solve")
    result = Snapshot("stored", "test")("examples/crates.lp")
    assert (result.objective, result.integer, result.primal["large"]) == (20, True, 4)


def test_a_snapshot_keeps_its_reading(workdir):
    lines = []
    storing = Snapshot("stored", "test", update=True, on_store=lines.append)
    storing("examples/shares.lp", floats="simplest")
    assert lines[0].endswith("optimal, objective 6 (--floats simplest)")
    assert Snapshot("stored", "test")("examples/shares.lp", floats="simplest").objective == 6
    with pytest.raises(AssertionError, match="--floats simplest"):
        Snapshot("stored", "test")("examples/shares.lp")


def test_an_unfinished_search_is_not_stored(workdir):
    with pytest.raises(AssertionError, match="not solved within 0 s"):
        Snapshot("stored", "test", update=True)("examples/crates.lp", time_limit=0)
    assert not (workdir / "stored").exists()
