"""Jet pumps, injectors and airlifts in the jobs that know no family."""

import pytest

import pumpwright as pw

DUTIES = {
    "jet": {"flow": "6 m3/h", "head": "8 m"},
    "injector": {"flow": "3 m3/h", "head": "80 m"},
    "airlift": {"flow": "8 m3/h", "head": "2 m"},
}
pytestmark = pytest.mark.parametrize("family", DUTIES)


def test_the_driving_fluid_chooses_the_family(family):
    fluid = {"jet": "liquid", "injector": "steam", "airlift": "air"}[family]
    pump = pw.design(**DUTIES[family], driving_fluid=fluid)
    assert (pump.family, pump.speed_rpm, pump.motor) == (family, None, None)
    assert pump.duty_point.shaft_power is None
    assert not [notice for notice in pump.notices if notice.level in ("warning", "range")]


@pytest.mark.parametrize("shaft", [{"speed_rpm": 1450}, {"stages": 2}])
def test_a_speed_or_stages_are_refused(family, shaft):
    with pytest.raises(pw.InputError, match=r"no shaft|one stage"):
        pw.design(family=family, **DUTIES[family], **shaft)


def test_it_operates_at_its_duty(family):
    duty = DUTIES[family]
    system = {"static_head": "1 m", "through": duty}
    (point,) = pw.operate(
        {"pumps": [{"family": family, **duty}], "system": system}
    ).operating_points
    assert point.flow * 3600 == pytest.approx(float(duty["flow"].split()[0]), rel=1e-3)


def test_it_can_be_optimised(family):
    name = pw.design(family=family, **DUTIES[family]).model.main_dimension
    best, smallest = (
        pw.optimize(family=family, **DUTIES[family], free=[name], objective=goal, trials=30)
        for goal in ("efficiency", "diameter")
    )
    assert best.best.efficiency >= 0.99 * best.start.efficiency
    assert smallest.best.diameter < smallest.start.diameter
