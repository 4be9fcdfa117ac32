"""`operate_many` against the crossing finder of `operate`, and against closed forms."""

import json
from dataclasses import replace

import numpy as np
import pint
import pytest

import pumpwright as pw
from pumpwright.jobs.registry import view_of
from pumpwright.system.operation.crossings import find_crossings, main_crossing
from pumpwright.system.operation.point import operating_point
from tests.system.plants import HOUR, SHAPES, base, case, codes, curve, displacement, drooping, pipe

GROUPS = {
    **{name: ([one], {}) for name, one in SHAPES.items()},
    "like, drooping": ([{"curve": drooping(), "count": 2}], {}),
    "like, saddled": ([{"curve": SHAPES["saddled"], "count": 3}], {}),
    "unlike": ([base(), drooping(), SHAPES["flat"]], {}),
    "with displacement": ([base(), SHAPES["displacement"]], {}),
    "series": ([base(), SHAPES["saddled"]], {"arrangement": "series"}),
    "boosted": ([base(), SHAPES["tight"]], {"arrangement": "series"}),
}


def assert_agrees(data, heads, speeds):
    many, plant = (
        pw.operate_many(data, static_head=heads, speed_ratio=speeds),
        pw.operate(data).plant,
    )
    for i, head in enumerate(heads):
        group = plant.group if speeds is None else plant.group.at_speed(speeds[i])
        system = replace(plant.system, static_head=head)
        crossing = main_crossing(find_crossings(group, system))
        assert many.no_flow[i] == (crossing is None)
        if crossing is None:
            assert many.flow[i] == 0
            continue
        point = operating_point(replace(plant, group=group, system=system), crossing)
        assert many.flow[i] == pytest.approx(point.flow, rel=1e-3)
        assert many.head[i] == pytest.approx(point.head, rel=1e-3, abs=0.01)
        assert many.outside_data[i] == point.outside_data
        assert many.cannot_start[i] == (head >= group.shut_off_head)
        for name in ("shaft_power", "efficiency"):
            expected = np.nan if getattr(point, name) is None else getattr(point, name)
            assert getattr(many, name)[i] == pytest.approx(expected, 3e-3, 1e-3, nan_ok=True)


@pytest.mark.parametrize("losses", [{"k": 0.0004}, {"k": None, "discharge": [pipe(300)]}])
@pytest.mark.parametrize("name", GROUPS)
def test_agrees_with_operate(name, losses):
    pumps, system = GROUPS[name]
    random = np.random.default_rng(1)
    speeds = None if name == "fluid-driven" else random.uniform(0.7, 1.1, 16)
    reduced = np.append(random.uniform(-15, 70, 9), random.uniform(37, 44, 7))
    heads = reduced * (1 if speeds is None else speeds**2)
    assert_agrees(case(*pumps, **losses, **system), heads, speeds)


def test_agrees_in_laminar_flow_and_with_the_speed_correction():
    oil = {"liquid": {"density": 900, "viscosity": 0.09}, "energy": {"sarbu_borza": True}}
    data = case(k=None, discharge=[pipe(100, 0.1)], tables=oil)
    assert_agrees(data, np.linspace(0, 12, 12), np.linspace(1.1, 0.4, 12))


@pytest.mark.parametrize(("name", "slowest"), [("displacement", 0.3), ("with displacement", 0.98)])
def test_many_speeds_of_a_displacement_pump_are_interpolated_faithfully(name, slowest):
    data = case(*GROUPS[name][0], k=0.002)
    random = np.random.default_rng(2)
    heads, speeds = random.uniform(0, 65, 3000), random.uniform(slowest, 1.0, 3000)
    many = pw.operate_many(data, static_head=heads, speed_ratio=speeds)
    for i in range(0, 3000, 200):
        one = pw.operate_many(data, static_head=heads[i], speed_ratio=speeds[i])
        assert many.flow[i] == pytest.approx(one.flow, rel=1e-3)


@pytest.mark.parametrize(
    "name", ["base", "straight", "like, drooping", "saddled", "unlike", "displacement"]
)
def test_a_long_array_gives_what_short_ones_do(name):
    """Long arrays are interpolated in a grid, and short ones are not."""
    data = case(*GROUPS[name][0], k=None, discharge=[pipe()])
    random = np.random.default_rng(3)
    heads, speeds = random.uniform(-10, 55, 15_000), random.uniform(0.6, 1.1, 15_000)
    long = pw.operate_many(data, static_head=heads, speed_ratio=speeds)
    short = pw.operate_many(data, static_head=heads[::2], speed_ratio=speeds[::2])
    for column in ("flow", "head", "shaft_power", "outside_data"):
        np.testing.assert_allclose(getattr(long, column)[::2], getattr(short, column), rtol=5e-4)


def test_a_grid_matches_the_closed_form():
    heads, speeds = np.linspace(0, 60, 301)[:, None] + 0.01, np.linspace(0.5, 1.1, 61)
    result = pw.operate_many(case(), static_head=heads, speed_ratio=speeds)
    expected = np.sqrt(np.maximum(50 * speeds**2 - heads, 0) / 0.003)
    assert result.flow * HOUR == pytest.approx(expected, rel=3e-4)
    assert (result.no_flow == (expected == 0)).all()
    assert np.isnan(result.head[result.no_flow]).all()
    assert "no-flow" in codes(result)


def test_arguments_take_units_zero_speeds_and_no_points():
    feet = pint.UnitRegistry().Quantity(np.array([20, 38]) / 0.3048, "ft")
    for heads in (feet, ["20 m", "3800 cm"], [20, "38 m"]):
        flow = pw.operate_many(case(), static_head=heads).flow
        assert flow * HOUR == pytest.approx([100, 63.246], rel=1e-4)
    result = pw.operate_many(case(), speed_ratio=[0, 0.8, 1])
    assert result.flow * HOUR == pytest.approx([0, 63.246, 100], rel=1e-4)
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["head"][0] is None
    assert view_of(result).summary[0].rows[0][3].value == result.flow[2]
    assert pw.operate_many(case(), static_head=[], speed_ratio=[]).flow.shape == (0,)
    assert pw.operate_many(case()).flow * HOUR == pytest.approx(100)


def test_a_curve_that_never_falls_has_no_flow_figure():
    result = pw.operate_many(case(curve([0, 50, 100], [30, 30, 30]), k=0), static_head=[10, 40])
    assert np.isnan(result.flow[0])
    assert result.no_flow.tolist() == [False, True]
    assert "no-crossing" in codes(result)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"static_head": [1, np.nan]}, r"static_head\[1\].*finite"),
        ({"static_head": [1, 2], "speed_ratio": [1, 1, 1]}, "shape"),
        ({"static_head": [[1, 2], [3]]}, "regular array"),
        ({"static_head": ["20"]}, "no unit"),
        ({"static_head": np.ma.array([1, 2], mask=[0, 1])}, "masked"),
        ({"speed_ratio": [1, -0.5]}, r"speed_ratio\[1\]"),
        ({"speed_ratio": [80, 90]}, "percentage"),
        ({"speed_ratio": [1e-9, 1]}, "at least"),
        ({"static_head": np.ones((5000, 1)), "speed_ratio": np.ones(5000)}, "in parts"),
    ],
)
def test_bad_arrays_are_refused(arguments, words):
    with pytest.raises(pw.InputError, match=words):
        pw.operate_many(case(), **arguments)


@pytest.mark.parametrize("name", ["base", "saddled"])
def test_agrees_in_a_viscous_liquid_at_every_speed(name):
    random = np.random.default_rng(2)
    speeds = random.uniform(0.6, 0.7, 24)
    tables = {"liquid": {"density": 900, "viscosity": 0.27}, "energy": {"sarbu_borza": True}}
    data = case(SHAPES[name], k=None, discharge=[pipe(50)], tables=tables)
    assert_agrees(data, random.uniform(5, 52, 24) * speeds**2, speeds)


def test_a_speed_too_low_for_the_viscosity_correction_spoils_no_other():
    data = case(k=None, discharge=[pipe(50)], tables={"liquid": {"density": 900, "viscosity": 3}})
    many = pw.operate_many(data, static_head=[0, 20, 20], speed_ratio=[0.05, 0.05, 1])
    expected = [np.nan, 0, pw.operate(data).operating_point.flow]
    assert many.flow == pytest.approx(expected, rel=1e-3, nan_ok=True)
    assert "too-viscous" in {notice.code for notice in many.notices}


def test_a_slow_displacement_pump_still_reaches_its_relief_head_of_63_m():
    oil = {"liquid": {"density": 900, "viscosity": 2}}
    data = case(base(), displacement(), k=None, discharge=[pipe(50)], tables=oil)
    many = pw.operate_many(data, static_head=[5, 55, 70], speed_ratio=0.1)
    assert many.flow == pytest.approx([np.nan, np.nan, 0], nan_ok=True)
    assert many.no_flow.tolist() == [False, False, True]
