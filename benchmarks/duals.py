"""Writes each model, its dual and the dual of that as MPS and LP, and solves the files.

    python benchmarks/duals.py [--time-limit S] MODEL...

A model passes if every file reads back with the model's own exact optimum, and HiGHS reads it and
agrees to 1e-6. The exit status is 1 if one does not. `--standard` adds the standard form.
"""

import argparse
import math
import tempfile
from pathlib import Path

import highspy
from clock import cpu_seconds

import exactlp
from exactlp.duality import dual_form, standard_form


def highs_optimum(path, time_limit):
    """What HiGHS makes of a file, with its interior-point method where its simplex fails."""
    for solver in ("choose", "ipm"):
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("time_limit", time_limit)
        highs.setOptionValue("solver", solver)
        if highs.readModel(str(path)) == highspy.HighsStatus.kError:
            break
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            return highs.getObjectiveValue()
    return math.nan


def numbers(model):
    """All of a model but its names."""
    sides = model.row_lower, model.row_upper, model.lower, model.upper
    return model.sense, model.costs, model.constant, model.columns, sides


def faults(model, args, folder):
    """Each way in which the files of a model's forms fall short."""
    optimum = exactlp.solve(model, time_limit=args.time_limit).objective
    if optimum is None:
        yield "no optimum in time"
        return
    dual = dual_form(model)
    forms = {"dual": dual, "dual of dual": dual_form(dual.model)}
    if args.standard:
        forms["standard"] = standard_form(model)
    for title, form in {"model": None, **forms}.items():
        written = form.model if form else model
        for suffix in ("mps", "lp"):
            path = Path(folder, f"model.{suffix}")
            exactlp.write(written, path, portable=form is not None)
            if numbers(exactlp.read(path)) != numbers(written):
                yield f"{title}.{suffix} reads back changed"
            if form is None:
                exactlp.write(written, path, portable=True)
            found = highs_optimum(path, args.time_limit)
            if not math.isclose(found, optimum, rel_tol=1e-6, abs_tol=1e-6):
                yield f"HiGHS gives {found} for {title}.{suffix}"
        if form and (result := form.solve(time_limit=args.time_limit)).objective != optimum:
            yield f"{title} gives {result}"


def main():
    """Print one line for each model."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("models", nargs="+", type=Path, metavar="MODEL")
    parser.add_argument("--time-limit", type=float, default=300.0, help="for each solve")
    parser.add_argument("--standard", action="store_true")
    args = parser.parse_args()
    passed = 0
    with tempfile.TemporaryDirectory() as folder:
        for path in args.models:
            began = cpu_seconds()
            found = list(faults(exactlp.read(path), args, folder))
            passed += not found
            seconds = cpu_seconds() - began
            print(f"{path.name:20}{seconds:7.1f} s CPU  {'; '.join(found) or 'ok'}", flush=True)
    print(f"{passed} of {len(args.models)} pass")
    return passed < len(args.models)


if __name__ == "__main__":
    raise SystemExit(main())
