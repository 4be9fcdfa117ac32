"""An input as the command line names it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from pumpwright.core.voice import Reader, Setting, Voice


@dataclass(frozen=True)
class TerminalVoice(Voice):
    """By the running command's flag if it has one, and else as its case file would."""

    reader: ClassVar[Reader] = "terminal"
    flags: frozenset[str] = frozenset()

    def key(self, name: str, table: str, value: Setting) -> str:
        stem = "column" if name == "columns" else name.removesuffix("_rpm").removesuffix("_deg")
        flag = f"--{'curve-' * (table == 'curve_liquid')}{stem.replace('_', '-')}"
        if table not in ("", "curve_liquid") or flag not in self.flags:
            if value is not None and not table and "--set" in self.flags:
                return f"--set {name}={_typed(value)}"
            return self.in_case(name, table, value)
        if isinstance(value, Mapping):
            return " ".join(f'{flag} "{k}={v}"' for k, v in value.items())
        return flag if value is None or value is True else f"{flag} {_typed(value)}"


def _typed(value: object) -> str:
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return f'"{text}"' if " " in text else text
