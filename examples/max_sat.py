"""Weighted MAX-SAT by rounding the linear program, by a fair coin, and by the better of the two."""

from exactlp.models import max_sat

clauses = [["x", "y"], ["x", "-y"], ["-x", "y"], ["-x", "-y"], ["-x", "z"], ["-z"]]
weights = [3, 2, 2, 2, 1, 1]
for method in ("rounding", "unbiased", "best"):
    answer = max_sat(clauses, weights, method=method)
    print(f"{method}: {answer.weight} of at most {answer.bound}", end=", ")
    print(f"ratio {answer.ratio} >= {answer.guarantee}, with {answer.assignment}")
