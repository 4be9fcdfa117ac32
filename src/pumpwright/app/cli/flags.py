"""A flag as data, from which follow its help, its value's place and its name in messages."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pumpwright.core.display import Display
from pumpwright.core.errors import Conflict, Malformed, Unsupported
from pumpwright.core.message import quoted
from pumpwright.jobs.export import save_report

PAIR = "NAME=VALUE"


@dataclass(frozen=True)
class Flag:
    """A value's `form` is str, int, bool, Path, a list of str or Path, or dict for NAME=VALUE."""

    names: str  # like "--dxf --drawing"
    help: str
    metavar: str = "TEXT"
    form: Any = str
    key: str = ""  # the job's keyword, like "columns" or "liquid.name", if its name is not that
    table: str = ""  # of the case, whose key it takes the place of
    panel: str | None = None
    default: Any = None
    span: tuple[int | None, int | None] = (None, None)  # of an int
    # Of a file that it asks for. It may return the result, with notices on what was lost.
    write: Callable[[Any, Path, Display], Any] = lambda *_: None

    @property
    def name(self) -> str:
        return self.names.replace("/", " ").split()[0]

    @property
    def keyword(self) -> str:
        return self.key or self.name[2:].replace("-", "_")


def switch(name: str, text: str) -> Flag:
    return Flag(name, text, form=bool, default=False)


def pairs(name: str, text: str, key: str = "") -> Flag:
    return Flag(name, text, PAIR, dict, key)


def saved(names: str, text: str, write: Any, form: Any = Path) -> Flag:
    return Flag(names, text, "FILE", form, panel="Output", write=write)


def group(*flags: Flag, **shared: Any) -> tuple[Flag, ...]:
    """The flags, all with one `table` or `panel`."""
    return tuple(replace(flag, **shared) for flag in flags)


SET = pairs(
    "--set",
    'A key of the duty ("self_priming=true", "npsh_available=4 m"), or a dimension to fix; '
    "'pumpwright families NAME' lists those.",
)
DUTY = group(
    Flag("--flow", 'Like "6.5 L/s".'),
    Flag("--head", 'Like "36 m", "3.5 bar" or "350 J/kg".'),
    table="duty",
)
SPEED, FAMILY, METHOD, STAGES = PUMP = group(
    Flag("--speed", 'Like "1450 rpm".'),
    Flag("--family", "Pump family, like side-channel.", "NAME"),
    Flag("--method", "One of the family's methods.", "NAME"),
    Flag("--stages", "Number of stages.", "N"),
    table="pump",
)
LIQUID = group(
    Flag("--liquid", 'water, "ethylene glycol 35 %", or a CoolProp name.', key="liquid.name"),
    Flag("--temperature", 'Like "20 degC".', key="liquid.temperature"),
    Flag("--density", 'Like "850 kg/m3".', key="liquid.density"),
    Flag("--viscosity", 'Like "50 cP" or "46 cSt".', key="liquid.viscosity"),
    Flag("--vapour-pressure", 'Absolute, like "2.3 kPa".', key="liquid.vapour_pressure"),
    panel="Liquid",
)
FILE_READING = group(
    Flag(
        "--column",
        'A column by heading or position, its unit, or both: "flow=Qx (m3/h)", "flow=3 (gpm)", '
        '"head=ft". "efficiency=none" leaves one out.',
        "NAME=COLUMN",
        dict,
        "columns",
    ),
    Flag("--sheet", "A sheet's name or number.", "NAME"),
    Flag("--encoding", "Like cp1250.", "NAME"),
    Flag("--decimal", "Decimal mark.", "point|comma"),
    panel="What the file does not say",
)
JSON, STEPS, UNITS, HEAD_UNIT, REPORT = OUTPUT = group(
    switch("--json", "Print the whole result as JSON, in SI."),
    switch("--steps", "Also print every table and step."),
    Flag("--units", "Units to show.", "metric|us", default="metric"),
    Flag("--head-unit", "Show heads in m, ft, J/kg or a unit of pressure, like bar.", "UNIT"),
    saved("--report", "Write an HTML report.", save_report),
    panel="Output",
)


def keywords_from(
    flags: Iterable[Flag], typed: Mapping[str, Any], not_settable: Iterable[str]
) -> dict[str, Any]:
    """What was `typed` for each flag, as the keywords of a job. Those of --set stand among them."""
    settings = pairs_from(typed.get(SET.name) or (), SET.name)
    if clash := [key for key in not_settable if key in settings]:
        raise Unsupported(SET.name, f"it cannot give '{clash[0]}'", "See --help.")
    given: dict[str, Any] = {}
    for flag in flags:
        if (value := typed[flag.name]) is None or value is False or flag.name == SET.name:
            continue
        value = pairs_from(value, flag.name) if flag.form is dict else value
        table, _, key = flag.keyword.rpartition(".")
        home = given.setdefault(table, {}) if table else given
        if table in settings or value != home.get(key, value) or value != settings.pop(key, value):
            raise Conflict(flag.name, f"it is given by its flag and as {PAIR}", "Keep one of them.")
        home[key] = value
    return settings | given


def pairs_from(settings: Iterable[str], flag: str) -> dict[str, str]:
    """NAME=VALUE flags as a mapping; the values stay text."""
    found: dict[str, str] = {}
    for setting in settings:
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not (name and equals):
            raise Malformed(flag, f"{quoted(setting)} is not {PAIR}", f'Write {flag} "name=value".')
        if name in found:
            raise Conflict(flag, f"{quoted(name)} is given twice", "Keep one of the two.")
        found[name] = value.strip("'") if value.startswith("'") else value
    return found
