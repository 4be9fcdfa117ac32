"""How an input is named to whoever gives it: as a keyword, a flag, or a field on screen."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Literal

Reader = Literal["python", "terminal", "browser"]
Setting = str | bool | int | float | Mapping[str, str] | None


@dataclass(frozen=True)
class Voice:
    """Python's, which is also the JSON's. The command line and the browser have their own."""

    reader: ClassVar[Reader] = "python"

    def key(self, name: str, table: str, value: Setting) -> str:
        """The input `name`, set to `value` if there is one. `table` is empty where it is plain."""
        if table:
            return self.in_case(name, table, value)
        if value is None:
            return name
        return f"{name}={value if isinstance(value, bool) else _literal(value)}"

    def table(self, name: str) -> str:
        """A table of a case; the name of one that repeats ends in []."""
        path = name.replace("[]", "")
        return f"[[{path}]]" if name.endswith("[]") else f"[{path}]"

    def in_case(self, name: str, table: str, value: Setting) -> str:
        """`key` as a case file has it. A curve's liquid is a table within a line, not a heading."""
        if table.endswith("curve_liquid"):
            name, table = f"curve_liquid.{name}", table.rpartition(".")[0]
        if isinstance(value, Mapping):
            name += f" = {{ {', '.join(f'{k} = {_literal(v)}' for k, v in value.items())} }}"
        elif value is not None:
            name += f" = {_literal(value)}"
        return f"{name} under {self.table(table)}" if table else name


def _literal(value: Setting) -> str:
    return json.dumps(value, ensure_ascii=False)
