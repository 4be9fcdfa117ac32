"""The base pump is H = 50 - 0.002 Q^2, with Q in m3/h."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.hydraulics.screening import unsound

HEADER = "Flow [m3/h],Head [m]"


@pytest.fixture
def read(tmp_path):
    def curve(header, *columns, **options):
        rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
        (path := tmp_path / "pump.csv").write_text("\n".join((header, *rows)), "utf-8")
        return pw.curve(path, **options)

    return curve


def typed(flow, head, **more):
    return pw.curve({"flow": np.array(flow) / 3600, "head": np.array(head, float), **more})


def warnings(result):
    return {one.code: one.message for one in result.notices if one.level == "warning"}


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ([60, 557, 42.7, 21.1], 3),
        ([60, 5.57, 42.7, 21.1], 3),
        ([600, 55.7, 42.7, 21.1], 2),
        ([6.0, 55.7, 42.7, 21.1], 2),
        ([60, 55.7, 42.7, 211], 5),
        ([60, 55.7, 427, 21.1], 4),
        ([60, 557, 42.7], 3),
        ([50, 492, 468, 42.8, 37.2, 30, 21.2], 3),
        ([50, 49.2, 46.8, 42.8, 37.2, 30, 31.2], 8),
        ([50, 49.2, 46.8, 48.2, 37.2, 30, 21.2], 5),  # 42.8 with two digits swapped
    ],
)
def test_a_spike_is_named_by_its_row(read, head, row):
    found = read(HEADER, 20 * np.arange(len(head)), head)
    spikes = [one.message for one in found.notices if one.code == "spike"]
    assert len(spikes) == 1
    assert f"row {row}," in spikes[0]
    assert unsound(found.notices)


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Shaft power [kW]", [6.9, 8.3, 95.3, 10.5, 11.2]),
        ("Input power [kW]", [7.9, 9.3, 10.5, 11.5, 122]),
        ("Efficiency [%]", [39, 61, 7.3, 77, 73]),
        ("NPSH required [m]", [1.7, 1.8, 22, 2.9, 4.2]),
    ],
)
def test_every_quantity_is_screened(read, heading, values):
    flow = np.arange(20, 101, 20)
    found = read(f"{HEADER},{heading}", flow, 50 - 0.002 * flow**2, values)
    assert heading in warnings(found)["spike"]


@pytest.mark.parametrize(("row", "flow"), [(3, 6), (3, 600), (5, 1000)])
def test_a_slip_in_a_flow_is_a_spike_too(row, flow):
    flows = np.arange(0, 101, 20)
    slipped = np.where(np.arange(6) == row, flow, flows)
    assert f"head[{row + 1}]" in warnings(typed(slipped, 50 - 0.002 * flows**2))["spike"]


def test_operate_tells_of_a_spike():
    curve = {"flow": [0, 0.01, 0.02, 0.03], "head": [60, 557, 42.7, 21.1]}
    result = pw.operate({"pumps": [{"curve": curve}], "system": {"static_head": 30}})
    assert "head[2]" in warnings(result)["spike"]


@given(st.integers(4, 30), st.floats(0, 0.3), st.floats(1.3, 3), st.integers(0, 99))
def test_a_sound_curve_passes_and_a_slipped_decimal_mark_does_not(size, droop, power, seed):
    share = np.linspace(0, 1, size)
    head = np.round(50 * (1 + droop * share - (0.6 + droop) * share**power), 1)
    assert warnings(typed(100 * share, head)) == {}
    head[seed % size] *= 10
    assert f"head[{seed % size + 1}]" in warnings(typed(100 * share, head))["spike"]


@pytest.mark.parametrize(
    ("flow", "head"),
    [
        ([0, 1500, 3000, 4500, 6000, 7500, 9000], [14, 11.5, 8.6, 9.1, 8.2, 6.3, 3.5]),  # a saddle
        ([0, 20, 40, 60, 80, 90, 93], [50, 49.2, 46.8, 42.8, 37.2, 33, 12]),  # it cavitates
        ([0, 1, 2, 3, 4, 5, 6], [8, 8, 8, 8, 6.6, 5, 3.2]),  # a circulator at its power limit
        ([0, 1, 2, 3], [120, 75, 35, 0]),  # a peripheral pump
        ([6300, 7200, 7900, 8600], [8, 6.8, 5.4, 3.5]),  # an axial pump's working range
    ],
)
def test_unusual_pumps_raise_no_alarm(flow, head):
    assert warnings(typed(flow, head)) == {}


@pytest.mark.parametrize(
    ("flow", "head"),
    [
        ([0, 5, 10, 15, 20, 25], [30, 27, 20, 45, 38, 25]),  # one after the other
        ([0, 20, 40, 60, 10, 30, 50], [50, 49.2, 46.8, 42.8, 47.3, 45.8, 42.8]),  # a trim of 5 %
        ([0, 10, 20, 30, 40, 50, 60, 70], [50, 35, 49, 34, 47, 31, 43, 27]),  # sorted together
    ],
)
def test_merged_pumps_are_unsound(flow, head):
    assert unsound(typed(flow, head).notices).code in ("curves-merged", "scattered")


def test_the_power_may_dip_in_a_saddle():
    share = np.array([0, 0.28, 0.56, 0.84, 1, 1.12, 1.4])
    dip = np.exp(-(((share - 0.55) / 0.13) ** 2))
    power = 200e3 * (1.15 - 0.15 * share - 0.1 * dip)
    assert (
        warnings(typed(7200 * share, 8 * (1.9 - 0.9 * share - 0.32 * dip), shaft_power=power)) == {}
    )


def test_a_second_run_of_the_same_pump_is_sound():
    flow = np.array([0, 40, 80, 120, 20, 60, 100])
    assert warnings(typed(flow, 50 - 0.002 * flow**2)) == {}


@pytest.mark.parametrize(
    ("power", "efficiency", "code"),
    [
        ([2.82, 3.40, 4.06], [52, 64, 61], "efficiency-impossible"),  # 128 % by its power
        ([4.1, 5.0, 5.9], [52, 64, 61], "efficiency-doubtful"),  # 87 % by its power
        ([3.3, 4.45, 5.3], ["", "", ""], "efficiency-doubtful"),  # 98 %
    ],
)
def test_an_efficiency_that_no_pump_has_is_unsound(read, power, efficiency, code):
    header = f"{HEADER},Power [kW],Efficiency [%]"
    assert unsound(read(header, [30, 50, 70], [36, 32, 26], power, efficiency).notices).code == code


ROTARY = ("Flow [L/min],Differential pressure [bar]", [90, 87.8, 85.6, 83.4, 81.2], range(0, 17, 4))


def test_a_displacement_pump_is_known_by_its_shape(read):
    found = read(*ROTARY, speed_rpm=1450, to_speed_rpm=870)
    assert found.principle == "displacement"
    assert "principle-assumed" in warnings(found)
    # The pressures stay, and Q = 90 x 0.6 - 8.8 L/min of slip.
    assert found.curve.head.max() == pytest.approx(163.4, abs=0.1)
    assert found.curve.flow[0] * 60e3 == pytest.approx(45.2, abs=0.01)


def test_a_stated_principle_stands(read):
    found = read(*ROTARY, principle="rotodynamic")
    assert (found.principle, warnings(found)) == ("rotodynamic", {})


@pytest.mark.parametrize(
    ("flow", "head"),
    [
        ([7.0, 7.7, 8.3, 8.8, 9.2], [45, 35, 25, 15, 5]),
        ([0.11, 0.16, 0.19, 0.21], [210, 140, 70, 0]),  # a small gear pump on a thin liquid
        ([0, 80, 85, 90], [165, 160, 80, 0]),  # a relief valve
    ],
)
def test_a_doubtful_shape_is_pointed_out(flow, head):
    assert "principle-doubtful" in warnings(typed(flow, head))
