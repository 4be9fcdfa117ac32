"""A displacement pump at another speed, from its points at one speed alone (Wilson's model).

At a given pressure the slip stays. The torque has a part that goes with the pressure, and stays
too, and a viscous part that goes with the speed. Both are found where the points, taken as a
straight line, reach no pressure. `head` may as well be a pressure.
"""

from typing import Any

import numpy as np

from pumpwright.core.numerics import Array, floats

_RELIEF_SLOPE = 4.0  # ours: flow that falls this much faster than before is spilt, not slip


def _at_no_head(values: Array, head: Array) -> float | None:
    """The value at the least head, carried on to no head along the least-squares line."""
    given = np.isfinite(values + head)
    values, head = values[given], head[given]
    if not head.size:
        return None
    least = int(np.argmin(head))
    if head[least] == 0:
        return float(values[least])
    spread = head - head.mean()
    if not np.ptp(head) > 1e-3 * abs(head).max():
        return None
    return float(values[least] - head[least] * (spread @ values) / (spread @ spread))


def swept_flow(flow: Array, head: Array) -> float:
    """The flow without slip, from points at which the relief valve is shut."""
    return max(_at_no_head(flow, head) or 0.0, float(flow.max()))


def idle_power(power: Array, head: Array) -> float | None:
    """The shaft power at no pressure; None if the points do not tell it."""
    idle = _at_no_head(power, head)
    return None if idle is None else min(max(idle, 0.0), float(np.nanmin(power)))


def flow_at_speed(flow: Array, head: Array, speed_ratio: float | Array) -> Array:
    """The flows at the same heads with the relief valve shut; negative where slip takes all."""
    return floats(flow + (speed_ratio - 1) * swept_flow(flow, head))


def power_at_speed(power: Array, head: Array, speed_ratio: float | Array) -> Array:
    """The shaft powers at the same heads."""
    return floats(speed_ratio * (power + (speed_ratio - 1) * (idle_power(power, head) or 0.0)))


def knee(flow: Array, head: Array, min_flow: float | None) -> int:
    """Of points by rising flow, the first at which the relief valve is shut."""
    if min_flow and flow[0] < min_flow * (1 - 1e-9) <= flow[-1]:
        return int(np.searchsorted(flow, min_flow * (1 - 1e-9)))
    given = np.flatnonzero(np.isfinite(head))
    if given.size < 3:
        return 0
    gained, lost = flow[given] - flow[given[0]], head[given[0]] - head[given]
    i = int(np.argmax(gained * lost[-1] - lost * gained[-1]))  # farthest above the chord
    spilt, slipped = gained[i] * (lost[-1] - lost[i]), (gained[-1] - gained[i]) * lost[i]
    # Among the readings of a tight pump, scatter alone makes such corners.
    is_marked = gained[i] > 0.05 * flow[-1] and spilt > _RELIEF_SLOPE * slipped
    return int(given[i]) if is_marked else 0


def changes_at_speed(
    columns: dict[str, Array], min_flow: float | None, max_flow: float | None, speed_ratio: float
) -> dict[str, Any]:
    """A curve's columns and its permitted flows at another speed."""
    flows, (new, moved) = columns["flow"], _columns_at_speed(columns, min_flow, speed_ratio)

    def limit(flow: float | None) -> float | None:
        if flow and not flows[0] <= flow <= flows[-1]:
            return flow * speed_ratio
        return (flow and float(np.interp(flow, flows, moved))) or None

    return {**new, "min_flow": limit(min_flow), "max_flow": limit(max_flow)}


def _columns_at_speed(
    columns: dict[str, Array], min_flow: float | None, speed_ratio: float
) -> tuple[dict[str, Array], Array]:
    """The new columns, and what became of each of its flows.

    The relief valve spills the same share as before. Where slip takes the whole flow, the curve
    ends at a lower head.
    """
    flow, head, power = columns["flow"], columns["head"], columns["shaft_power"]
    shut = knee(flow, head, min_flow)
    working = flow_at_speed(flow[shut:], head[shut:], speed_ratio)
    moved = np.append(flow[:shut] * working[0] / (flow[shut] or 1.0), working)
    new_power = power_at_speed(power, head, speed_ratio)
    on_power = np.where(power > 0, new_power / np.where(power > 0, power, 1.0), speed_ratio)
    on_flow = np.divide(moved, flow, out=np.ones_like(flow), where=flow > 0)
    new = columns | {
        "flow": moved,
        "shaft_power": new_power,
        "efficiency": columns["efficiency"] * on_flow / on_power,
        "electrical_power": columns["electrical_power"] * on_power,
    }
    if flow[0] == 0 < moved[0]:  # it stalled here before, and now delivers
        new["efficiency"][0] = np.nan
    if working[0] > 0 or flow[shut] == working[0]:
        return new, moved
    new = {name: values[shut:] for name, values in new.items()}
    if working[-1] <= 0:
        new = {name: np.append(values, np.nan) for name, values in new.items()}
        new["flow"][-1], new["head"][-1] = speed_ratio * swept_flow(flow[shut:], head[shut:]), 0.0
    at, flowing = new["flow"], new["flow"] > 1e-9 * new["flow"][-1]
    new = {name: np.append(np.interp(0.0, at, v), v[flowing]) for name, v in new.items()}
    new["flow"][0] = 0.0
    new["efficiency"][0] *= 0.0
    return new, np.maximum(np.append(np.zeros(shut), working), 0.0)
