"""From the parts of a file's tables that belong together to their curve."""

from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from pumpwright.core.calculation import Calculation, Notice
from pumpwright.core.numerics import Array, distinct
from pumpwright.core.quantities import Base, Context
from pumpwright.core.reading import Reading
from pumpwright.core.schema import read_value, specs
from pumpwright.core.spelling import pressure_unit
from pumpwright.files.curves.found import NUMBERS, CurveOptions, FileCurve, Identity
from pumpwright.files.curves.points import Trace, assembled, note_liquid_assumed
from pumpwright.files.curves.table.facts import cold_water, liquid_of, stated_fields, stated_text
from pumpwright.files.curves.table.inlet import inlet_of, note_gauge, total_head
from pumpwright.files.curves.table.split import Part
from pumpwright.files.curves.table.stages import of_whole_pump, stages_of
from pumpwright.files.tables import Table, TableColumn
from pumpwright.files.tables.cells import filled_down
from pumpwright.hydraulics.principle import DEFAULT_PRINCIPLE, TRAITS

_SPEED_POWERS = {"head": 2, "npsh_required": 2, "shaft_power": 3, "electrical_power": 3}
_DISPLACEMENT_POWERS = {"shaft_power": 1, "electrical_power": 1}


class Builder:
    """Builds the curves of one file, converting each column only once for all of them."""

    def __init__(self, options: CurveOptions, notices: list[Notice]) -> None:
        self.options, self.notices = options, notices
        self._values = lru_cache(50)(Table.values)

    def build(self, parts: list[Part], identity: Identity) -> FileCurve:
        calc, first = Calculation(), parts[0]
        readings = _readings(parts)
        used = {"", *(one.heading for one in readings if one.name)}
        for part in parts:
            own = (notice for notice in part.table.notices if notice.subject in used)
            calc.extend((), (*own, *part.notices, *self.notices))
        flow, head = first.pairs["head"]
        if not inlet_of(first.table):
            note_gauge(head, calc)
        liquid = liquid_of(first, self.options, calc)
        about = _checked(identity, first.table.where)
        if stages := stages_of(first.table, head):
            about.setdefault("stages", stages)
        about |= stated_fields(first, self.options, liquid, calc)
        displaces = TRAITS[about["principle"] or DEFAULT_PRINCIPLE].displaces
        powers = _DISPLACEMENT_POWERS if displaces else _SPEED_POWERS
        traces: dict[str, Trace] = {}
        for part in parts:
            for name, trace in self._traces(part, liquid.density, powers, calc).items():
                traces[name] = _chained(traces[name], trace) if name in traces else trace
        columns = {name: (p.table, pair[1]) for p in parts for name, pair in p.pairs.items()}
        traces = of_whole_pump(traces, columns, about.get("stages"), liquid.density, calc)
        curve, points = assembled(traces, calc, liquid=liquid, **about)
        is_assumed = liquid is cold_water() and not stated_text(first, "liquid")
        if is_assumed and self._depends_on_liquid(parts):
            note_liquid_assumed(liquid, calc)
        built = FileCurve(curve, points, notices=tuple(calc.notices), columns=readings)
        # At the greatest flow, since a zero that we added has a unit of our own.
        row = first.rows[np.nan_to_num(flow.numbers[first.rows]).argmax()]
        return built.in_unit(flow.units[row] if flow.units else flow.unit)

    def _depends_on_liquid(self, parts: list[Part]) -> bool:
        table, rows, pair = parts[0].table, parts[0].rows, parts[0].pairs["head"]
        if any(set(part.pairs) - {"head", "npsh_required"} for part in parts):
            return True
        if inlet := inlet_of(table):
            return any(pressure_unit(one.unit or "") for one in (inlet, pair[1]))
        return any(
            self._values(table, one, 1.0)[row] != self._values(table, one, 2.0)[row]
            for one in pair
            for row in [rows[np.nanargmax(one.numbers[rows])]]
        )

    def _traces(
        self, part: Part, density: float, powers: dict[str, int], calc: Calculation
    ) -> dict[str, Trace]:
        """`powers` are those of the speed with which each quantity goes."""
        table, rows = part.table, part.rows
        ratio = self._speed_ratio(part, calc)
        flows: dict[TableColumn, Array] = {}
        traces = {}
        for name, (flow, column) in part.pairs.items():
            if flow not in flows:
                flows[flow] = self._values(table, flow, density)[rows] * ratio
            if name == "head" and (inlet := inlet_of(table)):
                inlet = inlet.taken(rows) if inlet.position else inlet
                values = total_head(table, column.taken(rows), inlet, density, calc)
            else:
                values = self._values(table, column, density)[rows]
            values = values * ratio ** powers.get(name, 0)
            traces[name] = Trace(flows[flow], values, partial(_place, part, flow, column))
        return traces

    def _speed_ratio(self, part: Part, calc: Calculation) -> Array | float:
        """What brings points that were measured at drifting speeds to the curve's own."""
        typed, speed = part.table.numbers("speed_rpm"), part.numbers.get("speed_rpm")
        if speed is None or not typed.size or distinct(typed[part.rows]).size < 2:
            return 1.0
        speeds = filled_down(self._values(part.table, "speed_rpm")[part.rows])
        calc.note(
            "speeds-reduced",
            "The speed drifts from {:speed.4} to {:speed.4}. Each point is brought to {:speed.4} "
            "by the similarity laws.",
            speeds.min(), speeds.max(), speed,
        )  # fmt: skip
        return speed / speeds


def _place(part: Part, flow: TableColumn, column: TableColumn, index: int, of_flow: bool) -> str:
    return part.table.place(flow if of_flow else column, int(part.rows[index]))


def _chained(first: Trace, second: Trace) -> Trace:
    def place(index: int, of_flow: bool) -> str:
        size = first.flow.size
        return first.place(index, of_flow) if index < size else second.place(index - size, of_flow)

    return Trace(np.append(first.flow, second.flow), np.append(first.values, second.values), place)


def _checked(identity: Identity, where: str) -> dict[str, Any]:
    about = identity.stated
    for key in (key for key in NUMBERS if key in about):
        spec = specs(CurveOptions)[key]
        about[key] = read_value(spec, Base(about[key]), f"{where}, {key}", Context())
    return about


def _readings(parts: list[Part]) -> tuple[Reading, ...]:
    """How the columns were read, but for those of the table's other curves."""
    readings: list[Reading] = []
    own = {one for part in parts for pair in part.pairs.values() for one in pair}
    labels, drawn = {one.label for one in own}, {one.name for one in own}
    for table in dict.fromkeys(part.table for part in parts):
        shown = [c for c in table.columns if c in own or c.label in labels or not c.label]
        spare = [column for column in shown if column not in own and column.name in drawn]
        used = tuple(column for column in shown if column not in spare)
        unread = (*(column.heading for column in spare), *table.unread)
        readings += replace(table, columns=used, unread=unread).readings()
    return tuple(readings)
