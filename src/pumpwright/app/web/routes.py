"""The workbench's routes."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.resources import files
from typing import TYPE_CHECKING, Any, Literal, get_type_hints

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from pumpwright.app.web import answers, models
from pumpwright.app.web.guard import MAX_FILE_BYTES, Guard, refusal
from pumpwright.app.web.models import Question
from pumpwright.app.web.page import PAGED_JOBS, page_of
from pumpwright.app.web.pages.design import FamilyForm, family_form
from pumpwright.app.web.pages.test import Column, columns_asked
from pumpwright.app.web.worker import Busy, Fault, Worker
from pumpwright.core.errors import InputError, Malformed, Unknown
from pumpwright.core.version import VERSION
from pumpwright.output.text.cells import printable

if TYPE_CHECKING:
    Job = str
else:
    Job = Literal[PAGED_JOBS]

# Not from `mimetypes`: on Windows the registry may call a script plain text.
_STATIC_TYPES = {
    "html": "text/html",
    "css": "text/css",
    "js": "text/javascript",
    "svg": "image/svg+xml",
}
_REFUSALS: dict[int | str, dict[str, Any]] = {
    status: {"model": models.Problem, "description": meaning}
    for status, meaning in {
        403: "A foreign Host or Origin",
        413: "The request is too large",
        415: "The request is not JSON",
        422: "The input is wrong, or takes too long",
        503: "Too many requests are waiting",
    }.items()
}
_FILE: dict[int | str, dict[str, Any]] = {
    200: {
        "description": "The file",
        "content": {
            media_type: {"schema": {"type": "string", "format": "binary"}}
            for media_type, _ in answers.MEDIA_TYPES.values()
        },
    }
}


def workbench() -> FastAPI:
    worker = Worker()

    @asynccontextmanager
    async def working(_: FastAPI) -> AsyncIterator[None]:
        worker.start()
        yield
        worker.stop()

    # The documentation pages are off because they load their scripts from the internet.
    app = FastAPI(
        title="Pumpwright workbench",
        version=VERSION,
        docs_url=None,
        redoc_url=None,
        lifespan=working,
    )
    app.include_router(_api(worker), prefix="/api", responses=_REFUSALS)
    app.include_router(_static(), include_in_schema=False)
    for error in (InputError, RequestValidationError, HTTPException, Busy, Fault):
        app.add_exception_handler(error, _problem)
    app.add_middleware(Guard)
    return app


def _api(worker: Worker) -> APIRouter:
    api = APIRouter()

    @api.get("/pages")
    def pages() -> models.Pages:
        """The fields and the example of each page."""
        described = {page.name: page.described() for page in map(page_of, PAGED_JOBS)}
        return models.Pages(max_file_bytes=MAX_FILE_BYTES, pages=described)

    @api.get("/families/{name}")
    def family(name: str) -> FamilyForm:
        """A family's methods, and the options that it adds to the `pump` table."""
        return family_form(name)

    def add_route(job: str) -> None:
        page = page_of(job)
        model = get_type_hints(page.answer)["return"]

        @api.post(f"/{job}", name=job, description=page.purpose, response_model=model)
        def solve(question: Question) -> models.Answer:
            return worker.run(answers.answer, job, question)

    for job in PAGED_JOBS:
        add_route(job)

    @api.post("/columns")
    def columns(question: Question) -> list[Column]:
        """How a log's columns are read, even if it cannot be reduced yet."""
        return worker.run(columns_asked, question)

    @api.post("/open")
    def open_case(file: models.CaseFile) -> models.Opened:
        """A case file's tables, and the job that they describe."""
        return worker.run(answers.opened, file)

    @api.post("/{job}/{kind}", response_class=Response, responses=_FILE)
    def download(job: Job, kind: models.Download, question: Question) -> Response:
        """A job's report or case file, or a pump's workshop drawing."""
        media_type, ending = answers.MEDIA_TYPES[kind]
        saved_as = {"Content-Disposition": f'attachment; filename="{job}.{ending}"'}
        content = worker.run(answers.document, job, kind, question)
        return Response(content, headers=saved_as, media_type=media_type)

    return api


def _static() -> APIRouter:
    """The page's files are read once, so a request only ever picks from this table."""
    router = APIRouter()
    table = {
        file.name: (file.read_bytes(), _STATIC_TYPES[ending])
        for file in files(__package__).joinpath("static").iterdir()
        if (ending := file.name.rpartition(".")[2]) in _STATIC_TYPES
    }

    @router.get("/")
    @router.get("/static/{name}")
    async def static(name: str = "index.html") -> Response:
        if name not in table:
            raise HTTPException(404)
        content, media_type = table[name]
        return Response(content, media_type=media_type)

    return router


def _problem(_: Request, error: Exception) -> Response:
    see = "See /openapi.json."
    if isinstance(error, InputError):
        return refusal(422, error.code, *map(printable, (error.where, error.why, error.cure)))
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        where = printable(".".join(map(str, first["loc"][:3])))
        return refusal(422, Malformed.code, where, first["msg"], see)
    if isinstance(error, HTTPException):
        code = Unknown.code if error.status_code == 404 else Malformed.code
        return refusal(error.status_code, code, "", error.detail, see)
    if isinstance(error, Busy):
        return refusal(503, "busy", "", "too many requests are waiting", "Try again in a moment.")
    why = f"Pumpwright failed through a fault of its own ({printable(str(error))})"
    return refusal(500, "fault", "", why, "Please report it, with the case file.")
