"""Pieces of the outlines. In a section the shaft lies along x; a face view looks along it."""

from collections.abc import Sequence

from pumpwright.core.shapes import Circle, Dimension, Layer, Line, Point2, arc, rectangle, rotated


def solid(points: Sequence[Point2], layer: Layer = "wheel", turn_deg: float = 0.0) -> Line:
    """A face that is not cut, or on the liquid layer a passage."""
    return Line(rotated(points, turn_deg), layer, filled=True)


def box(
    left: float, low: float, right: float, top: float, layer: Layer = "wheel", turn_deg: float = 0.0
) -> Line:
    return solid(rectangle(left, low, right, top), layer, turn_deg)


def turned(profile: Sequence[Point2]) -> list[Point2]:
    """A section's (z, r) as a solid's (r, z), or the other way round."""
    return [(r, z) for z, r in profile]


def both_halves(*upper: Line) -> list[Line]:
    """What lies above the shaft in a section, and its mirror image."""
    return [*upper, *(line._replace(points=[(z, -r) for z, r in line.points]) for line in upper)]


def passage(bore: Sequence[Point2]) -> Line:
    """The liquid inside a profile of (z, r)."""
    return solid([*bore, *((z, -r) for z, r in reversed(bore))], "liquid")


def tube(bore: Sequence[Point2], wall: float, *, sharp: bool = False) -> list[Line]:
    """Both cut faces of a tube around a profile. A `sharp` one is a nozzle, with a fine tip."""
    outside = [(x, r + wall) for x, r in (bore[:-1] if sharp else bore)]
    return both_halves(solid([*bore, *reversed(outside)], "wheel" if sharp else "casing"))


def axis(start: float, end: float, at: float = 0.0) -> Line:
    return Line([(start, at), (end, at)], "centre")


def circle(diameter: float, layer: Layer = "wheel", *, filled: bool = False) -> Circle:
    return Circle((0, 0), diameter / 2, layer, filled)


def sector(inner: float, outer: float, start_deg: float, end_deg: float) -> list[Point2]:
    """Of the ring between two radii."""
    return arc(outer, start_deg, end_deg) + arc(inner, end_deg, start_deg)


def all_round(blade: Sequence[Point2], count: int, layer: Layer = "wheel") -> list[Line]:
    """A row of blades in a face view."""
    return [solid(blade, layer, 360 * i / count) for i in range(count)]


def across(diameter: float, offset: float, prefix: str = "Ø") -> Dimension:
    """A level diameter in a face view; a positive offset is upwards."""
    return Dimension((-diameter / 2, 0), (diameter / 2, 0), offset, prefix)
