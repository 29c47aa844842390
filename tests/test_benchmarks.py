"""The benchmark runs, and notices a wrong answer. Its times are not judged here."""

import os
import shutil
from pathlib import Path

import pytest

from tests.shared_data import SHARED, needs_shared

COMPARE = Path(__file__).resolve().parent.parent / "benchmarks" / "compare.py"
pytestmark = pytest.mark.skipif(os.name != "posix", reason="the benchmark needs POSIX")


@pytest.mark.parametrize(("optimum", "status"), [("17679/3784", 0), ("17680/3784", 1)])
def test_answers_are_compared_with_the_expected_ones(python, optimum, status):
    shutil.copy("examples/diet.lp", ".")
    Path("expected.tsv").write_text(f"file\tstatus\tobjective\ndiet.lp\toptimal\t{optimum}\n")
    done = python(COMPARE, ".", "--tools", "exactlp", "check_stdlib", "highs")
    assert (done.returncode, "WRONG" in done.stdout) == (status, bool(status))
    assert "highs\t1/1" in done.stdout


@needs_shared
def test_the_quick_part_of_netlib(python):
    done = python(
        COMPARE, SHARED / "netlib", "--only", "afiro", "25fv47", "--tools", "exactlp", "check"
    )
    assert (done.returncode, done.stdout.count("\t2/2\t")) == (0, 2)
