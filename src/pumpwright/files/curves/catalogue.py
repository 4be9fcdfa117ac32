"""A catalogue: the curves of a file, or of every file in a folder. A faulty one stops no other."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError, Missing, TooLarge
from pumpwright.core.message import Words, by_units
from pumpwright.files.case import Case
from pumpwright.files.curves.found import CurveOptions, Found
from pumpwright.files.curves.prices import Prices
from pumpwright.files.disk import read_bytes
from pumpwright.files.tables import MAX_BYTES
from pumpwright.files.wording import some_of
from pumpwright.studies.select.request import Entry, Unreadable

MAX_CURVES = 100_000
_TABLES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".ods")
_SUFFIXES = (*_TABLES, ".inp", ".json", ".toml")
_TOLD = 5  # notices on columns that are not used

Source = tuple[str, Callable[[], bytes]]
Finder = Callable[[bytes, str, CurveOptions], list[Found]]


@dataclass
class Catalogue:
    entries: list[Entry] = field(default_factory=list)
    unreadable: list[Unreadable] = field(default_factory=list)
    first_fault: InputError | None = None

    @contextmanager
    def reading(self, file: str, curve: Words | None = None) -> Iterator[None]:
        """A fault inside costs only this file, or this curve of it."""
        try:
            yield
        except InputError as error:
            self.first_fault = self.first_fault or error
            self.unreadable.append(Unreadable(file, curve, error.described))


def read_catalogue(
    case: Case,
    names: Sequence[str],
    options: CurveOptions,
    find: Finder,
    calc: Calculation,
    *,
    priced: bool,
) -> Catalogue:
    """The curves that `find` sees in the files and folders `names`; with prices if `priced`."""
    catalogue, prices, empty = Catalogue(), Prices(), []
    for name, load in (one for top in dict.fromkeys(names) for one in _sources(case, top, calc)):
        with catalogue.reading(name):
            if not (found := find(content := load(), name, options)):
                empty.append(name)
            by_pump = prices.read(content, name, options) if priced else {}
            if len(found) > MAX_CURVES:
                raise _too_many(name)
            for one in found:
                label = by_units(str(one.identity), one.identity.described)
                with catalogue.reading(name, label):
                    read, price = one.built(), by_pump.get(one.identity.name, by_pump.get(""))
                    catalogue.entries.append(Entry(label, name, read.curve, read.notices, price))
        if len(catalogue.entries) + len(catalogue.unreadable) > MAX_CURVES:
            raise _too_many(name)
    if not catalogue.entries:
        cure = f"Its files must end in {', '.join(_SUFFIXES)}."
        where = ", ".join(names) or "catalogue"
        raise catalogue.first_fault or Missing(where, "it holds no curve file", cure)
    prices.note(calc)
    _note_skipped(empty, "they describe no pump", calc)
    unused = (n for one in catalogue.entries for n in one.notices if n.code == "column-not-used")
    calc.extend((), tuple(dict.fromkeys(unused))[:_TOLD])
    return replace(catalogue, entries=_named(catalogue.entries))


def _too_many(name: str) -> InputError:
    return TooLarge(name, f"the catalogue has over {MAX_CURVES:,} curves", "Split it.")


def _sources(case: Case, name: str, calc: Calculation) -> list[Source]:
    where = "select.catalogue"
    inside = [key for key in case.uploads if key.startswith(name.rstrip("/") + "/")]
    if inside or name in case.uploads or not os.path.isdir(folder := case.path(name, where)):
        return [(one, partial(case.file, one, where, MAX_BYTES)) for one in inside or [name]]
    sources: list[Source] = []
    others = []
    for path, shown in _files_in(folder):
        if path.suffix.lower() in _SUFFIXES and (path.is_file() or not path.exists()):
            case.inputs.append(path)
            sources.append((shown, partial(read_bytes, path, MAX_BYTES)))
        else:
            others.append(shown)
        if len(sources) + len(others) > MAX_CURVES:
            raise _too_many(name)
    _note_skipped(others, "no curve file ends so", calc)
    return sources


def _note_skipped(names: list[str], why: str, calc: Calculation) -> None:
    if names:
        calc.note("files-skipped", "Some files are not read, since {}: {}.", why, some_of(names, 3))


def _files_in(folder: Path) -> Iterator[tuple[Path, str]]:
    """Each file below `folder` with its name there, but for hidden ones and Excel's locks."""
    closed: list[OSError] = []
    for parent, folders, files in os.walk(folder, onerror=closed.append):
        folders[:] = sorted(one for one in folders if not one.startswith((".", "__MACOSX")))
        inside = Path(parent).relative_to(folder)
        for file in sorted(files):
            if not file.startswith((".", "~$")):
                yield Path(parent, file), (inside / file).as_posix()
    for error in closed:
        yield Path(error.filename), f"{error.filename} ({error.strerror})"


def _named(entries: list[Entry]) -> list[Entry]:
    """The shortest names that tell the curves apart: the pump's, its label, or that in its file."""
    names: list[Words] = [entry.curve.name for entry in entries]
    for longer in ([e.name for e in entries], [e.name + f" ({e.file})" for e in entries]):
        counts = Counter(names)
        names = [
            old if old and counts[old] == 1 else new for old, new in zip(names, longer, strict=True)
        ]
    return [entry._replace(name=name) for entry, name in zip(entries, names, strict=True)]
