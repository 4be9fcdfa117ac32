"""Nozzle, throat and driving pressure for a duty.

Each pair of area ratio and drawn speed gives one pump that meets the duty. What the user fixes
narrows the pairs, and the most efficient one that is clear of cavitation is taken.
"""

import math

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import Array, G, bisect, floats
from pumpwright.hydraulics.suction import NPSH_MARGIN
from pumpwright.pumps.family import Request, required
from pumpwright.pumps.fluid_driven.family import suction_pressure
from pumpwright.pumps.fluid_driven.jet.formulas import Mixer, cavitating_speed
from pumpwright.pumps.fluid_driven.jet.geometry import (
    DIFFUSER,
    GREATEST_RATIO,
    HIGHEST_PRESSURE,
    LEAST_RATIO,
    JetGeometry,
    JetOptions,
    complete,
)

_CAVITATION_RESERVE = 0.9  # duty flow over the cavitating one, at most; ours
_BORES = (1e-4, 3.0)  # [m] of the smallest nozzle and the largest throat; ours
_RATIOS = np.geomspace(LEAST_RATIO, GREATEST_RATIO, 300)


def build(request: Request[JetOptions], calc: Calculation) -> JetGeometry:
    nozzle, throat, _ = request.options.fixed_shape()
    return _finished(
        required(nozzle, "nozzle_diameter", "10 mm"),
        required(throat, "throat_diameter", "20 mm"),
        required(request.options.driving_pressure, "driving_pressure", "4 barg"),
        _suction(request, calc),
        request,
        calc,
    )


def size(request: Request[JetOptions], calc: Calculation) -> JetGeometry:
    options, duty, weight = request.options, request.duty, request.liquid.density * G
    nozzle, throat, _ = options.fixed_shape()
    if nozzle and throat and options.driving_pressure:
        return build(request, calc)
    suction = _suction(request, calc)
    npsh = (suction - (request.liquid.vapour_pressure or 0.0)) / weight
    sigma = options.coefficient("cavitation_coefficient")
    usable = min(_CAVITATION_RESERVE**2 * npsh, max(npsh - 1.01 * NPSH_MARGIN, npsh / 4))
    given = options.driving_pressure and (options.driving_pressure - suction) / weight
    bore = throat
    for _ in range(8 if options.diffuser_diameter and not throat else 1):
        mixer, drawn = _best(_mixer(options, bore), given, usable, npsh, request)
        bore = math.sqrt(4 * duty.flow / (math.pi * (1 - mixer.area_ratio) * drawn))
    assert bore is not None
    nozzle = nozzle or bore * math.sqrt(mixer.area_ratio)
    needed = suction + weight * float(mixer.driving_head(mixer.jet_for(duty.head, drawn), drawn))
    _check_possible(nozzle, bore, needed)
    if options.driving_pressure is None:
        limited = drawn > 0.98 * cavitating_speed(usable, sigma)
        calc.assume(
            "driving-pressure-assumed",
            "The driving liquid is taken to come at {:absolute_pressure}, which suits this duty "
            "best{}. Give driving_pressure if your supply has another.",
            needed,
            " short of cavitation" if limited else "",
        )
    return _finished(nozzle, bore, options.driving_pressure or needed, suction, request, calc)


def _suction(request: Request[JetOptions], calc: Calculation) -> float:
    suction, driving = suction_pressure(request, calc), request.options.driving_pressure
    if driving and driving <= suction * (1 + 1e-6):
        raise InputError(
            "driving_pressure",
            phrase("it is not above the suction pressure of {:absolute_pressure}", suction),
            "Raise it. A bare number in Python is an absolute pressure in Pa.",
        )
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
    area = math.pi / 4 * (throat**2 if throat else (nozzle or 0.0) ** 2 / ratio)
    drawn = duty.flow / (area * (1 - ratio))
    if driving_head is None:
        return ratio, drawn
    excess = surplus(drawn)
    i = np.flatnonzero(excess[:-1] * excess[1:] <= 0)
    share = excess[i] / (excess[i] - excess[i + 1])
    found = ratio[i] + share * (ratio[i + 1] - ratio[i])
    area = math.pi / 4 * (throat**2 if throat else (nozzle or 0.0) ** 2 / found)
    return found, duty.flow / (area * (1 - found))


def _best(
    mixer: Mixer,
    driving_head: float | None,
    usable: float,
    npsh: float,
    request: Request[JetOptions],
) -> tuple[Mixer, Array]:
    """The pump should need no more NPSH than is `usable`, and cannot have more than `npsh`."""
    options, duty = request.options, request.duty
    sigma = options.coefficient("cavitation_coefficient")
    fastest = cavitating_speed(usable, sigma)
    ratio, drawn = _pairs(mixer, driving_head, fastest, request)
    if not ratio.size:
        raise InputError(
            "driving_pressure",
            phrase(
                "its {:head} over the suction cannot give {:head} at {:flow} in such a pump",
                driving_head,
                duty.head,
                duty.flow,
            ),
            "Raise it: about four times the head is best. Or leave it, or a fixed size, open.",
        )
    mixers = mixer.with_ratio(ratio)
    efficiency = mixers.efficiency(mixers.jet_for(duty.head, drawn), drawn)
    best = int(np.argmax(np.where(drawn <= fastest * (1 + 1e-9), efficiency, -drawn)))
    if drawn[best] >= cavitating_speed(npsh, sigma):
        names = ("throat_diameter", "nozzle_diameter", "area_ratio", "driving_pressure")
        raise InputError(
            next(name for name in names if getattr(options, name)),
            phrase("with it the throat cavitates before it draws {:flow}", duty.flow),
            "Leave it open, or raise the suction pressure.",
        )
    return mixer.with_ratio(ratio[best]), floats(drawn[best])


def _check_possible(nozzle: float, throat: float, driving: float) -> None:
    if driving > HIGHEST_PRESSURE * 1.001:
        raise InputError(
            "head",
            phrase("it takes a driving pressure of {:absolute_pressure}", driving),
            "Lower the head, leave the sizes open, or choose another family.",
        )
    if nozzle < _BORES[0] or throat > _BORES[1]:
        raise InputError(
            "flow",
            phrase(
                "it takes a nozzle of {:dimension} and a throat of {:dimension}, and no jet pump "
                "is built so",
                nozzle,
                throat,
            ),
            "Choose another family, or share a large flow among several pumps.",
        )


def _finished(
    nozzle: float,
    throat: float,
    driving: float,
    suction: float,
    request: Request[JetOptions],
    calc: Calculation,
) -> JetGeometry:
    o, solid, length = request.options, request.service.solid_size, units.DIMENSION
    how = (
        "from the area ratio" if o.area_ratio else "most efficient at the duty, short of cavitation"
    )
    calc.step("d_n", "Nozzle bore", how, nozzle, length, fixed=o.nozzle_diameter)
    calc.step("d_t", "Throat bore", how, throat, length, fixed=o.throat_diameter)
    calc.step(
        "p_n", "Driving pressure", phrase("puts the curve through the duty"), driving,
        units.ABSOLUTE_PRESSURE, fixed=o.driving_pressure,
    )  # fmt: skip
    if solid and solid > (throat - nozzle) / 2:
        calc.warn(
            "solid-too-large",
            "Solids of {} may jam: the ring between nozzle and throat is {} wide.",
            say(solid, length),
            say((throat - nozzle) / 2, length),
        )
    return complete(nozzle, o.throat_diameter or throat, driving, suction, o, calc)
