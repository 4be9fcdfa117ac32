"""What a request must be before any route sees it, and the headers of every answer."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pumpwright.app.web.models import Problem
from pumpwright.core.errors import Malformed, TooLarge

MAX_FILE_BYTES = 5_000_000
MAX_REQUEST_BYTES = 10_000_000
# Any port will do, so that a tunnel works; the name is what a foreign page cannot have.
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?", re.IGNORECASE)
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def refusal(status: int, code: str, where: str, why: str, cure: str) -> JSONResponse:
    return JSONResponse(Problem(where=where, why=why, cure=cure, code=code).model_dump(), status)


def _too_large() -> JSONResponse:
    why = f"the request is larger than the limit of {MAX_REQUEST_BYTES / 1e6:g} MB"
    return refusal(413, TooLarge.code, "", why, "Use smaller files, or the command line.")


def _refused(method: str, headers: Headers) -> JSONResponse | None:
    host = headers.get("host", "")
    if not _OWN_HOST.fullmatch(host):
        cure = "Open the address that 'pumpwright serve' printed."
        return refusal(403, "foreign", "Host", "the workbench answers on this computer only", cure)
    if headers.get("origin", f"http://{host}") != f"http://{host}":
        cure = "Use the workbench's own."
        return refusal(403, "foreign", "Origin", "another page sent this request", cure)
    if method == "POST" and not headers.get("content-type", "").startswith("application/json"):
        cure = "Send application/json."
        return refusal(415, Malformed.code, "Content-Type", "the request is not JSON", cure)
    return _too_large() if int(headers.get("content-length", 0)) > MAX_REQUEST_BYTES else None


async def _body(receive: Receive) -> bytes:
    """Counted as it arrives, for a chunked body states no length. It stops past the limit."""
    body = bytearray()
    while len(body) <= MAX_REQUEST_BYTES:
        message = await receive()
        body += message.get("body", b"")
        if not message.get("more_body"):
            break
    return bytes(body)


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if refused := _refused(scope["method"], Headers(scope=scope)):
            return await refused(scope, receive, with_headers)
        body = await _body(receive)
        unread: list[Message] = [{"type": "http.request", "body": body}]

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        answer = _too_large() if len(body) > MAX_REQUEST_BYTES else self.app
        await answer(scope, replay, with_headers)
