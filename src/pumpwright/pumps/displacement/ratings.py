"""What each construction loses, and what it is built for. A figure without a source is ours."""

from typing import NamedTuple

from pumpwright.core.calculation import OURS, Range
from pumpwright.core.message import Words
from pumpwright.core.units import FLOW, PRESSURE
from pumpwright.pumps.displacement.formulas import Losses

TEXTBOOK = "Czech textbook of pumps"
LOSS_SYMBOLS = ("f_V", "C_s", "C_st", "K", "C_f", "C_v", "C_h", "p_c")
FLOW_COEFFICIENTS = Losses._fields[:4]  # which a stated volumetric efficiency replaces
_STIFF = 1.5e9  # [Pa] bulk modulus of oil, or of water with the give of the casing
_BULGING = 5e7  # [Pa] the same behind a diaphragm

LOSSES = {
    #                        f_V    C_s      C_st  K         C_f     C_v     C_h   p_c
    "piston":         Losses(0.97,  0.0,     2e-4, _STIFF,   0.1,    4e4,    20.0, 1e5),
    "lift piston":    Losses(0.97,  0.0,     2e-4, _STIFF,   0.1,    4e4,    20.0, 0.2e5),
    "diaphragm":      Losses(0.93,  0.0,     3e-4, _BULGING, 0.3,    1.5e5,  20.0, 0.4e5),
    "radial piston":  Losses(1.0,   1.2e-8,  0.0,  _STIFF,   0.06,   2.5e4,  50.0, 1e5),
    "axial piston":   Losses(1.0,   4.26e-9, 0.0,  _STIFF,   0.0537, 2.35e4, 53.6, 0.0),
    "transfer gear":  Losses(0.806, 6.04e-7, 0.0,  _STIFF,   0.613,  3e4,    10.0, 1.18e5),
    "hydraulic gear": Losses(1.0,   3e-8,    0.0,  _STIFF,   0.07,   4e4,    30.0, 1e5),
    "screw":          Losses(1.0,   1e-6,    0.0,  _STIFF,   0.08,   2.5e4,  3.0,  0.5e5),
    "variable vane":  Losses(1.0,   4e-7,    0.0,  _STIFF,   0.12,   4e4,    20.0, 0.5e5),
    "balanced vane":  Losses(1.0,   2e-8,    0.0,  _STIFF,   0.04,   3e4,    20.0, 1e5),
}  # fmt: skip


class Rating(NamedTuple):
    losses: Losses
    limits: tuple[Range, ...]  # of pressure, of flow and perhaps of power
    usual_pressure: float
    usual_rpm: float
    top_rpm: float
    pace: float  # [m/s] as `filling_speed` takes it
    least_npsh: float = 1.0  # [m] required at a crawl
    least_viscosity: float = 0.0
    least_displacement: float = 0.25e-6
    loss_source: Words = OURS


def limits(
    pressure: float, flow: float, source: str = OURS, flow_source: str = ""
) -> tuple[Range, ...]:
    """A type's greatest working pressure [Pa] and flow [m3/s]."""
    return (
        Range("The working pressure", 0, pressure, source, PRESSURE),
        Range("The flow", 0, flow, flow_source or source, FLOW),
    )
