"""The pump curves of a file: a table, an EPANET or SWMM network, or a result's JSON."""

import re
from dataclasses import replace
from pathlib import PureWindowsPath

from pumpwright.core.calculation import Calculation, Notice
from pumpwright.core.errors import Conflict, InputError, Missing, Unsupported
from pumpwright.core.message import joined, phrase
from pumpwright.core.schema import specs
from pumpwright.files.curves.found import CurveOptions, FileCurve, Found, Identity, picked, several
from pumpwright.files.curves.table.find import curves_in
from pumpwright.files.curves.words import CURVE
from pumpwright.files.epanet.inp import Pump
from pumpwright.files.tables import MAX_BYTES, TableOptions, read_tables
from pumpwright.files.tables.sheets.text import decode

__all__ = ["MAX_BYTES", "CurveOptions", "FileCurve", "find_curves", "read_curve", "read_curves"]

_NAMED = 5
_JSON = re.compile(rb'[\xef\xbb\xbf\xfe\xff\0\s]*\{[\0\s]*"')


def read_curves(content: bytes, name: str, options: CurveOptions | None = None) -> list[FileCurve]:
    """Every curve that fits `options`: each pump, speed, trim and blade angle; at least one.

    A curve without a name of its own takes the file's. `options.curve_liquid` is a Liquid or None.
    """
    found, notices = _with_head_curves(find_curves(content, name, options or CurveOptions()))
    return [_built(one, notices) for one in found]


def read_curve(content: bytes, name: str, options: CurveOptions | None = None) -> FileCurve:
    """The one curve that fits `options`. If several do, the error lists them."""
    found, notices = _with_head_curves(find_curves(content, name, options or CurveOptions()))
    if len(found) > 1:
        raise several(found, name)
    return _built(found[0], notices)


def _with_head_curves(found: list[Found]) -> tuple[list[Found], tuple[Notice, ...]]:
    """The pumps that have a head curve, and a notice that names the others."""
    errors = [one.refusal for one in found if one.refusal]
    if len(errors) == len(found):
        raise errors[0]
    more = f" {len(errors) - _NAMED} more have none." * (len(errors) > _NAMED)
    reasons = joined(". Left out, since ", (error.reason for error in errors[:_NAMED]))
    notice = Notice("pumps-left-out", phrase("Left out, since {}.{}", reasons, more))
    return [one for one in found if not one.refusal], (notice,) if errors else ()


def _built(found: Found, notices: tuple[Notice, ...]) -> FileCurve:
    built = found.build(found.identity)
    return replace(built, label=str(found.identity), notices=(*built.notices, *notices))


def find_curves(content: bytes, name: str, options: CurveOptions) -> list[Found]:
    """The curves that fit `options`, not yet built: `one.build(one.identity)` may still refuse."""
    is_network = name.lower().endswith(".inp")
    if is_network or _JSON.match(content):
        for key in specs(TableOptions):
            if getattr(options, key) is not None:
                raise Unsupported(key, f"it applies to tables, and {name} is none", "Leave it out.")
    if is_network:
        from pumpwright.files.epanet.read import pumps_in

        if options.principle:
            raise Conflict("principle", "a network's pumps are rotodynamic", "Leave it out.")
        found = [_of_network(pump) for pump in pumps_in(content, name, options.curve_liquid)]
    elif _JSON.match(content):
        from pumpwright.files.curves.saved import curve_in_json

        found = [curve_in_json(decode(content, name, CURVE, None)[0], name, options)]
    else:
        found = curves_in(read_tables(content, name, CURVE, options), options)
    if not found:
        raise Missing(name, "it holds no pump with a curve", "Check that it is the right file.")
    if not any(one.identity.name for one in found):
        stem = PureWindowsPath(name).stem
        found = [one._replace(identity=one.identity._replace(name=stem)) for one in found]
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
