"""That a formula gives for arrays what it gives for each of their floats."""

from dataclasses import astuple, is_dataclass

import numpy as np


def leaves(value):
    """The numbers or arrays of a result, however it nests them."""
    value = astuple(value) if is_dataclass(value) else value
    return [x for part in value for x in leaves(part)] if isinstance(value, tuple) else [value]


def at(value, index):
    """Of each array in `value`, a float or a selection."""
    if type(value) in (tuple, list):
        return [at(part, index) for part in value]
    if isinstance(value, np.ndarray):
        return value[index] if np.ndim(index) else float(value[index])
    return value


def assert_elementwise(formula, *arguments, rtol=1e-9, atol=1e-13):
    """For floats it must give plain floats. Some `arguments` are arrays, all of one length."""
    given = next(one for one in arguments if isinstance(one, np.ndarray))
    singly = [leaves(formula(*at(arguments, i))) for i in range(given.size)]
    assert {type(x) for one in singly for x in one} == {float}
    with np.errstate(divide="raise", over="raise", invalid="raise"):
        together = np.broadcast_arrays(given, *leaves(formula(*arguments)))[1:]
    np.testing.assert_allclose(together, np.transpose(singly), rtol=rtol, atol=atol)
