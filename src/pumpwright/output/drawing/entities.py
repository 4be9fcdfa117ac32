"""One sketch as DXF entities in model space, in mm."""

import math
from collections.abc import Sequence

import numpy as np
from ezdxf.enums import TextEntityAlignment as Align
from ezdxf.fonts.fonts import make_font
from ezdxf.layouts.layout import Modelspace
from scipy.interpolate import CubicSpline

from pumpwright.core.message import render
from pumpwright.core.shapes import Angle, Circle, Dimension, Label, Line, Point2, Sketch, polar
from pumpwright.output.contours import runs
from pumpwright.output.drawing.title_block import FONT, LETTERING, add_text
from pumpwright.output.report.sketch import dimension_line

MM = 1000.0
_TINTS = {"wheel": (214, 219, 224), "liquid": (222, 236, 250), "casing": (240, 242, 244)}
_CURVE_DETAIL = 4  # vertices of a free curve for each of its points
Vertex = tuple[float, float, float]  # x, y, and the bulge of the arc that starts there
Box = tuple[float, float, float, float]  # left, bottom, right, top


def half_width(words: str) -> float:
    return make_font(FONT, LETTERING).text_width(words) / 2 + 0.3


def _vertices(points: Sequence[Point2], closed: bool) -> list[Vertex]:
    vertices: list[Vertex] = []
    for run in runs(points, closed):
        if run.kind == "curve":
            along = np.append(0, np.cumsum(np.hypot(*np.diff(run.points, axis=0).T)))
            between = np.arange(0, len(along) - 1, 1 / _CURVE_DETAIL)
            fine = CubicSpline(along, run.points)(np.interp(between, range(len(along)), along))
            vertices += [(x, y, 0.0) for x, y in fine.tolist()]
        else:
            x, y = run.points[0].tolist()
            vertices.append((x, y, math.tan(run.sweep / 4)))
    return vertices if closed else [*vertices, (*points[-1], 0.0)]


def _overlap(one: Box, other: Box) -> bool:
    return all(one[i] < other[i + 2] and other[i] < one[i + 2] for i in (0, 1))


class DrawnView:
    """Lettering is sized for the view's `scale` on the sheet."""

    def __init__(self, model: Modelspace, shift: Point2, scale: float) -> None:
        self.model, self.shift, self.scale = model, shift, scale
        self.taken: list[Box] = []  # what a dimension's figure must keep clear of

    def place(self, point: Point2) -> Point2:
        return MM * point[0] + self.shift[0], MM * point[1] + self.shift[1]

    def draw(self, sketch: Sketch) -> None:
        for shape in sketch.shapes:
            if isinstance(shape, Line | Circle):
                self._contour(shape)
        for shape in sketch.shapes:
            if isinstance(shape, Label):
                self._label(shape)
            elif isinstance(shape, Angle):
                self._angle(shape)
        dimensions = [shape for shape in sketch.shapes if isinstance(shape, Dimension)]
        for dimension in sorted(dimensions, key=lambda one: math.dist(one.start, one.end)):
            self._dimension(dimension)

    def _contour(self, shape: Line | Circle) -> None:
        look = {"layer": shape.layer.upper(), "ltscale": 1 / self.scale}
        if isinstance(shape, Circle):
            (x, y), radius = self.place(shape.centre), MM * shape.radius
            if shape.filled:
                self._fill([(x - radius, y, 1), (x + radius, y, 1)], shape.layer)
            self.model.add_circle((x, y), radius, look)
            return
        points, closed = [self.place(point) for point in shape.points], shape.closed or shape.filled
        vertices = _vertices(points, closed)
        if shape.filled:
            self._fill(vertices, shape.layer)
        if shape.hatched:
            hatch = self.model.add_hatch(dxfattribs={"layer": "HATCH"})
            pitch, angle = (0.45, 0) if shape.layer == "wheel" else (0.8, 90)
            hatch.set_pattern_fill("ANSI31", color=256, scale=pitch / self.scale, angle=angle)
            hatch.paths.add_polyline_path(vertices)
        self.model.add_lwpolyline(vertices, "xyb", close=closed, dxfattribs=look)
        if shape.layer == "centre":
            (left, bottom), (right, top) = np.min(points, axis=0), np.max(points, axis=0)
            self.taken.append((left, bottom, right, top))

    def _fill(self, vertices: Sequence[Vertex], layer: str) -> None:
        """Sketches are painted in order, so a fill is opaque and covers what lies beneath."""
        tint = self.model.add_hatch(dxfattribs={"layer": "TINT"})
        tint.rgb = _TINTS[layer]
        tint.paths.add_polyline_path(vertices)

    def _lettered(self, words: str, at: Point2, way: Point2 = (1, 0)) -> Box:
        long, high = half_width(words) / self.scale, 0.6 * LETTERING / self.scale
        across, up = (long * abs(way[i]) + high * abs(way[1 - i]) for i in (0, 1))
        return at[0] - across, at[1] - up, at[0] + across, at[1] + up

    def _figure_shift(self, dimension: Dimension, words: str) -> float:
        """Along its line: in the middle, beside it or past an end, wherever there is room."""
        start, end = (np.array(self.place(point)) for point in dimension_line(dimension))
        size, half = math.dist(start, end), half_width(words) / self.scale
        way = (end - start) / size
        middle = (start + end) / 2 + 0.85 * LETTERING / self.scale * np.array([-way[1], way[0]])
        beside, past = half + 1 / self.scale, size / 2 + half + 3 / self.scale
        inside = [shift for shift in (0, beside, -beside) if abs(shift) + half < size / 2]
        places = [
            (shift, self._lettered(words, tuple(middle + shift * way), tuple(way)))
            for shift in (*inside, past, -past, past + 2 * beside)
        ]
        shift, box = min(places, key=lambda one: sum(_overlap(one[1], it) for it in self.taken))
        self.taken.append(box)
        if abs(shift) > size / 2:  # the line goes on under its figure
            reach = (math.copysign(distance, shift) for distance in (size / 2, abs(shift) + half))
            first, last = (tuple((start + end) / 2 + distance * way) for distance in reach)
            self.model.add_line(first, last, {"layer": "DIMENSIONS"})
        return shift

    def _dimension(self, dimension: Dimension) -> None:
        start, end, offset, prefix = dimension
        if (size := MM * math.dist(start, end)) == 0:
            return
        if (round(start[0], 9), start[1]) > (round(end[0], 9), end[1]):
            start, end, offset = end, start, -offset  # to be read from below or from the right
        decimals = 3 if size < 1 else 2  # a running clearance must not be rounded away
        entity = self.model.add_aligned_dim(
            self.place(start),
            self.place(end),
            MM * offset,
            prefix.replace("Ø", "%%c") + "<>",
            "ISO",
            {"dimscale": 1 / self.scale, "dimdec": decimals},
            {"layer": "DIMENSIONS"},
        )
        words = f"{prefix}{round(size, decimals):g}"
        if shift := self._figure_shift(Dimension(start, end, offset), words):
            entity.shift_text(shift, 0)
        entity.render()

    def _angle(self, angle: Angle) -> None:
        start, end, feature, radius = angle
        base = self.place(polar(radius, (start + end) / 2))
        self.model.add_angular_dim_3p(
            base,
            self.place((0, 0)),
            self.place(polar(feature, start)),
            self.place(polar(feature, end)),
            dimstyle="ISO",
            override={"dimscale": 1 / self.scale},
            dxfattribs={"layer": "DIMENSIONS"},
        ).render()

    def _label(self, label: Label) -> None:
        x, y = self.place(label.at)
        if text := render(label.text):
            add_text(self.model, text, (x, y), LETTERING / self.scale, Align.MIDDLE_CENTER)
            self.taken.append(self._lettered(text, (x, y)))
        if label.target:
            tip = self.place(label.target)
            dx, dy = tip[0] - x, tip[1] - y
            reach = (half_width(text) / (abs(dx) or 1e-9), LETTERING / (abs(dy) or 1e-9))
            clear = min(min(reach) / self.scale, 0.9)
            path, override = [tip, (x + clear * dx, y + clear * dy)], {"dimscale": 1 / self.scale}
            self.model.add_leader(path, "ISO", override, {"layer": "TEXT"})
