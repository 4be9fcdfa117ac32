"""The System page, of `operate`."""

import math

from pydantic import BaseModel

from pumpwright.app.web import models
from pumpwright.app.web.forms import LIQUID, field, fields_of, pairs, section
from pumpwright.app.web.page import Page
from pumpwright.app.web.shown import shown_view
from pumpwright.core.display import Display
from pumpwright.core.schema import specs
from pumpwright.core.units import HEIGHT
from pumpwright.files.case import Case
from pumpwright.files.curves.words import CURVE
from pumpwright.hydraulics.liquid import LiquidInput
from pumpwright.jobs.piping import read_system_table
from pumpwright.jobs.pump_source import CurveEntry
from pumpwright.jobs.system import Mounting
from pumpwright.system.answer import Operation
from pumpwright.system.control.table import Control, Demand
from pumpwright.system.operation.energy import Energy
from pumpwright.system.piping.pipes import FITTINGS, PartInput
from pumpwright.system.piping.table import Measured, SystemInput, Through

_SLOWEST, _FASTEST = 40, 120  # [%] that a slider spans


class Carried(BaseModel):
    """A value that stays `offset` above a slider's."""

    path: list[str | int]
    offset: float


class Slider(BaseModel):
    """A value of the case that is worth moving, at `path`."""

    path: list[str | int]
    label: str
    unit: str
    value: float
    low: float
    high: float
    step: float
    carried: Carried | None = None


class SystemAnswer(models.Answer):
    sliders: list[Slider]


def _answer(result: Operation, case: Case, display: Display) -> SystemAnswer:
    sliders = _speed_sliders(result)
    system = read_system_table(case, result.liquid)
    if result.plant.group.pumps and not system.closed_loop:
        sliders.append(_head_slider(result, system.through, display))
    return SystemAnswer(view=shown_view(result, display), sliders=sliders)


def _speed_sliders(result: Operation) -> list[Slider]:
    pumps = result.plant.group.pumps
    return [
        Slider(
            path=["pumps", number, "speed_ratio"],
            label=f"Speed of pump {number + 1}" if len(pumps) > 1 else "Speed",
            unit="%",
            value=(percent := 100 * pump.speed_ratio),
            low=min(_SLOWEST, math.floor(percent)),
            high=max(_FASTEST, math.ceil(percent)),
            step=1,
        )
        for number, pump in enumerate(pumps)
        if pump.curve.traits.has_shaft
    ]


def _head_slider(result: Operation, through: Through | None, display: Display) -> Slider:
    """From zero to a little more than the pumps can lift, in round steps.

    It writes into the case, so it is a length even where heads are shown as pressures.
    """
    highest = max(float(result.plant.group.shut_off_head), 1.0)
    value = display.convert(float(result.static_head), HEIGHT)
    reach = 1.1 * max(display.convert(highest, HEIGHT), abs(value))
    step = 10.0 ** math.floor(math.log10(reach / 40))
    carried = None
    if through:  # a given point rises with the static head, so that the losses stay as they are
        losses = display.convert(through.head, HEIGHT) - value
        carried = Carried(path=["system", "through", "head"], offset=losses)
    return Slider(
        path=["system", "static_head"],
        label="Static head",
        unit=display.unit(HEIGHT),
        value=value,
        low=step * math.floor(min(0, 2 * value) / step),
        high=step * math.ceil(reach / step),
        step=step,
        carried=carried,
    )


_PART = {
    "fields": fields_of(
        PartInput, "length", "bore", "material", "loss_coefficient", fittings=pairs(FITTINGS)
    )
}
_PIPING = fields_of(
    SystemInput,
    *("static_head", "suction_level", "suction", "discharge"),
    suction=_PART,
    discharge=_PART,
    through={"fields": fields_of(Through, "flow", "head")},
    measured={"fields": fields_of(Measured, "flow", "head")},
)
_PUMP = [
    field("curve", "Curve", "source"),
    *fields_of(Mounting, "count", "speed_ratio"),
    *fields_of(CurveEntry, columns=pairs(CURVE.by_name), curve_liquid=pairs(specs(LiquidInput))),
]
_CONTROL = fields_of(
    Control, "flow", profile={"fields": fields_of(Demand, "flow", "hours", "share")}
)
PAGE = Page(
    "system",
    "System",
    "Put pumps into their piping, and see where they run.",
    [
        section("pumps", "Pump", _PUMP, many=True),
        section("system", "Piping", _PIPING),
        LIQUID,
        section("control", "Compare ways of control", _CONTROL, main=False),
        section("energy", "Energy and cost", fields_of(Energy, "price", "hours"), main=False),
    ],
    _answer,
    "system.js",
)
