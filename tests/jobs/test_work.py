import pint
import pytest

import pumpwright as pw

DUTY = {"head": "36 m", "family": "centrifugal"}


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("6,5 l/s", "L/s"),
        ("390 LPM", "L/min"),
        ("560 m^3 d-1", "m³/d"),
        ("100 US gpm", "gpm"),
        ("100 gal/min", "gpm"),
        ("0.23 ft3/s", "cfs"),
        ("0.15 MGD", "mgd"),
        ("0.56 mld", "ML/d"),
        ("85 UKgpm", "igpm"),
        ("2.3e1 cmh", "m³/h"),
        (pint.Quantity(560, "m**3/day"), "m³/d"),
        ("23 t/h", "m³/h"),
        (0.0065, "m³/h"),
        (0.0002, "L/min"),
    ],
)
def test_flows_come_in_the_unit_typed(typed, shown):
    assert pw.design(flow=typed, **DUTY).flow_unit == shown


def test_an_argument_comes_before_the_case_and_a_name_is_no_flow():
    case = {"title": "50 gpm", "duty": {"flow": "6.5 L/s"}}
    assert pw.design(case, **DUTY).flow_unit == "L/s"
    assert pw.design(case, flow="390 L/min", **DUTY).flow_unit == "L/min"
    assert pw.design(case, **DUTY).title == "50 gpm"


def test_an_error_has_its_flows_in_the_unit_typed():
    with pytest.raises(pw.InputError, match="at most 1000000 L/s"):
        pw.design(flow="2e6 L/s", **DUTY)
