import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpwright import InputError, water
from pumpwright.core.calculation import Calculation
from pumpwright.hydraulics.liquid import liquid_table, read_liquid
from pumpwright.hydraulics.liquid.names import mix_named


def liquid(name, celsius=20, **typed):
    calc = Calculation()
    table = {"name": name, "temperature": f"{celsius} degC", **typed}
    return read_liquid(table, "liquid", calc), {one.code: one.message for one in calc.notices}


def test_a_glycol_by_name():
    glycol, notices = liquid("ethylene glycol 35 %", -5)
    assert glycol.density == pytest.approx(1054.4, abs=0.1)  # CoolProp's INCOMP::MEG-35%
    assert glycol.viscosity == pytest.approx(6.14e-3, rel=1e-3)
    assert "by mass" in notices["share-assumed"]
    assert "share-assumed" not in liquid("ethylene glycol 35 wt%", -5)[1]
    again = read_liquid(liquid_table(glycol), "liquid", Calculation())
    assert (again.name, again.viscosity) == (glycol.name, pytest.approx(glycol.viscosity))


@pytest.mark.parametrize(
    "name",
    [
        "35% Ethylene Glycol", "MEG-35%", "MEG35", "monoethylene glycol (35 percent)",
        "water/ethylene glycol 65/35", "35:65 ethylene glycol:water", "glycol, ethylene, 35 %",
        "water + 35% ethylene glycol", "water 65%, ethylene glycol 35%", "glikol etylenowy 35%",
        "ethylene glycol with 65% water", "ethylene glycol 35% in water", "éthylène glycol 35,0 %",
        "Ethylenglykol-Wasser-Gemisch 35 %", "ethane-1,2-diol 35 %", "35 % aqueous ethylene glycol",
    ],
)  # fmt: skip
def test_spellings_and_word_orders(name):
    assert mix_named(name) == ("ethylene glycol", pytest.approx(0.35), None)


@given(
    st.sampled_from([("PG", "propylene glycol"), ("CaCl2", "calcium chloride")]),
    st.sampled_from([("% w/w", "mass"), ("Gew.-%", "mass"), ("vol%", "volume"), ("%", None)]),
    st.integers(1, 60),
    st.sampled_from(["{0} {1} {2}", "{1}{2} {0}", "water with {1} {2} {0}", "{0} brine, {1}{2}"]),
)
def test_any_order_gives_the_same_mix(solute, basis, share, order):
    name = order.format(solute[0], share, basis[0])
    assert mix_named(name) == (solute[1], share / 100, basis[1])


@pytest.mark.parametrize(
    ("name", "density"),
    [
        ("ethylene glycol 35 % by volume", 1052.6),  # CoolProp's INCOMP::AEG-35%
        ("1,2-propanediol 50 %", 1039.1),  # INCOMP::MPG-50%
        ("NaCl 20 %", 1147.8),  # these three: handbook values, from memory
        ("ethanol 40 % vol", 948.0),
        ("seawater", 1024.8),
    ],
)
def test_densities_at_20_degrees(name, density):
    assert liquid(name)[0].density == pytest.approx(density, abs=0.5)


@pytest.mark.parametrize(
    ("name", "celsius", "of_water", "tolerance"),
    [
        ("ethylene glycol 50 %", 100, 0.78, 0.02),  # it boils at 107 degC, where water has 130 kPa
        ("NaCl 20 %", 25, 0.84, 0.02),  # its water activity, from memory
        ("CaCl2 30 %", 25, 0.65, 0.03),
        ("seawater", 25, 0.982, 0.003),
    ],
)
def test_vapour_pressure(name, celsius, of_water, tolerance):
    ratio = liquid(name, celsius)[0].vapour_pressure / water(celsius + 273.15).vapour_pressure
    assert ratio == pytest.approx(of_water, abs=tolerance)


def test_vapour_pressure_below_zero_and_of_an_alcohol():
    x = (65 / 18.015) / (65 / 18.015 + 35 / 62.07)
    assert liquid("MEG 35%", -5)[0].vapour_pressure == pytest.approx(x * 421.8, rel=3e-3)
    assert water().vapour_pressure < liquid("ethanol 40 %")[0].vapour_pressure < 5876  # the pure


@pytest.mark.parametrize(
    ("name", "celsius", "cause"),
    [
        ("ethanol", -130, "frozen.* -114 °C"),
        ("benzene", 0, "frozen.* 5.5"),
        ("ethylene glycol 10 %", -20, "frozen"),
        ("INCOMP::MEG-30%", -30, "frozen"),
        ("INCOMP::MCA2-10%", -15, "frozen"),
        ("ethylene glycol 30 %", 120, "covers"),
        ("ethylene glycol 80 %", 20, "end at 60 %"),
        ("Water[0.5]&Ethanol[0.5]", 20, "unreliable"),
        ("glycol 30 %", 20, "ethylene glycol or propylene glycol"),
        ("ethylene glycol", 20, "share"),
        ("60/40 ethylene glycol", 20, "not clear"),
        ("ethylene glycol -20", 20, "not clear"),
        ("NaCl 20 vol%", 20, "by mass"),
        ("diethylene glycol 30 %", 20, "no liquid"),
    ],
)
def test_what_cannot_be_known_is_refused(name, celsius, cause):
    with pytest.raises(InputError, match=cause):
        liquid(name, celsius)


def test_a_mixtures_viscosity_comes_from_a_table_or_with_a_warning():
    # 0.2 by moles is 39 % by mass, near the peak of three times water's viscosity.
    assert liquid("Water[0.8]&Ethanol[0.2]")[0].viscosity == pytest.approx(2.85e-3, rel=0.03)
    assert "viscosity-unreliable" in liquid("Propane[0.5]&Butane[0.5]")[1]
    assert "viscosity-unreliable" in liquid("n-Pentane", -120)[1]
    assert liquid("ethanol", -100)[1] == liquid("H2O", 0)[1] == {}
