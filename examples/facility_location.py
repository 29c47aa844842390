"""Where to open depots along a road, and a table of distances that is not metric."""

from exactlp.models import facility_location

sites, clients = {"quay": 0, "market": 5, "hill": 12}, {"a": 1, "b": 4, "c": 6, "d": 11, "e": 14}
costs = {"quay": 4, "market": 6, "hill": 5}
distances = {c: {s: abs(x - y) for s, y in sites.items()} for c, x in clients.items()}

answer = facility_location(costs, distances)
print(f"open {answer.open} for {answer.cost}, bound {answer.bound}, ratio {answer.ratio}")

distances["a"]["hill"] = 100
print(facility_location(costs, distances).detour)
