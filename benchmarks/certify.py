"""`exactlp certify` on HiGHS's answers, beside HiGHS itself.

    python benchmarks/certify.py commands FOLDER_OR_MODEL...
    python benchmarks/certify.py growth
    python benchmarks/certify.py library FOLDER_OR_MODEL... [--solver ipm|pdlp] [--accuracy E]

`commands` times whole commands in CPU seconds, with their memory and the certificate's size.
`growth` does that for power flows of 1e5 and 1e6 nonzeros. `library` works in one process, and
holds certifying against solving afresh, in CPU seconds and without reading the model. The exit
status is 1 if an answer of the simplex is not certified, or if any ends at the time limit.
"""

import argparse
import sys
import tempfile
from collections import Counter
from multiprocessing import Process
from pathlib import Path

from clock import cpu_seconds
from compare import EXACTLP, OPENERS, measure
from power_flow import KINDS, power_flow

import exactlp

HIGHS = (
    "import sys, highspy; h = highspy.Highs(); h.silent(); h.readModel(sys.argv[1]); "
    "[h.setOptionValue(*pair.split('=')) for pair in sys.argv[3:]]; "
    "h.run(); h.writeSolution(sys.argv[2], 0)"
)
SOLVERS = {
    "simplex": [],
    "ipm": ["solver=ipm", "run_crossover=off"],
    "pdlp": ["solver=pdlp", "time_limit=10"],
}
LIMIT = 600


def answered(model, folder, solver="simplex"):
    """The unpacked model, HiGHS's solution file, and the run that made it."""
    plain = folder / (model.stem if model.suffix in OPENERS else model.name)
    if plain != model:
        with OPENERS.get(model.suffix, open)(model, "rb") as stream:
            plain.write_bytes(stream.read())
    answer = folder / "answer.sol"
    command = [sys.executable, "-c", HIGHS, str(plain), str(answer), *SOLVERS[solver]]
    return plain, answer, measure(command, LIMIT)


def commands(models, folder):
    """Print a line for each model, and return the runs of `certify`."""
    print("model\tverdict\tHiGHS s\tcertify s\tMiB\tcheck s\tcertificate / model")
    runs, proof = [], folder / "proof.json"
    for model in models:
        plain, answer, highs = answered(model, folder)
        proof.unlink(missing_ok=True)
        run = measure([*EXACTLP, "certify", plain, answer, "-o", proof, "--json"], LIMIT)
        check = measure([*EXACTLP, "check", plain, proof], LIMIT)
        size = proof.stat().st_size / plain.stat().st_size if proof.exists() else float("nan")
        figures = highs.seconds, run.seconds, run.mebibytes, check.seconds, size
        verdict = check.fault or run.data.get("verdict")
        print(plain.stem, verdict, *(f"{figure:.2f}" for figure in figures), sep="\t", flush=True)
        runs.append(run)
    return runs


def _write_flow(hours, kind, path):
    model = power_flow(500, hours, kind)
    print(path.stem, f"has {model.nonzeros:,} nonzeros")
    exactlp.write(model, path)


def growth(folder, kind):
    """The same grid for 15 hours, and for ten times as many."""
    models = []
    for hours in 15, 150:
        models.append(folder / f"flow-{hours}h.mps")
        # In a process of its own, since a command's peak memory begins at that of its parent.
        writer = Process(target=_write_flow, args=(hours, kind, models[-1]))
        writer.start()
        writer.join()
    small, large = runs = commands(models, folder)
    times, memory = large.seconds / small.seconds, large.mebibytes / small.mebibytes
    print(f"time grows {times:.1f} times, and memory {memory:.1f} times")
    return runs


def library(models, folder, solver, accuracy):
    """Print a line for each model and the totals, and return the verdicts."""
    exactlp.certify(power_flow(30, 1), exactlp.solve(power_flow(30, 1)).floats.primal)  # imports
    verdicts, totals = Counter(), Counter()
    for path in models:
        plain, answer, _ = answered(path, folder, solver)
        model, start = exactlp.read(plain), cpu_seconds()
        try:
            found = exactlp.certify(model, answer, gap=accuracy, tolerance=accuracy, time_limit=120)
            verdict, why = found.verdict, "".join(found.reasons[:1])
        except exactlp.InputError as error:
            verdict, why = "no answer", error.cause
        seconds = {"certify": cpu_seconds() - start}
        if solver == "simplex":
            model, start = exactlp.read(plain), cpu_seconds()
            exactlp.solve(model)
            seconds["solve"] = cpu_seconds() - start
        print(
            plain.stem, verdict, *(f"{s:.2f}" for s in seconds.values()), why, sep="\t", flush=True
        )
        verdicts[verdict] += 1
        totals.update(seconds)
    print(dict(verdicts), *(f"{way} {seconds:.1f} s" for way, seconds in totals.items()))
    return verdicts


def main():
    """Measure, and give the exit status."""
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("what", choices=("commands", "growth", "library"))
    parser.add_argument("paths", nargs="*", type=Path, metavar="FOLDER_OR_MODEL")
    parser.add_argument("--solver", choices=SOLVERS, default="simplex")
    parser.add_argument("--accuracy", help="the gap and the tolerance")
    parser.add_argument("--kind", choices=KINDS, default="limits", help="of the power flow")
    args = parser.parse_args()
    found = (sorted(path.iterdir()) if path.is_dir() else [path] for path in args.paths)
    models = [path for paths in found for path in paths if {".mps", ".lp"} & set(path.suffixes)]
    if not models and args.what != "growth":
        parser.error("there is no MPS or LP file there")
    with tempfile.TemporaryDirectory() as name:
        if args.what == "library":
            verdicts = library(models, Path(name), args.solver, args.accuracy)
            wanted = {"certified"} if args.solver == "simplex" else set(verdicts) - {"limit"}
            return int(set(verdicts) != wanted)
        runs = (
            growth(Path(name), args.kind) if args.what == "growth" else commands(models, Path(name))
        )
    return int(any(run.fault for run in runs))


if __name__ == "__main__":
    sys.exit(main())
