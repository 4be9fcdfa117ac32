"""Standard induction motors: speeds under load, rated powers and efficiencies."""

from pumpwright.core.calculation import Range
from pumpwright.core.units import HORSEPOWER, POWER

MOTOR_RATINGS = Range("The motor's rating", 745.0, 375e3, "NEMA premium efficiencies", POWER)
# Usual full-load speeds [rpm] of 2 to 16 poles, as pump catalogues state them.
_SPEEDS = {
    50: (2900.0, 1450.0, 960.0, 725.0, 580.0, 485.0, 415.0, 365.0),
    60: (3500.0, 1750.0, 1160.0, 870.0, 700.0, 580.0, 500.0, 435.0),
}
# IEC 60072-1, continued by the R20 series.
_IEC_KW = (
    0.06, 0.09, 0.12, 0.18, 0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22,
    30, 37, 45, 55, 75, 90, 110, 132, 160, 200, 250, 315, 355, 400, 450, 500, 560, 630, 710, 800,
    900, 1000, 1120, 1250, 1400, 1600, 1800, 2000, 2240, 2500, 2800, 3150, 3550, 4000, 4500, 5000,
    5600, 6300, 7100, 8000, 9000, 10_000,
)  # fmt: skip
# NEMA MG 1.
_NEMA_HP = (
    1 / 12, 1 / 8, 1 / 6, 0.25, 1 / 3, 0.5, 0.75, 1, 1.5, 2, 3, 5, 7.5, 10, 15, 20, 25, 30, 40, 50,
    60, 75, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000, 1250, 1500,
    1750, 2000, 2250, 2500, 3000, 3500, 4000, 4500, 5000, 5500, 6000, 7000, 8000, 9000, 10_000,
)  # fmt: skip


def motor_speeds(mains_frequency: float) -> tuple[float, ...]:
    """Standard speeds [rpm], fastest first."""
    return _SPEEDS[round(mains_frequency)]


def motor_poles(speed_rpm: float) -> int:
    """Poles of the motor that turns at this speed at 50 or 60 Hz; 8 stands for more too."""
    return next((poles for poles in (2, 4, 6) if speed_rpm > 7200 / (poles + 2)), 8)


def standard_motor(power: float, *, nema: bool = False) -> float | None:
    """The smallest standard rating [W] of at least `power` [W]; None above the series."""
    sizes, unit = (_NEMA_HP, HORSEPOWER) if nema else (_IEC_KW, 1e3)
    return next((size * unit for size in sizes if size * unit >= power), None)


def full_load_efficiency(rated: float, poles: int) -> tuple[float, str]:
    """That of a closed motor of `rated` power [W] within `MOTOR_RATINGS`, and its NEMA class."""
    from fluids.pump import CSA_motor_efficiency

    premium = poles < 8  # that table ends at 6 poles
    efficiency = CSA_motor_efficiency(rated, closed=True, poles=poles, high_efficiency=premium)
    return float(efficiency), "premium" if premium else "energy efficient"
