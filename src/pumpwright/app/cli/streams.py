"""Standard output and error that may be closed or full."""

import errno
import io
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TextIO


class Stream:
    """Notes a failure to write and drops the rest, so that the command still reaches its verdict.

    Left to themselves, typer and rich exit with 1 on a closed pipe, which is a failed test's code.
    """

    def __init__(self, stream: TextIO | None) -> None:
        self._was_closed = stream is None
        self._stream = stream or io.StringIO()
        self._failure: OSError | None = None
        # Redirected output on Windows has a code page that lacks letters of our sources' names.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        if self._was_closed and text:
            self._failure = OSError(errno.EBADF, "it is closed")
        self._try(lambda: self._stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._try(self._stream.flush)

    def loss(self) -> str | None:
        """Why output was lost. A reader that stops early, as `head` does, has lost nothing."""
        self.flush()
        # Windows reports a closed pipe as an invalid argument.
        unread = (errno.EPIPE, errno.EINVAL if sys.platform == "win32" else errno.ECONNRESET)
        if self._failure is None or self._failure.errno in unread:
            return None
        return self._failure.strerror or str(self._failure)

    def _try(self, action: Callable[[], object]) -> None:
        if self._failure:
            return
        try:
            action()
        except OSError as error:
            self._failure = error
            # What is still buffered would fail again as Python exits.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
