"""The peripheral pump's formulas beside the momentum model, on floats and arrays."""

import numpy as np

from pumpwright.core.maths import plain
from pumpwright.core.numerics import Real
from pumpwright.pumps.regenerative.baibakov import critical_npsh


def npsh_required(flow_coefficient: Real, blade_speed: Real | float, cavitation: float) -> Real:
    """[m] at Q/(F u) = `flow_coefficient` and u = `blade_speed` [m/s], by Baibakov's equation.

    His lambda is known only at Q/(F u) = 0.5, so the relative speed is held at its value there.
    """
    return critical_npsh(flow_coefficient * blade_speed, blade_speed / 2, cavitation)


def cordier_diameter(type_number: Real) -> Real:
    """Specific diameter of good centrifugal and axial pumps, for type numbers of 0.3 to 30.

    Our fit, within 3.6 %, to the Cordier line as LaboThapPy tabulates it.
    """
    fit: Real = plain(np.exp(np.polyval((-0.0347, 0.1739, -0.7285, 1.104), np.log(type_number))))
    return fit
