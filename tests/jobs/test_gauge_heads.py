"""A head that is typed as a gauge pressure."""

import pytest

import pumpwright as pw
from tests.system.plants import HOUR, base, codes

METRE = 9.80665 * 998.206e-5  # [bar] of water at 20 degC
PUMPS = [{"curve": base()}]


def test_over_an_open_inlet_it_is_the_rise(examples):
    """50 - 0.002 Q^2 = 20 + 0.001 Q^2."""
    system = {"static_head": f"{20 * METRE} barg", "through": {"flow": "100 m3/h"}}
    system["through"]["head"] = f"{3000 * METRE} kPa(g)"
    result = pw.operate({"pumps": PUMPS, "system": system})
    assert result.operating_point.flow * HOUR == pytest.approx(100, rel=1e-5)
    assert "suction-assumed" in codes(result)
    chosen = pw.select(examples / "pump.csv", flow=0.02, head=f"{30 * METRE} barg")
    assert chosen.head == pytest.approx(30, rel=1e-5)
    assert "suction-assumed" in codes(chosen)


def test_a_loss_can_only_be_a_difference():
    loss = {"loss": f"{10 * METRE} barg", "flow": "100 m3/h"}
    system = {"static_head": 20, "suction_level": 3, "npsh_margin": "1 psig", "discharge": [loss]}
    result = pw.operate({"pumps": PUMPS, "system": system})
    assert result.operating_point.flow * HOUR == pytest.approx(100, rel=1e-5)
    assert "suction-assumed" not in codes(result)


@pytest.mark.parametrize(
    "inlet", [{"suction_lift": 3}, {"suction_pressure": "1 barg"}, {"closed_loop": True}]
)
def test_over_another_inlet_it_is_refused(inlet):
    system = {"through": {"flow": 0.02, "head": "3 barg"}, **inlet}
    with pytest.raises(pw.InputError, match="difference"):
        pw.operate({"pumps": PUMPS, "system": system})


HEADS = [f"{50 * METRE} barg", f"{30 * METRE} barg"]


@pytest.mark.parametrize(
    "points",
    [
        {"flow": [0, 0.03], "head": HEADS},
        [(0, HEADS[0]), (0.03, HEADS[1])],
        [{"flow": 0, "head": HEADS[0]}, {"flow": 0.03, "head": HEADS[1]}],
    ],
)
def test_the_points_of_a_curve_rise_from_an_open_inlet(points):
    result = pw.curve(points)
    assert result.points.head == pytest.approx([50, 30], rel=1e-5)
    assert [one.code for one in result.notices].count("suction-assumed") == 1
