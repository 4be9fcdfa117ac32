"""What to say of a fit: readings left out or at odds, and a curve that no pump has."""

from dataclasses import dataclass

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.grouping import LONG_LOG, Labels, means, settings
from pumpwright.core.message import phrase, say
from pumpwright.core.numerics import Array, known
from pumpwright.core.reading import in_words
from pumpwright.hydraulics.curve import KINDS
from pumpwright.hydraulics.screening import screen
from pumpwright.rig.fitted import Fitted
from pumpwright.rig.log import Log
from pumpwright.rig.trend import FEWEST_SMOOTHED

# Ours; shares of the largest head. A reading this far from its setting's mean disagrees with it,
# unless there are many repeats; then their standard deviation must be as large.
_STRAY, _MANY = 0.025, 12
_DIP = 0.1  # ours: a share of the largest head
_WIDE = 0.03  # ours: a scatter that no sound rig has


@dataclass(frozen=True, kw_only=True)
class FitSummary:
    """How `curve` was made. `scatter` is the standard deviation of a reading, as a share."""

    settings: int
    smoothed: bool
    scatter: float | None
    rows_left_out: tuple[int, ...]


def summary(fit: Fitted, rows: Labels) -> FitSummary:
    """`rows` are the numbers, in the log, of the readings that were fitted."""
    own = fit.trends["head"].fit
    return FitSummary(
        settings=fit.curve.flow.size,
        smoothed=fit.smoothed,
        scatter=known(own.reading_scatter) if own.scattered else None,
        rows_left_out=tuple(rows[fit.setting < 0].tolist()),
    )


def check_fit(fit: Fitted, log: Log, indices: Labels, calc: Calculation) -> None:
    """`indices` are the places in the log of the readings that were fitted."""
    if fit.moving.any():
        calc.note(
            "rows-in-transit",
            "Left out, as logged while the valve moved: {}.",
            log.listed(indices[fit.moving]),
        )
    for name, wild in fit.outlying.items():
        if wild.any():
            what = "flow or head" if name == "head" else in_words(name)
            calc.warn(
                "outliers-left-out",
                "The {} in {} is far from what the other readings give, and is left out of the "
                "curve. Check the log there.",
                what,
                log.listed(indices[wild]),
            )
    own = fit.trends["head"].fit
    if own.scattered and own.reading_scatter > _WIDE and own.freedom >= FEWEST_SMOOTHED:
        calc.warn(
            "scatter-wide",
            "The readings scatter by {:fraction} about the curve. Check that they are of one "
            "pump and one test, and that the rig ran steadily.",
            own.reading_scatter,
        )


def check_repeats(fit: Fitted, flow: Array, head: Array, calc: Calculation) -> None:
    used, curve = fit.setting >= 0, fit.averaged
    flow, head, setting = flow[used], head[used], fit.setting[used]
    if fit.axes.upright or head.max() <= 0:
        return
    expected, counts = curve.head_at(flow), np.bincount(setting)
    apart = np.zeros(counts.size)
    if flow.size - counts.size < _MANY:
        np.maximum.at(apart, setting, abs(head - expected) / head.max())
    else:
        # Among many readings some are far off, the more so where the curve is steep.
        steepness = (curve.head_at(1.01 * flow) - expected) / 0.01
        apart = np.sqrt(means((head - expected) ** 2 / (head.max() ** 2 + steepness**2), setting))
    if (apart := np.where(counts > 1, apart, 0.0)).max() > _STRAY:
        calc.warn(
            "repeats-disagree",
            "Readings near {:flow} differ in head by over 5 %, and the curve takes their mean. "
            "Check that they are of one pump and one test.",
            curve.flow[apart.argmax()],
        )


def check_shape(
    fit: Fitted, log: Log, indices: Labels, calc: Calculation, *, is_stated: bool
) -> None:
    """The settings' means are screened, as the fit could hide a spike."""

    def place(_: str, flow: float) -> str:
        return log.listed(indices[fit.setting == abs(fit.averaged.flow - flow).argmin()])

    found = Calculation()
    screen(fit.averaged, found, place, is_stated=is_stated)
    # Mere scatter is what the fit is for.
    for one in found.notices:
        if (one.code, one.level) != ("scattered", "info"):
            calc.add(one)
    curve, best = fit.curve, fit.curve.best_efficiency_point
    measured = curve.flow[np.isfinite(curve.efficiency)]
    if best and not curve.traits.displaces and not measured[0] < best.flow < measured[-1]:
        calc.warn(
            "best-point-at-end",
            "The efficiency is highest at an end of the test; the best point may lie beyond.",
        )


def check_dips(fit: Fitted, flow: Array, head: Array, calc: Calculation) -> None:
    """A dip is told whatever its cause, and in a short log even if its row is left out."""
    if fit.axes.upright or any(one.code == "head-irregular" for one in calc.notices):
        return
    if flow.size < LONG_LOG:
        labels = settings(flow, head)
        flow, head = means(flow, labels), means(head, labels)
    else:
        flow, head = fit.averaged.flow, fit.averaged.head
    steps = np.diff(head)
    if (dips := np.flatnonzero((steps[:-1] < 0) & (steps[1:] > _DIP * head.max()))).size:
        calc.warn(
            "head-irregular",
            "The head falls and then rises by over 10 % after {:flow}. Check the readings there.",
            flow[dips[0] + 1],
        )


def record_fit(fit: Fitted, calc: Calculation, *, asked: bool) -> None:
    """The steps of the fit; and, if smoothing was `asked` for, what came of that."""
    calc.section("Fit")
    count = int((fit.setting >= 0).sum())
    calc.step("m", "Settings", phrase("among {} readings", count), fit.curve.flow.size)
    for name, one in fit.trends.items():
        column = "flow" if name == "head" and fit.axes.upright else name
        kind, words = KINDS[column], in_words(column)
        if one.smoothed:
            symbol, how = f"s_{column[0]}{column[-1]}", phrase("of the settings about the fit")
            calc.step(symbol, f"Scatter of the {words}", how, one.fit.scatter, kind)
        if asked and one.fit.x.size < FEWEST_SMOOTHED:
            calc.note(
                "not-smoothed",
                "The {} has fewer than {} settings: too few to smooth.",
                words,
                FEWEST_SMOOTHED,
            )
        elif asked and name == "head":
            scatter = say(one.fit.scatter, kind, 2)
            calc.note(
                "smoothed", "The curve is smoothed; the {} scatters by {} about it.", words, scatter
            )
