"""The schematic of an airlift: a riser is too slender to draw to scale."""

from pumpwright.core.message import phrase
from pumpwright.core.shapes import Label, Line, Outline, Shape, Sketch, arc
from pumpwright.pumps.family import Pump
from pumpwright.pumps.fluid_driven.airlift.geometry import AirliftGeometry
from pumpwright.pumps.sketching import box, solid


def outline(pump: Pump[AirliftGeometry]) -> Outline:
    shapes: list[Shape] = [
        box(-2.5, -1.2, 2.5, 6.5, "liquid"),
        box(-0.5, -0.5, 0.5, 10, "liquid"),
        Line([(-2.5, 7.2), (-2.5, -1.2), (2.5, -1.2), (2.5, 7.2)], "casing"),
        box(-0.62, -0.5, -0.5, 10),
        box(0.5, -0.5, 0.62, 10),
        Line([(-3, 8.5), (-1.4, 8.5), (-1.4, 0), (0, 0), (0, 0.3)]),
    ]
    for foot, length in ((0.8, 0.6), (2.5, 1.0), (4.6, 1.4), (7.1, 2.0)):
        bubble = [(0.38, foot), *arc(0.38, 0, 180, (0, foot + length)), (-0.38, foot)]
        shapes.append(solid(bubble, "casing"))
    shapes += [
        Label((-4.2, 9.3), "Air", (-2.9, 8.55)),
        Label((5, 10), "Outlet", (0.7, 10)),
        Label((5, 8.3), "Lift: level to outlet"),
        Label((5, 6.5), "Level", (2.5, 6.5)),
        Label((5, 3.3), "Riser", (0.62, 3.3)),
        Label((5, 0.2), "Air inlet", (0.1, 0.2)),
    ]
    sizes = pump.geometry.riser_bore, pump.geometry.riser_length
    caption = phrase("Riser: {:dimension} in bore, and {:length} from air inlet to outlet.", *sizes)
    return Outline([Sketch("Airlift", shapes, to_scale=False, caption=caption)])
