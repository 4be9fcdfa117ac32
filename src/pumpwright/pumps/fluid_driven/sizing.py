"""The steps of sizing that pumps without a shaft have in common."""

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Infeasible, Unsupported
from pumpwright.core.message import phrase
from pumpwright.core.numerics import ATMOSPHERE, G
from pumpwright.pumps.dimensions import Dimensions
from pumpwright.pumps.family import OptionsT, Request
from pumpwright.pumps.fluid_driven.formulas import cone_length

DIFFUSER, _DIFFUSER_DEG = 2.5, 6  # its outlet over the throat's bore, and its angle; ours
THROUGH_DUTY = phrase("puts the curve through the duty")


class Layout(Dimensions[OptionsT]):
    """The dimensions for a `request`, which may ask for neither a speed nor stages."""

    def __init__(self, request: Request[OptionsT], calc: Calculation) -> None:
        if request.options.speed_rpm is not None:
            raise Unsupported("speed", "this pump has no shaft", "Leave the speed out.")
        if request.options.stages not in (None, 1):
            cure = "For more head, run some in series."
            raise Unsupported("stages", "this pump has one stage", cure)
        super().__init__(request.options, calc)
        self.request = request
        calc.section("Main dimensions")

    def suction_pressure(self) -> float:
        """Absolute [Pa]: as given, else from the available NPSH, else one atmosphere."""
        liquid, available = self.request.liquid, self.request.service.npsh_available
        given, vapour = self.options.value("suction_pressure"), liquid.vapour_pressure or 0.0
        where, how, pressure = "suction_pressure", phrase("standard atmosphere"), ATMOSPHERE
        if given is None and available is not None:
            where, how = "npsh_available", phrase("from the available NPSH")
            pressure = vapour + liquid.density * G * available
        elif given is None:
            self.calc.assume(
                "suction-pressure-assumed",
                "The suction is taken to be at atmospheric pressure. If the pump must lift, give "
                "{key:suction_pressure} or {key:npsh_available}.",
            )
        pressure = self.choose("suction_pressure", "p_s", how, pressure, "")
        if pressure <= vapour:
            why = phrase("{} boils at a suction pressure of {:absolute_pressure}", liquid, pressure)
            raise Infeasible(where, why, "Raise the suction pressure, or cool the liquid.")
        return pressure

    def outlet(self, throat: float) -> float:
        return self.choose("diffuser_diameter", "d_d", f"{DIFFUSER}*d_t", DIFFUSER * throat)

    def cone(self, part: str, widening: float, angle_deg: float = _DIFFUSER_DEG) -> None:
        """The length of a `part` that widens from the throat. Its symbols end in its initial."""
        formula = f"(d_{part[0]} - d_t)/(2*tan({angle_deg / 2:g}))"
        self.choose(f"{part}_length", f"l_{part[0]}", formula, cone_length(widening, angle_deg))
