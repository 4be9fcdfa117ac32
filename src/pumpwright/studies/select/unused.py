"""The keys that do nothing for the catalogue at hand."""

from collections.abc import Sequence

from pumpwright.core.calculation import Calculation
from pumpwright.core.schema import specs
from pumpwright.studies.select.request import Entry, Options, Request
from pumpwright.system.energy import states_electrical_power
from pumpwright.system.operation.group import InstalledPump


def note_unused_keys(entries: Sequence[Entry], request: Request, calc: Calculation) -> None:
    options, energy, curves = request.options, request.energy, [one.curve for one in entries]
    principles = {curve.principle for curve in curves}

    def note(keys: Sequence[str], why: str) -> None:
        for key in keys:
            calc.note("input-unused", "{} has no effect {}.", key, why)

    def given(*keys: str) -> list[str]:
        return [key for key in keys if getattr(options, key) != specs(Options)[key].default]

    if "rotodynamic" not in principles:
        note(given("trim", "trim_rule"), "without a rotodynamic pump")
    if not principles & {"rotodynamic", "regenerative"}:
        note(given("max_stages"), "without a pump that is built in stages")
    if principles == {"fluid-driven"}:
        speeds = given("variable_speed", "min_speed_ratio", "max_speed_ratio", "drive_price")
        note(speeds, "without a pump that has a shaft")
    limits = given("min_best_flow_ratio", "max_best_flow_ratio")
    if limits and not any(curve.best_efficiency_point for curve in curves):
        note(limits, "without a curve that has a best point")
    if not options.variable_speed:
        keys = [key for key in ("drive_efficiency", "sarbu_borza") if getattr(energy, key)]
        note(keys, "without variable_speed")
    if energy.motor_efficiency and all(states_electrical_power(InstalledPump(c)) for c in curves):
        note(["motor_efficiency"], "where the curves give the power drawn")
