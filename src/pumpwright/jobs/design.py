"""`design` and `predict`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pumpwright.core.calculation import Calculation, Notice
from pumpwright.core.errors import Conflict, Missing, Unknown, Unsupported, suggest
from pumpwright.core.message import by_reader, keyword, phrase
from pumpwright.core.quantities import Context
from pumpwright.core.schema import Spec, field_name, read, read_value, specs, within
from pumpwright.files.case import Case, CaseSource
from pumpwright.hydraulics.duty import Duty, Service
from pumpwright.hydraulics.liquid import Liquid, LiquidInput
from pumpwright.jobs.gauge_heads import with_rise
from pumpwright.jobs.site import duty_on_site
from pumpwright.jobs.unused import note_unused_tables
from pumpwright.jobs.work import Work, keys_under, located, working_on
from pumpwright.pumps.design import Design, finish_design
from pumpwright.pumps.families import FAMILIES, family_named
from pumpwright.pumps.family import AnyFamily, Options, Request
from pumpwright.pumps.trial import try_pump

Table = Mapping[str, Any]
_HOW = ("family", "method")
_COLD_WATER_NPSH = 10.1  # [m] the air's pressure less the vapour's


def design(
    case: CaseSource = None,
    *,
    flow: object = None,
    head: object = None,
    speed_rpm: object = None,
    family: str | None = None,
    method: str | None = None,
    stages: object = None,
    liquid: object = None,
    **options: object,
) -> Design:
    """Size a pump for a duty. Without a `family`, the one that suits the duty best is chosen.

    Quantities are SI floats, text with a unit, or pint quantities. Further keywords are keys of the
    `[duty]`, `[liquid]` or `[pump]` table; all arguments take precedence over the `case`.
    """
    named = {"flow": flow, "head": head, "speed_rpm": speed_rpm, "stages": stages}
    named |= {"family": family, "method": method, "liquid": liquid}
    return design_case(case, named | options)


def predict(
    case: CaseSource = None,
    *,
    family: str | None = None,
    flow: object = None,
    head: object = None,
    speed_rpm: object = None,
    method: str | None = None,
    stages: object = None,
    liquid: object = None,
    **options: object,
) -> Design:
    """Predict a pump's curve from its dimensions, given as keywords or in the `case`.

    The duty point is the one at `flow`, or at `head`, or else the point of best efficiency.
    """
    named = {"flow": flow, "head": head, "speed_rpm": speed_rpm, "stages": stages}
    named |= {"family": family, "method": method, "liquid": liquid}
    return predict_case(case, named | options)


def design_case(source: CaseSource, given: Table, command: str = "design") -> Design:
    """`design`, with the caller's values by their keys in the case file."""
    with working_on(source, command, given) as work, located(work.case, given):
        case, calc = work.case, work.calc
        liquid, duty, pump = read_tables(case, given, calc)
        note_unused_tables(case, command, calc)
        duty = duty_on_site(duty, liquid, case, calc, needs_head=True)
        wanted = read(Duty, duty, "duty", case.context(liquid))
        result = _sized(pump, wanted, liquid, case, calc, "pump")
    return _presented(result, duty, work)


def predict_case(source: CaseSource, given: Table, command: str = "predict") -> Design:
    """`predict`, with the caller's values by their keys in the case file."""
    with working_on(source, command, given) as work, located(work.case, given):
        case, calc = work.case, work.calc
        where = "existing" if "existing" in case.data else "pump"
        liquid, duty, pump = read_tables(case, given, calc, where)
        for asked, other in (("flow", "head"), ("head", "flow")):
            if given.get(asked) is not None and given.get(other) is None:
                duty.pop(other, None)
        note_unused_tables(case, command, calc)
        duty = duty_on_site(duty, liquid, case, calc, needs_head=False)
        model = Duty if {"flow", "head"} <= duty.keys() else Service
        service = read(model, duty, "duty", case.context(liquid))
        if where == "existing":
            calc.note("existing-pump", "This is the pump of the case's {table:existing}.")
        result = _predicted(pump, service, liquid, case, calc, where)
    return _presented(result, duty, work)


def design_in_place(
    table: Table, where: str, liquid: Liquid, case: Case, calc: Calculation
) -> Design:
    """The pump of a table such as `[[pumps]]`: sized if it has flow and head, else predicted."""
    duty = {key: value for key, value in table.items() if field_name(key, specs(Duty))}
    pump = {key: value for key, value in table.items() if key not in duty}
    context, own = case.context(liquid), Calculation()
    if {"flow", "head"} <= duty.keys():
        result = _sized(pump, read(Duty, duty, where, context), liquid, case, own, where)
    else:
        result = _predicted(pump, read(Service, duty, where, context), liquid, case, own, where)
    with keys_under(where, (*specs(result.model.options), *specs(Duty), *_HOW)) as placing:
        calc.extend((), placing(result.notices))
    return result


def read_tables(
    case: Case, given: Table, calc: Calculation, pump_table: str = "pump"
) -> tuple[Liquid, dict[str, Any], dict[str, Any]]:
    """The liquid, and the unread duty and pump tables, each with its share of `given`."""
    values = {key: value for key, value in given.items() if value is not None}
    liquid = values.pop("liquid", None)
    properties = {k: values.pop(k) for k in list(values) if field_name(k, specs(LiquidInput))}
    duty = {k: values.pop(k) for k in list(values) if field_name(k, specs(Duty))}
    pump = _existing_table(case, case.table("pump")) if pump_table == "existing" else None
    if "speed" in case.table("duty"):
        raise Unknown(
            "duty.speed", "the speed belongs to the pump", phrase("Move it under {table:pump}.")
        )
    if "suction_lift" in {**case.table("duty"), **case.table("pump"), **values}:
        cure = phrase(
            "Put it under {table:system}, or give {key:duty.npsh_available}: for cold water at sea "
            "level, {:height} less the lift and the suction losses.",
            _COLD_WATER_NPSH,
        )
        why = "a design gives the allowed lift, but does not take one"
        raise Unsupported("suction_lift", why, cure)
    pump = case.overridden(case.table("pump") if pump is None else pump, values)
    duty = with_rise(case.overridden(case.table("duty"), duty), "head", "duty", case, calc, pump)
    return case.liquid(calc, liquid, properties), duty, pump


def _request(
    table: Table, where: str, service: Service, liquid: Liquid, context: Context
) -> tuple[AnyFamily, Request[Any]]:
    """The family that a pump table names, and the request that it makes of it."""
    if "family" not in table:
        like = phrase("Name the family, like {}.", keyword("family", "centrifugal"))
        raise Missing(within(where, "family"), "it is missing", like)
    family = family_named(table["family"], within(where, "family"))
    methods = Spec("choice", "Method", choices=family.methods)
    method = table.get("method", family.methods[0])
    method = read_value(methods, method, within(where, "method"), context)
    fixed = {key: value for key, value in table.items() if key not in _HOW}
    for key in fixed:
        if not field_name(str(key), specs(family.options)):
            known = [*specs(family.options), *_HOW]
            known += [*specs(Duty), *specs(LiquidInput)] if where == "pump" else []
            cure = suggest(str(key), [name for name in known if name != key])
            lists = f" 'pumpwright families {family.name}' lists them."
            why = f"the {family.name} family has no such option"
            raise Unknown(
                within(where, str(key)), why, cure + by_reader(python=lists, terminal=lists)
            )
    return family, Request(method, read(family.options, fixed, where, context), liquid, service)


def _predicted(
    table: Table, service: Service, liquid: Liquid, case: Case, calc: Calculation, where: str
) -> Design:
    family, request = _request(table, where, service, liquid, case.context(liquid))
    return finish_design(try_pump(family, request, calc, size=False))


def _sized(
    table: Table, duty: Duty, liquid: Liquid, case: Case, calc: Calculation, where: str
) -> Design:
    context = case.context(liquid)
    reviewing = where == "pump" and "existing" in case.data
    if reviewing and "family" in case.table("existing"):
        table = {"family": case.table("existing")["family"], **table}
    if "family" not in table:
        if reviewing:
            raise Missing("existing.family", "it is missing", "Name the existing pump's family.")
        return _chosen(table, where, duty, liquid, context, calc)
    family, request = _request(table, where, duty, liquid, context)
    trial = try_pump(family, request, calc)
    if not reviewing:
        return finish_design(trial)
    designed = {"family": family.name, "method": trial.pump.method, "speed": trial.pump.speed_rpm}
    old = _existing_table(case, case.overridden({}, designed))
    old_family, existing = _request(old, "existing", duty, liquid, context)
    if old_family is not family:
        raise Conflict(
            "existing.family",
            f"it is {old_family.name}, but the new design is {family.name}",
            phrase("Give both the same family, or remove {table:existing}."),
        )
    return finish_design(trial, existing)


def _chosen(
    table: Table, where: str, duty: Duty, liquid: Liquid, context: Context, calc: Calculation
) -> Design:
    """The best of the families that have the method and the options that were given."""
    from pumpwright.studies.choice import choose_family

    shared = {key: value for key, value in table.items() if field_name(key, specs(Options))}
    names = list(FAMILIES)
    if particular := [key for key in table if key not in shared]:
        names = _families_with(particular, table, where)

    def request_for(name: str) -> tuple[AnyFamily, Request[Any]]:
        return _request({**table, "family": name}, where, duty, liquid, context)

    if len(names) == 1:
        return finish_design(try_pump(*request_for(names[0]), calc))
    fixed = read(Options, shared, where, context)
    return choose_family(names, request_for, duty, liquid, fixed, calc)


def is_option(key: str) -> bool:
    """Whether the `[pump]` table of any family has this key."""
    return key in _HOW or any(field_name(key, specs(family_named(n).options)) for n in FAMILIES)


def _families_with(keys: list[str], table: Table, where: str) -> list[str]:
    families = [family_named(name) for name in FAMILIES]
    for key in keys:
        if key == "method":
            methods = tuple(dict.fromkeys(m for family in families for m in family.methods))
            spec = Spec("choice", "Method", choices=methods)
            method = read_value(spec, table[key], within(where, key), Context())
            families = [family for family in families if method in family.methods]
            continue
        known = dict.fromkeys(name for family in families for name in specs(family.options))
        families = [family for family in families if field_name(key, specs(family.options))]
        if not families:
            cure = suggest(key, [*known, *_HOW, *specs(Duty), *specs(LiquidInput)])
            raise Unknown(within(where, key), "no family in question has this option", cure)
    return [family.name for family in families]


def _existing_table(case: Case, pump: Table) -> dict[str, Any]:
    """The existing pump has the new one's family, method and speed, unless it states its own."""
    table = case.table("existing")
    inherited = _HOW if {"speed", "speed_rpm"} & table.keys() else (*_HOW, "speed", "speed_rpm")
    return {key: value for key, value in pump.items() if key in inherited} | table


def _presented(result: Design, duty: Table, work: Work) -> Design:
    if "mains_frequency" in duty and not result.curve.traits.has_shaft:
        text = phrase("{key:mains_frequency} has no effect without a motor.")
        result = replace(result, notices=(*result.notices, Notice("input-unused", text, "info")))
    return work.finished(result, result.duty_point.flow)
