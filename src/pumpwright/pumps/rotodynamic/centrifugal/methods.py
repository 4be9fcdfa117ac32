"""The two methods: Gülich's correlations as they stand, and adjusted to catalogue pumps."""

import math
from typing import NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import Range
from pumpwright.core.maths import at_least, at_most, clipped
from pumpwright.core.numerics import Real
from pumpwright.pumps.rotodynamic import correlations
from pumpwright.pumps.rotodynamic.centrifugal import formulas
from pumpwright.pumps.rotodynamic.correlations import EFFICIENCY_FLOW, GUELICH, Layout

FITTED_NQ = (8, 63)  # the span of those pumps; beyond it the correction stays as at its end
LEAST_NPSH_SHARE = 0.8  # of the NPSH from the velocities: the fit's, at the fastest of those pumps
_SIZE_LOSS = 0.14  # the hydraulic loss of the best shape at the least flow of table 3.9
_EFFICIENCY_NQ = (5, 250)


def _trend(nq: Real, factor: float, exponent: float) -> Real:
    trend: Real = factor * (clipped(nq, *FITTED_NQ) / 25) ** exponent
    return trend


def trend_formula(factor: float, exponent: float) -> str:
    """`_trend` as the tail of a step's formula."""
    low, high = FITTED_NQ
    return f"*{factor}*(min(max(n_q, {low}), {high})/25)^{exponent}" if exponent else ""


class Method(NamedTuple):
    """Corrections to the correlations. The defaults leave them unchanged."""

    head_factor: float = 1.0
    head_exponent: float = 0.0
    width_factor: float = 1.0
    width_exponent: float = 0.0
    extra_loss: float = 0.0  # off the hydraulic efficiency
    shut_off_factor: float = 1.0
    npsh_floor: float = 0.0  # [m]
    npsh_factor: float = 1.0
    # The rest is chosen, not fitted.
    eye_allowance: float = 0.0  # Gülich adds 0.1 for a suction impeller
    shut_off_slip_exponent: float = 0.0
    flows: Range = EFFICIENCY_FLOW
    source: str = GUELICH

    def head_coefficient(self, nq: Real) -> Real:
        return _trend(nq, self.head_factor, self.head_exponent) * formulas.head_coefficient(nq)

    def width_ratio(self, nq: Real) -> Real:
        return _trend(nq, self.width_factor, self.width_exponent) * formulas.width_ratio(nq)

    def hydraulic_efficiency(self, flow: Real, nq: Real, layout: Layout) -> Real:
        """Table 3.9 collapses below its range, so there the loss grows by our gentler powers."""
        covered = at_least(flow, EFFICIENCY_FLOW.low)
        loss = 1 - correlations.hydraulic_efficiency(covered, clipped(nq, *_EFFICIENCY_NQ), layout)
        smallness = covered / flow
        loss = at_least(loss * smallness**0.1, at_most(loss, _SIZE_LOSS) * smallness**0.3)
        efficiency: Real = 1 - self.extra_loss - loss
        return efficiency

    def npsh(self, from_velocities: Real) -> Real:
        """Makers state far more for slow, small pumps than the velocities account for."""
        fitted = self.npsh_floor + self.npsh_factor * from_velocities
        return at_least(fitted, LEAST_NPSH_SHARE * from_velocities)


METHODS = {
    # benchmarks/accuracy/centrifugal.py fits these eight and cross-validates them.
    "calibrated": Method(
        head_factor=1.01,
        head_exponent=0.06,
        width_factor=0.93,
        width_exponent=0.38,
        extra_loss=0.03,
        shut_off_factor=0.98,
        npsh_floor=1.1,
        npsh_factor=0.68,
        eye_allowance=0.1,
        shut_off_slip_exponent=0.5,
        flows=Range("The best flow", 5 / 3600, math.inf, "the smallest pumps checked", units.FLOW),
        source=f"{GUELICH}, with Pumpwright's fit to catalogue pumps",
    ),
    "guelich": Method(),
}


def method_for(name: str, mixed: bool) -> Method:
    """The fitted proportions belong to radial impellers; losses and NPSH carry over."""
    if not mixed:
        return METHODS[name]
    kept = ("extra_loss", "npsh_floor", "npsh_factor", "eye_allowance", "shut_off_slip_exponent")
    return Method(**{key: getattr(METHODS[name], key) for key in (*kept, "source")})
