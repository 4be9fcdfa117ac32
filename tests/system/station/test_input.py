from pathlib import Path

import pytest

import pumpwright as pw

CASE = Path(__file__).parents[3] / "examples" / "station-pressure-tank.toml"


def unused(result):
    return " ".join(one.message for one in result.notices if one.code == "input-unused")


def test_a_key_without_effect_is_named():
    assert not unused(pw.station(CASE, duration="1 h"))
    assert "alternate under [station]" in unused(pw.station(CASE, duration="1 h", alternate=False))


def test_a_series_that_the_caller_names_may_be_in_the_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.csv").write_text("Time [h],Demand [m3/h]\n0,1\n1,0.5\n2,\n", encoding="utf-8")
    assert pw.station(CASE, demand="mine.csv", duration="2 h").load_volume == pytest.approx(1.5)


def test_a_wells_diameter_is_not_taken_for_the_tanks():
    well = {"inflow": 0.001, "rest_level": 3, "dry_level": 1, "restart_level": 2}
    with pytest.raises(pw.InputError, match=r"diameter under \[station.well\]"):
        pw.station(CASE, well=well)
