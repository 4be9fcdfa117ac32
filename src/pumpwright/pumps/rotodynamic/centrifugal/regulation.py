"""The least efficiency that the law allows a clean-water pump."""

import math
from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import Words, phrase
from pumpwright.core.numerics import G
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.family import Request
from pumpwright.pumps.rotodynamic.centrifugal.formulas import least_legal_efficiency
from pumpwright.pumps.rotodynamic.centrifugal.geometry import WELL_IMPELLER, CentrifugalOptions
from pumpwright.pumps.rotodynamic.centrifugal.sizing import restaged
from pumpwright.pumps.rotodynamic.centrifugal.stage import WATER, Stage, rate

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
_MOST_STACKED = 100 / 3600, 25e5  # [m3/s], [Pa] of type MS-V
_LEAST_FLOW, _MOST_POWER = 6 / 3600, 150e3  # of the end-suction types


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
    outside_scope: Words | None = None
    loads: tuple[Load, ...] = ()
    tested_stages: int | None = None


def _loads(stage: Stage, ratio: float, constant: float) -> tuple[Load, ...]:
    """`ratio` is the nominal speed over the stage's."""
    least = least_legal_efficiency(stage.best.flow * ratio, stage.best.nq, constant)
    useful = WATER.density * G * stage.best.flow
    return tuple(
        Load(q, useful * q * stage.head(q) / stage.power(q), share * least) for q, share in LOADS
    )


def _is_met(loads: tuple[Load, ...]) -> bool:
    return all(load.efficiency >= load.least_efficiency for load in loads)


def eu_check(request: Request[CentrifugalOptions], stage: Stage, calc: Calculation) -> EuCheck:
    """A pump on a motor of two or four poles is taken to the nominal speed by similarity."""
    g, machine, chosen = stage.geometry, stage.machine, request.options.eu_class
    kind = chosen or ("MS-V" if machine.stages > 1 else "ESOB")
    nominal = next((n for n in (1450, 2900) if 0.9 <= machine.speed_rpm / n <= 1.25), 0)
    if reason := _outside_scope(stage, request.liquid, kind, nominal):
        if chosen:
            calc.note("eu-out-of-scope", "{} does not apply: {}.", REGULATION, reason)
        return EuCheck(kind, None, reason)
    calc.section(f"Least efficiency by {REGULATION}, type {kind}")
    ratio, constant = nominal / machine.speed_rpm, CONSTANTS[kind, nominal]
    tested, built = machine._replace(stages=_TESTED_STAGES.get(kind, 1)), g
    if tested.stages > 1:
        why = phrase("annex III")
        calc.step("i", "Stages of the version tested", why, tested.stages, source=REGULATION)
    if tested.stages != machine.stages:
        built = restaged(request, stage, tested)
        stage = rate(built, tested)
    best, loads = stage.best, _loads(stage, ratio, constant)
    flow = best.flow * ratio
    calc.step("x", "Logarithm of the specific speed", "ln(n_q)", math.log(best.nq))
    calc.step("y", "Logarithm of the flow", f"ln(3600*Q_b*{nominal}/n)", math.log(3600 * flow))
    least = calc.step(
        "eta_min", "Least best efficiency, index 0.40",
        f"(88.59*x + 13.46*y - 11.48*x^2 - 0.85*y^2 - 0.38*x*y - {constant})/100",
        least_legal_efficiency(flow, best.nq, constant), units.FRACTION, REGULATION,
    )  # fmt: skip
    if not (passes := _is_met(loads)):
        worst = min(loads, key=lambda load: load.efficiency - load.least_efficiency)
        stages = f", tested with {tested.stages} stages" if tested.stages > 1 else ""
        calc.warn(
            "below-eu-minimum",
            "The predicted {:fraction} at {:.0%} of the best flow is under the {:fraction} that "
            "{} asks of a clean-water pump of type {}{}. Only a test decides.",
            worst.efficiency, worst.flow_ratio, worst.least_efficiency, REGULATION, kind, stages,
        )  # fmt: skip
    if built != g and _is_met(_loads(rate(g, tested), ratio, constant)) != passes:
        calc.assume(
            "eu-version-assumed",
            "The EU check is that of a {}-stage version with a {:dimension} shaft, and the hub and "
            "eye to suit. With this pump's {:dimension} shaft and its impellers, it would {}.",
            tested.stages, built.shaft_diameter, g.shaft_diameter, "fail" if passes else "pass",
        )  # fmt: skip
    part, at_best, over = (load.efficiency - load.least_efficiency for load in loads)
    if at_best >= 0 and abs(min(part, over)) < _FACTOR_DOUBT * least:
        calc.doubt(
            "eu-factors-unconfirmed",
            "The EU check's verdict hangs on its factors at part load and overload, 0.947 and "
            "0.985, which are confirmed for the like US rule only.",
        )
    return EuCheck(kind, passes, None, loads, tested.stages)


def _outside_scope(stage: Stage, liquid: Liquid, kind: str, nominal: int) -> Words | None:
    machine, best, temperature = stage.machine, stage.best, liquid.temperature or 0
    if liquid.name.lower() != "water" or temperature > _HOTTEST:
        return phrase("it covers clean water up to {:temperature} only", _HOTTEST)
    if kind == "MSS" and temperature > _HOTTEST_IN_A_WELL + 1e-9:
        return phrase("it covers submersible pumps up to {:temperature} only", _HOTTEST_IN_A_WELL)
    if kind.startswith("MS") != (machine.stages > 1) or machine.eyes > 1:
        return f"type {kind} has another number of stages or eyes"
    if (kind, nominal) not in CONSTANTS:
        return f"it sets no limit for type {kind} at this speed"
    ratio = nominal / machine.speed_rpm
    flow, head = best.flow * ratio, machine.stages * best.head * ratio**2
    if kind == "MSS":
        within = stage.geometry.impeller_diameter <= WELL_IMPELLER
        scope = phrase("pumps for 4 in and 6 in wells")
    elif kind == "MS-V":
        within = flow <= _MOST_STACKED[0] and WATER.density * G * head <= _MOST_STACKED[1]
        scope = phrase("multistage pumps up to {:flow} and {:pressure}", *_MOST_STACKED)
    else:
        highest, power = _END_SUCTION_HEAD[nominal], stage.power(1.0) * ratio**3
        small_enough = head <= highest and power <= _MOST_POWER
        within = 6 <= best.nq <= 80 and flow >= _LEAST_FLOW and small_enough
        scope = phrase(
            "nq 6 to 80, from {:flow}, up to {:head} and {:power}",
            _LEAST_FLOW,
            highest,
            _MOST_POWER,
        )
    return None if within else "it covers " + scope
