"""Heads and powers that a table gives per stage, brought to the whole pump."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Missing
from pumpwright.core.message import keyword, phrase
from pumpwright.core.numerics import G
from pumpwright.core.reading import in_words
from pumpwright.files.curves.points import Trace
from pumpwright.files.tables import Table, TableColumn
from pumpwright.files.tables.headings.of_curves import PER_STAGE, per_stages, stages_in

_ADDING = ("head", "shaft_power", "electrical_power")
_A_FIGURE = re.compile(r"(?i)\d\s?(?:m|ft|bar|psi|k?W|b?hp)\b|[:=]\s*\d")
_LEAST_EFFICIENCY = 0.25  # ours: a multistage pump's best is above this


def without_repeats_per_stage(table: Table) -> Table:
    """A column for the whole pump makes that per stage idle."""
    adding = table.all(*_ADDING)
    staged = [one for one in adding if per_stages(one.heading)]
    whole = {one.name for one in adding if one not in staged}
    return table.set_aside([one for one in staged if one.name in whole])


def stages_of(table: Table, head: TableColumn) -> int | None:
    """Those of a heading "H 5 stages"; for a head per stage, those of a title "5-stage pump"."""
    if not per_stages(head.heading):
        return stages_in(head.label)
    counts = {stages_in(PER_STAGE.sub(" ", title[:400])) for title in table.titles} - {None, 1}
    return counts.pop() if len(counts) == 1 else None


def _stated(table: Table, column: TableColumn) -> tuple[int, str] | None:
    """The stages that a column holds for, and the heading or the title that says so."""
    if found := per_stages(column.heading):
        return found[0], column.heading
    if count := stages_in(column.label):
        return count, column.heading
    for title in table.titles:
        if (match := PER_STAGE.search(title[:400])) and not _A_FIGURE.search(title[:400]):
            return int(match["count"] or 1), title
    return None


def of_whole_pump(
    traces: dict[str, Trace],
    columns: Mapping[str, tuple[Table, TableColumn]],
    stages: int | None,
    density: float,
    calc: Calculation,
) -> dict[str, Trace]:
    """`traces`, which came from `columns`, for `stages`."""
    adding = {name: columns[name] for name in _ADDING if name in traces}
    if not (said := {name: one for name, pair in adding.items() if (one := _stated(*pair))}):
        return traces
    name, (count, words) = next(iter(said.items()))
    if stages is None:
        table, column = adding[name]
        held = "one stage" if count == 1 else f"{count} stages"
        why = f"it holds for {held}, and the number of stages is not known"
        cure = phrase('Give {key:stages}, or write "Stages: N" above the table; ')
        cure += keyword("stages", count) + " takes the values as they are."
        raise Missing(table.place(column), why, cure)
    factors = {name: stages / own for name, (own, _) in said.items()}
    if stages != count:
        which, verb = " and ".join(map(in_words, said)), "is" if len(said) == 1 else "are"
        calc.note(
            "per-stage",
            "The {} that {!r} gives {} brought to {} stages.",
            which, words, verb, stages,
        )  # fmt: skip
    for other in (one for one in adding if one not in said and stages != count):
        best = _best_efficiency(traces, name if other == "head" else other, density)
        factor = factors[name if other == "head" else "head"]
        # The efficiency is `best` if both hold for as many stages, and else `apart`.
        apart = best / factor if other == "head" else best * factor
        fits = [_LEAST_EFFICIENCY < one <= 1 for one in (best, apart)]
        is_staged = best <= 1 and (fits == [True, False] or apart > 1)
        if "efficiency" in traces and all(fits):
            stated = np.fmax.reduce(traces["efficiency"].values)
            is_staged = abs(best - stated) < abs(apart - stated)
        factors[other] = factor if is_staged else 1.0
        calc.notice(
            "assumed" if sum(fits) == 1 or "efficiency" in traces else "warning",
            "per-stage-assumed",
            "{!r} is taken to hold {}, by the efficiency that this gives. Say in its heading "
            "which it is.",
            adding[other][1].heading, "per stage too" if is_staged else "for the whole pump",
        )  # fmt: skip
    return {
        name: replace(trace, values=trace.values * factors[name]) if name in factors else trace
        for name, trace in traces.items()
    }


def _best_efficiency(traces: Mapping[str, Trace], name: str, density: float) -> float:
    """Of the values as they are written."""
    head, power = traces["head"], traces[name]
    given = np.flatnonzero(power.values > 0)
    given = given[np.argsort(power.flow[given])]
    if not given.size:
        return np.nan
    drawn = np.interp(head.flow, power.flow[given], power.values[given])
    return float(np.fmax.reduce(density * G * head.flow * head.values / drawn))
