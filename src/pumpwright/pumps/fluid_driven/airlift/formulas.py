"""Slug flow up a riser: long bubbles, each with a falling film and a slug of liquid behind it.

The wall carries the film, so only the slugs weigh on the foot. Drift flux counts the film too, and
therefore lifts nothing at a submergence below 1/6, where small risers are seen to work.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from pumpwright.core.maths import at_most, clipped, either, log1p, plain, sqrt
from pumpwright.core.numerics import ATMOSPHERE, Array, G, Real, floats
from pumpwright.hydraulics.friction import darcy_factor
from pumpwright.hydraulics.liquid import ROOM_TEMPERATURE, Liquid
from pumpwright.pumps.fluid_driven.formulas import area_of

GAS_CONSTANT = 287.05  # [J/(kg K)] of air
SURFACE_TENSION = 0.0727  # [N/m] of water at 20 degC; it counts only in bores below 20 mm
NICKLIN = 1.2  # speed of a long bubble over that of the mixture, without its own rise
ENTRY_LOSS = 0.5  # of a sharp-edged foot
SLUG_LENGTH = 30.0  # in bores; the one constant that benchmarks/accuracy/airlift.py fits
FASTEST_AIR = 30.0  # [m/s] at the outlet, over the whole bore; no search goes beyond it
# A float, or an array: a riser's methods broadcast its sizes against their arguments.
Value = Any
_BROTZ = 9.916  # turbulent film
_DEPTHS = (0.0, 0.1, 0.4, 1.0)  # steps down the riser: the air's volume changes most at the top
_AIR_SPEEDS = np.append(0.0, np.geomspace(1e-4, FASTEST_AIR, 60))
_LIQUID_SPEEDS = np.append(0.0, np.geomspace(1e-6, 30.0, 40))


class Slugs(NamedTuple):
    """The flow at one height. Speeds in m/s; `gradient` is metres of liquid per metre of riser."""

    bubble_speed: Value
    film_speed: Value
    film_share: Value  # of the section, beside a bubble
    slug_share: Value  # of the length
    friction_factor: Value
    gradient: Value


def air_density(liquid: Liquid) -> float:
    """[kg/m3] at one atmosphere; the air takes the liquid's temperature."""
    return ATMOSPHERE / (GAS_CONSTANT * (liquid.temperature or ROOM_TEMPERATURE))


def rise_speed(bore: Real, density: float) -> Real:
    """[m/s] of a long bubble in still liquid, slowed by surface tension (Viana et al. 2003)."""
    eotvos = density * G * bore**2 / SURFACE_TENSION
    slowed: Real = (1 + 3805 / eotvos**3.06) ** 0.58
    return 0.34 * sqrt(G * bore) / slowed


def first_crossing(excess: Callable[[Array], Array], grid: Array) -> Value:
    """Where `excess` first reaches zero from below along the last axis; NaN if it never does."""

    def bracket(points: Array) -> tuple[list[Array], Array]:
        points, values = np.broadcast_arrays(points, excess(points))
        after = np.argmax(values >= 0, axis=-1, keepdims=True)
        ends = (np.maximum(after - 1, 0), after)
        found = floats((values >= 0).any(axis=-1))
        return [np.take_along_axis(a, i, -1) for a in (points, values) for i in ends], found

    (low, high, _, _), found = bracket(grid)
    (low, high, below, above), _ = bracket(low + (high - low) * np.linspace(0, 1, 33))
    root = low - (high - low) * below / np.where(above > below, above - below, 1.0)
    return plain(np.where(found > 0, root[..., 0], np.nan))


class Riser(NamedTuple):
    """A smooth upright pipe with air let in at its foot. Bore and length are in m.

    Liquid and air are given as speeds over the whole bore [m/s], the air's at the outlet.
    """

    bore: Value
    length: Value
    liquid: Liquid
    entry_loss: float = ENTRY_LOSS
    slug_length: float = SLUG_LENGTH

    @property
    def area(self) -> Value:
        return area_of(self.bore)

    def air_speed(self, mass_flow: Value) -> Value:
        return mass_flow / self.air_flow(1.0)

    def air_flow(self, speed: Value) -> Value:
        """[kg/s]"""
        return speed * self.area * air_density(self.liquid)

    def slugs(self, liquid_speed: Value, air_speed: Value) -> Slugs:
        """At the height where the air has `air_speed`."""
        mixture = liquid_speed + air_speed + 1e-12
        bubble = NICKLIN * mixture + rise_speed(self.bore, self.liquid.density)
        share, film = self._film(bubble, bubble - mixture)
        slug = clipped(1 - air_speed / (bubble * (1 - share)), 0.0, 1.0)
        reynolds = mixture * self.bore / self.liquid.kinematic_viscosity
        factor = plain(darcy_factor(reynolds, law="blasius-rounded"))
        friction = factor * mixture**2 / (2 * G * self.bore)
        # The film falls into the next slug, which must bring it up to its own speed again.
        wake = (bubble - mixture) * (mixture + film) / (G * self.slug_length * self.bore)
        # It gains that speed by its own weight, which bounds the loss behind short bubbles.
        gradient = slug * (1 + friction) + at_most(slug * wake, share * (1 - slug))
        return Slugs(bubble, film, share, slug, factor, gradient)

    def _film(self, bubble: Value, overtaken: Value) -> tuple[Value, Value]:
        """Share of the section and falling speed of the film that drains what a bubble overtakes.

        It is laminar (Nusselt) or turbulent (Brötz), whichever is slower.
        """
        laminar = G * self.bore**2 / (12 * self.liquid.kinematic_viscosity)
        turbulent = _BROTZ * sqrt(G * self.bore)

        def speed(thickness: Value) -> Value:
            return at_most(laminar * thickness**2, turbulent * sqrt(thickness))

        thickness = 0.07  # over the radius
        for _ in range(6):  # Newton's method on the logarithms, where the relation is near straight
            film = speed(thickness)
            power = either(film < turbulent * sqrt(thickness), 2.0, 0.5)
            slope = (2 - 2 * thickness) / (2 - thickness) + power * film / (bubble + film)
            drained = thickness * (2 - thickness) * (bubble + film)
            thickness = at_most(thickness * (overtaken / drained) ** (1 / slope), 0.9)
        return thickness * (2 - thickness), speed(thickness)

    def column(self, liquid_speed: Value, air_speed: Value) -> Value:
        """Head [m] at the foot, summed from the outlet down as the air shrinks isothermally."""
        atmosphere = ATMOSPHERE / (self.liquid.density * G)

        def gradient(head: Value) -> Value:
            return self.slugs(liquid_speed, air_speed / (1 + head / atmosphere)).gradient

        head = 0.0
        for upper, lower in pairwise(_DEPTHS):
            step = (lower - upper) * self.length
            first = gradient(head)
            second = gradient(head + step * first / 2)
            third = gradient(head + step * second * 3 / 4)
            head = head + step * (2 * first + 3 * second + 4 * third) / 9  # Ralston's rule
        return head

    def end_losses(self, liquid_speed: Value, air_speed: Value) -> Value:
        """Head [m] to draw the liquid in, and to throw it out at the mixture's speed."""
        entry = (1 + self.entry_loss) * liquid_speed**2 / 2
        air = air_density(self.liquid) / self.liquid.density * air_speed**2
        return (entry + (liquid_speed * air_speed + air)) / G

    def lift(self, liquid_speed: Value, air_speed: Value) -> Value:
        """Height [m] of the outlet above the level."""
        speeds = liquid_speed, air_speed
        return self.length - self.column(*speeds) - self.end_losses(*speeds)

    def liquid_speed_at(self, lift: Value, air_speed: Value) -> Value:
        """Zero where the air cannot lift that high."""
        riser, air = self._searching(), _last_axis(air_speed)
        return first_crossing(lambda v: _last_axis(lift) - riser.lift(v, air), _LIQUID_SPEEDS)

    def air_speed_for(self, lift: Value, liquid_speed: Value) -> Value:
        """The least that will do; NaN if none does."""
        riser, liquid = self._searching(), _last_axis(liquid_speed)
        return first_crossing(lambda v: riser.lift(liquid, v) - _last_axis(lift), _AIR_SPEEDS)

    def _searching(self) -> "Riser":
        return self._replace(bore=_last_axis(self.bore), length=_last_axis(self.length))


def _last_axis(values: Value) -> Array:
    return floats(values)[..., np.newaxis]


def isothermal_power(mass_flow: Real | float, depth: Real, liquid: Liquid) -> Real:
    """[W] that air [kg/s] gives up in rising from `depth` [m] below the level."""
    ratio = liquid.density * G * depth / ATMOSPHERE
    return mass_flow * ATMOSPHERE / air_density(liquid) * log1p(ratio)
