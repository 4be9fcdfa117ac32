"""The least efficiency that the law allows a clean-water pump."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import G
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.rotodynamic.centrifugal.geometry import WELL_IMPELLER, Geometry
from pumpwright.pumps.rotodynamic.centrifugal.stage import WATER, Machine, Stage, rate

REGULATION = "Regulation (EU) No 547/2012"
# C for a minimum efficiency index of 0.40, by type and nominal speed.
CONSTANTS = {
    ("ESOB", 1450): 128.07, ("ESOB", 2900): 130.27, ("ESCC", 1450): 128.46, ("ESCC", 2900): 130.77,
    ("ESCCi", 1450): 132.30, ("ESCCi", 2900): 133.69, ("MS-V", 2900): 133.95, ("MSS", 2900): 128.79,
}  # fmt: skip
LOADS = ((0.75, 0.947), (1.0, 1.0), (1.1, 0.985))  # flow and least efficiency, over the best
_END_SUCTION_HEAD = {1450: 90.0, 2900: 140.0}
_FACTOR_DOUBT = 0.02  # ours: how far the unconfirmed factors in `LOADS` might be off
_TESTED_STAGES = {"MS-V": 3, "MSS": 9}  # annex III
_HOTTEST, _HOTTEST_IN_A_WELL = 393.15, 363.15  # articles 1(2) and 2(9)
Version = Callable[[Machine], Geometry]  # the pump as it is built with another number of stages


@dataclass(frozen=True)
class Load:
    flow_ratio: float
    efficiency: float
    least_efficiency: float


@dataclass(frozen=True)
class EuCheck:
    """The predicted against the legal efficiency; `passes` is None outside the law's scope."""

    pump_type: str
    passes: bool | None
    outside_scope: str | None = None
    loads: tuple[Load, ...] = ()
    tested_stages: int | None = None


def least_efficiency(flow: float, nq: float, constant: float) -> float:
    """At the best point, for its `flow` [m3/s] (annex III)."""
    x, y = math.log(nq), math.log(3600 * flow)
    return (88.59 * x + 13.46 * y - 11.48 * x**2 - 0.85 * y**2 - 0.38 * x * y - constant) / 100


def _loads(stage: Stage, ratio: float, constant: float) -> tuple[Load, ...]:
    """`ratio` is the nominal speed over the stage's."""
    least = least_efficiency(stage.best.flow * ratio, stage.best.nq, constant)
    useful = WATER.density * G * stage.best.flow
    return tuple(
        Load(q, useful * q * stage.head(q) / stage.power(q), share * least) for q, share in LOADS
    )


def _worst(loads: tuple[Load, ...]) -> Load:
    return min(loads, key=lambda load: load.efficiency - load.least_efficiency)


def _is_met(loads: tuple[Load, ...]) -> bool:
    return all(load.efficiency >= load.least_efficiency for load in loads)


def eu_check(
    g: Geometry,
    machine: Machine,
    version: Version,
    liquid: Liquid,
    chosen: str | None,
    calc: Calculation,
) -> EuCheck:
    """A pump on a motor of two or four poles is taken to the nominal speed by similarity."""
    kind = chosen or ("MS-V" if machine.stages > 1 else "ESOB")
    nominal = next((n for n in (1450, 2900) if 0.9 <= machine.speed_rpm / n <= 1.25), 0)
    stage = rate(g, machine)
    if reason := _outside_scope(stage, machine, g.impeller_diameter, liquid, kind, nominal):
        if chosen:
            calc.note("eu-out-of-scope", "{} does not apply: {}.", REGULATION, reason)
        return EuCheck(kind, None, reason)
    calc.section(f"Least efficiency by {REGULATION}, type {kind}")
    ratio, constant = nominal / machine.speed_rpm, CONSTANTS[kind, nominal]
    tested, built = machine._replace(stages=_TESTED_STAGES.get(kind, 1)), g
    if tested.stages > 1:
        calc.step(
            "i",
            "Stages of the version tested",
            phrase("annex III"),
            tested.stages,
            source=REGULATION,
        )
    if tested.stages != machine.stages:
        built = version(tested)
        stage = rate(built, tested)
    best, loads = stage.best, _loads(stage, ratio, constant)
    flow = best.flow * ratio
    calc.step("x", "Logarithm of the specific speed", "ln(n_q)", math.log(best.nq))
    calc.step("y", "Logarithm of the flow", f"ln(3600*Q_b*{nominal}/n)", math.log(3600 * flow))
    least = calc.step(
        "eta_min", "Least best efficiency, index 0.40",
        f"(88.59*x + 13.46*y - 11.48*x^2 - 0.85*y^2 - 0.38*x*y - {constant})/100",
        least_efficiency(flow, best.nq, constant), units.FRACTION, REGULATION,
    )  # fmt: skip
    worst, passes = _worst(loads), _is_met(loads)
    if not passes:
        stages = f", tested with {tested.stages} stages" if tested.stages > 1 else ""
        calc.warn(
            "below-eu-minimum",
            "The predicted {:fraction} at {:.0%} of the best flow is under the {:fraction} that "
            "{} asks of a clean-water pump of type {}{}. Only a test decides.",
            worst.efficiency,
            worst.flow_ratio,
            worst.least_efficiency,
            REGULATION,
            kind,
            stages,
        )
    if built != g and _is_met(_loads(rate(g, tested), ratio, constant)) != passes:
        shaft, own = (say(one.shaft_diameter, units.DIMENSION) for one in (built, g))
        calc.assume(
            "eu-version-assumed",
            "The EU check is that of a {}-stage version with a {} shaft, and the hub and eye to "
            "suit. With this pump's {} shaft and its impellers, that version would {}.",
            tested.stages,
            shaft,
            own,
            "fall short" if passes else "pass",
        )
    part, at_best, over = (load.efficiency - load.least_efficiency for load in loads)
    if at_best >= 0 and abs(min(part, over)) < _FACTOR_DOUBT * least:
        calc.doubt(
            "eu-factors-unconfirmed",
            "The EU check's verdict hangs on its factors at part load and overload, 0.947 and "
            "0.985, which are confirmed for the like US rule only.",
        )
    return EuCheck(kind, passes, None, loads, tested.stages)


def _outside_scope(
    stage: Stage, machine: Machine, diameter: float, liquid: Liquid, kind: str, nominal: int
) -> str | None:
    if liquid.name.lower() != "water" or (liquid.temperature or 0) > _HOTTEST:
        return "it covers clean water up to 120 °C only"
    if kind == "MSS" and (liquid.temperature or 0) > _HOTTEST_IN_A_WELL + 1e-9:
        return "it covers submersible pumps up to 90 °C only"
    if kind.startswith("MS") != (machine.stages > 1) or machine.eyes > 1:
        return f"type {kind} has another number of stages or eyes"
    if (kind, nominal) not in CONSTANTS:
        return f"it sets no limit for type {kind} at this speed"
    ratio, best = nominal / machine.speed_rpm, stage.best
    flow, head = 3600 * best.flow * ratio, machine.stages * best.head * ratio**2
    if kind == "MSS":
        within, scope = diameter <= WELL_IMPELLER, "pumps for 4 in and 6 in wells"
    elif kind == "MS-V":
        within = flow <= 100 and WATER.density * G * head <= 25e5
        scope = "multistage pumps up to 100 m³/h and 25 bar"
    else:
        highest = _END_SUCTION_HEAD[nominal]
        power = stage.power(1.0) * ratio**3
        within = 6 <= best.nq <= 80 and flow >= 6 and head <= highest and power <= 150e3
        scope = f"nq 6 to 80, from 6 m³/h, up to {highest:.0f} m and 150 kW"
    return None if within else f"it covers {scope}"
