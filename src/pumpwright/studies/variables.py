"""The options that a study varies: their names as typed, and their limits."""

from collections.abc import Mapping

from pumpwright.core.errors import Unknown, suggest
from pumpwright.core.message import quoted
from pumpwright.core.schema import Spec, field_name


def variable_named(typed: object, variables: Mapping[str, Spec], where: str, how: str) -> str:
    if name := field_name(str(typed), variables):
        return name
    why = f"{quoted(typed)} is not an option that can be {how}"
    raise Unknown(where, why, suggest(str(typed), variables))


def limits_of(spec: Spec) -> tuple[float, float]:
    return spec.kind.low if spec.low is None else spec.low, spec.high or spec.kind.high
