"""One stage: its head, leakage and power at any flows. Every field may be an array."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pumpwright.core.maths import at_least, either, sqrt
from pumpwright.core.numerics import Array, G
from pumpwright.hydraulics.friction import disc_friction
from pumpwright.pumps.regenerative.momentum import losses
from pumpwright.pumps.regenerative.momentum.circulation import (
    Exchange,
    Growth,
    circulation_energy,
    exchange,
    vortex,
)
from pumpwright.pumps.regenerative.momentum.section import Section, Values, areas


class Wheel(NamedTuple):
    """What the model needs to know of a wheel in its casing [m]."""

    section: Section
    sides: Values
    blades: Values
    thickness: Values
    lean_deg: Values
    stripper_deg: Values
    axial_clearance: Values
    radial_clearance: Values
    seal_width: Values
    loss_factor: Values = 1.0


class State(NamedTuple):
    """A stage at one fill of its channel. Heads are in m."""

    fill: Values
    exchange: Exchange
    circulation: Values  # [m/s], the mean over the pumping arc
    blade_head: Values
    port_loss: Values
    wall_loss: Values

    @property
    def surplus(self) -> Values:
        """The head, or below zero what the losses exceed the blades' work by."""
        return self.blade_head - self.port_loss - self.wall_loss

    @property
    def head(self) -> Values:
        return at_least(self.surplus, 0.0)


class Stage:
    """A wheel at `omega` [rad/s] in a liquid of kinematic `viscosity`. Flows are of both sides.

    `integral` gives the integral of the circulation over an arc; the default is the closed form.
    """

    def __init__(
        self,
        wheel: Wheel,
        omega: Values,
        viscosity: Values,
        integral: Callable[[Growth, Values], Values] = Growth.integral,
    ) -> None:
        self.wheel, self.omega, self.viscosity, self._integral = wheel, omega, viscosity, integral
        section, blades = wheel.section, wheel.blades
        self.areas = areas(section)
        self.vortex = vortex(section, self.areas, blades, wheel.thickness, wheel.lean_deg)
        self.port_bore = sqrt(4 / math.pi * wheel.sides * self.areas.open)
        # Half of each port's opening does not pump.
        ports = self.port_bore / self.vortex.channel_radius
        self.arc = (360 - wheel.stripper_deg) * (math.pi / 180) - ports
        self.blade_speed = omega * self.vortex.channel_radius
        self.swept = wheel.sides * self.areas.open_moment * omega  # F u
        self.sealing_blades = blades * wheel.stripper_deg / 360
        self.reynolds = losses.bend_reynolds(section, self.vortex, blades, omega, viscosity)
        self.bends = losses.bend_losses(section, self.vortex, blades, wheel.thickness)
        combination = wheel.loss_factor * losses.BEND_COMBINATION
        self.loss_coefficient = combination * losses.viscous_factor(self.reynolds) * self.bends

    def at_fill(self, fill: Values) -> State:
        """The state when the channel carries `fill` times the swept flow, leakage included."""
        blades = exchange(self.vortex, self.omega, fill, self.loss_coefficient)
        integral = self._integral(blades.growth, self.arc)
        energy = circulation_energy(self.vortex, self.omega, blades.work, integral)
        speed, circulation = fill * self.blade_speed, integral / self.arc
        friction = losses.wall_friction(self.areas, speed, circulation, self.viscosity)
        return State(
            fill=fill,
            exchange=blades,
            circulation=circulation,
            blade_head=self.vortex.useful_share * energy / G,
            port_loss=losses.PORT_LOSS / (2 * G) * speed**2,
            wall_loss=friction * self.arc / G,
        )

    def leaks(self, head: Values) -> tuple[Values, Values]:
        """Flows [m3/s] through the stripper and across the wheel's two faces, at `head` [m]."""
        w, nu = self.wheel, self.viscosity
        root, tip, _, width = w.section[:4]
        per_blade = G * head / self.sealing_blades
        sideways = losses.stripper_leak(
            per_blade, self.omega * (root + tip) / 2, w.axial_clearance, tip - root, w.thickness, nu
        )
        over_tips = losses.stripper_leak(
            per_blade, self.omega * tip, w.radial_clearance, width, w.thickness, nu
        )
        face = losses.face_leak(G * head, w.axial_clearance, root, w.seal_width, nu)
        return w.sides * (sideways + over_tips), 2 * face

    def fill_for(self, flow: Values, head: Values) -> Values:
        stripper, faces = self.leaks(head)
        return (flow + stripper + faces) / self.swept

    def at_flow(self, flow: Values) -> State:
        """The state at a delivered `flow` [m3/s]: head and leakage are solved together."""

        def excess(fill: Values) -> Values:
            return fill - self.fill_for(flow, self.at_fill(fill).head)

        least = self.fill_for(flow, 0.0)
        return self.at_fill(_false_position(excess, least, at_least(least, 1.0)))

    def disc_power(self, density: Values) -> Values:
        """[W]. The back of a one-sided wheel reaches out to the tips."""
        w, omega, nu = self.wheel, self.omega, self.viscosity
        back = either(w.sides == 1, w.section.tip, w.section.root)
        return sum(
            disc_friction(r, omega, density, nu, w.axial_clearance / r, seal_width=w.seal_width)
            for r in (w.section.root, back)
        )

    def power(self, state: State, density: Values) -> Values:
        """What the wheel takes from the shaft [W]."""
        return density * G * self.swept * state.blade_head + self.disc_power(density)

    def along(self, state: State, angle: Values) -> tuple[Values, Values]:
        """Circulation speed [m/s], and head above the suction [m], `angle` [rad] past the inlet."""
        growth = state.exchange.growth
        energy = circulation_energy(
            self.vortex, self.omega, state.exchange.work, growth.integral(angle)
        )
        lost = losses.INLET_SHARE * state.port_loss + state.wall_loss * angle / self.arc
        return growth.speed(angle), self.vortex.useful_share * energy / G - lost


def _false_position(function: Callable[[Values], Values], low: Values, high: Values) -> Values:
    """Roots of a function that is not above zero at `low` nor below it at `high` (Illinois)."""
    old, f_old, new, f_new = low, function(low), high, function(high)
    for _ in range(80):
        open_ = (abs(f_new) > 1e-10) & (abs(new - old) > 1e-12)
        if not np.any(open_):
            break
        step = f_new * (new - old) / either(open_, f_new - f_old, math.inf)
        guess = at_least(new - step, low)
        f_guess = function(guess)
        crossed = f_guess * f_new < 0
        old, f_old = either(crossed, new, old), either(crossed, f_new, f_old / 2)
        new, f_new = guess, f_guess
    return new


def crossing(function: Callable[[Array], Array], grid: Array, rounds: int = 3) -> float | None:
    """The first zero of `function` along `grid`, by ever finer grids; NaN marks what cannot be."""
    for _ in range(rounds):
        values = function(grid)
        found = np.flatnonzero((values[:-1] * values[1:] <= 0) & (values[:-1] != values[1:]))
        if not found.size:
            return None
        (low, high), (f_low, f_high) = (a[found[0] : found[0] + 2] for a in (grid, values))
        grid = np.linspace(low, high, 48)
    return float(low + (high - low) * f_low / (f_low - f_high))
