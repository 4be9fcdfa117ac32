"""NPSH3: where the head has dropped by 3 % in a series at one flow and falling suction."""

from dataclasses import dataclass

import numpy as np

from pumpwright.core import units
from pumpwright.core.calculation import Calculation
from pumpwright.core.grouping import Mask, deviation
from pumpwright.core.message import Words, joined, phrase, say
from pumpwright.core.numerics import Array, known
from pumpwright.core.result import internal
from pumpwright.core.schema import quantity
from pumpwright.rig.npsh.drop import Drop, first_drop, fitted_drop, scatters
from pumpwright.rig.npsh.runs import HEAD_DROP, HELD, flow_scatter
from pumpwright.rig.reduction import Columns

_AS_REDUCED = phrase("as reduced")


@dataclass(frozen=True, kw_only=True, eq=False)
class SuctionSeries:
    """One falling-suction series. `npsh_required` is None if the head never dropped so far."""

    flow: float = quantity(units.FLOW, "Flow")
    head: float = quantity(units.HEAD, "Head without cavitation")
    npsh_required: float | None = quantity(units.HEIGHT, "NPSH3")
    uncertainty: float | None = quantity(units.HEIGHT, "Uncertainty")
    fit_uncertainty: float | None = quantity(units.HEIGHT, "Uncertainty of the fit", None)
    lowest_npsh: float = quantity(units.HEIGHT, "Lowest NPSH tested")
    indices: list[int] = internal()  # of its readings, by falling NPSH
    dropped_head: float = internal()
    level_start: bool = internal()
    on_plateau: list[int] = internal()  # the readings that count for the head curve
    line: tuple[Array, Array] = internal()  # NPSH and head, as NPSH3 was read from them


def suction_series(
    indices: list[int], reduced: Columns, errors: Columns | None, stages: int, calc: Calculation
) -> SuctionSeries:
    """NPSH3 between the readings either side of the first 3 % drop, or on a fit if they scatter.

    Only the first stage cavitates, so the drop is 3 % of one stage's head.
    """
    flow, head, npsh = (reduced[name][indices] for name in ("flow", "head", "npsh_available"))
    share = HEAD_DROP / stages
    is_fitted = scatters(head, share)
    found = (fitted_drop if is_fitted else first_drop)(npsh, head, share)
    held = float(np.median(flow[found.on_plateau]))
    calc.section(phrase("NPSH3 at {:flow}", held))
    how: Words = phrase("fitted, as the readings scatter") if is_fitted else _AS_REDUCED
    calc.step("H_0", "Head at the highest NPSH", how, found.head, units.HEAD)
    formula, limit = f"H_0*(1 - 0.03{f'/{stages}' if stages > 1 else ''})", (1 - share) * found.head
    calc.step("H_3", "Head after the drop", formula, limit, units.HEAD, "ISO 9906")
    level_start = found.early_fall < share * found.head / 2
    if not level_start:
        calc.warn(
            "npsh-no-plateau",
            "At {:flow} the head already falls between the first readings, so the pump may "
            "cavitate from the start and NPSH3 be higher. Begin at a higher suction pressure.",
            held,
        )
    if found.outlying.any():
        calc.warn(
            "outliers-left-out",
            "At {:flow} the head at an NPSH of {} is far from the readings beside it, and is left "
            "out. Check the log there.",
            held,
            joined(", ", (say(value, units.HEIGHT) for value in npsh[found.outlying][:5])),
        )
    error = None
    if found.npsh is None:
        calc.warn(
            "npsh-not-reached",
            "At {:flow} the head never drops by 3 %, so NPSH3 is somewhere below {:height}. "
            "Lower the suction pressure further.",
            held,
            npsh[-1],
        )
    else:
        line_npsh, line_head = found.line
        after = int(np.argmax(line_head <= limit))
        if is_fitted:
            how = phrase("where the fitted head has dropped")
        else:
            how = _interpolation(npsh, head, after, calc)
        calc.step("NPSH_3", "NPSH3", how, found.npsh, units.HEIGHT)
        before = npsh > found.npsh if is_fitted else np.arange(npsh.size) < after
        if errors:
            slope = np.diff(line_npsh)[after - 1] / np.diff(line_head)[after - 1]
            row = indices[max(int(before.sum()) - 1, 0)]
            error = float(np.hypot(errors["npsh_available"][row], slope * errors["head"][row]))
        if (abs(flow[before] - held) > max(HELD, 4.5 * flow_scatter(flow)) * held).any():
            calc.warn(
                "npsh-flow-not-held",
                "At {:flow} the flow strays by over 2 % before the drop, which shifts NPSH3.",
                held,
            )
        if _recovers(found, head, before, limit, is_fitted=is_fitted):
            calc.warn(
                "npsh-head-recovers",
                "At {:flow} the head recovers after its 3 % drop. NPSH3 is that of {}.",
                held,
                "the fitted drop, and may be too low" if is_fitted else "the first drop",
            )
    return SuctionSeries(
        flow=held,
        head=found.head,
        npsh_required=found.npsh,
        uncertainty=known(error),
        fit_uncertainty=found.uncertainty,
        lowest_npsh=float(npsh[-1]),
        indices=indices,
        dropped_head=limit,
        level_start=level_start,
        on_plateau=np.asarray(indices)[found.on_plateau].tolist(),
        line=found.line,
    )


def _interpolation(npsh: Array, head: Array, after: int, calc: Calculation) -> str:
    """Record the readings either side of the drop, and give NPSH3's formula in their symbols."""
    for symbol, place, i in (("a", "before", after - 1), ("b", "after", after)):
        calc.step(f"H_{symbol}", f"Head {place} it", _AS_REDUCED, head[i], units.HEAD)
        calc.step(f"NPSH_{symbol}", f"NPSH {place} it", _AS_REDUCED, npsh[i], units.HEIGHT)
    return "NPSH_a + (NPSH_b - NPSH_a)*(H_a - H_3)/(H_a - H_b)"


def _recovers(found: Drop, head: Array, before: Mask, limit: float, *, is_fitted: bool) -> bool:
    if not is_fitted:
        return bool((head[~before] > limit).any())
    # Scatter crosses the limit too, but only a dip lies below it and well below what follows.
    level = head[before & ~found.outlying]
    ahead = np.maximum.accumulate(level[::-1])[::-1]
    scatter = deviation(head[found.on_plateau] - found.head)
    deep = max(7 * scatter, (found.head - limit) / 3)
    return bool(((level <= limit) & (ahead > limit) & (ahead - level > deep)).any())
