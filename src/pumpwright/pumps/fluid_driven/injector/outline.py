"""The section through an injector. x runs from the steam nozzle's exit towards the outlet."""

from pumpwright.core.shapes import Dimension, Label, Outline, Shape, Sketch, diameter
from pumpwright.pumps.family import Pump
from pumpwright.pumps.fluid_driven.injector.geometry import InjectorGeometry
from pumpwright.pumps.sketching import axis, passage, tube

_FLARE = 5.0  # length of the nozzle's widening part over its growth in bore; for the drawing only


def outline(pump: Pump[InjectorGeometry]) -> Outline:
    g = pump.geometry
    size, throat, mouth = g.cone_diameter, g.throat_diameter / 2, g.nozzle_exit_diameter / 2
    neck = -max(_FLARE * (2 * mouth - g.nozzle_diameter), 0.6 * size)
    back, start = neck - size, g.cone_length + throat
    end, wall, outlet = start + g.diffuser_length, 0.12 * size, g.diffuser_diameter / 2
    nozzle = [(back, mouth), (neck, g.nozzle_diameter / 2), (0, mouth)]
    combining = [(back, size), (-0.6 * size, size), (0, size / 2), (g.cone_length, throat)]
    delivery = [(start, throat), (end, outlet)]
    span = end - back
    above, below = size + 0.09 * span, -size - 0.07 * span
    shapes: list[Shape] = [
        passage(combining + delivery),
        *tube(combining, wall),
        *tube(delivery, wall),
        *tube(nozzle, 0.6 * wall, sharp=True),
        axis(back, end),
        diameter(g.nozzle_diameter, neck - back + 0.04 * span, neck),
        diameter(g.diffuser_diameter, -0.06 * span, end),
        Dimension((0, -throat), (g.cone_length, -throat), below + throat),
        Dimension((start, -throat), (end, -throat), below + throat),
        Label((neck, above + 0.06 * span), "Steam", (neck, 0)),
        Label((0.3 * g.cone_length, above), "Water", (-0.4 * size, 0.7 * size)),
        Label((start, above), "Overflow", (start - throat / 2, throat + wall)),
    ]
    caption = (
        "Steam nozzle, combining cone and delivery cone. Walls, the nozzle's length and the "
        "overflow gap, through which it starts, are only indicative."
    )
    return Outline([Sketch("Section", shapes, caption=caption)])
