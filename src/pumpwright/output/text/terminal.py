"""A result in the terminal."""

from itertools import groupby

from rich import box
from rich.columns import Columns
from rich.console import Console, RenderableType
from rich.table import Table as Grid
from rich.text import Text

from pumpwright.core.display import Display
from pumpwright.core.result import Result
from pumpwright.output.text.cells import (
    LEVELS,
    cell_text,
    display_of,
    for_steps,
    one_line,
    prose,
    subtitle_of,
    text_table,
)
from pumpwright.views.blocks import Column, Facts, Measure, Note, Table, View

_COLOURS = {"warning": "bold red", "range": "yellow", "unconfirmed": "yellow"}
_WIDEST = 100


def show(result: Result, view: View, display: Display, *, full: bool = False) -> None:
    """Print the summary, the brief blocks and the notices; with `full`, all tables and steps."""
    console = Console(markup=False, emoji=False, highlight=False)
    console.width = min(console.width, _WIDEST) if console.is_terminal else _WIDEST
    if console.is_terminal:
        _print(console, result, view, display, full)
        return
    with console.capture() as captured:
        _print(console, result, view, display, full)
    # Rich pads each line to its table's width, which is only clutter in a file.
    print("\n".join(line.rstrip(" ") for line in captured.get().splitlines()))


def _print(console: Console, result: Result, view: View, display: Display, full: bool) -> None:
    display = display_of(view, display.with_flows_in(result.flow_unit))
    console.print(Text(one_line(view.title, display=display), "bold"))
    if subtitle := subtitle_of(view, display):
        console.print(Text(subtitle, "dim"))
    printed = [b for b in view.blocks if isinstance(b, Facts | Table | Note) and (full or b.brief)]
    blocks = [(block, display) for block in (*view.summary, *printed)]
    blocks += [(table, for_steps(display)) for table in _step_tables(result) if full]
    for are_facts, group in groupby(blocks, lambda shown: isinstance(shown[0], Facts)):
        rendered = [_render(*shown) for shown in group]
        for item in [Columns(rendered, padding=(1, 5))] if are_facts else rendered:
            console.print()
            console.print(item)
    if result.notices:
        notices = Grid.grid(padding=(0, 2))
        notices.add_column(no_wrap=True)
        notices.add_column(overflow="fold")
        for notice in result.notices:
            level = Text(LEVELS[notice.level], _COLOURS.get(notice.level, "dim"))
            notices.add_row(level, Text(prose(notice.text, display)))
        console.print()
        console.print(Text("Notices", "bold"))
        console.print(notices)


def _render(block: Facts | Table | Note, display: Display) -> RenderableType:
    title = Text(prose(block.title, display), "bold")
    if isinstance(block, Note):
        return Text.assemble(title, "\n", prose(block.text, display))
    grid = Grid(
        title=title,
        title_justify="left",
        min_width=min(len(title), _WIDEST),
        pad_edge=False,
        box=None,
    )
    if isinstance(block, Facts):
        grid.show_header = False
        for _ in range(2):
            grid.add_column(overflow="fold")
        for fact in block.rows:
            value = Text(cell_text(fact.value, fact.kind, display))
            if fact.remark:
                value.append(f" ({prose(fact.remark, display)})", "dim")
            grid.add_row(Text(prose(fact.label, display)), value)
        return grid
    headings, rows, numeric = text_table(block, display)
    grid.box, grid.show_edge, grid.header_style, grid.collapse_padding = box.SIMPLE, False, "", True
    if block.caption:
        grid.caption, grid.caption_justify = Text(prose(block.caption, display), "dim"), "left"
    for (label, unit), is_number in zip(headings, numeric, strict=True):
        heading = Text(f"{label}\n{unit}".strip())
        grid.add_column(heading, justify="right" if is_number else "left", overflow="fold")
    for row in rows:
        grid.add_row(*map(Text, row))
    return grid


def _step_tables(result: Result) -> list[Table]:
    columns = [Column(label) for label in ("Quantity", "Symbol", "Formula", "Value", "Source")]
    return [
        Table(
            section or "Calculation",
            columns,
            [[s.name, s.symbol, s.formula, Measure(s.value, s.kind), s.source] for s in steps],
        )
        for section, steps in groupby(result.steps, lambda step: step.section)
    ]
