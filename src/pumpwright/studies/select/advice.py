"""What a freedom that the user has not allowed would bring. Each is tried, not guessed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pumpwright.core.calculation import Calculation
from pumpwright.core.message import Words, joined, keyword, phrase
from pumpwright.studies.select.rating import Candidate, Rejection, judge
from pumpwright.studies.select.request import Options, Request

# All ours.
_NEAREST, _LEADERS = 60, 10  # of the rejected pumps and of the candidates, which are tried again
_PARALLEL, _STAGES, _FASTEST = 4, 12, 1.2
_WORTH = 0.05  # of the energy: the least saving to tell of


def note_ways_out(rejected: Sequence[Rejection], request: Request, calc: Calculation) -> None:
    """For a duty that no pump meets: each freedom alone, and failing that all together."""
    options, nearest = request.options, rejected[:_NEAREST]
    trials = _controls(options)
    if options.max_parallel < _PARALLEL:
        trials.append({"max_parallel": _PARALLEL})
    if options.max_stages is None:
        trials.append({"max_stages": _STAGES})
    together = {key: value for trial in trials for key, value in trial.items()}
    if options.max_speed_ratio is None:
        trials.append({"variable_speed": True, "max_speed_ratio": _FASTEST})
    found = [one for trial in trials if (one := _best(nearest, request, trial))]
    if not found and together and (one := _best(nearest, request, together)):
        found = [one]
    in_vain: Words = ""
    if options.max_stages is options.max_speed_ratio is None and not found:
        in_vain = phrase(
            " Nor would the nearest with a trim, up to {:fraction} speed, {} stages or {} in "
            "parallel.",
            _FASTEST, _STAGES, _PARALLEL,
        )  # fmt: skip
    calc.warn("no-pump-fits", "No pump meets the duty.{}", in_vain)
    for one in found:
        keys = _keys(one, options)
        ask = " Ask the maker if that can be had." * (one.speed_ratio > 1 or one.is_restaged)
        calc.warn("would-fit", "With {}, {} would serve ({}).{}", keys, one.name, one.setting, ask)


def note_savings(candidates: Sequence[Candidate], request: Request, calc: Calculation) -> None:
    """Where the best pump wastes energy in a valve."""
    first = candidates[0]
    if first.control == "none" or not first.yearly_energy:
        return
    for trial in _controls(request.options):
        one = _best(candidates[:_LEADERS], request, trial | {"rank_by": "energy"})
        if one is None or not (keys := _keys(one, request.options)):
            continue
        if (saved := 1 - one.score("energy") / first.yearly_energy) >= _WORTH:
            calc.note(
                "would-save",
                "With {}, {} would take {:fraction} less energy ({}).",
                keys, one.name, saved, one.setting,
            )  # fmt: skip


def _controls(options: Options) -> list[dict[str, Any]]:
    return [{key: True} for key in ("trim", "variable_speed") if not getattr(options, key)]


def _best(
    pumps: Sequence[Candidate | Rejection], request: Request, changes: dict[str, Any]
) -> Candidate | None:
    """Of the fewest in parallel, the best."""
    freer = replace(request, options=replace(request.options, **changes))
    able = [fit for one in pumps if isinstance(fit := judge(one.entry, freer), Candidate)]
    return min(able, key=lambda one: (one.count, one.order(freer.options.rank_by)), default=None)


def _keys(one: Candidate, options: Options) -> Words:
    """What must be added to `options` for this setting."""
    needed = (
        (keyword("max_parallel", one.count), one.count > options.max_parallel),
        (keyword("max_stages", one.stages), one.is_restaged and not options.max_stages),
        (keyword("trim"), one.trim < 1 and not options.trim),
        (keyword("variable_speed"), one.speed_ratio != 1 and not options.variable_speed),
        (keyword("max_speed_ratio", _FASTEST), one.speed_ratio > options.speed_ratios[1]),
    )
    return joined(" and ", (key for key, is_needed in needed if is_needed))
