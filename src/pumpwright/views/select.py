"""What a selection shows."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import capitalised
from pumpwright.core.numerics import Array
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.studies.select.ranking import Selection
from pumpwright.studies.select.rating import Candidate, Rejection
from pumpwright.views.blocks import Block, Cell, Chart, Column, Fact, Facts, Series, Table, View
from pumpwright.views.charts import AXES, FLOW_AXIS, curve_line

_BRIEF, _LISTED, _NAMED, _DRAWN = 6, 30, 5, 150  # rows and curves: terminal, report, legend, chart
_CRITERIA = {
    "life-cycle-cost": "life-cycle cost",
    "best-point": "distance from the best point",
    "npsh-margin": "NPSH margin",
}
_HYDRAULIC = 5  # the first of the figures; the others are of energy and cost
_FIGURES = {
    "head": Column("Head", units.HEAD),
    "shaft_power": Column("Shaft power", units.POWER),
    "efficiency": Column("Efficiency", units.FRACTION),
    "best_flow_ratio": Column("Of best flow", units.FRACTION),
    "npsh_margin": Column("NPSH margin", units.HEIGHT),
    "yearly_energy": Column("Energy a year", units.ENERGY),
    "yearly_cost": Column("Cost a year"),
    "price": Column("Price"),
    "life_cycle_cost": Column("Life-cycle cost"),
}


def selection_view(result: Selection) -> View:
    able, rejected = result.candidates, result.rejected
    criterion = _CRITERIA.get(result.rank_by, result.rank_by)
    subtitle = f"{len(able)} of {len(able) + len(rejected)} curves can serve; ranked by {criterion}"
    duty = [
        Fact("Flow", result.flow, units.FLOW),
        Fact("Head", result.head, units.HEAD),
        Fact("NPSH available", result.npsh_available, units.HEIGHT),
        Fact("Liquid", result.request.liquid.described),
    ]
    summary: list[Facts | Table] = [Facts("Duty", [one for one in duty if one.value is not None])]
    if counts := Counter(one.code.replace("-", " ").replace("npsh", "NPSH") for one in rejected):
        summary.append(Facts("Rejected", [Fact(capitalised(why), n) for why, n in counts.items()]))
    blocks: list[Block] = [_coverage(result)]
    if able:
        blocks += _leaders(result)
        last = "life_cycle_cost" if result.rank_by == "life-cycle-cost" else "yearly_energy"
        brief = ("head", "efficiency", "best_flow_ratio", "npsh_margin", last)
        summary.append(_ranking("Best pumps", able, _BRIEF, brief))
        blocks.append(_ranking("Ranking", able, _LISTED, list(_FIGURES)[:_HYDRAULIC]))
        if able[0].yearly_energy or able[0].price:
            blocks.append(_ranking("Energy and cost", able, _LISTED, list(_FIGURES)[_HYDRAULIC:]))
        doubts = [(c.name, ", ".join(c.notice_codes)) for c in able[:_LISTED] if c.notice_codes]
        if doubts:
            blocks.append(Table("Notices by pump", [Column("Pump"), Column("Notices")], doubts))
    elif rejected:
        summary.append(_rejections("Nearest pumps", rejected, _BRIEF))
    if rejected:
        blocks.append(_rejections("Reasons for rejection", rejected, _LISTED))
    if result.unreadable:
        rows = [(one.name or one.file, one.reason) for one in result.unreadable[:_LISTED]]
        columns = [Column("File or pump"), Column("Reason")]
        blocks.append(Table("Not read", columns, rows, caption=_more(result.unreadable, _LISTED)))
    title = result.title or "Pump selection"
    return View(title, subtitle, summary, blocks, liquid=result.request.liquid)


def _more(items: Sequence[object], shown: int) -> str:
    return f"And {len(items) - shown} more; the JSON lists all." if len(items) > shown else ""


def _ranking(title: str, able: Sequence[Candidate], shown: int, names: Sequence[str]) -> Table:
    first = able[:shown]
    names = [name for name in names if any(getattr(one, name) is not None for one in first)]
    rows: list[list[Cell]] = [
        [one.rank, one.name, one.setting, *(getattr(one, name) for name in names)] for one in first
    ]
    columns = [Column("#"), Column("Pump"), Column("Setting"), *(_FIGURES[name] for name in names)]
    return Table(title, columns, rows, caption=_more(able, shown))


def _rejections(title: str, rejected: Sequence[Rejection], shown: int) -> Table:
    rows = [(one.name, one.reason) for one in rejected[:shown]]
    return Table(title, [Column("Pump"), Column("Reason")], rows, caption=_more(rejected, shown))


def _line(curve: PumpCurve) -> tuple[Array, Array]:
    """The part of a curve that is of use, and that logarithmic axes can show."""
    low, high = curve.permitted_range
    flow = np.linspace(max(low, 0.2 * high), high, 30)
    head = curve.head_at(flow)
    shown = (flow > 0) & (head > 0.05 * head.max())
    return flow[shown], head[shown]


def _joined(label: str, curves: Sequence[PumpCurve], colour: int) -> list[Series]:
    lines = [np.pad(_line(one), ((0, 0), (0, 1)), constant_values=np.nan) for one in curves]
    if not lines:
        return []
    flow, head = np.hstack(lines)
    return [Series(label, flow, head, "faint", colour)]


def _coverage(result: Selection) -> Chart:
    able = [one.entry.curve for one in result.candidates]
    rejected = [one.entry.curve for one in result.rejected[:_DRAWN]]
    series = _joined("Rejected", rejected, 6)
    series += _joined("Others that can serve", able[_NAMED:_DRAWN], 5)
    series += [
        Series(one.name, *_line(one.entry.curve), colour=colour)
        for colour, one in enumerate(result.candidates[:_NAMED])
    ]
    series.append(Series("Duty", [result.flow], [result.head], "marker"))
    thinned = max(len(able), len(result.rejected)) > _DRAWN
    caption = "The curves as listed, one pump each." + " Only the nearest are drawn." * thinned
    return Chart("Coverage", FLOW_AXIS, AXES["head"], series, log="xy", wide=True, caption=caption)


def _leaders(result: Selection) -> list[Chart]:
    """The best pumps as they would run, with the flow of all that are in parallel."""
    heads, efficiencies = [], []
    for colour, one in enumerate(result.candidates[:3]):
        curve = one.way.fit(Calculation()).pump.running
        flow, head = curve_line(curve, "head")
        heads.append(Series(one.name, one.count * flow, head, colour=colour))
        if one.efficiency:
            efficiencies += [
                Series(one.name, one.count * flow, curve.efficiency_at(flow), colour=colour),
                Series("", [one.count * one.flow], [one.efficiency], "marker", colour),
            ]
    request = result.candidates[0].way.request
    if request.system:
        flow = np.linspace(0, 1.25 * result.flow, 40)
        heads.append(Series("System", flow, request.system.head_at(flow), "dashed", 6))
    heads.append(Series("Duty", [result.flow], [request.head], "marker"))
    charts = [
        Chart("Best pumps as set", FLOW_AXIS, AXES["head"], heads),
        Chart("Their efficiency", FLOW_AXIS, AXES["efficiency"], efficiencies),
    ]
    return [chart for chart in charts if chart.series]
