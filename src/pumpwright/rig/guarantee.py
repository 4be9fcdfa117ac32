"""The `[guarantee]` table, and the tolerances of its grade."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, Malformed, Missing, OutOfRange
from pumpwright.core.maths import hypot
from pumpwright.core.message import keyword, phrase
from pumpwright.core.numerics import Real
from pumpwright.core.schema import choice, quantity

SMALL_PUMP, LEAST_POWER, SMALL_POWER = "small-pump", 1e3, 10e3
_FINEST = 0.002  # ours: a tolerance up to this is likely a fraction with a % sign


def refuse_fraction(key: str, efficiency: float | None) -> None:
    """Nobody promises or rates an efficiency of 1 % or less: that is a fraction with a % sign."""
    if efficiency is not None and efficiency <= 0.01:
        cure = f'Did you mean {1e4 * efficiency:g} %? Give that, or the fraction without "%".'
        raise OutOfRange(key, f"{100 * efficiency:g} % is too low for an efficiency", cure)


class Tolerances(NamedTuple):
    """Fractions of the guaranteed value: (lowest, highest), or one side's size."""

    flow: tuple[float, float]
    head: tuple[float, float]
    power: float | None
    efficiency: float | None


GRADES = {
    "1U": Tolerances((0, 0.10), (0, 0.06), 0.10, 0),
    "1E": Tolerances((-0.05, 0.05), (-0.03, 0.03), 0.04, 0),
    "1B": Tolerances((-0.05, 0.05), (-0.03, 0.03), 0.04, 0.03),
    "2B": Tolerances((-0.08, 0.08), (-0.05, 0.05), 0.08, 0.05),
    "2U": Tolerances((0, 0.16), (0, 0.10), 0.16, 0.05),
    "3B": Tolerances((-0.09, 0.09), (-0.07, 0.07), 0.09, 0.07),
    SMALL_PUMP: Tolerances((-0.10, 0.10), (-0.08, 0.08), None, None),
}
_TOLERANCES = {
    "flow_tolerance": "flow", "head_tolerance": "head", "efficiency_tolerance": "efficiency",
    "power_tolerance": "shaft_power",
}  # fmt: skip
_UNCONFIRMED = {
    "1U": "the figures of grade 1U",
    "2U": "the figures of grade 2U",
    "1E": "that these are the figures of grade 1E",
}


def _tolerance(label: str, *, many: bool = False) -> Any:
    return quantity(units.FRACTION, label, () if many else None, low=-0.5, high=0.5, many=many)


@dataclass(frozen=True, kw_only=True)
class Guarantee:
    """What was promised, at `speed_rpm` and `density`. A tolerance replaces the grade's."""

    flow: float = quantity(units.FLOW, "Guaranteed flow")
    head: float = quantity(units.HEAD, "Guaranteed head")
    efficiency: float | None = quantity(units.FRACTION, "Guaranteed efficiency", None)
    shaft_power: float | None = quantity(units.POWER, "Guaranteed shaft power", None)
    npsh_required: float | None = quantity(units.HEIGHT, "Guaranteed NPSH3", None)
    speed_rpm: float | None = quantity(units.SPEED, "Speed", None)
    density: float | None = quantity(units.DENSITY, "Density", None)
    grade: str | None = choice("ISO 9906 grade", tuple(GRADES), None)
    flow_tolerance: tuple[float, ...] = _tolerance("Flow tolerance", many=True)
    head_tolerance: tuple[float, ...] = _tolerance("Head tolerance", many=True)
    efficiency_tolerance: float | None = _tolerance("Efficiency tolerance")
    power_tolerance: float | None = _tolerance("Power tolerance")

    def __post_init__(self) -> None:
        refuse_fraction("efficiency", self.efficiency)
        for key, name in _TOLERANCES.items():
            value, promised = getattr(self, key), getattr(self, name)
            given = value not in (None, ())
            if promised and not given and self.grade is None:
                grade = keyword("guarantee.grade", "2B")
                raise Missing(key, "it is missing", phrase('Give it like "5 %", or {}.', grade))
            if given and not promised:
                raise Conflict(key, "that quantity is not guaranteed", "Give it, or remove this.")
            pair = isinstance(value, tuple) and len(value) > 1
            if pair and not (len(value) == 2 and value[0] <= 0 <= value[1]):
                cure = 'Give "5 %" for both sides, or a pair like ["-2 %", "8 %"].'
                raise Malformed(key, "it does not enclose the guaranteed value", cure)

    @property
    def basis(self) -> str:
        """What the tolerances rest on, in words."""
        if self.grade is None:
            return "own tolerances"
        grade = "for small pumps" if self.grade == SMALL_PUMP else f"grade {self.grade}"
        changed = any(getattr(self, key) not in (None, ()) for key in _TOLERANCES)
        return f"ISO 9906 {grade}{', with own tolerances' if changed else ''}"


def small_pump_tolerances(largest_power: Real) -> tuple[Real, Real]:
    """Power and efficiency tolerance of a pump whose largest shaft power [W] is 1 to 10 kW."""
    efficiency = 0.10 * (1 - largest_power / SMALL_POWER) + 0.07
    return hypot(efficiency, 0.07), efficiency


def tolerances_of(promise: Guarantee, largest_power: float | None, calc: Calculation) -> Tolerances:
    """The grade's tolerances, with the user's in their place. None where neither has one."""
    listed = GRADES.get(promise.grade or "", Tolerances((0, 0), (0, 0), None, None))
    doubt = _UNCONFIRMED.get(promise.grade or "")
    if promise.grade == SMALL_PUMP:
        if (largest_power or 0) > SMALL_POWER:
            why = phrase(
                "the small-pump tolerances end at {:power}, and this pump takes more", SMALL_POWER
            )
            raise OutOfRange("guarantee.grade", why, "Give a grade, like 2B.")
        if largest_power is None:
            calc.assume(
                "small-pump-assumed",
                "The pump is taken to need {:power} or less; the log has no shaft power.",
                SMALL_POWER,
            )
        elif largest_power >= LEAST_POWER and (promise.efficiency or promise.shaft_power):
            listed = Tolerances(listed.flow, listed.head, *small_pump_tolerances(largest_power))
            doubt = "the small-pump tolerances on power and efficiency"
    if doubt:
        calc.doubt(
            "grade-unconfirmed", "No source has confirmed {}. Check against ISO 9906:2012.", doubt
        )
    _query_fractions(promise, calc)
    power, efficiency = promise.power_tolerance, promise.efficiency_tolerance
    return Tolerances(
        _band(promise.flow_tolerance) or listed.flow,
        _band(promise.head_tolerance) or listed.head,
        listed.power if power is None else abs(power),
        listed.efficiency if efficiency is None else abs(efficiency),
    )


def _query_fractions(promise: Guarantee, calc: Calculation) -> None:
    for key in _TOLERANCES:
        typed = getattr(promise, key)
        widest = max(map(abs, typed if isinstance(typed, tuple) else (typed or 0,)), default=0)
        if 0 < widest <= _FINEST:
            calc.warn(
                "tolerance-doubtful",
                "{} is {:g} %, which is finer than a rig can measure. Did you mean {:g} %?",
                keyword(f"guarantee.{key}"), 100 * widest, 1e4 * widest,
            )  # fmt: skip


def _band(typed: tuple[float, ...]) -> tuple[float, float] | None:
    return (-abs(typed[0]), abs(typed[-1])) if typed else None
