"""`pumpwright optimize` and `pumpwright tolerance`."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from pumpwright.app.cli import common as c
from pumpwright.app.workers import worker_pool
from pumpwright.core.errors import InputError
from pumpwright.jobs import optimize as api
from pumpwright.jobs.export import write_case

Seed = Annotated[str | None, c.option("Seed of the random numbers.", metavar="N")]
Workers = Annotated[int, typer.Option(help="Processes to use.", metavar="N", min=1, max=61)]
_OWN_KEYWORDS = {
    "case", "executor", "progress", "free", "objective", "min_efficiency", "trials", "seed", "wear",
    "scatter", "samples",
}  # fmt: skip


@contextmanager
def _running(label: str, workers: int) -> Iterator[dict[str, Any]]:
    """The `executor` and `progress` arguments; the bar shows only on a terminal."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with ExitStack() as stack:
        bar = Progress(console=console, transient=True, disable=not console.is_terminal)
        task = stack.enter_context(bar).add_task(label)
        yield {
            "executor": stack.enter_context(worker_pool(workers)) if workers > 1 else None,
            "progress": lambda done, most: bar.update(task, completed=done, total=most),
        }


def _pump(settings: list[str] | None, **flags: object) -> dict[str, Any]:
    given = c.with_settings(flags, settings)
    if clash := sorted(_OWN_KEYWORDS & given.keys()):
        raise InputError("--set", f"'{clash[0]}' is not an option of a pump", "See --help.")
    return given


def _bounds(free: list[str] | None) -> dict[str, Any] | None:
    typed = c.pairs_from([one if "=" in one else f"{one}=" for one in free or ()], "--free")
    return {name: bounds.split("..") if bounds else [] for name, bounds in typed.items()} or None


def optimize(
    case: c.OptionalCase = None,
    free: Annotated[
        list[str] | None,
        c.option('Vary a dimension, like "blade_width=4 mm..9 mm".', metavar="NAME[=LOW..HIGH]"),
    ] = None,
    objective: Annotated[str | None, c.option("efficiency, diameter or npsh.")] = None,
    min_efficiency: Annotated[str | None, c.option('Least to accept, like "30 %".')] = None,
    trials: Annotated[str | None, c.option("Most pumps to try.", metavar="N")] = None,
    seed: Seed = None,
    workers: Workers = 1,
    flow: c.Flow = None,
    head: c.Head = None,
    speed: c.Speed = None,
    family: c.FamilyName = None,
    method: c.Method = None,
    stages: c.Stages = None,
    settings: c.Settings = None,
    liquid: c.LiquidName = None,
    temperature: c.Temperature = None,
    density: c.Density = None,
    viscosity: c.Viscosity = None,
    vapour_pressure: c.VapourPressure = None,
    as_json: c.Json = False,
    steps: c.Steps = False,
    units: c.Units = c.UnitSystem.metric,
    report: c.Report = None,
    save: Annotated[Path | None, c.output_file("Save the best pump as a case file.")] = None,
) -> None:
    """Find the best dimensions for a duty."""
    pump = _pump(
        settings, flow=flow, head=head, speed=speed, family=family, method=method, stages=stages,
        liquid=c.liquid_from(liquid, temperature, density, viscosity, vapour_pressure),
    )  # fmt: skip
    with _running("Searching", workers) as running:
        result = api.optimize(
            case, free=_bounds(free), objective=objective, min_efficiency=min_efficiency,
            trials=trials, seed=seed, **running, **pump,
        )  # fmt: skip
    c.check_outputs(result, report, save)
    if save is not None:
        write_case(result.design, save)
        c.wrote(save)
    c.finish(result, as_json, report, units, steps)


def tolerance(
    case: c.CaseArgument,
    wear: Annotated[
        list[str] | None, c.option("Change of a dimension when worn.", metavar="NAME=VALUE")
    ] = None,
    scatter: Annotated[
        list[str] | None, c.option("Standard deviation of a dimension.", metavar="NAME=VALUE")
    ] = None,
    samples: Annotated[str | None, c.option("Pumps to draw for the scatter.", metavar="N")] = None,
    seed: Seed = None,
    workers: Workers = 1,
    settings: c.Settings = None,
    as_json: c.Json = False,
    steps: c.Steps = False,
    units: c.Units = c.UnitSystem.metric,
    report: c.Report = None,
) -> None:
    """Show what wear or scatter in a dimension does to a pump."""
    changes, deviations = c.pairs_from(wear, "--wear"), c.pairs_from(scatter, "--scatter")
    with _running("Rating", workers) as running:
        result = api.tolerance(
            case, wear=changes or None, scatter=deviations or None, samples=samples, seed=seed,
            **running, **_pump(settings),
        )  # fmt: skip
    c.finish(result, as_json, report, units, steps)
