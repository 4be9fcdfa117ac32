"""An input as the browser shows it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from pumpwright.app.web.models import FormField
from pumpwright.core.reading import in_words
from pumpwright.core.schema import key_of
from pumpwright.core.voice import Reader, Setting, Voice


@dataclass(frozen=True)
class BrowserVoice(Voice):
    """By the labels of a page's `fields`; any other key as the form shows one that it is given."""

    reader: ClassVar[Reader] = "browser"
    fields: Sequence[FormField] = field(default=(), hash=False)

    def key(self, name: str, table: str, value: Setting) -> str:
        path = f"{table}.{name}" if table else name
        own, around = self._find(path), self._find(table)
        under = f" under {self.table(table)}" if table else ""
        if isinstance(value, Mapping) and own and own.form == "table":
            return " and ".join(self.key(key, path, one) for key, one in value.items())
        if isinstance(value, Mapping):
            lines = " and ".join(f"{key} = {one}" for key, one in value.items())
            return f"{lines} under {self.table(path)}"
        label = name if around and around.form == "pairs" else self.table(path)
        if value is None or (own and own.form == "source"):
            return label + under
        typed = ("no", "yes")[value] if isinstance(value, bool) else value
        return f"{label} = {typed}{under}"

    def table(self, name: str) -> str:
        own = self._find(name)
        words = in_words(key_of(name).rpartition(".")[2])
        return f"“{own.label if own else words[:1].upper() + words[1:]}”"

    def _find(self, path: str) -> FormField | None:
        """The outermost field whose own path ends so."""
        found = [(at, one) for at, one in _walk(self.fields, "") if at.endswith(f".{key_of(path)}")]
        return min(found, key=lambda pair: pair[0].count("."))[1] if found else None


def _walk(fields: Sequence[FormField], within: str) -> Iterator[tuple[str, FormField]]:
    for one in fields:
        yield f"{within}.{one.key}", one
        yield from _walk(one.fields, f"{within}.{one.key}")
