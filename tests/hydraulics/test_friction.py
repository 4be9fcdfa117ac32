from typing import get_args

import numpy as np
import pytest
from fluids import friction as peer

from pumpwright.hydraulics.friction import Law, darcy_factor, disc_friction

REYNOLDS = np.geomspace(4e3, 1e8, 12)


@pytest.mark.parametrize("roughness", [0, 1e-5, 1e-3, 0.05])
@pytest.mark.parametrize(
    ("law", "theirs", "within"),
    [
        ("colebrook", peer.Colebrook, 1e-9),
        ("swamee-jain", peer.Swamee_Jain_1976, 1e-5),  # fluids writes 5.74 as 6.97^0.9
        ("blasius", lambda re, _: peer.Blasius(re), 1e-12),
        ("blasius-rounded", lambda re, _: peer.Blasius(re) * 0.316 / 0.3164, 1e-12),
        ("blasius-levelled", lambda re, _: peer.Blasius(min(re, 1e6)), 1e-12),
    ],
)
def test_turbulent_flow_agrees_with_fluids(law, theirs, within, roughness):
    expected = [theirs(float(one), roughness) for one in REYNOLDS]
    assert darcy_factor(REYNOLDS, roughness, law) == pytest.approx(expected, rel=within)


@pytest.mark.parametrize("law", get_args(Law))
def test_every_law_leaves_the_laminar_line_without_a_jump(law):
    assert darcy_factor(640.0, 1e-3, law) == pytest.approx(0.1)
    factors = darcy_factor(np.arange(1000.0, 5000.0), 1e-3, law)
    assert abs(np.diff(np.log(factors))).max() < 2e-3


def test_a_slow_disc_shears_its_gap_as_in_couette_flow():
    """P = pi mu omega^2 (r^4 - r_i^4)/(2 s), here for the whole face and for its outer half."""
    expected = np.pi * 1000 * 0.1**2 * (0.1**4 - np.array([0, 0.05]) ** 4) / (2 * 0.001)
    power = disc_friction(0.1, 0.1, 1000.0, 1.0, 0.01, seal_width=np.array([0.1, 0.05]))
    assert power == pytest.approx(expected, rel=1e-4)


def test_a_fast_disc_agrees_with_daily_and_nece():
    """Their regime IV (1960): C_m = 0.102 (s/r)^0.1/Re^0.2 for both faces."""
    omega = np.array([100.0, 300.0, 1000.0])
    expected = 0.102 * 0.1**0.1 / (omega * 0.1**2 / 1e-6) ** 0.2 / 4 * 1000 * omega**3 * 0.1**5
    assert disc_friction(0.1, omega, 1000.0, 1e-6, 0.1) == pytest.approx(expected, rel=0.06)


def test_an_eye_takes_its_fifth_power_from_the_face():
    whole, ring = disc_friction(0.1, 300.0, 1000.0, 1e-6, inner_radius=np.array([0.0, 0.05]))
    assert ring / whole == pytest.approx(31 / 32)
