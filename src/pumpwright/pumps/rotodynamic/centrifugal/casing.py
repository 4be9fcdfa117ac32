"""The liquid around the impeller: a volute, a ring of vanes, or a mixed-flow pump's bowl. Ours."""

import math

import numpy as np

from pumpwright.core.maths import asin, cos, sin, tan
from pumpwright.core.numerics import Array, floats
from pumpwright.core.shapes import Body, Loft, Piece, Point2, Prism, Revolve, rectangle
from pumpwright.pumps.rotodynamic.centrifugal import contour
from pumpwright.pumps.rotodynamic.centrifugal.geometry import VANE_THROAT, Geometry
from pumpwright.pumps.rotodynamic.centrifugal.wheel import blade, doubled, liquid

WRAPS = range(10, 361, 10)  # [deg] of a volute's sections, from the tongue
_FLARE = tan(25)  # of a volute's side walls
_OVERLAP = 0.004  # of the impeller diameter, by which pieces reach into each other
_NOZZLE_AREA = ((10, 35, 100), (3.0, 1.7, 1.0))  # nq, and the outlet's area over the throat's
_NOZZLE_HALF_ANGLE = 4.0  # [deg]
_VANE_OPENING = 12.0  # [deg] by which a radial diffuser's vanes steepen
_VANE_THICKNESS = 0.0125  # of the impeller diameter


def middle(g: Geometry) -> float:
    """z of the outlet's mid-plane."""
    return -g.blade_thickness / 2 if g.double_entry else g.outlet_width * cos(g.outlet_tilt_deg) / 2


def is_bowl(g: Geometry) -> bool:
    return bool(g.vane_count) and g.outlet_tilt_deg > 0


def volute_section(g: Geometry, area: float) -> Array:
    """(height above the base circle, half-width): flared walls and a round top, of this `area`."""
    turn = np.linspace(0, math.pi / 2, 13)
    height, roundness = np.sin(turn) ** 0.8, np.cos(turn).round(12) ** 0.8

    def integral(values: Array) -> float:
        return float(np.sum((values[1:] + values[:-1]) * np.diff(height)) / 2)

    linear, square = g.casing_width * integral(roundness), 2 * _FLARE * integral(height * roundness)
    top = (math.sqrt(linear**2 + 4 * square * area) - linear) / (2 * square)
    half = np.column_stack([top * height, (g.casing_width / 2 + _FLARE * top * height) * roundness])
    return np.vstack([half, half[-2::-1] * (1, -1)])


def spiral_section(g: Geometry, nq: float, wrap: float) -> Array:
    """(radius, half-width). The spiral starts under the cone, flattened to leave the tongue."""
    height, side = volute_section(g, contour.volute_area(g, nq, wrap)).T
    cutwater = g.cutwater_diameter / 2
    rise = g.casing_base / 2 - cutwater + height
    if wrap < 90:
        room = cutwater / cos(wrap) - cutwater
        rise = rise / (1 + (rise.max() / room) ** 4) ** 0.25
    return np.column_stack([cutwater + rise, side])


def nozzle(g: Geometry, nq: float) -> tuple[float, float]:
    """The radius of the discharge cone's outlet, and its length from the throat."""
    widening = float(np.interp(nq, *_NOZZLE_AREA))
    radius = math.sqrt(widening * g.throat_area / math.pi)
    clear = float(spiral_section(g, nq, 90)[:, 0].max())  # so that a flange clears the spiral
    cone = radius * (1 - widening**-0.5) / tan(_NOZZLE_HALF_ANGLE)
    return radius, max(cone, 1.2 * clear, 3 * radius)


def _spiral(g: Geometry, nq: float) -> Loft:
    """Its walls go on narrowing into the ring around the impeller, so that they cross its face."""
    gap = (g.cutwater_diameter - g.impeller_diameter) / 2
    foot = g.cutwater_diameter / 2 - min(_OVERLAP * g.impeller_diameter, gap / 4)
    half = max(g.casing_width / 2 - _FLARE * (g.casing_base / 2 - foot), 0.35 * g.casing_width)
    loops = []
    for wrap in WRAPS:
        r, side = np.vstack([(foot, half), spiral_section(g, nq, wrap), (foot, -half)]).T
        loops.append(np.column_stack([r * cos(wrap), r * sin(wrap), middle(g) + side]).tolist())
    return Loft(loops, corners=(0, 1, len(r) - 2, len(r) - 1))


def _cone(g: Geometry, nq: float) -> Loft:
    """From the throat to a round outlet."""
    arch, (radius, length) = spiral_section(g, nq, 360), nozzle(g, nq)
    x, z = np.vstack([arch, np.linspace(arch[-1], arch[0], 7)[1:-1]]).T
    around = math.pi * (0.8 - np.linspace(0, 2, len(x), endpoint=False))
    throat = np.column_stack([x, 0 * x, z])
    outlet = radius * np.column_stack([1 + np.cos(around), 0 * x, np.sin(around)])
    ends = floats([throat, outlet + floats([g.casing_base / 2, length, 0])])
    return Loft((ends + floats([0, 0, middle(g)])).tolist(), corners=(0, len(arch) - 1))


def vane_angle(g: Geometry) -> float:
    """[deg] at the vanes' inlet: that of the flow which the throat suits, with their blockage."""
    blockage = (g.vane_count or 0) * _VANE_THICKNESS / math.pi
    return asin(min(g.throat_area / g.vane_ring + blockage, 1 / VANE_THROAT))


def diffuser_diameter(g: Geometry, nq: float) -> float:
    """Gülich has 1.05 to 1.15, plus nq/100, times the impeller's."""
    return max((1.1 + 0.01 * min(nq, 60)) * g.impeller_diameter, 1.15 * g.cutwater_diameter)


def _vane_camber(g: Geometry, points: Array, first: float, last: float) -> contour.Camber:
    """Unlike a blade, a vane runs outwards in the direction of rotation."""
    thickness = np.full(len(points), _VANE_THICKNESS * g.impeller_diameter)
    line = contour.camber(points, first, last, thickness)
    return line._replace(wrap=line.wrap[0] - line.wrap)


def face_polygon(line: contour.Camber) -> list[Point2]:
    """A blade's or vane's section on one wall, seen along the shaft."""
    r = np.append(line.points[:, 0], line.points[::-1, 0])
    angle = np.append(line.wrap - line.half_angles, (line.wrap + line.half_angles)[::-1])
    return contour.pairs(np.column_stack([r * np.cos(angle), r * np.sin(angle)]))


def radial_camber(g: Geometry, nq: float) -> contour.Camber:
    radii = np.linspace(g.cutwater_diameter, 0.99 * diffuser_diameter(g, nq), contour.STATIONS) / 2
    angle = vane_angle(g)
    points = np.column_stack([radii, 0 * radii])
    return _vane_camber(g, points, angle, angle + _VANE_OPENING)


def bowl_walls(g: Geometry) -> tuple[Array, Array]:
    """Inner and outer wall, from the impeller's outlet back to the size of its eye."""
    hub, shroud = contour.walls(g)
    size = g.impeller_diameter

    def wall(start: Array, lean: float, reach: float, end: float) -> Array:
        ahead = start + reach * size * floats([cos(lean), -sin(lean)])
        return contour.bezier(np.vstack([start, ahead, (end, -0.6 * size), (end, -0.9 * size)]), 30)

    return (
        wall(hub[-1], g.outlet_tilt_deg, 0.25, g.hub_diameter / 2),
        wall(shroud[-1], min(g.shroud_angle_deg, g.outlet_tilt_deg + 15), 0.4, g.eye_diameter / 2),
    )


def bowl_vane(g: Geometry) -> tuple[contour.Camber, contour.Camber]:
    """On both walls, from the flow's angle to the axial direction."""
    gap, lines = (g.cutwater_diameter - g.impeller_diameter) / 2, []
    for wall in bowl_walls(g):
        length = contour.lengths(wall)[-1]
        points = contour.stretch(wall, min(gap, 0.3 * length), 0.85 * length)
        lines.append(_vane_camber(g, points, vane_angle(g), 90))
    return lines[0], lines[1]


def _ring(g: Geometry, outer: float) -> Revolve:
    """The casing's width, from the impeller's rim to the radius `outer`."""
    low, high = middle(g) - g.casing_width / 2, middle(g) + g.casing_width / 2
    tip, hub, tilt = g.impeller_diameter / 2, g.outlet_hub_diameter / 2, g.outlet_tilt_deg
    if not tilt:
        return Revolve(rectangle(tip, low, outer, high))
    rim = min(hub + high * tan(tilt), (tip + outer) / 2)
    front = [(hub, 0.0), (rim, (rim - hub) / tan(tilt)), (rim, high), (outer, high)]
    if g.double_entry:
        return Revolve(doubled(g, front))
    return Revolve([*front, (outer, low), (hub, low)])


def _casing_liquid(g: Geometry, nq: float) -> list[Piece]:
    vanes, overlap = g.vane_count or 0, _OVERLAP * g.impeller_diameter
    if is_bowl(g):
        row = blade(*bowl_vane(g), vanes, min(5 * overlap, 0.2 * g.hub_diameter))
        return [Body([Revolve(contour.between(*bowl_walls(g)))], [row])]
    if vanes:
        ends = middle(g) - g.casing_width, middle(g) + g.casing_width
        ring = _ring(g, diffuser_diameter(g, nq) / 2)
        return [Body([ring], [Prism(face_polygon(radial_camber(g, nq)), *ends, vanes)])]
    return [_ring(g, g.cutwater_diameter / 2), _spiral(g, nq), _cone(g, nq)]


def passage(g: Geometry, nq: float) -> Body:
    """From the eye through the impeller to the casing's outlet, without the side rooms."""
    return Body([*liquid(g), *_casing_liquid(g, nq)])
