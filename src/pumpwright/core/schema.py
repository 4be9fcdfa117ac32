"""Frozen dataclasses that describe their fields, and the reader that fills them from user input.

One declaration serves case files, flags, keyword arguments, browser forms and tables of results.
pydantic would do the reading, but importing it takes half of the time that a design is allowed.
"""

import dataclasses
import numbers
import re
from collections.abc import Callable, Mapping
from dataclasses import MISSING, dataclass, replace
from functools import cache
from typing import Any, Literal, TypeVar

from pumpwright.core.display import Display, digits_apart
from pumpwright.core.errors import (
    Conflict,
    InputError,
    Malformed,
    Missing,
    OutOfRange,
    Unknown,
    suggest,
)
from pumpwright.core.message import example, phrase, quoted, say
from pumpwright.core.quantities import Base, Context, read_quantity
from pumpwright.core.units import FRACTION, NUMBER, Kind

Model = TypeVar("Model")
Reader = Callable[[Any, str, Context], Any]
Form = Literal["quantity", "count", "choice", "flag", "text", "table", "custom", "others"]


@dataclass(frozen=True)
class Spec:
    """What one field holds."""

    form: Form
    label: str
    kind: Kind = NUMBER
    low: float | None = None
    high: float | None = None
    choices: tuple[str, ...] = ()
    model: type[Any] | None = None
    reader: Reader | None = None
    many: bool = False
    derived: bool = False
    required: bool = False
    default: Any = None


def _field(spec: Spec, default: Any) -> Any:
    spec = replace(spec, required=True) if default is MISSING else replace(spec, default=default)
    return dataclasses.field(default=default, metadata={"spec": spec})


def quantity(
    kind: Kind,
    label: str,
    default: Any = MISSING,
    *,
    low: float | None = None,
    high: float | None = None,
    many: bool = False,
    derived: bool = False,
) -> Any:
    """A number of `kind`. It must be positive, unless `low` admits zero or less.

    A `derived` dimension follows from the others, so a saved pump leaves it out.
    """
    return _field(Spec("quantity", label, kind, low, high, many=many, derived=derived), default)


def count(
    label: str, default: Any = MISSING, *, low: int = 1, high: int = 1000, many: bool = False
) -> Any:
    return _field(Spec("count", label, low=low, high=high, many=many), default)


def choice(
    label: str, choices: tuple[str, ...], default: Any = MISSING, *, many: bool = False
) -> Any:
    return _field(Spec("choice", label, choices=choices, many=many), default)


def flag(label: str, default: Any = MISSING) -> Any:
    return _field(Spec("flag", label), default)


def text(label: str, default: Any = MISSING, *, many: bool = False) -> Any:
    return _field(Spec("text", label, many=many), default)


def table(model: type[Any], label: str, default: Any = MISSING, *, many: bool = False) -> Any:
    """A nested dataclass, or with `many` a tuple of them."""
    return _field(Spec("table", label, model=model, many=many), default)


def custom(reader: Reader, label: str, default: Any = MISSING, *, many: bool = False) -> Any:
    """A field with its own `reader(value, where, context)`."""
    return _field(Spec("custom", label, reader=reader, many=many), default)


def others(label: str) -> Any:
    """Collects, unread, the keys that no other field takes; whoever uses them must check them."""
    return dataclasses.field(default_factory=dict, metadata={"spec": Spec("others", label)})


@cache
def _specs(model: Any) -> Mapping[str, Spec]:
    return {f.name: f.metadata["spec"] for f in dataclasses.fields(model) if "spec" in f.metadata}


def specs(model: Any) -> Mapping[str, Spec]:
    """The described fields of a dataclass or of an instance, by name."""
    return _specs(model if isinstance(model, type) else type(model))


def within(where: str, key: str) -> str:
    """The dotted place of `key` in the table at `where`."""
    return f"{where}.{key}" if where else key


def read(model: type[Model], data: object, where: str, context: Context) -> Model:
    """Fill `model` from a mapping. `speed` may stand for `speed_rpm`, `angle` for `angle_deg`."""
    if not isinstance(data, Mapping):
        raise Malformed(where, f"{quoted(data)} is not a table", "Give it as key = value pairs.")
    fields = {name: spec for name, spec in specs(model).items() if spec.form != "others"}
    spare = next((name for name in specs(model) if name not in fields), None)
    values: dict[str, Any] = {spare: {}} if spare else {}
    for key, value in data.items():
        place, name = within(where, str(key)), field_name(str(key), fields)
        if value is None and name:
            continue
        if name in values:
            raise Conflict(place, f"'{name}' is given twice", "Keep one of the two.")
        if name:
            values[name] = read_value(fields[name], value, place, context)
        elif spare:
            values[spare][key] = value
        else:
            raise Unknown(place, "this name is unknown", suggest(str(key), fields))
    for name, spec in fields.items():
        if name not in values and spec.required:
            like = phrase(', like "{}"', example(spec.kind)) if spec.form == "quantity" else ""
            label = spec.label[0].lower() + spec.label[1:]
            raise Missing(
                within(where, name), "it is missing", phrase("Give the {}{}.", label, like)
            )
    try:
        return model(**values)
    except InputError as error:  # from __post_init__, which knows the key but not the table
        raise error.at(within(where, error.where) if error.where else where) from None


def key_of(path: str) -> str:
    """A field's name, or a place like "pumps[2].speed_rpm", as a user types its key."""
    return re.sub(r"_(rpm|deg)$|\[\d*\]", "", path.replace("-", "_"))


def field_name(key: str, fields: Mapping[str, Spec]) -> str | None:
    """The field that a typed `key` means, if any."""
    key = key.replace("-", "_")
    return next((name for name in (key, f"{key}_rpm", f"{key}_deg") if name in fields), None)


def read_value(spec: Spec, value: Any, where: str, context: Context) -> Any:
    """One field's value, read and checked."""
    if spec.many:
        is_array = getattr(value, "ndim", 0) > 0
        items = value if is_array or isinstance(value, list | tuple) else [value]
        one = replace(spec, many=False)
        return tuple(read_value(one, v, f"{where}[{i}]", context) for i, v in enumerate(items, 1))
    if spec.reader:
        return spec.reader(value, where, context)
    if spec.model:
        return value if isinstance(value, spec.model) else read(spec.model, value, where, context)
    if spec.form == "quantity":
        return _bounded(read_quantity(value, spec.kind, where, context), value, spec, where)
    if spec.form == "count":
        return _whole(value, spec, where)
    if spec.form == "flag":
        word = str(value).strip().lower() if isinstance(value, str) or value in (0, 1) else ""
        if word not in ("true", "yes", "1", "false", "no", "0"):
            raise Malformed(where, f"{quoted(value)} is not a yes or no", "Write true or false.")
        return word in ("true", "yes", "1")
    return _word(value, spec, where)


def _word(value: Any, spec: Spec, where: str) -> str:
    if hasattr(value, "__fspath__") or (type(value) in (int, Base) and abs(value) < 1e18):
        value = str(value)
    if not isinstance(value, str):
        raise Malformed(where, f"{quoted(value)} is not text", "Put it in double quotes.")
    if spec.form == "text":
        return value
    typed = value.strip().casefold().replace("_", "-").replace(" ", "-").replace("ł", "l")
    for word in spec.choices:
        if word.casefold().replace("_", "-").replace(" ", "-") == typed:
            return word
    raise Unknown(where, f"{quoted(value)} is unknown", suggest(value, spec.choices))


def _whole(value: Any, spec: Spec, where: str) -> int:
    try:
        number = float(value) if isinstance(value, str | numbers.Real) else None
    except (ValueError, OverflowError):
        number = None
    low, high = spec.low or 0, spec.high or 0
    if isinstance(value, bool) or number is None or not low <= number <= high or number % 1:
        raise OutOfRange(
            where,
            f"{quoted(value)} is not a whole number from {low:.0f} to {high:.0f}",
            "Give one in that range.",
        )
    return int(number)


def _bounded(number: float, typed: object, spec: Spec, where: str) -> float:
    kind = spec.kind
    low = kind.low if spec.low is None else max(spec.low, -kind.high)
    high = kind.high if spec.high is None else spec.high
    if low - 1e-12 * abs(low) <= number <= high + 1e-12 * abs(high):
        return number
    shown = quoted(typed)
    if number <= 0 < low and kind.base != "K":
        raise OutOfRange(where, f"{shown} is not above zero", f"Give a positive {kind.name}.")
    if kind is FRACTION and number > high and "%" not in shown:
        raise OutOfRange(
            where, f"{shown} is too large", f'If it is a percentage, write "{typed} %".'
        )
    side, limit = ("least", low) if number < low else ("most", high)
    digits = digits_apart(number, limit)
    why = phrase("{} is out of range: it can be at {} {}", shown, side, say(limit, kind, digits))
    raise OutOfRange(where, why, "Check value and unit.")


def typed_value(value: Any, spec: Spec) -> Any:
    """A field's value as a case file holds it; `read_value` gives it back to 12 digits."""
    if spec.many:
        return [typed_value(item, replace(spec, many=False)) for item in value]
    if spec.form == "table":
        return typed_values(value)
    if spec.form != "quantity":
        return value
    if not spec.kind.base:
        return float(f"{value:.12g}")
    unit = spec.kind.metric.replace("°", "deg").replace("·", " ").translate({178: "2", 179: "3"})
    return f"{Display().convert(float(value), spec.kind):.12g} {unit}"


def typed_values(record: Any) -> dict[str, Any]:
    """The fields of `record` that are set, as a case file holds them."""
    values = ((name, spec, getattr(record, name)) for name, spec in specs(record).items())
    return {name: typed_value(value, spec) for name, spec, value in values if value is not None}
