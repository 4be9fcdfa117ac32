"""The pumps of a SWMM input file. Those of type 3 and 5 have a curve of flow against head."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import quoted
from pumpwright.core.numerics import floats
from pumpwright.files.curves.found import FileCurve, Found, Identity
from pumpwright.files.epanet.inp import (
    MAX_POINTS,
    NUMBER,
    SI_FLOWS,
    US_FLOWS,
    Line,
    NoHeadCurve,
    Sections,
    check_size,
)
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid, water
from pumpwright.hydraulics.screening import screen

_UNITS = ("CFS", "GPM", "MGD", "CMS", "LPS", "MLD")
_OWN_SECTIONS = ("CONDUITS", "OUTFALLS", "STORAGE", "SUBCATCHMENTS", "XSECTIONS")
_DEPENDS_ON = {
    "PUMP1": "the wet well's volume",
    "PUMP2": "the depth at its inlet",
    "PUMP4": "the depth at its inlet",
}
_STEP = 1e-6  # the share of its flow by which a vertical piece of a curve is tilted


def is_swmm(sections: Sections) -> bool:
    return (
        any(title in sections for title in _OWN_SECTIONS)
        or any(line.says(0, "FLOW_") for line in sections.lines("OPTIONS"))
        or sections.has("CURVES", r"(?im)^[^\S\n]*+[^\s;]++[^\S\n]++pump[1-5]\b")
    )


class _Model:
    """Names are kept in capitals, since SWMM does not tell them from small letters."""

    def __init__(self, sections: Sections, liquid: Liquid) -> None:
        self.liquid, self.unit = liquid, None
        for line in sections.lines("OPTIONS"):
            if line.says(0, "FLOW_UNITS"):
                self.unit = next((unit for unit in _UNITS if line.says(1, unit)), None)
                if self.unit is None:
                    why = f"{quoted(line.word(1))} is not a unit of SWMM's"
                    raise InputError(line.where, why, f"Use one of: {', '.join(_UNITS)}.")
        self.curves: dict[str, list[Line]] = defaultdict(list)
        for line in sections.lines("CURVES"):
            self.curves[line.word(0).upper()].append(line)
        self.throttled = set()
        for line in sections.lines("CONTROLS"):
            text = " ".join(line.tokens).upper()
            found = re.fullmatch(r"(?:THEN|ELSE|AND) (?:PUMP|LINK) (.+) SETTING = (\S+).*", text)
            if found and not (NUMBER.fullmatch(found[2]) and float(found[2]) in (0, 1)):
                self.throttled.add(found[1])

    def type_of(self, curve: str) -> str:
        rows = self.curves.get(curve.upper())
        return "".join(rows[0].tokens[1:2]).upper() if rows else ""


def swmm_pumps(sections: Sections, pumps: list[Line], liquid: Liquid | None) -> list[Found]:
    model, found, points = _Model(sections, liquid or water()), [], 0
    sizes = {name: sum(len(row.tokens) for row in rows) for name, rows in model.curves.items()}
    for line in pumps:
        curve = line.word(3) if len(line.tokens) > 3 else "*"
        if (points := points + 150 + sizes.get(curve.upper(), 0) // 2) > MAX_POINTS:
            raise sections.too_large("it has too many pumps or points")
        if curve == "*":
            what = "SWMM's ideal pump, which passes whatever flows in"
        elif (kind := model.type_of(curve)) in _DEPENDS_ON:
            what = f"of SWMM's type {kind.title()}, whose flow follows {_DEPENDS_ON[kind]}"
        else:
            found.append(Found(Identity(line.word(0)), partial(_pump, line, model)))
            continue
        why = f"pump {quoted(line.word(0))} has no head curve: it is {what}"
        error = InputError(line.where, why, "Give it a curve of type Pump3 or Pump5.")
        found.append(Found(Identity(line.word(0)), NoHeadCurve(error)))
    return found


def _points(line: Line, model: _Model) -> list[tuple[float, float, Line]]:
    """Heads and flows as written, each with its line. A line may hold several pairs."""
    name = line.word(3)
    if not (rows := model.curves.get(name.upper())):
        raise InputError(line.where, f"there is no curve {quoted(name)}", "Add it under [CURVES].")
    if model.type_of(name) not in ("PUMP3", "PUMP5"):
        why = f"{quoted(name)} is not a SWMM pump curve"
        raise InputError(rows[0].where, why, "Write Pump3 or Pump5 after its name.")
    points = [
        (row.number(i), row.number(i + 1, low=0), row)
        for row in rows
        for i in range(1 + row.says(1, "PUMP"), len(row.tokens), 2)
    ]
    for (head, flow, _), (higher, less, row) in pairwise(points):
        if higher <= head or less > flow:
            why = f"the heads of SWMM curve {quoted(name)} must rise, and its flows fall"
            raise InputError(row.where, why, "Give each head before its flow, the lowest first.")
    if not points or points[0][1] == points[-1][1]:
        why = f"SWMM curve {quoted(name)} has one flow for all heads, so it is no head curve"
        raise InputError(rows[0].where, why, "Give points of the pump's own curve.")
    return points


def _pump(line: Line, model: _Model, identity: Identity) -> FileCurve:
    name, calc, unit = line.word(0), Calculation(), model.unit or "CFS"
    if model.unit is None:
        calc.assume("swmm-units", "The file names no units: SWMM takes cfs and ft.")
    points = _points(line, model)[::-1]
    head, flow = floats([point[:2] for point in points]).T
    # Level ends only repeat what SWMM does past a curve's ends.
    inner = slice(int((flow == flow[0]).sum()) - 1, int(np.argmax(flow)) + 1)
    head, flow, rows = head[inner], flow[inner], [point[2] for point in points[inner]]
    for i in np.flatnonzero(np.diff(flow) == 0).tolist():
        flow[i + 1] = flow[i] * (1 + _STEP)
    flow = flow * (US_FLOWS | SI_FLOWS)[unit]
    head = head * (units.FOOT if unit in US_FLOWS else 1.0)
    check_size(flow, head, line)
    curve = PumpCurve(flow=flow, head=head, liquid=model.liquid, straight=True)
    calc.note(
        "swmm-curve",
        "SWMM joins the points of pump {} by straight lines, and so do we. Outside {:head} to "
        "{:head} SWMM holds the flow, where we extend the curve.",
        name,
        head[-1],
        head[0],
    )
    if name.upper() in model.throttled:
        calc.assume(
            "swmm-setting",
            "[CONTROLS] changes the setting of pump {}. Its curve is that at setting 1.",
            name,
        )
    screen(curve, calc, lambda _, at: rows[int(abs(flow - at).argmin())].where, is_stated=True)
    stated = {key: value for key, value in identity._asdict().items() if value is not None}
    curve = replace(curve, **stated)
    return FileCurve(curve, curve, notices=tuple(calc.notices))
