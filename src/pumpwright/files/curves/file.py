"""The pump curves of a file: a table, an EPANET or SWMM network, or a result's JSON."""

import re
from dataclasses import replace
from pathlib import PureWindowsPath

from pumpwright.core.calculation import Calculation
from pumpwright.core.errors import Conflict, InputError, Missing
from pumpwright.files.curves.found import CurveOptions, FileCurve, Found, Identity, picked, several
from pumpwright.files.curves.table.find import curves_in
from pumpwright.files.curves.words import CURVE
from pumpwright.files.epanet.inp import Pump
from pumpwright.files.tables import read_tables
from pumpwright.files.tables.sheets.text import decode
from pumpwright.files.wording import some_of

__all__ = ["CurveOptions", "FileCurve", "find_curves", "read_curve", "read_curves"]

_NAMED = 5
_JSON = re.compile(rb'[\xef\xbb\xbf\xfe\xff\0\s]*\{[\0\s]*"')


def read_curves(
    content: bytes, name: str, options: CurveOptions | None = None, *, only_one: bool = False
) -> list[FileCurve]:
    """Every curve that fits `options`: each pump, speed, trim and blade angle; at least one.

    A curve without a name of its own takes the file's. `options.curve_liquid` is a Liquid or None.
    """
    found = find_curves(content, name, options or CurveOptions())
    errors = [one.refusal for one in found if one.refusal]
    if not (found := [one for one in found if not one.refusal]):
        raise errors[0]
    if only_one and len(found) > 1:
        raise several(found, name)
    calc = Calculation()
    if errors:
        reasons = some_of([error.reason for error in errors], _NAMED, "; ")
        calc.warn("pumps-left-out", "Some pumps are left out, since {}.", reasons)
    curves = (one.built() for one in found)
    return [replace(one, notices=(*one.notices, *calc.notices)) for one in curves]


def read_curve(content: bytes, name: str, options: CurveOptions | None = None) -> FileCurve:
    """The one curve that fits `options`. If several do, the error lists them."""
    return read_curves(content, name, options, only_one=True)[0]


def find_curves(content: bytes, name: str, options: CurveOptions) -> list[Found]:
    """The curves that fit `options`, not yet built: `one.built()` may still refuse."""
    if name.lower().endswith(".inp"):
        from pumpwright.files.epanet.read import pumps_in

        options.refuse_table_keys(name)
        if options.principle:
            raise Conflict("principle", "a network's pumps are rotodynamic", "Leave it out.")
        found = [_of_network(pump) for pump in pumps_in(content, name, options.curve_liquid)]
    elif _JSON.match(content):
        from pumpwright.files.curves.saved import curve_in_json

        options.refuse_table_keys(name)
        found = [curve_in_json(decode(content, name, CURVE, None)[0], name, options)]
    else:
        found = curves_in(read_tables(content, name, CURVE, options), options)
    if not found:
        raise Missing(name, "it holds no pump with a curve", "Check that it is the right file.")
    if not any(one.identity.name for one in found):
        stem = PureWindowsPath(name).stem
        found = [one.known_as(name=stem) for one in found]
    return picked(found, options, name)


def _of_network(pump: Pump) -> Found:
    def build(identity: Identity) -> FileCurve:
        if isinstance(pump.read, InputError):
            raise pump.read
        calc = Calculation()
        curve, points = (replace(one, **identity.stated) for one in pump.read(calc))
        return FileCurve(curve, points, notices=tuple(calc.notices)).in_unit(pump.unit)

    refusal = pump.read if isinstance(pump.read, InputError) else None
    return Found(Identity(pump.name), build, refusal=refusal)
