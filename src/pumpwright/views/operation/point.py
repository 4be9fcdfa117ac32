"""What `operate` shows: the point, each pump's share, the suction, and the charts."""

from dataclasses import replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.message import phrase
from pumpwright.system.answer import Operation, Required
from pumpwright.system.operation.crossings import outside_data
from pumpwright.system.operation.energy import shaft_power
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.point import OperatingPoint, Plant
from pumpwright.views.blocks import Chart, Column, Fact, Facts, Series, Table, View, facts_of
from pumpwright.views.charts import AXES, FLOW_AXIS, curve_line
from pumpwright.views.operation.control import control_blocks, filled

_PUMPS, _SYSTEM, _SINGLE = 0, 1, 2  # colours


def operation_view(result: Operation) -> View:
    group, point = result.plant.group, result.operating_point
    if result.required and not group.pumps:
        return _system_view(result, result.required)
    summary: list[Facts | Table] = []
    if point is None:
        summary.append(Facts("No operating point", _without_flow(result.plant)))
    else:
        title = "Operating point without control" if result.control else "Operating point"
        summary.append(Facts(title, _point_facts(result, point)))
    if result.suction:
        shown = replace(result.suction, booster_head=result.suction.booster_head or None)
        if shown.greatest_lift is not None:
            shown = replace(shown, least_level=None)
        summary.append(facts_of("Suction", shown))
    if result.required:
        several = any(len(option.points) > 1 for option in result.control)
        title = f"The system at the {'greatest ' * several}wanted flow"
        summary.append(facts_of(title, result.required))
    if result.measured:
        summary.append(facts_of("Measured", result.measured))
    if len(result.operating_points) > bool(point):
        columns = [FLOW_AXIS, AXES["head"], AXES["shaft_power"], Column("Stable")]
        rows = [[p.flow, p.head, p.shaft_power, p.stable] for p in result.operating_points]
        summary.append(filled(Table("Crossings", columns, rows)))
    if point and group.count > 1:
        summary.append(_shares(point, group))
    charts = [_head_chart(result), *_npsh_chart(result), *_pump_charts(result)]
    # The comparison of controls is the answer, so it leads; its details follow the system's charts.
    control = control_blocks(result, charts[0])
    blocks = [*control[:1], *charts, *_losses(result), *control[1:]]
    names = " + ".join(f"{p.count} × {p.name}" if p.count > 1 else p.name for p in group.pumps)
    how = f" in {group.arrangement}" if group.count > 1 else ""
    subtitle = phrase("{}{}; {}", names, how, result.liquid)
    title = result.title or "Pump in its system"
    return View(title, subtitle, summary, blocks, liquid=result.liquid)


def _system_view(result: Operation, required: Required) -> View:
    curves = result.curves
    series = [
        Series("System", curves.flow, curves.system_head, colour=_SYSTEM),
        Series("Wanted flow", [required.flow], [required.head], "marker"),
    ]
    charts = [Chart("System curve", FLOW_AXIS, AXES["head"], series, wide=True)]
    charts += _npsh_chart(result)
    summary: list[Facts | Table] = [facts_of("Required of the pump", required), *_losses(result)]
    title = result.title or "System without a pump"
    return View(title, result.liquid.described, summary, charts, liquid=result.liquid)


def _without_flow(plant: Plant) -> list[Fact]:
    useful = plant.system.useful_head
    driving = plant.system.head_at_rest - useful if plant.group.driving_flows else 0.0
    return [
        Fact("Static head with tank pressures", useful, units.HEAD),
        *[Fact("Loss of the driving flow", driving, units.HEAD)] * bool(driving),
        Fact("Shut-off head", plant.group.shut_off_head, units.HEAD),
    ]


def _point_facts(result: Operation, point: OperatingPoint) -> list[Fact]:
    one = point.pumps[0] if len(point.pumps) == 1 else None
    rated = phrase("of {:power}", one.motor_power) if one else "greatest"
    facts = [
        Fact("Flow", point.flow, units.FLOW, "outside the data" if point.outside_data else ""),
        Fact("Head", point.head, units.HEAD),
        Fact("Speed ratio", one.speed_ratio if one and one.speed_ratio != 1 else None),
        Fact("Shaft power", point.shaft_power, units.POWER),
        Fact("Pump efficiency", point.efficiency, units.FRACTION),
        Fact("System efficiency", point.system_efficiency, units.FRACTION),
        Fact("Of best-efficiency flow", point.best_flow_ratio, units.FRACTION),
        Fact("Motor load", point.motor_load, units.FRACTION, rated),
        Fact("Electrical power", point.electrical_power, units.POWER),
        Fact("Energy per year", result.energy, units.ENERGY),
        Fact("Cost per year", result.cost),
    ]
    return [fact for fact in facts if fact.value is not None]


def _shares(point: OperatingPoint, group: PumpGroup) -> Table:
    percent = units.FRACTION
    columns = [
        Column("Pump"), Column("No."), Column("Speed ratio"), FLOW_AXIS, AXES["head"],
        Column("Share", percent), Column("Power", units.POWER), Column("Eff.", percent),
        Column("Of best flow", percent), Column("Motor", percent), Column("State"),
    ]  # fmt: skip
    rows = [
        (
            one.name, one.count, one.speed_ratio, one.flow, one.head, one.share, one.shaft_power,
            one.efficiency, one.best_flow_ratio, one.motor_load, one.state.replace("-", " "),
        )
        for one in point.pumps
    ]  # fmt: skip
    caption = f"Per pump. The share is that of the {'head' if group.in_series else 'flow'}."
    return filled(Table("Each pump", columns, rows, caption=caption))


def _losses(result: Operation) -> list[Table]:
    point = result.operating_point if result.plant.group.pumps else result.required
    if point is None:
        return []
    columns = [
        Column("Part"), Column("Side"), Column("Bore", units.DIMENSION),
        Column("Velocity", units.VELOCITY), Column("Reynolds number"), Column("Friction factor"),
        AXES["head"],
    ]  # fmt: skip
    blank = (None,) * 4
    rows = [
        ("Static head", "", *blank, result.static_head),
        *[("Tank pressures", "", *blank, result.pressure_head)] * bool(result.pressure_head),
        *(
            (p.name, p.side, p.bore, p.velocity, p.reynolds, p.friction_factor, p.loss)
            for p in result.losses
        ),
        ("Total", "", *blank, point.head),
    ]
    return [filled(Table("Where the head goes", columns, rows))]


def _joint_series(group: PumpGroup, reach: float, lowest: float) -> list[Series]:
    """Up to the flow `reach`: a line within the data, and outside them dashes down to `lowest`."""
    inside, outside = [], []
    for stretch in group.stretches:
        if stretch.is_divided:
            continue
        off = np.any([outside_data(group, one.pump, one.flow) for one in stretch.members], axis=0)
        points = np.array([stretch.flow, stretch.head])[:, stretch.flow <= reach]
        off, gap = off[stretch.flow <= reach], np.full((2, 1), np.nan)
        inside += [np.where(off, np.nan, points), gap]
        outside += [np.where(off, points, np.nan), gap]
    (flow, head), (far_flow, far_head) = np.hstack(inside), np.hstack(outside)
    label = "Pumps together" if group.count > 1 else group.pumps[0].name
    return [
        Series(label, flow, head, "line", _PUMPS),
        Series("", far_flow, np.where(far_head < lowest, np.nan, far_head), "dashed", _PUMPS),
    ]


def _head_chart(result: Operation) -> Chart:
    group, system, points = result.plant.group, result.plant.system, result.operating_points
    reach = float(result.curves.flow[-1])
    if group.pumps[0].curve.flow.size == 1:
        reach = max(reach, 1.5 * group.pumps[0].running.flow_range[1])
    ends = [system.head_at_rest, *(one.head or 0.0 for one in points)]
    series, highest = _joint_series(group, reach, min(0.0, *ends)), max(group.shut_off_head, *ends)
    for colour, pump in enumerate(group.pumps if group.count > 1 else (), _SINGLE):
        name = f"One {pump.name}" if pump.count > 1 else pump.name
        series.append(Series(name, *curve_line(pump.running, "head"), "faint", colour))
    flow = np.linspace(0.0, reach, 400)
    head = np.where((head := system.head_at(flow)) > 1.3 * highest, np.nan, head)
    series.append(Series("System", flow, head, colour=_SYSTEM))
    for stable in (True, False):
        if marks := [(one.flow, one.head or 0.0) for one in points if one.stable == stable]:
            name = "Operating point" if stable else "Unstable crossing"
            flows, heads = np.transpose(marks)
            series.append(Series(name, flows, heads, "marker" if stable else "ring"))
    if (read := result.measured) and read.flow and read.head:
        series.append(Series("Measured", [read.flow], [read.head], "marker", 6))
    elif read and read.flow:
        series.append(Series("Measured", [read.flow] * 2, [0.0, highest], "dashed", 6))
    elif read and read.head:
        series.append(Series("Measured", [0.0, reach], [read.head] * 2, "dashed", 6))
    caption = "Dashes are extrapolated." if np.isfinite(series[1].y).any() else ""
    return Chart("Pumps and system", FLOW_AXIS, AXES["head"], series, wide=True, caption=caption)


def _npsh_chart(result: Operation) -> list[Chart]:
    curves, point, series = result.curves, result.operating_point, []
    if np.isfinite(curves.npsh_required).any():
        with_margin = curves.npsh_required + result.plant.system.inlet.margin
        series += [
            Series("Required", curves.flow, curves.npsh_required, colour=_PUMPS),
            Series("With the margin", curves.flow, with_margin, "dashed", _PUMPS),
        ]
    if (curves.npsh_available > 0).any() or (series and np.isfinite(curves.npsh_available).any()):
        least = min(0.0, curves.npsh_available[0], (point and point.npsh_available) or 0.0)
        shown = np.where(curves.npsh_available < least - 1, np.nan, curves.npsh_available)
        series.append(Series("Available", curves.flow, shown, colour=_SYSTEM))
    if series and point:
        values = [one for one in (point.npsh_required, point.npsh_available) if one is not None]
        series.append(Series("Operating point", [point.flow] * len(values), values, "marker"))
    elif series and (wanted := result.required) and wanted.npsh_available is not None:
        series.append(Series("Wanted flow", [wanted.flow], [wanted.npsh_available], "marker"))
    return [Chart("NPSH", FLOW_AXIS, Column("NPSH", units.HEIGHT), series)] if series else []


def _pump_charts(result: Operation) -> list[Chart]:
    plant, point, charts = result.plant, result.operating_point, []
    axis = FLOW_AXIS._replace(label="Flow of one pump") if plant.group.count > 1 else FLOW_AXIS
    for column in ("shaft_power", "efficiency", "electrical_power"):
        series = []
        for colour, pump in enumerate(plant.group.pumps, _SINGLE * (plant.group.count > 1)):
            if pump.states(column):
                flow, values = curve_line(pump.running, column)
                if column != "electrical_power" and plant.energy.sarbu_borza:
                    plain = shaft_power(pump, flow, replace(plant.energy, sarbu_borza=False))
                    plain = np.where(plain > 0, plain, np.nan)
                    penalty = shaft_power(pump, flow, plant.energy) / plain
                    values = values * penalty ** (1 if column == "shaft_power" else -1)
                series.append(Series(pump.name, flow, values, colour=colour))
        marks = [(one.flow, getattr(one, column)) for one in (point.pumps if point else ())]
        if series and (marks := [mark for mark in marks if mark[1] is not None]):
            flows, values = np.transpose(marks)
            series.append(Series("Operating point", flows, values, "marker"))
        if series:
            charts.append(Chart(AXES[column].label, axis, AXES[column], series))
    return charts
