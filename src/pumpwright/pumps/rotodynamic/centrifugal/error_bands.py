"""The errors that benchmarks/accuracy/centrifugal.py measures."""

from pumpwright.core.calculation import Calculation
from pumpwright.core.message import say
from pumpwright.core.units import HEAD
from pumpwright.pumps.family import ErrorBand
from pumpwright.pumps.rotodynamic.correlations import ORDINARY_NSS, npsh_from_suction_speed

_CATALOGUE = "35 end-suction catalogue pumps of one maker"
_PROCESS = "150 process pumps of several makers"
_SUBMERSIBLE = "4 submersible stages, from their geometry; predicted too high"
_LOW = "mostly predicted too low"
# Quantity, data, and median and 90th percentile for the methods calibrated and guelich.
_MEASURED = (
    ("impeller_diameter", _CATALOGUE, (0.015, 0.030), (0.017, 0.053)),
    ("outlet_width", _CATALOGUE, (0.042, 0.15), (0.19, 0.43)),
    ("efficiency", _CATALOGUE, (0.018, 0.067), (0.040, 0.077)),
    ("shut_off_head", _CATALOGUE, (0.026, 0.072), (0.027, 0.064)),
    ("npsh_required", f"{_CATALOGUE}; {_LOW}", (0.21, 0.44), (0.38, 0.70)),
    ("impeller_diameter", _PROCESS, (0.029, 0.11), (0.035, 0.12)),
    ("efficiency", f"{_PROCESS}; predicted too high", (0.064, 0.17), (0.095, 0.20)),
    ("npsh_required", f"{_PROCESS}; mostly predicted too high", (0.31, 0.94), (0.32, 1.14)),
    ("stage_head", _SUBMERSIBLE, (0.18, 0.48), (0.25, 0.57)),
)


def error_bands(method: str, stages: int, eyes: int) -> list[ErrorBand]:
    """The nearest data first.

    No catalogue pump has several stages, and all submersibles do. Only process pumps have two eyes.
    """
    other = (_CATALOGUE, _SUBMERSIBLE) if eyes > 1 else _CATALOGUE if stages > 1 else _SUBMERSIBLE
    return [
        ErrorBand(quantity, *(fitted if method == "calibrated" else plain), data, _LOW in data)
        for quantity, data, fitted, plain in _MEASURED
        if not data.startswith(other)
    ]


def notice_npsh_bias(
    bands: list[ErrorBand], eye_flow: float, speed_rpm: float, calc: Calculation
) -> None:
    """A band shown as plus or minus hides that each kind of pump errs mostly one way."""
    *catalogue, process = (band for band in bands if band.quantity == "npsh_required")
    low = "".join(
        f"too low for end-suction catalogue pumps (median error {100 * band.median:.0f} %) and "
        for band in catalogue
    )
    textbook = say(npsh_from_suction_speed(eye_flow, speed_rpm), HEAD, 2)
    calc.note(
        "npsh-biased",
        "The NPSH was mostly {}too high for process pumps (median error {:.0f} %). A suction "
        "specific speed of {:.0f} fitted process pumps better, and gives {} at the best point.",
        low,
        100 * process.median,
        ORDINARY_NSS,
        textbook,
    )
