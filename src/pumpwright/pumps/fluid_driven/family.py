"""What jet pumps, injectors and airlifts share: they have no shaft."""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import ATMOSPHERE, Array, G
from pumpwright.core.shapes import Outline
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.family import Details, Family, GeometryT, Options, OptionsT, Pump, Request

# Flow and head of the points after a choked curve's knee, over the knee's. Flows must rise.
_DROP_FLOW, _DROP_HEAD = 1 + np.linspace(0, 2e-4, 5)[1:], np.linspace(1, 0, 5)[1:]


class FluidDriven(Family[OptionsT, GeometryT]):
    """A family names its three calculations, and keeps `outline` and `details` modules beside it.

    Each of those has a function of its own name, and is imported only for the final pump.
    """

    sized: Callable[[Request[OptionsT], Calculation], GeometryT]
    built: Callable[[Request[OptionsT], Calculation], GeometryT]
    curve_of: Callable[[GeometryT, Liquid, Calculation], PumpCurve]

    def size(self, request: Request[OptionsT], calc: Calculation) -> Pump[GeometryT]:
        _begin(request.options, calc)
        return Pump(request.method, self.sized(request, calc))

    def build(self, request: Request[OptionsT], calc: Calculation) -> Pump[GeometryT]:
        _begin(request.options, calc)
        return Pump(request.method, self.built(request, calc))

    def predict(self, pump: Pump[GeometryT], liquid: Liquid, calc: Calculation) -> PumpCurve:
        return self.curve_of(pump.geometry, liquid, calc)

    def outline(self, pump: Pump[GeometryT]) -> Outline:
        outline: Outline = self._module("outline").outline(pump.geometry)
        return outline

    def details(
        self,
        request: Request[OptionsT],
        pump: Pump[GeometryT],
        curve: PumpCurve,
        point: Point,
        calc: Calculation,
    ) -> Details:
        found: Details = self._module("details").details(request, pump.geometry, curve, point, calc)
        return found

    def _module(self, name: str) -> ModuleType:
        return import_module(f"{__package__}.{self.name}.{name}")


def _begin(options: Options, calc: Calculation) -> None:
    if options.speed_rpm is not None:
        raise InputError("speed", "this pump has no shaft", "Leave the speed out.")
    if options.stages not in (None, 1):
        raise InputError("stages", "this pump has one stage", "For more head, run pumps in series.")
    calc.section("Main dimensions")


def suction_pressure(request: Request[Any], calc: Calculation) -> float:
    """Absolute [Pa]: as given, else from the available NPSH, else one atmosphere."""
    liquid, available = request.liquid, request.service.npsh_available
    given, vapour = request.options.suction_pressure, liquid.vapour_pressure or 0.0
    how, pressure = "standard atmosphere", ATMOSPHERE
    if available is not None:
        how, pressure = "from the available NPSH", vapour + liquid.density * G * available
    elif given is None:
        calc.assume(
            "suction-pressure-assumed",
            "The suction is taken to be at atmospheric pressure. If the pump must lift, give "
            "suction_pressure or npsh_available.",
        )
    pressure = calc.step(
        "p_s", "Suction pressure", how, pressure, units.ABSOLUTE_PRESSURE, fixed=given
    )
    if pressure <= vapour:
        raise InputError(
            "npsh_available" if given is None and available is not None else "suction_pressure",
            phrase("{} boils at a suction pressure of {:absolute_pressure}", liquid, pressure),
            "Raise the suction pressure, or cool the liquid.",
        )
    return pressure


def working_flows(first: float, last: float) -> Array:
    """The points close to the ends keep the curve's spline true up to a knee."""
    return first + (last - first) * np.union1d(np.linspace(0, 1, 29), [0.002, 0.998])


def with_drop(flow: Array, head: Array) -> tuple[Array, Array]:
    """The curve continued straight down: less back pressure draws no more flow."""
    return np.append(flow, flow[-1] * _DROP_FLOW), np.append(head, head[-1] * _DROP_HEAD)
