"""The earliest schedule, and the constraints that clash once a deadline is added."""

from exactlp.models import difference_constraints

# (a, b, c) says a - b <= c, so the pouring starts at least 2 days after the digging.
rules = [("dig", "pour", -2), ("pour", "build", -3.5), ("dig", "order", 0), ("order", "build", -4)]
for task, day in difference_constraints(rules).assignment.items():
    print(f"{task} on day {day}")

print("with a deadline, these add up to 0 <= a negative number:")
for a, b, c in difference_constraints([*rules, ("build", "dig", 5)]).cycle:
    print(f"  {a} - {b} <= {c}")
