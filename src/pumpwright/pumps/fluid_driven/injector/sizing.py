"""Steam nozzle and cones for a duty: the least steam that gives the head, and still condenses."""

import math
from typing import NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import ATMOSPHERE, G, find_root
from pumpwright.core.units import ABSOLUTE_PRESSURE, DIMENSION, FRACTION
from pumpwright.hydraulics.suction import NPSH_MARGIN
from pumpwright.pumps.family import Request, required
from pumpwright.pumps.fluid_driven.family import suction_pressure
from pumpwright.pumps.fluid_driven.injector.formulas import (
    DIFFUSER_LOSS,
    PRESSURE_RECOVERY,
    SOURCE,
    Cones,
)
from pumpwright.pumps.fluid_driven.injector.geometry import (
    HIGHEST_STEAM,
    LOWEST_STEAM,
    InjectorGeometry,
    InjectorOptions,
    area_of,
    bore_of,
)
from pumpwright.pumps.fluid_driven.injector.steam import (
    choked_flux,
    expand,
    feed_water,
    through_exit,
    water_at,
)

# All ours.
_NOZZLE_EFFICIENCY = 0.9
_CONE_SHARES = (0.5, 0.6, 0.7, 0.8, 0.9)  # of the suction pressure, or of one atmosphere if less
_FEED_RESERVE = 10.0  # [K] by which the feed may warm up
_WARM_FEED = 311.0  # [K] 100 degF, which common injectors take up to about 8 bar
_VALVE_RESERVE = 0.9  # duty flow over that with the water valve wide open
_LOWEST_ASSUMED_STEAM = 2e5  # [Pa]
_RATIOS = (2.0, 300.0)  # of water to steam, between which the steam flow is sought
_THROATS = (3e-4, 0.3)  # [m]
_DIFFUSER, _CONE_HALF_DEG, _DIFFUSER_HALF_DEG = 2.5, 5, 3

_FIXABLE = (
    "nozzle_diameter", "nozzle_exit_diameter", "throat_diameter", "cone_diameter", "water_area",
    "cone_pressure",
)  # fmt: skip


class _Choice(NamedTuple):
    steam_pressure: float
    cones: Cones


def build(request: Request[InjectorOptions], calc: Calculation) -> InjectorGeometry:
    """The open sizes suit the flow for which the throat is the best."""
    o = request.options
    throat = area_of(required(o.throat_diameter, "throat_diameter", "6 mm"))
    nozzle = area_of(required(o.nozzle_diameter, "nozzle_diameter", "9 mm"))
    steam = required(o.steam_pressure, "steam_pressure", "10 barg")
    suction, choices = _suction(request, calc), []
    steam_flow = nozzle * choked_flux(steam)
    for cone in _cone_pressures(o, suction):

        def too_slow(flow: float, cone: float = cone) -> float:
            mixture = _cones(request, steam, steam_flow, suction, cone, flow).mixture(flow)
            return mixture.best_throat_speed - mixture.throat_speed

        low, high = (ratio * steam_flow / request.liquid.density for ratio in _RATIOS)
        flow = find_root(too_slow, low, high, 1e-6) or (low if too_slow(low) < 0 else high)
        cones = _cones(request, steam, steam_flow, suction, cone, flow)
        choices.append((_Choice(steam, cones), flow))
        if not _feed_shortfall(cones, flow):
            break
    if not (o.water_area or o.cone_diameter):
        calc.assume(
            "dimensions-assumed",
            "The water ring is taken to suit the throat. Give water_area if you know it.",
        )
    return _finished(choices[-1][0], throat, request, calc)


def size(request: Request[InjectorOptions], calc: Calculation) -> InjectorGeometry:
    o, flow = request.options, request.duty.flow
    suction = _suction(request, calc)
    found = [_meeting_duty(request, suction, cone) for cone in _cone_pressures(o, suction)]
    choices = [choice for choice in found if choice]
    best = min(choices, key=lambda c: _feed_shortfall(c.cones, flow), default=None)
    if best is None or best.cones.least_flow > flow:
        raise _no_injector(best, request)
    if best.cones.greatest_flow < flow:
        raise InputError(
            "cone_diameter" if o.cone_diameter else "water_area",
            phrase("the water ring passes {:flow} at most", best.cones.greatest_flow),
            "Widen it, or leave it open.",
        )
    mixture = best.cones.mixture(flow)
    volume = best.cones.steam_flow * (1 + mixture.water_ratio) / mixture.water.density
    throat = volume / mixture.throat_speed
    if not (o.throat_diameter or _THROATS[0] <= bore_of(throat) <= _THROATS[1]):
        raise InputError(
            "flow",
            phrase(
                "it takes a throat of {:dimension}, and no injector is built so", bore_of(throat)
            ),
            "Choose another family, or share a large flow among several injectors.",
        )
    if o.steam_pressure is None:
        why = "as this nozzle needs" if o.nozzle_diameter else "as from the boiler that it feeds"
        why = why if best.steam_pressure > _LOWEST_ASSUMED_STEAM else "the least that is usual"
        calc.assume(
            "steam-pressure-assumed",
            "Dry steam is taken to come at {:absolute_pressure}, {}. Give steam_pressure if your "
            "supply has another.",
            best.steam_pressure,
            why,
        )
    return _finished(best, throat, request, calc)


def _suction(request: Request[InjectorOptions], calc: Calculation) -> float:
    feed_water(request.liquid)
    suction, cone = suction_pressure(request, calc), request.options.cone_pressure
    if suction < 2e4 or (cone and cone >= suction):
        raise InputError(
            "cone_pressure" if cone else "npsh_available",
            phrase("no water is drawn in from a suction at {:absolute_pressure}", suction),
            "Raise the suction pressure; the cone's must lie below it.",
        )
    return suction


def _cone_pressures(options: InjectorOptions, suction: float) -> list[float]:
    """A deep vacuum gives the fastest steam, and a slight one takes the warmest feed."""
    if options.cone_pressure:
        return [options.cone_pressure]
    return [share * min(suction, ATMOSPHERE) for share in _CONE_SHARES]


def _feed_shortfall(cones: Cones, flow: float) -> float:
    """[J/kg] by which the hottest feed that condenses is cooler than we would like."""
    wanted = water_at(max(cones.feed.temperature + _FEED_RESERVE, _WARM_FEED))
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
    o, feed = request.options, feed_water(request.liquid)
    expansion = steam_pressure, cone, o.nozzle_efficiency or _NOZZLE_EFFICIENCY
    if o.nozzle_exit_diameter:
        steam = through_exit(*expansion, steam_flow / area_of(o.nozzle_exit_diameter))
    else:
        steam = expand(*expansion)
    vacuum = (suction - cone) / (feed.density * G)
    used = min(_VALVE_RESERVE**2 * vacuum, max(vacuum - 1.01 * NPSH_MARGIN, vacuum / 4))
    ring = flow / math.sqrt(2 * G * used)
    if o.cone_diameter:  # a trial with too much steam leaves next to no ring
        ring = max(area_of(o.cone_diameter) - steam_flow / steam.mass_flux, 0.3 * ring)
    throat = o.throat_diameter and area_of(o.throat_diameter)
    recovery = o.pressure_recovery or PRESSURE_RECOVERY
    return Cones(steam, steam_flow, feed, suction, cone, o.water_area or ring, throat, recovery)


def _meeting_duty(request: Request[InjectorOptions], suction: float, cone: float) -> _Choice | None:
    """The nozzle meets the head; if that is fixed, the steam pressure does."""
    o, duty, density = request.options, request.duty, request.liquid.density

    def trial(pressure: float, steam_flow: float | None = None) -> _Choice:
        steam_flow = steam_flow or choked_flux(pressure) * area_of(o.nozzle_diameter or 0.0)
        return _Choice(pressure, _cones(request, pressure, steam_flow, suction, cone, duty.flow))

    def surplus(choice: _Choice) -> float:
        return choice.cones.head(duty.flow) - duty.head

    if o.nozzle_diameter:
        pressure = o.steam_pressure or find_root(
            lambda p: surplus(trial(p)), LOWEST_STEAM, HIGHEST_STEAM, 1e-7
        )
        return trial(pressure) if pressure else None
    delivery = suction + density * G * duty.head
    steam = o.steam_pressure or min(max(delivery, _LOWEST_ASSUMED_STEAM), HIGHEST_STEAM)
    most, least = (density * duty.flow / ratio for ratio in _RATIOS)
    steam_flow = find_root(lambda m: surplus(trial(steam, m)), least, most, 1e-7)
    return trial(steam, steam_flow) if steam_flow else None


def _no_injector(best: _Choice | None, request: Request[InjectorOptions]) -> InputError:
    o, duty = request.options, request.duty
    asked = phrase("{:head} at {:flow}", duty.head, duty.flow)
    fixed = next((name for name in _FIXABLE if getattr(o, name)), None)
    cure = f"Leave {fixed} open." if fixed else "Lower the head, or choose another family."
    if best is None:
        return InputError(fixed or "head", phrase("no steam flow gives {}", asked), cure)
    hottest = best.cones.hottest_feed(duty.flow)
    why = phrase("the steam needed for {} does not condense in {}", asked, request.liquid)
    if hottest.enthalpy > 2e4:
        cure = phrase("Cool the feed to below {:temperature}. {}", hottest.temperature, cure)
    return InputError(fixed or "head", why, cure)


def _finished(
    choice: _Choice, throat_area: float, request: Request[InjectorOptions], calc: Calculation
) -> InjectorGeometry:
    o, (pressure, cones) = request.options, choice
    calc.step(
        "p_1", "Steam pressure", phrase("suits the delivery pressure"), pressure, ABSOLUTE_PRESSURE,
        fixed=o.steam_pressure,
    )  # fmt: skip
    calc.step(
        "p_c", "Pressure in the combining cone", phrase("lowest that takes a warm feed"),
        cones.cone_pressure, ABSOLUTE_PRESSURE, OURS, fixed=o.cone_pressure,
    )  # fmt: skip
    efficiency = calc.step(
        "eta_n", "Steam nozzle efficiency", phrase("usual value"), _NOZZLE_EFFICIENCY, FRACTION, OURS,
        fixed=o.nozzle_efficiency,
    )  # fmt: skip
    calc.step(
        "r", "Share of the ideal pressure rise", phrase("test over theory"), cones.recovery, FRACTION,
        SOURCE, fixed=o.pressure_recovery,
    )  # fmt: skip
    calc.step("K", "Delivery cone loss", phrase("as in a jet pump"), DIFFUSER_LOSS, source=OURS)
    nozzle = calc.step(
        "d_n", "Steam nozzle throat bore", phrase("puts the curve through the duty"),
        bore_of(cones.steam_flow / choked_flux(pressure)), DIMENSION, fixed=o.nozzle_diameter,
    )  # fmt: skip
    throat = calc.step(
        "d_t", "Delivery throat bore", phrase("gives the highest pressure at the duty's flow"),
        bore_of(throat_area), DIMENSION, fixed=o.throat_diameter,
    )  # fmt: skip
    _notice_assumed(o, cones, efficiency, calc)
    return InjectorGeometry(
        throat_diameter=throat,
        nozzle_diameter=nozzle,
        steam_pressure=pressure,
        water_area=cones.water_area,
        cone_pressure=cones.cone_pressure,
        suction_pressure=cones.suction_pressure,
        nozzle_efficiency=efficiency,
        pressure_recovery=cones.recovery,
        **_cone_sizes(o, cones, nozzle, throat, calc),
    )


def _cone_sizes(
    o: InjectorOptions, cones: Cones, nozzle: float, throat: float, calc: Calculation
) -> dict[str, float]:
    mouth = calc.step(
        "d_e", "Steam nozzle exit bore", phrase("expands the steam to the cone's pressure"),
        bore_of(cones.steam_flow / cones.steam.mass_flux), DIMENSION, fixed=o.nozzle_exit_diameter,
    )  # fmt: skip
    if mouth < nozzle * (1 - 1e-9):
        raise InputError(
            "nozzle_exit_diameter",
            phrase("it is narrower than the nozzle's throat, {:dimension}", nozzle),
            "Widen it, or leave it open.",
        )
    ring = calc.step(
        "A_w", "Water ring", phrase("passes the flow with the water valve nearly open"), cones.water_area,
        units.SECTION, OURS, fixed=o.water_area,
    )  # fmt: skip
    inlet = calc.step(
        "d_c", "Combining cone inlet bore", "sqrt(d_e^2 + 4*A_w/pi)",
        bore_of(area_of(mouth) + ring), DIMENSION,
    )  # fmt: skip
    outlet = calc.step(
        "d_d", "Delivery cone outlet bore", f"{_DIFFUSER}*d_t", _DIFFUSER * throat, DIMENSION, OURS,
        fixed=o.diffuser_diameter,
    )  # fmt: skip
    for name, bore in (("throat_diameter", inlet), ("diffuser_diameter", outlet)):
        if bore <= throat:
            raise InputError(
                name,
                phrase(
                    "the throat, {:dimension}, must be narrower than the {:dimension} at the end "
                    "of its cone",
                    throat,
                    bore,
                ),
                "Check both bores.",
            )
    sizes = {"nozzle_exit_diameter": mouth, "cone_diameter": inlet, "diffuser_diameter": outlet}
    for name, symbol, label, wide, bore, half in (
        ("cone_length", "l_c", "Combining cone length", "d_c", inlet, _CONE_HALF_DEG),
        ("diffuser_length", "l_d", "Delivery cone length", "d_d", outlet, _DIFFUSER_HALF_DEG),
    ):
        sizes[name] = calc.step(
            symbol, label, f"({wide} - d_t)/(2*tan({half}))",
            (bore - throat) / (2 * math.tan(math.radians(half))), DIMENSION, OURS,
            fixed=getattr(o, name),
        )  # fmt: skip
    return sizes


def _notice_assumed(o: InjectorOptions, cones: Cones, efficiency: float, calc: Calculation) -> None:
    values = {
        "cone_pressure": say(cones.cone_pressure, ABSOLUTE_PRESSURE),
        "nozzle_efficiency": say(efficiency, FRACTION),
    }
    if assumed := [
        phrase("{} {}", name, text) for name, text in values.items() if getattr(o, name) is None
    ]:
        calc.assume("coefficients-assumed", "Usual values are taken: {}.", ", ".join(assumed))
    if o.pressure_recovery is None:
        calc.doubt(
            "pressure-recovery-assumed",
            "The delivery pressure is {:fraction} of the ideal rise. That rests on one test ({}); "
            "give pressure_recovery if you have your own.",
            cones.recovery,
            SOURCE,
        )
