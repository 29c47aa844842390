"""Families of models for tests, each made from a seed."""

import random
from fractions import Fraction

from exactlp import ModelBuilder


def planted(seed, rows=60, columns=90, *, degenerate=0.3, spread=0):
    """A sparse model with every kind of side, and its optimum, which is known by construction.

    A point and multipliers are chosen first; sides and costs are then made to fit them. `spread`
    scales each row and column by a power of ten up to that size.
    """
    rng = random.Random(seed)

    def number():
        return Fraction(rng.choice([-1, 1]) * rng.randint(1, 99), rng.choice([1, 10]))

    def factor():
        return Fraction(10) ** rng.randint(-spread, spread)

    def fit(value, unit):
        """Sides around a value, and a multiplier that is complementary to them."""
        weight = 0 if rng.random() < degenerate else abs(number()) / unit
        gap = abs(number()) * unit
        return rng.choice(
            [
                (value, None, weight),
                (value, value + gap, weight),
                (None, value, -weight),
                (value, value, rng.choice([-1, 1]) * weight),
                (value - gap, value + gap, 0),
                (value - gap, None, 0),
                (None, None, 0),
            ]
        )

    lp, units = ModelBuilder(), {f"x{j}": factor() for j in range(columns)}
    point, costs = {name: rng.randint(0, 3) * unit for name, unit in units.items()}, {}
    for name, unit in units.items():
        lower, upper, costs[name] = fit(point[name], unit)
        lp.variable(name, lower, upper)
    names = list(units)
    for i in range(rows):
        unit = factor()
        terms = {name: number() * unit / units[name] for name in rng.sample(names, min(5, columns))}
        lower, upper, y = fit(sum(a * point[name] for name, a in terms.items()), unit)
        lp.row(f"r{i}", terms, lower, upper)
        for name, a in terms.items():
            costs[name] += a * y
    lp.minimize(costs)
    return lp.build(), sum(costs[name] * point[name] for name in names)


def cut_off(model, optimum, by):
    """The model with one more row, which asks for an objective better than the optimum."""
    lp = ModelBuilder.of(model)
    lp.row("better", dict(zip(model.column_names, model.costs, strict=True)), upper=optimum - by)
    return lp.build()


def opened(model, rate):
    """The model with two more columns that cancel in every row, and gain `rate` of a cost."""
    lp = ModelBuilder.of(model)
    j = max(range(len(model.columns)), key=lambda j: len(model.columns[j]) * bool(model.costs[j]))
    lp.variable("up", cost=model.costs[j])
    lp.variable("down", cost=-model.costs[j] - rate * abs(model.costs[j]))
    for i, entry in model.columns[j].items():
        lp.set_entry(model.row_names[i], "up", entry)
        lp.set_entry(model.row_names[i], "down", -entry)
    return lp.build()


def hilbert(order):
    """Minimise Σx subject to Hx = H·1 for the Hilbert matrix H: the only point is all ones."""
    lp = ModelBuilder()
    names = [f"x{j}" for j in range(order)]
    for name in names:
        lp.variable(name, cost=1)
    for i in range(order):
        terms = {name: Fraction(1, i + j + 1) for j, name in enumerate(names)}
        lp.row(f"r{i}", terms, sum(terms.values()), sum(terms.values()))
    return lp.build()


def cone(seed, rows, columns):
    """A model whose rows nearly all pass through the origin, where the simplex starts."""
    rng, lp = random.Random(seed), ModelBuilder()
    names = [f"x{j}" for j in range(columns)]
    for name in names:
        lp.variable(name, upper=rng.choice([None, None, 1]), cost=rng.randint(-9, 2))
    for i in range(rows):
        terms = {name: rng.randint(-3, 2) for name in rng.sample(names, min(4, columns))}
        lp.row(f"r{i}", terms, 0 if rng.random() < 0.1 else None, 0)
    lp.row("total", dict.fromkeys(names, 1), upper=1)
    return lp.build()
