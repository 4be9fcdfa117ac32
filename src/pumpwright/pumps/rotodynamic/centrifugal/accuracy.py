"""Which of the measured errors apply to a pump."""

from collections.abc import Sequence

from pumpwright.core.calculation import Calculation
from pumpwright.pumps.accuracy import Errors, measured
from pumpwright.pumps.family import ErrorBand, Pump
from pumpwright.pumps.rotodynamic.centrifugal.geometry import Geometry
from pumpwright.pumps.rotodynamic.correlations import ORDINARY_NSS, npsh_from_suction_speed

# A result's key, its name in the benchmark, and which way it errs.
_CATALOGUE = (
    ("impeller_diameter", "impeller diameter", ""),
    ("outlet_width", "outlet width", ""),
    ("efficiency", "efficiency", ""),
    ("shut_off_head", "shut-off head", ""),
    ("npsh_required", "required NPSH", "; mostly predicted too low"),
)
_PROCESS = (
    ("impeller_diameter", "impeller diameter", ""),
    ("efficiency", "efficiency", "; predicted too high"),
    ("npsh_required", "required NPSH", "; mostly predicted too high"),
)


def submersibles(*, textbook: bool = False) -> Errors:
    head = "head at the real best flow"
    return measured("centrifugal, predict", head, "submersible", textbook=textbook)


def error_bands(pump: Pump[Geometry]) -> list[ErrorBand]:
    """The nearest data first.

    No catalogue pump has several stages, and all submersibles do. Only process pumps have two eyes.
    """
    plain, one_eye = pump.method == "guelich", pump.geometry.eyes == 1
    method = "centrifugal, method guelich" if plain else "centrifugal"

    def on(data: str, pumps: str, rows: Sequence[tuple[str, str, str]]) -> list[ErrorBand]:
        pumps = f"{measured(method, 'impeller diameter', data).size} {pumps}"
        return [measured(method, name, data).band(key, pumps + way) for key, name, way in rows]

    bands = on("process", "process pumps of several makers", _PROCESS)
    if one_eye and pump.stages == 1:
        return on("catalogue", "end-suction catalogue pumps of one maker", _CATALOGUE) + bands
    if one_eye:
        head = submersibles(textbook=plain)
        data = f"{head.size} submersible stages, from their geometry; predicted too high"
        bands.append(head.band("stage_head", data))
    return bands


def note_npsh_bias(
    bands: list[ErrorBand], eye_flow: float, speed_rpm: float, calc: Calculation
) -> None:
    """A band shown as plus or minus hides that each kind of pump errs mostly one way."""
    *catalogue, process = (band for band in bands if band.quantity == "npsh_required")
    low = "".join(
        f"too low for end-suction catalogue pumps (median error {100 * band.median:.0f} %) and "
        for band in catalogue
    )
    calc.note(
        "npsh-biased",
        "The NPSH was mostly {}too high for process pumps (median error {:.0f} %). A suction "
        "specific speed of {:.0f} fitted them better, and gives {:height.2} at the best point.",
        low, 100 * process.median, ORDINARY_NSS, npsh_from_suction_speed(eye_flow, speed_rpm),
    )  # fmt: skip
