"""The curve of a pump, with the steps that lead to it and the limits that it passes."""

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, G
from pumpwright.core.units import ANGLE, FLOW, FRACTION, HEAD, HEIGHT, POWER, VELOCITY
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.pumps.rotodynamic import correlations
from pumpwright.pumps.rotodynamic.centrifugal import accuracy, formulas, layout
from pumpwright.pumps.rotodynamic.centrifugal import stage as model
from pumpwright.pumps.rotodynamic.centrifugal.arrangement import HIGHEST_STAGE_HEAD
from pumpwright.pumps.rotodynamic.centrifugal.geometry import WELL_IMPELLER, resonates
from pumpwright.pumps.rotodynamic.centrifugal.methods import LEAST_NPSH_SHARE
from pumpwright.pumps.rotodynamic.centrifugal.stage import CASING_WEIGHT, DE_HALLER, WATER, Stage
from pumpwright.pumps.rotodynamic.correlations import GUELICH

_NQ = {
    "single-stage": Range("The specific speed nq", 7, 80, "radial impellers"),
    "multistage": Range("The specific speed nq", 7, 60, f"multistage pumps, {GUELICH}"),
    "double-entry": Range("The specific speed nq", 7, 50, f"double-entry pumps, {GUELICH}"),
    "axial": Range("The specific speed nq", 60, 160, "mixed-flow impellers"),
}
_STAGE_HEAD = Range("The head per stage", 0, 1.4 * HIGHEST_STAGE_HEAD, OURS, HEAD)
_STAGES = Range("The number of stages", 0, 30, OURS)
_BLADES = Range("The blade count", 3, 9, OURS)
_OUTLET_ANGLE = Range("The outlet blade angle", 15, 45, GUELICH, ANGLE)
_WIDTH = Range("The outlet width over the usual one", 0.5, 1.8, OURS)
_MATCH = Range("The flow that suits the inlet over that which suits the casing", 0.7, 1.6, OURS)
_REMATCH = phrase("Change {key:inlet_angle} or {key:throat_area}.")
_TABLE_3_5 = f"{GUELICH}, table 3.5"
_DEEP_TRIM = 0.1
_NARROW_GAP = 0.5  # of Gülich's least gap to the casing; ours
_WELL_NQ = 25  # the submersible stages that were checked lie above it
_RUN_OUT, _LEAST_HEAD = 1.45, 0.35  # where the curve ends, over the best point's values; ours


def water_curve(stage: Stage, calc: Calculation) -> PumpCurve:
    g, machine, best = stage.geometry, stage.machine, stage.best
    _record_head(stage, calc)
    _record_power(stage, calc)
    npsh = _npsh(stage, calc)
    _check(stage, calc)
    ratio = np.concatenate([np.linspace(0, 1, 21), np.linspace(1, _run_out(stage), 10)[1:]])
    least = min(0.25 + 0.003 * best.nq, 0.7)  # recirculation starts earlier in a fast runner
    off_design = correlations.npsh_off_design(np.maximum(ratio, 1 if machine.mixed else least))
    return PumpCurve(
        flow=ratio * best.flow,
        head=machine.stages * stage.head(ratio),
        shaft_power=machine.stages * stage.power(ratio),
        npsh_required=npsh * off_design,
        speed_rpm=machine.speed_rpm,
        liquid=WATER,
        stages=machine.stages,
        eyes=g.eyes,
        impeller_diameter=g.impeller_diameter,
        min_flow=least * best.flow,
        max_flow=min(1.2 if machine.mixed else 1.25, ratio[-1]) * best.flow,
    )


def _run_out(stage: Stage) -> float:
    """The curve ends before its head gets small, stops falling, or nears the Euler head."""
    best = stage.best
    ratio: Array = np.linspace(1, _RUN_OUT, 46)
    head = stage.head(ratio)
    ceiling = 0.99 * best.euler.head(ratio * best.flow + best.leakage)
    sound = (head > _LEAST_HEAD * best.head) & (head < ceiling) & (np.gradient(head) < 0)
    return float(ratio[-1] if sound.all() else ratio[max(int(np.argmin(sound)) - 1, 1)])


def _record_head(stage: Stage, calc: Calculation) -> None:
    g, best, outlet, step = stage.geometry, stage.best, stage.outlet, calc.step
    source = stage.machine.method.source
    calc.section("Prediction: best point of a stage, on water")
    step("Q_c", "Flow that suits the casing", phrase("where the throat keeps the angular momentum"),
         best.casing_flow, FLOW, GUELICH)  # fmt: skip
    step("Q_1", "Flow that suits the inlet", phrase("where the blades meet the flow"),
         best.inlet_flow, FLOW)  # fmt: skip
    step("Q_b", "Best flow", f"Q_c^{CASING_WEIGHT}*Q_1^{1 - CASING_WEIGHT}", best.flow, FLOW, OURS)
    step("Q_l", "Leakage", phrase("through the wear rings"), best.leakage, FLOW, _TABLE_3_5)
    layout.record_mean_diameter(g, calc)
    step("u_2", "Blade speed", "pi*d_m*n/60", outlet.blade_speed, VELOCITY)
    step("c_m2", "Meridional velocity", "(Q_b + Q_l)/(eyes*pi*d_m*b_2)", outlet.meridional,
         VELOCITY)  # fmt: skip
    step("tau_2", "Blockage by the blades", "1/(1 - z*e/(pi*d_m*sin(beta_2)))", 1 / g.outlet_open)
    wiesner = formulas.wiesner_slip(g.outlet_angle_deg, g.blade_count)
    step("k_w", "Correction of the slip", phrase("for the impeller's type and its blades' length"),
         best.euler.slip / wiesner, source=f"{GUELICH}, table 3.2")  # fmt: skip
    step("gamma", "Slip factor", "k_w*(1 - sqrt(sin(beta_2))/z^0.7)", best.euler.slip,
         source="Wiesner 1967")  # fmt: skip
    step("c_u2", "Swirl", "gamma*u_2 - tau_2*c_m2/tan(beta_2)", outlet.swirl, VELOCITY)
    step("H_th", "Euler head", "u_2*c_u2/g", best.euler_head, HEAD)
    step("eta_h", "Hydraulic efficiency, all parts matched", phrase("for this flow and nq"),
         best.matched_efficiency, FRACTION, source)  # fmt: skip
    step("H_x", "Loss by mismatch", phrase("shock, excess deceleration and a wide casing gap"),
         best.mismatch if best.mismatch > 1e-6 * best.head else 0.0, HEAD, OURS)  # fmt: skip
    step("H_b", "Head", "eta_h*H_th - H_x", best.head, HEAD)
    step("n_q", "Specific speed", "n*sqrt(Q_b/eyes)/H_b^0.75", best.nq)
    step("psi_0", "Head coefficient at shut-off", phrase("for this specific speed and casing"),
         2 * G * stage.shut_off_head / stage.tip_speed**2, source=source)  # fmt: skip
    step("H_0", "Shut-off head", "psi_0*(pi*d_2*n/60)^2/(2*g)", stage.shut_off_head, HEAD)


def _record_power(stage: Stage, calc: Calculation) -> None:
    best, step = stage.best, calc.step
    calc.section("Prediction: power of a stage, on water")
    step("rho_w", "Density", WATER.described, WATER.density, units.DENSITY)
    step("P_th", "Power of the blades", "rho_w*g*(Q_b + Q_l)*H_th",
         WATER.density * G * best.impeller_flow * best.euler_head, POWER)  # fmt: skip
    step("P_r", "Disc friction", phrase("on both shrouds"), stage.disc_loss, POWER,
         f"{GUELICH}, table 3.6")  # fmt: skip
    why = phrase("further hydraulic loss below nq {}", model.EXCHANGE_NQ)
    step("P_x", "Exchange with the casing", why, stage.exchange_loss, POWER, OURS)
    why = phrase("usual share for this flow and speed")
    step("P_m", "Bearings and seal", why, stage.mechanical_loss, POWER, _TABLE_3_5)
    power = step("P_b", "Shaft power", "P_th + P_r + P_x + P_m", stage.power(1.0), POWER)
    step("eta_b", "Best efficiency", "rho_w*g*Q_b*H_b/P_b",
         WATER.density * G * best.flow * best.head / power, FRACTION)  # fmt: skip
    step("P_0", "Shut-off power", phrase("usual share for this nq"), stage.power(0.0), POWER)
    calc.assume(
        "losses-assumed",
        "The power assumes a smooth, closed impeller and the bearing and seal losses usual for "
        "this size: {:power}.",
        stage.machine.stages * stage.mechanical_loss,
    )


def _npsh(stage: Stage, calc: Calculation) -> float:
    calc.section("Prediction: required NPSH at the best point")
    step, method, inlet = calc.step, stage.machine.method, stage.machine.inlet_coefficient
    u, c, _ = stage.inlet
    step("u_1", "Blade speed at the eye", "pi*d_1*n/60", u, VELOCITY)
    step("c_m1", "Velocity in the eye", "4*(Q_b + Q_l)/(eyes*pi*(d_1^2 - d_n^2))", c, VELOCITY)
    blades, source = correlations.blade_cavitation_coefficient(c, u), f"{GUELICH}, eq. 6.10"
    step("lambda_w", "Blades' cavitation coefficient", "0.3*(c_m1/u_1)^0.57", blades, source=source)
    npsh = step(
        "NPSH_v", "NPSH from the velocities",
        f"({inlet}*c_m1^2 + lambda_w*(c_m1^2 + u_1^2))/(2*g)",
        correlations.npsh_required(c, u, inlet), HEIGHT, GUELICH,
    )  # fmt: skip
    if not method.npsh_floor:
        return npsh
    formula = f"max({method.npsh_floor} + {method.npsh_factor}*NPSH_v, {LEAST_NPSH_SHARE}*NPSH_v)"
    return step("NPSH_b", "Required NPSH", formula, method.npsh(npsh), HEIGHT, method.source)


def _check(stage: Stage, calc: Calculation) -> None:
    g, machine, best = stage.geometry, stage.machine, stage.best
    valid = _NQ[machine.layout]
    faster = "an axial" if machine.mixed else "a mixed-flow"
    slower = "a centrifugal pump" if machine.mixed else "more stages or a higher speed"
    advice = f"Try {slower}." if best.nq < valid.low else f"Lower the speed, or try {faster} pump."
    calc.check(valid, best.nq, advice)
    # A duty at the limit is within it, though the best flow is found only to a few digits.
    advice = "The efficiency is extrapolated, and may be optimistic."
    calc.check(machine.method.flows, best.flow * 1.002, advice)
    calc.check(_STAGE_HEAD, best.head, "Strength and erosion are not checked; use more stages.")
    calc.check(_STAGES, machine.stages, "So long a rotor needs a check of its own.")
    calc.check(_BLADES, g.blade_count, "The losses are those of five to seven blades.")
    calc.check(_OUTLET_ANGLE, g.outlet_angle_deg)
    usual = machine.method.width_ratio(min(best.nq, layout.HIGHEST_NQ)) * g.impeller_diameter
    calc.check(_WIDTH, g.outlet_width / usual, "The losses are those of usual proportions.")
    calc.check(_MATCH, best.inlet_flow / best.casing_flow, _REMATCH)
    _warn(stage, calc)


def _warn(stage: Stage, calc: Calculation) -> None:
    g, machine, best = stage.geometry, stage.machine, stage.best
    if (ratio := model.shroud_velocity(g, stage.outlet) / stage.inlet.relative) < DE_HALLER - 0.05:
        calc.warn(
            "blade-loading",
            "Along the shroud the flow slows to {:.2f} of its relative velocity; under {} it may "
            "separate. Use a smaller eye, outlet angle or outlet width.",
            ratio,
            DE_HALLER,
        )
    peak = float(stage.head(np.linspace(0, 1, 21)).max())
    if peak > 1.01 * stage.shut_off_head:
        calc.warn(
            "unstable-curve",
            "The head rises by {:fraction} from shut-off, so the pump may hunt at low flow. A "
            "smaller outlet angle or fewer blades steepen it.",
            peak / stage.shut_off_head - 1,
        )
    if g.vane_count and resonates(g.vane_count, g.blade_count):
        calc.warn(
            "vane-resonance",
            "{} blades and {} vanes excite strong pressure pulsations. Change one of the counts.",
            g.blade_count,
            g.vane_count,
        )
    gap = (g.cutwater_diameter - g.impeller_diameter) / 2
    least = (model.least_cutwater(g, best.nq, best.head) - g.impeller_diameter) / 2
    if gap < _NARROW_GAP * least:
        calc.warn(
            "narrow-gap",
            "The blades pass the casing at {:dimension}, where Gülich 2010 asks for {:dimension}: "
            "expect pressure pulsations. Enlarge {key:cutwater_diameter}.",
            gap, least,
        )  # fmt: skip
    if (trim := model.undersize(g, best.nq, best.head)) > _DEEP_TRIM:
        calc.warn(
            "deep-trim",
            "The impeller is {:fraction} smaller than its casing allows. Catalogue impellers "
            "cut so far take about a tenth more power than predicted from their full-size outlet: "
            "give {key:outlet_width} and {key:outlet_angle} as they are at the cut.",
            trim,
        )
    if machine.stages > 1 and g.impeller_diameter <= WELL_IMPELLER and best.nq >= _WELL_NQ:
        tested = accuracy.submersibles()
        calc.warn(
            "compact-stage",
            "{} submersible stages of this size and shape gave {:.0f} to {:.0f} % less head than "
            "predicted. If the diffuser must fit a well, test a stage before fixing their number.",
            tested.size, *(100 * error / (1 + error) for error in (tested.least, tested.most)),
        )  # fmt: skip
    if g.blade_thickness < 0.003 - 1e-9:
        calc.note(
            "thin-blades",
            "Blades of {:dimension} are too thin for sand casting. Press, mould or machine them.",
            g.blade_thickness,
        )
    if machine.mixed:
        calc.doubt(
            "mixed-flow-unconfirmed",
            "The efficiency and shut-off power of a mixed-flow pump come from correlations that "
            "we could not check against a source. Below 70 % of the best flow the curve may have "
            "a dip that is not predicted. The thrusts follow rules for radial impellers.",
        )
