"""The pumps of an EPANET input file, read by the rules of EPANET 2.3."""

import math
from functools import partial

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, Infeasible, Malformed, Missing, Unknown
from pumpwright.core.message import phrase, quoted
from pumpwright.core.numerics import Array, G, floats
from pumpwright.files.epanet.inp import FLOWS, NUMBER, US_FLOWS, Line, Pump, Sections, screen_points
from pumpwright.files.epanet.speed import Speeds
from pumpwright.files.epanet.swmm import is_swmm, swmm_pumps
from pumpwright.hydraulics.curve import PumpCurve
from pumpwright.hydraulics.liquid import Liquid, water
from pumpwright.system.operation.energy import sarbu_borza

WATER_WEIGHT = 9802.4  # [N/m3] at a specific gravity of 1
WATER_VISCOSITY = 1.1e-5 * units.FOOT**2  # [m2/s] at a relative viscosity of 1
_POWER_HEADS = (500.0, 0.5)  # [m] between which a constant-power pump is tabulated; ours
_SHARES = np.union1d(np.linspace(0, 1, 41), [*np.geomspace(2e-4, 0.018, 9), 0.0375, 0.99, 0.999])


class _Network:
    """The options, curves and efficiencies of a file."""

    def __init__(self, sections: Sections, liquid: Liquid | None) -> None:
        self.stated_unit, gravity, viscosity = None, 1.0, 1.0
        for line in sections.lines("OPTIONS"):
            if line.says(0, "UNIT") and len(line.tokens) > 1:
                self.stated_unit = line.flow_unit(FLOWS, "EPANET")
            elif line.says(0, "SPEC"):
                gravity = line.number(2, 0.05, 25)
            elif line.says(0, "VISC"):
                viscosity = line.number(1, 1e-9, 1e6)
        self.unit = self.stated_unit or "GPM"
        self.us = self.unit in US_FLOWS
        if viscosity <= 1e-3:  # EPANET takes so small a number for the viscosity itself
            viscosity *= (units.FOOT**2 if self.us else 1.0) / WATER_VISCOSITY
        own = water()
        if gravity != 1 or viscosity != 1:
            density = gravity * WATER_WEIGHT / G
            dynamic = viscosity * WATER_VISCOSITY * density
            own = Liquid(name="the network's liquid", density=density, viscosity=dynamic)
        self.liquid, self.curves = liquid or own, sections.by_name("CURVES")
        self.efficiency: float | None = None
        self.efficiency_lines: dict[str, Line] = {}
        for line in sections.lines("ENERGY"):
            # Of an energy line, EPANET reads the first words and the last two.
            if line.says(0, "GLOB") and line.says(-2, "EFFI"):
                self.efficiency = line.number(-1, 1e-6) / 100
            elif line.says(0, "PUMP") and line.says(-2, "EFFI") and len(line.tokens) > 3:
                self.efficiency_lines[line.word(1)] = line
            elif any(line.says(i, "EFFI") for i in (1, 2)) and not line.says(0, "PUMP"):
                cure = "Write it like GLOBAL EFFICIENCY 75."
                raise Malformed(line.where, "EPANET cannot read this line", cure)
            elif line.says(2, "EFFI"):
                self.efficiency_lines[line.word(1)] = line._replace(tokens=line.tokens[:4])

    def points(self, line: Line, position: int) -> tuple[Array, Array, list[Line]]:
        """Flows [m3/s], values as written, and lines of the curve that `line` names."""
        name = line.word(position)
        rows = line.curve(name, self.curves.get(name))
        flow, values = floats([(row.number(1, low=0), row.number(2)) for row in rows]).T
        if (falls := np.flatnonzero(np.diff(flow) <= 1e-9 * flow[1:])).size:
            why = f"the flows of curve {quoted(name)} do not rise"
            raise Malformed(rows[falls[0] + 1].where, why, "Sort its points by flow.")
        return flow * FLOWS[self.unit], values, rows


def pumps_in(content: bytes, name: str, liquid: Liquid | None = None) -> list[Pump]:
    """Every pump of an EPANET or SWMM file, by its ID. `liquid` replaces the network's."""
    sections, pumps = Sections(content, name), dict[str, Line]()
    for line in sections.lines("PUMPS"):
        if pumps.setdefault(line.name, line) is not line:
            raise Conflict(line.where, f"pump {quoted(line.name)} is given twice", "Keep one.")
    if not (lines := list(pumps.values())):
        raise Missing(name, "this network has no pump", "Look for lines under [PUMPS].")
    if is_swmm(sections):
        return swmm_pumps(sections, lines, liquid)
    network = _Network(sections, liquid)
    for line in lines:
        named = line.tokens[3:] + network.efficiency_lines.get(line.name, line).tokens[-1:]
        sections.count_pump(sum(len(network.curves.get(word, ())) for word in set(named)))
    read = partial(_pump, network, Speeds(sections, lines))
    return [Pump(line.name, network.unit, partial(read, line)) for line in lines]


def _pump(
    network: _Network, speeds: Speeds, line: Line, calc: Calculation
) -> tuple[PumpCurve, PumpCurve]:
    name = line.name
    if not network.stated_unit:
        calc.assume("epanet-units", "The file names no units: EPANET takes gpm and ft.")
    places = _keywords(line)
    typed = _typed_points(line, places, network, calc)
    flow, head, straight = (*typed, False) if "POWE" in places else _joined(*typed, line, calc)
    line.check_size(flow, head)
    speed = line.number(places["SPEE"], 0, 100) if "SPEE" in places else 1.0
    pattern = line.word(places["PATT"]) if "PATT" in places else None
    speed = speeds.at_start(name, speed, pattern, calc)
    if naming := network.efficiency_lines.get(name):
        at, percent, rows = network.points(naming, -1)
        _check_efficiencies(at, percent, rows, calc)
        apart = abs(at - flow[np.minimum(np.searchsorted(flow, at * (1 - 1e-9)), flow.size - 1)])
        more = np.union1d(flow, at[(at > flow[0]) & (at < flow[-1]) & (apart > 1e-9 * at)])
        flow, head = more, PumpCurve(flow=flow, head=head, straight=straight).head_at(more)
        efficiency = sarbu_borza(np.interp(flow, at, np.clip(percent, 0, 100)) / 100, speed)
        efficiency = np.where(flow > 0, np.clip(efficiency, 0.01, 1.0), efficiency)
    else:
        efficiency = np.full(flow.size, min(max(network.efficiency or 0.75, 0.01), 1.0))
        _note_over_full(network.efficiency or 0.0, "global efficiency", calc)
        whose = "the file's global" if network.efficiency else "EPANET's default"
        calc.assume(
            "efficiency-assumed",
            "Pump {} has no efficiency curve, so its power rests on {} efficiency of {:fraction} "
            "at every flow.",
            name, whose, efficiency[0],
        )  # fmt: skip
    curve_of = partial(PumpCurve, liquid=network.liquid, straight=straight)
    curve = curve_of(flow=flow, head=head, efficiency=efficiency)
    points = curve_of(flow=typed[0], head=typed[1], efficiency=curve.efficiency_at(typed[0]))
    if "HEAD" in places:
        rows = network.curves[line.word(places["HEAD"])]
        screen_points(PumpCurve(flow=typed[0], head=typed[1]), rows, calc)
    return curve.scaled(speed), points.scaled(speed)


def _check_efficiencies(flow: Array, percent: Array, rows: list[Line], calc: Calculation) -> None:
    """Screen an efficiency curve at its own points, under a head that is beyond doubt."""
    _note_over_full(percent.max() / 100, f"efficiency in {rows[percent.argmax()].where}", calc)
    head, efficiency = 2 - flow / (flow[-1] or 1), np.clip(percent / 100, 0, 1)
    efficiency[: np.argmax(efficiency > 0)] = np.nan  # modellers fill the flows not used with 0
    screen_points(PumpCurve(flow=flow, head=head, efficiency=efficiency), rows, calc)


def _note_over_full(efficiency: float, whose: str, calc: Calculation) -> None:
    if efficiency > 1:
        calc.warn(
            "efficiency-impossible",
            "The {} is {:fraction}, which is impossible. EPANET takes 100 %, and so do we.",
            whose, efficiency,
        )  # fmt: skip


def _keywords(line: Line) -> dict[str, int]:
    """Where on the line the value of each keyword stands."""
    if NUMBER.fullmatch(line.word(3)):  # EPANET 1 wrote a power, or the points, in place
        return {"POWE" if len(line.tokens) == 4 else "": 3}
    places: dict[str, int] = {}
    for position in range(3, len(line.tokens), 2):
        keyword = line.word(position)[:4].upper()
        if keyword not in ("HEAD", "POWE", "SPEE", "PATT"):
            why = f"{quoted(line.word(position))} is not a keyword of a pump"
            raise Unknown(line.where, why, "Use HEAD, POWER, SPEED or PATTERN.")
        if position + 1 == len(line.tokens) and places:
            break  # EPANET passes over a last keyword without a value
        places.pop({"HEAD": "POWE", "POWE": "HEAD"}.get(keyword, ""), None)  # the later one holds
        places[keyword] = position + 1
    if not {"HEAD", "POWE"} & places.keys():
        raise Missing(line.where, "the pump has no curve", "Add HEAD and a curve's ID.")
    return places


def _typed_points(
    line: Line, places: dict[str, int], network: _Network, calc: Calculation
) -> tuple[Array, Array]:
    """Flows [m3/s] and heads [m] as the file has them; for a constant power, a table of it."""
    if "POWE" in places:
        power = line.number(places["POWE"], 1e-6) * (units.HORSEPOWER if network.us else 1e3)
        calc.warn(
            "epanet-constant-power",
            "Pump {} has no curve: EPANET gives the water {:power} at any head, which no real "
            "pump does.",
            line.name, power,
        )  # fmt: skip
        lowest = max(_POWER_HEADS[1], 1.01 * power / WATER_WEIGHT / units.FLOW.high)
        head = np.geomspace(_POWER_HEADS[0], min(lowest, _POWER_HEADS[0] / 2), 121)
        return power / WATER_WEIGHT / head, head
    if "HEAD" in places:
        flow, head, _ = network.points(line, places["HEAD"])
    else:
        old = [line.number(i, low=0) for i in range(3, 5 if len(line.tokens) == 5 else 8)]
        head, flow = floats(old if len(old) == 2 else [old[0], 0, *old[1:]]).reshape(-1, 2).T
        flow = flow * FLOWS[network.unit]
    return flow, head * (units.FOOT if network.us else 1.0)


def _joined(flow: Array, head: Array, line: Line, calc: Calculation) -> tuple[Array, Array, bool]:
    """EPANET's curve through these points, and whether it is made of straight lines."""
    if flow.size == 1:
        calc.note(
            "epanet-curve",
            "Pump {} has one point: EPANET takes 133 % of its head at shut-off, and none at twice "
            "its flow.",
            line.name,
        )
        flow, head = flow[0] * np.arange(3.0), head[0] * floats([1.33334, 1, 0])
    elif flow.size == 3 and flow[0] == 0:
        calc.note(
            "epanet-curve",
            "Pump {} has three points from zero flow: EPANET lays H = H0 - b Q^c through them.",
            line.name,
        )
    else:
        _note_segments(line.name, flow, head, calc)
        return flow, head, True
    return *_power_law(flow, head, line.where), False


def _power_law(flow: Array, head: Array, where: str) -> tuple[Array, Array]:
    drops = head[0] - head[1:]
    valid = head[0] > 0 and 1e-9 * head[0] < drops[0] < drops[1] and 0 < flow[1] < flow[2]
    exponent = math.log(drops[1] / drops[0]) / math.log(flow[2] / flow[1]) if valid else 0.0
    if not 0 < exponent <= 20:
        cure = "Give heads that fall as the flow rises from zero, or four points or more."
        raise Infeasible(where, "EPANET cannot lay its curve through this pump's points", cure)
    # To zero head, as EPANET allows, unless the curve is too flat ever to get there.
    reach = min(math.log(head[0] / drops[0]) / exponent, math.log(10 * flow[2] / flow[1]))
    grid = _SHARES * flow[1] * math.exp(reach)
    grid = np.union1d(grid[abs(grid[:, None] - flow[1:]).min(axis=1) > 1e-4 * grid[-1]], flow)
    heads = head[0] - drops[0] * (grid / flow[1]) ** exponent
    return grid, np.where(abs(heads) < 1e-9 * head[0], 0.0, heads)


def _note_segments(name: str, flow: Array, head: Array, calc: Calculation) -> None:
    shut = phrase(" EPANET shuts it above its first head, {:head}.", head[0]) if flow[0] > 0 else ""
    calc.note(
        "epanet-curve",
        "EPANET joins the points of pump {} by straight lines, and so do we.{}",
        name, shut,
    )  # fmt: skip
    if (np.diff(head) >= 0).any():
        calc.warn(
            "epanet-invalid-curve",
            "The head of pump {} does not fall at every point, so EPANET would refuse it.",
            name,
        )
