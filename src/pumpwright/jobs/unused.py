"""One case file may serve several commands. Each names the tables that it passes over."""

from pumpwright.core.calculation import Calculation
from pumpwright.core.message import table_named
from pumpwright.files.case import TABLES, Case
from pumpwright.jobs.registry import JOBS


def note_unused_tables(case: Case, command: str, calc: Calculation) -> None:
    for table in TABLES:
        readers = [name for name, job in JOBS.items() if table in job.tables]
        if readers and command not in readers and case.data.get(table):
            named = table_named("pumps[]" if table == "pumps" else table)
            calc.note(
                "input-unused",
                "{} does not use the case's {}, which is for {}.", command, named, readers[0],
            )  # fmt: skip
