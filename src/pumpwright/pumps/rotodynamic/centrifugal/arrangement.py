"""Speed, stages and eyes for a duty: the simplest, fastest sound pump. All limits are ours."""

import math

from pumpwright.pumps.rotodynamic import correlations
from pumpwright.pumps.rotodynamic.blades import blade_speed
from pumpwright.pumps.rotodynamic.centrifugal.layout import Target, first_eye
from pumpwright.pumps.rotodynamic.centrifugal.stage import Machine
from pumpwright.pumps.speed import Speeds

HIGHEST_STAGE_HEAD = 250.0  # [m]
_SINGLE_STAGE_NQ, _MULTISTAGE_NQ = 10.0, 16.0  # the least that is worth building
_USUAL_STAGES, _MOST_STAGES = 12, 40
_DOUBLE_ENTRY_FLOW = 0.2  # [m3/s] from which a split casing pays
_LEAST_DOUBLE_ENTRY_FLOW = 0.025  # when nothing else can lower the NPSH
_HIGHEST_NQ = {"single-stage": 65, "multistage": 60, "double-entry": 50, "axial": 150}
_SPEEDS_WEIGHED = 3  # unless the NPSH available is known
_NEAR_LEAST_NPSH = 1.3  # if no pump passes, a slower one is not worth a smaller gain than this


def _stages_for(flow: float, head: float, speed_rpm: float) -> int:
    """One stage if it will do; else the fewest that are not too narrow. `flow` is per eye."""
    nq = speed_rpm * math.sqrt(flow) / head**0.75

    def reaching(wanted: float) -> int:
        return math.ceil(math.pow(wanted / nq, 4 / 3))

    stages = 1
    if nq < _SINGLE_STAGE_NQ:
        stages = max(min(reaching(_MULTISTAGE_NQ), _USUAL_STAGES), reaching(_SINGLE_STAGE_NQ))
    return min(max(stages, math.ceil(head / HIGHEST_STAGE_HEAD)), _MOST_STAGES)


def choose_arrangement(whole: Target, speeds: Speeds, available: float | None) -> Machine:
    """`whole` is the duty on water, as if for one stage; `available` is the NPSH, if known.

    Speed is given up only for the specific speed or for the NPSH.
    """
    fixed, flow = whole.fixed, whole.flow
    # If nobody has said what is available, a pump may ask for what is usual at its head.
    limit = speeds.npsh_limit(math.inf if fixed.speed_rpm else 7 + 0.03 * whole.stage_head)
    cornered = fixed.speed_rpm and available is not None
    split = flow >= (_LEAST_DOUBLE_ENTRY_FLOW if cornered else _DOUBLE_ENTRY_FLOW)
    candidates = [one for speed in speeds.offered for one in _at_speed(whole, speed, split)]
    if fixed.impeller_diameter:  # those for which it is about right, or else the nearest
        allowed = max(min(map(_misfit, candidates)), 0.08)
        candidates = [one for one in candidates if _misfit(one) <= allowed]
    suited = [one for one in candidates if _excess(one) <= 1]
    if not suited:
        return min(candidates, key=_excess).machine
    most_stages = max(_USUAL_STAGES, suited[0].machine.stages)
    sound = [one for one in suited if one.machine.stages <= most_stages]
    if available is None:
        fastest = sorted({one.machine.speed_rpm for one in sound}, reverse=True)[:_SPEEDS_WEIGHED]
        sound = [one for one in sound if one.machine.speed_rpm in fastest]
    needs = [estimated_npsh(one) for one in sound]
    if min(needs) > limit:
        limit = _NEAR_LEAST_NPSH * min(needs)
    return next(one.machine for one, npsh in zip(sound, needs, strict=True) if npsh <= limit)


def _at_speed(whole: Target, speed: float, split: bool) -> list[Target]:
    """Single entry, then double entry if the flow is enough to `split`."""
    fixed, mixed, eyes = whole.fixed, whole.machine.mixed, whole.machine.eyes

    def staged(stages: int, eyes: int = eyes) -> Target:
        machine = whole.machine._replace(speed_rpm=speed, stages=stages, eyes=eyes)
        return whole._replace(machine=machine, stage_head=whole.stage_head / stages)

    if fixed.stages:
        first = staged(fixed.stages)
    elif fixed.impeller_diameter:
        first = min(map(staged, range(1, _MOST_STAGES + 1)), key=_misfit)
    else:
        first = staged(1 if mixed else _stages_for(whole.flow / eyes, whole.stage_head, speed))
    may_split = fixed.double_entry is None and not (mixed or fixed.balance_holes)
    return [first, staged(1, 2)] if split and may_split and first.machine.stages == 1 else [first]


def _misfit(target: Target) -> float:
    """Of the fixed impeller diameter."""
    assert target.fixed.impeller_diameter
    return abs(math.log(target.first_diameter / target.fixed.impeller_diameter))


def _excess(target: Target) -> float:
    return target.nq / _HIGHEST_NQ[target.machine.layout]


def estimated_npsh(target: Target) -> float:
    """[m], from the eye alone; a little high, since the leakage is only guessed."""
    machine = target.machine
    eye, hub = first_eye(target)
    through = 1.03 * target.flow / machine.eyes / correlations.volumetric_efficiency(target.nq)
    velocity = through / (math.pi / 4 * max(eye**2 - hub**2, 0.05 * eye**2))
    rim_speed = blade_speed(eye, machine.speed_rpm)
    npsh = correlations.npsh_required(velocity, rim_speed, machine.inlet_coefficient)
    return machine.method.npsh(npsh)
