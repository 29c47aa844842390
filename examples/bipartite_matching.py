"""A largest matching, proved by a vertex cover of the same size."""

import networkx as nx

from exactlp.models import bipartite_matching

skills = {"cook": ["oven", "grill", "till"], "baker": ["oven"], "trainee": ["oven"]}
answer = bipartite_matching(nx.Graph(skills))
print("size:", answer.size, answer.matching)
print("every edge touches one of", sorted(answer.cover))
