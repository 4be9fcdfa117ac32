"""Schematics of the pumps with pistons or a diaphragm."""

import math

import numpy as np

from pumpwright.core.shapes import (
    Circle,
    Dimension,
    Label,
    Layer,
    Line,
    Shape,
    Sketch,
    centre_lines,
    diameter,
    polar,
    rectangle,
)
from pumpwright.pumps.displacement.geometry import (
    AxialGeometry,
    DiaphragmGeometry,
    PistonGeometry,
    RadialGeometry,
)
from pumpwright.pumps.displacement.outline.pieces import (
    SHAFT,
    branch,
    crank,
    disc,
    kidney,
    off_centre,
    ring_distance,
    schematic,
    valve,
)
from pumpwright.pumps.sketching import axis, box, solid


def piston(geometry: PistonGeometry) -> list[Sketch]:
    bore, stroke, action = geometry.bore, geometry.stroke, geometry.action
    size, single = 0.16 * max(bore, stroke / 2), action == "single-acting"
    rod = geometry.rod_diameter or 0.15 * bore
    face = 3 * size + stroke / 2
    back = face + 2.4 * size
    end = back + stroke / 2 + (size if single else 3 * size)
    front_x, back_x, crosshead = 1.5 * size, end - 1.5 * size, end + stroke / 2 + 3 * size
    wall = 0.5 * size
    shapes: list[Shape] = [
        box(-wall, -bore / 2 - wall, end + (0 if single else wall), bore / 2 + wall, "casing"),
        Line(rectangle(0, -bore / 2, end, bore / 2), "casing", closed=True),
        box(0, -bore / 2, face if single else end, bore / 2, "liquid"),
        *branch(front_x, bore, size, "in"),
    ]
    if action in ("single-acting", "double-acting"):
        shapes += branch(front_x, bore, size, "out")
    if action == "double-acting":
        shapes += [*branch(back_x, bore, size, "in"), *branch(back_x, bore, size, "out")]
    if action == "lift":
        shapes += branch(back_x, bore, size, "out", valved=False)
    if action == "differential":
        top = bore / 2 + 5 * size
        shapes += [
            *branch(front_x, bore, size, "out")[:-1],
            *branch(back_x, bore, size, "out", valved=False)[:-1],
            box(front_x - size, top, back_x + 3 * size, top + 2 * size, "liquid"),
            Label((back_x + 2 * size, top + 3.5 * size), "out"),
        ]
    shapes += [box(back, -rod / 2, crosshead, rod / 2), box(face, -bore / 2, back, bore / 2)]
    if action == "lift":
        shapes += [
            box(face, 0.1 * bore, back, 0.42 * bore, "liquid"),
            *valve(((face + back) / 2, 0.26 * bore), 0.16 * bore, 0),
        ]
    shapes += [*crank(stroke, crosshead, size), diameter(bore, 2.5 * size)]
    if geometry.rod_diameter:
        shapes.append(diameter(rod, 0.0, end + 3.5 * size))
    title = "Lift pump" if action == "lift" else f"{action.capitalize()} piston"
    return [schematic(title, shapes, geometry.caption)]


def diaphragm(geometry: DiaphragmGeometry) -> list[Sketch]:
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
        *branch(1.5 * size, 2 * rim, size, "in"),
        *branch(1.5 * size, 2 * rim, size, "out"),
        membrane(-half, "hidden"),
        membrane(half, "hidden"),
        membrane(0, "wheel"),
        box(clamp, -0.3 * size, crosshead, 0.3 * size),
        box(clamp - 0.25 * size, -plate, clamp + 0.25 * size, plate),
        *crank(geometry.stroke, crosshead, size),
        diameter(2 * rim, 2.5 * size),
        diameter(2 * plate, half + 1.2 * size, clamp),
    ]
    return [schematic("Diaphragm and valves", shapes, geometry.caption)]


def radial_piston(geometry: RadialGeometry) -> list[Sketch]:
    bore, offset, ring = geometry.bore, geometry.eccentricity, geometry.ring_diameter / 2
    rotor = ring - geometry.max_eccentricity - 0.1 * bore
    floor = ring - 1.5 * bore - 3 * geometry.max_eccentricity
    length = ring - geometry.max_eccentricity - floor - 0.15 * bore
    shapes: list[Shape] = [
        disc(1.1 * ring, "casing", (offset, 0)),
        disc(ring, "liquid", (offset, 0)),
        disc(rotor),
        disc(0.75 * floor, "casing"),
        *(kidney(0.35 * floor, 0.75 * floor, a, a + 140, "liquid") for a in (20, 200)),
    ]
    for angle in np.linspace(0, 360, geometry.cylinders, endpoint=False):
        tip = ring_distance(ring, offset, angle)
        piston = rectangle(tip - length, -bore / 2, tip - 0.2 * bore, bore / 2)
        piston.insert(2, (tip, 0.0))
        shapes += [
            box(0.75 * floor, -bore / 6, floor, bore / 6, "liquid", angle),
            box(floor, -bore / 2, rotor - 0.1 * bore, bore / 2, "liquid", angle),
            solid(piston, "casing", angle),
        ]
    side = math.copysign(1, offset)
    shapes += [
        *centre_lines(1.2 * ring),
        diameter(2 * ring, 1.35 * ring, offset),
        diameter(bore, -0.45 * ring, offset + ring - 0.2 * bore),
        off_centre(offset, 1.5 * ring),
        Label((-0.4 * ring, side * 1.25 * ring), "out", (0, side * 0.55 * floor)),
        Label((-0.4 * ring, -side * 1.25 * ring), "in", (0, -side * 0.55 * floor)),
    ]
    caption = "The block turns anticlockwise on a fixed spindle that holds the ports."
    return [schematic("Cylinder block and stroke ring", shapes, caption)]


def axial_piston(geometry: AxialGeometry) -> list[Sketch]:
    bore, pitch = geometry.bore, geometry.pitch_diameter / 2
    slope, outer = math.tan(math.radians(geometry.plate_angle_deg)), pitch + 0.8 * bore
    length = geometry.stroke + 1.6 * bore
    block, plate = length + 0.4 * bore, length + bore + outer * abs(slope)
    rim, back = 1.1 * outer, plate + 1.1 * outer * abs(slope) + 0.3 * bore
    wedge = [(plate - rim * slope, -rim), (back, -rim), (back, rim), (plate + rim * slope, rim)]
    section: list[Shape] = [
        box(-0.7 * bore, -outer, -0.3 * bore, outer, "casing"),
        solid(wedge, "casing"),
        box(-0.3 * bore, -outer, block, outer),
        box(block, -0.25 * pitch, back + bore, 0.25 * pitch),
    ]
    for y in (-pitch, pitch):
        shoe, crown = plate + y * slope, y * slope + geometry.stroke / 2 + 0.2 * bore
        section += [
            box(-0.7 * bore, y - bore / 5, 0, y + bore / 5, "liquid"),
            box(0, y - bore / 2, block, y + bore / 2, "liquid"),
            box(crown, y - bore / 2, shoe - 0.55 * bore, y + bore / 2, "casing"),
            disc(0.3 * bore, "wheel", (shoe - 0.3 * bore, y)),
        ]
    ends = sorted(plate + y * slope for y in (-pitch, pitch))
    section += [
        axis(-bore, back + 1.3 * bore),
        diameter(2 * pitch, 0.35 * outer, -0.7 * bore),
        Dimension((ends[0], rim), (ends[1], rim), 0.2 * outer, "L = "),
        Label((plate, -1.25 * rim), f"plate at {geometry.plate_angle_deg:.3g}°"),
    ]
    angles = np.linspace(90, 450, geometry.cylinders, endpoint=False)
    face: list[Shape] = [
        disc(outer),
        *(disc(bore / 2, "liquid", polar(pitch, angle)) for angle in angles),
        *(kidney(pitch - bore / 5, pitch + bore / 5, a, a + 130, "hidden") for a in (-65, 115)),
        Circle(SHAFT, pitch, "centre"),
        *centre_lines(1.1 * outer),
        Dimension((-bore / 2, pitch), (bore / 2, pitch), 0.8 * bore + 0.2 * outer, "Ø"),
    ]
    return [
        schematic("Section", section, "Pistons at both dead centres."),
        schematic("Cylinder block", face, "Dashed: the two ports."),
    ]
