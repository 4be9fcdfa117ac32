"""What every job does around its own work: open the case, and present the result or the error."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from typing import Any, TypeVar

from pumpwright.core import units
from pumpwright.core.calculation import Calculation, Notice
from pumpwright.core.display import Display
from pumpwright.core.errors import InputError
from pumpwright.core.message import placed
from pumpwright.core.quantities import split_quantity
from pumpwright.core.result import Result
from pumpwright.core.schema import key_of
from pumpwright.core.spelling import unit_size
from pumpwright.files.case import Case, CaseSource, open_case
from pumpwright.jobs.registry import JOBS

Answer = TypeVar("Answer", bound=Result)
Placing = Callable[[Iterable[Notice]], tuple[Notice, ...]]

_VOLUMES = ("m³", "L", "mL", "ML", "mm³", "gal", "impgal", "ft³", "in³", "bbl")
_TIDY_FLOW_UNITS = (
    *units.US_FLOW_UNITS,
    "igpm",
    *(f"{volume}/{time}" for volume in _VOLUMES for time in ("h", "s", "min", "d")),
)
_SMALL_FLOW = 1 / 3600  # [m3/s] below which L/min reads better than m3/h
_NO_QUANTITIES = ("files", "title", "name", "certificate")
_DEEPEST = 6  # case, pumps, an entry, its curve, a point, its flow


@dataclass
class Work:
    """One run of a job."""

    case: Case
    typed_unit: str | None
    calc: Calculation = field(default_factory=Calculation)

    def flows_in(self, unit: str | None) -> None:
        """Note the unit of a log's or a series' flows. It serves if the user typed none."""
        self.case.flow_units += [unit] if unit else []

    @property
    def flow_unit(self) -> str | None:
        return self.typed_unit or next(filter(None, map(_tidy, self.case.flow_units)), None)

    def finished(self, result: Answer, flow: float | None = None) -> Answer:
        """`result`, and a `design` in it, with the case's title, the files read and the flow unit.

        Where nothing names a unit, one is taken that suits the typical `flow`.
        """
        usual = "L/min" if flow and flow < _SMALL_FLOW else units.FLOW.metric
        own: dict[str, Any] = {"inputs": tuple(self.case.inputs)}
        for name in (one.name for one in fields(result)):
            if name == "title":
                own[name] = self.case.title
            elif name == "design":
                own[name] = self.finished(getattr(result, name), flow)
        return replace(result, flow_unit=self.flow_unit or usual, **own)


@contextmanager
def working_on(source: CaseSource, job: str, *given: object) -> Iterator[Work]:
    """Open the case for the `job` of that name. `given` are the caller's values that may hold a
    flow. An error that leaves has its flows in the user's unit."""
    case = open_case(source)
    tables = dict.fromkeys(JOBS[job].tables) | dict(case.data)  # the job's own come first
    work = Work(case, _unit_in(given) or _unit_in(tables))
    try:
        yield work
    except InputError as error:
        shown = error.shown(Display(flow_unit=work.flow_unit))
        raise shown.with_traceback(error.__traceback__) from None


@contextmanager
def located(case: Case, given: Mapping[str, Any]) -> Iterator[None]:
    """An error names a caller's value by its own name, and a file's by file, table and key."""
    try:
        yield
    except InputError as error:
        liquid = given.get("liquid")
        from_caller = {**given, **(liquid if isinstance(liquid, Mapping) else {})}
        # No caller's value reaches into [system] or [[pumps]], whatever keys they share.
        place = re.fullmatch(r"(?!system\.|pumps\b)(?:\w+\.)?(([^.\[]+).*)", error.where)
        if place and (not case.data or from_caller.get(place[2]) is not None):
            raise error.at("liquid" if error.where == "liquid.name" else place[1]) from None
        with case.located():
            raise


def key_path(where: str) -> str:
    """A place like "pumps[2].head" as a message names the key."""
    return re.sub(r"\[\d+\]", "[]", where)


@contextmanager
def keys_under(where: str, keys: Iterable[str]) -> Iterator[Placing]:
    """What reads a pump names its `keys` bare, and only its caller knows the table `where` they
    stand. Errors that leave are told so; what is yielded tells notices."""
    table = key_path(where)
    names = {name for key in keys if table for name in (key, key_of(key))}
    try:
        yield lambda notices: tuple(replace(n, text=placed(n.text, table, names)) for n in notices)
    except InputError as error:
        why, cure = placed(error.reason, table, names), placed(error.advice, table, names)
        raise type(error)(error.where, why, error.advice and cure) from None


def _unit_in(typed: object, depth: int = _DEEPEST) -> str | None:
    """The unit of the first flow in `typed`. In a table, the key `flow` comes before others."""
    if isinstance(typed, str):
        with suppress(InputError):
            return _tidy(split_quantity(typed, "")[1])
    if isinstance(typed, Mapping):
        typed = [typed.get("flow"), *(v for k, v in typed.items() if k not in _NO_QUANTITIES)]
    if isinstance(typed, list | tuple) and depth:
        return next(filter(None, (_unit_in(one, depth - 1) for one in typed)), None)
    if hasattr(typed, "magnitude") and hasattr(typed, "units"):  # pint's
        return _tidy(format(typed.units, "~C"))
    return None


@lru_cache(256)
def _tidy(unit: str) -> str | None:
    """The one spelling in which we show a unit of flow; None if it is no such unit."""
    if size := unit_size(unit, units.FLOW):
        sizes = ((name, unit_size(name, units.FLOW) or 0.0) for name in _TIDY_FLOW_UNITS)
        return next(name for name, own in sizes if math.isclose(own, size))
    return None
