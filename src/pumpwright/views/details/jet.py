"""What the details of a jet pump show."""

from pumpwright.pumps.fluid_driven.jet.details import JetDetails
from pumpwright.views.blocks import Block, Chart, Column, Series, facts_of


def blocks(details: JetDetails) -> list[Block]:
    m, limit = details.ratios.flow_ratio, details.cavitation_flow_ratio
    series = [
        Series("Head ratio N", m, details.ratios.head_ratio, colour=0),
        Series("Efficiency M N", m, details.ratios.efficiency, colour=1),
        Series("Duty point", [details.flow_ratio], [details.head_ratio], "marker"),
    ]
    if limit < m[-1]:
        top = [0, details.ratios.head_ratio[0]]
        series.append(Series("Cavitation limit", [limit, limit], top, "dashed", 2))
    axes = Column("Flow ratio M, pumped over driving"), Column("Head ratio, efficiency")
    return [
        facts_of("Driving stream", details, brief=True),
        Chart("Head ratio and efficiency", *axes, series, wide=True),
    ]
