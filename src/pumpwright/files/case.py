"""Case files: TOML that describes a job. Each command reads the tables that it needs."""

import base64
import codecs
import math
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import (
    Conflict,
    InputError,
    Malformed,
    Missing,
    Unknown,
    Unsupported,
    suggest,
)
from pumpwright.core.message import joined, keyword, phrase, quoted
from pumpwright.core.quantities import Base, Context
from pumpwright.core.result import FORMAT_VERSION
from pumpwright.core.schema import key_of
from pumpwright.files.disk import FilePath, check_escapes, read_bytes
from pumpwright.files.toml_text import check_depth, parse_toml
from pumpwright.hydraulics.liquid import Liquid, liquid_table, read_liquid

MAX_BYTES = 10_000_000
TABLES = (
    "liquid", "duty", "pump", "existing", "model", "calibration", "optimize", "tolerance", "pumps",
    "system", "control", "energy", "station", "select", "rig", "guarantee", "files",
)  # fmt: skip
_FOLLOW_TEMPERATURE = {"viscosity", "vapour_pressure"}
_KEYS = ("format_version", "title", *TABLES)


@dataclass
class Case:
    """A case's tables as typed. Without a `folder` it may name no file on disk.

    `uploads`, and the case's own `files` table, stand in for the disk: files' content by name.
    """

    data: Mapping[str, Any]
    name: str = ""
    folder: Path | None = None
    bare: bool = False
    uploads: Mapping[str, bytes] = field(default_factory=dict)
    inputs: list[Path] = field(default_factory=list)
    flow_units: list[str] = field(default_factory=list)  # those of the files read

    def __post_init__(self) -> None:
        with self.located():
            for key, content in self.data.items():
                check_depth(content, str(key))
            check_version(self.data, "format_version", oldest=1)
            for key in self.data:
                if key not in _KEYS:
                    raise Unknown(str(key), "this name is unknown here", _home_of(str(key)))
            if not isinstance(self.data.get("title", ""), str):
                raise Malformed("title", "it is not text", "Put it in double quotes.")

    @property
    def title(self) -> str:
        return str(self.data.get("title", ""))

    @contextmanager
    def located(self) -> Iterator[None]:
        """Put the file's name on the errors raised inside."""
        try:
            yield
        except InputError as error:
            named = self.name and error.where.startswith(self.name)
            raise (error if named else error.inside(self.name)) from None

    def table(self, name: str) -> dict[str, Any]:
        """A copy of one table; empty if the case has none."""
        content = self.data.get(name, {})
        if not isinstance(content, Mapping):
            raise Malformed(name, "it is not a table", f"Put its keys under a [{name}] line.")
        return dict(content)

    def liquid(
        self,
        calc: Calculation,
        override: object = None,
        properties: Mapping[str, Any] | None = None,
        logged: Mapping[str, float] | None = None,
    ) -> Liquid:
        """The case's liquid. The caller may `override` it with a Liquid, a name or a mapping.

        What a rig `logged` comes first, and is the state that typed properties were meant for.
        """
        typed = override if override is not None else {}
        if isinstance(typed, Liquid):
            typed = liquid_table(typed)
        typed = {"name": typed} if isinstance(typed, str) else typed
        if not isinstance(typed, Mapping):
            raise Malformed("liquid", f"{quoted(typed)} is not a liquid", "Give its name.")
        given = {k: v for k, v in {**typed, **(properties or {})}.items() if v is not None}
        own = self.data.get("liquid")
        if "name" in given:  # another liquid: the properties of the case's own do not carry over
            table = {k: v for k, v in self.table("liquid").items() if k == "temperature"}
        else:
            table = liquid_table(own) if isinstance(own, Liquid) else self.table("liquid")
        stale = sorted((_FOLLOW_TEMPERATURE & table.keys()) - given.keys())
        if stale and "temperature" in given:
            fixed = joined(" and ", map(keyword, stale))
            why = phrase("the case fixes the liquid's {}, which would not follow it", fixed)
            raise Conflict("temperature", why, "Give that too, at the new temperature.")
        table = self.overridden(table, {**given, **(logged or {})})
        return read_liquid(table, "liquid", calc, bare=self.bare)

    @staticmethod
    def overridden(table: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
        """`table` with the caller's values, whose plain numbers are SI, in place of its own."""
        for key, value in given.items():
            check_depth(value, str(key))
        values = {key: Base.mark(value) for key, value in given.items() if value is not None}
        taken = {key_of(str(key)) for key in values}
        return {
            key: value for key, value in table.items() if key_of(str(key)) not in taken
        } | values

    def context(self, liquid: Liquid) -> Context:
        return Context(liquid.density, bare=self.bare)

    def path(self, name: str, where: str) -> Path:
        """Where a file or folder that the case names is. It is noted as an input."""
        if self.folder is None or not os.path.exists(self.folder / name):
            check_escapes(name, where)
        if self.folder is None:
            why = f"{quoted(name)} did not come with the case"
            raise Missing(where, why, "Add the file itself.")
        path = self.folder / name.replace("\\", "/")
        self.inputs.append(path)
        return path

    def file(self, name: str, where: str, limit: int) -> bytes:
        """The content of a file that the case names."""
        if name in self.uploads:
            return self.uploads[name]
        if (held := self.table("files").get(name)) is not None:
            return _held(held, f"files.{name}")
        return read_bytes(self.path(name, where), limit)


def check_version(data: Mapping[str, Any], where: str, oldest: float = -math.inf) -> None:
    version = data.get("format_version", FORMAT_VERSION)
    if type(version) is not int or not oldest <= version <= FORMAT_VERSION:
        why = f"this release reads version {FORMAT_VERSION}, not {quoted(version)}"
        raise Unsupported(where, why, "Upgrade Pumpwright.")


def _held(content: object, where: str) -> bytes:
    if isinstance(content, str):
        return content.encode("utf-8", "replace")
    with suppress(ValueError, TypeError):
        if isinstance(content, Mapping) and content.keys() == {"base64"}:
            return base64.b64decode(content["base64"], validate=True)
    raise Malformed(where, "it is not a file's content", 'Give its text, or { base64 = "..." }.')


CaseSource = FilePath | Mapping[str, Any] | Case | None


def open_case(source: CaseSource) -> Case:
    """A case from a TOML file, or from a mapping of the same shape whose numbers are SI."""
    if isinstance(source, Case):
        return source
    if source is None or isinstance(source, Mapping):
        return Case(source or {}, folder=Path(), bare=True)
    if not isinstance(source, str | os.PathLike):
        raise Malformed("case", f"{quoted(source)} is not a case", "Give a path or a mapping.")
    path = Path(source)
    data = parse_case(read_bytes(path, MAX_BYTES), str(path))
    return Case(data, str(path), path.parent, inputs=[path])


def parse_case(content: bytes, name: str) -> dict[str, Any]:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        where = f"{name}, line {line}"
        raise Malformed(where, "the text is not UTF-8", "Save the file as UTF-8.") from None
    return parse_toml(re.sub(r"\r+\n?", "\n", text).replace("\xa0", " ").rstrip("\x1a"), name)


def _home_of(key: str) -> str:
    homes = {"flow": "duty", "head": "duty", "speed": "pump", "family": "pump", "stages": "pump"}
    return f"Put it under a [{homes[key]}] line." if key in homes else suggest(key, _KEYS)


def case_text(tables: Mapping[str, Any]) -> str:
    """TOML for `tables`, with the format version."""
    import tomli_w

    content = {key: value for key, value in tables.items() if value}
    text = tomli_w.dumps(content | {"format_version": FORMAT_VERSION}, multiline_strings=True)
    return text.replace("\xa0", "\\u00a0")  # `parse_case` takes a raw one for a space
