"""The dimensions of an injector. Its pressures are among them, as a speed is for other pumps."""

from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.numerics import ATMOSPHERE
from pumpwright.core.schema import quantity
from pumpwright.core.units import ABSOLUTE_PRESSURE, FRACTION
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.family import Options
from pumpwright.pumps.fluid_driven.formulas import area_of
from pumpwright.pumps.fluid_driven.injector.formulas import Cones
from pumpwright.pumps.fluid_driven.injector.steam import choked_flux, feed_water, through_exit
from pumpwright.pumps.geometry import dimension

LOWEST_STEAM, HIGHEST_STEAM = 1.8e5, 60e5  # [Pa] ours; at the lowest the nozzle still chokes


@dataclass(frozen=True, kw_only=True)
class InjectorOptions(Options):
    throat_diameter: float | None = dimension("Delivery throat bore", low=1e-4)
    nozzle_diameter: float | None = dimension("Steam nozzle throat bore", low=1e-4)
    steam_pressure: float | None = quantity(
        ABSOLUTE_PRESSURE, "Steam pressure", None, low=LOWEST_STEAM, high=HIGHEST_STEAM
    )
    nozzle_exit_diameter: float | None = dimension("Steam nozzle exit bore", low=1e-4)
    cone_diameter: float | None = dimension("Combining cone inlet bore", derived=True)
    cone_length: float | None = dimension("Combining cone length")
    diffuser_diameter: float | None = dimension("Delivery cone outlet bore")
    diffuser_length: float | None = dimension("Delivery cone length")
    water_area: float | None = quantity(units.SECTION, "Water ring around the nozzle", None)
    cone_pressure: float | None = quantity(
        ABSOLUTE_PRESSURE, "Pressure in the combining cone", None, low=5e3, high=ATMOSPHERE
    )
    suction_pressure: float | None = quantity(
        ABSOLUTE_PRESSURE, "Suction pressure", None, low=2e4, high=10e5
    )
    nozzle_efficiency: float | None = quantity(FRACTION, "Steam nozzle efficiency", None, low=0.5)
    pressure_recovery: float | None = quantity(
        FRACTION, "Share of the ideal pressure rise", None, low=0.05, high=0.8
    )


@dataclass(frozen=True, kw_only=True)
class InjectorGeometry:
    throat_diameter: float
    nozzle_diameter: float
    steam_pressure: float
    nozzle_exit_diameter: float
    cone_diameter: float
    cone_length: float
    diffuser_diameter: float
    diffuser_length: float
    water_area: float
    cone_pressure: float
    suction_pressure: float
    nozzle_efficiency: float
    pressure_recovery: float

    def cones(self, liquid: Liquid) -> Cones:
        steam_flow = choked_flux(self.steam_pressure) * area_of(self.nozzle_diameter)
        flux = steam_flow / area_of(self.nozzle_exit_diameter)
        return Cones(
            through_exit(self.steam_pressure, self.cone_pressure, self.nozzle_efficiency, flux),
            steam_flow,
            feed_water(liquid),
            self.suction_pressure,
            self.cone_pressure,
            self.water_area,
            area_of(self.throat_diameter),
            self.pressure_recovery,
        )
