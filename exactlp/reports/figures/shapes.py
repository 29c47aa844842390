"""A drawing as lines, polygons and labels, which both SVG and plain LaTeX can hold.

Places are in points from the lower left corner. A plotting library would need a second file beside
the LaTeX, and floats that cannot hold a model's numbers.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import cos, hypot, pi, sin
from typing import Literal, TypeAlias

Position: TypeAlias = tuple[float, float]

INK, GREY, FAINT = "1F2933", "66727F", "E4E8EC"
BLUE, PALE_BLUE, ORANGE, GREEN, RED = "1D5FA8", "DCEAF8", "C2570C", "17753F", "B42318"
LETTER_WIDTH, LETTER_HEIGHT = 6.8, 12.0


@dataclass(frozen=True)
class Shape:
    """A line through some places or, if it has a `fill`, a polygon. Colours are RRGGBB."""

    places: Sequence[Position]
    stroke: str | None = None
    fill: str | None = None
    width: float = 1.0
    dashed: bool = False


@dataclass(frozen=True)
class Label:
    """Text, with the middle of its height at a place."""

    text: str
    place: Position
    colour: str = INK
    anchor: Literal["start", "middle", "end"] = "middle"


@dataclass(frozen=True)
class Drawing:
    """Shapes from back to front, and labels over them."""

    width: int
    height: int
    description: str
    shapes: Sequence[Shape]
    labels: Sequence[Label]


def dot(place: Position, colour: str, radius: float = 3.5) -> Shape:
    """A disc with a white rim."""
    turns = [pi * k / 8 for k in range(16)]
    x, y = place
    return Shape([(x + radius * cos(t), y + radius * sin(t)) for t in turns], "FFFFFF", colour)


def arrow(
    tail: Position, tip: Position, colour: str, width: float, dashed: bool = False
) -> list[Shape]:
    """A line with a head, or nothing if it is too short to see."""
    length = hypot(tip[0] - tail[0], tip[1] - tail[1])
    if length < 2:
        return []
    head = min(5 + 2 * width, length)
    dx, dy = head * (tip[0] - tail[0]) / length, head * (tip[1] - tail[1]) / length
    x, y = tip[0] - dx, tip[1] - dy
    barbs = [(x - 0.42 * dy, y + 0.42 * dx), (x + 0.42 * dy, y - 0.42 * dx)]
    return [Shape([tail, (x, y)], colour, None, width, dashed), Shape([tip, *barbs], fill=colour)]


def hatching(start: Position, end: Position, towards: Position, colour: str) -> list[Shape]:
    """Short strokes along one side of a line."""
    count = int(hypot(end[0] - start[0], end[1] - start[1]) // 9)
    size = hypot(*towards) / 6
    dx, dy = towards[0] / size, towards[1] / size
    feet = (between(start, end, k / count) for k in range(1, count))
    return [Shape([(x, y), (x + dx - dy / 2, y + dy + dx / 2)], colour, width=0.6) for x, y in feet]


def between(start: Position, end: Position, share: float) -> Position:
    """The place so far along the way from one to another."""
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def clearest(
    text: str, candidates: Sequence[Position], shapes: Sequence[Shape], labels: Sequence[Label]
) -> Position:
    """The first of some places at which a label keeps most clear of what has been drawn."""
    marks = [
        between(start, end, k / steps)
        for shape in shapes
        if shape.stroke not in (None, FAINT)
        for start, end in pairwise(shape.places)
        for steps in [1 + int(hypot(end[0] - start[0], end[1] - start[1]) // 5)]
        for k in range(steps)
    ]
    reach = LETTER_WIDTH * len(text) / 2 + 2

    def clutter(place: Position) -> int:
        x, y = place
        covered = sum(abs(u - x) < reach and abs(v - y) < LETTER_HEIGHT * 0.7 for u, v in marks)
        near = sum(abs(u - x) < reach + 14 and abs(v - y) < 26 for u, v in marks)
        return (
            4 * covered
            + near
            + 200
            * sum(
                abs(other.place[0] - x) < reach + LETTER_WIDTH * len(other.text) / 2
                and abs(other.place[1] - y) < LETTER_HEIGHT * 1.1
                for other in labels
            )
        )

    return min(candidates, key=lambda place: clutter(place) // 8)
