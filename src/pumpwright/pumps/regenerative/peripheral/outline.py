"""The views and solids of one stage. The stripper is at the top, and the wheel turns clockwise."""

import math

from pumpwright.core.message import Words, phrase
from pumpwright.core.shapes import (
    Angle,
    Body,
    Circle,
    Dimension,
    Label,
    Line,
    Loft,
    Outline,
    Point2,
    Prism,
    Revolve,
    Shape,
    Sketch,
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
from pumpwright.pumps.regenerative.momentum.circulation import vortex
from pumpwright.pumps.regenerative.momentum.section import Corner, areas, floor_line, wall_line
from pumpwright.pumps.regenerative.peripheral.geometry import PeripheralGeometry
from pumpwright.pumps.sketching import (
    across,
    all_round,
    axis,
    both_halves,
    circle,
    sector,
    solid,
    turned,
)


def outline(pump: Pump[PeripheralGeometry]) -> Outline:
    shape = _Shape(pump.geometry)
    sketches = [shape.face(), shape.wheel_section(), shape.channel_section()]
    return Outline(sketches, shape.wheel(shape.bore), shape.passage())


def _mirrored(points: list[Point2]) -> list[Point2]:
    return [(-z, r) for z, r in reversed(points)]


def _joined(*runs: list[Point2]) -> list[Point2]:
    """One closed polygon, without points that repeat."""
    points = [point for run in runs for point in run]
    return [p for i, p in enumerate(points) if math.dist(p, points[i - 1]) > 1e-9]


def _radii(corner: Corner) -> Words:
    other = "" if math.isclose(*corner, rel_tol=1e-3) else phrase(" × {:dimension}", corner.radial)
    return phrase("R {:dimension}{}", corner.axial, other)


class _Shape:
    """Sections are in (z, r), with z = 0 at the back of the blade pocket."""

    def __init__(self, g: PeripheralGeometry) -> None:
        self.g, self.section = g, g.wheel.section
        self.root, self.tip, self.top, self.width, self.depth = self.section[:5]
        self.areas, self.side = areas(self.section), self.width + self.depth
        self.bore, self.height = g.shaft_diameter / 2, self.top - self.root
        self.reach = self.top + 0.8 * self.height  # of the ports
        self.two_sided = g.channel_sides == 2
        # A one-sided wheel carries its blades on a back plate.
        self.back = -self.width if self.two_sided else -max(self.width / 2, g.blade_thickness)
        self.liquid_back = -self.side if self.two_sided else 0.0
        self.port = g.channel_sides * self.areas.open / (self.side - self.liquid_back)

    def _disc(self, inner: float) -> list[Point2]:
        """The wheel between two blades, from the radius `inner` outwards."""
        floor = floor_line(self.section)
        rim = _mirrored(floor) if self.two_sided else [(self.back, self.tip), (0.0, self.tip)]
        return _joined([(self.back, inner)], rim, floor, [(self.width, inner)])

    def _channel(self) -> list[Point2]:
        """The liquid's section: the open channel and the pockets."""
        wall, floor = wall_line(self.section), floor_line(self.section)
        return _joined(
            floor, wall, *([_mirrored(wall), _mirrored(floor)] if self.two_sided else [])
        )

    def _ports(self) -> list[list[Point2]]:
        """Inlet and outlet: radial, with the channel's area, on either side of the stripper."""
        half, start = self.g.stripper_angle_deg / 2, self.root + self.height / 2
        return [
            rotated(rectangle(start, 0, self.reach, side * self.port), 90 + side * half)
            for side in (-1, 1)
        ]

    def face(self) -> Sketch:
        g, half, reach = self.g, self.g.stripper_angle_deg / 2, self.reach
        start, end, edge = 90 + half, 450 - half, g.blade_thickness / 2
        blade = radial_blade(math.sqrt(self.root**2 - edge**2), self.tip, g.blade_thickness)
        words = reach + 0.14 * self.top
        shapes: list[Shape] = [
            circle(g.channel_outer_diameter + 0.8 * self.height, "casing", filled=True),
            *(solid(port, "liquid") for port in self._ports()),
            circle(g.impeller_diameter + 2 * g.radial_clearance, "liquid", filled=True),
            solid(sector(self.root, self.top, start, end), "liquid"),
            *all_round(blade, g.blade_count),
            circle(g.root_diameter, filled=True),
            circle(g.root_diameter - 2 * g.seal_width, "hidden"),
            circle(g.shaft_diameter, "casing", filled=True),
            circle(g.shaft_diameter),
            *centre_lines(1.02 * reach),
            diameter(g.impeller_diameter, 1.15 * reach),
            diameter(g.channel_outer_diameter, -1.36 * reach),
            Dimension((self.tip, -edge), (self.tip, edge), self.tip - 1.16 * reach),
            across(g.root_diameter, -1.2 * reach),
            Label(polar(words, 78 - half), "in"),
            Label(polar(words, 102 + half), "out"),
            Angle(90 - half, 90 + half, reach, words),
            *turning(1.04 * reach, -20, -42),
        ]
        lean = phrase(", leaning {:angle} forward", g.blade_lean_deg) if g.blade_lean_deg else ""
        caption = phrase(
            "{} blades, {:dimension} thick{}. The stripper is at the top. The faces seal outside "
            "the dashed circle.",
            g.blade_count,
            g.blade_thickness,
            lean,
        )
        return Sketch("Wheel and channel, along the shaft", shapes, caption=caption)

    def _cut(self, inner: float) -> list[Line]:
        left = self.back if self.two_sided else 0.0
        return [
            solid(self._channel(), "liquid"),
            Line(rectangle(left, self.root, self.width, self.tip), closed=True),
            cut_face(self._disc(inner)),
        ]

    def wheel_section(self) -> Sketch:
        g, step = self.g, 0.22 * self.top
        shapes: list[Shape] = [
            *both_halves(*self._cut(self.bore)),
            axis(self.back - step / 2, self.width + step / 2),
            diameter(g.shaft_diameter, -self.depth - step, self.width),
            diameter(g.root_diameter, -self.depth - 2 * step, self.width),
            diameter(g.impeller_diameter, self.depth + step, self.back),
            diameter(g.channel_outer_diameter, self.depth + 2 * step, self.back),
            Dimension((self.back, self.tip), (self.width, self.tip), g.tip_gap + step / 2),
        ]
        return Sketch("Section through the shaft", shapes)

    def channel_section(self) -> Sketch:
        g, step = self.g, 0.2 * self.height
        side, low = self.side, self.root - min(2 * step, self.root - self.bore)
        left = min(self.liquid_back, self.back) - step
        gap, over = g.axial_clearance, g.radial_clearance
        stripper = rectangle(self.back - gap, low, self.width + gap, self.tip + over)
        v = vortex(self.section, self.areas, g.blade_count, g.blade_thickness)
        centre = (self.width + v.offset, v.radius)
        shapes: list[Shape] = [
            cut_face(rectangle(left, low, side + step, self.top + step), "casing"),
            *self._cut(low),
            Line(stripper, "hidden", closed=True),
            Circle(centre, 0.02 * self.height, "centre"),
            Dimension((0, self.top), (self.width, self.top), 1.6 * step),
            Dimension((self.width, self.top), (side, self.top), 1.6 * step),
            Dimension((side, self.root), (side, self.tip), -1.8 * step),
            Dimension((side, self.root), (side, self.top), -2.8 * step),
        ]
        corner, floor = self.section.corner, self.section.floor
        if corner.axial:
            lower = wall_line(self.section)[7]
            shapes += [
                Label((side, low - 0.6 * step), _radii(corner), lower),
                Label((left + step, low - 0.6 * step), _radii(floor), floor_line(self.section)[6]),
            ]
        caption = phrase(
            "The small circle is the centre of circulation. Dashed: the stripper, which clears "
            "the sides by {:dimension} and the tips by {:dimension}.",
            gap,
            over,
        )
        return Sketch(f"Channel section, {g.channel_shape}", shapes, caption=caption)

    def _leaning_blades(self, inner: float) -> Loft:
        """Too long, to be turned down. Two sides make a chevron."""
        g, half = self.g, self.g.blade_thickness / 2
        planes = (-self.width, 0.0, self.width) if self.two_sided else (self.back / 2, self.width)
        # Forward is clockwise, so a blade along x leans towards -y as it nears the channel.
        rate = -math.degrees(math.tan(math.radians(g.blade_lean_deg)) / self.areas.pocket_radius)
        blade = rectangle(inner, -half, 1.2 * self.tip, half)
        sections = [
            [(x, y, z) for x, y in rotated(blade, rate * (abs(z) if self.two_sided else z))]
            for z in planes
        ]
        return Loft(sections, g.blade_count, ruled=True)

    def wheel(self, inner: float) -> Body:
        """From the radius `inner` outwards."""
        g, disc = self.g, Revolve(turned(self._disc(inner)))
        sunk = self.root - min(g.blade_thickness, (self.root - self.bore) / 2)
        if g.blade_lean_deg:
            beyond = rectangle(self.tip, 2 * self.back, 2 * self.tip, 2 * self.width)
            return Body([disc, self._leaning_blades(sunk)], [Revolve(beyond)])
        blade = radial_blade(sunk, self.tip, g.blade_thickness)
        return Body([disc, Prism(blade, self.back, self.width, g.blade_count)])

    def passage(self) -> Body:
        """The wheel's chamber, the channel and the ports, less wheel and shaft."""
        g, wall = self.g, wall_line(self.section)
        gap, half = g.axial_clearance, g.stripper_angle_deg / 2
        chamber = rectangle(
            self.back - gap, self.bore, self.width + gap, self.tip + g.radial_clearance
        )
        ring = _joined(wall, _mirrored(wall) if self.two_sided else [(0.0, self.root)])
        return Body([
            Revolve(turned(chamber)),
            Revolve(turned(ring), 90 + half, 360 - 2 * half),
            *(Prism(port, self.liquid_back, self.side) for port in self._ports()),
        ], [self.wheel(self.bore / 2)])  # fmt: skip
