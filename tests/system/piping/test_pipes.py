import fluids
import numpy as np
import pytest
from fluids.piping import schedule_lookup
from hypothesis import given, settings
from hypothesis import strategies as st

import pumpwright as pw
from pumpwright.core.calculation import Calculation
from pumpwright.files.case import open_case
from pumpwright.hydraulics.friction import darcy_factor
from pumpwright.jobs.piping import read_system_table
from pumpwright.system.piping.bores import standard_bore
from pumpwright.system.piping.line import Line
from pumpwright.system.piping.pipes import FITTINGS, Pipe, Resistance
from pumpwright.system.piping.table import build_system
from tests.system.plants import HOUR, case, codes, message, pipe

OIL = pw.Liquid(name="oil", density=900, viscosity=0.5)


def system(liquid=None, **table):
    liquid = liquid or pw.water()
    given = read_system_table(open_case({"system": table}), liquid)
    return build_system(given, liquid, Calculation())


def test_a_rough_pipe():
    (rough,) = system(discharge=[pipe(100, 0.12, roughness="2 mm")]).parts
    factor = darcy_factor(rough.reynolds(10 / HOUR, pw.water()), rough.roughness / rough.bore)
    assert factor == pytest.approx(0.0469, abs=5e-5)
    assert rough.loss(10 / HOUR, pw.water()) == pytest.approx(0.0469 * 833.3 * 0.003076, rel=2e-3)


@given(st.floats(3.61, 8.5), st.floats(0, 0.25))
def test_friction_is_colebrooks(exponent, roughness):
    expected = fluids.friction.Clamond(10**exponent, roughness)
    assert darcy_factor(10**exponent, roughness) == pytest.approx(expected, rel=1e-9)


def test_laminar_flow_is_poiseuilles():
    loss = system(OIL, discharge=[pipe(100, 0.05)]).head_at(0.001)
    assert loss == pytest.approx(128 * 0.5 * 100 * 0.001 / (np.pi * 0.05**4 * 900 * 9.80665))


def test_losses_rise_from_zero_without_a_jump():
    losses = system(discharge=[pipe(100, 0.05)]).head_at(np.linspace(0, 3e-4, 2001))
    assert losses[0] == 0
    assert 0 < np.diff(losses).min() < np.diff(losses).max() < 2e-3 * losses[-1]


def test_hazen_williams():
    """4.52 Q^1.85/(C^1.85 d^4.87) psi per foot, with gpm and inches."""
    us = system(discharge=[{"length": "1000 ft", "bore": "6 in", "hazen_williams": 120}])
    expected = 1000 * 4.52 * (500 / 120) ** 1.85 / 6**4.87 * 0.70307
    assert us.head_at(500 * 6.309e-5) == pytest.approx(expected, rel=0.01)


def test_ranges_are_noticed():
    oil = {"liquid": {"density": 880, "viscosity": 0.02}}
    by_hazen = case(k=None, discharge=[pipe(hazen_williams=120)], tables=oil)
    assert any("Hazen" in notice.message for notice in pw.operate(by_hazen).notices)
    between = case(k=None, discharge=[pipe(4000, 0.12)], tables=oil)
    assert "transitional-flow" in codes(pw.operate(between))
    assert "roughness-assumed" in codes(
        pw.operate(case(k=None, discharge=[pipe(material="plastic")]))
    )


@pytest.mark.parametrize(
    ("size", "schedule", "bore"),
    [("6 in", 40, 154.1), ("DN 150", "80", 146.3), ("1 1/4 in", "std", 35.1), ("dn32", 40, 35.1)],
)
def test_standard_sizes(size, schedule, bore):
    (part,) = system(discharge=[{"length": 1, "size": size, "schedule": schedule}]).parts
    assert 1e3 * part.bore == pytest.approx(bore, abs=0.1)


def sized(size, **more):
    return system(discharge=[{"length": 1, "size": size, **more}]).parts[0]


@pytest.mark.parametrize(
    ("size", "more", "bore"),
    [
        ("1/2 in", {"material": "copper"}, 0.545 * 25.4),
        ("DN 25", {"material": "copper"}, 1.025 * 25.4),
        ('3/4"', {"schedule": "Type M"}, 0.811 * 25.4),
        ("2 inches", {"material": "copper", "schedule": "k", "roughness": 1e-5}, 1.959 * 25.4),
        ("22 x 1 mm", {"material": "copper"}, 20),
        ("Ø 88,9×3,2", {}, 82.5),
        ("7/8 x 0.045 in", {}, 0.785 * 25.4),
        ("2 in", {"material": "plastic"}, 2.067 * 25.4),
        ("2 in", {"material": "plastic", "schedule": "Sch. 120"}, 1.875 * 25.4),
        ("110 mm", {"schedule": "SDR 11"}, 90),
        ("4 in", {"schedule": "DR17"}, 100.85),
        ("DN 300", {"material": "cast-iron"}, 300),
        ("DN 80", {"material": "cast-iron", "hazen_williams": 100}, 80),
        ("48 in", {"material": "concrete"}, 1219.2),
        ("DN 50", {"material": "galvanised-steel"}, 52.48),
        ("DN 50", {"schedule": "S40F441SI"}, 52.48),
        ("2 in", {"schedule": "S40F441SI"}, 52.48),
        ("DN 100", {"schedule": "BS 1387 medium"}, 105.9),
    ],
)
def test_each_material_has_its_own_bore(size, more, bore):
    assert 1e3 * sized(size, **more).bore == pytest.approx(bore, abs=0.05)


@pytest.mark.parametrize("schedule", schedule_lookup)
def test_every_table_is_read_by_dn_and_by_inches(schedule):
    sizes, bores = schedule_lookup[schedule][:2]
    small = {0.125: 6, 0.25: 8, 0.375: 10, 0.5: 15, 0.75: 20, 1: 25, 1.25: 32, 1.5: 40, 2.5: 65,
             3: 80, 3.5: 90}  # fmt: skip
    by_dn = bores[-1] < 2 * sizes[-1]
    for size, bore in zip(sizes, bores, strict=True):
        inches = next((k for k, dn in small.items() if dn == size), size / 25) if by_dn else size
        for typed in (f"{inches} in", f"DN {small.get(inches, 25 * inches):g}"):
            assert standard_bore(typed, schedule, None, "", Calculation()) == bore / 1e3


def test_a_copper_loop():
    """Colebrook in 160 ft of a bore of 0.545 in."""
    tube = {"length": "160 ft", "size": "1/2 in", "material": "copper"}
    result = pw.operate({"system": {"closed_loop": True, "discharge": [tube]}}, flow="3 gpm")
    assert result.required.head == pytest.approx(7.68, abs=0.01)
    assert "type L copper" in message(result, "schedule-assumed")
    assert sized("1 in", schedule="L").roughness == 1.5e-6


@pytest.mark.parametrize(
    ("typed", "metres"),
    [
        *((f"127000 {unit}", 127_000 / 9.80665) for unit in ("1/m4", "m^-4", "m⁻⁴", "1/m⁴")),
        ("127000 J/kg/(m3/s)^2", 127_000 / 9.80665),
        ("0.001 h²/m⁵", 12_960),
        ("12960 s2 m-5", 12_960),
        ("9e6 Pa·s²/m⁶", 9e6 / 900 / 9.80665),
        ("1e-4 ft/gpm^2", 0.3048e-4 / 6.30902e-5**2),
    ],
)
def test_a_constant_in_any_units(typed, metres):
    assert system(OIL, constant=typed).head_at(1.0) == pytest.approx(metres, rel=1e-5)


PARTS = st.builds(
    Pipe, name=st.just(""), length=st.floats(0, 500), bore=st.sampled_from([0.02, 0.1, 0.3]),
    roughness=st.sampled_from([0, 1e-4]), hazen_williams=st.sampled_from([None, None, 120]),
    loss_coefficient=st.floats(0, 9), laminar_coefficient=st.floats(0, 900),
) | st.builds(Resistance, name=st.just(""), coefficient=st.floats(0, 1e4))  # fmt: skip


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(PARTS, max_size=8), st.sampled_from([pw.water(), OIL]))
def test_a_line_loses_the_sum_of_its_parts(parts, liquid):
    flow = np.append(0, np.geomspace(1e-7, 1, 4999)).reshape(2, -1)
    each = sum((part.loss(flow, liquid) for part in parts), 0 * flow)
    line = Line(parts, liquid)
    assert np.allclose(line.loss(flow), each, rtol=1e-10, atol=1e-30)
    assert line.loss(1.0) == pytest.approx(each[-1, -1])


@pytest.mark.parametrize("liquid", [pw.water(), OIL])
def test_fittings_by_the_three_k_method(liquid):
    entry = pipe(0, 0.1016, fittings={"elbow": 3, "exit": 1}, loss_coefficient=2)
    (part,) = system(liquid, discharge=[entry]).parts
    elbow = 800 / part.reynolds(0.01, liquid) + 0.091 * (1 + 4 / 4**0.3)
    heads = part.loss(0.01, liquid) * 2 * 9.80665 / part.velocity(0.01) ** 2
    assert heads == pytest.approx(3 * elbow + 1 + 2)


@pytest.mark.parametrize("name", FITTINGS)
def test_every_fitting_has_a_usual_loss(name):
    (part,) = system(discharge=[pipe(0, 0.1, fittings={name: 1})]).parts
    assert 0.03 < part.loss_coefficient < 12


def test_a_point_on_the_curve_takes_in_the_listed_parts():
    both = system(static_head=20, through={"flow": 0.03, "head": 40}, suction=[pipe()])
    assert both.head_at([0, 0.03]) == pytest.approx([20, 40])


def test_a_gauge_pressure_counts_from_the_air_at_the_altitude():
    high = system(altitude="2000 m", discharge_pressure="1 barg")
    assert high.suction_pressure == pytest.approx(79_495, abs=10)
    assert high.head_at_rest == pytest.approx(10.216, abs=1e-3)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({}, "no system"),
        ({"static_head": 20, "through": {"flow": 0.03, "head": 10}}, "through.head"),
        ({"through": {"flow": 0.03, "head": 10}, "constant": 1e6}, "Keep one"),
        ({"closed_loop": True, "static_head": 5}, "closed loop"),
        ({"discharge_pressure": "3 bar"}, "gauge or absolute"),
        ({"suction_lift": "-3 m"}, "at least"),
        ({"suction": [{"length": 5}]}, r"suction\[1\].bore"),
        ({"suction": [{"loss": 5}]}, "its flow"),
        ({"suction": [pipe(roughness=0.05)]}, "quarter"),
        ({"suction": [pipe(roughness=0, hazen_williams=99)]}, "Keep one"),
        ({"suction": [pipe(fittings={"elbows": 2})]}, "Did you mean 'elbow'"),
        ({"suction": [{"length": 5, "size": "DN 123"}]}, "no size"),
        ({"suction": [{"length": 5, "size": "150 mm"}]}, "nominal"),
        ({"suction": [{"length": 5, "size": "DN 500", "schedule": "S40F441SI"}]}, "no size"),
        ({"suction": [{"length": 5, "size": "14 in", "material": "copper"}]}, "copper.*no size"),
        ({"suction": [{"length": 5, "size": "DN 50", "schedule": "SDR 11"}]}, "outside diameter"),
        ({"suction": [{"length": 5, "size": "22 x 12 mm"}]}, "no possible bore"),
        ({"suction": [{"length": 5, "size": "DN 0", "material": "concrete"}]}, "no possible bore"),
        ({"suction": [{"length": 5, "size": "2 in", "schedule": "45"}]}, "unknown"),
        ({"suction": [{"loss": "0.5 bara", "flow": 0.1}]}, "difference"),
        ({"static_head": "2 barg", "suction_level": 4}, "difference"),
        (
            {"through": {"flow": 0.03, "head": "60 psig"}, "suction_pressure": "1 barg"},
            "difference",
        ),
    ],
)
def test_wrong_systems_are_refused(table, words):
    with pytest.raises(pw.InputError, match=words):
        system(**table)


@pytest.mark.parametrize("schedule", ["40", "S40F441SI"])
def test_a_table_by_dn_gives_the_flow_of_its_bore_and_says_which_wall(schedule):
    """Both tables list 52.48 mm; Colebrook in steel gives the flow."""
    curve = {"flow": [q / 3600 for q in (0, 4, 8, 12)], "head": [20, 18.5, 14, 6.5]}
    piping = {
        "static_head": 10,
        "discharge": [{"length": 20, "size": "DN 50", "schedule": schedule}],
    }
    result = pw.operate({"pumps": [{"curve": curve}], "system": piping})
    assert result.operating_point.flow == pytest.approx(0.0027634, abs=3e-6)
    (wall,) = (one.message for one in result.notices if one.code == "roughness-assumed")
    assert ("plastic" in wall) == (schedule != "40")
