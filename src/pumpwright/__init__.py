"""Hydraulic design of pumps. Only the names exported here are public."""

from importlib import import_module
from typing import TYPE_CHECKING

from pumpwright.core.version import VERSION as __version__

__all__ = [
    "Design", "InputError", "Liquid", "PumpCurve", "__version__", "calibrate", "curve", "design",
    "operate", "operate_many", "optimize", "predict", "reduce_test", "scale", "select", "station",
    "tolerance", "water", "write_case", "write_curve", "write_drawing", "write_report",
    "write_solid",
]  # fmt: skip

if TYPE_CHECKING:
    from pumpwright.core.errors import InputError
    from pumpwright.hydraulics.curve import PumpCurve
    from pumpwright.hydraulics.liquid import Liquid, water
    from pumpwright.jobs.calibrate import calibrate
    from pumpwright.jobs.curve import curve, write_curve
    from pumpwright.jobs.design import design, predict
    from pumpwright.jobs.export import write_case, write_drawing, write_report, write_solid
    from pumpwright.jobs.operate import operate, operate_many
    from pumpwright.jobs.optimize import optimize, tolerance
    from pumpwright.jobs.scale import scale
    from pumpwright.jobs.select import select
    from pumpwright.jobs.station import station
    from pumpwright.jobs.test import reduce_test
    from pumpwright.pumps.design import Design
else:
    # Each name is imported on first use, so that no job waits for another's libraries.
    _HOMES = {
        "jobs.calibrate": ("calibrate",),
        "jobs.curve": ("curve", "write_curve"),
        "jobs.design": ("design", "predict"),
        "jobs.export": ("write_case", "write_drawing", "write_report", "write_solid"),
        "jobs.operate": ("operate", "operate_many"),
        "jobs.optimize": ("optimize", "tolerance"),
        "jobs.scale": ("scale",),
        "jobs.select": ("select",),
        "jobs.station": ("station",),
        "jobs.test": ("reduce_test",),
        "hydraulics.curve": ("PumpCurve",),
        "core.errors": ("InputError",),
        "hydraulics.liquid": ("Liquid", "water"),
        "pumps.design": ("Design",),
    }

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"pumpwright.{home}"), name)
        raise AttributeError(f"module 'pumpwright' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
