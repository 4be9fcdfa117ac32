import io
import json
import zipfile
from itertools import pairwise

import numpy as np
import pytest

import pumpwright as pw
from pumpwright.core.calculation import Calculation
from pumpwright.files.case import Case
from pumpwright.jobs.pump_source import read_pump, read_pump_curves


def points(*pairs):
    return [(flow / 3600, head) for flow, head in pairs]


@pytest.fixture
def pump(examples):
    return examples / "pump.csv"


def test_the_example(cli, pump, tmp_path):
    data = cli("curve", pump, "--flow", "85 m3/h", "--json").json
    flow = np.array(data["curve"]["flow"]) * 3600
    assert data["curve"]["head"] == pytest.approx(50 - 0.002 * flow**2)
    assert data["points"]["flow"] == pytest.approx(np.arange(0, 131, 10) / 3600)
    assert data["best_efficiency_point"]["efficiency"] == pytest.approx(0.77, abs=1e-3)
    assert data["duty_point"]["head"] == pytest.approx(35.55)
    assert (data["speed_rpm"], data["notices"]) == (2900, [])
    shown = cli("curve", pump, "--report", tmp_path / "r.html")
    assert "'Head [m]' as head in m" in shown.out
    assert "<svg" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_the_example_with_several_trims(cli, examples):
    refused = cli("curve", examples / "pump-trims.csv", "--json")
    assert (refused.code, refused.out) == (2, "")
    assert all(word in refused.err for word in ("200 mm", "170 mm", "--impeller-diameter"))
    picked = cli("curve", examples / "pump-trims.csv", "--impeller-diameter", "170 mm", "--json")
    assert picked.json["points"]["head"][0] == 36.1


def test_pasted_text(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"0\t50\n100\t30\n")))
    run = cli("curve", "-", "--column", "flow=1 (m3/h)", "--column", "head=2 (m)", "--json")
    assert run.json["points"]["head"] == [50, 30]


@pytest.mark.parametrize("pairs", [
    [(0, 50), (20, 50), (60, 45), (100, 30), (120, 18)],
    [(0, 40), (20, 42.4), (40, 41.6), (80, 30.4)],
    [(0, 12), (30, 8), (50, 7), (60, 7.6), (70, 7.2), (100, 3)],
], ids=["flat", "drooping", "saddled"])  # fmt: skip
def test_the_curve_goes_through_the_points_and_stays_between_them(pairs):
    curve, given = pw.curve(points(*pairs)).curve, np.array(points(*pairs))
    assert curve.head_at(given[:, 0]) == pytest.approx(given[:, 1])
    for (left, one), (right, other) in pairwise(given):
        between = curve.head[(curve.flow >= left) & (curve.flow <= right)]
        assert min(one, other) - 1e-9 <= between.min() <= between.max() <= max(one, other) + 1e-9


@pytest.mark.parametrize(
    ("pairs", "head"),
    [([(100, 30)], 37.5), ([(0, 50), (100, 30)], 45), ([(0, 50), (80, 37.2), (100, 30)], 45)],
)
def test_few_points(pairs, head):
    result = pw.curve(points(*pairs), flow="50 m3/h")
    assert result.duty_point.head == pytest.approx(head)
    assert ("shape-assumed" in [notice.code for notice in result.notices]) == (len(pairs) < 3)


def test_smoothing_comes_nearer_to_the_truth_and_keeps_a_saddle():
    flow = np.linspace(0, 1, 40)
    true = 12 - 9 * flow + 1.5 * np.sin(2 * np.pi * (flow - 0.5))
    noisy = true + np.random.default_rng(1).normal(0, 0.15, 40)
    result = pw.curve({"flow": flow, "head": noisy}, smooth=True)
    assert np.std(result.curve.head_at(flow) - true) < 0.08
    assert (result.points.head == noisy).all()
    assert "smoothed" in {notice.code for notice in result.notices}


def test_speed_stages_and_density(pump):
    base = pw.curve(pump).best_efficiency_point
    result = pw.curve(pump, to_speed_rpm=1450, to_stages=3, density=1200)
    best, heavier = result.best_efficiency_point, 1200 / pw.water().density
    assert (best.flow, best.head) == pytest.approx((base.flow / 2, base.head * 3 / 4))
    assert best.shaft_power == pytest.approx(base.shaft_power * 3 / 8 * heavier)
    assert best.npsh_required == pytest.approx(base.npsh_required / 4)
    assert pw.curve(pump, to_diameter="180 mm").curve.head[0] == pytest.approx(50 * 0.81)


@pytest.mark.parametrize(("options", "words"), [
    ({"to_speed_rpm": 1450}, "no speed"), ({"to_diameter": 0.2}, "no impeller diameter"),
    ({"trim_rule": "ray"}, "no trim"), ({"sheet": "1"}, "applies to a file"),
    ({"smoth": 1}, "smooth"),
])  # fmt: skip
def test_an_option_without_effect_is_refused(options, words):
    with pytest.raises(pw.InputError, match=words):
        pw.curve(points((0, 50), (100, 30)), **options)


@pytest.mark.parametrize("units", ["metric", "us"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_what_is_written_reads_back(pump, tmp_path, suffix, units):
    first = pw.curve(pump, name="=1+1; Š", to_stages=2, viscosity="90 cSt", density="880 kg/m3")
    pw.write_curve(first, path := tmp_path / f"out{suffix}", units=units)
    again = pw.curve(path)
    for column in ("flow", "head", "shaft_power", "efficiency", "npsh_required"):
        assert getattr(again.curve, column) == pytest.approx(
            getattr(first.curve, column), nan_ok=True
        )
    assert (again.name, again.stages, again.speed_rpm) == ("=1+1; Š", 2, 2900)
    assert (again.liquid.viscosity, again.impeller_diameter) == pytest.approx((0.0792, 0.2))
    if suffix == ".csv":
        assert '"\'=1+1; Š"' in path.read_text(encoding="utf-8")
    elif suffix == ".xlsx":
        assert b"<f>" not in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")


def test_epanet_both_ways(pump, tmp_path):
    pw.write_curve(pw.curve(pump), tmp_path / "pump.inp")
    assert pw.curve(tmp_path / "pump.inp", flow="100 m3/h").duty_point.head == pytest.approx(
        30, rel=1e-3
    )


@pytest.mark.parametrize("family", ["side-channel", "gear"])
def test_a_designs_json(examples, tmp_path, family):
    design = pw.design(examples / f"{family}.toml")
    (path := tmp_path / "design.json").write_text(json.dumps(design.to_dict()), encoding="utf-16")
    found = pw.curve(path)
    assert found.points.head == pytest.approx(design.curve.head)
    assert found.curve.motor_power == design.motor.rated_power
    assert (found.principle, found.liquid) == (design.curve.principle, design.liquid)


def test_the_input_is_not_overwritten(cli, pump, tmp_path):
    (own := tmp_path / "pump.csv").write_bytes(pump.read_bytes())
    assert cli("curve", own, "--save", own).code == 2
    assert own.read_bytes() == pump.read_bytes()


def test_a_case_tables_pump():
    angles = b"Blade angle [deg],Q [l/s],H [m],P [kW]\n0,1,9,1\n0,2,8,1\n4,1,11,1\n4,2,10,1"
    case, calc = Case({}, uploads={"a.csv": angles}), Calculation()
    brine, table = (
        pw.Liquid(name="brine", density=1200, viscosity=0.0015),
        {"curve": "a.csv", "blade_angle": "4 deg"},
    )
    assert read_pump(table, "pumps[1]", brine, case, calc).shaft_power[0] == pytest.approx(
        1202, abs=1
    )
    assert read_pump(table, "pumps[1]", brine, case, calc, as_measured=True).shaft_power[0] == 1000
    assert [one.head[0] for one in read_pump_curves(table, "pumps[1]", brine, case, calc)] == [
        9,
        11,
    ]
    typed = {"curve": [{"flow": "1 L/s", "head": "9 m"}, {"flow": "2 L/s", "head": 8}]}
    with pytest.raises(pw.InputError, match=r"pumps\[1\].curve.head\[2\]: 8 has no unit"):
        read_pump(typed, "pumps[1]", brine, case, calc)


def test_a_temperature_alone_does_not_turn_oil_into_water(pump):
    oil = {"density": "880 kg/m3", "viscosity": "5 cSt"}
    with pytest.raises(pw.InputError, match="not for water"):
        pw.curve(pump, curve_liquid=oil, temperature="60 degC")
    named = pw.curve(pump, curve_liquid=oil, liquid="water", temperature="60 degC")
    assert named.liquid.density == pytest.approx(983.2, abs=0.1)


def test_a_piston_pump_saved_as_json_still_draws_in_pulses(examples, tmp_path):
    design, path = pw.design(examples / "piston.toml"), tmp_path / "pump.json"
    path.write_text(json.dumps(design.to_dict()))
    path.write_text(json.dumps(pw.curve(path).to_dict()))
    # Hydraulic Institute: C is 0.066 for a triplex, and k 1.4 to 1.5 for water.
    assert pw.curve(path).curve.acceleration_factor == pytest.approx(0.066 / 1.45, rel=0.04)
