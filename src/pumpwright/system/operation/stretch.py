"""The pieces in which the joint characteristic of pumps is tabulated."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pumpwright.core.numerics import Array, floats
from pumpwright.hydraulics.curve import PumpCurve

# Flows as multiples of a curve's last: fine near shut-off, even over the data, and far past it.
_GRID = np.concatenate(
    (
        [0],
        np.geomspace(1e-6, 0.04, 230),
        np.linspace(0.041, 1, 480),
        1 + np.geomspace(1e-4, 50, 230),
    )
)
_TILT = 5e-8  # of the shut-off head, over a table that runs to 50 times the last flow


class Member(NamedTuple):
    """`number` pumps of the group's entry number `pump`, each passing `flow` [m3/s]."""

    pump: int
    number: int
    flow: Array


class Stretch(NamedTuple):
    """Part of a joint characteristic, by rising total flow, on which the head goes one way.

    Unless it is `steady`, pumps in parallel would push each other off it whatever the system.
    """

    flow: Array
    head: Array
    members: tuple[Member, ...]
    rising: bool
    steady: bool
    is_divided: bool = False  # like pumps in parallel pass unlike flows


def close_flows(curve: PumpCurve) -> Array:
    """Flows so close that straight lines between them follow the curve, steep parts included."""
    nodes = curve.flow
    steps = max(1, min(16, 400 // nodes.size))
    if curve.traits.displaces:
        steps *= 4
    between = np.interp(np.arange((nodes.size - 1) * steps + 1) / steps, range(nodes.size), nodes)
    flow = np.union1d(between, _GRID * (curve.flow_range[1] or 1.0))
    return floats(flow[np.append(True, np.diff(flow) > 1e-12 * flow[1:])])


def runs(values: Array, flat: float) -> Iterator[tuple[slice, bool]]:
    """Slices, sharing their ends, on which `values` rise (True) or do not."""
    rises = np.diff(values) > flat
    turns = np.flatnonzero(rises[1:] != rises[:-1]) + 1
    for first, last in pairwise([0, *turns, rises.size]):
        yield slice(first, last + 1), bool(rises[first])


def tilted(flow: Array, head: Array) -> Array:
    """The heads with so slight a fall added that the flow on a flat top is a function of them."""
    return floats(head - _TILT * abs(head[0]) * flow / flow[-1])
