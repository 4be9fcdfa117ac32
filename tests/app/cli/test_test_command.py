import shutil

import numpy as np
import pytest

import pumpwright as pw
from pumpwright.jobs.registry import view_of

PIPES = ("--suction-bore", "100 mm", "--discharge-bore", "80 mm", "--gauge-rise", "0.3 m")


def test_flags_alone_recover_the_pump_that_the_example_was_made_from(cli, examples):
    run = cli("test", examples / "factory-test-log.csv", *PIPES, "--to-speed", "2900 rpm", "--json")
    flow = np.array(run.json["points"]["flow"]) * 3600
    assert run.json["points"]["head"] == pytest.approx(
        40 + 0.02 * flow - 0.00098 * flow**2, rel=5e-3
    )
    assert run.json["curve"].keys() == run.json["best_efficiency_point"].keys()
    assert (run.code, run.json["acceptance"], run.json["speed_rpm"]) == (0, None, 2900)


def test_a_case_names_its_log_or_serves_another(cli, examples, tmp_path, monkeypatch):
    shutil.copy(examples / "factory-test-log.csv", tmp_path / "other.csv")
    monkeypatch.chdir(tmp_path)
    own = cli("test", examples / "factory-test.toml", "--json").json
    other = cli("test", "other.csv", "--case", examples / "factory-test.toml", "--json").json
    assert own["acceptance"]["passed"]
    assert own["points"] == other["points"]


@pytest.mark.parametrize(
    ("promise", "words"), [("head=36 m", "FAILED"), ("flow=200 m3/h", "NOT PASSED")]
)
def test_exit_1_comes_after_the_output(cli, examples, tmp_path, promise, words):
    report = tmp_path / "certificate.html"
    run = cli("test", examples / "factory-test.toml", "--guarantee", promise, "--report", report)
    assert run.code == 1
    assert words in run.out
    assert words in report.read_text("utf-8")


def test_the_npsh_example_recovers_its_pump(examples):
    result = pw.reduce_test(examples / "npsh-test.toml")
    assert result.points.npsh_required == pytest.approx([2.6, 3.6, 5.0], rel=0.015)
    assert all(0 < series.uncertainty < 0.2 for series in result.npsh_series)
    assert result.acceptance.passed


def test_the_certificate_has_error_bars_the_cross_and_the_prediction(examples, tmp_path):
    (tmp_path / "pump.csv").write_text("Speed [rpm],1450\nQ [m3/h],H [m]\n0,10\n50,8\n70,6\n")
    result = pw.reduce_test(examples / "factory-test.toml", predicted=tmp_path / "pump.csv")
    assert result.predicted.head == pytest.approx([40, 32, 24])
    chart = next(block for block in view_of(result).blocks if block.title == "Head")
    series = {one.label: one for one in chart.series}
    assert series["Readings"].y_error == pytest.approx(result.uncertainty["head"])
    assert series["Tolerance cross"].x[:2] * 3600 == pytest.approx([92, 108])
    assert series["Predicted"].y[0] == pytest.approx(40)


def test_a_design_is_overlaid_from_its_case_or_as_it_is(examples, tmp_path):
    pump = pw.design(flow="100 m3/h", head=32, speed_rpm=2900, family="centrifugal")
    pw.write_case(pump, tmp_path / "pump.toml")
    for predicted in (pump, pump.curve, tmp_path / "pump.toml"):
        result = pw.reduce_test(examples / "factory-test.toml", predicted=predicted)
        assert result.predicted.head_at(100 / 3600) == pytest.approx(32, rel=0.02)


def test_the_curve_is_written_and_no_input_is_overwritten(cli, examples, tmp_path):
    log = shutil.copy(examples / "factory-test-log.csv", tmp_path)
    written = cli("test", log, "--save", tmp_path / "curve.csv", "--json").json
    assert pw.curve(tmp_path / "curve.csv").points.head == pytest.approx(
        written["curve"]["head"], rel=1e-5
    )
    for flag in ("--save", "--report"):
        assert "overwrite an input" in cli("test", log, flag, log).err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--suction-bore", "100"), "Error: --suction-bore: 100 has no unit"),
        (("--set", "gauge_rize=1 m"), "Did you mean 'gauge_rise'"),
        (("--to-speed", "1450 rpm"), "the guarantee holds at 2900 rpm"),
        (("--uncertainty", "flow=1"), "has no unit"),
        (("--grade", "2B", "--guarantee", "grade=1B"), "Keep one"),
    ],
)
def test_wrong_flags_exit_2(cli, examples, flags, words):
    run = cli("test", examples / "factory-test.toml", *flags)
    assert (run.code, run.out) == (2, "")
    assert words in run.err


def test_an_oil_rig_may_log_its_temperature(cli, tmp_path):
    rows = "Flow [m3/h],Head [m],Temperature [degC]\n0,50,40\n40,46,41\n80,37,42\n"
    (tmp_path / "log.csv").write_text(rows)
    case = tmp_path / "case.toml"
    case.write_text('[liquid]\ndensity="870 kg/m3"\nviscosity="46 cSt"\n[rig]\nlog="log.csv"')
    run = cli("test", case)
    assert run.code == 0
    assert "41 °C" in run.out
