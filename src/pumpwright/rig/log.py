"""The raw readings of a test, apart from the file that they came in."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pumpwright.core import units
from pumpwright.core.grouping import LONG_LOG, Mask
from pumpwright.core.numerics import Array
from pumpwright.core.reading import Reading
from pumpwright.core.units import Kind

REFERENCES = ("gauge", "absolute", "vacuum")
_BLEMISHED = 0.05  # ours


class Measurand(NamedTuple):
    """Something that is read on a rig. A `steady` one is often written down only once."""

    label: str
    symbol: str
    kind: Kind
    steady: bool = False


READINGS = {
    "flow": Measurand("Flow", "Q", units.FLOW),
    "weir_head": Measurand("Weir head", "h", units.DIMENSION),
    "volume": Measurand("Volume", "V", units.VOLUME, steady=True),
    "mass": Measurand("Mass", "m", units.MASS, steady=True),
    "level_rise": Measurand("Level rise", "Delta_z", units.DIMENSION, steady=True),
    "time": Measurand("Time", "t", units.SECONDS),
    "suction_pressure": Measurand("Suction pressure", "p_s", units.PRESSURE),
    "discharge_pressure": Measurand("Discharge pressure", "p_d", units.PRESSURE),
    "differential_pressure": Measurand("Differential pressure", "Delta_p", units.PRESSURE),
    "ambient_pressure": Measurand("Ambient pressure", "p_amb", units.VAPOUR_PRESSURE, steady=True),
    "suction_bore": Measurand("Suction bore", "d_1", units.DIMENSION, steady=True),
    "discharge_bore": Measurand("Discharge bore", "d_2", units.DIMENSION, steady=True),
    "gauge_rise": Measurand("Gauge rise", "z", units.LENGTH, steady=True),
    "suction_gauge_height": Measurand("Suction gauge height", "z_1", units.LENGTH, steady=True),
    "discharge_gauge_height": Measurand("Discharge gauge height", "z_2", units.LENGTH, steady=True),
    "suction_level": Measurand("Level of the open sump", "z_1", units.LENGTH, steady=True),
    "pumping_level": Measurand("Pumping level", "h_p", units.LENGTH, steady=True),
    "static_level": Measurand("Static level", "h_0", units.LENGTH, steady=True),
    "drawdown": Measurand("Drawdown", "h_d", units.LENGTH),
    "water_level": Measurand("Water level", "h_w", units.LENGTH),
    "suction_velocity": Measurand("Velocity, suction", "v_1", units.VELOCITY),
    "discharge_velocity": Measurand("Velocity, discharge", "v_2", units.VELOCITY),
    "suction_velocity_head": Measurand("Velocity head, suction", "h_v1", units.LENGTH),
    "discharge_velocity_head": Measurand("Velocity head, discharge", "h_v2", units.LENGTH),
    "velocity_head": Measurand("Velocity head gained", "h_v", units.LENGTH),
    "head": Measurand("Head", "H", units.HEAD),
    "npsh_available": Measurand("NPSH available", "NPSH", units.HEIGHT),
    "speed": Measurand("Speed", "n", units.SPEED, steady=True),
    "torque": Measurand("Torque", "M", units.TORQUE),
    "force": Measurand("Force", "F", units.FORCE),
    "shaft_power": Measurand("Shaft power", "P", units.POWER),
    "electrical_power": Measurand("Electrical power", "P_el", units.POWER),
    "voltage": Measurand("Voltage", "U", units.VOLTAGE, steady=True),
    "current": Measurand("Current", "I", units.CURRENT),
    "power_factor": Measurand("Power factor", "PF", units.NUMBER, steady=True),
    "motor_efficiency": Measurand("Motor efficiency", "eta_mot", units.FRACTION, steady=True),
    "temperature": Measurand("Temperature", "T", units.TEMPERATURE, steady=True),
    "density": Measurand("Density", "rho", units.DENSITY, steady=True),
}


def are_blemishes(wrong: Mask) -> bool:
    """Whether impossible rows are so few, in so long a log, that no unit or column is to blame."""
    return bool(wrong.size >= LONG_LOG and wrong.mean() <= _BLEMISHED)


@dataclass(frozen=True, kw_only=True, eq=False)
class Log:
    """SI `columns` by the names of `READINGS`, in the file's order, with NaN for an empty cell.

    A pressure is as the instrument showed it; `references` has those that the file states.
    `stated` holds the single values that stand above the table, `titles` the other lines.
    """

    name: str
    rows: Sequence[int]
    columns: Mapping[str, Array]
    references: Mapping[str, str] = field(default_factory=dict)
    stated: Mapping[str, float] = field(default_factory=dict)
    titles: Sequence[str] = ()
    read_as: Sequence[Reading] = ()
    transposed: bool = False

    def unit(self, name: str) -> str | None:
        return next((column.unit for column in self.read_as if column.name == name), None)

    def row(self, index: int) -> str:
        return f"{'column' if self.transposed else 'row'} {self.rows[index]}"

    def listed(self, indices: Iterable[int]) -> str:
        rows = [self.row(index) for index in indices]
        return ", ".join(rows[:5]) + (f" and {len(rows) - 5} more" if len(rows) > 5 else "")

    def place(self, index: int) -> str:
        return f"{self.name}, {self.row(index)}"
