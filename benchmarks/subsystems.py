"""Times `explain`, from the file to an irreducible subsystem or to every range.

    python benchmarks/subsystems.py [--time-limit 60] [--confirm] MODEL...

`--confirm` also drops each member of a subsystem in turn, and solves the rest from scratch. The
exit status is 1 if an explanation is cut short by the limit, or is not confirmed.
"""

import argparse
import time
from pathlib import Path

from clock import cpu_seconds

import exactlp


def is_irreducible(iis):
    """Decided by solves alone, without the subsystem's certificate and witnesses."""
    for member in iis.members:
        rest = exactlp.ModelBuilder.of(iis.model)
        if isinstance(member, str):
            rest.set_sides(member, None, None)
        else:
            rest.set_bounds(member[0], **{member[1]: None})
        if exactlp.solve(rest.build()).status != "optimal":
            return False
    return exactlp.solve(iis.model).status == "infeasible"


def main():
    """Print one line for each model."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("models", nargs="+", type=Path, metavar="MODEL")
    parser.add_argument("--time-limit", type=float, default=60.0)
    parser.add_argument("--confirm", action="store_true")
    args = parser.parse_args()
    passed = 0
    for path in args.models:
        wall, cpu = time.perf_counter(), cpu_seconds()
        found = exactlp.explain(path, time_limit=args.time_limit)
        wall, cpu = time.perf_counter() - wall, cpu_seconds() - cpu
        wrong = args.confirm and found.complete and found.iis and not is_irreducible(found.iis)
        passed += found.complete and not wrong
        what = f"{found.iis or found.ranging or found.status}{' NOT CONFIRMED' if wrong else ''}"
        print(f"{path.name:20}{wall:7.2f} s{cpu:7.2f} s CPU  {what}", flush=True)
    print(f"{passed} of {len(args.models)} complete within {args.time_limit:g} s")
    return passed < len(args.models)


if __name__ == "__main__":
    raise SystemExit(main())
