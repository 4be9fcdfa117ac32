"""Drawings and solids of one stage. The shaft is the z axis; the inlet is on the side z < 0."""

import math

from pumpwright.core.shapes import (
    Angle,
    Body,
    Dimension,
    Label,
    Line,
    Outline,
    Piece,
    Point2,
    Prism,
    Revolve,
    Shape,
    Sketch,
    arc,
    centre_lines,
    cut_face,
    diameter,
    polar,
    radial_blade,
    rectangle,
    rotated,
    turning,
)
from pumpwright.pumps.family import Pump
from pumpwright.pumps.regenerative.side_channel.geometry import SideChannel
from pumpwright.pumps.sketching import across, axis, both_halves, box, circle, sector, solid, turned

_OUTLET_DEG = 30.0  # ours: the methods do not size the outlet


def outline(pump: Pump[SideChannel]) -> Outline:
    wheel = pump.geometry
    sketches = [_wheel_face(wheel), _wall_face(wheel), _section(wheel), _channel_detail(wheel)]
    return Outline(sketches, _wheel_body(wheel), _passage_body(wheel))


def _start_deg(wheel: SideChannel) -> float:
    """Where the channel begins. The wheel turns anticlockwise, and the stripper is at the top."""
    return 90 + (360 - wheel.wrap_angle_deg) / 2


def _sides(wheel: SideChannel) -> tuple[int, ...]:
    return (1, -1)[: wheel.channel_sides]


def _half_gap(wheel: SideChannel) -> float:
    return wheel.blade_width / 2 + wheel.axial_clearance


def _channel_profile(wheel: SideChannel, side: int) -> list[Point2]:
    """(z, r) from the channel's outer edge to its inner edge."""
    gap, depth, half = _half_gap(wheel), wheel.channel_depth, wheel.channel_diameter / 2
    circle = (polar(1, angle) for angle in range(0, 181, 6))
    return [(side * (gap + depth * y), wheel.channel_radius + half * x) for x, y in circle]


def _star(wheel: SideChannel) -> list[Point2]:
    """The wheel, seen along the shaft."""
    root, pitch = wheel.root_diameter / 2, 360 / wheel.blade_count
    foot_deg = math.degrees(math.asin(wheel.blade_thickness / 2 / root))
    blade = radial_blade(
        polar(root, foot_deg)[0], wheel.impeller_diameter / 2, wheel.blade_thickness
    )
    tooth = blade + arc(root, foot_deg, pitch - foot_deg)[1:-1]
    return [point for i in range(wheel.blade_count) for point in rotated(tooth, i * pitch)]


def _outlet_radius(wheel: SideChannel) -> float:
    """A land parts the outlet from the channel."""
    return wheel.root_diameter / 2 + 0.9 * wheel.overlap


def _wheel_face(wheel: SideChannel) -> Sketch:
    tip, root, pitch = wheel.impeller_diameter / 2, wheel.root_diameter / 2, 360 / wheel.blade_count
    half, pointed = wheel.blade_thickness / 2, round(50 / pitch) * pitch
    shapes: list[Shape] = [
        solid(_star(wheel)),
        circle(wheel.shaft_diameter, "casing", filled=True),
        circle(wheel.shaft_diameter),
        *centre_lines(1.06 * tip),
        diameter(2 * tip, 1.2 * tip),
        diameter(2 * root, -1.42 * tip),
        Dimension((tip, -half), (tip, half), -0.2 * tip),
        across(wheel.shaft_diameter, -1.2 * tip),
        Label((0.85 * tip, 1.15 * tip), f"{wheel.blade_count} blades", polar(tip, pointed)),
        *turning(1.12 * tip, 200, 230),
    ]
    return Sketch("Wheel", shapes, caption="Flat radial blades. The keyway is not shown.")


def _wall_face(wheel: SideChannel) -> Sketch:
    tip, start, wrap = wheel.impeller_diameter / 2, _start_deg(wheel), wheel.wrap_angle_deg
    inner, outer, port = wheel.port_inner_radius, wheel.port_outer_radius, wheel.port_angle_deg
    below, root = tip - wheel.channel_diameter, wheel.root_diameter / 2
    inlet = sector(inner, outer, start, start + port)
    outlet = sector(root, _outlet_radius(wheel), start + wrap - _OUTLET_DEG, start + wrap)
    shapes: list[Shape] = [
        circle(2.2 * tip, "casing", filled=True),
        solid(sector(below, tip, start, start + wrap), "liquid"),
        solid(inlet, "liquid"),
        Line(inlet, closed=True),
        Line(outlet, "hidden", closed=True),
        circle(wheel.shaft_diameter, "casing"),
        *centre_lines(1.15 * tip),
        diameter(2 * below, -1.32 * tip),
        diameter(2 * tip, -1.52 * tip),
        Dimension((0, 0), polar(inner, start + 0.12 * port), 0, "R"),
        Dimension((0, 0), polar(outer, start + 0.88 * port), 0, "R"),
        Angle(start, start + port, outer, 1.22 * tip),
        Angle(start + wrap - 360, start, tip, 1.22 * tip),
        Label(polar((inner + outer) / 2, start + 0.45 * port), "inlet"),
        Label((0.85 * tip, 1.2 * tip), "outlet", outlet[len(outlet) // 4]),
        Label((0.8 * tip, -1.2 * tip), f"channel, {wrap:.0f}°", polar(wheel.channel_radius, -65)),
        *turning(1.2 * tip, 235, 262),
    ]
    caption = (
        "Seen from the outlet's side. The outlet (dashed) is in the opposite wall to the inlet; "
        "its size is only indicated."
    )
    return Sketch("Channel and ports", shapes, caption=caption)


def _half_section(wheel: SideChannel, bottom: float) -> list[Line]:
    """Casing, liquid and wheel from radius `bottom` outwards, in (z, r)."""
    tip, half, gap = wheel.impeller_diameter / 2, wheel.blade_width / 2, _half_gap(wheel)
    wall, bore = 0.3 * wheel.channel_depth, tip + wheel.radial_clearance
    right = gap + wheel.channel_depth + wall
    left = right if wheel.channel_sides == 2 else gap + 2 * wall
    root = wheel.root_diameter / 2
    return [
        cut_face(rectangle(-left, bottom, right, bore + wall), "casing"),
        box(-gap, bottom, gap, bore, "liquid"),
        *(solid(_channel_profile(wheel, side), "liquid") for side in _sides(wheel)),
        Line(rectangle(-half, root, half, tip), closed=True),
        cut_face(rectangle(-half, bottom, half, root)),
    ]


def _section(wheel: SideChannel) -> Sketch:
    tip, half = wheel.impeller_diameter / 2, wheel.blade_width / 2
    reach = _half_gap(wheel) + 1.3 * wheel.channel_depth
    shapes: list[Shape] = [
        *both_halves(*_half_section(wheel, wheel.shaft_diameter / 2)),
        axis(-reach - 0.04 * tip, reach + 0.04 * tip),
        diameter(wheel.root_diameter, reach + 0.15 * tip, -half),
        diameter(2 * tip, reach + 0.35 * tip, -half),
        diameter(wheel.shaft_diameter, -reach - 0.16 * tip, half),
        diameter(2 * wheel.channel_radius, -reach - 0.36 * tip, half),
        Dimension((-half, tip), (half, tip), 0.3 * wheel.channel_depth + 0.12 * tip),
    ]
    return Sketch("Section of a stage", shapes, caption="The casing's outside is only indicated.")


def _channel_detail(wheel: SideChannel) -> Sketch:
    tip, half, gap = wheel.impeller_diameter / 2, wheel.blade_width / 2, _half_gap(wheel)
    depth, root = wheel.channel_depth, wheel.root_diameter / 2
    below, middle = tip - wheel.channel_diameter, wheel.channel_radius
    space = 0.12 * max(tip - root, 2 * (gap + depth))
    out = 1.3 * depth + space
    bottom = max(root - space, wheel.shaft_diameter / 2)
    shapes: list[Shape] = [
        *_half_section(wheel, bottom),
        Dimension((gap, below), (gap, tip), -out, "d = "),
        Dimension((gap, root), (gap, below), -out - space, "Δr = "),
        Dimension((-half, root), (-half, tip), out),
        Dimension((-gap, bottom), (gap, bottom), -2 * space, "chamber "),
        Dimension((-half, bottom), (half, bottom), -space, "b = "),
        Dimension((gap, middle), (gap + depth, middle), tip - middle + 0.3 * depth + space, "c = "),
    ]
    caption = (
        "The method's channel section is that of both half-rounds together."
        if wheel.channel_sides == 2
        else "The channel is in the outlet's wall."
    )
    return Sketch("Blade and channel", shapes, caption=caption)


def _wheel_body(wheel: SideChannel) -> Body:
    width = wheel.blade_width
    bore = Revolve(rectangle(0, -width, wheel.shaft_diameter / 2, width))
    return Body([Prism(_star(wheel), -width / 2, width / 2)], [bore])


def _passage_body(wheel: SideChannel) -> Body:
    """The wheel's chamber, the channels and stubs of the two ports, less wheel and shaft."""
    gap, start, wrap = _half_gap(wheel), _start_deg(wheel), wheel.wrap_angle_deg
    tip, root = wheel.impeller_diameter / 2, wheel.root_diameter / 2
    sunk, stub = gap - wheel.blade_width / 10, gap + 1.5 * wheel.channel_depth
    pieces: list[Piece] = [
        Revolve(rectangle(wheel.shaft_diameter / 2, -gap, tip + wheel.radial_clearance, gap))
    ]
    for side in _sides(wheel):
        profile = turned(_channel_profile(wheel, side))
        profile += [(profile[-1][0], side * sunk), (profile[0][0], side * sunk)]
        pieces.append(Revolve(profile, start, wrap))
    inlet = rectangle(wheel.port_inner_radius, -stub, wheel.port_outer_radius, -sunk)
    outlet = rectangle(root, sunk, _outlet_radius(wheel), stub)
    pieces.append(Revolve(inlet, start, wheel.port_angle_deg))
    pieces.append(Revolve(outlet, start + wrap - _OUTLET_DEG, _OUTLET_DEG))
    return Body(pieces, _wheel_body(wheel).add)
