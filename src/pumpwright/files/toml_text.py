"""TOML text as tables: its limits, and the cures for what is broken."""

import re
import tomllib
from collections.abc import Mapping
from itertools import islice
from typing import Any

from pumpwright.core import units
from pumpwright.core.errors import InputError, Malformed, TooLarge
from pumpwright.core.message import example, phrase
from pumpwright.files.disk import BACKSLASH_CURE

# tomllib needs memory by the square of a key's parts, and a kilobyte for each table.
_DEEPEST, _MOST_KEYS, _MOST_VALUES, _LONGEST_WORD = 24, 100_000, 600_000, 10_000
_NO_CASE = "Check that it is a case file."
_TEXT_OR_COMMENT = re.compile(
    r"""\#[^\n]* | "{3}.*?(?:"{3,5}|\Z) | '{3}.*?(?:'{3,5}|\Z) | "[^"\n]*"? | '[^'\n]*'?""",
    re.DOTALL | re.VERBOSE,
)
_DEEP_KEY = re.compile(rf"(?:\.[\w \t-]++){{{_DEEPEST}}}")
_LONG_WORD = re.compile(rf"(?<![\w-])[\w-]{{{_LONGEST_WORD}}}")
# A number has one dot at most, so a dot that another follows is a key's.
_KEY = re.compile(r"[={]|\.[\w \t-]*+(?=\.)|^[ \t]*+\[(?=[^,\n]*+$)", re.MULTILINE)


def parse_toml(text: str, name: str) -> dict[str, Any]:
    _check_size(text, name)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise too_deep(name) from None
    except ValueError as error:
        raise _broken(error, text, name) from None


def too_deep(where: str) -> InputError:
    why = f"its tables or lists are nested too deeply, beyond {_DEEPEST} levels"
    return TooLarge(where, why, _NO_CASE)


def check_depth(value: object, where: str) -> None:
    """Level by level, since what it refuses would overflow a recursion."""
    level = [value]
    for _ in range(_DEEPEST):
        nests = {id(one): one for one in level if isinstance(one, dict | list | tuple | Mapping)}
        if not nests:
            return
        level = [
            item
            for one in nests.values()
            for item in (one.values() if isinstance(one, Mapping) else one)
            if not isinstance(item, str | float | int)
        ]
    raise too_deep(where)


def _check_size(text: str, name: str) -> None:
    """Refuse what would take tomllib minutes or gigabytes. Texts and comments may hold anything."""

    def blank(match: re.Match[str]) -> str:
        return "" if match[0][0] == "#" else "_" + "\n" * match[0].count("\n")

    unescaped = text.replace("\\\\", "_").replace('\\"', "_")
    bare, texts = _TEXT_OR_COMMENT.subn(blank, unescaped, _MOST_VALUES + 1)

    def place(match: re.Match[str]) -> str:
        line = bare.count("\n", 0, match.start()) + 1
        return f"{name}, line {line}"

    if max(texts, bare.count(",") + bare.count("[")) > _MOST_VALUES:
        cure = "Put long tables in files of their own, and name those."
        raise TooLarge(name, f"it has more than {_MOST_VALUES} values", cure)
    if found := _DEEP_KEY.search(bare):
        raise too_deep(place(found))
    if found := _LONG_WORD.search(bare):
        raise TooLarge(place(found), "a key or a number is too long", _NO_CASE)
    if next(islice(_KEY.finditer(bare), _MOST_KEYS, None), None):
        raise TooLarge(name, f"it has more than {_MOST_KEYS} keys and tables", _NO_CASE)


def _broken(error: ValueError, text: str, name: str) -> InputError:
    reason, _, place = str(error).partition(" (at ")
    where = f"{name}, {place.rstrip(')')}" if place else name
    lines, number = text.split("\n"), re.search(r"\d+", place)
    line = lines[int(number[0]) - 1] if number else lines[-1]
    # A backslash is harmless in single quotes and in a comment, and so is a doubled one.
    exposed = _TEXT_OR_COMMENT.sub(lambda one: one[0] * (one[0][0] == '"'), line[:_LONGEST_WORD])
    if "\\" in exposed.replace("\\\\", ""):
        why = "this is not valid TOML, in which a backslash starts an escape"
        return Malformed(where, why, BACKSLASH_CURE)
    cure = "Write each line as key = value, and quantities in straight quotes: "
    like = phrase('head = "{}".', example(units.HEAD))
    return Malformed(where, f"this is not valid TOML ({reason})", cure + like)
