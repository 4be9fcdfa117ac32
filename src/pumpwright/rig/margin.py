"""How far the fit's uncertainty could move each judged figure, and so the verdict."""

import math
from dataclasses import replace

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.display import digits_apart
from pumpwright.core.message import Words, joined, phrase, say
from pumpwright.hydraulics.curve import Point
from pumpwright.rig.acceptance import (
    CHECKED,
    Acceptance,
    Check,
    amount,
    cross,
    cross_verdict,
    on_origin_line,
)
from pumpwright.rig.fitted import Fitted

_FROM_SCATTER = phrase("from the readings' scatter, at 95 %")


def with_margins(found: Acceptance, fit: Fitted, calc: Calculation) -> Acceptance:
    """The verdict stays: ISO 9906's tolerances are not widened by an uncertainty."""
    arms, cross_is_marginal = _arms(found, fit)
    checks = (*arms, *(_with_margin(check, found, fit) for check in found.checks[2:]))
    parts = [(cross_verdict(arms), cross_is_marginal)]
    parts += [(check.verdict, check.marginal) for check in checks[2:]]
    deciding = [marginal for verdict, marginal in parts if verdict == found.verdict]
    # A pass falls with any of its parts; a failure stands as long as one of them does.
    marginal = found.verdict != "undecided" and (any if found.passed else all)(deciding)
    calc.section("Acceptance")
    for check in checks:
        label, kind, symbol = CHECKED[check.quantity]
        if check.uncertainty is not None:
            name = f"{label}, uncertainty of the fit"
            calc.step(f"U_{symbol}", name, _FROM_SCATTER, check.uncertainty, kind)
    if marginal:
        open_checks = checks if parts[0] == (found.verdict, True) else checks[2:]
        close = (one for one in open_checks if one.marginal and one.verdict == found.verdict)
        calc.warn(
            "verdict-within-uncertainty",
            "The verdict lies within the uncertainty of the fitted curve: {}. Another test could "
            "end the other way. Take more readings near the guarantee.",
            joined("; ", (_words(one, fit) for one in close)),
        )
    return replace(found, checks=checks, marginal=marginal)


def _words(check: Check, fit: Fitted) -> Words:
    label, kind, _ = CHECKED[check.quantity]
    label = label if check.quantity == "npsh_required" else label.lower()
    if _is_unreached(check, check.uncertainty, fit):
        best = float(np.nanmax(fit.averaged.efficiency))
        pair = (say(one, kind, digits_apart(best, check.limit, 4)) for one in (check.limit, best))
        return phrase("the efficiency reaches {} only between settings, and the best has {}", *pair)
    if check.measured is None or check.uncertainty is None:
        return f"the {label} is close to its limit"
    measured, limit = (say(one, kind, check.digits) for one in (check.measured, check.limit))
    band = amount(check.uncertainty, kind)
    return phrase("the {} is {} ± {} against a limit of {}", label, measured, band, limit)


def _half_span(middle: float | None, *ends: float | None) -> float | None:
    """The mean shift from `middle` to those `ends` that lie within the readings."""
    shifts = [abs(end - middle) for end in ends if end is not None and middle is not None]
    return sum(shifts) / len(shifts) if shifts else None


def _arms(found: Acceptance, fit: Fitted) -> tuple[list[Check], bool]:
    """The cross is laid on the curve as low and as high as it may be."""
    arms, promise = list(found.checks[:2]), found.guarantee
    flow = arms[0].measured if fit.axes.upright else None
    bounds = fit.bounds(flow or promise.flow)
    if bounds is None:
        return arms, False
    limits = [(arm.low or 0.0, arm.high or 0.0) for arm in arms]
    others = [cross(curve, promise, *limits) for curve in bounds]
    for number, arm in enumerate(arms):
        moved = [other[number] for other in others]
        arms[number] = replace(
            arm,
            uncertainty=_half_span(arm.measured, *(one.measured for one in moved)),
            marginal=arm.verdict != "undecided"
            and any(one.verdict != arm.verdict for one in moved),
        )
    return arms, any(cross_verdict(other) != cross_verdict(arms) for other in others)


def _with_margin(check: Check, found: Acceptance, fit: Fitted) -> Check:
    if check.measured is None:
        return check
    band = check.uncertainty  # an NPSH series has its own
    if found.point and check.quantity != "npsh_required":
        band = _on_line(check.quantity, found.point, found, fit)
    marginal = check.verdict != "undecided" and abs(check.measured - check.limit) < (band or 0.0)
    return replace(check, uncertainty=band, marginal=marginal or _is_unreached(check, band, fit))


def _is_unreached(check: Check, band: float | None, fit: Fitted) -> bool:
    """Whether an efficiency passes only on a peak between the settings, none of which reaches its
    limit. Exact readings, enough to show that they are, may be trusted with that."""
    if check.quantity != "efficiency" or check.verdict != "pass":
        return False
    is_exact = band is not None and not any(one.fit.scattered for one in fit.trends.values())
    return not (is_exact or (fit.averaged.efficiency >= check.limit).any())


def _on_line(name: str, point: Point, found: Acceptance, fit: Fitted) -> float | None:
    """The head's error moves the point along the line from the origin; the power's adds to that."""
    bounds, of_power = fit.bounds(point.flow), fit.power_uncertainty(point)
    if bounds is None or of_power is None or not point.shaft_power:
        return None
    value: float = getattr(point, name)
    low, high = (getattr(on_origin_line(one, found.guarantee), name, None) for one in bounds)
    rise = (value if high is None else high) - (value if low is None else low)
    by_head = math.copysign(_half_span(value, low, high) or 0.0, rise)
    by_power = of_power if name == "shaft_power" else -value * of_power / point.shaft_power
    return math.sqrt(by_head**2 + by_power**2 + 2 * fit.correlation * by_head * by_power)
