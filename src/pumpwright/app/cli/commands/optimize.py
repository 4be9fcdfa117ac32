"""`pumpwright optimize` and `pumpwright tolerance`."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from pumpwright.app.cli.command import OPTIONAL_CASE, Command
from pumpwright.app.cli.commands.design import DESIGN, save_case
from pumpwright.app.cli.flags import SET, Flag, group, pairs, pairs_from
from pumpwright.app.workers import worker_pool
from pumpwright.core.result import Result
from pumpwright.jobs.optimize import optimize, tolerance

_SEED = Flag("--seed", "Seed of the random numbers.", "N")
_WORKERS = Flag("--workers", "Processes to use.", "N", int, default=1, span=(1, 61))
_OWN_KEYWORDS = ("case", "executor", "progress", "workers")


def _run(study: Callable[..., Result], label: str, case: Path, given: dict[str, Any]) -> Result:
    """With workers, and a bar that shows only on a terminal."""
    from rich.console import Console
    from rich.progress import Progress

    console, workers = Console(stderr=True), given.pop("workers")
    with ExitStack() as stack:
        bar = Progress(console=console, transient=True, disable=not console.is_terminal)
        task = stack.enter_context(bar).add_task(label)
        return study(
            case,
            executor=stack.enter_context(worker_pool(workers)) if workers > 1 else None,
            progress=lambda done, most: bar.update(task, completed=done, total=most),
            **given,
        )


def _optimize(case: Path, given: dict[str, Any]) -> Result:
    free = pairs_from([one if "=" in one else f"{one}=" for one in given.pop("free", ())], "--free")
    bounds = {name: typed.split("..") if typed else [] for name, typed in free.items()}
    return _run(optimize, "Searching", case, given | {"free": bounds or None})


_GOAL = group(
    Flag(
        "--free", 'Vary a dimension, like "blade_width=4 mm..9 mm".', "NAME[=LOW..HIGH]", list[str]
    ),
    Flag("--objective", "efficiency, diameter or npsh."),
    Flag("--min-efficiency", 'Least to accept, like "30 %".'),
    Flag("--trials", "Most pumps to try.", "N"),
    _SEED,
    table="optimize",
)
OPTIMIZE = Command(
    "Find the best dimensions for a duty.",
    _optimize,
    (*_GOAL, _WORKERS, *DESIGN.flags),
    OPTIONAL_CASE,
    files=[save_case("best pump")],
    settable=DESIGN.settable,
    not_settable=(*_OWN_KEYWORDS, *(flag.keyword for flag in _GOAL)),
)
_VARIATIONS = group(
    pairs("--wear", "Change of a dimension when worn."),
    pairs("--scatter", "Standard deviation of a dimension."),
    Flag("--samples", "Pumps to draw for the scatter.", "N"),
    _SEED,
    table="tolerance",
)
TOLERANCE = Command(
    "Show what wear or scatter in a dimension does to a pump.",
    partial(_run, tolerance, "Rating"),
    (*_VARIATIONS, _WORKERS, SET),
    settable=DESIGN.settable,
    not_settable=(*_OWN_KEYWORDS, *(flag.keyword for flag in _VARIATIONS)),
)
