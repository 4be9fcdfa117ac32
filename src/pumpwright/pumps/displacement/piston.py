"""Crank-driven piston and plunger pumps."""

import math
from dataclasses import replace

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.schema import choice, count
from pumpwright.pumps.displacement.crank import CrankOptions, acceleration_factor, lay_out_crank
from pumpwright.pumps.displacement.family import Displacement
from pumpwright.pumps.displacement.formulas import cylinders_delivery, sampled
from pumpwright.pumps.displacement.geometry import PistonGeometry, type_options
from pumpwright.pumps.displacement.layout import Layout
from pumpwright.pumps.displacement.mechanism import Needs, Pulses
from pumpwright.pumps.displacement.ratings import LOSSES, TEXTBOOK, Rating, limits
from pumpwright.pumps.geometry import dimension

_STROKE_RATIO = 1.3
_ROD_SHARE = 0.25  # of the bore, in a double-acting pump
_STROKE_RATIOS = Range("Stroke over bore", 0.3, 6, OURS)
_PRESSURES = {"single-acting": 70e6, "double-acting": 10e6, "differential": 10e6, "lift": 1e6}


@type_options
class PistonOptions(CrankOptions):
    """Bore and stroke give the displacement."""

    bore: float | None = dimension("Bore")
    stroke: float | None = dimension("Stroke")
    cylinders: int | None = count("Cylinders", None, high=24)
    action: str | None = choice("Action", tuple(_PRESSURES), None)
    rod_diameter: float | None = dimension("Piston rod diameter", low=0)


class Piston(Displacement[PistonOptions, PistonGeometry]):
    title = "Piston pump"
    options = PistonOptions
    geometry = PistonGeometry

    def needs(self, options: PistonOptions) -> Needs:
        return ("bore",), ("stroke",)

    def variant(self, options: PistonOptions, pressure: float, *, sizing: bool) -> PistonOptions:
        action = options.action or "single-acting"
        usual = {"single-acting": 3, "double-acting": 2}.get(action, 1) if sizing else 1
        return replace(options, action=action, cylinders=options.cylinders or usual)

    def rating(self, variant: PistonOptions | PistonGeometry) -> Rating:
        lifts = variant.action == "lift"
        chambers = (variant.cylinders or 1) * (2 if variant.action == "double-acting" else 1)
        return Rating(
            LOSSES["lift piston" if lifts else "piston"],
            limits(_PRESSURES[variant.action or ""], 0.1),
            usual_pressure=2e5 if lifts else 10e5,
            usual_rpm=63 if lifts else 500 if chambers > 2 else 250,
            top_rpm=120 if lifts else 1800,
            pace=0.42 * math.cbrt(chambers),
            least_npsh=1.0 if lifts else 2.0,
        )

    def lay_out(self, layout: Layout[PistonOptions]) -> None:
        options = layout.options
        layout.values["action"] = options.action
        cylinders = layout.choose("cylinders", "z", "", 1)
        stroke = layout.given("stroke", "L")
        if options.action == "double-acting":
            area, formula = _double_acting(layout, cylinders), "pi*(2*D^2 - d^2)/4"
        else:
            bore = layout.bore(cylinders, stroke, _STROKE_RATIO)
            area, formula = math.pi * bore**2 / 4, "pi*D^2/4"
            if options.action == "differential":
                _rod(layout, bore, "D/sqrt(2)", bore / math.sqrt(2))
        layout.calc.step("A", "Working area of one piston", formula, area, units.SECTION, TEXTBOOK)
        lay_out_crank(layout, area, cylinders, stroke, TEXTBOOK)

    def delivery(self, geometry: PistonGeometry) -> Pulses:
        rod = ((geometry.rod_diameter or 0.0) / geometry.bore) ** 2
        both_ways = {"double-acting": (1.0, 1 - rod), "differential": (rod, 1 - rod)}
        areas, cylinders = both_ways.get(geometry.action, (1.0, 0.0)), geometry.cylinders
        # Opposed cranks would deliver in step, so a double-acting duplex has them at 90 degrees.
        spread = math.pi if areas[1] and cylinders % 2 == 0 else 2 * math.pi
        return sampled(cylinders_delivery, cylinders, geometry.rod_ratio, areas, spread)

    def acceleration_factor(self, variant: PistonOptions | PistonGeometry) -> float | None:
        cylinders = variant.cylinders or 1
        if variant.action == "differential" and cylinders % 2 == 0:
            cylinders = 1  # their cranks fill half a turn, so all draw on one side of it
        return acceleration_factor(
            cylinders, variant.action == "double-acting", variant.liquid_factor
        )

    def check_shape(self, geometry: PistonGeometry, calc: Calculation) -> None:
        calc.check(_STROKE_RATIOS, geometry.stroke / geometry.bore)


def _double_acting(layout: Layout[PistonOptions], cylinders: int) -> float:
    """The area [m2] of both faces."""
    stroke, rod, faces = layout.options.stroke, layout.options.rod_diameter, 2 - _ROD_SHARE**2
    if not stroke:
        bore = layout.bore(cylinders, None, faces * _STROKE_RATIO)
    else:
        square = 4 * layout.volume / (math.pi * cylinders * stroke)
        if rod is None:
            formula, square = f"sqrt(4*V_r/(pi*z*L*{faces}))", square / faces
        else:
            formula, square = f"sqrt(2*V_r/(pi*z*L) + {rod**2 / 2:.6g})", (square + rod**2) / 2
        bore = layout.choose("bore", "D", formula, math.sqrt(square), "")
    rod = _rod(layout, bore, f"{_ROD_SHARE}*D", _ROD_SHARE * bore)
    return math.pi * (2 * bore**2 - rod**2) / 4


def _rod(layout: Layout[PistonOptions], bore: float, formula: str, usual: float) -> float:
    return layout.inside("rod_diameter", layout.choose("rod_diameter", "d", formula, usual), bore)
