"""What the details of an injector show."""

from pumpwright.core import units
from pumpwright.pumps.fluid_driven.injector.details import InjectorDetails
from pumpwright.views.blocks import Block, Chart, Column, Series, facts_of


def blocks(details: InjectorDetails) -> list[Block]:
    t = details.temperatures
    series = [
        Series("Delivery", t.flow, t.delivery_temperature, colour=0),
        Series("Hottest feed that condenses", t.flow, t.max_feed_temperature, "dashed", 1),
    ]
    axes = Column("Flow", units.FLOW), Column("Temperature", units.TEMPERATURE)
    return [
        facts_of("Steam and heat", details, brief=True),
        Chart("Temperatures", *axes, series, from_zero=False, wide=True),
    ]
