"""Riser and air flow for a duty. Of the three dimensions, one that is open meets the duty."""

import math

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import Conflict, Infeasible
from pumpwright.core.maths import clipped
from pumpwright.core.message import Words, phrase
from pumpwright.core.numerics import Array, floats
from pumpwright.pumps.dimensions import required
from pumpwright.pumps.family import Pump, Request, check_passage
from pumpwright.pumps.fluid_driven.airlift.formulas import FASTEST_AIR, Riser, Value, first_crossing
from pumpwright.pumps.fluid_driven.airlift.geometry import (
    LONGEST,
    NARROWEST,
    SOLID_ROOM,
    WIDEST,
    AirliftGeometry,
    AirliftOptions,
)
from pumpwright.pumps.fluid_driven.formulas import bore_of
from pumpwright.pumps.fluid_driven.sizing import Layout

# Ours, from well practice: lift [m] and the submergence that is usual for it.
_USUAL = ((6.0, 15.0, 30.0, 60.0, 150.0), (0.7, 0.65, 0.58, 0.5, 0.42))
_FROM_SUBMERGENCE: Words = "H/(1 - S_0)"
_HIGHEST_LIFT = 300.0  # [m] ours
_LIQUID_SPEEDS = np.geomspace(8.0, 0.02, 48)  # [m/s] that give the bores to try


def _stated_length(request: Request[AirliftOptions]) -> float | None:
    """The riser's length as given, or as the submergence and the lift give it."""
    options, lift = request.options, request.service.head
    if options.submergence is None:
        length = options.riser_length
    elif options.riser_length is None and lift:
        length = lift / (1 - options.submergence)
    else:
        cure = phrase("Give {key:head}, and either {key:submergence} or {key:riser_length}.")
        raise Conflict("submergence", "it only serves to find the length from the lift", cure)
    if length and lift and lift >= length:
        why = phrase("a riser of {:length} does not span the lift of {:height}", length, lift)
        whole = "Give the whole length from air inlet to outlet: usually 2 to 3 times the lift."
        raise Conflict("riser_length", why, whole)
    if length and length > LONGEST:
        raise Infeasible(
            "submergence", phrase("it needs a riser of {:length}", length), "Lower it."
        )
    return length


def build(request: Request[AirliftOptions], calc: Calculation) -> Pump[AirliftGeometry]:
    dims, options = Layout(request, calc), request.options
    bore = required(options, "riser_bore", 0.05)
    length = _stated_length(request) or required(options, "riser_length", 5.0)
    _choose_length(dims, _FROM_SUBMERGENCE, length)
    return _finished(bore, required(options, "air_mass_flow", 10 / 3600), dims)


def size(request: Request[AirliftOptions], calc: Calculation) -> Pump[AirliftGeometry]:
    dims, options, lift = Layout(request, calc), request.options, request.duty.head
    if lift > _HIGHEST_LIFT:
        why = phrase("no airlift raises a liquid more than about {:height}", _HIGHEST_LIFT)
        raise Infeasible("head", why, "Lift in several steps, or choose another family.")
    bore, air = options.riser_bore, options.air_mass_flow
    length, how = _stated_length(request), _FROM_SUBMERGENCE
    if length is None and bore and air:
        length, how = _length_for(bore, air, request), phrase("the shortest that meets the duty")
    elif length is None:
        usual = float(np.interp(lift, *_USUAL))
        calc.step("S_0", "Submergence", phrase("usual for this lift"), usual, units.FRACTION, OURS)
        length = lift / (1 - usual)
        calc.assume(
            "submergence-assumed",
            "The air inlet is taken to lie {:length} below the level, a submergence of "
            "{:fraction}. If the well or sump is shallower, give {key:riser_length} or "
            "{key:submergence}.",
            length - lift,
            usual,
        )
    if air is None:
        bore, air = _least_air(floats([bore]) if bore else _bores(request), length, request)
    _choose_length(dims, how, length)
    return _finished(bore or _bore_for(air, length, request), air, dims)


def _riser(bore: Value, length: Value, request: Request[AirliftOptions]) -> Riser:
    return Riser(bore, length, request.liquid, request.options.entry_loss)


def _bores(request: Request[AirliftOptions]) -> Array:
    least = max(NARROWEST, SOLID_ROOM * (request.duty.solid_size or 0))
    return clipped(bore_of(request.duty.flow / _LIQUID_SPEEDS), least, WIDEST)


def _least_air(
    bores: Array, length: float, request: Request[AirliftOptions]
) -> tuple[float, float]:
    """The bore that needs least air, and that air flow."""
    duty, riser = request.duty, _riser(bores, length, request)
    speed = riser.air_speed_for(duty.head, duty.flow / riser.area)
    if np.isnan(speed).all():
        tried = phrase("a riser of {:dimension} and {:length}", float(bores[-1]), length)
        why = phrase("no air flow lifts {} through {}", _duty_text(request), tried)
        where = "riser_bore" if request.options.riser_bore else "flow"
        raise Infeasible(where, why, "Use a wider riser or several, or set it deeper.")
    air = riser.air_flow(speed)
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
        why = phrase(
            "no riser lifts {} with it; the best needs {:mass_flow}", _duty_text(request), least
        )
        raise Infeasible("air_mass_flow", why, "Give a little more than that, or leave it open.")
    return bore


def _length_for(bore: float, air: float, request: Request[AirliftOptions]) -> float:
    duty = request.duty

    def excess(length: Array) -> Value:
        riser = _riser(bore, length, request)
        return riser.lift(duty.flow / riser.area, riser.air_speed(air)) - duty.head

    length = float(first_crossing(excess, np.geomspace(duty.head, LONGEST, 80)))
    if math.isnan(length):
        why = phrase("at no depth does it lift {} through this bore", _duty_text(request))
        cure = phrase("Leave {key:air_mass_flow} or {key:riser_bore} open.")
        raise Infeasible("air_mass_flow", why, cure)
    return length


def _duty_text(request: Request[AirliftOptions]) -> Words:
    return phrase("{:flow} by {:height}", request.duty.flow, request.duty.head)


def _choose_length(dims: Layout[AirliftOptions], how: Words, length: float) -> None:
    if dims.options.submergence:
        dims.calc.given("S_0", "Submergence", dims.options.submergence, units.FRACTION)
    dims.choose("riser_length", "L", how, length, "")


def _finished(bore: float, air: float, dims: Layout[AirliftOptions]) -> Pump[AirliftGeometry]:
    request, options = dims.request, dims.options
    narrowest = phrase("the narrowest that meets the duty")
    how = narrowest if options.air_mass_flow else phrase("needs the least air")
    dims.choose("riser_bore", "D", how, bore, "")
    dims.choose("air_mass_flow", "m_a", phrase("the least that meets the duty"), air, "")
    dims.derive("entry_loss", "K_e", phrase("as given, or of a bare pipe end"), options.entry_loss)
    geometry = AirliftGeometry(**dims.values)
    cure = f"The bore must be {SOLID_ROOM:g} times their size."
    check_passage(geometry.free_passage, request.service.solid_size, dims.calc, cure)
    return Pump(request.method, geometry)
