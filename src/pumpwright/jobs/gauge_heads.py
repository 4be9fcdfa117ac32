"""Heads that are typed as gauge pressures, like "4 barg", where a difference is meant."""

from collections.abc import Mapping
from typing import Any

from pumpwright.core.calculation import Calculation
from pumpwright.core.message import keyword
from pumpwright.core.quantities import gauge_as_difference
from pumpwright.core.schema import within
from pumpwright.files.case import Case
from pumpwright.jobs.work import key_path

_OF_THE_INLET = ("suction_pressure", "suction_level", "suction_lift", "closed_loop")


def with_rise(
    table: Mapping[str, Any], key: str, where: str, case: Case, calc: Calculation, *others: object
) -> dict[str, Any]:
    """`table`, with a gauge pressure at `key` as the rise over an inlet at the air's pressure.

    If the case or the `others` of the caller's tables tell of another inlet, it is left to be
    refused: the reading could then be meant with or without that.
    """
    at, tables = within(where, key), (case.data.get("system"), case.data.get("pump"), *others)
    rise = gauge_as_difference(table.get(key), at)
    inlet = (one.get(name) for one in tables if isinstance(one, Mapping) for name in _OF_THE_INLET)
    if rise is None or any(inlet):
        return dict(table)
    calc.warn(
        "suction-assumed",
        "{} is a gauge's reading, and a head is a difference. The inlet is taken to be at "
        "the air's pressure; if it is not, give the difference.",
        keyword(key_path(at), table[key]),
    )
    return {**table, key: rise}


def with_difference(table: Any, key: str, where: str) -> Any:
    """`table`, with a gauge pressure at a `key` that can only mean a difference, as a loss does."""
    if not isinstance(table, Mapping):
        return table
    difference = gauge_as_difference(table.get(key), within(where, key))
    return {**table, key: difference} if difference else table


def with_rises(points: Any, where: str, calc: Calculation) -> Any:
    """A curve's typed points, with its heads in gauge pressures read as a table's column is."""
    at = within(where, "head")

    def rise(head: object) -> object:
        if (difference := gauge_as_difference(head, at)) is None:
            return head
        calc.assume(
            "suction-assumed",
            "{} is a gauge pressure, so the inlet's is taken to be zero.",
            keyword(key_path(at)),
        )
        return difference

    def point(one: Any) -> Any:
        if isinstance(one, Mapping) and "head" in one:
            return {**one, "head": rise(one["head"])}
        return [one[0], rise(one[1])] if isinstance(one, list | tuple) and len(one) == 2 else one

    if isinstance(points, Mapping) and isinstance(points.get("head"), list | tuple):
        return {**points, "head": [rise(one) for one in points["head"]]}
    return [point(one) for one in points] if isinstance(points, list | tuple) else points
