"""Units as people write them in headings."""

import re
from functools import cache, lru_cache

from pumpwright.core import units
from pumpwright.core.spelling import normalise, pressure_unit, unit_size
from pumpwright.core.units import Kind
from pumpwright.files.tables.headings.lexicon import WORDS
from pumpwright.files.tables.headings.vocabulary import words_of

NO_UNIT = {"", *WORDS.names("no_unit").split("|")}
MARKS = {mark: WORDS.words(mark) for mark in ("absolute", "vacuum", "gauge")}
_OF_LIQUID = re.compile(r"(?i)(m|ft|feet)(?:of)?(?:liquid|fluid|head|lc|fs|flc|cl|slk|vs|słcieczy)")
_LEVEL = re.compile(r"(?i)(m|ft)\W*(abs|vac|g)(?:olute|uum|auge)?\W*")
_SPELT_OUT = {
    r"m\?(?=/)|cu\.? ?m\b": "m3", r"(?<=3|³)ph$": "/h", r"^mtrs?\.?$|^mts\.?$": "m",
    r"^l/m$": "L/min", r"\bsq\.? ?(cm|mm|in|m)\b\.?": r"\g<1>2", r"^lbs?(?=(?:/| per )in2)": "lbf",
    r"^cubic met(?:er|re)s?\b": "m3", r"^cubic f(?:ee|oo)?t\b": "ft3",
    r"^(m|ft|feet)\.? ?(?:b\.?g\.?[sl]\.?|btoc|below\b.*)$": r"\1",  # a depth in a well
}  # fmt: skip
_COLUMN_OF = re.compile(
    rf"(?i)(?P<length>[^\W\d]+?|\")\.?[ _]?(?:(?:{WORDS.names('column_of')})\.?[ _]?)*"
    rf"(?:(?P<Hg>{WORDS.names('mercury')})|{WORDS.names('water_column')})"
    r"(?:[ _]col(?:umn|\.)?)?(?P<mark>[ _(,].*)?"
)
_MARKED_UNIT = re.compile(r"[\[(]([^\[(]{1,20})[\])]$|_([^\W_]{1,8})$")
_SPELT_LENGTH = re.compile(r"(?i)(?:(m)illi|(c)enti)?(?:met(?:er|re|ro)s?|mtrs?)")
_PLURAL = re.compile(r"(?i)(?:[a-z]{3,}|lb)/s")
_IMPELLER = re.compile(r"(?i)\bimp\b\W*(?:\d|dia|ø)")
_LONGEST_UNIT = 5  # words: "cubic metres per hour"
_SYMBOLS = {1.0: "m", 0.01: "cm", 0.001: "mm", units.INCH: "in", units.FOOT: "ft"}
_ALSO = {
    "head": (units.SPECIFIC_ENERGY,),
    "flow": (units.MASS_FLOW,),
    "viscosity": (units.VISCOSITY, units.KINEMATIC_VISCOSITY),
    "pressure": (units.HEAD,),
    "speed": (units.FREQUENCY,),
}


@cache
def _without_slashes(kind: Kind) -> dict[str, str]:
    """The unit "m3h" is m3/h; but "gallons" and "lbs" are plurals, and nothing per second."""
    slashed = (name for name in kind.sizes if "/" in name[1:] and not _PLURAL.fullmatch(name))
    return {name.replace("/", "").casefold(): name for name in slashed}


@lru_cache(maxsize=4096)
def _letters(unit: str) -> str:
    return re.sub("[/_]|per", "", normalise(unit).casefold())


@cache
def _spellings(kind: Kind) -> frozenset[str]:
    kinds = (kind, *_ALSO.get(kind.name, ()))
    return frozenset(_letters(name) for one in kinds for name in one.sizes)


def may_fit(text: str, kind: Kind) -> bool:
    """A quick first test, since most of what is tried as a unit is none."""
    letters = _letters(text)
    if kind.name in ("head", "pressure") and letters.startswith(tuple(_spellings(units.STRESS))):
        return True
    return letters in _spellings(kind)


@lru_cache(maxsize=4096)
def _respelt(unit: str) -> str:
    for pattern, spelling in _SPELT_OUT.items():
        unit = re.sub(pattern, spelling, unit, flags=re.IGNORECASE)
    if column := _COLUMN_OF.fullmatch(unit):  # "inches of mercury" is inHg
        spelt = _SPELT_LENGTH.fullmatch(column["length"])
        length = f"{spelt[1] or spelt[2] or ''}m" if spelt else column["length"]
        if symbol := _SYMBOLS.get(unit_size(length, units.LENGTH) or 0):
            return f"{symbol}{'Hg' if column['Hg'] else 'H2O'}{column['mark'] or ''}"
    return unit


@lru_cache(maxsize=4096)
def unit_of(text: str, kind: Kind) -> str | None:
    """`text` as a unit that converts to `kind`, if it is one: "kgfcm2" gives "kgf/cm2"."""
    text = _respelt(text.strip())
    if text.casefold() in NO_UNIT:
        return None if kind.base else ""
    if kind is units.FRACTION and text.casefold() in WORDS.words("percent"):
        return "%"
    kinds = (kind, *_ALSO.get(kind.name, ()))
    if kind.name in ("head", "pressure") and (length := _OF_LIQUID.fullmatch(_letters(text))):
        return length[1]
    if kind.name == "pressure" and height_unit(text):
        return text
    if not may_fit(text, kind):
        return None
    slashed = text.replace("_per_", "/").replace("_", "/")
    for spelling in (text, slashed, text.replace("_", " ")):
        if kind.name in ("head", "pressure") and pressure_unit(spelling):
            return spelling
        if normalise(spelling) and any(unit_size(spelling, one) for one in kinds):
            return spelling
    kinds += (units.PRESSURE,) if kind.name == "head" else ()
    spellings = (_without_slashes(one).get(normalise(text).casefold()) for one in kinds)
    return next(filter(None, spellings), None)


def mark_in(heading: str) -> str | None:
    """What a heading's words say that its pressure is measured from."""
    return next((one for one, words in MARKS.items() if words & {*words_of(heading)}), None)


def height_unit(unit: str) -> tuple[float, str | None] | None:
    """As `pressure_unit`, for a gauge that reads in a height [m] of the liquid: "ft", "m abs"."""
    level = _LEVEL.fullmatch(unit) if " " in unit or "(" in unit else None
    size = unit_size(level[1] if level else unit, units.LENGTH)
    mark = level and next(name for name in MARKS if name.startswith(level[2].lower()))
    return (size, mark) if size else None


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether `text`, in brackets or not, is a unit of anything."""
    text = text.strip().strip("[](){}")
    return 0 < len(text) < 20 and any(
        unit_of(text, kind) is not None for kind in units.KINDS.values()
    )


def has_unit(text: str) -> bool:
    """Whether a heading ends in a unit that brackets or an underscore mark."""
    match = _MARKED_UNIT.search(text[-30:])
    return match is not None and is_unit(unit := match[1] or match[2]) and not unit.isdigit()


def units_in(line: str, kind: Kind) -> set[str]:
    """The units of `kind` in a line of words, each read as far as it runs. One that follows a
    number is that number's."""
    words, found, start = re.findall(r"[^\s()\[\],:;=]+", line[:400]), set(), 0
    while start < len(words):
        for end in range(min(start + _LONGEST_UNIT, len(words)), start, -1):
            text = " ".join(words[start:end])
            if words[start].lower() not in ("in", "at") and (unit := unit_of(text, kind)):
                if not (start and words[start - 1][-1].isdigit()):
                    found.add(imperial(unit, line[:400]))
                break
        start = end
    return found


def qualified(unit: str, kind: Kind, heading: str) -> str:
    """The unit, with the "abs", "vacuum" or "imperial" that stands in the heading's name."""
    if kind.name != "pressure":
        return imperial(unit, heading)
    read = pressure_unit(unit) or height_unit(unit)
    return f"{unit} {mark}" if read and not read[1] and (mark := mark_in(heading)) else unit


def imperial(unit: str, text: str) -> str:
    """`unit`, in imperial gallons if it is in gallons and `text` says so."""
    if not re.match(r"(?i)gp[mh]|gal", unit):
        return unit
    if WORDS.words("imperial").isdisjoint(words_of(_IMPELLER.sub(" ", text))):
        return unit
    sizes = {unit_size(one, units.FLOW): one for one in ("gpm", "gal/h")}
    return f"imp {sizes.get(unit_size(unit, units.FLOW), unit)}"


def ending_unit(text: str, kind: Kind) -> str | None:
    """The unit of `kind` that ends a heading whose name we do not know."""
    starts = (match.end() for match in re.finditer(r"[\s_,\[(]+|(?=%)", text))
    return next(filter(None, (unit_of(text[i:].rstrip("])"), kind) for i in starts)), None)
