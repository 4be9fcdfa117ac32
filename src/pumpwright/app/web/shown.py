"""A result's view in display units, so that the browser only has to draw it."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.app.web import models
from pumpwright.core.calculation import Notice, Step
from pumpwright.core.display import Display
from pumpwright.core.message import Words
from pumpwright.core.numerics import floats
from pumpwright.core.result import Result
from pumpwright.core.shapes import Sketch
from pumpwright.core.units import DIMENSION, Kind
from pumpwright.jobs.registry import view_of
from pumpwright.output.report.formula import typeset
from pumpwright.output.report.sketch import sketch_svg
from pumpwright.output.text.cells import (
    LEVELS,
    bar_names,
    cell_text,
    chart_labels,
    display_of,
    for_steps,
    one_line,
    prose,
    subtitle_of,
    text_table,
)
from pumpwright.views.blocks import Block, Chart, Column, Facts, Note


def shown_view(result: Result, display: Display) -> models.View:
    view = view_of(result)
    display = display_of(view, display.with_flows_in(result.flow_unit))
    exact = for_steps(display)
    return models.View(
        title=one_line(view.title, display=display),
        subtitle=subtitle_of(view, display),
        summary=shown_blocks(view.summary, display),
        blocks=shown_blocks(view.blocks, display),
        notices=[_notice(notice, display) for notice in result.notices],
        steps=[_step(step, exact) for step in result.steps],
    )


def shown_blocks(blocks: Iterable[Block], display: Display) -> list[models.Block]:
    return [_block(block, display) for block in blocks]


def _block(block: Block, display: Display) -> models.Block:
    title = prose(block.title, display)
    if isinstance(block, Facts):
        rows = [
            models.Fact(
                label=prose(fact.label, display),
                value=cell_text(fact.value, fact.kind, display),
                remark=prose(fact.remark, display),
            )
            for fact in block.rows
        ]
        return models.Facts(title=title, rows=rows, brief=block.brief)
    if isinstance(block, Note):
        return models.Note(title=title, text=prose(block.text, display), brief=block.brief)
    if isinstance(block, Chart):
        return _chart(block, display)
    if isinstance(block, Sketch):
        scale = "To scale;" if block.to_scale else "Schematic, not to scale; any"
        caption = (
            f"{prose(block.caption, display)} {scale} dimensions in {display.unit(DIMENSION)}."
        )
        return models.Sketch(title=title, svg=sketch_svg(block, display), caption=caption.strip())
    table = text_table(block, display)._asdict()
    return models.Table(
        title=title, caption=prose(block.caption, display), brief=block.brief, **table
    )


def _chart(chart: Chart, display: Display) -> models.Chart:
    def axis(column: Column, name: str) -> models.Axis:
        unit = display.unit(column.kind)
        return models.Axis(
            label=one_line(column.label, display=display), unit=unit, log=name in chart.log
        )

    bands, labels = [], chart_labels([prose(one.label, display) for one in chart.series])
    for band in chart.bands:
        low, high = _numbers([band.low, band.high], chart.x.kind, display)
        bands.append(models.Band(label=one_line(band.label, display=display), low=low, high=high))
    return models.Chart(
        title=prose(chart.title, display),
        x=axis(chart.x, "x"),
        y=axis(chart.y, "y"),
        series=[_series(place, label, chart, display) for place, label in enumerate(labels)],
        bands=bands,
        from_zero=chart.from_zero,
        wide=chart.wide,
        caption=prose(chart.caption, display),
    )


def _series(position: int, label: str, chart: Chart, display: Display) -> models.Series:
    series = chart.series[position]
    is_bars, is_mark = series.style == "bars", series.style in ("marker", "ring")
    return models.Series(
        label=label,
        style=series.style,
        colour=position if series.colour is None and not is_mark else series.colour,
        x=[] if is_bars else _numbers(series.x, chart.x.kind, display),
        y=_numbers(series.y, chart.y.kind, display),
        names=chart_labels(bar_names(series, display)) if is_bars else [],
        x_error=_numbers(series.x_error, chart.x.kind, display),
        y_error=_numbers(series.y_error, chart.y.kind, display),
    )


def _numbers(values: ArrayLike | None, kind: Kind, display: Display) -> models.Numbers:
    if values is None:
        return []
    converted = display.convert(floats(values), kind)
    numbers: models.Numbers = np.where(np.isfinite(converted), converted, np.array(None)).tolist()
    return numbers


def _notice(notice: Notice, display: Display) -> models.Notice:
    message, label = prose(notice.text, display), LEVELS[notice.level]
    return models.Notice(code=notice.code, level=notice.level, label=label, message=message)


def _step(step: Step, display: Display) -> models.Step:
    def formula(text: Words) -> models.Formula:
        return models.Formula(text=prose(text, display), mathml=typeset(text))

    return models.Step(
        section=prose(step.section, display),
        name=prose(step.name, display),
        symbol=formula(step.symbol),
        formula=formula(step.formula),
        value=cell_text(step.value, step.kind, display),
        source=prose(step.source, display),
    )
