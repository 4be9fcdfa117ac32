"""What all displacement pumps have in common: options, geometry, and the traits of a type."""

from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Range
from pumpwright.core.errors import InputError
from pumpwright.core.schema import quantity
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.displacement.losses import Losses, Machine, RatedMachine
from pumpwright.pumps.family import Options

TEXTBOOK = "Czech textbook of pumps"
T = TypeVar("T")


def dimension(
    label: str, *, derived: bool = False, signed: bool = False, zero: bool = False
) -> Any:
    low = -units.DIMENSION.high if signed else 0 if zero else None
    return quantity(units.DIMENSION, label, None, low=low, derived=derived)


def _coefficient(label: str, high: float) -> Any:
    return quantity(units.NUMBER, label, None, low=0, high=high)


def own_fields_first(options: type[T]) -> type[T]:
    """Put a type's dimensions before the inherited coefficients, in summaries and forms."""
    model: Any = options
    fields = model.__dataclass_fields__
    model.__dataclass_fields__ = {name: fields[name] for name in model.__annotations__} | fields
    return options


@dataclass(frozen=True, kw_only=True)
class SharedOptions(Options):
    """What every type lets the user fix, beside its dimensions."""

    displacement: float | None = quantity(
        units.DISPLACEMENT, "Displacement per revolution", None, derived=True
    )
    relief_pressure: float | None = quantity(
        units.PRESSURE, "Relief valve opens at", None, low=1e3, high=5e8
    )
    volumetric_efficiency: float | None = quantity(
        units.FRACTION, "Stated volumetric efficiency", None, low=0.05
    )
    displacement_factor: float | None = quantity(
        units.NUMBER, "Displacement factor", None, low=0.05, high=4
    )
    laminar_slip: float | None = _coefficient("Laminar slip coefficient", 1e-2)
    turbulent_slip: float | None = _coefficient("Turbulent slip coefficient", 1)
    bulk_modulus: float | None = quantity(units.PRESSURE, "Effective bulk modulus", None, low=1e6)
    dry_friction: float | None = _coefficient("Dry friction coefficient", 10)
    viscous_friction: float | None = _coefficient("Viscous friction coefficient", 1e8)
    churning: float | None = _coefficient("Churning coefficient", 1e5)
    drag_pressure: float | None = quantity(
        units.PRESSURE, "Constant drag, as a pressure", None, low=0, high=1e8
    )
    pressure_ripple: float = quantity(
        units.FRACTION, "Allowed pressure ripple, peak to peak", 0.05, low=1e-3, high=0.3
    )

    def __post_init__(self) -> None:
        if self.stages not in (None, 1):
            raise InputError(
                "stages", "a displacement pump makes its pressure in one stage", "Leave it out."
            )


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """With a stated volumetric efficiency, the four coefficients of the flow are None."""

    displacement: float
    relief_pressure: float
    volumetric_efficiency: float | None = None
    displacement_factor: float | None = None
    laminar_slip: float | None = None
    turbulent_slip: float | None = None
    bulk_modulus: float | None = None
    dry_friction: float
    viscous_friction: float
    churning: float
    drag_pressure: float

    @property
    def setting(self) -> float:
        """The share of the greatest displacement to which the pump is set."""
        return 1.0

    @property
    def seals(self) -> int:
        """How many lie in series between outlet and inlet."""
        return 1

    def machine(self, speed_rpm: float, liquid: Liquid) -> Machine:
        given = {name: getattr(self, name) for name in Losses._fields}
        losses = Losses(**{name: value for name, value in given.items() if value is not None})
        model = Machine
        if self.volumetric_efficiency:
            model = RatedMachine
            losses = losses._replace(displacement_factor=self.volumetric_efficiency)
        greatest = self.displacement / self.setting
        return model(greatest, speed_rpm, losses, liquid, self.setting, self.seals)


class Traits(NamedTuple):
    """A type's default losses and its limits. Whatever `limits` does not credit is ours.

    `pace` [m/s] is the greatest n V^(1/3), with n in 1/s, at which the chambers still fill with a
    thin liquid. `least_npsh` [m] is the NPSH required at a crawl.
    """

    losses: Losses
    limits: tuple[Range, ...]
    usual_pressure: float
    usual_rpm: float
    top_rpm: float
    pace: float
    least_npsh: float = 1.0
    least_viscosity: float = 0.0
    least_displacement: float = 0.25e-6
    loss_source: str = OURS

    @property
    def greatest_pressure(self) -> float:
        return self.limits[0].high


def limits(
    pressure: float, flow: float, source: str = OURS, flow_source: str = ""
) -> tuple[Range, ...]:
    """A type's greatest working pressure [Pa] and flow [m3/s]."""
    return (
        Range("The working pressure", 0, pressure, source, units.PRESSURE),
        Range("The flow", 0, flow, flow_source or source, units.FLOW),
    )
