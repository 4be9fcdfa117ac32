"""Flow through a row of circular-arc blades.

Angles are in degrees from the tangent, so a row that slows the flow has the larger angle at its
outlet. `solidity` is chord over pitch. The correlations come from compressor cascades.
"""

from typing import NamedTuple

from pumpwright.core.maths import at_least, at_most, clipped, exp, hypot, sqrt
from pumpwright.core.numerics import Array, G, Real
from pumpwright.pumps.rotodynamic.blades import cot, flow_angle

_TESTED_REYNOLDS = 2.5e5  # of the cascades, on the chord
_ROUGH_REYNOLDS = 2e6  # ours: beyond it roughness keeps the friction from falling further
_WALL_FRICTION = 0.005  # ours: skin friction of hub and casing at the tested Reynolds number
_SHOCK = 1.0  # ours: the whole mismatch of tangential velocity at the leading edge is lost


def leaving_angle(inlet_deg: Real, outlet_deg: Real, solidity: Real) -> Real:
    """The flow's angle behind the row at zero incidence, by Carter 1950.

    The deviation is m camber/sqrt(solidity), with m = 0.23 + (90 - leaving angle)/500.
    """
    spread = (outlet_deg - inlet_deg) / sqrt(solidity)
    return (outlet_deg - 0.41 * spread) / (1 - spread / 500)


def outlet_angle(inlet_deg: Real, leaving_deg: Real, solidity: Real) -> Real:
    """The blade angle that gives the flow `leaving_deg`; the inverse of `leaving_angle`."""
    lag = (0.41 - leaving_deg / 500) / sqrt(solidity)
    return (leaving_deg - lag * inlet_deg) / (1 - lag)


def deviation_slope(inlet_deg: Real, solidity: Real) -> Real:
    """Degrees of deviation per degree of incidence (Aungier 2003, of the NACA cascades)."""
    from_axis = abs(90 - inlet_deg)
    rise: Real = (solidity + 0.25 * solidity**4) * (from_axis / 53) ** 2.5
    return (1 + rise) / exp(3.1 * solidity)


def de_haller(axial: Real, before: Real, after: Real) -> Real:
    """Outlet over inlet velocity; `before` and `after` are tangential, relative to the row."""
    return sqrt((axial**2 + after**2) / (axial**2 + before**2))


def diffusion_factor(axial: Real, before: Real, after: Real, solidity: Real) -> Real:
    """How near the suction side is to separating (Lieblein 1953)."""
    inflow = hypot(axial, before)
    return 1 - de_haller(axial, before, after) + (before - after) / (2 * solidity * inflow)


class Row(NamedTuple):
    """Blade sections from hub to tip; lengths in m."""

    inlet_deg: Array
    outlet_deg: Array
    chord: Array
    pitch: Array
    span: float

    @property
    def solidity(self) -> Array:
        return self.chord / self.pitch

    def incidence(self, axial: Array, before: Array) -> Array:
        return self.inlet_deg - flow_angle(axial, before)

    def after(self, axial: Array, before: Array) -> Array:
        """Tangential velocity [m/s] behind the row and relative to it."""
        nominal = leaving_angle(self.inlet_deg, self.outlet_deg, self.solidity)
        slope = at_most(deviation_slope(self.inlet_deg, self.solidity), 1.0)
        return axial * cot(clipped(nominal - slope * self.incidence(axial, before), 1, 179))

    def lift(self, axial: Array, before: Array, after: Array) -> Array:
        return 2 * (before - after) / (self.solidity * hypot(axial, (before + after) / 2))

    def loss(self, axial: Array, before: Array, after: Array, viscosity: float) -> Array:
        """Head [m] lost to the profiles, the end walls, secondary flow and incidence."""
        inflow, outflow = hypot(axial, before), hypot(axial, after)
        mean, solidity = hypot(axial, (before + after) / 2), self.solidity
        friction = _friction_factor(inflow * self.chord / viscosity)
        # The equivalent diffusion (Lieblein 1959), and the wake that it leaves (Aungier 2003).
        peak = 1.12 + 0.61 * axial * abs(before - after) / (solidity * inflow**2)
        excess = clipped(peak * inflow / outflow - 1, 0, 1.5)
        wake = 0.004 * (1 + 3.1 * excess**2 + 0.4 * excess**8) * friction
        profile = 2 * wake * solidity * outflow**3 / axial
        walls = 2 * _WALL_FRICTION * friction * self.chord / self.span * mean**2
        secondary = 0.018 * self.lift(axial, before, after) ** 2 * solidity * mean**3 / axial
        shock = _SHOCK * (before - axial * cot(self.inlet_deg)) ** 2
        return (profile + walls + secondary + shock) / (2 * G)


def _friction_factor(reynolds: Array) -> Array:
    """Friction over that in the cascade tests: as on a flat plate, laminar below them. Ours."""
    ratio = at_most(reynolds, _ROUGH_REYNOLDS) / _TESTED_REYNOLDS
    return at_least(ratio**-0.2, ratio**-0.5)
