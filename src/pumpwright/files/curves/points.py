"""From points in any order, with gaps and repeats, to a curve; and what is odd about them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, Missing, OutOfRange
from pumpwright.core.interpolation import Spline
from pumpwright.core.message import keyword, phrase, say
from pumpwright.core.numerics import Array, G
from pumpwright.core.reading import in_words
from pumpwright.files.curves.repeats import check_runs, close_points_joined
from pumpwright.files.tables.column import Indices
from pumpwright.files.wording import as_column
from pumpwright.hydraulics import screening
from pumpwright.hydraulics.curve import KINDS as CURVE_KINDS
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.principle import TRAITS, Principle
from pumpwright.hydraulics.slip_line import displaces

COLUMNS = CURVE_KINDS | {"overall_efficiency": units.FRACTION}
KINDS = {name: kind for name, kind in COLUMNS.items() if name != "flow"}
# Ours, all of them.
_NOTHING = 1e-12
_BELOW_AXIS = 0.02  # of the largest value: a digitiser's click just outside the axes
_REPEAT = 0.05  # of the largest value: readings of one point agree this well
_LOGGED = 4  # rows


@dataclass(frozen=True)
class Trace:
    """One quantity against flow, in base units; `place` locates a flow or a value by its index."""

    flow: Array
    values: Array
    place: Callable[[int, bool], str]


def assembled(
    traces: Mapping[str, Trace], calc: Calculation, **about: Any
) -> tuple[PumpCurve, PumpCurve]:
    """The curve, and its points at the head's own flows. `about` are further fields of both.

    Where they give no principle, the shape decides between rotodynamic and displacement.
    """
    stated = about.get("principle")
    about["principle"] = principle = stated or _principle(traces["head"], calc)
    traits = TRAITS[principle]
    if traits.displaces:
        traces = _untied(traces)
    traces = {name: _without_fillers(name, traces, calc) for name in traces}
    head = traces["head"]
    is_ragged = any(trace.flow is not head.flow for trace in traces.values())
    clean = {name: _cleaned(name, trace, calc) for name, trace in traces.items()}
    clean = {name: pair for name, pair in clean.items() if pair[0].size}
    if "head" not in clean or not clean["head"][1].max() > 0:
        raise OutOfRange(head.place(0, False), "no head is above zero", "Check the column.")
    flow, columns = _on_one_grid(clean, is_ragged, principle)
    own = clean["head"][0]
    if not is_ragged and any(not np.isin(x, own).all() for x, _ in clean.values() if x is not own):
        calc.note(
            "head-missing",
            "Some rows have no head. It is interpolated, or at an end the row is left out.",
        )
    useful = about["liquid"].density * G * flow * columns["head"]
    if {"shaft_power", "efficiency"} <= columns.keys():
        _fill_gaps(flow, useful, columns)
    if (overall := columns.pop("overall_efficiency", None)) is not None:
        drawn = useful / np.where(useful * overall > 0, overall, np.nan)
        if "electrical_power" in columns:
            given = columns["electrical_power"]
            screening.check_balance(flow, useful / given, overall, "overall efficiency", calc)
        columns.setdefault("electrical_power", drawn)
    curve = points = PumpCurve(flow=flow, **columns, **about)
    if flow.size > own.size:
        at_heads = np.isin(flow, own)
        points = PumpCurve(flow=own, **{k: v[at_heads] for k, v in columns.items()}, **about)
    if traits.smooth:
        check_runs(head.flow, head.values, lambda index: head.place(index, True), calc)
        if not curve.straight and (joined := close_points_joined(flow, columns, calc)):
            curve = PumpCurve(flow=joined[0], **joined[1], **about)
    screening.screen(curve, calc, partial(_place, traces), is_stated=bool(stated))
    _check_sparse(curve, calc)
    return curve, points


def note_liquid_assumed(liquid: Liquid, calc: Calculation) -> None:
    calc.assume(
        "curve-liquid-assumed", "The curve names no liquid, so it is taken to hold for {}.", liquid
    )


def _principle(head: Trace, calc: Calculation) -> Principle:
    if not displaces(head.flow, head.values):
        return "rotodynamic"
    calc.warn(
        "principle-assumed",
        "The flow hardly changes with the head, so this is taken for a displacement pump: at "
        "another speed it keeps its pressures and its slip. Give {key:principle} to confirm or "
        "correct that.",
    )
    return "displacement"


def _place(traces: Mapping[str, Trace], column: str, flow: float) -> str:
    if (trace := traces.get(column)) is None:
        return ""
    apart = np.where(np.isnan(trace.values), np.nan, abs(trace.flow - flow))
    return "" if np.isnan(apart).all() else trace.place(int(np.nanargmin(apart)), False)


def _on_one_grid(
    clean: Mapping[str, tuple[Array, Array]], is_ragged: bool, principle: Principle
) -> tuple[Array, dict[str, Any]]:
    """Every flow within the head's range, and each quantity there.

    Where each has flows of its own, all are interpolated; else an empty cell stays unknown.
    """
    own, head = clean["head"]
    if all(x is own for x, _ in clean.values()):
        return own, {name: y for name, (_, y) in clean.items()}
    flow = np.unique(np.concatenate([x for x, _ in clean.values()]))
    flow = flow[(flow >= own[0]) & (flow <= own[-1])]
    columns = {}
    for name, (x, y) in clean.items():
        if name == "head" and flow.size > own.size:
            columns[name] = PumpCurve(flow=own, head=head, principle=principle).head_at(flow)
        else:
            columns[name] = Spline(x, y)(flow) if is_ragged else np.full(flow.size, np.nan)
        columns[name][np.isin(flow, x)] = y[np.isin(x, flow)]
    return flow, columns


def _fill_gaps(flow: Array, useful: Array, columns: dict[str, Any]) -> None:
    """Where only one of power and efficiency is given, the other follows from it.

    It is scaled to meet its own nearest values, or a step between them could be the best point.
    """
    power, efficiency = columns["shaft_power"], columns["efficiency"]
    both = useful * efficiency * power > 0
    if both.any() and (np.isnan(power) != np.isnan(efficiency)).any():
        misfit = (efficiency * power)[both] / useful[both]
        product = useful * np.interp(flow, flow[both], misfit)
        from_efficiency = product / np.where(product * efficiency > 0, efficiency, np.nan)
        columns["shaft_power"] = np.where(np.isnan(power), from_efficiency, power)
        columns["efficiency"] = np.where(np.isnan(efficiency), product / power, efficiency)


def _untied(traces: Mapping[str, Trace]) -> dict[str, Trace]:
    """A displacement pump's rounded flows repeat at different heads: set them a hair apart."""
    head = traces["head"]
    tied = (np.bincount(which := np.unique(head.flow, return_inverse=True)[1]) > 1)[which]
    height = np.nan_to_num(head.values) / max(np.nan_to_num(head.values).max(), 1e-9)
    flow = head.flow * (1 - 1e-5 * tied * height)
    return {
        k: replace(one, flow=flow) if one.flow is head.flow else one for k, one in traces.items()
    }


def _without_fillers(name: str, traces: Mapping[str, Trace], calc: Calculation) -> Trace:
    """A pump that delivers has an efficiency, so a 0 there only fills the cell.

    Kept, it would make the power beside it endless. Past zero head the efficiency is negative.
    """
    trace, head = traces[name], traces["head"]
    if KINDS[name] is not units.FRACTION:
        return trace
    heads = head.values if trace.flow is head.flow else np.ones(trace.flow.size)
    zeros = (trace.values == 0) & (trace.flow > units.FLOW.low) & (heads > _NOTHING)
    if zeros.any():
        calc.note(
            "zero-as-unknown",
            "Where the {} is 0 though the pump delivers, it counts as unknown.",
            in_words(name),
        )
    unknown = zeros | ((trace.values < 0) & (heads < 0))
    return replace(trace, values=np.where(unknown, np.nan, trace.values))


def _cleaned(name: str, trace: Trace, calc: Calculation) -> tuple[Array, Array]:
    """Sorted, within bounds, and with one value per flow."""
    flow, values, kind = trace.flow, trace.values, KINDS[name]
    if (
        flow.size
        and (flow[0] == 0 or units.FLOW.low <= flow[0])
        and flow[-1] <= units.FLOW.high
        and _NOTHING < values.min() <= values.max() <= kind.high
        and (flow[1:] - flow[:-1] > units.FLOW.low).all()
    ):
        return flow, values
    given, values = ~np.isnan(values), np.where(abs(values) <= _NOTHING, 0.0, values)
    if kind is units.POWER or name == "npsh_required":
        if (zeros := values == 0).any():
            calc.note("zero-as-unknown", "Where the {} is 0, it counts as unknown.", in_words(name))
        given &= ~zeros
    if (lost := given & np.isnan(flow)).any():
        where = trace.place(int(np.argmax(lost)), True)
        raise Missing(where, "the flow is missing", "Give it, or drop the row.")
    indices = np.flatnonzero(given)
    if not indices.size:
        return flow[:0], values[:0]
    _check_bounds(trace, "flow", indices, flow, calc)
    _check_bounds(trace, name, indices, values, calc)
    flow = np.where(flow < units.FLOW.low, 0.0, flow)
    indices = indices[np.argsort(flow[indices], kind="stable")]
    values = values if name == "head" else np.maximum(values, 0.0)
    indices = indices[values[indices] > 0] if kind is units.POWER else indices
    return _averaged(flow[indices], values[indices], indices, trace, name, calc)


def _check_bounds(
    trace: Trace, name: str, indices: Indices, values: Array, calc: Calculation
) -> None:
    given, kind, may_be_negative = values[indices], COLUMNS[name], name == "head"
    lowest = -kind.high if may_be_negative else -_BELOW_AXIS * max(given.max(), 0.0)
    if (wrong := (given < lowest) | (given > kind.high)).any():
        index = int(indices[np.argmax(wrong)])
        wrongly = "negative" if values[index] < 0 else "more than " + say(kind.high, kind)
        why = phrase("{} is {}", say(values[index], kind), wrongly)
        raise OutOfRange(trace.place(index, name == "flow"), why, "Check the value and its unit.")
    if not may_be_negative and given.min() < 0:
        least = say(given.min(), kind)
        calc.note("below-zero", "A {} just below zero, {}, is taken as zero.", kind.name, least)


def _averaged(
    flow: Array, values: Array, indices: Indices, trace: Trace, name: str, calc: Calculation
) -> tuple[Array, Array]:
    starts = np.flatnonzero(np.diff(flow, prepend=-1.0) > 1e-9 * flow[-1])
    if starts.size == flow.size:
        return flow, values
    spread = np.maximum.reduceat(values, starts) - np.minimum.reduceat(values, starts)
    worst = int(np.argmax(spread))
    at, by = flow[starts[worst]], say(spread[worst], KINDS[name])
    rows = indices[starts[worst] : np.append(starts, flow.size)[worst + 1]]
    # Of many readings in a row, two are always far apart; their deviation says more.
    is_logged = rows.size >= _LOGGED and np.ptp(rows) < rows.size
    apart = 2 * trace.values[rows].std() if is_logged else spread[worst]
    if apart > _REPEAT * abs(values).max() and name == "head":
        why = phrase("the flow {:flow} comes more than once, with heads {} apart", at, by)
        cure = phrase(
            "If these are several curves, say which column names them: {}. For a displacement "
            "pump, give {}.",
            as_column("pump", "HEADING"), keyword("principle", "displacement"),
        )  # fmt: skip
        raise Conflict(trace.place(int(indices[starts[worst] + 1]), False), why, cure)
    if spread[worst]:
        calc.notice(
            "info" if is_logged or apart < 0.02 * abs(values).max() else "warning",
            "points-averaged",
            "Points at the same flow are averaged. The {} differs most at {:flow}, by {}.",
            in_words(name), at, by,
        )  # fmt: skip
    return flow[starts], np.add.reduceat(values, starts) / np.diff(starts, append=flow.size)


def _check_sparse(curve: PumpCurve, calc: Calculation) -> None:
    """Notice what rests on too little."""
    power = curve.shaft_power[np.isfinite(curve.shaft_power)]
    if power.size > 2 and power.min() == power.max():
        calc.warn(
            "power-constant",
            "The shaft power is {:power} at every flow. If that is the motor's rating, give {}.",
            power[0], as_column("shaft_power", "none"),
        )  # fmt: skip
    count = np.isfinite(curve.head).sum()
    if count < 3 and curve.traits.parabolic and not curve.straight:
        shape = "shut-off at 4/3 of its head" if count == 1 else "its top at zero flow"
        calc.assume(
            "shape-assumed",
            "The points are too few for a shape, so a parabola with {} is assumed.",
            shape,
        )
