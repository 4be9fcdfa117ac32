"""What a verdict cannot rest on: a gap in the readings, unsound ones, a rig half described."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.display import digits_apart
from pumpwright.core.message import joined, keyword, phrase, say
from pumpwright.core.numerics import Array
from pumpwright.core.spikes import LIMITS, spikes
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.screening import unsound
from pumpwright.rig.acceptance import Acceptance, cross_verdict, flow_gap, judge
from pumpwright.rig.npsh.series import SuctionSeries

_NEAR = 0.05  # ours: with no reading so near the guarantee, the verdict rests on interpolation
_FEWEST_SOUND = 5  # ours: settings that show which one is the spike
# Ours: the head [m] that an ordinary rig adds at the guaranteed flow, and its power of the flow.
# A metre is a discharge pipe at 5.4 m/s after a suction pipe at 3 m/s.
_UNSTATED = {
    "gauge-rise-assumed": (keyword("gauge_rise"), 0.5, 0),
    "bores-assumed": (phrase("{key:suction_bore} and {key:discharge_bore}"), 1.0, 2),
}


def note_gap(found: Acceptance, flows: Array, calc: Calculation) -> None:
    """Tell if none of the readings' `flows` is near the guarantee."""
    gap = flow_gap(flows, found.guarantee.flow)
    if cross_verdict(found.checks[:2]) != "undecided" and gap > _NEAR:
        calc.warn(
            "guarantee-interpolated",
            "The nearest reading is {} from the guaranteed flow, so the verdict rests on the "
            "curve between readings. Take one on either side, within 5 %.",
            say(gap, units.FRACTION, digits_apart(gap, _NEAR)),
        )


def on_sound_data(
    found: Acceptance, settings: PumpCurve, series: Sequence[SuctionSeries], calc: Calculation
) -> Acceptance:
    """Undecided, if the screening of the `settings` has found a curve that no one pump has."""
    if found.verdict == "undecided" or not unsound(calc.notices):
        return found
    has_only_spikes = not unsound(one for one in calc.notices if one.code != "spike")
    if has_only_spikes and _stands_without_spikes(found, settings, series):
        return found
    calc.warn(
        "guarantee-undecided",
        "As reduced the pump would {}, but the readings cannot all be right, as another warning "
        "says. Correct them or take them out.",
        found.verdict,
    )
    return replace(found, verdict="undecided", passed=False)


def _stands_without_spikes(
    found: Acceptance, settings: PumpCurve, series: Sequence[SuctionSeries]
) -> bool:
    """Whether the verdict is the same with them and without, as when they lie far from it."""
    columns = {name: getattr(settings, name) for name in ("flow", "head", "shaft_power")}
    sound = np.ones(settings.flow.size, bool)
    for name, limits in LIMITS.items():
        given = np.flatnonzero(np.isfinite(values := getattr(settings, name)))
        spiked = given[spikes(settings.flow[given], values[given], limits)]
        if name != "npsh_required":
            sound[spiked] = False
        elif spiked.size and found.guarantee.npsh_required:  # its series is judged, not its setting
            return False
    if sound.sum() < _FEWEST_SOUND:
        return False
    rest = PumpCurve(
        **{name: values[sound] for name, values in columns.items()},
        liquid=settings.liquid,
        principle=settings.principle,
    )
    return judge(rest, series, found.guarantee, Calculation()).verdict == found.verdict


def with_unstated_head(
    found: Acceptance, curve: PumpCurve, series: Sequence[SuctionSeries], calc: Calculation
) -> Acceptance:
    """Undecided, if the bores or the gauge rise that were left out could overturn the verdict."""
    unstated = [_UNSTATED[one.code] for one in calc.notices if one.code in _UNSTATED]
    if not unstated or found.verdict == "undecided":
        return found
    share = curve.flow / found.guarantee.flow
    added = sum(head * share**power for _, head, power in unstated)
    for part in (0.25, 0.5, 0.75, 1):
        head = curve.head + part * added
        gain = np.divide(head, curve.head, out=np.ones(head.size), where=curve.head > 0)
        other = replace(curve, head=head, efficiency=curve.efficiency * gain)
        verdict = judge(other, series, found.guarantee, Calculation()).verdict
        if verdict not in (found.verdict, "undecided"):
            keys, heads, _ = zip(*unstated, strict=True)
            calc.warn(
                "guarantee-undecided",
                "As reduced the pump would {}, but with {:head} more head it would {}, and the "
                "rig can add that much. Give {}.",
                found.verdict, part * sum(heads), verdict, joined(", ", keys),
            )  # fmt: skip
            return replace(found, verdict="undecided", passed=False)
    return found
