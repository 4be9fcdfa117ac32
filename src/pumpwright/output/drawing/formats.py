"""The workshop drawing as the bytes of a DXF, SVG or PDF file."""

import io
import unicodedata
import warnings
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from ezdxf.addons.drawing.config import BackgroundPolicy, Configuration
from ezdxf.addons.drawing.frontend import Frontend
from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
from ezdxf.addons.drawing.properties import RenderContext
from ezdxf.document import Drawing
from ezdxf.fonts.fonts import font_manager
from ezdxf.npshapes import to_matplotlib_path
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.patches import PathPatch

from pumpwright.core.result import FORMAT_VERSION
from pumpwright.core.units import INCH
from pumpwright.core.version import VERSION
from pumpwright.output.drawing.sheet import SHEET_NAME, workshop_drawing
from pumpwright.output.drawing.title_block import FONT, SHEET
from pumpwright.output.text.cells import one_line
from pumpwright.pumps.design import Design

_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")


def drawing_bytes(design: Design, file_format: str) -> bytes:
    _find_font()
    if file_format != "dxf":
        liquid = replace(design.liquid, name=_legible(design.liquid.name))
        lettered = replace(design, title=_legible(design.title), liquid=liquid)
        return _plotted(workshop_drawing(lettered), file_format)
    text = io.StringIO()
    workshop_drawing(design).write(text)
    return text.getvalue().encode("utf-8")


@cache
def _find_font() -> None:
    """A server may have no fonts at all, but matplotlib brings this one."""
    if not font_manager.has_font(FONT):
        font_manager.scan_folder(_FONTS)


def _legible(words: str) -> str:
    """A letter that the font lacks becomes its plain form, or else its code: never an empty box.

    A DXF keeps such letters, since a CAD program may have a font for them.
    """
    known = FT2Font(str(_FONTS / FONT)).get_charmap()

    def shown(letter: str) -> str:
        for form in (letter, unicodedata.normalize("NFKC", letter)):
            if all(ord(one) in known for one in form):
                return form
        return "" if unicodedata.category(letter) == "Cf" else f"‹{ord(letter):04X}›"

    return "".join(map(shown, one_line(unicodedata.normalize("NFC", words))))


class _Plotter(MatplotlibBackend):
    def draw_filled_paths(self, paths: Iterable[Any], properties: Any) -> None:
        """Fill by the font's own winding: ezdxf's search for holes blackens half of the sign Ø."""
        if paths := list(paths):
            patch = PathPatch(to_matplotlib_path(paths), color=properties.color, linewidth=0)
            patch.set_zorder(self._get_z())
            self.ax.add_artist(patch)


def _plotted(document: Drawing, file_format: str) -> bytes:
    """The sheet, plotted from the DXF itself so that the three formats cannot differ."""
    for entity in document.modelspace():
        # Through a viewport, ezdxf scales dashes the opposite way to CAD programs.
        entity.dxf.ltscale = 1 / entity.dxf.ltscale
    width, height = SHEET
    figure = Figure(figsize=(width / (1000 * INCH), height / (1000 * INCH)))
    axes = figure.add_axes((0, 0, 1, 1))
    # The back end takes line weights in points, and DXF has them in mm.
    look = Configuration(background_policy=BackgroundPolicy.WHITE, lineweight_scaling=72 / 25.4)
    backend = _Plotter(axes, adjust_figure=False)
    Frontend(RenderContext(document), backend, look).draw_layout(document.paperspace(SHEET_NAME))
    axes.set_aspect("auto")
    axes.set(xlim=(0, width), ylim=(0, height))
    buffer = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):
        creator = f"Pumpwright {VERSION}, format_version {FORMAT_VERSION}"
        figure.savefig(buffer, format=file_format, metadata={"Creator": creator})
    return buffer.getvalue()
