import sys

import pytest

from pumpwright import InputError, design, water
from pumpwright.core.calculation import Calculation
from pumpwright.hydraulics.liquid import read_liquid


def liquid(**table):
    calc = Calculation()
    return read_liquid(table, "liquid", calc), [notice.code for notice in calc.notices]


@pytest.mark.parametrize("celsius", [1, 20, 80, 99.9, 100, 150, 300])
def test_water_agrees_with_coolprop(celsius):
    from CoolProp.CoolProp import PropsSI

    ours = water(celsius + 273.15)
    density, viscosity, pressure = (
        PropsSI(p, "T", celsius + 273.15, "Q", 0, "Water") for p in "DVP"
    )
    assert ours.density == pytest.approx(density, rel=2e-4)
    assert ours.viscosity == pytest.approx(viscosity, rel=2e-3)
    assert ours.vapour_pressure == pytest.approx(pressure, rel=3e-4)


def test_dynamic_and_kinematic_viscosity_are_told_apart():
    dynamic, _ = liquid(density="850 kg/m3", viscosity="0.05 Pa·s")
    kinematic, notices = liquid(name="oil", density="850 kg/m3", viscosity="58.82 cSt")
    assert dynamic.kinematic_viscosity == pytest.approx(58.82e-6, rel=1e-4)
    assert kinematic.viscosity == pytest.approx(0.05, rel=1e-4)
    assert (kinematic.name, kinematic.vapour_pressure, notices) == ("oil", None, [])


def test_what_is_assumed_is_said():
    assert liquid() == (water(293.15), ["liquid-assumed"])
    assert liquid(temperature="60 degC")[1] == []
    brine, notices = liquid(density="1200 kg/m3")
    assert (brine.name, brine.vapour_pressure, notices) == ("liquid", None, ["liquid-assumed"])


def test_a_temperature_does_not_silently_relabel_typed_properties(cli, examples):
    oil = {"name": "oil", "density": "880 kg/m3", "viscosity": "68 cSt"}
    assert liquid(**oil, temperature="90 degC")[1] == ["liquid-as-given"]
    run = cli("design", examples / "gear.toml", "--temperature", "90 degC")
    assert run.code == 2
    assert "viscosity" in run.err


def test_coolprop_names():
    ethanol, _ = liquid(name="ethanol", temperature="20 degC")
    assert ethanol.density == pytest.approx(789.3, rel=1e-3)  # CRC Handbook
    assert ethanol.vapour_pressure == pytest.approx(5870, rel=0.01)


@pytest.mark.parametrize(
    "table",
    [{"temperature": "-5 degC"}, {"name": "nitrogen"}, {"name": "mud"}, {"name": "REFPROP::Water"}],
)
def test_what_is_no_liquid_is_refused(table):
    with pytest.raises(InputError, match="density and viscosity"):
        liquid(**table)


def test_without_coolprop_the_message_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "CoolProp.CoolProp", None)
    with pytest.raises(InputError, match=r"pip install .*liquids"):
        liquid(name="ethanol")


def test_water_given_as_an_object_follows_another_temperature():
    hot = design(flow=0.01, head=30, liquid=water(), temperature="80 degC").liquid
    assert hot.vapour_pressure == pytest.approx(47_414, rel=1e-3)  # steam tables
    assert hot == water("80 degC")


def test_an_oil_typed_over_water_is_not_called_water():
    calc = Calculation()
    table = {"name": "water", "temperature": "15 degC", "density": "880 kg/m3"}
    oil = read_liquid({**table, "viscosity": "30 cSt"}, "liquid", calc)
    assert oil.name == "liquid"
    assert calc.notices[0].message.endswith("Still taken from it: vapour pressure.")
    measured, notices = liquid(**{**table, "density": "997 kg/m3"})
    assert (measured.name, notices) == ("water", [])


def test_a_temperature_given_twice_is_refused(cli, examples):
    twice = ("--temperature", "20 degC", "--set", "temperature=80 degC")
    run = cli("design", examples / "65-svd.toml", *twice)
    assert run.code == 2
    assert "by its flag and as NAME=VALUE" in run.err


@pytest.mark.parametrize(
    ("where", "key"), [("liquid", "by density and"), ("curve_liquid", "by curve_liquid.density")]
)
def test_a_refusal_asks_for_the_properties_of_the_liquid_that_is_meant(where, key):
    with pytest.raises(InputError, match=key):
        read_liquid({"temperature": "600 degC"}, where, Calculation())
