"""The dimensions of a stage, and whether they fit together."""

import math
from dataclasses import dataclass

from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.schema import choice, count, flag, quantity
from pumpwright.core.units import ANGLE, DIMENSION, SECTION
from pumpwright.pumps.family import Options
from pumpwright.pumps.rotodynamic.centrifugal.formulas import open_share, sin

INCIDENCE = 2.0  # [deg] at the design flow; Gülich: 0 to 4
TONGUE = 0.02  # thickness of a volute's tongue, over the impeller diameter
VANE_THROAT_FACTOR = 1.15  # a diffuser's throat over that which keeps the angular momentum
WELL_IMPELLER = 0.125  # [m] the largest that fits a 6 in well; ours
_LEAST_OPEN = 0.3


@dataclass(frozen=True, kw_only=True)
class CentrifugalOptions(Options):
    impeller_diameter: float | None = quantity(DIMENSION, "Impeller diameter", None, low=0.01)
    outlet_width: float | None = quantity(DIMENSION, "Outlet width", None, low=2e-4)
    eye_diameter: float | None = quantity(DIMENSION, "Eye diameter", None, low=2e-3)
    blade_count: int | None = count("Blades", None, low=2, high=20)
    outlet_angle_deg: float | None = quantity(ANGLE, "Outlet blade angle", None, low=8, high=90)
    inlet_angle_deg: float | None = quantity(ANGLE, "Inlet blade angle", None, low=6, high=70)
    shaft_diameter: float | None = quantity(DIMENSION, "Shaft diameter", None, low=1e-3)
    throat_area: float | None = quantity(SECTION, "Casing throat area", None, low=1e-7)
    casing: str | None = choice("Casing", ("volute", "diffuser"), None)
    cutwater_diameter: float | None = quantity(DIMENSION, "Cutwater or vane inlet diameter", None)
    casing_width: float | None = quantity(DIMENSION, "Casing inlet width", None)
    vane_count: int | None = count("Diffuser vanes", None, low=3, high=40)
    hub_diameter: float | None = quantity(DIMENSION, "Hub diameter", None, low=1e-3)
    blade_thickness: float | None = quantity(DIMENSION, "Blade thickness", None, low=1e-4)
    outlet_tilt_deg: float | None = quantity(ANGLE, "Trailing edge tilt", None, low=0, high=60)
    shroud_angle_deg: float | None = quantity(ANGLE, "Shroud lean", None, low=0, high=78)
    wear_ring_diameter: float | None = quantity(DIMENSION, "Wear ring diameter", None)
    radial_clearance: float | None = quantity(DIMENSION, "Wear ring clearance", None, low=1e-5)
    double_entry: bool | None = flag("Double entry", None)
    balance_holes: bool | None = flag("Balance holes", None)
    eu_class: str | None = choice("EU pump type", ("ESOB", "ESCC", "ESCCi", "MS-V", "MSS"), None)


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """One stage. The outlet width is that of one eye; the throat is that of all vanes together."""

    impeller_diameter: float
    outlet_width: float
    eye_diameter: float
    blade_count: int
    outlet_angle_deg: float
    inlet_angle_deg: float
    shaft_diameter: float
    throat_area: float
    casing: str
    cutwater_diameter: float
    casing_width: float
    vane_count: int | None
    hub_diameter: float
    blade_thickness: float
    outlet_tilt_deg: float
    shroud_angle_deg: float
    wear_ring_diameter: float
    radial_clearance: float
    double_entry: bool
    balance_holes: bool

    @property
    def eyes(self) -> int:
        return 2 if self.double_entry else 1

    @property
    def outlet_hub_diameter(self) -> float:
        return self.impeller_diameter - 2 * self.outlet_width * sin(self.outlet_tilt_deg)

    @property
    def mean_diameter(self) -> float:
        return mean_diameter(self.impeller_diameter, self.outlet_hub_diameter)

    @property
    def inlet_ratio(self) -> float:
        return mean_diameter(self.eye_diameter, self.hub_diameter) / self.mean_diameter

    @property
    def eye_area(self) -> float:
        return math.pi / 4 * (self.eye_diameter**2 - self.hub_diameter**2)

    @property
    def nose_thickness(self) -> float:
        return nose_thickness(self.blade_thickness, self.eye_diameter)

    @property
    def inlet_open(self) -> float:
        blades, angle = self.blade_count, self.inlet_angle_deg
        return open_share(blades, self.nose_thickness, self.eye_diameter, angle)

    @property
    def outlet_open(self) -> float:
        blades, angle = self.blade_count, self.outlet_angle_deg
        return open_share(blades, self.blade_thickness, self.mean_diameter, angle)

    @property
    def casing_base(self) -> float:
        """The diameter on which the throat stands; a bowl's vanes are met on the mean line."""
        if self.vane_count:
            return self.cutwater_diameter * self.mean_diameter / self.impeller_diameter
        return self.cutwater_diameter + TONGUE * self.impeller_diameter

    @property
    def vane_ring(self) -> float:
        """The area through which the flow enters a diffuser."""
        return math.pi * self.casing_base * self.casing_width


def mean_diameter(outer: float, inner: float) -> float:
    """The diameter that halves the annulus."""
    return math.sqrt((outer**2 + inner**2) / 2)


def nose_thickness(blade_thickness: float, eye_diameter: float) -> float:
    """A blade is thinned at its leading edge; the proportions are ours."""
    return min(blade_thickness / 2, 0.03 * eye_diameter)


def require_larger(name: str, size: float, other: str, least: float, cure: str) -> None:
    if size <= least:
        raise InputError(
            name,
            phrase("at {:dimension} it is no larger than {}, {:dimension}", size, other, least),
            cure,
        )


def check_impeller(g: Geometry) -> None:
    """Refuse an impeller that cannot be made."""
    for name, size, other, least, cure in (
        ("hub_diameter", g.hub_diameter, "the shaft", g.shaft_diameter,
         "Enlarge it, or give a smaller shaft_diameter."),
        ("eye_diameter", g.eye_diameter, "the hub and a passage around it", 1.05 * g.hub_diameter,
         "Enlarge it, or give a smaller hub_diameter and shaft_diameter."),
        ("impeller_diameter", g.impeller_diameter, "the eye and the shortest blade",
         1.05 * g.eye_diameter,
         "Enlarge it, give a smaller eye_diameter, lower the speed, or try an axial pump."),
        ("impeller_diameter", g.impeller_diameter, "twice the outlet width", 2 * g.outlet_width,
         "Enlarge it, or give a smaller outlet_width."),
        ("wear_ring_diameter", g.wear_ring_diameter, "the eye", g.eye_diameter, "Enlarge it."),
        ("impeller_diameter", g.impeller_diameter, "the wear ring", g.wear_ring_diameter,
         "Give a smaller wear_ring_diameter or blade_thickness."),
    ):  # fmt: skip
        require_larger(name, size, other, least, cure)
    if g.outlet_hub_diameter <= 1.2 * g.hub_diameter or g.inlet_ratio >= 0.95:
        raise InputError(
            "outlet_tilt_deg",
            "the trailing edge comes too near the hub to leave a blade",
            "Lessen it, or give a smaller outlet_width, hub_diameter or eye_diameter.",
        )
    if g.radial_clearance > 0.05 * g.wear_ring_diameter:
        raise InputError(
            "radial_clearance",
            phrase(
                "a gap of {:dimension} does not seal a ring of {:dimension}",
                g.radial_clearance,
                g.wear_ring_diameter,
            ),
            "Check value and unit; it is usually 0.1 to 0.5 mm.",
        )
    for end, share in (("inlet", g.inlet_open), ("outlet", g.outlet_open)):
        if share < _LEAST_OPEN:
            raise InputError(
                "blade_count",
                phrase(
                    "{} blades of {:dimension} all but close the {}",
                    g.blade_count,
                    g.blade_thickness,
                    end,
                ),
                f"Give fewer, a smaller blade_thickness or a larger {end}_angle_deg.",
            )


def check_casing(g: Geometry) -> None:
    require_larger(
        "cutwater_diameter", g.cutwater_diameter, "the impeller", g.impeller_diameter,
        "Enlarge it, or give a smaller impeller_diameter.",
    )  # fmt: skip
    require_larger(
        "casing_width", g.casing_width, "the impeller's outlet", 0.999 * g.eyes * g.outlet_width,
        "Enlarge it, or give a smaller outlet_width.",
    )  # fmt: skip
    largest = 1.1 * g.vane_ring if g.vane_count else 2 * g.eyes * g.impeller_diameter**2
    if g.throat_area > largest:
        raise InputError(
            "throat_area",
            phrase("{:section} is more than a {} of this size can have", g.throat_area, g.casing),
            "Give a smaller one, or blades that make more head: a larger outlet_angle_deg.",
        )
