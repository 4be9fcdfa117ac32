"""The driving stream at the duty point, and the pump in ratios."""

from dataclasses import dataclass

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, G
from pumpwright.core.schema import quantity
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.family import Details, Pump, Request
from pumpwright.pumps.fluid_driven.jet.formulas import CAVITATION_SOURCE, SOURCE, Mixer
from pumpwright.pumps.fluid_driven.jet.geometry import (
    GREATEST_RATIO,
    LEAST_RATIO,
    JetGeometry,
    JetOptions,
)
from pumpwright.pumps.fluid_driven.jet.performance import cavitation_flow


@dataclass(frozen=True)
class Ratios:
    """The characteristic of this area ratio, were there no cavitation."""

    flow_ratio: Array
    head_ratio: Array
    efficiency: Array


@dataclass(frozen=True, kw_only=True)
class JetDetails(Details):
    driving_flow: float = quantity(units.FLOW, "Driving flow")
    outlet_flow: float = quantity(units.FLOW, "Flow at the outlet, both streams")
    driving_power: float = quantity(units.POWER, "Power given up by the driving flow")
    flow_ratio: float = quantity(units.NUMBER, "Flow ratio M")
    head_ratio: float = quantity(units.NUMBER, "Head ratio N")
    best_area_ratio: float = quantity(units.NUMBER, "Best area ratio for this M")
    cavitation_flow: float = quantity(units.FLOW, "Cavitation limit")
    cavitation_flow_ratio: float = quantity(units.NUMBER, "M at the cavitation limit")
    ratios: Ratios


def _best_area_ratio(mixer: Mixer, flow_ratio: float) -> float:
    """The one that gives the highest head ratio at `flow_ratio`."""
    ratios = np.geomspace(LEAST_RATIO, GREATEST_RATIO, 1000)
    mixers = mixer._replace(area_ratio=ratios)
    drawn = np.minimum(flow_ratio * ratios / (1 - ratios), mixers.run_out())
    return float(ratios[np.argmax(mixers.head_ratio(1.0, drawn))])


def details(
    request: Request[JetOptions],
    pump: Pump[JetGeometry],
    curve: PumpCurve,
    point: Point,
    calc: Calculation,
) -> JetDetails:
    """At the duty point, or at the curve's end if the duty lies beyond it."""
    g, liquid = pump.geometry, request.liquid
    mixer, driving, weight = g.mixer, g.driving_head(liquid), liquid.density * G
    calc.section("Driving stream")
    flow = min(point.flow, float(curve.flow[-1]))
    calc.step("Q_s", "Pumped flow", phrase("at the duty point"), flow, units.FLOW)
    jet = _record_balance(g, flow, liquid, calc)
    head = calc.step("H_s", "Head", phrase("from the curve"), point.head or 0.0, units.HEAD)
    supply = calc.step("Q_n", "Driving flow", "pi*d_n^2/4*v_n", g.nozzle_area * jet, units.FLOW)
    flow_ratio = calc.step("M", "Flow ratio", "Q_s/Q_n", flow / supply)
    head_ratio = calc.step("N", "Head ratio", "H_s/(H_n - H_s)", head / (driving - head))
    power = calc.step(
        "P_n", "Power given up by the driving flow", "rho*g*Q_n*(H_n - H_s)",
        weight * supply * (driving - head), units.POWER,
    )  # fmt: skip
    vapour = liquid.vapour_pressure or 0.0
    calc.step("p_v", "Vapour pressure", liquid.described, vapour, units.VAPOUR_PRESSURE)
    limit = calc.step(
        "Q_L", "Cavitation limit", "A_s*sqrt(2*(p_s - p_v)/(sigma*rho))",
        cavitation_flow(g, liquid), units.FLOW, CAVITATION_SOURCE,
    )  # fmt: skip
    if flow >= limit * (1 - 1e-9):
        calc.warn(
            "cavitating",
            "The throat cavitates here: less back pressure draws no more flow, and the pump "
            "erodes. Lower the driving pressure, or raise the suction pressure.",
        )
    calc.assume(
        "driving-flow-left-out",
        "Flow is the pumped flow alone. The discharge pipe also carries the driving flow, "
        "{:flow}: count that in its losses, as operate does.",
        supply,
    )
    at_limit = limit / g.suction_area
    drawn = mixer.run_out() * np.linspace(0, 1, 41)
    return JetDetails(
        driving_flow=supply,
        outlet_flow=supply + flow,
        driving_power=power,
        flow_ratio=flow_ratio,
        head_ratio=head_ratio,
        best_area_ratio=_best_area_ratio(mixer, flow_ratio),
        cavitation_flow=limit,
        cavitation_flow_ratio=mixer.flow_ratio(mixer.jet_at(driving, at_limit), at_limit),
        ratios=Ratios(
            mixer.flow_ratio(1.0, drawn), mixer.head_ratio(1.0, drawn), mixer.efficiency(1.0, drawn)
        ),
    )


def _record_balance(g: JetGeometry, flow: float, liquid: Liquid, calc: Calculation) -> float:
    """Returns the jet's speed."""
    mixer, speed, drawn = g.mixer, units.VELOCITY, flow / g.suction_area
    driving = calc.step(
        "H_n", "Driving head", "(p_n - p_s)/(rho*g)", g.driving_head(liquid), units.HEAD
    )
    calc.step("A_s", "Ring around the jet", "pi*(d_t^2 - d_n^2)/4", g.suction_area, units.SECTION)
    calc.step("v_s", "Speed in the ring", "Q_s/A_s", drawn, speed)
    jet = mixer.jet_at(driving, drawn)
    head = "2*g*H_n" if mixer.drawn_back else "(2*g*H_n + (1 + K_s)*v_s^2)"
    calc.step("v_n", "Jet speed", f"sqrt({head}/(1 + K_n))", jet, speed, SOURCE)
    mixed = g.area_ratio * jet + (1 - g.area_ratio) * drawn
    calc.step("v_t", "Speed in the throat", "R*v_n + (1 - R)*v_s", mixed, speed)
    calc.step("K", "Loss after mixing", "K_td + (d_t/d_d)^4", mixer.throat_loss)
    calc.step(
        "H_m", "Head by the momentum balance",
        "(2*R*v_n^2 + (1 - 2*R - K_s)*v_s^2 - (1 + K)*v_t^2)/(2*g)",
        mixer.head(jet, drawn), units.HEAD, SOURCE,
    )  # fmt: skip
    return jet
