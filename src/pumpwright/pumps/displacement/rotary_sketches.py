"""Schematics of the rotary pumps, with the dimensions that set the displacement to scale."""

import math
from typing import TYPE_CHECKING

import numpy as np

from pumpwright.core.shapes import (
    Circle,
    Dimension,
    Label,
    Layer,
    Line,
    Point2,
    Shape,
    Sketch,
    arc,
    centre_lines,
    diameter,
    polar,
    rectangle,
    rotated,
)

if TYPE_CHECKING:
    from pumpwright.pumps.displacement.axial_piston import AxialGeometry
    from pumpwright.pumps.displacement.gear import GearGeometry
    from pumpwright.pumps.displacement.radial_piston import RadialGeometry
    from pumpwright.pumps.displacement.screw import ScrewGeometry
    from pumpwright.pumps.displacement.vane import VaneGeometry

_ORIGIN = (0.0, 0.0)


def _solid(points: list[Point2], layer: Layer = "wheel") -> Line:
    return Line(points, layer, closed=True, filled=True)


def _kidney(inner: float, outer: float, start_deg: float, end_deg: float, layer: Layer) -> Line:
    points = [*arc(outer, start_deg, end_deg), *arc(inner, end_deg, start_deg)]
    return Line(points, layer, closed=True, filled=layer == "liquid")


def _gear_wheel(
    geometry: "GearGeometry", pressure_angle: float, centre: Point2, turn_deg: float
) -> Line:
    """Involute teeth, one of them centred on `turn_deg`; radial below the base circle."""
    pitch, teeth = geometry.pitch_diameter / 2, geometry.teeth
    base = pitch * math.cos(pressure_angle)
    radii = np.linspace(pitch - 1.25 * geometry.module, geometry.outside_diameter / 2, 9)
    roll = np.arccos(base / np.maximum(radii, base))
    involute = math.tan(pressure_angle) - pressure_angle - (np.tan(roll) - roll)
    flank = list(zip(radii, np.degrees(math.pi / (2 * teeth) + involute), strict=True))
    tooth = [(radius, -half) for radius, half in flank] + flank[::-1]
    turns = (turn_deg + 360 * i / teeth for i in range(teeth))
    return _solid([polar(radius, turn + half, centre) for turn in turns for radius, half in tooth])


def gear_sketch(geometry: "GearGeometry", pressure_angle: float) -> Sketch:
    pitch, tip = geometry.pitch_diameter / 2, geometry.outside_diameter / 2
    left, right, side, top = (-pitch, 0.0), (pitch, 0.0), pitch + 1.15 * tip, 1.15 * tip
    mouth = math.degrees(math.acos(0.62 * pitch / tip))
    cavity = [(-0.38 * pitch, top), *arc(tip, mouth, 360 - mouth, left), (-0.38 * pitch, -top)]
    shapes: list[Shape] = [
        _solid(rectangle(-side, -top, side, top), "casing"),
        _solid([*cavity, *rotated(cavity, 180)], "liquid"),
        _gear_wheel(geometry, pressure_angle, left, 0),
        _gear_wheel(geometry, pressure_angle, right, 180 + 180 / geometry.teeth),
        *(Circle(centre, pitch, "centre") for centre in (left, right)),
        *(Circle(centre, 0.35 * pitch, "casing", True) for centre in (left, right)),
        Dimension(left, right, -1.65 * tip, "D = "),
        diameter(2 * tip, 1.45 * tip, -pitch),
        Label((0, -1.28 * tip), "in"),
        Label((0, 1.28 * tip), "out"),
    ]
    caption = "The left gear turns clockwise. Involute teeth of 20°, without profile shift."
    return Sketch("Gears", shapes, to_scale=False, caption=caption)


def screw_sketch(geometry: "ScrewGeometry") -> Sketch:
    pitch, groove = geometry.pitch_diameter / 2, geometry.groove_width
    tip, root = pitch + geometry.thread_height / 2, pitch - geometry.thread_height / 2
    length, plenum = geometry.screw_length, 0.7 * tip
    turns = min(math.ceil(length / (2 * groove) - 1e-6), 200)
    shapes: list[Shape] = [
        _solid(
            rectangle(-1.2 * plenum, -2 * pitch - 1.2 * tip, length + 1.2 * plenum, 1.2 * tip),
            "casing",
        ),
        _solid(rectangle(-plenum, -2 * pitch - tip, length + plenum, tip), "liquid"),
    ]
    for axis, hand in ((0.0, 1), (-2 * pitch, -1)):
        shapes.append(_solid(rectangle(-plenum, axis - root, length + plenum, axis + root)))
        for turn in range(turns):
            x = 2 * groove * turn + (hand < 0) * groove
            lean = hand * groove / 2
            thread = [
                (x + lean, tip),
                (x + lean + groove, tip),
                (x - lean + groove, -tip),
                (x - lean, -tip),
            ]
            shapes.append(_solid([(min(max(x, 0), length), axis + y) for x, y in thread]))
        shapes.append(Line([(-1.4 * plenum, axis), (length + 1.4 * plenum, axis)], "centre"))
    shapes += [
        diameter(2 * tip, 0.5 * plenum + 0.3 * tip, -plenum),
        Dimension((length + plenum, -2 * pitch), (length + plenum, 0), -1.2 * plenum, "D = "),
        Dimension((1.5 * groove, tip), (2.5 * groove, tip), 0.55 * tip, "b = "),
        Dimension((0, -2 * pitch - tip), (length, -2 * pitch - tip), -0.8 * tip, "L = "),
        Label((-plenum / 2, -2 * pitch - 1.5 * tip), "in"),
        Label((length + plenum / 2, -2 * pitch - 1.5 * tip), "out"),
    ]
    caption = f"Two meshing screws, with {geometry.chambers} closed chamber(s) in series."
    return Sketch("Screws", shapes, to_scale=False, caption=caption)


def _wall(geometry: "VaneGeometry", angle_deg: float) -> float:
    """Distance from the shaft to the stator."""
    cos, sin = polar(1.0, angle_deg)
    if geometry.stator_diameter and geometry.eccentricity:
        offset = geometry.eccentricity
        return offset * cos + math.sqrt(geometry.stator_diameter**2 / 4 - (offset * sin) ** 2)
    major, minor = geometry.major_radius or 0.0, geometry.minor_radius or 0.0
    dwell = min(180 / geometry.vanes, 30)
    ramp = (abs((angle_deg + 90) % 180 - 90) - dwell) / (90 - 2 * dwell)
    return minor + (major - minor) * (1 + math.cos(math.pi * min(max(ramp, 0), 1))) / 2


def vane_sketch(geometry: "VaneGeometry") -> Sketch:
    rotor, offset = geometry.rotor_diameter / 2, geometry.eccentricity or 0.0
    reach = geometry.major_radius or (geometry.stator_diameter or 0.0) / 2
    shapes: list[Shape] = [
        Circle((offset, 0), 1.16 * reach, "casing", True),
        _solid([polar(_wall(geometry, angle), angle) for angle in range(0, 360, 2)], "liquid"),
        Circle(_ORIGIN, rotor, "wheel", True),
        Circle(_ORIGIN, 0.3 * rotor, "casing", True),
        *centre_lines(1.25 * reach),
    ]
    depth, half = 1.6 * (max(_wall(geometry, 0), _wall(geometry, 180)) - rotor), 0.025 * rotor
    for angle in np.linspace(0, 360, geometry.vanes, endpoint=False):
        tip = _wall(geometry, angle)
        vane = rectangle(max(tip - max(depth, 0.35 * rotor), 0.35 * rotor), -half, tip, half)
        shapes.append(_solid(rotated(vane, angle), "casing"))
    ports = [(-100, "in"), (100, "out")] if offset > 0 else [(-100, "out"), (100, "in")]
    for angle, text in ports if offset else [(45, "out"), (135, "in"), (225, "out"), (315, "in")]:
        inside = polar((rotor + _wall(geometry, angle)) / 2, angle)
        shapes.append(Label(polar(1.3 * reach, angle), text, inside))
    if offset:
        shapes += [
            diameter(2 * reach, 1.45 * reach, offset),
            Dimension((min(offset, 0), 0), (max(offset, 0), 0), -1.65 * reach, "e = "),
        ]
    else:
        shapes += [
            diameter(2 * _wall(geometry, 90), 1.45 * reach)._replace(prefix="2r = "),
            Dimension((-reach, 0), (reach, 0), -1.45 * reach, "2R = "),
        ]
    caption = "The rotor turns anticlockwise. The ports lie in the side plates."
    return Sketch("Rotor and stator", shapes, to_scale=False, caption=caption)


def radial_sketch(geometry: "RadialGeometry") -> Sketch:
    bore, offset, ring = geometry.bore, geometry.eccentricity, geometry.ring_diameter / 2
    rotor = ring - geometry.max_eccentricity - 0.1 * bore
    floor = ring - 1.5 * bore - 3 * geometry.max_eccentricity
    length = ring - geometry.max_eccentricity - floor - 0.15 * bore
    shapes: list[Shape] = [
        Circle((offset, 0), 1.1 * ring, "casing", True),
        Circle((offset, 0), ring, "liquid", True),
        Circle(_ORIGIN, rotor, "wheel", True),
        Circle(_ORIGIN, 0.75 * floor, "casing", True),
        *(_kidney(0.35 * floor, 0.75 * floor, a, a + 140, "liquid") for a in (20, 200)),
    ]
    for angle in np.linspace(0, 360, geometry.cylinders, endpoint=False):
        cos, sin = polar(1.0, angle)
        tip = offset * cos + math.sqrt(ring**2 - (offset * sin) ** 2)
        piston = [*rectangle(tip - length, -bore / 2, tip - 0.2 * bore, bore / 2)]
        piston.insert(2, (tip, 0.0))
        shapes += [
            _solid(rotated(rectangle(0.75 * floor, -bore / 6, floor, bore / 6), angle), "liquid"),
            _solid(
                rotated(rectangle(floor, -bore / 2, rotor - 0.1 * bore, bore / 2), angle), "liquid"
            ),
            _solid(rotated(piston, angle), "casing"),
        ]
    side = math.copysign(1, offset)
    shapes += [
        *centre_lines(1.2 * ring),
        diameter(2 * ring, 1.35 * ring, offset),
        diameter(bore, -0.45 * ring, offset + ring - 0.2 * bore),
        Dimension((min(offset, 0), 0), (max(offset, 0), 0), -1.5 * ring, "e = "),
        Label((-0.4 * ring, side * 1.25 * ring), "out", (0, side * 0.55 * floor)),
        Label((-0.4 * ring, -side * 1.25 * ring), "in", (0, -side * 0.55 * floor)),
    ]
    caption = "The block turns anticlockwise on a fixed spindle that holds the ports."
    return Sketch("Cylinder block and stroke ring", shapes, to_scale=False, caption=caption)


def axial_sketches(geometry: "AxialGeometry") -> list[Sketch]:
    bore, pitch = geometry.bore, geometry.pitch_diameter / 2
    slope, outer = math.tan(math.radians(geometry.plate_angle_deg)), pitch + 0.8 * bore
    length = geometry.stroke + 1.6 * bore
    block, plate = length + 0.4 * bore, length + bore + outer * abs(slope)
    rim, back = 1.1 * outer, plate + 1.1 * outer * abs(slope) + 0.3 * bore
    section: list[Shape] = [
        _solid(rectangle(-0.7 * bore, -outer, -0.3 * bore, outer), "casing"),
        _solid(
            [(plate - rim * slope, -rim), (back, -rim), (back, rim), (plate + rim * slope, rim)],
            "casing",
        ),
        _solid(rectangle(-0.3 * bore, -outer, block, outer)),
        _solid(rectangle(block, -0.25 * pitch, back + bore, 0.25 * pitch)),
    ]
    for y in (-pitch, pitch):
        shoe = plate + y * slope
        section += [
            _solid(rectangle(-0.7 * bore, y - bore / 5, 0, y + bore / 5), "liquid"),
            _solid(rectangle(0, y - bore / 2, block, y + bore / 2), "liquid"),
            _solid(
                rectangle(
                    y * slope + geometry.stroke / 2 + 0.2 * bore,
                    y - bore / 2,
                    shoe - 0.55 * bore,
                    y + bore / 2,
                ),
                "casing",
            ),
            Circle((shoe - 0.3 * bore, y), 0.3 * bore, "wheel", True),
        ]
    ends = sorted(plate + y * slope for y in (-pitch, pitch))
    section += [
        Line([(-bore, 0), (back + 1.3 * bore, 0)], "centre"),
        diameter(2 * pitch, 0.35 * outer, -0.7 * bore),
        Dimension((ends[0], rim), (ends[1], rim), 0.2 * outer, "L = "),
        Label((plate, -1.25 * rim), f"plate at {geometry.plate_angle_deg:.3g}°"),
    ]
    angles = np.linspace(90, 450, geometry.cylinders, endpoint=False)
    face: list[Shape] = [
        Circle(_ORIGIN, outer, "wheel", True),
        *(Circle(polar(pitch, angle), bore / 2, "liquid", True) for angle in angles),
        *(_kidney(pitch - bore / 5, pitch + bore / 5, a, a + 130, "hidden") for a in (-65, 115)),
        Circle(_ORIGIN, pitch, "centre"),
        *centre_lines(1.1 * outer),
        Dimension((-bore / 2, pitch), (bore / 2, pitch), 0.8 * bore + 0.2 * outer, "Ø"),
    ]
    return [
        Sketch("Section", section, to_scale=False, caption="Pistons at both dead centres."),
        Sketch("Cylinder block", face, to_scale=False, caption="Dashed: the two ports."),
    ]
