"""Steam, water and heat at an injector's duty point."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.numerics import Array
from pumpwright.core.schema import quantity
from pumpwright.core.units import ABSOLUTE_PRESSURE, SPECIFIC_ENERGY, TEMPERATURE, VELOCITY
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.pumps.family import Request
from pumpwright.pumps.fluid_driven.injector.formulas import SOURCE, Cones
from pumpwright.pumps.fluid_driven.injector.geometry import (
    InjectorGeometry,
    InjectorOptions,
    area_of,
)
from pumpwright.pumps.fluid_driven.injector.steam import CRITICAL_RATIO, boiling_at
from pumpwright.views.blocks import Block, Chart, Column, Series, facts_of

_NEAR_LIMIT = 5.0  # [K] ours
_IF97 = "IAPWS-IF97"


@dataclass(frozen=True)
class Temperatures:
    flow: Array
    delivery_temperature: Array
    max_feed_temperature: Array


@dataclass(frozen=True, kw_only=True)
class InjectorDetails:
    steam_mass_flow: float = quantity(units.MASS_FLOW, "Steam flow")
    water_ratio: float = quantity(units.NUMBER, "Water per kilogram of steam")
    delivery_temperature: float = quantity(TEMPERATURE, "Delivery temperature")
    max_feed_temperature: float = quantity(TEMPERATURE, "Feed at which condensing stops")
    delivery_pressure: float = quantity(ABSOLUTE_PRESSURE, "Highest delivery pressure")
    ideal_delivery_pressure: float = quantity(ABSOLUTE_PRESSURE, "Ideal pressure, never reached")
    driving_power: float = quantity(units.POWER, "Isentropic power of the steam")
    temperatures: Temperatures

    def blocks(self) -> Sequence[Block]:
        t = self.temperatures
        series = [
            Series("Delivery", t.flow, t.delivery_temperature, colour=0),
            Series("Hottest feed that condenses", t.flow, t.max_feed_temperature, "dashed", 1),
        ]
        axes = Column("Flow", units.FLOW), Column("Temperature", TEMPERATURE)
        return [
            facts_of("Steam and heat", self, brief=True),
            Chart("Temperatures", *axes, series, from_zero=False, wide=True),
        ]


def details(
    request: Request[InjectorOptions],
    g: InjectorGeometry,
    curve: PumpCurve,
    point: Point,
    calc: Calculation,
) -> InjectorDetails:
    """At the duty point, or at the curve's nearer end if the duty lies outside it."""
    cones, (least, most) = g.cones(request.liquid), curve.permitted_range
    flow = min(max(point.flow, least), most)
    mixture, hottest = cones.mixture(flow), cones.hottest_feed(flow).temperature
    _record(g, cones, flow, calc)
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
    return InjectorDetails(
        steam_mass_flow=cones.steam_flow,
        water_ratio=mixture.water_ratio,
        delivery_temperature=mixture.water.temperature,
        max_feed_temperature=hottest,
        delivery_pressure=mixture.pressure,
        ideal_delivery_pressure=mixture.ideal_pressure,
        driving_power=cones.steam_flow * cones.steam.drop,
        temperatures=Temperatures(
            flows,
            np.array([cones.mixture(float(q)).water.temperature for q in flows]),
            np.array([cones.hottest_feed(float(q)).temperature for q in flows]),
        ),
    )


def _record(g: InjectorGeometry, cones: Cones, flow: float, calc: Calculation) -> None:
    calc.section("Steam, water and heat")
    steam, mixed, hottest = cones.steam, cones.mixture(flow), cones.hottest_feed(flow)
    flux, heat = units.MASS_FLUX, SPECIFIC_ENERGY
    for symbol, name, formula, value, kind, source in (
        ("G", "Steam per throat area", f"isentropic, down to {CRITICAL_RATIO} of its pressure",
         cones.steam_flow / area_of(g.nozzle_diameter), flux, _IF97),
        ("m_s", "Steam flow", "G*pi*d_n^2/4", cones.steam_flow, units.MASS_FLOW, ""),
        ("h_1", "Enthalpy of the steam", "dry saturated", steam.enthalpy, heat, _IF97),
        ("h_s", "Its isentropic drop", "down to the cone's pressure", steam.drop, heat, _IF97),
        ("c_0", "Steam speed, fully expanded", "sqrt(2*eta_n*h_s)",
         math.sqrt(2 * g.nozzle_efficiency * steam.drop), VELOCITY, SOURCE),
        ("p_e", "Pressure at the nozzle's exit", "at which the steam fills that bore",
         steam.pressure, ABSOLUTE_PRESSURE, _IF97),
        ("c_s", "Steam speed", "momentum and excess pressure at the exit", steam.speed, VELOCITY,
         ""),
        ("P_s", "Isentropic power", "m_s*h_s", cones.steam_flow * steam.drop, units.POWER, ""),
        ("Q_w", "Feed flow", "at the duty point", flow, units.FLOW, ""),
        ("m", "Water per kilogram of steam", "rho*Q_w/m_s", mixed.water_ratio, units.NUMBER, ""),
        ("c_w", "Water speed", "Q_w/A_w", flow / g.water_area, VELOCITY, ""),
        ("c", "Ideal mixture speed", "(c_s + m*c_w)/(1 + m)", mixed.speed, VELOCITY, SOURCE),
        ("h_w", "Enthalpy of the feed", "at its temperature", cones.feed.enthalpy, heat, _IF97),
        ("h_2", "Enthalpy delivered", "(h_1 + m*h_w)/(1 + m)", mixed.water.enthalpy, heat, ""),
        ("T_2", "Delivery temperature", "at that enthalpy", mixed.water.temperature, TEMPERATURE,
         _IF97),
        ("rho_2", "Density delivered", "at that enthalpy", mixed.water.density, units.DENSITY,
         _IF97),
        ("p_i", "Ideal delivery pressure", "p_c + rho_2*c^2/2", mixed.ideal_pressure,
         ABSOLUTE_PRESSURE, SOURCE),
        ("c_t", "Speed in the throat", "4*m_s*(1 + m)/(pi*rho_2*d_t^2)", mixed.throat_speed,
         VELOCITY, ""),
        ("x", "That speed over the best", "c_t/(c*sqrt(r/(1 + K)))",
         mixed.throat_speed / mixed.best_throat_speed, units.NUMBER, OURS),
        ("p_2", "Highest delivery pressure", "p_c + r*(p_i - p_c)*x*(2 - x)", mixed.pressure,
         ABSOLUTE_PRESSURE, OURS),
        ("h_b", "Enthalpy of boiling water", "at the cone's pressure",
         boiling_at(g.cone_pressure).enthalpy, heat, _IF97),
        ("h_max", "Hottest feed's enthalpy", "h_b - (h_1 - h_b)/m", hottest.enthalpy, heat, ""),
        ("T_max", "Feed at which condensing stops", "at that enthalpy", hottest.temperature,
         TEMPERATURE, _IF97),
    ):  # fmt: skip
        calc.step(symbol, name, formula, value, kind, source)
