"""What the choice among families shows."""

from pumpwright.core import units
from pumpwright.core.schema import specs
from pumpwright.pumps.design import Alternative, Choice
from pumpwright.pumps.families import FAMILIES
from pumpwright.studies.choice import by_reason
from pumpwright.views.blocks import Band, Block, Chart, Column, Series, Table

_TYPES = {
    "regenerative": "side-channel",
    "radial": "centrifugal",
    "mixed flow": "mixed-flow",
    "propeller": "axial",
}


def choice_blocks(choice: Choice) -> list[Block]:
    designed = [one for one in choice.alternatives if one.size is not None]
    refused = by_reason([one for one in choice.alternatives if one.size is None])
    fields = specs(Alternative)
    shown = ("family", "efficiency", "size", "speed_rpm", "stages", "reason")
    compared = Table(
        "Families compared",
        [Column(fields[name].label, fields[name].kind) for name in shown],
        [[getattr(one, name) for name in shown] for one in designed],
        brief=True,
        caption="Size is the main dimension: an impeller's diameter, a bore, or a rotor's size.",
    )
    ruled_out = Table("Families ruled out", [Column("Family"), Column("Reason")], refused)
    return [compared, *([ruled_out] if refused else []), *_specific_speed_chart(choice)]


def _specific_speed_chart(choice: Choice) -> list[Chart]:
    series = []
    for colour, one in enumerate(a for a in choice.alternatives if a.nq and a.efficiency):
        height = [one.efficiency or 0]
        series += [
            Series(one.family, FAMILIES[one.family].nq, 2 * height, "line", colour),
            Series("", [one.nq], height, "marker", colour),
        ]
        if one.chosen:
            series.append(Series("chosen", [one.nq], height, "ring"))
    chart = Chart(
        "Specific speed",
        Column("nq per stage and eye (rpm, m³/s, m)"),  # as it stands
        Column("Efficiency at the duty", units.FRACTION),
        series,
        [Band(label, *FAMILIES[name].nq or (0, 0)) for label, name in _TYPES.items()],
        log="x",
        wide=True,
        caption="Each dot is that family's design; its line spans the family's specific speeds.",
    )
    return [chart] if series else []
