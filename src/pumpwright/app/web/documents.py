"""The files that the browser downloads, and the case files that it opens."""

import base64
import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pumpwright.app.web import models
from pumpwright.app.web.jobs import SOLVERS
from pumpwright.core.errors import InputError
from pumpwright.files.case import Case, case_text, parse_case
from pumpwright.files.saved_design import design_tables
from pumpwright.jobs.design import predict
from pumpwright.jobs.export import display_for, drawing_of
from pumpwright.jobs.registry import view_of
from pumpwright.pumps.design import Design

MEDIA_TYPES: dict[models.Download, tuple[str, str]] = {
    "report": ("text/html", "html"),
    "case": ("application/toml", "toml"),
    "dxf": ("image/vnd.dxf", "dxf"),
    "svg": ("image/svg+xml", "svg"),
    "pdf": ("application/pdf", "pdf"),
}
_EXACT = 2**53  # JavaScript holds whole numbers up to here


def document(job: models.Job, kind: models.Download, question: models.Question) -> bytes:
    case = Case(question.case)
    if kind == "case":
        return _case_file(job, case).encode("utf-8", "replace")
    result = SOLVERS[job](case)
    if kind == "report":
        from pumpwright.output.report.page import report_html

        return report_html(result, view_of(result), display_for(question.units)).encode(
            "utf-8", "replace"
        )
    if not isinstance(result, Design):
        raise InputError("drawing", "only a designed pump has one", "Ask for the report.")
    return drawing_of(result, kind)


def _case_file(job: models.Job, case: Case) -> str:
    """The case as typed, right or wrong; a predicted pump with all its dimensions."""
    tables = dict(case.data)
    if job == "predict" and "existing" not in tables:
        with suppress(InputError):
            tables["pump"] = design_tables(predict(case))["pump"]
    try:
        return f"# Run: pumpwright {job} THIS-FILE.toml\n{case_text(tables)}"
    except TypeError:
        raise InputError("case", "a case file cannot hold null", "Leave the key out.") from None


def opened(file: models.CaseFile) -> models.Opened:
    try:
        content = base64.b64decode(file.base64, validate=True)
    except ValueError:
        raise InputError("base64", "it is not base64", "Encode the file's bytes.") from None
    tables = _as_json(Case(parse_case(content, file.name), file.name).data, file.name)
    case = Case(tables, file.name)
    with case.located():
        return models.Opened(job=_job_of(case), case=tables)


def _as_json(value: Any, name: str) -> Any:
    """Dates and the numbers that JSON lacks become text, which reads the same."""
    if isinstance(value, Mapping):
        return {key: _as_json(item, name) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_json(item, name) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, int) and value.bit_length() > 1000:
        raise InputError(name, "a number in it is too large", "Check that it is a case file.")
    return value if isinstance(value, int) and abs(value) < _EXACT else str(value)


def _job_of(case: Case) -> models.Job:
    tables = case.data.keys()
    for table, command in (
        ("model", "scale"), ("calibration", "calibrate"), ("optimize", "optimize"),
        ("station", "station"), ("select", "select"),
    ):  # fmt: skip
        if table in tables:
            cure = f"Run 'pumpwright {command}' on it, or remove that table."
            raise InputError(table, "the workbench has no page for this job", cure)
    if tables & {"rig", "guarantee"}:
        return "test"
    if tables & {"pumps", "system"}:
        return "operate"
    if not tables & {"duty", "pump", "existing"}:
        raise InputError("", "it has no duty, system or rig", "Check that it is a case file.")
    return "predict" if _is_built(case) else "design"


def _is_built(case: Case) -> bool:
    """Whether the case leaves nothing to size: it has no whole duty, or fixes every dimension."""
    pump = case.table("pump")
    if not {"flow", "head"} <= case.table("duty").keys():
        return "family" in pump or "existing" in case.data
    with suppress(InputError):
        return "existing" not in case.data and design_tables(predict(case))["pump"].keys() <= {
            *pump
        }
    return False
