"""A key is named as unused if, and only if, the answer is the same without it."""

import numpy as np
import pytest

import pumpwright as pw
from tests.system.plants import BASE_HEADS, FLOWS, SHAPES, base, case, curve, displacement, pipe

BARE, NPSH = curve(FLOWS, BASE_HEADS), base(npsh_required=np.full(16, 3.0))
OIL = {"liquid": {"density": 900, "viscosity": 2e-3}}
SLOWED = {"curve": base(), "speed_ratio": 0.9}
LOOP = {"closed_loop": True, "static_head": None}
CASES = {
    "plain": case(),
    "no power": case({"curve": BARE, "speed_ratio": 0.9}),
    "two slowed": case(SLOWED | {"count": 2}),
    "npsh": case(NPSH, suction_level=2),
    "oil": case(NPSH, tables=OIL),
    "vessel": case(k=None, constant=1e8, discharge_pressure="1.2 bara"),
    "gauge": case(discharge_pressure="0.2 barg"),
    "displacement": case({"curve": displacement(), "speed_ratio": 0.9}),
}
KEYS = {
    "system": {"arrangement": "series", "altitude": 900, "npsh_margin": 2, "suction_level": -1},
    "energy": {
        "hours": 4e6, "price": 0.2, "pump_efficiency": 0.6, "motor_efficiency": 0.8,
        "drive_efficiency": 0.9, "sarbu_borza": True,
    },
}  # fmt: skip


def answer(result):
    return {k: v for k, v in result.to_dict().items() if k not in ("notices", "steps")}


def unused(result):
    return " ".join(one.message for one in result.notices if one.code == "input-unused")


def numbers(value):
    if isinstance(value, dict | list):
        items = value.values() if isinstance(value, dict) else value
        return [number for item in items for number in numbers(item)]
    return [value] if isinstance(value, float) else []


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("job", [pw.operate, pw.operate_many])
def test_each_key_acts_or_is_named(job, name):
    data = CASES[name]
    before = job(data)
    assert job is pw.operate_many or not unused(before)
    for table, keys in KEYS.items():
        for key, value in keys.items():
            after = job(data | {table: data.get(table, {}) | {key: value}})
            is_same = numbers(answer(after)) == pytest.approx(numbers(answer(before)), rel=1e-9)
            assert is_same == (key in unused(after)), key


@pytest.mark.parametrize(
    ("data", "key"),
    [
        (case({"curve": BARE, "motor_power": 1e4}), "motor_power of pumps[1]"),
        (case(k=0.003, static=0, suction_pressure="2 barg", **LOOP), "suction_pressure under"),
        (case(suction=[pipe(0, roughness=1e-3)]), "roughness of system.suction[1]"),
        (case(suction=[pipe(0, material="copper")]), "material of system.suction[1]"),
        (case(suction=[pipe(9, material="copper", roughness=0)]), "material of system.suction[1]"),
        (case(SHAPES["fluid-driven"], tables={"energy": {"motor_efficiency": 0.9}}), "motor_eff"),
    ],
)
def test_keys_of_pumps_and_pipes(data, key):
    assert key in unused(pw.operate(data))
