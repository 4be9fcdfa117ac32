"""Speed and displacement for a duty, and the pump that given dimensions describe."""

import math
from functools import partial
from typing import Any, NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import Conflict, Infeasible, Missing
from pumpwright.core.message import Words, joined, keyword, phrase
from pumpwright.core.numerics import G, find_root
from pumpwright.core.schema import key_of, specs
from pumpwright.hydraulics.suction import acceleration_head, npsh_verdict
from pumpwright.pumps.dimensions import assumed, note_assumed, required
from pumpwright.pumps.displacement import formulas
from pumpwright.pumps.displacement.formulas import RELIEF_MARGIN, Losses, Machine, rated_pressure
from pumpwright.pumps.displacement.geometry import Geometry
from pumpwright.pumps.displacement.layout import USUAL
from pumpwright.pumps.displacement.mechanism import Mechanism
from pumpwright.pumps.displacement.performance import PAST_LIMIT, pressure_at
from pumpwright.pumps.displacement.ratings import Rating
from pumpwright.pumps.family import Pump, Request
from pumpwright.pumps.speed import Speeds

_DIRECT_DRIVES = 4  # motors of up to eight poles; a gearbox is cheaper than more
_HEALTHY = 0.6  # the least volumetric efficiency that the textbook gives for any type
_FASTEST = phrase("fastest that suits size, viscosity and NPSH")
# All ours. Past these no such pump can be built, so the duty is refused.
_OVERLOAD = 10.0  # times the type's greatest pressure
_LEAST_DELIVERED = 0.1  # of the swept flow
_DISPLACEMENTS = (1e-9, 2.0)  # [m3]
_ROUNDS = 30


class _Task(NamedTuple):
    """A request with the type's variant settled."""

    family: Mechanism[Any, Any]
    request: Request[Any]
    options: Any
    pressure: float

    @property
    def rating(self) -> Rating:
        return self.family.rating(self.options)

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


def size(family: Mechanism[Any, Any], request: Request[Any], calc: Calculation) -> Pump[Any]:
    given, duty = request.options, request.duty
    pressure = request.liquid.density * G * duty.head
    rated = rated_pressure(pressure, given.relief_pressure)
    task = _Task(family, request, family.variant(given, rated, sizing=True), pressure)
    _check_pressure(task)
    highest = task.rating.usual_rpm * formulas.slowing(request.liquid)
    speeds = Speeds(request, _DIRECT_DRIVES, "gear-motors", highest)
    speed, volume, reason = _speed_and_volume(task, speeds)
    calc.section("Speed and displacement")
    calc.step("p", "Working pressure", "rho*g*H", pressure, units.PRESSURE)
    speeds.record(speed, reason, calc)
    if not given.displacement:
        calc.step(
            "eta_r", "Duty flow over swept flow", phrase("from the slip, or as stated"),
            60 * duty.flow / (speed * volume), units.FRACTION,
        )  # fmt: skip
    calc.step(
        "V_r", "Required displacement", "60*Q/(n*eta_r)", volume, units.DISPLACEMENT,
        fixed=given.displacement,
    )  # fmt: skip
    return Pump(request.method, _finished(task, volume, calc), speed_rpm=speed)


def build(family: Mechanism[Any, Any], request: Request[Any], calc: Calculation) -> Pump[Any]:
    given, head = request.options, request.service.head
    speed = required(given, "speed_rpm", 1450.0)
    pressure = request.liquid.density * G * (head or 0.0)
    options = family.variant(given, rated_pressure(pressure, given.relief_pressure), sizing=False)
    if given.displacement is None and (group := family.missing(options)):
        any_of = joined(" or ", (keyword(key_of(name)) for name in (*group, "displacement")))
        raise Missing(group[0], "a prediction needs it", phrase("Give {}.", any_of))
    # Where the dimensions are all given, any displacement to aim at will do.
    volume, task = given.displacement or 1e-4, _Task(family, request, options, pressure)
    calc.section("Speed and pressure")
    calc.given("n", "Speed", speed, units.SPEED)
    if given.displacement:
        calc.given("V_r", "Required displacement", volume, units.DISPLACEMENT)
    if head is None:
        task = task._replace(pressure=_usual_pressure(task, volume, speed))
        calc.step("p", "Working pressure", USUAL, task.pressure, units.PRESSURE, OURS)
    else:
        calc.step("p", "Working pressure", "rho*g*H", pressure, units.PRESSURE)
    geometry = _finished(task, volume, calc)
    minor = (*Losses._fields, "relief_pressure", "liquid_factor", f"max_{given.control}")
    free = (name for name, spec in specs(given).items() if not spec.derived and name not in minor)
    note_assumed(given, geometry, calc, [name for name in free if getattr(geometry, name, None)])
    return Pump(request.method, geometry, speed_rpm=speed)


def _usual_pressure(task: _Task, volume: float, speed: float) -> float:
    """The type's usual pressure, or less if this pump would slip too much at it."""
    if task.options.relief_pressure:
        return float(task.options.relief_pressure / RELIEF_MARGIN)
    usual = task.rating.usual_pressure
    machine = task._replace(pressure=usual).machine(volume, speed)
    return pressure_at(machine, _HEALTHY * machine.flow(0.0), usual) or usual


def _finished(task: _Task, volume: float, calc: Calculation) -> Any:
    """The geometry, with notices of a duty past its limit and of the coefficients assumed."""
    given, geometry = task.request.options, task.geometry(volume, calc)
    # `predict` judges the pressure by the relief setting, and so misses a duty close to it.
    limit, relief = task.rating.limits[0], geometry.relief_pressure
    if relief / RELIEF_MARGIN in limit:
        calc.check(limit, min(task.pressure, relief), PAST_LIMIT)
    if given.relief_pressure is None:
        calc.assume(
            "relief-assumed",
            "The relief valve is taken to open at {:pressure}, and the motor is sized for that. "
            "Give {key:relief_pressure} to change it.",
            relief,
        )
    if losses := assumed(given, {}, [name for name in Losses._fields if getattr(geometry, name)]):
        some_given = any(getattr(given, name) is not None for name in Losses._fields)
        calc.assume(
            "losses-assumed",
            "Losses are those of a typical pump of this type{}. Set them, or calibrate them on "
            "catalogue points.",
            phrase(" ({})", losses) if some_given else "",
        )
    return geometry


def _check_pressure(task: _Task) -> None:
    wanted, relief, title = task.pressure, task.options.relief_pressure, task.family.title.lower()
    most = task.rating.limits[0].high
    if wanted > _OVERLOAD * most:
        why = phrase("this {} is built for up to {:pressure}, not {:pressure}", title, most, wanted)
        raise Infeasible("head", why, "Take a type for higher pressures, or check the head's unit.")
    if relief and relief < wanted * (1 - 1e-9):
        why = phrase("the valve opens at {:pressure}, below the duty's {:pressure}", relief, wanted)
        raise Conflict("relief_pressure", why, "Set it about 10 % above the duty, or leave it out.")


def _speed_and_volume(task: _Task, speeds: Speeds) -> tuple[float, float, Words]:
    """Also the reason for the speed."""
    options, flow = task.options, task.request.duty.flow
    speed, volume = options.speed_rpm, options.displacement
    if volume is None and task.family.missing(options):
        sample = task.shapeless()
        sample = sample._replace(speed_rpm=speed or speeds.best(partial(_faults, task, sample)))
        volume = _volume_for(task, sample)
        if volume is None:
            raise _refusal(task, sample)
        # A pump that runs below its greatest setting slips like the larger pump that it is.
        for _ in range(_ROUNDS):
            machine = task.machine(volume, sample.speed_rpm)
            delivered, slip = machine.flow(task.pressure), machine.slip(task.pressure)
            if math.isclose(delivered, flow, rel_tol=1e-6):
                return sample.speed_rpm, volume, _FASTEST
            if machine.setting == 1 or delivered + slip <= 0:
                break
            volume *= (flow + slip) / (delivered + slip)
    machine = task.machine(volume or 1.0, speed or 1000.0)
    speed = speed or _speed_for(machine, task.pressure, flow)
    volume = volume or machine.displacement * machine.setting
    return speed, volume, phrase("meets the duty at this size")


def _speed_for(machine: Machine, pressure: float, flow: float) -> float:
    slip = machine.slip(pressure)
    per_rpm = (machine.flow(pressure) + slip) / machine.speed_rpm
    if not (per_rpm > 0 and units.SPEED.low <= (flow + slip) / per_rpm <= units.SPEED.high):
        size = machine.displacement
        why = phrase("at no real speed does a pump of {:displacement} deliver {:flow}", size, flow)
        raise Infeasible("flow", why, "Leave one of the pump's dimensions free.")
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


def _faults(task: _Task, sample: Machine, speed: float) -> tuple[bool, ...]:
    """Whether the pump for this speed is impossible, does not fill, lacks NPSH, or is too small."""
    volume = _volume_for(task, sample._replace(speed_rpm=speed))
    if volume is None:
        return True, True, True, True
    rating = task.rating
    filling = formulas.filling_speed(rating.pace, volume, task.request.liquid)
    npsh = formulas.npsh_required(rating.least_npsh, speed, filling) + _surge(task, speed)
    lacks_npsh = npsh_verdict(task.request.duty.npsh_available, npsh).falls_short
    return False, speed > filling, lacks_npsh, volume < rating.least_displacement


def _surge(task: _Task, speed_rpm: float) -> float:
    factor, options = task.family.acceleration_factor(task.options), task.options
    if factor is None or options.suction_bore is None:
        return 0.0
    velocity = task.request.duty.flow / (math.pi * options.suction_bore**2 / 4)
    return float(acceleration_head(options.suction_length, velocity, speed_rpm, factor))


def _refusal(task: _Task, machine: Machine) -> Infeasible:
    flow, speed, title = task.request.duty.flow, machine.speed_rpm, task.family.title.lower()
    ideal = 60 * flow / speed
    largest = machine._replace(displacement=ideal / _LEAST_DELIVERED)
    if _DISPLACEMENTS[0] <= ideal <= _DISPLACEMENTS[1] and largest.flow(task.pressure) < flow:
        why = phrase(
            "at {:pressure} and {:speed}, over {:fraction} of the {} would slip back in this {}",
            task.pressure, speed, 1 - _LEAST_DELIVERED, task.request.liquid, title,
        )  # fmt: skip
        return Infeasible(
            "head", why, "Take a tighter type, like a piston pump, or a higher speed."
        )
    why = phrase(
        "at {:speed} this {} would have to displace over {:displacement} per revolution, and none "
        "of that size can be built",
        speed, title, ideal,
    )  # fmt: skip
    return Infeasible("flow", why, "Change the speed, or take another type of pump.")
