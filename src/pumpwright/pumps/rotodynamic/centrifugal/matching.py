"""Blades that give the duty's head on the predicted curve."""

import math
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.numerics import find_root
from pumpwright.pumps.design import DUTY_TOLERANCE
from pumpwright.pumps.rotodynamic.centrifugal.geometry import CentrifugalOptions, Geometry
from pumpwright.pumps.rotodynamic.centrifugal.sizing import Blades, Target, proportion
from pumpwright.pumps.rotodynamic.centrifugal.stage import rate

_COUNTS = (5, 6, 7)  # Gülich's range
# [deg] least, preferred and greatest; beyond them the diameter gives way instead. Ours.
_RADIAL_ANGLES, _MIXED_ANGLES = (18.0, 24.0, 30.0), (24.0, 30.0, 36.0)
_FORCED_ANGLES = (10.0, 14.0, 18.0, 24.0, 30.0, 36.0, 45.0, 60.0)  # when the diameter cannot
_FACTORS = tuple(1.07**i for i in range(-6, 15))
_SIZES = tuple(field.name for field in fields(Geometry) if field.type in (float, int))
_POSSIBLE_NQ = (2, 220)
_TOLERANCE, _RETREATS = 1e-4, 3
_SOLVED = "solved for the head"


def match_head(target: Target, fixed: CentrifugalOptions) -> Blades:
    """The diameter is the head coefficient's, and count and angle follow, as far as they can.

    With dimensions fixed the head may be missed, which the design then reports.
    """
    _refuse_absurd(target)
    tried: dict[Blades, float] = {}
    errors: list[InputError] = []

    def miss(blades: Blades) -> float:
        """Head over the duty's, less one; NaN for an impeller that cannot exist."""
        if blades not in tried:
            try:
                stage = rate(proportion(target, fixed, blades, Calculation()), target.machine)
                tried[blades] = stage.head(target.flow / stage.best.flow) / target.stage_head - 1
            except InputError as error:
                errors.append(error)
                tried[blades] = math.nan
        return tried[blades]

    def distance(blades: Blades) -> float:
        return math.inf if math.isnan(miss(blades)) else abs(miss(blades))

    usual = _MIXED_ANGLES if target.machine.mixed else _RADIAL_ANGLES
    counts = (fixed.blade_count,) if fixed.blade_count else _COUNTS
    first = (Blades(count, fixed.outlet_angle_deg or usual[1], origin=_SOLVED) for count in counts)
    blades = min(first, key=distance)
    for free, name, values in (
        (not fixed.outlet_angle_deg, "angle_deg", usual),
        (not fixed.impeller_diameter, "diameter_factor", _FACTORS),
        (not fixed.outlet_angle_deg, "angle_deg", _FORCED_ANGLES),
    ):
        if free and distance(blades) > 10 * _TOLERANCE:
            blades = _adjusted(blades, name, values, miss)
    if math.isnan(miss(blades)):
        raise errors[0]
    if distance(blades) > DUTY_TOLERANCE and all(getattr(fixed, name) is None for name in _SIZES):
        raise InputError(
            "head",
            f"no impeller of usual shape gives it at nq {target.nq:.3g}",
            'So fast a runner needs casing="diffuser".'
            if target.machine.mixed and fixed.casing == "volute"
            else "Change the speed or the stages, or leave out the family.",
        )
    return blades


def _refuse_absurd(target: Target) -> None:
    low, high = _POSSIBLE_NQ
    if not low <= target.nq <= high:
        cure = "Lower the speed, or use an axial pump."
        if target.nq < low:
            cure = "Use more stages or a higher speed, or a peripheral or displacement pump."
        why = f"at nq {target.nq:.3g} no such impeller exists; they span about {low} to {high}"
        raise InputError("duty", why, cure)


def _adjusted(
    blades: Blades, name: str, values: Sequence[float], miss: Callable[[Blades], float]
) -> Blades:
    def changed(value: Any) -> Blades:
        return blades._replace(**{name: value})

    start = min(range(len(values)), key=lambda i: abs(values[i] - getattr(blades, name)))
    return changed(_walk(lambda value: miss(changed(value)), values, start))


def _walk(miss: Callable[[float], float], values: Sequence[float], i: int) -> float:
    """Step through `values`, with which the head rises, to the root; or to the nearest miss."""
    usable = (j for j in (*range(i, len(values)), *range(i)) if not math.isnan(miss(values[j])))
    i = next(usable, i)
    step = 1 if miss(values[i]) < 0 else -1
    while 0 <= i + step < len(values):
        here, there = values[i], values[i + step]
        for _ in range(_RETREATS):  # the root may lie short of an impeller that cannot exist
            if math.isnan(miss(there)):
                there = (here + there) / 2
        if miss(here) * miss(there) <= 0:
            return find_root(miss, here, there, _TOLERANCE) or here
        if not abs(miss(values[i + step])) < abs(miss(here)):
            break
        i += step
    return values[i]
