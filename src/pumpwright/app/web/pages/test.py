"""The Test page, of `test`."""

import re
from collections import Counter

from pydantic import BaseModel, Field

from pumpwright.app.web import models
from pumpwright.app.web.answers import asking
from pumpwright.app.web.forms import LIQUID, SOURCE, fields_of, pairs, section
from pumpwright.app.web.page import Page
from pumpwright.app.web.shown import shown_view
from pumpwright.core.display import Display
from pumpwright.core.quantities import Context
from pumpwright.core.schema import read, specs
from pumpwright.files.case import Case
from pumpwright.files.logs.file import log_table
from pumpwright.files.logs.words import log_words
from pumpwright.files.tables import MAX_BYTES, TableOptions
from pumpwright.jobs.test import RigInput
from pumpwright.rig.guarantee import Guarantee
from pumpwright.rig.log import READINGS
from pumpwright.rig.pump_test import PumpTest


class Column(BaseModel):
    """How a column of a log was read; without a `name` it was not used."""

    heading: str
    name: str | None
    unit: str | None
    source: str = Field(description="What names this column alone in `rig.columns`")


class TestAnswer(models.Answer):
    verdict: str | None
    columns: list[Column]


def _answer(result: PumpTest, case: Case, display: Display) -> TestAnswer:
    return TestAnswer(
        view=shown_view(result, display),
        verdict=result.acceptance.verdict if result.acceptance else None,
        columns=[
            column if used.name else column.model_copy(update={"name": None, "unit": None})
            for column, used in zip(_columns_of(case), result.columns, strict=True)
        ],
    )


def columns_asked(question: models.Question) -> list[Column]:
    with asking("test", question) as case:
        return _columns_of(case)


def _columns_of(case: Case) -> list[Column]:
    """Whatever else is wrong or missing in the case, and in the words of `rig.columns`.

    A result's own `columns` cannot be written back: they call a vacuum the suction pressure.
    """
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
        columns.append(Column(heading=one.heading, name=one.name, unit=one.unit, source=source))
    return columns


_RIG = fields_of(
    RigInput,
    *("log", "suction_bore", "discharge_bore", "gauge_rise"),
    log=SOURCE,
    predicted=SOURCE,
    columns=pairs(log_words(has_weir=False, has_motor=False).by_name),
    uncertainty=pairs(READINGS),
    certificate=pairs(),
)
_GUARANTEE = fields_of(Guarantee, "flow", "head", "efficiency", "speed_rpm", "grade")
PAGE = Page(
    "test",
    "Test",
    "Drop a rig's log, and get its curves and certificate.",
    [section("rig", "Log and rig", _RIG), section("guarantee", "Guarantee", _GUARANTEE), LIQUID],
    _answer,
    "test.js",
)
