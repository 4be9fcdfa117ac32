"""Screw pumps."""

import math
from dataclasses import dataclass, replace

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import Conflict
from pumpwright.core.message import phrase
from pumpwright.core.schema import count
from pumpwright.core.shapes import Dimension, Label, Line, Shape, Sketch, diameter
from pumpwright.pumps.displacement.family import Displacement
from pumpwright.pumps.displacement.formulas import RELIEF_MARGIN
from pumpwright.pumps.displacement.geometry import Geometry, SharedOptions, dimension, type_options
from pumpwright.pumps.displacement.layout import Layout
from pumpwright.pumps.displacement.mechanism import Needs
from pumpwright.pumps.displacement.outline import box, schematic, solid
from pumpwright.pumps.displacement.ratings import LOSSES, TEXTBOOK, Rating, limits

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


@dataclass(frozen=True, kw_only=True)
class ScrewGeometry(Geometry):
    """Of each screw, but `grooves` counts those of all."""

    pitch_diameter: float
    thread_height: float
    groove_width: float
    grooves: int
    chambers: int
    screw_length: float
    outside_diameter: float

    @property
    def seals(self) -> int:
        return self.chambers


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

    def sketches(self, geometry: ScrewGeometry) -> list[Sketch]:
        pitch, groove = geometry.pitch_diameter / 2, geometry.groove_width
        tip, root = pitch + geometry.thread_height / 2, pitch - geometry.thread_height / 2
        length, plenum = geometry.screw_length, 0.7 * tip
        turns = min(math.ceil(length / (2 * groove) - 1e-6), 200)
        shapes: list[Shape] = [
            box(-1.2 * plenum, -2 * pitch - 1.2 * tip, length + 1.2 * plenum, 1.2 * tip, "casing"),
            box(-plenum, -2 * pitch - tip, length + plenum, tip, "liquid"),
        ]
        for axis, hand in ((0.0, 1), (-2 * pitch, -1)):
            shapes.append(box(-plenum, axis - root, length + plenum, axis + root))
            for turn in range(turns):
                x = 2 * groove * turn + (hand < 0) * groove
                upper, lower = x + hand * groove / 2, x - hand * groove / 2
                thread = [
                    (upper, tip),
                    (upper + groove, tip),
                    (lower + groove, -tip),
                    (lower, -tip),
                ]
                shapes.append(solid([(min(max(x, 0), length), axis + y) for x, y in thread]))
            shapes.append(Line([(-1.4 * plenum, axis), (length + 1.4 * plenum, axis)], "centre"))
        shapes += [
            diameter(2 * tip, 0.5 * plenum + 0.3 * tip, -plenum),
            Dimension((length + plenum, -2 * pitch), (length + plenum, 0), -1.2 * plenum, "D = "),
            Dimension((1.5 * groove, tip), (2.5 * groove, tip), 0.55 * tip, "b = "),
            Dimension((0, -2 * pitch - tip), (length, -2 * pitch - tip), -0.8 * tip, "L = "),
            Label((-plenum / 2, -2 * pitch - 1.5 * tip), "in"),
            Label((length + plenum / 2, -2 * pitch - 1.5 * tip), "out"),
        ]
        caption = f"Two meshing screws, with {geometry.chambers} closed chamber(s) in series."
        return [schematic("Screws", shapes, caption)]
