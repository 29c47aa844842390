"""Run whole commands side by side on a folder of models, and print a table.

    python benchmarks/compare.py FOLDER --tools exactlp highs qsopt_ex check

Start-up, reading, solving, checking and writing the certificate all count. A run that fails or
reaches the limit counts as the limit. If the folder has an `expected.tsv`, exactlp's answers are
compared with it, and the exit status is 1 unless all agree. This needs a POSIX system.
"""

from __future__ import annotations

import argparse
import bz2
import compileall
import csv
import gzip
import json
import lzma
import math
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import certificates
import exactlp
from certificates.rational import parse_number

HIGHS = (
    "import sys, highspy; h = highspy.Highs(); h.silent(); h.readModel(sys.argv[1]); h.run(); "
    "print(h.getModelStatus(), h.getObjectiveValue())"
)
OPENERS = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
EXACTLP = [sys.executable, "-m", "exactlp"]
TOOLS = {
    "exactlp": [*EXACTLP, "solve", "{model}", "-o", "{cert}", "--json"],
    "lexicographic": [*EXACTLP, "solve", "{model}", "--method", "lexicographic", "--json"],
    "check": [*EXACTLP, "check", "{model}", "{cert}", "--json"],
    "check_stdlib": [sys.executable, "-S", "-m", "certificates", "{model}", "{cert}", "--json"],
    "highs": [sys.executable, "-c", HIGHS, "{model}"],
    "qsopt_ex": ["esolver", "-O", "{cert}.sol", "{model}"],
    "gmpy2": [sys.executable, "-c", "import gmpy2"],
}


@dataclass(frozen=True)
class Run:
    """One command's wall time, peak memory and output. `fault` is empty if all went well."""

    seconds: float
    mebibytes: float
    fault: str
    data: dict[str, object]


def measure(command: list[str], limit: float) -> Run:
    """Run a command, and end it at the limit."""
    environment = {**os.environ, "PYTHONPATH": str(Path(certificates.__file__).parent.parent)}
    with tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        process = subprocess.Popen(
            command, stdout=output, stderr=subprocess.DEVNULL, env=environment
        )
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read()
    fault = "limit" if seconds >= limit else "error" if process.returncode else ""
    mebibytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(seconds, mebibytes, fault, json.loads(text) if text.startswith(b"{") else {})


def agrees(data: dict[str, object], expected: dict[str, str]) -> bool:
    """Whether a JSON answer is the one in a row of `expected.tsv`."""
    if data["status"] != "optimal" or expected["status"] != "optimal":
        return data["status"] == expected["status"]
    optimum, within = parse_number(expected["objective"]), parse_number(expected.get("within", "0"))
    return bool(abs(parse_number(str(data["objective"])) - optimum) <= within * abs(optimum))


def run_model(
    path: Path, args: argparse.Namespace, expected: dict[str, str] | None
) -> dict[str, Run]:
    """Every tool on one model, which is unpacked first so that all read the same bytes."""
    runs = {}
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.lp" if ".lp" in path.suffixes else "model.mps")
        # In pieces: a child's peak memory starts from that of this process.
        with OPENERS.get(path.suffix, open)(path, "rb") as packed, model.open("wb") as plain:
            shutil.copyfileobj(packed, plain)
        for tool in args.tools:
            command = [word.format(model=model, cert=f"{folder}/cert.json") for word in TOOLS[tool]]
            tries = [measure(command, args.limit) for _ in range(args.repeat)]
            run = min(tries, key=lambda run: run.seconds)
            if expected and run.data and not run.fault and not agrees(run.data, expected):
                run = Run(run.seconds, run.mebibytes, "WRONG", run.data)
            runs[tool] = run
    return runs


def summarise(table: list[dict[str, Run]], args: argparse.Namespace) -> None:
    """Print totals for each tool, and where exactlp's time went."""
    print("\ntool\tsolved\ttotal s\ttotal s of those solved\tshifted geometric mean s\tpeak MiB")
    for tool in args.tools:
        runs = [row[tool] for row in table]
        times = [args.limit if run.fault else run.seconds for run in runs]
        solved = [run.seconds for run in runs if not run.fault]
        mean = math.expm1(sum(map(math.log1p, times)) / len(times))
        peak = max(run.mebibytes for run in runs)
        print(f"{tool}\t{len(solved)}/{len(runs)}\t{sum(times):.1f}\t{sum(solved):.1f}", end="\t")
        print(f"{mean:.3f}\t{peak:.0f}")
    phases: Counter[str] = Counter()
    for run in (row["exactlp"] for row in table if "exactlp" in row):
        seconds = run.data.get("seconds")
        if isinstance(seconds, dict):
            phases.update({**seconds, "starting": run.seconds - sum(seconds.values())})
    if phases:
        shares = (f"{name} {value / phases.total():.0%}" for name, value in phases.most_common())
        print("\nexactlp's phases:", ", ".join(shares))


def main() -> int:
    """Run the comparison."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tools", nargs="+", choices=TOOLS, default=["exactlp"])
    parser.add_argument("--only", nargs="+", metavar="NAME", help="just these models")
    parser.add_argument("--limit", type=float, default=120, help="seconds for one command")
    parser.add_argument("--repeat", type=int, default=1, help="take the best of so many runs")
    args = parser.parse_args()
    if "qsopt_ex" in args.tools and not shutil.which("esolver"):
        parser.error("QSopt_ex's esolver is not on the PATH (Debian's package is qsopt-ex)")
    paths = [
        path
        for path in sorted(args.folder.iterdir())
        if {".mps", ".lp"} & set(path.suffixes)
        and (not args.only or path.name.split(".")[0] in args.only)
    ]
    if not paths:
        parser.error(f"there are no such models in {args.folder}")
    answers = args.folder / "expected.tsv"
    rows = (
        csv.DictReader(answers.read_text().splitlines(), delimiter="\t") if answers.exists() else ()
    )
    expected = {row["file"]: row for row in rows}
    for package in (certificates, exactlp):  # as an installation does
        compileall.compile_dir(Path(package.__file__).parent, quiet=1)

    print("model", "status", *(f"{tool} s\tMiB" for tool in args.tools), sep="\t")
    table = []
    for path in paths:
        runs = run_model(path, args, expected.get(path.name))
        table.append(runs)
        status = next((run.data["status"] for run in runs.values() if run.data), "-")
        cells = (
            f"{run.fault or f'{run.seconds:.3f}'}\t{run.mebibytes:.0f}" for run in runs.values()
        )
        print(path.name.split(".")[0], status, *cells, sep="\t", flush=True)
    summarise(table, args)
    ours = [run for row in table for tool, run in row.items() if "--json" in TOOLS[tool]]
    return int(any(run.fault for run in ours))


if __name__ == "__main__":
    sys.exit(main())
