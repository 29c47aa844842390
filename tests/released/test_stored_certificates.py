"""The second promise: a certificate that the released code wrote still opens, whole."""

import gzip
import json
from pathlib import Path

import pytest

import exactlp

STORED = Path(__file__).with_name("stored")
#: For each certificate: its model, the flags that it needs, and the checker's last line.
CERTIFICATES = {
    "optimal.cert.json": ("plan.lp", [], "optimal, objective 17"),
    "packed.cert.json.gz": ("plan.lp", [], "optimal, objective 17"),
    "sense.cert.json": ("plan.lp", ["--sense", "min"], "optimal, objective 7"),
    "relaxed.cert.json": ("triangle.lp", ["--relax"], "optimal, objective 3/2"),
    "farkas.cert.json": ("clash.lp", [], "infeasible"),
    "crossed.cert.json": ("crossed.lp", [], "infeasible"),
    "unbounded.cert.json": ("runaway.lp", [], "unbounded"),
    "bound.cert.json": ("plan.lp", [], "bound 18"),
    "gap.cert.json": ("plan.lp", [], "objective 16, bound 18, gap 2"),
    "approximation.cert.json": (
        "triangle.lp",
        [],
        "approximation, objective 2, bound 3/2, gap 1/2, ratio 4/3",
    ),
    "factors.cert.json": (
        "triangle.lp",
        [],
        "approximation, objective 2, bound 3/2, gap 1/2, ratio 2",
    ),
    "integer.cert.json": ("triangle.lp", [], "integer optimal, objective 2"),
    "lemmas.cert.json": ("knapsack.lp", [], "integer optimal, objective 125/3"),
    "odd.cert.json": ("odd.lp", [], "integer infeasible"),
    "compact.cert.json": ("long.lp", [], "optimal, objective 14.9995600860974 (approximate)"),
    "widened.cert.json": ("plan.lp", ["--widen", "1e-3"], "optimal, objective 17013/1000"),
    "simplest.cert.json": ("thirds.lp", ["--floats", "simplest"], "optimal, objective 3"),
}
each_certificate = pytest.mark.parametrize("name", CERTIFICATES)


@each_certificate
def test_it_proves_what_it_proved(name, cli):
    model, flags, claim = CERTIFICATES[name]
    done = cli("check", STORED / model, STORED / name, *flags)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, f"VALID    {claim}")
    done = cli("report", STORED / model, STORED / name, *flags)
    assert (done.returncode, done.stdout.splitlines()[1][:7]) == (0, "PROVED:")


@each_certificate
def test_it_is_written_again_as_it_was(name):
    data = (STORED / name).read_bytes()
    text = (gzip.decompress(data) if name.endswith(".gz") else data).decode()
    certificate = exactlp.load(STORED / name)
    compact = json.loads(text)["version"] == 2
    assert compact or certificate.to_dict() == json.loads(text)
    assert certificate.dumps(compact=compact).splitlines() == text.splitlines()


def test_a_batch_resumes_from_it(workdir):
    (workdir / "plan.cert.json").write_bytes((STORED / "optimal.cert.json").read_bytes())
    (record,) = exactlp.batch(STORED / "plan.lp", workdir)
    assert (record.resumed, record.objective, record.warnings) == (True, 17, ())


def test_that_of_a_relaxation_proves_nothing_about_the_integer_model(cli):
    done = cli("check", STORED / "triangle.lp", STORED / "relaxed.cert.json")
    assert done.returncode == 2
    assert "--relax" in done.stderr
