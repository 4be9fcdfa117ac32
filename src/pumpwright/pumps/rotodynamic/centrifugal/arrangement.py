"""Speed, stages and eyes for a duty: the simplest, fastest sound pump. All limits are ours."""

import math
from typing import NamedTuple

from pumpwright.hydraulics.duty import Service
from pumpwright.hydraulics.suction import NPSH_MARGIN
from pumpwright.mechanics.motors import motor_speeds
from pumpwright.pumps.rotodynamic import correlations as rotodynamic
from pumpwright.pumps.rotodynamic.centrifugal.formulas import blade_speed
from pumpwright.pumps.rotodynamic.centrifugal.geometry import CentrifugalOptions
from pumpwright.pumps.rotodynamic.centrifugal.methods import Method
from pumpwright.pumps.rotodynamic.centrifugal.sizing import Target, first_diameter, first_eye
from pumpwright.pumps.rotodynamic.centrifugal.stage import Machine

HIGHEST_STAGE_HEAD = 250.0  # [m]
_SINGLE_STAGE_NQ, _MULTISTAGE_NQ = 10.0, 16.0  # the least that is worth building
_USUAL_STAGES, _MOST_STAGES = 12, 40
_DOUBLE_ENTRY_FLOW = 0.2  # [m3/s] from which a split casing pays
_LEAST_DOUBLE_ENTRY_FLOW = 0.025  # when nothing else can lower the NPSH
_HIGHEST_NQ = {"single-stage": 65, "multistage": 60, "double-entry": 50, "axial": 150}
_SPEEDS_WEIGHED = 3  # unless the NPSH available is known
_NEAR_LEAST_NPSH = 1.3  # if no pump passes, a slower one is not worth a smaller gain than this
_LARGE_FLOW, _MANY_POLES = 2.0, (20, 24, 30, 40, 48, 60)


class _Candidate(NamedTuple):
    machine: Machine
    excess: float  # nq over the highest for its layout
    npsh: float


def stages_for(flow: float, head: float, speed_rpm: float) -> int:
    """One stage if it will do; else the fewest that are not too narrow. `flow` is per eye."""
    nq = speed_rpm * math.sqrt(flow) / head**0.75

    def reaching(wanted: float) -> int:
        return math.ceil(math.pow(wanted / nq, 4 / 3))

    stages = 1
    if nq < _SINGLE_STAGE_NQ:
        stages = max(min(reaching(_MULTISTAGE_NQ), _USUAL_STAGES), reaching(_SINGLE_STAGE_NQ))
    return min(max(stages, math.ceil(head / HIGHEST_STAGE_HEAD)), _MOST_STAGES)


def usual_npsh(head: float) -> float:
    """[m] that a pump may ask for when nobody has said what is available."""
    return 7 + 0.03 * head


def choose_arrangement(
    flow: float,
    head: float,
    fixed: CentrifugalOptions,
    service: Service,
    method: Method,
    *,
    mixed: bool,
) -> Machine:
    """For a duty on water. Speed is given up only for the specific speed or for the NPSH."""
    speeds = (fixed.speed_rpm,) if fixed.speed_rpm else _speeds(flow, service.mains_frequency)
    limit = math.inf if fixed.speed_rpm else usual_npsh(head)
    if service.npsh_available is not None:
        limit = service.npsh_available - NPSH_MARGIN
    cornered = fixed.speed_rpm and service.npsh_available is not None
    split = flow >= (_LEAST_DOUBLE_ENTRY_FLOW if cornered else _DOUBLE_ENTRY_FLOW)
    candidates = [
        _weighed(machine, flow, head, fixed)
        for speed in speeds
        for machine in _machines(Machine(method, mixed, speed, 1, 1), flow, head, fixed, split)
    ]
    if fixed.impeller_diameter:
        candidates = _near_diameter(candidates, flow, head, fixed.impeller_diameter)
    suited = [c for c in candidates if c.excess <= 1]
    if not suited:
        return min(candidates, key=lambda c: c.excess).machine
    most_stages = max(_USUAL_STAGES, suited[0].machine.stages)
    sound = [c for c in suited if c.machine.stages <= most_stages]
    if service.npsh_available is None:
        fastest = sorted({c.machine.speed_rpm for c in sound}, reverse=True)[:_SPEEDS_WEIGHED]
        sound = [c for c in sound if c.machine.speed_rpm in fastest]
    if (least := min(c.npsh for c in sound)) > limit:
        limit = _NEAR_LEAST_NPSH * least
    return next(c for c in sound if c.npsh <= limit).machine


def _speeds(flow: float, mains_frequency: float) -> tuple[float, ...]:
    """A very large pump may also have a synchronous motor of many poles."""
    slow = tuple(120 * mains_frequency / poles for poles in _MANY_POLES)
    return motor_speeds(mains_frequency) + (slow if flow >= _LARGE_FLOW else ())


def _machines(
    plain: Machine, flow: float, head: float, fixed: CentrifugalOptions, split: bool
) -> list[Machine]:
    """At one speed: single entry, then double entry if the flow is enough to `split`."""
    eyes = 2 if fixed.double_entry else 1
    stages = fixed.stages or _stages(plain._replace(eyes=eyes), flow, head, fixed.impeller_diameter)
    first = plain._replace(stages=stages, eyes=eyes)
    may_split = fixed.double_entry is None and not (plain.mixed or fixed.balance_holes)
    if split and may_split and stages == 1:
        return [first, first._replace(eyes=2)]
    return [first]


def _stages(machine: Machine, flow: float, head: float, diameter: float | None) -> int:
    if diameter is None:
        return 1 if machine.mixed else stages_for(flow / machine.eyes, head, machine.speed_rpm)
    return min(
        range(1, _MOST_STAGES + 1),
        key=lambda stages: _misfit(machine._replace(stages=stages), flow, head, diameter),
    )


def _misfit(machine: Machine, flow: float, head: float, diameter: float) -> float:
    return abs(math.log(first_diameter(machine, flow, head / machine.stages) / diameter))


def _near_diameter(
    candidates: list[_Candidate], flow: float, head: float, diameter: float
) -> list[_Candidate]:
    """Those for which the diameter is about right, or else the nearest."""
    misfits = [_misfit(c.machine, flow, head, diameter) for c in candidates]
    allowed = max(min(misfits), 0.08)
    return [c for c, misfit in zip(candidates, misfits, strict=True) if misfit <= allowed]


def _weighed(machine: Machine, flow: float, head: float, fixed: CentrifugalOptions) -> _Candidate:
    target = Target(machine, flow, head / machine.stages)
    excess = target.nq / _HIGHEST_NQ[machine.layout]
    return _Candidate(machine, excess, estimated_npsh(target, fixed))


def estimated_npsh(target: Target, fixed: CentrifugalOptions) -> float:
    """[m], from the eye alone; a little high, since the leakage is only guessed."""
    machine = target.machine
    eye, hub = first_eye(target, fixed)
    through = 1.03 * target.flow / machine.eyes / rotodynamic.volumetric_efficiency(target.nq)
    velocity = through / (math.pi / 4 * max(eye**2 - hub**2, 0.05 * eye**2))
    rim_speed = blade_speed(eye, machine.speed_rpm)
    npsh = rotodynamic.npsh_required(velocity, rim_speed, machine.inlet_coefficient)
    return machine.method.npsh(npsh)
