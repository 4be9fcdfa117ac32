"""What follows from a pump's working principle. Code asks for a trait, never for the name."""

from dataclasses import dataclass
from typing import Literal

Principle = Literal["rotodynamic", "regenerative", "displacement", "fluid-driven"]


@dataclass(frozen=True, kw_only=True)
class Traits:
    has_shaft: bool = True  # and so a speed, a shaft power and a motor
    displaces: bool = False  # the speed sets the flow, and the system the head
    similar: bool = False  # Q ~ n D^3 and H ~ (n D)^2
    trimmable: bool = False
    viscosity_corrected: bool = False  # by ANSI/HI 9.6.7
    parabolic: bool = False  # one or two points imply the rest of the curve
    loses_efficiency_slowed: bool = False  # as Sarbu and Borza found
    overloads_at_shut_off: bool = False  # head and power climb steeply as the flow is throttled


TRAITS: dict[Principle, Traits] = {
    "rotodynamic": Traits(
        similar=True,
        trimmable=True,
        viscosity_corrected=True,
        parabolic=True,
        loses_efficiency_slowed=True,
    ),
    "regenerative": Traits(similar=True, overloads_at_shut_off=True),
    "displacement": Traits(displaces=True, overloads_at_shut_off=True),
    "fluid-driven": Traits(has_shaft=False),
}
