"""What a design shows."""

from typing import TYPE_CHECKING

from pumpwright.core import units
from pumpwright.core.message import Words, joined, phrase, say
from pumpwright.core.schema import specs
from pumpwright.hydraulics.curve import Point
from pumpwright.hydraulics.duty import Duty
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
)
from pumpwright.views.charts import curve_charts, curve_table
from pumpwright.views.choice import choice_blocks
from pumpwright.views.details import details_blocks

if TYPE_CHECKING:
    from pumpwright.studies.scale.scaling import Scaling


def design_view(design: Design) -> View:
    curves = [("Predicted", design.curve)]
    marks = [("Duty point", design.duty_point)]
    if design.best_efficiency_point:
        marks.append(("Best efficiency", design.best_efficiency_point))
    if design.review:
        curves = [("New design", design.curve), ("Existing pump", design.review.curve)]
    stalls = design.curve.traits.can_stall and design.curve.flow[0] > 0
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
        *(choice_blocks(design.choice) if design.choice else ()),
        curve_table(design.curve),
        facts_of("Liquid", design.liquid),
    ]
    if design.specific_speeds:
        blocks.append(facts_of("Specific speed, per stage and eye", design.specific_speeds))
    if design.error_bands:
        blocks.append(_error_table(design))
    return View(
        design.title or design.model.title,
        subtitle(design.model.title if design.title else "", design),
        [_performance(design), Facts("Main dimensions", main[:MAIN_DIMENSIONS])],
        blocks,
        liquid=design.liquid,
    )


def subtitle(kind: str, pump: "Design | Scaling") -> Words:
    parts = [
        kind,
        f"{pump.stages} stages" if pump.stages > 1 else "",
        say(pump.speed_rpm, units.SPEED) if pump.speed_rpm else "",
        pump.liquid.described,
        f"method: {pump.method}",
    ]
    return joined(" · ", filter(None, parts))


def duty_facts(pump: "Design | Scaling") -> list[Fact]:
    rows = list(facts_of("", pump.duty_point).rows)
    if pump.suction_lift is not None:
        rows.append(Fact("Allowed lift plus losses", pump.suction_lift, units.HEIGHT, "sea level"))
    if pump.motor:
        rows.append(Fact("Motor", pump.motor.rated_power, units.POWER, pump.motor.series))
    return rows


def _labels(design: Design) -> dict[str, str]:
    fields = {**specs(design.model.options), **specs(Point)}
    return {name: spec.label for name, spec in fields.items()}


def _band(design: Design, label: Words) -> str:
    for band in design.error_bands:
        given = design.request.options.value(band.quantity) is not None
        if _labels(design).get(band.quantity) == label and not given:
            unit = "points" if band.quantity == "efficiency" else "%"
            return f"typically ±{100 * band.median:.2g} {unit}"
    return ""


def _performance(design: Design) -> Facts:
    rows = [
        row._replace(remark=row.remark or _band(design, row.label)) for row in duty_facts(design)
    ]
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


def _verdict(duty: Duty, review: Review) -> Words:
    if (point := review.at_duty_head) is None:
        span = phrase("{:head} to {:head}", review.curve.head.min(), review.curve.head.max())
        return phrase("It cannot work against {:head}: its heads run from {}.", duty.head, span)
    share = f"{100 * point.flow / duty.flow:.0f} % of the duty's flow"
    return phrase("Against {:head} it delivers {:flow}, {}.", duty.head, point.flow, share)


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
    own = [notice.text for notice in review.notices if notice not in design.notices]
    return [
        Note(
            "The existing pump",
            joined(" ", [_verdict(design.request.duty, review), *own]),
            brief=True,
        ),
        *([delivers] if delivers.rows else []),
        changes if review.changes else Note(changes.title, "Nothing.", brief=True),
    ]
