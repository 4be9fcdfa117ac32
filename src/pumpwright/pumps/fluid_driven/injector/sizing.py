"""Steam nozzle and cones for a duty: the least steam that gives the head, and still condenses."""

import math
from typing import NamedTuple

from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import Conflict, Infeasible
from pumpwright.core.message import capitalised, keyword, phrase
from pumpwright.core.numerics import ATMOSPHERE, G, find_root
from pumpwright.pumps.dimensions import assumed, required
from pumpwright.pumps.family import Pump, Request
from pumpwright.pumps.fluid_driven.formulas import area_of, bore_of, usable_head
from pumpwright.pumps.fluid_driven.injector import formulas, steam
from pumpwright.pumps.fluid_driven.injector.formulas import SOURCE, Cones
from pumpwright.pumps.fluid_driven.injector.geometry import (
    HIGHEST_STEAM,
    LOWEST_STEAM,
    InjectorGeometry,
    InjectorOptions,
)
from pumpwright.pumps.fluid_driven.injector.performance import cooling
from pumpwright.pumps.fluid_driven.sizing import THROUGH_DUTY, Layout

# All ours.
_NOZZLE_EFFICIENCY = 0.9
_CONE_SHARES = (0.5, 0.6, 0.7, 0.8, 0.9)  # of the suction pressure, or of one atmosphere if less
_FEED_RESERVE = 10.0  # [K] by which the feed may warm up
_WARM_FEED = 311.0  # [K] 100 degF, which common injectors take up to about 8 bar
_LOWEST_ASSUMED_STEAM = 2e5  # [Pa]
_RATIOS = (2.0, 300.0)  # of water to steam, between which the steam flow is sought
_THROATS = (3e-4, 0.3)  # [m]
_COMBINING_DEG = 10

_FIXABLE = (
    "nozzle_diameter", "nozzle_exit_diameter", "throat_diameter", "cone_diameter", "water_area",
    "cone_pressure",
)  # fmt: skip


class _Choice(NamedTuple):
    steam_pressure: float
    cones: Cones


def build(request: Request[InjectorOptions], calc: Calculation) -> Pump[InjectorGeometry]:
    """The open sizes suit the flow for which the throat is the best."""
    dims, o = Layout(request, calc), request.options
    throat = required(o, "throat_diameter", 0.006)
    nozzle = area_of(required(o, "nozzle_diameter", 0.009))
    pressure = required(o, "steam_pressure", 10e5 + ATMOSPHERE)
    suction, steam_flow = _suction(dims), nozzle * steam.choked_flux(pressure)
    for cone in _cone_pressures(o, suction):

        def too_slow(flow: float, cone: float = cone) -> float:
            mixture = _cones(request, pressure, steam_flow, suction, cone, flow).mixture(flow)
            return mixture.best_throat_speed - mixture.throat_speed

        low, high = (ratio * steam_flow / request.liquid.density for ratio in _RATIOS)
        flow = find_root(too_slow, low, high, 1e-6) or (low if too_slow(low) < 0 else high)
        cones = _cones(request, pressure, steam_flow, suction, cone, flow)
        if not _feed_shortfall(cones, flow):
            break
    if not (o.water_area or o.cone_diameter):
        calc.assume(
            "dimensions-assumed",
            "The water ring is taken to suit the throat. Give {key:water_area} if you know it.",
        )
    return _finished(_Choice(pressure, cones), throat, dims)


def size(request: Request[InjectorOptions], calc: Calculation) -> Pump[InjectorGeometry]:
    dims, o, flow = Layout(request, calc), request.options, request.duty.flow
    suction = _suction(dims)
    found = [_meeting_duty(request, suction, cone) for cone in _cone_pressures(o, suction)]
    choices = [choice for choice in found if choice]
    best = min(choices, key=lambda c: _feed_shortfall(c.cones, flow), default=None)
    if best is None or best.cones.least_flow > flow:
        raise _no_injector(best, request)
    if best.cones.greatest_flow < flow:
        where = "cone_diameter" if o.cone_diameter else "water_area"
        why = phrase("the water ring passes {:flow} at most", best.cones.greatest_flow)
        raise Infeasible(where, why, "Widen it, or leave it open.")
    mixture = best.cones.mixture(flow)
    volume = best.cones.steam_flow * (1 + mixture.water_ratio) / mixture.water.density
    throat = bore_of(volume / mixture.throat_speed)
    if not (o.throat_diameter or _THROATS[0] <= throat <= _THROATS[1]):
        why = phrase("no injector has the throat of {:dimension} that it takes", throat)
        raise Infeasible("flow", why, "Choose another family, or share a large flow among several.")
    if o.steam_pressure is None:
        so = "as this nozzle needs" if o.nozzle_diameter else "as from the boiler that it feeds"
        calc.assume(
            "steam-pressure-assumed",
            "Dry steam is taken to come at {:absolute_pressure}, {}. Give {key:steam_pressure} "
            "if your supply has another.",
            best.steam_pressure,
            so if best.steam_pressure > _LOWEST_ASSUMED_STEAM else "the least that is usual",
        )
    return _finished(best, throat, dims)


def _suction(dims: Layout[InjectorOptions]) -> float:
    steam.feed_water(dims.request.liquid)  # refuses any other liquid
    suction, cone = dims.suction_pressure(), dims.options.cone_pressure
    if suction < 2e4 or (cone and cone >= suction):
        why = phrase("no water is drawn in from a suction at {:absolute_pressure}", suction)
        cure = "Raise the suction pressure; the cone's must lie below it."
        raise Infeasible("cone_pressure" if cone else "npsh_available", why, cure)
    return suction


def _cone_pressures(options: InjectorOptions, suction: float) -> list[float]:
    """A deep vacuum gives the fastest steam, and a slight one takes the warmest feed."""
    if options.cone_pressure:
        return [options.cone_pressure]
    return [share * min(suction, ATMOSPHERE) for share in _CONE_SHARES]


def _feed_shortfall(cones: Cones, flow: float) -> float:
    """[J/kg] by which the hottest feed that condenses is cooler than we would like."""
    wanted = steam.water_at(max(cones.feed.temperature + _FEED_RESERVE, _WARM_FEED))
    return max(wanted.enthalpy - cones.hottest_feed(flow).enthalpy, 0.0)


def _cones(
    request: Request[InjectorOptions],
    steam_pressure: float,
    steam_flow: float,
    suction: float,
    cone: float,
    flow: float,
) -> Cones:
    """With a water ring that passes `flow`, unless the ring is fixed."""
    o, feed = request.options, steam.feed_water(request.liquid)
    expansion = steam_pressure, cone, o.nozzle_efficiency or _NOZZLE_EFFICIENCY
    if o.nozzle_exit_diameter:
        jet = steam.through_exit(*expansion, steam_flow / area_of(o.nozzle_exit_diameter))
    else:
        jet = steam.expand(*expansion)
    ring = flow / math.sqrt(2 * G * usable_head((suction - cone) / (feed.density * G)))
    if o.cone_diameter:  # a trial with too much steam leaves next to no ring
        ring = max(area_of(o.cone_diameter) - steam_flow / jet.mass_flux, 0.3 * ring)
    throat = o.throat_diameter and area_of(o.throat_diameter)
    recovery = o.pressure_recovery or formulas.PRESSURE_RECOVERY
    return Cones(jet, steam_flow, feed, suction, cone, o.water_area or ring, throat, recovery)


def _meeting_duty(request: Request[InjectorOptions], suction: float, cone: float) -> _Choice | None:
    """The nozzle meets the head; if that is fixed, the steam pressure does."""
    o, duty, density = request.options, request.duty, request.liquid.density

    def trial(pressure: float, steam_flow: float | None = None) -> _Choice:
        steam_flow = steam_flow or steam.choked_flux(pressure) * area_of(o.nozzle_diameter or 0.0)
        return _Choice(pressure, _cones(request, pressure, steam_flow, suction, cone, duty.flow))

    def surplus(choice: _Choice) -> float:
        return choice.cones.head(duty.flow) - duty.head

    if o.nozzle_diameter:
        found = o.steam_pressure or find_root(
            lambda p: surplus(trial(p)), LOWEST_STEAM, HIGHEST_STEAM, 1e-7
        )
        return trial(found) if found else None
    delivery = suction + density * G * duty.head
    pressure = o.steam_pressure or min(max(delivery, _LOWEST_ASSUMED_STEAM), HIGHEST_STEAM)
    most, least = (density * duty.flow / ratio for ratio in _RATIOS)
    steam_flow = find_root(lambda m: surplus(trial(pressure, m)), least, most, 1e-7)
    return trial(pressure, steam_flow) if steam_flow else None


def _no_injector(best: _Choice | None, request: Request[InjectorOptions]) -> Infeasible:
    asked = phrase("{:head} at {:flow}", request.duty.head, request.duty.flow)
    where, cure = "head", phrase("lower the head, or choose another family.")
    if fixed := next((name for name in _FIXABLE if getattr(request.options, name)), None):
        where, cure = fixed, phrase("leave {} open.", keyword(fixed))
    if best is None:
        return Infeasible(where, phrase("no steam flow gives {}", asked), capitalised(cure))
    why = phrase("the steam needed for {} does not condense in {}", asked, request.liquid)
    return Infeasible(where, why, cooling(best.cones, request.duty.flow, cure))


def _finished(
    choice: _Choice, throat: float, dims: Layout[InjectorOptions]
) -> Pump[InjectorGeometry]:
    o, calc, (pressure, cones) = dims.options, dims.calc, choice
    dims.choose("steam_pressure", "p_1", phrase("suits the delivery pressure"), pressure, "")
    how = phrase("lowest that takes a warm feed")
    dims.choose("cone_pressure", "p_c", how, cones.cone_pressure)
    dims.choose("nozzle_efficiency", "eta_n", phrase("usual value"), _NOZZLE_EFFICIENCY)
    dims.choose("pressure_recovery", "r", phrase("test over theory"), cones.recovery, SOURCE)
    how = phrase("as in a jet pump")
    calc.step("K", "Delivery cone loss", how, formulas.DIFFUSER_LOSS, source=OURS)
    nozzle = bore_of(cones.steam_flow / steam.choked_flux(pressure))
    nozzle = dims.choose("nozzle_diameter", "d_n", THROUGH_DUTY, nozzle, "")
    how = phrase("gives the highest pressure at the duty's flow")
    throat = dims.choose("throat_diameter", "d_t", how, throat, "")
    _choose_cones(cones, nozzle, throat, dims)
    if listed := assumed(o, dims.values, ("cone_pressure", "nozzle_efficiency")):
        calc.assume("coefficients-assumed", "Usual values are taken: {}.", listed)
    if o.pressure_recovery is None:
        calc.doubt(
            "pressure-recovery-assumed",
            "The delivery pressure is {:fraction} of the ideal rise. That rests on one test ({}); "
            "give {key:pressure_recovery} if you have your own.",
            cones.recovery,
            SOURCE,
        )
    return Pump(dims.request.method, InjectorGeometry(**dims.values))


def _choose_cones(
    cones: Cones, nozzle: float, throat: float, dims: Layout[InjectorOptions]
) -> None:
    how = phrase("expands the steam to the cone's pressure")
    mouth = bore_of(cones.steam_flow / cones.steam.mass_flux)
    mouth = dims.choose("nozzle_exit_diameter", "d_e", how, mouth, "")
    if mouth < nozzle * (1 - 1e-9):
        why = phrase("it is narrower than the nozzle's throat, {:dimension}", nozzle)
        raise Conflict("nozzle_exit_diameter", why, "Widen it, or leave it open.")
    how = phrase("passes the flow with the water valve nearly open")
    inlet = bore_of(area_of(mouth) + dims.choose("water_area", "A_w", how, cones.water_area))
    dims.derive("cone_diameter", "d_c", "sqrt(d_e^2 + 4*A_w/pi)", inlet)
    outlet = dims.outlet(throat)
    for name, bore in (("throat_diameter", inlet), ("diffuser_diameter", outlet)):
        if bore <= throat:
            why = phrase("a throat of {:dimension} cannot widen to {:dimension}", throat, bore)
            raise Conflict(name, why, "Both cones must be wider than the throat.")
    dims.cone("cone", inlet - throat, _COMBINING_DEG)
    dims.cone("diffuser", outlet - throat)
