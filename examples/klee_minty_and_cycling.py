"""Two ways for the simplex to go wrong: visiting every vertex, and going round in a circle."""

from itertools import count

import exactlp
from exactlp.problem import Problem
from exactlp.simplex import Simplex

METHODS = ("dantzig", "bland")


def klee_minty(n):
    """A squashed cube, all of whose 2^n vertices the largest coefficient leads through."""
    lp = exactlp.ModelBuilder()
    x = [lp.variable(f"x{j}", cost=10 ** (n - 1 - j)) for j in range(n)]
    for i in range(n):
        lp.add(2 * sum(10 ** (i - j) * x[j] for j in range(i)) + x[i] <= 100**i)
    lp.maximize()
    return lp.build()


for n in (3, 6, 9):
    pivots = [f"{m} {exactlp.solve(klee_minty(n), method=m).pivots}" for m in METHODS]
    print(f"Klee-Minty cube in {n} dimensions, pivots: {', '.join(pivots)}")

beale = exactlp.parse("""
    min -0.75 x1 + 150 x2 - 0.02 x3 + 6 x4
    subject to
      0.25 x1 - 60 x2 - 0.04 x3 + 9 x4 <= 0
      0.5  x1 - 90 x2 - 0.02 x3 + 3 x4 <= 0
      x3 <= 1
""")
seen, steps = {}, count()


def stop_at_a_repeat(engine, step):
    basis, now = tuple(engine.places()), next(steps)
    if basis in seen:
        raise StopIteration(now - seen[basis])
    seen[basis] = now


try:
    Simplex(Problem.of(beale), rule="naive", observer=stop_at_a_repeat).run()
except StopIteration as repeat:
    print(f"Beale's model, ties broken by index: the same basis again after {repeat.value} pivots")
for method in METHODS:  # "dantzig" enters the same variables, but breaks ties with the ε rule
    result = exactlp.solve(beale, method=method)
    print(f"Beale's model, {method}: the optimum {result.objective} after {result.pivots} pivots")
