"""A whole test: from a log and its rig to the curve, NPSH3 and the verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, cast

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.display import digits_apart
from pumpwright.core.errors import Conflict, InputError, Missing, OutOfRange
from pumpwright.core.grouping import LONG_LOG, Labels, running_median
from pumpwright.core.message import example, phrase, say
from pumpwright.core.numerics import ATMOSPHERE, Array, known
from pumpwright.core.reading import Reading
from pumpwright.core.result import Result, internal
from pumpwright.core.spelling import pressure_unit
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.principle import DEFAULT_PRINCIPLE
from pumpwright.hydraulics.slip_line import displaces
from pumpwright.rig import cautions, scatter
from pumpwright.rig.acceptance import Acceptance, judge
from pumpwright.rig.doubts import note_gap, on_sound_data, with_unstated_head
from pumpwright.rig.fitted import Fitted, fitted, known_means
from pumpwright.rig.guarantee import Guarantee
from pumpwright.rig.head import assume_ambient, may_be_vacuum, reference_of, unstated_reference
from pumpwright.rig.log import Log
from pumpwright.rig.margin import with_margins
from pumpwright.rig.npsh.runs import find_series
from pumpwright.rig.npsh.series import SuctionSeries, suction_series
from pumpwright.rig.reduction import (
    Columns,
    Conditions,
    LiquidAt,
    reduce_rows,
    uncertainties,
    with_gaps,
)
from pumpwright.rig.scatter import FitSummary
from pumpwright.rig.setup import Rig
from pumpwright.rig.worksheet import Worksheet

_SAME = 1e-9  # of the largest flow: readings this close are one of `points`


@dataclass(frozen=True, kw_only=True, eq=False)
class PumpTest(Result):
    """A reduced test. `readings` and `uncertainty` are columns in the order of the log."""

    format: ClassVar[str] = "test"

    speed_rpm: float | None
    principle: str
    stages: int
    liquid: Liquid
    points: PumpCurve
    curve: PumpCurve
    fit: FitSummary
    best_efficiency_point: Point | None
    readings: Mapping[str, Array]
    uncertainty: Mapping[str, Array] | None
    npsh_series: tuple[SuctionSeries, ...]
    acceptance: Acceptance | None
    columns: Sequence[Reading]
    predicted: PumpCurve | None = None
    on_curve: Sequence[int] = internal(())  # the readings that make up `points`
    fitted: Fitted = internal()
    in_fit: Sequence[int] = internal(())  # the readings that `fitted` was given
    sheet: Worksheet = internal()
    test_liquid: Liquid = internal()
    title: str = internal("")


def reduce_log(
    log: Log,
    rig: Rig,
    guarantee: Guarantee | None,
    liquid: Liquid,
    liquid_at: LiquidAt,
    calc: Calculation,
    *,
    smooth: bool,
) -> PumpTest:
    """The curve is smoothed where the readings scatter, and with `smooth` in any case.

    Steps and notices stay in `calc`, to which the caller has more to add.
    """
    to = _conditions(Worksheet(log, rig, calc), guarantee, liquid, liquid_at)
    trial = reduce_rows(Worksheet(log, rig), to)
    is_stated, rig = rig.principle is not None, _with_principle(rig, trial, calc)
    shown = _typical_row(trial)
    sheet = Worksheet(log, rig, calc, shown)
    calc.section(f"Reduction of {log.row(shown)}")
    every_row = reduce_rows(sheet, to)
    kept = cautions.complete_rows(sheet, every_row)
    reduced = {name: values[kept] for name, values in every_row.items()}
    errors = None
    if rig.uncertainty:
        errors = {name: one[kept] for name, one in uncertainties(sheet, to, every_row).items()}

    stages = rig.stages or int(log.stated.get("stages", 1))
    series = _suction_series(sheet, kept, reduced, errors, stages)
    npsh = _npsh_in(kept.size, series, [one.indices[0] for one in series])
    cavitating = {index for one in series for index in one.indices[1:]}
    on_curve = [int(i) for i in np.argsort(reduced["flow"], kind="stable") if i not in cavitating]
    columns = {name: one[on_curve] for name, one in (reduced | {"npsh_required": npsh}).items()}
    pump: dict[str, Any] = {
        "speed_rpm": to.speed_rpm,
        "stages": stages,
        "liquid": _of_density(liquid, to.density),
        "principle": rig.principle or DEFAULT_PRINCIPLE,
    }
    points = PumpCurve(**_averaged(columns), **pump)
    in_fit, rows = _rows_to_fit(reduced, series)
    fit = fitted(rows, pump, smooth=smooth)
    curve, numbers = fit.curve, np.asarray(log.rows)[kept]
    scatter.record_fit(fit, calc, asked=smooth)
    scatter.check_fit(fit, log, kept[in_fit], calc)
    scatter.check_repeats(fit, rows["flow"], rows["head"], calc)
    scatter.check_shape(fit, log, kept[in_fit], calc, is_stated=is_stated)
    scatter.check_dips(fit, rows["flow"], rows["head"], calc)
    acceptance = None
    if guarantee:
        acceptance = judge(curve, series, guarantee, calc)
        note_gap(acceptance, rows["flow"][fit.setting >= 0], calc)
        if acceptance.passed and may_be_vacuum(sheet):
            _try_as_vacuum(sheet, guarantee, to, smooth=smooth)
        acceptance = with_unstated_head(acceptance, curve, series, calc)
        acceptance = on_sound_data(acceptance, fit.averaged, series, calc)
        acceptance = with_margins(acceptance, fit, calc)
    speeds = reduced["speed_rpm"].copy()
    speeds[np.asarray(in_fit)[fit.setting < 0]] = to.speed_rpm or np.nan
    cautions.check_speeds(to.speed_rpm, speeds, sorted(cavitating), rig, calc)
    cautions.check_inputs(sheet)
    return PumpTest(
        **pump,
        points=points,
        curve=curve,
        fit=scatter.summary(fit, numbers[in_fit]),
        best_efficiency_point=curve.best_efficiency_point,
        readings={"row": numbers, **reduced},
        uncertainty=errors,
        npsh_series=series,
        acceptance=acceptance,
        columns=[_as_used(column, sheet) for column in log.read_as],
        on_curve=on_curve,
        fitted=fit,
        in_fit=in_fit,
        sheet=sheet,
        test_liquid=liquid,
    )


def _npsh_in(size: int, series: Sequence[SuctionSeries], rows: list[int]) -> Array:
    """A column with each series' NPSH3 in its one of `rows`."""
    npsh = np.full(size, np.nan)
    npsh[rows] = with_gaps([one.npsh_required for one in series])
    return npsh


def _rows_to_fit(reduced: Columns, series: Sequence[SuctionSeries]) -> tuple[list[int], Columns]:
    """Of a series only the plateau counts, at the flow that was held."""
    flow, counts = reduced["flow"].copy(), np.ones(reduced["flow"].size, bool)
    for one in series:
        counts[one.indices] = False
        counts[one.on_plateau], flow[one.on_plateau] = True, one.flow
    npsh = _npsh_in(flow.size, series, [one.on_plateau[0] for one in series])
    columns = reduced | {"flow": flow, "npsh_required": npsh}
    return np.flatnonzero(counts).tolist(), {name: one[counts] for name, one in columns.items()}


def _with_principle(rig: Rig, reduced: Columns, calc: Calculation) -> Rig:
    """Readings that only a displacement pump can give are not reduced by the affinity laws."""
    flow, head = reduced["flow"], reduced["head"]
    given = np.isfinite(flow + head)
    flow, head = flow[given], head[given]
    if flow.size >= LONG_LOG:
        flow, head = running_median(flow, 3), running_median(head, 3)
    if rig.principle or not displaces(flow, head):
        return rig
    if any(find_series(flow, head, reduced["npsh_available"][given])):
        return rig
    calc.warn(
        "principle-doubtful",
        "The flow hardly changes with the head, as in a displacement pump. Give its "
        "{key:principle} to confirm or correct that.",
    )
    calc.assume(
        "principle-assumed",
        "The pump is taken to displace: at another speed it keeps its pressures and its slip.",
    )
    return replace(rig, principle="displacement")


def _try_as_vacuum(sheet: Worksheet, guarantee: Guarantee, to: Conditions, *, smooth: bool) -> None:
    """A pass must not hang on a guess at what the suction gauge reads."""
    rig = replace(sheet.rig, suction_reference="vacuum")
    try:
        other = reduce_log(
            sheet.log, rig, guarantee, to.liquid, to.liquid_at, Calculation(), smooth=smooth
        )
    except InputError:  # so the readings cannot be a vacuum
        return
    if other.acceptance and not other.acceptance.passed:
        raise unstated_reference("suction", "the pump does not pass if it is a vacuum")


def _conditions(
    sheet: Worksheet, guarantee: Guarantee | None, liquid: Liquid, liquid_at: LiquidAt
) -> Conditions:
    """The speed and density asked for, else the guarantee's, else those of the test."""
    asked = {}
    for name, kind in (("speed_rpm", units.SPEED), ("density", units.DENSITY)):
        wanted, promised = getattr(sheet.rig, f"to_{name}"), getattr(guarantee, name, None)
        if wanted and promised and not np.isclose(wanted, promised):
            pair = (say(one, kind, digits_apart(wanted, promised)) for one in (promised, wanted))
            why = phrase("the guarantee holds at {}, not {}", *pair)
            raise Conflict(f"to_{name}", why, "Leave this out, or remove the guarantee.")
        asked[name] = wanted or promised
    speed = asked["speed_rpm"]
    if speed is None and sheet.has("speed"):
        speed = known(float(np.nanmedian(Worksheet(sheet.log, sheet.rig).read("speed"))))
    if asked["speed_rpm"] is None:
        cautions.note_own_speed(sheet, speed, guarantee is not None)
    return Conditions(liquid, liquid_at, speed, asked["density"] or liquid.density)


def _of_density(liquid: Liquid, density: float) -> Liquid:
    if density == liquid.density:
        return liquid
    name = cast(str, phrase("liquid of {:density}", density))  # `described` keeps its parts
    return Liquid(name=name, density=density, viscosity=liquid.kinematic_viscosity * density)


def _typical_row(reduced: Columns) -> int:
    """The most efficient row; without a power, the one that delivers most."""
    for merit in (reduced["efficiency"], reduced["flow"] * reduced["head"]):
        if (given := np.flatnonzero(np.isfinite(merit + reduced["flow"]))).size >= LONG_LOG:
            return int(given[np.argsort(merit[given])[-given.size // 10]])  # no outlier
        if np.isfinite(merit).any():
            return int(np.nanargmax(merit))
    return 0


def _suction_series(
    sheet: Worksheet, kept: Labels, reduced: Columns, errors: Columns | None, stages: int
) -> tuple[SuctionSeries, ...]:
    log, suction = sheet.log, reduced["npsh_available"]
    is_logged = "npsh_available" in log.columns
    from_gauge = "suction_pressure" in sheet.used_columns and not is_logged
    reference = reference_of(log, sheet.rig, "suction") if from_gauge else None
    if from_gauge and np.isnan(suction).all():  # a series must be found even so, to be refused
        reading = log.columns["suction_pressure"][kept] * (-1 if reference == "vacuum" else 1)
        suction = reading + (0 if reference == "absolute" else ATMOSPHERE)
    runs = list(find_series(reduced["flow"], reduced["head"], suction))
    if runs and from_gauge:
        if reference is None:
            raise unstated_reference("suction", "its NPSH series depends on that")
        if np.isnan(reduced["npsh_available"]).all():
            why = "it is missing, and the log has an NPSH series"
            cure = phrase('Give it like "{}".', example(units.VAPOUR_PRESSURE))
            raise Missing("liquid.vapour_pressure", why, cure)
        cautions.note_suction_datum(sheet)
        if reference != "absolute":
            assume_ambient(sheet)
    elif runs and "suction_level" in sheet.values and not is_logged:
        assume_ambient(sheet)
    for run in runs:
        if suction[run[-1]] <= 0:
            why = "the NPSH is not above zero, so the liquid would boil in the suction pipe"
            cure = phrase("Check the suction pressure, {key:ambient_pressure} and the temperature.")
            raise OutOfRange(log.place(kept[run[-1]]), why, cure)
    # Outside a series nothing has told of the assumptions that an NPSH rests on.
    if not is_logged:
        outside = ~np.isin(np.arange(kept.size), [index for run in runs for index in run])
        for columns in filter(None, (reduced, errors)):
            columns["npsh_available"][outside] = np.nan
    runs.sort(key=lambda run: reduced["flow"][run[0]])
    return tuple(suction_series(run, reduced, errors, stages, sheet.calc) for run in runs)


def _averaged(columns: Columns) -> dict[str, Any]:
    """Readings of rising flow, with those of equal flow made one."""
    flow, starts = columns["flow"], [0]
    for index in range(1, flow.size):
        if flow[index] - flow[starts[-1]] > _SAME * flow[-1]:
            starts.append(index)
    labels = np.searchsorted(starts, range(flow.size), side="right") - 1
    names = ("flow", "head", "shaft_power", "npsh_required", "electrical_power")
    return {name: known_means(columns[name], labels, len(starts)) for name in names}


def _as_used(column: Reading, sheet: Worksheet) -> Reading:
    if column.name not in sheet.log.columns:
        return column
    if column.name not in sheet.used_columns:
        return Reading(column.heading, None, None)
    side, _, noun = column.name.partition("_")
    if noun == "pressure" and side in ("suction", "discharge"):
        reference = reference_of(sheet.log, sheet.rig, side) or "gauge, assumed"
        is_stated = column.name in sheet.log.references or getattr(sheet.rig, f"{side}_reference")
        if reference == "gauge" and not is_stated:
            reference = "gauge, as some are negative"
        if reference != (pressure_unit(column.unit or "") or (0, None))[1]:
            return replace(column, unit=f"{column.unit} ({reference})")
    return column
