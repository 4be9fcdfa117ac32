"""A curve in a file: what tells it from the others, and how a user picks or describes it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import Notice
from pumpwright.core.display import rounded
from pumpwright.core.errors import InputError
from pumpwright.core.message import PLAIN, Message, Words, joined, phrase, quoted, render, say
from pumpwright.core.reading import Reading
from pumpwright.core.schema import choice, count, custom, quantity, text
from pumpwright.core.spelling import unit_size
from pumpwright.files.tables import TableOptions
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid

PRINCIPLES = ("rotodynamic", "regenerative", "displacement", "fluid-driven")
NUMBERS = {
    "speed_rpm": units.SPEED,
    "impeller_diameter": units.DIMENSION,
    "blade_angle_deg": units.ANGLE,
    "stages": units.NUMBER,
}
_SAME = 0.005  # 8.5 in is 216 mm
_LISTED = 40


@dataclass(frozen=True, kw_only=True)
class CurveOptions(TableOptions):
    """Speed, diameter, angle and stages pick a curve if the file states them, else describe it."""

    pump: str | None = text("Pump in the file", None)
    speed_rpm: float | None = quantity(units.SPEED, "Speed of the curve", None)
    impeller_diameter: float | None = quantity(units.DIMENSION, "Impeller of the curve", None)
    blade_angle_deg: float | None = quantity(units.ANGLE, "Blade angle", None, low=-90, high=90)
    stages: int | None = count("Stages of the curve", None)
    principle: str | None = choice("Working principle", PRINCIPLES, None)
    # A [liquid] table; the caller reads it into a Liquid.
    curve_liquid: Any = custom(lambda value, *_: value, "Liquid that the curve holds for", None)
    default_liquid: Liquid | None = None  # in place of cold water, for a file that names none


@dataclass(frozen=True)
class FileCurve:
    """`label` tells the curve from the file's others. `points` are the rows as read; they differ
    from `curve` only where each quantity came with flows of its own. `flow_unit` is the file's."""

    curve: PumpCurve
    points: PumpCurve
    label: str = ""
    notices: tuple[Notice, ...] = ()
    columns: tuple[Reading, ...] = ()
    flow_unit: str | None = None


def flow_unit(spelling: str | None) -> str | None:
    """A file's unit, if results can be shown in it: not one of mass, or acre-feet a day."""
    return spelling if spelling and unit_size(spelling, units.FLOW) else None


class Identity(NamedTuple):
    name: str = ""
    speed_rpm: float | None = None
    impeller_diameter: float | None = None
    blade_angle_deg: float | None = None
    stages: int | None = None

    @property
    def stated(self) -> dict[str, Any]:
        """As fields of a PumpCurve."""
        return {key: value for key, value in self._asdict().items() if value is not None}

    @property
    def described(self) -> Message:
        return self._worded(lambda value, kind: say(value, kind, 4))

    def __str__(self) -> str:
        """Cases name curves by this, so its digits do not follow those of a display."""

        def fixed(value: float, kind: units.Kind) -> str:
            shown = PLAIN.convert(value, kind)
            number = rounded(shown) if abs(shown) < 1000 else f"{shown:.0f}"
            return number + (kind.metric if kind.metric in ("", "°") else f" {kind.metric}")

        return render(self._worded(fixed))

    def _worded(self, word: Callable[[float, units.Kind], Words]) -> Message:
        numbers = [
            word(value, kind) + (f" stage{'s' * (value != 1)}" if key == "stages" else "")
            for key, kind in NUMBERS.items()
            if (value := getattr(self, key)) is not None
        ]
        return joined(", ", [self.name, *numbers] if self.name else numbers)


class Found(NamedTuple):
    """A curve that is built only if it is wanted, so that another pump's fault does no harm."""

    identity: Identity
    build: Callable[[Identity], FileCurve]
    aliases: Callable[[], Iterable[str]] = tuple  # other words of its table that pick it
    refusal: InputError | None = None  # for a network's pump that has no head curve


def found_as(curve: PumpCurve, notices: tuple[Notice, ...], liquid: Liquid | None) -> Found:
    """A finished curve. One stage is also what a curve has that does not say."""

    def build(identity: Identity) -> FileCurve:
        described = replace(curve, **identity.stated, liquid=liquid or curve.liquid)
        return FileCurve(described, described, notices=notices)

    stages = curve.stages if curve.stages > 1 else None
    own = (curve.name, curve.speed_rpm, curve.impeller_diameter, curve.blade_angle_deg, stages)
    return Found(Identity(*own), build)


def picked(found: Sequence[Found], options: CurveOptions, where: str) -> list[Found]:
    """The curves that fit the options, with what the options add to them."""
    kept = list(found) if options.pump is None else _named(found, options.pump, where)
    for key, kind in NUMBERS.items():
        if (wanted := getattr(options, key)) is None:
            continue
        stated = [(one, v) for one in kept if (v := getattr(one.identity, key)) is not None]
        nearest = min((abs(value - wanted) for _, value in stated), default=0.0)
        fitting = [one for one, value in stated if abs(value - wanted) == nearest]
        if stated and nearest <= _SAME * abs(wanted):
            kept = fitting
        elif len(stated) < len(kept):
            lacking = (one for one in kept if getattr(one.identity, key) is None)
            kept = [
                one._replace(identity=one.identity._replace(**{key: wanted})) for one in lacking
            ]
        else:
            name = key.removesuffix("_rpm").removesuffix("_deg")
            convert = name.replace("impeller_", "")
            raise InputError(
                where,
                phrase("it has no curve with {} {}", name.replace("_", " "), say(wanted, kind, 4)),
                f"It has {_listing(kept)}."
                + ("" if kind is units.ANGLE else f" To convert one, give --to-{convert}."),
            )
    return kept


def _named(found: Sequence[Found], name: str, where: str) -> list[Found]:
    def squashed(text: str) -> str:
        return "".join(text.casefold().split())

    ways: tuple[Callable[[Identity], bool], ...] = (
        lambda one: name == one.name or name == str(one),
        lambda one: squashed(name) in (squashed(one.name), squashed(str(one))),
        lambda one: name.casefold() in one.name.casefold().replace("_", " ").split(),
        lambda one: f" {name.casefold()} " in f" {one.name.casefold()} ",
    )
    for fits in ways:
        if fitting := [one for one in found if fits(one.identity)]:
            return fitting
    if fitting := [
        one for one in found if squashed(name) in filter(None, map(squashed, one.aliases()))
    ]:
        return fitting
    raise InputError(where, f"it has no pump {quoted(name)}", f"It has {_listing(found)}.")


def _listing(found: Sequence[Found]) -> str:
    labels = "; ".join(f"'{str(one.identity)[:80] or 'no name'}'" for one in found[:_LISTED])
    return labels + (f" and {len(found) - _LISTED} more" if len(found) > _LISTED else "")


def several(found: Sequence[Found], where: str) -> InputError:
    """The error for a file with more curves than the one that is needed."""
    flags = [
        "--" + key.replace("name", "pump").removesuffix("_rpm").removesuffix("_deg")
        for key in Identity._fields
        if len({getattr(one.identity, key) for one in found}) > 1
    ]
    how = " and ".join(flags).replace("_", "-") or "--pump"
    return InputError(
        where,
        f"it holds {len(found)} curves: {_listing(found)}",
        f"Choose one with {how} (in a case file, the same without dashes).",
    )
