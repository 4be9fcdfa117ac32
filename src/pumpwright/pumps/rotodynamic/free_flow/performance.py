"""The curve of a free-flow pump."""

from dataclasses import replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.message import keyword, phrase, say
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid, water
from pumpwright.hydraulics.viscosity import in_liquid
from pumpwright.mechanics.shaft import check_shaft
from pumpwright.pumps.accuracy import measured
from pumpwright.pumps.family import ErrorBand, Pump
from pumpwright.pumps.rotodynamic.blades import blade_speed
from pumpwright.pumps.rotodynamic.correlations import GUELICH, npsh_off_design
from pumpwright.pumps.rotodynamic.free_flow import formulas, layout
from pumpwright.pumps.rotodynamic.free_flow.formulas import SHAPE, SOURCE, Fit, npsh_at
from pumpwright.pumps.rotodynamic.free_flow.geometry import Geometry

_LEAST_FLOW = 0.3  # permitted, over the best flow; ours
_TIP_SPEED = Range("The tip speed", 0, 40, OURS, units.VELOCITY)
_CATALOGUE = "fitted to the MASDAF Enduro catalogue"


def error_band(g: Geometry, key: str) -> ErrorBand:
    errors = measured("free-flow", f"{key.replace('_', ' ')} curve", g.impeller_position)
    return errors.band(key, "MASDAF Enduro catalogue, blade widths assumed")


def predict(pump: Pump[Geometry], liquid: Liquid, calc: Calculation) -> PumpCurve:
    g, speed_rpm = pump.geometry, pump.shaft_rpm
    flow, head, power = _best_point(g, speed_rpm, liquid.density, calc)
    npsh = npsh_at(1.0, flow, g.eye_diameter, speed_rpm)
    why = phrase("as a centrifugal impeller with this inlet")
    calc.step("NPSH_b", "Required NPSH at the best point", why, npsh, units.HEIGHT, GUELICH)
    for symbol, name, of, share, value, kind in (
        ("H_0", "Shut-off head", "H_b", SHAPE.head(0.0), head, units.HEAD),
        ("P_0", "Shut-off power", "P_b", SHAPE.power(0.0), power, units.POWER),
    ):
        calc.step(symbol, name, f"{share:.3f}*{of}", share * value, kind, _CATALOGUE)
    _check_ranges(g, speed_rpm, liquid, calc)
    _notice_limits(g, calc)
    ratio = np.linspace(0, formulas.RUN_OUT, 41)
    as_thin_as_water = replace(liquid, viscosity=water().kinematic_viscosity * liquid.density)
    curve = PumpCurve(
        flow=flow * ratio,
        head=head * SHAPE.head(ratio),
        shaft_power=power * SHAPE.power(ratio),
        npsh_required=npsh * npsh_off_design(ratio),
        speed_rpm=speed_rpm,
        liquid=as_thin_as_water,
        impeller_diameter=g.impeller_diameter,
        min_flow=_LEAST_FLOW * flow,
        max_flow=layout.GREATEST_FLOW * flow,
    )
    curve = in_liquid(curve, liquid, calc)
    check_shaft(g.shaft_diameter, curve, calc)
    return curve


def _best_point(
    g: Geometry, speed_rpm: float, density: float, calc: Calculation
) -> tuple[float, float, float]:
    """Flow, head and shaft power in a liquid as thin as water."""
    calc.section("Best point")
    diameter, best, recessed = g.impeller_diameter, g.chamber.coefficients(), g.chamber.recessed
    ratio, limit = g.blade_width / diameter, formulas.BLADE_RATIO.high
    calc.step("x", "Blade width ratio", f"min(b_w/d_w, {limit})", min(ratio, limit))
    share = calc.step(
        "w", "Place between the narrow casing (0) and the wide one (1)",
        f"ln(k/{formulas.NARROW})/ln({formulas.WIDE}/{formulas.NARROW})",
        formulas.wideness(g.casing_width_ratio), source=OURS,
    )  # fmt: skip
    head = _fit_text(formulas.HEAD, max(share, 0.0))
    efficiency = _fit_text(formulas.EFFICIENCY, max(share, 0.0))
    if recessed:
        head = f"{formulas.RECESSED_HEAD:.3g}*{head}"
        efficiency = f"{formulas.RECESSED_EFFICIENCY:.3g}*{efficiency}"
    calc.step("xi_H", "Head coefficient", head, best.head, source=SOURCE)
    calc.step("xi_Q", "Flow coefficient", _fit_text(formulas.FLOW, share), best.flow, source=SOURCE)
    calc.step("eta_b", "Best efficiency", efficiency, best.efficiency, units.FRACTION, SOURCE)
    speed = blade_speed(diameter, speed_rpm)
    calc.step("u", "Tip speed", "pi*d_w*n/60", speed, units.VELOCITY)
    flow, rise = best.best_flow(diameter, speed_rpm), best.best_head(diameter, speed_rpm)
    power = best.best_power(diameter, speed_rpm, density)
    return (
        calc.step("Q_b", "Best flow", "xi_Q*n/60*d_w^3", flow, units.FLOW, SOURCE),
        calc.step("H_b", "Head at the best point", "xi_H*u^2/(2*g)", rise, units.HEAD, SOURCE),
        calc.step("P_b", "Power at the best point", "rho*g*Q_b*H_b/eta_b", power, units.POWER),
    )


def _fit_text(fit: Fit, wideness: float) -> str:
    narrow, wide = (f"{scale}*x^{power}" for scale, power in fit)
    return {0.0: narrow, 1.0: wide}.get(round(wideness, 6), f"({narrow})^(1 - w)*({wide})^w")


def _check_ranges(g: Geometry, speed_rpm: float, liquid: Liquid, calc: Calculation) -> None:
    diameter = g.impeller_diameter
    number = formulas.reynolds(diameter, speed_rpm, liquid.kinematic_viscosity)
    calc.step("Re", "Reynolds number", "n/60*d_w^2/nu", number, source=SOURCE)
    calc.check(formulas.REYNOLDS, number, "Head and efficiency may be lower than shown.")
    calc.check(formulas.BLADE_RATIO, g.blade_width / diameter)
    calc.check(formulas.CASING_RATIO, g.casing_width_ratio, "The two casings are extrapolated.")
    calc.check(formulas.EYE_RATIO, g.eye_diameter / diameter, "Only the NPSH follows it.")
    speed = blade_speed(diameter, speed_rpm)
    calc.check(_TIP_SPEED, speed, "Check the open blades for strength and wear.")
    bore = formulas.casing_bore_ratio(g.casing_width_ratio) * diameter
    thickness = layout.TESTED_THICKNESS * diameter
    for name, value, tested, tolerance, kind in (
        ("blade_count", g.blade_count, layout.TESTED_BLADES, 0.0, units.NUMBER),
        ("blade_thickness", g.blade_thickness, thickness, 0.3, units.DIMENSION),
        ("casing_diameter", g.casing_diameter, bore, 0.05, units.DIMENSION),
    ):
        if abs(value / tested - 1) > tolerance:
            calc.beyond(
                "not-as-tested",
                "{} is {}, but the curve is that for {}: {} did not vary it.",
                keyword(name), say(value, kind), say(tested, kind), SOURCE,
            )  # fmt: skip


def _notice_limits(g: Geometry, calc: Calculation) -> None:
    if g.chamber.recessed:
        calc.assume(
            "recessed-impeller",
            "{} give no fits for a recessed impeller. From their comparison we take {:fraction} "
            "of the protruding one's head and {:fraction} of its efficiency.",
            SOURCE, formulas.RECESSED_HEAD, formulas.RECESSED_EFFICIENCY,
        )  # fmt: skip
    excess = 1 + error_band(g, "head").median
    calc.doubt(
        "above-catalogue",
        "Expect less head than shown: catalogue pumps give about {:fraction} of what this "
        "method, from one laboratory pump, predicts. Leave room in casing and motor for an "
        "impeller of {:dimension}, and trim it after a test.",
        1 / excess,
        g.impeller_diameter * excess**0.5,
    )
    calc.doubt(
        "npsh-borrowed",
        "The NPSH is that of a centrifugal impeller with the same inlet; no free-flow test has "
        "checked it. Small, slow centrifugal pumps state up to four times this formula's value.",
    )
