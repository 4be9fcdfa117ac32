"""The air supply at the duty point, and how the flow answers to air and submergence."""

import math
from dataclasses import dataclass

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.message import phrase
from pumpwright.core.numerics import ATMOSPHERE, Array, G, floats, known
from pumpwright.core.result import internal
from pumpwright.core.schema import quantity
from pumpwright.core.units import HEIGHT, VELOCITY
from pumpwright.hydraulics.curve import Point, PumpCurve
from pumpwright.pumps.family import Details, Pump, Request
from pumpwright.pumps.fluid_driven.airlift import formulas
from pumpwright.pumps.fluid_driven.airlift.formulas import NICKLIN, SURFACE_TENSION, Riser
from pumpwright.pumps.fluid_driven.airlift.geometry import AirliftGeometry, AirliftOptions
from pumpwright.pumps.fluid_driven.formulas import bore_of

_COMPRESSOR_EFFICIENCY, _AIR_PIPE_SPEED = 0.6, 10.0  # ours; [m/s]
_SUBMERGENCES = (0.3, 0.5, 0.7, 0.9)
_BUBBLE_SOURCE = "Nicklin et al. 1962"


@dataclass(frozen=True)
class Delivery:
    """Flow against air flow, at one submergence of this riser."""

    submergence: float
    air_mass_flow: Array
    flow: Array


@dataclass(frozen=True, kw_only=True)
class AirliftDetails(Details):
    submergence: float = quantity(units.FRACTION, "Submergence")
    submerged_depth: float = quantity(units.LENGTH, "Air inlet below the level")
    least_air_mass_flow: float | None = quantity(units.MASS_FLOW, "Least air that lifts")
    free_air_flow: float = quantity(units.FLOW, "Free air, at one atmosphere")
    air_pressure: float = quantity(units.PRESSURE, "Gauge pressure at the air inlet")
    air_pipe_bore: float = quantity(units.DIMENSION, "Least air pipe bore")
    driving_power: float = quantity(units.POWER, "Isothermal power of the air")
    compressor_power: float = quantity(units.POWER, "Compressor shaft power")
    delivery: tuple[Delivery, ...]
    duty: tuple[float, float] = internal()


def details(
    request: Request[AirliftOptions],
    pump: Pump[AirliftGeometry],
    curve: PumpCurve,
    point: Point,
    calc: Calculation,
) -> AirliftDetails:
    """At the lift asked for if nothing flows there; at run-out if the duty lies beyond it."""
    g, liquid, riser = pump.geometry, request.liquid, pump.geometry.riser(request.liquid)
    lift = (point.head if point.flow else request.service.head or point.head) or 0.0
    air = riser.air_speed(g.air_mass_flow)
    if point.flow and point.head is not None:
        _record_slugs(riser, point.flow, air, calc)
    calc.section("Air supply")
    calc.step("H_l", "Lift", phrase("at the duty point"), lift, HEIGHT)
    depth = calc.step(
        "H_u", "Air inlet below the level", "L - H_l", g.riser_length - lift, units.LENGTH
    )
    submergence = calc.step("S", "Submergence", "H_u/L", depth / g.riser_length, units.FRACTION)
    least = known(riser.air_flow(riser.air_speed_for(lift, 0.0)))
    if not point.flow:
        _notice_no_flow(g.air_mass_flow, least, lift, calc)
    pressure = calc.step(
        "p_g", "Gauge pressure at the air inlet", "rho*g*H_u", liquid.density * G * depth,
        units.PRESSURE,
    )  # fmt: skip
    free = calc.step("Q_a", "Free air", "m_a/rho_a", air * riser.area, units.FLOW)
    ratio = calc.step("r", "Pressure ratio", "1 + p_g/p_a", 1 + pressure / ATMOSPHERE)
    pipe = calc.step(
        "d_a", "Least air pipe bore", f"sqrt(4*Q_a/(pi*r*{_AIR_PIPE_SPEED:g}))",
        bore_of(free / (ratio * _AIR_PIPE_SPEED)), units.DIMENSION, OURS,
    )  # fmt: skip
    power = calc.step(
        "P_a", "Isothermal power of the air", "p_a*Q_a*ln(r)",
        formulas.isothermal_power(g.air_mass_flow, depth, liquid), units.POWER,
    )  # fmt: skip
    return AirliftDetails(
        submergence=submergence,
        submerged_depth=depth,
        least_air_mass_flow=least,
        free_air_flow=free,
        air_pressure=pressure,
        air_pipe_bore=pipe,
        driving_power=power,
        compressor_power=_compressor(free, ratio, request.options.compressor_efficiency, calc),
        delivery=_delivery(riser, submergence, max(6.0, 1.3 * air)),
        duty=(g.air_mass_flow, point.flow),
    )


def _notice_no_flow(air: float, least: float | None, lift: float, calc: Calculation) -> None:
    if least is None:
        why = phrase("no air flow lifts {:height} at this submergence. Set the riser deeper", lift)
    elif least > air:
        why = phrase(
            "{:mass_flow} is too little air to lift {:height}, which takes {:mass_flow}",
            air,
            lift,
            least,
        )
    else:
        why = phrase("{:mass_flow} is so much air that friction takes up the lift. Use less", air)
    calc.warn("no-flow", "Nothing flows: {}.", why)


def _compressor(free: float, ratio: float, given: float | None, calc: Calculation) -> float:
    efficiency = calc.step(
        "eta_c", "Compressor efficiency", phrase("usual for a blower"), _COMPRESSOR_EFFICIENCY,
        units.FRACTION, OURS, fixed=given,
    )  # fmt: skip
    if given is None:
        calc.assume(
            "compressor-efficiency-assumed",
            "The compressor is taken to be {:fraction} efficient. Add the losses of the air pipe "
            "and its diffuser to the air pressure.",
            efficiency,
        )
    return calc.step(
        "P_c", "Compressor shaft power", "3.5*p_a*Q_a*(r^(1/3.5) - 1)/eta_c",
        3.5 * ATMOSPHERE * free * math.expm1(math.log(ratio) / 3.5) / efficiency, units.POWER,
    )  # fmt: skip


def _delivery(riser: Riser, own: float, fastest: float) -> tuple[Delivery, ...]:
    shares = sorted([own, *(share for share in _SUBMERGENCES if abs(share - own) > 0.03)])
    air = fastest * np.linspace(0, 1, 41) ** 2
    speeds = riser.liquid_speed_at((1 - floats(shares)[:, np.newaxis]) * riser.length, air)
    return tuple(
        Delivery(share, riser.air_flow(air), speed * riser.area)
        for share, speed in zip(shares, speeds, strict=True)
    )


def _record_slugs(riser: Riser, flow: float, air: float, calc: Calculation) -> None:
    calc.section("Slug flow at the outlet, and the lift")
    speed, density, step = flow / riser.area, riser.liquid.density, calc.step
    top = riser.slugs(speed, air)
    step("j_w", "Liquid speed", "Q_d/A", speed, VELOCITY)
    step("j", "Mixture speed", "j_w + j_a", speed + air, VELOCITY)
    eotvos, source = density * G * riser.bore**2 / SURFACE_TENSION, "surface tension of water"
    step("Eo", "Eötvös number", f"rho*g*D^2/{SURFACE_TENSION}", eotvos, source=source)
    step("u_0", "Rise of a bubble in still liquid", "0.34*sqrt(g*D)/(1 + 3805/Eo^3.06)^0.58",
         formulas.rise_speed(riser.bore, density), VELOCITY, "Viana et al. 2003")  # fmt: skip
    step("u_b", "Bubble speed", f"{NICKLIN}*j + u_0", top.bubble_speed, VELOCITY, _BUBBLE_SOURCE)
    step("u_f", "Speed of the falling film", phrase("drains what the bubble overtakes"),
         top.film_speed, VELOCITY, "Nusselt; Brötz")  # fmt: skip
    step("h", "Film's share of the section", "(u_b - j)/(u_b + u_f)", top.film_share)
    step("s", "Slugs' share of the length", "1 - j_a/(u_b*(1 - h))", top.slug_share)
    step("f", "Friction factor", "max(64*nu/(j*D), 0.316*(nu/(j*D))^0.25)", top.friction_factor,
         source="Blasius 1913")  # fmt: skip
    wake = f"(u_b - j)*(j + u_f)/(g*{riser.slug_length:g}*D)"
    step("i", "Head per length of riser", f"s*(1 + f*j^2/(2*g*D)) + min(s*{wake}, h*(1 - s))",
         top.gradient, source="slug length fitted")  # fmt: skip
    step("H_c", "Head at the foot", phrase("i summed down the riser, as the air shrinks"),
         riser.column(speed, air), HEIGHT)  # fmt: skip
    step("H_e", "Entry and outlet losses", "((1 + K_e)*j_w^2/2 + j_w*j_a + rho_a/rho*j_a^2)/g",
         riser.end_losses(speed, air), HEIGHT)  # fmt: skip
    step("H_r", "Lift", "L - H_c - H_e", riser.lift(speed, air), HEIGHT)
