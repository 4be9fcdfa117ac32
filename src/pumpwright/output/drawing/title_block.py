"""The frame of a drawing's sheet, with its title block and table of data. Sizes are in mm."""

from datetime import date
from textwrap import wrap

from ezdxf.enums import TextEntityAlignment as Align
from ezdxf.fonts.fonts import make_font
from ezdxf.layouts.layout import Layout

from pumpwright.core.display import Display
from pumpwright.core.message import Words, render
from pumpwright.core.shapes import Ordinates, Outline, Point2, rectangle
from pumpwright.core.version import VERSION
from pumpwright.output.text.cells import cell_text, one_line
from pumpwright.pumps.design import Design
from pumpwright.views.blocks import Fact, facts_of

FONT, LETTERING = "DejaVuSans.ttf", 2.3
SHEET = (420, 297)
_FRAME = (20.0, 10.0, 410.0, 287.0)
_BLOCK_WIDTH, _BLOCK_HEIGHT, _TABLE_WIDTH = 180.0, 27.0, 92.0
VIEW_AREA = (_FRAME[0], _FRAME[1] + _BLOCK_HEIGHT, _FRAME[2] - _TABLE_WIDTH, _FRAME[3])
# Attribute: caption, left, bottom, width, letter height
_FIELDS = {
    "TITLE": ("Title", 0, 18, 180, 3.5),
    "FAMILY": ("Pump and method", 0, 9, 110, 2.5),
    "STATUS": ("Status", 110, 9, 70, 2.5),
    "MADE_BY": ("Made by", 0, 0, 55, 2.5),
    "DATE": ("Date", 55, 0, 55, 2.5),
    "UNITS": ("Dimensions in", 110, 0, 35, 2.5),
    "SHEET": ("Sheet", 145, 0, 35, 2.5),
}


def _literal(words: Words, most: int = 200) -> str:
    """Text that CAD shows as typed: %%, ^ and a backslash would start control codes."""
    words = one_line(words, most)
    return words.replace("%%", "% %").replace("%%", "% %").replace("^", "ˆ").replace("\\", "∖")


def add_text(
    layout: Layout, words: Words, at: Point2, height: float, align: Align = Align.LEFT
) -> None:
    text = layout.add_text(_literal(words), height=height, dxfattribs={"layer": "TEXT"})
    text.set_placement(at, align=align)


def add_title_block(layout: Layout, design: Design, corner: Point2, scale: float = 1.0) -> None:
    if "TITLE_BLOCK" not in layout.doc.blocks:
        block = layout.doc.blocks.new("TITLE_BLOCK")
        for tag, (caption, x, y, width, height) in _FIELDS.items():
            block.add_lwpolyline(rectangle(x, y, x + width, y + 9), close=True)
            block.add_text(caption, height=1.5).set_placement((x + 1, y + 6.6))
            block.add_attdef(tag, (x + 2, y + 1.6), height=height)
    values = {
        "TITLE": design.title or design.model.title,
        "FAMILY": f"{design.model.title}, {design.method}",
        "STATUS": "Hydraulic design, no tolerances",
        "MADE_BY": f"Pumpwright {VERSION}",
        "DATE": date.today().isoformat(),
        "UNITS": "mm",
        "SHEET": "A3, 1 of 1",
    }
    reference = layout.add_blockref("TITLE_BLOCK", corner, {"layer": "TITLE"}).set_scale(scale)
    reference.add_auto_attribs({tag: _literal(words, 80) for tag, words in values.items()})
    for attribute in reference.attribs:
        room = scale * (_FIELDS[attribute.dxf.tag][3] - 4)
        needed = make_font(FONT, attribute.dxf.height).text_width(attribute.dxf.text)
        attribute.dxf.height *= min(1, room / (needed or room))


def add_frame(sheet: Layout, design: Design, outline: Outline) -> None:
    _, bottom, right, top = _FRAME
    sheet.add_lwpolyline(rectangle(*_FRAME), close=True, dxfattribs={"layer": "TITLE"})
    add_title_block(sheet, design, (right - _BLOCK_WIDTH, bottom))
    _add_notes(sheet, design, outline)
    facts = _facts(design)
    rows = len(facts) + sum(len(table.rows) + 2.5 for table in outline.ordinates)
    pitch = min(5.5, (top - VIEW_AREA[1] - 3) / rows)
    for label, value in facts:
        top -= pitch
        _add_row(sheet, top, pitch, label, [value])
    for table in outline.ordinates:
        top = _add_ordinates(sheet, table, top - pitch / 2, pitch)


def _add_notes(sheet: Layout, design: Design, outline: Outline) -> None:
    """Left of the title block."""
    notes = [
        f"{render(one.title)}: {render(one.caption)}" for one in outline.sketches if one.caption
    ]
    if design.stages > 1:
        notes.append(f"One of {design.stages} equal stages is drawn.")
    levels = ("warning", "range", "unconfirmed")
    if cautions := sum(notice.level in levels for notice in design.notices):
        notes.append(f"Read the design's report before cutting metal. Cautions in it: {cautions}.")
    lines = [line for note in notes for line in wrap(note, 140)]
    pitch = min(3.6, (_BLOCK_HEIGHT - 2) / max(len(lines), 1))
    for number, line in enumerate(reversed(lines)):
        add_text(sheet, line, (_FRAME[0] + 3, _FRAME[1] + 2.5 + number * pitch), 0.53 * pitch)


def _facts(design: Design) -> list[tuple[str, str]]:
    """What the views cannot show: the duty, counts, angles and clearances."""
    display = Display(flow_unit=design.flow_unit, digits=4)
    rows = [
        *facts_of("", design.duty_point).rows,
        *facts_of("", design, design.model.options).rows,
        Fact("Liquid", _literal(design.liquid.described, 48)),
        *facts_of("", design.geometry, design.model.options).rows,
    ]
    return [(render(fact.label), cell_text(fact.value, fact.kind, display)) for fact in rows]


def _add_ordinates(sheet: Layout, table: Ordinates, top: float, pitch: float) -> float:
    """Returns the level of its last line."""
    _add_row(sheet, top - pitch, pitch, table.title, [])
    figures = ([f"{value:z.1f}" for value in row] for row in table.rows)
    for number, cells in enumerate([list(table.headings), *figures], 2):
        _add_row(sheet, top - number * pitch, pitch, "", cells)
    return top - number * pitch


def _add_row(sheet: Layout, y: float, pitch: float, label: str, cells: list[str]) -> None:
    left, right, line = _FRAME[2] - _TABLE_WIDTH, _FRAME[2], y + 0.28 * pitch
    sheet.add_lwpolyline(
        rectangle(left, y, right, y + pitch), close=True, dxfattribs={"layer": "TEXT"}
    )
    letters = len(label) + len(cells) * max(map(len, cells), default=0)
    height = min(2.0, 0.5 * pitch, (_TABLE_WIDTH - 6) / (0.78 * letters))
    if label:
        add_text(sheet, label, (left + 1.5, line), height)
    for number, cell in enumerate(cells, 1):
        x = left + number * _TABLE_WIDTH / len(cells) - 1.5
        add_text(sheet, cell, (x, line), height, Align.RIGHT)
