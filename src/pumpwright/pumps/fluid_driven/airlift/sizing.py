"""Riser and air flow for a duty. Of the three dimensions, one that is open meets the duty."""

import math

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, floats
from pumpwright.pumps.family import Request, required
from pumpwright.pumps.fluid_driven.airlift.formulas import (
    FASTEST_AIR,
    Riser,
    air_density,
    first_crossing,
)
from pumpwright.pumps.fluid_driven.airlift.geometry import (
    LONGEST,
    NARROWEST,
    SOLID_ROOM,
    WIDEST,
    AirliftGeometry,
    AirliftOptions,
)

# Ours, from well practice: lift [m] and the submergence that is usual for it.
_USUAL = ((6.0, 15.0, 30.0, 60.0, 150.0), (0.7, 0.65, 0.58, 0.5, 0.42))
_HIGHEST_LIFT = 300.0  # [m] ours
_LIQUID_SPEEDS = np.geomspace(8.0, 0.02, 48)  # [m/s] that give the bores to try


def stated_length(request: Request[AirliftOptions]) -> float | None:
    """The riser's length as given, or as the submergence and the lift give it."""
    options, lift = request.options, request.service.head
    if options.submergence is None:
        length = options.riser_length
    elif options.riser_length is None and lift:
        length = lift / (1 - options.submergence)
    else:
        raise InputError(
            "submergence",
            "it is 1 - head/riser_length, and only serves to find the length from a head",
            "Give a head, and either submergence or riser_length.",
        )
    if length and lift and lift >= length:
        raise InputError(
            "riser_length",
            phrase(
                "a riser of {:length} does not reach the liquid from {:head} above it", length, lift
            ),
            "Give the whole length from air inlet to outlet: usually 2 to 3 times the lift.",
        )
    if length and length > LONGEST:
        raise InputError(
            "submergence", phrase("it needs a riser of {:length}", length), "Lower it."
        )
    return length


def build(request: Request[AirliftOptions], calc: Calculation) -> AirliftGeometry:
    options = request.options
    geometry = AirliftGeometry(
        riser_bore=required(options.riser_bore, "riser_bore", "50 mm"),
        riser_length=required(stated_length(request), "riser_length", "5 m"),
        air_mass_flow=required(options.air_mass_flow, "air_mass_flow", "10 kg/h"),
        entry_loss=options.entry_loss,
    )
    return _recorded(geometry, request, "H/(1 - S_0)", calc)


def size(request: Request[AirliftOptions], calc: Calculation) -> AirliftGeometry:
    options, lift = request.options, request.duty.head
    if lift > _HIGHEST_LIFT:
        raise InputError(
            "head",
            phrase("no airlift raises a liquid more than about {:head}", _HIGHEST_LIFT),
            "Lift in several steps, or choose another family.",
        )
    bore, air = options.riser_bore, options.air_mass_flow
    length, how = stated_length(request), "H/(1 - S_0)"
    if length is None and bore and air:
        length, how = _length_for(bore, air, request), "the shortest that meets the duty"
    elif length is None:
        usual = float(np.interp(lift, *_USUAL))
        calc.step("S_0", "Submergence", phrase("usual for this lift"), usual, units.FRACTION, OURS)
        length = lift / (1 - usual)
        calc.assume(
            "submergence-assumed",
            "The air inlet is taken to lie {:length} below the level, a submergence of "
            "{:fraction}. If the well or sump is shallower, give riser_length or submergence.",
            length - lift,
            usual,
        )
    if air is None:
        bore, air = _least_air(floats([bore]) if bore else _bores(request), length, request)
    geometry = AirliftGeometry(
        riser_bore=bore or _bore_for(air, length, request),
        riser_length=length,
        air_mass_flow=air,
        entry_loss=options.entry_loss,
    )
    return _recorded(geometry, request, how, calc)


def _riser(bore: ArrayLike, length: ArrayLike, request: Request[AirliftOptions]) -> Riser:
    return Riser(floats(bore), floats(length), request.liquid, request.options.entry_loss)


def _bores(request: Request[AirliftOptions]) -> Array:
    least = max(NARROWEST, SOLID_ROOM * (request.duty.solid_size or 0))
    return floats(
        np.clip(np.sqrt(4 * request.duty.flow / (math.pi * _LIQUID_SPEEDS)), least, WIDEST)
    )


def _least_air(
    bores: Array, length: float, request: Request[AirliftOptions]
) -> tuple[float, float]:
    """The bore that needs least air, and that air flow."""
    duty, riser = request.duty, _riser(bores, length, request)
    speed = riser.air_speed_for(duty.head, duty.flow / riser.area)
    if np.isnan(speed).all():
        raise InputError(
            "riser_bore" if request.options.riser_bore else "flow",
            phrase(
                "no air flow lifts {} through a riser of {:dimension} and {:length}",
                _duty_text(request),
                float(bores[-1]),
                length,
            ),
            "Use a wider riser or several, or set it deeper.",
        )
    air = speed * riser.area * air_density(request.liquid)
    best = int(np.nanargmin(air))
    return float(bores[best]), float(air[best])


def _bore_for(air: float, length: float, request: Request[AirliftOptions]) -> float:
    duty = request.duty

    def excess(bore: Array) -> Array:
        riser = _riser(bore, length, request)
        speed = riser.air_speed(air)
        lift = riser.lift(duty.flow / riser.area, np.minimum(speed, FASTEST_AIR))
        return np.where(speed > FASTEST_AIR, -length, lift - duty.head)

    bore = float(first_crossing(excess, _bores(request)))
    if math.isnan(bore):
        _, least = _least_air(_bores(request), length, request)
        raise InputError(
            "air_mass_flow",
            phrase(
                "no riser lifts {} with it; the best needs {:mass_flow}", _duty_text(request), least
            ),
            "Give a little more than that, or leave it open.",
        )
    return bore


def _length_for(bore: float, air: float, request: Request[AirliftOptions]) -> float:
    duty = request.duty

    def excess(length: Array) -> Array:
        riser = _riser(bore, length, request)
        return riser.lift(duty.flow / riser.area, riser.air_speed(air)) - duty.head

    length = float(first_crossing(excess, np.geomspace(duty.head, LONGEST, 80)))
    if math.isnan(length):
        raise InputError(
            "air_mass_flow",
            f"at no depth does it lift {_duty_text(request)} through this bore",
            "Leave air_mass_flow or riser_bore open.",
        )
    return length


def _duty_text(request: Request[AirliftOptions]) -> str:
    return phrase("{:flow} by {:head}", request.duty.flow, request.duty.head)


def _recorded(
    g: AirliftGeometry, request: Request[AirliftOptions], length_from: str, calc: Calculation
) -> AirliftGeometry:
    options, solid = request.options, request.service.solid_size
    if options.submergence:
        calc.given("S_0", "Submergence", options.submergence, units.FRACTION)
    calc.step(
        "L", "Riser length", length_from, g.riser_length, units.LENGTH, fixed=options.riser_length
    )
    why = "the narrowest that meets the duty" if options.air_mass_flow else "needs the least air"
    calc.step("D", "Riser bore", why, g.riser_bore, units.DIMENSION, fixed=options.riser_bore)
    calc.step(
        "m_a", "Air flow", phrase("the least that meets the duty"), g.air_mass_flow, units.MASS_FLOW,
        fixed=options.air_mass_flow,
    )  # fmt: skip
    calc.step(
        "K_e",
        "Loss coefficient of the foot",
        phrase("as given, or of a bare pipe end"),
        g.entry_loss,
    )
    if solid and SOLID_ROOM * solid > g.riser_bore * (1 + 1e-9):
        calc.warn(
            "solid-too-large",
            "Solids of {:dimension} may jam: they need a bore of {:dimension}.",
            solid,
            SOLID_ROOM * solid,
        )
    return g
