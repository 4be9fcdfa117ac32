"""The pages' forms, made from the declarations that case files are read with."""

from collections.abc import Sequence
from importlib.resources import files
from typing import Any

from pumpwright.app.web import models
from pumpwright.app.web.guard import MAX_FILE_BYTES
from pumpwright.app.web.models import FormField
from pumpwright.core import units
from pumpwright.core.display import Display
from pumpwright.core.schema import Spec, specs
from pumpwright.files.case import parse_case
from pumpwright.files.curves.words import CURVE
from pumpwright.files.logs.words import log_words
from pumpwright.hydraulics.duty import Duty
from pumpwright.hydraulics.liquid import LiquidInput
from pumpwright.jobs.pump_source import CurveEntry
from pumpwright.jobs.system import Mounting
from pumpwright.jobs.test import RigInput
from pumpwright.output.text.cells import cell_text
from pumpwright.pumps.families import FAMILIES, family_named
from pumpwright.pumps.family import Options
from pumpwright.rig.guarantee import Guarantee
from pumpwright.rig.log import READINGS
from pumpwright.system.control.table import Control, Demand
from pumpwright.system.energy import Energy
from pumpwright.system.piping.curve import Measured, SystemInput, Through
from pumpwright.system.piping.pipes import FITTINGS, PartInput

_DISPLAYS = {"metric": Display(), "us": Display(us=True)}
# The fields that are always in view. The others wait under "More".
_MAIN: dict[type, str] = {
    Duty: "flow head npsh_available",
    LiquidInput: "name temperature",
    Options: "speed_rpm stages",
    Mounting: "count speed_ratio",
    SystemInput: "static_head suction_level suction discharge",
    PartInput: "length bore material loss_coefficient",
    Through: "flow head",
    Measured: "flow head",
    Control: "flow",
    Demand: "flow hours share",
    Energy: "price hours",
    RigInput: "log suction_bore discharge_bore gauge_rise",
    Guarantee: "flow head efficiency speed_rpm grade",
}
# A field with a reader of its own does not say what it holds; any that is not here takes text.
_CUSTOM: dict[str, dict[str, Any]] = {
    "fittings": {"form": "pairs", "choices": FITTINGS},
    "uncertainty": {"form": "pairs", "choices": READINGS},
    "certificate": {"form": "pairs"},
    "curve_liquid": {"form": "pairs", "choices": specs(LiquidInput)},
    "log": {"form": "source"},
    "predicted": {"form": "source"},
}
_COLUMNS = {RigInput: log_words(has_weir=False, has_motor=False), CurveEntry: CURVE}


def _field(name: str, spec: Spec, model: type, *, main: bool) -> FormField:
    described: dict[str, Any] = {
        "form": "text" if spec.form == "custom" else spec.form,
        "choices": spec.choices,
        **_CUSTOM.get(name, {}),
    }
    if name == "columns" and model in _COLUMNS:
        described = {"form": "pairs", "choices": _COLUMNS[model].by_name}
    kind = units.VISCOSITY if name == "viscosity" else spec.kind
    has_default = isinstance(spec.default, float | int | str)
    return FormField(
        key=name.removesuffix("_rpm").removesuffix("_deg"),
        name=name,
        label=spec.label,
        form=described["form"],
        choices=list(described["choices"]),
        units={system: display.unit(kind) for system, display in _DISPLAYS.items()},
        default={
            system: cell_text(spec.default, kind, display)
            for system, display in _DISPLAYS.items()
            if has_default
        },
        many=spec.many,
        main=main,
        derived=spec.derived,
        fields=_fields(spec.model) if spec.model else [],
    )


def _fields(model: type) -> list[FormField]:
    main = _MAIN.get(model, "").split()
    names = dict.fromkeys([*main, *specs(model)])
    return [_field(name, specs(model)[name], model, main=name in main) for name in names]


def _plain(key: str, label: str, form: Any, **more: Any) -> FormField:
    return FormField(key=key, name=key, label=label, form=form, **{"main": True, **more})


def _table(key: str, label: str, fields: Sequence[FormField], **more: Any) -> FormField:
    return _plain(key, label, "table", fields=fields, **more)


def _page(name: str, *tables: FormField) -> models.Page:
    example = files(__package__).joinpath("examples", f"{name}.toml").read_bytes()
    return models.Page(
        fields=[*tables, _plain("title", "Title of the report", "text")],
        example=parse_case(example, name),
    )


def pages() -> models.Pages:
    liquid = _table("liquid", "Liquid", _fields(LiquidInput))
    pump = [_plain("family", "Family", "choice", choices=list(FAMILIES)), *_fields(Options)]
    installed = [_plain("curve", "Curve", "source"), *_fields(Mounting), *_fields(CurveEntry)]
    design = _page(
        "design", _table("duty", "Duty", _fields(Duty)), liquid, _table("pump", "Pump", pump)
    )
    system = _page(
        "system",
        _table("pumps", "Pump", installed, many=True),
        _table("system", "Piping", _fields(SystemInput)),
        liquid,
        _table("control", "Compare ways of control", _fields(Control), main=False),
        _table("energy", "Energy and cost", _fields(Energy), main=False),
    )
    test = _page(
        "test",
        _table("rig", "Log and rig", _fields(RigInput)),
        _table("guarantee", "Guarantee", _fields(Guarantee)),
        liquid,
    )
    return models.Pages(
        max_file_bytes=MAX_FILE_BYTES,
        pages={"design": design, "system": system, "test": test},
    )


def family_form(name: str) -> models.FamilyForm:
    family = family_named(name)
    own = [field for field in _fields(family.options) if field.name not in specs(Options)]
    return models.FamilyForm(methods=list(family.methods), fields=own)
