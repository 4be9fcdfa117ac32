"""The circulation between blades and channel, and the head that it gives (Žužul, corrected).

Everything is for one side of the wheel. Angles along the channel are in radians.
"""

import math
from typing import NamedTuple

import numpy as np

from pumpwright.core.maths import at_least, at_most, either, log, plain, sqrt, tan
from pumpwright.pumps.regenerative.momentum.section import Areas, Section, Values

SOURCE = "Žužul, corrected"


class Vortex(NamedTuple):
    """Where the liquid circulates [m], and through what."""

    radius: Values  # of its centre
    offset: Values  # of its centre, outwards from the blade's side
    inlet_radius: Values
    exit_radius: Values
    useful_share: Values
    path: Values
    area: Values  # [m2] per radian
    channel_radius: Values
    channel_moment: Values  # [m3]: the flow per rad/s of a channel that moves with the wheel
    blade_slip: Values  # that of a centrifugal wheel with as many blades
    slip_weight: Values
    lean: Values


def vortex(
    section: Section, areas: Areas, blades: Values, thickness: Values, lean_deg: Values = 0.0
) -> Vortex:
    """The centre of circulation halves the liquid's volume, radially and along the shaft."""
    r0, r2, r3, b, d = section[:5]
    blockage = thickness * blades / (2 * math.pi)
    volume = areas.open_moment + areas.pocket_moment - areas.pocket * blockage
    shift = blockage * b / (b + d)
    squared = (r2 - shift) ** 2 + (2 * areas.upper_moment - volume) / (b + d)
    rc = at_most(shift + sqrt(squared), r2)
    zc = (2 * areas.side_moment - volume) / (r3**2 - r0**2)
    ri = sqrt(0.3 * (4 * r0**3 + 3 * r0**2 * rc + 2 * r0 * rc**2 + rc**3) / (2 * r0 + rc))
    outer = 3 * rc**5 + 10 * r2**2 * r3**2 * (2 * r3 - 3 * rc) + r2**4 * (15 * rc - 8 * r2)
    re = sqrt(outer / (10 * (r3 - rc) ** 2 * (2 * r3 + rc)))
    outside = at_least(zc, 0.0)
    path = 2 / 3 * areas.perimeter
    blade_slip = 1 - 0.63 * math.pi / blades
    return Vortex(
        radius=rc,
        offset=zc,
        inlet_radius=ri,
        exit_radius=re,
        useful_share=1 - (outside / (b + outside)) ** 2,
        path=path,
        area=volume / path,
        channel_radius=areas.open_radius,
        channel_moment=areas.open_moment,
        blade_slip=blade_slip,
        slip_weight=(1 - blade_slip) * (1 + areas.pocket_moment / areas.open_moment),
        lean=volume / path * tan(lean_deg) / ((rc - r0) * ri),
    )


class Growth(NamedTuple):
    """dV/dtheta = rate (drive + gain V - loss V^2), from V = 0. No drive, no circulation."""

    rate: Values
    drive: Values
    gain: Values
    loss: Values

    def _roots(self) -> tuple[Values, Values, Values]:
        """The developed speed, the size of the negative root, and the decay per radian."""
        drive = either(self.drive > 0, self.drive, 1.0)
        spread = sqrt(self.gain**2 + 4 * self.loss * drive)
        # The larger root first, and the other from their product: no digits cancel.
        larger = (spread + abs(self.gain)) / (2 * self.loss)
        smaller, forward = drive / (self.loss * larger), self.gain >= 0
        developed, other = either(forward, larger, smaller), either(forward, smaller, larger)
        return developed, other, self.rate * spread

    def speed(self, angle: Values) -> Values:
        """V [m/s] at `angle` from the inlet."""
        developed, other, decay = self._roots()
        left = plain(np.exp(-decay * angle))
        speed = developed * other * (1 - left) / (other + developed * left)
        return either(self.drive > 0, speed, 0.0)

    def integral(self, angle: Values) -> Values:
        """The integral of V from the inlet to `angle`."""
        developed, other, decay = self._roots()
        lag = log((other + developed * plain(np.exp(-decay * angle))) / (other + developed))
        integral = developed * angle + lag / (self.rate * self.loss)
        return either(self.drive > 0, at_least(integral, 0.0), 0.0)


class Exchange(NamedTuple):
    """What the blades do to the circulating liquid at one flow."""

    slip: Values
    incidence: Values
    work: Values  # [J/kg] in one passage through the blades
    growth: Growth


def exchange(vortex: Vortex, omega: Values, fill: Values, loss_coefficient: Values) -> Exchange:
    """At a `fill` above zero: the channel's flow over that of a channel moving with the wheel."""
    v, share = vortex, vortex.useful_share
    weight, carried = v.slip_weight / v.path, fill * v.channel_radius
    slip = (v.blade_slip + weight * carried) / (1 + weight * v.exit_radius)
    incidence = (2 * carried - slip * v.exit_radius) / v.inlet_radius
    work = omega**2 * (slip * v.exit_radius**2 - incidence * v.inlet_radius**2)
    shock = (1 - incidence) * omega * v.inlet_radius
    # Past a fill of 1 both factors turn negative, which is a turbine and not a drive.
    drive = share * (2 * at_least(1 - fill, 0.0) * work - shock**2)
    growth = Growth(
        rate=v.area / (2 * fill * v.channel_moment * omega),
        drive=drive,
        gain=2 * share * shock * v.lean,
        loss=loss_coefficient + share * v.lean**2,
    )
    return Exchange(slip, incidence, work, growth)


def circulation_energy(vortex: Vortex, omega: Values, work: Values, integral: Values) -> Values:
    """g Hc [J/kg], from the `integral` of the circulation speed over the pumping arc."""
    return vortex.area * integral * at_least(work, 0.0) / (vortex.channel_moment * omega)
