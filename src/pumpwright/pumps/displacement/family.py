"""The family that all seven types derive from."""

import math
from abc import abstractmethod
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import Array, G
from pumpwright.core.schema import specs
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.pumps.displacement.curve import (
    LEAST_MARGIN,
    RELIEF_MARGIN,
    pressure_at,
    pump_curve,
    rated_pressure,
    relief_setting,
)
from pumpwright.pumps.displacement.layout import Layout, OptionsT
from pumpwright.pumps.displacement.losses import FLOW_COEFFICIENTS, THICK, Machine
from pumpwright.pumps.displacement.options import Geometry, Traits
from pumpwright.pumps.displacement.sizing import size_pump
from pumpwright.pumps.displacement.speed import FILLING_HEAD, filling_speed, npsh_required, slowing
from pumpwright.pumps.family import Details, Family, Pump, Request, required

GeometryT = TypeVar("GeometryT", bound=Geometry)

Needs = tuple[tuple[str, ...], ...]

_SYMBOLS = ("f_V", "C_s", "C_st", "K", "C_f", "C_v", "C_h", "p_c")
_HEALTHY = 0.6  # the least volumetric efficiency that the textbook gives for any type
_PAST_LIMIT = "Take another type of pump."
_VOLUMETRIC_EFFICIENCY = Range(
    "The volumetric efficiency at the working pressure", 0.5, math.inf, OURS, units.FRACTION
)


class Control(NamedTuple):
    """The option that varies a pump's displacement, and its value at a share of the greatest."""

    name: str
    value: float


class Displacement(Family[OptionsT, GeometryT]):
    """A type supplies its traits, proportions, delivery over a revolution, and sketches."""

    methods = ("wilson",)
    geometry: type[GeometryT]

    @abstractmethod
    def needs(self, options: OptionsT) -> Needs:
        """The dimensions that determine the displacement: one option of each group."""

    @abstractmethod
    def traits(self, variant: OptionsT | GeometryT) -> Traits: ...

    @abstractmethod
    def lay_out(self, layout: Layout[OptionsT]) -> None:
        """Choose the dimensions that are not fixed, and derive the displacement V from them."""

    def variant(self, options: OptionsT, pressure: float | None, *, sizing: bool) -> OptionsT:
        """The options with whatever `traits` depends on settled, for a working `pressure` [Pa]."""
        return options

    def delivery(self, geometry: GeometryT) -> tuple[Array, Array]:
        """Shaft angles [rad] over a revolution, and the delivery there over its mean."""
        return np.linspace(0, 2 * np.pi, 3), np.ones(3)

    def control(self, geometry: GeometryT, setting: float) -> Control | None:
        """None if only the speed can vary the flow."""
        return None

    def acceleration_factor(self, variant: OptionsT | GeometryT) -> float | None:
        """C/k of the acceleration head; None for a pump that draws evenly."""
        return None

    def check_shape(self, geometry: GeometryT, calc: Calculation) -> None:
        """Add the notices that the type's own dimensions call for."""

    def size(self, request: Request[OptionsT], calc: Calculation) -> Pump[GeometryT]:
        return size_pump(self, request, calc)

    def build(self, request: Request[OptionsT], calc: Calculation) -> Pump[GeometryT]:
        given, head = request.options, request.service.head
        speed = required(given.speed_rpm, "speed", "1450 rpm")
        pressure = None if head is None else request.liquid.density * G * head
        rated = rated_pressure(pressure or 0.0, given.relief_pressure)
        options = self.variant(given, rated or None, sizing=False)
        if given.displacement is None and (group := self.missing(options)):
            others = " or ".join((*group[1:], "displacement"))
            raise InputError(
                group[0], "a prediction needs it", f"Give it with --set, or else give {others}."
            )
        # Where the dimensions are all given, any displacement to aim at will do.
        volume = given.displacement or 1e-4
        calc.section("Speed and pressure")
        calc.given("n", "Speed", speed, units.SPEED)
        if given.displacement:
            calc.given("V_r", "Required displacement", volume, units.DISPLACEMENT)
        if pressure is None:
            pressure = self._usual_pressure(replace(request, options=options), volume, speed)
            calc.step(
                "p", "Working pressure", phrase("usual value"), pressure, units.PRESSURE, OURS
            )
        else:
            calc.step("p", "Working pressure", "rho*g*H", pressure, units.PRESSURE)
        geometry = self.assemble(options, volume, pressure, calc)
        self.check_duty(geometry, pressure, calc)
        self.note_defaults(given, geometry, calc, dimensions=True)
        return Pump(request.method, geometry, speed_rpm=speed)

    def missing(self, options: OptionsT) -> tuple[str, ...] | None:
        """The first group of dimensions that the options leave free."""
        free = (g for g in self.needs(options) if all(getattr(options, name) is None for name in g))
        return next(free, None)

    def _usual_pressure(self, request: Request[OptionsT], volume: float, speed: float) -> float:
        """The type's usual pressure, or less if this pump would slip too much at it."""
        if request.options.relief_pressure:
            return request.options.relief_pressure / RELIEF_MARGIN
        usual = self.traits(request.options).usual_pressure
        geometry = self.assemble(request.options, volume, usual, Calculation())
        machine = geometry.machine(speed, request.liquid)
        return pressure_at(machine, _HEALTHY * machine.flow(0.0), usual) or usual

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
        layout, traits = Layout(options, volume, calc), self.traits(options)
        setting = f"max({RELIEF_MARGIN}*p, p + {LEAST_MARGIN:.0f})"
        layout.choose("relief_pressure", "p_set", setting, relief_setting(pressure))
        calc.section("Loss coefficients, per radian")
        if stated := options.volumetric_efficiency:
            layout.choose("volumetric_efficiency", "eta_v", "", stated)
        for symbol, (name, value) in zip(_SYMBOLS, traits.losses._asdict().items(), strict=True):
            if not (stated and name in FLOW_COEFFICIENTS):
                layout.choose(name, symbol, "default of this type", value, traits.loss_source)
        return layout

    def check_duty(self, geometry: GeometryT, pressure: float, calc: Calculation) -> None:
        """`predict` judges the pressure by the relief setting, and so misses a duty close to it."""
        limit, relief = self.traits(geometry).limits[0], geometry.relief_pressure
        if relief / RELIEF_MARGIN in limit:
            calc.check(limit, min(pressure, relief), _PAST_LIMIT)

    def note_defaults(
        self, given: OptionsT, geometry: GeometryT, calc: Calculation, *, dimensions: bool = False
    ) -> None:
        """Say which coefficients, and in a prediction which `dimensions`, were assumed."""
        coefficients = self.traits(geometry).losses._fields
        fields = specs(given)
        assumed = [
            name
            for name, spec in fields.items()
            if not spec.derived and getattr(given, name) is None and getattr(geometry, name, None)
        ]
        if given.relief_pressure is None:
            setting = say(geometry.relief_pressure, units.PRESSURE)
            calc.assume(
                "relief-assumed",
                "The relief valve is taken to open at {}, and the motor is sized for that. Set "
                "relief_pressure to change it.",
                setting,
            )
        if losses := [name for name in assumed if name in coefficients]:
            some_given = any(getattr(given, name) is not None for name in coefficients)
            which = f" ({', '.join(losses)})" if some_given else ""
            calc.assume(
                "losses-assumed",
                "Losses are those of a typical pump of this type{}. Set them, or calibrate them "
                "on catalogue points.",
                which,
            )
        minor = (*coefficients, "relief_pressure", "liquid_factor")
        shape = [name for name in assumed if name not in minor and not name.startswith("max_")]
        if dimensions and shape:
            values = ((name, getattr(geometry, name)) for name in shape)
            listed = ", ".join(
                phrase(
                    "{} {}",
                    name,
                    value if isinstance(value, str) else say(value, fields[name].kind),
                )
                for name, value in values
            )
            calc.assume("dimensions-assumed", "Not given, so taken as: {}.", listed)

    def predict(self, pump: Pump[GeometryT], liquid: Liquid, calc: Calculation) -> PumpCurve:
        geometry, traits = pump.geometry, self.traits(pump.geometry)
        machine = geometry.machine(required(pump.speed_rpm, "speed", "1450 rpm"), liquid)
        _check_limits(traits, machine, geometry.relief_pressure / RELIEF_MARGIN, calc)
        self.check_shape(geometry, calc)
        control = self.control(geometry, geometry.setting)
        if control and control.value < 0:
            calc.note(
                "flow-reversed", "With a negative {}, inlet and outlet change places.", control.name
            )
        npsh = _record_npsh(traits, machine, calc)
        factor = self.acceleration_factor(geometry)
        return pump_curve(machine, geometry.relief_pressure, npsh, factor, calc)

    def details(
        self,
        request: Request[OptionsT],
        pump: Pump[GeometryT],
        curve: PumpCurve,
        point: Point,
        calc: Calculation,
    ) -> Details | None:
        from pumpwright.pumps.displacement.details import details_at

        return details_at(self, request, pump, point, calc)


def _record_npsh(traits: Traits, machine: Machine, calc: Calculation) -> float:
    size, liquid = machine.displacement, machine.liquid
    calc.section("Filling")
    calc.step(
        "n_f", "Greatest speed at which the chambers fill", phrase("from size and viscosity"),
        filling_speed(traits, size, liquid), units.SPEED, OURS,
    )  # fmt: skip
    return calc.step(
        "NPSH_r", "Required NPSH", f"{traits.least_npsh:g} + {FILLING_HEAD:g}*(n/n_f)^2",
        npsh_required(traits, size, machine.speed_rpm, liquid), units.HEAD, OURS,
    )  # fmt: skip


def _check_limits(traits: Traits, machine: Machine, pressure: float, calc: Calculation) -> None:
    liquid, flow = machine.liquid, max(machine.flow(pressure), 0.0)
    values = (pressure, flow, machine.power(pressure))
    for limit, value in zip(traits.limits, values, strict=False):
        calc.check(limit, value, _PAST_LIMIT)
    fastest = min(
        traits.top_rpm * slowing(liquid), filling_speed(traits, machine.displacement, liquid)
    )
    calc.check(
        Range("The speed, for this size and viscosity,", 0, fastest, OURS, units.SPEED),
        machine.speed_rpm,
        "The chambers may not fill.",
    )
    calc.check(
        Range("The viscosity", traits.least_viscosity, math.inf, OURS, units.KINEMATIC_VISCOSITY),
        liquid.kinematic_viscosity,
        "So thin a liquid slips badly and does not lubricate this type of pump.",
    )
    calc.check(
        Range("The displacement", traits.least_displacement, math.inf, OURS, units.DISPLACEMENT),
        machine.displacement,
        "Clearances do not shrink with so small a pump.",
    )
    calc.check(
        _VOLUMETRIC_EFFICIENCY,
        flow / machine.swept_flow,
        "The flow then depends on clearances that are not known.",
    )
    if liquid.kinematic_viscosity > THICK * (1 + 1e-9):
        calc.doubt(
            "thick-liquid",
            "Above {:kinematic_viscosity}, friction and slip rest on our own estimate of how "
            "shear thins the film. Confirm the power, also for a cold start.",
            THICK,
        )
