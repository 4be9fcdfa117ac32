"""What all displacement pumps have in common: what the user may fix, and the geometry."""

from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar, dataclass_transform

from pumpwright.core import units
from pumpwright.core.errors import OutOfRange, Unsupported
from pumpwright.core.schema import quantity, specs
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.displacement.formulas import Losses, Machine, RatedMachine
from pumpwright.pumps.family import Options

T = TypeVar("T")


def dimension(label: str, *, derived: bool = False, low: float | None = None) -> Any:
    return quantity(units.DIMENSION, label, None, low=low, derived=derived)


def _coefficient(label: str, high: float) -> Any:
    return quantity(units.NUMBER, label, None, low=0, high=high)


@dataclass_transform(frozen_default=True, kw_only_default=True)
def type_options(options: type[T]) -> type[T]:
    """A dataclass whose dimensions come before the inherited fields, in summaries and forms."""
    model: Any = dataclass(frozen=True, kw_only=True)(options)
    fields = model.__dataclass_fields__
    model.__dataclass_fields__ = {name: fields[name] for name in model.__annotations__} | fields
    return options


@dataclass(frozen=True, kw_only=True)
class SharedOptions(Options):
    """What every type lets the user fix, beside its dimensions."""

    control: ClassVar[str] = ""  # the option that varies the displacement; its sign reverses it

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
            why = "a displacement pump makes its pressure in one stage"
            raise Unsupported("stages", why, "Leave it out.")
        setting = getattr(self, self.control, None)
        if setting is not None and abs(setting) < specs(self)[self.control].kind.low:
            raise OutOfRange(
                self.control, "at zero the pump delivers nothing", "Give another value."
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

    def control_at(self, setting: float) -> float | None:
        """The value of the options' `control` at `setting`; None if only speed varies the flow."""
        return None

    def machine(self, speed_rpm: float, liquid: Liquid) -> Machine:
        given = {name: getattr(self, name) for name in Losses._fields}
        losses = Losses(**{name: value for name, value in given.items() if value is not None})
        model = Machine
        if self.volumetric_efficiency:
            model = RatedMachine
            losses = losses._replace(displacement_factor=self.volumetric_efficiency)
        greatest = self.displacement / self.setting
        return model(greatest, speed_rpm, losses, liquid, self.setting, self.seals)


OptionsT = TypeVar("OptionsT", bound=SharedOptions)
GeometryT = TypeVar("GeometryT", bound=Geometry)
