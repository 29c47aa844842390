"""python-mip, in a process of its own: its CBC and that of OR-Tools cannot be loaded together."""

from importlib.util import find_spec

import pytest

SCRIPT = """
import tempfile
import exactlp, mip
from tests.libraries.stated import problem

def stated(seed):
    p, truth = problem(seed)
    m = mip.Model(sense="MAX" if p.maximize else "MIN", solver_name="CBC")
    m.verbose = 0
    x = [m.add_var(lb=lower, ub=upper, var_type="CI"[whole]) for lower, upper, whole in p.columns]
    for row in p.one_sided(x):
        m += row
    m.objective = p.objective(x)
    return m, x, truth

def refusal(function, m):
    try:
        function(m)
    except exactlp.InputError as error:
        return str(error)

for seed in 0, 1, 3, 4, 14, 26:
    m, x, truth = stated(seed)
    assert "holds no answer" in refusal(exactlp.verify, m)
    m.optimize()
    found = exactlp.verify(m)
    assert found and (found.status, found.objective) == (truth.status, truth.objective), seed
    assert (found.claimed_dual is None) == (truth.dual is None), seed
for kind in 1, 2:
    m, x, _ = stated(0)
    m.add_sos([(v, k) for k, v in enumerate(x)], kind)
    assert "SOS constraints" in refusal(exactlp.solve, m)
m, _, _ = stated(0)
m.lazy_constrs_generator = mip.ConstrsGenerator()
assert "a generator of lazy constraints" in refusal(exactlp.solve, m)

for sign, sense in (1, mip.minimize), (-1, mip.maximize):  # CBC's cutoff leaves out the constant
    m = mip.Model(solver_name="CBC")
    m.verbose = 0
    x, y = m.add_var(var_type="I"), m.add_var(var_type="I")
    m.objective = sense(sign * (-6 * x - 5 * y - 60))
    for row in 2 * x + y <= 13, x + 3 * y <= 21, x <= mip.INF:
        m += row
    m.cutoff = sign * -100
    assert m.optimize().name == "INFEASIBLE" and exactlp.verify(m)
    m.cutoff = sign * -40
    assert not exactlp.verify(m)
m.cutoff = -mip.INF
m.optimize(relax=True)
assert "relax" in refusal(exactlp.verify, m) and exactlp.verify(m, relax=True)

with tempfile.TemporaryDirectory() as folder:
    exactlp.write(exactlp.parse("min x \\n st \\n 4 <= 2 x <= 10"), f"{folder}/ranged.mps")
    m.read(f"{folder}/ranged.mps")
assert exactlp.solve(m).model.row_lower + exactlp.solve(m).model.row_upper == (4, 10)
"""


@pytest.mark.skipif(not find_spec("mip"), reason="python-mip is not installed")
def test_models_answers_and_refusals(python):
    done = python("-c", SCRIPT)
    assert done.returncode == 0, done.stderr
