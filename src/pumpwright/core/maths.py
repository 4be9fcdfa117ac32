"""Elementary functions for formulas: an array gives an array, and a float a plain float.

numpy would do both, but takes ten times as long over a float, and sizing calls these in loops.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, cast

import numpy as np
from numpy import ndarray

from pumpwright.core.numerics import Real


def _either(of_float: Any, of_array: Any) -> Callable[[Real], Real]:
    return lambda value: of_array(value) if type(value) is ndarray else of_float(value)


sqrt = _either(math.sqrt, np.sqrt)
cbrt = _either(math.cbrt, np.cbrt)
exp = _either(math.exp, np.exp)
log = _either(math.log, np.log)
log1p = _either(math.log1p, np.log1p)
log10 = _either(math.log10, np.log10)
# Angles are in degrees.
sin = _either(lambda a: math.sin(math.radians(a)), lambda a: np.sin(np.radians(a)))
cos = _either(lambda a: math.cos(math.radians(a)), lambda a: np.cos(np.radians(a)))
tan = _either(lambda a: math.tan(math.radians(a)), lambda a: np.tan(np.radians(a)))
asin = _either(lambda x: math.degrees(math.asin(x)), lambda x: np.degrees(np.arcsin(x)))
acos = _either(lambda x: math.degrees(math.acos(x)), lambda x: np.degrees(np.arccos(x)))
atan = _either(lambda x: math.degrees(math.atan(x)), lambda x: np.degrees(np.arctan(x)))


def _paired(of_floats: Any, of_arrays: Any) -> Callable[[Real, Real | float], Real]:
    return lambda a, b: (
        of_arrays(a, b) if type(a) is ndarray or type(b) is ndarray else of_floats(a, b)
    )


hypot = _paired(math.hypot, np.hypot)
at_least = _paired(max, np.maximum)
at_most = _paired(min, np.minimum)


def clipped(value: Real, low: Real | float, high: Real | float) -> Real:
    return at_most(at_least(value, low), high)


def either(condition: Any, then: Real, otherwise: Real | float) -> Real:
    """`then` where `condition` holds. Both are computed, so both must be defined everywhere."""
    if isinstance(condition, ndarray):
        return cast(Real, np.where(condition, then, otherwise))
    chosen: Any = then if condition else otherwise
    return cast(Real, chosen)


def interpolated(at: Real, xs: Sequence[float], ys: Sequence[float]) -> Real:
    """Along straight lines, and level beyond their ends."""
    return cast(Real, plain(np.interp(at, xs, ys)))


def plain(value: Any) -> Any:
    """An array as it is, and numpy's single number as a float."""
    return value if getattr(value, "ndim", 0) else float(value)
