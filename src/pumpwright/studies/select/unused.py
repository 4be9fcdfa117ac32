"""The keys that do nothing for the catalogue at hand."""

import math
from collections.abc import Sequence

from pumpwright.core.calculation import Calculation
from pumpwright.core.message import Words, keyword, phrase
from pumpwright.core.schema import specs
from pumpwright.studies.select.request import Entry, Request
from pumpwright.system.operation.energy import states_electrical_power
from pumpwright.system.operation.group import InstalledPump


def note_unused_keys(entries: Sequence[Entry], request: Request, calc: Calculation) -> None:
    options, energy, curves = request.options, request.energy, [one.curve for one in entries]
    traits = {curve.traits for curve in curves}

    def note(why: Words, *keys: str) -> None:
        for key in keys:
            table = energy if key in specs(energy) else options
            if getattr(table, key) != specs(table)[key].default:
                calc.note("input-unused", "{} has no effect {}.", keyword(key), why)

    if not any(one.trimmable for one in traits):
        note("without a rotodynamic pump", "trim", "trim_rule")
    if not any(one.stackable for one in traits):
        note("without a pump that is built in stages", "max_stages")
    if traits and not any(one.has_shaft for one in traits):
        speeds = "variable_speed", "min_speed_ratio", "max_speed_ratio", "drive_price"
        note("without a pump that has a shaft", *speeds)
    if options.flow_ratios != (0, math.inf) and not any(c.best_efficiency_point for c in curves):
        note("without a curve that has a best point", "min_best_flow_ratio", "max_best_flow_ratio")
    if not options.variable_speed:
        note(phrase("without {key:variable_speed}"), "drive_efficiency", "sarbu_borza")
    if energy.motor_efficiency and all(states_electrical_power(InstalledPump(c)) for c in curves):
        note("where the curves give the power drawn", "motor_efficiency")
