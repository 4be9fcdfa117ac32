"""Many trials, here or on whatever executor the caller brings."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from typing import NamedTuple, TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")
Progress = Callable[[int, int], None]  # trials done, and their most

_BATCH = 8  # trials per task: one takes milliseconds, less than sending it to another process


def _run_batch(function: Callable[[Item], Answer], items: Sequence[Item]) -> list[Answer]:
    return [function(item) for item in items]


class Runner(NamedTuple):
    executor: Executor | None
    progress: Progress | None

    def map(
        self, function: Callable[[Item], Answer], items: Sequence[Item], most: int, done: int = 0
    ) -> list[Answer]:
        """`function` of each item, in order. Of the study's `most` trials, `done` came before."""
        batches = [items[start : start + _BATCH] for start in range(0, len(items), _BATCH)]
        futures: list[Future[list[Answer]]] = []
        answers: list[Answer] = []
        try:
            if self.executor is not None:
                for batch in batches:
                    futures.append(self.executor.submit(_run_batch, function, batch))
            for number, batch in enumerate(batches):
                answers += futures[number].result() if futures else _run_batch(function, batch)
                if self.progress:
                    self.progress(min(done + len(answers), most), most)
        except BaseException:
            # Or the executor would work through them all before it lets its caller stop.
            for future in futures:
                future.cancel()
            raise
        return answers
