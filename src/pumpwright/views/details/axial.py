"""What an axial pump's details show."""

from collections.abc import Sequence

from pumpwright.core import units
from pumpwright.core.message import phrase, say
from pumpwright.core.schema import specs
from pumpwright.pumps.rotodynamic.axial.details import AxialDetails, Section, Setting
from pumpwright.views.blocks import Band, Block, Chart, Column, Measure, Series, Table, facts_of
from pumpwright.views.charts import AXES, FLOW_AXIS, curve_line

_PLACES = ("Hub", "1/4", "Mid-span", "3/4", "Tip")


def blocks(details: AxialDetails) -> list[Block]:
    sections = Table(
        "Sections from hub to tip",
        [Column(""), *map(Column, _PLACES)],
        [
            [spec.label, *(Measure(getattr(one, name), spec.kind) for one in details.sections)]
            for name, spec in specs(Section).items()
        ],
        caption="Circular-arc camber lines; angles from the tangent, with the blade setting.",
    )
    charts = [
        _chart(details.settings, name)
        for name in ("head", "efficiency", "shaft_power", "npsh_required")
    ]
    return [facts_of("Rotor", details), sections, *charts, _table(details.settings)]


def _chart(settings: Sequence[Setting], column: str) -> Chart:
    series = [
        Series(say(one.blade_setting_deg, units.ANGLE), *curve_line(one.curve, column), colour=i)
        for i, one in enumerate(settings)
    ]
    flows = [one.stall_flow for one in settings]
    values = [getattr(one.curve, column)[0] for one in settings]
    series.append(Series("Stall limit", flows, values, "dashed", len(settings)))
    axis, stalled = AXES[column], Band("Stall: not predicted", 0.0, min(flows))
    caption = "Left of the stall limit nothing is predicted."
    title = phrase("{} by blade setting", axis.label)
    return Chart(title, FLOW_AXIS, axis, series, [stalled], caption=caption)


def _table(settings: Sequence[Setting]) -> Table:
    shown = ("head", "efficiency", "shaft_power")
    return Table(
        "Best point by blade setting",
        [
            Column("Setting", units.ANGLE),
            Column("Stall limit", units.FLOW),
            FLOW_AXIS,
            *(AXES[name] for name in shown),
        ],
        [
            [one.blade_setting_deg, one.stall_flow]
            + [getattr(one.best_efficiency_point, name, None) for name in ("flow", *shown)]
            for one in settings
        ],
        caption="The motor is chosen for the pump's own setting; a higher one needs more power.",
    )
