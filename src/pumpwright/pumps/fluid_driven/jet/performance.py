"""Head against pumped flow at one driving pressure, up to run-out or to cavitation."""

import math

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.message import phrase
from pumpwright.core.numerics import ATMOSPHERE, G, Real
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.family import Pump
from pumpwright.pumps.fluid_driven.formulas import cone_angle, over_vapour
from pumpwright.pumps.fluid_driven.jet.formulas import CAVITATION_SOURCE, cavitating_speed
from pumpwright.pumps.fluid_driven.jet.geometry import JetGeometry
from pumpwright.pumps.fluid_driven.performance import MORE_LOSS, head_line

_AREA_RATIO = Range("Area ratio", 0.05, 0.6, OURS)
_REYNOLDS = Range("The nozzle's Reynolds number", 2e4, math.inf, OURS)
_DRIVING = Range("Driving pressure", 0, 100e5 + ATMOSPHERE, OURS, units.ABSOLUTE_PRESSURE)
_THROAT = Range("Throat length over bore", 4, 10, OURS)
_GAP = Range("Nozzle gap over nozzle bore", 0.5, 2, OURS)
_CONE = Range("The diffuser's included angle", 4, 10, OURS, units.ANGLE)
_SIGMA = Range("Cavitation coefficient", 1.0, 1.4, CAVITATION_SOURCE)
_ENTRY = phrase("1 + {key:suction_loss}")
_PERMITTED = 0.98  # of the cavitating flow, so that the curve's drop lies clearly beyond it; ours


def cavitation_flow(g: JetGeometry, liquid: Liquid) -> float:
    npsh = over_vapour(g.suction_pressure, liquid)
    return g.suction_area * cavitating_speed(npsh, g.cavitation_coefficient)


def predict(pump: Pump[JetGeometry], liquid: Liquid, calc: Calculation) -> PumpCurve:
    g = pump.geometry
    mixer, driving, limit = g.mixer, g.driving_head(liquid), cavitation_flow(g, liquid)

    def head_at(flow: Real) -> Real:
        drawn = flow / g.suction_area
        return mixer.head(mixer.jet_at(driving, drawn), drawn)

    flow, head, chokes = head_line(head_at, 0.0, limit)
    drawn = flow / g.suction_area
    jet = mixer.jet_at(driving, drawn)
    _check_ranges(g, float(jet[0]), liquid, calc)
    # The square of the jet's speed is straight in that of the pumped flow, so two points fix it.
    least, most = g.nozzle_area * jet[[0, -1]]
    return PumpCurve(
        flow=flow,
        head=head,
        efficiency=mixer.flow_ratio(jet, drawn) * head / (driving - head),
        npsh_required=g.cavitation_coefficient * drawn**2 / (2 * G),
        liquid=liquid,
        principle="fluid-driven",
        max_flow=_PERMITTED * limit if chokes else None,
        driving_flow=float(least),
        driving_flow_rise=float(math.sqrt(max(most**2 - least**2, 0.0)) / flow[-1]),
    )


def _check_ranges(g: JetGeometry, jet: float, liquid: Liquid, calc: Calculation) -> None:
    calc.check(_AREA_RATIO, g.area_ratio)
    calc.check(_DRIVING, g.driving_pressure, "Check the nozzle for strength and erosion.")
    calc.check(_SIGMA, g.cavitation_coefficient)
    unboiled = Range("The cavitation coefficient", 1 + g.suction_loss, math.inf, _ENTRY)
    advice = "The liquid boils at the throat's entry before the limit shown is reached."
    calc.check(unboiled, g.cavitation_coefficient, advice)
    calc.check(_REYNOLDS, jet * g.nozzle_diameter / liquid.kinematic_viscosity, MORE_LOSS)
    calc.check(_THROAT, g.throat_length / g.throat_diameter, MORE_LOSS)
    angle = cone_angle(g.diffuser_diameter - g.throat_diameter, g.diffuser_length)
    calc.check(_CONE, angle, MORE_LOSS)
    if g.nozzle_gap:
        calc.check(_GAP, g.nozzle_gap / g.nozzle_diameter, "The curve does not follow the gap.")
    if liquid.vapour_pressure is None:
        calc.assume(
            "vapour-pressure-assumed",
            "The cavitation limit is that of a liquid without vapour pressure. Give "
            "{key:vapour_pressure} if it is volatile.",
        )
    calc.doubt(
        "cavitation-unconfirmed",
        "The equation of the cavitation limit has not been checked against {}, who give its usual "
        "coefficient.",
        CAVITATION_SOURCE,
    )
