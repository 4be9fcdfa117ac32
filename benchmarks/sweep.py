"""python -m benchmarks.sweep [COUNT [SEED]]

Random duties over all families. Each must give a clear refusal or a physical answer.
"""

import json
import math
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from typing import Any

import numpy as np

import pumpwright as pw
from pumpwright.core.numerics import G
from pumpwright.core.schema import specs
from pumpwright.core.shapes import Sketch
from pumpwright.core.units import DIMENSION
from pumpwright.jobs.registry import view_of
from pumpwright.output.report.sketch import extent
from pumpwright.pumps.families import FAMILIES
from pumpwright.pumps.trial import options_as_built, try_pump

# Wherever a family has both dimensions, the first must be the smaller.
_NESTED = (
    ("shaft_diameter", "hub_diameter"), ("shaft_diameter", "root_diameter"),
    ("shaft_diameter", "impeller_diameter"), ("hub_diameter", "eye_diameter"),
    ("hub_diameter", "impeller_diameter"), ("root_diameter", "impeller_diameter"),
    ("eye_diameter", "impeller_diameter"), ("blade_width", "impeller_diameter"),
    ("outlet_width", "impeller_diameter"), ("port_inner_radius", "port_outer_radius"),
    ("nozzle_diameter", "throat_diameter"), ("rod_diameter", "bore"),
)  # fmt: skip
# Not nested: a steam nozzle ends before the throat, and a free-flow pump's hub faces its inlet.
_APART = {("injector", "throat_diameter"), ("free-flow", "eye_diameter")}


def duties(count: int, seed: int) -> Iterator[dict[str, Any]]:
    """0.1 L/min to 20 m3/s, 0.5 to 5000 m, 0.3 to 5000 cSt; each family, then the choice."""
    generator = np.random.default_rng(seed)
    families = [*FAMILIES, None]

    def between(low: float, high: float) -> float:
        return math.exp(generator.uniform(math.log(low), math.log(high)))

    for number in range(count):
        duty = {"flow": between(0.1 / 60_000, 20), "head": between(0.5, 5000)}
        # Water one time in three, or the injector would only ever be seen refusing.
        if generator.random() > 1 / 3:
            density = generator.uniform(700, 1300)
            duty |= {"density": density, "viscosity": density * between(0.3e-6, 5000e-6)}
        yield {"family": families[number % len(families)], **duty}


def faults(design: pw.Design) -> Iterator[str]:
    curve, point, pump = design.curve, design.duty_point, design.pump
    json.dumps(design.to_dict(), allow_nan=False)
    for name, spec in specs(design.model.options).items():
        value = pump.value(name)
        may_be_zero = spec.kind is not DIMENSION or spec.low is not None
        if isinstance(value, float) and not (math.isfinite(value) and (value > 0 or may_be_zero)):
            yield f"{name} is not a positive number"
    for inner, outer in (pair for pair in _NESTED if (design.family, pair[1]) not in _APART):
        if (pump.value(inner) or 0) >= (pump.value(outer) or math.inf):
            yield f"{inner} does not fit within {outer}"
    if (
        abs(point.flow / design.duty.flow - 1) > 0.02
        or abs((point.head or 0) / design.duty.head - 1) > 0.02
    ):
        yield "the curve misses the duty"
    if not 0 < (point.efficiency or 0) < 1 or np.any(
        (curve.efficiency < 0) | (curve.efficiency >= 1)
    ):
        yield "an efficiency is not between 0 and 1"
    if np.any(curve.head < 0) or np.any(curve.shaft_power <= 0) or np.any(curve.npsh_required < 0):
        yield "the curve has a negative value"
    if design.motor:
        useful = design.liquid.density * G * point.flow * (point.head or 0)
        if not math.isclose(
            useful, (point.shaft_power or 0) * (point.efficiency or 0), rel_tol=1e-3
        ):
            yield "energy is not conserved"
        if (design.motor.rated_power or math.inf) < (point.shaft_power or 0):
            yield "the motor is overloaded"
    for sketch in view_of(design).blocks:
        if isinstance(sketch, Sketch) and not np.isfinite(extent(sketch.shapes)).all():
            yield "a sketch is not finite"
    built = replace(design.request, options=options_as_built(design.request.options, design.pump))
    again = try_pump(design.model, built, size=False).curve
    if again.flow.size != curve.flow.size or not np.allclose(again.head, curve.head, 1e-4, 1e-6):
        yield "its own dimensions predict another curve"


def outcome(duty: dict[str, Any]) -> str:
    """'designed', 'refused', or what went wrong."""
    with warnings.catch_warnings(action="error"):
        try:
            design = pw.design(**duty)
        except pw.InputError as error:
            return "refused" if error.where and error.cure else f"unclear refusal: {error}"
        except Exception as error:
            return f"crash: {error!r}"
        try:
            return next(faults(design), "designed")
        except Exception as error:
            return f"crash after the design: {error!r}"


def main(count: int = 10_000, seed: int = 0) -> int:
    tried = list(duties(count, seed))
    with ProcessPoolExecutor() as pool:
        outcomes = list(pool.map(outcome, tried, chunksize=50))
    tally = Counter((duty["family"], one) for duty, one in zip(tried, outcomes, strict=True))
    for family in (*FAMILIES, None):
        print(
            f"{family or 'chosen'}: {tally[family, 'designed']} designed, "
            f"{tally[family, 'refused']} refused"
        )
    failed = [
        pair for pair in zip(outcomes, tried, strict=True) if pair[0] not in ("designed", "refused")
    ]
    for fault, duty in failed:
        print(f"{fault}: {duty}")
    print(
        f"{count} duties: {outcomes.count('designed')} designed, "
        f"{outcomes.count('refused')} refused, {len(failed)} faults"
    )
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
