"""Expected families follow the usual selection charts (Gülich 2010; Karassik et al. 2008)."""

import pytest

import pumpwright as pw
from pumpwright.pumps.families import FAMILIES

ROTARY = {"gear", "screw", "vane"}


def oil(centistokes):
    return {"density": "880 kg/m3", "viscosity": f"{centistokes} cSt"}


@pytest.mark.parametrize(
    ("flow", "head", "conditions", "expected"),
    [
        (100, 32, {}, {"centrifugal"}),
        (130, 600, {}, {"centrifugal"}),
        (7500, 15, {}, {"mixed-flow"}),
        (10_000, 4, {}, {"axial"}),
        (1.2, 200, {}, {"peripheral", "side-channel"}),
        (23.4, 36, {"self_priming": True, "speed_rpm": 1450}, {"side-channel"}),
        (5, 30, {"gas_fraction": "30 %"}, {"side-channel"}),
        (60, 12, {"solid_size": "50 mm"}, {"free-flow"}),
        (5, 3000, {}, {"piston"}),
        (3, 60, oil(46), {"gear"}),
        (5, 60, oil(5000), ROTARY),
        (3, 2400, oil(46), {"axial-piston", "radial-piston"}),
        (10, 3, {"driving_fluid": "air"}, {"airlift"}),
        (10, 10, {"driving_fluid": "liquid"}, {"jet"}),
        (3, 80, {"driving_fluid": "steam"}, {"injector"}),
    ],
)
def test_the_family_that_an_engineer_would_take(flow, head, conditions, expected):
    assert pw.design(flow=flow / 3600, head=head, **conditions).family in expected


def test_every_family_is_accounted_for_and_the_winner_is_its_own_design():
    chosen = pw.design(flow=0.0065, head=36)
    alternatives = chosen.to_dict()["choice"]["alternatives"]
    assert sorted(one["family"] for one in alternatives) == sorted(FAMILIES)
    assert [one["family"] for one in alternatives if one["chosen"]] == [chosen.family]
    assert all(one["reason"] for one in alternatives)
    assert chosen.geometry == pw.design(flow=0.0065, head=36, family=chosen.family).geometry


def test_a_thin_liquid_gets_no_displacement_pump_though_one_is_more_efficient():
    alternatives = pw.design(flow="20 L/min", head=200).choice.alternatives
    piston = next(one for one in alternatives if one.family == "piston")
    assert piston.efficiency > alternatives[0].efficiency
    assert "thin liquid" in piston.reason


def test_little_npsh_changes_the_design():
    free, tight = (pw.design(flow="100 m3/h", head=32, npsh_available=n) for n in (20, 3.5))
    assert tight.duty_point.npsh_required + 0.6 <= 3.5 < free.duty_point.npsh_required + 0.6


def test_a_method_or_an_option_narrows_the_choice():
    assert pw.design(flow=0.0065, head=36, method="lazarkiewicz").family == "side-channel"
    assert pw.design(flow=0.0065, head=36, blade_count=6).geometry.blade_count == 6
    with pytest.raises(pw.InputError, match="Did you mean 'blade_count'"):
        pw.design(flow=0.0065, head=36, blade_cont=6)


def test_a_duty_that_nothing_meets_is_refused_with_the_reasons():
    with pytest.raises(pw.InputError, match=r"no family can meet it.*free-flow: does not prime"):
        pw.design(flow=0.01, head=20, solid_size=0.05, self_priming=True)


def test_a_pump_too_narrow_for_the_solids_loses():
    result = pw.design(flow="2 m3/h", head=20, solid_size="3 mm")
    reasons = {one.family: one.reason for one in result.choice.alternatives}
    assert reasons["centrifugal"] == "is too narrow for the solids"
    assert "solid-too-large" not in {notice.code for notice in result.notices}


def test_a_family_without_a_specific_speed_loses_by_the_range_that_it_leaves():
    result = pw.design(flow="40 m3/h", head=200, speed_rpm=2900, **oil(46))
    reasons = {one.family: one.reason for one in result.choice.alternatives}
    assert reasons["diaphragm"] == "leaves its range (The working pressure)"
    assert reasons["gear"] == "leaves its range (The speed)"
