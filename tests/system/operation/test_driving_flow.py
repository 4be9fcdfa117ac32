"""A jet pump of H = 50 - 0.002 Q^2, driven by 40 m3/h. Flows here are in m3/h."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import pumpwright as pw
from tests.system.plants import BASE_HEADS, FLOWS, HOUR, base, case, codes, curve, pipe, run_epanet

JET = curve(FLOWS, BASE_HEADS, principle="fluid-driven", driving_flow=40 / HOUR)
LOSS = {"k": None, "constant": "0.001 m/(m3/h)^2"}


def flow_of(data):
    return pw.operate(data).operating_point.flow * HOUR


def test_the_discharge_side_carries_both_flows():
    """50 - 0.002 Q^2 = 20 + 0.001 (Q + 40)^2."""
    expected = max(np.roots([0.003, 0.08, -28.4]))
    unstated = curve(FLOWS, BASE_HEADS, principle="fluid-driven")
    for pump in (JET, {"curve": unstated, "driving_flow": "40 m3/h"}):
        assert flow_of(case(pump, **LOSS)) == pytest.approx(expected, rel=1e-4)
        assert "driving-flow-not-counted" not in codes(pw.operate(case(pump, **LOSS)))
    assert "driving-flow-not-counted" in codes(pw.operate(case(unstated, **LOSS)))


def test_the_suction_side_and_an_airlift_carry_the_pumped_flow():
    suction = [{"constant": LOSS["constant"]}]
    assert flow_of(case(JET, k=None, suction=suction)) == pytest.approx(100)
    assert flow_of(case({"curve": JET, "driving_flow": 0}, **LOSS)) == pytest.approx(100)


def test_each_pump_in_parallel_brings_its_own():
    """50 - 0.0005 Q^2 = 20 + 0.001 (Q + 80)^2."""
    expected = max(np.roots([0.0015, 0.16, -23.6]))
    result = pw.operate(case({"curve": JET, "count": 2}, **LOSS))
    assert result.operating_point.flow * HOUR == pytest.approx(expected, rel=1e-4)
    assert result.plant.with_counts((1,)).system.head_at(0.0) == pytest.approx(21.6)


def test_a_point_of_the_system_includes_the_driving_flow():
    result = pw.operate(case(JET))
    assert result.operating_point.flow * HOUR == pytest.approx(100)
    assert result.curves.system_head[0] == pytest.approx(20 + 10 * (40 / 140) ** 2)


def test_many_points_and_the_head_that_the_driving_flow_alone_takes():
    many = pw.operate_many(case(JET, **LOSS), static_head=[20, 48, 48.5])
    expected = [max(np.roots([0.003, 0.08, static - 48.4])) for static in (20, 48)]
    assert many.flow * HOUR == pytest.approx([*expected, 0], rel=5e-3)
    assert "no-flow" in codes(pw.operate(case(JET, static=48.5, **LOSS)))


@pytest.mark.parametrize(
    ("pumps", "added"),
    [((JET, base()), (0, 40)), ((base(), JET), (0, 0)), (({"curve": JET, "count": 2},), (0, 40))],
)
def test_a_pump_behind_a_jet_pump_passes_both_flows(pumps, added, tmp_path):
    data = case(*pumps, static=40, arrangement="series", **LOSS)
    q, driving = np.poly1d([1, 0]), 40 * (3 - len(pumps))
    spare = sum(50 - 0.002 * (q + one) ** 2 for one in added) - 40 - 0.001 * (q + driving) ** 2
    flow, point = max(spare.roots), pw.operate(data, save=tmp_path / "two.inp").operating_point
    assert [one.flow * HOUR for one in point.pumps] == pytest.approx(flow + np.array(added))
    assert pw.operate_many(data).flow * HOUR == pytest.approx(flow, rel=1e-3)
    links = run_epanet(tmp_path / "two.inp")[0]
    assert 3.6 * links["P2"] == pytest.approx(flow + added[1], rel=4e-3)


def test_only_a_fluid_driven_pump_has_one():
    with pytest.raises(pw.InputError, match="fluid-driven"):
        pw.operate(case({"curve": base(), "driving_flow": 0.01}))


def test_epanet_finds_the_same_flows(tmp_path):
    data = case(JET, k=None, suction=[pipe(20)], discharge=[pipe(900)])
    flow = 1e3 * pw.operate(data, save=tmp_path / "jet.inp").operating_point.flow
    links = run_epanet(tmp_path / "jet.inp")[0]
    assert (links["L1"], links["L2"]) == pytest.approx((flow, flow + 40 / 3.6), rel=4e-3)


@pytest.mark.parametrize("head", [6, 9])
def test_a_designed_jet_pump_brings_the_flow_of_its_nozzle(head):
    """Off its duty too, where `predict` gives the driving flow from the momentum balance."""
    made = pw.design(family="jet", flow=2e-3, head=8, driving_pressure="4 barg")
    keys = ("nozzle_diameter", "throat_diameter", "driving_pressure")
    pump = {"family": "jet", **{key: getattr(made.geometry, key) for key in keys}}
    there = pw.predict(**pump, head=head)
    both = there.duty_point.flow + there.details.driving_flow
    data = case(pump, static=2, k=None, discharge=[{"loss": head - 2, "flow": both}])
    assert flow_of(data) == pytest.approx(there.duty_point.flow * HOUR, rel=1e-3)


def test_an_injector_adds_its_steam_and_an_airlift_nothing(examples):
    made = pw.design(family="injector", flow=1e-3, head="120 psi", steam_pressure="120 psig")
    assert made.curve.driving_flow == pytest.approx(made.details.steam_mass_flow / 998.2, rel=1e-3)
    airlift = pw.operate(case(pw.design(examples / "airlift.toml").curve, static=1, **LOSS))
    assert not {"driving-flow-not-counted", "driving-flow-assumed"} & codes(airlift)


@pytest.mark.parametrize(("kind", "gained"), [("open-tank", 40), ("wet-well", 0)])
def test_the_driving_flow_fills_a_tank_but_drains_no_wet_well(kind, gained):
    """The tank is so wide that its level stays at 1 m, and the pump runs all the hour."""
    own = {"start_level": 2, "stop_level": 3, "demand": "20 m3/h"}
    own = own if gained else {"start_level": 1, "stop_level": 0.5, "inflow": "20 m3/h"}
    table = {"kind": kind, "area": 2e4, "height": 4, "initial_level": 1, "duration": "1 h", **own}
    result = pw.station(case(JET, static=19 if gained else 21, tables={"station": table}, **LOSS))
    flow = max(np.roots([0.003, 0.08, -28.4]))
    assert (result.pumped_volume, result.driving_volume) == pytest.approx((flow, gained), rel=1e-3)
    assert abs(result.stored_volume) == pytest.approx(flow + gained - 20, rel=1e-3)
    assert result.balance_error < 1e-9


def test_a_well_gives_the_pumped_flow_while_the_tank_takes_both():
    rising = replace(JET, driving_flow_rise=0.3)

    def rates(_, volumes):
        def spare(q):
            lift = 20 + volumes[0] / 5 + volumes[1] / 8
            return 50 - 0.002 * q**2 - lift - 0.001 * (q + np.hypot(40, 0.3 * q)) ** 2

        q = brentq(spare, 0, 150)
        return q + np.hypot(40, 0.3 * q) - 30, q - 10, q

    stored, drawn, pumped = solve_ivp(rates, (0, 0.5), [5, 0, 0], rtol=1e-8).y[:, -1]
    well = {"area": 8, "inflow": "10 m3/h", "rest_level": 9, "dry_level": 1, "restart_level": 2}
    table = {"kind": "open-tank", "area": 5, "height": 15, "start_level": 2, "stop_level": 14}
    table |= {"initial_level": 1, "demand": "30 m3/h", "duration": "30 min", "well": well}
    result = pw.station(case(rising, tables={"station": table}, **LOSS))
    assert (result.stored_volume, result.pumped_volume) == pytest.approx(
        (stored - 5, pumped), rel=1e-4
    )
    assert result.history.lowest_well_level[-1] == pytest.approx(9 - drawn / 8, rel=1e-4)


def test_a_valve_passes_both_flows():
    """At 60 m3/h the pump gives 42.8 m, and 100 m3/h lose 10 m above the static 20 m."""
    control = {"control": {"flow": "60 m3/h", "methods": ["throttle"]}}
    (point,) = pw.operate(case(JET, tables=control, **LOSS)).control[0].points
    assert point.valve_loss == pytest.approx(12.8, rel=1e-3)
    assert point.valve_kv * HOUR == pytest.approx(100 / (12.8 * 0.0980665) ** 0.5, rel=2e-3)


@pytest.mark.parametrize("name", ["design.json", "curve.json", "curve.csv"])
def test_a_saved_jet_pump_keeps_its_driving_flow(name, tmp_path, cli):
    made = pw.design(family="jet", flow=2e-3, head=8, driving_pressure="4 barg")
    first = tmp_path / "design.json"
    first.write_text(json.dumps(made.to_dict()))
    (tmp_path / "curve.json").write_text(cli("curve", first, "--json").out)
    cli("curve", first, "--save", tmp_path / "curve.csv")
    loss = [{"loss": 6, "flow": 2e-3 + made.details.driving_flow}]
    data = case({"curve": str(tmp_path / name)}, static=2, k=None, discharge=loss)
    assert flow_of(data) == pytest.approx(7.2, rel=1e-3)
