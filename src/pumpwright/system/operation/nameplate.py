"""Power away from the one flow at which a nameplate or an offer states it."""

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Range
from pumpwright.core.numerics import Array, G, floats
from pumpwright.hydraulics.curve import PumpCurve

NEAR_RATED = Range(
    "The flow over that of the one stated power", 0.7, 1.2, f"an assumed shape; {OURS}",
    units.FRACTION,
)  # fmt: skip
POWERS = ("shaft_power", "electrical_power")
REACH = 1.5  # ours: of the rated flow; beyond it the assumed efficiency is too near zero


def rated_flow(curve: PumpCurve, column: str = "shaft_power") -> float | None:
    """The flow [m3/s] of a rotodynamic pump's only stated value of a power `column`."""
    given = curve.flow[np.isfinite(getattr(curve, column))]
    if not curve.traits.parabolic or given.size != 1 or given[0] <= 0:
        return None
    return float(given[0]) if curve.head_at(given[0]) > 0 else None


def power_at(curve: PumpCurve, column: str, flow: ArrayLike) -> Array:
    """A power `column` [W] at `flow` [m3/s], carried on from its one value if it has no more.

    That point is taken as the best, with the efficiency on a parabola from zero flow: x (2 - x).
    """
    if (rated := rated_flow(curve, column)) is None:
        return curve.power_at(flow) if column == "shaft_power" else curve.value_at(column, flow)
    share, head = floats(flow) / rated, curve.head_at(flow) / curve.head_at(rated)
    shape = head / (2 - np.minimum(share, REACH))
    return floats(
        np.where((share <= REACH) & (head > 0), np.nanmax(getattr(curve, column)) * shape, np.nan)
    )


def efficiency_at(curve: PumpCurve, flow: ArrayLike) -> Array:
    """The efficiency that goes with `power_at`."""
    if rated_flow(curve) is None:
        return curve.efficiency_at(flow)
    useful = curve.liquid.density * G * floats(flow) * curve.head_at(flow)
    return floats(useful / power_at(curve, "shaft_power", flow))
