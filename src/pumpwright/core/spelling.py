"""Units as people spell them, and their sizes."""

import re
import unicodedata
from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.numerics import Real
from pumpwright.core.units import Kind

_REFERENCES = {
    "gauge": ("gauge", "gage", "g", "relative", "rel", "eff", "ü"),
    "absolute": ("absolute", "abs", "a"),
    "vacuum": ("ofvacuum", "vacuum", "vac"),
}
# Milli and mega differ by letter case alone, so these are not matched loosely.
_CASE_MATTERS = {"mPa", "mW", "mWh", "mJ", "MPas", "Mm"}
_MANOMETER = re.compile(rf"(.+?)(?:of)?({'|'.join(units.MANOMETER_LIQUIDS)})(?:column|head)?")


@dataclass(frozen=True)
class Conversion:
    """base value = scale * typed value + offset"""

    scale: float
    offset: float = 0.0

    def to_base(self, value: Real) -> Real:
        return value * self.scale + self.offset

    def from_base(self, value: Real) -> Real:
        return (value - self.offset) / self.scale


def plain_text(text: str) -> str:
    text = text.replace("º", "°").replace("˚", "°").replace("″", '"').replace("”", '"')
    text = re.sub(r"(?<=\d)(?=[¼½¾⅛⅜⅝⅞])", " ", text)
    text = unicodedata.normalize("NFKC", text)
    return text.translate({0x2212: "-", 0x2013: "-", 0x2044: "/", 0x2215: "/", 0x3BC: "u"})


def normalise(unit: str) -> str:
    """A unit in the form of the tables: 'm^3 · h⁻¹' becomes 'm3h-1'."""
    text = plain_text(unit).replace("°", "deg").replace(" per ", "/")
    return re.sub(r"[\s^*·⋅.()\[\]]", "", text)


def unit_size(unit: str, kind: Kind) -> float | None:
    """Size of one `unit` in the base unit, if it is one of this kind's own spellings."""
    spelling = normalise(unit)
    if spelling in kind.sizes:
        return kind.sizes[spelling]
    if spelling in _CASE_MATTERS or spelling.startswith(("ML/", "Ml/")):
        return None
    folded = spelling.casefold()
    return next((size for name, size in kind.sizes.items() if name.casefold() == folded), None)


def pressure_unit(unit: str) -> tuple[float, str | None] | None:
    """Size [Pa] of a pressure unit, and whether it says 'gauge', 'absolute' or 'vacuum'."""
    if size := unit_size(unit, units.PRESSURE):
        return size, None
    spelling = normalise(unit)
    if size := _manometer_size(spelling):
        return size, None
    for reference, marks in _REFERENCES.items():
        for mark in marks:
            stem = spelling[: -len(mark)].rstrip("_,-")
            if spelling.lower().endswith(mark) and (
                size := unit_size(stem, units.PRESSURE) or _manometer_size(stem)
            ):
                return size, reference
    return None


def _manometer_size(spelling: str) -> float | None:
    """Size [Pa] of a height of water or mercury, like 'inches of water'."""
    match = _MANOMETER.fullmatch(spelling.casefold())
    height = unit_size(match[1], units.LENGTH) if match else None
    return height * units.MANOMETER_LIQUIDS[match[2]] if match and height else None


def own_conversion(unit: str, kind: Kind) -> Conversion | None:
    """How values in `unit` become base values, if it is one of this kind's own spellings."""
    if not (size := unit_size(unit, kind)):
        return None
    zeros = {name.casefold(): zero for name, zero in units.TEMPERATURE_ZEROS.items()}
    is_level = kind is units.TEMPERATURE
    return Conversion(size, zeros.get(normalise(unit).casefold(), 0.0) if is_level else 0.0)
