"""What the sections through jet pumps and injectors share. The axis is x."""

from collections.abc import Sequence

from pumpwright.core.shapes import Line, Point2
from pumpwright.pumps.sketching import both_halves, solid


def tube(bore: Sequence[Point2], wall: float, *, sharp: bool = False) -> list[Line]:
    """Both cut faces of a tube around a profile. A `sharp` one is a nozzle, with a fine tip."""
    outside = [(x, r + wall) for x, r in (bore[:-1] if sharp else bore)]
    return both_halves(solid([*bore, *reversed(outside)], "wheel" if sharp else "casing"))
