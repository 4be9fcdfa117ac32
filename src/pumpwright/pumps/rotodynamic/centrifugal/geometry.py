"""The dimensions of a stage, and whether they fit together."""

import math
from dataclasses import dataclass

from pumpwright.core.errors import Conflict
from pumpwright.core.maths import sin
from pumpwright.core.message import keyword, phrase
from pumpwright.core.schema import choice, count, flag, quantity
from pumpwright.core.units import SECTION
from pumpwright.pumps.family import Options
from pumpwright.pumps.geometry import degrees, dimension, require
from pumpwright.pumps.rotodynamic.blades import annulus, opening
from pumpwright.pumps.rotodynamic.centrifugal.formulas import open_share

INCIDENCE = 2.0  # [deg] at the design flow; Gülich: 0 to 4
TONGUE = 0.02  # thickness of a volute's tongue, over the impeller diameter
VANE_THROAT = 1.15  # a diffuser's throat over that which keeps the angular momentum
WELL_IMPELLER = 0.125  # [m] the largest that fits a 6 in well; ours
_LEAST_OPEN = 0.3


@dataclass(frozen=True, kw_only=True)
class CentrifugalOptions(Options):
    impeller_diameter: float | None = dimension("Impeller diameter", low=0.01)
    outlet_width: float | None = dimension("Outlet width", low=2e-4)
    eye_diameter: float | None = dimension("Eye diameter", low=2e-3)
    blade_count: int | None = count("Blades", None, low=2, high=20)
    outlet_angle_deg: float | None = degrees("Outlet blade angle", low=8, high=90)
    inlet_angle_deg: float | None = degrees("Inlet blade angle", low=6, high=70)
    shaft_diameter: float | None = dimension("Shaft diameter", low=1e-3)
    throat_area: float | None = quantity(SECTION, "Casing throat area", None, low=1e-7)
    casing: str | None = choice("Casing", ("volute", "diffuser"), None)
    cutwater_diameter: float | None = dimension("Cutwater or vane inlet diameter")
    casing_width: float | None = dimension("Casing inlet width")
    vane_count: int | None = count("Diffuser vanes", None, low=3, high=40)
    hub_diameter: float | None = dimension("Hub diameter", low=1e-3)
    blade_thickness: float | None = dimension("Blade thickness", low=1e-4)
    outlet_tilt_deg: float | None = degrees("Trailing edge tilt", low=0, high=60)
    shroud_angle_deg: float | None = degrees("Shroud lean", low=0, high=78)
    wear_ring_diameter: float | None = dimension("Wear ring diameter")
    radial_clearance: float | None = dimension("Radial wear ring gap", low=1e-5)
    double_entry: bool | None = flag("Double entry", None)
    balance_holes: bool | None = flag("Balance holes", None)
    eu_class: str | None = choice("EU pump type", ("ESOB", "ESCC", "ESCCi", "MS-V", "MSS"), None)

    @property
    def eyes(self) -> int:
        return 2 if self.double_entry else 1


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
        return _halving(self.impeller_diameter, self.outlet_hub_diameter)

    @property
    def inlet_ratio(self) -> float:
        return _halving(self.eye_diameter, self.hub_diameter) / self.mean_diameter

    @property
    def eye_area(self) -> float:
        return annulus(self.eye_diameter, self.hub_diameter)

    @property
    def nose_thickness(self) -> float:
        """A blade is thinned at its leading edge; the proportions are ours."""
        return min(self.blade_thickness / 2, 0.03 * self.eye_diameter)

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

    @property
    def free_passage(self) -> float:
        pitch = math.pi * (self.eye_diameter + self.hub_diameter) / 2 / self.blade_count
        passage = min(self.outlet_width, opening(pitch, self.inlet_angle_deg, self.nose_thickness))
        if self.vane_count:
            passage = min(passage, self.throat_area / (self.vane_count * self.casing_width))
        return max(passage, 0.0)


def _halving(outer: float, inner: float) -> float:
    """The diameter that halves the annulus."""
    return math.sqrt((outer**2 + inner**2) / 2)


def resonates(vanes: int, blades: int) -> bool:
    """Whether low harmonics of the two counts coincide (Gülich 2010, table 10.2)."""
    return any(i * vanes == j * blades for i in (1, 2, 3) for j in (1, 2, 3))


def usual_vanes(nq: float, blades: int) -> int:
    usual = 8 if nq < 20 or nq > 60 else 12
    counts = (usual + step for step in (0, 1, -1, 2, 3))
    return next(vanes for vanes in counts if not resonates(vanes, blades))


def check_impeller(g: Geometry) -> None:
    """Refuse an impeller that cannot be made."""
    require(g, "hub_diameter", "more", "the shaft", g.shaft_diameter, "shaft_diameter")
    require(
        g, "eye_diameter", "more", "the hub and a passage around it", 1.05 * g.hub_diameter,
        "hub_diameter", "shaft_diameter",
    )  # fmt: skip
    require(
        g, "impeller_diameter", "more", "the eye and the shortest blade", 1.05 * g.eye_diameter,
        "eye_diameter", "speed", besides=", or try an axial pump",
    )  # fmt: skip
    require(g, "impeller_diameter", "more", "two outlet widths", 2 * g.outlet_width, "outlet_width")
    require(g, "wear_ring_diameter", "more", "the eye", g.eye_diameter, "eye_diameter")
    require(
        g, "impeller_diameter", "more", "the wear ring", g.wear_ring_diameter,
        "wear_ring_diameter", "blade_thickness",
    )  # fmt: skip
    if g.outlet_hub_diameter <= 1.2 * g.hub_diameter or g.inlet_ratio >= 0.95:
        raise Conflict(
            "outlet_tilt_deg",
            "the trailing edge comes too near the hub to leave a blade",
            phrase("Reduce it, {key:outlet_width}, {key:hub_diameter} or {key:eye_diameter}."),
        )
    if (gap := g.radial_clearance) > 0.05 * (ring := g.wear_ring_diameter):
        raise Conflict(
            "radial_clearance",
            phrase("a gap of {:dimension} does not seal a ring of {:dimension}", gap, ring),
            phrase("Check value and unit; {:dimension.1} to {:dimension.1} is usual.", 1e-4, 5e-4),
        )
    for end, share in (("inlet", g.inlet_open), ("outlet", g.outlet_open)):
        if share < _LEAST_OPEN:
            blades, angle = (g.blade_count, g.blade_thickness), keyword(f"{end}_angle")
            raise Conflict(
                "blade_count",
                phrase("{} blades of {:dimension} all but close the {}", *blades, end),
                phrase("Give fewer, a smaller {key:blade_thickness} or a larger {}.", angle),
            )


def check_casing(g: Geometry) -> None:
    size, outlet = g.impeller_diameter, 0.999 * g.eyes * g.outlet_width
    require(g, "cutwater_diameter", "more", "the impeller", size, "impeller_diameter")
    require(g, "casing_width", "more", "the impeller's outlet", outlet, "outlet_width")
    if g.throat_area > (1.1 * g.vane_ring if g.vane_count else 2 * g.eyes * size**2):
        raise Conflict(
            "throat_area",
            phrase("{:section} is more than a {} of this size can have", g.throat_area, g.casing),
            phrase("Give a smaller one, or a larger {key:outlet_angle}, for more head."),
        )
