"""What a pump family provides."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Protocol, TypeVar

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.result import internal
from pumpwright.core.schema import count, quantity
from pumpwright.core.shapes import Outline
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.duty import Duty, Service
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.views.blocks import Block

MAIN_DIMENSIONS = 8  # so many of a geometry's first fields make its summary


@dataclass(frozen=True, kw_only=True)
class Options:
    """The `[pump]` table: whatever the user fixes. A family adds its dimensions and coefficients.

    Every field of a family's geometry is also one of its options, which gives it label and unit.
    """

    speed_rpm: float | None = quantity(units.SPEED, "Speed", None)
    stages: int | None = count("Stages", None, high=500)


OptionsT = TypeVar("OptionsT", bound=Options)
GeometryT = TypeVar("GeometryT")
T = TypeVar("T")


@dataclass(frozen=True)
class Request(Generic[OptionsT]):
    """A question to a family. `service` is a `Duty` when the pump is to be sized."""

    method: str
    options: OptionsT
    liquid: Liquid
    service: Service

    @property
    def duty(self) -> Duty:
        assert isinstance(self.service, Duty)
        return self.service


@dataclass(frozen=True)
class Pump(Generic[GeometryT]):
    """All that a prediction may depend on, beside the liquid. It is what a saved design holds."""

    method: str
    geometry: GeometryT
    stages: int = 1
    speed_rpm: float | None = None


class Details(Protocol):
    """A frozen dataclass of a family's further results, which the JSON has under `details`."""

    def blocks(self) -> Sequence[Block]: ...


@dataclass(frozen=True)
class ErrorBand:
    """A method's measured absolute error on real pumps, as docs/accuracy.md gives it.

    `quantity` names a field of a point or of the geometry. Errors are fractions of the real
    value, but for efficiency they are differences.
    """

    quantity: str
    median: float
    percentile_90: float
    data: str
    mostly_low: bool = internal(False)  # the prediction, beside the real value


class Family(ABC, Generic[OptionsT, GeometryT]):
    """A kind of pump. Its module exposes one instance, and `families.py` lists it."""

    name: ClassVar[str]
    title: ClassVar[str]
    methods: ClassVar[tuple[str, ...]]  # the default comes first
    main_dimension: ClassVar[str] = "impeller_diameter"  # its size, when pumps are compared
    options: type[OptionsT]

    @abstractmethod
    def size(self, request: Request[OptionsT], calc: Calculation) -> Pump[GeometryT]:
        """A pump for the duty. What the options fix is kept, and the rest follows."""

    @abstractmethod
    def build(self, request: Request[OptionsT], calc: Calculation) -> Pump[GeometryT]:
        """The pump that the options describe. Minor dimensions may be assumed, with a notice."""

    @abstractmethod
    def predict(self, pump: Pump[GeometryT], liquid: Liquid, calc: Calculation) -> PumpCurve:
        """The curve, from the geometry alone. Range checks belong here, so both ways get them."""

    @abstractmethod
    def outline(self, pump: Pump[GeometryT]) -> Outline: ...

    def details(
        self,
        request: Request[OptionsT],
        pump: Pump[GeometryT],
        curve: PumpCurve,
        point: Point,
        calc: Calculation,
    ) -> Details | None:
        """Further results at `point`. Only the final pump is asked, never a trial."""
        return None

    def error_bands(self, pump: Pump[GeometryT]) -> Sequence[ErrorBand]:
        """Empty if no measurement has checked the method; results then say so."""
        return ()


AnyFamily = Family[Any, Any]


def required(value: T | None, name: str, example: str) -> T:
    """An option that `build` cannot do without."""
    if value is None:
        how = f'--speed "{example}"' if name == "speed" else f'--set {name}="{example}"'
        raise InputError(name, "a prediction needs it", f"Give it, like {how}.")
    return value
