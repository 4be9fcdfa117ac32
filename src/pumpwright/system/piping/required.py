"""What a system asks of any pump at a wanted flow."""

from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import phrase
from pumpwright.core.numerics import G, known
from pumpwright.core.schema import quantity
from pumpwright.system.control.table import Control
from pumpwright.system.operation.checks import flow_text
from pumpwright.system.operation.group import PumpGroup
from pumpwright.system.operation.suction import note_inlet
from pumpwright.system.piping.curve import System


@dataclass(frozen=True, kw_only=True)
class Required:
    flow: float = quantity(units.FLOW, "Flow")
    head: float = quantity(units.HEAD, "Head")
    hydraulic_power: float = quantity(units.POWER, "Power to the liquid")
    npsh_available: float | None = quantity(units.HEAD, "NPSH available")


def wanted_flow(control: Control | None) -> float | None:
    """The one wanted flow [m3/s], or the greatest of a profile."""
    if control is None:
        return None
    return control.flow or max((one.flow for one in control.profile), default=None)


def required_at(
    system: System, flow: float, formula: str, calc: Calculation, pulsation: float = 0.0
) -> Required:
    """`formula` says how the head follows from the steps before."""
    head = calc.step("H_w", "Head needed", formula, float(system.head_at(flow)), units.HEAD)
    power, npsh = system.liquid.density * G * flow * head, system.npsh_at(flow, None, pulsation)
    calc.step(
        "P_w", "Power that the liquid needs", phrase("weight flow times head"), power, units.POWER
    )
    if (available := known(float(npsh))) is not None:
        words = "tank pressure above boiling, plus the level, less the suction losses"
        calc.step("NPSH_w", "NPSH available at that flow", words, available, units.HEAD)
    return Required(flow=flow, head=head, hydraulic_power=power, npsh_available=available)


def check_required(system: System, required: Required, calc: Calculation) -> None:
    """What to know before a pump is chosen for this duty."""
    flow, npsh = flow_text(required.flow), required.npsh_available
    if required.head <= 0:
        calc.warn(
            "no-pump-needed",
            "{} flows without a pump, with {:head} to spare.",
            flow,
            abs(required.head),
        )
    if system.suction_level is None:
        calc.note(
            "npsh-unknown",
            "Give suction_level or suction_lift under [system] for the NPSH available.",
        )
        return
    note_inlet(PumpGroup(()), system, calc)
    if npsh is not None and npsh <= system.npsh_margin:
        calc.warn(
            "npsh-insufficient",
            "At {} the NPSH available is {:head}, which after the margin of {:head} leaves none "
            "for a pump. Lower the pump, or widen the suction pipe.",
            flow,
            npsh,
            system.npsh_margin,
        )
