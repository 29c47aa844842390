"""A maximum flow, proved by a cut of the same capacity."""

import networkx as nx

from exactlp.models import maximum_flow

pipes = nx.DiGraph()
pipes.add_weighted_edges_from(
    [
        ("well", "east", 7),
        ("well", "west", 2.5),
        ("east", "west", 2),
        ("east", "town", 3),
        ("west", "town", 8),
    ],
    weight="capacity",
)
answer = maximum_flow(pipes, "well", "town")
print("value:", answer.value)
for (tail, head), amount in answer.flow.items():
    print(f"  {tail} -> {head}: {amount}{' (in the cut)' if (tail, head) in answer.cut else ''}")
