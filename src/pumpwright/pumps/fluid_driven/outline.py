"""Pieces of the sections through jet pumps and injectors. The axis is x."""

from collections.abc import Sequence

from pumpwright.core.shapes import Line, Point2


def passage(bore: Sequence[Point2]) -> Line:
    """The liquid inside a profile of (x, radius)."""
    return Line([*bore, *((x, -r) for x, r in reversed(bore))], "liquid", filled=True)


def tube(bore: Sequence[Point2], wall: float, *, sharp: bool = False) -> list[Line]:
    """Both cut faces of a tube around a profile. A `sharp` one is a nozzle, with a fine tip."""
    outside = [(x, r + wall) for x, r in (bore[:-1] if sharp else bore)]
    face = [*bore, *reversed(outside)]
    return [
        Line([(x, side * r) for x, r in face], "wheel" if sharp else "casing", filled=True)
        for side in (1, -1)
    ]
