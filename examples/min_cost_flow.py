"""The cheapest flow with its prices, and the bottleneck when a road narrows."""

import networkx as nx

from exactlp.models import min_cost_flow

routes = nx.DiGraph()
routes.add_nodes_from([("mill", {"demand": -5}), ("shop", {"demand": 5})])
routes.add_edge("mill", "shop", weight=7, capacity=4)
routes.add_edge("mill", "depot", weight=2)
routes.add_edge("depot", "shop", weight=3, capacity=3)
answer = min_cost_flow(routes)
print("cost:", answer.cost)
for node, price in answer.prices.items():
    print(f"  price at {node}: {price}")

routes.edges["mill", "shop"]["capacity"] = 1
short = min_cost_flow(routes).bottleneck
print(f"{sorted(short.nodes)} needs {short.demand}, but {short.edges} carry {short.capacity}")
