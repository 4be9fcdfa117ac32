"""The section of one side of a wheel and its channel: its outline, areas and centroids.

z runs along the shaft from the back of the blade pocket. The pocket reaches from `root` to `tip`
and to z = `width`; the open channel lies beside it, `depth` deep, and above it up to `top`.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from pumpwright.core.maths import at_least, at_most, plain, sqrt
from pumpwright.core.shapes import Point2, polar

# A float, or an array that broadcasts with the others. numpy's stubs cannot say so.
Values = Any
SHAPES = ("rounded", "semicircular", "rectangular")


class Corner(NamedTuple):
    """A corner rounded by a quarter of an ellipse with these half axes [m]."""

    axial: Values
    radial: Values

    def filled(self, reach: Values) -> tuple[Values, Values]:
        """Area that it fills within `reach` of its flat wall, and that area's moment about it."""
        u = 1 - at_most(reach / at_least(self.radial, 1e-30), 1.0)
        rest = 1 - u * u
        area = 1 - u - (plain(np.arccos(u)) - u * sqrt(rest)) / 2
        size = self.axial * self.radial
        return size * area, size * self.radial * (area - rest / 2 + rest * sqrt(rest) / 3)

    @property
    def area(self) -> Values:
        return (1 - math.pi / 4) * self.axial * self.radial

    @property
    def shortcut(self) -> Values:
        """How much shorter the arc is than the square corner (Ramanujan's perimeter)."""
        a, b = self.axial, self.radial
        return a + b - math.pi / 4 * (3 * (a + b) - sqrt((3 * a + b) * (a + 3 * b)))


SQUARE = Corner(0.0, 0.0)
_CORNER_CENTROID = (10 - 3 * math.pi) / (12 - 3 * math.pi)  # from its wall, in half axes


class Section(NamedTuple):
    """`corner` rounds both outer corners of the side channel, `floor` the pocket's root."""

    root: Values
    tip: Values
    top: Values
    width: Values
    depth: Values
    corner: Corner = SQUARE
    floor: Corner = SQUARE


class Areas(NamedTuple):
    """Areas [m2], their moments about the shaft (area times centroid radius) and lengths [m]."""

    open: Values
    open_moment: Values
    pocket: Values
    pocket_moment: Values
    side_moment: Values  # of the open channel beside the blades
    upper_moment: Values  # of the open channel above their tips
    perimeter: Values
    wall: Values  # the casing's share of the perimeter

    @property
    def open_radius(self) -> Values:
        return self.open_moment / self.open

    @property
    def pocket_radius(self) -> Values:
        return self.pocket_moment / self.pocket


def shaped(
    shape: str, root: Values, tip: Values, top: Values, width: Values, depth: Values
) -> Section:
    """A section of one of the `SHAPES`. A semicircle of another depth becomes half an ellipse."""
    half, height = (top - root) / 2, tip - root
    corner = floor = SQUARE
    if shape == "rounded":
        outer, inner = at_most(depth, half), at_most(width, height)
        corner, floor = Corner(outer, outer), Corner(inner, inner)
    elif shape == "semicircular":
        corner, floor = Corner(depth, half), Corner(width, at_most(half, height))
    return Section(root, tip, top, width, depth, corner, floor)


def areas(section: Section) -> Areas:
    """The exact integrals of the outline, for a tip gap that is no taller than the blades."""
    root, tip, top, width, depth, corner, floor = section
    gap, height = top - tip, tip - root
    side = (top - root) * depth - 2 * corner.area
    side_moment = side * (root + top) / 2
    gap_moment = gap * (tip + top) / 2  # of a unit of width
    filled, filled_moment = corner.filled(gap)
    wall = top - root + 2 * depth + width - 2 * corner.shortcut
    floor_moment = floor.area * (root + _CORNER_CENTROID * floor.radial)
    return Areas(
        open=side + gap * width,
        open_moment=side_moment + gap_moment * width,
        pocket=height * width - floor.area,
        pocket_moment=height * width * (root + tip) / 2 - floor_moment,
        side_moment=side_moment,
        upper_moment=gap_moment * (width + depth) - (filled * top - filled_moment),
        perimeter=wall + top - root + width - floor.shortcut,
        wall=wall,
    )


def _quarter(corner: Corner, centre: Point2, start_deg: int, pieces: int) -> list[Point2]:
    circle = (polar(1.0, start_deg + 90 * i / pieces) for i in range(pieces + 1))
    return [(centre[0] + corner.axial * z, centre[1] + corner.radial * r) for z, r in circle]


def _without_repeats(points: list[Point2]) -> list[Point2]:
    return [p for i, p in enumerate(points) if i == 0 or math.dist(p, points[i - 1]) > 1e-9]


def floor_line(section: Section, pieces: int = 12) -> list[Point2]:
    """(z, r) along the pocket's floor, from its back to the blade's side."""
    floor = section.floor
    points = _quarter(floor, (floor.axial, section.root + floor.radial), 180, pieces)
    return _without_repeats([*points, (section.width, section.root)])


def wall_line(section: Section, pieces: int = 12) -> list[Point2]:
    """(z, r) along the casing, from the blade's root round the channel to z = 0."""
    root, _, top, width, depth, corner, _ = section
    z = width + depth - corner.axial
    lower = _quarter(corner, (z, root + corner.radial), 270, pieces)
    upper = _quarter(corner, (z, top - corner.radial), 0, pieces)
    return _without_repeats([(width, root), *lower, *upper, (0.0, top)])
