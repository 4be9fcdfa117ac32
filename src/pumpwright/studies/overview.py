"""The families, or one family's options, as a result."""

from dataclasses import dataclass

from pumpwright.core.message import Words, say
from pumpwright.core.result import Result
from pumpwright.core.schema import Spec, specs, text
from pumpwright.pumps.families import FAMILIES, family_named


@dataclass(frozen=True)
class FamilyEntry:
    name: str = text("Family")
    principle: str = text("Principle")
    methods: str = text("Methods, the default first")


@dataclass(frozen=True)
class OptionEntry:
    name: str = text("Name")
    meaning: str = text("Meaning")
    takes: str = text("Takes")
    default: Words | None = text("Default")


@dataclass(frozen=True, kw_only=True, eq=False)
class Overview(Result):
    format = "families"

    families: tuple[FamilyEntry, ...]
    options: tuple[OptionEntry, ...]


def overview(name: str | None) -> Overview:
    families = [family_named(one) for one in (FAMILIES if name is None else [name])]
    described = {} if name is None else specs(families[0].options)
    return Overview(
        families=tuple(
            FamilyEntry(one.name, FAMILIES[one.name].principle, ", ".join(one.methods))
            for one in families
        ),
        options=tuple(
            OptionEntry(key, spec.label, _takes(spec), _default(spec))
            for key, spec in described.items()
        ),
    )


def _takes(spec: Spec) -> str:
    words = {"count": "whole number", "flag": "true, false", "choice": ", ".join(spec.choices)}
    return words.get(spec.form, spec.kind.name) + (" list" if spec.many else "")


def _default(spec: Spec) -> Words | None:
    if isinstance(spec.default, float):
        return say(spec.default, spec.kind)
    return None if spec.default in (None, ()) else str(spec.default).lower()
