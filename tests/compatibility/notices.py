"""Every notice that the source can give, found without running it."""

import ast
import re
from pathlib import Path
from typing import NamedTuple, get_args

import pumpwright
from pumpwright.core.calculation import Level
from pumpwright.core.message import fields_of
from pumpwright.core.units import KINDS

ROOT = Path(pumpwright.__file__).parent
VERBS = dict(zip(("warn", "beyond", "doubt", "assume", "note"), get_args(Level), strict=True))


class Found(NamedTuple):
    code: str | None  # None where it is no literal
    levels: tuple[str, ...]
    text: str
    place: str


def in_source():
    for path in sorted(ROOT.rglob("*.py")):
        tree = ast.parse(path.read_text("utf-8"))
        names = [node for node in ast.walk(tree) if isinstance(node, ast.Assign)]
        for call in ast.walk(tree):
            if given := isinstance(call, ast.Call) and _arguments(call):
                code, level, text = given
                levels = [one for one in _literals(_meant(level, names)) if one]
                place = f"{path.relative_to(ROOT).as_posix()}:{call.lineno}"
                for one in _literals(code):
                    yield Found(one, tuple(levels), _opening(text, names), place)


def _arguments(call):
    """The code, the level and the text of a call that makes a notice."""
    name, given = ast.unparse(call.func), call.args
    owner, _, verb = name.rpartition(".")
    if name == "Notice" and len(given) > 1:
        return given[0], given[2] if len(given) > 2 else ast.Constant("warning"), given[1]
    if verb == "notice" and owner and len(given) > 2:
        return given[1], given[0], _template(given[2:])
    if verb in VERBS and owner not in ("", "warnings") and len(given) > 1:
        return given[0], ast.Constant(VERBS[verb]), _template(given[1:])
    return None


def _template(given):
    return ast.Call(ast.Name("phrase"), given, [])


def _literals(node):
    if isinstance(node, ast.IfExp):
        return [*_literals(node.body), *_literals(node.orelse)]
    return [node.value if isinstance(node, ast.Constant) else None]


def _meant(node, names):
    """What a variable was last set to, above its use."""
    if not isinstance(node, ast.Name):
        return node
    earlier = [
        one for one in names if ast.unparse(one.targets[0]) == node.id and one.lineno < node.lineno
    ]
    return max(earlier, key=lambda one: one.lineno).value if earlier else node


def _words(node, names):
    match _meant(node, names):
        case ast.Constant(str(text)):
            return text
        case ast.JoinedStr(parts):
            return "".join(one.value if isinstance(one, ast.Constant) else "…" for one in parts)
        case ast.BinOp(left, ast.Add(), right):
            return _words(left, names) + _words(right, names)
        case ast.IfExp(_, first, _):
            return _words(first, names)
        case ast.Call(ast.Name("phrase"), [ast.Constant(template), *parts]):
            text = ""
            for before, name, form, _ in fields_of(template):
                text += before + (f"`{form.rpartition('.')[2].rstrip('[]')}`" if name else "")
                if name == "":
                    part = parts.pop(0) if parts else None
                    kind = form.partition(".")[0]
                    unnamed = "…" if text else _words(part, names)
                    text += f"*{kind.replace('_', ' ')}*" if kind in KINDS else unnamed
            return text
        case ast.Call(ast.Name("phrase"), [message]):
            return _words(message, names)
    return "…"


def _opening(node, names):
    """The first sentence, with … for what is filled in."""
    text = re.sub("…+", "…", _words(node, names))
    return re.split(r"(?<=\S\S\.)[ …]|(?<= …\.)[ …]", text)[0].strip()
