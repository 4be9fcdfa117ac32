"""Friction on the wall of a duct, and on a turning disc."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core.calculation import Range
from pumpwright.core.numerics import Array, Real, floats

LAMINAR, TURBULENT = 2000.0, 4000.0  # Reynolds numbers; between them any factor is uncertain
RELATIVE_ROUGHNESS = Range("Relative roughness", 0, 0.05, "Moody's chart")
Law = Literal["colebrook", "swamee-jain", "blasius", "blasius-rounded", "blasius-levelled"]


def darcy_factor(
    reynolds: ArrayLike, relative_roughness: ArrayLike = 0.0, law: Law = "colebrook"
) -> Array:
    """Darcy's friction factor: 64/Re in laminar flow, and beyond it by one of these laws.

    | Law | Source | Holds |
    |---|---|---|
    | colebrook | Colebrook 1939 | from Re 4000, within `RELATIVE_ROUGHNESS` |
    | swamee-jain | Swamee and Jain 1976, as in EPANET | Re 5000 to 1e8, roughness to 0.01 |
    | blasius | Blasius 1913 | Re 4000 to 1e5, smooth walls: the roughness is ignored |

    A model keeps the form of Blasius's law that it was fitted with: "rounded" has 0.316 for
    0.3164, and "levelled" stops falling at Re 1e6.
    """
    return _LAWS[law](floats(reynolds), floats(relative_roughness))


def _colebrook(reynolds: Array, roughness: Array) -> Array:
    """With a straight line across the transition."""
    number = np.maximum(reynolds, 1e-30)
    rough, smooth = roughness / 3.7, 2.51 / np.maximum(number, TURBULENT)
    root = -2 * np.log10(rough + 7 * smooth)  # 1/sqrt(f)
    for _ in range(3):  # Newton's method
        inner = rough + smooth * root
        root = root - (root + 2 * np.log10(inner)) / (1 + 2 / math.log(10) * smooth / inner)
    share = np.clip((number - LAMINAR) / (TURBULENT - LAMINAR), 0.0, 1.0)
    return floats((1 - share) * 64 / np.minimum(number, LAMINAR) + share / root**2)


def _swamee_jain(reynolds: Array, roughness: Array) -> Array:
    """With Dunlop's cubic across the transition."""
    inner = roughness / 3.7 + 5.74 / np.maximum(reynolds, TURBULENT) ** 0.9
    root = -2 * np.log10(inner)
    a, x = 1 / root**2, reynolds / LAMINAR
    b = (2 - 0.00514215 / (inner * root)) * a
    cubic = ((0.032 - 3 * a + b / 2) * x + 13 * a - 2 * b - 0.128) * x + 0.128 - 17 * a + 2.5 * b
    beyond_laminar = np.where(reynolds >= TURBULENT, a, cubic * x + 7 * a - b)
    return np.where(reynolds <= LAMINAR, 64 / reynolds, beyond_laminar)


def _blasius(reynolds: Array, coefficient: float = 0.3164, level_from: float = math.inf) -> Array:
    """Taken down to where it meets the laminar line, at Re 1190."""
    turbulent = coefficient / np.sqrt(np.sqrt(np.minimum(reynolds, level_from)))
    return np.maximum(64 / reynolds, turbulent)


_LAWS: dict[Law, Callable[[Array, Array], Array]] = {
    "colebrook": _colebrook,
    "swamee-jain": _swamee_jain,
    "blasius": lambda reynolds, _: _blasius(reynolds),
    "blasius-rounded": lambda reynolds, _: _blasius(reynolds, coefficient=0.316),
    "blasius-levelled": lambda reynolds, _: _blasius(reynolds, level_from=1e6),
}


def disc_friction(
    radius: Real,
    omega: Real,
    density: Real | float,
    kinematic_viscosity: Real | float,
    gap_ratio: Real | float = 0.05,
    *,
    inner_radius: Real | float = 0.0,
    seal_width: Real | None = None,
) -> Real:
    """Power [W] lost on one smooth face of a disc that turns at `omega` [rad/s] in a casing.

    Gülich, table 3.6: a laminar and a turbulent term, whose sum spans both kinds of flow.
    `gap_ratio` is the axial gap over the radius. If only a rim of `seal_width` [m] runs at that
    gap, the laminar shear acts on the rim alone (ours).
    """
    reynolds = omega * radius**2 / kinematic_viscosity
    sheared = 1.0 if seal_width is None else 1 - (1 - seal_width / radius) ** 4
    laminar = math.pi / (2 * reynolds * gap_ratio) * sheared
    turbulent = 0.02 * reynolds**-0.2 * (1 + gap_ratio) / (1 + gap_ratio / 2)
    power: Real = (laminar + turbulent) * density * omega**3 * (radius**5 - inner_radius**5)
    return power
