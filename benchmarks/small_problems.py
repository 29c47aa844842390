"""The time of `exactlp.linprog`, check included, beside SciPy's on dense 10 by 10 problems.

    python benchmarks/small_problems.py [--size 10] [--problems 200] [--rounds 3]

The two take turns on each problem, so that a busy machine slows both alike. A problem's time is the
least CPU time of its rounds. The exit status is 1 if exactlp takes over twice SciPy's time.
"""

import argparse
import sys
from statistics import median

import numpy as np
import scipy
from clock import cpu_seconds
from scipy import optimize

import exactlp

TARGET = 2


def packing(draw, n):
    """Positive data, so that x = 0 is feasible."""
    return {"c": -draw(1, 99, n), "A_ub": draw(1, 99, (n, n)), "b_ub": draw(500, 999, n)}


def mixed(draw, n):
    """Both signs, equations and every kind of bound. It needs phase 1, and has an optimum."""
    A, x, y, equations = draw(-9, 9, (n, n)), draw(1, 9, n), draw(1, 9, n), n // 5
    kinds = [((0, None), 1), ((None, None), 0), ((-10, 10), 1), ((None, 10), -1)]
    bounds, signs = zip(*(kinds[j % 4] for j in range(n)), strict=True)
    return {
        "c": draw(1, 9, n) * signs - y @ A,
        "A_ub": A[equations:],
        "b_ub": A[equations:] @ x + draw(1, 9, n - equations),
        "A_eq": A[:equations],
        "b_eq": A[:equations] @ x,
        "bounds": bounds,
    }


def timed(solver, problem):
    """The CPU seconds of one call, and its result."""
    start = cpu_seconds()
    result = solver(**problem)
    return cpu_seconds() - start, result


def measure(problems, rounds):
    """Seconds by problem, for exactlp and for SciPy. The answers must agree."""
    seconds = np.full((len(problems), 2), np.inf)
    for _ in range(rounds):
        for best, problem in zip(seconds, problems, strict=True):
            times, (ours, theirs) = zip(
                timed(exactlp.linprog, problem), timed(optimize.linprog, problem), strict=True
            )
            if not (ours.success and theirs.success and np.isclose(float(ours.fun), theirs.fun)):
                raise SystemExit(f"the answers differ: {ours} and {theirs.fun}")
            np.minimum(best, times, out=best)
    return seconds.T


def main():
    """Print a row for each family of problems and kind of data."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--size", type=int, default=10)
    parser.add_argument("--problems", type=int, default=200)
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    rng, ratios = np.random.default_rng(0), []
    print(f"{args.size} by {args.size}, {args.problems} problems a row, SciPy {scipy.__version__}")
    print(f"{'problems':18}{'exactlp ms':>11}{'SciPy ms':>10}{'ratio':>7}{'median':>8}{'worst':>7}")
    for family in (packing, mixed):
        for data, draw in (("integers", rng.integers), ("floats", rng.uniform)):
            problems = [family(draw, args.size) for _ in range(args.problems)]
            ours, theirs = measure(problems, args.rounds)
            ratios.append(ours.sum() / theirs.sum())
            print(
                f"{f'{family.__name__}, {data}':18}{1000 * ours.mean():11.2f}"
                f"{1000 * theirs.mean():10.2f}{ratios[-1]:7.2f}"
                f"{median(ours / theirs):8.2f}{max(ours / theirs):7.2f}"
            )
    return int(max(ratios) > TARGET)


if __name__ == "__main__":
    sys.exit(main())
