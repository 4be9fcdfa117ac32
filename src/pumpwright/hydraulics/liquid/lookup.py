"""A liquid other than water, from its name. CoolProp extrapolates in silence, so we check."""

import math
import re
from contextlib import suppress

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import (
    InputError,
    Missing,
    NotInstalled,
    OutOfRange,
    Unknown,
    Unsupported,
)
from pumpwright.core.message import phrase, quoted
from pumpwright.hydraulics.liquid.names import EXAMPLE, Basis, Mix, mix_named
from pumpwright.hydraulics.liquid.solutions import (
    BY_PROPERTIES,
    SEA_SALT,
    SOLUTES,
    TABLE_PRESSURE,
    Properties,
    Props,
    Solution,
    check_table,
    frozen,
    properties_of,
)

_TABLED = re.compile(r"INCOMP::(\w+)(?:-(\d+\.?\d*)%|\[(\d*\.?\d+)\])")
_COMPONENT = re.compile(r"([^&\[\]]+)\[(\d*\.?\d+)\]")
_WATER = ("water", "h2o", "r718")
_LONGEST = 500
_NAMED_LIKE = f"A glycol or a brine is named like {EXAMPLE}."
_MELTING_SLACK = 0.02  # [K] water's triple point lies 0.01 K above its freezing point


def look_up(
    name: str, temperature: float, typed: set[str], calc: Calculation
) -> tuple[str, Properties]:
    """Its name in full, and its properties. Those that are `typed` anyway need no caution."""
    props = _coolprop(name)
    try:
        found = _solution(name, props, calc)
        if isinstance(found, Solution):
            told = Calculation() if "vapour_pressure" in typed else calc
            full = name if "::" in name else str(found)
            return full, properties_of(found, temperature, props, told)
        properties = _of_fluid(found, temperature, props)
        if "viscosity" not in typed:
            _check_viscosity(found, temperature, properties.viscosity, props, calc)
    except InputError:
        raise
    except ValueError:
        why = phrase("CoolProp has no liquid {!r} at {:temperature}", name, temperature)
        cure = phrase("Give {}, or check name and temperature. {}", BY_PROPERTIES, _NAMED_LIKE)
        raise Unknown("name", why, cure) from None
    return name, properties


def _coolprop(name: str) -> Props:
    try:
        from CoolProp.CoolProp import PropsSI
    except ImportError:
        how = 'in the Pumpwright folder, run pip install ".[liquids]"'
        cure = phrase("Give {}, or add CoolProp's liquids: {}", BY_PROPERTIES, how)
        raise NotInstalled("name", f"only water is built in, not {quoted(name)}", cure) from None
    props: Props = PropsSI
    return props


def _solution(name: str, props: Props, calc: Calculation) -> Solution | str:
    """The solution in water that `name` means, or else the name to give to CoolProp."""
    if tabled := _TABLED.fullmatch(name):
        share = float(tabled[2]) / 100 if tabled[2] else float(tabled[3])
        for solute, one in SOLUTES.items():
            tables: dict[str, Basis] = {one.by_mass: "mass", one.by_volume: "volume"}
            if tabled[1] in tables:
                return Solution(solute, share, tables[tabled[1]])
    elif "&" in name and "[" in name and _COMPONENT.match(name):
        return _from_moles(name, props) or _checked(name)
    elif mix := mix_named(name):
        return _completed(mix, name, props, calc)
    return _checked(name)


def _checked(name: str) -> str:
    """Other back ends load libraries and write tables to disk, which a case file must not cause."""
    foreign = "REFPROP" in name.upper() or "::" in name.removeprefix("INCOMP::")
    if foreign or len(name) > _LONGEST or not (name.isascii() and name.isprintable()):
        why = f"{quoted(name)} is not one of CoolProp's own liquids"
        raise Unknown("name", why, phrase("Give {}. {}", BY_PROPERTIES, _NAMED_LIKE))
    return name


def _completed(mix: Mix, name: str, props: Props, calc: Calculation) -> Solution | str:
    pure = SOLUTES[mix.solute].pure
    if pure and (mix.share == 1 or re.fullmatch("m?ethyl alcohol", name.lower())):
        return pure
    if mix.share is None and mix.solute == "sea water":
        calc.assume(
            "share-assumed", "Sea water is taken to hold {:g} % of salt by mass.", 100 * SEA_SALT
        )
        return Solution(mix.solute, SEA_SALT, "mass")
    if mix.share is None:
        with suppress(ValueError):
            props("Ttriple", _checked(name))
            return name
        cure = phrase('Add it, like "{} 20 % by mass". Or give {}.', mix.solute, BY_PROPERTIES)
        raise Missing("name", f"{quoted(name)} does not give the share in water", cure)
    solution = Solution(mix.solute, mix.share, mix.basis or "mass")
    if not 0 <= mix.share <= 1:
        raise OutOfRange("name", f"the share in {quoted(name)} is over 100 %", "Check it.")
    if mix.basis is None:
        other = ' Add "by volume" to the name if that is meant.' * bool(SOLUTES[mix.solute].density)
        calc.assume("share-assumed", "The share is taken by mass: {}.{}", solution, other)
    return solution


def _from_moles(name: str, props: Props) -> Solution | None:
    """CoolProp's "Water[0.9]&Ethanol[0.1]", if a measured table covers it."""
    moles = {part.casefold(): float(share) for part, share in _COMPONENT.findall(_checked(name))}
    water = sum(moles.pop(one, 0.0) for one in _WATER)
    for solute, one in SOLUTES.items():
        if one.pure and moles.keys() == {one.pure.casefold()} and water:
            mass = sum(moles.values()) * one.molar_mass
            share = mass / (mass + water * 1000 * props("M", "Water"))
            if share <= props("fraction_max", f"INCOMP::{one.by_mass}[0.1]"):
                return Solution(solute, share, "mass")
    return None


def _is_mixture(fluid: str) -> bool:
    return "&" in fluid or fluid.lower().endswith(".mix")


def _of_fluid(fluid: str, temperature: float, props: Props) -> Properties:
    # Without a boiling point a pure fluid is a gas, so only a brine or an oil may lack one.
    key, state = "Q", 0.0
    if fluid.startswith("INCOMP::"):
        key, state = "P", TABLE_PRESSURE
        check_table(fluid, quoted(fluid), temperature, props)
    elif not _is_mixture(fluid) and temperature < props("Ttriple", fluid) - _MELTING_SLACK:
        cure = phrase("Check the temperature and its unit. Or give {}.", BY_PROPERTIES)
        raise frozen(fluid, temperature, props("Ttriple", fluid), cure)
    density, viscosity = (props(one, "T", temperature, key, state, fluid) for one in "DV")
    if not (0 < density < math.inf and 0 < viscosity < math.inf):
        raise ValueError(fluid)
    try:
        return Properties(density, viscosity, props("P", "T", temperature, "Q", 0, fluid))
    except ValueError:
        return Properties(density, viscosity, None)


def _check_viscosity(
    fluid: str, temperature: float, viscosity: float, props: Props, calc: Calculation
) -> None:
    if _is_mixture(fluid) and any(part.casefold() in _WATER for part in re.split(r"[&\[]", fluid)):
        why = phrase(
            "CoolProp's viscosity of a mixture with water, here {:viscosity}, is unreliable: it "
            "can be several times too low",
            viscosity,
        )
        cure = phrase(
            'Give {key:viscosity}, or name a tabled solution like "ethanol 40 % by mass".'
        )
        raise Unsupported("name", why, cure)
    if _is_mixture(fluid):
        calc.warn(
            "viscosity-unreliable",
            "The mixture's viscosity, {:viscosity}, is only a mean of its parts' and is "
            "unreliable; nor is its freezing point known. Give a measured viscosity.",
            viscosity,
        )
        return
    with suppress(ValueError):
        # Far from its critical point a liquid thins as it warms. Pentane's fit does not.
        is_cold = temperature < 0.6 * props("Tcrit", fluid)
        if is_cold and props("V", "T", temperature + 1, "Q", 0, fluid) > viscosity:
            calc.warn(
                "viscosity-unreliable",
                "CoolProp's viscosity of {}, {:viscosity}, is unreliable so near its freezing "
                "point. Give a measured one.",
                fluid,
                viscosity,
            )
