import tomllib

import pytest

import pumpwright as pw

SYSTEM = {"static_head": "38 m", "suction_lift": "6.8 m"}
DUTY = {"flow": "260 m3/h", "head": "48 m"}


def designed(duty=DUTY, system=SYSTEM, **tables):
    return pw.design({"duty": duty, "pump": {"family": "centrifugal"}, "system": system, **tables})


def said(result, code):
    return [one for one in result.notices if one.code == code]


def test_a_design_is_held_to_the_npsh_of_its_system():
    design = designed()
    assert design.duty.npsh_available == pytest.approx((101325 - 2339) / 9789.1 - 6.8, abs=0.005)
    assert design.duty_point.npsh_required < 3.31 - 0.6
    assert "38 m" in said(design, "system-differs")[0].message


def test_the_system_gives_a_missing_head():
    system = {"static_head": "20 m", "through": {"flow": "100 m3/h", "head": "30 m"}}
    assert designed({"flow": "200 m3/h"}, system).duty_point.head == pytest.approx(60, rel=0.02)


@pytest.mark.parametrize("change", [{"head": "30 m"}, {"head": "38 m", "npsh_available": "8 m"}])
def test_a_duty_easier_than_the_system_is_a_warning(change):
    assert [one.level for one in said(designed(DUTY | change), "system-differs")] == ["warning"]


def test_a_faulty_system_stops_no_design():
    assert "system.static" in said(designed(system={"static": "3 m"}), "input-unused")[0].message


@pytest.mark.parametrize(
    ("command", "example"),
    [
        (pw.design, "centrifugal"), (pw.predict, "65-svd"), (pw.scale, "scale"),
        (pw.calibrate, "gear-calibration"), (pw.tolerance, "optimize"), (pw.optimize, "optimize"),
        (pw.operate, "operate"), (pw.operate_many, "operate"), (pw.select, "select"),
        (pw.station, "station-wet-well"), (pw.reduce_test, "factory-test"),
    ],
)  # fmt: skip
def test_every_command_names_a_table_that_it_passes_over(command, example, examples, monkeypatch):
    monkeypatch.chdir(examples)
    case = tomllib.loads((examples / f"{example}.toml").read_text("utf-8"))
    table = "control" if command is pw.reduce_test else "guarantee"
    few = {pw.tolerance: {"samples": 20}, pw.optimize: {"trials": 20}}.get(command, {})
    result = command(case | {table: {"flow": "80 m3/h"}}, **few)
    assert any(f"[{table}]" in one.message for one in said(result, "input-unused"))


def test_scale_names_what_it_does_not_check(examples):
    scaling = pw.scale(examples / "scale.toml", solid_size="3 mm")
    assert "solid_size" in said(scaling, "duty-not-checked")[0].message


def test_a_gauge_pressure_is_a_head_only_over_an_open_inlet():
    duty = {"flow": "260 m3/h", "head": "4 barg"}
    design = pw.design(family="centrifugal", **duty)
    assert design.duty.head == pytest.approx(4e5 / 9789.1, rel=1e-4)
    assert said(design, "suction-assumed")
    with pytest.raises(pw.InputError, match=r"duty\.head"):
        designed(duty)
