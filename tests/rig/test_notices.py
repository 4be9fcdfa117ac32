"""What `reduce_test` says of a log, and in whose units."""

import re

import pytest

from pumpwright.core.display import Display
from pumpwright.core.message import render

HEADS = "Flow [L/s],Head [m]"
CURVE = [(0, 40), (5, 39), (10, 36), (15, 31), (20, 24)]
GAUGES = "Flow [L/s],Suction pressure [kPa],Discharge pressure [kPa]"
PRESSURES = [(q, -10, 10 * h) for q, h in CURVE]
SERIES = "Flow [L/s],Head [m],NPSH available [m]"
FALLING = "Flow [L/s],Suction pressure [kPag],Discharge pressure [kPag]"
DROPS = [(10, -10, 350), (10, -30, 330), (10, -50, 309), (10, -70, 260)]
SUPPLY = {"voltage": "400 V", "power_factor": 0.85}
PREDICTED = [("0 L/s", "40 m"), ("20 L/s", "24 m")]
PROMISE = {"flow": "12.5 L/s", "head": "33.5 m"}
SCATTERED = [(q, (40 - 0.04 * q * q) * (1 + 0.06 * (-1) ** q)) for q in range(20)]


def with_column(heading, values):
    return f"{HEADS},{heading}", [(*row, one) for row, one in zip(CURVE, values, strict=True)]


def series(heads, flows=(10,) * 5):
    return SERIES, list(zip(flows, heads, (9, 7, 5, 4, 3), strict=True))


AMPERES = with_column("Current [A]", (8, 9, 11, 12, 13))
DROP = series((36, 36, 35.9, 35.5, 33))
WELL = "Flow [L/s],Discharge pressure [kPa],Water level [m]", [(q, 10 * h, 9 + q) for q, h in CURVE]
LIFT = "Flow [L/s],Suction lift [m],Discharge pressure [kPa]", [(q, 2, 10 * h) for q, h in CURVE]
WEIR = "Weir head [mm],Head [m]", [(100, 40), (150, 36), (200, 24)]
CASES = [
    ("ambient-pressure-assumed", (FALLING, DROPS), {}),
    ("bores-assumed", (GAUGES, PRESSURES), {}),
    ("flow-zeroed", (HEADS, [(-0.05, 40), *CURVE[1:]]), {}),
    ("gauge-pressure-assumed", (GAUGES, PRESSURES), {}),
    ("gauge-rise-assumed", (GAUGES, PRESSURES), {}),
    ("guarantee-interpolated", (HEADS, CURVE), {"guarantee": PROMISE | {"grade": "2B"}}),
    ("head-negative", (HEADS, [*CURVE, (32, -1)]), {}),
    ("level-assumed", WELL, {}),
    ("motor-efficiency-constant", AMPERES, SUPPLY | {"motor_efficiency": 0.9}),
    ("npsh-exponent-unconfirmed", DROP, {"speed": 2900, "to_speed": 2600}),
    ("npsh-flow-not-held", series((36, 36, 35.9, 35.5, 33), (10, 10, 10.3, 10, 10)), {}),
    ("npsh-head-recovers", series((36, 36, 34, 35.8, 33)), {}),
    ("npsh-no-plateau", series((36, 35.2, 34, 33, 30)), {}),
    ("npsh-velocity-unknown", (FALLING, DROPS), {}),
    ("phases-assumed", AMPERES, SUPPLY),
    ("power-unread", with_column("X7 [kW]", (4, 5, 6, 7, 8)), {}),
    ("predicted-speed-assumed", (HEADS, CURVE), {"speed": 2900, "predicted": PREDICTED}),
    ("riser-loss-left-out", WELL, {}),
    ("scatter-wide", (HEADS, SCATTERED), {}),
    ("small-pump-assumed", (HEADS, CURVE), {"guarantee": PROMISE | {"grade": "small-pump"}}),
    ("smoothed", (HEADS, SCATTERED), {"smooth": True}),
    ("suction-gauge-height-assumed", (FALLING, DROPS), {}),
    ("suction-lift-assumed", LIFT, {"discharge_bore": "80 mm"}),
    ("supply-unknown", AMPERES, {}),
    ("uncertainty-unknown", (HEADS, CURVE), {}),
    ("weir-assumed", WEIR, {"weir": "v-notch", "notch_angle": "90 deg"}),
]


@pytest.mark.parametrize(("code", "log", "options"), CASES, ids=[case[0] for case in CASES])
def test_a_notice_has_its_cause_and_reads_in_us_units(reduce, codes, code, log, options):
    result = reduce(log[0], *log[1], **options)
    assert code in codes(result)
    words = " ".join(render(notice.text, Display(us=True)) for notice in result.notices)
    assert not re.search(r"\d (m|mm|m³/h|L/s|kW|kPa|°C)(?!\w)", words)


def test_a_notice_gives_flows_in_the_unit_of_the_log(reduce):
    header, rows = series((36, 35.2, 34, 33, 30))
    assert any(one.message.startswith("At 10 L/s") for one in reduce(header, *rows).notices)
