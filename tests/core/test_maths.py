import numpy as np
import pytest

from pumpwright.core import maths


@pytest.mark.parametrize(
    ("function", "given", "expected"),
    [
        (maths.sqrt, 6.25, 2.5),
        (maths.exp, 1.0, np.e),
        (maths.log, np.e, 1),
        (maths.log10, 1000.0, 3),
        (maths.sin, 30.0, 0.5),
        (maths.cos, 60.0, 0.5),
        (maths.tan, 45.0, 1),
        (maths.asin, 0.5, 30),
        (maths.acos, 0.5, 60),
        (maths.atan, 1.0, 45),
        (lambda x: maths.hypot(x, 4.0), 3.0, 5),
        (lambda x: maths.clipped(x, 1.0, 2.0), 3.0, 2),
        (lambda x: maths.clipped(x, 1.0, 2.0), 0.5, 1),
        (lambda x: maths.either(x > 1, x, 7.0), 0.5, 7),
        (lambda x: maths.interpolated(x, (0, 2), (10, 20)), 0.5, 12.5),
    ],
)
def test_a_float_gives_a_float_and_an_array_an_array(function, given, expected):
    assert type(function(given)) is float
    assert function(given) == pytest.approx(expected)
    assert function(np.full(3, given)).tolist() == pytest.approx([expected] * 3)
