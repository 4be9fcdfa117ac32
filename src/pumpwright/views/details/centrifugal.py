"""How a centrifugal pump's details are shown."""

from pumpwright.core import units
from pumpwright.core.message import phrase
from pumpwright.core.shapes import Label, Line, Shape, Sketch
from pumpwright.core.units import ANGLE, DIMENSION, FORCE, FRACTION, VELOCITY
from pumpwright.pumps.rotodynamic.centrifugal.details import CentrifugalDetails
from pumpwright.pumps.rotodynamic.centrifugal.regulation import REGULATION, EuCheck
from pumpwright.views.blocks import Block, Column, Fact, Facts, Measure, Note, Table

_EVERY = 3  # of a blade's stations is listed; the JSON has them all
_AXIAL = "whole rotor, at the best point; if balanced, it may act either way"


def blocks(details: CentrifugalDetails) -> list[Block]:
    thrust = [
        Fact("Radial, at the duty", details.radial_thrust, FORCE, "on each impeller"),
        Fact("Radial, at shut-off", details.radial_thrust_at_shut_off, FORCE),
        Fact("Axial, towards the suction", details.axial_thrust, FORCE, _AXIAL),
    ]
    shown: list[Block] = [_triangle_sketch(details), _triangle_table(details), _losses(details)]
    shown += [Facts("Thrust", thrust), _eu_check(details.eu_check), _camber(details)]
    if sections := details.volute_sections:
        columns = [Column(f"At {wrap:.0f}°", units.SECTION) for wrap in sections["wrap_deg"]]
        shown.append(Table("Volute section areas", columns, [sections["area"].tolist()]))
    return shown


def _triangle_sketch(details: CentrifugalDetails) -> Sketch:
    shapes: list[Shape] = []
    level, gap = 0.0, 0.045 * details.outlet_triangle["blade_speed"]
    for mark, triangle in (("₂", details.outlet_triangle), ("₁", details.inlet_triangle)):
        speed, swirl = triangle["blade_speed"], triangle["swirl_velocity"]
        apex = level + triangle["meridional_velocity"]
        middle = (level + apex) / 2
        shapes += [
            Line([(0, level), (speed, level), (swirl, apex)], "liquid", filled=True),
            Label((speed / 2, level - gap), f"u{mark}"),
            Label((swirl / 2 - gap, middle + (gap if swirl else 0)), f"c{mark}"),
            Label(((swirl + speed) / 2 + gap, middle + gap), f"w{mark}"),
        ]
        level = apex + 4 * gap
    caption = "u: blade; c: absolute; w: relative. 1: inlet, at the shroud; 2: outlet, mean line."
    return Sketch("Velocity triangles", shapes, to_scale=False, caption=caption)


def _triangle_table(details: CentrifugalDetails) -> Table:
    rows = []
    for key, inlet in details.inlet_triangle.items():
        kind = ANGLE if key.endswith("_deg") else VELOCITY
        label = key.removesuffix("_deg").replace("_", " ").capitalize()
        rows.append((label, Measure(inlet, kind), Measure(details.outlet_triangle[key], kind)))
    return Table(
        "Velocities at the best point", [Column(""), Column("Inlet"), Column("Outlet")], rows
    )


def _losses(details: CentrifugalDetails) -> Facts:
    return Facts(
        "Losses at the best point, on water",
        [
            *(Fact(name.replace("_", " ").capitalize(), loss, units.POWER)
              for name, loss in details.losses.items()),
            Fact("Hydraulic efficiency", details.hydraulic_efficiency, FRACTION),
            Fact("Volumetric efficiency", details.volumetric_efficiency, FRACTION),
            Fact("Slip factor", details.slip_factor),
            Fact("Blades by Pfleiderer's rule", round(details.pfleiderer_blade_count, 1)),
        ],
    )  # fmt: skip


def _eu_check(check: EuCheck) -> Block:
    title = "EU minimum efficiency"
    if check.passes is None:
        return Note(title, phrase("{} does not apply: {}.", REGULATION, check.outside_scope))
    stages = f", tested with {check.tested_stages} stages" if check.tested_stages != 1 else ""
    return Table(
        f"{title}: {'met' if check.passes else 'not met'}",
        [Column(label, FRACTION) for label in ("Of the best flow", "Predicted", "Least allowed")],
        [(load.flow_ratio, load.efficiency, load.least_efficiency) for load in check.loads],
        caption=f"{REGULATION}, index 0.40, type {check.pump_type}{stages}. "
        "The factors at 75 and 110 % are those of the like US rule. Only a test decides.",
    )


def _camber(details: CentrifugalDetails) -> Table:
    keys = {"radius": ("r", DIMENSION), "axial": ("z", DIMENSION), "wrap_deg": ("wrap", ANGLE),
            "blade_angle_deg": ("β", ANGLE)}  # fmt: skip
    lines = details.camber_line
    columns = [
        Column(f"{side.capitalize()} {name}", kind)
        for side in lines
        for name, kind in keys.values()
    ]
    values = [line[key][::_EVERY].tolist() for line in lines.values() for key in keys]
    return Table(
        "Camber line, from leading to trailing edge",
        [*columns, Column("Thickness", DIMENSION)],
        list(zip(*values, lines["hub"]["thickness"][::_EVERY].tolist(), strict=True)),
        caption="z runs from the hub's outlet towards the eye; wrap runs with the rotation.",
    )
