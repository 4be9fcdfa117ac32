"""Nozzle, throat and driving pressure for a duty.

Each pair of area ratio and drawn speed gives one pump that meets the duty. What the user fixes
narrows the pairs, and the most efficient one that is clear of cavitation is taken.
"""

import math

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, Infeasible
from pumpwright.core.message import by_reader, phrase
from pumpwright.core.numerics import ATMOSPHERE, Array, G, bisect, floats
from pumpwright.pumps.dimensions import assumed, required
from pumpwright.pumps.family import Pump, Request, check_passage
from pumpwright.pumps.fluid_driven.formulas import area_of, over_vapour, usable_head
from pumpwright.pumps.fluid_driven.jet.formulas import Mixer, cavitating_speed
from pumpwright.pumps.fluid_driven.jet.geometry import (
    COEFFICIENTS,
    GREATEST_RATIO,
    HIGHEST_PRESSURE,
    LEAST_RATIO,
    JetGeometry,
    JetOptions,
)
from pumpwright.pumps.fluid_driven.sizing import DIFFUSER, THROUGH_DUTY, Layout

_THROAT_LENGTH = 7  # over its bore; ours
_BORES = (1e-4, 3.0)  # [m] of the smallest nozzle and the largest throat; ours
_RATIOS = np.geomspace(LEAST_RATIO, GREATEST_RATIO, 300)


def build(request: Request[JetOptions], calc: Calculation) -> Pump[JetGeometry]:
    dims, options = Layout(request, calc), request.options
    nozzle, throat, _ = options.fixed_shape()
    nozzle = nozzle or required(options, "nozzle_diameter", 0.01)
    throat = throat or required(options, "throat_diameter", 0.02)
    driving = required(options, "driving_pressure", 4e5 + ATMOSPHERE)
    _suction(dims)
    return _finished(nozzle, throat, driving, dims)


def size(request: Request[JetOptions], calc: Calculation) -> Pump[JetGeometry]:
    dims, options, liquid = Layout(request, calc), request.options, request.liquid
    nozzle, throat, _ = options.fixed_shape()
    if nozzle and throat and options.driving_pressure:
        return build(request, calc)
    suction, duty, weight = _suction(dims), request.duty, liquid.density * G
    npsh, sigma = over_vapour(suction, liquid), options.coefficient("cavitation_coefficient")
    fastest, choking = cavitating_speed(usable_head(npsh), sigma), cavitating_speed(npsh, sigma)
    given = options.driving_pressure and (options.driving_pressure - suction) / weight
    bore = throat
    for _ in range(8 if options.diffuser_diameter and not throat else 1):
        mixer, drawn = _best(_mixer(options, bore), given, fastest, choking, request)
        bore = math.sqrt(4 * duty.flow / (math.pi * (1 - mixer.area_ratio) * drawn))
    assert bore is not None
    nozzle = nozzle or bore * math.sqrt(mixer.area_ratio)
    needed = suction + weight * mixer.driving_head(mixer.jet_for(duty.head, drawn), drawn)
    _check_possible(nozzle, bore, needed)
    if options.driving_pressure is None:
        calc.assume(
            "driving-pressure-assumed",
            "The driving liquid is taken to come at {:absolute_pressure}, which suits this duty "
            "best{}. Give {key:driving_pressure} if your supply has another.",
            needed,
            " short of cavitation" if drawn > 0.98 * fastest else "",
        )
    return _finished(nozzle, bore, options.driving_pressure or needed, dims)


def _suction(dims: Layout[JetOptions]) -> float:
    suction, driving = dims.suction_pressure(), dims.options.driving_pressure
    if driving and driving <= suction * (1 + 1e-6):
        why = phrase("it is not above the suction pressure of {:absolute_pressure}", suction)
        bare = by_reader(python=" A bare number is an absolute pressure in Pa.")
        raise Conflict("driving_pressure", why, "Raise it." + bare)
    return suction


def _mixer(options: JetOptions, throat: float | None) -> Mixer:
    ratio, outlet = options.fixed_shape()[2], options.diffuser_diameter
    widening = max(outlet / throat, 1.2) if outlet and throat else DIFFUSER
    return Mixer(
        floats([ratio]) if ratio else _RATIOS,
        options.coefficient("nozzle_loss"),
        options.coefficient("suction_loss"),
        options.coefficient("throat_loss") + widening**-4,
        options.nozzle_gap != 0,
    )


def _pairs(
    mixer: Mixer, driving_head: float | None, fastest: float, request: Request[JetOptions]
) -> tuple[Array, Array]:
    """Area ratios and drawn speeds of the pumps that keep what is fixed."""
    duty, ratio = request.duty, mixer.area_ratio
    nozzle, throat, _ = request.options.fixed_shape()

    def surplus(drawn: Array) -> Array:
        return mixer.head(mixer.jet_at(driving_head or 0.0, drawn), drawn) - duty.head

    if not (nozzle or throat):
        if driving_head is None:
            speeds = min(fastest, 2 * math.sqrt(G * duty.head)) * np.linspace(0.01, 1, 100)
            return np.repeat(ratio, speeds.size), np.tile(speeds, ratio.size)
        drawn = bisect(surplus, 0 * ratio, 10 * math.sqrt(2 * G * driving_head), 40)
        reaches = surplus(0 * ratio) > 0
        return ratio[reaches], drawn[reaches]

    def drawn_at(ratio: Array) -> Array:
        area = area_of(throat) if throat else area_of(nozzle or 0.0) / ratio
        return duty.flow / (area * (1 - ratio))

    drawn = drawn_at(ratio)
    if driving_head is None:
        return ratio, drawn
    excess = surplus(drawn)
    i = np.flatnonzero(excess[:-1] * excess[1:] <= 0)
    share = excess[i] / (excess[i] - excess[i + 1])
    found = ratio[i] + share * (ratio[i + 1] - ratio[i])
    return found, drawn_at(found)


def _best(
    mixer: Mixer,
    driving: float | None,
    fastest: float,
    choking: float,
    request: Request[JetOptions],
) -> tuple[Mixer, float]:
    """For a `driving` head. The drawn speed should not pass `fastest`, and cannot be `choking`."""
    duty = request.duty
    ratio, drawn = _pairs(mixer, driving, fastest, request)
    if not ratio.size:
        why = phrase(
            "its {:head} over the suction cannot give {:head} at {:flow} in such a pump",
            driving, duty.head, duty.flow,
        )  # fmt: skip
        cure = "Raise it: about four times the head is best. Or leave it, or a fixed size, open."
        raise Infeasible("driving_pressure", why, cure)
    mixers = mixer._replace(area_ratio=ratio)
    efficiency = mixers.efficiency(mixers.jet_for(duty.head, drawn), drawn)
    best = int(np.argmax(np.where(drawn <= fastest * (1 + 1e-9), efficiency, -drawn)))
    if drawn[best] >= choking:
        names = ("throat_diameter", "nozzle_diameter", "area_ratio", "driving_pressure")
        fixed = next(name for name in names if getattr(request.options, name))
        why = phrase("with it the throat cavitates before it draws {:flow}", duty.flow)
        raise Infeasible(fixed, why, "Leave it open, or raise the suction pressure.")
    return mixer._replace(area_ratio=float(ratio[best])), float(drawn[best])


def _check_possible(nozzle: float, throat: float, driving: float) -> None:
    if driving > HIGHEST_PRESSURE * 1.001:
        why = phrase("it takes a driving pressure of {:absolute_pressure}", driving)
        raise Infeasible("head", why, "Lower it, leave the sizes open, or choose another family.")
    if nozzle < _BORES[0] or throat > _BORES[1]:
        why = phrase(
            "no jet pump has the nozzle of {:dimension} and throat of {:dimension} that it takes",
            nozzle,
            throat,
        )
        raise Infeasible("flow", why, "Choose another family, or share a large flow among pumps.")


def _finished(
    nozzle: float, throat: float, driving: float, dims: Layout[JetOptions]
) -> Pump[JetGeometry]:
    request, how = dims.request, phrase("most efficient at the duty, short of cavitation")
    how = phrase("from the area ratio") if request.options.area_ratio else how
    nozzle = dims.choose("nozzle_diameter", "d_n", how, nozzle, "")
    throat = dims.choose("throat_diameter", "d_t", how, throat, "")
    dims.choose("driving_pressure", "p_n", THROUGH_DUTY, driving, "")
    dims.derive("area_ratio", "R", "(d_n/d_t)^2", (nozzle / throat) ** 2)
    dims.choose("nozzle_gap", "l_n", "d_n", nozzle)
    dims.choose("throat_length", "l_t", f"{_THROAT_LENGTH}*d_t", _THROAT_LENGTH * throat)
    outlet = dims.outlet(throat)
    if outlet < 1.2 * throat:
        why = f"it is {outlet / throat:.3g} times the throat's bore, and so no diffuser"
        raise Conflict("diffuser_diameter", why, "Make it 2 to 3 times that, or leave it open.")
    dims.cone("diffuser", outlet - throat)
    for name, (symbol, usual, source) in COEFFICIENTS.items():
        if (value := request.options.coefficient(name)) == usual:
            dims.choose(name, symbol, phrase("usual value"), value, source)
        else:
            dims.choose(name, symbol, "1 + K_s", value, "Bernoulli")
    if listed := assumed(request.options, dims.values, COEFFICIENTS):
        dims.calc.assume("coefficients-assumed", "As for a smooth, well-centred pump: {}.", listed)
    geometry = JetGeometry(**dims.values)
    check_passage(geometry.free_passage, request.service.solid_size, dims.calc)
    return Pump(request.method, geometry)
