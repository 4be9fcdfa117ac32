"""The headings of a test log, in English, German, Czech, Polish, Spanish and Portuguese."""

from dataclasses import replace
from functools import cache

from pumpwright.files.tables import WORDS, Term, Vocabulary
from pumpwright.files.tables.headings.lexicon import Lexicon

OWN = Lexicon(__package__, "words.toml", WORDS)
_PLAIN_PRESSURE, _PLAIN_POWER = OWN.names("plain_pressure"), OWN.names("plain_power")
_SIDES = ("suction", "discharge")
# What a log may give for either side, and the list of its nouns.
_AT_TAPS = {one: one for one in ("bore", "velocity", "velocity_head")} | {"gauge_height": "height"}


def _joined(sides: str, nouns: str) -> str:
    """Each side with each noun, in either order: "inlet pressure", "Druck Eintritt"."""
    pairs = [(side, noun) for side in sides.split("|") for noun in nouns.split("|")]
    return "|".join(f"{side} {noun}|{noun} {side}" for side, noun in pairs)


def _changed(term: Term, more: str = "", without: str = "") -> Term:
    names = [name for name in term.names.split("|") if name not in without.split("|")]
    return replace(term, names="|".join([*names, more]))


def _sided(name: str, nouns: str, more: str = "") -> Term:
    """A term like suction_bore, with the words for its side joined to the list of `nouns`."""
    side = name.partition("_")[0]
    return _changed(OWN.term(name), f"{_joined(OWN.names(side), OWN.names(nouns))}|{more}")


def _thermometer(name: str, *places: str) -> Term:
    nouns = f"temperature|{OWN.term('temperature').names}"
    return _changed(OWN.term(name), _joined("|".join(map(OWN.names, places)), nouns))


LOG = Vocabulary(
    (
        OWN.term("flow"),
        _sided("suction_pressure", "pressure"),
        _sided("suction_vacuum", "vacuum", OWN.names("vacuum")),
        _sided("discharge_pressure", "pressure", _PLAIN_PRESSURE),
        OWN.term("differential_pressure"),
        _changed(
            OWN.term("head"), without=f"{OWN.term('differential_pressure').names}|{_PLAIN_PRESSURE}"
        ),
        *OWN.terms("weir_head", "volume", "mass", "level_rise"),
        replace(OWN.term("filling_time"), name="time"),
        *OWN.terms("speed_rpm", "torque", "force"),
        _changed(OWN.term("shaft_power"), _PLAIN_POWER, without=_PLAIN_POWER.replace("?", "")),
        *OWN.terms("electrical_power", "voltage", "current", "power_factor", "motor_efficiency"),
        _thermometer("temperature", "suction", "liquid"),
        _thermometer("other_temperature", "discharge", "not_liquid"),
        *OWN.terms("density", "specific_gravity", "ambient_pressure"),
        *(_sided(f"{side}_{name}", nouns) for name, nouns in _AT_TAPS.items() for side in _SIDES),
        _changed(OWN.term("velocity_head"), OWN.names("velocity_head")),
        *OWN.terms("gauge_rise", "suction_level", "pumping_level", "static_level", "drawdown"),
        *OWN.terms("water_level", "npsh_available", "npsh_required", "stages", "liquid"),
        _changed(OWN.term("test"), OWN.term("pump").names),
    ),
    needs=("flow|weir_head|time", "discharge_pressure|differential_pressure|head"),
)


@cache
def log_words(has_weir: bool, has_motor: bool) -> Vocabulary:
    """A plain h is the head over a weir, and a plain power a motor's, on a rig that has them."""
    known = dict(LOG.by_name)
    if has_motor:
        known["shaft_power"] = _changed(known["shaft_power"], without=_PLAIN_POWER)
        known["electrical_power"] = _changed(known["electrical_power"], f"{_PLAIN_POWER}|motor?")
    if has_weir:
        over = _changed(known.pop("weir_head"), OWN.names("over_weir"))
        known = {over.name: over} | known
    return replace(LOG, terms=tuple(known.values()))
