"""From steam and feed water to delivery pressure: the balances of Hughes 1912, and real losses."""

import math
from typing import Generic, NamedTuple

from pumpwright.core.numerics import G, Real
from pumpwright.pumps.fluid_driven.injector.steam import Expansion, Water, boiling_at, water_with

SOURCE = "Hughes 1912"
# Hughes works out an ideal 470 psi gauge, beside a like test that gave 135 psi absolute.
PRESSURE_RECOVERY = 0.26
DIFFUSER_LOSS = 0.2  # of the throat's speed head, as in a jet pump; ours


class Mixture(NamedTuple, Generic[Real]):
    """Speeds in m/s, absolute pressures in Pa."""

    water_ratio: Real
    water: Water
    speed: Real
    ideal_pressure: Real
    best_throat_speed: Real
    throat_speed: Real
    pressure: Real


class Cones(NamedTuple):
    """An injector at work. Areas in m2; without a `throat_area` it has the best for each flow."""

    steam: Expansion
    steam_flow: float  # [kg/s]
    feed: Water
    suction_pressure: float
    cone_pressure: float
    water_area: float
    throat_area: float | None
    recovery: float

    def mixture(self, flow: Real) -> Mixture[Real]:
        """With `flow` [m3/s] of feed water.

        The losses leave the jet a share of its momentum, which a balance over the throat turns
        into pressure. That peaks at `recovery` of the ideal rise, and falls off as a parabola.
        """
        ratio = self.feed.density * flow / self.steam_flow
        water = water_with((self.steam.enthalpy + ratio * self.feed.enthalpy) / (1 + ratio))
        speed = (self.steam.speed + ratio * flow / self.water_area) / (1 + ratio)
        ideal = water.density * speed**2 / 2
        best = speed * math.sqrt(self.recovery / (1 + DIFFUSER_LOSS))
        volume = self.steam_flow * (1 + ratio) / water.density
        throat = volume / self.throat_area if self.throat_area else best
        rise = self.recovery * ideal * throat / best * (2 - throat / best)
        cone = self.cone_pressure
        return Mixture(ratio, water, speed, cone + ideal, best, throat, cone + rise)

    def head(self, flow: Real) -> Real:
        return (self.mixture(flow).pressure - self.suction_pressure) / (self.feed.density * G)

    @property
    def steam_power(self) -> float:
        """[W], isentropic."""
        return self.steam_flow * self.steam.drop

    @property
    def greatest_flow(self) -> float:
        """What the vacuum in the combining cone draws with the water valve wide open."""
        vacuum = self.suction_pressure - self.cone_pressure
        return self.water_area * math.sqrt(2 * vacuum / self.feed.density)

    @property
    def least_flow(self) -> float:
        """With less, the mixture boils in the combining cone; infinite if the feed itself does."""
        boiling = boiling_at(self.cone_pressure).enthalpy
        if boiling <= self.feed.enthalpy:
            return math.inf
        ratio = (self.steam.enthalpy - boiling) / (boiling - self.feed.enthalpy)
        return ratio * self.steam_flow / self.feed.density

    def hottest_feed(self, flow: Real) -> Water:
        """The feed with which `flow` just condenses the steam; its enthalpy may be negative."""
        boiling, ratio = boiling_at(self.cone_pressure), self.feed.density * flow / self.steam_flow
        return water_with(boiling.enthalpy - (self.steam.enthalpy - boiling.enthalpy) / ratio)
