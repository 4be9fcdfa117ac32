"""The methods side by side, and the inlet at the duty point."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import angular_speed
from pumpwright.core.units import ANGLE, DIMENSION, HEAD
from pumpwright.hydraulics.curve import Point
from pumpwright.hydraulics.duty import Duty
from pumpwright.hydraulics.similarity import ns
from pumpwright.pumps.family import Pump, Request
from pumpwright.pumps.regenerative import baibakov
from pumpwright.pumps.regenerative.side_channel.geometry import SideChannel, SideChannelOptions
from pumpwright.pumps.regenerative.side_channel.layout import Channel, Plan, lay_out
from pumpwright.pumps.regenerative.side_channel.performance import STAGE_HEAD
from pumpwright.pumps.regenerative.side_channel.port import Port, record_npsh
from pumpwright.pumps.regenerative.side_channel.sizing import head_at, size_by_plan
from pumpwright.views.blocks import Block, Column, Fact, Facts, Table

_READINGS = (("baibakov", "channel"), ("baibakov", "tip"), ("lazarkiewicz", "tip"))
_NAMES = {"baibakov": "Baibakov", "lazarkiewicz": "Łazarkiewicz"}
_CATALOGUE_STAGE_HEAD = 31.5  # [m] the most that a Sigma SVD stage gives in its listed range


@dataclass(frozen=True)
class Reading:
    """One method with its own coefficients: the wheel it would size, and its verdict on ours.

    The dimensions are None without a duty, or where the method's wheel cannot be built.
    """

    method: str
    reference_radius: str
    stages: int
    head_of_this_wheel: float | None
    head_coefficient: float | None = None
    blade_speed: float | None = None
    impeller_diameter: float | None = None
    channel_diameter: float | None = None
    root_diameter: float | None = None
    blade_count: int | None = None

    @property
    def label(self) -> str:
        return f"{_NAMES[self.method]}, {self.reference_radius}"


@dataclass(frozen=True)
class Inlet:
    """The port at the duty point, and what would be best there."""

    through_velocity: float
    blade_speed: float
    best_inlet_angle_deg: float
    best_helix_pitch: float | None
    npsh_at_best_angle: float
    npsh_without_helix: float
    least_npsh_outer_radius: float


@dataclass(frozen=True)
class SideChannelDetails:
    methods: tuple[Reading, ...]
    inlet: Inlet | None

    def blocks(self) -> Sequence[Block]:
        return [self._comparison(), *([_inlet_facts(self.inlet)] if self.inlet else [])]

    def _comparison(self) -> Table:
        """The terminal has the wheels; a notice there gives the heads."""
        sized = any(reading.impeller_diameter for reading in self.methods)
        wheels = {
            "stages": Column("Stages"),
            "head_coefficient": Column("K"),
            "blade_speed": Column("Blade speed", units.VELOCITY),
            "impeller_diameter": Column("Impeller", DIMENSION),
            "channel_diameter": Column("Channel", DIMENSION),
            "root_diameter": Column("Root", DIMENSION),
            "blade_count": Column("Blades"),
        }
        heads = {"head_of_this_wheel": Column("Head", HEAD)}
        columns = {"label": Column("Method, speed taken at"), **(wheels if sized else heads)}
        return Table(
            "The wheel that each method would size" if sized else "This wheel by each method",
            list(columns.values()),
            [[getattr(reading, name) for name in columns] for reading in self.methods],
            brief=sized,
        )


def _inlet_facts(inlet: Inlet) -> Facts:
    return Facts(
        "Inlet at the duty point",
        [
            Fact("Velocity through the port", inlet.through_velocity, units.VELOCITY),
            Fact("Blade speed at the port", inlet.blade_speed, units.VELOCITY),
            Fact("Best inflow angle for this port", inlet.best_inlet_angle_deg, ANGLE),
            Fact("Helix pitch for that angle", inlet.best_helix_pitch, DIMENSION),
            Fact("NPSH required at that angle", inlet.npsh_at_best_angle, HEAD),
            Fact("NPSH required without a helix", inlet.npsh_without_helix, HEAD),
            Fact("Outer port radius of least NPSH", inlet.least_npsh_outer_radius, DIMENSION),
        ],
    )


def details(
    request: Request[SideChannelOptions], pump: Pump[SideChannel], point: Point, calc: Calculation
) -> SideChannelDetails:
    assert pump.speed_rpm is not None
    wheel = pump.geometry
    readings = [_reading(request, pump, *how, point.flow) for how in _READINGS]
    _notice_spread(pump, readings, calc)
    if isinstance(request.service, Duty):
        readings += _with_other_stages(request, pump, calc)
    if point.head is None or point.flow <= 0:
        return SideChannelDetails(tuple(readings), None)
    record_npsh(wheel, pump.speed_rpm, point.flow, calc)
    return SideChannelDetails(tuple(readings), _inlet(wheel, pump.speed_rpm, point.flow))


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
        _notice_stage_head(head, split, calc)
        return [split]
    if not (request.options.stages and fewer and duty.head / fewer in STAGE_HEAD):
        return []
    in_range = ns(duty.flow, duty.head, pump.speed_rpm or 0.0, fewer) in baibakov.OPEN.valid
    return [sized(fewer, *how) for how in _READINGS if in_range]


def _reading(
    request: Request[SideChannelOptions],
    pump: Pump[SideChannel],
    method: str,
    reference: str,
    flow: float,
) -> Reading:
    assert pump.speed_rpm is not None
    wheel = pump.geometry
    free = SideChannelOptions(reference_radius=reference, channel_sides=wheel.channel_sides)
    same = replace(
        free,
        root_diameter=wheel.root_diameter,
        blade_count=wheel.blade_count,
        blade_width=wheel.blade_width,
        blade_thickness=wheel.blade_thickness,
        wrap_angle_deg=wheel.wrap_angle_deg,
    )

    def plan(options: SideChannelOptions) -> Plan:
        asked = replace(request, method=method, options=options)
        return Plan(asked, pump.speed_rpm or 0.0, pump.stages, duty_flow=flow or None)

    judge = plan(same)
    is_own = (method, reference) == (pump.method, wheel.reference_radius)
    if is_own and not request.options.head_coefficient:
        judge = judge._replace(head_factor=wheel.head_factor)
    channel = Channel(wheel.channel_diameter, wheel.channel_depth, wheel.channel_area)
    judged = lay_out(judge, wheel.impeller_diameter, channel, Calculation())
    reading = Reading(method, reference, pump.stages, max(head_at(judged, request, flow), 0.0))
    if isinstance(request.service, Duty):
        with suppress(InputError):
            own = size_by_plan(plan(free), Calculation()).geometry
            return replace(
                reading,
                head_coefficient=own.head_coefficient,
                blade_speed=own.blade_speed(pump.speed_rpm),
                impeller_diameter=own.impeller_diameter,
                channel_diameter=own.channel_diameter,
                root_diameter=own.root_diameter,
                blade_count=own.blade_count,
            )
    return reading


def _notice_spread(pump: Pump[SideChannel], readings: Sequence[Reading], calc: Calculation) -> None:
    channel, tip, other = (say(reading.head_of_this_wheel, HEAD) for reading in readings)
    if pump.method == "baibakov" and pump.geometry.reference_radius == "tip":
        calc.warn(
            "reference-radius",
            "The blade speed is taken at the tip, but Baibakov defines his coefficients at the "
            "channel's centroid. Read that way, this wheel gives {} at this flow (Łazarkiewicz: "
            "{}).",
            channel,
            other,
        )
        return
    calc.doubt(
        "methods-disagree",
        "The methods disagree on this wheel's head: Baibakov {} with the blade speed at the "
        "channel and {} at the tip, Łazarkiewicz {}. More head takes more power.",
        channel,
        tip,
        other,
    )


def _notice_stage_head(head: float, split: Reading, calc: Calculation) -> None:
    message = phrase(
        "One wheel carries {:head}; no stage of the Sigma SVD series is listed above {:head}.",
        head,
        _CATALOGUE_STAGE_HEAD,
    )
    if split.impeller_diameter:
        wheels = say(split.impeller_diameter, DIMENSION)
        message += phrase(" With {} stages, wheels of {} would do.", split.stages, wheels)
    calc.note("high-stage-head", "{}", message)


def _inlet(wheel: SideChannel, speed_rpm: float, flow: float) -> Inlet:
    port, omega = Port.of(wheel), angular_speed(speed_rpm)
    best = port._replace(inlet_angle_deg=port.best_angle_deg(flow, omega))
    return Inlet(
        through_velocity=flow / port.area,
        blade_speed=omega * port.mean_radius,
        best_inlet_angle_deg=best.inlet_angle_deg,
        best_helix_pitch=best.helix_pitch,
        npsh_at_best_angle=best.npsh(flow, omega),
        npsh_without_helix=port._replace(inlet_angle_deg=90).npsh(flow, omega),
        least_npsh_outer_radius=min(port.best_outer(flow, omega), wheel.impeller_diameter / 2),
    )
