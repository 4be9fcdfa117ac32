"""Base values in the units that people read."""

import math
from dataclasses import dataclass, replace
from functools import cache

from pumpwright.core import units
from pumpwright.core.numerics import G, Real
from pumpwright.core.spelling import Conversion, own_conversion, pressure_unit, unit_size
from pumpwright.core.units import FLOW, HEAD, Kind
from pumpwright.core.voice import Voice

UNKNOWN = "–"


@dataclass(frozen=True)
class Display:
    """Who reads: their system of units, the units that they think in, and how they give input.

    A head is shown as a pressure only where the liquid's `density` is known.
    """

    us: bool = False
    flow_unit: str | None = None
    head_unit: str | None = None
    density: float | None = None
    voice: Voice = Voice()

    def with_flows_in(self, unit: str | None) -> "Display":
        return replace(self, flow_unit=unit)

    def unit(self, kind: Kind) -> str:
        flows, heads = self.flow_unit, self.head_unit
        if kind is FLOW and flows and (not self.us or flows in units.US_FLOW_UNITS):
            return flows
        if kind is HEAD and heads and (self.density or not pressure_unit(heads)):
            return heads
        return kind.us if self.us else kind.metric

    def convert(self, value: Real, kind: Kind) -> Real:
        density = self.density if kind is HEAD else None
        return _conversion(self.unit(kind), kind, density).from_base(value)

    def number(self, value: float | None, kind: Kind, digits: int = 4) -> str:
        if value is None or not math.isfinite(value):
            return UNKNOWN
        unit = self.unit(kind)
        return rounded(self.convert(float(value), kind), digits - 1 if unit == "%" else digits)

    def text(self, value: float | None, kind: Kind, digits: int = 4) -> str:
        number, unit = self.number(value, kind, digits), self.unit(kind)
        if number == UNKNOWN:
            return number
        return f"{number}{unit}" if unit in ("", "°") else f"{number} {unit}"

    def example(self, kind: Kind) -> str:
        """A value of `kind` as it might be typed."""
        if not self.us or kind.us == kind.metric:
            return kind.example
        number, _, unit = kind.example.partition(" ")
        value = self.convert(_conversion(unit, kind, None).to_base(float(number)), kind)
        return f"{rounded(float(f'{value:.2g}'))} {self.unit(kind).replace('°', 'deg')}"


@cache
def _conversion(unit: str, kind: Kind, density: float | None) -> Conversion:
    if own := own_conversion(unit, kind):
        return own
    if pressure := pressure_unit(unit):
        return Conversion(pressure[0] / (density * G) if density else pressure[0])
    return Conversion((unit_size(unit, units.SPECIFIC_ENERGY) or math.nan) / G)


def rounded(value: float, digits: int = 4) -> str:
    """`digits` significant figures, without an exponent for the sizes that pumps have."""
    if abs(value) < 1e-13:
        return "0"
    if not 1e-4 <= abs(value) < 1e9:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
