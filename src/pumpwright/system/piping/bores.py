"""The bore of a pipe that is given by its size."""

import re

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Ambiguous, Conflict, Malformed, OutOfRange, Unknown, suggest
from pumpwright.core.message import keyword, phrase, quoted
from pumpwright.core.quantities import split_quantity
from pumpwright.core.schema import within
from pumpwright.core.spelling import unit_size

_INCHES_OF_DN = {
    6: 0.125, 8: 0.25, 10: 0.375, 15: 0.5, 18: 0.625, 20: 0.75, 25: 1, 32: 1.25, 40: 1.5, 50: 2,
    65: 2.5, 80: 3, 90: 3.5,
}  # fmt: skip
_LISTED_BY_DN = ("BS1387LIGHT", "BS1387MEDIUM", "BS1387HEAVY", "S40F441SI", "S80F441SI")
# Copper water tube, ASTM B88, which `fluids` lacks: walls [in] of types K, L and M. It measures
# 1/8 in over its size. From published size charts; the rows above 6 in are recalled, unconfirmed.
_COPPER_TYPES = ("K", "L", "M")
_COPPER_WALLS = {
    0.25: (0.035, 0.030, None), 0.375: (0.049, 0.035, 0.025), 0.5: (0.049, 0.040, 0.028),
    0.625: (0.049, 0.042, None), 0.75: (0.065, 0.045, 0.032), 1: (0.065, 0.050, 0.035),
    1.25: (0.065, 0.055, 0.042), 1.5: (0.072, 0.060, 0.049), 2: (0.083, 0.070, 0.058),
    2.5: (0.095, 0.080, 0.065), 3: (0.109, 0.090, 0.072), 3.5: (0.120, 0.100, 0.083),
    4: (0.134, 0.110, 0.095), 5: (0.160, 0.125, 0.109), 6: (0.192, 0.140, 0.122),
    8: (0.271, 0.200, 0.170), 10: (0.338, 0.250, 0.212), 12: (0.405, 0.280, 0.254),
}  # fmt: skip
_PVC = {"40": "40D1785", "80": "80D1785", "120": "120D1785"}
_USUAL = {
    "copper": ("L", "type L copper tube (ASTM B88)"),
    "plastic": ("40", "schedule 40 PVC pipe (ASTM D1785)"),
}
_STEEL = ("40", "schedule 40 steel pipe")
_SIZED_BY_BORE = ("cast-iron", "concrete")
_DIMENSION_RATIO = re.compile(r"S?DR(\d+(?:[.,]\d+)?)")
# What the tables of PVC, CPVC, ABS and polyethylene pipe in `fluids` have in their names.
_PLASTIC = re.compile(r"DR\d|D1527|D1785|D2665|D2680|F441|F679")
# Metric tube and plastic pipe are marked in millimetres, whoever reads the mark.
_TUBE, _OUTSIDE = "22 x 1 mm", "110 mm"  # as it stands
# The bore stays a plain word here: as a key, `design` would take it for a cylinder's.
_OTHER_WAYS = "the bore, or the outside diameter and wall, like " + keyword("size", _TUBE)


def material_of(schedule: str | None) -> str | None:
    """The material that a schedule is made in, if there is only one."""
    name = _schedule_name(schedule or "")
    if name in _COPPER_TYPES:
        return "copper"
    return "plastic" if _DIMENSION_RATIO.fullmatch(name) else None


def lists_plastic(schedule: str | None) -> bool:
    """Whether it names a table of plastic pipe. Such a table gives the bore, not the material."""
    return _PLASTIC.search(_schedule_name(schedule or "")) is not None


def standard_bore(
    size: str, schedule: str | None, material: str | None, where: str, calc: Calculation
) -> float:
    """Bore [m] of the pipe at `where`; a notice names the standard if none is given."""
    at_size = within(where, "size")
    if len(pair := re.split(r"(?i)[x×]", size)) == 2:
        if schedule is not None:
            raise Conflict(within(where, "schedule"), "the size gives the wall", "Remove it.")
        return _inside_walls(pair[0], pair[1], at_size)
    if ratio := _DIMENSION_RATIO.fullmatch(_schedule_name(schedule or "")):
        return _inside_ratio(size, float(ratio[1].replace(",", ".")), where)
    inches = _nominal_inches(size, at_size)
    if schedule is not None:
        return _listed_bore(size, inches, schedule, f"schedule {schedule}", material, where)
    if material in _SIZED_BY_BORE:
        bore = _nominal_bore(size, inches, at_size)
        pipe = f"{material} pipe with its nominal bore"
    else:
        usual, pipe = _USUAL.get(material or "", _STEEL)
        bore = _listed_bore(size, inches, usual, pipe, material, where)
    calc.assume(
        "schedule-assumed",
        "Size {} is taken as {}, {:dimension.4} inside. For another, give its {key:schedule} or "
        "bore.",
        size.strip(), pipe, bore,
    )  # fmt: skip
    return bore


def _schedule_name(typed: str) -> str:
    name = re.sub(r"^(SCHEDULE|SCHED|SCH|TYPE)\.?", "", re.sub(r"[\s_-]", "", typed.upper()))
    return "STD" if name == "STANDARD" else name


def _inches_of_dn(number: float) -> float:
    return next((inches for dn, inches in _INCHES_OF_DN.items() if dn == number), number / 25)


def _is_dn(size: str) -> bool:
    return size.strip().upper().startswith("DN")


def _nominal_inches(size: str, where: str) -> float:
    typed = size.strip().upper()
    number, unit = split_quantity(re.sub(r"^(DN|NPS)[ -]?", "", typed), where, "DN 150")
    if _is_dn(size) and not unit:
        return _inches_of_dn(number)
    is_inches = unit_size(unit, units.LENGTH) == units.INCH or unit == "''"
    if not _is_dn(size) and (is_inches or (typed.startswith("NPS") and not unit)):
        return number
    cure = phrase('Write "DN 150" or "6 in". Or give {}.', _OTHER_WAYS)
    raise Malformed(where, f"{quoted(size)} is not a nominal size", cure)


def _bores(name: str) -> dict[float, float]:
    """Bore [m] by nominal size [in]; empty for an unknown schedule."""
    if name in _COPPER_TYPES:
        walls = {size: row[_COPPER_TYPES.index(name)] for size, row in _COPPER_WALLS.items()}
        return {size: (size + 0.125 - 2 * t) * units.INCH for size, t in walls.items() if t}
    from fluids.piping import schedule_lookup

    sizes, bores = schedule_lookup.get(name, ((), ()))[:2]
    inches = map(_inches_of_dn, sizes) if name in _LISTED_BY_DN else sizes
    return {size: bore / 1e3 for size, bore in zip(inches, bores, strict=True)}


def _listed_bore(
    size: str, inches: float, schedule: str, label: str, material: str | None, where: str
) -> float:
    name = _schedule_name(schedule)
    if not (bores := _bores(name)):
        from fluids.piping import schedule_lookup

        names = [one.lower() for one in (*schedule_lookup, *_COPPER_TYPES)]
        hint = f"{suggest(name, names)} Or give the bore."
        raise Unknown(within(where, "schedule"), f"{quoted(schedule)} is unknown", hint)
    if material == "plastic" and name in _PVC:
        bores |= _bores(_PVC[name])
    if inches not in bores:
        sizes = f"a standard size from {min(bores):g} to {max(bores):g} in or its DN"
        cure = phrase("Give {}, another {key:schedule}, {}.", sizes, _OTHER_WAYS)
        raise Unknown(within(where, "size"), f"{label} has no size {quoted(size)}", cure)
    return bores[inches]


def _nominal_bore(size: str, inches: float, where: str) -> float:
    """Ours: iron and concrete pipes are named for their bore, to a few per cent."""
    millimetres = next((dn for dn, one in _INCHES_OF_DN.items() if one == inches), 25 * inches)
    bore = millimetres / 1e3 if _is_dn(size) else inches * units.INCH
    return _checked(bore, size, where)


def _inside_walls(outside: str, wall: str, where: str) -> float:
    """Of a size like "22 x 1 mm"; without a unit it is in millimetres, as tubes are marked."""
    (diameter, own), (thickness, unit) = (
        split_quantity(one.strip(" Øø⌀"), where, _TUBE) for one in (outside, wall)
    )
    across, through = (unit_size(one or "mm", units.LENGTH) for one in (own or unit, unit or own))
    if not (across and through and thickness > 0):
        raise Malformed(where, "it is not a diameter and a wall", f'Write it like "{_TUBE}".')
    return _checked(diameter * across - 2 * thickness * through, f"{outside}x{wall}", where)


def _inside_ratio(size: str, ratio: float, where: str) -> float:
    """Of a pipe whose outside diameter is `ratio` times its wall; inch sizes are steel pipe's."""
    from fluids.piping import schedule_lookup

    at_size = within(where, "size")
    if not ratio > 2:
        raise OutOfRange(within(where, "schedule"), "its walls leave no bore", "Check it.")
    if size.strip().lower().endswith("mm") and not _is_dn(size):
        outside = split_quantity(size.strip(" Øø⌀"), at_size, _OUTSIDE)[0]
    else:
        sizes, _, diameters = schedule_lookup["STD"][:3]
        if _is_dn(size) or (inches := _nominal_inches(size, at_size)) not in sizes:
            why = f"{quoted(size)} does not tell a plastic pipe's outside diameter"
            raise Ambiguous(at_size, why, f'Give that, like "{_OUTSIDE}", or a size like "4 in".')
        outside = diameters[sizes.index(inches)]
    return _checked(outside / 1e3 * (1 - 2 / ratio), size, at_size)


def _checked(bore: float, size: str, where: str) -> float:
    if not 1e-4 <= bore <= units.DIMENSION.high:
        raise OutOfRange(where, f"{quoted(size)} gives no possible bore", "Check it.")
    return bore
