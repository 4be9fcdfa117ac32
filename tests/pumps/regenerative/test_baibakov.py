import pytest

from pumpwright.pumps.regenerative import baibakov


def test_baibakovs_table():
    assert baibakov.OPEN.head_coefficient(25) == pytest.approx(3.95)
    assert baibakov.CLOSED.head_coefficient(8) == pytest.approx(8)
    assert baibakov.CLOSED.head_coefficient(3) == pytest.approx(9 * 2 ** (4 / 7))


def test_the_misfit_is_the_factor_beyond_the_tables_range():
    assert [baibakov.OPEN.misfit(ns) for ns in (10, 20, 35, 50, 75)] == [2, 1, 1, 1, 1.5]
    assert baibakov.CLOSED.misfit(60) == 1.2  # the table goes on, but the method ends at 50
