"""Check values worked by hand from Gülich's formulas, for 100 m3/h, 32 m and 2900 rpm."""

import pytest

from pumpwright.core.numerics import angular_speed
from pumpwright.hydraulics.friction import disc_friction
from pumpwright.mechanics.shaft import least_shaft
from pumpwright.pumps.rotodynamic import correlations

FLOW, NQ = 100 / 3600, 35.92


@pytest.mark.parametrize(
    ("layout", "overall"),
    [("single-stage", 0.8143), ("multistage", 0.7798), ("double-entry", 0.8223)],
)
def test_attainable_efficiency(layout, overall):
    assert correlations.attainable_efficiency(FLOW, NQ, layout) == pytest.approx(overall, abs=1e-4)


def test_hydraulic_efficiency():
    assert correlations.hydraulic_efficiency(FLOW, NQ) == pytest.approx(0.9065, abs=1e-4)
    assert correlations.hydraulic_efficiency(FLOW, NQ, "multistage") == pytest.approx(
        0.89, abs=1e-4
    )


def test_axial_efficiencies():
    assert correlations.attainable_efficiency(0.5, 150, "axial") == pytest.approx(0.880, abs=1e-3)
    assert correlations.hydraulic_efficiency(0.5, 150, "axial") == pytest.approx(0.924, abs=1e-3)


def test_shaft_and_losses():
    assert least_shaft(10.69e3, 2900, 25e6) == pytest.approx(0.01928, rel=1e-3)
    assert correlations.volumetric_efficiency(NQ) == pytest.approx(0.974, abs=1e-3)
    assert correlations.mechanical_loss_share(FLOW, 2900) == pytest.approx(0.0155, rel=5e-3)
    assert disc_friction(0.0861, angular_speed(2900), 998.2, 1e-6) == pytest.approx(147, rel=5e-3)


def test_npsh():
    meridional, blade_speed = 6.524, 11.751  # in an eye of 77.39 mm around a hub of 20 mm
    coefficient = correlations.blade_cavitation_coefficient(meridional, blade_speed)
    assert coefficient == pytest.approx(0.2145, rel=1e-3)
    assert correlations.npsh_required(meridional, blade_speed) == pytest.approx(4.36, rel=2e-3)
    assert correlations.npsh_from_suction_speed(FLOW, 2900) == pytest.approx(3.24, rel=2e-3)
    assert correlations.npsh_off_design(1.0) == 1
