"""A test as a certificate: verdict, curves with error bars, readings, rig and signatures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from pumpwright.core import units
from pumpwright.core.display import digits_apart
from pumpwright.core.message import joined, phrase, say
from pumpwright.core.numerics import Array, floats, known
from pumpwright.hydraulics.curve import KINDS
from pumpwright.rig.acceptance import CHECKED, Acceptance, Check
from pumpwright.rig.log import READINGS
from pumpwright.rig.pump_test import PumpTest
from pumpwright.rig.setup import Rig
from pumpwright.views.blocks import (
    Block,
    Cell,
    Column,
    Fact,
    Facts,
    Measure,
    Note,
    Table,
    View,
    facts_of,
    table_of,
)
from pumpwright.views.charts import AXES, FLOW_AXIS, readings_view
from pumpwright.views.test.charts import charts

_VERDICTS = {
    "pass": "PASSED",
    "fail": "FAILED",
    "undecided": "NOT PASSED, as the data cannot decide",
}
_REDUCED = {
    "row": Column("Row"),
    "speed_rpm": Column("Test speed", units.SPEED),
    "flow": FLOW_AXIS,
    **{name: AXES[name] for name in ("head", "shaft_power", "efficiency")},
    "electrical_power": Column("Electrical", units.POWER),
    "overall_efficiency": Column("Overall eff.", units.FRACTION),
}
_MOST_ROWS, _SCREEN = 200, 16


def certificate(test: PumpTest) -> View:
    log, at_speed = test.sheet.log, test.speed_rpm and phrase("{:speed}, ", test.speed_rpm)
    summary: list[Facts | Table | Note] = [*_verdict(test.acceptance), _conditions(test)]
    if test.best_efficiency_point:
        summary.append(facts_of("Best efficiency point", test.best_efficiency_point))
    particulars = [Fact(*pair) for pair in (test.sheet.rig.certificate or {}).items()]
    blocks: list[Block | None] = [
        Facts("Particulars", particulars) if particulars else None,
        _rig(test),
        *charts(test),
        _settings(test),
        _columns("Reduced points", test.readings, _REDUCED, test.on_curve, brief=True),
        _uncertainty(test),
        table_of("NPSH3", test.npsh_series, brief=True) if test.npsh_series else None,
        _comparison(test),
        Note("Heading of the log", "; ".join(log.titles)) if log.titles else None,
        _raw(test),
        readings_view(test.columns),
        *(_signature(role) for role in ("Tested by", "Witnessed by")),
    ]
    return View(
        f"Test certificate: {test.title}" if test.title else "Test certificate",
        phrase("{}, reduced to {}{}", log.name, at_speed or "", test.liquid),
        summary,
        [block for block in blocks if block],
        liquid=test.liquid,
        digits=4,
    )


def _verdict(acceptance: Acceptance | None) -> Iterator[Table]:
    if acceptance is None:
        return
    rows: list[list[Cell | Measure]] = []
    cross_met = any(check.verdict == "pass" for check in acceptance.checks[:2])
    for number, check in enumerate(acceptance.checks):
        label, kind, _ = CHECKED[check.quantity]
        values = (check.guaranteed, check.low, check.high, check.measured)
        spared = number < 2 and cross_met and check.verdict != "pass"
        result: str = "other arm passes" if spared else check.verdict
        result += ", marginal" * (check.marginal and not spared)
        measures = [Measure(value, kind, check.digits) for value in values]
        band = check.uncertainty and _share(check.uncertainty / check.guaranteed)
        rows.append([label, *measures, _deviation(check), Measure(band, units.FRACTION), result])
    figures = ("Guaranteed", "Least", "Most", "Measured", "Deviation", "± Fit")
    doubt = ", but by less than the uncertainty of the fit" * acceptance.marginal
    yield Table(
        f"Acceptance by {acceptance.guarantee.basis}: {_VERDICTS[acceptance.verdict]}{doubt}",
        [Column(heading) for heading in ("Quantity", *figures, "Result")],
        rows,
        caption="Flow is read at the guaranteed head and head at the guaranteed flow; one of the "
        "two must pass. Efficiency and power are read where the line from the origin cuts the "
        "curve. ± Fit is the deviation's uncertainty from scatter, at 95 % confidence.",
    )


def _deviation(check: Check) -> Measure | None:
    if check.measured is None:
        return None
    off, allowed = (one / check.guaranteed - 1 for one in (check.measured, check.limit))
    digits = digits_apart(off, allowed)
    return Measure(off, units.FRACTION, digits if digits > 3 else None)


def _share(value: float) -> float:
    """To the two figures that an uncertainty is good for."""
    return round(float(f"{value:.2g}"), 4)


def _conditions(test: PumpTest) -> Facts:
    rows = [
        Fact("Test liquid", test.test_liquid.described),
        Fact("Its density", test.test_liquid.density, units.DENSITY),
        Fact("Readings", len(test.readings["row"])),
        Fact("Settings", test.fit.settings),
        Fact("Curve", "fitted to the readings" if test.fit.smoothed else "through the readings"),
        Fact("Reduced to speed", test.speed_rpm, units.SPEED),
        Fact("Reduced to density", test.liquid.density, units.DENSITY),
    ]
    if test.fit.smoothed and test.fit.scatter:
        rows.insert(5, Fact("Scatter of a reading", _share(test.fit.scatter), units.FRACTION))
    if test.curve.stages > 1:
        rows.append(Fact("Stages", test.curve.stages))
    return Facts("Test", rows)


def _rig(test: PumpTest) -> Facts | None:
    rig = test.sheet.rig
    rows = list(facts_of("", replace(rig, to_speed_rpm=None, to_density=None), Rig).rows)
    if rig.motor_efficiency:
        shares = joined(", ", (say(share, units.FRACTION) for share in rig.motor_efficiency))
        rows.append(Fact("Motor efficiency", shares))
    for name, (value, relative) in (rig.uncertainty or {}).items():
        label, _, kind, _ = READINGS[name]
        if kind is units.TEMPERATURE and not relative:
            kind = units.TEMPERATURE_RISE
        rows.append(Fact(f"± {label}", value, units.FRACTION if relative else kind))
    return Facts("Rig and instruments", rows) if rows else None


def _signature(role: str) -> Facts:
    return Facts(role, [Fact(label, "") for label in ("Name", "Date", "Signature")])


def _columns(
    title: str,
    values: Mapping[str, Array],
    headings: Mapping[str, Column],
    indices: Sequence[int],
    caption: str = "",
    *,
    brief: bool = False,
) -> Table:
    """The `headings` that have values, at `indices`; thinned evenly if those are very many."""
    names = [name for name in headings if np.isfinite(values[name]).any()]
    shown = indices[:: -(-len(indices) // _MOST_ROWS)]
    rows = [[known(float(values[name][i])) for name in names] for i in shown]
    if len(shown) < len(indices):
        caption = f"{caption} {len(shown)} of {len(indices)} rows; the JSON has all.".strip()
    return Table(title, [headings[n] for n in names], rows, brief and len(rows) <= _SCREEN, caption)


def _settings(test: PumpTest) -> Table | None:
    """The points of the curve, where they are not just the readings."""
    setting, curve = test.fitted.setting, test.curve
    if not test.fit.smoothed and curve.flow.size == len(test.on_curve):
        return None
    values = {name: getattr(curve, name) for name in _REDUCED if name in KINDS}
    headings = {"count": Column("Readings")} | {name: _REDUCED[name] for name in values}
    values["count"] = floats(np.bincount(setting[setting >= 0]))
    points, is_long = range(curve.flow.size), len(test.on_curve) > _SCREEN
    return _columns("Curve at the settings", values, headings, points, brief=is_long)


def _uncertainty(test: PumpTest) -> Table | None:
    if test.uncertainty is None:
        return None
    headings = {"row": _REDUCED["row"]} | {
        name: Column(phrase("± {}", _REDUCED[name].label), _REDUCED[name].kind)
        for name in ("flow", "head", "shaft_power", "efficiency", "overall_efficiency")
    }
    values = {**test.readings, **test.uncertainty}
    caption = "At the confidence of the instruments' figures; efficiency in percentage points."
    return _columns("Uncertainty", values, headings, test.on_curve, caption)


def _comparison(test: PumpTest) -> Table | None:
    if test.predicted is None:
        return None
    flow, predicted = test.readings["flow"], test.predicted
    with np.errstate(all="ignore"):
        values = {
            "flow": flow,
            "head": test.readings["head"] / predicted.value_at("head", flow) - 1,
            "shaft_power": test.readings["shaft_power"] / predicted.power_at(flow) - 1,
            "efficiency": test.readings["efficiency"] - predicted.efficiency_at(flow),
        }
    headings = {name: Column(_REDUCED[name].label, units.FRACTION) for name in values}
    headings["flow"] = FLOW_AXIS
    caption = "Above zero where the test is higher; efficiency in percentage points."
    return _columns("Measured against predicted", values, headings, test.on_curve, caption)


def _raw(test: PumpTest) -> Table:
    log = test.sheet.log
    used = {n: Column(r.label, r.kind) for n, r in READINGS.items() if n in test.sheet.used_columns}
    values = {"row": floats(log.rows), **log.columns}
    headings = {"row": _REDUCED["row"], **used}
    return _columns("Readings as logged", values, headings, range(len(log.rows)))
