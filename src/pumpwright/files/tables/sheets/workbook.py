"""XLSX, XLS and ODS workbooks as grids, without letting a small file fill the memory."""

import io
import os
import pickle
import re
import subprocess
import sys
import zipfile
from typing import Any

from pumpwright.core.errors import InputError, Malformed
from pumpwright.files.tables.cells import UNCALCULATED
from pumpwright.files.tables.sheets import sheet, unpack
from pumpwright.files.tables.sheets.sheet import Sheet, Span, check_count, too_large
from pumpwright.files.tables.sheets.uncalculated import XLS_MARK, mended

_SMALL = 2_000_000  # unpacked bytes up to which a workbook is checked, and read in this process
_MOST_TAGS = 2_000_000  # of an ODS file, that are searched for merged cells
_SECONDS, _LIMITS = 60, (sheet.MAX_ROWS, sheet.MAX_CELLS)
_FAR = re.compile(  # a cell's address or a count that is not small
    rb"""\b(?:r|ref|count|uniqueCount)\s*=\s*["'](?!(?:[A-Z]?\d{1,4}:)?[A-Z]?\d{1,4}["'])"""
)


def workbook_sheets(content: bytes, name: str) -> list[Sheet]:
    is_zip = content.startswith(b"PK")
    try:
        is_small = is_zip and _is_small_xlsx(content, name)
        content, calculated = mended(content, name)
        spans = _ods_spans(content) if is_zip else {}
    except InputError:
        raise
    except Exception as error:  # zipfile passes on whatever its decompressors raise
        raise _unreadable(name, error) from None
    answer = unpack.sheets(content, *_LIMITS) if is_small else _apart(content, name)
    if answer == unpack.TOO_LARGE:
        raise too_large(name, "its sheets reach too far")
    if isinstance(answer, str):
        raise _unreadable(name, answer)
    found = []
    for title, rows, merged, visible in answer:
        rows = rows if is_zip else [_marked(row) if XLS_MARK in row else row for row in rows]
        merged = merged or spans.get(title, [])
        found.append(Sheet(title, rows, None, merged, calculated.get(title, ()), visible))
    return found


def _marked(row: list[Any]) -> list[Any]:
    return [UNCALCULATED if cell == XLS_MARK else cell for cell in row]


def _unreadable(name: str, reason: object) -> InputError:
    why = f"it cannot be opened as a workbook ({str(reason)[:100]})"
    return Malformed(name, why, "Save it again as XLSX or CSV, without a password.")


def _is_small_xlsx(content: bytes, name: str) -> bool:
    """Whether this is an XLSX file whose every cell lies in a modest corner of its sheet."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        size = sum(member.file_size for member in members)
        if size <= _SMALL and "xl/workbook.xml" in archive.namelist():
            return not any(_FAR.search(archive.read(member)) for member in members)
    check_count(name, sheets=(len(members) + 3) // 4)  # each may come with a drawing and its links
    if size > sheet.MAX_UNPACKED_BYTES:
        raise too_large(name, f"it unpacks to {size / 1e6:.0f} MB")
    return False


def _apart(content: bytes, name: str) -> Any:
    """calamine lays a sheet out in full, and ends the process if the memory for that is refused.

    Two cells in opposite corners are enough. So it gets a process of its own.
    """
    call = [sys.executable, "-P", unpack.__file__, *map(str, _LIMITS)]
    # The child must find calamine wherever this process does, also if sys.path was added to.
    env = os.environ | {"PYTHONPATH": os.pathsep.join(filter(os.path.isabs, map(str, sys.path)))}
    try:
        done = subprocess.run(call, input=content, capture_output=True, timeout=_SECONDS, env=env)
    except subprocess.TimeoutExpired:
        raise too_large(name, f"it takes over {_SECONDS} s to open") from None
    except OSError as error:
        raise _unreadable(name, error) from None
    if done.returncode == 1 and b"MemoryError" not in done.stderr:  # Python's own failure
        raise _unreadable(name, done.stderr.decode(errors="replace").strip().rpartition("\n")[2])
    if done.returncode:
        raise too_large(name, "it is damaged, or its sheets reach too far")
    return pickle.loads(done.stdout.partition(unpack.START)[2])


def _ods_spans(content: bytes) -> dict[str, list[Span]]:
    """The merged cells of each sheet of an ODS file, which calamine does not tell."""
    from xml.parsers import expat

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        xml = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    if b"covered-table-cell" not in xml or xml.count(b"<") > _MOST_TAGS:
        return {}
    spans: dict[str, list[Span]] = {}
    own: list[Span] = []
    row = next_row = column = 0

    def start(tag: str, about: dict[str, str]) -> None:
        nonlocal own, row, next_row, column

        def count(what: str) -> int:
            return int(about.get(f"table:number-{what}", 1))

        if tag == "table:table":
            own, next_row = spans.setdefault(about.get("table:name", ""), []), 0
        elif tag == "table:table-row":
            row, next_row, column = next_row, next_row + count("rows-repeated"), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            last = row + count("rows-spanned") - 1, column + count("columns-spanned") - 1
            if last != (row, column):
                own.append(((row, column), last))
            column += count("columns-repeated")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(xml, True)
    return spans
