"""The tables of a side-channel pump's details."""

from pumpwright.core.schema import specs
from pumpwright.pumps.regenerative.side_channel.details import Reading, SideChannelDetails
from pumpwright.views.blocks import Block, Column, Table, facts_of

_NAMES = {"baibakov": "Baibakov", "lazarkiewicz": "Łazarkiewicz"}
_HEAD = "head_of_this_wheel"


def blocks(details: SideChannelDetails) -> list[Block]:
    """The terminal has the wheels; a notice there gives the heads."""
    sized = any(reading.impeller_diameter for reading in details.methods)
    shown = {name: spec for name, spec in specs(Reading).items() if (name == _HEAD) != sized}
    comparison = Table(
        "The wheel that each method would size" if sized else "This wheel by each method",
        [Column("Method, speed taken at"), *(Column(s.label, s.kind) for s in shown.values())],
        [
            [f"{_NAMES[row.method]}, {row.reference_radius}", *(getattr(row, n) for n in shown)]
            for row in details.methods
        ],
        brief=sized,
    )
    inlet = [facts_of("Inlet at the duty point", details.inlet)] if details.inlet else []
    return [comparison, *inlet]
