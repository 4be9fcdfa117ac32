"""Every formula gives for arrays what it gives for each of their elements.

The formulas are found by looking, and their arguments are drawn by their annotations. A draw for
which the floats give no finite answer lies outside the formula's domain, and is left out.
"""

import inspect
from importlib import import_module
from pathlib import Path
from typing import Literal, get_args, get_origin

import numpy as np
import pytest

from pumpwright.pumps import rotodynamic
from tests.arrays import assert_elementwise, at, leaves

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


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("owner", "formula"), list(formulas()))
def test_arrays_give_what_floats_give(owner, formula, seed):
    rng = np.random.default_rng(seed)
    own = list(inspect.get_annotations(owner).values()) if owner else []
    kinds = [kind for name, kind in inspect.get_annotations(formula).items() if name != "return"]
    names = [name for name in inspect.signature(formula).parameters if name != "self"]
    values = [drawn(kind, rng) for kind in (*own, *kinds)]

    def result(*values):
        instance = [owner(*values[: len(own)])] if owner else []
        return formula(*instance, **dict(zip(names, values[len(own) :], strict=True)))

    def is_defined(draw):
        try:
            return all(np.isreal(x) and abs(x) < 1e30 for x in leaves(result(*at(values, draw))))
        except (ArithmeticError, ValueError, TypeError):  # the last, from a complex number
            return False

    sound = list(filter(is_defined, range(DRAWS)))
    assert len(sound) >= 10
    assert_elementwise(result, *at(values, sound))
    first = at(values, sound[0])
    for i, value in enumerate(first):  # one array among floats
        if isinstance(value, float):
            assert_elementwise(result, *first[:i], np.full(2, value), *first[i + 1 :])
