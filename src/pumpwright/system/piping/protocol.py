"""All that operation, control, a station and a selection may know of a system."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core.calculation import Calculation
from pumpwright.core.numerics import Array, floats
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.system.piping.inlet import Inlet


class DrivingFlow(NamedTuple):
    """What jet pumps add to the flow that they draw; see `PumpCurve.driving_flow`."""

    at_shut_off: float
    rise: float

    def added_to(self, flow: Array) -> Array:
        return floats(flow + np.hypot(self.at_shut_off, self.rise * flow))


@dataclass(frozen=True, kw_only=True)
class PartLoss:
    """A row of the table of losses; `friction_factor` is Darcy's."""

    name: str
    side: str
    loss: float
    bore: float | None = None
    velocity: float | None = None
    reynolds: float | None = None
    friction_factor: float | None = None


class System(Protocol):
    """What lies before and behind the pumps. Every `flow` [m3/s] is the total that they draw."""

    @property
    def liquid(self) -> Liquid: ...
    @property
    def inlet(self) -> Inlet: ...
    @property
    def static_head(self) -> float: ...
    @property
    def pressure_head(self) -> float:
        """The difference of the tank pressures [m]."""

    @property
    def useful_head(self) -> float:
        """What the liquid keeps of the pumps' head [m]."""

    @property
    def head_at_rest(self) -> float:
        """`head_at` no flow, against which the pumps start to deliver."""

    def head_at(self, flow: ArrayLike) -> Array:
        """Head [m] needed at a `flow` of zero or more. It never falls as the flow rises."""

    def discharge_flow(self, flow: ArrayLike) -> Array:
        """What leaves the pumps [m3/s]: `flow`, and the driving flow of jet pumps."""

    def driven_by(self, driving_flows: Sequence[DrivingFlow]) -> Self:
        """The system with these in place of its own."""

    def at_levels(self, static_head: float, suction_level: float | None) -> Self:
        """The same system with its whole curve moved up or down, and another level at the inlet."""

    def record(self, calc: Calculation) -> None:
        """The steps that hold at any flow, among them rho and the useful head H_0."""

    def record_losses(self, flow: float, calc: Calculation) -> tuple[tuple[PartLoss, ...], str]:
        """The losses at `flow`, recorded as Q, in the order of flow; and the head's formula."""

    def check(self, flow: float, calc: Calculation) -> None:
        """Says where its laws are used out of their range at `flow`."""
