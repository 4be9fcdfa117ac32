"""Where the head goes at one flow, part by part and step by step."""

from dataclasses import dataclass, replace

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import phrase
from pumpwright.hydraulics.liquid import Liquid
from pumpwright.system.piping.curve import System
from pumpwright.system.piping.pipes import Pipe, friction_factor


@dataclass(frozen=True, kw_only=True)
class PartLoss:
    """A pipe or other resistance at the operating flow; `friction_factor` is Darcy's."""

    name: str
    side: str
    loss: float
    bore: float | None = None
    velocity: float | None = None
    reynolds: float | None = None
    friction_factor: float | None = None


def record_system(system: System, calc: Calculation) -> None:
    calc.section("System")
    calc.given("rho", "Density", system.liquid.density, units.DENSITY)
    viscosity = system.liquid.kinematic_viscosity
    calc.given("nu", "Kinematic viscosity", viscosity, units.KINEMATIC_VISCOSITY)
    calc.given("H_z", "Static head", system.static_head, units.HEAD)
    calc.given("p_s", "Suction tank pressure", system.suction_pressure, units.ABSOLUTE_PRESSURE)
    calc.given("p_d", "Discharge tank pressure", system.discharge_pressure, units.ABSOLUTE_PRESSURE)
    calc.step("H_0", "Head at rest", "H_z + (p_d - p_s)/(rho*g)", system.useful_head, units.HEAD)


def record_losses(system: System, flow: float, calc: Calculation) -> tuple[PartLoss, ...]:
    """Each part's loss at the pumped `flow` [m3/s], which the caller has recorded as Q."""
    sides = {"suction": ("Q", flow), "discharge": ("Q", flow)}
    if system.driving_flows:
        both = float(system.discharge_flow(flow))
        calc.step("Q_n", "Driving flow", phrase("from the pumps' curves"), both - flow, units.FLOW)
        sides["discharge"] = "Q_d", calc.step("Q_d", "Discharge flow", "Q + Q_n", both, units.FLOW)
    rows = []
    for i, part in enumerate(system.parts, 1):
        side = "suction" if i <= len(system.suction) else "discharge"
        symbol, own = sides[side]
        row = PartLoss(name=part.name, side=side, loss=float(part.loss(own, system.liquid)))
        if isinstance(part, Pipe):
            row = _record_pipe(part, row, i, symbol, own, system.liquid, calc)
        else:
            formula = f"{part.coefficient:.6g}*{symbol}^2"
            calc.step(f"h_{i}", f"Loss: {part.name}", formula, row.loss, units.HEAD)
        rows.append(row)
    return tuple(rows)


def _record_pipe(
    pipe: Pipe, row: PartLoss, i: int, q: str, flow: float, liquid: Liquid, calc: Calculation
) -> PartLoss:
    calc.section(pipe.name)
    calc.given(f"L_{i}", "Length", pipe.length, units.LENGTH)
    calc.given(f"D_{i}", "Bore", pipe.bore, units.DIMENSION)
    velocity = calc.step(
        f"v_{i}", "Velocity", f"4*{q}/(pi*D_{i}^2)", float(pipe.velocity(flow)), units.VELOCITY
    )
    reynolds = calc.step(
        f"Re_{i}", "Reynolds number", f"v_{i}*D_{i}/nu", float(pipe.reynolds(flow, liquid))
    )
    calc.step(
        f"K_{i}", "Loss coefficient", phrase("as given, plus the fittings"),
        pipe.loss_coefficient + pipe.laminar_coefficient / reynolds,
        source="Darby's 3-K method" if pipe.laminar_coefficient else "",
    )  # fmt: skip
    friction, source = None, "Darcy-Weisbach"
    formula = f"(f_{i}*L_{i}/D_{i} + K_{i})*v_{i}^2/(2*g)"
    if pipe.hazen_williams:
        wall = f"10.667*L_{i}*({q}/{pipe.hazen_williams:g})^1.852/D_{i}^4.871"
        formula, source = f"{wall} + K_{i}*v_{i}^2/(2*g)", "Hazen-Williams"
    else:
        calc.given(f"k_{i}", "Roughness", pipe.roughness, units.DIMENSION)
        friction = calc.step(
            f"f_{i}", "Darcy friction factor", phrase("laminar up to Re 2000, Colebrook from 4000"),
            float(friction_factor(reynolds, pipe.roughness / pipe.bore)), source="Colebrook 1939",
        )  # fmt: skip
    calc.step(f"h_{i}", "Loss", formula, row.loss, units.HEAD, source)
    return replace(
        row, bore=pipe.bore, velocity=velocity, reynolds=reynolds, friction_factor=friction
    )


def head_terms(system: System) -> str:
    """The head as a formula in the symbols that this module records."""
    return " + ".join(["H_0", *(f"h_{i}" for i in range(1, len(system.parts) + 1))])
