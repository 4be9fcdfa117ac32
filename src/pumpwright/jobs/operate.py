"""`operate` and `operate_many`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.numerics import Array, floats
from pumpwright.core.quantities import Context
from pumpwright.core.schema import Spec, read, read_value, specs
from pumpwright.files.case import Case, CaseSource, open_case
from pumpwright.files.disk import FilePath, write_file
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.jobs.design import flow_unit_of
from pumpwright.jobs.gauge_heads import with_rise
from pumpwright.jobs.system import Mounting, read_energy, read_pumps, read_system_table
from pumpwright.jobs.unused import note_unused_tables
from pumpwright.jobs.unused_keys import note_unused
from pumpwright.system.control.table import Control
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.result import Operation, solve_operation, solve_system
from pumpwright.system.operation.sweep import Operations, sweep
from pumpwright.system.piping.curve import SystemInput, build_system
from pumpwright.system.piping.required import wanted_flow

MAX_POINTS = 20_000_000
_STATIC_HEAD, _SPEED_RATIO = specs(SystemInput)["static_head"], specs(Mounting)["speed_ratio"]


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
    opened, calc = open_case(case), Calculation()
    with opened.located():
        liquid = opened.liquid(calc)
    context = Context(liquid.density, bare=True)
    typed = with_rise({"static_head": static_head}, "static_head", "", opened, calc)
    height, speed, wanted = (
        None if value is None else read_value(spec, value, name, context)
        for name, value, spec in (
            ("static_head", typed["static_head"], _STATIC_HEAD),
            ("speed_ratio", speed_ratio, _SPEED_RATIO),
            ("flow", flow, specs(Control)["flow"]),
        )
    )
    with opened.located():
        control = _read_control(opened, liquid, wanted)
        given = _read_system(opened, liquid, height is not None, calc)
        system, energy = build_system(given, liquid, calc), read_energy(opened, liquid)
        system = system if height is None else replace(system, static_head=height)
        pumps = opened.data.get("pumps")
        if speed or (pumps if isinstance(pumps, list | tuple) else pumps is not None):
            group = _read_group(opened, liquid, speed is not None, calc)
            group = group if speed is None else group.at_speed(speed)
            note_unused_tables(opened, "operate", calc)
            note_unused(opened, group, system, energy, "operate", calc)
            result = solve_operation(group, system, energy, control, given.measured, calc)
        else:
            note_unused(opened, PumpGroup(()), system, energy, "required", calc)
            result = solve_system(system, _flow_to_size_for(opened, control, liquid, calc), calc)
    shown = result.operating_point or result.required
    typical = shown.flow if shown else result.curves.flow[-1]
    unit = flow_unit_of(flow if isinstance(flow, str) else _typed_flow(opened.data), typical)
    result = replace(result, title=opened.title, inputs=tuple(opened.inputs), flow_unit=unit)
    return result if save is None else saved(result, save)


def _flow_to_size_for(
    case: Case, control: Control | None, liquid: Liquid, calc: Calculation
) -> float:
    """The wanted flow [m3/s] of a case without pumps, or else that of its duty."""
    flow, duty = wanted_flow(control), case.table("duty")
    if not flow and duty.get("flow") is not None:
        spec = specs(Control)["flow"]
        flow = read_value(spec, duty.pop("flow"), "duty.flow", case.context(liquid))
        if duty:
            calc.note(
                "input-unused",
                "Of [duty] only the flow is used, not {}.",
                ", ".join(map(str, duty)),
            )
        case = replace(case, data={**case.data, "duty": {}})
    if not flow:
        raise InputError(
            "pumps",
            "the case lists no pump",
            'Add a [[pumps]] line, then curve = "pump.csv". Or, for the head that the system '
            'needs, give the wanted flow: --flow "72 m3/h", or flow under [control].',
        )
    note_unused_tables(case, "operate", calc)
    return flow


def saved(result: Operation, path: FilePath) -> Operation:
    """Writes the case for EPANET, and adds the notices on what had to be altered."""
    from pumpwright.files.epanet.write import case_inp

    if not str(path).lower().endswith(".inp"):
        raise InputError(str(path), "a case is saved for EPANET only", "End its name in .inp.")
    calc, plant = Calculation(), result.plant
    if not plant.group.pumps:
        raise InputError(str(path), "a system without a pump is not saved", "Add [[pumps]].")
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
    opened, calc = open_case(case), Calculation()
    with opened.located():
        liquid = opened.liquid(calc)
        given = _read_system(opened, liquid, static_head is not None, calc)
        group = _read_group(opened, liquid, speed_ratio is not None, calc)
        system = build_system(given, liquid, calc).driven_by(group)
        energy = read_energy(opened, liquid)
        note_unused_tables(opened, "operate_many", calc)
        note_unused(opened, group, system, energy, "operate_many", calc)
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
    with opened.located():
        # What the driving flow loses on its own acts as more static head.
        heads = heads + system.driving_loss if system.driving_loss else heads
        result = sweep(group, system, energy, heads, speeds, calc)
    return replace(result, title=opened.title, inputs=tuple(opened.inputs))


def _read_system(case: Case, liquid: Liquid, new_head: bool, calc: Calculation) -> SystemInput:
    given = read_system_table(case, liquid, calc)
    if new_head and given.closed_loop:
        raise InputError("static_head", "a closed loop has none", "Leave it out.")
    return replace(given, static_head=0.0) if new_head and given.through is None else given


def _read_group(case: Case, liquid: Liquid, new_speed: bool, calc: Calculation) -> PumpGroup:
    group = read_pumps(case, liquid, calc)
    if new_speed and any(not pump.curve.traits.has_shaft for pump in group.pumps):
        raise InputError("speed_ratio", "this pump has no shaft", "Leave it out.")
    if new_speed and len({pump.speed_ratio for pump in group.pumps}) > 1:
        calc.note("input-unused", "The speed_ratio given replaces the unlike ones of all pumps.")
    return group


def _read_control(case: Case, liquid: Liquid, flow: float | None) -> Control | None:
    table = case.table("control")
    if flow is not None:
        table.pop("profile", None)
        table = case.overridden(table, {"flow": flow})
    return read(Control, table, "control", case.context(liquid)) if table else None


def _typed_flow(data: Mapping[str, Any]) -> object:
    """A flow as the user wrote it, for its unit."""
    control, system = data.get("control") or {}, data["system"]
    pump = _first(data.get("pumps")) or {}
    tables = (
        control, _first(control.get("profile")), system.get("through"), system.get("measured"),
        pump, _first(pump.get("curve")), data.get("duty"),
    )  # fmt: skip
    return next((t["flow"] for t in tables if isinstance(t, Mapping) and "flow" in t), None)


def _first(rows: Any) -> Any:
    return rows[0] if isinstance(rows, list | tuple) and rows else rows


def _array(values: Any, spec: Spec, where: str, context: Context) -> Array:
    """Numbers in SI, texts with units or a pint quantity, as a checked array."""
    if hasattr(values, "magnitude") and hasattr(values, "units"):
        size = read_value(replace(spec, low=0, high=np.inf), 1.0 * values.units, where, context)
        unbounded = Spec("quantity", "", low=-np.inf)
        values = _array(values.magnitude, unbounded, where, context) * size
    try:
        array = np.asarray(values)
    except (ValueError, TypeError):
        raise InputError(where, "it is not a regular array", "Give one of numbers.") from None
    _check_size(array.size, where)
    if np.ma.is_masked(values):
        raise InputError(where, "some of its values are masked", "Fill or drop them.")
    if array.dtype.kind not in "iuf":
        items = np.asarray(values, dtype=object).ravel()
        read_items = [
            read_value(spec, one, f"{where}[{i}]", context) for i, one in enumerate(items)
        ]
        return floats(read_items).reshape(array.shape)
    array = floats(array)
    for i in (array.argmin(), array.argmax()) if array.size else ():  # either finds a NaN
        read_value(spec, float(array.flat[i]), f"{where}[{i}]" if array.ndim else where, context)
    return array


def _check_size(size: int, where: str) -> None:
    if size > MAX_POINTS:
        raise InputError(where, f"it makes over {MAX_POINTS:,} points", "Solve them in parts.")


def _broadcast(heads: Array, speeds: Array) -> tuple[Array, Array]:
    try:
        heads, speeds = np.broadcast_arrays(heads, speeds)
    except ValueError:
        raise InputError(
            "speed_ratio",
            f"its shape {speeds.shape} does not fit that of static_head, {heads.shape}",
            "Give as many of each, or a single value of one.",
        ) from None
    _check_size(heads.size, "speed_ratio")
    return heads, speeds
