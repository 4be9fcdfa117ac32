"""From a duty to a geometry: Baibakov's closed type is the start, and the model settles it."""

import math
from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase
from pumpwright.core.numerics import Array, G, angular_speed
from pumpwright.core.units import ANGLE, DIMENSION, NUMBER, SECTION, SPEED, VELOCITY
from pumpwright.hydraulics.duty import Duty
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.hydraulics.similarity import ns
from pumpwright.hydraulics.suction import NPSH_MARGIN
from pumpwright.mechanics.motors import motor_speeds
from pumpwright.mechanics.shaft import least_shaft
from pumpwright.pumps.family import Pump, Request
from pumpwright.pumps.regenerative import baibakov
from pumpwright.pumps.regenerative.momentum.rating import RATED_FLOW_COEFFICIENT
from pumpwright.pumps.regenerative.momentum.section import Values, areas, shaped
from pumpwright.pumps.regenerative.momentum.stage import crossing
from pumpwright.pumps.regenerative.peripheral import geometry as rules
from pumpwright.pumps.regenerative.peripheral.geometry import PeripheralGeometry, PeripheralOptions
from pumpwright.pumps.regenerative.peripheral.performance import npsh_required

FLOW_COEFFICIENT = Range("The flow coefficient Q/(F u) at the duty", 0.5, 0.6, OURS)
_LOWER_COEFFICIENTS = (0.5, 0.4, 0.3, 0.2)  # tried in turn where leakage leaves no pump at 0.55
_MOST_STAGES, _OPEN_TANK_NPSH, _HOPELESS_NS = 10, 9.0, 120  # ours
_SHEAR_STRESS = 40e6  # [Pa] ours: at the shut-off torque
_AREA_PER_HEIGHT_SQUARED = 0.37  # of one side, for the start of the search only

Candidates = Callable[[PeripheralOptions, Values], PeripheralGeometry]


def size(request: Request[PeripheralOptions], calc: Calculation) -> Pump[PeripheralGeometry]:
    o, duty, liquid = rules.resolved(request.options), request.duty, request.liquid
    speed, stages = _speed_and_stages(o, duty)
    calc.section("Start from Baibakov's closed type")
    calc.step(
        "n", "Speed", phrase("fastest motor that suits"), speed, SPEED, OURS, fixed=o.speed_rpm
    )
    calc.step("i", "Stages", phrase("fewest that suit"), stages, NUMBER, OURS, fixed=o.stages)
    search = _Search(duty.flow, duty.head / stages, speed, liquid.kinematic_viscosity)
    diameter, scale = _start(search, o, calc)
    geometry = finished(search.settle(o, diameter, scale), speed, stages, liquid)
    _record(geometry, request.options, calc)
    swept = float(geometry.stage(speed, liquid.kinematic_viscosity).swept)
    reached = duty.flow / swept
    if o.flow_coefficient and not math.isclose(reached, o.flow_coefficient, rel_tol=1e-3):
        calc.warn(
            "value-not-kept",
            "flow_coefficient was given as {:number}, but with the dimensions that are fixed it "
            "is {:number}.",
            o.flow_coefficient,
            reached,
        )
    calc.check(FLOW_COEFFICIENT, round(reached, 4), "Free a dimension, or change speed or stages.")
    return Pump(request.method, geometry, stages, speed)


def _table_speed(flow: float, head: float, speed_rpm: float) -> float:
    """The blade speed [m/s] that Baibakov's table asks for one stage."""
    return math.sqrt(2 * G * head / baibakov.CLOSED.head_coefficient(ns(flow, head, speed_rpm)))


def _speed_and_stages(o: PeripheralOptions, duty: Duty) -> tuple[float, int]:
    """The fewest stages, then the fastest motor, within the table's range and the NPSH."""
    limit = _OPEN_TANK_NPSH if duty.npsh_available is None else duty.npsh_available - NPSH_MARGIN
    given = o.impeller_diameter or o.channel_outer_diameter or o.root_diameter
    valid = baibakov.CLOSED.valid

    def misfit(option: tuple[float, int]) -> float:
        speed, stages = option
        head = duty.head / stages
        specific, blade = ns(duty.flow, head, speed), _table_speed(duty.flow, head, speed)
        outside = max(math.log(valid.low / specific), math.log(specific / valid.high), 0.0)
        # The settled wheel may run a tenth faster than the table's.
        npsh = npsh_required(RATED_FLOW_COEFFICIENT, 1.1 * blade, o.cavitation_coefficient)
        cavitates = max(math.log(npsh / max(limit, 0.1)), 0.0)
        if given:
            outside += abs(math.log(given * angular_speed(speed) / (2.1 * blade)))
        return 3 * outside + cavitates

    speeds = (o.speed_rpm,) if o.speed_rpm else motor_speeds(duty.mains_frequency)[:3]
    counts = (o.stages,) if o.stages else range(1, _MOST_STAGES + 1)
    return min(((speed, stages) for stages in counts for speed in speeds), key=misfit)


def _start(search: "_Search", o: PeripheralOptions, calc: Calculation) -> tuple[float, float]:
    """The diameter and the channel height that the table suggests."""
    flow, head, speed, source = search.flow, search.head, search.speed_rpm, baibakov.SOURCE
    specific = calc.step(
        "n_s", "Specific speed", "3.65*n*sqrt(Q)/(H/i)^0.75", ns(flow, head, speed)
    )
    k = baibakov.CLOSED.head_coefficient(specific)
    calc.step("K", "Head coefficient", phrase("table of the closed type"), k, NUMBER, source)
    blade = _table_speed(flow, head, speed)
    calc.step("u", "Blade speed at the channel", "sqrt(2*g*H/(i*K))", blade, VELOCITY, source)
    coefficient = calc.step(
        "C", "Flow coefficient", phrase("middle of 0.5 to 0.6"), RATED_FLOW_COEFFICIENT, NUMBER, OURS,
        fixed=o.flow_coefficient,
    )  # fmt: skip
    area = calc.step("F", "Channel area", "Q/(C*u)", flow / (coefficient * blade), SECTION, source)
    diameter = 2 * blade / angular_speed(speed)
    calc.step("D_B", "Diameter at the channel", "60*u/(pi*n)", diameter, DIMENSION, source)
    return diameter, math.sqrt(area / (o.sides * _AREA_PER_HEIGHT_SQUARED))


class _Search:
    """Finds one length so that a stage gives its head. All candidates of a round are one array."""

    def __init__(self, flow: float, head: float, speed_rpm: float, viscosity: float) -> None:
        self.flow, self.head, self.speed_rpm, self.viscosity = flow, head, speed_rpm, viscosity

    def settle(self, o: PeripheralOptions, diameter: float, scale: float) -> PeripheralGeometry:
        """Free lengths give way in turn: diameter and section together, or else either alone."""
        rising = np.geomspace(0.15, 6, 64)
        if rules.fixed_diameter(o, scale) is not None:
            return self._with_fixed_diameter(o, scale, rising * scale)
        if ns(self.flow, self.head, self.speed_rpm) > _HOPELESS_NS:
            raise self._refusal()
        wanted = o.flow_coefficient or RATED_FLOW_COEFFICIENT
        scales = rising[::-1] * scale
        partly_fixed = any(getattr(o, name) is not None for name in rules.PROPORTIONS)
        attempts = [(self._at_coefficient(wanted), scales)]
        if partly_fixed:
            attempts.append((lambda o, size: rules.completed(o, size, scale), rising * diameter))
        if not o.flow_coefficient:
            attempts += [(self._at_coefficient(lower), scales) for lower in _LOWER_COEFFICIENTS]
        for candidates, grid in attempts:
            if found := self._solve(o, candidates, grid):
                return found
        if partly_fixed:  # a fault among the fixed dimensions is the more useful message
            rules.refuse_impossible(_whole(o, diameter, scale))
        raise self._refusal()

    def _with_fixed_diameter(
        self, o: PeripheralOptions, scale: float, grid: Array
    ) -> PeripheralGeometry:
        def candidates(o: PeripheralOptions, scale: Values) -> PeripheralGeometry:
            return rules.completed(o, rules.fixed_diameter(o, scale), scale)

        if found := self._solve(o, candidates, grid):
            return found
        misses = np.abs(self._excess(candidates(o, grid), grid))
        nearest = float(grid[np.nanargmin(misses)]) if np.isfinite(misses).any() else scale
        return _whole(o, rules.fixed_diameter(o, nearest), nearest)

    def _at_coefficient(self, coefficient: float) -> Candidates:
        """Each section goes to the radius at which Q/(F u) is `coefficient`."""
        moment = self.flow / (coefficient * angular_speed(self.speed_rpm))

        def candidates(o: PeripheralOptions, scale: Values) -> PeripheralGeometry:
            height, gap, width, depth = rules.section_sizes(o, scale)
            about_tip = areas(shaped(o.channel_shape, -height, 0.0, gap, width, depth))
            tip = moment / (o.sides * about_tip.open) - about_tip.open_radius
            return rules.completed(o, 2 * tip, scale)

        return candidates

    def _solve(
        self, o: PeripheralOptions, candidates: Candidates, grid: Array
    ) -> PeripheralGeometry | None:
        def length(o: PeripheralOptions, rounds: int) -> float | None:
            return crossing(lambda x: self._excess(candidates(o, x), x), grid, rounds)

        if o.blade_count is None:
            if (rough := length(o, 1)) is None:
                return None
            o = replace(o, blade_count=int(candidates(o, rough).blade_count))
        found = length(o, 3)
        return None if found is None else candidates(o, found)

    def _excess(self, g: PeripheralGeometry, grid: Array) -> Array:
        """Head above the duty's, with the duty's leakage; NaN where a candidate cannot exist."""
        with np.errstate(all="ignore"):
            stage = g.stage(self.speed_rpm, self.viscosity)
            head = stage.at_fill(stage.fill_for(self.flow, self.head)).surplus
        impossible = g.is_blocked | (g.tip_gap > g.blade_height) | (stage.arc < rules.LEAST_ARC)
        return np.broadcast_to(np.where(impossible, np.nan, head - self.head), grid.shape)

    def _refusal(self) -> InputError:
        specific = ns(self.flow, self.head, self.speed_rpm)
        stage = phrase("{:head} a stage at {:speed}", self.head, self.speed_rpm)
        if specific > baibakov.CLOSED.valid.high:
            return InputError(
                "impeller_diameter",
                phrase(
                    "for {} (ns {:number}) the wheel is too small for its channel", stage, specific
                ),
                "Use a lower speed or fewer stages, or a centrifugal pump.",
            )
        return InputError(
            "head",
            phrase(
                "no peripheral wheel gives {} (ns {:number}): leakage and friction take too much",
                stage,
                specific,
            ),
            "Use more stages, a higher speed or smaller clearances, or a displacement pump.",
        )


def _whole(o: PeripheralOptions, diameter: float, scale: float) -> PeripheralGeometry:
    blades = int(rules.completed(o, diameter, scale).blade_count)
    return rules.completed(replace(o, blade_count=blades), diameter, scale)


def described(o: PeripheralOptions) -> PeripheralGeometry:
    """The geometry of options that hold the blade height and a diameter."""
    scale = (o.blade_height or 0.0) / rules.PROPORTIONS["blade_height"]
    return _whole(o, rules.fixed_diameter(o, scale), scale)


def finished(
    draft: PeripheralGeometry, speed_rpm: float, stages: int, liquid: Liquid
) -> PeripheralGeometry:
    """A geometry in plain numbers that can exist, with a shaft for the shut-off torque."""
    plain = {name: np.asarray(value).item() for name, value in asdict(draft).items()}
    g = PeripheralGeometry(**plain)
    rules.refuse_impossible(g)
    stage = g.stage(speed_rpm, liquid.kinematic_viscosity)
    if stage.arc < rules.LEAST_ARC:
        raise InputError(
            "stripper_angle_deg",
            phrase(
                "a stripper of {:angle} and ports of {:dimension} leave no channel to pump in",
                g.stripper_angle_deg,
                float(stage.port_bore),
            ),
            "Shorten the stripper, or use a smaller section on a larger wheel.",
        )
    if g.shaft_diameter:
        return g
    power = stages * stage.power(stage.at_fill(0.05), liquid.density)
    least = least_shaft(power, speed_rpm, _SHEAR_STRESS)
    shaft = math.ceil(1e3 * max(least, 0.15 * g.root_diameter)) / 1e3
    if shaft > (room := g.root_diameter - 2 * g.seal_width):
        raise InputError(
            "shaft_diameter",
            phrase(
                "a shaft of {:dimension} is needed, but the wheel has only {:dimension} inside "
                "its sealing face",
                shaft,
                room,
            ),
            "Use fewer stages, a lower speed or a narrower seal_width, or give the shaft.",
        )
    return replace(g, shaft_diameter=shaft)


def _record(g: PeripheralGeometry, o: PeripheralOptions, calc: Calculation) -> None:
    calc.section("Geometry settled by the momentum model")
    settled, usual = "settled so that the curve meets the duty", "in proportion to the channel"
    for name, symbol, label, formula, kind in (
        ("impeller_diameter", "D_2", "Impeller diameter", settled, DIMENSION),
        ("blade_height", "h", "Blade height", settled, DIMENSION),
        ("tip_gap", "c", "Channel above the tips", usual, DIMENSION),
        ("blade_width", "b", "Blade width of one side", usual, DIMENSION),
        ("channel_depth", "d", "Channel depth", usual, DIMENSION),
        ("blade_thickness", "t", "Blade thickness", usual, DIMENSION),
        ("blade_count", "Z", "Blades", "pitch in proportion to the channel", NUMBER),
        ("stripper_angle_deg", "theta_s", "Stripper angle",
         f"max({rules.LEAST_STRIPPER_DEG}, {rules.STRIPPER_PITCHES}*360/Z)", ANGLE),
        ("axial_clearance", "s_a", "Axial clearance", usual, DIMENSION),
        ("radial_clearance", "s_r", "Radial clearance", usual, DIMENSION),
        ("shaft_diameter", "d_w", "Shaft diameter", "for the shut-off torque", DIMENSION),
    ):  # fmt: skip
        calc.step(symbol, label, formula, getattr(g, name), kind, OURS, fixed=getattr(o, name))
