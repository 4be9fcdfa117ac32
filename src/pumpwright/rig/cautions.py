"""What a test engineer would query in a log: gaps, far conversions, unused inputs."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import Missing, OutOfRange
from pumpwright.core.message import joined, keyword, say
from pumpwright.core.numerics import Array
from pumpwright.core.schema import specs
from pumpwright.rig.log import READINGS
from pumpwright.rig.reduction import Columns
from pumpwright.rig.setup import Rig
from pumpwright.rig.velocity import knows_velocity
from pumpwright.rig.worksheet import Worksheet

_RECALLED = "ISO 9906, not confirmed"
_SPEEDS = Range("Test speed over reduced speed", 0.8, 1.2, _RECALLED, units.FRACTION)
_SLIP_SPEEDS = Range("Test speed over reduced speed", 0.95, 1.05, OURS, units.FRACTION)
_DISAGREE = 0.02  # ours; a share of the largest value
_CROSS_CHECKED = (
    "flow", "head", "shaft_power", "electrical_power", "suction_velocity", "discharge_velocity",
)  # fmt: skip
_ALWAYS_USED = {
    "to_speed_rpm", "to_density", "stages", "npsh_exponent", "uncertainty", "certificate",
    "principle",
}  # fmt: skip
# The instruments of which a result's uncertainty is made: any one of each line will do.
_INSTRUMENTS = {
    "flow": {"flow", "weir_head", "volume", "mass", "level_rise", "time"},
    "head": {"head", "suction_pressure", "discharge_pressure", "differential_pressure"},
    "shaft_power": {"shaft_power", "torque", "force", "electrical_power", "current"},
    "speed": {"speed"},
}


def complete_rows(sheet: Worksheet, reduced: Columns) -> NDArray[np.intp]:
    """The rows that have a flow and a head."""
    complete = np.isfinite(reduced["flow"]) & np.isfinite(reduced["head"])
    if not complete.any():
        why = "no row has all the readings that its flow and head need"
        raise Missing(sheet.log.name, why, "Fill in the empty cells.")
    head, calc, listed = reduced["head"][complete], sheet.calc, sheet.log.listed
    if head.max() <= max(-head.min(), 0):
        cure = "Check which gauge is which, and whether one of them reads absolute pressure."
        raise OutOfRange(sheet.log.name, "the head is not above zero", cure)
    if (lacking := np.flatnonzero(~complete & ~sheet.left_out)).size:
        calc.warn("rows-incomplete", "Left out for want of a reading: {}.", listed(lacking))
    if (negative := np.flatnonzero(complete & (reduced["head"] < 0))).size:
        calc.warn("head-negative", "The head is below zero in {}.", listed(negative))
    return np.flatnonzero(complete)


def note_own_speed(sheet: Worksheet, speed_rpm: float | None, guaranteed: bool) -> None:
    """Say what happens when no speed is asked for."""
    speeds = sheet.log.columns.get("speed")
    if speed_rpm is None:
        sheet.calc.notice(
            "warning" if guaranteed else "assumed",
            "speed-unknown",
            "No speed is known, so the points are as measured and not reduced to one speed.",
        )
    elif guaranteed:
        sheet.calc.assume(
            "speed-assumed",
            "The guarantee is taken to hold at the test's {:speed}. If not, give "
            "{key:guarantee.speed}.",
            speed_rpm,
        )
    elif speeds is not None and np.nanmin(speeds) < np.nanmax(speeds):
        sheet.calc.assume(
            "speed-assumed",
            "The points are reduced to the median speed, {:speed}. Give {key:to_speed} for "
            "another.",
            speed_rpm,
        )


def note_suction_datum(sheet: Worksheet) -> None:
    """NPSH rests on things that cancel out of the head."""
    if "suction_level" in sheet.values:
        return
    if not sheet.has("suction_gauge_height"):
        sheet.calc.assume(
            "suction-gauge-height-assumed",
            "NPSH is referred to the height of the suction gauge. Give {key:suction_gauge_height}.",
        )
    if not knows_velocity(sheet, "suction"):
        sheet.calc.warn(
            "npsh-velocity-unknown",
            "NPSH lacks the velocity head, so NPSH3 is shown too low. Give {key:suction_bore}.",
        )


def check_speeds(
    speed_rpm: float | None, speeds: Array, cavitating: Sequence[int], rig: Rig, calc: Calculation
) -> None:
    if speed_rpm is None:
        return
    for speed in (speeds.min(), speeds.max()):
        if rig.displaces:
            advice = "The slip and the idling power are only estimated from the readings."
            calc.check(_SLIP_SPEEDS, speed / speed_rpm, advice)
        else:
            calc.check(_SPEEDS, speed / speed_rpm, "Efficiency and NPSH shift over such a change.")
    far = (abs(speeds[list(cavitating)] / speed_rpm - 1) > 0.03).any()
    if far and rig.npsh_exponent is None:
        calc.doubt(
            "npsh-exponent-unconfirmed",
            "NPSH is converted with the square of the speed. Tests show exponents of 1.3 to 2, "
            "and no source has confirmed 2 as the standard's choice. Give {key:npsh_exponent}.",
        )
    if rig.npsh_exponent and not cavitating:
        calc.note("setting-unused", "{key:npsh_exponent} acts on no NPSH series in this log.")


def check_inputs(sheet: Worksheet) -> None:
    """Tell of settings that had no effect, and of columns that contradict the result."""
    calc, rig = sheet.calc, sheet.rig
    given = [key for key in specs(Rig) if getattr(rig, key) not in (None, ())]
    if unused := [key for key in given if key not in sheet.used_settings | _ALWAYS_USED]:
        calc.warn(
            "setting-unused",
            "No effect, as the log has its own or has no use for it: {}.",
            joined(", ", map(keyword, unused)),
        )
    for name in _CROSS_CHECKED:
        logged, worked_out = sheet.log.columns.get(name), sheet.values.get(name)
        if logged is None or worked_out is None or name in sheet.used_columns:
            continue
        gap = np.nan_to_num(abs(logged - worked_out))
        if gap.max() > _DISAGREE * np.nanmax(abs(logged)):
            row, (label, _, kind, _) = int(gap.argmax()), READINGS[name]
            calc.warn(
                "column-disagrees",
                "The log's own {} is {} in {}, but the raw readings give {}, which is used. Check "
                "the description of the rig.",
                label.lower(),
                say(logged[row], kind),
                sheet.log.row(row),
                say(worked_out[row], kind),
            )
    _check_uncertainties(sheet)


def _check_uncertainties(sheet: Worksheet) -> None:
    stated = set(sheet.rig.uncertainty or ())
    if not stated:
        sheet.calc.note(
            "uncertainty-unknown",
            "There are no error bars, as no instrument's {key:uncertainty} is given.",
        )
        return
    if unused := sorted(stated - sheet.values.keys()):
        sheet.calc.warn(
            "setting-unused",
            "The uncertainty of {} has no effect: nothing rests on it.",
            ", ".join(unused),
        )
    lacking = [n for n, any_of in _INSTRUMENTS.items() if n in sheet.values and not any_of & stated]
    if lacking:
        sheet.calc.warn(
            "uncertainty-incomplete",
            "The error bars are too short: they leave out {}.",
            ", ".join(lacking),
        )
