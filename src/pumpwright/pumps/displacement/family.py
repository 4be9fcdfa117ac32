"""The family that all seven types derive from."""

from pumpwright.core.shapes import Outline
from pumpwright.pumps.displacement import performance, sizing
from pumpwright.pumps.displacement.geometry import GeometryT, OptionsT
from pumpwright.pumps.displacement.mechanism import Mechanism
from pumpwright.pumps.family import Asked, Details, Factors, Pump

_OF_FLOW = ("displacement_factor", "laminar_slip", "turbulent_slip")


class Displacement(Mechanism[OptionsT, GeometryT]):
    """The shared model, which is handed the type as its first argument."""

    methods = ("wilson",)
    main_dimension = "bore"
    factors = (Factors(_OF_FLOW, ("dry_friction", "drag_pressure")),)
    size = sizing.size
    build = sizing.build
    predict = performance.predict

    def outline(self, pump: Pump[GeometryT]) -> Outline:
        from pumpwright.pumps.displacement.outline import outline

        return outline(pump)

    def details(self, *asked: *Asked[OptionsT, GeometryT]) -> Details | None:
        from pumpwright.pumps.displacement.details import details

        return details(self, *asked)
