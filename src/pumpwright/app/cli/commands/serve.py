"""`pumpwright serve`."""

from importlib.util import find_spec
from typing import Any

from pumpwright.app.cli.command import Command
from pumpwright.app.cli.flags import Flag
from pumpwright.core.errors import missing_extra


def _serve(_: None, given: dict[str, Any]) -> None:
    if not (find_spec("fastapi") and find_spec("uvicorn")):
        raise missing_extra("serve", "web")
    from pumpwright.app.web.server import run

    run(given["port"], open_browser="browser" in given)


SERVE = Command(
    "Open the workbench in your browser. Only this computer can reach it.",
    _serve,
    (
        Flag(
            "--port",
            "The port on this computer; 0 takes a free one.",
            "N",
            int,
            default=8765,
            span=(0, 65535),
        ),
        Flag("--browser/--no-browser", "Open the page in your browser.", form=bool, default=True),
    ),
    argument=None,
    output=(),
)
