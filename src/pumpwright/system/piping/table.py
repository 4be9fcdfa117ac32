"""The `[system]` table, and the system that it describes."""

from dataclasses import dataclass

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, Missing, TooLarge
from pumpwright.core.message import phrase
from pumpwright.core.numerics import ATMOSPHERE, G
from pumpwright.core.quantities import Context
from pumpwright.core.schema import Spec, choice, custom, flag, quantity, read_value, table
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.suction import NPSH_MARGIN
from pumpwright.system.piping.path import OnePath
from pumpwright.system.piping.pipes import PartInput, build_part, read_constant, refuse_rivals

SATURATED = "saturated"
MAX_PARTS = 200
_ANY = -np.inf  # a level or a head of either sign


def air_pressure(altitude: float) -> float:
    """[Pa] at `altitude` [m] in the standard atmosphere, up to 11 km."""
    return float(ATMOSPHERE * (1 - 2.25577e-5 * altitude) ** 5.25588)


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
        refuse_rivals(self, ("head", "discharge_pressure"))
        if self.suction_pressure and not self.discharge_pressure:
            cure = phrase("Give both gauges, or {key:system.measured.head}.")
            raise Missing("suction_pressure", "alone it gives no head", cure)
        if not (self.flow or self.head or self.discharge_pressure):
            raise Missing("", "it is empty", "Give a flow, a head or both.")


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
    npsh_margin: float = quantity(units.HEIGHT, "NPSH margin", NPSH_MARGIN, low=0)
    measured: Measured | None = table(Measured, "Measured point", None)

    def __post_init__(self) -> None:
        refuse_rivals(self, ("through", "constant"), ("suction_level", "suction_lift"))
        for key in ("static_head", "discharge_pressure"):
            if self.closed_loop and getattr(self, key):
                cure = phrase("Remove it, or {key:closed_loop}.")
                raise Conflict(key, "a closed loop has none", cure)
        if len(self.suction) + len(self.discharge) > MAX_PARTS:
            raise TooLarge("", f"it has over {MAX_PARTS} pipes", "Join pipes of the same bore.")


def build_system(given: SystemInput, liquid: Liquid, calc: Calculation) -> OnePath:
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
    system = OnePath(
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
        return system.through(given.through.flow, given.through.head - system.useful_head)
    if given.constant is not None:
        return system.with_rest(given.constant / (liquid.density * G))
    if not system.parts:
        calc.assume(
            "no-losses",
            "The system has no losses. Give pipes, a {key:constant}, or {table:system.through}.",
        )
    return system


def _tank_pressures(given: SystemInput, liquid: Liquid, calc: Calculation) -> tuple[float, float]:
    vapour, pressures = liquid.vapour_pressure, []
    for side, other in (("suction", "discharge"), ("discharge", "suction")):
        typed = getattr(given, f"{side}_pressure")
        if typed == SATURATED and vapour is None:
            cure = phrase("Give {key:liquid.vapour_pressure}.")
            raise Missing(f"system.{side}_pressure", "the vapour pressure is unknown", cure)
        if typed is None and getattr(given, f"{other}_pressure") and not given.closed_loop:
            calc.assume("tank-open", "The {} tank is taken to be open to the air.", side)
        pressure = vapour if typed == SATURATED else typed
        pressures.append(air_pressure(given.altitude) if pressure is None else pressure)
    if vapour is not None and vapour > 1.02 * pressures[0]:
        calc.warn(
            "liquid-boils",
            "The liquid boils at {:absolute_pressure}, above the suction tank's "
            "{:absolute_pressure}. NPSH is given for a saturated liquid. Give the true "
            '{key:system.suction_pressure}, or "saturated": it may change the head.',
            vapour,
            pressures[0],
        )
    return pressures[0], pressures[0 if given.closed_loop else 1]
