"""The answers of the three pages. Every case is made without a folder, so it can open no file."""

import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import fields, replace

from pumpwright.app.web import models
from pumpwright.app.web.shown import shown_blocks, shown_view
from pumpwright.core import units
from pumpwright.core.display import Display
from pumpwright.core.quantities import Context
from pumpwright.core.result import Result
from pumpwright.core.schema import read, specs
from pumpwright.files.case import Case
from pumpwright.files.logs.file import log_table
from pumpwright.files.logs.words import log_words
from pumpwright.files.saved_design import design_tables
from pumpwright.files.tables import MAX_BYTES, TableOptions
from pumpwright.jobs.design import design, predict
from pumpwright.jobs.export import display_for
from pumpwright.jobs.operate import operate
from pumpwright.jobs.system import read_system_table
from pumpwright.jobs.test import RigInput, reduce_test
from pumpwright.output.text.cells import cell_text, prose
from pumpwright.pumps.design import Design
from pumpwright.studies.choice import Choice
from pumpwright.system.operation.result import Operation
from pumpwright.system.piping.curve import Through

SOLVERS: dict[models.Job, Callable[[Case], Result]] = {
    "design": design,
    "predict": predict,
    "operate": operate,
    "test": reduce_test,
}
_SPEEDS = (40.0, 120.0)  # [%] that a slider spans


def design_answer(question: models.Question, sized: bool) -> models.DesignAnswer:
    result = (design if sized else predict)(Case(question.case))
    display, options = display_for(question.units), specs(result.model.options)
    weighed = result.choice.alternatives if isinstance(result.choice, Choice) else ()
    return models.DesignAnswer(
        view=shown_view(replace(result, choice=None), display),
        family=result.family,
        built=design_tables(result)["pump"],
        values=_values(result, display),
        dimensions=[one.name for one in fields(result.geometry) if not options[one.name].derived],
        alternatives=[
            models.Alternative(
                family=one.family,
                efficiency=display.text(one.efficiency, units.FRACTION),
                reason=prose(one.reason, display),
            )
            for one in weighed
            if one.size is not None
        ],
        comparison=shown_blocks(result.choice.blocks() if result.choice else (), display),
        has_drawing=result.model.outline(result.pump).wheel is not None,
    )


def _values(result: Design, display: Display) -> dict[str, str]:
    values = {"method": result.method}
    for name, spec in specs(result.model.options).items():
        value = getattr(result.geometry, name, getattr(result.pump, name, spec.default))
        is_single = isinstance(value, float | int | str)
        values[name] = cell_text(value, spec.kind, display) if is_single else ""
    return values


def system_answer(question: models.Question) -> models.SystemAnswer:
    case, display = Case(question.case), display_for(question.units)
    result = operate(case)
    sliders = _speed_sliders(result)
    system = read_system_table(case, result.liquid)
    if result.plant.group.pumps and not system.closed_loop:
        sliders.append(_head_slider(result, system.through, display))
    return models.SystemAnswer(view=shown_view(result, display), sliders=sliders)


def _speed_sliders(result: Operation) -> list[models.Slider]:
    pumps = result.plant.group.pumps
    return [
        models.Slider(
            path=["pumps", number, "speed_ratio"],
            label=f"Speed of pump {number + 1}" if len(pumps) > 1 else "Speed",
            unit="%",
            value=100 * pump.speed_ratio,
            low=min(_SPEEDS[0], math.floor(100 * pump.speed_ratio)),
            high=max(_SPEEDS[1], math.ceil(100 * pump.speed_ratio)),
            step=1,
        )
        for number, pump in enumerate(pumps)
        if pump.curve.traits.has_shaft
    ]


def _head_slider(result: Operation, through: Through | None, display: Display) -> models.Slider:
    """From zero to a little more than the pumps can lift, in round steps."""
    highest = max(float(result.plant.group.shut_off_head), 1.0)
    value = display.convert(float(result.static_head), units.HEAD)
    reach = 1.1 * max(display.convert(highest, units.HEAD), abs(value))
    step = 10.0 ** math.floor(math.log10(reach / 40))
    carried = None
    if through:  # a given point rises with the static head, so that the losses stay as they are
        losses = display.convert(through.head, units.HEAD) - value
        carried = models.Carried(path=["system", "through", "head"], offset=losses)
    return models.Slider(
        path=["system", "static_head"],
        label="Static head",
        unit=display.unit(units.HEAD),
        value=value,
        low=step * math.floor(min(0, 2 * value) / step),
        high=step * math.ceil(reach / step),
        step=step,
        carried=carried,
    )


def test_answer(question: models.Question) -> models.TestAnswer:
    result = reduce_test(Case(question.case))
    columns = zip(columns_answer(question), result.columns, strict=True)
    return models.TestAnswer(
        view=shown_view(result, display_for(question.units)),
        verdict=result.acceptance.verdict if result.acceptance else None,
        columns=[
            column if used.name else column.model_copy(update={"name": None, "unit": None})
            for column, used in columns
        ],
    )


def columns_answer(question: models.Question) -> list[models.Column]:
    """Whatever else is wrong or missing in the case, and in the words of `rig.columns`.

    A result's own `columns` cannot be written back: they call a vacuum the suction pressure.
    """
    case = Case(question.case)
    typed, needed = case.table("rig"), {*specs(TableOptions), "log", "test", "weir"}
    rig = read(RigInput, {key: typed[key] for key in needed & typed.keys()}, "rig", Context())
    if rig.log is None:
        return []
    words = log_words(bool(rig.weir), bool(typed.get("motor_efficiency")))
    table = log_table(case.file(rig.log, "rig.log", MAX_BYTES), rig.log, rig, rig.test, words)[0]
    readings = table.readings()
    bare = [re.sub(r"\s*[\[(].*", "", one.heading) for one in readings]
    counts = Counter(map(str.casefold, bare))
    columns = []
    for one, name in zip(readings, bare, strict=True):
        # A heading is better than a position, which would fit the next log too, right or wrong.
        if not name or counts[name.casefold()] > 1:
            name = str(one.position or one.heading)
        source = re.sub(r"^column (?=\d+$)", "", name)
        columns.append(
            models.Column(heading=one.heading, name=one.name, unit=one.unit, source=source)
        )
    return columns
