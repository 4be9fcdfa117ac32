"""The highest head against feed flow at one steam pressure, as the water valve is opened."""

import math

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import G, find_root
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.fluid_driven.family import with_drop, working_flows
from pumpwright.pumps.fluid_driven.injector.formulas import Cones
from pumpwright.pumps.fluid_driven.injector.geometry import InjectorGeometry

_STEAM = Range("Steam pressure", 2e5, 18e5, OURS, units.ABSOLUTE_PRESSURE)
_THROAT = Range("Delivery throat bore", 1e-3, 0.025, OURS, units.DIMENSION)
_COMBINING = Range("The combining cone's included angle", 5, 20, OURS, units.ANGLE)
_DELIVERY = Range("The delivery cone's included angle", 4, 10, OURS, units.ANGLE)
_EXPANSION = Range("The pressure at the nozzle's exit over the cone's", 0.5, 3, OURS)
_WIDENING = Range("Delivery cone outlet over throat bore", 2, math.inf, OURS)


def curve_of(g: InjectorGeometry, liquid: Liquid, calc: Calculation) -> PumpCurve:
    cones = g.cones(liquid)
    least, most = cones.least_flow, cones.greatest_flow
    _check_works(cones, liquid)
    run_out = find_root(cones.head, least, most)
    flow = working_flows(least, run_out or most)
    head = np.maximum([cones.head(float(one)) for one in flow], 0.0)
    if run_out is None:
        flow, head = with_drop(flow, head)
    _check_ranges(g, calc)
    calc.check(
        _EXPANSION,
        cones.steam.pressure / g.cone_pressure,
        "nozzle_exit_diameter does not suit this steam pressure.",
    )
    weight = liquid.density * G
    over_vapour = (g.cone_pressure - (liquid.vapour_pressure or 0.0)) / weight
    efficiency = weight * flow * head / (cones.steam_flow * cones.steam.drop)
    # Level below the least flow: against any higher head it breaks off, and nothing flows.
    return PumpCurve(
        flow=np.append(0.0, flow),
        head=np.append(head[0], head),
        efficiency=np.append(np.nan, efficiency),
        npsh_required=np.append(np.nan, over_vapour + (flow / g.water_area) ** 2 / (2 * G)),
        liquid=liquid,
        principle="fluid-driven",
        min_flow=least,
        driving_flow=cones.steam_flow / liquid.density,
    )


def _check_works(cones: Cones, liquid: Liquid) -> None:
    if cones.least_flow >= cones.greatest_flow * (1 - 1e-6):
        hottest = cones.hottest_feed(cones.greatest_flow)
        cool = phrase("Cool the feed to below {:temperature}, or use", hottest.temperature)
        raise InputError(
            "steam_pressure",
            phrase(
                "the {:flow} of {} that this injector draws cannot condense its {:mass_flow} of "
                "steam",
                cones.greatest_flow,
                liquid,
                cones.steam_flow,
            ),
            phrase(
                "{} less steam or a wider water ring.",
                cool if hottest.enthalpy > 20000.0 else "Use",
            ),
        )
    if cones.head(cones.least_flow) <= 1e-6:
        raise InputError(
            "throat_diameter",
            "with this steam nozzle it gives no head at any flow that condenses the steam",
            "Make it about two thirds of nozzle_diameter.",
        )


def _check_ranges(g: InjectorGeometry, calc: Calculation) -> None:
    calc.check(_STEAM, g.steam_pressure)
    calc.check(_THROAT, g.throat_diameter)
    advice = "The losses are greater than the curve takes them to be."
    calc.check(_WIDENING, g.diffuser_diameter / g.throat_diameter, advice)
    for valid, bore, length in (
        (_COMBINING, g.cone_diameter, g.cone_length),
        (_DELIVERY, g.diffuser_diameter, g.diffuser_length),
    ):
        half = math.atan((bore - g.throat_diameter) / (2 * length))
        calc.check(valid, 2 * math.degrees(half), advice)
