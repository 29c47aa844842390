"""Axes on which exact points and lines are drawn. Only places on the page are floats."""

from __future__ import annotations

from collections.abc import Sequence
from math import cos, hypot, pi, sin

from certificates.rational import ZERO, Rational, approximate

from ...text.numerals import datum
from . import geometry
from . import shapes as draw
from .geometry import HalfPlane, Interval, Point
from .shapes import Drawing, Label, Position, Shape

_WIDTH, _HEIGHT = 520, 430
_LEFT, _BOTTOM, _ACROSS, _UP = 70, 44, 440, 360
_ARROW = 80
_LABEL_LENGTH, _TICK_LENGTH = 18, 9


def cut(label: str, length: int = _LABEL_LENGTH) -> str:
    """A label that is short enough for a drawing."""
    return label if len(label) <= length else label[: length - 1] + "…"


class Canvas:
    """A drawing in the making. Labels are placed last, where they cover least."""

    def __init__(self, needed: Sequence[Point], wanted: Sequence[Point]) -> None:
        across, up = self.across, self.up = geometry.view(needed, wanted, Rational(_ACROSS, _UP))
        self.frame = geometry.rectangle(across, up)
        self.units = (across[1] - across[0]) / _ACROSS, (up[1] - up[0]) / _UP
        self.shapes: list[Shape] = []
        self._labels: list[Label] = []
        self._waiting: list[tuple[str, str, Sequence[Position]]] = []

    def place(self, point: Point) -> Position:
        """Where a point within the frame is on the page."""
        x, y = (point[0] - self.across[0]) / self.units[0], (point[1] - self.up[0]) / self.units[1]
        return _LEFT + float(x), _BOTTOM + float(y)

    def axes(self, across: str, up: str) -> None:
        """The grid, its numbers and the two names."""
        ticks, shift = _numbered(self.across)
        for tick, words in ticks:
            x, _ = self.place((tick, self.up[0]))
            self.shapes.append(Shape([(x, _BOTTOM), (x, _BOTTOM + _UP)], draw.FAINT, width=0.7))
            self._labels.append(Label(words, (x, _BOTTOM - 12), draw.GREY))
        self._labels.append(Label(cut(across, 30) + shift, (_LEFT + _ACROSS / 2, 12)))
        ticks, shift = _numbered(self.up)
        for tick, words in ticks:
            _, y = self.place((self.across[0], tick))
            self.shapes.append(Shape([(_LEFT, y), (_LEFT + _ACROSS, y)], draw.FAINT, width=0.7))
            self._labels.append(Label(words, (_LEFT - 6, y), draw.GREY, "end"))
        self._labels.append(Label(cut(up, 30) + shift, (_LEFT - 14, _HEIGHT - 13), anchor="start"))

    def line(self, half: HalfPlane, label: str, colour: str, *, strong: bool) -> None:
        """A half-plane's line with its name. A strong one is hatched on the forbidden side."""
        ends = self._edge(half)
        if ends is None:
            return
        self.shapes.append(Shape(ends, colour, width=1.6 if strong else 0.9))
        (dx, dy), *_ = self._normals([half.normal], 1)
        if strong:
            self.shapes += draw.hatching(*ends, (dx, dy), colour)
        if any(label == waiting for waiting, _, _ in self._waiting):
            return  # the two sides of an equation share a line
        off = 9 + abs(dx) * draw.LETTER_WIDTH * len(label) / 2 + abs(dy) * 7
        feet = [draw.between(*ends, share / 100) for share in (92, 8, 97, 3, 84, 16, 75, 25)]
        places = [(x + way * off * dx, y + way * off * dy) for way in (1, -1) for x, y in feet]
        self._waiting.append((label, colour, places))

    def gradients(self, point: Point, vectors: Sequence[Point]) -> None:
        """The first of some normals with its level line, and the others as parts of it."""
        x, y = start = self.place(point)
        level = vectors[0][0] * point[0] + vectors[0][1] * point[1]
        if ends := self._edge(HalfPlane(0, ZERO, vectors[0], level)):
            self.shapes.append(Shape(ends, draw.INK, width=0.9, dashed=True))
        whole, *parts = [(x + dx, y + dy) for dx, dy in self._normals(vectors, _ARROW)]
        for tip in parts:
            self.shapes += draw.arrow(start, tip, draw.BLUE, 3.6 if len(parts) == 1 else 1.6)
            if len(parts) == 2:
                self.shapes.append(Shape([tip, whole], draw.BLUE, width=0.7, dashed=True))
        self.shapes += draw.arrow(start, whole, draw.INK, 1.8)
        self.near(whole, "objective", draw.INK)

    def ray(self, point: Point, direction: Point) -> None:
        """An arrow from a point to near the edge of the frame."""
        reach = min(
            (interval[step > 0] - at) / step
            for interval, at, step in zip((self.across, self.up), point, direction, strict=True)
            if step
        )
        end = self.place((point[0] + reach * direction[0], point[1] + reach * direction[1]))
        self.shapes += draw.arrow(self.place(point), end, draw.GREEN, 2.6)
        self.near(draw.between(self.place(point), end, 0.7), "ray", draw.GREEN)

    def mark(self, point: Point, label: str, colour: str) -> None:
        """A large dot with a label."""
        self.shapes.append(draw.dot(self.place(point), colour, 5.5))
        self.near(self.place(point), label, colour)

    def near(self, place: Position, label: str, colour: str) -> None:
        """A label beside a place."""
        half = draw.LETTER_WIDTH * len(label) / 2
        around = [
            (place[0] + (half + gap) * cos(turn), place[1] + (6 + gap) * sin(turn))
            for gap in (9, 16)
            for turn in (pi * k / 8 for k in range(16))
        ]
        self._waiting.insert(0, (label, colour, around))

    def finish(self, description: str) -> Drawing:
        """The drawing, with its frame and its labels."""
        border = [self.place(corner) for corner in self.frame]
        self.shapes.append(Shape([*border, border[0]], draw.GREY, width=0.8))
        for label, colour, places in self._waiting:
            half = draw.LETTER_WIDTH * len(label) / 2 + 4
            inside = [
                (
                    min(max(x, _LEFT + half), _LEFT + _ACROSS - half),
                    min(max(y, _BOTTOM + 10), _BOTTOM + _UP - 10),
                )
                for x, y in places
            ]
            place = draw.clearest(label, inside, self.shapes, self._labels)
            self._labels.append(Label(label, place, colour))
        return Drawing(_WIDTH, _HEIGHT, description, self.shapes, self._labels)

    def _edge(self, half: HalfPlane) -> tuple[Position, Position] | None:
        ends = geometry.edge(self.frame, half)
        return (self.place(ends[0]), self.place(ends[1])) if len(ends) == 2 else None

    def _normals(self, vectors: Sequence[Point], longest: float) -> list[Position]:
        """Normals as they stand on the page, at right angles to their lines, to one scale."""
        turned = [(a * self.units[0], b * self.units[1]) for a, b in vectors]
        largest = max(abs(part) for vector in turned for part in vector)
        found = [(float(a / largest), float(b / largest)) for a, b in turned]
        scale = longest / max(hypot(*vector) for vector in found)
        return [(scale * a, scale * b) for a, b in found]


def _numbered(interval: Interval) -> tuple[list[tuple[Rational, str]], str]:
    """Ticks with their numbers. Where those would be long, they count from a stated origin."""
    ticks = geometry.ticks(interval)
    for origin in (ZERO, ticks[0]):
        words = [approximate(tick - origin, 8) for tick in ticks]
        if max(map(len, words)) <= _TICK_LENGTH and max(map(abs, ticks)) < 10**5 * (
            ticks[1] - ticks[0]
        ):
            break
    shift = f" {'−' if origin > 0 else '+'} {datum(abs(origin)).text}" if origin else ""
    return list(zip(ticks, words, strict=True)), shift
