"""What the user may fix of any displacement pump, and each type's geometry."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar, dataclass_transform

from pumpwright.core import units
from pumpwright.core.errors import OutOfRange, Unsupported
from pumpwright.core.schema import quantity, specs
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.displacement.formulas import Losses, Machine, RatedMachine
from pumpwright.pumps.family import Options
from pumpwright.pumps.geometry import number

T = TypeVar("T")
PRESSURE_ANGLE = math.radians(20)  # of a gear's teeth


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
    displacement_factor: float | None = number("Displacement factor", low=0.05, high=4)
    laminar_slip: float | None = number("Laminar slip coefficient", low=0, high=1e-2)
    turbulent_slip: float | None = number("Turbulent slip coefficient", low=0, high=1)
    bulk_modulus: float | None = quantity(units.PRESSURE, "Effective bulk modulus", None, low=1e6)
    dry_friction: float | None = number("Dry friction coefficient", low=0, high=10)
    viscous_friction: float | None = number("Viscous friction coefficient", low=0, high=1e8)
    churning: float | None = number("Churning coefficient", low=0, high=1e5)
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


@dataclass(frozen=True, kw_only=True)
class CrankGeometry(Geometry):
    """`cylinders` counts pistons or diaphragms."""

    bore: float
    stroke: float
    cylinders: int
    rod_ratio: float
    liquid_factor: float

    @property
    def caption(self) -> str:
        count = f"One of {self.cylinders}, at" if self.cylinders > 1 else "At"
        return f"{count} mid-stroke."


@dataclass(frozen=True, kw_only=True)
class PistonGeometry(CrankGeometry):
    """Only a pump that delivers on both strokes has a `rod_diameter`."""

    action: str
    rod_diameter: float | None = None


@dataclass(frozen=True, kw_only=True)
class DiaphragmGeometry(CrankGeometry):
    """The diaphragm moves as a cone between plate and clamp."""

    plate_diameter: float


@dataclass(frozen=True, kw_only=True)
class RadialGeometry(Geometry):
    """A negative eccentricity reverses the flow."""

    bore: float
    eccentricity: float
    cylinders: int
    max_eccentricity: float
    stroke: float
    ring_diameter: float

    @property
    def setting(self) -> float:
        return abs(self.eccentricity) / self.max_eccentricity

    def control_at(self, setting: float) -> float:
        return self.eccentricity * setting / self.setting


def plate_slope(angle_deg: float) -> float:
    return math.tan(math.radians(abs(angle_deg)))


@dataclass(frozen=True, kw_only=True)
class AxialGeometry(Geometry):
    """A negative plate angle reverses the flow."""

    bore: float
    pitch_diameter: float
    plate_angle_deg: float
    cylinders: int
    max_plate_angle_deg: float
    stroke: float

    @property
    def setting(self) -> float:
        return plate_slope(self.plate_angle_deg) / plate_slope(self.max_plate_angle_deg)

    def control_at(self, setting: float) -> float:
        angle = math.degrees(math.atan(setting * plate_slope(self.max_plate_angle_deg)))
        return math.copysign(angle, self.plate_angle_deg)


@dataclass(frozen=True, kw_only=True)
class GearGeometry(Geometry):
    """Of each of the equal gears."""

    module: float
    teeth: int
    width: float
    pitch_diameter: float
    outside_diameter: float
    construction: str
    gear_pairs: int


@dataclass(frozen=True, kw_only=True)
class ScrewGeometry(Geometry):
    """Of each screw, but `grooves` counts those of all."""

    pitch_diameter: float
    thread_height: float
    groove_width: float
    grooves: int
    chambers: int
    screw_length: float
    outside_diameter: float

    @property
    def seals(self) -> int:
        return self.chambers


@dataclass(frozen=True, kw_only=True)
class VaneGeometry(Geometry):
    """The dimensions of the other construction are None."""

    construction: str
    stator_diameter: float | None = None
    eccentricity: float | None = None
    major_radius: float | None = None
    minor_radius: float | None = None
    width: float
    vanes: int
    max_eccentricity: float | None = None
    rotor_diameter: float

    @property
    def setting(self) -> float:
        return abs(self.eccentricity or 1.0) / (self.max_eccentricity or 1.0)

    def control_at(self, setting: float) -> float | None:
        return self.eccentricity and self.eccentricity * setting / self.setting
