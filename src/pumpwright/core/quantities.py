"""Quantities as engineers type them, read into base units."""

import math
import numbers
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pumpwright.core import units
from pumpwright.core.errors import Ambiguous, InputError, Malformed, Missing, WrongUnit
from pumpwright.core.message import Message, Words, example, phrase, quoted
from pumpwright.core.numerics import ATMOSPHERE, G
from pumpwright.core.spelling import (
    Conversion,
    normalise,
    own_conversion,
    plain_text,
    pressure_unit,
    unit_size,
)
from pumpwright.core.units import Kind

_QUANTITY = re.compile(
    r"(?P<sign>[-+]?)\s*(?:(?:(?P<whole>\d+)[ -])?(?P<top>\d+)/(?P<bottom>[1-9]\d*)(?![\d.,])"
    r"|(?P<digits>\d{1,3}(?:[ '_]\d{3})+(?!\d)(?:[.,]\d+)?|[.,]?\d[\d.,]*)(?P<power>[eE][-+]?\d+)?)"
    r"\s*(?P<unit>.*)",
    re.DOTALL | re.ASCII,
)
_OF_LIQUID = re.compile(r"(?i)(.+?)(?:of)?(?:(?:liquid|fluid)(?:column|head)?|head|lc)")
_MAX_TEXT = 100


@dataclass(frozen=True)
class Context:
    """What a conversion may need beside the unit."""

    density: float | None = None
    ambient: float = ATMOSPHERE
    bare: bool = False  # a Python caller's plain number is SI; typed input must name its unit


class Base(float):
    """A number known to be in its base unit, as a Python caller's is beside a case file's text."""

    @classmethod
    def mark(cls, value: Any) -> Any:
        """`value` with every plain number in it marked."""
        if isinstance(value, Mapping):
            return {key: cls.mark(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [cls.mark(item) for item in value]
        is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
        return cls(_float(value)) if is_number else value

    def __repr__(self) -> str:
        return f"{self:.15g}"


def _float(number: Any) -> float:
    """float(), but an integer too large for it is infinite."""
    return math.inf if abs(number) > 1e300 else float(number)


def pressure_reference(typed: object) -> str | None:
    """'gauge', 'absolute' or 'vacuum', if `typed` is the text of a pressure that says so."""
    match = _QUANTITY.fullmatch(plain_text(typed).strip()) if isinstance(typed, str) else None
    pressure = pressure_unit(match["unit"][:_MAX_TEXT]) if match else None
    return pressure[1] if pressure else None


def gauge_as_difference(typed: object, where: str) -> str | None:
    """A gauge pressure like '3 barg' as its excess over the air's; None for anything else."""
    if not isinstance(typed, str) or pressure_reference(typed) != "gauge":
        return None
    number, unit = split_quantity(typed, where)
    size, _ = pressure_unit(unit) or (math.nan, None)
    return f"{number * size:.15e} Pa"  # as it stands


def conversion(unit: str, kind: Kind, context: Context, where: str) -> Conversion:
    """How values in `unit` become base values of `kind`.

    With a density, a head may be a pressure, a flow a mass flow, and a viscosity of either sort.
    """
    if kind.name in ("pressure", "head") and (pressure := pressure_unit(unit)):
        return _pressure_conversion(unit, *pressure, kind, context, where)
    if kind is units.SPEED and unit_size(unit, units.FREQUENCY):
        raise Ambiguous(
            where,
            "a speed in Hz is ambiguous: it may be the mains frequency or the shaft's",
            phrase(
                "Give the shaft speed in rpm or 1/s, or leave it out and give "
                "{key:mains_frequency}."
            ),
        )
    if own := own_conversion(unit, kind):
        return own
    if kind.name == "head" and (size := unit_size(unit, units.SPECIFIC_ENERGY)):
        return Conversion(size / G)
    of_liquid = _OF_LIQUID.fullmatch(normalise(unit)) if kind.name == "head" else None
    if of_liquid and (size := unit_size(of_liquid[1], kind)):
        return Conversion(size)
    for wanted, typed, power in (
        (units.FLOW, units.MASS_FLOW, -1),
        (units.VISCOSITY, units.KINEMATIC_VISCOSITY, 1),
        (units.KINEMATIC_VISCOSITY, units.VISCOSITY, -1),
    ):
        if kind is wanted and (size := unit_size(unit, typed)):
            return Conversion(size * _density(context, unit, where) ** power)
    raise WrongUnit(where, f"{quoted(unit)} is not a unit of {kind.name}", _like(kind))


def _like(sample: Kind | Words) -> Message:
    return phrase('Write it like "{}".', example(sample) if isinstance(sample, Kind) else sample)


def _density(context: Context, unit: str, where: str) -> float:
    if context.density is None:
        raise Missing(
            where,
            f"{quoted(unit)} cannot be converted without a density",
            phrase("Give {key:density}."),
        )
    return context.density


def _pressure_conversion(
    unit: str, size: float, reference: str | None, kind: Kind, context: Context, where: str
) -> Conversion:
    if kind is units.ABSOLUTE_PRESSURE and reference is None:
        raise Ambiguous(
            where,
            f"{quoted(unit)} does not say whether the pressure is gauge or absolute",
            f'Write "{unit} gauge", "{unit} abs" or "{unit} vacuum" (or barg, bara, psig, psia).',
        )
    if kind in (units.ABSOLUTE_PRESSURE, units.VAPOUR_PRESSURE):
        if reference in ("absolute", None):
            return Conversion(size)
        return Conversion(size if reference == "gauge" else -size, context.ambient)
    if reference in ("absolute", "vacuum"):
        raise _no_difference(unit, where)
    return Conversion(size / (_density(context, unit, where) * G) if kind.name == "head" else size)


def _no_difference(unit: str, where: str) -> InputError:
    return WrongUnit(
        where,
        f"this is a difference of two pressures, and {quoted(unit)} is a pressure level",
        phrase('Give the difference, like "{}". ', example(units.PRESSURE))
        + "A pump's is its discharge pressure less its suction pressure.",
    )


def split_quantity(text: str, where: str, like: Kind | Words = "") -> tuple[float, str]:
    """The number and the unit of a text such as '1,5 bar' or '1 1/2 in'."""
    # A superscript belongs to a unit: '10³' must not be read as 103.
    readable = len(text) <= _MAX_TEXT and not re.search(r"\d[⁰¹²³⁴-⁹]", text)
    match = _QUANTITY.fullmatch(plain_text(text).strip()) if readable else None
    if not match:
        cure = _like(like) if like else "Give a plain number."
        raise Malformed(where, f"{quoted(text)} does not start with a finite number", cure)
    if match["top"]:
        value = int(match["whole"] or 0) + int(match["top"]) / int(match["bottom"])
    else:
        value = float(_decimal(match["digits"], where) + (match["power"] or ""))
    return -value if match["sign"] == "-" else value, match["unit"]


def _decimal(typed: str, where: str) -> str:
    digits = re.sub(r"[ '_]", "", typed)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise Ambiguous(
            where,
            f"'{typed}' is ambiguous: the comma may mark decimals or thousands",
            f"Write {digits.replace(',', '')} or {digits.replace(',', '.')}.",
        )
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    for group, mark in (",.", ".,"):
        if re.fullmatch(rf"\d{{1,3}}(?:[{group}]\d{{3}})+(?:[{mark}]\d*)?", digits):
            return digits.replace(group, "").replace(mark, ".")
    raise Malformed(where, f"'{typed}' is not a number", "Use one decimal mark.")


def read_quantity(value: object, kind: Kind, where: str, context: Context) -> float:
    """`value` in the base unit: text with a unit, a pint quantity or, if allowed, a number."""
    is_base = isinstance(value, Base) or (context.bare and not isinstance(value, str))
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        return _from_pint(value, kind, where, context)
    if isinstance(value, str):
        number, unit = split_quantity(value, where, kind)
    elif isinstance(value, numbers.Real) and not isinstance(value, bool):
        number, unit = _float(value), ""
    else:
        raise Malformed(where, f"{quoted(value)} is not a {kind.name}", _like(kind))
    if not math.isfinite(number):
        raise Malformed(where, f"{quoted(value)} is not a finite number", _like(kind))
    # `conversion` lets a gauge pass: makers' tables list it as the rise from an open suction.
    if kind.name == "head" and pressure_reference(value):
        raise _no_difference(unit, where)
    if unit:
        return conversion(unit, kind, context, where).to_base(number)
    if kind.base and not is_base and not where.endswith(("_rpm", "_deg")):
        cure = phrase('Add one, like "{}".', example(kind, number))
        raise WrongUnit(where, f"{number:g} has no unit", cure)
    return number


def _from_pint(quantity: Any, kind: Kind, where: str, context: Context) -> float:
    if kind is units.SPEED:
        # pint takes 1/min for radians per minute; an engineer means revolutions.
        unit = format(quantity.units, "~C").replace("turn", "rev")
        candidates = [(quantity.units, unit)]
    else:
        bases = {
            "head": ("m", "Pa", "J/kg"),
            "flow": ("m3/s", "kg/s"),
            "viscosity": ("Pa s", "m2/s"),
        }.get(kind.name, (kind.base,))
        candidates = [(re.sub(r"(\d)", r"**\1", base).replace(" ", "*"), base) for base in bases]
    for target, unit in candidates:
        try:
            number = float(quantity.to(target).magnitude)
        except (TypeError, ValueError):
            continue
        if unit == kind.base:
            return read_quantity(number, kind, where, Context(bare=True))
        return conversion(unit, kind, context, where).to_base(number)
    raise WrongUnit(where, f"{quoted(str(quantity))} is not one {kind.name}", _like(kind))
