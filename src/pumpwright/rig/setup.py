"""The `[rig]` table: what a log does not say about the rig and its instruments."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from pumpwright.core import units
from pumpwright.core.errors import Conflict, Malformed, OutOfRange, Unknown, WrongUnit, suggest
from pumpwright.core.message import Words, example, phrase, quoted
from pumpwright.core.quantities import Context, read_quantity
from pumpwright.core.schema import choice, count, custom, quantity, within
from pumpwright.core.units import Kind
from pumpwright.hydraulics.principle import DEFAULT_PRINCIPLE, TRAITS, Principle
from pumpwright.rig.guarantee import refuse_fraction
from pumpwright.rig.log import READINGS, REFERENCES


class Uncertainty(NamedTuple):
    """An instrument's uncertainty: a fraction of its reading if `relative`, else in SI."""

    value: float
    relative: bool


def _pairs(value: object, where: str) -> Mapping[Any, Any]:
    if not isinstance(value, Mapping):
        raise Malformed(where, f"{quoted(value)} is not a table", "Give it as name = value pairs.")
    return value


def _uncertainties(value: object, where: str, context: Context) -> dict[str, Uncertainty]:
    found = {}
    for key, typed in _pairs(value, where).items():
        name, place = str(key).replace("-", "_"), within(where, str(key))
        if name not in READINGS:
            raise Unknown(place, "this reading is unknown", suggest(name, READINGS))
        found[name] = _uncertainty(typed, READINGS[name].kind, place, context)
    return found


def _uncertainty(typed: object, kind: Kind, where: str, context: Context) -> Uncertainty:
    typed = typed.strip().removeprefix("±").removeprefix("+/-") if isinstance(typed, str) else typed
    relative = isinstance(typed, str) and typed.endswith("%") and kind is not units.TEMPERATURE
    kind = units.FRACTION if relative else units.PRESSURE if kind.name == "pressure" else kind
    value = read_quantity(typed, kind, where, context)
    if kind is units.TEMPERATURE and value > 100:
        cure: Words = phrase('Give it like "{}".', example(units.TEMPERATURE_RISE))
        raise WrongUnit(where, "this is a difference of temperature", cure)
    if not 0 <= value <= (0.5 if relative else kind.high):
        cure = 'Give up to 50 % of the reading, like "1 %", or an amount with its unit.'
        raise OutOfRange(where, f"{quoted(typed)} is not an instrument's uncertainty", cure)
    return Uncertainty(value, relative)


def _particulars(value: object, where: str, _: Context) -> dict[str, str]:
    pairs = _pairs(value, where)
    for key, item in pairs.items():
        if not isinstance(item, str | int | float | date):
            raise Malformed(within(where, str(key)), "it is not text", "Put it in double quotes.")
    return {str(key): str(item) for key, item in pairs.items()}


def _height(label: str) -> Any:
    return quantity(units.LENGTH, label, None, low=-5000, high=5000)


@dataclass(frozen=True, kw_only=True)
class Rig:
    """Heights are above the pump's reference plane, and gauge lines are full of liquid."""

    suction_bore: float | None = quantity(units.DIMENSION, "Suction bore", None, low=1e-4)
    discharge_bore: float | None = quantity(units.DIMENSION, "Discharge bore", None, low=1e-4)
    gauge_rise: float | None = _height("Discharge gauge above suction gauge")
    suction_gauge_height: float | None = _height("Suction gauge height")
    discharge_gauge_height: float | None = _height("Discharge gauge height")
    suction_level: float | None = _height("Level of the open sump")
    static_level: float | None = _height("Depth of a well's water at rest")
    suction_reference: str | None = choice("Suction gauge reads", REFERENCES, None)
    discharge_reference: str | None = choice("Discharge gauge reads", REFERENCES, None)
    ambient_pressure: float | None = quantity(
        units.VAPOUR_PRESSURE, "Ambient pressure", None, low=4e4, high=1.5e5
    )

    weir: str | None = choice("Weir", ("v-notch", "rectangular"), None)
    notch_angle_deg: float | None = quantity(units.ANGLE, "Notch angle", None, low=10, high=120)
    weir_width: float | None = quantity(units.DIMENSION, "Weir width", None, low=0.01)
    crest_height: float | None = quantity(units.DIMENSION, "Crest height", None, low=0.01)
    channel_width: float | None = quantity(units.DIMENSION, "Channel width", None, low=0.01)
    volume: float | None = quantity(units.VOLUME, "Timed volume", None)
    tank_area: float | None = quantity(units.AREA, "Tank area", None)

    torque_arm: float | None = quantity(units.DIMENSION, "Torque arm", None)
    voltage: float | None = quantity(units.VOLTAGE, "Voltage", None)
    power_factor: float | None = quantity(units.NUMBER, "Power factor", None, low=0.05, high=1)
    phases: int | None = count("Phases", None, high=3)
    motor_efficiency: tuple[float, ...] = quantity(
        units.FRACTION, "Motor efficiency", (), many=True
    )
    motor_load: tuple[float, ...] = quantity(units.POWER, "Motor load", (), many=True)

    principle: Principle | None = choice(
        "Kind of pump", ("rotodynamic", "regenerative", "displacement"), None
    )
    speed_rpm: float | None = quantity(units.SPEED, "Test speed", None)
    stages: int | None = count("Stages", None)
    to_speed_rpm: float | None = quantity(units.SPEED, "Reduced to speed", None)
    to_density: float | None = quantity(units.DENSITY, "Reduced to density", None)
    npsh_exponent: float | None = quantity(units.NUMBER, "NPSH exponent", None, low=1, high=2)

    uncertainty: Mapping[str, Uncertainty] | None = custom(_uncertainties, "Uncertainty", None)
    certificate: Mapping[str, str] | None = custom(_particulars, "Certificate", None)

    @property
    def displaces(self) -> bool:
        return TRAITS[self.principle or DEFAULT_PRINCIPLE].displaces

    def __post_init__(self) -> None:
        if self.gauge_rise is not None and self.discharge_gauge_height is not None:
            why: Words = phrase("{key:discharge_gauge_height} says the same")
            raise Conflict("gauge_rise", why, "Keep one of the two.")
        for share in self.motor_efficiency:
            refuse_fraction("motor_efficiency", share)
            if share < 0.05:
                raise OutOfRange("motor_efficiency", "it is below 5 %", 'Give it like "90 %".')
        if self.phases == 2:
            raise OutOfRange("phases", "a supply has 1 or 3", "For direct current, give 1.")
        if (self.weir_width or 0) > (self.channel_width or units.DIMENSION.high):
            raise Conflict("weir_width", "it is wider than the channel", "Check both widths.")
        efficiency, load = self.motor_efficiency, self.motor_load
        if len(efficiency) != len(load) and (load or len(efficiency) > 1):
            why = f"there are {len(load)} loads for {len(efficiency)} motor efficiencies"
            raise Conflict(
                "motor_load", why, "Give the shaft power at which each efficiency holds."
            )
        drawn = [power / share for power, share in zip(load, efficiency, strict=False)]
        if drawn != sorted(set(drawn)):
            raise Malformed("motor_load", "the loads do not rise", "List the smallest first.")
