"""An outline's views as SVG sketches."""

import math
from collections.abc import Sequence
from html import escape
from itertools import pairwise

from pumpwright.core.display import Display
from pumpwright.core.shapes import (
    Angle,
    Circle,
    Dimension,
    Label,
    Line,
    Point2,
    Shape,
    Sketch,
    arc,
    polar,
)
from pumpwright.core.units import DIMENSION
from pumpwright.output.text.cells import one_line

_SIZE, _FONT, _INK = 320.0, 11.0, "#1c2733"
_STROKES = {
    "wheel": f'stroke="{_INK}" stroke-width="1"',
    "casing": 'stroke="#5c6670" stroke-width="1"',
    "liquid": 'stroke="#14599c" stroke-width="0.8"',
    "hidden": 'stroke="#5c6670" stroke-width="0.6" stroke-dasharray="4 2"',
    "centre": 'stroke="#b3122e" stroke-width="0.5" stroke-dasharray="10 2 2 2"',
}
_FILLS = {"wheel": "#aab4be", "casing": "#e6e9ec", "liquid": "#cfe4f7"}
_HATCH_PITCH, _LONGEST_LABEL = 7.0, 60


def extent(shapes: Sequence[Shape]) -> tuple[float, float, float, float]:
    """Left, bottom, right and top of the shapes [m], without the width of their text."""
    points: list[Point2] = []
    for shape in shapes:
        if isinstance(shape, Line):
            points += shape.points
        elif isinstance(shape, Circle):
            (x, y), radius = shape.centre, shape.radius
            points += [(x - radius, y - radius), (x + radius, y + radius)]
        elif isinstance(shape, Dimension):
            points += dimension_line(shape)
        elif isinstance(shape, Angle):
            points += arc(shape.radius, shape.start_deg, shape.end_deg)
        else:
            points.append(shape.at)
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def dimension_line(dimension: Dimension) -> tuple[Point2, Point2]:
    (x0, y0), (x1, y1) = dimension.start, dimension.end
    shift = dimension.offset / (math.dist(dimension.start, dimension.end) or 1)
    dx, dy = -(y1 - y0) * shift, (x1 - x0) * shift
    return (x0 + dx, y0 + dy), (x1 + dx, y1 + dy)


def sketch_svg(sketch: Sketch, display: Display) -> str:
    """An <svg> element with one scale on both axes."""
    left, bottom, right, top = extent(sketch.shapes)
    canvas = _Canvas(_SIZE / max(right - left, top - bottom), display)
    canvas.reached = [canvas.place((left, bottom)), canvas.place((right, top))]
    body = "".join(canvas.draw(shape) for shape in sketch.shapes)
    xs, ys = zip(*canvas.reached, strict=True)
    width, height = max(max(xs) - min(xs), _SIZE) + 16, max(ys) - min(ys) + 16
    box = f"{(min(xs) + max(xs) - width) / 2:.1f} {min(ys) - 8:.1f} {width:.1f} {height:.1f}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" role="img" '
        f'aria-label="{escape(one_line(sketch.title, display=display))}" font-family="sans-serif" '
        f'font-size="{_FONT}" stroke-linejoin="round" fill="none">{body}</svg>'
    )


class _Canvas:
    """Draws in pixels, y downwards, and keeps track of how far the text reaches."""

    def __init__(self, scale: float, display: Display) -> None:
        self.scale, self.display = scale, display
        self.reached: list[Point2] = []

    def place(self, point: Point2) -> Point2:
        return point[0] * self.scale, -point[1] * self.scale

    def draw(self, shape: Shape) -> str:
        if isinstance(shape, Dimension):
            return self._dimension(shape)
        if isinstance(shape, Angle):
            return self._angle(shape)
        if isinstance(shape, Label):
            return self._label(shape)
        fill = _FILLS.get(shape.layer, "none") if shape.filled else "none"
        style = f'{_STROKES[shape.layer]} fill="{fill}"'
        if isinstance(shape, Circle):
            x, y = self.place(shape.centre)
            return (
                f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{shape.radius * self.scale:.2f}" {style}/>'
            )
        tag = "polygon" if shape.closed or shape.filled else "polyline"
        points = [self.place(point) for point in shape.points]
        hatching = _hatching(points, 1 if shape.layer == "wheel" else -1) if shape.hatched else ""
        return f'<{tag} points="{_points(*points)}" {style}/>{hatching}'

    def _angle(self, angle: Angle) -> str:
        start, end, feature, radius = angle
        path = [self.place(point) for point in arc(radius, start, end)]
        marks = _thin(*path) + _arrow(path[1], path[0]) + _arrow(path[-2], path[-1])
        for side in (start, end):
            marks += _thin(self.place(polar(feature, side)), self.place(polar(radius, side)))
        middle = (start + end) / 2
        x, y = self.place(polar(radius + 8 / self.scale, middle))
        self.reached += [(x - _FONT, y - _FONT), (x + _FONT, y + _FONT)]
        return marks + _text((x, y), f"{round(end - start, 1):g}°", 90 - middle % 180)

    def _dimension(self, dimension: Dimension) -> str:
        start, end = map(self.place, dimension_line(dimension))
        size = math.dist(dimension.start, dimension.end)
        words = dimension.prefix + self.display.number(size, DIMENSION)
        marks = _thin(self.place(dimension.start), start) + _thin(self.place(dimension.end), end)
        if (round(start[0], 3), -start[1]) > (round(end[0], 3), -end[1]):
            start, end = end, start  # so that the figure reads from below or from the right
        length = math.dist(start, end) or 1
        ux, uy = (end[0] - start[0]) / length, (end[1] - start[1]) / length

        def along(distance: float, above: float = 0) -> Point2:
            return start[0] + ux * distance + uy * above, start[1] + uy * distance - ux * above

        tail = 7 if length > 18 else -7
        marks += _arrow(along(tail), start) + _arrow(along(length - tail), end)
        width = _text_width(words)
        middle = length / 2 if width < length - 6 else length + 9 + width / 2
        if "Ø" in words and width < length / 2 - 12:
            middle += width / 2 + 4  # off the centre line
        marks += _thin(along(min(tail, 0)), along(max(length, middle + width / 2)))
        self.reached += [along(middle - width / 2, 14), along(middle + width / 2, 14)]
        return marks + _text(along(middle, 7), words, math.degrees(math.atan2(uy, ux)))

    def _label(self, label: Label) -> str:
        words = one_line(label.text, _LONGEST_LABEL, self.display)
        (x, y), half = self.place(label.at), _text_width(words) / 2
        self.reached += [(x - half, y - _FONT / 2), (x + half, y + _FONT / 2)]
        leader = ""
        if label.target:
            tip = self.place(label.target)
            dx, dy = tip[0] - x, tip[1] - y
            clear = min((half + 2) / (abs(dx) or 1e-9), 0.7 * _FONT / (abs(dy) or 1e-9), 0.9)
            start = (x + clear * dx, y + clear * dy)
            leader = _thin(start, tip) + _arrow(start, tip)
        return leader + _text((x, y), words)


def _points(*points: Point2) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)


def _hatching(polygon: Sequence[Point2], lean: int) -> str:
    """Lines rather than a pattern, whose id would clash with that of another sketch on the page."""
    levels = [(x + lean * y) / _HATCH_PITCH for x, y in polygon]
    edges = list(pairwise([*zip(levels, polygon, strict=True), (levels[0], polygon[0])]))
    strokes = ""
    for level in range(math.ceil(min(levels)), math.ceil(max(levels))):
        crossings = sorted(
            (x0 + (x1 - x0) * (level - a) / (b - a), y0 + (y1 - y0) * (level - a) / (b - a))
            for (a, (x0, y0)), (b, (x1, y1)) in edges
            if (a <= level) != (b <= level)
        )
        strokes += "".join(
            f"M{_points(*crossings[i : i + 2])}" for i in range(0, len(crossings), 2)
        )
    return f'<path d="{strokes}" stroke="#5c6670" stroke-width="0.4"/>'


def _thin(*points: Point2) -> str:
    return f'<polyline points="{_points(*points)}" stroke="{_INK}" stroke-width="0.5"/>'


def _arrow(tail: Point2, tip: Point2) -> str:
    length = math.dist(tail, tip) or 1
    ux, uy = (tip[0] - tail[0]) / length, (tip[1] - tail[1]) / length
    barbs = [(tip[0] - 6 * ux + side * uy, tip[1] - 6 * uy - side * ux) for side in (-1.5, 1.5)]
    return f'<polygon points="{_points(tip, *barbs)}" fill="{_INK}"/>'


def _text_width(words: str) -> float:
    return 0.6 * _FONT * len(words)


def _text(at: Point2, words: str, angle: float = 0) -> str:
    return (
        f'<text transform="translate({at[0]:.1f} {at[1]:.1f}) rotate({angle:.0f})" fill="{_INK}" '
        'stroke="#fff" stroke-width="2.5" paint-order="stroke" text-anchor="middle" dy="0.35em">'
        f"{escape(words)}</text>"
    )
