"""HiGHS's own answers to a folder of models, judged with and without their bases.

    python benchmarks/highs_answers.py FOLDER_OR_MODEL...

HiGHS solves each model with its default options and writes its raw solution file. That file is
judged as it is, and again with its basis cut off, and the model is also solved afresh. Times are
seconds on the clock; they include reading the answer, and not the model. The exit status is 1 if an
answer is not judged within the time limit, or if the three disagree on the truth.
"""

import argparse
import sys
import tempfile
from collections import Counter
from importlib import import_module
from pathlib import Path
from time import perf_counter

import highspy

import exactlp

WAYS = ("with basis", "without", "afresh")
LAZY = ("scipy.sparse.linalg", "exactlp.lp.search", "exactlp.verification.judging")


def write_answers(path, folder):
    """HiGHS's solution file, and the same without its basis."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    highs.run()
    whole, bare = folder / "whole.sol", folder / "bare.sol"
    highs.writeSolution(str(whole), 0)
    bare.write_text(whole.read_text().partition("# Basis")[0])
    return whole, bare


def timed(function, path, *answer, time_limit):
    """The seconds of one call on a newly read model, and its outcome."""
    model = exactlp.read(path)
    start = perf_counter()
    outcome = function(model, *answer, time_limit=time_limit)
    return perf_counter() - start, outcome


def measure(path, time_limit):
    """Print a model's line. Returns its two judgements, and the seconds and pivots of each way."""
    with tempfile.TemporaryDirectory() as folder:
        files = write_answers(path, Path(folder))
        runs = [timed(exactlp.verify, path, file, time_limit=time_limit) for file in files]
    runs.append(timed(exactlp.solve, path, time_limit=time_limit))
    seconds, (based, bare, fresh) = zip(*runs, strict=True)
    results = based.result, bare.result, fresh
    pivots = [result.pivots for result in results]
    agreed = fresh.status != "limit" and len({(r.status, r.objective) for r in results}) == 1
    costs = "".join(f"{s:8.2f} s{p:7}" for s, p in zip(seconds, pivots, strict=True))
    basis = {True: "optimal", False: "not optimal", None: "none"}[based.basis_optimal]
    name = path.name.partition(".")[0]
    print(f"{name:10}{based.verdict:18}{bare.verdict:18}{basis:12}{costs}", flush=True)
    return name, based, bare, seconds, pivots, agreed


def main():
    """Measure, and print the totals."""
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER_OR_MODEL")
    parser.add_argument("--time-limit", type=float, default=120, metavar="S")
    args = parser.parse_args()
    paths = [
        path
        for given in args.paths
        for path in (sorted(given.iterdir()) if given.is_dir() else [given])
        if {".mps", ".lp"} & set(path.suffixes)
    ]
    if not paths:
        parser.error("there is no MPS or LP file there")
    for module in LAZY:  # or else whichever way comes first would pay for importing them
        import_module(module)
    heads = "".join(f"{way:>10} pivots" for way in WAYS)
    print(f"{'model':10}{'with basis':18}{'without':18}{'basis':12}{heads}")
    rows = [measure(path, args.time_limit) for path in paths]
    names, based, bare, seconds, pivots, agreed = zip(*rows, strict=True)
    print(f"\nHiGHS {highspy.Highs().version()}, {len(rows)} models")
    for way, judgements in zip(WAYS, (based, bare), strict=False):
        print(f"verdicts {way}: {dict(Counter(j.verdict.value for j in judgements))}")
    off = [name for name, j in zip(names, based, strict=True) if j.basis_optimal is False]
    print(f"bases that are not exactly optimal: {len(off)} ({', '.join(off)})")
    for k, way in enumerate(WAYS):
        spent = [row[k] for row in seconds]
        total = f"{sum(spent):.1f} s in all, {max(spent):.1f} s at most"
        print(f"{way}: {total}, {sum(row[k] for row in pivots):,} pivots")
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
