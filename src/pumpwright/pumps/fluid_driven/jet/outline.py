"""Sections through a jet pump. x runs from the throat's entry towards the outlet."""

from pumpwright.core.shapes import Dimension, Label, Outline, Point2, Shape, Sketch, diameter
from pumpwright.pumps.family import Pump
from pumpwright.pumps.fluid_driven.jet.geometry import JetGeometry
from pumpwright.pumps.sketching import axis, passage, tube


def outline(pump: Pump[JetGeometry]) -> Outline:
    g = pump.geometry
    size, end = g.throat_diameter, g.throat_length + g.diffuser_length
    throat, outlet = (g.throat_length, size / 2), (end, g.diffuser_diameter / 2)
    below = -outlet[1] - 0.08 * end
    whole = [
        *_parts(g, [throat, outlet]),
        Dimension((0, -size / 2), (g.throat_length, -size / 2), below + size / 2),
        Dimension((g.throat_length, -outlet[1]), (end, -outlet[1]), below + outlet[1]),
        diameter(g.diffuser_diameter, -0.07 * end, end),
        Label((g.throat_length / 2, 2.5 * size), "Throat"),
        Label((end - g.diffuser_length / 2, 2.5 * size), "Diffuser"),
    ]
    tip = -g.nozzle_gap
    entry = [
        *_parts(g, [(2.5 * size, size / 2)]),
        diameter(g.nozzle_diameter, tip - size, tip),
        diameter(size, -0.6 * size, 2.5 * size),
        Label((tip - 4.2 * size, 0.25 * size), "Driving", (tip - 2.5 * size, 0.25 * size)),
        Label((tip - 4.2 * size, 1.2 * size), "Pumped", (tip - 2.5 * size, 1.2 * size)),
    ]
    if g.nozzle_gap:
        entry.append(Dimension((tip, 0), (0, 0), -2 * size))
    caption = "Walls, and the cones before the nozzle's tip and the throat, are only indicative."
    return Outline([Sketch("Section", whole), Sketch("Nozzle and throat", entry, caption=caption)])


def _parts(g: JetGeometry, downstream: list[Point2]) -> list[Shape]:
    size, tip, jet = g.throat_diameter, -g.nozzle_gap, g.nozzle_diameter / 2
    back = tip - 3 * size
    body = [(back, 1.6 * size), (tip - 1.5 * size, 1.6 * size), (0, size / 2), *downstream]
    nozzle = [(back, jet + 0.35 * size), (tip - 1.5 * size, jet + 0.35 * size), (tip, jet)]
    return [
        passage(body),
        *tube(body, 0.15 * size),
        *tube(nozzle, 0.12 * size, sharp=True),
        axis(back, downstream[-1][0]),
    ]
