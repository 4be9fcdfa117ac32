"""The dimensions of a free-flow pump, and whether they fit together."""

from dataclasses import dataclass
from typing import NamedTuple

from pumpwright.core.errors import Conflict, OutOfRange
from pumpwright.core.message import keyword, phrase, say
from pumpwright.core.schema import choice, count
from pumpwright.core.units import DIMENSION
from pumpwright.pumps.family import Options
from pumpwright.pumps.geometry import dimension, number, require
from pumpwright.pumps.rotodynamic.free_flow import formulas
from pumpwright.pumps.rotodynamic.free_flow.formulas import Coefficients

POSITIONS = ("protruding", "recessed")
_BELIEVABLE_CASING = (0.1, 0.8)  # ours: no extrapolation of two casings reaches further


@dataclass(frozen=True, kw_only=True)
class FreeFlowOptions(Options):
    impeller_diameter: float | None = dimension("Impeller diameter")
    blade_width: float | None = dimension("Blade width")
    casing_width: float | None = dimension("Casing width and outlet bore")
    free_passage: float | None = dimension("Free passage", derived=True)
    casing_diameter: float | None = dimension("Casing bore")
    eye_diameter: float | None = dimension("Inlet bore")
    impeller_position: str | None = choice("Impeller position", POSITIONS, None)
    blade_count: int | None = count("Radial blades", None, low=2, high=40)
    blade_thickness: float | None = dimension("Blade thickness")
    casing_width_ratio: float | None = number(
        "Casing width over impeller diameter", low=0.1, high=0.8, derived=True
    )
    hub_diameter: float | None = dimension("Hub diameter")
    shaft_diameter: float | None = dimension("Shaft diameter")


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """`casing_width` is that of the chamber: a recessed impeller stands behind it."""

    impeller_diameter: float
    blade_width: float
    casing_width: float
    free_passage: float
    casing_diameter: float
    eye_diameter: float
    impeller_position: str
    blade_count: int
    blade_thickness: float
    casing_width_ratio: float
    hub_diameter: float
    shaft_diameter: float

    @property
    def chamber(self) -> "Chamber":
        recessed = self.impeller_position == "recessed"
        return Chamber(self.impeller_diameter, self.blade_width, self.casing_width, recessed)


class Chamber(NamedTuple):
    """The dimensions [m] that decide the curve."""

    diameter: float
    blade_width: float
    casing_width: float
    recessed: bool

    @property
    def gap(self) -> float:
        """Between the blades and the front wall."""
        return self.casing_width - (0.0 if self.recessed else self.blade_width)

    @property
    def casing_ratio(self) -> float:
        return self.casing_width / self.diameter

    @property
    def exists(self) -> bool:
        low, high = _BELIEVABLE_CASING
        fits = self.gap > 0 and self.blade_width <= self.diameter / 2
        return fits and low - 1e-9 <= self.casing_ratio <= high + 1e-9

    def coefficients(self) -> Coefficients[float]:
        blade_ratio = self.blade_width / self.diameter
        return formulas.coefficients(blade_ratio, self.casing_ratio, self.recessed)


def check_chamber(chamber: Chamber) -> None:
    if chamber.exists:
        return
    diameter, blade, casing = (say(length, DIMENSION) for length in chamber[:3])
    if chamber.gap <= 0:
        recessed = keyword("impeller_position", "recessed")
        raise Conflict(
            "blade_width",
            phrase("blades {} wide leave no passage in a casing {} wide", blade, casing),
            phrase("Make them 0.3 to 0.4 of the casing width, or give {}.", recessed),
        )
    if chamber.blade_width > chamber.diameter / 2:
        raise Conflict(
            "blade_width",
            phrase("{} is more than the radius of a {} impeller", blade, diameter),
            "Make it 0.05 to 0.18 of the impeller diameter.",
        )
    raise OutOfRange(
        "casing_width",
        phrase("{} with a {} impeller is too far from the tested casings", casing, diameter),
        f"Make it {formulas.NARROW} to {formulas.WIDE} of the impeller diameter.",
    )


def check_fit(g: Geometry) -> None:
    size, key = g.impeller_diameter, "impeller_diameter"
    require(g, "casing_diameter", "more", "the impeller diameter", size, key)
    require(g, "eye_diameter", "less", "the impeller diameter", size, key)
    require(g, "shaft_diameter", "less", "the hub diameter", g.hub_diameter, "hub_diameter")
    require(g, "hub_diameter", "less", "0.6 of the impeller diameter", 0.6 * size, key)
    require(g, "blade_thickness", "less", "a third of the rim's pitch", size / g.blade_count, key)
