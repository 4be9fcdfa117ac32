"""Kinds of quantity: the spellings of their units, and the units that people read.

Each table gives the size of a unit in the base unit: SI, but rpm for speeds and degrees for angles.
Spellings are in the form that `spelling.normalise` leaves: no spaces, dots or carets.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, SupportsIndex

from pumpwright.core.numerics import G

INCH, FOOT, POUND = 0.0254, 0.3048, 0.45359237
GALLON, IMPERIAL_GALLON, BARREL = 231 * INCH**3, 4.54609e-3, 42 * 231 * INCH**3
PSI, HORSEPOWER = POUND * G / INCH**2, 550 * FOOT * POUND * G


@dataclass(frozen=True, eq=False)
class Kind:
    """A kind of quantity. `low` and `high` bound what is not absurd, in the base unit."""

    name: str
    base: str
    sizes: Mapping[str, float] = field(repr=False)
    metric: str
    us: str
    example: str
    low: float = 0.0
    high: float = math.inf
    finest: float = 0.0  # it is shown at least this closely, however many digits that takes

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        """Kinds are compared by identity, so a worker process must get the same one."""
        names = (name.upper() for name, kind in KINDS.items() if kind is self)
        return next(names, None) or super().__reduce_ex__(protocol)


def _sizes(table: Mapping[str, float]) -> dict[str, float]:
    return {spelling: size for spellings, size in table.items() for spelling in spellings.split()}


def _ratios(top: Mapping[str, float], bottom: Mapping[str, float]) -> dict[str, float]:
    """Every top/bottom pair, also in the form m3h-1."""
    return {
        spelling: size / per
        for name, size in top.items()
        for unit, per in bottom.items()
        for spelling in (f"{name}/{unit}", f"{name}{unit}-1")
    }


_LENGTHS = _sizes({
    "m metre metres meter meters": 1, "km": 1e3, "dm": 0.1, "cm": 0.01, "mm": 1e-3, "um": 1e-6,
    'in inch inches " zoll pol': INCH, "ft foot feet '": FOOT, "yd": 3 * FOOT,
    "mi mile miles": 5280 * FOOT, "thou mil": INCH / 1e3,
})  # fmt: skip
_VOLUMES = _sizes({
    "m3 cbm": 1, "L l lt litre litres liter liters dm3": 1e-3, "mL cm3 cc": 1e-6, "mm3": 1e-9,
    "ML Ml": 1e3,
    "gal USgal gallon gallons": GALLON, "impgal UKgal": IMPERIAL_GALLON, "ft3 cuft": FOOT**3,
    "in3": INCH**3, "bbl": BARREL,
})  # fmt: skip
_TIMES = _sizes({
    "s sec seg second seconds": 1, "min minute minutes": 60,
    "h hr hrs hod godz hora std hour hours": 3600, "d day days": 86_400,
})  # fmt: skip
_MASSES = _sizes({"kg": 1, "g": 1e-3, "t tonne": 1e3, "lb lbs lbm": POUND})
_PRESSURES = _sizes({
    "Pa N/m2": 1, "hPa mbar": 100, "kPa kN/m2": 1e3, "MPa N/mm2": 1e6, "GPa": 1e9, "bar": 1e5,
    "psi lbf/in2": PSI, "atm": 101_325, "kgf/cm2 kg/cm2 kp/cm2 at": 1e4 * G,
    "mmHg": 133.322387415, "torr": 101_325 / 760, "cmHg": 1333.22387415, "inHg": 3386.38864034,
    "mH2O mWC mWS mca": 1e3 * G, "mmH2O mmWC mmWS mmca": G, "ftH2O": 1e3 * G * FOOT,
    "inH2O inWC": 1e3 * G * INCH, "cmH2O cmWC cmWS cmca": 10 * G, "mHg": 133_322.387415,
    "kgf/m2 kp/m2": G, "psid": PSI, "bard": 1e5,
})  # fmt: skip
# [Pa/m] of the liquids in whose height a pressure is stated, as in "ft of water".
MANOMETER_LIQUIDS = _sizes({"hg mercury": 133_322.387415, "water h2o wc ws aq": 1e3 * G})
_FLOWS = _ratios(_VOLUMES, _TIMES) | _sizes({
    "gpm USgpm gpmUS": GALLON / 60, "gph USgph": GALLON / 3600, "gpd": GALLON / 86_400,
    "igpm impgpm UKgpm": IMPERIAL_GALLON / 60, "lps": 1e-3, "lpm": 1e-3 / 60, "lph": 1e-3 / 3600,
    "cms m3s": 1, "cmh m3h": 1 / 3600, "cmd": 1 / 86_400, "cfs": FOOT**3, "cfm": FOOT**3 / 60,
    "mgd": 1e6 * GALLON / 86_400, "mld": 1e3 / 86_400, "bpd": BARREL / 86_400,
})  # fmt: skip
US_FLOW_UNITS = ("gpm", "gph", "gpd", "cfs", "cfm", "mgd", "bpd")
_SPEEDS = _sizes({
    "rpm 1/min /min min-1 r/min rev/min U/min ot/min obr/min tr/min o/min rot/min": 1,
    "1/s /s s-1 rps r/s rev/s ot/s obr/s": 60, "rad/s": 30 / math.pi,
})  # fmt: skip
_POWERS = _sizes({"W": 1, "kW": 1e3, "MW": 1e6, "hp bhp": HORSEPOWER, "CV PS KM": 75 * G})
_KELVINS = _sizes({"K kelvin degC C celsius": 1, "degF F fahrenheit": 5 / 9})
TEMPERATURE_ZEROS = _sizes({"degC C celsius": 273.15, "degF F fahrenheit": 459.67 * 5 / 9})

NUMBER = Kind("number", "", {"": 1}, "", "", "0.6", 1e-15, 1e12)
FRACTION = Kind("fraction", "", {"": 1, "%": 0.01}, "%", "%", "75 %", 1e-9, 1, finest=0.01)
LENGTH = Kind("length", "m", _LENGTHS, "m", "ft", "500 m", 1e-6, 1e7)
DIMENSION = Kind("length", "m", _LENGTHS, "mm", "in", "150 mm", 1e-8, 50, finest=1e-4)
HEAD = Kind("head", "m", _LENGTHS, "m", "ft", "36 m", 1e-3, 5e4)
# A level, a lift or an NPSH: typed like a head, but always shown as a length.
HEIGHT = replace(HEAD)
AREA = Kind(
    "area", "m2", _sizes({"m2": 1, "cm2": 1e-4, "mm2": 1e-6, "in2": INCH**2, "ft2": FOOT**2}),
    "m²", "ft²", "2 m2", 1e-12, 1e9,
)  # fmt: skip
SECTION = replace(AREA, metric="mm²", us="in²", example="750 mm2", high=1e3)
VOLUME = Kind("volume", "m3", _VOLUMES, "m³", "gal", "500 L", 1e-12, 1e10)
DISPLACEMENT = replace(VOLUME, metric="cm³", us="in³", example="25 cm3", high=100)
FLOW = Kind("flow", "m3/s", _FLOWS, "m³/h", "gpm", "6.5 L/s", 1e-10, 1e3)
MASS = Kind("mass", "kg", _MASSES, "kg", "lb", "50 kg", 1e-9, 1e9)
MASS_FLOW = Kind(
    "mass flow", "kg/s", _ratios(_MASSES, _TIMES), "kg/h", "lb/h", "10 kg/h", 1e-10, 1e6
)
PRESSURE = Kind("pressure", "Pa", _PRESSURES, "bar", "psi", "3.5 bar", 1e-6, 1e10)
ABSOLUTE_PRESSURE = Kind("pressure", "Pa", _PRESSURES, "bara", "psia", "2 barg", 1e-6, 1e9)
VAPOUR_PRESSURE = Kind("pressure", "Pa", _PRESSURES, "kPa", "psi", "2.3 kPa", 1e-12, 5e7)
STRESS = replace(PRESSURE, name="stress", metric="MPa", example="20 MPa")
SPECIFIC_ENERGY = Kind(
    "specific energy", "J/kg", _sizes({"J/kg Jkg-1 m2/s2": 1, "kJ/kg": 1e3, "Btu/lb": 2326})
    | {"ftlbf/lb": FOOT * G},
    "kJ/kg", "Btu/lb", "350 J/kg", 1e-6, 1e8,
)  # fmt: skip
SPEED = Kind("speed", "rpm", _SPEEDS, "rpm", "rpm", "1450 rpm", 5, 2e5, finest=1)
FREQUENCY = Kind("frequency", "Hz", {"Hz": 1}, "Hz", "Hz", "50 Hz", 1e-6, 1e6)
VELOCITY = Kind(
    "velocity", "m/s", _ratios(_LENGTHS, _TIMES) | {"fps": FOOT}, "m/s", "ft/s", "2 m/s", 1e-6, 5e3
)
ANGLE = Kind(
    "angle", "deg", _sizes({"deg degree degrees": 1, "rad": 180 / math.pi}),
    "°", "°", "25 deg", 1e-6, 360,
)  # fmt: skip
POWER = Kind("power", "W", _POWERS, "kW", "hp", "7.5 kW", 1e-6, 1e10)
ENERGY = Kind(
    "energy", "J", _sizes({"J": 1, "kJ": 1e3, "MJ": 1e6, "Wh": 3600, "kWh": 3.6e6, "MWh": 3.6e9}),
    "kWh", "kWh", "100 kWh", 1e-6, 1e20,
)  # fmt: skip
FORCE = Kind(
    "force", "N", _sizes({"N": 1, "kN": 1e3, "kgf kp": G, "lbf": POUND * G}),
    "N", "lbf", "500 N", 1e-6, 1e10,
)  # fmt: skip
TORQUE = Kind(
    "torque", "N m", _sizes({
        "Nm N-m": 1, "kNm": 1e3, "Ncm": 0.01, "kgfm kpm": G,
        "lbfft ftlbf lbft ftlb lb-ft ft-lb": POUND * G * FOOT,
        "lbfin inlbf lbin inlb lb-in in-lb": POUND * G * INCH,
    }), "N·m", "lbf·ft", "45 N m", 1e-6, 1e10,
)  # fmt: skip
DENSITY = Kind(
    "density", "kg/m3", _ratios(_MASSES, _VOLUMES) | {"SG": 1e3},
    "kg/m³", "lb/ft³", "850 kg/m3", 50, 2.5e4, finest=1,
)  # fmt: skip
VISCOSITY = Kind(
    "viscosity", "Pa s", _sizes({"Pas Pa-s kg/ms Ns/m2": 1, "mPas mPa-s cP": 1e-3, "P poise": 0.1}),
    "mPa·s", "cP", "50 cP", 1e-6, 1e4,
)  # fmt: skip
KINEMATIC_VISCOSITY = Kind(
    "viscosity", "m2/s", _sizes({"m2/s": 1, "mm2/s cSt": 1e-6, "St cm2/s": 1e-4, "ft2/s": FOOT**2}),
    "mm²/s", "cSt", "46 cSt", 1e-9, 10,
)  # fmt: skip
TEMPERATURE = Kind("temperature", "K", _KELVINS, "°C", "°F", "20 degC", 1, 1500)
TIME = Kind(
    "time", "s", _TIMES | _sizes({"week weeks": 604_800, "a yr year years": 8760 * 3600}),
    "h", "h", "24 h", 1e-6, 1e10,
)  # fmt: skip
SECONDS = replace(TIME, metric="s", us="s", example="30 s", finest=1)
VOLTAGE = Kind("voltage", "V", _sizes({"V volt volts": 1, "kV": 1e3}), "V", "V", "400 V", 1, 1e5)
CURRENT = Kind("current", "A", _sizes({"A amp amps": 1, "mA": 1e-3}), "A", "A", "12 A", 1e-6, 1e5)
ACCELERATION = Kind(
    "acceleration", "m/s2", {"m/s2": 1, "ft/s2": FOOT}, "m/s²", "ft/s²", "9.81 m/s2", 1e-30, 1e30
)
ANGULAR_SPEED = Kind("angular speed", "rad/s", {"rad/s": 1}, "rad/s", "rad/s", "150 rad/s")
MASS_FLUX = Kind(
    "mass flux", "kg/m2/s", {"kg/m2/s": 1, "lb/ft2/s": POUND / FOOT**2},
    "kg/m²/s", "lb/ft²/s", "1 kg/m2/s",
)  # fmt: skip
SPECIFIC_WORK = replace(SPECIFIC_ENERGY, metric="J/kg", us="ft·lbf/lb")
TEMPERATURE_RISE = Kind("temperature difference", "K", _KELVINS, "K", "°F", "1 K")
SYSTEM_CONSTANT = Kind(
    "system constant", "kg/m7", {"kg/m7": 1, "psi/gpm2": PSI / (GALLON / 60) ** 2},
    "kg/m7", "psi/gpm²", "1 kg/m7", 1e-30, 1e30,
)  # fmt: skip

KINDS = {name.lower(): kind for name, kind in list(globals().items()) if isinstance(kind, Kind)}
