"""A pump's curve at another speed, with a trimmed impeller, or in another liquid.

The similarity laws hold on water only, so a viscous liquid's losses are put on last. A design
is trimmed by its own model, which also gives a displacement pump at any speed and in any liquid.
"""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Infeasible, InputError
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import Array, floats
from pumpwright.hydraulics.curve import Model, Origin, PumpCurve, multiplied
from pumpwright.hydraulics.liquid import Liquid, water
from pumpwright.hydraulics.similarity import note_torque_kept
from pumpwright.hydraulics.trim import DEFAULT_RULE, check_trim, trimmed
from pumpwright.hydraulics.viscosity import WATER_LIKE, in_liquid

_SAME = 2e-3  # of a column's greatest value: more than rounding and interpolation explain
_FACTS = ("speed_rpm", "impeller_diameter", "blade_angle_deg", "stages", "eyes", "straight")
_REMEMBERED = 128  # curves; a search asks for the same ones again and again


class OwnModel(NamedTuple):
    """A model that gives a curve when it is asked in `liquid`.

    If it `is_whole` it has viscous losses of its own, so it is asked about speed and liquid too.
    """

    model: Model
    liquid: Liquid
    is_whole: bool


def adjusted(
    curve: PumpCurve,
    calc: Calculation,
    *,
    speed_ratio: float = 1.0,
    trim: float = 1.0,
    rule: str | None = None,
    diffuser: bool | None = None,
    liquid: Liquid | None = None,
) -> PumpCurve:
    """`curve` at `speed_ratio` times its speed and `trim` times its diameter, in `liquid`.

    The liquid is its own by default. A trimming `rule` that is named is used even for a design.
    """
    liquid = liquid or curve.liquid
    is_changed = not speed_ratio == trim == 1
    if not is_changed and liquid == curve.liquid:
        return curve
    own = own_model(curve) if curve.traits.displaces or is_corrected(curve) else None
    if own and own.is_whole and (trim == 1 or trimming_model(curve, rule)):
        if trim != 1:
            check_trim(curve, trim, calc, diffuser)
        return _predicted(curve, own, calc, speed_ratio, trim, liquid)
    changed = curve
    if is_corrected(curve) and is_changed:
        changed, undoing = _thin(curve)
        calc.extend(tuple(undoing.steps), tuple(undoing.notices))
    elif is_corrected(curve):
        changed = _known_thin(curve) or curve
    like = changed
    if trim != 1 and (own := trimming_model(curve, rule)):
        check_trim(changed, trim, calc, diffuser)
        changed = like = _predicted(curve, own, calc, 1.0, trim, None)
    elif trim != 1:
        changed = trimmed(changed, trim, calc, rule or DEFAULT_RULE, diffuser=diffuser)
        changed = replace(changed, origin=Origin())
    note_torque_kept(curve, speed_ratio, calc)
    return in_liquid(changed.scaled(speed_ratio), liquid, calc, like)


def is_corrected(curve: PumpCurve) -> bool:
    """Whether the curve holds viscous losses, which change with speed and trim."""
    return curve.traits.viscosity_corrected and curve.liquid.kinematic_viscosity > WATER_LIKE


def has_affinity(curve: PumpCurve) -> bool:
    """Whether the affinity laws alone give the curve at another speed."""
    return curve.traits.similar and not is_corrected(curve)


def trimming_model(curve: PumpCurve, rule: str | None) -> OwnModel | None:
    """The model by which the curve is trimmed; None if that is done by a rule."""
    is_able = curve.traits.trimmable and curve.impeller_diameter and curve.origin.model
    return own_model(curve) if is_able and rule is None else None


@lru_cache(_REMEMBERED)
def own_model(curve: PumpCurve) -> OwnModel | None:
    """The model of the design, unless the curve has since been made into another."""
    model, displaces = curve.origin.model, curve.traits.displaces
    if model is None or not curve.speed_rpm:
        return None
    if displaces or is_corrected(curve):
        with suppress(InputError):
            found = model(curve.speed_rpm, curve.impeller_diameter, curve.liquid, Calculation())
            if not found.origin.thin and _agree(curve, found):
                return OwnModel(model, curve.liquid, True)
    for liquid in () if displaces else dict.fromkeys((curve.liquid, water())):
        with suppress(InputError):
            thin = _thin_prediction(curve, own := OwnModel(model, liquid, False), Calculation())
            if not is_corrected(thin) and _gives(thin, curve):
                return own
    return None


def _gives(thin: PumpCurve, curve: PumpCurve) -> bool:
    return _agree(curve, in_liquid(thin, curve.liquid, Calculation()))


def _agree(curve: PumpCurve, other: PumpCurve) -> bool:
    pairs: list[tuple[ArrayLike, ArrayLike]] = [
        (curve.flow_range + curve.permitted_range, other.flow_range + other.permitted_range),
        (curve.shaft_power, other.power_at(curve.flow)),
        *(
            (getattr(curve, name), other.value_at(name, curve.flow))
            for name in ("head", "npsh_required", "electrical_power")
        ),
    ]
    return curve.principle == other.principle and all(_near(floats(a), floats(b)) for a, b in pairs)


def _near(ours: Array, theirs: Array) -> bool:
    apart = abs(ours - theirs) > _SAME * np.fmax.reduce(abs(ours))
    return bool(np.isnan(ours).all() == np.isnan(theirs).all() and not apart.any())


def _as(curve: PumpCurve, other: PumpCurve, model: Model | None) -> PumpCurve:
    """`other` under the name of `curve`, and with its motor."""
    origin = Origin(model=model)
    return replace(other, name=curve.name, motor_power=curve.motor_power, origin=origin)


def _known_thin(curve: PumpCurve) -> PumpCurve | None:
    if thin := curve.origin.thin:
        facts = {name: getattr(curve, name) for name in _FACTS}
        thin = replace(_as(curve, thin, curve.origin.model), **facts)
        with suppress(InputError):
            if _gives(thin, curve):
                return thin
    if (own := own_model(curve)) and not own.is_whole:
        return _thin_prediction(curve, own, Calculation())
    return None


@lru_cache(_REMEMBERED)
def _thin(curve: PumpCurve) -> tuple[PumpCurve, Calculation]:
    """The curve without viscous losses, and the record of undoing them if that was needed."""
    calc = Calculation()
    return _known_thin(curve) or in_liquid(curve, water(), calc), calc


def _thin_prediction(
    curve: PumpCurve, own: OwnModel, calc: Calculation, trim: float = 1.0
) -> PumpCurve:
    """Before any viscosity correction, and taken to the curve's speed and stages as that was."""
    size = curve.impeller_diameter and curve.impeller_diameter * trim
    found = own.model(None, size, own.liquid, calc)
    thin = (found.origin.thin or found).scaled((curve.speed_rpm or 1.0) / (found.speed_rpm or 1.0))
    thin = multiplied(thin, 1.0, curve.stages / thin.stages, stages=curve.stages)
    return _as(curve, thin, own.model)


def _predicted(
    curve: PumpCurve,
    own: OwnModel,
    calc: Calculation,
    speed_ratio: float,
    trim: float,
    liquid: Liquid | None,
) -> PumpCurve:
    """The model's curve in `liquid`; without one, before any viscosity correction."""
    record, speed = Calculation(), (curve.speed_rpm or 0.0) * speed_ratio
    size = curve.impeller_diameter and curve.impeller_diameter * trim
    try:
        if liquid is None:
            found = _thin_prediction(curve, own, record, trim)
        else:
            found = _as(curve, own.model(speed, size, liquid, record), own.model)
    except InputError as error:
        if trim == 1:
            raise
        fault = size, error.where, error.reason
        why = phrase("the design cannot have an impeller of {:dimension.4} ({}: {})", *fault)
        raise Infeasible("trim", why, "Stay nearer to its own diameter.") from None
    if trim != 1:
        calc.section("Impeller trim")
        calc.given("t", "New over old diameter", trim)
        how = phrase("t times the old one")
        calc.step("d_t", "Trimmed diameter", how, size or 0.0, units.DIMENSION)
        calc.note(
            "trim-predicted",
            "The trimmed curve is the design's own prediction, as `predict` gives it. Give "
            "{key:trim_rule} for a rule instead.",
        )
    state = say(speed, units.SPEED, 4) if trim == 1 else say(size, units.DIMENSION, 4)
    for one in record.notices:  # what it warns of, unless that was said of the unchanged pump
        if one.level in ("warning", "range", "unconfirmed") and one not in calc.notices:
            calc.add(replace(one, text=phrase("At {}: {}", state, one.text)))
    return found if speed_ratio == 1 else replace(found, motor_power=None)
