"""Each row of a log as a point at one speed and density, with its uncertainty."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from pumpwright.core import units
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, G, floats
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.rig.flow import measured_flow
from pumpwright.rig.head import measured_head
from pumpwright.rig.power import measured_power
from pumpwright.rig.setup import Uncertainty
from pumpwright.rig.slip import displaced
from pumpwright.rig.worksheet import Worksheet

Columns = dict[str, Array]
LiquidAt = Callable[[float], Liquid]
_AFFINITY = "Affinity laws, as in ISO 9906"
_TRIAL = 1e-3  # the share of an uncertainty by which a reading is moved to find the slope


@dataclass(frozen=True)
class Conditions:
    """The test liquid, also at another temperature [K], and what the points are reduced to."""

    liquid: Liquid
    liquid_at: LiquidAt
    speed_rpm: float | None
    density: float


def with_gaps(values: Sequence[float | None]) -> Array:
    """`values` as an array, with NaN for None."""
    return np.array(values, dtype=np.float64)


def liquid_columns(liquid_at: LiquidAt, temperature: Array) -> tuple[Array, Array]:
    """Density and vapour pressure at each temperature, from at most 50 look-ups."""
    nodes = np.unique(temperature[np.isfinite(temperature)])
    if nodes.size > 50:
        nodes = np.linspace(nodes[0], nodes[-1], 50)
    liquids = [liquid_at(float(node)) for node in nodes]
    density = floats([liquid.density for liquid in liquids])
    vapour_pressure = with_gaps([liquid.vapour_pressure for liquid in liquids])
    return np.interp(temperature, nodes, density), np.interp(temperature, nodes, vapour_pressure)


@np.errstate(all="ignore")
def reduce_rows(sheet: Worksheet, to: Conditions) -> Columns:
    """Flow, head, powers, efficiencies and NPSH of every row; NaN for what is unknown."""
    if sheet.has("temperature"):
        density, vapour_pressure = liquid_columns(to.liquid_at, sheet.read("temperature"))
    else:
        density = sheet.full(to.liquid.density)
        vapour_pressure = sheet.full(with_gaps([to.liquid.vapour_pressure]))
    if "density" in sheet.log.columns:
        density = sheet.read("density")
    else:
        density = sheet.result("density", phrase("of the liquid"), density)
    flow = measured_flow(sheet)
    head, npsh = measured_head(sheet, flow, vapour_pressure)
    shaft, electrical = measured_power(sheet)
    useful = sheet.step("P_u", "Useful power", "rho*g*Q*H", density * G * flow * head, units.POWER)
    if np.isfinite(shaft).any():
        sheet.step("eta", "Efficiency", "P_u/P", useful / shaft, units.FRACTION)
    sheet.refuse(
        (useful > shaft) | (useful > electrical),
        "the liquid gains more power than the pump takes",
        "Check the units of flow, pressures and power, and whether a pressure is absolute.",
    )
    speed, ratio = _speed_ratio(sheet, to)
    sheet.calc.given("rho_r", "Reduced to density", to.density, units.DENSITY)
    if sheet.rig.displaces and to.speed_rpm is not None:
        # Its head is set by the system, whatever the speed.
        law, formula = "Displacement", "s*(P + (s - 1)*P_0)*rho_r/rho"
        flow, on_power = displaced(sheet, speed, ratio, flow, head, shaft)
        head = sheet.step("H_r", "Reduced head", "H", head, units.HEAD, law)
    else:
        law, formula, on_power = _AFFINITY, "s^3*P*rho_r/rho", ratio**3
        flow = sheet.step("Q_r", "Reduced flow", "s*Q", ratio * flow, units.FLOW, law)
        head = sheet.step("H_r", "Reduced head", "s^2*H", ratio**2 * head, units.HEAD, law)
    shaft, electrical = (on_power * to.density / density * one for one in (shaft, electrical))
    if np.isfinite(shaft).any():
        sheet.step("P_r", "Reduced power", formula, shaft, units.POWER, law)
    useful = to.density * G * flow * head
    return {
        "speed_rpm": speed,
        "flow": np.where(sheet.left_out, np.nan, flow),
        "head": head,
        "shaft_power": shaft,
        "efficiency": useful / shaft,
        "electrical_power": electrical,
        "overall_efficiency": useful / electrical,
        "npsh_available": npsh * ratio ** (sheet.rig.npsh_exponent or 2),
    }


def _speed_ratio(sheet: Worksheet, to: Conditions) -> tuple[Array, Array]:
    if to.speed_rpm is None:
        return sheet.full(np.nan), sheet.step("s", "Speed ratio", "1", 1.0, units.NUMBER)
    speed = sheet.read("speed")
    sheet.calc.given("n_r", "Reduced to speed", to.speed_rpm, units.SPEED)
    return speed, sheet.step("s", "Speed ratio", "n_r/n", to.speed_rpm / speed, units.NUMBER)


def uncertainties(sheet: Worksheet, to: Conditions, reduced: Columns) -> Columns:
    """The uncertainty of each column of `reduced`: the instruments' effects, in quadrature.

    Each effect is found by reducing the log again with that one reading moved. A reading that
    enters twice, as the speed does in torque and in the affinity laws, so counts once.
    """
    squares = {name: 0 * values for name, values in reduced.items()}
    for name, (value, relative) in (sheet.rig.uncertainty or {}).items():
        errors = {name: Uncertainty(_TRIAL * value, relative)}
        moved = reduce_rows(Worksheet(sheet.log, sheet.rig, errors=errors), to)
        for column, values in reduced.items():
            squares[column] += ((moved[column] - values) / _TRIAL) ** 2
    return {name: np.sqrt(values) for name, values in squares.items()}
