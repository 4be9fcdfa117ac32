"""Pieces of the outlines. In a section the shaft lies along x; a face view looks along it."""

from collections.abc import Sequence

from pumpwright.core.numerics import Array
from pumpwright.core.shapes import Circle, Dimension, Layer, Line, Point2, rotated


def pairs(points: Array) -> list[Point2]:
    return [(x, y) for x, y in points.tolist()]


def side(profile: Sequence[Point2], sign: int) -> list[Point2]:
    """An (r, z) profile in a section: above the shaft if `sign` is 1, below it if -1."""
    return [(z, sign * r) for r, z in profile]


def axis(start: float, end: float) -> Line:
    return Line([(start, 0), (end, 0)], "centre")


def circle(diameter: float, layer: Layer = "wheel", *, filled: bool = False) -> Circle:
    return Circle((0, 0), diameter / 2, layer, filled)


def across(diameter: float, offset: float) -> Dimension:
    """A level diameter in a face view; a positive offset is upwards."""
    return Dimension((-diameter / 2, 0), (diameter / 2, 0), offset, "Ø")


def all_round(blade: Sequence[Point2], count: int, layer: Layer = "wheel") -> list[Line]:
    """A row of blades in a face view."""
    return [Line(rotated(blade, 360 * i / count), layer, filled=True) for i in range(count)]
