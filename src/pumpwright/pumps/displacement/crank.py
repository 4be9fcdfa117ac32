"""What piston and diaphragm pumps share: a crank, and a suction line that it accelerates."""

from dataclasses import dataclass
from typing import Any

from pumpwright.core import units
from pumpwright.core.errors import Missing
from pumpwright.core.message import phrase
from pumpwright.core.schema import quantity
from pumpwright.pumps.displacement.geometry import SharedOptions
from pumpwright.pumps.displacement.layout import USUAL, Layout
from pumpwright.pumps.geometry import dimension, number

# Hydraulic Institute, by cylinders and whether both strokes draw.
_ACCELERATION_CONSTANTS = {
    (1, False): 0.4, (2, False): 0.2, (3, False): 0.066, (5, False): 0.04, (7, False): 0.028,
    (1, True): 0.2, (2, True): 0.115, (3, True): 0.066, (5, True): 0.04, (7, True): 0.028,
}  # fmt: skip
_WATER_FACTOR = 1.5  # oils have more, so this errs on the safe side for them


def acceleration_factor(cylinders: int, double_acting: bool, liquid_factor: float | None) -> float:
    """C/k of the acceleration head. Off the table, C is 0.4 over the pulses per revolution.

    That rule follows from the crank's motion, and meets the table's single-acting values to 3 %.
    """
    pulses = 2 * cylinders if cylinders % 2 or double_acting else cylinders
    constant = _ACCELERATION_CONSTANTS.get((cylinders, double_acting), 0.4 / pulses)
    return constant / (liquid_factor or _WATER_FACTOR)


@dataclass(frozen=True, kw_only=True)
class CrankOptions(SharedOptions):
    """Also the suction pipe, which is no part of the geometry."""

    rod_ratio: float | None = number("Crank radius over rod length", low=0, high=0.5)
    liquid_factor: float | None = number(
        "Liquid factor k of the acceleration head", low=1, high=2.5
    )
    suction_length: float | None = quantity(units.LENGTH, "Length of the suction pipe", None)
    suction_bore: float | None = dimension("Bore of the suction pipe")

    def __post_init__(self) -> None:
        super().__post_init__()
        if (self.suction_length is None) != (self.suction_bore is None):
            raise Missing(
                "suction_bore" if self.suction_length else "suction_length",
                "the acceleration head needs both length and bore of the suction pipe",
                "Give both or neither.",
            )


def lay_out_crank(
    layout: Layout[Any], area: float, cylinders: int, stroke: float | None, source: str = ""
) -> None:
    """The stroke, unless it is known, and all that follows the `area` [m2] of one cylinder."""
    whole = cylinders * area
    stroke = stroke or layout.choose("stroke", "L", "V_r/(z*A)", layout.volume / whole, "")
    layout.derive("displacement", "V", "z*A*L", whole * stroke, source)
    layout.choose("rod_ratio", "lambda", USUAL, 0.2)
    layout.choose("liquid_factor", "k", phrase("value for water"), _WATER_FACTOR, "not confirmed")
