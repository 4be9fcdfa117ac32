"""Losses of a regenerative stage: in the circulation, the channel, the clearances and the disc."""

import math

from pumpwright.core.maths import at_least, either, plain, sqrt
from pumpwright.hydraulics.friction import darcy_factor
from pumpwright.pumps.regenerative.momentum.circulation import Vortex
from pumpwright.pumps.regenerative.momentum.section import Areas, Section, Values

# Ours, fitted to Baibakov's closed-type table. It stands for the lost chart of Žužul's factor J.
BEND_COMBINATION = 0.25
_ROUND_BEND, _SQUARE_BEND = 0.58, 0.73
TYPICAL_CIRCULATION = 0.4  # ours: the share of the blade speed at which Re is taken
# Ours: both ports, on the channel's velocity head. The inlet's share is that of a sharp entry.
PORT_LOSS, INLET_SHARE = 4.0, 1 / 8
_GAP_ENDS, _GAP_FRICTION = 1.5, 0.04  # ours: a gap's entry and exit; its turbulent Darcy factor
# The pressure rises evenly round the wheel, and the space inside the seal is at the mean. Liquid
# leaks in over half of the rim, driven on average by 2/9 of the head, and out over the other half.
_FACE_HEAD, _FACE_TRAVEL = 2 / 9, 0.6  # the leak burdens 0.6 of the channel's length


def bend_reynolds(
    section: Section, vortex: Vortex, blades: Values, omega: Values, viscosity: Values
) -> Values:
    """Reynolds number of the circulation in the outer bend; `viscosity` is kinematic."""
    width = section.top - vortex.radius
    breadth = math.pi * (vortex.radius + section.top) / blades
    flow = 2 * math.pi / blades * vortex.area * TYPICAL_CIRCULATION * omega * vortex.exit_radius
    return 2 * flow / ((width + breadth) * viscosity)


def viscous_factor(reynolds: Values) -> Values:
    """By how much a bend loses more than at Re 200,000. Žužul's two laws cross near 18,000."""
    low = either(reynolds < 5e4, 1 + 6700 / reynolds, 1.0)
    return at_least(low, 5 * reynolds**-0.132)


def bend_weight(area: Values, centre: Values, wall: Values) -> Values:
    """G: the velocity head in the bend between the radii `centre` and `wall`, over that of V."""
    return 10.8 * (4 * wall + centre) * area**2 / ((wall - centre) ** 2 * (2 * wall + centre) ** 3)


def bend_losses(section: Section, vortex: Vortex, blades: Values, thickness: Values) -> Values:
    """The sum of Kt G over the outer, inner, channel and pocket bends, at a high Reynolds number.

    Žužul writes out the outer bend only; the others follow it with their own widths.
    """
    rc, area = vortex.radius, vortex.area
    open_radius = rc - thickness * blades / (2 * math.pi)
    radial = [
        (section.corner, abs(wall - rc), (wall + rc) / 2, bend_weight(area, rc, wall))
        for wall in (section.top, section.root)
    ]
    axial = [
        (corner, width, radius, 2 * (area / (radius * width)) ** 2)
        for corner, width, radius in (
            (section.corner, section.depth - vortex.offset, rc),
            (section.floor, section.width + vortex.offset, open_radius),
        )
    ]
    return sum(
        either(corner.axial > 0, _ROUND_BEND, _SQUARE_BEND)
        * (0.85 + 0.125 * width * blades / (2 * math.pi * radius))
        * weight
        for corner, width, radius, weight in radial + axial
    )


def wall_friction(areas: Areas, speed: Values, circulation: Values, viscosity: Values) -> Values:
    """Energy [J/kg] lost per radian by a flow at `speed` that spirals along a smooth channel."""
    bore = 4 * areas.open / areas.wall
    spiral = sqrt(speed**2 + circulation**2)
    darcy = plain(darcy_factor(spiral * bore / viscosity, law="blasius-levelled"))
    return darcy * areas.open_radius / bore * speed * spiral / 2


def gap_speed(energy: Values, gap: Values, length: Values, viscosity: Values) -> Values:
    """Mean speed [m/s] that `energy` [J/kg] drives through a slot, laminar or turbulent."""
    viscous = 12 * viscosity * length / gap**2
    turbulent = _GAP_ENDS + _GAP_FRICTION * length / (2 * gap)
    return 2 * energy / (viscous + sqrt(viscous**2 + 2 * turbulent * energy))


def stripper_leak(
    energy: Values, drag: Values, gap: Values, edge: Values, thickness: Values, viscosity: Values
) -> Values:
    """Flow [m3/s] past an `edge` of a blade that moves at `drag` and holds back `energy`."""
    return gap * edge * (drag / 2 + gap_speed(energy, gap, thickness, viscosity))


def face_leak(
    energy: Values, gap: Values, radius: Values, seal_width: Values, viscosity: Values
) -> Values:
    """Flow [m3/s] that one face of the wheel adds to the channel, from a stage's `energy`."""
    speed = gap_speed(_FACE_HEAD * energy, gap, seal_width, viscosity)
    return _FACE_TRAVEL * math.pi * radius * gap * speed
