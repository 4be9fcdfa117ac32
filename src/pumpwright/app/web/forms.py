"""A page's form, made from the declarations that case files are read with."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pumpwright.app.web.models import FormField
from pumpwright.core import units
from pumpwright.core.display import Display
from pumpwright.core.schema import Spec, key_of, specs
from pumpwright.hydraulics.liquid import LiquidInput
from pumpwright.output.text.cells import cell_text

_DISPLAYS = {"metric": Display(), "us": Display(us=True)}
SOURCE = {"form": "source"}  # a file to paste or drop


def pairs(names: Iterable[str] = ()) -> dict[str, Any]:
    """A small table of names and values, with the `names` to offer."""
    return {"form": "pairs", "choices": list(names)}


def fields_of(model: type, *main: str, **custom: Mapping[str, Any]) -> list[FormField]:
    """The fields named in `main` are always in view; the others wait under "More".

    `custom` amends fields by name. One with a reader of its own takes text unless told here.
    """
    described = specs(model)
    return [
        _field(name, described[name], name in main, custom.get(name, {}))
        for name in dict.fromkeys([*main, *described])
    ]


def _field(name: str, spec: Spec, main: bool, custom: Mapping[str, Any]) -> FormField:
    kind = units.VISCOSITY if name == "viscosity" else spec.kind
    has_default = isinstance(spec.default, float | int | str)
    return FormField(
        key=key_of(name),
        name=name,
        label=spec.label,
        form="text" if spec.form in ("custom", "others") else spec.form,
        choices=list(spec.choices),
        units={system: display.unit(kind) for system, display in _DISPLAYS.items()},
        default={
            system: cell_text(spec.default, kind, display)
            for system, display in _DISPLAYS.items()
            if has_default
        },
        many=spec.many,
        main=main,
        derived=spec.derived,
        fields=fields_of(spec.model) if spec.model else [],
    ).model_copy(update=custom)


def field(key: str, label: str, form: Any, **more: Any) -> FormField:
    """One that no declaration describes."""
    return FormField(key=key, name=key, label=label, form=form, **{"main": True, **more})


def section(table: str, label: str, fields: Sequence[FormField], **more: Any) -> FormField:
    """A table of the case. It is folded away if not `main`, and repeats if `many`."""
    return field(table, label, "table", fields=fields, **more)


LIQUID = section("liquid", "Liquid", fields_of(LiquidInput, "name", "temperature"))
