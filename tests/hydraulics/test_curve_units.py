import numpy as np
import pint
import pytest

import pumpwright as pw
from pumpwright import InputError, PumpCurve

UNITS = pint.UnitRegistry()
Q = UNITS.Quantity
FLOWS = np.array([0.0, 70, 140, 210])
HEADS = 56 - 12 * (FLOWS / 140) ** 2
WEIGHT = pw.water().density * 9.80665
CURVE = PumpCurve(
    flow=FLOWS / 3600, head=HEADS, efficiency=[0, 0.6, 0.8, 0.6], npsh_required=[2, 2, 3, 5]
)
AT_A_FLOW = {
    "head_at": CURVE.head_at,
    "efficiency_at": CURVE.efficiency_at,
    "power_at": CURVE.power_at,
    "value_at": lambda flow: CURVE.value_at("npsh_required", flow),
    "covers": CURVE.covers,
    "point": lambda flow: CURVE.point(flow).head,
}


@pytest.mark.parametrize("unit", ["m^3/h", "L/s", "gallon/min"])
def test_every_method_converts_a_flow(unit):
    found = [method(Q(70, "m^3/h").to(unit)) for method in AT_A_FLOW.values()]
    assert found == pytest.approx([53, 0.6, WEIGHT * 70 / 3600 * 53 / 0.6, 2, True, 53])


def test_arrays_and_lists_keep_their_shape():
    assert CURVE.head_at(Q(FLOWS.reshape(2, 2), "m^3/h")) == pytest.approx(HEADS.reshape(2, 2))
    assert CURVE.head_at([Q(70, "m^3/h"), 140 / 3600, "210 m3/h"]) == pytest.approx(HEADS[1:])
    assert CURVE.head_at(Q([70 * pw.water().density], "kg/h")) == pytest.approx([53])


def test_a_head_may_be_a_length_or_a_pressure_and_a_ratio_a_percentage():
    for head in (Q(53, "m").to("ft"), Q(53 * WEIGHT, "Pa").to("psi")):
        assert CURVE.flow_at(head) * 3600 == pytest.approx(70)
    assert CURVE.scaled(Q(50, "percent"), Q(200, "percent")).head == pytest.approx(HEADS)


@pytest.mark.parametrize("wrong", [Q(70, "m"), Q([1, 2], "kW"), Q(70, ""), [Q(1, "s")]])
def test_a_wrong_dimension_is_refused(wrong):
    for method in AT_A_FLOW.values():
        with pytest.raises(InputError, match="flow"):
            method(wrong)


def test_other_wrong_arguments_are_refused():
    for call in (
        lambda: CURVE.flow_at(Q(70, "m^3/h")),
        lambda: CURVE.scaled(Q(1450, "rpm")),
        lambda: CURVE.point(Q([70, 80], "m^3/h")),
        lambda: CURVE.value_at("name", 0.01),
        lambda: PumpCurve(flow=Q(FLOWS, "m"), head=HEADS),
        lambda: PumpCurve(flow=FLOWS, head=HEADS, speed_rpm=Q(50, "Hz")),
    ):
        with pytest.raises(InputError):
            call()


def test_the_constructor_converts_columns_and_facts():
    curve = PumpCurve(
        flow=Q(FLOWS, "m^3/h"), head=Q(HEADS / 0.3048, "ft"), shaft_power=Q([9, 17, 21, 28], "kW"),
        efficiency=Q([0, 60, 80, 60], "percent"), npsh_required=[Q(200, "cm")] * 4,
        electrical_power=Q(np.full(4, 40), "hp"), speed_rpm=Q(50, "revolution/s"),
        impeller_diameter=Q(8, "inch"), blade_angle_deg=Q(np.pi / 6, "rad"),
        min_flow=Q(10, "L/s"), max_flow=Q(3, "m^3/min"), motor_power=Q(30, "kW"), stages=Q(2, ""),
    )  # fmt: skip
    at = curve.point(70 / 3600)
    assert (at.head, at.shaft_power, at.efficiency) == pytest.approx((53, 17e3, 0.6))
    assert (at.npsh_required, curve.electrical_power[0]) == pytest.approx((2, 29_828), rel=1e-5)
    facts = (curve.speed_rpm, curve.impeller_diameter, curve.blade_angle_deg, curve.motor_power)
    assert facts == pytest.approx((3000, 0.2032, 30, 30e3))
    assert (*curve.permitted_range, curve.stages) == pytest.approx((0.01, 0.05, 2))


def test_typed_points_may_be_pint_arrays():
    result = pw.curve({"flow": Q(FLOWS, "m^3/h"), "head": Q(HEADS, "m")}, flow=Q(70, "m^3/h"))
    assert result.duty_point.head == pytest.approx(53)
