"""The tables and charts that compare ways of control."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.message import Words, phrase, say
from pumpwright.system.answer import Operation
from pumpwright.system.control.option import ControlOption, ControlPoint, option_rank
from pumpwright.system.operation.crossings import joint_heads
from pumpwright.views.blocks import Block, Chart, Column, Series, Table
from pumpwright.views.charts import AXES, FLOW_AXIS

_ENERGY = Column("Energy per year", units.ENERGY)
# The flow of water that loses 1 bar, in m3/h, or 1 psi, in gpm; both are quoted as plain numbers.
_VALVE_SIZES = {"Kv": 1 / 3600, "Cv": units.GALLON / 60 * (1e5 / units.PSI) ** 0.5}
_VALVE = Column("Valve", units.Kind("flow coefficient", "m3/s", _VALVE_SIZES, "Kv", "Cv", "74 Kv"))
_SHAFT, _ELECTRICAL = Column("Shaft", units.POWER), Column("Electrical", units.POWER)


def filled(table: Table) -> Table:
    """The table without its empty columns."""
    used = [i for i in range(len(table.columns)) if any(r[i] not in (None, "") for r in table.rows)]
    rows = [[row[i] for i in used] for row in table.rows]
    return table._replace(columns=[table.columns[i] for i in used], rows=rows)


def control_blocks(result: Operation, system_chart: Chart) -> list[Block]:
    options, pumps = result.control, result.plant.group.count
    if not options:
        return []
    blocks: list[Block] = [_overview(options, pumps)]
    if costed := [option for option in options if option.energy is not None]:
        names, energies = [one.method for one in costed], [one.energy or 0.0 for one in costed]
        bars = Series("", names, energies, "bars")
        blocks.append(Chart("Energy per year", Column("Control"), _ENERGY, [bars]))
    blocks += _settings_chart(options, system_chart)
    if len(options[0].points) > 1:
        blocks += _power_chart(options)
    return blocks + [_details(one, pumps) for one in options if any(p.setting for p in one.points)]


def _span(points: Sequence[ControlPoint], name: str, kind: units.Kind, digits: int = 3) -> Words:
    """From the least to the greatest of the points' values of that name."""
    values = [value for point in points if (value := getattr(point, name)) is not None]
    low, high = say(min(values), kind, digits), say(max(values), kind, digits)
    is_one = math.isclose(min(values), max(values), rel_tol=10**-digits)
    return low if is_one else phrase("{} to {}", low, high)


def _setting(option: ControlOption, pumps: int) -> Words:
    points = [point for point in option.points if point.flow]
    if failed := next((point for point in points if not point.possible), None):
        at = phrase(" at {:flow}", failed.flow) if any(p.possible for p in points) else ""
        return phrase("not possible{}: {}", at, failed.remark)
    if option.method == "speed":
        words = "ratio " + _span(points, "speed_ratio", units.NUMBER, 4)
    elif option.method == "throttle":
        words = "valve loses " + _span(points, "valve_loss", units.HEAD)
    elif option.method == "bypass":
        words = _span(points, "bypass_flow", units.FLOW) + " returns"
    elif option.method == "blades":
        words = _span(points, "blade_angle_deg", units.ANGLE)
    else:
        words = phrase("to {:fraction}", round(option.trim_ratio or 1.0, 3))
        if option.impeller_diameter:
            words += phrase(", {:dimension.4}", option.impeller_diameter)
        words += ", then throttle" if any(point.valve_loss for point in points) else ""
    if any(point.running != pumps for point in points):
        words += phrase("; {} running", _span(points, "running", units.NUMBER))
    return words + " (see notices)" * any(point.faults for point in points)


def _overview(options: tuple[ControlOption, ...], pumps: int) -> Table:
    throttled = next((one.energy for one in options if one.method == "throttle"), None)
    columns = [
        Column("Control"), Column("Setting"), _SHAFT, _ELECTRICAL, Column("Yearly", units.ENERGY),
        Column("Cost"), Column("Saving", units.FRACTION),
    ]  # fmt: skip
    rows = []
    for one in sorted(options, key=option_rank):
        point = one.points[0] if len(one.points) == 1 else ControlPoint(flow=0.0, time=0.0)
        saving = 1 - one.energy / throttled if one.energy and throttled else None
        powers = point.shaft_power, point.electrical_power
        rows.append((one.method, _setting(one, pumps), *powers, one.energy, one.cost, saving))
    caption = "Savings are against throttling." if throttled else ""
    title = "Control for " + _span(options[0].points, "flow", units.FLOW)
    return filled(Table(title, columns, rows, brief=True, caption=caption))


def _details(option: ControlOption, pumps: int) -> Table:
    by_speed = option.method == "speed"
    columns = [
        FLOW_AXIS, Column("Per year", units.TIME), Column("Running"), Column("Speed ratio"),
        Column("Speed", units.SPEED), Column("Valve loss", units.HEAD), _VALVE,
        Column("Bypass", units.FLOW), Column("Blades", units.ANGLE), AXES["head"],
        AXES["efficiency"], _SHAFT, _ELECTRICAL, Column("Remark"),
    ]  # fmt: skip
    rows = []
    for point in option.points:
        p = point if by_speed else replace(point, speed_ratio=None, speed_rpm=None)
        running = " + ".join(map(str, p.counts)) if pumps > 1 else None
        rows.append(
            (
                p.flow, p.time, running, p.speed_ratio, p.speed_rpm,
                p.valve_loss, p.valve_kv, p.bypass_flow, p.blade_angle_deg, p.head, p.efficiency,
                p.shaft_power, p.electrical_power, p.remark if p.flow else "off",
            )
        )  # fmt: skip
    unlike = any(len(point.counts) > 1 for point in option.points)
    caption = "Running pumps are counted in the order of their entries." if unlike else ""
    return filled(Table(f"Control by {option.method}", columns, rows, caption=caption))


def _settings_chart(options: tuple[ControlOption, ...], system_chart: Chart) -> list[Chart]:
    """Where the pumps work under each control, with their curve at its least flow if it moves."""
    series = [one._replace(label="", style="faint") for one in system_chart.series[:1]]
    series += [one._replace(colour=6) for one in system_chart.series if one.label == "System"]
    for colour, option in enumerate(options):
        settings = [p.setting for p in sorted(option.points, key=lambda p: p.flow) if p.setting]
        if not settings:
            continue
        if option.method in ("speed", "trim", "blades"):
            flow = np.linspace(0, settings[0].group.last_flow, 60)
            head = joint_heads(settings[0].group, flow)
            series.append(Series("", flow, np.where(head < 0, np.nan, head), "faint", colour))
        flows, heads = np.transpose([setting.crossing[:2] for setting in settings])
        ring = option.method in ("trim", "blades")
        series.append(Series(option.method, flows, heads, "ring" if ring else "marker", colour))
    return [Chart("Where the pumps work", FLOW_AXIS, AXES["head"], series)] if series[2:] else []


def _power_chart(options: tuple[ControlOption, ...]) -> list[Chart]:
    series = []
    for colour, option in enumerate(options):
        known = sorted((p.flow, p.electrical_power) for p in option.points if p.electrical_power)
        if known:
            flow, power = np.transpose(known)
            series += [Series(option.method, flow, power, "line", colour)]
            series += [Series("", flow, power, "points", colour)]
    axis = AXES["electrical_power"]
    return [Chart("Power for each flow", FLOW_AXIS, axis, series)] if series else []
