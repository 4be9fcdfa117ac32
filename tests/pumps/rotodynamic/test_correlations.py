"""Check values worked by hand from Gülich's formulas, for 100 m3/h, 32 m and 2900 rpm."""

import pytest

import pumpwright as pw
from pumpwright.core.calculation import Calculation
from pumpwright.hydraulics.duty import Service
from pumpwright.mechanics.shaft import least_shaft
from pumpwright.pumps.rotodynamic import correlations as rotodynamic

FLOW, NQ = 100 / 3600, 35.92


@pytest.mark.parametrize(
    ("layout", "overall"),
    [("single-stage", 0.8143), ("multistage", 0.7798), ("double-entry", 0.8223)],
)
def test_attainable_efficiency(layout, overall):
    assert rotodynamic.attainable_efficiency(FLOW, NQ, layout) == pytest.approx(overall, abs=1e-4)


def test_hydraulic_efficiency():
    assert rotodynamic.hydraulic_efficiency(FLOW, NQ) == pytest.approx(0.9065, abs=1e-4)
    assert rotodynamic.hydraulic_efficiency(FLOW, NQ, "multistage") == pytest.approx(0.89, abs=1e-4)


def test_axial_efficiencies():
    assert rotodynamic.attainable_efficiency(0.5, 150, "axial") == pytest.approx(0.880, abs=1e-3)
    assert rotodynamic.hydraulic_efficiency(0.5, 150, "axial") == pytest.approx(0.924, abs=1e-3)


def test_shaft_and_losses():
    assert least_shaft(10.69e3, 2900, 25e6) == pytest.approx(0.01928, rel=1e-3)
    assert rotodynamic.volumetric_efficiency(NQ) == pytest.approx(0.974, abs=1e-3)
    assert rotodynamic.mechanical_loss_share(FLOW, 2900) == pytest.approx(0.0155, rel=5e-3)
    assert rotodynamic.disc_friction(0.1722, 2900, 998.2, 1e-6) == pytest.approx(147, rel=5e-3)


def test_npsh():
    meridional, blade_speed = 6.524, 11.751  # in an eye of 77.39 mm around a hub of 20 mm
    coefficient = rotodynamic.blade_cavitation_coefficient(meridional, blade_speed)
    assert coefficient == pytest.approx(0.2145, rel=1e-3)
    assert rotodynamic.npsh_required(meridional, blade_speed) == pytest.approx(4.36, rel=2e-3)
    assert rotodynamic.npsh_from_suction_speed(FLOW, 2900) == pytest.approx(3.24, rel=2e-3)
    assert rotodynamic.npsh_off_design(1.0) == 1


@pytest.mark.parametrize(
    ("service", "speed"),
    [
        (Service(), 1450),
        (Service(mains_frequency=60), 1750),
        (Service(npsh_available=1.6), 960),
        (Service(npsh_available=0.1), 725),
    ],
)
def test_the_fastest_suited_speed_that_leaves_the_npsh_margin(service, speed):
    def suits(n):
        return 700 < n < 2000

    assert rotodynamic.standard_speed(service, Calculation(), suits, lambda n: n / 1000) == speed


@pytest.mark.parametrize("family", ["centrifugal", "mixed-flow", "axial", "free-flow"])
def test_a_shaft_too_thin_for_the_power_is_noticed(family, examples):
    def stressed(result):
        return any("torsional stress" in notice.message for notice in result.notices)

    sound = pw.design(examples / f"{family}.toml")
    half = sound.geometry.shaft_diameter / 2
    assert not stressed(sound)
    assert stressed(pw.design(examples / f"{family}.toml", shaft_diameter=half))


def test_a_design_says_that_its_shaft_is_checked_in_torsion_only():
    result = pw.design(flow=FLOW, head=300, family="centrifugal")
    assert "shaft-torsion-only" in {notice.code for notice in result.notices}
