"""A part's loss step by step, and the ranges in which its laws hold."""

import math
from collections.abc import Sequence
from dataclasses import replace

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation, Range
from pumpwright.core.message import phrase
from pumpwright.hydraulics.friction import LAMINAR, RELATIVE_ROUGHNESS, TURBULENT, darcy_factor
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.system.piping.pipes import Part, Pipe
from pumpwright.system.piping.protocol import PartLoss

_NU, _IF_TURBULENT = units.KINEMATIC_VISCOSITY, f"turbulent flow; {OURS}"
_HAZEN_VISCOSITY = Range(
    "The viscosity in a Hazen-Williams pipe", 0.7e-6, 1.8e-6, f"cold water; {OURS}", _NU
)
_HAZEN_REYNOLDS = Range("Re in a Hazen-Williams pipe", 1e4, math.inf, _IF_TURBULENT)
_SQUARE_LAW = Range("The viscosity in a loss that follows Q²", 0, 2e-5, _IF_TURBULENT, _NU)


def record_part(
    part: Part, i: int, side: str, q: str, flow: float, liquid: Liquid, calc: Calculation
) -> PartLoss:
    """The loss h_i of part number `i` at its own `flow` [m3/s], whose symbol is `q`."""
    row = PartLoss(name=part.name, side=side, loss=float(part.loss(flow, liquid)))
    if not isinstance(part, Pipe):
        formula = f"{part.coefficient:.6g}*{q}^2"
        calc.step(f"h_{i}", f"Loss: {part.name}", formula, row.loss, units.HEAD, "in SI units")
        return row
    velocity, reynolds = float(part.velocity(flow)), float(part.reynolds(flow, liquid))
    calc.section(part.name)
    calc.given(f"L_{i}", "Length", part.length, units.LENGTH)
    calc.given(f"D_{i}", "Bore", part.bore, units.DIMENSION)
    calc.step(f"v_{i}", "Velocity", f"4*{q}/(pi*D_{i}^2)", velocity, units.VELOCITY)
    calc.step(f"Re_{i}", "Reynolds number", f"v_{i}*D_{i}/nu", reynolds)
    calc.step(
        f"K_{i}", "Loss coefficient", phrase("as given, plus the fittings"),
        part.loss_coefficient + part.laminar_coefficient / max(reynolds, 1e-30),
        source="Darby's 3-K method" if part.laminar_coefficient else "",
    )  # fmt: skip
    friction, source = None, "Darcy-Weisbach"
    formula = f"(f_{i}*L_{i}/D_{i} + K_{i})*v_{i}^2/(2*g)"
    if part.hazen_williams:
        wall = f"10.667*L_{i}*({q}/{part.hazen_williams:g})^1.852/D_{i}^4.871"
        formula, source = f"{wall} + K_{i}*v_{i}^2/(2*g)", "Hazen-Williams, in SI units"
    else:
        calc.given(f"k_{i}", "Roughness", part.roughness, units.DIMENSION)
        friction = calc.step(
            f"f_{i}", "Darcy friction factor", phrase("laminar up to Re 2000, Colebrook from 4000"),
            float(darcy_factor(reynolds, part.roughness / part.bore)), source="Colebrook 1939",
        )  # fmt: skip
    calc.step(f"h_{i}", "Loss", formula, row.loss, units.HEAD, source)
    return replace(
        row, bore=part.bore, velocity=velocity, reynolds=reynolds, friction_factor=friction
    )


def check_parts(parts: Sequence[tuple[Part, float]], liquid: Liquid, calc: Calculation) -> None:
    """Each part comes with its own flow [m3/s]."""
    if any(not isinstance(part, Pipe) and part.coefficient for part, _ in parts):
        advice = "Laminar losses go with the flow, not its square: describe the pipes instead."
        calc.check(_SQUARE_LAW, liquid.kinematic_viscosity, advice)
    for pipe, flow in parts:
        if not (isinstance(pipe, Pipe) and pipe.length):
            continue
        reynolds = float(pipe.reynolds(flow, liquid))
        if pipe.hazen_williams:
            instead = phrase("Give {} a {key:roughness} instead.", pipe.name)
            if calc.check(_HAZEN_VISCOSITY, liquid.kinematic_viscosity, instead):
                calc.check(_HAZEN_REYNOLDS, reynolds, instead)
        elif LAMINAR < reynolds < TURBULENT:
            calc.beyond(
                "transitional-flow",
                "In {} Re is {:.0f}, between laminar and turbulent flow, so its friction is "
                "uncertain.",
                pipe.name,
                reynolds,
            )
        elif reynolds >= TURBULENT:
            calc.check(RELATIVE_ROUGHNESS, pipe.roughness / pipe.bore)
