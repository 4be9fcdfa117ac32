"""What the details of a displacement pump show."""

from pumpwright.core import units
from pumpwright.pumps.displacement.details import DisplacementDetails
from pumpwright.views.blocks import Block, Chart, Column, Series, Table, facts_of


def blocks(details: DisplacementDetails) -> list[Block]:
    angle, flow = details.delivery.shaft_angle_deg, details.delivery.flow
    mean = float(flow[:-1].mean())
    delivery = Chart(
        "Delivery over one revolution",
        Column("Shaft angle", units.ANGLE),
        Column("Flow", units.FLOW),
        [Series("Without a damper", angle, flow), Series("Mean", [0, 360], [mean, mean], "dashed")],
        wide=True,
        caption="From the motion alone, as is the damper's size. Valve lag, compression and pipe "
        "resonance add to the ripple.",
    )
    blocks: list[Block] = [facts_of("Losses and pulsation", details, brief=True), delivery]
    return [*blocks, _control_table(details)] if details.flow_control else blocks


def _control_table(details: DisplacementDetails) -> Table:
    columns = [
        Column("Flow", units.FLOW),
        Column("Speed", units.SPEED),
        Column("Power by speed", units.POWER),
    ]
    if spec := details.control_spec:
        columns += [
            Column(f"Or {spec.label.lower()}", spec.kind),
            Column("Power then", units.POWER),
        ]
    rows = [
        [p.flow, p.speed_rpm, p.power_by_speed, p.setting, p.power_by_setting][: len(columns)]
        for p in details.flow_control
    ]
    caption = "At the duty's head. A throttle does not lower the flow of a displacement pump."
    return Table("Flow control", columns, rows, caption=caption)
