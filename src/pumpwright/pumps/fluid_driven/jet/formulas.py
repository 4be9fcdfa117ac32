"""The momentum balance of a jet pump (Cunningham; ESDU 85032), written in the two streams' speeds.

`jet` is the speed [m/s] in the nozzle, `drawn` that of the pumped liquid around it at the throat's
entry. Pressures are heads [m] over the suction's, so the density drops out.
"""

from typing import Any, NamedTuple

from pumpwright.core.maths import sqrt
from pumpwright.core.numerics import G, Real

SOURCE = "ESDU 85032"
CAVITATION_SOURCE = "Cunningham, Hansen and Na 1970"


class Mixer(NamedTuple):
    """`throat_loss` includes the diffuser's, and the speed head that leaves it."""

    area_ratio: Any  # nozzle over throat: one, or an array of them
    nozzle_loss: float
    suction_loss: float
    throat_loss: float
    drawn_back: bool

    def _head_terms(self) -> tuple[float, float, float]:
        """2gH = a jet² - 2 b jet drawn - c drawn²"""
        r, k = self.area_ratio, 1 + self.throat_loss
        c = 1 + self.suction_loss - 2 * (1 - r) + k * (1 - r) ** 2
        return 2 * r - k * r**2, k * r * (1 - r), c

    def head(self, jet: Real | float, drawn: Real) -> Real:
        a, b, c = self._head_terms()
        return (a * jet**2 - 2 * b * jet * drawn - c * drawn**2) / (2 * G)

    def jet_for(self, head: Real | float, drawn: Real) -> Real:
        a, b, c = self._head_terms()
        return (b * drawn + sqrt((b * drawn) ** 2 + a * (c * drawn**2 + 2 * G * head))) / a

    def _help(self, drawn: Real) -> Real:
        """A nozzle that reaches into the throat discharges below the suction pressure."""
        return (0.0 if self.drawn_back else 1 + self.suction_loss) * drawn**2

    def driving_head(self, jet: Real | float, drawn: Real) -> Real:
        return ((1 + self.nozzle_loss) * jet**2 - self._help(drawn)) / (2 * G)

    def jet_at(self, driving_head: Real | float, drawn: Real) -> Real:
        return sqrt((2 * G * driving_head + self._help(drawn)) / (1 + self.nozzle_loss))

    def flow_ratio(self, jet: Real | float, drawn: Real) -> Real:
        ratio: float = self.area_ratio
        return drawn * (1 - ratio) / (jet * ratio)

    def head_ratio(self, jet: Real | float, drawn: Real) -> Real:
        head = self.head(jet, drawn)
        return head / (self.driving_head(jet, drawn) - head)

    def efficiency(self, jet: Real | float, drawn: Real) -> Real:
        return self.flow_ratio(jet, drawn) * self.head_ratio(jet, drawn)

    def run_out(self) -> float:
        """`drawn` over `jet` at which no head is left."""
        a, b, c = self._head_terms()
        return a / (b + sqrt(b**2 + a * c))


def cavitating_speed(npsh: Real, coefficient: Real | float) -> Real:
    """The `drawn` speed at which the throat chokes with vapour."""
    return sqrt(2 * G * npsh / coefficient)
