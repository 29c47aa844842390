"""Ways to run one part of the search alone, and to check what it claims."""

import itertools
import math
import re
from dataclasses import replace

import exactlp
from certificates import check
from certificates.integer.tree import Tree
from certificates.rational import ZERO
from exactlp.mip import Parameters, search
from exactlp.mip.context import Context
from exactlp.mip.objective import Objective
from exactlp.mip.points import Incumbent
from exactlp.mip.presolve import presolved
from exactlp.mip.program import Program
from exactlp.mip.proof.writing import ProofWriter
from exactlp.mip.tree import TreeNode
from exactlp.problem import Effort
from exactlp.watch import Watch

#: Sends even the smallest model to HiGHS, cuts and heuristics.
IN_FLOATS = {"small_size": -1, "heuristics": replace(Parameters().heuristics, delay=0)}


def lp(model):
    """A model, or the model in LP text whose sections need not start lines."""
    if not isinstance(model, str):
        return model
    return exactlp.parse(re.sub(r" (st|bounds|general|binary) ", r"\n\1\n", model))


def solved(model, **options):
    """A result whose certificate has been checked again from its stored steps."""
    result = exactlp.solve(lp(model), **options)
    assert check(result.model, result.certificate).valid
    return result


def searched(model, **parameters):
    """As `solved`, with other parameters."""
    result = search(lp(model), Watch(), parameters=Parameters(**parameters))
    assert check(result.model, result.certificate).valid
    return result


def logical(rng, flows=0):
    """Short rows that propagate, on eight small integers and some bounded continuous columns."""
    names = [f"x{j}" for j in range(8 + flows)]
    tops = [rng.choice([1, 1, 1, 2]) for _ in range(8)] + [rng.randint(1, 9) for _ in range(flows)]
    point, rows = [rng.randint(0, top) for top in tops], []
    for _ in range(rng.randint(4, 11)):
        some = rng.sample(range(len(names)), rng.randint(2, 4))
        form = {j: rng.choice([1, 1, -1, -1, 2, -2, 3, -5]) for j in some}
        side = sum(a * point[j] for j, a in form.items()) + rng.choice([0] * 6 + [1, 1, -1])
        total = " ".join(f"{a:+} {names[j]}" for j, a in form.items())
        rows.append(f"{total} {rng.choice(['<='] * 5 + ['='])} {side}")
    costs = " ".join(f"{rng.randint(-9, 9):+} {name}" for name in names)
    bounds = [f"{name} <= {top}" for name, top in zip(names, tops, strict=True)]
    lines = f"min {costs}", "st", *rows, "bounds", *bounds, "general", *names[:8]
    return exactlp.parse("\n".join(lines))


def program_of(model):
    model = lp(model)
    return Program.of(model, Objective.of(model))


def tightened(model):
    """The presolved program, whose lemmas the checker has accepted."""
    program = presolved(program := program_of(model), context_of(program, off={"dominated"}))
    check_lemmas(program)
    return program


def context_of(program, **parameters):
    watch = Watch()
    incumbent = Incumbent(program.objective, ZERO, watch, "auto", Effort())
    return Context(incumbent, watch, parameters=Parameters(**parameters))


def check_lemmas(program):
    """Give the checker the whole trunk, with the lemmas that a proof would leave out."""
    writer = ProofWriter(program, TreeNode(math.inf, None))
    tree = Tree(program.objective.model)
    for step in writer.trunk(program.trunk, 0):
        tree.feed(step)
    assert len(tree.facts) == len(program.trunk)


def whole_points(program):
    """Every point of a program whose columns are all bounded integers."""
    sides = zip(program.lower, program.upper, strict=True)
    box = itertools.product(*(range(math.ceil(low), math.floor(high) + 1) for low, high in sides))
    return [x for x in box if all(holds(row, x) for row in program.rows)]


def holds(row, x):
    value = sum(a * x[j] for j, a in row.form.items())
    return (row.lower is None or row.lower <= value) and (row.upper is None or value <= row.upper)
