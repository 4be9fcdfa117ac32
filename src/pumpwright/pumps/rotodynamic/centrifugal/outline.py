"""The sketches of a stage. In a section the liquid enters from the left."""

import numpy as np

from pumpwright.core import shapes as draw
from pumpwright.core.message import phrase
from pumpwright.core.shapes import Dimension, Label, Line, Ordinates, Outline, Point2, Shape, Sketch
from pumpwright.pumps.rotodynamic.centrifugal import casing, contour, wheel
from pumpwright.pumps.rotodynamic.centrifugal.geometry import Geometry
from pumpwright.pumps.sketching import all_round, axis, both_halves, circle, solid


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


def _upper(profile: list[Point2]) -> list[Point2]:
    """An (r, z) profile above the shaft, with the eye on the left."""
    return [(-z, r) for r, z in profile]


def _impeller_cut(g: Geometry) -> list[Line]:
    root, tip = contour.cambers(g)
    blades = wheel.per_eye(g, contour.between(root.points, tip.points))
    walls = [wheel.hub_profile(g), *wheel.per_eye(g, wheel.shroud_profile(g))]
    return both_halves(
        *(solid(_upper(blade), "liquid") for blade in blades),
        *(draw.cut_face(_upper(wall)) for wall in walls),
    )


def _section(g: Geometry) -> Sketch:
    hub, shroud = contour.walls(g)
    cut = _impeller_cut(g)
    shapes: list[Shape] = [*cut]
    along = [x for line in cut for x, _ in line.points]
    front, back, step = min(along), max(along), 0.115 * g.impeller_diameter
    (hub_r, hub_z), (tip_r, tip_z), nose = hub[-1], shroud[-1], -hub[0, 1]
    if g.balance_holes:
        hole = wheel.balance_hole(g)
        for r in (hole.distance - hole.radius, hole.distance + hole.radius):
            start = -float(np.interp(r, hub[:, 0], hub[:, 1]))
            shapes.append(Line([(start, r), (g.blade_thickness, r)], "hidden"))
    shapes += [
        axis(front - step / 4, back + step / 4),
        draw.diameter(g.hub_diameter, nose - front + step, nose),
        draw.diameter(g.eye_diameter, 2 * step, front),
        draw.diameter(g.wear_ring_diameter, 3 * step, front),
        draw.diameter(g.shaft_diameter, g.blade_thickness - back - step, g.blade_thickness),
        draw.diameter(g.impeller_diameter, -tip_z - back - 3 * step, -tip_z),
        Dimension((-tip_z, tip_r), (-hub_z, hub_r), (1.1 if g.outlet_tilt_deg else 0.5) * step),
        Dimension((front, -tip_r), (back, -tip_r), -0.9 * step),
    ]
    if g.outlet_tilt_deg:
        shapes.append(draw.diameter(g.outlet_hub_diameter, -back - 2 * step))
    caption = phrase(
        "Walls are {:dimension} thick and wear rings {:dimension} long. The blades (blue) are "
        "turned into the plane of the section.",
        g.blade_thickness, wheel.ring_length(g),
    )  # fmt: skip
    return Sketch("Impeller, section", shapes, caption=caption)


def _face(g: Geometry) -> Sketch:
    radius = g.impeller_diameter / 2
    root, tip = map(casing.face_polygon, contour.cambers(g))
    shapes: list[Shape] = [
        circle(g.impeller_diameter),
        circle(g.eye_diameter, "hidden"),
        circle(g.hub_diameter),
        circle(g.shaft_diameter),
    ]
    pitches = [i * 360 / g.blade_count for i in range(g.blade_count)]
    end = contour.STATIONS
    for pitch in pitches:
        shapes += [
            Line(draw.rotated(root, pitch), "hidden", closed=True),
            Line(draw.rotated([root[0], tip[0]], pitch)),
            Line(draw.rotated([root[end], tip[end]], pitch)),
        ]
    if g.balance_holes:
        distance, angle, bore, _ = wheel.balance_hole(g)
        centres = [draw.polar(distance, angle + pitch) for pitch in pitches]
        shapes += [draw.Circle(centre, bore) for centre in centres]
        words = phrase("{} × Ø{:dimension} at R{:dimension}", g.blade_count, 2 * bore, distance)
        lowest = min(centres, key=lambda centre: centre[1])
        shapes.append(Label((0.6 * radius, -1.18 * radius), words, lowest))
    shapes += [
        *all_round(tip, g.blade_count),
        *draw.centre_lines(1.06 * radius),
        draw.diameter(g.impeller_diameter, 1.2 * radius),
        *draw.turning(1.12 * radius, 25, 55),
    ]
    caption = (
        f"{g.blade_count} blades, {g.inlet_angle_deg:.1f}° at the inlet and "
        f"{g.outlet_angle_deg:.1f}° at the outlet. Solid: at the shroud. Dashed: at the hub."
    )
    return Sketch("Impeller from the eye, shroud removed", shapes, caption=caption)


def _volute(g: Geometry, nq: float) -> Sketch:
    base, cutwater, radius = g.casing_base / 2, g.cutwater_diameter / 2, g.impeller_diameter / 2
    spiral = [
        draw.polar(casing.spiral_section(g, nq, wrap)[:, 0].max(), wrap) for wrap in casing.WRAPS
    ]
    throat, (mouth, length) = spiral[-1][0], casing.nozzle(g, nq)
    outlet = [(base + 2 * mouth, length), (base, length)]
    wall = [*spiral, *outlet, (base, 0), *draw.arc(cutwater, 0, casing.WRAPS[0])]
    shapes: list[Shape] = [
        solid(wall, "liquid"),
        circle(g.impeller_diameter, filled=True),
        circle(g.cutwater_diameter, "hidden"),
        *draw.centre_lines(1.03 * throat),
        draw.diameter(g.cutwater_diameter, 1.03 * throat + 0.1 * radius),
        Dimension((0, 0), (throat, 0), -1.1 * throat),
        Dimension((base, length), outlet[0], 0.15 * radius, "Ø"),
        Dimension((0, length), (base, length), 0.15 * radius),
        Dimension((outlet[0][0], 0), outlet[0], min(outlet[0][0] - throat, 0) - 0.35 * radius),
        *draw.turning(0.7 * radius, 105, 165),
    ]
    caption = "Angles count from the tongue, and the throat is the section at 360°."
    return Sketch("Volute, from the eye", shapes, caption=caption)


def _volute_sections(g: Geometry, nq: float) -> Sketch:
    shapes: list[Shape] = []
    half, top = g.casing_width / 2, 0.0
    for wrap in range(360, 0, -90):
        height, width = casing.volute_section(g, contour.volute_area(g, nq, wrap)).T
        top, reach = max(top, height.max()), max(half, width.max())
        shapes += [
            Line(contour.pairs(np.column_stack([width, height])), "liquid", True, wrap == 360),
            Label((0, height.max() - 0.05 * top), f"{wrap}°"),
        ]
        if wrap == 360:
            shapes.append(Dimension((0, 0), (0, top), reach + 0.15 * top))
    shapes.append(Dimension((-half, 0), (half, 0), -0.12 * max(top, half)))
    return Sketch("Volute sections", shapes, caption="They stand on the circle outside the tongue.")


def _diffuser(g: Geometry, nq: float) -> Sketch:
    size, count, angle = casing.diffuser_diameter(g, nq), g.vane_count or 0, casing.vane_angle(g)
    vane = casing.face_polygon(casing.radial_camber(g, nq))
    shapes: list[Shape] = [
        circle(size, "liquid", filled=True),
        circle(g.impeller_diameter, filled=True),
        *all_round(vane, count, "casing"),
        *draw.centre_lines(0.53 * size),
        *draw.turning(0.35 * g.impeller_diameter, 105, 165),
        draw.diameter(size, 0.6 * size),
        draw.diameter(g.cutwater_diameter, -0.64 * size),
    ]
    caption = f"{count} vanes, {angle:.1f}° at the inlet. Return vanes are not drawn."
    return Sketch("Diffuser, from the eye", shapes, caption=caption)


def _bowl(g: Geometry) -> Sketch:
    (inner, outer), (root, tip) = casing.bowl_walls(g), casing.bowl_vane(g)
    (widest, at), (end_r, end_z) = outer[np.argmax(outer[:, 0])], outer[-1]
    step, front = 0.1 * g.impeller_diameter, -wheel.shroud_profile(g)[0][1]
    shapes: list[Shape] = [
        *_impeller_cut(g),
        *both_halves(
            solid(_upper(contour.between(inner, outer)), "liquid"),
            solid(_upper(contour.between(root.points, tip.points)), "casing"),
        ),
        axis(front - step / 2, step / 2 - end_z),
        draw.diameter(2 * inner[-1, 0], -1.5 * step, -end_z),
        draw.diameter(2 * end_r, -3 * step, -end_z),
        draw.diameter(2 * widest, end_z - at - 4.5 * step, -at),
        Dimension((0, -widest), (-end_z, -widest), -1.5 * step),
    ]
    caption = (
        f"{g.vane_count} vanes (grey) turn the flow from {casing.vane_angle(g):.1f}° to axial."
    )
    return Sketch("Impeller and bowl, section", shapes, caption=caption)
