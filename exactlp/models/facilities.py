"""Metric facility location by the primal-dual method (Jain and Vazirani, 2001).

Each client has a budget, and offers a site whatever is left of it after the distance. As long as no
site is offered more than its opening cost, the budgets add up to a lower bound.

All budgets grow together. A site is *paid* when its offers reach its cost, and a client stops when
it can reach a paid site. Then the paid sites open in that order, except those that share a paying
client with one already open. A client whose site stayed shut is three steps from an open one, and
no step is longer than its budget. So where no detour is a short cut, the ratio is at most 3.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from operator import add, sub
from typing import Any, TypeAlias

from certificates import InputError, Model
from certificates.rational import ONE, ZERO, Rational, show

from ..building.builder import ModelBuilder
from ..building.conversion import Floats, require_floats
from ..result import Result
from ..text.views import Viewable
from .inputs import LabelledMatrix, Named, labels, named, number, shown
from .proved import Approximation, as_asked, fields_of, proved_within

_Distances: TypeAlias = Sequence[Sequence[Rational]]  # by client, then by site


@dataclass(frozen=True)
class Detour(Viewable):
    """Why distances are not metric: the way from a client to a site is shorter through others.

    >>> detour = facility_location([2, 2], [[1, 9], [1, 1]]).detour
    >>> print(detour.client, detour.site, detour.direct, detour.length)
    0 1 9 3
    """

    client: Any
    via_site: Any
    via_client: Any
    site: Any
    direct: Rational
    length: Rational

    def _data(self) -> dict[str, object]:
        return fields_of(self)

    def __str__(self) -> str:
        return (
            f"the distances are not metric: client {shown(self.client)} is {show(self.direct)} "
            f"from site {shown(self.site)}, but only {show(self.length)} by way of site "
            f"{shown(self.via_site)} and client {shown(self.via_client)}"
        )


@dataclass(frozen=True, eq=False, repr=False)
class FacilityLocation(Approximation):
    """The sites to open. With a `detour` there is no guarantee, but `ratio` is still proved.

    >>> facility_location({"north": 3, "south": 1}, {"ann": [1, 2]}).assignment
    {'ann': 'south'}
    """

    open: list[Any]
    assignment: dict[Any, Any]  #: for each client, the nearest open site
    cost: Rational
    budgets: dict[Any, Rational]  #: by client; they add up to `bound`
    detour: Detour | None  #: the one that saves the most
    _sites: Sequence[Any] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """As for any answer. A detour matters only to the approximation's guarantee."""
        moot = None if self.status == "approximation" else str(self.detour)
        return tuple(warning for warning in self.result.warnings if warning != moot)

    def _read(self, found: Result, chosen: Sequence[int]) -> dict[str, Any]:
        """The columns are the sites, and then each client's use of each site."""
        n, clients = len(self._sites), list(self.budgets)
        return {
            "open": [self._sites[j] for j in chosen if j < n],
            "assignment": {clients[j // n - 1]: self._sites[j % n] for j in chosen if j >= n},
            "cost": found.objective,
        }


def facility_location(
    opening_costs: Named, distances: Any, *, floats: Floats = "decimal", widen: object = None
) -> FacilityLocation:
    """Open sites so that their costs and each client's distance to one add up to little.

    Args:
        opening_costs: One for each site, by name or in a list.
        distances: `distances[client][site]`, as nested lists or mappings, a matrix or a DataFrame.
        floats: As for `exactlp.solve`.
        widen: It has no effect on this problem, and gives a warning.

    Returns:
        The sites to open, with a bound on the least cost. Its `optimum()` is the best choice.

    >>> distances = {"ann": {"north": 1, "south": 4}, "bo": {"north": 3, "south": 2}}
    >>> answer = facility_location({"north": 3, "south": 5}, distances)
    >>> answer.open, answer.cost, answer.ratio
    (['north'], mpq(7,1), mpq(1,1))
    """
    require_floats(floats)
    given = named(opening_costs, "the opening costs")
    costs = [number(v, floats, "the opening cost of site", site) for site, v in given.items()]
    table = LabelledMatrix.of(distances, "distance", floats, columns=list(given), kind="site")
    clients, sites, d = table.rows, table.columns, table.cells
    if clients and not sites:
        raise InputError("there are clients, but no site to serve them")
    budgets, paid = _raise_budgets(costs, d)
    candidates = _independent(paid, budgets, d)
    nearest = [min(candidates, key=row.__getitem__) for row in d]
    opened, detour = sorted(set(nearest)), _worst_detour(table)

    n = len(sites)
    x = dict.fromkeys([*opened, *(n + j * n + i for j, i in enumerate(nearest))], ONE)
    offers = [max(budget - v, ZERO) for budget, row in zip(budgets, d, strict=True) for v in row]
    model = replace(_model(table, costs), warnings=(str(detour),) if detour else ())
    result = proved_within(as_asked(model, floats, widen), x, budgets + offers, sum(budgets, ZERO))
    return FacilityLocation(
        result,
        None if detour else Rational(3),
        [sites[i] for i in opened],
        {client: sites[i] for client, i in zip(clients, nearest, strict=True)},
        result.objective or ZERO,
        dict(zip(clients, budgets, strict=True)),
        detour,
        sites,
    )


def _model(table: LabelledMatrix, costs: Sequence[Rational]) -> Model:
    lp, clients, sites = (
        ModelBuilder("facility_location"),
        labels(table.rows),
        labels(table.columns),
    )
    for site, cost in zip(sites, costs, strict=True):
        lp.variable(f"open({site})", cost=cost, integer=True)
    for client, row in zip(clients, table.cells, strict=True):
        uses = [f"use({client},{site})" for site in sites]
        for use, distance in zip(uses, row, strict=True):
            lp.variable(use, cost=distance, integer=True)
        lp.row(f"serve({client})", dict.fromkeys(uses, ONE), ONE, ONE)
    for client in clients:
        for site in sites:
            entries = {f"open({site})": ONE, f"use({client},{site})": -ONE}
            lp.row(f"needs({client},{site})", entries, lower=ZERO)
    return lp.build()


def _raise_budgets(costs: Sequence[Rational], d: _Distances) -> tuple[list[Rational], list[int]]:
    """Each client's last budget, and the sites in the order in which they were paid.

    At time t a site is short of `due - t × len(payers)`, which gives the time when it will be paid.
    """
    arrivals = sorted(
        ((v, j, i) for j, row in enumerate(d) for i, v in enumerate(row)), reverse=True
    )
    due, payers = list(costs), [set[int]() for _ in costs]
    offered: list[list[int]] = [[] for _ in d]
    budgets: dict[int, Rational] = {}
    paid: dict[int, None] = {}
    payments: list[tuple[Rational, int]] = []  # a heap, in which entries go out of date

    def reschedule(i: int) -> None:
        if payers[i] and i not in paid:
            heappush(payments, (due[i] / len(payers[i]), i))

    def stop(j: int, time: Rational) -> None:
        budgets[j] = time
        for i in offered[j]:
            payers[i].remove(j)
            due[i] -= time
            reschedule(i)

    while len(budgets) < len(d):
        if payments and (not arrivals or payments[0][0] <= arrivals[-1][0]):
            time, i = heappop(payments)
            if payers[i] and due[i] == time * len(payers[i]):
                paid[i] = None
                for j in sorted(payers[i]):
                    stop(j, time)
            continue
        time, j, i = arrivals.pop()
        if j in budgets:
            continue
        if i in paid:
            stop(j, time)
        else:
            offered[j].append(i)
            payers[i].add(j)
            due[i] += time
            reschedule(i)
    return [budgets[j] for j in range(len(d))], list(paid)


def _independent(paid: Sequence[int], budgets: Sequence[Rational], d: _Distances) -> list[int]:
    """Paid sites of which no client pays for two."""
    chosen, spent = [], set[int]()
    for i in paid:
        payers = {j for j, budget in enumerate(budgets) if budget > d[j][i]}
        if spent.isdisjoint(payers):
            chosen.append(i)
            spent |= payers
    return chosen


def _worst_detour(table: LabelledMatrix) -> Detour | None:
    """For two sites, the way through the client between them is the only one that matters."""
    by_site = list(zip(*table.cells, strict=True))
    worst, saving = None, ZERO
    for a, first in enumerate(by_site):
        for b, second in enumerate(by_site[:a]):
            across, ahead = list(map(add, first, second)), list(map(sub, first, second))
            bridge = min(across)
            for i, k, gap, sign in ((a, b, max(ahead), 1), (b, a, -min(ahead), -1)):
                if gap - bridge > saving:
                    saving, j = gap - bridge, ahead.index(sign * gap)
                    stops = table.rows[j], table.columns[k], table.rows[across.index(bridge)]
                    direct = by_site[i][j]
                    worst = Detour(*stops, table.columns[i], direct, direct - saving)
    return worst
