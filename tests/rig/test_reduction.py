import json
import math
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.output.report.formula import typeset

G = 9.80665
PIPES = {"suction_bore": "100 mm", "discharge_bore": "80 mm", "gauge_rise": "0.3 m"}
REDUCED = "Q [m3/h],H [m],P2 [kW],n [rpm]"


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("ps [kPa],pd [kPa]", "-20,280", {}),
        ("ps [bara],pd [barg]", "0.81325,2.8", {}),
        ("ps [bara],pd [barg]", "0.75,2.8", {"ambient_pressure": "950 hPa"}),
        ("ps [bara],pd [barg],Barometer [hPa]", "0.75,2.8,950", {}),
        ("ps [kPa abs],pd [kPa abs]", "80,380", {}),
        ("Vacuum [mmHg],Pressure [kgf/cm2]", "150.01,2.8552", {}),
        ("Vacuum [bar],Pressure [bar]", "-0.2,2.8", {}),
        ("ps [mmHg],pd [bar]", "150.01,2.8", {"suction_reference": "vacuum"}),
        ("Suction head [m],Delivery head [m]", "-2.043,28.603", {}),
        ("Suction lift [m],Discharge head [ft]", "2.043,93.84", {}),
    ],
)
def test_every_kind_of_gauge_gives_the_worked_head(reduce, header, row, options):
    result = reduce(f"Q [m3/h],{header}", f"100,{row}", **PIPES, **options)
    assert result.points.head[0] == pytest.approx(31.87, abs=0.01)


def test_gauge_heights_give_the_rise_and_a_differential_gauge_needs_none(reduce, codes):
    heights = {"suction_gauge_height": "-0.1 m", "discharge_gauge_height": "0.2 m"}
    bores = PIPES | {"gauge_rise": None}
    two = reduce("Q [m3/h],ps [kPa],pd [kPa]", "100,-20,280", **bores, **heights)
    one = reduce("Q [m3/h],dp [kPa]", "100,300", **PIPES)
    assert two.points.head[0] == pytest.approx(31.87, abs=0.005)
    assert one.points.head[0] == pytest.approx(31.57, abs=0.005)
    assert "setting-unused" in codes(one) - codes(two)


def test_a_pump_in_an_open_sump_needs_no_suction_gauge(reduce):
    rig = {"suction_level": "1 m", "discharge_gauge_height": "4 m", "discharge_bore": "80 mm"}
    result = reduce("Q [m3/h],pd [barg]", "100,2", density=1000, **rig)
    assert result.points.head[0] == pytest.approx(2e5 / 1000 / G + 3 + 5.526**2 / 2 / G, abs=1e-3)


def test_each_point_is_reduced_from_its_own_speed(reduce):
    result = reduce(REDUCED, "100,32,12,2950", "50,38,9,2900", to_speed="2900 rpm")
    assert result.points.flow * 3600 == pytest.approx([50, 98.31], abs=0.005)
    assert result.points.head == pytest.approx([38, 30.92], abs=0.005)
    assert result.points.shaft_power == pytest.approx([9e3, 12e3 * (2900 / 2950) ** 3])


@given(st.floats(0.5, 2), st.floats(600, 1500))
def test_speed_and_density_keep_the_efficiency_and_the_energy_balance(reduce, ratio, density):
    rows = ("0,40,5,1000", "50,38,9,1000", "100,32,12,1000")
    own, other = (
        reduce(REDUCED, *rows),
        reduce(REDUCED, *rows, to_speed=1000 * ratio, to_density=density),
    )
    assert other.points.efficiency == pytest.approx(own.points.efficiency)
    assert other.points.head == pytest.approx(own.points.head * ratio**2)
    useful = density * G * other.points.flow * other.points.head
    assert other.points.shaft_power * other.points.efficiency == pytest.approx(useful)


def test_a_displacement_pump_keeps_its_head(reduce, codes):
    rows = ("10,100,4,1450", "9.8,400,13,1450", "9.5,800,26,1450")
    result = reduce(REDUCED, *rows, to_speed=1500, principle="displacement")
    assert result.curve.head == pytest.approx([800, 400, 100])
    # The line through the powers starts at 0.85 kW, which goes with the speed squared.
    ratio, powers = 1500 / 1450, np.array([26e3, 13e3, 4e3])
    expected = (powers - 850) * ratio + 850 * ratio**2
    assert result.curve.shaft_power == pytest.approx(expected, rel=1e-4)
    assert "principle-doubtful" in codes(reduce(REDUCED, *rows)) - codes(result)


def test_smoothing_moves_the_curve_towards_the_truth_and_keeps_the_points(reduce):
    flow = np.arange(0, 121, 8)
    head = 50 - 0.002 * flow**2
    noisy = head + 0.5 * (-1) ** np.arange(flow.size)
    result = reduce("Q [m3/h],H [m]", *zip(flow, noisy, strict=True), smooth=True)
    assert result.points.head == pytest.approx(noisy)
    assert result.curve.head == pytest.approx(head, abs=0.25)


def test_each_row_has_the_density_of_its_temperature(reduce):
    result = reduce("Q [kg/h],dp [bar],T [degC]", "3600,1,20", "7200,1,80")
    assert result.points.flow == pytest.approx([1 / 998.2, 2 / 971.8], rel=1e-4)
    assert result.points.head == pytest.approx(1e5 / G / np.array([998.2, 971.8]), rel=1e-4)


@pytest.mark.parametrize(
    ("header", "row", "options", "power"),
    [
        ("M [N m],n [rpm]", "50,1500", {}, 50 * 50 * math.pi),
        ("F [N],n [rpm]", "100,1500", {"torque_arm": "0.5 m"}, 50 * 50 * math.pi),
        ("Pel [kW]", "10", {"motor_efficiency": "90 %"}, 9000),
        ("Pel [kW],Motor efficiency [%]", "10,85", {}, 8500),
        ("Pel [kW]", "7.5", {"motor_efficiency": [0.8, 0.9], "motor_load": [4e3, 9e3]}, 6375),
        ("U [V],I [A],cos phi", "400,20,0.85", {"motor_efficiency": 0.9}, 10600.2),
        (
            "I [A]",
            "20",
            {"voltage": "230 V", "power_factor": 1, "phases": 1, "motor_efficiency": 0.8},
            3680,
        ),
    ],
)
def test_shaft_power(reduce, header, row, options, power):
    result = reduce(f"Q [m3/h],H [m],{header}", f"20,20,{row}", **options)
    assert result.points.shaft_power[0] == pytest.approx(power, rel=1e-5)


def test_electrical_power_alone_is_never_shown_as_the_pumps(reduce, codes):
    result = reduce("Q [L/s],H [m],Pel [kW]", "10,20,4", density=1000)
    assert result.to_dict()["points"]["efficiency"] == [None]
    assert result.readings["overall_efficiency"][0] == pytest.approx(200 * G / 4000)
    assert "motor-efficiency-unknown" in codes(result)


def test_uncertainties_add_as_in_the_textbook(reduce):
    errors = {"flow": "1 %", "head": "1.1 %", "shaft_power": "1.4 %", "speed": "±1 %"}
    result = reduce(REDUCED, "100,32,12,2950", uncertainty=errors)
    shares = [result.uncertainty[n] / result.readings[n] for n in ("flow", "head", "efficiency")]
    assert np.ravel(shares) == pytest.approx([0.0141, 0.0228, 0.0204], abs=5e-5)


def test_a_reading_that_enters_twice_counts_once(reduce, codes):
    """P ~ M n, reduced by n^-3, goes with n^-2: 2 %, not sqrt(1 + 9) %."""
    result = reduce("Q [L/s],H [m],M [Nm],n [rpm]", "10,20,50,1500", uncertainty={"speed": "1 %"})
    assert result.uncertainty["shaft_power"] == pytest.approx(
        0.02 * result.points.shaft_power, rel=1e-3
    )
    assert "uncertainty-incomplete" in codes(result)


def test_gauge_uncertainties_in_units(reduce):
    errors = {"suction_pressure": "3 kPa", "discharge_pressure": "4 kPa"}
    result = reduce("Q [L/s],ps [bar],pd [bar]", "10,-0.2,3", density=1000, uncertainty=errors)
    assert result.uncertainty["head"][0] == pytest.approx(5 / G)


def test_repeats_are_one_point_and_gaps_are_told_of(reduce, codes):
    result = reduce("Q [m3/h],H [m]", "100,31", "0,40", "100,32", "50,", "100.4,31.5")
    assert result.points.head == pytest.approx([40, 31.5, 31.5])
    assert result.curve.head == pytest.approx([40, 31.5])
    assert "rows-incomplete" in codes(result)


@pytest.mark.parametrize(
    ("header", "rows", "options", "code"),
    [
        ("Q [m3/h],H [m]", ["0,40", "90,30", "90,20"], {}, "repeats-disagree"),
        ("Q [m3/h],H [m]", ["0,40", "50,3.8", "90,30"], {}, "spike"),
        ("Q [m3/h],H [m]", ["0,40", "50,3.8", "90,30"], {}, "head-irregular"),
        ("Q [m3/h],H [m]", ["0,40", "30,33", "40,28", "60,33", "90,20"], {}, "head-irregular"),
        (REDUCED, ["0,40,5,1450", "50,38,9,1450"], {}, "best-point-at-end"),
        (REDUCED, ["50,38,9,1450"], {"to_speed": 2900}, "out-of-range"),
        (REDUCED, ["50,38,9,1450"], {"speed": 2900}, "setting-unused"),
        ("Q [L/s],dp [bar],H [m]", ["5,2,25"], {}, "column-disagrees"),
        ("Q [L/s],ps [bar],pd [bar]", ["0,.1,3", "5,.3,2"], {}, "suction-reference-assumed"),
        ("Q [L/s],H [m],P2 [kW],Pel [kW]", ["5,20,3,2"], {}, "power-inconsistent"),
    ],
)
def test_what_an_engineer_would_query_is_noticed(reduce, codes, header, rows, options, code):
    assert code in codes(reduce(header, *rows, **options))


@pytest.mark.parametrize(
    ("header", "row", "options", "words"),
    [
        ("Q [L/s],ps [bara],pd [bar]", "5,0.9,3", {}, "discharge_reference"),
        ("Q [L/s],ps [barg],pd [barg]", "5,-1.5,3", {}, "row 2: .*perfect vacuum"),
        ("Q [L/s],ps [barg],pd [barg]", "5,3,0.2", {}, "which gauge is which"),
        ("Q [L/s],pd [barg]", "5,3", {}, "suction_level"),
        ("Q [L/s],dp [bar]", "5,3", {"suction_bore": 0.05}, "discharge_bore"),
        ("Q [m3/s],dp [bar]", "5,3", PIPES, "units of the flow"),
        ("Q [L/s],H [m],P2 [W]", "5,30,3", {}, "row 2: the liquid gains more"),
        ("Q [L/s],H [m],M [Nm]", "5,30,30", {}, "speed"),
        ("Q [L/s],H [m]", "5,30", {"to_speed": 1450}, "speed"),
        ("Q [L/s],H [m]", "-5,30", {}, "negative"),
        (REDUCED, "5,30,3,0", {}, "row 2, column 4.*not a possible speed"),
        ("Q [L/s],H [m],I [A]", "5,30,9", {"voltage": 400}, "power_factor"),
        ("Q [L/s],H [m],T [degC]", "5,30,-40", {}, "not a liquid"),
        ("Q [L/s],H [m]", "5,30", {"uncertainty": {"flw": "1 %"}}, "Did you mean 'flow'"),
        ("Q [L/s],H [m]", "5,30", {"motor_efficiency": [0.8, 0.9]}, "motor_load"),
    ],
)
def test_refusals_name_the_cause(reduce, header, row, options, words):
    with pytest.raises(pw.InputError, match=words):
        reduce(header, row, **options)


def test_each_printed_formula_gives_the_printed_value(reduce, examples):
    def hidden(text):
        return re.sub(r"(?<![\w.])[A-Za-z]\w*", r"_\g<0>", text).replace("^", "**")

    notch = {"weir": "v-notch", "notch_angle": 60}
    crest = {"weir": "rectangular", "weir_width": 0.3, "crest_height": 0.4, "channel_width": 2}
    for result in (
        pw.reduce_test(examples / "npsh-test.toml"),
        reduce("h [mm],ps [bara],pd [barg],Pel [kW]", "150,.8,2,9", motor_efficiency=0.9, **notch),
        reduce("h [mm],dp [bar],U [V],I [A],pf", "100,2,400,20,0.8", **crest),
    ):
        known = {"_g": G, "_pi": math.pi, "_sqrt": math.sqrt}
        known["_tan"], checked = lambda angle: math.tan(math.radians(angle)), 0
        for step in result.steps:
            if typeset(step.formula):
                assert eval(hidden(step.formula), {}, known) == pytest.approx(
                    step.value, rel=1e-4
                ), step
                checked += 1
            known[hidden(step.symbol)] = step.value
        assert checked >= 6


GAUGES = "Q [m3/h],ps [barg],pd [barg]"


@pytest.mark.parametrize(("line", "density"), [
    ("SG,0.85", 850), ("Fluid density,850 kg/m3", 850), ("Liquid,Tap water 80 °C", 971.8),
])  # fmt: skip
def test_the_liquid_above_the_log_is_used(reduce, line, density):
    result = reduce(f"{line}\n{GAUGES}", "50,0,4")
    assert result.points.head[0] == pytest.approx(4e5 / density / G, rel=1e-4)


@pytest.mark.parametrize("name", ["Seawater", "Water-glycol 50 %"])
def test_a_mixture_with_water_is_not_water(reduce, name):
    with pytest.raises(pw.InputError, match="not plain water"):
        reduce(f"Liquid,{name}\n{GAUGES}", "50,0,4")


def test_a_rated_speed_serves_only_for_want_of_the_measured_one(reduce, codes):
    rated, log = "Rated speed,2900 rpm", ("Q [m3/h],H [m]", "100,32")
    both = reduce(rated, "Test speed,2950 rpm", *log, to_speed=2900)
    assert both.points.head[0] == pytest.approx(30.92, abs=0.005)
    assert "test-speed-assumed" in codes(reduce(rated, *log)) - codes(both)


def test_a_vacuum_that_falls_with_the_flow_is_queried(reduce):
    def levels(*vacuums):
        rows = zip((0, 50, 100), vacuums, (4, 3.6, 2.6), strict=True)
        notices = reduce("Q [m3/h],Vacuum [bar],pd [barg]", *rows).notices
        return [one.level for one in notices if one.code == "vacuum-sign-assumed"]

    assert levels(0.05, -0.05, -0.3) == ["warning"]
    assert levels(-0.05, 0.05, 0.3) == ["assumed"]
    assert levels(0, 0.05, 0.3) == []


def test_a_gauge_rise_does_not_hide_the_sumps_level(reduce):
    log, rig = ("Q [m3/h],pd [barg]", "0,2"), {"gauge_rise": 1, "discharge_bore": 0.1}
    with pytest.raises(pw.InputError, match="discharge_gauge_height"):
        reduce(*log, suction_level=-2, **rig)
    result = reduce(*log, suction_level=0, density=1000, **rig)
    assert result.points.head[0] == pytest.approx(2e5 / 1000 / G + 1)
    assert np.isnan(result.readings["npsh_available"]).all()


def test_a_motors_efficiency_in_the_log_makes_a_plain_power_its_input(reduce):
    result = reduce("Q [m3/h],H [m],Power [kW],Motor efficiency [%]", "100,30,13,90")
    assert result.points.shaft_power[0] == pytest.approx(11.7e3)


def test_a_weirs_own_column_leaves_h_to_the_head(reduce):
    result = reduce("hw [mm],H [m]", "200,30", weir="v-notch", notch_angle=90)
    assert (result.points.flow[0], result.points.head[0]) == pytest.approx((0.02468, 30), rel=1e-3)


def test_a_column_of_stages_sets_the_drop_of_npsh3(reduce):
    rows = [(50, head, npsh, 4) for head, npsh in ((100, 8), (100, 6), (99, 4), (96, 3))]
    result = reduce("Q [m3/h],H [m],NPSHa [m],Stages", *rows)
    assert result.npsh_series[0].npsh_required == pytest.approx(4.5)  # at 99.25 m


def test_the_json_of_a_test_says_what_kind_of_pump_it_is(reduce, tmp_path):
    result = reduce(
        REDUCED, "10,10,0.5,1450", "9.4,100,3.3,1450", principle="displacement", stages=2
    )
    (path := tmp_path / "test.json").write_text(json.dumps(result.to_dict()))
    slower = pw.curve(path, to_speed=725)
    assert (slower.stages, slower.curve.head.max()) == (2, 100)


def test_the_sides_may_stand_above_their_gauges(reduce):
    header = ",Suction,Discharge\nQ [m3/h],Pressure [kPa],Pressure [kPa]"
    assert reduce(header, "100,-20,280", **PIPES).points.head[0] == pytest.approx(31.87, abs=0.01)
