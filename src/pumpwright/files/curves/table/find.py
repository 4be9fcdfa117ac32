"""The curves of a file's tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from pumpwright.core.calculation import Calculation, Notice
from pumpwright.core.errors import Missing
from pumpwright.core.message import phrase, quoted
from pumpwright.files.curves.found import NUMBERS, CurveOptions, Found, Identity
from pumpwright.files.curves.table.build import Builder
from pumpwright.files.curves.table.meaning import understood
from pumpwright.files.curves.table.split import Part, parts_of
from pumpwright.files.curves.words import CURVE, CURVE_WORDS
from pumpwright.files.tables import Table, words_of
from pumpwright.files.tables.headings.heading import read_heading
from pumpwright.files.wording import as_column, listed

_PAGE, _ALL = CURVE_WORDS.words("page"), CURVE_WORDS.words("all")


def curves_in(tables: Sequence[Table], options: CurveOptions) -> list[Found]:
    tables = [understood(table, options) for table in tables]
    parts = [part for table in tables for part in parts_of(table) if part.rows.size]
    curves: list[list[Part]] = []
    for part in (part for part in parts if "head" in part.pairs and _has_points(part, "head")):
        if curves and _continues(curves[-1][-1], part) and not _is_titled_like(curves[-1][0], part):
            curves[-1].append(_noted(part))
        else:
            curves.append([part])
    if not curves:
        cure = phrase("Add one, or name it with {}.", as_column("head", "HEADING [unit]"))
        if unread := listed(tables[0].unread):
            cure += f" Not recognised or empty: {unread}."
        raise Missing(tables[0].where, "no column holds the head", cure)
    by_name: dict[tuple[str, ...], list[list[Part]]] = {(): curves}
    for curve in curves:
        for size in range(1, len(names := curve[0].names) + 1):
            by_name.setdefault(tuple(names[:size]), []).append(curve)
    calc = Calculation()
    for part in filter(None, map(_headless, parts)):
        _join(part, by_name.get(_without_all(part.names), []), calc)
    builder = Builder(options, calc.notices)
    identities = _identities([curve[0] for curve in curves])
    return [
        Found(one, partial(builder.build, curve), partial(_aliases, curve[0]))
        for one, curve in zip(identities, curves, strict=True)
    ]


def _without_all(names: list[str]) -> tuple[str, ...]:
    """A name like "all trims" is none."""
    return tuple(name for name in names if not _ALL.issuperset(_less_unit(name) or ("",)))


def _less_unit(name: str) -> tuple[str, ...]:
    """Under "Impeller [mm]" the name "all" is "all mm"."""
    return words_of(name.removesuffix(" mm").removesuffix(" in"))


def _headless(part: Part) -> Part | None:
    """A part that has no head, if it has anything else."""
    if "head" not in part.pairs:
        return part
    if _has_points(part, "head"):
        return None
    pairs = {name: pair for name, pair in part.pairs.items() if _has_points(part, name)}
    return replace(part, pairs=pairs) if pairs else None


def _aliases(part: Part) -> Iterator[str]:
    """Its columns' label, and what a second column of names says in its rows."""
    yield part.label
    for column in part.table.spare:
        if read_heading(column.heading, CURVE).name == "pump":
            yield from column.taken(part.rows).texts()


def _has_points(part: Part, name: str) -> bool:
    column = part.pairs[name][1]
    return column.fault is not None or not np.isnan(column.numbers[part.rows]).all()


def _continues(last: Part, part: Part) -> bool:
    """Whether a block only carries on the one before it, after a page break or a remark."""
    alike = (last.names, last.numbers) == (part.names, part.numbers)
    if not alike or last.table.where != part.table.where or last.table is part.table:
        return False
    (flow, head), (flow_on, head_on) = last.pairs["head"], part.pairs["head"]
    if any(one.fault for one in (flow, head, flow_on, head_on)) or last.rows.size < 2:
        return False
    before, heads = flow.numbers[last.rows], head.numbers[last.rows]
    step, gap = before[-1] - before[-2], flow_on.numbers[part.rows[0]] - before[-1]
    jump = abs(head_on.numbers[part.rows[0]] - heads[-1])
    same_units = (flow.unit, head.unit) == (flow_on.unit, head_on.unit)
    return bool(same_units and 0 < gap * step <= 3 * step**2 and jump < 0.35 * abs(heads[-1]))


def _title(part: Part) -> str:
    return (part.table.titles or ("",))[-1][:80]


def _is_titled_like(first: Part, part: Part) -> bool:
    """Whether a block's title names the next of a range, as "Pump B" does after "Pump A"."""
    one, other = words_of(_title(first)), words_of(_title(part))
    if not one or not other or one == other or not _PAGE.isdisjoint(other):
        return False
    return one[0] == other[0] or (one[0].isdigit() and other[0].isdigit())


def _noted(part: Part) -> Part:
    """A block that carries on a curve, with a warning if its title may be another pump's."""
    if not _title(part) or not _PAGE.isdisjoint(words_of(_title(part))):
        return part
    message = (
        f"The rows below {quoted(_title(part))} are taken to carry on the curve above. If they "
        'are another pump\'s, write "Pump: NAME" above each table.'
    )
    return replace(part, notices=[*part.notices, Notice("rows-joined", message)])


def _join(part: Part, curves: list[list[Part]], calc: Calculation) -> None:
    """Give a part that has no head to the one of `curves` that it belongs to."""
    fitting = [curve for curve in curves if part.numbers.items() <= curve[0].numbers.items()]
    fitting = [c for c in fitting if c[0].table.where == part.table.where] or fitting
    is_for_all = bool(part.names) and not _without_all(part.names)
    is_shared = set(part.pairs) == {"npsh_required"}
    is_shared = is_shared and _share_an_eye([c[0] for c in fitting], is_said=is_for_all)
    if len(fitting) > 1 and not is_shared:
        same = [c for c in fitting if (c[0].names, c[0].numbers) == (part.names, part.numbers)]
        fitting = same if len(same) == 1 else []
    for curve in fitting:
        curve.append(part)
    headings = listed(column.heading for _, column in part.pairs.values())
    what = f"{headings} in {part.table.where}"
    if len(fitting) > 1:
        calc.assume("npsh-shared", "{} is taken to hold for {} curves.", what, len(fitting))
    elif not fitting:
        calc.warn("columns-unused", "{} fits no one head curve, and is not used.", what)


def _share_an_eye(parts: list[Part], *, is_said: bool) -> bool:
    """Whether these may be, or are said to be, one pump's trims or stage counts at one speed."""

    def kinds(*keys: str) -> int:
        return len({tuple(part.numbers.get(key) for key in keys) for part in parts})

    side_by_side = len({(part.table, int(part.rows[0])) for part in parts}) == 1
    one_name = len({tuple(part.names) for part in parts}) == 1
    are_trims = one_name and kinds("impeller_diameter", "stages") == len(parts)
    return kinds("speed_rpm", "blade_angle_deg") == 1 and (is_said or side_by_side or are_trims)


def _identities(parts: Sequence[Part]) -> list[Identity]:
    """Curves that nothing else tells apart are named by their title, their sheet, or a number."""
    identities = []
    for part in parts:
        numbers: dict[str, Any] = {key: part.numbers.get(key) for key in NUMBERS}
        identities.append(Identity(" ".join(part.names), **numbers))
    titles = [_title(part) for part in parts]
    sheets = [part.table.sheet for part in parts]
    spent = any(fact.heading == p.table.sheet for p in parts for fact in p.table.facts.values())
    if len(set(sheets)) > 1 and not spent and not any(part.names for part in parts):
        identities = [one._replace(name=name) for one, name in zip(identities, sheets, strict=True)]
    for extras in (titles, sheets, [f"curve {i}" for i in range(1, len(parts) + 1)]):
        counts, told = Counter(identities), Counter(zip(identities, extras, strict=True))
        for i, (one, extra) in enumerate(zip(identities, extras, strict=True)):
            if told[one, extra] < counts[one]:
                identities[i] = one._replace(name=f"{one.name} {extra}".strip())
    if len(identities) > 1:
        return [one if str(one) else Identity(f"curve {i}") for i, one in enumerate(identities, 1)]
    return identities
