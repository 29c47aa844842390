"""Demands that every cut has room for, and that still cannot be routed (Okamura and Seymour)."""

import networkx as nx

from exactlp.models import multicommodity_flow

links = nx.complete_bipartite_graph("ab", "xyz")
nx.set_edge_attributes(links, 1, "capacity")
nx.set_edge_attributes(links, 1, "weight")
pairs = ["ab", "xy", "yz", "zx"]

answer = multicommodity_flow(links, {s + t: (s, t, 1) for s, t in pairs})
paid = sum(answer.prices[s + t][t] for s, t in pairs)
print(f"{answer.status}: the demands would pay {paid} in tolls,", end=" ")
print(f"but full edges collect only {sum(answer.tolls.values())}")

answer = multicommodity_flow(links, {s + t: (s, t, "3/4") for s, t in pairs})
print("three quarters of each can be routed, at the cost", answer.cost)
