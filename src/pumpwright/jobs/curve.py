"""`curve` and `write_curve`."""

import json
from collections.abc import Mapping
from pathlib import Path

from pumpwright.core import units as kinds
from pumpwright.core.calculation import Calculation, Notice
from pumpwright.core.errors import Ambiguous, Malformed, Unsupported
from pumpwright.core.message import keyword, phrase, quoted
from pumpwright.core.quantities import Context
from pumpwright.core.result import Result
from pumpwright.core.schema import Spec, field_name, read_value, specs
from pumpwright.files.case import Case
from pumpwright.files.disk import FilePath, write_file
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid, LiquidInput
from pumpwright.jobs.pump_source import read_entry, source_curves
from pumpwright.jobs.work import working_on
from pumpwright.studies.curve.change import changed
from pumpwright.studies.curve.result import CurveResult, describe

_FLOW = Spec("quantity", "Flow", kinds.FLOW, low=0)
_SUFFIXES = (".csv", ".xlsx", ".json", ".inp")


def curve(
    source: object,
    *,
    pump: str | None = None,
    flow: object = None,
    liquid: object = None,
    case: Case | None = None,
    **options: object,
) -> CurveResult:
    """Read a pump curve, find its best point, and convert it.

    `source` is a file (a table, an EPANET network, or a result's JSON), a list of points, a
    PumpCurve, or a result that has one. `flow` asks for the point at that flow. `liquid`, or its
    `temperature`, `density` and `viscosity`, is the liquid to convert to. Further keywords pick or
    describe the curve (`speed_rpm`, `impeller_diameter`, `stages`, `columns`, `sheet`,
    `curve_liquid`, ...) or change it (`to_speed_rpm`, `to_diameter`, `trim`, `smooth`, ...).
    Files are found through `case`, if one is given.
    """
    liquid_keys = [k for k in options if k != "name" and field_name(k, specs(LiquidInput))]
    properties = {key: options.pop(key) for key in liquid_keys}
    with working_on(case, "curve", flow, source) as work:
        case, calc = work.case, work.calc
        entry = read_entry({**options, "pump": pump}, "", Context(bare=case.bare), calc)
        read = source_curves(source, entry, "curve", case, only_one=True)[0]
        calc.extend((), read.notices)
        wanted: Liquid | None = None
        if liquid is not None or any(value is not None for value in properties.values()):
            as_given = liquid if isinstance(liquid, Liquid) and not properties else None
            wanted = as_given or case.liquid(calc, liquid, properties)
            _check_named(read.curve.liquid, wanted, liquid, properties)
        made = changed(read.curve, entry, wanted, calc)
        duty = None if flow is None else read_value(_FLOW, flow, "flow", case.context(made.liquid))
        resized = entry.to_speed_rpm or entry.to_diameter or entry.trim or entry.to_stages
        is_converted = bool(resized) or made.liquid != read.curve.liquid
        origin = {"points": read.points, "columns": read.columns, "is_converted": is_converted}
        return work.finished(describe(made, duty, calc, **origin))


def write_curve(
    result: Result | PumpCurve, path: FilePath, *, units: str = "metric"
) -> tuple[Notice, ...]:
    """Write a curve, or a result's, as .csv, .xlsx, .json or EPANET's .inp; `curve` reads them all.

    Returns notices on what the format could not hold.
    """
    from pumpwright.files.curves.write import curve_csv, curve_xlsx, note_unsaved
    from pumpwright.jobs.export import display_for

    suffix, display, calc = check_suffix(path), display_for(units), Calculation()
    if not isinstance(result, Result | PumpCurve):
        raise Malformed("result", f"{quoted(result)} is no curve", "Give a curve or a result.")
    shown = result if isinstance(result, CurveResult) else curve(result)
    content: str | bytes
    if suffix == ".json":
        content = json.dumps(shown.to_dict(), indent=2, allow_nan=False) + "\n"
    elif suffix == ".inp":
        from pumpwright.files.epanet.write import curve_inp

        content = curve_inp(shown.nodes, calc)
        note_unsaved(shown.nodes, calc)
    else:
        content = (curve_csv if suffix == ".csv" else curve_xlsx)(shown.nodes, display)
    write_file(path, content, shown.inputs)
    return tuple(calc.notices)


def check_suffix(path: FilePath) -> str:
    if (suffix := Path(path).suffix.lower()) not in _SUFFIXES:
        cure = f"End its name in one of {', '.join(_SUFFIXES)}."
        raise Unsupported(str(path), "a curve cannot be written in this format", cure)
    return suffix


def _check_named(own: Liquid, wanted: Liquid, liquid: object, keys: Mapping[str, object]) -> None:
    """A temperature alone means water, which whoever has an oil's curve does not expect."""
    typed = {**(liquid if isinstance(liquid, Mapping) else {"name": liquid}), **keys}
    if typed.get("name") is None and wanted.name == "water" != own.name:
        why = "the curve is not for water, and its liquid's properties do not follow a temperature"
        water = keyword("liquid", "water")
        cure = phrase("Give {key:density} and {key:viscosity} at that temperature, or {}.", water)
        raise Ambiguous("temperature", why, cure)
