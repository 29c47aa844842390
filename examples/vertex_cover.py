"""A weighted vertex cover by rounding and by the primal-dual method, each with its ratio."""

import networkx as nx

from exactlp.models import vertex_cover

graph = nx.petersen_graph()
nx.set_node_attributes(graph, {node: 1 + node % 3 for node in graph}, "weight")
for method in ("rounding", "primal-dual"):
    answer = vertex_cover(graph, method=method)
    print(f"{method}: {sorted(answer.cover)} weighs {answer.weight}", end=", ")
    print(f"bound {answer.bound}, ratio {answer.ratio} <= {answer.guarantee}")
