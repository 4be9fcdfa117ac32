"""What a design shows."""

from pumpwright.core import units
from pumpwright.core.display import Display
from pumpwright.core.message import phrase, say
from pumpwright.core.schema import specs
from pumpwright.hydraulics.curve import Point
from pumpwright.pumps.design import Design
from pumpwright.pumps.family import MAIN_DIMENSIONS
from pumpwright.pumps.review import Review
from pumpwright.views.blocks import (
    Band,
    Block,
    Column,
    Fact,
    Facts,
    Measure,
    Note,
    Table,
    View,
    facts_of,
)  # fmt: skip
from pumpwright.views.charts import curve_charts, curve_table
from pumpwright.views.details import details_blocks


def design_view(design: Design) -> View:
    curves = [("Predicted", design.curve)]
    marks = [("Duty point", design.duty_point)]
    if design.best_efficiency_point:
        marks.append(("Best efficiency", design.best_efficiency_point))
    if design.review:
        curves = [("New design", design.curve), ("Existing pump", design.review.curve)]
    stalls = design.principle == "rotodynamic" and design.curve.flow[0] > 0
    stall = [Band("Stall: not predicted", 0, design.curve.flow[0])]
    dimensions = facts_of("Dimensions and coefficients", design.geometry, design.model.options)
    main = [row._replace(remark=_band(design, row.label)) for row in dimensions.rows]
    blocks: list[Block] = [
        *curve_charts(curves, marks, bands=stall if stalls else ()),
        *design.model.outline(design.pump).sketches,
        *([dimensions] if len(main) > MAIN_DIMENSIONS else []),
        *([Note("Starting", design.motor.advice, brief=True)] if design.motor else []),
        *details_blocks(design),
        *(_review_blocks(design, design.review) if design.review else ()),
        *(design.choice.blocks() if design.choice else ()),
        curve_table(design.curve),
        facts_of("Liquid", design.liquid),
    ]
    if design.specific_speeds:
        blocks.append(facts_of("Specific speed, per stage and eye", design.specific_speeds))
    if design.error_bands:
        blocks.append(_error_table(design))
    return View(
        design.title or design.model.title,
        _subtitle(design),
        [_performance(design), Facts("Main dimensions", main[:MAIN_DIMENSIONS])],
        blocks,
        design.flow_unit,
    )


def _subtitle(design: Design) -> str:
    parts = [
        design.model.title if design.title else "",
        f"{design.stages} stages" if design.stages > 1 else "",
        say(design.speed_rpm, units.SPEED) if design.speed_rpm else "",
        design.liquid.described,
        f"method: {design.method}",
    ]
    return " · ".join(part for part in parts if part)


def _labels(design: Design) -> dict[str, str]:
    fields = {**specs(design.model.options), **specs(Point)}
    return {name: spec.label for name, spec in fields.items()}


def _band(design: Design, label: str) -> str:
    for band in design.error_bands:
        given = getattr(design.request.options, band.quantity, None) is not None
        if _labels(design).get(band.quantity) == label and not given:
            unit = "points" if band.quantity == "efficiency" else "%"
            return f"typically ±{100 * band.median:.2g} {unit}"
    return ""


def _performance(design: Design) -> Facts:
    rows = [
        row._replace(remark=_band(design, row.label))
        for row in facts_of("", design.duty_point).rows
    ]
    if design.suction_lift is not None:
        rows.append(Fact("Allowed lift plus losses", design.suction_lift, units.HEAD, "sea level"))
    if design.motor:
        rows.append(Fact("Motor", design.motor.rated_power, units.POWER, design.motor.series))
    if design.curve.min_flow:
        rows.append(Fact("Least permitted flow", design.min_flow, units.FLOW))
    if design.curve.max_flow:
        rows.append(Fact("Greatest permitted flow", design.max_flow, units.FLOW))
    return Facts("Duty point", rows)


def _error_table(design: Design) -> Table:
    labels = _labels(design)
    return Table(
        "Measured error of this method",
        [
            Column("Quantity"),
            Column("Median", units.FRACTION),
            Column("9 in 10 within", units.FRACTION),
            Column("Data"),
        ],
        [
            [labels.get(b.quantity, b.quantity.replace("_", " ").capitalize()),
             b.median, b.percentile_90, b.data]
            for b in design.error_bands
        ],
        caption="Absolute errors on real pumps; for efficiency, in points.",
    )  # fmt: skip


def _verdict(design: Design, review: Review) -> str:
    wanted, head = design.request.duty.flow, say(design.duty.head, units.HEAD)
    if review.at_duty_head is None:
        heads = review.curve.head
        span = phrase("{:head} to {:head}", heads.min(), heads.max())
        return phrase("It cannot work against {}: its heads run from {}.", head, span)
    flow = review.at_duty_head.flow
    shown = Display(flow_unit=design.flow_unit).text(flow, units.FLOW, 3)
    return phrase(
        "Against {} it delivers {}, {:.0f} % of the duty's flow.", head, shown, flow / wanted * 100
    )


def _review_blocks(design: Design, review: Review) -> list[Block]:
    fields = specs(Point)
    points = {"At the duty's flow": review.at_duty_flow, "At the duty's head": review.at_duty_head}
    delivers = Table(
        "What the existing pump delivers",
        [Column(""), *(Column(spec.label, spec.kind) for spec in fields.values())],
        [[label, *(getattr(p, name) for name in fields)] for label, p in points.items() if p],
    )
    changes = Table(
        "What to change",
        [Column(""), Column("Existing"), Column("Designed"), Column("Change", units.FRACTION)],
        [
            [f"{c.label} (assumed)" if c.assumed else c.label,
             Measure(c.existing, c.kind), Measure(c.designed, c.kind), c.change]
            for c in review.changes
        ],
        brief=True,
    )  # fmt: skip
    own = [notice.message for notice in review.notices if notice not in design.notices]
    return [
        Note("The existing pump", " ".join([_verdict(design, review), *own]), brief=True),
        *([delivers] if delivers.rows else []),
        changes if review.changes else Note(changes.title, "Nothing.", brief=True),
    ]
