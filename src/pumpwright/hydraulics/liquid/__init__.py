"""Liquids: water at any temperature, a liquid by its properties, or another by its name."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import seuif97

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError, OutOfRange
from pumpwright.core.message import Message, phrase, placed, render
from pumpwright.core.numerics import ATMOSPHERE
from pumpwright.core.quantities import Context, read_quantity
from pumpwright.core.schema import (
    Spec,
    custom,
    quantity,
    read,
    read_value,
    text,
    typed_values,
    within,
)

ROOM_TEMPERATURE = 293.15
_FREEZING, _NEAR_CRITICAL = 273.15, 643.15
_PRESSURE, _DENSITY, _VISCOSITY = 0, 2, 24  # seuif97's numbers for its properties
# The codes of the notices that reading a liquid gives.
LIQUID_NOTICES = (
    "liquid-assumed", "liquid-as-given", "liquid-changed", "share-assumed",
    "vapour-pressure-estimated", "viscosity-unreliable",
)  # fmt: skip
_SAME_DENSITY, _SAME_VISCOSITY = 0.02, 0.25  # ours: typed within these, it is the liquid named


@dataclass(frozen=True, kw_only=True)
class Liquid:
    """A Newtonian liquid at its working temperature; `viscosity` is dynamic [Pa s]."""

    name: str = text("Liquid")
    temperature: float | None = quantity(units.TEMPERATURE, "Temperature", None)
    density: float = quantity(units.DENSITY, "Density")
    viscosity: float = quantity(units.VISCOSITY, "Dynamic viscosity")
    vapour_pressure: float | None = quantity(units.VAPOUR_PRESSURE, "Vapour pressure", None, low=0)

    @property
    def kinematic_viscosity(self) -> float:
        """[m2/s]"""
        return self.viscosity / self.density

    @property
    def described(self) -> Message:
        if self.temperature is None:
            return phrase("{}", self.name)
        return phrase("{} at {:temperature}", self.name, self.temperature)

    def __str__(self) -> str:
        return render(self.described)


def water(temperature: float | str = ROOM_TEMPERATURE) -> Liquid:
    """Water at `temperature` [K] by IAPWS-IF97: at one atmosphere, or saturated if hotter."""
    temperature = read_quantity(temperature, units.TEMPERATURE, "temperature", Context(bare=True))
    if not _FREEZING - 1e-9 <= temperature <= _NEAR_CRITICAL + 1e-9:
        why = phrase("water is not a liquid at {:temperature}", temperature)
        span = phrase("{:temperature} to {:temperature}", _FREEZING, _NEAR_CRITICAL)
        cure = phrase("Give {}, or describe it by {key:density} and {key:viscosity}.", span)
        raise OutOfRange("temperature", why, cure)
    celsius = max(temperature - _FREEZING, 0.0)
    vapour_pressure = seuif97.tx(celsius, 0, _PRESSURE) * 1e6
    density, viscosity = (
        seuif97.tx(celsius, 0, wanted)
        if vapour_pressure >= ATMOSPHERE
        else seuif97.pt(ATMOSPHERE / 1e6, celsius, wanted)
        for wanted in (_DENSITY, _VISCOSITY)
    )
    return Liquid(
        name="water",
        temperature=temperature,
        density=density,
        viscosity=viscosity,
        vapour_pressure=vapour_pressure,
    )


def liquid_table(liquid: Liquid) -> dict[str, Any]:
    """As a `[liquid]` table. Water has only its temperature, so that its properties follow that."""
    table = typed_values(liquid)
    with suppress(InputError):
        if liquid.temperature and liquid == water(liquid.temperature):
            return {key: table[key] for key in ("name", "temperature")}
    return table


@dataclass(frozen=True, kw_only=True)
class LiquidInput:
    """The `[liquid]` table. A typed property replaces the one looked up for the name."""

    name: str | None = text("Liquid", None)
    temperature: float | None = quantity(units.TEMPERATURE, "Temperature", None)
    density: float | None = quantity(units.DENSITY, "Density", None)
    # Left as typed: a kinematic viscosity can be converted only once the density is known.
    viscosity: object = custom(lambda value, *_: value, "Viscosity, dynamic or kinematic", None)
    vapour_pressure: float | None = quantity(units.VAPOUR_PRESSURE, "Vapour pressure", None, low=0)


def read_liquid(data: object, where: str, calc: Calculation, *, bare: bool = False) -> Liquid:
    """The liquid that a `[liquid]` table describes; what is assumed for it becomes a notice."""
    given = read(LiquidInput, data, where, Context(bare=bare))
    is_water = (given.name or "water").strip().lower() == "water"
    described = given.density is not None and given.viscosity is not None
    listed = None
    if not described or (given.name and is_water):
        try:
            listed = _look_up(given, is_water, calc)
        except InputError as error:
            # A curve's own liquid has a density and a viscosity too, under other flags.
            own = ("density", "viscosity") if where.endswith("curve_liquid") else ()
            cure = placed(error.advice, "curve_liquid", own)
            raise error.at(within(where, error.where), cure) from None
    density = given.density or (listed.density if listed else 0.0)
    viscosity = listed.viscosity if listed else 0.0
    if given.viscosity is not None:
        spec, context = Spec("quantity", "", units.VISCOSITY), Context(density, bare=bare)
        viscosity = read_value(spec, given.viscosity, within(where, "viscosity"), context)
    if listed is None and given.temperature is not None:
        calc.assume(
            "liquid-as-given",
            "The density and viscosity are used as given: they must be those at {:temperature}.",
            given.temperature,
        )
    if listed is None or (given.name is None and (given.density or given.viscosity)):
        name, temperature, vapour_pressure = given.name or "liquid", given.temperature, None
    else:
        name, temperature, vapour_pressure = listed.name, listed.temperature, listed.vapour_pressure
        if not _resembles(listed, density, viscosity):
            name = "liquid"
            _say_what_is_kept(listed, given, calc)
    return Liquid(
        name=name,
        temperature=temperature,
        density=density,
        viscosity=viscosity,
        vapour_pressure=vapour_pressure if given.vapour_pressure is None else given.vapour_pressure,
    )


def _resembles(listed: Liquid, density: float, viscosity: float) -> bool:
    return (
        abs(density / listed.density - 1) <= _SAME_DENSITY
        and abs(viscosity / listed.viscosity - 1) <= _SAME_VISCOSITY
    )


def _say_what_is_kept(listed: Liquid, given: LiquidInput, calc: Calculation) -> None:
    names = ("density", "viscosity", "vapour_pressure")
    kept = [name.replace("_", " ") for name in names if getattr(given, name) is None]
    rest = f" Still taken from it: {', '.join(kept)}." if kept else ""
    calc.warn("liquid-changed", "The properties given are not those of {}.{}", listed, rest)


def _look_up(given: LiquidInput, is_water: bool, calc: Calculation) -> Liquid:
    temperature = given.temperature or ROOM_TEMPERATURE
    if is_water:
        liquid = water(temperature)
    else:
        from pumpwright.hydraulics.liquid.lookup import look_up

        typed = {key for key, value in vars(given).items() if value is not None}
        name, properties = look_up((given.name or "").strip(), temperature, typed, calc)
        liquid = Liquid(name=name, temperature=temperature, **properties._asdict())
    if given.name is None and (given.density or given.viscosity):
        lacking = "viscosity" if given.density else "density"
        calc.assume("liquid-assumed", "No {} was given, so that of {} is used.", lacking, liquid)
    elif given.temperature is None:
        calc.assume("liquid-assumed", "The liquid is taken to be {}.", liquid)
    return liquid
