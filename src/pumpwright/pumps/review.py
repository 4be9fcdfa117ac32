"""An existing pump beside the one that its duty calls for."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any

from pumpwright.core.calculation import Notice
from pumpwright.core.result import internal
from pumpwright.core.schema import specs
from pumpwright.core.units import Kind
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.pumps.drive import check_permitted
from pumpwright.pumps.family import MAIN_DIMENSIONS, AnyFamily, Options, Pump, Request
from pumpwright.pumps.inlet import check_npsh
from pumpwright.pumps.trial import try_pump

_SAME = 0.02  # ours: a dimension within 2 % is not worth changing


@dataclass(frozen=True)
class Change:
    name: str
    existing: Any
    designed: Any
    change: float | None  # relative to the existing value
    assumed: bool  # the existing value was not given
    label: str = internal()
    kind: Kind = internal()


@dataclass(frozen=True)
class Review:
    """What the existing pump delivers at the duty's flow and at its head; None if it cannot."""

    stages: int
    speed_rpm: float | None
    geometry: Any
    at_duty_flow: Point | None
    at_duty_head: Point | None
    curve: PumpCurve
    changes: tuple[Change, ...]
    notices: tuple[Notice, ...]


def review(family: AnyFamily, existing: Request[Any], designed: Pump[Any]) -> Review:
    trial = try_pump(family, existing, size=False)
    pump, curve, calc, duty = trial.pump, trial.curve, trial.calc, existing.duty
    flow = curve.flow_at(duty.head)
    at_duty_head = None if flow is None else curve.point(flow)
    if at_duty_head:
        check_permitted(at_duty_head, curve, calc)
        check_npsh(at_duty_head, trial.surge(at_duty_head, calc), duty.npsh_available, calc)
    return Review(
        stages=pump.stages,
        speed_rpm=pump.speed_rpm,
        geometry=pump.geometry,
        at_duty_flow=curve.point(duty.flow) if curve.covers(duty.flow) else None,
        at_duty_head=at_duty_head,
        curve=curve,
        changes=tuple(_changes(existing.options, pump, designed)),
        notices=calc.record()["notices"],
    )


def _changes(given: Options, existing: Pump[Any], designed: Pump[Any]) -> Iterator[Change]:
    """Of the dimensions that had to be assumed, only the main ones are compared."""
    main = [field.name for field in fields(existing.geometry)][:MAIN_DIMENSIONS]
    for name, spec in specs(given).items():
        old, new = existing.value(name), designed.value(name)
        assumed = given.value(name) is None
        if old is None or new is None or old == new or spec.many or (assumed and name not in main):
            continue
        change = new / old - 1 if spec.form in ("quantity", "count") and old else None
        if change is None or spec.form == "count" or abs(change) > _SAME:
            yield Change(name, old, new, change, assumed, spec.label, spec.kind)
