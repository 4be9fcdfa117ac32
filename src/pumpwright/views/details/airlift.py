"""What the details of an airlift show."""

from pumpwright.core import units
from pumpwright.core.message import phrase
from pumpwright.pumps.fluid_driven.airlift.details import AirliftDetails
from pumpwright.views.blocks import Block, Chart, Column, Series, facts_of


def blocks(details: AirliftDetails) -> list[Block]:
    series = [
        Series(
            phrase("{:fraction} submerged", line.submergence), line.air_mass_flow, line.flow,
            "line" if line.submergence == details.submergence else "dashed", colour,
        )
        for colour, line in enumerate(details.delivery)
    ]  # fmt: skip
    series.append(Series("Duty point", [details.duty[0]], [details.duty[1]], "marker"))
    axes = Column("Air flow", units.MASS_FLOW), Column("Flow", units.FLOW)
    return [
        facts_of("Air supply", details, brief=True),
        Chart("Flow against air flow", *axes, series, wide=True),
    ]
