"""Keys of `[system]`, `[[pumps]]` and `[energy]` that a job reads, but that change nothing.

A pipe's keys are named where it is built, and the efficiencies by `note_energy`.
"""

from collections import defaultdict
from typing import Literal

from pumpwright.core.calculation import Calculation
from pumpwright.core.message import Words, joined, keyword, phrase
from pumpwright.core.quantities import pressure_reference
from pumpwright.core.schema import specs
from pumpwright.files.case import Case
from pumpwright.system.operation.energy import Energy, has_power, has_shaft_power
from pumpwright.system.operation.point import Plant

Job = Literal["operate", "operate_many", "station", "required"]
Reasons = dict[str, str | Literal[False]]
_NO_PUMP = "there is no pump"
_ARRAYS = "operate_many gives the pumps' flow, head and shaft power only"


def note_unused(case: Case, plant: Plant, job: Job, calc: Calculation) -> None:
    """One notice for each reason, naming the typed keys that it leaves without effect."""
    tables = {
        "system": _of_system(_typed(case, "system"), plant, job),
        "energy": _of_energy(plant, job),
    }
    if job == "required":
        others = (key for key in _typed(case, "control") if key not in ("flow", "profile"))
        tables["control"] = dict.fromkeys(others, _NO_PUMP)
    by_reason: dict[str, list[Words]] = defaultdict(list)
    for table, reasons in tables.items():
        for key, why in reasons.items():
            if why and key in _typed(case, table):
                by_reason[why].append(keyword(f"{table}.{key}"))
    for i, pump in enumerate(plant.group.pumps, 1):
        if pump.motor_power and (job == "operate_many" or not has_shaft_power(pump, plant.energy)):
            why = _ARRAYS if job == "operate_many" else "the shaft power is unknown"
            by_reason[why].append(phrase("{key:motor_power} of pumps[{}]", i))
    for why, keys in by_reason.items():
        verb = "is" if len(keys) == 1 else "are"
        calc.note("input-unused", "{} {} not used: {}.", joined(", ", keys), verb, why)


def _typed(case: Case, table: str) -> dict[str, object]:
    items = case.table(table).items()
    return {str(key).replace("-", "_"): value for key, value in items if value is not None}


def _of_system(typed: dict[str, object], plant: Plant, job: Job) -> Reasons:
    group, system = plant.group, plant.system
    has_level, has_npsh = system.inlet.level is not None, group.states_npsh
    in_arrays = job == "operate_many" and _ARRAYS
    blind = in_arrays or (
        system.liquid.vapour_pressure is None and "the vapour pressure is unknown"
    )
    no_suction = blind or (not (has_level or has_npsh) and "no NPSH is worked out")
    by_gauge = job == "operate" and "measured" in typed  # which may count from the suction tank
    # The air's pressure cancels between two tanks that both, or neither, count from it.
    tanks = (typed.get(f"{side}_pressure") for side in ("suction", "discharge"))
    from_air = [one is None or pressure_reference(one) in ("gauge", "vacuum") for one in tanks]
    is_loop = bool(typed.get("closed_loop"))
    cancels = job != "station" and not by_gauge and (is_loop or from_air[0] == from_air[1])
    return {
        "arrangement": group.count < 2 and ("there is one pump" if group.pumps else _NO_PUMP),
        "altitude": cancels and (no_suction or (not from_air[0] and "no tank is open to the air")),
        "suction_pressure": is_loop and not by_gauge and no_suction,
        "suction_level": not by_gauge and blind,
        "suction_lift": not by_gauge and blind,
        "npsh_margin": no_suction
        or (bool(group.pumps) and not has_npsh and "no curve gives a required NPSH"),
        "measured": in_arrays or (job == "required" and _NO_PUMP),
    }


def _of_energy(plant: Plant, job: Job) -> Reasons:
    if job == "required":
        return dict.fromkeys(specs(Energy), _NO_PUMP)
    if job == "operate_many":
        return dict.fromkeys(("price", "hours", "motor_efficiency", "drive_efficiency"), _ARRAYS)
    is_known = all(has_power(pump, plant.energy) for pump in plant.group.pumps)
    unknown = not is_known and "a power is unknown"
    return {"price": unknown, "hours": job == "operate" and unknown}
