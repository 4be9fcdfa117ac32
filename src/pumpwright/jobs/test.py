"""`reduce_test`."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Ambiguous, InputError, Malformed, Missing
from pumpwright.core.message import example, keyword, phrase, quoted
from pumpwright.core.numerics import Array
from pumpwright.core.quantities import Context
from pumpwright.core.schema import custom, field_name, flag, read, read_value, specs, text
from pumpwright.files.case import MAX_BYTES as MAX_CASE_BYTES
from pumpwright.files.case import Case, CaseSource, parse_case
from pumpwright.files.disk import FilePath
from pumpwright.files.logs.file import log_table
from pumpwright.files.logs.readings import (
    log_column,
    note_rated_speed,
    note_unused,
    other_liquid,
    read_log,
    stated_value,
)
from pumpwright.files.logs.words import log_words
from pumpwright.files.tables import MAX_BYTES, Table, TableOptions
from pumpwright.files.wording import listed
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid, LiquidInput
from pumpwright.jobs.design import design, predict
from pumpwright.jobs.gauge_heads import with_rise
from pumpwright.jobs.pump_source import read_pump
from pumpwright.jobs.unused import note_unused_tables
from pumpwright.jobs.work import working_on
from pumpwright.rig.guarantee import Guarantee
from pumpwright.rig.pump_test import PumpTest, reduce_log
from pumpwright.rig.reduction import LiquidAt, liquid_columns
from pumpwright.rig.setup import Rig


@dataclass(frozen=True, kw_only=True)
class RigInput(Rig, TableOptions):
    """The `[rig]` table."""

    log: str | None = text("Log", None)
    test: tuple[str, ...] = text("Test, of several in the log", (), many=True)
    smooth: bool = flag("Smooth even readings that show no scatter", False)
    predicted: object = custom(lambda value, *_: value, "Predicted curve", None)


def reduce_test(
    case: CaseSource = None,
    *,
    log: FilePath | None = None,
    guarantee: Mapping[str, object] | None = None,
    predicted: object = None,
    liquid: object = None,
    **options: object,
) -> PumpTest:
    """Reduce a rig's log to a pump curve, and judge it against a guarantee if there is one.

    The first argument is a case, or the log itself. Further keywords are keys of the `[rig]` or
    `[liquid]` table. `predicted` is a curve file, a case file, a `Design` or a `PumpCurve`.
    """
    if log is None and isinstance(case, str | os.PathLike) and not _is_case_file(case):
        case, log = None, case
    given = {key: value for key, value in options.items() if value is not None}
    properties = {key: given.pop(key) for key in list(given) if field_name(key, specs(LiquidInput))}
    with working_on(case, "test", guarantee) as work:
        opened, calc = work.case, work.calc
        note_unused_tables(opened, "test", calc)
        if not isinstance(guarantee, Mapping | None):
            raise Malformed("guarantee", f"{quoted(guarantee)} is not a table", "Give a mapping.")
        guarantee = guarantee or {}
        with _located(opened, given, guarantee):
            keys = _merged(opened, given | {"log": _from_caller(log, opened)})
            rig = read(RigInput, keys, "rig", Context(bare=opened.bare))
        if rig.log is None:
            cure = phrase("Give it, or name it as the log under {table:rig}.")
            raise Missing(opened.name or "rig.log", "no log is named", cure)
        content, name = opened.file(rig.log, "rig.log", MAX_BYTES), Path(rig.log).name
        with _located(opened, given, guarantee, name):
            words = log_words(bool(rig.weir), bool(rig.motor_efficiency))
            judged = bool(guarantee) or "guarantee" in opened.data
            table, tests = log_table(content, name, rig, rig.test, words, judged=judged)
            if rig.speed_rpm is None:
                note_rated_speed(table, calc)
            own = liquid if isinstance(liquid, Mapping) else {}
            typed = {*opened.table("liquid"), *own, *properties}
            tested, liquid_at, density = _liquid(opened, table, liquid, properties, typed, calc)
            promise = _guarantee(opened, guarantee, rig.to_density or tested.density, calc)
            if len(tests) > 1 and not rig.test:
                _note_other_tests(name, tests, promise is not None, calc)
            readings = read_log(table, density, calc)
            work.flows_in(readings.unit("flow"))
            result = reduce_log(readings, rig, promise, tested, liquid_at, calc, smooth=rig.smooth)
            note_unused(table, result.columns, calc)
            if "vapour_pressure" in typed and not result.npsh_series:
                calc.note(
                    "setting-unused", "{key:vapour_pressure} acts on no NPSH series in this log."
                )
            source = rig.predicted if predicted is None else _from_caller(predicted, opened)
            overlay = None if source is None else _predicted(source, result.curve, opened, calc)
        return work.finished(replace(result, predicted=overlay, **calc.record()))


def _is_case_file(path: FilePath) -> bool:
    return os.fspath(path).lower().endswith(".toml")


def _from_caller(value: object, case: Case) -> object:
    """A caller's file is found from the working folder, not from the case's."""
    on_disk = isinstance(value, str | os.PathLike) and case.folder not in (None, Path())
    return os.path.abspath(str(value)) if on_disk and value not in case.uploads else value


def _merged(case: Case, given: Mapping[str, Any]) -> dict[str, Any]:
    """The case's rig with the caller's values; its own tables are merged key by key."""
    own = case.table("rig")
    nested = {
        key: {**own[key], **case.overridden({}, value)}
        for key, value in given.items()
        if isinstance(value, Mapping) and isinstance(own.get(key), Mapping)
    }
    return case.overridden(own, given) | nested


def _note_other_tests(log: str, tests: list[str], judged: bool, calc: Calculation) -> None:
    cure = phrase("Pick one with {key:test}: {}.", listed(tests))
    if judged:
        why = f"it holds {len(tests)} tests, and the guarantee does not say which it is for"
        raise Ambiguous(log, why, cure)
    calc.warn(
        "several-tests",
        "The log holds {} tests, and only the first is reduced. {}",
        len(tests),
        cure,
    )


def _liquid(
    case: Case,
    table: Table,
    override: object,
    properties: Mapping[str, Any],
    typed: set[str],
    calc: Calculation,
) -> tuple[Liquid, LiquidAt, Array | float]:
    """The liquid at the log's mean temperature, at any other, and its density in each row.

    `typed` are the keys of the liquid that the user gave, in whichever way.
    """
    from_log: dict[str, float] = {}
    logged = {name: log_column(table, name) for name in ("temperature", "density")}
    for name, column in logged.items():
        is_typed = name in typed or isinstance(override, Liquid)
        if column is not None:
            from_log[name] = float(np.nanmean(column))
            if is_typed:
                calc.note(
                    "setting-unused", "The log's own {} is used in place of the one given.", name
                )
        elif not is_typed and (value := stated_value(table, name)):
            from_log[name] = value
    is_named = isinstance(override, str | Liquid) or typed & {"name", "density"}
    is_guessed = not is_named and "density" not in from_log
    if is_guessed and (other := other_liquid(table)):
        ways = keyword("density", example(units.DENSITY)), keyword("liquid", "water")
        cure = phrase("Give the density, like {}, or {}.", *ways)
        raise Missing(table.where, f"its liquid is {quoted(other)}, not plain water", cure)

    def liquid_at(temperature: float) -> Liquid:
        at = {**from_log, "temperature": temperature}
        try:
            return case.liquid(Calculation(), override, properties, at)
        except InputError as error:
            if not error.where.endswith("temperature"):
                raise
            raise error.at(table.where, "Check its temperatures.") from None

    density, temperature = logged["density"], logged["temperature"]
    if temperature is not None:  # which also refuses one at which it is no liquid
        warm = liquid_columns(liquid_at, temperature)[0]
        density = warm if density is None else density
    liquid = case.liquid(calc, override, properties, from_log)
    if is_guessed and not table.text_fact("liquid") and from_log:
        calc.assume("liquid-assumed", "The liquid is taken to be water.")
    return liquid, liquid_at, liquid.density if density is None else density


def _guarantee(
    case: Case, given: Mapping[str, Any], density: float, calc: Calculation
) -> Guarantee | None:
    keys = case.overridden(case.table("guarantee"), given)
    keys = with_rise(keys, "head", "guarantee", case, calc)
    if not keys and "guarantee" not in case.data:
        return None
    if "density" in keys:  # a guaranteed pressure is one of the guaranteed liquid
        spec, context = specs(Guarantee)["density"], Context(bare=case.bare)
        density = read_value(spec, keys["density"], "guarantee.density", context)
    return read(Guarantee, keys, "guarantee", Context(density, bare=case.bare))


def _predicted(source: object, measured: PumpCurve, case: Case, calc: Calculation) -> PumpCurve:
    """The curve to overlay, at the speed and density of the measured one."""
    own = Calculation()
    if isinstance(source, str | os.PathLike) and _is_case_file(source):
        name = os.fspath(source)
        pump = Case(parse_case(case.file(name, "rig.predicted", MAX_CASE_BYTES), name), name)
        sized = {"flow", "head"} <= pump.table("duty").keys()
        source = (design if sized else predict)(pump)
    table = source if isinstance(source, Mapping) else {"curve": source}
    curve = read_pump(table, "rig.predicted", measured.liquid, case, own)
    for notice in own.notices:
        calc.add(replace(notice, text=phrase("Predicted curve: {}", notice.text)))
    if curve.speed_rpm and measured.speed_rpm:
        curve = curve.scaled(measured.speed_rpm / curve.speed_rpm)
    elif measured.speed_rpm:
        calc.assume(
            "predicted-speed-assumed",
            "The predicted curve states no speed, and is taken to hold at {:speed}.",
            measured.speed_rpm,
        )
    return curve


@contextmanager
def _located(
    case: Case, given: Mapping[str, Any], guarantee: Mapping[str, Any], log: str = ""
) -> Iterator[None]:
    """An error names the log, a caller's value by its own name, or the case's table and key."""
    try:
        yield
    except InputError as error:
        if log and error.where.startswith(log):
            raise
        where = f"rig.{error.where}" if error.where in specs(RigInput) else error.where
        table, _, rest = where.partition(".")
        key = rest.partition(".")[0].partition("[")[0]
        if not case.data or key in (guarantee if table == "guarantee" else given):
            raise error.at(where.removeprefix("rig.")) from None
        with case.located():
            raise error.at(where) from None
