"""The terms that the name in a heading may mean, whatever its unit."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from pumpwright.files.tables.headings.lexicon import WORDS
from pumpwright.files.tables.headings.units import MARKS
from pumpwright.files.tables.headings.vocabulary import Term, Vocabulary, words_of

_FILLERS = WORDS.words("fillers")
_OF_PRESSURES = _FILLERS.union(*MARKS.values())
_OF_NAMES = _FILLERS | WORDS.words("numbering")
_OTHER_MEANING, _OTHER_STEMS = WORDS.words("other_meaning"), tuple(WORDS.words("other_stems"))
_RATED = WORDS.words("rated")
_POINTS = WORDS.words("points") | _RATED
_SHORTEST_MISSPELT = 4  # in a shorter word, another letter makes another word


class Meaning(NamedTuple):
    """`label` is the rest of the name; `loose` says that it has words that we do not know."""

    term: Term
    label: str = ""
    loose: bool = False


@lru_cache(maxsize=8192)
def meanings_of(name: str, vocabulary: Vocabulary) -> list[Meaning]:
    """Best first."""
    words = words_of(name)
    if exact := vocabulary.by_spelling.get("".join(words)):
        return [Meaning(term) for term in exact]
    covered: dict[Term, set[int]] = {}
    spelt: dict[Term, set[str]] = {}
    for start in range(min(len(words), 12)):
        for end in range(start + 1, min(start + 6, len(words)) + 1):
            spelling = "".join(words[start:end])
            for term in vocabulary.by_spelling.get(spelling, ()):
                covered.setdefault(term, set()).update(range(start, end))
                spelt.setdefault(term, set()).add(spelling)
    meanings = []
    for term in sorted(covered, key=lambda term: -sum(len(words[i]) for i in covered[term])):
        known = _OF_PRESSURES if term.kind.name == "pressure" else _FILLERS
        known = _OF_NAMES if vocabulary.curves and term.name == "pump" else known
        left = [w for i, w in enumerate(words) if i not in covered[term] and w not in known]
        is_word = max(map(len, spelt[term])) > 2
        is_tag = all(word.isdigit() or (is_word and len(word) == 1) for word in left)
        is_named = is_word or bool(re.search(r"[^\W\d]{4} +[QH]\s*$", name))  # Hauteur H
        if vocabulary.curves and term.name in vocabulary.all_needed:
            is_rating = term.kind.name == "power" and not _RATED.isdisjoint(left)  # the motor's
            is_named = is_named or (_POINTS.issuperset(left) and not is_rating)  # Q BEP
        is_named = is_named and not spelt[term] <= term.vague
        if left and (
            term.form == "text" or not (is_tag or is_named) or any(map(changes_meaning, left))
        ):
            continue
        meanings.append(Meaning(term, _label(name, left), not is_tag))
    return sorted(meanings, key=lambda meaning: meaning.loose)


def changes_meaning(word: str) -> bool:
    return word in _OTHER_MEANING or word.startswith(_OTHER_STEMS)


def _label(name: str, left: list[str]) -> str:
    """The parts of a name that are not the term's, as they were written."""
    parts = re.split(r"[\s_]+", name.strip())
    kept = [one for one in parts if words_of(one) and set(words_of(one)) <= {*left, "pump"}]
    return (" ".join(kept).strip("()[],:") or " ".join(left)) if left else ""


def misspelt(name: str, vocabulary: Vocabulary) -> list[Meaning]:
    """What a name means if one slip of the pen in each word is put right."""
    words = words_of(name)
    if not 0 < len(words) < 5 or any(map(changes_meaning, words)):
        return []
    corrected = tuple(_corrected(word, vocabulary) for word in words)
    meanings = meanings_of(" ".join(corrected), vocabulary) if corrected != words else []
    return [one._replace(loose=True) for one in meanings if not one.loose]


@cache
def _known_words(vocabulary: Vocabulary) -> dict[str, list[str]]:
    """By their first letter, which people seldom get wrong."""
    names = " ".join(f"{term.name} {term.names}" for term in vocabulary.terms)
    known: dict[str, list[str]] = {}
    for word in sorted({*words_of(names), *_OTHER_MEANING}):
        known.setdefault(word[0], []).append(word)
    return known


@lru_cache(maxsize=4096)
def _corrected(word: str, vocabulary: Vocabulary) -> str:
    known = _known_words(vocabulary).get(word[0], [])
    if len(word) < _SHORTEST_MISSPELT or word in known:
        return word
    if len(word) == _SHORTEST_MISSPELT:  # "Haed" and "Powr", but not "Heat"
        known = [one for one in known if len(one) > len(word) or sorted(one) == sorted(word)]
    slips = {one: _slips(word, one) for one in known if abs(len(one) - len(word)) < 3}
    nearest = min(slips, key=slips.__getitem__, default=word)
    return nearest if slips.get(nearest, 0) <= (1 if len(word) < 9 else 2) else word


def _slips(word: str, other: str, most: int = 2) -> int:
    """The letters to add, drop, change or swap to make one word the other; `most` + 1 if more."""
    while word and word[:1] == other[:1]:
        word, other = word[1:], other[1:]
    if word == other or not most:
        return int(word != other)
    ways = [(word[1:], other), (word, other[1:]), (word[1:], other[1:])]
    ways += [(word[2:], other[2:])] if word[:2] == other[1::-1] else []
    return 1 + min(_slips(*way, most - 1) for way in ways)
