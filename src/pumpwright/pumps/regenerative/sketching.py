"""Pieces of the outlines of both families."""

from pumpwright.core.shapes import Circle, Dimension, Line, Point2, Shape, arc, centre_lines


def sector(inner: float, outer: float, start_deg: float, end_deg: float) -> list[Point2]:
    return arc(outer, start_deg, end_deg) + arc(inner, end_deg, start_deg)


def turned(profile: list[Point2]) -> list[Point2]:
    """A section's (z, r) as a solid's (r, z)."""
    return [(r, z) for z, r in profile]


def both_halves(upper: list[Line], left: float, right: float) -> list[Shape]:
    """A section above the shaft, its mirror image, and the centre line from `left` to `right`."""
    lower = [line._replace(points=[(z, -r) for z, r in line.points]) for line in upper]
    return [*upper, *lower, Line([(left, 0), (right, 0)], "centre")]


def shaft_end(radius: float, reach: float) -> list[Shape]:
    """The shaft in a face view, with centre lines out to `reach`."""
    bore = Circle((0, 0), radius)
    return [bore._replace(layer="casing", filled=True), bore, *centre_lines(reach)]


def across(radius: float, offset: float) -> Dimension:
    """A level diameter in a face view."""
    return Dimension((-radius, 0), (radius, 0), offset, "Ø")
