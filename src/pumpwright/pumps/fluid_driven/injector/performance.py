"""The highest head against feed flow at one steam pressure, as the water valve is opened."""

import math

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import Infeasible
from pumpwright.core.message import Words, capitalised, phrase
from pumpwright.core.numerics import G
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.family import Pump
from pumpwright.pumps.fluid_driven.formulas import cone_angle, over_vapour
from pumpwright.pumps.fluid_driven.injector.formulas import Cones
from pumpwright.pumps.fluid_driven.injector.geometry import InjectorGeometry
from pumpwright.pumps.fluid_driven.performance import MORE_LOSS, head_line

_STEAM = Range("Steam pressure", 2e5, 18e5, OURS, units.ABSOLUTE_PRESSURE)
_THROAT = Range("Delivery throat bore", 1e-3, 0.025, OURS, units.DIMENSION)
_COMBINING = Range("The combining cone's included angle", 5, 20, OURS, units.ANGLE)
_DELIVERY = Range("The delivery cone's included angle", 4, 10, OURS, units.ANGLE)
_EXPANSION = Range("The pressure at the nozzle's exit over the cone's", 0.5, 3, OURS)
_WIDENING = Range("Delivery cone outlet over throat bore", 2, math.inf, OURS)


def predict(pump: Pump[InjectorGeometry], liquid: Liquid, calc: Calculation) -> PumpCurve:
    g, cones = pump.geometry, pump.geometry.cones(liquid)
    _check_works(cones, liquid)
    flow, head, _ = head_line(cones.head, cones.least_flow, cones.greatest_flow)
    _check_ranges(g, cones, calc)
    efficiency = liquid.density * G * flow * head / cones.steam_power
    npsh = over_vapour(g.cone_pressure, liquid) + (flow / g.water_area) ** 2 / (2 * G)
    # Level below the least flow: against any higher head it breaks off, and nothing flows.
    return PumpCurve(
        flow=np.append(0.0, flow),
        head=np.append(head[0], head),
        efficiency=np.append(np.nan, efficiency),
        npsh_required=np.append(np.nan, npsh),
        liquid=liquid,
        principle="fluid-driven",
        min_flow=cones.least_flow,
        driving_flow=cones.steam_flow / liquid.density,
    )


def _check_works(cones: Cones, liquid: Liquid) -> None:
    if cones.least_flow >= cones.greatest_flow * (1 - 1e-6):
        why = phrase(
            "the {:flow} of {} that this injector draws cannot condense its {:mass_flow} of steam",
            cones.greatest_flow, liquid, cones.steam_flow,
        )  # fmt: skip
        cure = cooling(cones, cones.greatest_flow, "use less steam or a wider water ring.")
        raise Infeasible("steam_pressure", why, cure)
    if cones.head(cones.least_flow) <= 1e-6:
        why = phrase("with this steam nozzle it gives no head at any flow that condenses the steam")
        cure = phrase("Make it about two thirds of {key:nozzle_diameter}.")
        raise Infeasible("throat_diameter", why, cure)


def cooling(cones: Cones, flow: float, or_else: Words) -> Words:
    """The advice to cool the feed, unless it would have to be nearly frozen, and another."""
    hottest = cones.hottest_feed(flow)
    advice = phrase("Cool the feed to below {:temperature}, or {}", hottest.temperature, or_else)
    return advice if hottest.enthalpy > 2e4 else capitalised(or_else)


def _check_ranges(g: InjectorGeometry, cones: Cones, calc: Calculation) -> None:
    calc.check(_STEAM, g.steam_pressure)
    calc.check(_THROAT, g.throat_diameter)
    calc.check(_WIDENING, g.diffuser_diameter / g.throat_diameter, MORE_LOSS)
    for valid, bore, length in (
        (_COMBINING, g.cone_diameter, g.cone_length),
        (_DELIVERY, g.diffuser_diameter, g.diffuser_length),
    ):
        calc.check(valid, cone_angle(bore - g.throat_diameter, length), MORE_LOSS)
    advice = phrase("{key:nozzle_exit_diameter} does not suit this steam pressure.")
    calc.check(_EXPANSION, cones.steam.pressure / g.cone_pressure, advice)
