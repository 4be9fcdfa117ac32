"""`operate` and `operate_many`."""

from dataclasses import replace
from typing import Any

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, Malformed, Missing, TooLarge, Unsupported
from pumpwright.core.message import example, keyword, phrase
from pumpwright.core.numerics import Array, floats
from pumpwright.core.quantities import Context
from pumpwright.core.schema import Spec, read, read_value, specs
from pumpwright.files.case import Case, CaseSource
from pumpwright.files.disk import FilePath, write_file
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.jobs.gauge_heads import with_rise
from pumpwright.jobs.piping import read_system_table
from pumpwright.jobs.system import ADD_PUMP, Mounting, read_energy, read_pumps
from pumpwright.jobs.unused import note_unused_tables
from pumpwright.jobs.unused_keys import note_unused
from pumpwright.jobs.work import working_on
from pumpwright.system.answer import Operation, solve_operation, solve_system
from pumpwright.system.control.table import Control
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.point import Plant, plant_of
from pumpwright.system.operation.sweep import Operations, sweep
from pumpwright.system.piping.path import OnePath
from pumpwright.system.piping.table import SystemInput, build_system

MAX_POINTS = 20_000_000
_STATIC_HEAD, _SPEED_RATIO = specs(SystemInput)["static_head"], specs(Mounting)["speed_ratio"]
_FLOW = specs(Control)["flow"]


def operate(
    case: CaseSource,
    *,
    flow: object = None,
    static_head: object = None,
    speed_ratio: object = None,
    save: FilePath | None = None,
) -> Operation:
    """Put the case's pumps into its system: operating points, suction and ways of control.

    `flow` is a wanted flow, in place of the one under `[control]`. `static_head` moves the system
    curve up or down, and `speed_ratio` replaces that of every pump. With `save`, the case is also
    written to that .inp file for EPANET. A case without pumps gives the head `required` at `flow`.
    """
    with working_on(case, "operate", flow) as work:
        result = _solved(work.case, flow, static_head, speed_ratio, work.calc)
        shown = result.operating_point or result.required
        result = work.finished(result, shown.flow if shown else result.curves.flow[-1])
        return result if save is None else saved(result, save)


def _solved(
    case: Case, flow: object, static_head: object, speed_ratio: object, calc: Calculation
) -> Operation:
    with case.located():
        liquid = case.liquid(calc)
    typed = with_rise({"static_head": static_head}, "static_head", "", case, calc)
    height, speed, wanted = (
        None if value is None else read_value(spec, value, name, Context(liquid.density, bare=True))
        for name, value, spec in (
            ("static_head", typed["static_head"], _STATIC_HEAD),
            ("speed_ratio", speed_ratio, _SPEED_RATIO),
            ("flow", flow, _FLOW),
        )
    )
    with case.located():
        control = _read_control(case, liquid, wanted)
        given = _read_system(case, liquid, height is not None, calc)
        system, energy = build_system(given, liquid, calc), read_energy(case, liquid)
        system = system if height is None else system.at_levels(height, system.inlet.level)
        pumps = case.data.get("pumps")
        if not (speed or (pumps if isinstance(pumps, list | tuple) else pumps is not None)):
            plant = Plant(PumpGroup(()), system, energy)
            note_unused(case, plant, "required", calc)
            return solve_system(plant, _flow_to_size_for(case, control, liquid, calc), calc)
        group = _read_group(case, given, liquid, speed is not None, calc)
        group = group if speed is None else group.at_speed(speed)
        note_unused_tables(case, "operate", calc)
        note_unused(case, Plant(group, system, energy), "operate", calc)
        return solve_operation(plant_of(group, system, energy, calc), control, given.measured, calc)


def _flow_to_size_for(
    case: Case, control: Control | None, liquid: Liquid, calc: Calculation
) -> float:
    """The wanted flow [m3/s] of a case without pumps, or else that of its duty."""
    flow, duty = control.greatest_flow if control else 0.0, case.table("duty")
    if not flow and duty.get("flow") is not None:
        flow = read_value(_FLOW, duty.pop("flow"), "duty.flow", case.context(liquid))
        if others := ", ".join(map(str, duty)):
            calc.note("input-unused", "Of {table:duty} only the flow is used, not {}.", others)
        case = replace(case, data={**case.data, "duty": {}})
    if not flow:
        wanted = keyword("control.flow", example(units.FLOW))
        cure = phrase("{} Or, for the head that the system needs, give {}.", ADD_PUMP, wanted)
        raise Missing("pumps", "the case lists no pump", cure)
    note_unused_tables(case, "operate", calc)
    return flow


def saved(result: Operation, path: FilePath) -> Operation:
    """Writes the case for EPANET, and adds the notices on what had to be altered."""
    from pumpwright.files.epanet.write import case_inp

    if not str(path).lower().endswith(".inp"):
        raise Unsupported(str(path), "a case is saved for EPANET only", "End its name in .inp.")
    calc, plant = Calculation(), result.plant
    if not plant.group.pumps:
        raise Missing(str(path), "a system without a pump is not saved", ADD_PUMP)
    assert isinstance(plant.system, OnePath)  # the only kind that the export can write
    calc.extend(result.steps, result.notices)
    text = case_inp(plant.group, plant.system, plant.energy, result.title, calc)
    write_file(path, text, result.inputs)
    return replace(result, **calc.record())


def operate_many(
    case: CaseSource, *, static_head: object = None, speed_ratio: object = None
) -> Operations:
    """The operating point for arrays of static heads [m] and speed ratios, which are broadcast.

    They act as the arguments of `operate` do. A speed ratio of 0 switches the pumps off.
    """
    with working_on(case, "operate_many") as work:
        case, calc = work.case, work.calc
        with case.located():
            liquid = case.liquid(calc)
            given = _read_system(case, liquid, static_head is not None, calc)
            group = _read_group(case, given, liquid, speed_ratio is not None, calc)
            system = build_system(given, liquid, calc).driven_by(group.driving_flows)
            plant = Plant(group, system, read_energy(case, liquid))
            note_unused_tables(case, "operate_many", calc)
            note_unused(case, plant, "operate_many", calc)
        context = Context(liquid.density, bare=True)
        heads, speeds = floats(system.static_head), None
        if static_head is not None:
            heads = _array(static_head, _STATIC_HEAD, "static_head", context)
        if speed_ratio is not None:
            speeds = _array(speed_ratio, replace(_SPEED_RATIO, low=0), "speed_ratio", context)
            if speeds.any():
                slowest = speeds.min() or speeds[speeds > 0].min()
                read_value(_SPEED_RATIO, float(slowest), "speed_ratio", context)
            heads, speeds = _broadcast(heads, speeds)
        with case.located():
            return work.finished(sweep(plant, heads, speeds, calc))


def _read_system(case: Case, liquid: Liquid, new_head: bool, calc: Calculation) -> SystemInput:
    given = read_system_table(case, liquid, calc)
    if new_head and given.closed_loop:
        raise Conflict("static_head", "a closed loop has none", "Leave it out.")
    return replace(given, static_head=0.0) if new_head and given.through is None else given


def _read_group(
    case: Case, piping: SystemInput, liquid: Liquid, new_speed: bool, calc: Calculation
) -> PumpGroup:
    group = read_pumps(case, piping, liquid, calc)
    if new_speed and not group.has_shafts:
        raise Unsupported("speed_ratio", "this pump has no shaft", "Leave it out.")
    if new_speed and len({pump.speed_ratio for pump in group.pumps}) > 1:
        calc.note("input-unused", "{key:speed_ratio} replaces the unlike ones of all pumps.")
    return group


def _read_control(case: Case, liquid: Liquid, flow: float | None) -> Control | None:
    table = case.table("control")
    if flow is not None:
        table.pop("profile", None)
        table = case.overridden(table, {"flow": flow})
    return read(Control, table, "control", case.context(liquid)) if table else None


def _array(values: Any, spec: Spec, where: str, context: Context) -> Array:
    """Numbers in SI, texts with units or a pint quantity, as a checked array."""
    if hasattr(values, "magnitude") and hasattr(values, "units"):
        size = read_value(replace(spec, low=0, high=np.inf), 1.0 * values.units, where, context)
        unbounded = Spec("quantity", "", low=-np.inf)
        values = _array(values.magnitude, unbounded, where, context) * size
    try:
        array = np.asarray(values)
    except (ValueError, TypeError):
        raise Malformed(where, "it is not a regular array", "Give one of numbers.") from None
    _check_size(array.size, where)
    if np.ma.is_masked(values):
        raise Missing(where, "some of its values are masked", "Fill or drop them.")
    if array.dtype.kind not in "iuf":
        items = enumerate(np.asarray(values, dtype=object).ravel())
        numbers = [read_value(spec, one, f"{where}[{i}]", context) for i, one in items]
        return floats(numbers).reshape(array.shape)
    array = floats(array)
    for i in (array.argmin(), array.argmax()) if array.size else ():  # either finds a NaN
        read_value(spec, float(array.flat[i]), f"{where}[{i}]" if array.ndim else where, context)
    return array


def _check_size(size: int, where: str) -> None:
    if size > MAX_POINTS:
        raise TooLarge(where, f"it makes over {MAX_POINTS:,} points", "Solve them in parts.")


def _broadcast(heads: Array, speeds: Array) -> tuple[Array, Array]:
    try:
        heads, speeds = np.broadcast_arrays(heads, speeds)
    except ValueError:
        why = phrase("its shape {} does not fit {key:static_head}'s, {}", speeds.shape, heads.shape)
        cure = "Give as many of each, or a single value of one."
        raise Conflict("speed_ratio", why, cure) from None
    _check_size(heads.size, "speed_ratio")
    return heads, speeds
