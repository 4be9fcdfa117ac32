"""Glycols and brines as people name them: "35 % ethylene glycol", "CaCl2 25 wt%"."""

import re
import unicodedata
from typing import Literal, NamedTuple

from pumpwright.core.errors import Ambiguous, InputError
from pumpwright.core.message import quoted

Basis = Literal["mass", "volume"]
EXAMPLE = '"ethylene glycol 35 % by mass"'

# Patterns for lower case without accents. Order matters where one name holds another.
_GLYCOL = r"gl[yi][ck]ol[eiu]?,?"
_CHLORIDE = r"(?:ch?lorid[eu]?|chlorek|chlorure de|cloruro d[ei])"
_SOLUTES = {
    "ethylene glycol": rf"(?:mono ?)?(?:a?eth?[yi]len[eo]? ?{_GLYCOL}|{_GLYCOL} (?:d.)?"
    r"(?:mono)?eth?[yi]len(?:e|owy|ico)?)|(?:1,2 )?ethane?(?: 1,2 )?diol|m?eg",
    "propylene glycol": rf"(?:mono ?|1,2 )?(?:prop[yi]len[eo]? ?{_GLYCOL}|{_GLYCOL} (?:de )?"
    r"(?:mono)?prop[yi]len(?:e|owy|ico)?)|1,2 propane?diol|propane? 1,2 diol|m?pg",
    "glycerol": r"gl[yi][cz]er(?:ol|in[ea]?|yna)",
    "methanol": r"meth?anol|methyl alcohol|meoh",
    "ethanol": r"eth?anol|ethyl alcohol|etoh",
    "ammonia": r"ammoniak?|nh3",
    "calcium chloride": rf"[ck]al[cz]ium ?{_CHLORIDE}|{_CHLORIDE} (?:calci(?:um|o)|vapenaty|wapnia)"
    r"|cacl2",
    "magnesium chloride": rf"magnesium ?{_CHLORIDE}|{_CHLORIDE} (?:magnesi(?:um|o)|horecnaty)"
    r"|mgcl2",
    "lithium chloride": rf"lithium ?{_CHLORIDE}|licl",
    "sodium chloride": rf"(?:sod|natr)ium ?{_CHLORIDE}|{_CHLORIDE} (?:sodi(?:um|o)|sodny|sodu)"
    r"|nacl|(?:common |table )salt|kochsalz|salt (?:brine|solution)|salt ?water|saline",
    "potassium carbonate": r"(?:potassium|kalium) ?[ck]arbonate?|k2co3",
    "potassium acetate": r"(?:potassium|kalium) ?acetate?|ch3cook|kac",
    "potassium formate": r"(?:potassium|kalium) ?formi?ate?|hcook|kcooh",
    "sea water": r"sea ?water|meerwasser|morska voda|woda morska|eau de mer|agua de mar",
}
_WHICH = {
    rf"{_GLYCOL}|antifreeze|glycolee": "ethylene glycol or propylene glycol",
    r"brine|sole|salt|solanka": "sodium chloride, calcium chloride or potassium formate",
}
_BASES: dict[Basis, str] = {
    "volume": r"v ?/ ?v|vol ?/ ?vol|vol(?:umen?|umetric)?|obj(?:emov\w+)?|abv|v",
    "mass": r"w ?/ ?w|m ?/ ?m|wt ?/ ?wt|mass(?:en?|a)?|ma|weight|wt|gew(?:ichts?)?|hm(?:ot\w*)?"
    r"|wag|poids|peso|w|m",
}
_WATER = r"water|h2o|wasser|vod[aey]|wod[ay]|eau|agua|acqua"
_ADDED = r"with|and|plus|mit|und"
_MIXED = r"solution|mix(?:ture)?|blend|brine|sole|gemisch|mischung|losung|roztok|roztwor|solucion"
_FILLER = (
    rf"{_ADDED}|{_MIXED}|aqueous|aq|inhibited|coolant|antifreeze|based|concentration|conc|fraction"
    r"|salinity|salt|pure|in|of|by|at|a|al|de|en|ve"
)
_NUMBER = r"\d+(?:[.,]\d+)?"
_LONGEST = 100


class Mix(NamedTuple):
    """`share` is the solute's, as a fraction. What the name leaves out is None."""

    solute: str
    share: float | None
    basis: Basis | None


def _word(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{pattern})(?![a-z])")


def mix_named(name: str) -> Mix | None:
    """None unless every word is understood: diethylene glycol is not ethylene glycol."""
    if len(name) > _LONGEST:
        return None
    text = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    text = re.sub(r"[-_–—−\s]+", " ", text.casefold())
    text = re.sub(r"per ?cent|pct|prozent|procent", " % ", text)
    solute = next((one for one in (*_SOLUTES, *_WHICH) if _word(_pattern(one)).search(text)), None)
    if solute is None:
        return None
    # Capitals mark what is understood: the solute and the water.
    text = _word(_WATER).sub(" W ", _word(_pattern(solute)).sub(" S ", text))
    bases = []
    for basis, pattern in _BASES.items():
        text, found = _word(pattern).subn(" ", text)
        bases += [basis] * bool(found)
    if re.search(r"[^\dSW\s%/:,.;+&()\[\]=]", _word(_FILLER).sub(" ", text)):
        return None
    if solute in _WHICH:
        cure = f"Name it, as {_WHICH[solute]}, with its share: {EXAMPLE}."
        raise Ambiguous("name", f"{quoted(name)} does not say which it is", cure)
    # A bare -20 is the temperature down to which it protects.
    if len(bases) > 1 or ("%" not in text and re.search(r"\s[-−–]\d", name)):
        raise _unclear(name)
    return Mix(solute, _share(text, name), bases[0] if bases else None)


def _pattern(solute: str) -> str:
    return _SOLUTES.get(solute, solute)


def _share(text: str, name: str) -> float | None:
    numbers = [float(one.replace(",", ".")) for one in re.findall(_NUMBER, text)]
    if not numbers:
        return None
    if len(numbers) == 1:
        share = numbers[0] / (100 if "%" in text or numbers[0] >= 1 else 1)
        return 1 - share if _is_the_waters(text, name) else share
    parts = list(dict.fromkeys(re.findall("[SW]", text)))
    if len(numbers) == 2 and (len(parts) == 2 or numbers[0] == numbers[1]):
        is_ratio = ":" in text and "%" not in text
        whole = numbers[0] + numbers[1]
        if abs(whole - 100) < 1e-6 or (is_ratio and whole):
            return numbers[parts.index("S")] / whole
    raise _unclear(name)


def _is_the_waters(text: str, name: str) -> bool:
    """Whose the one share is: in "glycol with 70 % water" it is not the glycol's."""
    share = rf"{_NUMBER}[\s%.]*(?:by\s+)?(?:of\s+)?"
    if re.search(rf"S\s*(?:{_ADDED}|in|[+&/])\s*{share}W", text):
        return True
    before_water = re.search(rf"{share}W", text) and not _word(_MIXED).search(text)
    if before_water and re.match(rf"\s*{share}W\s*/?\s*S", text):
        return False  # "30 % water-glycol" names the mixture
    if before_water or re.search(rf"W\s*\(?{share}\)?\s*(?:{_ADDED}|[,;+&/])\s*S", text):
        raise _unclear(name)
    return False


def _unclear(name: str) -> InputError:
    return Ambiguous("name", f"the share in {quoted(name)} is not clear", f"Write {EXAMPLE}.")
