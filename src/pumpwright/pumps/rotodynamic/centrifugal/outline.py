"""The sketches of a stage. In a section the liquid enters from the left."""

from collections.abc import Sequence

import numpy as np

from pumpwright.core.message import phrase, say
from pumpwright.core.shapes import (
    Circle,
    Dimension,
    Label,
    Layer,
    Line,
    Ordinates,
    Outline,
    Point2,
    Shape,
    Sketch,
    arc,
    centre_lines,
    cut_face,
    diameter,
    polar,
    rotated,
    turning,
)
from pumpwright.core.units import DIMENSION
from pumpwright.pumps.rotodynamic.centrifugal import casing, contour, wheel
from pumpwright.pumps.rotodynamic.centrifugal.geometry import Geometry
from pumpwright.pumps.rotodynamic.centrifugal.wheel import pairs

_ORIGIN = (0.0, 0.0)


def outline(g: Geometry, nq: float) -> Outline:
    tables = [_wall_points(g), _camber_points("Blade", *contour.cambers(g))]
    if casing.is_bowl(g):
        around = [_bowl(g)]
        tables.append(_camber_points("Vane", *casing.bowl_vane(g)))
    elif g.vane_count:
        around = [_diffuser(g, nq)]
        tables.append(_vane_points(g, nq))
    else:
        around = [_volute(g, nq), _volute_sections(g, nq)]
        tables.append(_volute_points(g, nq))
    return Outline([_section(g), _face(g), *around], wheel.wheel(g), casing.passage(g, nq), tables)


def _wall_points(g: Geometry) -> Ordinates:
    rows = 1000 * np.hstack(contour.walls(g))[[0, 3, 6, 9, 12, 14, -1]]
    title = "Walls; z from the hub's rim towards the eye"
    return Ordinates(title, ("Hub r", "z", "Shroud r", "z"), rows.tolist())


def _camber_points(name: str, root: contour.Camber, tip: contour.Camber) -> Ordinates:
    columns = [part for one in (root, tip) for part in (1000 * one.points, np.degrees(one.wrap))]
    rows = np.column_stack([*columns, 1000 * root.thickness])[::4]
    headings = ("Inner r", "z", "θ°", "Outer r", "z", "θ°", "Thick")
    return Ordinates(f"{name}'s centre line; θ in the sense of rotation", headings, rows.tolist())


def _vane_points(g: Geometry, nq: float) -> Ordinates:
    line = casing.radial_camber(g, nq)
    rows = np.column_stack([1000 * line.points[:, 0], np.degrees(line.wrap), 1000 * line.thickness])
    title = "Vane's centre line; θ in the sense of rotation"
    return Ordinates(title, ("r", "θ°", "Thick"), rows[::4].tolist())


def _volute_points(g: Geometry, nq: float) -> Ordinates:
    rows = [
        (wrap, *(casing.spiral_section(g, nq, wrap).max(axis=0) * (1000, 2000)))
        for wrap in range(45, 361, 45)
    ]
    return Ordinates("Volute", ("From tongue°", "Outer r", "Greatest width"), rows)


def _both_halves(profile: Sequence[Point2], layer: Layer) -> list[Shape]:
    """An (r, z) profile above and below the shaft."""
    return [Line([(-z, side * r) for r, z in profile], layer, True, True) for side in (1, -1)]


def _impeller_cut(g: Geometry) -> list[Shape]:
    root, tip = contour.cambers(g)
    blades, shrouds = [pairs(root.points) + pairs(tip.points[::-1])], [wheel.shroud_profile(g)]
    if g.double_entry:
        for profiles in (blades, shrouds):
            profiles.append([(r, wheel.mirrored(g, z)) for r, z in profiles[0]])
    return [
        *(shape for blade in blades for shape in _both_halves(blade, "liquid")),
        *(
            cut_face([(-z, side * r) for r, z in part])
            for part in (wheel.hub_profile(g), *shrouds)
            for side in (1, -1)
        ),
    ]


def _section(g: Geometry) -> Sketch:
    hub, shroud = contour.walls(g)
    shapes = _impeller_cut(g)
    along = [x for shape in shapes if isinstance(shape, Line) for x, _ in shape.points]
    front, back, step = min(along), max(along), 0.115 * g.impeller_diameter
    (hub_r, hub_z), (tip_r, tip_z), nose = hub[-1], shroud[-1], -hub[0, 1]
    if g.balance_holes:
        hole = wheel.balance_hole(g)
        for r in (hole.distance - hole.radius, hole.distance + hole.radius):
            start = -float(np.interp(r, hub[:, 0], hub[:, 1]))
            shapes.append(Line([(start, r), (g.blade_thickness, r)], "hidden"))
    shapes += [
        Line([(front - step / 4, 0), (back + step / 4, 0)], "centre"),
        diameter(g.hub_diameter, nose - front + step, nose),
        diameter(g.eye_diameter, 2 * step, front),
        diameter(g.wear_ring_diameter, 3 * step, front),
        diameter(g.shaft_diameter, g.blade_thickness - back - step, g.blade_thickness),
        diameter(g.impeller_diameter, -tip_z - back - 3 * step, -tip_z),
        Dimension((-tip_z, tip_r), (-hub_z, hub_r), (1.1 if g.outlet_tilt_deg else 0.5) * step),
        Dimension((front, -tip_r), (back, -tip_r), -0.9 * step),
    ]
    if g.outlet_tilt_deg:
        shapes.append(diameter(g.outlet_hub_diameter, -back - 2 * step))
    wall, ring = (say(one, DIMENSION) for one in (g.blade_thickness, wheel.ring_length(g)))
    caption = phrase(
        "Walls are {} thick and wear rings {} long. The blades (blue) are turned into the plane "
        "of the section.",
        wall,
        ring,
    )
    return Sketch("Impeller, section", shapes, caption=caption)


def _face(g: Geometry) -> Sketch:
    radius = g.impeller_diameter / 2
    root, tip = map(casing.face_polygon, contour.cambers(g))
    shapes: list[Shape] = [
        Circle(_ORIGIN, radius),
        Circle(_ORIGIN, g.eye_diameter / 2, "hidden"),
        Circle(_ORIGIN, g.hub_diameter / 2),
        Circle(_ORIGIN, g.shaft_diameter / 2),
    ]
    pitches = [i * 360 / g.blade_count for i in range(g.blade_count)]
    end = contour.STATIONS
    for pitch in pitches:
        shapes += [
            Line(rotated(root, pitch), "hidden", closed=True),
            Line(rotated([root[0], tip[0]], pitch)),
            Line(rotated([root[end], tip[end]], pitch)),
        ]
        if g.balance_holes:
            hole = wheel.balance_hole(g)
            shapes.append(Circle(polar(hole.distance, hole.angle_deg + pitch), hole.radius))
    shapes += [Line(rotated(tip, pitch), filled=True) for pitch in pitches]
    shapes += [
        *centre_lines(1.06 * radius),
        diameter(g.impeller_diameter, 1.2 * radius),
        *turning(1.12 * radius, 25, 55),
    ]
    if g.balance_holes:
        size, distance = (say(one, DIMENSION) for one in (2 * hole.radius, hole.distance))
        words = phrase("{} × Ø{} at R{}", g.blade_count, size, distance)
        lowest = min(
            (polar(hole.distance, hole.angle_deg + one) for one in pitches), key=lambda p: p[1]
        )
        shapes.append(Label((0.6 * radius, -1.18 * radius), words, lowest))
    caption = (
        f"{g.blade_count} blades, {g.inlet_angle_deg:.1f}° at the inlet and "
        f"{g.outlet_angle_deg:.1f}° at the outlet. Solid: at the shroud. Dashed: at the hub."
    )
    return Sketch("Impeller from the eye, shroud removed", shapes, caption=caption)


def _volute(g: Geometry, nq: float) -> Sketch:
    base, cutwater, radius = g.casing_base / 2, g.cutwater_diameter / 2, g.impeller_diameter / 2
    spiral = [polar(casing.spiral_section(g, nq, wrap)[:, 0].max(), wrap) for wrap in casing.WRAPS]
    throat, (mouth, length) = spiral[-1][0], casing.nozzle(g, nq)
    outlet = [(base + 2 * mouth, length), (base, length)]
    wall = [*spiral, *outlet, (base, 0), *arc(cutwater, 0, casing.WRAPS[0])]
    shapes: list[Shape] = [
        Line(wall, "liquid", filled=True),
        Circle(_ORIGIN, radius, filled=True),
        Circle(_ORIGIN, cutwater, "hidden"),
        *centre_lines(1.03 * throat),
        diameter(g.cutwater_diameter, 1.03 * throat + 0.1 * radius),
        Dimension((0, 0), (throat, 0), -1.1 * throat),
        Dimension((base, length), outlet[0], 0.15 * radius, "Ø"),
        Dimension((0, length), (base, length), 0.15 * radius),
        Dimension((outlet[0][0], 0), outlet[0], min(outlet[0][0] - throat, 0) - 0.35 * radius),
        *turning(0.7 * radius, 105, 165),
    ]
    caption = "Angles count from the tongue, and the throat is the section at 360°."
    return Sketch("Volute, from the eye", shapes, caption=caption)


def _volute_sections(g: Geometry, nq: float) -> Sketch:
    shapes: list[Shape] = []
    half, top = g.casing_width / 2, 0.0
    for wrap in range(360, 0, -90):
        height, side = casing.volute_section(g, contour.volute_area(g, nq, wrap)).T
        top, reach = max(top, height.max()), max(half, side.max())
        shapes += [
            Line(pairs(np.column_stack([side, height])), "liquid", True, wrap == 360),
            Label((0, height.max() - 0.05 * top), f"{wrap}°"),
        ]
        if wrap == 360:
            shapes.append(Dimension((0, 0), (0, top), reach + 0.15 * top))
    shapes.append(Dimension((-half, 0), (half, 0), -0.12 * max(top, half)))
    return Sketch("Volute sections", shapes, caption="They stand on the circle outside the tongue.")


def _diffuser(g: Geometry, nq: float) -> Sketch:
    size, count = casing.diffuser_diameter(g, nq), g.vane_count or 0
    vane = casing.face_polygon(casing.radial_camber(g, nq))
    shapes: list[Shape] = [
        Circle(_ORIGIN, size / 2, "liquid", filled=True),
        Circle(_ORIGIN, g.impeller_diameter / 2, filled=True),
        *(Line(rotated(vane, i * 360 / count), "casing", filled=True) for i in range(count)),
        *centre_lines(0.53 * size),
        *turning(0.35 * g.impeller_diameter, 105, 165),
        diameter(size, 0.6 * size),
        diameter(g.cutwater_diameter, -0.64 * size),
    ]
    caption = (
        f"{count} vanes, {casing.vane_angle(g):.1f}° at the inlet. Return vanes are not drawn."
    )
    return Sketch("Diffuser, from the eye", shapes, caption=caption)


def _bowl(g: Geometry) -> Sketch:
    (inner, outer), (root, tip) = casing.bowl_walls(g), casing.bowl_vane(g)
    (widest, at), (end_r, end_z) = outer[np.argmax(outer[:, 0])], outer[-1]
    step, front = 0.1 * g.impeller_diameter, -wheel.shroud_profile(g)[0][1]
    shapes = [
        *_impeller_cut(g),
        *_both_halves(pairs(inner) + pairs(outer[::-1]), "liquid"),
        *_both_halves(pairs(root.points) + pairs(tip.points[::-1]), "casing"),
        Line([(front - step / 2, 0), (step / 2 - end_z, 0)], "centre"),
        diameter(2 * inner[-1, 0], -1.5 * step, -end_z),
        diameter(2 * end_r, -3 * step, -end_z),
        diameter(2 * widest, end_z - at - 4.5 * step, -at),
        Dimension((0, -widest), (-end_z, -widest), -1.5 * step),
    ]
    caption = (
        f"{g.vane_count} vanes (grey) turn the flow from {casing.vane_angle(g):.1f}° to axial."
    )
    return Sketch("Impeller and bowl, section", shapes, caption=caption)
