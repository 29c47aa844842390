"""Run exactlp, exact SCIP and floating-point HiGHS on a folder of integer models.

    python benchmarks/miplib.py FOLDER --tools exactlp scip highs --results runs.jsonl

Each run is a whole command: start-up, reading, the search and writing the proof all count, and for
exactlp so does checking it. SCIP runs in its exact mode and without presolving, since its proof is
otherwise about another model. HiGHS proves nothing. Runs already in the results file are not made
again. If the folder has an `expected.tsv`, optima and bounds are compared with it, and the exit
status is 1 if one of exactlp's disagrees. This needs a POSIX system.
"""

from __future__ import annotations

import argparse
import csv
import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import asdict, dataclass
from fractions import Fraction
from pathlib import Path

from compare import OPENERS

TOOLS = ("exactlp", "scip", "highs")
GRACE = 1.25  # a command that outlasts its own limit by this factor is ended
EXACTLP = """
import functools, os, sys, time, exactlp.watch, exactlp.cli
if sys.argv.pop(1) == "cpu":  # that clock can be slow to read, so read it 50 times a second
    reading = functools.lru_cache(1)(lambda moment: sum(os.times()[:4]))  # children too
    exactlp.watch.monotonic = lambda: reading(int(50 * time.monotonic()))
    from exactlp.workers import process  # a living child's time is not counted, so use none
    process._Fork = process._Spawn = [].pop
exactlp.cli.entry()
"""
HIGHS = """
import json, sys, highspy
h = highspy.Highs()
h.silent()
for name, value in ("threads", 1), ("mip_rel_gap", 0.0), ("time_limit", float(sys.argv[2])):
    h.setOptionValue(name, value)
h.readModel(sys.argv[1])
h.run()
info, done = h.getInfo(), h.getModelStatus() == highspy.HighsModelStatus.kOptimal
print(json.dumps({"status": "optimal" if done else "limit", "nodes": info.mip_node_count,
                  "objective": info.objective_function_value, "bound": info.mip_dual_bound}))
"""


@dataclass(frozen=True)
class Run:
    """One tool on one model. The status is the tool's own, or "fails" if it gave none."""

    tool: str
    model: str
    status: str
    seconds: float
    mebibytes: float
    objective: float | None = None
    bound: float | None = None
    nodes: int | None = None


def command(tool: str, model: Path, args: argparse.Namespace) -> list[str]:
    """The command line. Proofs go beside the model, in its temporary folder."""
    limit = str(args.limit)
    if tool == "highs":  # it has no CPU clock, so with --cpu the system ends it
        return [sys.executable, "-c", HIGHS, str(model), "inf" if args.cpu else limit]
    if tool == "exactlp":
        solve = ["solve", str(model), "-o", f"{model}.json", "--json", "--time-limit", limit]
        solve += ["--jobs", str(args.jobs)]
        return [sys.executable, "-c", EXACTLP, "cpu" if args.cpu else "wall", *solve]
    steps = [
        "set exact enable TRUE",
        f"set certificate filename {model}.vipr",
        "set presolving maxrounds 0",
        f"set timing clocktype {1 if args.cpu else 2}",
        f"set limits time {limit}",
        f"read {model}",
        "optimize",
        "quit",
    ]
    return [args.scip, *(word for step in steps for word in ("-c", step))]


def answer_in(tool: str, output: str) -> dict[str, object]:
    """What a tool printed, under exactlp's keys."""
    if tool != "scip":
        return json.loads(output) if output.startswith("{") else {}
    lines = dict(re.findall(r"^(\w[\w ]*?) *: (\S.*)$", output, re.MULTILINE))
    if not (said := lines.get("SCIP Status")):
        return {}
    statuses = (word for word in ("optimal", "infeasible", "unbounded") if word in said)
    return {
        "status": next(statuses, "limit"),
        "objective": lines["Primal Bound"].split()[0],
        "bound": lines["Dual Bound"],
        "nodes": int(lines["Solving Nodes"].split()[0]),
    }


def number(value: object) -> float | None:
    """A tool's number as a float, or None for its way of saying that it has none."""
    try:
        found = float(Fraction(str(value)))
    except (ValueError, OverflowError):
        return None
    return found if abs(found) < 1e20 else None


def measure(tool: str, path: Path, args: argparse.Namespace) -> Run:
    """Run a tool on a model, which is unpacked first so that all read the same bytes."""
    patience = args.limit if tool == "highs" and args.cpu else args.limit * GRACE + 1
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parent.parent)}

    def limit_cpu() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (round(patience), round(patience)))

    with tempfile.TemporaryDirectory() as folder, Path(folder, "output").open("w+") as output:
        model = Path(folder, "model.lp" if ".lp" in path.suffixes else "model.mps")
        with OPENERS.get(path.suffix, open)(path, "rb") as packed, model.open("wb") as plain:
            shutil.copyfileobj(packed, plain)
        began = time.perf_counter()
        process = subprocess.Popen(
            command(tool, model, args),
            stdout=output,
            stderr=subprocess.DEVNULL,
            env=environment,
            preexec_fn=limit_cpu if args.cpu else None,
        )
        timer = threading.Timer(patience, process.kill)
        if not args.cpu:
            timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        seconds = usage.ru_utime + usage.ru_stime if args.cpu else time.perf_counter() - began
        output.seek(0)
        answer = answer_in(tool, output.read())
    said = answer.get("status", "ended" if seconds > 0.98 * patience else "fails")
    return Run(
        tool,
        path.name.split(".")[0],
        "limit" if said == "optimal" and seconds > args.limit else str(said),
        round(seconds, 2),
        round(usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)),
        number(answer.get("objective")),
        number(answer.get("bound")),
        answer.get("nodes"),
    )


def is_wrong(run: Run, expected: dict[str, str] | None) -> bool:
    """Whether a run on a minimisation contradicts its row of `expected.tsv`."""
    if expected is None or (best := number(expected["objective"])) is None:
        return False
    doubt = float(expected.get("within", 1e-9)) * max(abs(best), 1)
    if run.status == "optimal" and expected["status"] == "optimal":
        return run.objective is None or abs(run.objective - best) > doubt
    beyond = run.bound is not None and run.bound > best + doubt
    return beyond or run.status in ("infeasible", "unbounded")


def cell(run: Run, wrong: bool) -> str:
    """A run's seconds if it finished, else the gap that it left, and its peak memory."""
    if wrong or run.status not in ("optimal", "limit"):
        text = "WRONG" if wrong else run.status
    elif run.status == "optimal":
        text = f"{run.seconds:.1f}"
    elif run.objective and run.bound is not None:
        text = f"gap {abs(1 - run.bound / run.objective):.2%}"
    else:
        text = "no bound" if run.bound is None else "no point"
    return f"{text}\t{run.mebibytes:.0f}"


def main() -> int:
    """Run the comparison."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tools", nargs="+", choices=TOOLS, default=["exactlp"])
    parser.add_argument("--models", nargs="+", metavar="NAME", help="just these, in this order")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one command")
    parser.add_argument("--cpu", action="store_true", help="count CPU seconds, not the clock's")
    parser.add_argument("--jobs", type=int, default=1, help="for exactlp; MiB is of one process")
    parser.add_argument("--results", type=Path, help="a file of runs, to go on from and add to")
    parser.add_argument("--scip", default="scip", help="a SCIP that was built with its exact mode")
    args = parser.parse_args()
    if args.jobs > 1 and args.cpu:
        parser.error("several jobs are measured by the clock, so leave out --cpu")
    if "scip" in args.tools and not shutil.which(args.scip):
        parser.error("SCIP is not on the PATH (conda-forge's package scip has the exact mode)")
    files = (path for path in sorted(args.folder.iterdir()) if {".mps", ".lp"} & {*path.suffixes})
    paths = {path.name.split(".")[0]: path for path in files}
    if missing := [name for name in args.models or () if name not in paths]:
        parser.error(f"{args.folder} has no model called {missing[0]}")
    answers = args.folder / "expected.tsv"
    lines = answers.read_text().splitlines() if answers.exists() else []
    expected = {row["file"]: row for row in csv.DictReader(lines, delimiter="\t")}
    lines = args.results.read_text().splitlines() if args.results and args.results.exists() else []
    made = {(run.tool, run.model): run for run in (Run(**json.loads(line)) for line in lines)}

    print("model", *(f"{tool} s\tMiB" for tool in args.tools), sep="\t")
    names, failed = args.models or list(paths), False
    for name in names:
        cells = []
        for tool in args.tools:
            if (run := made.get((tool, name))) is None:
                run = made[tool, name] = measure(tool, paths[name], args)
                if args.results:
                    with args.results.open("a") as results:
                        print(json.dumps(asdict(run)), file=results)
            wrong = is_wrong(run, expected.get(paths[name].name))
            failed |= wrong and tool == "exactlp"
            cells.append(cell(run, wrong))
        print(name, *cells, sep="\t", flush=True)
    print("\ntool\tsolved\ttotal s of those solved\tlongest s\tpeak MiB")
    for tool in args.tools:
        runs = [made[tool, name] for name in names]
        solved = [run.seconds for run in runs if run.status == "optimal"]
        longest, peak = max(run.seconds for run in runs), max(run.mebibytes for run in runs)
        print(f"{tool}\t{len(solved)}/{len(runs)}\t{sum(solved):.1f}\t{longest:.1f}\t{peak:.0f}")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
