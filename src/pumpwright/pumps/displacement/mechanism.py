"""What a type of displacement pump supplies: ratings, proportions and delivery."""

from abc import abstractmethod

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array
from pumpwright.pumps.displacement.formulas import LEAST_MARGIN, RELIEF_MARGIN, relief_setting
from pumpwright.pumps.displacement.geometry import GeometryT, OptionsT
from pumpwright.pumps.displacement.layout import Layout
from pumpwright.pumps.displacement.ratings import FLOW_COEFFICIENTS, LOSS_SYMBOLS, Rating
from pumpwright.pumps.family import Family

Needs = tuple[tuple[str, ...], ...]
Pulses = tuple[Array, Array]  # shaft angles [rad] over a revolution, and delivery over its mean
_DEFAULT = phrase("default of this type")


class Mechanism(Family[OptionsT, GeometryT]):
    """All that sizing, performance and details ask of a type."""

    geometry: type[GeometryT]

    @abstractmethod
    def needs(self, options: OptionsT) -> Needs:
        """The dimensions that determine the displacement: one option of each group."""

    @abstractmethod
    def rating(self, variant: OptionsT | GeometryT) -> Rating: ...

    @abstractmethod
    def lay_out(self, layout: Layout[OptionsT]) -> None:
        """Choose the dimensions that are not fixed, and derive the displacement V from them."""

    @abstractmethod
    def check_shape(self, geometry: GeometryT, calc: Calculation) -> None:
        """Add the notices that the type's own dimensions call for."""

    def variant(self, options: OptionsT, pressure: float, *, sizing: bool) -> OptionsT:
        """The options with what `rating` depends on settled. `pressure` [Pa] is 0 if unknown."""
        return options

    def delivery(self, geometry: GeometryT) -> Pulses:
        return np.linspace(0, 2 * np.pi, 3), np.ones(3)

    def acceleration_factor(self, variant: OptionsT | GeometryT) -> float | None:
        """C/k of the acceleration head; None for a pump that draws evenly."""
        return None

    def missing(self, options: OptionsT) -> tuple[str, ...] | None:
        """The first group of dimensions that the options leave free."""
        free = (g for g in self.needs(options) if all(getattr(options, name) is None for name in g))
        return next(free, None)

    def assemble(
        self, options: OptionsT, volume: float, pressure: float, calc: Calculation
    ) -> GeometryT:
        """The geometry that displaces `volume` [m3], as far as the options leave it free."""
        layout = self.coefficients(options, volume, pressure, calc)
        calc.section("Dimensions")
        self.lay_out(layout)
        return self.geometry(**layout.values)

    def coefficients(
        self, options: OptionsT, volume: float, pressure: float, calc: Calculation
    ) -> Layout[OptionsT]:
        """A layout that holds the relief setting and the losses, and no dimension yet."""
        layout, rating = Layout(options, volume, calc), self.rating(options)
        setting = f"max({RELIEF_MARGIN}*p, p + {LEAST_MARGIN:.0f})"
        layout.choose("relief_pressure", "p_set", setting, relief_setting(pressure))
        calc.section("Loss coefficients, per radian")
        stated = layout.given("volumetric_efficiency", "eta_v")
        for symbol, name, value in zip(
            LOSS_SYMBOLS, rating.losses._fields, rating.losses, strict=True
        ):
            if not (stated and name in FLOW_COEFFICIENTS):
                layout.choose(name, symbol, _DEFAULT, value, rating.loss_source)
        return layout
