"""The curve of a pump whose impeller is turned down."""

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import InputError, OutOfRange, Unknown, Unsupported, suggest
from pumpwright.core.maths import at_least, sqrt
from pumpwright.core.message import phrase, quoted
from pumpwright.core.numerics import Real
from pumpwright.hydraulics.curve import PumpCurve, multiplied
from pumpwright.hydraulics.similarity import best_specific_speeds
from pumpwright.hydraulics.viscosity import npsh_at_new_flows

# The rule's name: what it does, and its source.
RULES = {
    "ray": ("flow and head both with the square of the diameter", "Gülich 2010, eq. 4.15"),
    "affinity": ("flow with the diameter and head with its square", "Hydraulic Institute"),
    "iso-9906": ("flow with R and head with R², R² = (D² - D1²)/(D0² - D1²)", "ISO 9906"),
}
DEFAULT_RULE = "ray"
SMALLEST, LARGEST = 0.5, 1.25  # ours: no rule means anything outside these ratios
_GUELICH = "Gülich 2010"
_INLET_RATIO = 0.4  # ours: leading-edge over outlet diameter of a usual radial impeller
_VOLUTE_LOSS, _DIFFUSER_LOSS = 0.2, 0.45  # the middles of Gülich's 0.15-0.25 and 0.4-0.5


def trim_factors(ratio: Real, rule: str) -> tuple[Real, Real]:
    """Factors on flow and head for new over old diameter `ratio`."""
    if rule == "ray":
        return ratio**2, ratio**2
    if rule == "affinity":
        return ratio, ratio**2
    if rule != "iso-9906":
        raise Unknown("trim_rule", f"{quoted(rule)} is unknown", suggest(rule, RULES))
    squared = at_least(ratio**2 - _INLET_RATIO**2, 0.0) / (1 - _INLET_RATIO**2)
    return sqrt(squared), squared


def _has_diffuser(curve: PumpCurve, diffuser: bool | None) -> bool:
    return curve.stages > 1 if diffuser is None else diffuser


def lowest_trim(curve: PumpCurve, diffuser: bool | None = None) -> float:
    """The smallest advisable diameter ratio (Gülich). Several stages imply diffusers."""
    if _has_diffuser(curve, diffuser):
        return 0.95
    speeds = best_specific_speeds(curve)
    return 0.8 + 0.0025 * (min(max(speeds.nq if speeds else 40, 40), 100) - 40)


def trimmed(
    curve: PumpCurve,
    ratio: float,
    calc: Calculation,
    rule: str = DEFAULT_RULE,
    *,
    diffuser: bool | None = None,
) -> PumpCurve:
    """`curve` with every impeller cut to `ratio` times its diameter, by one of `RULES`.

    The NPSH at each flow stays, since the eye does.
    """
    on_flow, on_head = trim_factors(ratio, rule)
    if ratio == 1:
        return curve
    check_trim(curve, ratio, calc, diffuser)
    if not on_head > 0:
        raise _no_rule(ratio)
    words, source = RULES[rule]
    calc.section("Impeller trim")
    calc.given("t", "New over old diameter", ratio)
    how = phrase("by the {} rule", rule)
    calc.step("C_Qt", "Factor on flow", how, on_flow, source=source)
    calc.step("C_Ht", "Factor on head", how, on_head, source=source)
    calc.note("trim-rule", "The trim follows the '{}' rule ({}): {}.", rule, source, words)
    if rule == "iso-9906":
        _check_iso(curve, ratio, calc)
    on_efficiency = _efficiency_factor(curve, ratio, calc, rule, _has_diffuser(curve, diffuser))
    size = curve.impeller_diameter and curve.impeller_diameter * ratio
    npsh = npsh_at_new_flows(curve, on_flow)
    return multiplied(
        curve, on_flow, on_head, on_efficiency, npsh_required=npsh, impeller_diameter=size
    )


def _no_rule(ratio: float) -> InputError:
    why = f"no trimming rule holds for {ratio:g} times the diameter"
    cure = f"Stay between {SMALLEST} and {LARGEST}, or use another pump's curve."
    return OutOfRange("trim", why, cure)


def check_trim(curve: PumpCurve, ratio: float, calc: Calculation, diffuser: bool | None) -> None:
    """Refuse a cut that cannot be computed, and notice one that is not advised."""
    if not curve.traits.trimmable:
        raise Unsupported(
            "trim", f"a {curve.principle} pump cannot be trimmed", "Change its speed."
        )
    if not SMALLEST <= ratio <= LARGEST:
        raise _no_rule(ratio)
    casing = "diffusers" if _has_diffuser(curve, diffuser) else "a volute"
    usual = Range(f"The trim of a pump with {casing}", lowest_trim(curve, diffuser), 1, _GUELICH)
    larger = "Check that the casing takes a larger impeller."
    calc.check(usual, ratio, larger if ratio > 1 else "Ask the maker for this trim's curve.")
    if speeds := best_specific_speeds(curve):
        calc.check(Range("The specific speed nq of a trimmed pump", 0, 100, _GUELICH), speeds.nq)


def _check_iso(curve: PumpCurve, ratio: float, calc: Calculation) -> None:
    calc.doubt(
        "trim-unconfirmed",
        "We could not check the trimming formula of ISO 9906 against the standard.",
    )
    calc.check(Range("The trim by ISO 9906", 0.95, 1, "ISO 9906"), ratio)
    if speeds := best_specific_speeds(curve):
        calc.check(Range("The type number", 0, 1.5, "ISO 9906"), speeds.dimensionless)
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
    speeds = best_specific_speeds(curve)
    slight = ratio >= 0.97 and speeds is not None and 0 < speeds.dimensionless <= 1
    if ratio > 1 or not powered or (rule == "iso-9906" and slight):
        return 1.0
    loss = _DIFFUSER_LOSS if diffuser else _VOLUTE_LOSS
    drop = loss * (1 - ratio)
    calc.step("d_eta", "Loss of best efficiency", f"{loss}*(1 - t)", drop, units.FRACTION, _GUELICH)
    calc.assume(
        "trim-efficiency",
        "The trim is taken to cost {:.2g} points of efficiency, as is usual with {} (Gülich 2010).",
        100 * drop,
        "diffusers" if diffuser else "a volute",
    )
    best = curve.best_efficiency_point
    return max(1 - drop / ((best and best.efficiency) or 0.7), 0.5)
