"""`select`."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.display import Display
from pumpwright.core.errors import (
    Conflict,
    Infeasible,
    Malformed,
    Missing,
    Unknown,
    Unsupported,
    suggest,
)
from pumpwright.core.message import PLAIN, example, joined, keyword, phrase, quoted, render
from pumpwright.core.numerics import known
from pumpwright.core.quantities import Context
from pumpwright.core.schema import Spec, choice, custom, field_name, read, read_value, specs, text
from pumpwright.files.case import Case, CaseSource
from pumpwright.files.curves.catalogue import read_catalogue
from pumpwright.files.curves.found import PRINCIPLES, CurveOptions
from pumpwright.files.tables import TableOptions
from pumpwright.hydraulics.duty import Service
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.suction import NPSH_MARGIN
from pumpwright.jobs.gauge_heads import with_rise
from pumpwright.jobs.piping import read_system_table
from pumpwright.jobs.saved_pump import find_pumps
from pumpwright.jobs.system import note_driving_flow, read_energy
from pumpwright.jobs.unused import note_unused_tables
from pumpwright.jobs.work import located, working_on
from pumpwright.studies.select.ranking import Selection, rank
from pumpwright.studies.select.request import Entry, Options, Request
from pumpwright.system.operation.energy import Energy
from pumpwright.system.piping.protocol import System
from pumpwright.system.piping.table import build_system


def _read_prices(value: object, where: str, context: Context) -> dict[str, float]:
    if not isinstance(value, Mapping):
        raise Malformed(where, f"{quoted(value)} is not a table", 'Write it like { "A 1" = 900 }.')
    spec = Spec("quantity", "", low=0)
    return {str(k): read_value(spec, v, f"{where}.{k}", context) for k, v in value.items()}


@dataclass(frozen=True, kw_only=True)
class SelectTable(Options, TableOptions):
    """The `[select]` table."""

    catalogue: tuple[str, ...] = text("Catalogue: a file or a folder of curves", many=True)
    principle: str | None = choice("Working principle of all its pumps", PRINCIPLES, None)
    prices: Mapping[str, float] | None = custom(_read_prices, "Prices by pump", None)


def select(
    case: CaseSource = None,
    *,
    catalogue: object = None,
    flow: object = None,
    head: object = None,
    liquid: object = None,
    **options: object,
) -> Selection:
    """Rank the pumps of a catalogue for a duty, or for the case's system.

    A path that does not end in .toml may stand for `case` as the catalogue. Further keywords are
    keys of `[select]`, `[duty]` or `[energy]`; all arguments take precedence over the case.
    """
    named = {"catalogue": catalogue, "flow": flow, "head": head}
    return select_case(case, named | options, liquid)


def select_case(source: CaseSource, given: Mapping[str, Any], liquid: object) -> Selection:
    """`select`, with the caller's values by their keys in the case file."""
    given = {key: value for key, value in given.items() if value is not None}
    if isinstance(source, str | os.PathLike) and Path(source).suffix.lower() != ".toml":
        if "catalogue" in given:
            raise Conflict("catalogue", "it is given twice", "A case file ends in .toml.")
        source, given = None, given | {"catalogue": source}
    with working_on(source, "select", given) as work:
        result = _selected(work.case, given, liquid, work.calc)
        return work.finished(result, result.flow)


def _selected(case: Case, given: Mapping[str, Any], liquid: object, calc: Calculation) -> Selection:
    with located(case, {**given, "liquid": liquid}):
        pumped = case.liquid(calc, liquid)
        case = _own_catalogue(case, given)
        note_unused_tables(case, "select", calc)
        tables = _tables(case, given)
        table = read(SelectTable, tables["select"], "select", case.context(pumped))
        request = _request(replace(case, data={**case.data, **tables}), table, pumped, calc)
    keys = {key: getattr(table, key) for key in (*specs(TableOptions), "principle")}
    # A caller's path counts from where the caller is, not from the case file.
    home = replace(case, folder=case.folder and Path()) if "catalogue" in given else case
    found = read_catalogue(
        home, table.catalogue, CurveOptions(**keys), find_pumps, calc, priced=bool(table.years)
    )
    unknown = ((one.name, one.curve) for one in found.entries if one.curve.driving_flow is None)
    note_driving_flow(case, unknown, calc)
    with located(case, given):
        result = rank(_priced(found.entries, table), found.unreadable, request, calc)
    for first in result.candidates[:1]:
        if request.system and first.entry.curve.driving_flow:
            note_driving_flow(case, [(first.entry.name, first.entry.curve)], calc, counted=True)
    return replace(result, **calc.record())


def _own_catalogue(case: Case, given: Mapping[str, Any]) -> Case:
    """A saved design that is given in place of a catalogue is one."""
    if "catalogue" in {**given, **case.table("select")} or not (case.inputs and case.table("pump")):
        return case
    tables = {name: table for name, table in case.data.items() if name != "pump"}
    chosen = case.table("select") | {"catalogue": Path(case.name).name}
    return replace(case, data=tables | {"select": chosen})


def _tables(case: Case, given: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The three tables, each with the caller's values that belong to it."""
    tables: dict[str, dict[str, Any]] = {"select": {}, "duty": {}, "energy": {}}
    for key, value in given.items():
        is_duty, is_energy = field_name(key, specs(Service)), field_name(key, specs(Energy))
        tables["duty" if is_duty else "energy" if is_energy else "select"][key] = value
    return {name: case.overridden(case.table(name), own) for name, own in tables.items()}


def _request(case: Case, options: Options, liquid: Liquid, calc: Calculation) -> Request:
    wanted = with_rise(case.table("duty"), "head", "duty", case, calc)
    duty = read(Service, wanted, "duty", case.context(liquid))
    energy, flow, system = read_energy(case, liquid), duty.flow, None
    if case.table("system"):
        piping = read_system_table(case, liquid, calc)
        system = build_system(piping, liquid, calc)
        _note_unused_piping(case.table("system"), options, calc)
        flow = flow or (piping.through.flow if piping.through else None)
    if not flow:
        cure = phrase('Give it, like "{}".', example(units.FLOW))
        raise Missing("duty.flow", "it is missing", cure)
    head, available = _head(duty, flow, system), duty.npsh_available
    if system and system.inlet.level is not None:
        if available is not None:
            raise Conflict("duty.npsh_available", "the system gives it too", "Keep one of the two.")
        available = known(float(system.inlet.npsh_at(flow)))
    margin = system.inlet.margin if system else NPSH_MARGIN
    _check_needs(options, energy, system, available)
    if unchecked := duty.beyond_a_curve:
        calc.warn(
            "duty-not-checked",
            "A curve says nothing of {}: check that with the maker.",
            joined(", ", map(keyword, unchecked)),
        )
    if "mains_frequency" in case.table("duty"):
        calc.warn(
            "input-unused",
            "{key:mains_frequency} has no effect: each curve holds at the speed that it lists.",
        )
    return Request(
        flow=flow,
        head=head,
        liquid=liquid,
        options=options,
        energy=energy,
        hours=energy.yearly_time(calc),
        npsh_available=available,
        npsh_margin=margin if options.npsh_margin is None else options.npsh_margin,
        system=system,
    )


def _note_unused_piping(typed: Mapping[str, Any], options: Options, calc: Calculation) -> None:
    for key, why in (
        ("measured", "it tells of the pump that is installed"),
        ("arrangement", typed.get("arrangement") != "parallel" and "pumps are tried in parallel"),
        ("npsh_margin", options.npsh_margin is not None and "the selection's own is used"),
    ):
        if why and key in typed:
            calc.note("input-unused", "{} has no effect: {}.", keyword(f"system.{key}"), why)


def _head(duty: Service, flow: float, system: System | None) -> float:
    if system and duty.head is not None:
        raise Conflict("duty.head", "the system gives the head too", "Keep one of the two.")
    head = float(system.head_at(flow)) if system else duty.head
    if head is None:
        cure = phrase('Give it, like "{}", or a {table:system}.', example(units.HEAD))
        raise Missing("duty.head", "it is missing", cure)
    if head < units.HEAD.low:
        why = phrase("the head is {:head}, which needs no pump", head)
        raise Infeasible("system" if system else "duty.head", why, "Check it.")
    return head


def _check_needs(
    options: Options, energy: Energy, system: System | None, available: float | None
) -> None:
    if energy.pump_efficiency:
        why = "pumps are not ranked on an assumed efficiency"
        raise Unsupported("energy.pump_efficiency", why, "Remove it.")
    if options.years and energy.price is None:
        cure = 'Give the price of energy, like "0.20 EUR/kWh".'
        raise Missing("energy.price", "a life-cycle cost needs it", cure)
    if not (options.throttle or system):
        why = "without a valve, only a system says where a pump runs"
        raise Missing("select.throttle", why, phrase("Add a {table:system}."))
    if available is None and (options.rank_by == "npsh-margin" or options.npsh_margin is not None):
        instead = phrase("Give it, or {key:system.suction_level}.")
        raise Missing("duty.npsh_available", "an NPSH margin needs it", instead)


def _priced(entries: list[Entry], table: SelectTable) -> list[Entry]:
    """The case's prices take the place of the catalogue's."""
    prices = table.prices or {}
    # A name may hold a diameter, and users type it as they see it.
    shown = (PLAIN, Display(us=True)) if prices else ()
    spellings = [[*(render(one.name, way) for way in shown), one.curve.name] for one in entries]
    names = {name for own in spellings for name in own}
    if unknown := [name for name in prices if name not in names]:
        why = f"the catalogue has no pump {quoted(unknown[0])}"
        raise Unknown("select.prices", why, suggest(unknown[0], sorted(names)[:2000]))
    entries = [
        one._replace(price=next((prices[name] for name in own if name in prices), one.price))
        for one, own in zip(entries, spellings, strict=True)
    ]
    if table.years and all(one.price is None for one in entries):
        cure = phrase("Add a Price column to the catalogue, or {table:select.prices}.")
        raise Missing("select.years", "a life-cycle cost needs the pumps' prices", cure)
    return entries
