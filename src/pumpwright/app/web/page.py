"""What a page of the workbench declares."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from pumpwright.app.web import models
from pumpwright.app.web.forms import field
from pumpwright.app.web.shown import shown_view
from pumpwright.core.display import Display
from pumpwright.core.lazy import load
from pumpwright.core.result import Result
from pumpwright.files.case import Case, parse_case
from pumpwright.jobs.registry import JOBS

_TITLE = field("title", "Title of the report", "text")
PAGED_JOBS = tuple(name for name, job in JOBS.items() if job.page)


def plain_answer(result: Result, case: Case, display: Display) -> models.Answer:
    return models.Answer(view=shown_view(result, display))


@dataclass(frozen=True)
class Page:
    """A form, the result that follows it, and downloads. The example is pages/NAME.toml."""

    name: str  # in its address, and of what the browser stores
    tab: str
    purpose: str
    sections: Sequence[models.FormField]
    answer: Callable[[Any, Case, Display], models.Answer] = plain_answer
    script: str = "page.js"  # in static/; its default export refines the class in page.js
    # Sections that the script adds for this case, or its result if there is one.
    added: Callable[[Case, Any], Sequence[models.FormField]] = lambda *_: ()
    # On a page of several jobs: which one an opened case is for, and a job's case to save.
    job_for: Callable[[Case], str | None] = lambda _: None
    to_save: Callable[[str, Case], Mapping[str, Any]] = lambda _, case: case.data

    @property
    def fields(self) -> list[models.FormField]:
        return [*self.sections, _TITLE]

    def described(self) -> models.Page:
        example = files(__package__).joinpath("pages", f"{self.name}.toml").read_bytes()
        return models.Page(
            fields=self.fields,
            example=parse_case(example, self.name),
            tab=self.tab,
            purpose=self.purpose,
            script=self.script,
            jobs=[job for job in PAGED_JOBS if page_of(job) is self],
        )


def page_of(job: str) -> Page:
    page: Page = load(JOBS[job].page)
    return page
