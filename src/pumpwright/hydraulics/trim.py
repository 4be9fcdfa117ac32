"""The curve of a pump whose impeller is turned down."""

import math
from dataclasses import replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import InputError, suggest
from pumpwright.core.message import phrase, quoted
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.similarity import TYPE_NUMBER_PER_NQ, nq
from pumpwright.hydraulics.viscosity import npsh_at_new_flows

# The rule's name: what it does, and its source.
RULES = {
    "ray": ("flow and head both with the square of the diameter", "Gülich, eq. 4.15"),
    "affinity": ("flow with the diameter and head with its square", "Hydraulic Institute"),
    "iso-9906": ("flow with R and head with R², R² = (D² - D1²)/(D0² - D1²)", "ISO 9906"),
}
DEFAULT_RULE = "ray"
SMALLEST, LARGEST = 0.5, 1.25  # ours: no rule means anything outside these ratios
_INLET_RATIO = 0.4  # ours: leading-edge over outlet diameter of a usual radial impeller
_VOLUTE_LOSS, _DIFFUSER_LOSS = 0.2, 0.45  # the middles of Gülich's 0.15-0.25 and 0.4-0.5


def trim_factors(ratio: float, rule: str, inlet_ratio: float = _INLET_RATIO) -> tuple[float, float]:
    """Factors on flow and head for new over old diameter `ratio`."""
    if rule == "ray":
        return ratio**2, ratio**2
    if rule == "affinity":
        return ratio, ratio**2
    if rule != "iso-9906":
        raise InputError("trim_rule", f"{quoted(rule)} is unknown", suggest(rule, RULES))
    squared = max(ratio**2 - inlet_ratio**2, 0.0) / (1 - inlet_ratio**2)
    return math.sqrt(squared), squared


def _specific_speed(curve: PumpCurve) -> float | None:
    best = curve.best_efficiency_point
    if not (best and best.head and best.head > 0 and curve.speed_rpm):
        return None
    return nq(best.flow, best.head, curve.speed_rpm, curve.stages, curve.eyes)


def _has_diffuser(curve: PumpCurve, diffuser: bool | None) -> bool:
    return curve.stages > 1 if diffuser is None else diffuser


def lowest_trim(curve: PumpCurve, diffuser: bool | None = None) -> float:
    """The smallest advisable diameter ratio (Gülich). Several stages imply diffusers."""
    if _has_diffuser(curve, diffuser):
        return 0.95
    return 0.8 + 0.0025 * (min(max(_specific_speed(curve) or 40, 40), 100) - 40)


def trimmed(
    curve: PumpCurve,
    ratio: float,
    calc: Calculation,
    rule: str = DEFAULT_RULE,
    *,
    diffuser: bool | None = None,
    inlet_ratio: float | None = None,
) -> PumpCurve:
    """`curve` with every impeller cut to `ratio` times its diameter, by one of `RULES`.

    `inlet_ratio`, the leading-edge over the old outlet diameter, serves the rule of ISO 9906.
    The NPSH at each flow stays, since the eye does.
    """
    on_flow, on_head = trim_factors(ratio, rule, inlet_ratio or _INLET_RATIO)
    if ratio == 1:
        return curve
    check_trim(curve, ratio, calc, diffuser)
    if not on_head > 0:
        raise _no_rule(ratio)
    words, source = RULES[rule]
    calc.section("Impeller trim")
    calc.given("t", "New over old diameter", ratio)
    calc.step("C_Qt", "Factor on flow", phrase("by the {} rule", rule), on_flow, source=source)
    calc.step("C_Ht", "Factor on head", phrase("by the {} rule", rule), on_head, source=source)
    calc.note("trim-rule", "The trim follows the '{}' rule ({}): {}.", rule, source, words)
    if rule == "iso-9906":
        _check_iso(curve, ratio, calc, inlet_ratio)
    on_efficiency = _efficiency_factor(curve, ratio, calc, rule, _has_diffuser(curve, diffuser))
    return replace(
        curve,
        flow=curve.flow * on_flow,
        head=curve.head * on_head,
        efficiency=curve.efficiency * on_efficiency,
        shaft_power=curve.shaft_power * on_flow * on_head / on_efficiency,
        electrical_power=curve.electrical_power * on_flow * on_head / on_efficiency,
        npsh_required=npsh_at_new_flows(curve, on_flow),
        impeller_diameter=curve.impeller_diameter and curve.impeller_diameter * ratio,
        min_flow=curve.min_flow and curve.min_flow * on_flow,
        max_flow=curve.max_flow and curve.max_flow * on_flow,
    )


def _no_rule(ratio: float) -> InputError:
    return InputError(
        "trim",
        f"no trimming rule holds for {ratio:.3g} times the diameter",
        f"Stay between {SMALLEST} and {LARGEST}, or use another pump's curve.",
    )


def check_trim(curve: PumpCurve, ratio: float, calc: Calculation, diffuser: bool | None) -> None:
    """Refuse a cut that cannot be computed, and notice one that is not advised."""
    if curve.principle != "rotodynamic":
        raise InputError("trim", f"a {curve.principle} pump cannot be trimmed", "Change its speed.")
    if not SMALLEST <= ratio <= LARGEST:
        raise _no_rule(ratio)
    casing = "diffusers" if _has_diffuser(curve, diffuser) else "a volute"
    usual = Range(f"The trim of a pump with {casing}", lowest_trim(curve, diffuser), 1, "Gülich")
    larger = "Check that the casing takes a larger impeller."
    calc.check(usual, ratio, larger if ratio > 1 else "Ask the maker for this trim's curve.")
    if specific := _specific_speed(curve):
        calc.check(Range("The specific speed nq of a trimmed pump", 0, 100, "Gülich"), specific)


def _check_iso(
    curve: PumpCurve, ratio: float, calc: Calculation, inlet_ratio: float | None
) -> None:
    calc.doubt(
        "trim-unconfirmed",
        "We could not check the trimming formula of ISO 9906 against the standard.",
    )
    calc.check(Range("The trim by ISO 9906", 0.95, 1, "ISO 9906"), ratio)
    if specific := _specific_speed(curve):
        calc.check(Range("The type number", 0, 1.5, "ISO 9906"), specific * TYPE_NUMBER_PER_NQ)
    if inlet_ratio is None:
        calc.assume(
            "trim-assumed",
            "The blades are taken to start at {} of the diameter ({}).",
            _INLET_RATIO,
            OURS,
        )


def _efficiency_factor(
    curve: PumpCurve, ratio: float, calc: Calculation, rule: str, diffuser: bool
) -> float:
    powered = np.isfinite([curve.efficiency, curve.shaft_power, curve.electrical_power]).any()
    slight = ratio >= 0.97 and (_specific_speed(curve) or math.inf) * TYPE_NUMBER_PER_NQ <= 1
    if ratio > 1 or not powered or (rule == "iso-9906" and slight):
        return 1.0
    loss = _DIFFUSER_LOSS if diffuser else _VOLUTE_LOSS
    drop = loss * (1 - ratio)
    calc.step("d_eta", "Loss of best efficiency", f"{loss}*(1 - t)", drop, units.FRACTION, "Gülich")
    calc.assume(
        "trim-efficiency",
        "The trim is taken to cost {:.2f} points of efficiency, as is usual with {} (Gülich).",
        100 * drop,
        "diffusers" if diffuser else "a volute",
    )
    best = curve.best_efficiency_point
    return max(1 - drop / ((best and best.efficiency) or 0.7), 0.5)
