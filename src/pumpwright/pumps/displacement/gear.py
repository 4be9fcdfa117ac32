"""External gear pumps with two equal gears."""

import math
from dataclasses import replace

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import Conflict
from pumpwright.core.message import keyword, phrase
from pumpwright.core.numerics import G
from pumpwright.core.schema import choice, count
from pumpwright.pumps.accuracy import measured
from pumpwright.pumps.displacement.family import Displacement
from pumpwright.pumps.displacement.formulas import gear_delivery, sampled
from pumpwright.pumps.displacement.geometry import (
    PRESSURE_ANGLE,
    GearGeometry,
    SharedOptions,
    type_options,
)
from pumpwright.pumps.displacement.layout import USUAL, Layout
from pumpwright.pumps.displacement.mechanism import Needs, Pulses
from pumpwright.pumps.displacement.ratings import LOSSES, TEXTBOOK, Rating, limits
from pumpwright.pumps.family import Asked, Details, ErrorBand, Pump, Request
from pumpwright.pumps.geometry import dimension

_FEWEST_TEETH, _MOST_TEETH, _USUAL_TEETH = 6, 200, 12
_WIDTH_RATIO = 0.8  # over the pitch diameter
_WIDTH_RATIOS = Range("Width over pitch diameter", 0.1, 2.5, OURS)
# The path of contact cannot pass the base circles, so the contact ratio is below z tan(alpha)/pi.
_MESHING = math.ceil(math.pi / math.tan(PRESSURE_ANGLE))
_MESHING_TEETH = Range("The number of teeth", _MESHING, math.inf, "contact ratio of 20° involutes")
_MODULES_MM = (
    0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50,
)  # fmt: skip
_TRANSFER_PRESSURE = 2.5e6
CONSTRUCTIONS = {
    "transfer": Rating(
        LOSSES["transfer gear"],
        limits(_TRANSFER_PRESSURE, 0.02, f"{OURS} for a transfer pump", TEXTBOOK),
        usual_pressure=10e5,
        usual_rpm=1800,
        top_rpm=3000,
        pace=1.7,
        least_viscosity=5e-6,
        loss_source="f_V, C_s, C_f and p_c fitted to 12 FB Bombas pumps; the others ours",
    ),
    "hydraulic": Rating(
        LOSSES["hydraulic gear"],
        limits(16e6, 0.02, TEXTBOOK),
        usual_pressure=10e6,
        usual_rpm=1800,
        top_rpm=4000,
        pace=1.7,
        least_npsh=2.0,
        least_viscosity=10e-6,
    ),
}
_CHECKED = {"flow": "flow", "shaft_power": "shaft power"}  # keys of a point, and of the benchmark
_CATALOGUE = "12 FB Bombas transfer pumps, each gear size left out of the fit"


@type_options
class GearOptions(SharedOptions):
    """A diameter may stand in for module or teeth."""

    module: float | None = dimension("Module")
    teeth: int | None = count("Teeth on each gear", None, low=_FEWEST_TEETH, high=_MOST_TEETH)
    width: float | None = dimension("Face width")
    pitch_diameter: float | None = dimension("Pitch diameter", derived=True)
    outside_diameter: float | None = dimension("Outside diameter", derived=True)
    construction: str | None = choice("Construction", tuple(CONSTRUCTIONS), None)
    gear_pairs: int | None = count("Gear pairs on the shafts", None, high=8)


class Gear(Displacement[GearOptions, GearGeometry]):
    title = "Gear pump"
    main_dimension = "width"
    options = GearOptions
    geometry = GearGeometry

    def needs(self, options: GearOptions) -> Needs:
        diameters = ("pitch_diameter", "outside_diameter")
        return ("module", *diameters), ("teeth", *(diameters if options.module else ())), ("width",)

    def variant(self, options: GearOptions, pressure: float, *, sizing: bool) -> GearOptions:
        usual = "transfer" if pressure <= _TRANSFER_PRESSURE * (1 + 1e-9) else "hydraulic"
        return replace(options, construction=options.construction or usual)

    def rating(self, variant: GearOptions | GearGeometry) -> Rating:
        return CONSTRUCTIONS[variant.construction or ""]

    def lay_out(self, layout: Layout[GearOptions]) -> None:
        layout.values["construction"] = layout.options.construction
        pairs = layout.choose("gear_pairs", "i", USUAL, 1)
        teeth = _teeth(layout)
        module = _module(layout, teeth, pairs)
        pitch = layout.derive("pitch_diameter", "D", "m*z", module * teeth)
        layout.derive("outside_diameter", "D_a", "m*(z + 2)", module * (teeth + 2))
        section = 2 * math.pi * pitch * module * pairs
        width = layout.choose("width", "b", "V_r/(2*pi*D*m*i)", layout.volume / section, "")
        layout.derive("displacement", "V", "2*pi*D*m*b*i", section * width, TEXTBOOK)

    def delivery(self, geometry: GearGeometry) -> Pulses:
        return sampled(gear_delivery, geometry.teeth, PRESSURE_ANGLE)

    def check_shape(self, geometry: GearGeometry, calc: Calculation) -> None:
        calc.check(_WIDTH_RATIOS, geometry.width / geometry.pitch_diameter)
        advice = "Standard teeth would lose contact: take a smaller module, or a special profile."
        calc.check(_MESHING_TEETH, geometry.teeth, advice)

    def details(self, *asked: *Asked[GearOptions, GearGeometry]) -> Details | None:
        request, pump, _, point, calc = asked
        if request.options.construction is None:
            self._show_other_construction(request, pump, point.head or 0.0, calc)
        return super().details(*asked)

    def _show_other_construction(
        self,
        request: Request[GearOptions],
        pump: Pump[GearGeometry],
        head: float,
        calc: Calculation,
    ) -> None:
        """The default changes with the pressure, and the figures with it: say by how much."""
        pressure = request.liquid.density * G * max(head, 0.0)
        own = pump.geometry.construction
        (other,) = set(CONSTRUCTIONS) - {own}
        options = replace(request.options, construction=other)
        values = self.coefficients(options, 1.0, pressure, Calculation()).values
        machine = replace(pump.geometry, **values).machine(pump.shaft_rpm, request.liquid)
        calc.assume(
            "construction-assumed",
            "This is taken to be a {} pump, with {} clearances. That default changes where duty "
            "or relief setting call for over {:pressure}, and the figures jump with it: with "
            "{} these gears give {:flow} and take {:power} at {:pressure}.",
            own,
            "wide" if own == "transfer" else "close",
            _TRANSFER_PRESSURE,
            keyword("construction", other),
            max(machine.flow(pressure), 0.0),
            machine.power(pressure),
            pressure,
        )

    def error_bands(self, pump: Pump[GearGeometry]) -> list[ErrorBand]:
        checked = _CHECKED.items() if pump.geometry.construction == "transfer" else ()
        return [measured("gear", of, "geometry alone").band(key, _CATALOGUE) for key, of in checked]


def _teeth(layout: Layout[GearOptions]) -> int:
    options = layout.options
    module, pitch, outside = options.module, options.pitch_diameter, options.outside_diameter
    if options.teeth or not (module and (pitch or outside or options.width)):
        return layout.choose("teeth", "z", USUAL, _USUAL_TEETH)
    if pitch or outside:
        teeth = round(pitch / module if pitch else (outside or 0) / module - 2)
    else:
        per_tooth = 2 * math.pi * module**2 * (options.width or 0) * layout.values["gear_pairs"]
        teeth = min(max(round(layout.volume / per_tooth), _FEWEST_TEETH), _MOST_TEETH)
    if not _FEWEST_TEETH <= teeth <= _MOST_TEETH:
        why = f"with this diameter it gives {teeth} teeth, not {_FEWEST_TEETH} to {_MOST_TEETH}"
        raise Conflict("module", why, "Check both values.")
    return layout.choose("teeth", "z", phrase("nearest whole number that fits"), teeth, "")


def _module(layout: Layout[GearOptions], teeth: int, pairs: int) -> float:
    options, per_tooth = layout.options, layout.volume / (2 * math.pi * teeth * pairs)
    if options.module or options.pitch_diameter or options.outside_diameter:
        pitch, outside = options.pitch_diameter, options.outside_diameter or 0.0
        module = pitch / teeth if pitch else outside / (teeth + 2)
        return layout.choose("module", "m", phrase("from diameter and teeth"), module, "")
    if options.width:
        exact = math.sqrt(per_tooth / options.width)
        return layout.choose("module", "m", f"sqrt(V_r/(2*pi*z*i*{options.width:.6g}))", exact, "")
    ideal = layout.calc.step(
        "m_0", "Module in the usual proportions", f"(V_r/(2*pi*i*{_WIDTH_RATIO}*z^2))^(1/3)",
        math.cbrt(per_tooth / (_WIDTH_RATIO * teeth)), units.DIMENSION, OURS,
    )  # fmt: skip
    nearest = min(_MODULES_MM, key=lambda module: abs(math.log(module / 1e3 / ideal)))
    return layout.choose("module", "m", phrase("nearest standard module"), nearest / 1e3, "")
