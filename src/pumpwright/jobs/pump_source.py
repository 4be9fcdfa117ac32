"""The pump that a case's table names: a curve file, typed points, or a design in place."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from pumpwright.core.calculation import Calculation, Notice
from pumpwright.core.errors import Conflict, InputError, Missing, Unknown, Unsupported, suggest
from pumpwright.core.message import keyword, phrase, quoted
from pumpwright.core.quantities import Context
from pumpwright.core.result import Result
from pumpwright.core.schema import field_name, read, specs, text, within
from pumpwright.files.case import Case
from pumpwright.files.curves.file import read_curves
from pumpwright.files.curves.found import CurveOptions, FileCurve, found_as, picked
from pumpwright.files.tables import MAX_BYTES, TableOptions
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid, read_liquid, water
from pumpwright.hydraulics.screening import screen
from pumpwright.jobs.design import design_in_place
from pumpwright.jobs.gauge_heads import with_rise, with_rises
from pumpwright.jobs.saved_pump import find_pumps, is_case, with_model
from pumpwright.jobs.work import key_path, keys_under
from pumpwright.studies.curve.change import Changes, changed

_CALLERS_KEYS = ("curve", "count", "speed_ratio", "motor_power")  # offered for a misspelt key


@dataclass(frozen=True, kw_only=True)
class CurveEntry(CurveOptions, Changes):
    """The keys that may stand beside `curve`."""

    name: str | None = text("Name to show", None)


def read_pump(
    table: Mapping[str, Any],
    where: str,
    liquid: Liquid,
    case: Case,
    calc: Calculation,
    *,
    as_measured: bool = False,
) -> PumpCurve:
    """The one pump of a table such as `[[pumps]]`, in `liquid`. Take your own keys out first.

    `curve` is a file's name, a list of points, a PumpCurve or a result that has one; the other
    keys are those of `CurveEntry`. A table without `curve` is a design in place.
    With `as_measured` the curve stays in its own liquid, which is `liquid` if it names none.
    """
    keys = _keys(table)
    if (source := keys.pop("curve", None)) is None:
        return _designed(keys, where, liquid, case, calc)[0]
    entry = read_entry(keys, where, case.context(liquid), calc)
    entry = replace(entry, default_liquid=liquid) if as_measured else entry
    found = source_curves(source, entry, within(where, "curve"), case, only_one=True)[0]
    return _changed(found, entry, where, None if as_measured else liquid, calc)


def read_pump_curves(
    table: Mapping[str, Any], where: str, liquid: Liquid, case: Case, calc: Calculation
) -> list[PumpCurve]:
    """As `read_pump`, but a curve for every blade angle, even if the table picks one."""
    keys = _keys(table)
    if (source := keys.pop("curve", None)) is None:
        return _designed(keys, where, liquid, case, calc)[1:]
    entry, place = read_entry(keys, where, case.context(liquid), calc), within(where, "curve")
    found = source_curves(source, replace(entry, blade_angle_deg=None), place, case, only_one=False)
    if settings := getattr(source, "blade_settings", ()):
        found = [replace(found[0], curve=one) for one in settings]
    elif found[0].curve.blade_angle_deg is None:
        found = source_curves(source, entry, place, case, only_one=False)
    return [_changed(one, entry, where, liquid, calc) for one in found]


def _keys(table: object) -> dict[str, Any]:
    return dict(table) if isinstance(table, Mapping) else {"curve": table}


def _changed(
    found: FileCurve, entry: CurveEntry, where: str, liquid: Liquid | None, calc: Calculation
) -> PumpCurve:
    own = Calculation()
    calc.extend((), found.notices)
    with keys_under(where, specs(CurveEntry)) as placing:
        try:
            curve = changed(found.curve, entry, liquid, own)
        except InputError as error:
            raise error.at(within(where, error.where)) from None
    calc.extend(tuple(own.steps), placing(own.notices))
    return curve


def _designed(
    keys: dict[str, Any], where: str, liquid: Liquid, case: Case, calc: Calculation
) -> list[PumpCurve]:
    """The design's curve, followed by those of all its blade settings."""
    if not ("family" in keys or {"flow", "head"} <= keys.keys()):
        curve = keyword(key_path(within(where, "curve")), "pump.csv")
        cure = phrase("Give {}, or a family with its duty or its dimensions.", curve)
        raise Missing(where, "it names no pump", cure)
    name = keys.pop("name", None)
    design = design_in_place(
        with_rise(keys, "head", where, case, calc, keys), where, liquid, case, calc
    )
    curves = [design.curve, *(design.blade_settings or [design.curve])]
    return curves if name is None else [replace(one, name=str(name)) for one in curves]


def read_entry(
    keys: Mapping[str, Any], where: str, context: Context, calc: Calculation
) -> CurveEntry:
    for key in map(str, keys if where else ()):
        if not field_name(key, specs(CurveEntry)):
            cure = suggest(key, [*specs(CurveEntry), *_CALLERS_KEYS])
            raise Unknown(within(where, key), "this name is unknown", cure)
    entry = read(CurveEntry, keys, where, context)
    typed = entry.curve_liquid
    if typed is None or isinstance(typed, Liquid):
        return entry
    typed = {"name": typed} if isinstance(typed, str) else typed
    own = read_liquid(typed, within(where, "curve_liquid"), calc, bare=context.bare)
    return replace(entry, curve_liquid=own)


def source_curves(
    source: object, entry: CurveEntry, where: str, case: Case, *, only_one: bool
) -> list[FileCurve]:
    """The curves that `source` holds and `entry` picks, before any change."""
    name = os.fsdecode(source) if isinstance(source, str | os.PathLike) else None
    # The notices of a design or a test name the keys of its own case.
    has_own_keys = isinstance(source, Result) or is_case(name or "")
    with keys_under("" if has_own_keys else where.rpartition(".")[0], specs(CurveEntry)) as placing:
        if name is None:
            curves = [_given(source, entry, where, case)]
        else:
            curves = _in_file(case.file(name, where, MAX_BYTES), name, entry, only_one)
    case.flow_units += [one.flow_unit for one in curves if one.flow_unit]
    curves = [replace(one, notices=placing(one.notices)) for one in curves]
    if entry.name is None:
        return curves
    return [replace(one, curve=replace(one.curve, name=entry.name)) for one in curves]


def _in_file(content: bytes, name: str, entry: CurveEntry, only_one: bool) -> list[FileCurve]:
    if is_case(name):
        if not (found := find_pumps(content, name, entry)):
            why = "this case has no [pump] or [duty] to make a curve of"  # as it stands
            raise Missing(name, why, "Give a curve file, or the case file of a design.")
        return [one.built() for one in found]
    curves = read_curves(content, name, entry, only_one=only_one)
    return [with_model(one, content) for one in curves]


@lru_cache(64)  # a program may put the same curve into thousands of cases
def _screened(curve: PumpCurve, is_stated: bool) -> tuple[Notice, ...]:
    screen(curve, calc := Calculation(), is_stated=is_stated)
    return tuple(calc.notices)


def _listed(points: object) -> object:
    """Columns that are pint arrays, as lists of quantities."""
    if not isinstance(points, Mapping):
        return points
    return {
        key: list(values) if hasattr(values, "magnitude") and values.ndim else values
        for key, values in points.items()
    }


def _given(source: object, entry: CurveEntry, where: str, case: Case) -> FileCurve:
    from pumpwright.files.curves.points import assembled, note_liquid_assumed
    from pumpwright.files.curves.saved import typed_traces

    for key in (*specs(TableOptions), "pump"):
        if getattr(entry, key) is not None:
            unfit = phrase("{} applies to a file, and this is none", keyword(key))
            raise Unsupported(where, unfit, "Remove it.")
    calc, points = Calculation(), None
    if isinstance(source, Result):
        case.inputs += source.inputs
        case.flow_units += [source.flow_unit] if source.flow_unit else []
        calc.extend((), source.notices)
        if not isinstance(curve := getattr(source, "curve", None), PumpCurve):
            raise Unsupported(where, "this result has no curve", "Give a design, test or curve.")
    elif isinstance(source, PumpCurve):
        curve = source
        calc.extend((), _screened(curve, entry.principle is not None))
    else:
        stated = entry.curve_liquid or entry.default_liquid
        liquid = stated or water()
        traces = typed_traces(with_rises(_listed(source), where, calc), where, case.context(liquid))
        curve, points = assembled(traces, calc, liquid=liquid, principle=entry.principle)
        if not stated and traces.keys() - {"head", "npsh_required"}:
            note_liquid_assumed(liquid, calc)
    if entry.principle not in (None, curve.principle):
        why = f"the curve is that of a {curve.principle} pump, not {quoted(entry.principle)}"
        raise Conflict(where, why, phrase("Remove {key:principle}."))
    found = found_as(curve, tuple(calc.notices), entry.curve_liquid)
    built = picked([found], entry, where)[0].built()
    return built if points is None else replace(built, points=points)
