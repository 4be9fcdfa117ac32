"""The pumps of a SWMM input file. Those of type 3 and 5 have a curve of flow against head."""

import re
from functools import partial
from itertools import pairwise

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Malformed, Unsupported
from pumpwright.core.message import quoted
from pumpwright.core.numerics import floats
from pumpwright.files.epanet.inp import FLOWS, NUMBER, US_FLOWS, Line, Pump, Sections, screen_points
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid, water

_UNITS = ("CFS", "GPM", "MGD", "CMS", "LPS", "MLD")
_OWN_SECTIONS = ("CONDUITS", "OUTFALLS", "STORAGE", "SUBCATCHMENTS", "XSECTIONS")
_DEPTH = "the depth at its inlet"
_DEPENDS_ON = {"PUMP1": "the wet well's volume", "PUMP2": _DEPTH, "PUMP4": _DEPTH}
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
                self.unit = line.flow_unit(_UNITS, "SWMM")
        self.curves = sections.by_name("CURVES", str.upper)
        self.throttled = set()
        for line in sections.lines("CONTROLS"):
            text = " ".join(line.tokens).upper()
            found = re.fullmatch(r"(?:THEN|ELSE|AND) (?:PUMP|LINK) (.+) SETTING = (\S+).*", text)
            if found and not (NUMBER.fullmatch(found[2]) and float(found[2]) in (0, 1)):
                self.throttled.add(found[1])

    def type_of(self, curve: str) -> str:
        rows = self.curves.get(curve.upper())
        return "".join(rows[0].tokens[1:2]).upper() if rows else ""


def swmm_pumps(sections: Sections, pumps: list[Line], liquid: Liquid | None) -> list[Pump]:
    model, found = _Model(sections, liquid or water()), []
    sizes = {name: sum(len(row.tokens) for row in rows) for name, rows in model.curves.items()}
    for line in pumps:
        curve = line.word(3) if len(line.tokens) > 3 else "*"
        sections.count_pump(sizes.get(curve.upper(), 0) // 2)
        if curve == "*":
            what = "SWMM's ideal pump, which passes whatever flows in"
        elif (kind := model.type_of(curve)) in _DEPENDS_ON:
            what = f"of SWMM's type {kind.title()}, whose flow follows {_DEPENDS_ON[kind]}"
        else:
            found.append(Pump(line.name, model.unit or "CFS", partial(_pump, line, model)))
            continue
        why = f"pump {quoted(line.name)} has no head curve: it is {what}"
        error = Unsupported(line.where, why, "Give it a curve of type Pump3 or Pump5.")
        found.append(Pump(line.name, "", error))
    return found


def _points(line: Line, model: _Model) -> list[tuple[float, float, Line]]:
    """Heads and flows as written, each with its line. A line may hold several pairs."""
    name = line.word(3)
    rows = line.curve(name, model.curves.get(name.upper()))
    if model.type_of(name) not in ("PUMP3", "PUMP5"):
        why = f"{quoted(name)} is not a SWMM pump curve"
        raise Malformed(rows[0].where, why, "Write Pump3 or Pump5 after its name.")
    points = [
        (row.number(i), row.number(i + 1, low=0), row)
        for row in rows
        for i in range(1 + row.says(1, "PUMP"), len(row.tokens), 2)
    ]
    for (head, flow, _), (higher, less, row) in pairwise(points):
        if higher <= head or less > flow:
            why = f"the heads of SWMM curve {quoted(name)} must rise, and its flows fall"
            raise Malformed(row.where, why, "Give each head before its flow, the lowest first.")
    if not points or points[0][1] == points[-1][1]:
        why = f"SWMM curve {quoted(name)} has one flow for all heads, so it is no head curve"
        raise Unsupported(rows[0].where, why, "Give points of the pump's own curve.")
    return points


def _pump(line: Line, model: _Model, calc: Calculation) -> tuple[PumpCurve, PumpCurve]:
    name, unit = line.name, model.unit or "CFS"
    if model.unit is None:
        calc.assume("swmm-units", "The file names no units: SWMM takes cfs and ft.")
    points = _points(line, model)[::-1]
    head, flow = floats([point[:2] for point in points]).T
    # Level ends only repeat what SWMM does past a curve's ends.
    inner = slice(int((flow == flow[0]).sum()) - 1, int(np.argmax(flow)) + 1)
    head, flow, rows = head[inner], flow[inner], [point[2] for point in points[inner]]
    for i in np.flatnonzero(np.diff(flow) == 0).tolist():
        flow[i + 1] = flow[i] * (1 + _STEP)
    flow = flow * FLOWS[unit]
    head = head * (units.FOOT if unit in US_FLOWS else 1.0)
    line.check_size(flow, head)
    curve = PumpCurve(flow=flow, head=head, liquid=model.liquid, straight=True)
    calc.note(
        "swmm-curve",
        "SWMM joins the points of pump {} by straight lines, and so do we. Outside {:head} to "
        "{:head} SWMM holds the flow, where we extend the curve.",
        name, head[-1], head[0],
    )  # fmt: skip
    if name.upper() in model.throttled:
        calc.assume(
            "swmm-setting",
            "[CONTROLS] changes the setting of pump {}. Its curve is that at setting 1.",
            name,
        )
    screen_points(curve, rows, calc)
    return curve, curve
