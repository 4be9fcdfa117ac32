"""A workshop drawing as a DXF document: the views at full size in mm, and an A3 sheet of them."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

import ezdxf
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment as Align
from ezdxf.layouts.layout import Paperspace

from pumpwright.core.message import render
from pumpwright.core.result import FORMAT_VERSION
from pumpwright.core.shapes import Label, Point2, Sketch
from pumpwright.output.drawing.entities import MM, Box, DrawnView, half_width
from pumpwright.output.drawing.title_block import (
    FONT,
    LETTERING,
    SHEET,
    VIEW_AREA,
    add_frame,
    add_text,
    add_title_block,
)
from pumpwright.output.report.sketch import extent
from pumpwright.pumps.design import Design

SHEET_NAME = "A3"
# Name: colour index, line type, line weight [mm/100]
_LAYERS = {
    "WHEEL": (7, "CONTINUOUS", 35),
    "CASING": (8, "CONTINUOUS", 35),
    "LIQUID": (5, "CONTINUOUS", 25),
    "HIDDEN": (8, "DASHED", 18),
    "CENTRE": (1, "CENTER", 18),
    "HATCH": (8, "CONTINUOUS", 13),
    "TINT": (9, "CONTINUOUS", 13),
    "DIMENSIONS": (7, "CONTINUOUS", 18),
    "TEXT": (7, "CONTINUOUS", 18),
    "TITLE": (7, "CONTINUOUS", 35),
}
# ISO 5455, with the steps between that keep a view from shrinking to half its place.
_REDUCTIONS = (1.5, 2, 2.5, 3, 4, 5, 7.5, 10, 15, 20, 30, 50, 100, 200, 500)
_SCALES = (100, 50, 20, 10, 7.5, 5, 4, 3, 2.5, 2, 1.5, 1, *(1 / n for n in _REDUCTIONS))
_MARGIN, _HEADING = 6.0, 9.0  # [mm on the sheet]


def workshop_drawing(design: Design) -> Drawing:
    """Model space holds every view at 1:1; the sheet shows each through a viewport at its scale."""
    document = _new_document()
    model, sheet = document.modelspace(), document.layouts.new(SHEET_NAME)
    sheet.page_setup(size=SHEET, margins=(0, 0, 0, 0), units="mm")
    for (
        layout
    ) in document.layouts:  # each has a $PSLTSCALE of its own, which overrules the header's
        layout.dxf_layout.dxf.layout_flags = 0
    outline = design.model.outline(design.pump)
    sketches = [one for one in outline.sketches if one.to_scale]
    left, lowest, highest = 0.0, 0.0, 0.0
    for sketch, (place, scale, box) in zip(sketches, _arranged(sketches), strict=True):
        width, height = ((place[i + 2] - place[i]) / scale for i in (0, 1))
        centre = (left + width / 2, 0.0)
        shift = (centre[0] - (box[0] + box[2]) / 2, -(box[1] + box[3] + _HEADING / scale) / 2)
        DrawnView(model, shift, scale).draw(sketch)
        ratio = f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"
        at, size = (centre[0], box[3] + shift[1] + 1.2 * _HEADING / scale), 1.2 * LETTERING / scale
        add_text(model, f"{render(sketch.title)} ({ratio})", at, size, Align.MIDDLE_CENTER)
        _add_viewport(sheet, place, centre, height)
        left += 1.1 * width
        lowest, highest = min(lowest, -height / 2), max(highest, height / 2)
    add_frame(sheet, design, outline)
    # Many programs open model space only, so it gets the title block too.
    add_title_block(model, design, (left / 2, 1.05 * lowest - 0.1 * left), left / 400)
    document.set_modelspace_vport(max(3 * highest, 0.7 * left), (left / 2, -0.05 * left))
    document.layouts.set_active_layout(SHEET_NAME)
    document.layouts.delete("Layout1")
    return document


def _new_document() -> Drawing:
    document = ezdxf.new("R2013", units=ezdxf.units.MM)  # type: ignore[attr-defined]
    document.header["$MEASUREMENT"] = 1
    document.header["$PSLTSCALE"] = 0  # each line's dashes are already sized for its view
    document.header.custom_vars.append("format_version", str(FORMAT_VERSION))
    document.linetypes.add("DASHED", [4.0, 3.0, -1.0])
    document.linetypes.add("CENTER", [11.0, 8.0, -1.0, 1.0, -1.0])
    document.styles.get("Standard").dxf.font = FONT
    for name, (colour, line_type, weight) in _LAYERS.items():
        document.layers.add(name, color=colour, linetype=line_type, lineweight=weight)
    document.layers.add("VIEWPORTS", plot=False)
    style = {"dimtxt": LETTERING, "dimasz": 2.5, "dimexo": 0.6, "dimexe": 1.2, "dimgap": 0.8}
    style |= {"dimtad": 1, "dimdec": 2, "dimzin": 8, "dimdsep": ord("."), "dimtsz": 0}
    style |= {"dimadec": 1, "dimazin": 2}
    document.dimstyles.new("ISO", {**style, "dimblk": "", "dimtxsty": "Standard", "dimlfac": 1})
    # A dimension added in CAD takes its style, and that style's values, from the header.
    document.dimstyles.get("ISO").copy_to_header(document)
    return document


def _layouts(views: int) -> Iterator[list[Box]]:
    """Ways to share the sheet among two to four views: two columns, of one or two views each."""
    left, bottom, right, top = VIEW_AREA
    shares = (0.5, 0.45, 0.55, 0.4, 0.6, 0.35, 0.65)

    def column(x0: float, x1: float, rows: int, share: float) -> list[Box]:
        y = top - share * (top - bottom)
        return [(x0, bottom, x1, top)] if rows == 1 else [(x0, y, x1, top), (x0, bottom, x1, y)]

    for on_left, across, first, second in product((1, 2), shares, shares, shares):
        if views - on_left in (1, 2):
            split = left + across * (right - left)
            yield column(left, split, on_left, first) + column(
                split, right, views - on_left, second
            )


def _arranged(sketches: Sequence[Sketch]) -> list[tuple[Box, float, Box]]:
    """Each view's place, scale and extent, in the layout that gives the smallest most room."""
    extents = [_extents(sketch) for sketch in sketches]

    def fitted(places: list[Box]) -> list[tuple[Box, float, Box]]:
        return [(place, *_fit(sizes, place)) for place, sizes in zip(places, extents, strict=True)]

    def crowding(views: list[tuple[Box, float, Box]]) -> float:
        return sum(1 / (scale * math.dist(box[:2], box[2:])) ** 2 for _, scale, box in views)

    return min(map(fitted, _layouts(len(sketches))), key=crowding)


def _extents(sketch: Sketch) -> dict[float, Box]:
    """The view's extent [mm] with its labels, at each scale."""
    left, bottom, right, top = (MM * edge for edge in extent(sketch.shapes))
    labels = [
        (MM * one.at[0], half_width(render(one.text)))
        for one in sketch.shapes
        if isinstance(one, Label)
    ]
    return {
        scale: (
            min([left, *(x - half / scale for x, half in labels)]),
            bottom,
            max([right, *(x + half / scale for x, half in labels)]),
            top,
        )
        for scale in _SCALES
    }


def _fit(extents: dict[float, Box], place: Box) -> tuple[float, Box]:
    """The largest scale at which the view fits its place, and its extent there."""
    across, up = place[2] - place[0] - 2 * _MARGIN, place[3] - place[1] - 2 * _MARGIN - _HEADING
    for scale, box in extents.items():
        if (box[2] - box[0]) * scale <= across and (box[3] - box[1]) * scale <= up:
            break
    return scale, box


def _add_viewport(sheet: Paperspace, place: Box, centre: Point2, height: float) -> None:
    left, bottom, right, top = place
    middle, size = ((left + right) / 2, (bottom + top) / 2), (right - left, top - bottom)
    sheet.add_viewport(middle, size, centre, height, dxfattribs={"layer": "VIEWPORTS"})
