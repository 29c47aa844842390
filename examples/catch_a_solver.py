"""Catch SciPy's `linprog` giving a wrong status, and print the smallest model that shows it.

Each model has a planted answer with a checked certificate, and every number in it is exact as a
double. So a disagreement is the solver's doing, and not that of rounding on the way in.

Needs Hypothesis:  pip install ".[testing]"
"""

from random import Random

from hypothesis import Phase, find, settings
from hypothesis.errors import NoSuchExample
from scipy.optimize import linprog

from exactlp.testing.strategies import planted_models

STATUSES = {0: "optimal", 2: "infeasible", 3: "unbounded"}
SEARCH = settings(max_examples=400, database=None, phases=[Phase.generate, Phase.shrink])
HUNTS = {  # the second is for a SciPy that the first cannot catch
    "models in small integers": planted_models("unbounded", max_rows=1, max_columns=3),
    "badly scaled models": planted_models(badly_scaled=True, max_exponent=40),
}


def scipys_status(planted):
    """None if SciPy gives up, which is honest."""
    return STATUSES.get(linprog(**planted.linprog_arguments()).status)


def is_wrong(planted):
    return scipys_status(planted) not in (planted.status, None)


for title, models in HUNTS.items():
    try:
        caught = find(models, is_wrong, settings=SEARCH, random=Random(0))
    except NoSuchExample:
        print(f"\\ Among {title}, SciPy gave no wrong status.\n")
    else:
        print(f"\\ Among {title}, SciPy calls this one {scipys_status(caught)}.\n{caught}")
        break
