"""What the schematics are made of. Only what sets the displacement is to scale."""

import math

from pumpwright.core.shapes import (
    Circle,
    Dimension,
    Label,
    Layer,
    Line,
    Point2,
    Shape,
    Sketch,
    polar,
    rotated,
)
from pumpwright.pumps.sketching import box, sector

SHAFT = (0.0, 0.0)


def schematic(title: str, parts: list[Shape], caption: str) -> Sketch:
    return Sketch(title, parts, to_scale=False, caption=caption)


def disc(radius: float, layer: Layer = "wheel", centre: Point2 = SHAFT) -> Circle:
    return Circle(centre, radius, layer, filled=True)


def kidney(inner: float, outer: float, start_deg: float, end_deg: float, layer: Layer) -> Line:
    return Line(
        sector(inner, outer, start_deg, end_deg), layer, closed=True, filled=layer == "liquid"
    )


def off_centre(offset: float, below: float) -> Dimension:
    return Dimension((min(offset, 0), 0), (max(offset, 0), 0), -below, "e = ")


def ring_distance(radius: float, offset: float, angle_deg: float) -> float:
    """From the shaft to a ring whose centre lies `offset` along x."""
    cos, sin = polar(1.0, angle_deg)
    return offset * cos + math.sqrt(radius**2 - (offset * sin) ** 2)


def valve(at: Point2, size: float, heading_deg: float = 90.0) -> list[Shape]:
    """A ball on its seat, which lets liquid pass towards `heading_deg`."""
    seat = rotated([(0.1 * size, -size), (-0.85 * size, 0), (0.1 * size, size)], heading_deg)
    return [Line([(at[0] + x, at[1] + y) for x, y in seat]), disc(0.55 * size, centre=at)]


def branch(x: float, bore: float, size: float, port: str, *, valved: bool = True) -> list[Shape]:
    """A pipe under the cylinder if `port` is "in", else on it. Its label comes last."""
    side = -1 if port == "in" else 1
    start, end = side * bore / 2, side * (bore / 2 + 5 * size)
    return [
        box(x - size, start, x + size, end, "liquid"),
        *(valve((x, (start + end) / 2), size) if valved else ()),
        Label((x, end + side * 1.3 * size), port),
    ]


def crank(stroke: float, crosshead: float, size: float) -> list[Shape]:
    """Connecting rod and crank at mid-stroke, to the right of `crosshead`."""
    radius = stroke / 2
    rod = max(2.6 * radius, radius + 3 * size)
    centre = (crosshead + math.sqrt(rod**2 - radius**2), 0.0)
    pin = polar(radius, 90, centre)
    return [
        Circle(centre, radius, "hidden"),
        Line([(crosshead, 0), pin, centre]),
        *(disc(0.3 * size, centre=joint) for joint in ((crosshead, 0.0), pin, centre)),
        Dimension((centre[0], -radius), (centre[0], radius), -radius - 2 * size, "L = "),
    ]
