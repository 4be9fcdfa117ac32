"""What the families share, and the formulas of all three on arrays."""

import math

import numpy as np
import pytest

from pumpwright.hydraulics.liquid import water
from pumpwright.pumps.fluid_driven import formulas
from pumpwright.pumps.fluid_driven.airlift.formulas import Riser, isothermal_power, rise_speed
from pumpwright.pumps.fluid_driven.injector import steam
from pumpwright.pumps.fluid_driven.injector.formulas import Cones
from pumpwright.pumps.fluid_driven.jet.formulas import Mixer, cavitating_speed
from tests.arrays import assert_elementwise

WATER = water()
CONES = Cones(steam.expand(1e6, 5e4), 0.1, steam.water_at(288.0), 1e5, 5e4, 2e-4, 3e-5, 0.26)


def test_a_right_angled_cone_is_half_as_long_as_it_widens():
    assert formulas.cone_length(0.2, 90) == pytest.approx(0.1)
    assert formulas.cone_angle(0.2, 0.1) == pytest.approx(90)
    assert (formulas.area_of(2.0), formulas.bore_of(math.pi)) == pytest.approx((math.pi, 2))


@pytest.mark.parametrize(("head", "usable"), [(10.0, 8.1), (2.0, 2 - 0.606), (0.6, 0.15)])
def test_a_suction_keeps_a_tenth_of_its_flow_and_its_margin_while_it_can(head, usable):
    assert formulas.usable_head(head) == pytest.approx(usable)


def mixer(x):
    return Mixer(0.2 * x, 0.05, 0.1, 0.2, False)


def riser(x):
    return Riser(0.03 * x, 5 * x, WATER)


FORMULAS = {
    "area_of": formulas.area_of,
    "bore_of": formulas.bore_of,
    "cone_length": lambda x: formulas.cone_length(x, 6),
    "cone_angle": lambda x: formulas.cone_angle(x, 3 / x),
    "usable_head": formulas.usable_head,
    "jet head": lambda x: mixer(x).head(20 * x, x),
    "jet_for": lambda x: mixer(x).jet_for(5 * x, x),
    "jet_at": lambda x: mixer(x).jet_at(30 * x, x),
    "driving_head": lambda x: mixer(x).driving_head(20 * x, x),
    "ratios": lambda x: (mixer(x).flow_ratio(20.0, x), mixer(x).head_ratio(20.0, x)),
    "efficiency": lambda x: mixer(1.0).efficiency(20.0, x),
    "run_out": lambda x: mixer(x).run_out(),
    "cavitating_speed": lambda x: cavitating_speed(x, 1.35),
    "expand": lambda x: steam.expand(1e6 * x, 5e4, 0.9),
    "through_exit": lambda x: steam.through_exit(1e6, 5e4, 0.9, 400 * x),
    "choked_flux": lambda x: steam.choked_flux(1e6 * x),
    "water_at": lambda x: steam.water_at(280 + 20 * x),
    "boiling_at": lambda x: steam.boiling_at(3e4 * x),
    "water_with": lambda x: steam.water_with(4e5 * x),
    "mixture": lambda x: CONES.mixture(1e-3 * x),
    "injector head": lambda x: CONES.head(1e-3 * x),
    "hottest_feed": lambda x: CONES.hottest_feed(2e-3 * x),
    "rise_speed": lambda x: rise_speed(0.01 * x, 998.0),
    "isothermal_power": lambda x: isothermal_power(1e-3 * x, x, WATER),
    "air_speed": lambda x: riser(x).air_speed(1e-3 * x),
    "slugs": lambda x: riser(x).slugs(x / 2, x),
    "column": lambda x: riser(x).column(0.5, 2.0),
    "end_losses": lambda x: riser(1.0).end_losses(x, 2 * x),
    "lift": lambda x: riser(1.0).lift(x / 2, 2.0),
    "liquid_speed_at": lambda x: riser(x).liquid_speed_at(x, 2.0),
    "air_speed_for": lambda x: riser(x).air_speed_for(x, 0.3),
}


@pytest.mark.parametrize("name", FORMULAS)
def test_an_array_gives_what_its_floats_give(name):
    assert_elementwise(FORMULAS[name], np.array([0.5, 1.0, 2.7]))


def test_steam_keeps_the_shape_of_its_arrays():
    assert steam.expand(np.array([[5e5], [1e6]]), np.array([3e4, 5e4, 7e4])).speed.shape == (2, 3)
