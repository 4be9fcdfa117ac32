"""Lift against flow at one air flow. The riser is fixed, so a higher lift means a lower level."""

import math

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import Infeasible
from pumpwright.core.message import phrase
from pumpwright.core.numerics import ATMOSPHERE, G
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import ROOM_TEMPERATURE, Liquid
from pumpwright.pumps.accuracy import measured
from pumpwright.pumps.family import Pump
from pumpwright.pumps.fluid_driven.airlift import formulas
from pumpwright.pumps.fluid_driven.airlift.geometry import AirliftGeometry

_SLUG_FLOW = f"slug flow; {OURS}"
_BORE = Range("Riser bore", 0.01, 0.11, _SLUG_FLOW, units.DIMENSION)
_SLENDERNESS = Range("Riser length over bore", 30, math.inf, _SLUG_FLOW)
_AIR_SPEED = Range("Air speed at the outlet", 0, 11, "the measurements", units.VELOCITY)
_VAPOUR = Range("Vapour pressure", 0, 0.1 * ATMOSPHERE, OURS, units.VAPOUR_PRESSURE)
TESTED_BORES, _TESTED_LENGTH = (0.012, 0.0283), 7.5  # [m] as measured; the length is the greatest
_SHORT = 150  # bores; the measured risers had 42, and 168 or more
_BLOWN_DRY = 100.0  # [m/s] ours: far into annular flow


def predict(pump: Pump[AirliftGeometry], liquid: Liquid, calc: Calculation) -> PumpCurve:
    g, riser = pump.geometry, pump.geometry.riser(liquid)
    calc.section("Air")
    kelvin = liquid.temperature or ROOM_TEMPERATURE
    calc.step("T", "Air temperature", phrase("that of the liquid"), kelvin, units.TEMPERATURE)
    calc.step(
        "p_a", "Outlet pressure", phrase("standard atmosphere"), ATMOSPHERE, units.ABSOLUTE_PRESSURE
    )
    formula, density = f"p_a/({formulas.GAS_CONSTANT}*T)", formulas.air_density(liquid)
    calc.step("rho_a", "Air density at the outlet", formula, density, units.DENSITY)
    calc.step("A", "Riser section", "pi*D^2/4", riser.area, units.SECTION)
    air = riser.air_speed(g.air_mass_flow)
    calc.step("j_a", "Air speed at the outlet", "m_a/(rho_a*A)", air, units.VELOCITY)
    run_out = riser.liquid_speed_at(0.0, min(air, _BLOWN_DRY))
    if air > _BLOWN_DRY or not run_out > 0:
        why = phrase("at {:velocity} in this riser, the air lifts nothing", air)
        usual = phrase("airlifts work at about {:velocity.2} to {:velocity.2}", 0.5, 10.0)
        raise Infeasible("air_mass_flow", why, phrase("Check its unit and the bore: {}.", usual))
    # Closer points at the ends, where the curve and its efficiency bend most.
    speed = run_out * (1 - np.cos(np.linspace(0, 0.85 * math.pi, 37)))
    speed *= run_out / speed[-1]
    flow, head = speed * riser.area, np.maximum(riser.lift(speed, air), 0.0)
    head[-1] = 0.0
    _check_ranges(g, air, liquid, calc)
    power = formulas.isothermal_power(g.air_mass_flow, g.riser_length - head, liquid)
    return PumpCurve(
        flow=flow,
        head=head,
        efficiency=liquid.density * G * flow * head / power,
        liquid=liquid,
        principle="fluid-driven",
        driving_flow=0.0,  # its air parts from the liquid at the top of the riser
    )


def _check_ranges(g: AirliftGeometry, air: float, liquid: Liquid, calc: Calculation) -> None:
    calc.check(_BORE, g.riser_bore, "The flow in it takes another pattern.")
    calc.check(_SLENDERNESS, g.riser_length / g.riser_bore, "Slugs have no room to form.")
    calc.check(_AIR_SPEED, air, "The flow turns annular.")
    calc.check(_VAPOUR, liquid.vapour_pressure or 0.0, "Vapour in the bubbles is left out.")
    if g.riser_length < _SHORT * g.riser_bore and g.entry_loss == formulas.ENTRY_LOSS:
        too_high = measured("airlift", "flow", "19 mm, left out; air at one").bias  # as it stands
        calc.assume(
            "entry-loss-assumed",
            "The foot is taken to be a bare pipe end. In so short a riser its loss counts: the "
            "one measured gave about {:fraction.2} less than predicted. Give {key:entry_loss} for "
            "a strainer, footpiece or supply pipe.",
            too_high / (1 + too_high),
        )
    if g.riser_bore > TESTED_BORES[1] or g.riser_length > _TESTED_LENGTH or liquid.name != "water":
        calc.doubt(
            "beyond-measurements",
            "The error was measured with water in smooth risers of up to {:dimension} and "
            "{:length}, and may be greater here. Leave the compressor a reserve.",
            TESTED_BORES[1],
            _TESTED_LENGTH,
        )
