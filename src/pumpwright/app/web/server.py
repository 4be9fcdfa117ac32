"""Listening on the loopback address."""

import errno
import socket
import sys
import threading
import webbrowser
from contextlib import suppress

import uvicorn

from pumpwright.app.web.routes import workbench
from pumpwright.core.errors import Inaccessible
from pumpwright.core.message import keyword, phrase

LOOPBACK = "127.0.0.1"


def listen(port: int) -> socket.socket:
    # asyncio turns Nagle's algorithm off only if the protocol is named; it costs 40 ms an answer.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if sys.platform != "win32":  # where the option would let two servers share the port
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((LOOPBACK, port))
        listener.listen()
    except OSError as error:
        listener.close()
        why = f"port {port} cannot be used ({error.strerror})"
        cure = phrase("Give another port; {} takes a free one.", keyword("port", 0))
        if error.errno == errno.EADDRINUSE:
            why = f"port {port} is in use"
            cure += f" If the workbench runs already, open http://{LOOPBACK}:{port}/."
        raise Inaccessible("port", why, cure) from None
    return listener


def run(port: int, *, open_browser: bool) -> None:
    """Serve until Ctrl+C."""
    with listen(port) as listener, suppress(KeyboardInterrupt):
        address = f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
        config = uvicorn.Config(
            workbench(),
            log_level="warning",
            ws="none",
            proxy_headers=False,
            server_header=False,
            limit_concurrency=64,
            timeout_graceful_shutdown=2,
        )
        print(f"The workbench is at {address} (Ctrl+C stops it)", flush=True)
        if open_browser:  # a browser in the terminal would not return
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        uvicorn.Server(config).run([listener])
