"""A shortest path with its potentials, and then a negative cycle."""

import networkx as nx

from exactlp.models import shortest_path

roads = nx.DiGraph()
roads.add_weighted_edges_from(
    [("home", "bridge", 0.1), ("bridge", "work", 0.2), ("home", "work", 0.4), ("work", "home", 1)]
)
answer = shortest_path(roads, "home", "work")
print("path:", " -> ".join(answer.path), "of length", answer.length)
for node, potential in answer.potentials.items():
    print(f"  potential of {node}: {potential}")

roads.edges["work", "home"]["weight"] = -0.35
print("negative cycle:", shortest_path(roads, "home", "work").cycle)
