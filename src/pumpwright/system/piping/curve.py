"""The system curve: the head that the piping asks for, and the NPSH that it offers."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import ATMOSPHERE, Array, G, floats
from pumpwright.core.quantities import Context
from pumpwright.core.schema import Spec, choice, custom, flag, quantity, read_value, table
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.suction import NPSH_MARGIN, acceleration_head, npsh_available
from pumpwright.system.operation.group import DrivingFlow, PumpGroup
from pumpwright.system.piping.line import Line
from pumpwright.system.piping.pipes import Part, PartInput, Resistance, build_part, read_constant

SATURATED = "saturated"
MAX_PARTS = 200
_ANY = -np.inf  # a level or a head of either sign


def air_pressure(altitude: float) -> float:
    """[Pa] at `altitude` [m] in the standard atmosphere, up to 11 km."""
    return float(ATMOSPHERE * (1 - 2.25577e-5 * altitude) ** 5.25588)


@dataclass(frozen=True, kw_only=True)
class System:
    """Piping between two liquid surfaces. Pressures are absolute [Pa].

    `static_head` is the height of the discharge surface above the suction surface, and
    `suction_level` that of the suction surface above the pump's inlet, if it is known. For other
    levels use `dataclasses.replace`. Every `flow` is the pumped one; the discharge side carries a
    jet pump's driving flow as well, once the system is `driven_by` it.
    """

    liquid: Liquid
    static_head: float = 0.0
    suction_pressure: float = ATMOSPHERE
    discharge_pressure: float = ATMOSPHERE
    ambient_pressure: float = ATMOSPHERE
    suction: tuple[Part, ...] = ()
    discharge: tuple[Part, ...] = ()
    suction_level: float | None = None
    npsh_margin: float = NPSH_MARGIN
    driving_flows: tuple[DrivingFlow, ...] = ()
    # The flow and the losses that the last part was fitted to, before any pump was known.
    fitted_to: tuple[float, float] | None = None

    def driven_by(self, group: PumpGroup) -> "System":
        """The system with the driving flow of these pumps."""
        if group.driving_flows == self.driving_flows:
            return self
        system = replace(self, driving_flows=group.driving_flows)
        if self.fitted_to is None:
            return system
        listed = replace(system, discharge=self.discharge[:-1])
        return _with_rest(listed, _rest_through(*self.fitted_to, listed))

    def discharge_flow(self, flow: ArrayLike) -> Array:
        """What the discharge side carries [m3/s] at a pumped `flow`."""
        at = floats(flow)
        for driving in self.driving_flows:
            at = driving.added_to(at)
        return at

    @cached_property
    def _suction(self) -> Line:
        return Line(self.suction, self.liquid)

    @cached_property
    def _discharge(self) -> Line:
        return Line(self.discharge, self.liquid)

    @property
    def parts(self) -> tuple[Part, ...]:
        return self.suction + self.discharge

    @property
    def pressure_head(self) -> float:
        """The difference of the two tank pressures [m]."""
        return (self.discharge_pressure - self.suction_pressure) / (self.liquid.density * G)

    @property
    def useful_head(self) -> float:
        """Static head and tank pressures together [m]."""
        return self.static_head + self.pressure_head

    @cached_property
    def driving_loss(self) -> float:
        """Head [m] that the driving flow loses on its own."""
        alone = self.discharge_flow(0.0)
        return float(self._discharge.loss(alone)) if alone else 0.0

    @property
    def head_at_rest(self) -> float:
        """Head [m] against which the pumps start to deliver."""
        return self.useful_head + self.driving_loss

    def losses(self, flow: ArrayLike) -> Array:
        """Head [m] needed above that at rest at `flow` [m3/s], which is zero or more."""
        lost = self._discharge.loss(self.discharge_flow(flow)) - self.driving_loss
        return lost + self._suction.loss(flow) if self.suction else lost

    def suction_losses(self, flow: ArrayLike) -> Array:
        return self._suction.loss(flow)

    def head_at(self, flow: ArrayLike) -> Array:
        """Head [m] that the pumps must give for a total `flow` [m3/s]."""
        return self.head_at_rest + self.losses(flow)

    def acceleration_head(self, flow: ArrayLike, pulsation: float) -> Array:
        """Head [m] that pumps of `PumpGroup.pulsation` spend in the suction pipes."""
        return acceleration_head(self._suction.length_per_area, floats(flow), pulsation, 1.0)

    def npsh_at(
        self, flow: ArrayLike, level: ArrayLike | None = None, pulsation: float = 0.0
    ) -> Array:
        """NPSH available [m] at a total `flow` [m3/s], with the suction surface at `level` [m].

        The level is the system's own by default. NaN if it or the vapour pressure is unknown.
        """
        height = self.suction_level if level is None else level
        vapour = self.liquid.vapour_pressure
        losses = self.suction_losses(flow) + self.acceleration_head(flow, pulsation)
        if height is None or vapour is None:
            return losses * np.nan
        surface = max(self.suction_pressure, vapour)
        return npsh_available(surface, vapour, self.liquid.density, floats(height), losses)


@dataclass(frozen=True, kw_only=True)
class Through:
    flow: float = quantity(units.FLOW, "Flow")
    head: float = quantity(units.HEAD, "Head", low=_ANY)


@dataclass(frozen=True, kw_only=True)
class Measured:
    """What was read on the running installation: its total flow, the pumps' head, or both.

    The gauges at the pumps, at the height of their inlet, may stand in for the head.
    """

    flow: float | None = quantity(units.FLOW, "Measured flow", None)
    head: float | None = quantity(units.HEAD, "Measured head", None)
    discharge_pressure: float | None = quantity(units.ABSOLUTE_PRESSURE, "Discharge gauge", None)
    suction_pressure: float | None = quantity(units.ABSOLUTE_PRESSURE, "Suction gauge", None)

    def __post_init__(self) -> None:
        if self.head and self.discharge_pressure:
            raise InputError("discharge_pressure", "head is given as well", "Keep one of the two.")
        if self.suction_pressure and not self.discharge_pressure:
            cure = "Give both gauges, or the head."
            raise InputError("suction_pressure", "alone it gives no head", cure)
        if not (self.flow or self.head or self.discharge_pressure):
            raise InputError("", "it is empty", "Give a flow, a head or both.")


def _read_pressure(value: object, where: str, context: Context) -> float | str:
    if isinstance(value, str) and value.strip().lower() == SATURATED:
        return SATURATED
    return float(read_value(Spec("quantity", "", units.ABSOLUTE_PRESSURE), value, where, context))


@dataclass(frozen=True, kw_only=True)
class SystemInput:
    """The `[system]` table."""

    arrangement: str = choice("Arrangement", ("parallel", "series"), "parallel")
    static_head: float | None = quantity(units.HEAD, "Static head", None, low=_ANY)
    closed_loop: bool = flag("Closed loop", False)
    suction_pressure: float | str | None = custom(_read_pressure, "Suction tank pressure", None)
    discharge_pressure: float | str | None = custom(_read_pressure, "Discharge tank pressure", None)
    altitude: float = quantity(units.LENGTH, "Altitude", 0.0, low=-4000, high=11_000)
    through: Through | None = table(Through, "Point on the system curve", None)
    constant: float | None = custom(read_constant, "Constant K of the loss K Q²", None)
    suction: tuple[PartInput, ...] = table(PartInput, "Suction side", (), many=True)
    discharge: tuple[PartInput, ...] = table(PartInput, "Discharge side", (), many=True)
    suction_level: float | None = quantity(
        units.LENGTH, "Liquid level above the pump", None, low=-1e4, high=1e4
    )
    suction_lift: float | None = quantity(units.LENGTH, "Suction lift", None, low=0, high=1e4)
    npsh_margin: float = quantity(units.HEAD, "NPSH margin", NPSH_MARGIN, low=0)
    measured: Measured | None = table(Measured, "Measured point", None)

    def __post_init__(self) -> None:
        for one, other in (("through", "constant"), ("suction_level", "suction_lift")):
            if getattr(self, one) is not None and getattr(self, other) is not None:
                raise InputError(other, f"{one} is given as well", "Keep one of the two.")
        for key in ("static_head", "discharge_pressure"):
            if self.closed_loop and getattr(self, key):
                raise InputError(key, "a closed loop has none", "Remove it, or closed_loop.")
        if len(self.suction) + len(self.discharge) > MAX_PARTS:
            raise InputError("", f"it has over {MAX_PARTS} pipes", "Join pipes of the same bore.")


def build_system(given: SystemInput, liquid: Liquid, calc: Calculation) -> System:
    """The system that a `[system]` table describes; what is assumed for it becomes a notice."""
    suction_pressure, discharge_pressure = _tank_pressures(given, liquid, calc)
    suction, discharge = (
        tuple(
            build_part(one, f"{side.title()} {i}", f"system.{side}[{i}]", liquid, calc)
            for i, one in enumerate(getattr(given, side), 1)
        )
        for side in ("suction", "discharge")
    )
    if given.static_head is None and not given.closed_loop:
        calc.assume("static-head-assumed", "No static head is given: it is taken as 0.")
    system = System(
        liquid=liquid,
        static_head=given.static_head or 0.0,
        suction_pressure=suction_pressure,
        discharge_pressure=discharge_pressure,
        ambient_pressure=air_pressure(given.altitude),
        suction=suction,
        discharge=discharge,
        suction_level=given.suction_level if given.suction_lift is None else -given.suction_lift,
        npsh_margin=given.npsh_margin,
    )
    if given.through is not None:
        point = given.through.flow, given.through.head - system.useful_head
        return replace(_with_rest(system, _rest_through(*point, system)), fitted_to=point)
    if given.constant is not None:
        return _with_rest(system, given.constant / (liquid.density * G))
    if not system.parts:
        calc.assume(
            "no-losses",
            "The system has no losses. Give pipes, a constant, or a point that it passes through.",
        )
    return system


def _with_rest(system: System, coefficient: float) -> System:
    rest = Resistance(name="Other piping" if system.parts else "Piping", coefficient=coefficient)
    return replace(system, discharge=(*system.discharge, rest))


def _rest_through(flow: float, losses: float, system: System) -> float:
    """The square-law loss that, with the listed parts, makes up `losses` [m] at `flow`."""
    head, listed = system.useful_head + losses, float(system.head_at(flow))
    if head < listed - 1e-9 * abs(listed):
        what = "the static head and the listed pipes need" if system.parts else "the static head is"
        driving = " with the driving flow" * bool(system.driving_flows)
        raise InputError(
            "system.through.head",
            phrase("it is {:head}, but {} {:head}{}", head, what, listed, driving),
            "Give the whole head at that flow: static head, tank pressures and losses.",
        )
    return max(head - listed, 0.0) / float(system.discharge_flow(flow)) ** 2


def _tank_pressures(given: SystemInput, liquid: Liquid, calc: Calculation) -> tuple[float, float]:
    vapour, pressures = liquid.vapour_pressure, []
    for side, other in (("suction", "discharge"), ("discharge", "suction")):
        typed = getattr(given, f"{side}_pressure")
        if typed == SATURATED and vapour is None:
            raise InputError(
                f"system.{side}_pressure",
                "the liquid's vapour pressure is unknown",
                "Give vapour_pressure under [liquid].",
            )
        if typed is None and getattr(given, f"{other}_pressure") and not given.closed_loop:
            calc.assume("tank-open", "The {} tank is taken to be open to the air.", side)
        pressure = vapour if typed == SATURATED else typed
        pressures.append(air_pressure(given.altitude) if pressure is None else pressure)
    if vapour is not None and vapour > 1.02 * pressures[0]:
        calc.warn(
            "liquid-boils",
            "The liquid boils at {:absolute_pressure}, above the suction tank's "
            "{:absolute_pressure}. NPSH is given for a saturated liquid. Give the true "
            'suction_pressure, or "{}": it may change the head.',
            vapour,
            pressures[0],
            SATURATED,
        )
    return pressures[0], pressures[0 if given.closed_loop else 1]
