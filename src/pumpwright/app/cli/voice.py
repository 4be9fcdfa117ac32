"""An input as the command line names it."""

import re
import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from pumpwright.app.cli.flags import SET, Flag
from pumpwright.core.schema import field_name, key_of, specs
from pumpwright.core.voice import Reader, Setting, Voice

Keys = type | Callable[[str], bool]  # a table's declaration, or a test of whether it has a key


@dataclass(frozen=True)
class TerminalVoice(Voice):
    """By the running command's flag if one means that key, and else as a case file has it."""

    reader: ClassVar[Reader] = "terminal"
    flags: Sequence[Flag] = ()
    settable: Mapping[str, Keys] = field(default_factory=dict, hash=False)

    def key(self, name: str, table: str, value: Setting) -> str:
        found = self._flag_for(f"{table}.{name}" if table else name)
        if found and found[0] is SET and value is None:  # it may be only spoken of, as in a list
            return name
        return (found and _typed(*found, value)) or self.in_case(name, table, value)

    def place(self, where: str, typed: Mapping[str, object]) -> str:
        """An error's `where` by its flag, given what was `typed` for each. A file's stays."""
        found = self._flag_for(where) if re.fullmatch(r"[\w.\[\]-]+", where) else None
        if found and "." in where and found[1]:  # "model.csv" may be a file, and not --model csv
            pairs = typed.get(found[0].name)
            if not isinstance(pairs, list) or any(one.endswith(where) for one in pairs):
                return where
        return (found and _typed(*found, None)) or where

    def _flag_for(self, path: str) -> tuple[Flag, str] | None:
        """The flag that gives `path`, and the NAME if it takes NAME=VALUE."""
        table, _, key = path.rpartition(".")
        plain = key_of(path)
        for flag in self.flags:
            if plain in (*_paths(flag), key_of(flag.name[2:])):
                return flag, ""
        for flag in self.flags:
            if "=" in flag.metavar and key_of(table) in _paths(flag):
                return flag, key
        if any(table in ("", own) and _has(keys, key) for own, keys in self.settable.items()):
            return SET, key
        return None


def _has(keys: Keys, key: str) -> object:
    return field_name(key, specs(keys)) if isinstance(keys, type) else keys(key)


def _paths(flag: Flag) -> tuple[str, str]:
    return flag.keyword, f"{flag.table}.{flag.keyword}"


def _typed(flag: Flag, name: str, value: Setting) -> str | None:
    """None for a value that the flag cannot take."""
    if isinstance(value, Mapping):
        if name or flag.form is not dict:
            return None
        return " ".join(f"{flag.name} {_word(f'{key}={one}')}" for key, one in value.items())
    if value is None:
        return f"{flag.name} {name}".rstrip()
    if flag.form is bool:
        return flag.name if str(value).lower() == "true" else None
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return f"{flag.name} {name}{'=' * bool(name)}{_word(text)}"


def _word(text: str) -> str:
    """As one word of a shell. Double quotes, which Windows knows too, wherever they are safe."""
    if re.fullmatch(r"[\w.+/=-]+", text):
        return text
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'
