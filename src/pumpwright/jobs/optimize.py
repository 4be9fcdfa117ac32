"""`optimize` and `tolerance`."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from pumpwright.core.calculation import Notice
from pumpwright.core.errors import InputError, suggest
from pumpwright.core.message import quoted
from pumpwright.core.quantities import Context
from pumpwright.core.schema import Spec, field_name, read, read_value, specs, within
from pumpwright.files.case import CaseSource, open_case
from pumpwright.hydraulics.liquid import LIQUID_NOTICES
from pumpwright.jobs.design import design_case, located, predict_case
from pumpwright.pumps.design import Design, options_as_built, try_pump
from pumpwright.studies.batches import Progress
from pumpwright.studies.optimize import Freedom, Goal, Optimum, optimise
from pumpwright.studies.tolerance import ToleranceStudy, Variations, kind_of_change, study_tolerance

_DEFAULT_REACH = 0.3  # a dimension freed without bounds may move by this share either way
_MOST_FREE = 20
_ON_INPUT = (*LIQUID_NOTICES, "input-unused", "duty-from-system", "system-differs")


def optimize(
    case: CaseSource = None,
    *,
    free: object = None,
    objective: str | None = None,
    min_efficiency: object = None,
    trials: object = None,
    seed: object = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **options: object,
) -> Optimum:
    """The pump of best efficiency, least diameter or least NPSH at the duty.

    `free` maps each dimension to vary to its (low, high) bounds, or lists names. The other
    keywords are those of `design`. The answer depends on the seed, and not on the `executor`.
    """
    opened = open_case(case)
    given = {"free": free, "objective": objective, "min_efficiency": min_efficiency}
    given |= {"trials": trials, "seed": seed}
    start = design_case(opened, options, "optimize")
    with located(opened, given):
        context = opened.context(start.liquid)
        goal = read(Goal, opened.overridden(opened.table("optimize"), given), "optimize", context)
        freedoms = _freedoms(goal.free, start, context)
        trial = try_pump(start.model, start.request)
        best = optimise(trial, freedoms, goal, input_notices(start), executor, progress)
    design = replace(best.design, title=start.title, flow_unit=start.flow_unit, inputs=start.inputs)
    return replace(best, design=design, inputs=start.inputs)


def tolerance(
    case: CaseSource = None,
    *,
    wear: object = None,
    scatter: object = None,
    samples: object = None,
    seed: object = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **options: object,
) -> ToleranceStudy:
    """Head, flow and efficiency when dimensions change by `wear`, or `scatter` normally.

    Both map dimensions to amounts: the change, or the standard deviation. The pump is that of
    `design` if a flow and a head are given, and otherwise that of `predict`.
    """
    opened = open_case(case)
    given = {"wear": wear, "scatter": scatter, "samples": samples, "seed": seed}
    has_duty = {"flow", "head"} <= opened.overridden(opened.table("duty"), options).keys()
    pump = (design_case if has_duty else predict_case)(opened, options, "tolerance")
    with located(opened, given):
        context = opened.context(pump.liquid)
        table = opened.overridden(opened.table("tolerance"), given)
        plan = read(Variations, table, "tolerance", context)
        changes = _amounts(plan.wear, "tolerance.wear", pump, context, signed=True)
        deviations = _amounts(plan.scatter, "tolerance.scatter", pump, context, signed=False)
        if not (changes or deviations):
            raise InputError(
                "tolerance",
                "nothing is varied",
                'Give wear or scatter, like --wear axial_clearance="0.1 mm".',
            )
        study = study_tolerance(pump, changes, deviations, plan, executor, progress)
    return replace(study, inputs=pump.inputs)


def input_notices(design: Design) -> tuple[Notice, ...]:
    """Those from reading the case, which a study's own trials do not repeat."""
    return tuple(notice for notice in design.notices if notice.code in _ON_INPUT)


def _option(key: object, where: str, numeric: Mapping[str, Spec]) -> str:
    if name := field_name(str(key), numeric):
        return name
    raise InputError(
        where, f"{quoted(key)} is not a dimension that can be varied", suggest(str(key), numeric)
    )


def _twice(name: str, where: str) -> InputError:
    return InputError(where, f"'{name}' is given twice", "Keep one of the two.")


def _freedoms(typed: Any, start: Design, context: Context) -> list[Freedom]:
    where = "optimize.free"
    numeric = {
        name: spec
        for name, spec in specs(start.model.options).items()
        if spec.form in ("quantity", "count") and not spec.many
    }
    names = [typed] if isinstance(typed, str) else typed
    bounds = {str(key): None for key in names} if isinstance(names, list | tuple) else names
    if not isinstance(bounds, Mapping) or not 0 < len(bounds) <= _MOST_FREE:
        raise InputError(
            where, f"it must name 1 to {_MOST_FREE} dimensions", "Write blade_count = [20, 60]."
        )
    freedoms: list[Freedom] = []
    for key, pair in bounds.items():
        name, place = _option(key, where, numeric), within(where, str(key))
        if any(one.name == name for one in freedoms):
            raise _twice(name, where)
        spec = numeric[name]
        found = (getattr(part, name, None) for part in (start.geometry, start, start.details))
        value = next((one for one in found if one is not None), None)
        if isinstance(pair, list | tuple) and len(pair) == 2:
            low, high = (read_value(spec, end, place, context) for end in pair)
        elif pair in (None, [], ()) and value:
            low, high = _around(value, spec)
        else:
            raise InputError(place, "it needs two bounds", "Give them as [low, high].")
        if not low < high:
            raise InputError(place, "the first bound is not below the second", "Give low, high.")
        freedoms.append(Freedom(name, low, high, value))
    return freedoms


def _around(value: float, spec: Spec) -> tuple[float, float]:
    reach = abs(value) * _DEFAULT_REACH
    reach = max(1, round(reach)) if spec.form == "count" else reach
    low = spec.kind.low if spec.low is None else spec.low
    return max(value - reach, low), min(value + reach, spec.high or spec.kind.high)


def _amounts(
    typed: object, where: str, pump: Design, context: Context, *, signed: bool
) -> dict[str, float]:
    if not isinstance(typed, Mapping | None):
        raise InputError(where, "it is not a table", 'Write { axial_clearance = "0.1 mm" }.')
    built = options_as_built(pump.request.options, pump.pump)
    numeric = {
        name: spec
        for name, spec in specs(built).items()
        if spec.form == "quantity" and isinstance(getattr(built, name), float | int)
    }
    amounts: dict[str, float] = {}
    for key, value in (typed or {}).items():
        name = _option(key, where, numeric)
        if name in amounts:
            raise _twice(name, where)
        amount = Spec(
            "quantity", "", kind_of_change(numeric[name].kind), -float("inf") if signed else None
        )
        amounts[name] = read_value(amount, value, within(where, str(key)), context)
    return amounts
