import numpy as np
import pytest

from pumpwright.hydraulics.suction import greatest_lift, npsh_available, npsh_verdict

# available, required; suffices, falls short, cavitates
VERDICTS = [
    (5.0, 3.0, True, False, False),
    (3.6, 3.0, True, False, False),
    (3.5, 3.0, False, True, False),
    (3.0, 3.0, False, True, False),
    (2.9, 3.0, False, True, True),
    (np.inf, 3.0, True, False, False),
    (None, 3.0, False, False, False),
    (3.0, None, False, False, False),
]


@pytest.mark.parametrize("row", VERDICTS)
def test_the_verdict(row):
    assert npsh_verdict(*row[:2])[2:] == row[2:]


def test_the_verdict_on_arrays():
    columns = np.array(VERDICTS, dtype=float).T
    assert np.array_equal(npsh_verdict(*columns[:2])[2:], columns[2:])


def test_rounding_does_not_decide_the_verdict():
    assert npsh_verdict(0.3, 0.1, margin=0.2).suffices
    assert not npsh_verdict(0.3, 0.1 + 0.2, margin=0.0).cavitates


def test_at_the_greatest_lift_nothing_is_spare():
    """100 kPa above boiling are 10.197 m of a liquid of 1000 kg/m3."""
    tank, required = (102e3, 2e3, 1000.0), np.array([2.0, 12.0])
    lift = greatest_lift(npsh_available(*tank, losses=1.0), required, margin=0.5)
    assert lift == pytest.approx([6.697, -3.303], abs=1e-3)
    verdict = npsh_verdict(npsh_available(*tank, -lift, 1.0), required, margin=0.5)
    assert verdict.spare == pytest.approx(0, abs=1e-12)
    assert verdict.needed == pytest.approx([2.5, 12.5])
