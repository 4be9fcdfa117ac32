"""Columns that no term took, but whose values part the rows into the curves of several pumps."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, pairwise

import numpy as np

from pumpwright.core.calculation import Notice
from pumpwright.core.message import Words, phrase, quoted
from pumpwright.core.numerics import Array
from pumpwright.core.reading import Reading
from pumpwright.files.tables.cells import UNCALCULATED, is_number
from pumpwright.files.tables.column import Indices, SpareColumn, TableColumn
from pumpwright.files.tables.headings.heading import LONGEST
from pumpwright.files.tables.headings.lexicon import WORDS
from pumpwright.files.tables.headings.units import is_unit
from pumpwright.files.tables.headings.vocabulary import Term, spelling_of, words_of
from pumpwright.files.tables.points.overlap import ROUGH, differ, is_rough, misfits, roughness
from pumpwright.files.tables.table import Table
from pumpwright.files.wording import as_column

# Ours, all of them.
_APART = 0.02  # of the highest head: curves that lie closer are one, read twice
_REPEATS_APART = 0.05  # the same under a heading like "Run"
_SMOOTH = 0.005  # of the highest head: points this close to parabolas lie on one curve
_KINK = 0.01  # and two sets of points that meet less smoothly than this do not
_DRIFT = 0.03  # measured values that lie this close to the next are one setting
_WIDEST_SETTING = 0.15  # but not if they spread further than this
_MOST_COLUMNS, _MANY = 40, 5000
_NAMING = WORDS.words("naming") | WORDS.term("pump").spellings
_NOTES = WORDS.words("point_notes")
_ENDING = re.compile(r"(.*?)\s*[\[(]([^\[(]*)[\])]|(.*)[ _](\S+)")


@dataclass(frozen=True, eq=False)
class Key:
    """A column as a name for each row; an empty cell repeats the one above."""

    column: SpareColumn
    names: list[str]
    is_text: bool
    is_naming: bool  # its heading says that it names something
    is_remark: bool  # its heading says that it does not

    @cached_property
    def codes(self) -> Indices:
        seen: dict[str, int] = {}
        return np.array([seen.setdefault(name, len(seen)) for name in self.names], np.intp)

    def pieces(self, rows: Indices) -> list[Indices]:
        order = rows[np.argsort(self.codes[rows], kind="stable")]
        return np.split(order, np.flatnonzero(np.diff(self.codes[order])) + 1)

    def varies(self, groups: Sequence[Indices]) -> list[int]:
        """Which of the groups hold more than one name."""
        codes = self.codes[np.concatenate(groups)]
        starts = np.cumsum([0, *(rows.size for rows in groups[:-1])])
        spread = np.maximum.reduceat(codes, starts) - np.minimum.reduceat(codes, starts)
        return np.flatnonzero(spread).tolist()

    def runs(self, rows: Indices) -> int:
        return 1 + int(np.count_nonzero(np.diff(self.codes[rows])))


def parted(
    table: Table,
    name: str,
    flow: Array,
    head: Array,
    groups: Sequence[Indices] | None = None,
    *,
    also: Sequence[SpareColumn] = (),
    wanted: str | None = None,
) -> Table:
    """`table` with each spare column that tells curves apart added to its text column `name`.

    `flow` and `head` may be in any unit. `groups` are the rows that are told apart already, by
    default by that text. `also` are further columns to try; `wanted` is a name that the user gave.
    """
    columns = [one for one in (*table.spare, *also) if not one.declined][:_MOST_COLUMNS]
    if not columns or not flow.size == head.size == len(table):
        return table
    names, every = table.names(name), np.arange(len(table))
    if groups is None:
        groups = Key(columns[0], names, True, True, False).pieces(every)
    wanted = None if wanted in names else wanted
    keys = [key for one in columns for key in keys_of(one, wanted) if _may_repeat(key, every)]
    used: list[SpareColumn] = []
    while key := _best(keys, groups, flow, head):
        table.check_calculated(key.column)
        keys.remove(key)
        used.append(key.column)
        cuts = [cut if _are_curves(cut := key.pieces(rows), key) else None for rows in groups]
        for row in np.concatenate([rows for rows, cut in zip(groups, cuts, strict=True) if cut]):
            names[row] = f"{names[row]} {key.names[row]}".strip()
        groups = [one for rows, cut in zip(groups, cuts, strict=True) for one in cut or [rows]]
    for column in columns:
        if UNCALCULATED in column.cells and any(is_rough(flow[one], head[one]) for one in groups):
            table.check_calculated(column)  # it may be what tells the curves apart
    doubts = {k.column: doubt for k in keys if (doubt := _doubt(k, name, groups, flow, head))}
    spare = [replace(c, doubt=c.doubt or doubts.get(c, "")) for c in table.spare if c not in used]
    if used:
        table = with_names(table, name, names, used)
    return table.with_spare(spare)


def with_names(table: Table, name: str, names: list[str], sources: list[SpareColumn]) -> Table:
    """`table` with `names` as its text column `name`, which `sources` have added to."""
    old = table.get(name)
    read = tuple(Reading(one.heading, name, None) for one in sources if one in table.spare)
    first = TableColumn(Term(name, form="text"), sources[0].heading, sources[0].position)
    column = replace(old or first, texts=names, sources=(*(old.readings() if old else ()), *read))
    headings = " and ".join(dict.fromkeys(quoted(one.heading) for one in sources))
    cure = phrase("To take them together, give {}.", as_column(name, "none"))
    message = f"The rows are told apart by {headings}. " + cure
    columns = (column, *(one for one in table.columns if one is not old))
    return replace(table, columns=columns).noted(Notice("column-as-name", message, "info"))


def keys_of(column: SpareColumn, wanted: str | None = None) -> Iterator[Key]:
    """A column of numbers gives two: by settings that the values drift about, and by each value."""
    words = words_of(column.heading[:LONGEST])
    if _NAMING.isdisjoint(words) and 2 * len(set(column.cells)) > max(len(column.cells), _MANY):
        return  # a logger's readings
    texts = column.texts()
    last = next(filter(None, texts), "")
    texts = [last := text or last for text in texts]
    levels = set(texts)
    is_text = not all(map(is_number, levels))
    is_remark = not WORDS.words("remarks").isdisjoint(words)
    is_remark = is_remark or (is_text and all(spelling_of(t) in _NOTES for t in levels))
    ending = _ENDING.fullmatch(column.heading[:LONGEST])
    title, unit = filter(lambda one: one is not None, ending.groups()) if ending else ("", "")
    if not is_unit(unit) or unit.isdigit():
        title, unit = column.heading[:LONGEST], ""
    is_naming = not (is_remark or unit or _NAMING.isdisjoint(words))
    if is_text or is_naming:
        yield Key(column, texts, is_text, is_naming or wanted in levels, is_remark)
        return
    title = "" if unit in ("V", "Hz") else title.replace("_", " ")
    for settings in (_settings(levels), {text: text for text in levels}):
        if settings:
            named = {text: f"{title} {one} {unit}".strip() for text, one in settings.items()}
            yield Key(column, [named[text] for text in texts], False, False, is_remark)


def _settings(texts: set[str]) -> dict[str, str]:
    """For each number, the middle one of those that lie close to it; nothing if none do."""
    try:
        numbers, ordered = zip(*sorted((float(t.replace(",", ".")), t) for t in texts), strict=True)
    except ValueError:
        return {}
    starts = np.flatnonzero(np.diff(numbers) > _DRIFT * np.abs(numbers[1:])) + 1
    if starts.size + 1 == len(texts):
        return {}
    spans = list(pairwise((0, *starts, len(texts))))
    if any(numbers[b - 1] - numbers[a] > _WIDEST_SETTING * abs(numbers[b - 1]) for a, b in spans):
        return {}
    return {text: ordered[(a + b - 1) // 2] for a, b in spans for text in ordered[a:b]}


def _are_curves(pieces: list[Indices], key: Key) -> bool:
    """A value in one row only is a reading's own, unless names are many or the heading's word."""
    singles = sum(piece.size == 1 for piece in pieces)
    are_names = key.is_text and (key.is_naming or 4 * singles <= len(pieces))
    return not singles or len(pieces) == 1 or are_names


def _best(keys: list[Key], groups: Sequence[Indices], flow: Array, head: Array) -> Key | None:
    """Of the keys that are needed, the one that leaves the most curve-like and fewest pieces."""
    ranked = []
    is_smooth = misfits(flow, head, groups) < _SMOOTH if keys else np.empty(0)
    for place, key in enumerate(keys):
        for rows in (groups[i] for i in key.varies(groups) if key.is_naming or not is_smooth[i]):
            if _may_repeat(key, rows) and _is_needed(key, rows, flow, head):
                pieces = key.pieces(rows)
                are_points, is_mixed = 2 * len(pieces) > rows.size, key.runs(rows) > len(pieces)
                rough = any(is_rough(flow[one], head[one]) for one in pieces)
                order = (are_points, is_mixed, rough, key.is_remark, not key.is_naming)
                ranked.append((*order, len(pieces), not key.is_text, place))
                break
    return keys[min(ranked)[-1]] if ranked else None


def _may_repeat(key: Key, rows: Indices) -> bool:
    """A quick first test, since most columns hold a reading of their own in each row."""
    return key.is_text or 2 * len(set(key.codes[rows].tolist())) <= rows.size


def _is_needed(key: Key, rows: Indices, flow: Array, head: Array) -> bool:
    if not _are_curves(pieces := key.pieces(rows), key):
        return False
    if (runs := key.runs(rows)) > len(pieces):  # point numbers repeat, and part no curves
        whole = roughness(flow[rows], head[rows])
        if whole <= ROUGH and runs < 2 * len(pieces):
            return False  # a reading that comes back to an earlier value along one curve
        if max(roughness(flow[one], head[one]) for one in pieces) > max(ROUGH, whole / 2):
            return False
    elif key.is_naming:
        if min(map(len, pieces)) > 1 or is_rough(flow[rows], head[rows]):
            return True
    elif key.is_text and not key.is_remark and _meet_in_a_kink(pieces, flow, head):
        return True
    apart = _REPEATS_APART if key.is_remark else _APART
    pairs = pairwise(piece for piece in pieces if piece.size > 1)
    return any(differ(flow, head, pair, apart, overlapping=key.is_remark) for pair in pairs)


def _meet_in_a_kink(pieces: list[Indices], flow: Array, head: Array) -> bool:
    """Whether falling curves follow one another, each smoother than they are together."""
    if min(map(len, pieces)) < 3 or not np.isfinite(flow + head)[pieces[0]].all():
        return False
    own = misfits(flow, head, pieces)
    together = misfits(flow, head, [np.concatenate(pieces)])[0]
    if not max(_KINK, 2 * own[np.isfinite(own)].max(initial=0)) < together < np.inf:
        return False
    ordered = sorted(pieces, key=lambda piece: flow[piece].min())
    return all(flow[a].max() < flow[b].min() for a, b in pairwise(ordered)) and all(
        head[one[flow[one].argmax()]] < (1 - ROUGH) * head[one].max() for one in pieces
    )


def _doubt(key: Key, name: str, groups: Sequence[Indices], flow: Array, head: Array) -> Words:
    """A column in blocks of rows may name pumps whose curves happen to carry on each other."""
    varying = [] if key.is_remark else [groups[i] for i in key.varies(groups)]
    if varying and not key.is_text:
        varying = list(compress(varying, misfits(flow, head, varying) > _KINK))
    for rows in varying:
        if key.runs(rows) > len(pieces := key.pieces(rows)):
            continue
        if not key.is_text:
            is_doubted = _meet_in_a_kink(pieces, flow, head)
        elif min(map(len, pieces)) > 1:
            is_doubted = True
        else:  # a duty point for each pump; none is known by its shut-off point alone
            is_doubted = key.is_naming and bool(flow[rows].all())
            is_doubted = is_doubted or is_rough(flow[rows], head[rows])
        if is_doubted:
            cure = as_column(name, key.column.position)
            return phrase("and its rows are read as one curve. If it names several, give {}.", cure)
    return ""
