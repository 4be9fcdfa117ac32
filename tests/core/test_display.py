import pickle
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpwright.core import units
from pumpwright.core.display import Display
from pumpwright.core.quantities import Context, read_quantity


@pytest.mark.parametrize(
    ("value", "kind", "shown"),
    [
        (7158.3217, units.POWER, "7.16 kW"),
        (0.324617, units.FRACTION, "32.5 %"),
        (123_456.789 * 3.6e6, units.ENERGY, "123000 kWh"),
        (0.2143217, units.DIMENSION, "214.3 mm"),
        (0.0157617, units.DIMENSION, "15.8 mm"),
        (0.0001532173, units.DIMENSION, "0.153 mm"),
        (2974.6218, units.SPEED, "2975 rpm"),
        (1083.4217, units.SECONDS, "1083 s"),
        (998.2061, units.DENSITY, "998 kg/m³"),
        (1051.3061, units.DENSITY, "1051 kg/m³"),
        (1234.5 / 3600, units.FLOW, "1234.5 m³/h"),
        (43.272, units.HEAD, "43.3 m"),
        (36.25, units.HEAD, "36.25 m"),
        (1_048_576, units.NUMBER, "1048576"),
        (None, units.HEAD, "–"),
    ],
)
def test_a_result_has_the_digits_that_mean_something_and_a_typed_value_all(value, kind, shown):
    assert Display().text(value, kind) == shown


@pytest.mark.parametrize(
    ("unit", "shown"), [("J/kg", 352.0587), ("bar", 2.992499), ("psi", 43.40253), ("ft", 117.78215)]
)
def test_a_head_as_energy_or_pressure(unit, shown):
    display = Display(head_unit=unit, density=850)
    assert display.convert(35.9, units.HEAD) == pytest.approx(shown)
    assert display.text(3.0, units.HEIGHT) == "3 m"


def test_without_a_density_a_head_is_no_pressure():
    assert Display(head_unit="bar").text(36.0, units.HEAD) == "36 m"


@pytest.mark.parametrize(
    ("us", "typed", "shown"), [(False, "gpm", "gpm"), (True, "L/s", "gpm"), (True, "cfs", "cfs")]
)
def test_us_units_keep_a_typed_flow_unit_only_if_it_is_one(us, typed, shown):
    assert Display(us=us, flow_unit=typed).unit(units.FLOW) == shown


@pytest.mark.parametrize("us", [False, True])
@pytest.mark.parametrize("kind", units.KINDS.values(), ids=units.KINDS)
@given(value=st.floats(1, 1e6))
def test_what_is_shown_can_be_typed(kind, us, value):
    display = Display(us=us)
    read = read_quantity(display.text(value, kind, 13), kind, "", Context())
    assert read == pytest.approx(value, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("kind", units.KINDS.values(), ids=units.KINDS)
def test_an_example_is_about_the_same_in_us_units(kind):
    metric, us = (read_quantity(Display(us).example(kind), kind, "", Context()) for us in (0, 1))
    assert us == pytest.approx(metric, rel=0.05)


def test_a_views_own_kind_can_be_pickled():
    assert pickle.loads(pickle.dumps(replace(units.TIME, metric="d"))).metric == "d"


def test_a_kind_is_itself_in_another_process():
    assert all(pickle.loads(pickle.dumps(kind)) is kind for kind in units.KINDS.values())
