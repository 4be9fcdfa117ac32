"""A stage's whole curve, with the checks and notices that every user of the model needs."""

import math

import numpy as np

from pumpwright.core.calculation import Calculation, Range
from pumpwright.core.errors import InputError
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.regenerative.momentum.stage import Stage, crossing

RATED_FLOW_COEFFICIENT = 0.55
MECHANICAL_EFFICIENCY = 0.95  # ours: seal and bearings
_PERMITTED = 0.35, 0.85  # ours: shares of the run-out flow
_POINTS = 33
_REYNOLDS = Range("The circulation's Reynolds number", 3000, math.inf, "Žužul, eq. 2.25")


def run_out(stage: Stage) -> float:
    """The flow [m3/s] at which the head is gone; zero or less if there is none at any flow."""
    fill = crossing(lambda fill: stage.at_fill(fill).surplus, np.linspace(1.0, 1e-3, 64))
    return float(((fill or 0.0) - stage.fill_for(0.0, 0.0)) * stage.swept)


def rate(
    stage: Stage,
    stages: int,
    speed_rpm: float,
    mechanical_efficiency: float,
    liquid: Liquid,
    calc: Calculation,
) -> PumpCurve:
    """Head and power from shut-off to run-out; the NPSH is left to the caller."""
    last = run_out(stage)
    flow = np.linspace(0.0, max(last, 0.0), _POINTS)
    state = stage.at_flow(flow)
    if last <= 0 or not state.head[0] > 0:
        raise InputError(
            "impeller_diameter",
            "no circulation builds a head at shut-off: the channel is too small for this wheel, "
            "its blades or the liquid",
            "Use a smaller wheel, a taller channel, more blades or a thinner liquid.",
        )
    if state.head.max() > 1.001 * state.head[0]:
        calc.beyond(
            "head-droops",
            "The circulation weakens towards shut-off, so the head droops there and the pump may "
            "surge. More blades or a taller channel cure that.",
        )
    calc.check(
        _REYNOLDS, float(stage.reynolds), "The loss of head to viscosity is then a rough estimate."
    )
    return PumpCurve(
        flow=flow,
        head=stages * np.append(state.head[:-1], 0.0),
        shaft_power=stages * stage.power(state, liquid.density) / mechanical_efficiency,
        speed_rpm=speed_rpm,
        liquid=liquid,
        principle="regenerative",
        stages=stages,
        impeller_diameter=2 * float(stage.wheel.section.tip),
        min_flow=_PERMITTED[0] * last,
        max_flow=_PERMITTED[1] * last,
    )


def rated_flow(stage: Stage, curve: PumpCurve) -> float:
    """The flow at Baibakov's Q/(F u), or below it on a curve that ends early."""
    return min(RATED_FLOW_COEFFICIENT * float(stage.swept), 0.75 * float(curve.flow[-1]))


def note_defaults(loss_factor: float, efficiency: float, calc: Calculation) -> None:
    """Notices on a loss factor and a mechanical `efficiency` that nobody has set."""
    if loss_factor == 1:
        calc.doubt(
            "loss-constants",
            "The losses are set by Baibakov's design table, and the shut-off head may be too "
            "high. 'pumpwright calibrate' fits them to a measured curve.",
        )
    if efficiency == MECHANICAL_EFFICIENCY:
        calc.assume(
            "mechanical-loss-assumed",
            "Seal and bearings are taken to use {:fraction} of the shaft power.",
            1 - efficiency,
        )
