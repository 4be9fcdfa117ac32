"""A Python caller's numbers, arrays and pint quantities as SI floats."""

from typing import Any

import numpy as np

from pumpwright.core.errors import Malformed, WrongUnit
from pumpwright.core.numerics import Array, floats
from pumpwright.core.quantities import Context, read_quantity
from pumpwright.core.units import Kind


def in_si(values: Any, kind: Kind, where: str, density: float | None = None) -> Array:
    """Plain numbers as they are, and quantities converted; numpy alone would strip their unit.

    With a `density`, a head may be a pressure and a flow a mass flow.
    """
    if isinstance(values, float) or (type(values) is np.ndarray and values.dtype.kind == "f"):
        return floats(values)
    context = Context(density, bare=True)
    if hasattr(getattr(values, "dtype", None), "units"):  # a column of pint-pandas
        values = getattr(values, "values", values).quantity
    if hasattr(values, "magnitude") and hasattr(values, "units"):
        size = read_quantity(type(values)(1.0, values.units), kind, where, context)
        return floats(_numbers(values.magnitude, where) * size)
    if isinstance(values, np.ndarray) and (hasattr(values, "unit") or hasattr(values, "units")):
        raise WrongUnit(where, "its units are not pint's", "Give SI values, or a pint quantity.")
    if isinstance(values, str):
        return floats(read_quantity(values, kind, where, context))
    is_mixed = isinstance(values, list | tuple) or getattr(values, "dtype", None) == np.object_
    if is_mixed and np.iterable(values):
        values = [
            one if one is None or isinstance(one, float | int) else in_si(one, kind, where, density)
            for one in (values if isinstance(values, list | tuple) else list(values))
        ]
    return _numbers(values, where)


def one_in_si(value: Any, kind: Kind, where: str, density: float | None = None) -> float:
    """`in_si` for a single value."""
    if isinstance(value, float):
        return value
    number = in_si(value, kind, where, density)
    if number.size != 1:
        raise Malformed(where, f"it has {number.size} values", "Give one.")
    return float(number.item())


def _numbers(values: Any, where: str) -> Array:
    try:
        return floats(values)
    except (TypeError, ValueError):
        raise Malformed(where, "it is not a list of numbers", "Give SI values.") from None
