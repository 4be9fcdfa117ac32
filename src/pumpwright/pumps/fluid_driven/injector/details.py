"""Steam, water and heat at an injector's duty point."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, floats
from pumpwright.core.schema import quantity
from pumpwright.core.units import ABSOLUTE_PRESSURE, SPECIFIC_ENERGY, TEMPERATURE, VELOCITY
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.pumps.family import Details, Pump, Request
from pumpwright.pumps.fluid_driven.formulas import area_of
from pumpwright.pumps.fluid_driven.injector.formulas import SOURCE, Cones
from pumpwright.pumps.fluid_driven.injector.geometry import InjectorGeometry, InjectorOptions
from pumpwright.pumps.fluid_driven.injector.steam import CRITICAL_RATIO, boiling_at

_NEAR_LIMIT = 5.0  # [K] ours


@dataclass(frozen=True)
class Temperatures:
    flow: Array
    delivery_temperature: Array
    max_feed_temperature: Array


@dataclass(frozen=True, kw_only=True)
class InjectorDetails(Details):
    steam_mass_flow: float = quantity(units.MASS_FLOW, "Steam flow")
    water_ratio: float = quantity(units.NUMBER, "Water over steam, by mass")
    delivery_temperature: float = quantity(TEMPERATURE, "Delivery temperature")
    max_feed_temperature: float = quantity(TEMPERATURE, "Feed at which condensing stops")
    delivery_pressure: float = quantity(ABSOLUTE_PRESSURE, "Highest delivery pressure")
    ideal_delivery_pressure: float = quantity(ABSOLUTE_PRESSURE, "Ideal pressure, never reached")
    driving_power: float = quantity(units.POWER, "Isentropic power of the steam")
    temperatures: Temperatures


def details(
    request: Request[InjectorOptions],
    pump: Pump[InjectorGeometry],
    curve: PumpCurve,
    point: Point,
    calc: Calculation,
) -> InjectorDetails:
    """At the duty point, or at the curve's nearer end if the duty lies outside it."""
    cones, (least, most) = pump.geometry.cones(request.liquid), curve.permitted_range
    flow = min(max(point.flow, least), most)
    mixture, hottest = cones.mixture(flow), cones.hottest_feed(flow).temperature
    _record(pump.geometry, cones, flow, calc)
    if point.flow < least * (1 - 1e-9):
        calc.warn(
            "not-condensing",
            "The injector breaks off and delivers nothing: its steam needs {:flow} to condense, "
            "at up to {:head}. The steam and heat shown hold there.",
            least,
            float(curve.head[0]),
        )
    elif hottest - cones.feed.temperature < _NEAR_LIMIT:
        calc.warn(
            "near-condensing-limit",
            "At this flow the injector breaks off once the feed is warmer than {:temperature}.",
            hottest,
        )
    flows = np.linspace(least, most, 21)
    delivered, feeds = cones.mixture(flows).water, cones.hottest_feed(flows)
    return InjectorDetails(
        steam_mass_flow=cones.steam_flow,
        water_ratio=mixture.water_ratio,
        delivery_temperature=mixture.water.temperature,
        max_feed_temperature=hottest,
        delivery_pressure=mixture.pressure,
        ideal_delivery_pressure=mixture.ideal_pressure,
        driving_power=cones.steam_power,
        temperatures=Temperatures(flows, floats(delivered.temperature), floats(feeds.temperature)),
    )


def _record(g: InjectorGeometry, cones: Cones, flow: float, calc: Calculation) -> None:
    calc.section("Steam, water and heat")
    steam, mixed, hottest = cones.steam, cones.mixture(flow), cones.hottest_feed(flow)
    heat, pressure, step = SPECIFIC_ENERGY, ABSOLUTE_PRESSURE, calc.step
    table = partial(calc.step, source="IAPWS-IF97")
    at_cone, by_enthalpy = phrase("at the cone's pressure"), phrase("at that enthalpy")
    choked = phrase("isentropic, down to {} of its pressure", CRITICAL_RATIO)
    flux = cones.steam_flow / area_of(g.nozzle_diameter)
    table("G", "Steam per throat area", choked, flux, units.MASS_FLUX)
    step("m_s", "Steam flow", "G*pi*d_n^2/4", cones.steam_flow, units.MASS_FLOW)
    table("h_1", "Enthalpy of the steam", phrase("dry saturated"), steam.enthalpy, heat)
    table("h_s", "Its isentropic drop", phrase("down to the cone's pressure"), steam.drop, heat)
    expanded = math.sqrt(2 * g.nozzle_efficiency * steam.drop)
    step("c_0", "Steam speed, fully expanded", "sqrt(2*eta_n*h_s)", expanded, VELOCITY, SOURCE)
    filled = phrase("at which the steam fills that bore")
    table("p_e", "Pressure at the nozzle's exit", filled, steam.pressure, pressure)
    thrust = phrase("momentum and excess pressure at the exit")
    step("c_s", "Steam speed", thrust, steam.speed, VELOCITY)
    step("P_s", "Isentropic power", "m_s*h_s", cones.steam_power, units.POWER)
    step("Q_w", "Feed flow", phrase("at the duty point"), flow, units.FLOW)
    step("m", "Water over steam, by mass", "rho*Q_w/m_s", mixed.water_ratio)
    step("c_w", "Water speed", "Q_w/A_w", flow / g.water_area, VELOCITY)
    step("c", "Ideal mixture speed", "(c_s + m*c_w)/(1 + m)", mixed.speed, VELOCITY, SOURCE)
    table("h_w", "Enthalpy of the feed", phrase("at its temperature"), cones.feed.enthalpy, heat)
    step("h_2", "Enthalpy delivered", "(h_1 + m*h_w)/(1 + m)", mixed.water.enthalpy, heat)
    table("T_2", "Delivery temperature", by_enthalpy, mixed.water.temperature, TEMPERATURE)
    table("rho_2", "Density delivered", by_enthalpy, mixed.water.density, units.DENSITY)
    ideal, throat = mixed.ideal_pressure, mixed.throat_speed
    step("p_i", "Ideal delivery pressure", "p_c + rho_2*c^2/2", ideal, pressure, SOURCE)
    step("c_t", "Speed in the throat", "4*m_s*(1 + m)/(pi*rho_2*d_t^2)", throat, VELOCITY)
    share, real = throat / mixed.best_throat_speed, "p_c + r*(p_i - p_c)*x*(2 - x)"
    step("x", "That speed over the best", "c_t/(c*sqrt(r/(1 + K)))", share, source=OURS)
    step("p_2", "Highest delivery pressure", real, mixed.pressure, pressure, OURS)
    table("h_b", "Enthalpy of boiling water", at_cone, boiling_at(g.cone_pressure).enthalpy, heat)
    step("h_max", "Hottest feed's enthalpy", "h_b - (h_1 - h_b)/m", hottest.enthalpy, heat)
    table("T_max", "Feed at which condensing stops", by_enthalpy, hottest.temperature, TEMPERATURE)
