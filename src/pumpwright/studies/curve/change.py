"""A given curve made into the one that is wanted: smoothed, restaged, sped up, trimmed."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation, Range
from pumpwright.core.errors import Conflict, Missing, Unsupported
from pumpwright.core.message import keyword, phrase
from pumpwright.core.reading import in_words
from pumpwright.core.regression import regression
from pumpwright.core.schema import choice, count, flag, quantity
from pumpwright.hydraulics.adjustment import adjusted, trimming_model
from pumpwright.hydraulics.curve import KINDS, PumpCurve, multiplied
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.trim import RULES

_SPEED_RATIO = Range("The curve's speed over the new one", 0.5, 2, "Pumpwright's own limits")
_FEWEST = 5  # points


@dataclass(frozen=True, kw_only=True)
class Changes:
    smooth: bool = flag("Fit a smooth curve to scattered points", False)
    to_stages: int | None = count("Stages wanted", None)
    to_speed_rpm: float | None = quantity(units.SPEED, "Speed wanted", None)
    to_diameter: float | None = quantity(units.DIMENSION, "Impeller diameter wanted", None)
    trim: float | None = quantity(units.FRACTION, "New over old diameter", None, high=1.25)
    trim_rule: str | None = choice("Trimming rule", tuple(RULES), None)
    casing: str | None = choice("Casing, for a trim", ("volute", "diffuser"), None)

    def __post_init__(self) -> None:
        if self.trim and self.to_diameter:
            why = phrase("{key:to_diameter} gives the trim already")
            raise Conflict("trim", why, "Keep one of the two.")
        for key in ("trim_rule", "casing"):
            if getattr(self, key) and not (self.trim or self.to_diameter):
                cure = phrase("Give {key:trim} or {key:to_diameter} as well.")
                raise Missing(key, "no trim is asked for", cure)


def changed(
    curve: PumpCurve, changes: Changes, liquid: Liquid | None, calc: Calculation
) -> PumpCurve:
    """`curve` with the `changes` made, in `liquid` or else in its own."""
    if changes.smooth:
        curve = smoothed(curve, calc)
    if changes.to_stages:
        curve = with_stages(curve, changes.to_stages, calc)
    speed = _speed_ratio(curve, changes.to_speed_rpm, calc) if changes.to_speed_rpm else 1.0
    if changes.to_diameter and not curve.impeller_diameter:
        ratio = keyword("trim", "95 %")
        cure = phrase("Give {key:impeller_diameter} as well, or the ratio, like {}.", ratio)
        raise Missing("to_diameter", "the curve states no impeller diameter to start from", cure)
    trim = changes.trim or (changes.to_diameter or 0) / (curve.impeller_diameter or 1) or 1.0
    diffuser = None if changes.casing is None else changes.casing == "diffuser"
    if changes.casing and trimming_model(curve, changes.trim_rule):
        calc.note(
            "input-unused",
            "{key:casing} sets only the advised limit of this trim: a design has its own casing.",
        )
    curve = adjusted(
        curve, calc, speed_ratio=speed, trim=trim, rule=changes.trim_rule, diffuser=diffuser,
        liquid=liquid,
    )  # fmt: skip
    return replace(curve, speed_rpm=changes.to_speed_rpm) if changes.to_speed_rpm else curve


def _speed_ratio(curve: PumpCurve, speed_rpm: float, calc: Calculation) -> float:
    if not curve.speed_rpm:
        cure = phrase("Give its own {key:speed} as well.")
        raise Missing("to_speed", "the curve states no speed to start from", cure)
    calc.section("Speed")
    calc.given("n_0", "Speed of the curve", curve.speed_rpm, units.SPEED)
    calc.given("n", "Speed wanted", speed_rpm, units.SPEED)
    ratio = calc.step("s", "Speed ratio", "n/n_0", speed_rpm / curve.speed_rpm)
    calc.check(_SPEED_RATIO, 1 / ratio, "Efficiency and NPSH no longer follow the similarity laws.")
    if ratio < 1 and not curve.traits.displaces and np.isfinite(curve.npsh_required).any():
        calc.assume(
            "npsh-scaled",
            "The NPSH is scaled with the square of the speed; a slower pump may need more.",
        )
    if ratio != 1 and np.isfinite(curve.electrical_power).any():
        calc.assume("motor-assumed", "The motor is taken to keep its efficiency at the new speed.")
    return ratio


def with_stages(curve: PumpCurve, stages: int, calc: Calculation) -> PumpCurve:
    """Like stages in series: head and power add up; efficiency and NPSH stay."""
    if not curve.traits.stackable:
        raise Unsupported("to_stages", f"a {curve.principle} pump has no stages", "Leave it out.")
    calc.section("Stages")
    calc.given("z_0", "Stages of the curve", curve.stages)
    calc.given("z", "Stages wanted", stages)
    ratio = calc.step("C_z", "Factor on head and power", "z/z_0", stages / curve.stages)
    if ratio != 1:
        calc.assume(
            "stages-assumed",
            "The curve is taken to be for {} stage{}, and every stage to have the same head and "
            "efficiency.",
            curve.stages,
            "s" * (curve.stages > 1),
        )
    thin = curve.origin.thin and with_stages(curve.origin.thin, stages, Calculation())
    origin, motor = curve.origin._replace(thin=thin), curve.motor_power if ratio == 1 else None
    return multiplied(curve, 1.0, ratio, stages=stages, origin=origin, motor_power=motor)


def smoothed(curve: PumpCurve, calc: Calculation) -> PumpCurve:
    """Each quantity fitted by itself. Efficiency follows head and power if it did before."""
    calc.section("Smoothing")
    gap = curve.efficiency_gap
    follows = np.isfinite(gap).sum() >= _FEWEST and not (gap > 1e-6).any()
    names = ["head", "shaft_power", "npsh_required", "electrical_power"]
    columns: dict[str, Any] = {}
    if follows:
        columns["efficiency"] = np.where(np.isnan(gap), curve.efficiency, np.nan)
    else:
        names.append("efficiency")
    for name in names:
        values, words, kind = getattr(curve, name).copy(), in_words(name), KINDS[name]
        given = np.isfinite(values)
        if 0 < given.sum() < _FEWEST:
            calc.note(
                "not-smoothed",
                "The {} has fewer than {} points, and is not smoothed.",
                words,
                _FEWEST,
            )
        elif given.any():
            fit = regression(curve.flow[given], values[given]).at(curve.flow[given])
            scatter = float(np.sqrt(np.mean((fit - values[given]) ** 2)))
            how = phrase("about the fitted curve")
            calc.step(f"s_{name[0]}{name[-1]}", f"Scatter of the {words}", how, scatter, kind)
            values[given] = fit if name == "head" else np.maximum(fit, values[given].min() / 2)
            columns[name] = values
            if name == "head":
                calc.note(
                    "smoothed",
                    "The curve is smoothed; heads scatter by {:head.2} about the fit.",
                    scatter,
                )
    return replace(curve, straight=False, **columns)
