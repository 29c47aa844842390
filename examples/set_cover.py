"""A cover and a packing of the lines of the Fano plane, each with its fractional optimum."""

from exactlp.models import set_cover, set_packing

lines = [{point, (point + 1) % 7, (point + 3) % 7} for point in range(7)]

cover = set_cover(lines)
print(f"cover: {cover.weight} lines, bound {cover.bound}, ratio {cover.ratio}")
print("  the price of each point:", *cover.packing.values())

packing = set_packing(lines)
print(f"packing: {packing.weight} line, bound {packing.bound}, ratio {packing.ratio}")
