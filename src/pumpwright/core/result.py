"""What every answer has: steps, notices and JSON."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from pumpwright.core.calculation import Notice, Step
from pumpwright.core.display import Display
from pumpwright.core.message import PLAIN, Message, render
from pumpwright.core.units import FLOW

FORMAT_VERSION = 1


def internal(default: Any = dataclasses.MISSING) -> Any:
    """A dataclass field that stays out of the JSON."""
    return field(default=default, repr=False, metadata={"internal": True})


def to_json(value: Any, display: Display = PLAIN) -> Any:
    """`value` as plain JSON data; NaN and infinity become None, and messages text."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Step):
        return {name: to_json(getattr(value, name), display) for name in Step.KEYS}
    if isinstance(value, Notice):
        return {"code": value.code, "message": render(value.text, display), "level": value.level}
    if hasattr(value, "to_dict"):
        return value.to_dict()
    if dataclasses.is_dataclass(value):
        return _fields_to_json(value, display)
    if isinstance(value, np.ndarray | np.generic):
        return to_json(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): to_json(item, display) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_json(item, display) for item in value]
    return render(value, display) if isinstance(value, Message) else value


def _fields_to_json(record: Any, display: Display) -> dict[str, Any]:
    public = (f.name for f in dataclasses.fields(record) if "internal" not in f.metadata)
    return {name: to_json(getattr(record, name), display) for name in public}


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """An answer. Its fields are its JSON keys, apart from the `internal` ones."""

    format: ClassVar[str]  # names the kind of result in its JSON, like "design"

    notices: tuple[Notice, ...] = ()
    steps: tuple[Step, ...] = field(default=(), repr=False)
    inputs: tuple[Path, ...] = internal(())  # the files read, which no output may overwrite
    flow_unit: str | None = internal(None)  # the one that the user thinks in

    def __post_init__(self) -> None:
        if (display := self._display) is not PLAIN:
            shown = (replace(one, display=display) for one in self.notices)
            object.__setattr__(self, "notices", tuple(shown))

    @property
    def _display(self) -> Display:
        """How Python and the JSON read its messages."""
        return PLAIN if self.flow_unit in (None, FLOW.metric) else Display(flow_unit=self.flow_unit)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data: SI floats, and None for what is unknown."""
        data = _fields_to_json(self, self._display)
        record = {name: data.pop(name) for name in ("notices", "steps")}
        header = {"format": f"pumpwright-{self.format}", "format_version": FORMAT_VERSION}
        return header | data | record
