import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.core.units import INCH, POUND, PSI
from pumpwright.pumps.fluid_driven.injector.formulas import Cones
from pumpwright.pumps.fluid_driven.injector.steam import (
    boiling_at,
    choked_flux,
    expand,
    through_exit,
    water_at,
)

DUTY = {"family": "injector", "flow": 1e-3, "head": 80.0}
FEED = water_at(288.15)


def mixture(steam, ratio, water_speed):
    flow = ratio / FEED.density
    return Cones(steam, 1.0, FEED, 1e5, 5e4, flow / water_speed, None, 0.26).mixture(flow)


def test_the_mixture_speed_of_hughes():
    steam = expand(1e6, 5e4)._replace(speed=990.6)
    assert mixture(steam, 15, 13.4).speed == pytest.approx(244 * 0.3048, rel=2e-3)


def test_a_worked_example():
    steam = expand(1e6, 5e4, 0.9)
    mixed = mixture(steam, 10, 10.0)
    assert (steam.speed, mixed.speed) == pytest.approx((938, 94.4), rel=1e-3)
    assert mixed.water.temperature - 273.15 == pytest.approx(73.8, abs=0.2)  # at 1 MPa
    assert boiling_at(5e4).temperature - 273.15 == pytest.approx(81.3, abs=0.05)
    assert mixed.ideal_pressure == pytest.approx(4.40e6, rel=2e-3)
    assert mixed.pressure == pytest.approx(5e4 + 0.26 * 4.35e6, rel=2e-3)


def test_the_steam_flow_follows_napiers_rule():
    assert choked_flux(100 * PSI) * INCH**2 == pytest.approx(100 / 70 * POUND, rel=0.03)


@given(st.floats(1e-4, 0.01), st.floats(5, 120), st.floats(278, 303))
def test_a_design_meets_its_duty_and_keeps_the_heat(flow, head, temperature):
    pump = pw.design(family="injector", flow=flow, head=head, temperature=temperature)
    found = pump.details
    assert pump.duty_point.head == pytest.approx(head, rel=1e-3)
    assert found.max_feed_temperature > temperature
    # Steam tables: 2700 to 2790 kJ/kg between 2 and 14 bar.
    given_up = 2745e3 - 4190 * (found.delivery_temperature - 273.15)
    taken_up = found.water_ratio * 4185 * (found.delivery_temperature - temperature)
    assert taken_up == pytest.approx(given_up, rel=0.025)


def test_it_stops_condensing_at_the_stated_feed_temperature(tmp_path):
    pump = pw.design(**DUTY)
    pw.write_case(pump, tmp_path / "saved.toml")
    for change, works in ((-1, True), (1, False)):
        hot = pump.details.max_feed_temperature + change
        warmed = pw.predict(tmp_path / "saved.toml", temperature=hot)
        assert ("not-condensing" not in {notice.code for notice in warmed.notices}) == works


def test_main_sizes_alone_predict_the_designed_pump():
    pump = pw.design(**DUTY)
    names = ("throat_diameter", "nozzle_diameter", "steam_pressure")
    again = pw.predict(**DUTY, **{name: getattr(pump.geometry, name) for name in names})
    assert again.duty_point.head == pytest.approx(80, rel=1e-3)


@pytest.mark.parametrize(
    "fixed",
    [
        {"nozzle_diameter": 0.009},
        {"nozzle_exit_diameter": 0.012},
        {"throat_diameter": 0.0058},
        {"cone_diameter": 0.024},
    ],
)
def test_the_rest_follows_what_is_fixed(fixed):
    pump = pw.design(**DUTY, **fixed)
    assert pump.duty_point.head == pytest.approx(80, rel=1e-3)
    assert all(math.isclose(getattr(pump.geometry, name), fixed[name]) for name in fixed)


@pytest.mark.parametrize(
    ("wrong", "reason"),
    [
        ({"density": 850, "viscosity": "1 cP"}, "pumps water"),
        ({"temperature": "70 degC"}, "Cool the feed"),
        ({"nozzle_diameter": 0.009, "nozzle_exit_diameter": 0.0089}, "narrower"),
        ({"head": 400}, "does not condense"),
    ],
)
def test_what_cannot_work_is_refused(wrong, reason):
    with pytest.raises(pw.InputError, match=reason):
        pw.design(**DUTY | wrong)


def test_nothing_flows_against_more_than_its_highest_head():
    pump = {"family": "injector", "flow": "3 m3/h", "head": "80 m"}
    assert not pw.operate({"pumps": [pump], "system": {"static_head": "130 m"}}).operating_points


def test_a_nozzle_that_does_not_widen_has_the_thrust_of_gas_dynamics():
    k = 1.135  # of dry saturated steam
    thrust = 2 * (2 / (k + 1)) ** (1 / (k - 1)) * 1e6 - 5e4
    flux = choked_flux(1e6)
    assert through_exit(1e6, 5e4, 1.0, flux).speed * flux == pytest.approx(thrust, rel=0.01)


def test_a_built_nozzle_keeps_its_exit_at_another_steam_pressure(tmp_path):
    pump = pw.design(**DUTY)
    pw.write_case(pump, tmp_path / "saved.toml")
    weak = pw.predict(tmp_path / "saved.toml", steam_pressure="3 bara")
    assert weak.geometry.nozzle_exit_diameter == pytest.approx(pump.geometry.nozzle_exit_diameter)
    assert any("nozzle_exit_diameter" in notice.message for notice in weak.notices)


def test_it_takes_about_the_warm_feed_that_stephenson_expects():
    pump = pw.design(family="injector", flow=1e-3, head="120 psi", steam_pressure="120 psig")
    assert pump.details.max_feed_temperature == pytest.approx((100 + 459.67) / 1.8, abs=3)
