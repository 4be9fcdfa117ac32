import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpwright import InputError
from pumpwright.core import units
from pumpwright.core.calculation import Calculation, Range
from pumpwright.core.display import Display
from pumpwright.core.errors import Missing
from pumpwright.core.message import (
    by_reader,
    capitalised,
    joined,
    keyword,
    phrase,
    placed,
    render,
    say,
)

US = Display(us=True)
NEEDS = phrase("{} needs {:height} at {:flow}.", "Booster 40 m", 3.048, 100 * units.GALLON / 60)


@pytest.mark.parametrize(
    ("display", "shown"),
    [
        (Display(), "Booster 40 m needs 3.048 m at 22.7 m³/h."),
        (Display(flow_unit="L/s"), "Booster 40 m needs 3.048 m at 6.31 L/s."),
        (US, "Booster 40 m needs 10 ft at 100 gpm."),
    ],
)
def test_quantities_are_converted_and_a_name_is_not(display, shown):
    assert render(NEEDS, display) == shown


@given(st.text() | st.sampled_from(["{}", "{:flow}", "{key:speed}", "{0.__class__}", "36 m"]))
def test_a_users_text_stays_as_it_is(name):
    assert render(phrase("<{}>", name), US) == f"<{name}>"
    assert render(name + phrase("{:head}", 0.3048) + name, US) == f"{name}1 ft{name}"


def test_parts_outlive_joining_and_pickling():
    both = capitalised(joined(" and ", [phrase("at {:head}", 3.048), say(0.0254, units.DIMENSION)]))
    assert render(pickle.loads(pickle.dumps(both)), US) == "At 10 ft and 1 in"


def test_to_a_caller_it_is_a_string():
    assert isinstance(NEEDS, str)
    assert NEEDS.endswith("22.7 m³/h.")


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        (phrase("{key:speed}"), "speed"),
        (phrase("{key:system.suction_level}"), "suction_level under [system]"),
        (phrase("{table:system.suction[]}"), "[[system.suction]]"),
        (keyword("speed", say(1450.0, units.SPEED)), 'speed="1450 rpm"'),
        (keyword("self_priming", True), "self_priming=True"),
        (keyword("select.trim", True), "trim = true under [select]"),
        (keyword("columns", {"flow": "2"}), 'columns={"flow": "2"}'),
        (placed(phrase("{key:pump}, {key:flow}"), "model", ["pump"]), "pump under [model], flow"),
        (
            placed(keyword("curve_liquid.density", 850), "pumps[]", ["curve_liquid"]),
            "curve_liquid.density = 850 under [[pumps]]",
        ),
        (by_reader(terminal="Run it.", python="Call it."), "Call it."),
    ],
)
def test_python_is_told_of_keywords(message, shown):
    assert render(message) == shown


def test_a_range_is_left_in_the_readers_units():
    calc = Calculation()
    calc.check(Range("Bore", 0.0254, 0.254, "ours", units.DIMENSION), 0.508, "Split it.")
    shown = "Bore is 20 in, outside its range of 1 in to 10 in (ours). Split it."
    assert render(calc.notices[0].text, US) == shown


def test_a_value_just_outside_its_range_does_not_read_as_the_limit():
    calc = Calculation()
    calc.check(Range("Speed", 0.7, 1.2, "ours", units.FRACTION), 1.2031234)
    assert calc.notices[0].message.startswith(
        "Speed is 120.3 %, outside its range of 70 % to 120 %"
    )


def test_nor_does_a_share_that_is_a_hundredth_off():
    calc = Calculation()
    calc.check(Range("Gas", 0, 0.4, "ours", units.FRACTION), 0.404612)
    assert calc.notices[0].message.startswith("Gas is 40.5 %, outside its range of up to 40 %")


def test_an_error_keeps_its_code_and_parts_wherever_it_goes():
    error = Missing("head", "it is missing", phrase("Give {:flow}.", 0.002)).inside("case.toml")
    error = pickle.loads(pickle.dumps(error.shown(Display(flow_unit="L/s"))))
    assert (error.code, str(error)) == ("missing", "case.toml, head: it is missing. Give 2 L/s.")
    assert error.shown(Display()).cure == "Give 2 L/s."
    assert error.shown(US).cure == "Give 31.7 gpm."


def test_a_program_may_still_make_an_error_of_plain_text():
    error = InputError("here", "it has {braces}.", "Mend it.")
    assert (error.code, error.args) == ("invalid", ("here", "it has {braces}", "Mend it."))
