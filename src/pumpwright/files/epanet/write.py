"""A pump, or pumps in their system, as an EPANET input file that runs to our operating point."""

import math
import re
from dataclasses import replace

import numpy as np

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Infeasible
from pumpwright.core.message import Words, joined, phrase
from pumpwright.core.numerics import Array, G
from pumpwright.core.result import FORMAT_VERSION
from pumpwright.files.epanet.read import WATER_VISCOSITY, WATER_WEIGHT
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.friction import darcy_factor
from pumpwright.system.operation.crossings import Crossing, Share, find_crossings, main_crossing
from pumpwright.system.operation.energy import Energy, running_efficiency
from pumpwright.system.operation.group import InstalledPump, PumpGroup
from pumpwright.system.piping.path import OnePath
from pumpwright.system.piping.pipes import Part, Pipe, Resistance

_SAG = 2e-4  # of the greatest head: how far a straight segment may stand off the curve
_LEAST_FALL = 1e-4  # of the greatest head, over the whole curve: EPANET needs some
_FRICTION_SLACK = 0.006  # a friction factor this far off moves the flow by under 0.3 %
_STUB = 1e-6  # [m] length of a link that is only a minor loss
_HEADINGS = {
    "TITLE": "", "JUNCTIONS": "ID Elevation Demand", "RESERVOIRS": "ID Head",
    "PIPES": "ID From To Length Bore Roughness MinorLoss Status", "PUMPS": "ID From To Curve",
    "CURVES": "ID Flow Value", "ENERGY": "", "OPTIONS": "", "TIMES": "", "COORDINATES": "ID X Y",
}  # fmt: skip


class _File:
    def __init__(self) -> None:
        self.rows = {section: [f"[{section}]"] for section in _HEADINGS}
        for section, heading in _HEADINGS.items():
            if heading:
                self.add(section, *f";{heading}".split())

    def add(self, section: str, *cells: str | float, comment: str = "") -> None:
        words = (cell if isinstance(cell, str) else f"{cell:.12g}" for cell in cells)
        line = " ".join(f"{word:<15}" for word in words).rstrip()
        self.rows[section].append(f"{line} ;{_one_line(comment)}" if comment else line)

    def text(self) -> str:
        return "\n\n".join(map("\n".join, self.rows.values())) + "\n\n[END]\n"


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() and c != ";" else " " for c in text).split())[:70]


def curve_inp(curve: PumpCurve, calc: Calculation) -> str:
    """The pump between two reservoirs, in a system that holds it at its best or middle point."""
    best, (first, last) = curve.best_efficiency_point, curve.flow_range
    flow = best.flow if best and best.flow > 0 else (first + last) / 2
    if curve.traits.displaces and not best:
        flow = curve.flow_at(float(np.nanmax(curve.head) + np.nanmin(curve.head)) / 2) or flow
    head = float(curve.head_at(flow))
    if not (flow > 0 and head > 0):
        raise Infeasible(curve.name, "the curve has no point with flow and head", "Add one.")
    losses = Resistance(name="Made-up system", coefficient=head / 2 / flow**2)
    system = OnePath(liquid=curve.liquid, static_head=head / 2, discharge=(losses,))
    calc.note(
        "epanet-system",
        "The EPANET file puts the pump in a made-up system, where it gives {:flow} at {:head}.",
        flow, head,
    )  # fmt: skip
    group = PumpGroup((InstalledPump(curve, name=curve.name or "Pump"),))
    point = Crossing(flow, head, True, (Share(0, 1, flow),))
    return _network(group, system, Energy(), point, curve.name, calc)


def case_inp(
    group: PumpGroup, system: OnePath, energy: Energy, title: str, calc: Calculation
) -> str:
    """The pumps in their system. Each curve is written as it is at the pump's running speed."""
    crossings = find_crossings(group, system)
    if len(crossings) > 1:
        calc.note(
            "epanet-one-point",
            "EPANET knows one operating point only: the file runs to the stable one of most flow.",
        )
    at_rest = tuple(Share(i, pump.count, 0.0) for i, pump in enumerate(group.pumps))
    point = main_crossing(crossings) or Crossing(0.0, system.head_at_rest, True, at_rest)
    return _network(group, system, energy, point, title, calc)


def _network(
    group: PumpGroup,
    system: OnePath,
    energy: Energy,
    point: Crossing,
    title: str,
    calc: Calculation,
) -> str:
    file, liquid = _File(), system.liquid
    file.add("TITLE", f"Pumpwright export, format version {FORMAT_VERSION}")
    file.add("TITLE", f"Title: {_one_line(title) or 'none'}")
    discharge = system.discharge or (Resistance(name="Outlet", coefficient=0.0),)
    inlet, stages = len(system.suction), group.count if group.in_series else 1
    nodes = ["Source", *(f"J{i}" for i in range(1, inlet + stages + len(discharge))), "Delivery"]
    gauge = (system.suction_pressure - system.ambient_pressure) / (liquid.density * G)
    source = (system.suction_level or 0.0) + gauge
    file.add("RESERVOIRS", nodes[0], source)
    file.add("RESERVOIRS", nodes[-1], source + system.useful_head)
    drawn, passed = [point.flow], float(system.discharge_flow(point.flow))
    if group.in_series:
        drawn = [float(q) for _, n, q in group.series_members(point.flow) for _ in range(n)]
    added = np.diff([*drawn, passed]).tolist()
    inflows = {node: one for node, one in zip(nodes[inlet + 1 :], added, strict=False) if one}
    for i, node in enumerate(nodes):
        file.add("COORDINATES", node, 100 * i, 0)
        if 0 < i < len(nodes) - 1:
            file.add("JUNCTIONS", node, 0, -1e3 * inflows[node] if node in inflows else 0)
    for node, inflow in inflows.items():
        calc.note(
            "epanet-driving-flow",
            "The driving flow is written as a fixed inflow of {:flow} at {}, whether the pumps "
            "run or not.",
            inflow, node,
        )  # fmt: skip

    pipes = [part for part in system.parts if isinstance(part, Pipe) and part.length]
    by_hazen = bool(pipes) and all(pipe.hazen_williams for pipe in pipes)
    flow = point.flow or group.pumps[0].running.flow_range[1] / 2 or 1.0
    for i, part in enumerate(system.suction + discharge):
        at = i if i < inlet else i + stages
        cells = _link(part, flow if i < inlet else passed or flow, system, by_hazen, calc)
        file.add("PIPES", f"L{i + 1}", *nodes[at : at + 2], *cells, "Open", comment=part.name)
    _add_pumps(file, group, energy, point, nodes[inlet:], calc)

    if energy.price is not None:
        file.add("ENERGY", "GLOBAL PRICE", energy.price)
    file.add("OPTIONS", "UNITS", "LPS")
    file.add("OPTIONS", "HEADLOSS", "H-W" if by_hazen else "D-W")
    file.add("OPTIONS", "SPECIFIC GRAVITY", liquid.density * G / WATER_WEIGHT)
    file.add("OPTIONS", "VISCOSITY", liquid.kinematic_viscosity / WATER_VISCOSITY)
    file.add("OPTIONS", "ACCURACY", "0.00001")
    file.add("OPTIONS", "TRIALS", 200)
    file.add("TIMES", "DURATION", 0)
    return file.text()


def _add_pumps(
    file: _File,
    group: PumpGroup,
    energy: Energy,
    point: Crossing,
    nodes: list[str],
    calc: Calculation,
) -> None:
    written = 0
    for number, share in enumerate(point.shares, 1):
        pump = group.pumps[share.pump]
        flow, head = _falling_points(pump.running, share.flow, pump.name, calc)
        file.rows["CURVES"].append(f";PUMP: {_one_line(pump.name)}")
        for x, y in zip(flow, head, strict=True):
            file.add("CURVES", f"Head{number}", 1e3 * x, y)
        flow = _segment_ends(pump.running, share.flow)
        efficiency = running_efficiency(pump, flow, energy)
        known = np.isfinite(efficiency)
        if known.any():
            file.rows["CURVES"].append(f";EFFICIENCY: {_one_line(pump.name)}")
        else:
            calc.assume(
                "epanet-efficiency",
                "{} has no efficiency, so EPANET will take its default of 75 %.",
                pump.name,
            )
        for x, y in zip(flow[known], efficiency[known], strict=True):
            file.add("CURVES", f"Efficiency{number}", 1e3 * x, round(100 * max(y, 0.0), 4))
        for _ in range(share.number):
            at, written = written if group.in_series else 0, written + 1
            usable = group.count == 1 and re.fullmatch(r"(?!L\d)[\w.-]{1,31}", pump.name, re.ASCII)
            name = pump.name if usable else f"P{written}"
            file.add("PUMPS", name, *nodes[at : at + 2], f"HEAD Head{number}", comment=pump.name)
            if known.any():
                file.add("ENERGY", f"PUMP {name} EFFIC Efficiency{number}")


def _falling_points(
    curve: PumpCurve, duty: float, name: str, calc: Calculation
) -> tuple[Array, Array]:
    """Points from shut-off whose heads fall strictly, with the one at the `duty` flow kept."""
    flow = _segment_ends(curve, duty)
    true = curve.head_at(flow)
    tilt = _LEAST_FALL * abs(true).max() * flow / flow[-1]
    # Before the duty no head may be lower than a later one; after it, none higher than an earlier.
    head, keep = true + tilt, int(np.argmin(abs(flow - duty)))
    head[: keep + 1] = np.maximum.accumulate(head[keep::-1])[::-1]
    head[keep:] = np.minimum.accumulate(head[keep:])
    head -= tilt
    first, last = curve.flow_range
    changes: list[Words] = []
    if (np.diff(true) >= 0).any():
        most = abs(head - true).max()
        changes.append(phrase("its head was made to fall, which moves it by up to {:head.2}", most))
    if first > 0:
        changes.append("it was extended to zero flow")
    if flow[-1] > last:
        changes.append("it was extended past its last point")
    if curve.traits.displaces:
        bowed = _bowed_out(flow, head, keep)
        if (shift := float(abs(bowed - flow).max())) > 1e-9 * flow[-1]:
            changes.append(phrase("its working line was straightened by up to {:flow.2}", shift))
            flow = bowed
    if changes:
        calc.warn(
            "epanet-curve-altered",
            "The curve of {} had to be altered for EPANET: {}. The operating point is the same.",
            name, joined("; ", changes),
        )  # fmt: skip
    if flow.size != curve.flow.size:
        calc.note(
            "epanet-points",
            "EPANET joins points by straight lines, so {} is written with {}.",
            name, flow.size,
        )  # fmt: skip
    return flow, head


def _bowed_out(flow: Array, head: Array, keep: int) -> Array:
    """Flows for these heads that make the curve ever steeper, with point `keep` in place.

    Otherwise EPANET's Newton steps jump to and fro across the knee of the relief valve.
    """
    hull: list[int] = []

    def steepness(i: int, j: int) -> float:
        return float((head[i] - head[j]) / (flow[j] - flow[i]))

    for i in range(keep + 1):
        while len(hull) > 1 and steepness(hull[-2], hull[-1]) > steepness(hull[-1], i):
            hull.pop()
        hull.append(i)
    before = np.interp(-head[: keep + 1], -head[hull], flow[hull])
    falls, so_far = -np.diff(head[keep:]), steepness(*hull[-2:]) if keep else 0.0
    slopes = np.maximum.accumulate(np.maximum(falls / np.diff(flow[keep:]), so_far))
    return np.append(before, flow[keep] + np.cumsum(falls / slopes))


def _segment_ends(curve: PumpCurve, duty: float) -> Array:
    given = curve.flow[np.isfinite(curve.head)]
    last = given[-1] * (2 if given.size == 1 else 1)
    flow = np.union1d(given, [0.0, last if duty <= last * (1 + 1e-6) else 1.1 * duty])
    if abs(flow - duty).min() > 1e-9 * duty:
        flow = np.union1d(flow, [duty])
    for _ in range(8):
        head, middle = curve.head_at(flow), (flow[:-1] + flow[1:]) / 2
        sag = abs(curve.head_at(middle) - (head[:-1] + head[1:]) / 2)
        split = (sag > _SAG * np.nanmax(abs(curve.head))) & (np.diff(flow) > 1e-8 * flow[-1])
        flow = np.union1d(flow, middle[split])
    # Through exactly three points EPANET would lay a curve of its own.
    return np.union1d(flow, [flow[1] / 2]) if flow.size == 3 else flow


def _link(
    part: Part, flow: float, system: OnePath, by_hazen: bool, calc: Calculation
) -> tuple[float, float, float, float]:
    """Length [m], bore [mm], roughness and minor loss that lose at `flow` what `part` does."""
    is_pipe = isinstance(part, Pipe) and part.length > 0
    if not (isinstance(part, Pipe) and is_pipe and bool(part.hazen_williams) == by_hazen):
        if is_pipe:
            calc.warn(
                "epanet-pipe-altered",
                "EPANET takes one friction law only, so {} is written as a minor loss.",
                part.name,
            )
        bore = part.bore if isinstance(part, Pipe) else math.sqrt(2 * flow / math.pi)  # at 2 m/s
        stub = Pipe(name="", length=0.0, bore=bore, loss_coefficient=1.0)
        heads = part.loss(flow, system.liquid) / stub.loss(flow, system.liquid)
        return _STUB, 1e3 * bore, 150.0 if by_hazen else 1e-6, float(heads)
    reynolds = float(part.reynolds(flow, system.liquid))
    minor = part.loss_coefficient + part.laminar_coefficient / reynolds
    if part.hazen_williams:
        return part.length, 1e3 * part.bore, part.hazen_williams, minor
    relative = part.roughness / part.bore
    ratio = float(
        darcy_factor(reynolds, relative) / darcy_factor(reynolds, relative, "swamee-jain")
    )
    if abs(ratio - 1) > _FRICTION_SLACK:
        part = replace(part, length=part.length * ratio)
        calc.note(
            "epanet-pipe-altered",
            "EPANET approximates the friction factor, so {} is written {:length.4} long to lose "
            "the same head.",
            part.name, part.length,
        )  # fmt: skip
    return part.length, 1e3 * part.bore, max(1e3 * part.roughness, 1e-6), minor
