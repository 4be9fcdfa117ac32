"""What a station's run shows."""

from dataclasses import replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import Array, floats
from pumpwright.system.station.result import Station
from pumpwright.system.station.run import Layout
from pumpwright.system.station.setup import PRESSURE_TANK, WET_WELL
from pumpwright.system.station.tank import Tank
from pumpwright.views.blocks import (
    Block,
    Chart,
    Column,
    Fact,
    Facts,
    Series,
    View,
    facts_of,
    table_of,
)
from pumpwright.views.charts import FLOW_AXIS

_DRAWN, _LISTED = 60, 20  # switchings in the plot of levels, and in the table
_PER_VOLUME = units.Kind(
    "energy per volume", "J/m3", {"kWh/m3": 3.6e6, "kWh/kgal": 3.6e3 / units.GALLON},
    "kWh/m³", "kWh/kgal", "",
)  # fmt: skip
_DAYS = replace(units.TIME, metric="d", us="d")
_LITRES = replace(units.VOLUME, metric="L")
_MINUTES = replace(units.TIME, metric="min", us="min")


def _clock(span: float) -> units.Kind:
    return _DAYS if span > 4 * 86_400 else units.TIME if span > 7200 else _MINUTES


def station_view(result: Station) -> View:
    words = result.kind.replace("-", " ").capitalize()
    layout = result.run.layout
    duty, pumps = len(layout.switches), len(result.pumps)
    turns = ", taking turns" * (pumps > 1 and layout.alternate)
    standby = f" and {pumps - duty} on standby" * (pumps > duty)
    words += f" with {duty} duty pump{'s' * (duty > 1)}{standby}{turns}"
    subtitle = phrase("{}, over {}", words, say(result.duration, _clock(result.duration)))
    blocks = _charts(result)
    if result.switchings:
        blocks.append(table_of("First switchings", result.switchings[:_LISTED]))
    summary = (_totals(result), _tank(result), table_of("Pumps", result.pumps))
    liquid = layout.plant.system.liquid
    return View(result.title or "Pumping station", subtitle, summary, blocks, liquid=liquid)


def _gauge(tank: Tank) -> Column:
    return Column(tank.gauge.capitalize(), tank.kind)


def _tank(result: Station) -> Facts:
    rows = facts_of("", result.tank).rows
    if result.tank.working_volume < 0.5:
        rows = [row._replace(kind=_LITRES) if row.kind is units.VOLUME else row for row in rows]
    return Facts("Tank", rows)


def _load_name(result: Station) -> str:
    return "Inflow" if result.kind == WET_WELL else "Demand"


def _totals(result: Station) -> Facts:
    tank, energy, driving = result.run.layout.tank, result.energy, result.driving_volume
    rows = [
        Fact(_load_name(result), result.load_volume, units.VOLUME),
        Fact("Pumped", result.pumped_volume, units.VOLUME),
        *[Fact("Driving fluid", driving, units.VOLUME)] * bool(driving),
        *[Fact("Overflow", result.overflow, units.VOLUME)] * (result.kind != PRESSURE_TANK),
        *[Fact("Shortage", result.shortage, units.VOLUME)] * (result.kind != WET_WELL),
        Fact(f"Lowest {tank.gauge}", float(result.history.lowest.min()) - tank.zero, tank.kind),
        Fact(f"Highest {tank.gauge}", float(result.history.highest.max()) - tank.zero, tank.kind),
        Fact("Electrical energy", energy, units.ENERGY),
    ]
    if energy and result.pumped_volume:
        rows.append(Fact("Per volume pumped", energy / result.pumped_volume, _PER_VOLUME))
    if result.cost is not None:
        rows.append(Fact("Cost of energy", result.cost))
    if result.run.layout.well:
        rows.append(Fact("Dry-run stops", result.dry_stops))
    return Facts("Whole run", rows)


def _switch_lines(layout: Layout, end: float) -> list[Series]:
    lines = []
    for colour, label in enumerate(("Start", "Stop"), 1):
        readings = {layout.shown(switch[colour - 1]) for switch in layout.switches}
        x, y = [0, end, np.nan] * len(readings), np.repeat(sorted(readings), 3)
        lines.append(Series(label, x, y, "dashed", colour))
    if (capacity := layout.tank.capacity) < np.inf:
        top = max(layout.tank.reading(0.0), layout.tank.reading(capacity))
        lines.append(Series("Overflow", [0, end], [top, top], "faint", 6))
    return lines


def _stairs(ends: Array, values: Array) -> tuple[Array, Array]:
    return np.repeat(np.append(0.0, ends), 2)[1:-1], np.repeat(values, 2)


def _charts(result: Station) -> list[Block]:
    layout, trace = result.run.layout, floats(result.run.trace)
    axis = _gauge(layout.tank)
    if len(result.switchings) > _DRAWN:
        trace = trace[trace[:, 0] <= result.switchings[_DRAWN].time]
    time, reserve, drawn, flow, load = trace.T
    end, is_whole = float(time[-1]), time[-1] >= result.duration * (1 - 1e-9)
    clock, part = Column("Time", _clock(end)), "" if is_whole else " in the first cycles"
    readings = Series(axis.label, time, [layout.shown(one) for one in reserve], colour=0)
    levels = [readings, *_switch_lines(layout, end)]
    flows = [Series("Pumps", time, flow), Series(_load_name(result), time, load)]
    charts: list[Block] = [
        Chart(axis.label + part, clock, axis, levels, wide=True),
        Chart("Flow" + part, clock, FLOW_AXIS, flows, wide=True),
    ]
    if well := layout.well:
        levels = [
            Series("Level", time, well.rest_level - drawn / well.plan_area),
            Series("Restart", [0, end], [well.restart_level] * 2, "dashed"),
            Series("Dry-run stop", [0, end], [well.dry_level] * 2, "dashed"),
        ]
        charts.append(Chart("Well" + part, clock, Column("Level", units.LENGTH), levels, wide=True))
    return charts if is_whole else charts + _whole_run(result)


def _whole_run(result: Station) -> list[Block]:
    history, layout = result.history, result.run.layout
    axis, zero = _gauge(layout.tank), layout.tank.zero
    clock, period = Column("Time", _clock(result.duration)), float(history.time[0])
    caption = phrase("In periods of {}.", say(period, _clock(period)))
    x, lowest = _stairs(history.time, history.lowest - zero)
    _, highest = _stairs(history.time, history.highest - zero)
    outline = np.append(x, x[::-1]), np.append(lowest, highest[::-1])
    levels = [
        Series("Lowest to highest", *outline, "area"),
        *_switch_lines(layout, result.duration),
    ]
    load = [Series("", *_stairs(history.time, history.load_flow))]
    # Periods that hold only a start or two are joined, or the plot would show the counting.
    joined = next((n for n in (1, 2, 4, 5, 8) if n * history.starts.mean() >= 8), 10)
    rate = history.starts.reshape(-1, joined).mean(axis=1) * 3600 / period
    starts = [Series("", *_stairs(history.time[joined - 1 :: joined], rate))]
    return [
        Chart(axis.label + " over the whole run", clock, axis, levels, wide=True, caption=caption),
        Chart(f"Mean {_load_name(result).lower()}", clock, FLOW_AXIS, load),
        Chart("Starts of all pumps", clock, Column("Starts per hour"), starts),
    ]
