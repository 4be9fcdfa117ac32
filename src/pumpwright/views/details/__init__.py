"""What each family's details show: `blocks(details)`, in the module named like its folder."""

from collections.abc import Sequence

from pumpwright.core.lazy import load
from pumpwright.pumps.design import Design
from pumpwright.pumps.families import FAMILIES
from pumpwright.views.blocks import Block


def details_blocks(design: Design) -> Sequence[Block]:
    place = f"views.details.{FAMILIES[design.family].folder}:blocks"
    return load(place)(design.details) if design.details else ()
