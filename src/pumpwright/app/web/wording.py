"""Messages name the command line's flags. In the browser they name the fields in their place."""

import re

from pumpwright.core.schema import Spec, field_name, specs
from pumpwright.jobs.pump_source import CurveEntry
from pumpwright.jobs.test import RigInput

_FIELDS = {
    **specs(RigInput),
    **specs(CurveEntry),
    "liquid": Spec("text", "Liquid", choices=("water",)),
}
_ASIDES = re.compile(r" \((?:`columns` )?in a case file[^)]*\)| with --set\b")
_COLUMNS = re.compile(r'--column "\w+=[^"]*"(?: (?:--column|or) "\w+=[^"]*")*')
_EXAMPLE = re.compile(r"(?<=like )--[a-z-]+ (?:\w+=)?")
_FLAG = re.compile(r"(?<!\S)--([a-z-]+)(?: ([a-z]+))?")


def for_browser(message: str) -> str:
    message = _COLUMNS.sub(_columns, _ASIDES.sub("", message))
    return _FLAG.sub(_field, _EXAMPLE.sub("", message))


def _columns(match: re.Match[str]) -> str:
    lines = re.sub(r'(?:--column )?"(\w+)=([^"]*)"', r"\1 = \2", match[0].replace(" --", " and --"))
    return f"{lines} under “{_FIELDS['columns'].label}”"


def _field(match: re.Match[str]) -> str:
    flag, word = match[1], match[2]
    rest = f" {word}" if word else ""
    if flag.startswith("curve-"):
        return f"the {flag.removeprefix('curve-')} under “{_FIELDS['curve_liquid'].label}”{rest}"
    if not (name := field_name("columns" if flag == "column" else flag, _FIELDS)):
        return match[0]
    return f"“{_FIELDS[name].label}”{' =' * (word in _FIELDS[name].choices)}{rest}"
