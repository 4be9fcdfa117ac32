"""What a pump is asked to do."""

from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.errors import OutOfRange
from pumpwright.core.message import phrase
from pumpwright.core.schema import choice, flag, quantity


@dataclass(frozen=True, kw_only=True)
class Service:
    """The `[duty]` table of `predict`, where flow and head are optional."""

    flow: float | None = quantity(units.FLOW, "Flow", None, low=1e-9)
    head: float | None = quantity(units.HEAD, "Head", None, low=0)
    npsh_available: float | None = quantity(units.HEIGHT, "NPSH available", None, low=0)
    mains_frequency: float = quantity(units.FREQUENCY, "Mains frequency", 50.0)
    self_priming: bool = flag("Must prime itself", False)
    solid_size: float | None = quantity(units.DIMENSION, "Largest solid", None, low=0)
    gas_fraction: float | None = quantity(units.FRACTION, "Free gas by volume", None, low=0)
    driving_fluid: str | None = choice(
        "Drive by this in place of a motor", ("liquid", "steam", "air"), None
    )

    def __post_init__(self) -> None:
        if self.mains_frequency not in (50, 60):
            cure = phrase("Give one of these, or give the shaft's {key:speed}.")
            raise OutOfRange("mains_frequency", "standard motors run on 50 Hz or 60 Hz", cure)

    @property
    def beyond_a_curve(self) -> list[str]:
        """The keys that ask for something of which a pump's curve says nothing."""
        keys = ("self_priming", "solid_size", "gas_fraction", "driving_fluid")
        return [key for key in keys if getattr(self, key)]


@dataclass(frozen=True, kw_only=True)
class Duty(Service):
    """The `[duty]` table of `design`. The head is that of the whole pump."""

    flow: float = quantity(units.FLOW, "Flow", low=1e-9)
    head: float = quantity(units.HEAD, "Head", low=0.01)
