"""What a system asks of any pump at a wanted flow."""

from dataclasses import dataclass

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.message import Words, phrase
from pumpwright.core.numerics import G, known
from pumpwright.core.schema import quantity
from pumpwright.hydraulics.suction import npsh_verdict
from pumpwright.system.piping.protocol import System


@dataclass(frozen=True, kw_only=True)
class Required:
    flow: float = quantity(units.FLOW, "Flow")
    head: float = quantity(units.HEAD, "Head")
    hydraulic_power: float = quantity(units.POWER, "Power to the liquid")
    npsh_available: float | None = quantity(units.HEIGHT, "NPSH available")


def required_at(
    system: System, flow: float, formula: Words, calc: Calculation, pulsation: float = 0.0
) -> Required:
    """`formula` says how the head follows from the steps before."""
    head = calc.step("H_w", "Head needed", formula, float(system.head_at(flow)), units.HEAD)
    power, words = system.liquid.density * G * flow * head, phrase("weight flow times head")
    calc.step("P_w", "Power that the liquid needs", words, power, units.POWER)
    if (available := known(float(system.inlet.npsh_at(flow, pulsation)))) is not None:
        words = phrase("tank pressure above boiling, plus the level, less the suction losses")
        calc.step("NPSH_w", "NPSH available at that flow", words, available, units.HEIGHT)
    return Required(flow=flow, head=head, hydraulic_power=power, npsh_available=available)


def check_required(system: System, required: Required, calc: Calculation) -> None:
    """What to know before a pump is chosen for this duty."""
    flow, head, npsh, inlet = required.flow, required.head, required.npsh_available, system.inlet
    if head <= 0:
        calc.warn(
            "no-pump-needed", "{:flow} flows without a pump, with {:head} to spare.", flow, -head
        )
    if inlet.level is None:
        calc.note(
            "npsh-unknown",
            "For the NPSH available, give {key:suction_level} or {key:system.suction_lift}.",
        )
        return
    inlet.check(calc)
    if npsh_verdict(npsh, 0.0, inlet.margin).spare <= 0:
        calc.warn(
            "npsh-insufficient",
            "At {:flow} the NPSH available is {:height}, which after the margin of {:height} "
            "leaves none for a pump. Lower the pump, or widen the suction pipe.",
            flow, npsh, inlet.margin,
        )  # fmt: skip
