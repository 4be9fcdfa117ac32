"""What `scale` shows."""

from collections.abc import Sequence

from pumpwright.core import units
from pumpwright.core.schema import specs
from pumpwright.studies.scale.scaling import ScaledPump, Scaling
from pumpwright.views.blocks import Block, Column, Facts, Measure, Note, Table, View, facts_of
from pumpwright.views.charts import curve_charts, curve_table
from pumpwright.views.design import duty_facts, subtitle

_NAMES = {"intermediate-model": "Intermediate model", "similarity": "Plain similarity"}


def scale_view(result: Scaling) -> View:
    pumps: list[ScaledPump] = [result, *filter(None, [result.alternative])]
    curves = [(_NAMES[pump.method], pump.curve) for pump in pumps]
    marks = [("Duty point", result.duty_point), ("Model's point", result.model.point)]
    blocks: list[Block] = [
        _comparison(result, pumps),
        *curve_charts([*curves, ("Model", result.model.curve)], marks),
        *([Note("Starting", result.motor.advice, brief=True)] if result.motor else []),
        curve_table(result.curve),
    ]
    return View(
        result.title or "Pump scaled from a model",
        subtitle(f"{result.family} pump".capitalize(), result),
        [Facts("Duty point", duty_facts(result)), facts_of("Dimensions", result.geometry)],
        blocks,
        liquid=result.liquid,
    )


def _comparison(result: Scaling, pumps: list[ScaledPump]) -> Table:
    model = result.model
    points = [model.point, *(pump.duty_point for pump in pumps)]
    geometries = [model.geometry, *(pump.geometry for pump in pumps)]
    lines: list[tuple[str, units.Kind, Sequence[float | None]]] = [
        ("Speed", units.SPEED, [model.speed_rpm, *(pump.speed_rpm for pump in pumps)]),
        ("Stages", units.NUMBER, [model.stages, *(result.stages for _ in pumps)]),
        ("Channel moved by", units.NUMBER, [1.0, *(pump.radius_ratio for pump in pumps)]),
        ("Size ratio", units.NUMBER, [1.0, *(pump.size_ratio for pump in pumps)]),
    ]
    for records in (points, geometries):
        lines += [
            (spec.label, spec.kind, [getattr(record, name) for record in records])
            for name, spec in specs(records[0]).items()
            if getattr(records[0], name) is not None
        ]
    return Table(
        "Model and new pump",
        [Column(""), Column("Model"), *(Column(_NAMES[pump.method]) for pump in pumps)],
        [[label, *(Measure(value, kind) for value in values)] for label, kind, values in lines],
        brief=True,
    )
