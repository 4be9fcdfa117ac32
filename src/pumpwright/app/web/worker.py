"""The process that computes. Unlike a thread, it can be stopped when a job takes too long."""

import multiprocessing
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from pumpwright.app.workers import Answer, follow_parent
from pumpwright.core.errors import InputError, TooLarge

MAX_SECONDS = 30.0
MAX_WAITING = 8


class Busy(Exception):
    """Too many jobs wait already."""


class Fault(Exception):
    """A job failed, and not through its input."""


def _work(pipe: Any) -> None:
    follow_parent()
    with suppress(EOFError, OSError):
        while True:
            job, arguments = pipe.recv()
            try:
                outcome = job(*arguments)
            except InputError as error:
                outcome = error
            except Exception as error:
                traceback.print_exc()
                outcome = Fault(repr(error))
            pipe.send(outcome)


class Worker:
    """Runs one job at a time."""

    def __init__(self, seconds: float = MAX_SECONDS, waiting: int = MAX_WAITING) -> None:
        self.seconds = seconds
        self._places, self._turn = threading.Semaphore(waiting + 1), threading.Lock()

    def start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_work, args=(far_end,), daemon=True)
        self._process.start()
        far_end.close()

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()

    def run(self, job: Callable[..., Answer], *arguments: object) -> Answer:
        if not self._places.acquire(blocking=False):
            raise Busy
        try:
            with self._turn:
                outcome: Answer | Exception = self._outcome(job, arguments)
        finally:
            self._places.release()
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def _outcome(self, job: Callable[..., object], arguments: tuple[object, ...]) -> Any:
        failure: Exception = TooLarge(
            "",
            f"this takes longer than the workbench's limit of {self.seconds:g} s",
            "Make the case smaller, or run it on the command line.",
        )
        try:
            self._pipe.send((job, arguments))
            if self._pipe.poll(self.seconds):
                return self._pipe.recv()
        except (EOFError, OSError):
            failure = Fault("the computing process ended")
        if not self._pipe.closed:  # as it is once the server shuts down
            self.stop()
            self.start()
        return failure
