"""Parts that pass one flow, evaluated together so that many pipes cost little more than one."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core.numerics import Array, G, floats
from pumpwright.hydraulics.friction import darcy_factor
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.system.piping.pipes import HAZEN_WILLIAMS_POWER, Part, Pipe

_CHUNK = 8192  # flows times walls: so many values stay in the processor's cache


class Line:
    """The sum of its parts' `loss`. All but wall friction adds up to three coefficients."""

    def __init__(self, parts: Sequence[Part], liquid: Liquid) -> None:
        self.parts, self.liquid = parts, liquid
        self.length = sum(part.length for part in parts if isinstance(part, Pipe))
        self._linear = self._hazen = self._square = 0.0
        self.length_per_area = 0.0  # [1/m], the measure of the liquid's inertia
        lengths: dict[tuple[float, float], float] = defaultdict(float)
        for part in parts:
            if not isinstance(part, Pipe):
                self._square += part.coefficient
                continue
            area, viscous = part.area, liquid.kinematic_viscosity / part.bore
            self.length_per_area += part.length / area
            self._square += part.loss_coefficient / (2 * G * area**2)
            self._linear += part.laminar_coefficient * viscous / (2 * G * area)
            if part.hazen_williams:
                self._hazen += part.hazen_resistance
            elif part.length:
                lengths[part.bore, part.roughness] += part.length
        bore, roughness, length = floats([(*k, v) for k, v in lengths.items()]).reshape(-1, 3).T
        areas = np.pi * bore**2 / 4
        self._reynolds_per_flow = bore / (areas * liquid.kinematic_viscosity)
        self._relative_roughness = roughness / bore
        self._per_friction = length / (bore * 2 * G * areas**2)

    def loss(self, flow: ArrayLike) -> Array:
        """Head lost [m] at `flow` [m3/s], which is zero or more."""
        at = floats(flow)
        lost = (self._linear + (self._square + self._friction(at)) * at) * at
        return floats(lost + self._hazen * at**HAZEN_WILLIAMS_POWER if self._hazen else lost)

    def _friction(self, flow: Array) -> Array | float:
        """The walls' loss over the flow squared [s2/m5]."""
        if not (walls := self._per_friction.size):
            return 0.0
        if walls == 1:  # plain numbers are quicker than arrays of one
            reynolds, roughness = flow * self._reynolds_per_flow[0], self._relative_roughness[0]
            return floats(darcy_factor(reynolds, roughness) * self._per_friction[0])
        flat, step = flow.reshape(-1, 1), _CHUNK // walls + 1
        total = np.empty(flow.size)
        for i in range(0, flow.size, step):
            reynolds = flat[i : i + step] * self._reynolds_per_flow
            factors = darcy_factor(reynolds, self._relative_roughness)
            total[i : i + step] = factors @ self._per_friction
        return total.reshape(flow.shape)
