"""The dimensions of a jet pump. Its pressures are among them, as a speed is for other pumps."""

import math
from dataclasses import dataclass

from pumpwright.core.calculation import OURS
from pumpwright.core.errors import Conflict
from pumpwright.core.numerics import G
from pumpwright.core.schema import quantity
from pumpwright.core.units import ABSOLUTE_PRESSURE
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.family import Options
from pumpwright.pumps.fluid_driven.formulas import area_of
from pumpwright.pumps.fluid_driven.jet.formulas import CAVITATION_SOURCE, Mixer
from pumpwright.pumps.geometry import dimension, number

LEAST_RATIO, GREATEST_RATIO, HIGHEST_PRESSURE = 0.005, 0.8, 1e8  # ours; [Pa]
COEFFICIENTS = {  # symbol, usual value and its source
    "nozzle_loss": ("K_n", 0.05, OURS),
    "suction_loss": ("K_s", 0.1, OURS),
    "throat_loss": ("K_td", 0.2, OURS),
    "cavitation_coefficient": ("sigma", 1.35, CAVITATION_SOURCE),
}


@dataclass(frozen=True, kw_only=True)
class JetOptions(Options):
    nozzle_diameter: float | None = dimension("Nozzle bore", low=1e-4)
    throat_diameter: float | None = dimension("Throat bore", low=1e-4)
    driving_pressure: float | None = quantity(
        ABSOLUTE_PRESSURE, "Driving pressure", None, high=HIGHEST_PRESSURE
    )
    area_ratio: float | None = number(
        "Nozzle over throat area", low=LEAST_RATIO, high=GREATEST_RATIO, derived=True
    )
    throat_length: float | None = dimension("Throat length")
    diffuser_diameter: float | None = dimension("Diffuser outlet bore")
    diffuser_length: float | None = dimension("Diffuser length")
    nozzle_gap: float | None = dimension("Nozzle tip to throat", low=0)
    suction_pressure: float | None = quantity(ABSOLUTE_PRESSURE, "Suction pressure", None)
    nozzle_loss: float | None = number("Nozzle loss", low=0.01, high=1)
    suction_loss: float | None = number("Suction entry loss", low=0, high=2)
    throat_loss: float | None = number("Throat and diffuser loss", low=0.01, high=1)
    cavitation_coefficient: float | None = number("Cavitation coefficient", low=0.8, high=3)

    def coefficient(self, name: str) -> float:
        given: float | None = getattr(self, name)
        usual = COEFFICIENTS[name][1]
        if name == "cavitation_coefficient":
            # With less, the limit would lie where the throat's entry is already below boiling.
            usual = max(usual, 1 + self.coefficient("suction_loss"))
        return usual if given is None else given

    def fixed_shape(self) -> tuple[float | None, float | None, float | None]:
        """Nozzle bore, throat bore and area ratio: any two give the third."""
        nozzle, throat, ratio = self.nozzle_diameter, self.throat_diameter, self.area_ratio
        if nozzle and throat:
            ratio = (nozzle / throat) ** 2
            if not LEAST_RATIO * 0.999 <= ratio <= GREATEST_RATIO * 1.001:
                raise Conflict(
                    "nozzle_diameter",
                    f"its area is {ratio:.3g} times the throat's",
                    f"Keep that between {LEAST_RATIO} and {GREATEST_RATIO}; about 0.3 is best.",
                )
        elif ratio and nozzle:
            throat = nozzle / math.sqrt(ratio)
        elif ratio and throat:
            nozzle = throat * math.sqrt(ratio)
        return nozzle, throat, ratio


@dataclass(frozen=True, kw_only=True)
class JetGeometry:
    nozzle_diameter: float
    throat_diameter: float
    driving_pressure: float
    area_ratio: float
    throat_length: float
    diffuser_diameter: float
    diffuser_length: float
    nozzle_gap: float
    suction_pressure: float
    nozzle_loss: float
    suction_loss: float
    throat_loss: float
    cavitation_coefficient: float

    @property
    def mixer(self) -> Mixer:
        loss = self.throat_loss + (self.throat_diameter / self.diffuser_diameter) ** 4
        return Mixer(
            self.area_ratio, self.nozzle_loss, self.suction_loss, loss, self.nozzle_gap > 0
        )

    @property
    def nozzle_area(self) -> float:
        return area_of(self.nozzle_diameter)

    @property
    def suction_area(self) -> float:
        """The ring around the jet at the throat's entry."""
        return self.nozzle_area * (1 / self.area_ratio - 1)

    @property
    def free_passage(self) -> float:
        return (self.throat_diameter - self.nozzle_diameter) / 2

    def driving_head(self, liquid: Liquid) -> float:
        return (self.driving_pressure - self.suction_pressure) / (liquid.density * G)
