import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pumpwright.pumps.regenerative.momentum.section import (
    SHAPES,
    areas,
    floor_line,
    shaped,
    wall_line,
)


def integrals(points):
    """Area, and its moment about r = 0, of a polygon in (z, r)."""
    z, r = np.array(points).T
    cross = z * np.roll(r, -1) - np.roll(z, -1) * r
    return abs(cross.sum() / 2), abs((cross * (r + np.roll(r, -1))).sum() / 6)


def length(points):
    return np.hypot(*np.diff(np.array(points), axis=0).T).sum()


def test_the_section_of_zuzuls_pump():
    """His open area and perimeter count a tip gap of 3.5 mm, where the radii leave 3."""
    found = areas(shaped("rounded", 55, 64.5, 67.5, 5, 4))
    assert found.pocket == pytest.approx(42.13, abs=0.01)
    assert found.pocket_radius == pytest.approx(60.13, abs=0.1)
    assert found.open + 0.5 * 5 == pytest.approx(60.64, abs=0.01)
    assert found.open_radius == pytest.approx(62.47, abs=0.01)
    assert found.perimeter + 0.5 == pytest.approx(37.92, abs=0.01)
    assert found.side_moment == pytest.approx(2633, rel=0.005)


def test_a_semicircle():
    found = areas(shaped("semicircular", 40, 50, 50, 3, 5))
    assert found.open == pytest.approx(math.pi * 25 / 2)
    assert found.open_radius == pytest.approx(45)
    assert found.wall == pytest.approx(math.pi * 5 + 3)


@given(
    st.sampled_from(SHAPES), st.floats(2, 20), st.floats(0, 1), st.floats(1, 12), st.floats(1, 12)
)
def test_closed_forms_are_the_integrals_of_the_drawn_outline(shape, height, gap, width, depth):
    tip = 40 + height
    section = shaped(shape, 40, tip, tip + gap * height, width, depth)
    found, wall, floor = areas(section), wall_line(section, 400), floor_line(section, 400)
    channel = [*wall, (0, tip), (width, tip)]
    assert integrals(channel) == pytest.approx((found.open, found.open_moment), rel=1e-4)
    pocket = integrals([*floor, (width, tip), (0, tip)])
    assert pocket == pytest.approx((found.pocket, found.pocket_moment), rel=1e-4)
    upper = integrals([(z, max(r, tip)) for z, r in channel])[1]
    assert upper == pytest.approx(found.upper_moment, abs=1e-4 * found.open_moment)
    assert length([*floor, *wall, floor[0]]) == pytest.approx(found.perimeter, rel=1e-3)
