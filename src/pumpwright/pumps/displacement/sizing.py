"""Speed and displacement for a duty."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import G, find_root
from pumpwright.hydraulics.suction import NPSH_MARGIN, acceleration_head
from pumpwright.pumps.displacement.curve import rated_pressure
from pumpwright.pumps.displacement.losses import Machine
from pumpwright.pumps.displacement.options import Geometry
from pumpwright.pumps.displacement.speed import (
    filling_speed,
    is_direct,
    npsh_required,
    usual_speeds,
)
from pumpwright.pumps.family import Pump, Request

if TYPE_CHECKING:
    from pumpwright.pumps.displacement.family import Displacement

# All ours. Past these no such pump can be built, so the duty is refused.
_OVERLOAD = 10.0  # times the type's greatest pressure
_LEAST_DELIVERED = 0.1  # of the swept flow
_DISPLACEMENTS = (1e-9, 2.0)  # [m3]
_ROUNDS = 30


class _Task(NamedTuple):
    """A duty with the type's variant settled."""

    family: "Displacement[Any, Any]"
    request: Request[Any]
    options: Any
    pressure: float

    def geometry(self, volume: float, calc: Calculation | None = None) -> Any:
        return self.family.assemble(self.options, volume, self.pressure, calc or Calculation())

    def machine(self, volume: float, speed_rpm: float) -> Machine:
        machine: Machine = self.geometry(volume).machine(speed_rpm, self.request.liquid)
        return machine

    def shapeless(self) -> Machine:
        """The losses of this type, in a pump of any size and speed."""
        layout = self.family.coefficients(self.options, 1.0, self.pressure, Calculation())
        machine = Geometry(displacement=1.0, **layout.values).machine(1.0, self.request.liquid)
        return machine._replace(seals=getattr(self.options, "chambers", 1))


def size_pump(
    family: "Displacement[Any, Any]", request: Request[Any], calc: Calculation
) -> Pump[Any]:
    given, duty = request.options, request.duty
    pressure = request.liquid.density * G * duty.head
    rated = rated_pressure(pressure, given.relief_pressure)
    task = _Task(family, request, family.variant(given, rated, sizing=True), pressure)
    _check_pressure(task)
    speed, volume, reason = _speed_and_volume(task)
    calc.section("Speed and displacement")
    calc.step("p", "Working pressure", "rho*g*H", pressure, units.PRESSURE)
    calc.step("n", "Speed", reason, speed, units.SPEED, OURS, fixed=given.speed_rpm)
    if not given.displacement:
        calc.step(
            "eta_r", "Duty flow over swept flow", phrase("from the slip, or as stated"),
            60 * duty.flow / (speed * volume), units.FRACTION,
        )  # fmt: skip
    calc.step(
        "V_r", "Required displacement", "60*Q/(n*eta_r)", volume, units.DISPLACEMENT,
        fixed=given.displacement,
    )  # fmt: skip
    geometry = task.geometry(volume, calc)
    family.check_duty(geometry, pressure, calc)
    family.note_defaults(given, geometry, calc)
    if given.speed_rpm is None and not is_direct(speed, duty.mains_frequency):
        calc.note(
            "geared-drive",
            "{:speed} needs a gear motor, a belt or a converter, whose loss is not in the shaft "
            "power.",
            speed,
        )
    return Pump(request.method, geometry, speed_rpm=speed)


def _check_pressure(task: _Task) -> None:
    relief, greatest = (
        task.options.relief_pressure,
        task.family.traits(task.options).greatest_pressure,
    )
    wanted = say(task.pressure, units.PRESSURE)
    if task.pressure > _OVERLOAD * greatest:
        raise InputError(
            "head",
            phrase(
                "this {} is built for {:pressure} at most, and cannot make {}",
                task.family.title.lower(),
                greatest,
                wanted,
            ),
            "Take a type for higher pressures, or check the head's unit.",
        )
    if relief and relief < task.pressure * (1 - 1e-9):
        raise InputError(
            "relief_pressure",
            phrase("the valve would open at {:pressure}, below the duty's {}", relief, wanted),
            "Set it about 10 % above the duty, or leave it out.",
        )


def _speed_and_volume(task: _Task) -> tuple[float, float, str]:
    """Also the reason for the speed."""
    options, flow = task.options, task.request.duty.flow
    speed, volume = options.speed_rpm, options.displacement
    if volume is None and task.family.missing(options):
        sample = task.shapeless()
        sample = sample._replace(speed_rpm=speed or _choose_speed(task, sample))
        volume = _volume_for(task, sample)
        if volume is None:
            raise _refusal(task, sample)
        # A pump that runs below its greatest setting slips like the larger pump that it is.
        for _ in range(_ROUNDS):
            machine = task.machine(volume, sample.speed_rpm)
            delivered, slip = machine.flow(task.pressure), machine.slip(task.pressure)
            if math.isclose(delivered, flow, rel_tol=1e-6):
                return sample.speed_rpm, volume, "fastest that suits size, viscosity and NPSH"
            if machine.setting == 1 or delivered + slip <= 0:
                break
            volume *= (flow + slip) / (delivered + slip)
    machine = task.machine(volume or 1.0, speed or 1000.0)
    speed = speed or _speed_for(machine, task.pressure, flow)
    return speed, volume or machine.displacement * machine.setting, "meets the duty at this size"


def _speed_for(machine: Machine, pressure: float, flow: float) -> float:
    slip = machine.slip(pressure)
    per_rpm = (machine.flow(pressure) + slip) / machine.speed_rpm
    if not (per_rpm > 0 and units.SPEED.low <= (flow + slip) / per_rpm <= units.SPEED.high):
        raise InputError(
            "flow",
            phrase(
                "no real speed makes a pump of {:displacement} per revolution deliver {:flow}",
                machine.displacement,
                flow,
            ),
            "Leave one of its dimensions free.",
        )
    return (flow + slip) / per_rpm


def _volume_for(task: _Task, machine: Machine) -> float | None:
    """None if slip takes too much, or if the pump would have an absurd size."""
    flow = task.request.duty.flow
    ideal = 60 * flow / machine.speed_rpm

    def excess(ratio: float) -> float:
        return machine._replace(displacement=ideal * ratio).flow(task.pressure) / flow - 1

    ratio = find_root(excess, 0.2, 1 / _LEAST_DELIVERED)
    buildable = ratio and _DISPLACEMENTS[0] <= ideal * ratio <= _DISPLACEMENTS[1]
    return ideal * ratio if ratio and buildable else None


def _choose_speed(task: _Task, sample: Machine) -> float:
    """The fastest speed without a fault, or else the fastest with the least grave one."""
    duty, liquid = task.request.duty, task.request.liquid
    traits = task.family.traits(task.options)
    speeds = list(usual_speeds(traits, liquid, duty.mains_frequency))
    best, fewest = speeds[0], (True, True, True, True)
    for speed in speeds:
        volume = _volume_for(task, machine := sample._replace(speed_rpm=speed))
        if volume is None:
            continue
        need = npsh_required(traits, volume, speed, liquid) + _surge(task, speed) + NPSH_MARGIN
        faults = (
            False,
            speed > filling_speed(traits, volume, liquid),
            duty.npsh_available is not None and need > duty.npsh_available,
            volume < traits.least_displacement,
        )
        if faults < fewest:
            best, fewest = machine.speed_rpm, faults
        if not any(faults):
            break
    return best


def _surge(task: _Task, speed_rpm: float) -> float:
    factor, options = task.family.acceleration_factor(task.options), task.options
    if factor is None or options.suction_bore is None:
        return 0.0
    velocity = task.request.duty.flow / (math.pi * options.suction_bore**2 / 4)
    return float(acceleration_head(options.suction_length, velocity, speed_rpm, factor))


def _refusal(task: _Task, machine: Machine) -> InputError:
    flow, title = task.request.duty.flow, task.family.title.lower()
    ideal, speed = 60 * flow / machine.speed_rpm, say(machine.speed_rpm, units.SPEED)
    largest = machine._replace(displacement=ideal / _LEAST_DELIVERED)
    if _DISPLACEMENTS[0] <= ideal <= _DISPLACEMENTS[1] and largest.flow(task.pressure) < flow:
        return InputError(
            "head",
            phrase(
                "at {:pressure} and {}, over {:fraction} of the {} would slip back through this {}",
                task.pressure,
                speed,
                1 - _LEAST_DELIVERED,
                task.request.liquid,
                title,
            ),
            "Take a tighter type, such as a piston pump, or a higher speed.",
        )
    return InputError(
        "flow",
        phrase(
            "at {} this {} would have to displace over {:displacement} per revolution, and none "
            "of that size can be built",
            speed,
            title,
            ideal,
        ),
        "Change the speed, or take another type of pump.",
    )
