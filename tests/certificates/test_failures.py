"""No failure of ours looks like a refutation, and a short certificate cannot fill the memory."""

import errno
import json
import sys

import pytest

from certificates.command import guarded


@pytest.mark.parametrize(
    ("error", "status"),
    [
        (MemoryError(), 3),
        (ImportError("libx.so: failed to map segment from shared object"), 3),
        (RuntimeError("can't start new thread"), 3),
        (OSError(errno.ENOMEM, "Cannot allocate memory"), 3),
        (RuntimeError("the checker rejects a step"), 4),
        (RecursionError(), 4),
        (AssertionError(), 4),
        (SystemExit(1), 4),
        (SystemExit("a library gives up"), 4),
        (GeneratorExit(), 4),
    ],
)
def test_a_failure_has_a_status_of_its_own(error, status, capfd):
    def command():
        raise error

    assert guarded(command) == status
    assert capfd.readouterr().err.endswith("nothing is claimed\n")


@pytest.mark.skipif(sys.platform != "linux", reason="it calls the C library")
def test_a_library_that_ends_the_process_does_not_refute(python):
    program = """if True:
        import ctypes, exactlp.cli
        exactlp.cli.main = lambda: (__import__("numpy"), ctypes.CDLL(None).exit(1))
        exactlp.cli.entry()"""
    assert python("-c", program).returncode == 3


N, LONG = 3000, "7" * 100_000
NAMES = [f"x{j}" for j in range(N)]
MODEL = (
    f"min {' + '.join(NAMES)}\nst\n all: {' + '.join(NAMES)} >= 0\n"
    + "".join(f" r{j}: x0 + x{j} >= 0\n" for j in range(1, N))
    + "end\n"
)
POINT = {"status": "optimal", "objective": "0", "primal": {}, "dual": {}}
TREE = {"status": "integer-bound", "bound": "0", "columns": NAMES, "rows": ["all"]}
SHARED = {name: f"1/#{j % 6}" for j, name in enumerate(NAMES)}
HOSTILE = {
    "denominator": POINT | {"primal": dict.fromkeys(NAMES, "1") | {"x0": f"1/{LONG}"}},
    "numerator": POINT | {"primal": {"x0": LONG}},
    "violations": POINT | {"primal": {"x0": f"-{LONG}"}},
    "multiplier": POINT | {"dual": {"all": LONG}},
    "scale": POINT | {"dual": {f"r{j}": "1" for j in range(1, N)} | {"all": f"1/{LONG}"}},
    "unrelated": POINT | {"primal": SHARED, "denominators": [f"{LONG}{k}1" for k in range(6)]},
    "answer": {"status": "answer", "objective": "0", "primal": {"x0": f"-{LONG}"}},
    "weight": TREE | {"proof": [f"leaf {LONG} rows facts"]},
    "leaf": TREE | {"proof": [f"leaf 1 rows 0:{LONG} facts"]},
}
#: It prints by how many MiB the check raises the peak. A copy for each column would be 120.
PROGRAM = """
import resource, certificates
model, claim = certificates.read("m.lp"), certificates.load("c.json")
peak = lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
before = peak()
certificates.check(model, claim)
print(peak() - before)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the unit of ru_maxrss is Linux's")
@pytest.mark.parametrize(
    "kind", [pytest.param(k, marks=[pytest.mark.long] * (k == "unrelated")) for k in HOSTILE]
)
def test_one_long_number_is_not_copied_for_each_row_and_column(kind, workdir, python):
    head = {"format": "exactlp-certificate", "version": 2, "denominators": []}
    (workdir / "m.lp").write_text(MODEL)
    (workdir / "c.json").write_text(json.dumps(head | HOSTILE[kind]))
    assert int(python("-c", PROGRAM).stdout) < 40
