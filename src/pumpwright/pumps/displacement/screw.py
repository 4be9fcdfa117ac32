"""Screw pumps."""

import math
from dataclasses import replace

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import Conflict
from pumpwright.core.message import phrase
from pumpwright.core.schema import count
from pumpwright.pumps.displacement.family import Displacement
from pumpwright.pumps.displacement.formulas import RELIEF_MARGIN
from pumpwright.pumps.displacement.geometry import ScrewGeometry, SharedOptions, type_options
from pumpwright.pumps.displacement.layout import Layout
from pumpwright.pumps.displacement.mechanism import Needs
from pumpwright.pumps.displacement.ratings import LOSSES, TEXTBOOK, Rating, limits
from pumpwright.pumps.geometry import dimension

_HEIGHT_RATIO, _GROOVE_RATIO = 0.25, 0.6  # over the pitch diameter
_GROOVE_RATIOS = Range("Groove width over pitch diameter", 0.08, 1.5, OURS)
_FEWEST_CHAMBERS, _MOST_CHAMBERS = 2, 100
_CHAMBER_PRESSURE = 20e5  # [Pa] that `design` gives each chamber at most; ours
_CHAMBER_PRESSURES = Range(
    "The pressure per chamber", 0, 2 * _CHAMBER_PRESSURE, OURS, units.PRESSURE
)
_RATING = Rating(
    LOSSES["screw"],
    limits(20e6, 0.05, TEXTBOOK),
    usual_pressure=4e6,
    usual_rpm=3600,
    top_rpm=6000,
    pace=2.8,
    least_viscosity=3e-6,
    least_displacement=1e-6,
)


@type_options
class ScrewOptions(SharedOptions):
    """The length may stand in for the chambers or the groove width."""

    pitch_diameter: float | None = dimension("Pitch diameter")
    thread_height: float | None = dimension("Thread height")
    groove_width: float | None = dimension("Groove width at the pitch diameter")
    grooves: int | None = count("Grooves that convey side by side", None, high=12)
    chambers: int | None = count("Closed chambers in series", None, high=_MOST_CHAMBERS)
    screw_length: float | None = dimension("Threaded length", derived=True)
    outside_diameter: float | None = dimension("Outside diameter", derived=True)


class Screw(Displacement[ScrewOptions, ScrewGeometry]):
    title = "Screw pump"
    main_dimension = "pitch_diameter"
    options = ScrewOptions
    geometry = ScrewGeometry

    def needs(self, options: ScrewOptions) -> Needs:
        return ("pitch_diameter",), ("thread_height",), ("groove_width",)

    def variant(self, options: ScrewOptions, pressure: float, *, sizing: bool) -> ScrewOptions:
        length, groove = options.screw_length, options.groove_width
        if length and groove:
            chambers = math.floor((length / groove - 1) / 2 + 1e-6)
        else:
            needed = (pressure or _RATING.usual_pressure) / _CHAMBER_PRESSURE
            chambers = max(math.ceil(needed - 1e-6), _FEWEST_CHAMBERS)
        chambers = options.chambers or min(max(chambers, 1), _MOST_CHAMBERS)
        if length and not groove:
            groove = length / (2 * chambers + 1)
        return replace(options, chambers=chambers, groove_width=groove)

    def rating(self, variant: ScrewOptions | ScrewGeometry) -> Rating:
        return _RATING

    def lay_out(self, layout: Layout[ScrewOptions]) -> None:
        grooves = layout.choose("grooves", "i", phrase("as the formula has it"), 1, TEXTBOOK)
        pitch, height, groove = layout.product(
            "pi*i",
            math.pi * grooves,
            ("pitch_diameter", "D", 1.0),
            ("thread_height", "h", _HEIGHT_RATIO),
            ("groove_width", "b", _GROOVE_RATIO),
        )
        layout.inside("thread_height", height, pitch, "pitch diameter")
        layout.derive("outside_diameter", "D_a", "D + h", pitch + height)
        how = phrase("as given, or from length or pressure")
        chambers = layout.derive("chambers", "z", how, layout.options.chambers or 1, OURS)
        # Thread and groove are equally wide, and half a lead more keeps the last chamber closed.
        least = (2 * chambers + 1) * groove
        if layout.choose("screw_length", "L", "(2*z + 1)*b", least) < least * (1 - 1e-6):
            why = phrase("{} closed chamber(s) of these grooves take {:dimension}", chambers, least)
            raise Conflict("screw_length", why, "Lengthen the screws, or narrow the grooves.")
        volume = math.pi * pitch * height * groove * grooves
        layout.derive("displacement", "V", "pi*D*h*b*i", volume, TEXTBOOK)

    def check_shape(self, geometry: ScrewGeometry, calc: Calculation) -> None:
        calc.check(_GROOVE_RATIOS, geometry.groove_width / geometry.pitch_diameter)
        working = geometry.relief_pressure / RELIEF_MARGIN
        calc.check(_CHAMBER_PRESSURES, working / geometry.chambers, "Lengthen the screws.")
        if geometry.grooves == 1:
            calc.doubt(
                "screw-profile",
                "The displacement is that of one helical groove. If a second screw, start or flow "
                "conveys too, give {key:grooves}, or the pump will deliver more and overload its "
                "motor.",
            )
