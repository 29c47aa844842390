"""The picture of a model in two variables: its region, the simplex's path, and the proof."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from math import ceil, floor

from certificates import Status
from certificates.model import as_relaxed
from certificates.rational import ZERO, Rational

from ...building.evidence import Evidence
from ...lp.entry import Method, solve_linear
from ...simplex import Simplex, Step
from ...text.numerals import datum
from ...watch import Watch
from ..document import Block, Picture, Section, Text, listed, paragraph, plain, say, text
from ..formulas import name_at, total
from . import geometry
from . import shapes as draw
from .axes import Canvas, cut
from .geometry import HalfPlane, Point
from .shapes import Shape

_MOST_ROWS, _MOST_LINES, _MOST_STOPS = 500, 12, 10
_MOST_WHOLE = 30  # values of an integer column; more would be too dense to tell apart


def picture(
    evidence: Evidence, method: Method, given: Mapping[str, Rational] | None = None
) -> Iterator[Section]:
    """The section with the picture, if the model has two columns. `given` is another's point."""
    if len(evidence.columns) != 2 or len(evidence.rows) > _MOST_ROWS:
        return
    certificate, halves = evidence.certificate, list(geometry.half_planes(evidence))
    path = [] if certificate.integer else _path(evidence, method)
    x, y = evidence.model.column_names
    claimed = (given.get(x, ZERO), given.get(y, ZERO)) if given else None
    point = None if certificate.primal is None else (evidence.values[0], evidence.values[1])
    used = [half for half in halves if _in_proof(evidence, half)]
    needed = [p for p in (point, claimed) if p is not None] + path
    if certificate.status == Status.INFEASIBLE:
        needed += geometry.crossings(used[:_MOST_LINES])
    canvas = Canvas(needed, geometry.corners(halves))
    canvas.axes(*(name_at(evidence, j).text for j in (0, 1)))
    key = _region(canvas, evidence, halves, used)
    key += _lattice(canvas, evidence, halves) if certificate.integer else _walk(canvas, path)
    if point is not None:
        key += _answer(canvas, evidence, point)
    if claimed is not None:
        canvas.mark(claimed, "claimed", draw.RED)
    blocks: list[Block] = [Picture(canvas.finish(" ".join(key)), text(" ".join(key)))]
    if len(path) > 1:
        blocks.append(paragraph("The exact simplex visits {}.", _stops(path)))
    if certificate.status == Status.OPTIMAL and 0 < len(used) <= _MOST_LINES:
        blocks.append(paragraph("The costs are a combination of tight sides: {}.", _cone(evidence)))
    yield Section("In the plane", blocks)


def _path(evidence: Evidence, method: Method) -> list[Point]:
    points: list[Point] = []

    def see(engine: Simplex, _: Step) -> None:
        point = engine.vertex.values[0], engine.vertex.values[1]
        if point not in points[-1:]:
            points.append(point)

    solve_linear(as_relaxed(evidence.model), Watch(), method=method, observer=see)
    return points


def _in_proof(evidence: Evidence, half: HalfPlane) -> bool:
    certificate, k = evidence.certificate, half.position
    if certificate.crossed is not None:
        return certificate.crossed == evidence.subject(k)
    if certificate.integer or certificate.ray is not None or k not in evidence.pointed:
        return False
    lower = half.normal != tuple(evidence.entries(k).get(j, ZERO) for j in (0, 1))
    return lower == (evidence.sign * evidence.multipliers.scaled[k] > 0)


def _pair(point: Sequence[Rational]) -> Text:
    return say("({}, {})", *point)


def _stops(path: Sequence[Point]) -> Text:
    if len(path) <= _MOST_STOPS:
        return listed(map(_pair, path))
    return say("{} points, from {} to {}", f"{len(path):,}", _pair(path[0]), _pair(path[-1]))


def _cone(evidence: Evidence) -> Text:
    def normal(k: int) -> Text:
        return say("× ({}, {})", *(datum(evidence.entries(k).get(j, ZERO)) for j in (0, 1)))

    summands = []
    for k in evidence.pointed:
        v = evidence.multipliers[k]
        summands.append((v, normal(k) if abs(v) != 1 else text("1 ", normal(k))))
    return say("({}, {}) = {}", *map(datum, evidence.model.costs), total(summands))


def _region(
    canvas: Canvas, evidence: Evidence, halves: Sequence[HalfPlane], used: Sequence[HalfPlane]
) -> list[str]:
    region = geometry.clipped(canvas.frame, halves)
    places = [canvas.place(point) for point in region]
    if len(places) > 2:
        canvas.shapes.append(Shape(places, fill=draw.PALE_BLUE))
        canvas.shapes.append(Shape([*places, places[0]], draw.BLUE, width=0.6))
    elif len(places) == 2:
        canvas.shapes.append(Shape(places, "9CC2EA", width=7))
    others = [half for half in halves if half not in used]
    others.sort(key=lambda half: all(half.excess(point) for point in region))
    colour = draw.BLUE if region else draw.RED
    for half in [*used, *others][:_MOST_LINES]:
        k, strong = half.position, half in used
        called = cut(name_at(evidence, k).text)
        if k in evidence.columns:
            called += plain(say(" {} {}", evidence.relation(k, half.side), datum(half.side)))
        canvas.line(half, called, colour if strong else draw.GREY, strong=strong)
    key = ["The feasible region is light blue." if region else "No feasible point is in view."]
    if evidence.certificate.integer:
        key = ["The region that the rows and bounds allow is light blue."] * bool(region)
    elif evidence.certificate.status == Status.INFEASIBLE:
        key = []
    if used:
        which = "blue" if region else "red"
        key.append(f"The {which} lines are the sides in the proof, hatched where they forbid.")
    return key


def _lattice(canvas: Canvas, evidence: Evidence, halves: Sequence[HalfPlane]) -> list[str]:
    """The whole points or, with one integer column, the lines on which it is whole."""
    views = canvas.across, canvas.up
    whole = {j: (ceil(views[j][0]), floor(views[j][1])) for j in evidence.model.integers}
    if any(last - first > _MOST_WHOLE for first, last in whole.values()):
        return []
    values = {j: list(map(Rational, range(first, last + 1))) for j, (first, last) in whole.items()}
    if len(values) == 2:
        for point in product(values[0], values[1]):
            inside = all(half.excess(point) <= 0 for half in halves)
            look = (draw.BLUE, 3.5) if inside else (draw.GREY, 2.0)
            canvas.shapes.append(draw.dot(canvas.place(point), *look))
        return ["The dots are the whole points, and those that are feasible are blue."]
    for j, levels in values.items():
        for level in levels:
            ends = [(level, end) if j == 0 else (end, level) for end in views[1 - j]]
            places = [canvas.place(point) for point in geometry.clipped(ends, halves)]
            canvas.shapes += [Shape(places, draw.BLUE, width=3)] * (len(places) > 1)
            canvas.shapes += [draw.dot(place, draw.BLUE) for place in places]
    return ["Only the dark blue lines are feasible: there the integer column is whole."]


def _walk(canvas: Canvas, path: Sequence[Point]) -> list[str]:
    if len(path) < 2:
        return []
    places = [canvas.place(point) for point in path]
    for start, end in pairwise(places):
        canvas.shapes.append(Shape([start, end], draw.ORANGE, width=2))
        canvas.shapes += draw.arrow(start, draw.between(start, end, 0.58), draw.ORANGE, 2)[1:]
    canvas.shapes += [draw.dot(place, draw.ORANGE) for place in places]
    canvas.near(places[0], "start", draw.ORANGE)
    return ["The orange path is that of the exact simplex."]


def _answer(canvas: Canvas, evidence: Evidence, point: Point) -> list[str]:
    model, status, key = evidence.model, evidence.certificate.status, []
    if status == Status.UNBOUNDED:
        canvas.ray(point, (evidence.ray[0], evidence.ray[1]))
        key.append("The green ray never leaves the region.")
    if any(model.costs):
        uphill = [(-model.sign * model.costs[0], -model.sign * model.costs[1])]
        priced = status == Status.OPTIMAL and not evidence.certificate.integer
        for k in evidence.pointed if priced else ():
            weight, entries = -model.sign * evidence.multipliers[k], evidence.entries(k)
            uphill.append((weight * entries.get(0, ZERO), weight * entries.get(1, ZERO)))
        canvas.gradients(point, uphill)
        key.append("The black arrow points to a better objective, across its dashed level line.")
        if len(uphill) > 1:
            key.append(
                "It is the sum of the blue arrows: each tight side's normal times its price."
            )
    canvas.mark(point, "optimum" if status == Status.OPTIMAL else "point", draw.GREEN)
    return key
