"""The `[system]` table as a case has it. Reading it needs no pump, so a design may."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Missing
from pumpwright.core.message import example, keyword, phrase
from pumpwright.core.quantities import pressure_reference
from pumpwright.core.schema import read, read_value, specs
from pumpwright.files.case import Case
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.jobs.gauge_heads import with_difference, with_rise
from pumpwright.system.piping.table import SystemInput, air_pressure


def read_system_table(case: Case, liquid: Liquid, calc: Calculation | None = None) -> SystemInput:
    """`[system]` as typed, with gauge pressures counted from the air at its altitude."""
    table, context, calc = case.table("system"), case.context(liquid), calc or Calculation()
    if not table:
        static = keyword("system.static_head", example(units.HEAD))
        cure = phrase("Give {}, and the losses.", static)
        raise Missing("system", "the case describes no system", cure)
    if table.get("altitude") is not None:
        spec = specs(SystemInput)["altitude"]
        altitude = read_value(spec, table["altitude"], "system.altitude", context)
        context = replace(context, ambient=air_pressure(altitude))
    measured: Any = table.get("measured")
    has_no_gauge = isinstance(measured, Mapping) and measured.get("discharge_pressure") is None
    # A "head" like "5 barg" is no difference of pressures: it is the discharge gauge.
    if has_no_gauge and pressure_reference(measured.get("head")):
        table["measured"] = {**measured, "head": None, "discharge_pressure": measured["head"]}
    table = with_difference(table, "npsh_margin", "system")
    table = with_rise(table, "static_head", "system", case, calc)
    if isinstance(through := table.get("through"), Mapping):
        table["through"] = with_rise(through, "head", "system.through", case, calc)
    for side in ("suction", "discharge"):
        parts, where = table.get(side), f"system.{side}"
        if isinstance(parts, list | tuple):
            table[side] = [with_difference(part, "loss", where) for part in parts]
        elif parts:
            table[side] = with_difference(parts, "loss", where)
    return read(SystemInput, table, "system", context)
