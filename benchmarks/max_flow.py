"""Times `maximum_flow`, from a NetworkX graph to a checked certificate, on generated networks.

    python benchmarks/max_flow.py [--arcs 100000] [--limit 30] [FAMILY ...]

Each value is confirmed by `exactlp.check` once more. The exit status is 1 if a run is over the
limit.
"""

import argparse
import math
import random
import time

import networkx as nx
from clock import cpu_seconds

import exactlp
from exactlp.models import maximum_flow


def scattered(arcs, rng):
    """Random arcs, five to a node, with a twentieth of the nodes fed and as many drained."""
    n = max(arcs // 5, 20)
    graph = nx.gnm_random_graph(n, arcs - 2 * (n // 20), seed=rng, directed=True)
    graph.add_edges_from(("s", v) for v in range(n // 20))
    graph.add_edges_from((n - 1 - v, "t") for v in range(n // 20))
    return graph


def grid(arcs, rng):
    """A square grid with arcs both ways, crossed from left to right."""
    side = math.ceil(math.sqrt(arcs / 4)) + 1
    graph = nx.grid_2d_graph(side, side).to_directed()
    graph.add_edges_from(("s", (row, 0)) for row in range(side))
    graph.add_edges_from(((row, side - 1), "t") for row in range(side))
    return graph


def layered(arcs, rng):
    """Layers of a hundred nodes, each node with four arcs into the next layer."""
    depth, graph = max(arcs // 400, 1), nx.DiGraph()
    for layer in range(depth):
        for u in range(100):
            graph.add_edges_from(((layer, u), (layer + 1, v)) for v in rng.sample(range(100), 4))
    graph.add_edges_from(("s", (0, v)) for v in range(100))
    graph.add_edges_from(((depth, v), "t") for v in range(100))
    return graph


FAMILIES = {family.__name__: family for family in (scattered, grid, layered)}
CAPACITIES = {
    "integers": lambda rng: rng.randint(1, 1000),
    "floats": lambda rng: rng.uniform(1, 1000),
}


def main():
    """Print one line for each network."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=", ".join(FAMILIES))
    parser.add_argument("--arcs", type=int, default=100_000)
    parser.add_argument("--limit", type=float, default=30, help="seconds for each network")
    args = parser.parse_args()
    if set(args.families) - set(FAMILIES):
        parser.error(f"the families are {', '.join(FAMILIES)}")
    print(f"{'family':10} {'capacities':10} {'nodes':>7} {'arcs':>7} {'wall s':>7} {'CPU s':>7}")
    slowest = 0.0
    for family in args.families or FAMILIES:
        for kind, draw in CAPACITIES.items():
            rng = random.Random(1)
            graph = FAMILIES[family](args.arcs, rng)
            for u, v, data in graph.edges(data=True):
                data["capacity"] = draw(rng) * (10 if u == "s" or v == "t" else 1)
            wall, cpu = time.perf_counter(), cpu_seconds()
            answer = maximum_flow(graph, "s", "t")
            wall, cpu = time.perf_counter() - wall, cpu_seconds() - cpu
            if exactlp.check(answer.model, answer.certificate).objective != answer.value:
                raise SystemExit(f"the certificate for {family} does not prove its value")
            size = f"{len(graph):7} {graph.number_of_edges():7}"
            print(f"{family:10} {kind:10} {size} {wall:7.1f} {cpu:7.1f}", flush=True)
            slowest = max(slowest, wall)
    return int(slowest > args.limit)


if __name__ == "__main__":
    raise SystemExit(main())
