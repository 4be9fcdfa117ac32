from dataclasses import dataclass
from types import SimpleNamespace

import pytest

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.display import Display
from pumpwright.core.errors import Missing
from pumpwright.core.message import render
from pumpwright.core.schema import count, quantity
from pumpwright.pumps.dimensions import Dimensions, note_assumed, required
from pumpwright.pumps.family import Options


@dataclass(frozen=True, kw_only=True)
class Crank(Options):
    bore: float | None = quantity(units.DIMENSION, "Bore", None)
    stroke: float | None = quantity(units.DIMENSION, "Stroke", None)
    cylinders: int | None = count("Cylinders", None)


def test_what_is_fixed_is_kept_and_one_notice_lists_the_rest():
    options, calc = Crank(bore=0.03), Calculation()
    dimensions = Dimensions(options, calc)
    assert dimensions.choose("bore", "D", "0.05", 0.05) == 0.03
    assert dimensions.choose("stroke", "L", "0.0508", 0.0508) == 0.0508
    dimensions.choose("cylinders", "z", "3", 3)
    note_assumed(options, SimpleNamespace(**dimensions.values), calc)
    (notice,) = calc.notices
    assert render(notice.text, Display(us=True)).endswith(": stroke 2 in, cylinders 3.")


def test_nothing_is_said_if_nothing_is_assumed():
    calc = Calculation()
    note_assumed(Crank(bore=0.03), SimpleNamespace(bore=0.03), calc)
    assert not calc.notices


def test_a_required_value_may_have_a_substitute():
    assert required(Crank(stroke=0.02), "bore", 0.0254, "stroke") == 0.02
    with pytest.raises(Missing) as refusal:
        required(Crank(), "bore", 0.0254, "stroke")
    assert refusal.value.where == "bore"
    assert refusal.value.shown(Display(us=True)).cure == 'Give bore="1 in" or stroke.'
