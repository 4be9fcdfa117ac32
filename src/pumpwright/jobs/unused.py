"""One case file may serve several commands. Each names the tables that it passes over."""

from pumpwright.core.calculation import Calculation
from pumpwright.files.case import TABLES, Case

_DESIGN = ("duty", "pump", "existing", "system")
_PLANT = ("pumps", "system", "energy")
_READ_BY = {
    "design": _DESIGN,
    "predict": _DESIGN,
    "scale": ("duty", "pump", "model", "system"),
    "optimize": ("duty", "pump", "system", "optimize"),
    "tolerance": (*_DESIGN, "tolerance"),
    "calibrate": (*_DESIGN, "calibration"),
    "operate": (*_PLANT, "control"),
    "operate_many": _PLANT,
    "station": (*_PLANT, "station"),
    "select": ("duty", "system", "energy", "select"),
    "test": ("rig", "guarantee"),
}
_READ_BY_ALL = ("liquid", "files")


def note_unused_tables(case: Case, command: str, calc: Calculation) -> None:
    for table in TABLES:
        if case.data.get(table) and table not in (*_READ_BY[command], *_READ_BY_ALL):
            reader = next(name for name, tables in _READ_BY.items() if table in tables)
            heading = "[[pumps]]" if table == "pumps" else f"[{table}]"
            calc.note(
                "input-unused",
                "{} does not use the case's {}, which is for {}.",
                command,
                heading,
                reader,
            )
