"""The momentum balance of a jet pump (Cunningham; ESDU 85032), written in the two streams' speeds.

`jet` is the speed [m/s] in the nozzle, `drawn` that of the pumped liquid around it at the throat's
entry. Pressures are heads [m] over the suction's, so the density drops out.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core.numerics import Array, G, floats

SOURCE = "ESDU 85032"
CAVITATION_SOURCE = "Cunningham, Hansen and Na 1970"


class Mixer(NamedTuple):
    """`throat_loss` includes the diffuser's, and the speed head that leaves it."""

    area_ratio: Array  # nozzle over throat
    nozzle_loss: float
    suction_loss: float
    throat_loss: float
    drawn_back: bool

    def _head_terms(self) -> tuple[Array, Array, Array]:
        """2gH = a jet² - 2 b jet drawn - c drawn²"""
        r, k = self.area_ratio, 1 + self.throat_loss
        c = 1 + self.suction_loss - 2 * (1 - r) + k * (1 - r) ** 2
        return 2 * r - k * r**2, k * r * (1 - r), c

    def head(self, jet: Array, drawn: Array) -> Array:
        a, b, c = self._head_terms()
        return (a * jet**2 - 2 * b * jet * drawn - c * drawn**2) / (2 * G)

    def jet_for(self, head: float, drawn: Array) -> Array:
        a, b, c = self._head_terms()
        return (b * drawn + np.sqrt((b * drawn) ** 2 + a * (c * drawn**2 + 2 * G * head))) / a

    def _help(self, drawn: Array) -> Array:
        """A nozzle that reaches into the throat discharges below the suction pressure."""
        return (0.0 if self.drawn_back else 1 + self.suction_loss) * drawn**2

    def driving_head(self, jet: Array, drawn: Array) -> Array:
        return ((1 + self.nozzle_loss) * jet**2 - self._help(drawn)) / (2 * G)

    def jet_at(self, driving_head: float, drawn: Array) -> Array:
        return np.sqrt((2 * G * driving_head + self._help(drawn)) / (1 + self.nozzle_loss))

    def flow_ratio(self, jet: Array, drawn: Array) -> Array:
        return drawn * (1 - self.area_ratio) / (jet * self.area_ratio)

    def head_ratio(self, jet: Array, drawn: Array) -> Array:
        head = self.head(jet, drawn)
        return head / (self.driving_head(jet, drawn) - head)

    def efficiency(self, jet: Array, drawn: Array) -> Array:
        return self.flow_ratio(jet, drawn) * self.head_ratio(jet, drawn)

    def run_out(self) -> Array:
        """`drawn` over `jet` at which no head is left."""
        a, b, c = self._head_terms()
        return a / (b + np.sqrt(b**2 + a * c))

    def with_ratio(self, area_ratio: ArrayLike) -> "Mixer":
        return self._replace(area_ratio=floats(area_ratio))


def cavitating_speed(npsh: float, coefficient: float) -> float:
    """The `drawn` speed at which the throat chokes with vapour."""
    return float(np.sqrt(2 * G * npsh / coefficient))
