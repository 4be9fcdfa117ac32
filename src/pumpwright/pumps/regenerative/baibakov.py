"""Baibakov's head coefficients of regenerative pumps (Baibakov 1981, as given by Goláň 2008).

K = 2 g H/u^2 at the best efficiency, with the head H of one stage and the blade speed u.
"""

import math
from typing import NamedTuple

import numpy as np

from pumpwright.core.calculation import Range

SOURCE = "Baibakov 1981, as given by Goláň 2008"
SPECIFIC_SPEED = Range("The specific speed ns of a stage", 6, 50, SOURCE)
FLOW_COEFFICIENT = Range("The flow coefficient Q/(F u)", 0.55, 0.6, SOURCE)


class HeadTable(NamedTuple):
    """K against ns = 3.65 n sqrt(Q)/H^0.75, for one type of pump."""

    ns: tuple[float, ...]
    k: tuple[float, ...]

    @property
    def valid(self) -> Range:
        """Where both the table and the method hold."""
        high = min(self.ns[-1], SPECIFIC_SPEED.high)
        return Range(SPECIFIC_SPEED.name, self.ns[0], high, SOURCE)

    def head_coefficient(self, ns: float) -> float:
        """Straight lines within the table; beyond it K ~ ns^(-4/7), the law of a moved channel."""
        inside = min(max(ns, self.ns[0]), self.ns[-1])
        return float(np.interp(inside, self.ns, self.k)) * math.pow(inside / ns, 4 / 7)


OPEN = HeadTable((20, 30, 40, 50), (4.3, 3.6, 3.0, 2.3))
CLOSED = HeadTable((6, 10, 20, 30, 40, 50, 60), (9, 7, 5, 4, 3.2, 2.5, 2))
