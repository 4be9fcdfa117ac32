import pytest

from pumpwright import water
from pumpwright.core.calculation import Calculation
from pumpwright.hydraulics.duty import Service
from pumpwright.pumps.family import Options, Request
from pumpwright.pumps.speed import Speeds


def request(fixed=None, **service):
    return Request("", Options(speed_rpm=fixed), water(), Service(**service))


def test_the_speeds_offered_are_the_fixed_one_or_those_of_the_mains():
    assert Speeds(request(1234.0)).offered == [1234]
    assert Speeds(request(), motors=2).offered == [2900, 1450]
    assert Speeds(request(mains_frequency=60), motors=2).offered == [3500, 1750]
    assert Speeds(request(), slower="many-poles").offered[-1] == 120 * 50 / 60
    assert Speeds(request(), 4, "gear-motors", highest=800).offered[:3] == [725, 630, 500]
    assert Speeds(request(), 4, "gear-motors", highest=1).offered == [10]


def test_the_best_is_the_fastest_with_the_least_grave_fault():
    speeds = Speeds(request())
    assert speeds.best(lambda n: (n > 1000,)) == 960
    assert speeds.best(lambda n: (n > 2000, True, n < 500)) == 1450


@pytest.mark.parametrize(
    ("slower", "code"),
    [(None, "gear-needed"), ("many-poles", "slow-drive"), ("gear-motors", "geared-drive")],
)
def test_only_a_speed_of_our_choice_that_no_motor_gives_is_noticed(slower, code):
    for fixed, speed, codes in ((None, 100.0, [code]), (None, 1450.0, []), (100.0, 100.0, [])):
        calc = Calculation()
        assert Speeds(request(fixed), slower=slower).record(speed, "n_0", calc) == speed
        assert [notice.code for notice in calc.notices] == codes
        assert [(step.symbol, step.source == "input") for step in calc.steps] == [
            ("n", bool(fixed))
        ]
