import pytest

import pumpwright as pw


@pytest.mark.parametrize(
    ("family", "options", "code", "level"),
    [
        ("centrifugal", {"blade_thickness": "2 mm"}, "thin-blades", "info"),
        ("mixed-flow", {}, "mixed-flow-unconfirmed", "unconfirmed"),
        ("axial", {}, "blade-angle-sensitive", "info"),
        ("axial", {"solid_size": "300 mm"}, "solid-too-large", "warning"),
        ("free-flow", {}, "npsh-borrowed", "unconfirmed"),
    ],
)
def test_a_notice_is_given(examples, family, options, code, level):
    notices = pw.design(examples / f"{family}.toml", **options).notices
    assert (code, level) in {(notice.code, notice.level) for notice in notices}


@pytest.mark.parametrize(
    ("family", "options", "cure"),
    [
        ("centrifugal", {"hub_diameter": 0.01}, "Enlarge it, or give a smaller shaft_diameter."),
        ("axial", {"shaft_diameter": 0.4}, "Reduce it, or give a larger hub_diameter."),
        ("free-flow", {"eye_diameter": 0.9}, "Reduce it, or give a larger impeller_diameter."),
    ],
)
def test_dimensions_that_do_not_fit_are_a_conflict(examples, family, options, cure):
    with pytest.raises(pw.InputError) as error:
        pw.design(examples / f"{family}.toml", **options)
    assert (error.value.code, error.value.where, error.value.cure) == ("conflict", *options, cure)
