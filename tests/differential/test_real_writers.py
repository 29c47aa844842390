"""Wherever a writer's own reader gets the optimum back, so do we, and its solution files hold."""

import math
import re
import subprocess
from contextlib import chdir, suppress
from pathlib import Path

import pytest

import exactlp
from exactlp.verification.judgement import DUAL_CHECKS
from tests.differential.random_models import random_model
from tests.differential.writers import NEEDS, gurobi, missing

pytestmark = pytest.mark.filterwarnings("ignore")
QUICK, LONG = range(24), range(24, 2024)


def close(value, optimum):
    return value is not None and math.isclose(value, optimum, rel_tol=1e-7, abs_tol=1e-6)


def has_false_duals(judgement):
    """CBC's development version gives the duals of a model whose bounds it has tightened."""
    by_cbc = "CBC" in judgement.source and judgement.failed <= {*DUAL_CHECKS}
    return by_cbc and b"devel" in subprocess.run(["cbc", "-quit"], capture_output=True).stdout


def faults_in(written, optimum):
    """What we get wrong about a file that its writer reads back rightly."""
    try:
        model = exactlp.read(written.file, sense=written.sense)
    except exactlp.InputError as error:
        yield f"model refused: {error}"
        return
    if (found := exactlp.solve(model).objective) != optimum:
        yield f"model misread: the optimum is {optimum}, not {found}"
        return
    for solution in written.solutions:
        try:
            judgement = exactlp.verify(model, solution)
        except exactlp.InputError as error:
            yield f"solution refused: {error}"
        else:
            if not judgement and not has_false_duals(judgement):
                yield f"solution refuted: {solution}: {judgement}"


@pytest.mark.parametrize("seeds", [QUICK, pytest.param(LONG, marks=pytest.mark.long)], ids=len)
@pytest.mark.parametrize("writer", NEEDS, ids=lambda writer: writer.__name__)
def test_models(writer, seeds, tmp_path):
    if names := missing(writer):
        pytest.skip(f"{names[0]} is not installed")
    faults, judged = [], 0
    for seed in seeds:
        model, optimum = random_model(seed)
        (folder := tmp_path / str(seed)).mkdir()
        with chdir(folder):
            for written in writer(model):
                if close(written.optimum, optimum):
                    judged += 1
                    found = faults_in(written, optimum)
                    faults += [f"{folder / written.file}: {fault}" for fault in found]
    assert not faults, "\n".join(faults)
    assert judged >= len(seeds) / 3


@pytest.mark.parametrize("seeds", [QUICK, pytest.param(LONG, marks=pytest.mark.long)], ids=len)
def test_gurobis_names_without_its_comment(seeds, workdir):
    """Nothing then says where a name ends. We may refuse, but split no name that recurs."""
    pytest.importorskip("gurobipy")
    read = 0
    for seed in seeds:
        for written in gurobi(random_model(seed)[0]):
            if written.file == "m.lp" and written.optimum is not None:
                text = re.sub(r"(?m)^\\.*", "", Path("m.lp").read_text(encoding="utf-8"))
                with suppress(exactlp.InputError):
                    bare, meant = exactlp.parse(text), exactlp.read("m.lp")
                    split = set(meant.column_names) - set(bare.column_names)
                    assert bare == meant or {text.split().count(name) for name in split} == {1}
                    read += bare == meant
    assert read >= len(seeds) / 2
