"""What a tolerance study shows."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.message import phrase
from pumpwright.core.numerics import floats
from pumpwright.core.schema import specs
from pumpwright.studies.tolerance import Performance, ToleranceStudy, kind_of_change, percentiles
from pumpwright.views.blocks import Chart, Column, Measure, Series, Table, View
from pumpwright.views.design import design_view, table_of_cases


def tolerance_view(study: ToleranceStudy) -> View:
    design = design_view(study.design)
    fields = specs(Performance)
    cases = {"As designed": study.nominal, "Worn": study.worn[-1] if study.worn else None}
    if study.spread:
        cases |= {
            "Scatter: 5 % are below": study.spread.percentile_5,
            "Scatter: median": study.spread.median,
            "Scatter: 5 % are above": study.spread.percentile_95,
        }
    first = "flow" if study.design.curve.traits.displaces else "head"
    axes = {name: Column(fields[name].label, fields[name].kind) for name in (first, "efficiency")}
    charts = [*_wear_charts(study, axes), *_scatter_charts(study, axes)]
    return replace(
        design,
        title=phrase("{}: wear and scatter", design.title),
        summary=[_variations(study), table_of_cases("Effect", Performance, cases)],
        blocks=[*charts, *design.summary],
        digits=4,
    )


def _variations(study: ToleranceStudy) -> Table:
    described = specs(study.design.model.options)
    rows: list[tuple[str | Measure, ...]] = []
    for name in {**study.wear, **study.scatter}:
        nominal, kind = study.design.pump.value(name), described[name].kind
        changes = (
            Measure(of.get(name), kind_of_change(kind)) for of in (study.wear, study.scatter)
        )
        rows.append((described[name].label, Measure(nominal, kind), *changes))
    labels = ("", "As designed", "Change when worn", "Standard deviation")
    return Table("Dimensions varied", [Column(label) for label in labels], rows)


def _wear_charts(study: ToleranceStudy, axes: Mapping[str, Column]) -> list[Chart]:
    wear, share = [one.wear for one in study.worn], Column("Share of the wear", units.FRACTION)
    charts = []
    for name, axis in axes.items() if study.worn else ():
        line = Series("", wear, floats([getattr(one, name) for one in study.worn]))
        charts.append(Chart(f"Wear: {name}", share, axis, [line]))
    return charts


def _scatter_charts(study: ToleranceStudy, axes: Mapping[str, Column]) -> list[Chart]:
    if not study.drawn:
        return []
    shares, below = np.linspace(0.005, 0.995, 100), Column("Pumps below", units.FRACTION)
    values = dict(zip(specs(Performance), percentiles(study.drawn, 100 * shares).T, strict=True))
    return [
        Chart(f"Scatter: {name}", axis, below, [Series("", values[name], shares)], from_zero=False)
        for name, axis in axes.items()
    ]
