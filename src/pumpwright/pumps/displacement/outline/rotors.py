"""Schematics of gear, screw and vane pumps."""

import math

import numpy as np

from pumpwright.core.shapes import (
    Circle,
    Dimension,
    Label,
    Line,
    Point2,
    Shape,
    Sketch,
    arc,
    centre_lines,
    diameter,
    polar,
    rotated,
)
from pumpwright.pumps.displacement.geometry import (
    PRESSURE_ANGLE,
    GearGeometry,
    ScrewGeometry,
    VaneGeometry,
)
from pumpwright.pumps.displacement.outline.pieces import disc, off_centre, ring_distance, schematic
from pumpwright.pumps.sketching import across, axis, box, solid


def gear(geometry: GearGeometry) -> list[Sketch]:
    pitch, tip = geometry.pitch_diameter / 2, geometry.outside_diameter / 2
    left, right, side, top = (-pitch, 0.0), (pitch, 0.0), pitch + 1.15 * tip, 1.15 * tip
    mouth = math.degrees(math.acos(0.62 * pitch / tip))
    cavity = [(-0.38 * pitch, top), *arc(tip, mouth, 360 - mouth, left), (-0.38 * pitch, -top)]
    shapes: list[Shape] = [
        box(-side, -top, side, top, "casing"),
        solid([*cavity, *rotated(cavity, 180)], "liquid"),
        _gear_wheel(geometry, left, 0),
        _gear_wheel(geometry, right, 180 + 180 / geometry.teeth),
        *(Circle(centre, pitch, "centre") for centre in (left, right)),
        *(disc(0.35 * pitch, "casing", centre) for centre in (left, right)),
        Dimension(left, right, -1.65 * tip, "D = "),
        diameter(2 * tip, 1.45 * tip, -pitch),
        Label((0, -1.28 * tip), "in"),
        Label((0, 1.28 * tip), "out"),
    ]
    caption = "The left gear turns clockwise. Involute teeth of 20°, without profile shift."
    return [schematic("Gears", shapes, caption)]


def _gear_wheel(geometry: GearGeometry, centre: Point2, turn_deg: float) -> Line:
    """Involute teeth, one of them centred on `turn_deg`; radial below the base circle."""
    pitch, teeth = geometry.pitch_diameter / 2, geometry.teeth
    base = pitch * math.cos(PRESSURE_ANGLE)
    radii = np.linspace(pitch - 1.25 * geometry.module, geometry.outside_diameter / 2, 9)
    roll = np.arccos(base / np.maximum(radii, base))
    involute = math.tan(PRESSURE_ANGLE) - PRESSURE_ANGLE - (np.tan(roll) - roll)
    flank = list(zip(radii, np.degrees(math.pi / (2 * teeth) + involute), strict=True))
    tooth = [(radius, -half) for radius, half in flank] + flank[::-1]
    turns = (turn_deg + 360 * i / teeth for i in range(teeth))
    return solid([polar(radius, turn + half, centre) for turn in turns for radius, half in tooth])


def screw(geometry: ScrewGeometry) -> list[Sketch]:
    pitch, groove = geometry.pitch_diameter / 2, geometry.groove_width
    tip, root = pitch + geometry.thread_height / 2, pitch - geometry.thread_height / 2
    length, plenum = geometry.screw_length, 0.7 * tip
    turns = min(math.ceil(length / (2 * groove) - 1e-6), 200)
    shapes: list[Shape] = [
        box(-1.2 * plenum, -2 * pitch - 1.2 * tip, length + 1.2 * plenum, 1.2 * tip, "casing"),
        box(-plenum, -2 * pitch - tip, length + plenum, tip, "liquid"),
    ]
    for middle, hand in ((0.0, 1), (-2 * pitch, -1)):
        shapes.append(box(-plenum, middle - root, length + plenum, middle + root))
        for turn in range(turns):
            x = 2 * groove * turn + (hand < 0) * groove
            upper, lower = x + hand * groove / 2, x - hand * groove / 2
            thread = [
                (upper, tip),
                (upper + groove, tip),
                (lower + groove, -tip),
                (lower, -tip),
            ]
            shapes.append(solid([(min(max(x, 0), length), middle + y) for x, y in thread]))
        shapes.append(axis(-1.4 * plenum, length + 1.4 * plenum, middle))
    shapes += [
        diameter(2 * tip, 0.5 * plenum + 0.3 * tip, -plenum),
        Dimension((length + plenum, -2 * pitch), (length + plenum, 0), -1.2 * plenum, "D = "),
        Dimension((1.5 * groove, tip), (2.5 * groove, tip), 0.55 * tip, "b = "),
        Dimension((0, -2 * pitch - tip), (length, -2 * pitch - tip), -0.8 * tip, "L = "),
        Label((-plenum / 2, -2 * pitch - 1.5 * tip), "in"),
        Label((length + plenum / 2, -2 * pitch - 1.5 * tip), "out"),
    ]
    caption = f"Two meshing screws, with {geometry.chambers} closed chamber(s) in series."
    return [schematic("Screws", shapes, caption)]


def vane(geometry: VaneGeometry) -> list[Sketch]:
    rotor, offset = geometry.rotor_diameter / 2, geometry.eccentricity or 0.0
    reach = geometry.major_radius or (geometry.stator_diameter or 0.0) / 2
    shapes: list[Shape] = [
        disc(1.16 * reach, "casing", (offset, 0)),
        solid([polar(_wall(geometry, angle), angle) for angle in range(0, 360, 2)], "liquid"),
        disc(rotor),
        disc(0.3 * rotor, "casing"),
        *centre_lines(1.25 * reach),
    ]
    depth, half = 1.6 * (max(_wall(geometry, 0), _wall(geometry, 180)) - rotor), 0.025 * rotor
    for angle in np.linspace(0, 360, geometry.vanes, endpoint=False):
        tip = _wall(geometry, angle)
        root = max(tip - max(depth, 0.35 * rotor), 0.35 * rotor)
        shapes.append(box(root, -half, tip, half, "casing", angle))
    ports = [(-100, "in"), (100, "out")] if offset > 0 else [(-100, "out"), (100, "in")]
    for angle, text in ports if offset else [(45, "out"), (135, "in"), (225, "out"), (315, "in")]:
        inside = polar((rotor + _wall(geometry, angle)) / 2, angle)
        shapes.append(Label(polar(1.3 * reach, angle), text, inside))
    if offset:
        shapes += [diameter(2 * reach, 1.45 * reach, offset), off_centre(offset, 1.65 * reach)]
    else:
        shapes += [
            diameter(2 * _wall(geometry, 90), 1.45 * reach)._replace(prefix="2r = "),
            across(2 * reach, -1.45 * reach, "2R = "),
        ]
    caption = "The rotor turns anticlockwise. The ports lie in the side plates."
    return [schematic("Rotor and stator", shapes, caption)]


def _wall(geometry: VaneGeometry, angle_deg: float) -> float:
    """Distance from the shaft to the stator."""
    if geometry.stator_diameter and geometry.eccentricity:
        return ring_distance(geometry.stator_diameter / 2, geometry.eccentricity, angle_deg)
    major, minor = geometry.major_radius or 0.0, geometry.minor_radius or 0.0
    dwell = min(180 / geometry.vanes, 30)
    ramp = (abs((angle_deg + 90) % 180 - 90) - dwell) / (90 - 2 * dwell)
    return minor + (major - minor) * (1 + math.cos(math.pi * min(max(ramp, 0), 1))) / 2
