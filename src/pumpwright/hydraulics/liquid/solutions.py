"""Glycols and brines: CoolProp's tables of them, and the vapour pressure that those lack."""

import math
from collections.abc import Callable
from typing import NamedTuple

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Ambiguous, InputError, OutOfRange
from pumpwright.core.message import Words, phrase
from pumpwright.hydraulics.liquid.names import Basis

Props = Callable[..., float]  # CoolProp's PropsSI
TABLE_PRESSURE = 5e5  # [Pa] the tables ask for one, and do not depend on it
BY_PROPERTIES = phrase("{key:density} and {key:viscosity}")
SEA_SALT = 0.035
_ICE_POINT, _ROOM, _WATER_MOLE, _GAS = 273.15, 293.15, 18.015, 8.314
_MELTING_HEAT, _MELTING_CAPACITY = 6010.0, 38.0  # [J/mol], and water's over ice's [J/(mol K)]


class Solute(NamedTuple):
    by_mass: str  # CoolProp's table
    by_volume: str = ""
    molar_mass: float = 0.0  # [g/mol] of a liquid; a salt has none here
    density: float = 0.0  # [kg/m3] of the pure liquid at 20 degC
    pure: str = ""  # CoolProp's fluid
    van_laar: tuple[float, float] | None = None  # with water, if it evaporates too; from memory


SOLUTES = {
    "ethylene glycol": Solute("MEG", "AEG", 62.07, 1113.0),
    "propylene glycol": Solute("MPG", "APG", 76.09, 1036.0, "PropyleneGlycol"),
    "glycerol": Solute("MGL", "", 92.09, 1261.0),
    "ethanol": Solute("MEA", "", 46.07, 789.3, "Ethanol", (1.6798, 0.9227)),
    "methanol": Solute("MMA", "", 32.04, 791.4, "Methanol", (0.8041, 0.5619)),
    "ammonia": Solute("MAM", "", 17.03, 0.0, "Ammonia"),
    "calcium chloride": Solute("MCA"),
    "magnesium chloride": Solute("MMG"),
    "lithium chloride": Solute("MLI"),
    "sodium chloride": Solute("MNA"),
    "potassium carbonate": Solute("MKC"),
    "potassium acetate": Solute("MKA"),
    "potassium formate": Solute("MKF"),
    "sea water": Solute("MITSW"),
}


class Properties(NamedTuple):
    density: float
    viscosity: float
    vapour_pressure: float | None


class Solution(NamedTuple):
    solute: str
    share: float
    basis: Basis

    def __str__(self) -> str:
        return f"{self.solute} {100 * self.share:.4g} % by {self.basis}"


def _fluid(table: str, share: float) -> str:
    return f"INCOMP::{table}[{share:.10f}]"


def properties_of(
    solution: Solution, temperature: float, props: Props, calc: Calculation
) -> Properties:
    """`calc` hears that the vapour pressure is an estimate."""
    solute = SOLUTES[solution.solute]
    table, share = solute.by_volume, solution.share
    if solution.basis == "mass" or not (table and _holds(table, share, temperature, props)):
        table, share = solute.by_mass, _mass_share(solution, props)
        if share > (most := props("fraction_max", _fluid(table, 0))) + 1e-9:
            if solute.by_volume and solution.share <= most:
                fluid = _fluid(solute.by_volume, solution.share)
                check_table(fluid, str(solution), temperature, props)
            raise OutOfRange(
                "name",
                f"the tables of {solution.solute} end at {100 * most:g} % by mass, "
                f"short of {100 * solution.share:.4g} % by {solution.basis}",
                phrase("Give {}, or check the share.", BY_PROPERTIES),
            )
    fluid = _fluid(table, share)
    check_table(fluid, str(solution), temperature, props)
    density, viscosity = (props(one, "T", temperature, "P", TABLE_PRESSURE, fluid) for one in "DV")
    pressure = _vapour_pressure(solute, _mass_share(solution, props), temperature, props)
    if pressure is not None:
        calc.assume(
            "vapour-pressure-estimated",
            "The vapour pressure of {}, {:vapour_pressure}, is estimated from that of water. Give "
            "{key:vapour_pressure} to replace it.",
            solution,
            pressure,
        )
    return Properties(density, viscosity, pressure)


def _holds(table: str, share: float, temperature: float, props: Props) -> bool:
    least, most, coldest = (
        props(key, _fluid(table, 0.3)) for key in ("fraction_min", "fraction_max", "Tmin")
    )
    return least <= share <= most and temperature >= coldest


def _freezing_point(fluid: str, props: Props) -> float | None:
    try:
        point = props("T_freeze", "T", _ROOM, "P", TABLE_PRESSURE, fluid)
    except ValueError:
        return None
    return point if math.isfinite(point) else None


def check_table(fluid: str, name: str, temperature: float, props: Props) -> None:
    """Refuse a temperature at which one of CoolProp's tabled liquids is frozen, or has no data."""
    freezing = _freezing_point(fluid, props) or 0.0
    if temperature < freezing:
        raise frozen(name, temperature, freezing, "Raise the temperature or the share.")
    low, high = max(props("Tmin", fluid), freezing), props("Tmax", fluid)
    if not low <= temperature <= high:
        ends = phrase("{:temperature} to {:temperature}", low, high)
        why = phrase("the table of {} covers {}, not {:temperature}", name, ends, temperature)
        cure = phrase("Give {}, or check the temperature.", BY_PROPERTIES)
        raise OutOfRange("temperature", why, cure)


def frozen(name: str, temperature: float, freezing: float, cure: Words) -> InputError:
    state = phrase("{} is frozen at {:temperature}", name, temperature)
    why = phrase("{}: by CoolProp's data it freezes at {:temperature}", state, freezing)
    return OutOfRange("temperature", why, cure)


def _mass_share(solution: Solution, props: Props) -> float:
    """A share by volume is the pure liquid's volume over the mixture's, both at 20 degC."""
    solute, share = SOLUTES[solution.solute], solution.share
    if solution.basis == "mass":
        return share
    if not solute.density:
        why = f"a share of {solution.solute} by volume has no one meaning"
        raise Ambiguous("name", why, "Give its share by mass.")
    most = props("fraction_max", _fluid(solute.by_mass, 0))
    for _ in range(8):
        fluid = _fluid(solute.by_mass, min(share, most))
        share = solution.share * solute.density / props("D", "T", _ROOM, "P", TABLE_PRESSURE, fluid)
    return share


def _vapour_pressure(
    solute: Solute, share: float, temperature: float, props: Props
) -> float | None:
    """Water's, times its activity; an alcohol adds its own. Ammonia obeys no such simple law."""
    water = _water_pressure(temperature, props)
    if not solute.molar_mass:
        freezing = _freezing_point(_fluid(solute.by_mass, share), props)
        return water * _activity_from_freezing(freezing or _ICE_POINT)
    moles = share / solute.molar_mass
    x = moles / (moles + (1 - share) / _WATER_MOLE)
    if solute.van_laar is None:
        return water * (1 - x) if solute.density else None  # Raoult's law
    a, b = solute.van_laar
    weight = a * x / (a * x + b * (1 - x))
    own = props("P", "T", temperature, "Q", 0, solute.pure)
    return x * math.exp(a * (1 - weight) ** 2) * own + (1 - x) * math.exp(b * weight**2) * water


def _activity_from_freezing(freezing: float) -> float:
    """Of the water in a brine that stands in equilibrium with ice at `freezing` [K]."""
    ratio = _ICE_POINT / freezing
    melting = _MELTING_HEAT / _ICE_POINT * (ratio - 1)
    return math.exp((_MELTING_CAPACITY * (ratio - 1 - math.log(ratio)) - melting) / _GAS)


def _water_pressure(temperature: float, props: Props) -> float:
    """Below the triple point, over supercooled water by Magnus (Alduchov and Eskridge 1996)."""
    if (celsius := temperature - _ICE_POINT) > 0.02:
        return props("P", "T", temperature, "Q", 0, "Water")
    return 610.94 * math.exp(17.625 * celsius / (celsius + 243.04))
