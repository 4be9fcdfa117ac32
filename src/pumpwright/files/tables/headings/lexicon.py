"""The words of headings, which are kept as data in TOML files beside the code that reads tables.

    [lists]
    sums = 'total, sum, Summe'

    [terms.torque]
    kind = 'TORQUE'             # of core/units.py; a plain number if left out
    form = 'number'             # or 'text', 'time'
    names = 'M, shaft torque, Drehmoment, moment?'
    alone = 'moment'            # those of the names that may have no unknown word beside them

Commas part the entries; `Term` says how they are matched. A term that a file shares with its
`base` has the names of both. Use single quotes: tomllib reads those much faster.
"""

import pkgutil
import re
import tomllib
from dataclasses import replace

from pumpwright.core import units
from pumpwright.files.tables.headings.vocabulary import Term, spelling_of, words_of


class Lexicon:
    """One data file of a package."""

    def __init__(self, package: str, file: str, base: "Lexicon | None" = None) -> None:
        data = tomllib.loads((pkgutil.get_data(package, file) or b"").decode("utf-8"))
        self._lists: dict[str, list[str]] = dict(base._lists) if base else {}
        self._lists |= {name: _entries(text) for name, text in data.get("lists", {}).items()}
        self._terms: dict[str, Term] = dict(base._terms) if base else {}
        self._words: dict[str, frozenset[str]] = {}
        for name, entry in data.get("terms", {}).items():
            term = self._terms.get(name, Term(name))
            self._terms[name] = replace(
                term,
                kind=getattr(units, entry["kind"]) if "kind" in entry else term.kind,
                form=entry.get("form", term.form),
                names=_added(term.names, entry.get("names", "")),
                alone=_added(term.alone, entry.get("alone", "")),
            )

    def term(self, name: str) -> Term:
        return self._terms[name]

    def terms(self, *names: str) -> tuple[Term, ...]:
        """The terms of these `names`, in order; one text may hold several between spaces."""
        return tuple(map(self.term, " ".join(names).split()))

    def names(self, name: str) -> str:
        """A list as it is written, between bars, to make a term's names or a pattern of."""
        return "|".join(self._lists[name])

    def words(self, name: str) -> frozenset[str]:
        """A list in the form of `words_of`; the words of one entry are run together."""
        if name not in self._words:
            self._words[name] = frozenset(spelling_of(one) for one in self._lists[name])
        return self._words[name]


def _entries(text: str) -> list[str]:
    return [" ".join(entry.split()) for entry in text.split(",") if entry.strip()]


def _added(names: str, more: str) -> str:
    return "|".join(filter(None, (names, *_entries(more))))


WORDS = Lexicon(__package__, "words.toml")
WATER = WORDS.words("water")
UNIT_WORDS = WORDS.words("unit")


def is_plain_water(name: str) -> bool:
    """Whether a liquid's name says water and nothing else; sea water and mixtures are not."""
    name = re.sub(r"(?i)h[2₂]o|(?:rein|klar|kalt|trink|leitungs)wasser|freshwater", "water", name)
    words = {word for word in words_of(name.replace("º", " ")) if not word.isdigit()}
    return bool(words & WATER) and words <= WATER | WORDS.words("still_water")
