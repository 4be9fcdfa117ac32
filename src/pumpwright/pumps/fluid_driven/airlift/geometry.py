"""The dimensions of an airlift. Its air flow is one of them, as a speed is for other pumps."""

from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.schema import quantity
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.family import Options
from pumpwright.pumps.fluid_driven.airlift.formulas import ENTRY_LOSS, Riser
from pumpwright.pumps.geometry import dimension

NARROWEST, WIDEST, LONGEST = 0.004, 2.0, 1000.0  # [m] ours
SOLID_ROOM = 2.0  # bore over the largest solid; ours


@dataclass(frozen=True, kw_only=True)
class AirliftOptions(Options):
    riser_bore: float | None = dimension("Riser bore", low=NARROWEST, high=WIDEST)
    riser_length: float | None = quantity(
        units.LENGTH, "Riser length, air inlet to outlet", None, low=0.02, high=LONGEST
    )
    air_mass_flow: float | None = quantity(units.MASS_FLOW, "Air flow", None, low=1e-8)
    entry_loss: float = quantity(
        units.NUMBER, "Loss coefficient of the foot", ENTRY_LOSS, low=0, high=1000
    )
    submergence: float | None = quantity(
        units.FRACTION, "Submerged share of the riser", None, low=0.05, high=0.99, derived=True
    )
    compressor_efficiency: float | None = quantity(
        units.FRACTION, "Compressor efficiency, isentropic", None, low=0.05
    )


@dataclass(frozen=True, kw_only=True)
class AirliftGeometry:
    riser_bore: float
    riser_length: float
    air_mass_flow: float
    entry_loss: float

    @property
    def free_passage(self) -> float:
        return self.riser_bore / SOLID_ROOM

    def riser(self, liquid: Liquid) -> Riser:
        return Riser(self.riser_bore, self.riser_length, liquid, self.entry_loss)
