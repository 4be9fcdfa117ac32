"""Steam and water by IAPWS-IF97, in SI. seuif97 itself works in MPa, degC and kJ/kg."""

import math
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
import seuif97

from pumpwright.core.errors import Unsupported
from pumpwright.core.message import quoted
from pumpwright.core.numerics import Real, find_root
from pumpwright.hydraulics.liquid import Liquid

CRITICAL_RATIO = 0.577  # pressure in a choked nozzle's throat, over that of dry saturated steam
SEPARATION = 0.4  # below this share of the pressure outside, the jet leaves the wall; ours
_ZERO = 273.15


class Expansion(NamedTuple):
    """Dry saturated steam after a nozzle."""

    enthalpy: float  # [J/kg] before it
    drop: float  # [J/kg] isentropic
    speed: float  # [m/s]
    mass_flux: float  # [kg/(m2 s)]
    pressure: float  # [Pa] at its exit


class Water(NamedTuple):
    """Saturated; below the boiling point the pressure adds next to nothing."""

    temperature: float
    enthalpy: float
    density: float


State = TypeVar("State", Expansion, Water)


def _elementwise(function: Callable[..., State]) -> Callable[..., State]:
    """seuif97 takes floats alone. Given arrays, the function now gives a state of arrays."""

    @wraps(function)
    def either(*values: Any) -> State:
        if np.ndarray not in map(type, values):
            return function(*values)
        each = np.broadcast(*values)
        states = [function(*map(float, one)) for one in each]
        fields: Any = np.transpose(states).reshape(-1, *each.shape)
        return type(states[0])(*fields)

    return either


@_elementwise
def expand(pressure: float, to: float, efficiency: float = 1.0) -> Expansion:
    """From `pressure` down `to` another, both absolute [Pa]."""
    enthalpy, entropy = seuif97.px2h(pressure / 1e6, 1), seuif97.px2s(pressure / 1e6, 1)
    drop = enthalpy - seuif97.ps2h(to / 1e6, entropy)
    speed = math.sqrt(2e3 * efficiency * drop)
    volume = seuif97.ph2v(to / 1e6, enthalpy - efficiency * drop)
    return Expansion(1e3 * enthalpy, 1e3 * drop, speed, speed / volume, to)


@_elementwise
def through_exit(pressure: float, to: float, efficiency: float, mass_flux: float) -> Expansion:
    """The same, from a nozzle whose exit bore sets `mass_flux`, and so its own exit pressure.

    The speed is the thrust per kilogram: it counts that pressure's excess over the one outside.
    """
    lowest, highest = SEPARATION * to, CRITICAL_RATIO * pressure

    def excess(exit_pressure: float) -> float:
        return expand(pressure, exit_pressure, efficiency).mass_flux - mass_flux

    exit_pressure = find_root(excess, lowest, highest) or (
        lowest if excess(lowest) > 0 else highest
    )
    jet = expand(pressure, exit_pressure, efficiency)
    speed = jet.speed + (exit_pressure - to) / max(jet.mass_flux, mass_flux)
    return expand(pressure, to)._replace(speed=speed, mass_flux=mass_flux, pressure=exit_pressure)


def choked_flux(pressure: Real) -> Real:
    """[kg/(m2 s)] through a nozzle's throat; the nozzle's losses arise after it."""
    flux: Any = expand(pressure, CRITICAL_RATIO * pressure).mass_flux
    return cast(Real, flux)


@_elementwise
def water_at(temperature: float) -> Water:
    celsius = max(temperature - _ZERO, 0.01)
    return Water(temperature, 1e3 * seuif97.tx2h(celsius, 0), 1 / seuif97.tx2v(celsius, 0))


@_elementwise
def boiling_at(pressure: float) -> Water:
    return water_at(seuif97.px2t(pressure / 1e6, 0) + _ZERO)


@_elementwise
def water_with(enthalpy: float) -> Water:
    """Held between freezing and 200 degC: only trials that cannot work get that far."""
    held = min(max(enthalpy, 500.0), 850e3)
    temperature = seuif97.hx2t(held / 1e3, 0) + _ZERO
    return Water(temperature, enthalpy, 1 / seuif97.tx2v(max(temperature - _ZERO, 0.01), 0))


def feed_water(liquid: Liquid) -> Water:
    if liquid.name != "water" or liquid.temperature is None:
        why = f"an injector condenses its steam, so it pumps water, not {quoted(liquid.name)}"
        raise Unsupported("liquid", why, "Name water and its temperature, or choose a jet pump.")
    return water_at(liquid.temperature)._replace(density=liquid.density)
