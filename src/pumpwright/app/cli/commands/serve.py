"""`pumpwright serve`."""

from importlib.util import find_spec
from typing import Annotated

import typer

from pumpwright.core.errors import missing_extra


def serve(
    port: Annotated[
        int, typer.Option(help="The port on this computer; 0 takes a free one.", min=0, max=65535)
    ] = 8765,
    browser: Annotated[bool, typer.Option(help="Open the page in your browser.")] = True,
) -> None:
    """Open the workbench in your browser. Only this computer can reach it."""
    if not (find_spec("fastapi") and find_spec("uvicorn")):
        raise missing_extra("serve", "web")
    from pumpwright.app.web.server import run

    run(port, open_browser=browser)
