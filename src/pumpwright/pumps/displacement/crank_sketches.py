"""Schematics of the crank-driven pumps. Bore, stroke and rod are to scale; the rest is not."""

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
    rectangle,
    rotated,
)
from pumpwright.pumps.displacement.crank import CrankGeometry
from pumpwright.pumps.displacement.diaphragm import DiaphragmGeometry
from pumpwright.pumps.displacement.piston import PistonGeometry


def box(left: float, bottom: float, right: float, top: float, layer: Layer = "wheel") -> Line:
    return Line(rectangle(left, bottom, right, top), layer, closed=True, filled=True)


def _valve(at: Point2, size: float, heading_deg: float = 90.0) -> list[Shape]:
    """A ball on its seat, which lets liquid pass towards `heading_deg`."""
    seat = rotated([(0.1 * size, -size), (-0.85 * size, 0), (0.1 * size, size)], heading_deg)
    return [
        Line([(at[0] + x, at[1] + y) for x, y in seat]),
        Circle(at, 0.55 * size, filled=True),
    ]


def _branch(
    x: float, bore: float, size: float, side: int, text: str, *, valve: bool = True
) -> list[Shape]:
    """A pipe on the upper (`side` 1) or lower side of the cylinder."""
    start, end = side * bore / 2, side * (bore / 2 + 5 * size)
    return [
        box(x - size, start, x + size, end, "liquid"),
        *(_valve((x, (start + end) / 2), size) if valve else ()),
        Label((x, end + side * 1.3 * size), text),
    ]


def _crank(geometry: CrankGeometry, crosshead: float, size: float) -> list[Shape]:
    """Connecting rod and crank at mid-stroke, to the right of `crosshead`."""
    radius = geometry.stroke / 2
    rod = max(2.6 * radius, radius + 3 * size)
    centre = (crosshead + math.sqrt(rod**2 - radius**2), 0.0)
    pin = polar(radius, 90, centre)
    return [
        Circle(centre, radius, "hidden"),
        Line([(crosshead, 0), pin, centre]),
        *(Circle(joint, 0.3 * size, filled=True) for joint in ((crosshead, 0.0), pin, centre)),
        Dimension((centre[0], -radius), (centre[0], radius), -radius - 2 * size, "L = "),
    ]


def _caption(geometry: CrankGeometry) -> str:
    count = f"One of {geometry.cylinders}, at" if geometry.cylinders > 1 else "At"
    return f"{count} mid-stroke."


def piston_sketch(geometry: PistonGeometry) -> Sketch:
    bore, stroke, action = geometry.bore, geometry.stroke, geometry.action
    size = 0.16 * max(bore, stroke / 2)
    rod = geometry.rod_diameter or 0.15 * bore
    face = 3 * size + stroke / 2
    back = face + 2.4 * size
    end = back + stroke / 2 + (size if action == "single-acting" else 3 * size)
    front_x, back_x, crosshead = 1.5 * size, end - 1.5 * size, end + stroke / 2 + 3 * size
    wall = 0.5 * size
    shapes: list[Shape] = [
        box(
            -wall,
            -bore / 2 - wall,
            end + wall * (action != "single-acting"),
            bore / 2 + wall,
            "casing",
        ),
        Line(rectangle(0, -bore / 2, end, bore / 2), "casing", closed=True),
        box(0, -bore / 2, face if action == "single-acting" else end, bore / 2, "liquid"),
        *_branch(front_x, bore, size, -1, "in"),
    ]
    if action in ("single-acting", "double-acting"):
        shapes += _branch(front_x, bore, size, 1, "out")
    if action == "double-acting":
        shapes += [*_branch(back_x, bore, size, -1, "in"), *_branch(back_x, bore, size, 1, "out")]
    if action == "lift":
        shapes += _branch(back_x, bore, size, 1, "out", valve=False)
    if action == "differential":
        top = bore / 2 + 5 * size
        shapes += [
            *_branch(front_x, bore, size, 1, "")[:-1],
            *_branch(back_x, bore, size, 1, "", valve=False)[:-1],
            box(front_x - size, top, back_x + 3 * size, top + 2 * size, "liquid"),
            Label((back_x + 2 * size, top + 3.5 * size), "out"),
        ]
    shapes += [box(back, -rod / 2, crosshead, rod / 2), box(face, -bore / 2, back, bore / 2)]
    if action == "lift":
        shapes += [
            box(face, 0.1 * bore, back, 0.42 * bore, "liquid"),
            *_valve(((face + back) / 2, 0.26 * bore), 0.16 * bore, 0),
        ]
    shapes += [
        *_crank(geometry, crosshead, size),
        Dimension((0, -bore / 2), (0, bore / 2), 2.5 * size, "Ø"),
    ]
    if geometry.rod_diameter:
        shapes.append(
            Dimension((end + 3.5 * size, -rod / 2), (end + 3.5 * size, rod / 2), 0.0, "Ø")
        )
    title = f"{action.capitalize()} pump" if action == "lift" else f"{action.capitalize()} piston"
    return Sketch(title, shapes, to_scale=False, caption=_caption(geometry))


def diaphragm_sketch(geometry: DiaphragmGeometry) -> Sketch:
    rim, plate, half = geometry.bore / 2, geometry.plate_diameter / 2, geometry.stroke / 2
    size = 0.07 * geometry.bore
    clamp = 3.5 * size + half
    crosshead = clamp + half + 4 * size

    def membrane(lift: float, layer: Layer) -> Line:
        points = [(clamp, -rim), (clamp + lift, -plate), (clamp + lift, plate), (clamp, rim)]
        return Line(points, layer)

    shapes: list[Shape] = [
        box(-size / 2, -rim - size / 2, clamp, rim + size / 2, "casing"),
        box(0, -rim, clamp, rim, "liquid"),
        *_branch(1.5 * size, 2 * rim, size, -1, "in"),
        *_branch(1.5 * size, 2 * rim, size, 1, "out"),
        membrane(-half, "hidden"),
        membrane(half, "hidden"),
        membrane(0, "wheel"),
        box(clamp, -0.3 * size, crosshead, 0.3 * size),
        box(clamp - 0.25 * size, -plate, clamp + 0.25 * size, plate),
        *_crank(geometry, crosshead, size),
        Dimension((0, -rim), (0, rim), 2.5 * size, "Ø"),
        Dimension((clamp, -plate), (clamp, plate), half + 1.2 * size, "Ø"),
    ]
    return Sketch("Diaphragm and valves", shapes, to_scale=False, caption=_caption(geometry))
