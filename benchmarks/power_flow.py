"""Optimal power flows of any size: easy in floats, and with very long exact solutions.

The grid is a ring with chords, and each line has a reactance of 17 digits. As in linopy's files,
every column is free and each bound is a row.
"""

import random

import exactlp

KINDS = ("limits", "expansion", "partial")


def power_flow(buses, hours, kind="limits", seed=0):
    """A model. All lines have `limits`, `expansion` buys them, or the limits are `partial`."""
    rng, lp = random.Random(seed), exactlp.ModelBuilder()
    lines = [(b, (b + 1) % buses) for b in range(buses)]
    lines += [(b, (b + rng.randint(2, 9)) % buses) for b in range(0, buses, 2)]
    susceptance = [rng.uniform(5, 50) for _ in lines]
    costs = [rng.uniform(10, 90) for _ in range(buses)]

    def column(name, lower=None, upper=None, cost=0):
        lp.variable(name, lower=None, cost=cost)
        if lower is not None:
            lp.row(f"{name}_lower", {name: 1}, lower=lower)
        if upper is not None:
            lp.row(f"{name}_upper", {name: 1}, upper=upper)
        return name

    for k in range(len(lines)) if kind == "expansion" else ():
        column(f"capacity{k}", 5, cost=rng.uniform(1, 9) * hours)
    for t in range(hours):
        angles = [column(f"angle{t}_{b}", *[0, 0] * (b == 0)) for b in range(buses)]
        balance = [
            {column(f"power{t}_{b}", 0, rng.uniform(60, 200), costs[b]): 1} for b in range(buses)
        ]
        for k, (a, b) in enumerate(lines):
            limit = 20 + susceptance[k]
            limited = kind == "limits" or (kind == "partial" and k % 7 == 0)
            flow = column(f"flow{t}_{k}", *[-limit, limit] * limited)
            law = {flow: 1, angles[a]: -susceptance[k], angles[b]: susceptance[k]}
            lp.row(f"law{t}_{k}", law, lower=0, upper=0)
            balance[a][flow], balance[b][flow] = -1, 1
            for sign in (1, -1) if kind == "expansion" else ():
                lp.row(f"limit{t}_{k}_{sign + 1}", {f"capacity{k}": 1, flow: sign}, lower=0)
        for b, entries in enumerate(balance):
            demand = rng.uniform(10, 60)
            lp.row(f"bus{t}_{b}", entries, lower=demand, upper=demand)
    return lp.build()
