"""The dimensions of a free-flow pump, and how the open ones follow from the fixed ones."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pumpwright.core import units
from pumpwright.core.calculation import OURS, Calculation
from pumpwright.core.errors import InputError
from pumpwright.core.message import phrase, say
from pumpwright.core.schema import choice, count, quantity
from pumpwright.core.units import DIMENSION
from pumpwright.mechanics.shaft import least_shaft
from pumpwright.pumps.family import Options
from pumpwright.pumps.rotodynamic import correlations as rotodynamic
from pumpwright.pumps.rotodynamic.free_flow import formulas
from pumpwright.pumps.rotodynamic.free_flow.formulas import SOURCE, Coefficients

POSITIONS = ("protruding", "recessed")
USUAL_BLADE_SHARE, LEAST_BLADE_SHARE = 0.35, 0.3  # of the casing width; the paper: 0.3 to 0.4
TESTED_BLADES, TESTED_THICKNESS = 10, 0.023  # 6 mm on 262 mm
GREATEST_FLOW = 1.5  # permitted, over the best flow; ours
USUAL_EYE, _HUB = 0.44, 1.8  # over the impeller diameter; over the shaft diameter (ours)
_BELIEVABLE_CASING = (0.1, 0.8)  # ours: no extrapolation of two casings reaches further


@dataclass(frozen=True, kw_only=True)
class FreeFlowOptions(Options):
    impeller_diameter: float | None = quantity(DIMENSION, "Impeller diameter", None)
    blade_width: float | None = quantity(DIMENSION, "Blade width", None)
    casing_width: float | None = quantity(DIMENSION, "Casing width and outlet bore", None)
    free_passage: float | None = quantity(DIMENSION, "Free passage", None, derived=True)
    casing_diameter: float | None = quantity(DIMENSION, "Casing bore", None)
    eye_diameter: float | None = quantity(DIMENSION, "Inlet bore", None)
    impeller_position: str | None = choice("Impeller position", POSITIONS, None)
    blade_count: int | None = count("Radial blades", None, low=2, high=40)
    blade_thickness: float | None = quantity(DIMENSION, "Blade thickness", None)
    casing_width_ratio: float | None = quantity(
        units.NUMBER, "Casing width over impeller diameter", None, low=0.1, high=0.8, derived=True
    )
    hub_diameter: float | None = quantity(DIMENSION, "Hub diameter", None)
    shaft_diameter: float | None = quantity(DIMENSION, "Shaft diameter", None)


@dataclass(frozen=True, kw_only=True)
class FreeFlowGeometry:
    """`casing_width` is that of the chamber: a recessed impeller stands behind it."""

    impeller_diameter: float
    blade_width: float
    casing_width: float
    free_passage: float
    casing_diameter: float
    eye_diameter: float
    impeller_position: str
    blade_count: int
    blade_thickness: float
    casing_width_ratio: float
    hub_diameter: float
    shaft_diameter: float

    @property
    def chamber(self) -> "Chamber":
        recessed = self.impeller_position == "recessed"
        return Chamber(self.impeller_diameter, self.blade_width, self.casing_width, recessed)


class Chamber(NamedTuple):
    """The dimensions [m] that decide the curve."""

    diameter: float
    blade_width: float
    casing_width: float
    recessed: bool

    @property
    def gap(self) -> float:
        """Between the blades and the front wall."""
        return self.casing_width - (0.0 if self.recessed else self.blade_width)

    @property
    def casing_ratio(self) -> float:
        return self.casing_width / self.diameter

    @property
    def exists(self) -> bool:
        low, high = _BELIEVABLE_CASING
        fits = self.gap > 0 and self.blade_width <= self.diameter / 2
        return fits and low - 1e-9 <= self.casing_ratio <= high + 1e-9

    def coefficients(self) -> Coefficients:
        blade_ratio = self.blade_width / self.diameter
        return formulas.coefficients(blade_ratio, self.casing_ratio, self.recessed)


def chamber_for(
    options: FreeFlowOptions, diameter: float, casing_ratio: float, recessed: bool, solid: float
) -> Chamber:
    """To pass the `solid` [m], the blades are first narrowed and then the casing is widened."""
    passage, blade = options.free_passage or solid, options.blade_width
    least = passage
    if not recessed:
        share = USUAL_BLADE_SHARE if options.free_passage else LEAST_BLADE_SHARE
        least = passage + blade if blade else passage / (1 - share)
    casing = options.casing_width or (options.casing_width_ratio or 0) * diameter
    casing = casing or (least if options.free_passage else max(least, casing_ratio * diameter))
    if blade is None:
        blade, room = USUAL_BLADE_SHARE * casing, casing - passage
        if not recessed and options.free_passage and room > 0:
            blade = room
        elif not recessed:
            blade = min(blade, max(room, LEAST_BLADE_SHARE * casing))
    return Chamber(diameter, blade, casing, recessed)


def record_widths(
    chamber: Chamber, options: FreeFlowOptions, casing_why: str, blade_why: str, calc: Calculation
) -> None:
    """The reasons passed in hold unless an option has decided the width."""
    casing, blade = (casing_why, SOURCE), (blade_why, SOURCE)
    if options.casing_width_ratio:
        casing = f"{options.casing_width_ratio:g}*d_w", "input"
    elif options.free_passage:
        casing = "leaves the given free passage", ""
    if (
        options.free_passage
        and not chamber.recessed
        and math.isclose(chamber.gap, options.free_passage)
    ):
        blade = "leaves the given free passage", ""
    for symbol, name, value, (why, source), fixed in (
        ("b_k", "Casing width", chamber.casing_width, casing, options.casing_width),
        ("b_w", "Blade width", chamber.blade_width, blade, options.blade_width),
    ):
        calc.step(symbol, name, why, value, DIMENSION, source, fixed=fixed)


def complete(
    chamber: Chamber,
    options: FreeFlowOptions,
    speed_rpm: float,
    density: float,
    solid: float,
    calc: Calculation,
) -> FreeFlowGeometry:
    """The minor dimensions, in the proportions of the tested pump."""
    _check_chamber(chamber)
    diameter = chamber.diameter
    ratio = calc.step("k", "Casing width ratio", "b_k/d_w", chamber.casing_ratio)
    bore = calc.step(
        "d_k", "Casing bore", "(1.031 + k)*d_w", formulas.casing_bore_ratio(ratio) * diameter,
        DIMENSION, SOURCE, fixed=options.casing_diameter,
    )  # fmt: skip
    wanted = calc.step(
        "d_s", "Passage asked for", phrase("largest solid, or the fixed free passage"),
        options.free_passage or solid, DIMENSION,
    )  # fmt: skip
    eye = calc.step(
        "d_0", "Inlet bore", f"max({USUAL_EYE}*d_w, d_s)", max(USUAL_EYE * diameter, wanted),
        DIMENSION, SOURCE, fixed=options.eye_diameter,
    )  # fmt: skip
    passage = calc.step(
        "b_f", "Free passage", "min(b_k, d_0)" if chamber.recessed else "min(b_k - b_w, d_0)",
        min(chamber.gap, eye), DIMENSION,
    )  # fmt: skip
    blades = calc.step(
        "z",
        "Radial blades",
        phrase("as tested"),
        TESTED_BLADES,
        source=SOURCE,
        fixed=options.blade_count,
    )
    thickness = calc.step(
        "s", "Blade thickness", f"{TESTED_THICKNESS}*d_w", TESTED_THICKNESS * diameter, DIMENSION,
        SOURCE, fixed=options.blade_thickness,
    )  # fmt: skip
    shaft = calc.step(
        "d_sh", "Shaft diameter",
        phrase("in torsion at 20 MPa, at the greatest permitted flow of a thin liquid"),
        _shaft(chamber, speed_rpm, density), DIMENSION, rotodynamic.GUELICH,
        fixed=options.shaft_diameter,
    )  # fmt: skip
    hub = calc.step(
        "d_h", "Hub diameter", f"{_HUB}*d_sh", _HUB * shaft, DIMENSION, OURS,
        fixed=options.hub_diameter,
    )  # fmt: skip
    geometry = FreeFlowGeometry(
        impeller_diameter=diameter,
        blade_width=chamber.blade_width,
        casing_width=chamber.casing_width,
        free_passage=passage,
        casing_diameter=bore,
        eye_diameter=eye,
        impeller_position=POSITIONS[chamber.recessed],
        blade_count=blades,
        blade_thickness=thickness,
        casing_width_ratio=ratio,
        hub_diameter=hub,
        shaft_diameter=shaft,
    )
    _check_fit(geometry)
    return geometry


def _shaft(chamber: Chamber, speed_rpm: float, density: float) -> float:
    power = chamber.coefficients().best_power(chamber.diameter, speed_rpm, density)
    greatest = power * formulas.SHAPE.power(GREATEST_FLOW)
    return least_shaft(greatest, speed_rpm, rotodynamic.SHAFT_STRESS)


def _check_chamber(chamber: Chamber) -> None:
    if chamber.exists:
        return
    diameter, blade, casing = (say(length, DIMENSION) for length in chamber[:3])
    if chamber.gap <= 0:
        raise InputError(
            "blade_width",
            phrase("blades {} wide leave no passage in a casing {} wide", blade, casing),
            "Make them 0.3 to 0.4 of the casing width, or set impeller_position to recessed.",
        )
    if chamber.blade_width > chamber.diameter / 2:
        raise InputError(
            "blade_width",
            phrase("{} is more than the radius of a {} impeller", blade, diameter),
            "Make it 0.05 to 0.18 of the impeller diameter.",
        )
    raise InputError(
        "casing_width",
        phrase(
            "{} with a {} impeller is too far from the tested casings to be predicted",
            casing,
            diameter,
        ),
        f"Make it {formulas.NARROW} to {formulas.WIDE} of the impeller diameter.",
    )


def _check_fit(g: FreeFlowGeometry) -> None:
    impeller = g.impeller_diameter
    for name, size, relation, other, limit in (
        ("casing_diameter", g.casing_diameter, "more", "the impeller diameter", impeller),
        ("eye_diameter", g.eye_diameter, "less", "the impeller diameter", impeller),
        ("shaft_diameter", g.shaft_diameter, "less", "the hub diameter", g.hub_diameter),
        ("hub_diameter", g.hub_diameter, "less", "0.6 of the impeller diameter", 0.6 * impeller),
        ("blade_thickness", g.blade_thickness, "less", "a third of the blade pitch at the rim",
         impeller / g.blade_count),
    ):  # fmt: skip
        if size == limit or (size > limit) != (relation == "more"):
            raise InputError(
                name,
                phrase(
                    "it is {:dimension}, but must be {} than {}, {:dimension}",
                    size,
                    relation,
                    other,
                    limit,
                ),
                "Change one of the two.",
            )
