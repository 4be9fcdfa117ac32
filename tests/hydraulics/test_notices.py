"""What `curve` says of a curve, and of what is done to it."""

import numpy as np
import pytest

import pumpwright as pw

FLOW, HEAD = np.array([0.0, 0.01, 0.02, 0.03]), np.array([40.0, 38.0, 32.0, 22.0])
POWER = np.array([5e3, 7e3, 9e3, 10e3])
OIL = {"density": "900 kg/m3", "viscosity": "100 cSt"}
NPSH = {"npsh_required": [2.0, 2.0, 3.0, 5.0]}
ISO = {"trim": 0.96, "trim_rule": "iso-9906"}


def codes(fields, options):
    plain = {"flow": FLOW, "head": HEAD, "shaft_power": POWER, "speed_rpm": 2900.0}
    curve = pw.PumpCurve(**plain | fields)
    return {notice.code for notice in pw.curve(curve, **options).notices}


@pytest.mark.parametrize(
    ("code", "fields", "options"),
    [
        ("head-rises", {"head": [20.0, 21.0, 22.0, 23.0]}, {}),
        ("powers-disagree", {"electrical_power": 0.9 * POWER}, {}),
        ("no-efficiency", {"shaft_power": []}, {}),
        ("not-smoothed", {}, {"smooth": True}),
        ("stages-assumed", {}, {"to_stages": 2}),
        ("liquid-not-converted", {"principle": "fluid-driven"}, OIL),
        ("npsh-viscous", NPSH, OIL),
        ("npsh-not-corrected", NPSH | {"speed_rpm": None}, OIL),
        ("trim-assumed", {}, ISO),
        ("trim-unconfirmed", {}, ISO),
        ("trim-efficiency", {}, {"trim": 0.9}),
    ],
)
def test_a_notice_has_its_cause(code, fields, options):
    assert code in codes(fields, options) - codes({}, {})


def test_the_vapour_pressure_of_a_solution_is_an_estimate():
    pytest.importorskip("CoolProp")
    glycol = {"liquid": "ethylene glycol 30 % by mass"}
    assert "vapour-pressure-estimated" in codes({}, glycol)
    assert "vapour-pressure-estimated" not in codes({}, glycol | {"vapour_pressure": "2 kPa"})
