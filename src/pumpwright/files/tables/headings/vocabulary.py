"""The terms that a caller looks for in a table."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

from pumpwright.core.units import NUMBER, Kind

_LETTERS = str.maketrans({
    "ł": "l", "η": "eta", "δ": "d", "∆": "d", "ρ": "rho", "ν": "nu", "μ": "mu", "φ": " phi ",
    "ø": " dia ", "⌀": " dia ", "ω": "omega", "β": "beta", "ϑ": "theta", "θ": "theta",
})  # fmt: skip


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """The words of `text` in lower case, without accents, and with digits apart from letters."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).replace("ṁ", "mdot")
    plain = unicodedata.normalize("NFKD", text).casefold().translate(_LETTERS)
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    # German is typed with ö, oe or o.
    return tuple(re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[aou])e", "", plain)))


def spelling_of(text: str) -> str:
    """The form in which names are compared."""
    return "".join(words_of(text))


@dataclass(frozen=True, eq=False)
class Term:
    """A column that a table may have. `names` lists its headings, between bars: "flow|Q|Průtok".

    Letter case, accents, spaces and underscores do not count, and `name` is a heading too. Terms
    may share a symbol if their units tell them apart (T in N m or in degC); else the first wins.
    A name with a "?" serves only if no other column has the term, and adds a notice.
    The names in `alone` are too vague to count beside an unknown word: "dia" in "solids dia".
    A "time" is a date, a time of day or both, or a number with a unit of time.
    """

    name: str
    kind: Kind = NUMBER
    names: str = ""
    form: Literal["number", "text", "time"] = "number"
    alone: str = ""

    @cached_property
    def spellings(self) -> frozenset[str]:
        return frozenset(map(spelling_of, (self.name, *self.names.split("|")))) - {""}

    @cached_property
    def weak(self) -> frozenset[str]:
        return frozenset(spelling_of(one) for one in self.names.split("|") if "?" in one)

    @cached_property
    def vague(self) -> frozenset[str]:
        return frozenset(spelling_of(one) for one in self.alone.split("|"))


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """Terms, and what makes a row a header: for each of `needs`, like "head|power", one of them.

    With `curves`, the table is one of a flow and a head, which headings and the lines above may
    give for several pumps side by side; and a line of text between rows starts a new table.
    With `paired`, a digitiser's X, Y columns are read: X as the first need, Y as its set is named.
    The terms in `stated` are read from the lines above a table, and never from its columns.
    `last_needs` serve if no table of a file meets `needs`.
    Make a vocabulary once, at module level: what it has recognised is cached.
    """

    terms: tuple[Term, ...]
    needs: tuple[str, ...]
    paired: bool = False
    stated: tuple[Term, ...] = ()
    curves: bool = False
    last_needs: tuple[str, ...] = ()

    @cached_property
    def of_facts(self) -> "Vocabulary":
        return replace(self, terms=(*self.terms, *self.stated), stated=()) if self.stated else self

    @cached_property
    def last_resort(self) -> "Vocabulary":
        return replace(self, needs=self.last_needs, last_needs=(), paired=False)

    @cached_property
    def by_name(self) -> dict[str, Term]:
        return {term.name: term for term in self.terms}

    @cached_property
    def by_spelling(self) -> dict[str, list[Term]]:
        found: dict[str, list[Term]] = {}
        for term in self.terms:
            for spelling in term.spellings:
                found.setdefault(spelling, []).append(term)
        return found

    @cached_property
    def needed(self) -> list[list[str]]:
        return [need.split("|") for need in self.needs]

    @cached_property
    def all_needed(self) -> list[str]:
        return [name for need in self.needed for name in need]

    def unmet(self, names: set[str]) -> list[str]:
        """The first term of each need that `names` do not meet."""
        return [need[0] for need in self.needed if names.isdisjoint(need)]
