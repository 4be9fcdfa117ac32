"""The charts and tables of a peripheral pump's details."""

from dataclasses import astuple

import numpy as np

from pumpwright.core import units
from pumpwright.core.numerics import floats
from pumpwright.hydraulics.similarity import NS_PER_NQ, TYPE_NUMBER_PER_NQ
from pumpwright.pumps.regenerative import baibakov
from pumpwright.pumps.regenerative.peripheral.details import PeripheralDetails
from pumpwright.pumps.regenerative.peripheral.formulas import cordier_diameter
from pumpwright.views.blocks import Block, Chart, Column, Series, facts_of, table_of

_ANGLE = Column("Angle from the inlet", units.ANGLE)
_ZUZUL = 0.0195, 46.84


def blocks(details: PeripheralDetails) -> list[Block]:
    channel, parts = details.channel, facts_of("", details.power_balance).rows
    shown: list[Block] = [
        Chart(
            "Pressure along the channel", _ANGLE, Column("Above the suction", units.PRESSURE),
            [Series("", channel.angle_deg, channel.pressure)],
            caption="One stage at the duty point, between the losses of its two ports.",
        ),
        Chart(
            "Circulation along the channel", _ANGLE, Column("Circulation speed", units.VELOCITY),
            [Series("", channel.angle_deg, channel.circulation_speed)],
        ),
        Chart(
            "Where the power goes", Column(""), Column("Power", units.POWER),
            [Series("", [p.label for p in parts], astuple(details.power_balance), "bars")],
        ),
        _cordier(details),
        facts_of("Inside a stage at the duty point", details),
    ]  # fmt: skip
    if details.stage_comparison:
        caption = "Each row is sized afresh for the duty, at the same speed."
        rows, brief = details.stage_comparison, details.needs_stages
        shown.append(table_of("With more stages", rows, brief=brief, caption=caption))
    return shown


def _cordier(details: PeripheralDetails) -> Chart:
    line = np.geomspace(0.3, 10, 40)
    table = floats(baibakov.CLOSED.ns) * TYPE_NUMBER_PER_NQ / NS_PER_NQ
    # D = 2u/omega and u = sqrt(2gH/K), so the product of the two numbers is sqrt(8/K).
    diameters = np.sqrt(8 / floats(baibakov.CLOSED.k)) / table
    series = [
        Series("Centrifugal and axial", line, cordier_diameter(line), colour=0),
        Series("Baibakov, closed type", table, diameters, "dashed", 1),
        Series("Žužul's pump", [_ZUZUL[0]], [_ZUZUL[1]], "points", 2),
    ]
    if details.type_number and details.specific_diameter:
        series.append(
            Series("This pump", [details.type_number], [details.specific_diameter], "marker")
        )
    return Chart(
        "Cordier diagram", Column("Type number ω√Q/(gH)^0.75"),
        Column("Specific diameter D(gH)^0.25/√Q"), series, log="xy",
    )  # fmt: skip
