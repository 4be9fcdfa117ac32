"""A pump curve in another liquid: density, and viscosity by ANSI/HI 9.6.7."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation, Range
from pumpwright.core.errors import Conflict, Missing, OutOfRange
from pumpwright.core.maths import at_least, log10, sqrt
from pumpwright.core.message import joined, phrase, say
from pumpwright.core.numerics import Array, Real
from pumpwright.hydraulics.curve import Point, PumpCurve, multiplied
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.similarity import nq

SOURCE = "ANSI/HI 9.6.7"
# Ours: water at 0 degC. The method corrects water curves, so nothing as thin as water is corrected.
WATER_LIKE = 1.8e-6
# Ours: here the fit leaves 2 % of the efficiency, and beyond it the power grows without bound.
HIGHEST_B = 60.0
_SAME_VISCOSITY = 0.02
_B = Range("The viscosity parameter B", 0, 40, SOURCE)
_NQ = Range("The specific speed nq for a viscosity correction", 0, 60, SOURCE)
_VISCOSITY = Range("The viscosity", 0, 4000e-6, SOURCE, units.KINEMATIC_VISCOSITY)


class Factors(NamedTuple):
    """Viscous over water values. `flow` is also the head's factor at the best point."""

    b: float = 0.0
    flow: float = 1.0
    efficiency: float = 1.0


def parameter_b(viscosity: Real, flow: Real, stage_head: Real, speed_rpm: Real) -> Real:
    """B from the kinematic viscosity [m2/s] and the best point on water [m3/s, m]."""
    size = (3600 * flow) ** 0.375 * speed_rpm**0.25
    b: Real = 16.5 * sqrt(1e6 * viscosity) * stage_head**0.0625 / size
    return b


def selection_b(viscosity: Real, flow: Real, stage_head: Real) -> Real:
    """B from the kinematic viscosity [m2/s] and the viscous duty [m3/s, m]; needs no speed."""
    b: Real = 2.8 * sqrt(1e6 * viscosity) / ((3600 * flow) ** 0.25 * stage_head**0.125)
    return b


def flow_and_efficiency_factors(b: Real) -> tuple[Real, Real]:
    """They are 1 up to a B of 1."""
    b = at_least(b, 1.0)
    return 2.71 ** (-0.165 * log10(b) ** 3.15), b ** (-0.0547 * b**0.69)


def factors(b: float) -> Factors:
    return Factors(b, *flow_and_efficiency_factors(b))


def head_factor(flow_factor: float, share_of_best_flow: Array) -> Array:
    return 1 - (1 - flow_factor) * share_of_best_flow**0.75


def npsh_factor(
    flow_factor: Real, npsh: Real, flow: Real, speed_rpm: Real, side_inlet: bool = False
) -> Real:
    """From the NPSH [m] and flow [m3/s] at the best point on water."""
    suction = 274_000 * npsh / ((3600 * flow) ** 0.667 * speed_rpm**1.33)
    rise: Real = 1 + (0.5 if side_inlet else 0.1) * (1 / flow_factor - 1) * suction
    return rise


def duty_on_water(flow: float, head: float, liquid: Liquid) -> tuple[float, float]:
    """The flow and head to look for on a water curve for a duty in `liquid`."""
    viscosity = liquid.kinematic_viscosity
    if viscosity <= WATER_LIKE:
        return flow, head
    share = _usable(selection_b(viscosity, flow, head), viscosity).flow
    return flow / share, head / share


def in_liquid(
    curve: PumpCurve, liquid: Liquid, calc: Calculation, like: PumpCurve | None = None
) -> PumpCurve:
    """`curve` in `liquid`, at the same speed; `adjustment.adjusted` changes speed and trim too.

    Density always counts. Viscosity is corrected for a rotodynamic pump, and noticed for any other.
    Raises InputError for a liquid so viscous that the pump is of no use (B over `HIGHEST_B`).
    A curve that it is `like`, but for one factor on all flows, spares finding its best point.
    """
    if liquid == curve.liquid:
        return curve
    old, new = curve.liquid.kinematic_viscosity, liquid.kinematic_viscosity
    alike = max(old, new) <= WATER_LIKE or abs(new / old - 1) <= _SAME_VISCOSITY
    if not curve.traits.has_shaft:
        calc.warn(
            "liquid-not-converted",
            "The curve of this pump holds for {}; it is used for {} as is.",
            curve.liquid,
            liquid,
        )
    elif not alike and not curve.traits.viscosity_corrected:
        calc.warn(
            "viscosity-not-corrected",
            "{} does not cover {} pumps, so the curve for {:kinematic_viscosity} is not corrected "
            "to {:kinematic_viscosity}. Use a curve for this liquid.",
            SOURCE, curve.principle, old, new,
        )  # fmt: skip
    elif not alike and old > WATER_LIKE:
        curve = _on_water(curve, calc)
        curve = _viscous(curve, new, calc) if new > WATER_LIKE else curve
    elif not alike:
        thin = curve.origin._replace(thin=curve)
        curve = replace(_viscous(curve, new, calc, like), origin=thin)
    return _with_density(curve, liquid, calc)


def _with_density(curve: PumpCurve, liquid: Liquid, calc: Calculation) -> PumpCurve:
    ratio = liquid.density / curve.liquid.density
    if ratio != 1:
        calc.section("Density")
        calc.step("C_rho", "Density over that of the curve's liquid", phrase("as given"), ratio)
    if curve.traits.displaces:  # its slip and torque follow the pressure, not the head
        return replace(curve, liquid=liquid, head=curve.head / ratio)
    shaft, electrical = curve.shaft_power * ratio, curve.electrical_power * ratio
    return replace(curve, liquid=liquid, shaft_power=shaft, electrical_power=electrical)


def _best_point(curve: PumpCurve, calc: Calculation) -> Point:
    if best := curve.best_efficiency_point:
        return best
    flow = np.linspace(*curve.flow_range, 101)
    point = curve.point(float(flow[np.argmax(flow * curve.head_at(flow))]))
    calc.assume(
        "best-point-assumed",
        "The curve has no efficiency, so the viscosity correction takes the point of greatest "
        "useful power, {:flow}, for its best point.",
        point.flow,
    )
    return point


def _factors_of(
    curve: PumpCurve, best: Point, viscosity: float, calc: Calculation, *, viscous: bool
) -> Factors:
    """`best` is a point on water, unless it is `viscous`."""
    flow, head, b = best.flow, (best.head or 0.0) / curve.stages, 0.0
    if not (flow > 0 and head > 0):
        why = "the curve has no point with flow and head to correct"
        raise Missing("viscosity", why, "Give more points.")
    # Unless it comes from the water curve alone, B depends on the other liquid's best point.
    for _ in range(1 if curve.speed_rpm and not viscous else 30):
        share = factors(min(b, HIGHEST_B)).flow
        if curve.speed_rpm:
            scale = 1 / share if viscous else 1.0
            b = parameter_b(viscosity, flow * scale, head * scale, curve.speed_rpm)
        else:
            scale = 1.0 if viscous else share
            b = selection_b(viscosity, flow * scale, head * scale)
    if curve.speed_rpm:
        specific = nq(flow, head, curve.speed_rpm, eyes=curve.eyes)
        calc.check(_NQ, specific, "The correction was fitted to radial impellers.")
    else:
        calc.assume(
            "speed-unknown",
            "The curve states no speed, so the viscosity correction uses the standard's rougher "
            "formula for selection. Give the speed for a better one.",
        )
    found, how = _usable(b, viscosity), phrase("from the best point of one stage")
    calc.given("nu", "Kinematic viscosity", viscosity, units.KINEMATIC_VISCOSITY)
    calc.step("B", "Viscosity parameter", how, b, source=SOURCE)
    if b > 1:
        on_flow, on_efficiency = "2.71^(-0.165*log10(B)^3.15)", "B^(-0.0547*B^0.69)"
        calc.step("C_Q", "Factor on flow, and on best head", on_flow, found.flow, source=SOURCE)
        calc.step("C_eta", "Factor on efficiency", on_efficiency, found.efficiency, source=SOURCE)
    calc.check(_B, b, "Expect large errors; consider a displacement pump.")
    calc.check(_VISCOSITY, viscosity)
    return found


def _usable(b: float, viscosity: float) -> Factors:
    if b > HIGHEST_B:
        why = phrase(
            "at {:kinematic_viscosity} the parameter B of {} is {:.0f}, far past its limit of 40: "
            "almost no efficiency would be left",
            viscosity, SOURCE, b,
        )  # fmt: skip
        raise OutOfRange("viscosity", why, "Use a displacement pump, or warm the liquid.")
    return factors(b)


def _viscous(
    curve: PumpCurve, viscosity: float, calc: Calculation, like: PumpCurve | None = None
) -> PumpCurve:
    calc.section("Viscosity correction")
    if like and like.flow[-1] and (known := like.best_efficiency_point):
        best = curve.point(known.flow / like.flow[-1] * curve.flow[-1])
    else:
        best = _best_point(curve, calc)
    found = _factors_of(curve, best, viscosity, calc, viscous=False)
    if found.b <= 1:
        return curve
    facts = (curve.speed_rpm, units.SPEED), (curve.impeller_diameter, units.DIMENSION)
    state = [say(value, kind, 4) for value, kind in facts if value]
    calc.note(
        "viscosity-corrected",
        "Corrected to {:kinematic_viscosity}{} by {}: flow and head at the best point times "
        "{:.3f}, efficiency times {:.3f}. This is an estimate for Newtonian liquids; measured "
        "submersible pumps lost clearly more flow and efficiency.",
        viscosity,
        " at " + joined(" and ", state) if state else "",
        SOURCE,
        found.flow,
        found.efficiency,
    )
    return _applied(curve, best, found, 1, calc)


def _on_water(curve: PumpCurve, calc: Calculation) -> PumpCurve:
    """The correction undone. The density stays the curve's own."""
    calc.section("Viscosity correction undone")
    best, viscosity = _best_point(curve, calc), curve.liquid.kinematic_viscosity
    found = _factors_of(curve, best, viscosity, calc, viscous=True)
    calc.beyond(
        "viscosity-undone",
        "The curve holds for {:kinematic_viscosity}, and was taken back to water by running {} "
        "backwards, which the standard does not provide for.",
        viscosity,
        SOURCE,
    )
    if np.nanmax(np.append(curve.efficiency, 0)) >= found.efficiency:
        why = "taken back to water, the curve would have an efficiency over 100 %"
        raise Conflict("viscosity", why, "Check the viscosity that the curve is said to hold for.")
    return _applied(curve, best, found, -1, calc)


def _applied(
    curve: PumpCurve, best: Point, found: Factors, way: int, calc: Calculation
) -> PumpCurve:
    """The factors put on (`way` 1) or taken off (-1)."""
    flow, efficiency = found.flow**way, found.efficiency**way
    # Far beyond the best point the fit would turn the head negative.
    head = np.maximum(head_factor(found.flow, curve.flow / best.flow), 0.01) ** way
    npsh = npsh_at_new_flows(curve, flow)
    if np.isfinite(npsh).any():
        npsh = npsh * _npsh_rise(curve, best, found, calc) ** way
    return multiplied(curve, flow, head, efficiency, npsh_required=npsh)


def npsh_at_new_flows(curve: PumpCurve, flow_factor: float) -> Array:
    """The NPSH column once the flows are scaled, for an eye whose need at each flow is the same."""
    given = np.isfinite(curve.npsh_required)
    if not given.any():
        return curve.npsh_required
    flow, last = curve.flow * flow_factor, curve.flow[given][-1]
    npsh = curve.value_at("npsh_required", np.maximum(flow, curve.flow[given][0]))
    return np.where(given & (flow <= last), npsh, np.nan)


def _npsh_rise(curve: PumpCurve, best: Point, found: Factors, calc: Calculation) -> float:
    if not (curve.speed_rpm and best.npsh_required):
        calc.warn(
            "npsh-not-corrected",
            "Without the speed and the NPSH at the best point, the NPSH stays that on water. A "
            "viscous liquid needs more.",
        )
        return 1.0
    rise = npsh_factor(found.flow, best.npsh_required, best.flow, curve.speed_rpm, curve.eyes > 1)
    calc.doubt(
        "npsh-viscous",
        "The NPSH is corrected by a factor of {:.3f}, with a formula of {} that we could not "
        "check against a source. Leave a wide margin.",
        rise,
        SOURCE,
    )
    how = phrase("from C_Q and the best point")
    return calc.step("C_NPSH", "Factor on NPSH", how, rise, source=SOURCE)
