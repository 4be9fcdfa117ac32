"""Every formula gives for arrays what it gives for each of their elements.

The formulas are found by looking, and their arguments are drawn by their annotations. A draw for
which the floats give no finite answer lies outside the formula's domain, and is left out.
"""

import dataclasses
import inspect
from importlib import import_module
from pathlib import Path
from typing import Literal, get_args, get_origin

import numpy as np
import pytest

from pumpwright.pumps import rotodynamic

ROOT = Path(rotodynamic.__file__).parent
MODULES = [
    "correlations",
    "blades",
    *(f"{p.parent.name}.formulas" for p in ROOT.glob("*/formulas.py")),
]
DRAWS = 300


def formulas():
    """Each public function, and each public method with its class."""
    for place in sorted(MODULES):
        module = import_module(f"{rotodynamic.__name__}.{place}")
        for name, one in vars(module).items():
            if name.startswith("_") or getattr(one, "__module__", None) != module.__name__:
                continue
            if inspect.isfunction(one):
                yield pytest.param(None, one, id=f"{place}.{name}")
            elif inspect.isclass(one):
                for key, method in inspect.getmembers(one, inspect.isfunction):
                    if not key.startswith("_"):
                        yield pytest.param(one, method, id=f"{place}.{name}.{key}")


def drawn(kind, rng):
    """A value of this type; a number is an array of draws, from millimetres to thousands."""
    if kind is bool or get_origin(kind) is Literal:
        choices = get_args(kind) or (False, True)
        return choices[rng.integers(len(choices))]
    if get_origin(kind) is tuple:
        return tuple(drawn(part, rng) for part in get_args(kind))
    return 10 ** rng.uniform(-2.5, 2.5, DRAWS)


def at(value, index):
    """Of each array in `value`, a float or a selection."""
    if isinstance(value, tuple | list):
        return [at(part, index) for part in value]
    if isinstance(value, np.ndarray):
        return value[index] if np.ndim(index) else float(value[index])
    return value


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("owner", "formula"), list(formulas()))
def test_arrays_give_what_floats_give(owner, formula, seed):
    rng = np.random.default_rng(seed)
    own = list(inspect.get_annotations(owner).values()) if owner else []
    kinds = [kind for name, kind in inspect.get_annotations(formula).items() if name != "return"]
    names = [name for name in inspect.signature(formula).parameters if name != "self"]
    values = [drawn(kind, rng) for kind in (*own, *kinds)]

    def results(values):
        instance = [owner(*values[: len(own)])] if owner else []
        found = formula(*instance, **dict(zip(names, values[len(own) :], strict=True)))
        return dataclasses.astuple(found) if dataclasses.is_dataclass(found) else (found,)

    def of_floats(values):
        try:
            found = results(values)
        except (ArithmeticError, ValueError, TypeError):  # the last, from a complex number
            return None
        return found if all(np.isreal(x) and abs(x) < 1e30 for x in found) else None

    expected = {i: found for i in range(DRAWS) if (found := of_floats(at(values, i)))}
    assert len(expected) >= 10
    assert {type(x) for found in expected.values() for x in found} == {float}
    sound, first = list(expected), at(values, next(iter(expected)))
    with np.errstate(divide="raise", over="raise", invalid="raise"):
        for column, found in enumerate(results(at(values, sound))):
            wanted = [row[column] for row in expected.values()]
            np.testing.assert_allclose(found, wanted, rtol=1e-9, atol=1e-13)
        for i, value in enumerate(first):  # one array among floats
            if isinstance(value, float):
                mixed = results([*first[:i], np.full(2, value), *first[i + 1 :]])
                for found, wanted in zip(mixed, expected[sound[0]], strict=True):
                    np.testing.assert_allclose(found, wanted, rtol=1e-9, atol=1e-13)
