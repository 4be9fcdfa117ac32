"""One curve, H = 50 - 0.002 Q^2 in m3/h, and ways to read a table's text."""

import pytest

from pumpwright.files.curves.file import CurveOptions, read_curve, read_curves

FLOW, HEAD = [0, 50, 100], [50, 45, 30]


ROWS = "0,50\n50,45\n100,30\n"


CLEAN = f"Flow [m3/h],Head [m]\n{ROWS}"


RHO_G = 998.2 * 9.80665


def one(text, **options):
    content = text if isinstance(text, bytes) else text.encode()
    return read_curve(content, "pump.csv", CurveOptions(**options))


def every(text, **options):
    found = read_curves(text.encode(), "pump.csv", CurveOptions(**options))
    return {curve.label: curve.curve for curve in found}


def codes(found):
    return {notice.code for notice in found.notices}


def assert_base(curve):
    assert curve.flow * 3600 == pytest.approx(FLOW, rel=1e-4)
    assert curve.head == pytest.approx(HEAD, rel=1e-4)


FOOT, GPH = 0.3048, 3.785411784e-3 / 3600


def points(curve):
    return [(round(q * 3600, 3), round(h, 3)) for q, h in zip(curve.flow, curve.head, strict=True)]


def said(found, code="column-not-used"):
    return [(notice.level, notice.message) for notice in found.notices if notice.code == code]


def beside(heading, cells):
    rows = zip(CLEAN.split("\n"), [heading, *cells.split()], strict=False)
    return "\n".join(f"{row},{cell}" for row, cell in rows)
