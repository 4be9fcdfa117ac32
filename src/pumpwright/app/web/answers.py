"""What the worker computes. Every case is made without a folder, so it can open no file."""

import base64
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pumpwright.app.web import models
from pumpwright.app.web.page import page_of
from pumpwright.app.web.voice import BrowserVoice
from pumpwright.core.display import Display
from pumpwright.core.errors import InputError, Malformed, Missing, TooLarge, Unsupported
from pumpwright.core.lazy import load
from pumpwright.files.case import Case, case_text, parse_case
from pumpwright.jobs.export import display_for, drawing_of, report_of
from pumpwright.jobs.registry import JOBS
from pumpwright.pumps.design import Design

MEDIA_TYPES: dict[models.Download, tuple[str, str]] = {
    "report": ("text/html", "html"),
    "case": ("application/toml", "toml"),
    "dxf": ("image/vnd.dxf", "dxf"),
    "svg": ("image/svg+xml", "svg"),
    "pdf": ("application/pdf", "pdf"),
}
_EXACT = 2**53  # JavaScript holds whole numbers up to here


@contextmanager
def asking(job: str, question: models.Question) -> Iterator[Case]:
    """The question's case. An error that leaves is in the words of the job's page."""
    case = Case({})
    try:
        yield (case := Case(question.case))
    except InputError as error:
        raise error.shown(_display(job, question, case)) from None


def _display(job: str, question: models.Question, case: Case, result: object = None) -> Display:
    page = page_of(job)
    voice = BrowserVoice([*page.fields, *page.added(case, result)])
    return display_for(question.units, question.head_unit, voice)


def answer(job: str, question: models.Question) -> models.Answer:
    with asking(job, question) as case:
        result = load(JOBS[job].function)(case)
        return page_of(job).answer(result, case, _display(job, question, case, result))


def document(job: str, kind: models.Download, question: models.Question) -> bytes:
    with asking(job, question) as case:
        if kind == "case":
            return _case_file(job, case).encode("utf-8", "replace")
        result = load(JOBS[job].function)(case)
        if kind == "report":
            report = report_of(result, _display(job, question, case, result))
            return report.encode("utf-8", "replace")
        if not isinstance(result, Design):
            raise Unsupported("drawing", "only a designed pump has one", "Ask for the report.")
        return drawing_of(result, kind)


def _case_file(job: str, case: Case) -> str:
    """The case as typed, right or wrong."""
    tables = page_of(job).to_save(job, case)
    try:
        return f"# Run: pumpwright {job} THIS-FILE.toml\n{case_text(tables)}"
    except TypeError:
        raise Malformed("case", "a case file cannot hold null", "Leave the key out.") from None


def opened(file: models.CaseFile) -> models.Opened:
    """Its errors are about a file of TOML, and so keep that file's words."""
    try:
        content = base64.b64decode(file.base64, validate=True)
    except ValueError:
        raise Malformed("base64", "it is not base64", "Encode the file's bytes.") from None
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
        raise TooLarge(name, "a number in it is too large", "Check that it is a case file.")
    return value if isinstance(value, int) and abs(value) < _EXACT else str(value)


def _job_of(case: Case) -> str:
    for name, job in reversed(JOBS.items()):
        if marks := [table for table in job.marks if table in case.data]:
            if job.page:
                return page_of(name).job_for(case) or name
            cure = f"Run 'pumpwright {name}' on it, or remove that table."
            raise Unsupported(marks[0], "the workbench has no page for this job", cure)
    raise Missing("", "it has no duty, system or rig", "Check that it is a case file.")
