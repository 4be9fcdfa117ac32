"""The methods side by side, and the inlet at the duty point."""

from contextlib import suppress
from dataclasses import dataclass, replace

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import angular_speed
from pumpwright.core.schema import count, quantity
from pumpwright.core.units import ANGLE, DIMENSION, HEAD, HEIGHT, NUMBER, VELOCITY
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.hydraulics.duty import Duty
from pumpwright.hydraulics.similarity import ns
from pumpwright.pumps.family import Details, Pump, Request
from pumpwright.pumps.regenerative import baibakov
from pumpwright.pumps.regenerative.side_channel.geometry import SideChannel, SideChannelOptions
from pumpwright.pumps.regenerative.side_channel.layout import Channel, Plan, lay_out
from pumpwright.pumps.regenerative.side_channel.performance import STAGE_HEAD
from pumpwright.pumps.regenerative.side_channel.port import helix_pitch, record_npsh
from pumpwright.pumps.regenerative.side_channel.sizing import head_at, size_by_plan

_READINGS = (("baibakov", "channel"), ("baibakov", "tip"), ("lazarkiewicz", "tip"))
_AS_BUILT = "root_diameter", "blade_count", "blade_width", "blade_thickness", "wrap_angle_deg"
_CATALOGUE_STAGE_HEAD = 31.5  # [m] the most that a Sigma SVD stage gives in its listed range


@dataclass(frozen=True)
class Reading:
    """One method with its own coefficients: the wheel it would size, and its verdict on ours.

    The dimensions are None without a duty, or where the method's wheel cannot be built.
    """

    method: str
    reference_radius: str
    stages: int = count("Stages")
    head_of_this_wheel: float | None = quantity(HEAD, "Head")
    head_coefficient: float | None = quantity(NUMBER, "K", None)
    blade_speed: float | None = quantity(VELOCITY, "Blade speed", None)
    impeller_diameter: float | None = quantity(DIMENSION, "Impeller", None)
    channel_diameter: float | None = quantity(DIMENSION, "Channel", None)
    root_diameter: float | None = quantity(DIMENSION, "Root", None)
    blade_count: int | None = count("Blades", None)


@dataclass(frozen=True)
class Inlet:
    """The port at the duty point, and what would be best there."""

    through_velocity: float = quantity(VELOCITY, "Velocity through the port")
    blade_speed: float = quantity(VELOCITY, "Blade speed at the port")
    best_inlet_angle_deg: float = quantity(ANGLE, "Best inflow angle for this port")
    best_helix_pitch: float | None = quantity(DIMENSION, "Helix pitch for that angle")
    npsh_at_best_angle: float = quantity(HEIGHT, "NPSH required at that angle")
    npsh_without_helix: float = quantity(HEIGHT, "NPSH required without a helix")
    least_npsh_outer_radius: float = quantity(DIMENSION, "Outer port radius of least NPSH")


@dataclass(frozen=True)
class SideChannelDetails(Details):
    methods: tuple[Reading, ...]
    inlet: Inlet | None


def details(
    request: Request[SideChannelOptions],
    pump: Pump[SideChannel],
    curve: PumpCurve,
    point: Point,
    calc: Calculation,
) -> SideChannelDetails:
    readings = [_reading(request, pump, *how, point.flow) for how in _READINGS]
    _notice_spread(pump, readings, calc)
    if isinstance(request.service, Duty):
        readings += _with_other_stages(request, pump, calc)
    flows = point.head is not None and point.flow > 0
    return SideChannelDetails(tuple(readings), _inlet(pump, point.flow, calc) if flows else None)


def _with_other_stages(
    request: Request[SideChannelOptions], pump: Pump[SideChannel], calc: Calculation
) -> list[Reading]:
    """One stage more if a wheel carries much; else one fewer, if the user's count has it spare."""
    duty, fewer = request.duty, pump.stages - 1

    def sized(stages: int, method: str, reference: str) -> Reading:
        other = _reading(request, replace(pump, stages=stages), method, reference, duty.flow)
        return replace(other, head_of_this_wheel=None)

    if (head := duty.head / pump.stages) > _CATALOGUE_STAGE_HEAD:
        method = "lazarkiewicz" if pump.method == "lazarkiewicz" else "baibakov"
        split = sized(pump.stages + 1, method, pump.geometry.reference_radius)
        wheels = split.impeller_diameter
        would_do = phrase(" With {} stages, wheels of {:dimension} would do.", split.stages, wheels)
        calc.note(
            "high-stage-head",
            "One wheel carries {:head}; no Sigma SVD stage is listed above {:head}.{}",
            head, _CATALOGUE_STAGE_HEAD, would_do if wheels else "",
        )  # fmt: skip
        return [split]
    if not (request.options.stages and fewer and duty.head / fewer in STAGE_HEAD):
        return []
    in_range = ns(duty.flow, duty.head, pump.shaft_rpm, fewer) in baibakov.OPEN.valid
    return [sized(fewer, *how) for how in _READINGS if in_range]


def _reading(
    request: Request[SideChannelOptions],
    pump: Pump[SideChannel],
    method: str,
    reference: str,
    flow: float,
) -> Reading:
    wheel, speed_rpm = pump.geometry, pump.shaft_rpm
    free = SideChannelOptions(reference_radius=reference, channel_sides=wheel.channel_sides)

    def plan(options: SideChannelOptions) -> Plan:
        asked = replace(request, method=method, options=options)
        return Plan(asked, speed_rpm, pump.stages, duty_flow=flow or None)

    judge = plan(replace(free, **{name: getattr(wheel, name) for name in _AS_BUILT}))
    is_own = (method, reference) == (pump.method, wheel.reference_radius)
    if is_own and not request.options.head_coefficient:
        judge = judge._replace(head_factor=wheel.head_factor)
    channel = Channel(wheel.channel_diameter, wheel.channel_depth, wheel.channel_area)
    judged = lay_out(judge, wheel.impeller_diameter, channel, Calculation())
    head = max(head_at(judged, request.liquid, flow), 0.0)
    if isinstance(request.service, Duty):
        with suppress(InputError):
            own = size_by_plan(plan(free), Calculation()).geometry
            return Reading(
                method, reference, pump.stages, head, own.head_coefficient,
                own.blade_speed(speed_rpm), own.impeller_diameter, own.channel_diameter,
                own.root_diameter, own.blade_count,
            )  # fmt: skip
    return Reading(method, reference, pump.stages, head)


def _notice_spread(pump: Pump[SideChannel], readings: list[Reading], calc: Calculation) -> None:
    channel, tip, other = (reading.head_of_this_wheel for reading in readings)
    if pump.method == "baibakov" and pump.geometry.reference_radius == "tip":
        calc.warn(
            "reference-radius",
            "The blade speed is taken at the tip, but Baibakov defines his coefficients at the "
            "channel's centroid. Read that way, this wheel gives {:head} at this flow "
            "(Łazarkiewicz: {:head}).",
            channel, other,
        )  # fmt: skip
    else:
        calc.doubt(
            "methods-disagree",
            "The methods disagree on this wheel's head: Baibakov {:head} with the blade speed at "
            "the channel and {:head} at the tip, Łazarkiewicz {:head}. More head takes more power.",
            channel, tip, other,
        )  # fmt: skip


def _inlet(pump: Pump[SideChannel], flow: float, calc: Calculation) -> Inlet:
    wheel, port, omega = pump.geometry, pump.geometry.port, angular_speed(pump.shaft_rpm)
    record_npsh(port, flow, omega, calc)
    best = port._replace(inlet_angle_deg=port.best_angle_deg(flow, omega))
    return Inlet(
        through_velocity=port.through_velocity(flow),
        blade_speed=omega * port.mean_radius(),
        best_inlet_angle_deg=best.inlet_angle_deg,
        best_helix_pitch=helix_pitch(best),
        npsh_at_best_angle=best.npsh(flow, omega),
        npsh_without_helix=port._replace(inlet_angle_deg=90).npsh(flow, omega),
        least_npsh_outer_radius=min(port.best_outer(flow, omega), wheel.impeller_diameter / 2),
    )
