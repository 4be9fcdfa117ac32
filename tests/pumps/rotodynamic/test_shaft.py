import pytest

import pumpwright as pw


@pytest.mark.parametrize("family", ["centrifugal", "mixed-flow", "axial", "free-flow"])
def test_a_shaft_too_thin_for_the_power_is_noticed(family, examples):
    def stressed(result):
        return any("torsional stress" in notice.message for notice in result.notices)

    sound = pw.design(examples / f"{family}.toml")
    half = sound.geometry.shaft_diameter / 2
    assert not stressed(sound)
    assert stressed(pw.design(examples / f"{family}.toml", shaft_diameter=half))


def test_a_design_says_that_its_shaft_is_checked_in_torsion_only():
    result = pw.design(flow=100 / 3600, head=300, family="centrifugal")
    assert "shaft-torsion-only" in {notice.code for notice in result.notices}
