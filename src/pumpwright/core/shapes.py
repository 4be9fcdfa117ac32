"""A pump's shape [m], from which the sketch, the drawing and the solid are all made."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from pumpwright.core.message import Words

Point2 = tuple[float, float]
Point3 = tuple[float, float, float]
# wheel: moving parts; casing: fixed parts; liquid: wetted passages; hidden, centre: as in ISO 128
Layer = Literal["wheel", "casing", "liquid", "hidden", "centre"]


class Line(NamedTuple):
    """A polyline. A `filled` one is a face, or a passage on the liquid layer.

    Points from `arc` become a true arc in drawings and solids. A cut face is also `hatched`.
    """

    points: Sequence[Point2]
    layer: Layer = "wheel"
    closed: bool = False
    filled: bool = False
    hatched: bool = False


class Circle(NamedTuple):
    centre: Point2
    radius: float
    layer: Layer = "wheel"
    filled: bool = False


class Dimension(NamedTuple):
    """The distance from `start` to `end`; its figure is measured, so it cannot disagree.

    The dimension line lies `offset` to the left of the way from start to end.
    `prefix` stands before the figure, like "Ø" or "b = ".
    """

    start: Point2
    end: Point2
    offset: float
    prefix: str = ""


class Angle(NamedTuple):
    """An angle about the shaft, anticlockwise, drawn at `radius` for a feature at `feature`."""

    start_deg: float
    end_deg: float
    feature: float
    radius: float


class Label(NamedTuple):
    """Text centred on `at`, with an arrow to `target` if there is one."""

    at: Point2
    text: Words
    target: Point2 | None = None


Shape = Line | Circle | Dimension | Angle | Label


class Sketch(NamedTuple):
    """One view, y upwards, painted in order. A schematic is not `to_scale`."""

    title: Words
    shapes: Sequence[Shape]
    to_scale: bool = True
    caption: Words = ""


class Ordinates(NamedTuple):
    """The points of a free curve, as a table on the drawing: lengths in mm."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[float]]


class Revolve(NamedTuple):
    """A closed (r, z) profile turned about the shaft, which is the z axis."""

    profile: Sequence[Point2]
    start_deg: float = 0.0
    sweep_deg: float = 360.0


class Prism(NamedTuple):
    """A closed (x, y) polygon drawn along the shaft, in `copies` evenly spaced around it."""

    polygon: Sequence[Point2]
    z_from: float
    z_to: float
    copies: int = 1


class Loft(NamedTuple):
    """A body through closed sections with equal numbers of points, in `copies` around the shaft.

    A section is curved between its `corners`, which are indices from 0; with none it is a polygon.
    A `ruled` body runs straight from each section to the next.
    """

    sections: Sequence[Sequence[Point3]]
    copies: int = 1
    corners: Sequence[int] = ()
    ruled: bool = False


class Body(NamedTuple):
    """The union of `add`, less `cut`."""

    add: Sequence["Piece"]
    cut: Sequence["Piece"] = ()


Piece = Revolve | Prism | Loft | Body


class Outline(NamedTuple):
    """Views, and for a bladed pump the solids of its wheel and of the liquid around that."""

    sketches: Sequence[Sketch]
    wheel: Body | None = None
    passage: Body | None = None
    ordinates: Sequence[Ordinates] = ()


def polar(radius: float, angle_deg: float, centre: Point2 = (0.0, 0.0)) -> Point2:
    angle = math.radians(angle_deg)
    return centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)


def arc(
    radius: float, start_deg: float, end_deg: float, centre: Point2 = (0.0, 0.0)
) -> list[Point2]:
    """Points along an arc, at most 3 degrees apart, and enough of them to tell that it is one."""
    pieces = max(4, math.ceil(abs(end_deg - start_deg) / 3))
    sweep = (end_deg - start_deg) / pieces
    return [polar(radius, start_deg + i * sweep, centre) for i in range(pieces + 1)]


def rotated(points: Sequence[Point2], angle_deg: float) -> list[Point2]:
    cos, sin = polar(1.0, angle_deg)
    return [(x * cos - y * sin, x * sin + y * cos) for x, y in points]


def rectangle(left: float, bottom: float, right: float, top: float) -> list[Point2]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def cut_face(points: Sequence[Point2], layer: Layer = "wheel") -> Line:
    return Line(points, layer, closed=True, filled=True, hatched=True)


def radial_blade(inner: float, tip: float, thickness: float) -> list[Point2]:
    """A flat blade along x, seen along the shaft, from x = `inner` to the radius `tip`."""
    half_deg = math.degrees(math.asin(min(thickness / 2 / tip, 1)))
    return [(inner, -thickness / 2), *arc(tip, -half_deg, half_deg), (inner, thickness / 2)]


def turning(radius: float, from_deg: float, to_deg: float) -> list[Shape]:
    """The arrow that shows the sense of rotation in a face view."""
    back = to_deg - math.copysign(5, to_deg - from_deg)
    head = [polar(0.975 * radius, back), polar(radius, to_deg), polar(1.025 * radius, back)]
    return [Line(arc(radius, from_deg, to_deg)), Line(head)]


def centre_lines(reach: float) -> list[Line]:
    """The cross through the shaft in a face view."""
    return [Line([(-reach, 0), (reach, 0)], "centre"), Line([(0, -reach), (0, reach)], "centre")]


def diameter(size: float, offset: float, at: float = 0.0) -> Dimension:
    """An upright diameter about the shaft at x = `at`; a positive offset is to the left."""
    return Dimension((at, -size / 2), (at, size / 2), offset, "Ø")
