"""The pumps of an EPANET input file, read by the rules of EPANET 2.3."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase, quoted
from pumpwright.core.numerics import Array, G, floats
from pumpwright.files.curves.found import FileCurve, Found, Identity
from pumpwright.files.epanet.inp import (
    MAX_POINTS,
    NUMBER,
    SI_FLOWS,
    US_FLOWS,
    Line,
    Sections,
    check_size,
)
from pumpwright.files.epanet.speed import Speeds
from pumpwright.files.epanet.swmm import is_swmm, swmm_pumps
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid, water
from pumpwright.hydraulics.screening import screen
from pumpwright.system.energy import sarbu_borza

WATER_WEIGHT = 9802.4  # [N/m3] at a specific gravity of 1
WATER_VISCOSITY = 1.1e-5 * units.FOOT**2  # [m2/s] at a relative viscosity of 1
_ENERGY_CURE = "Write it like GLOBAL EFFICIENCY 75."
_POWER_HEADS = (500.0, 0.5)  # [m] between which a constant-power pump is tabulated; ours
_SHARES = np.union1d(np.linspace(0, 1, 41), [*np.geomspace(2e-4, 0.018, 9), 0.0375, 0.99, 0.999])


@dataclass
class _Network:
    flow_unit: float = US_FLOWS["GPM"]
    us: bool = True
    units_stated: bool = False
    liquid: Liquid = field(default_factory=water)
    efficiency: float | None = None
    curves: dict[str, list[Line]] = field(default_factory=lambda: defaultdict(list))
    efficiency_lines: dict[str, Line] = field(default_factory=dict)

    def points(self, line: Line, position: int) -> tuple[Array, Array]:
        """Flows [m3/s] and values, as written, of the curve that `line` names."""
        name = line.word(position)
        if name not in self.curves:
            raise InputError(
                line.where, f"there is no curve {quoted(name)}", "Add it under [CURVES]."
            )
        rows = self.curves[name]
        flow, values = floats([(row.number(1, low=0), row.number(2)) for row in rows]).T
        if (falls := np.flatnonzero(np.diff(flow) <= 1e-9 * flow[1:])).size:
            raise InputError(
                rows[falls[0] + 1].where,
                f"the flows of curve {quoted(name)} do not rise",
                "Sort its points by flow.",
            )
        return flow * self.flow_unit, values


def pumps_in(content: bytes, name: str, liquid: Liquid | None = None) -> list[Found]:
    """Every pump of an EPANET or SWMM file, by its ID. `liquid` replaces the network's."""
    sections, pumps = Sections(content, name), dict[str, Line]()
    for line in sections.lines("PUMPS"):
        if pumps.setdefault(line.word(0), line) is not line:
            raise InputError(line.where, f"pump {quoted(line.word(0))} is given twice", "Keep one.")
    if not (lines := list(pumps.values())):
        raise InputError(name, "this network has no pump", "Look for lines under [PUMPS].")
    if is_swmm(sections):
        return swmm_pumps(sections, lines, liquid)
    network, points = _network(sections), 0
    network.liquid = liquid or network.liquid
    for line in lines:
        named = line.tokens[3:] + network.efficiency_lines.get(line.word(0), line).tokens[-1:]
        points += 150 + sum(len(network.curves.get(word, ())) for word in set(named))
        if points > MAX_POINTS:
            raise sections.too_large("it has too many pumps or points")
    speeds = Speeds(sections, lines)
    return [Found(Identity(one.word(0)), partial(_pump, one, network, speeds)) for one in lines]


def _network(sections: Sections) -> _Network:
    network, gravity, viscosity = _Network(), 1.0, 1.0
    for line in sections.lines("OPTIONS"):
        if line.says(0, "UNIT") and len(line.tokens) > 1:
            sizes = US_FLOWS | SI_FLOWS
            if (unit := next((one for one in sizes if line.says(1, one)), None)) is None:
                cure = f"Use one of: {', '.join(list(sizes)[:-1])}."
                why = f"{quoted(line.word(1))} is not a unit of EPANET's"
                raise InputError(line.where, why, cure)
            network.flow_unit, network.us, network.units_stated = (
                sizes[unit],
                unit in US_FLOWS,
                True,
            )
        elif line.says(0, "SPEC"):
            gravity = line.number(2, 0.05, 25)
        elif line.says(0, "VISC"):
            viscosity = line.number(1, 1e-9, 1e6)
    if viscosity <= 1e-3:  # EPANET takes so small a number for the viscosity itself
        viscosity *= (units.FOOT**2 if network.us else 1.0) / WATER_VISCOSITY
    if gravity != 1 or viscosity != 1:
        density = gravity * WATER_WEIGHT / G
        dynamic = viscosity * WATER_VISCOSITY * density
        network.liquid = Liquid(name="the network's liquid", density=density, viscosity=dynamic)
    for line in sections.lines("CURVES"):
        network.curves[line.word(0)].append(line)
    for line in sections.lines("ENERGY"):
        # Of an energy line, EPANET reads the first words and the last two.
        if line.says(0, "GLOB") and line.says(-2, "EFFI"):
            network.efficiency = line.number(-1, 1e-6) / 100
        elif line.says(0, "PUMP") and line.says(-2, "EFFI") and len(line.tokens) > 3:
            network.efficiency_lines[line.word(1)] = line
        elif any(line.says(i, "EFFI") for i in (1, 2)) and not line.says(0, "PUMP"):
            raise InputError(line.where, "EPANET cannot read this line", _ENERGY_CURE)
        elif line.says(2, "EFFI"):
            network.efficiency_lines[line.word(1)] = line._replace(tokens=line.tokens[:4])
    return network


def _pump(line: Line, network: _Network, speeds: Speeds, identity: Identity) -> FileCurve:
    name, calc = line.word(0), Calculation()
    if not network.units_stated:
        calc.assume("epanet-units", "The file names no units: EPANET takes gpm and ft.")
    places = _keywords(line)
    typed = _typed_points(line, places, network, calc)
    flow, head, straight = (*typed, False) if "POWE" in places else _joined(*typed, line, calc)
    check_size(flow, head, line)
    speed = line.number(places["SPEE"], 0, 100) if "SPEE" in places else 1.0
    pattern = line.word(places["PATT"]) if "PATT" in places else None
    speed = speeds.at_start(name, speed, pattern, calc)
    if name in network.efficiency_lines:
        at, percent = network.points(network.efficiency_lines[name], -1)
        _check_efficiencies(at, percent, network.efficiency_lines[name], network, calc)
        apart = abs(at - flow[np.minimum(np.searchsorted(flow, at * (1 - 1e-9)), flow.size - 1)])
        more = np.union1d(flow, at[(at > flow[0]) & (at < flow[-1]) & (apart > 1e-9 * at)])
        flow, head = more, PumpCurve(flow=flow, head=head, straight=straight).head_at(more)
        efficiency = sarbu_borza(np.interp(flow, at, np.clip(percent, 0, 100)) / 100, speed)
        efficiency = np.where(flow > 0, np.clip(efficiency, 0.01, 1.0), efficiency)
    else:
        efficiency = np.full(flow.size, min(max(network.efficiency or 0.75, 0.01), 1.0))
        _note_over_full(network.efficiency or 0.0, "The global efficiency", calc)
        whose = "the file's global" if network.efficiency else "EPANET's default"
        calc.assume(
            "efficiency-assumed",
            "Pump {} has no efficiency curve, so its power rests on {} efficiency of {:fraction} "
            "at every flow.",
            name,
            whose,
            efficiency[0],
        )
    curve = PumpCurve(
        flow=flow, head=head, efficiency=efficiency, liquid=network.liquid, straight=straight
    )
    points = replace(
        curve, flow=typed[0], head=typed[1], efficiency=curve.efficiency_at(typed[0]),
        shaft_power=np.empty(0), npsh_required=np.empty(0), electrical_power=np.empty(0),
    )  # fmt: skip
    if "HEAD" in places:
        rows = network.curves[line.word(places["HEAD"])]
        heads = PumpCurve(flow=typed[0], head=typed[1])
        screen(heads, calc, partial(_place, rows, typed[0]), is_stated=True)
    stated = {key: value for key, value in identity._asdict().items() if value is not None}
    curve, points = (replace(one.scaled(speed), **stated) for one in (curve, points))
    return FileCurve(curve, points, notices=tuple(calc.notices))


def _place(rows: list[Line], flows: Array, column: str, flow: float) -> str:
    return rows[int(abs(flows - flow).argmin())].where


def _check_efficiencies(
    flow: Array, percent: Array, line: Line, network: _Network, calc: Calculation
) -> None:
    """Screen an efficiency curve at its own points, under a head that is beyond doubt."""
    place = partial(_place, network.curves[line.word(-1)], flow)
    where = place("efficiency", flow[percent.argmax()])
    _note_over_full(percent.max() / 100, f"The efficiency in {where}", calc)
    head, efficiency = 2 - flow / (flow[-1] or 1), np.clip(percent / 100, 0, 1)
    efficiency[: np.argmax(efficiency > 0)] = np.nan  # modellers fill the flows not used with 0
    screen(PumpCurve(flow=flow, head=head, efficiency=efficiency), calc, place, is_stated=True)


def _note_over_full(efficiency: float, whose: str, calc: Calculation) -> None:
    if efficiency > 1:
        calc.warn(
            "efficiency-impossible",
            "{} is {:fraction}. EPANET takes 100 %, and so do we.",
            whose,
            efficiency,
        )


def _keywords(line: Line) -> dict[str, int]:
    """Where on the line the value of each keyword stands."""
    if NUMBER.fullmatch(line.word(3)):  # EPANET 1 wrote a power, or the points, in place
        return {"POWE" if len(line.tokens) == 4 else "": 3}
    places: dict[str, int] = {}
    for position in range(3, len(line.tokens), 2):
        keyword = line.word(position)[:4].upper()
        if keyword not in ("HEAD", "POWE", "SPEE", "PATT"):
            raise InputError(
                line.where,
                f"{quoted(line.word(position))} is not a keyword of a pump",
                "Use HEAD, POWER, SPEED or PATTERN.",
            )
        if position + 1 == len(line.tokens) and places:
            break  # EPANET passes over a last keyword without a value
        places.pop({"HEAD": "POWE", "POWE": "HEAD"}.get(keyword, ""), None)  # the later one holds
        places[keyword] = position + 1
    if not {"HEAD", "POWE"} & places.keys():
        raise InputError(line.where, "the pump has no curve", "Add HEAD and a curve's ID.")
    return places


def _typed_points(
    line: Line, places: dict[str, int], network: _Network, calc: Calculation
) -> tuple[Array, Array]:
    """Flows [m3/s] and heads [m] as the file has them; for a constant power, a table of it."""
    name = line.word(0)
    if "POWE" in places:
        power = line.number(places["POWE"], 1e-6) * (units.HORSEPOWER if network.us else 1e3)
        calc.warn(
            "epanet-constant-power",
            "Pump {} has no curve: EPANET gives the water {:power} at any head, which no real "
            "pump does.",
            name,
            power,
        )
        lowest = max(_POWER_HEADS[1], 1.01 * power / WATER_WEIGHT / units.FLOW.high)
        head = np.geomspace(_POWER_HEADS[0], min(lowest, _POWER_HEADS[0] / 2), 121)
        return power / WATER_WEIGHT / head, head
    if "HEAD" in places:
        flow, head = network.points(line, places["HEAD"])
    else:
        old = [line.number(i, low=0) for i in range(3, 5 if len(line.tokens) == 5 else 8)]
        head, flow = floats(old if len(old) == 2 else [old[0], 0, *old[1:]]).reshape(-1, 2).T
        flow = flow * network.flow_unit
    return flow, head * (units.FOOT if network.us else 1.0)


def _joined(flow: Array, head: Array, line: Line, calc: Calculation) -> tuple[Array, Array, bool]:
    """EPANET's curve through these points, and whether it is made of straight lines."""
    name = line.word(0)
    if flow.size == 1:
        rule = "one point: EPANET takes 133 % of its head at shut-off, and none at twice its flow"
        flow, head = flow[0] * np.arange(3.0), head[0] * floats([1.33334, 1, 0])
    elif flow.size == 3 and flow[0] == 0:
        rule = "three points from zero flow: EPANET lays H = H0 - b Q^c through them"
    else:
        _note_segments(name, flow, head, calc)
        return flow, head, True
    calc.note("epanet-curve", "Pump {} has {}.", name, rule)
    return *_power_law(flow, head, line.where), False


def _power_law(flow: Array, head: Array, where: str) -> tuple[Array, Array]:
    drops = head[0] - head[1:]
    valid = head[0] > 0 and 1e-9 * head[0] < drops[0] < drops[1] and 0 < flow[1] < flow[2]
    exponent = math.log(drops[1] / drops[0]) / math.log(flow[2] / flow[1]) if valid else 0.0
    if not 0 < exponent <= 20:
        raise InputError(
            where,
            "EPANET cannot lay its curve through this pump's points",
            "Give heads that fall as the flow rises from zero, or four points or more.",
        )
    # To zero head, as EPANET allows, unless the curve is too flat ever to get there.
    reach = min(math.log(head[0] / drops[0]) / exponent, math.log(10 * flow[2] / flow[1]))
    grid = _SHARES * flow[1] * math.exp(reach)
    grid = np.union1d(grid[abs(grid[:, None] - flow[1:]).min(axis=1) > 1e-4 * grid[-1]], flow)
    heads = head[0] - drops[0] * (grid / flow[1]) ** exponent
    return grid, np.where(abs(heads) < 1e-9 * head[0], 0.0, heads)


def _note_segments(name: str, flow: Array, head: Array, calc: Calculation) -> None:
    message = f"EPANET joins the points of pump {name} by straight lines, and so do we."
    if flow[0] > 0:
        message += phrase(" EPANET shuts it above its first head, {:head}.", head[0])
    calc.note("epanet-curve", "{}", message)
    if (np.diff(head) >= 0).any():
        calc.warn(
            "epanet-invalid-curve",
            "The head of pump {} does not fall at every point, so EPANET would refuse it.",
            name,
        )
