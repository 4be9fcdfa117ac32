"""What `families` shows."""

from pumpwright.core.message import by_reader
from pumpwright.studies.overview import Overview
from pumpwright.views.blocks import View, table_of


def overview_view(result: Overview) -> View:
    if not result.options:
        hint = by_reader(terminal="'pumpwright families NAME' lists what --set can fix.")
        return View("Pump families", hint, [table_of("", result.families)])
    (family,) = result.families
    caption = "Without a default, the method chooses the value."
    options = table_of("Options and dimensions", result.options, caption=caption)
    return View(family.name, f"Methods: {family.methods}", [options])
