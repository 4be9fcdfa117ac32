import pytest

import pumpwright as pw
from pumpwright.jobs.registry import view_of
from tests.system.plants import HOUR, case, codes, message

MAIN = {"length": "340 m", "bore": "110 mm", "roughness": "0.05 mm", "loss_coefficient": 7.5}
SYSTEM = {"static_head": "17 m", "discharge": [MAIN]}
PROFILE = [{"flow": "30 m3/h", "hours": "99 h"}, {"flow": "72 m3/h", "hours": "9 h"}]


@pytest.mark.parametrize(
    ("tables", "flow"),
    [
        ({}, "72 m3/h"),
        ({"pumps": []}, 0.02),
        ({"control": {"flow": "20 L/s"}}, None),
        ({"control": {"profile": PROFILE}}, None),
        ({"duty": {"flow": "72 m3/h"}}, None),
    ],
)
def test_the_head_before_there_is_a_pump(tables, flow):
    """17 m, Darcy and Colebrook, and 7.5 velocity heads."""
    result = pw.operate({"system": SYSTEM, **tables}, flow=flow)
    data = result.to_dict()
    assert (data["required"]["flow"], data["required"]["head"]) == pytest.approx(
        (0.02, 31.49), 2e-4
    )
    assert data["operating_point"] is None
    assert result.losses[0].loss == pytest.approx(14.49, abs=0.01)
    assert "input-unused" not in codes(result)
    assert [block.title for block in view_of(result).blocks] == ["System curve"]


def test_the_npsh_before_there_is_a_pump():
    suction = [{"loss": 0.5, "flow": 0.02}]
    low, high = (
        pw.operate({"system": SYSTEM | {"suction": suction, "suction_lift": lift}}, flow=0.02)
        for lift in (3, 9.5)
    )
    assert low.required.npsh_available == pytest.approx(6.61, abs=0.01)
    assert "npsh-insufficient" in codes(high) - codes(low)


def test_gravity_may_do():
    result = pw.operate({"system": SYSTEM}, flow=0.02, static_head=-20)
    assert result.required.head == pytest.approx(-5.51, abs=0.01)
    assert "no-pump-needed" in codes(result)


def test_a_pump_does_not_change_what_is_required():
    assert pw.operate(case(), flow=80 / HOUR).required.head == pytest.approx(26.4)
    assert pw.operate(case()).required is None


def test_what_needs_a_pump_says_so(tmp_path):
    with pytest.raises(pw.InputError, match=r"no pump.*flow = .* under \[control]"):
        pw.operate({"system": SYSTEM})
    with pytest.raises(pw.InputError, match="no pump"):
        pw.operate({"system": SYSTEM}, flow=0.02, speed_ratio=0.8)
    with pytest.raises(pw.InputError, match="without a pump"):
        pw.operate({"system": SYSTEM}, flow=0.02, save=tmp_path / "system.inp")
    result = pw.operate({"system": SYSTEM, "energy": {"price": 0.2}}, flow=0.02)
    assert "price under [energy]" in message(result, "input-unused")
