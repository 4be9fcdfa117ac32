"""Inputs that provoke the readers' and writers' notices which no other test names."""

import pytest

import pumpwright as pw
from tests.files.curves.samples import CLEAN, beside, one
from tests.system.plants import case, drooping

NETWORK = "[PUMPS]\nP A B HEAD C\n[CURVES]\nC 50 30\n[OPTIONS]\nUnits LPS\n"
SWMM = "[OPTIONS]\nFLOW_UNITS LPS\n[PUMPS]\nP A B C\n[CURVES]\nC Pump3 10 50\nC 20 30\nC 30 0\n"
VOLTS = "U [V],Q [m3/h],H [m]\n24,0,20\n24,2,17\n24,4,9\n12,0,6\n12,1,5\n12,2,2\n"
STAGED = "Stages,5\nQ [m3/h],Head per stage [m],Power [kW]\n0,10,5\n50,9,9\n100,6,12\n"


@pytest.mark.parametrize(("code", "level", "text", "options"), [
    ("head-missing", "info", "Q [m3/h],H [m],P [kW]\n0,50,5\n25,,7\n50,45,9\n100,30,12\n", {}),
    ("zero-as-unknown", "info", beside("Efficiency [%]", "0 70 0"), {}),
    ("zero-as-unknown", "info", beside("NPSHr [m]", "0 2 4"), {}),
    ("below-zero", "info", CLEAN.replace("\n0,50", "\n-0.5,50"), {}),
    ("curve-liquid-assumed", "assumed", beside("Power [kW]", "5 9 12"), {}),
    ("column-as-name", "info", VOLTS, {"pump": "24"}),
    ("column-as-name", "info", beside("Speed", "full full full"), {}),
    ("per-stage-assumed", "assumed", STAGED, {}),
    ("unit-deduced", "info", beside("Efficiency", "0 70 65"), {}),
    ("encoding-assumed", "assumed", f"Pump,Zo\xeb\n{CLEAN}".encode("cp1252"), {}),
])  # fmt: skip
def test_a_table(code, level, text, options):
    assert (code, level) in {(notice.code, notice.level) for notice in one(text, **options).notices}


@pytest.mark.parametrize(("code", "text"), [("epanet-curve", NETWORK), ("swmm-curve", SWMM)])
def test_a_network(code, text, tmp_path):
    (path := tmp_path / "net.inp").write_text(text, "utf-8")
    assert code in {notice.code for notice in pw.curve(path).notices}


@pytest.mark.parametrize("code", ["epanet-system", "epanet-efficiency"])
def test_a_curve_saved_as_a_network(code, tmp_path):
    saved = pw.write_curve(pw.curve(one(CLEAN).curve), tmp_path / "pump.inp")
    assert code in {notice.code for notice in saved}


def test_a_case_with_two_crossings_saved_as_a_network(tmp_path):
    result = pw.operate(case(drooping(), static=41, k=0.0005), save=tmp_path / "case.inp")
    assert "epanet-one-point" in {notice.code for notice in result.notices}


def test_a_jet_pump_saved_as_a_network(tmp_path, examples):
    jet = pw.design(examples / "jet.toml")
    result = pw.operate(case(jet, static=jet.duty.head / 2), save=tmp_path / "case.inp")
    assert "epanet-driving-flow" in {notice.code for notice in result.notices}
